// Says under which condition of the program something happens.
import { nameOf } from '../vulkan/constants';
import { splitsOf } from './logic';
import type { Guard, Logic, Variable } from './logic';

export interface Explanation {
  /** Such as "msaa is true". Absent when it happens on every path. */
  readonly text?: string;
  /** It takes several independent conditions at once. */
  readonly isCompound: boolean;
}

interface Range {
  readonly variable: Variable;
  readonly low: bigint;
  readonly high: bigint;
}

const MAX_CLAUSES = 3;
const MAX_LABEL = 60;

/** `yes` holds the paths on which it happens, `no` those on which it does not; other paths do not matter. */
export function explain(logic: Logic, yes: Guard, no: Guard): Explanation {
  if (no === false) return { isCompound: false };
  const splits = splitsOf([yes, no]);
  for (const [variable, bounds] of splits) {
    const ranges = bounds.map((high, at) => ({ variable, low: (bounds[at - 1] ?? variable.min - 1n) + 1n, high }));
    const selecting = ranges.filter((range) => {
      const guard = guardOf(logic, range);
      return logic.and(guard, no) === false && logic.and(guard, yes) !== false;
    });
    const [first] = selecting;
    const [other, ...more] = ranges.filter((range) => !selecting.includes(range));
    if (first && selecting.length > 1 && other && more.length === 0 && other.low === other.high) {
      return { text: describe(other, true), isCompound: false };
    }
    if (first) return { text: describe(first, false), isCompound: false };
  }

  let needed = onePath(yes).slice(0, 4 * MAX_CLAUSES);
  for (const range of [...needed]) {
    const rest = needed.filter((kept) => kept !== range);
    if (rest.reduce<Guard>((all, kept) => logic.and(all, guardOf(logic, kept)), no) === false) needed = rest;
  }
  const clauses = needed.slice(0, MAX_CLAUSES).map((range) => describe(range, false));
  return { text: [...clauses, ...(needed.length > MAX_CLAUSES ? ['more'] : [])].join(' and '), isCompound: true };
}

function guardOf(logic: Logic, { variable, low, high }: Range): Guard {
  return logic.within(variable, low, high);
}

function onePath(guard: Guard): Range[] {
  const ranges: Range[] = [];
  for (let node = guard; typeof node !== 'boolean';) {
    const { variable, bounds, branches } = node;
    const at = branches.findIndex((branch) => branch !== false);
    ranges.unshift({ variable, low: (bounds[at - 1] ?? variable.min - 1n) + 1n, high: bounds[at] as bigint });
    node = branches[at] as Guard;
  }
  return ranges;
}

function describe({ variable, low, high }: Range, negated: boolean): string {
  const spelled = variable.label?.replace(/\s+/g, ' ') ?? 'an unknown value';
  const label = spelled.length > MAX_LABEL ? `${spelled.slice(0, MAX_LABEL)}…` : spelled;
  const name = (value: bigint): string => (variable.enumType && nameOf(variable.enumType, value)) ?? String(value);
  if (label.startsWith('#ifdef ')) return `${label.slice('#ifdef '.length)} is ${low === 0n ? 'not ' : ''}defined`;
  if (variable.max === 1n || (!variable.enumType && (high === 0n || (low === 1n && high === variable.max)))) {
    return `${label.replace(/^#if /, '')} is ${(low === 0n) === negated}`;
  }
  if (low === high) return `${label} is ${negated ? 'not ' : ''}${name(low)}`;
  if (high === variable.max) return `${label} is ${low === variable.min + 1n ? 'not' : 'above'} ${name(low - 1n)}`;
  return low === variable.min ? `${label} is at most ${name(high)}` : `${label} is from ${name(low)} to ${name(high)}`;
}
