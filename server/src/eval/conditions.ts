// Says under which condition of the program something happens.
import { nameOf } from '../vulkan/constants';
import { splitsOf } from './logic';
import type { Guard, Logic, Variable } from './logic';

export interface Explanation {
  /** Such as "msaa is true". Absent when it happens on every path. */
  readonly text?: string;
  /** It takes several independent conditions at once, or one that the source does not name. */
  readonly isCompound: boolean;
  /** The condition is an option of a helper, which the caller may never use. */
  readonly isCalleesOwn?: boolean;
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
  const causes = [...splitsOf([yes, no])].flatMap(
    ([variable, bounds]) => causeIn(logic, variable, bounds, yes, no) ?? [],
  );
  const cause = causes.find(({ isWhole }) => isWhole) ?? causes[0];
  if (cause) return { text: cause.text, isCompound: false, isCalleesOwn: cause.variable.isTestedByRoot === false };

  let needed = onePath(yes).slice(0, 4 * MAX_CLAUSES);
  for (const range of [...needed]) {
    const rest = needed.filter((kept) => kept !== range);
    if (rest.reduce<Guard>((all, kept) => logic.and(all, guardOf(logic, kept)), no) === false) needed = rest;
  }
  const clauses = needed.slice(0, MAX_CLAUSES).map((range) => describe(range, false));
  return { text: [...clauses, ...(needed.length > MAX_CLAUSES ? ['more'] : [])].join(' and '), isCompound: true };
}

/** The values of one variable that are enough for it to happen. With `isWhole` it happens for no others. */
function causeIn(
  logic: Logic,
  variable: Variable,
  bounds: readonly bigint[],
  yes: Guard,
  no: Guard,
): { variable: Variable; text: string; isWhole: boolean } | undefined {
  if (variable.label === undefined) return undefined;
  const ranges = bounds.map((high, at) => ({ variable, low: (bounds[at - 1] ?? variable.min - 1n) + 1n, high }));
  const meets = (range: Range, paths: Guard): boolean => logic.meets(guardOf(logic, range), paths);
  const selecting = ranges.filter((range) => !meets(range, no) && meets(range, yes));
  const [first] = selecting;
  if (!first) return undefined;
  const others = ranges.filter((range) => !selecting.includes(range));
  const [other] = others;
  const isAllButOne = selecting.length > 1 && other && others.length === 1 && other.low === other.high;
  const text = isAllButOne ? describe(other, true) : describe(first, false);
  return { variable, text, isWhole: !others.some((range) => meets(range, yes)) };
}

function guardOf(logic: Logic, { variable, low, high }: Range): Guard {
  return logic.within(variable, low, high);
}

function onePath(guard: Guard): Range[] {
  const ranges: Range[] = [];
  for (let node = guard; typeof node !== 'boolean';) {
    const { branches } = node;
    const { variable, bounds } = node.cut;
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
  if (variable.comparedWith !== undefined) {
    const relation = low === high ? ['below ', '', 'above '][Number(low)] : low === 0n ? 'at most ' : 'at least ';
    return `${label} is ${negated ? 'not ' : ''}${relation}${variable.comparedWith}`;
  }
  if (label.startsWith('#ifdef ')) return `${label.slice('#ifdef '.length)} is ${low === 0n ? 'not ' : ''}defined`;
  const isCount = /size\(\)$|count$/i.test(label);
  if (
    variable.max === 1n ||
    (!variable.enumType && !isCount && (high === 0n || (low === 1n && high === variable.max)))
  ) {
    return `${label.replace(/^#if /, '')} is ${(low === 0n) === negated}`;
  }
  if (low === high) return `${label} is ${negated ? 'not ' : ''}${name(low)}`;
  if (high === variable.max) return `${label} is ${low === variable.min + 1n ? 'not' : 'above'} ${name(low - 1n)}`;
  return low === variable.min ? `${label} is at most ${name(high)}` : `${label} is from ${name(low)} to ${name(high)}`;
}
