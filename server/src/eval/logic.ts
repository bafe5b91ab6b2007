// Path conditions, as decision diagrams whose nodes split the range of an unknown integer.
// They are canonical, so `n > 1` and `n == 0` exclude each other, and the two arms of an `if` join to what was before.
import { BUDGETS, BudgetExceeded } from './budgets';

/** An unknown integer. Conditions take it to lie within `min` and `max`. */
export interface Variable {
  readonly id: number;
  readonly min: bigint;
  readonly max: bigint;
  /** Its spelling in the source, and the registry's type for naming its values. */
  label?: string;
  enumType?: string;
  /** It is 0, 1 or 2 as what `label` names is below, at or above this. */
  comparedWith?: string;
  /** The function that is being checked tests it, not only its callees. */
  isTestedByRoot?: boolean;
}

/** One way to cut a variable's range. */
interface Cut {
  readonly variable: Variable;
  /** Each part ends at its bound, inclusive; the last bound is the variable's `max`. */
  readonly bounds: readonly bigint[];
  /** Those that cut it this way, by their branches. */
  readonly decisions: Map<number | string, Decision>;
}

export interface Decision {
  readonly id: number;
  readonly cut: Cut;
  readonly branches: readonly Guard[];
  negation?: Guard;
  /** See `isLarge`. */
  isLarge?: boolean;
}

export type Guard = boolean | Decision;

export class Logic {
  private readonly cuts = new Map<string, Cut>();
  private readonly conjunctions = new Map<number, Guard>();
  private readonly simplified = new Map<number, Guard>();
  private nextId = 2;
  spent = 0;

  constructor(private readonly budget: number) {}

  /** `low <= variable <= high`. */
  within(variable: Variable, low: bigint, high: bigint): Guard {
    if (low > high || high < variable.min || low > variable.max) return false;
    const bounds = [high < variable.max ? high : variable.max];
    const branches = [true];
    if (low > variable.min) {
      bounds.unshift(low - 1n);
      branches.unshift(false);
    }
    if (high < variable.max) {
      bounds.push(variable.max);
      branches.push(false);
    }
    return this.decide(variable, bounds, branches);
  }

  not(guard: Guard): Guard {
    if (typeof guard === 'boolean') return !guard;
    if (guard.negation === undefined) {
      const branches = guard.branches.map((branch) => this.not(branch));
      guard.negation = this.intern(guard.cut, branches);
      (guard.negation as Decision).negation = guard;
    }
    return guard.negation;
  }

  and(a: Guard, b: Guard): Guard {
    if (typeof a === 'boolean') return a && b;
    if (typeof b === 'boolean') return b && a;
    if (a === b) return a;
    if (a.negation === b) return false;
    const key = pairOf(Math.min(a.id, b.id), Math.max(a.id, b.id));
    let result = this.conjunctions.get(key);
    if (result === undefined) this.conjunctions.set(key, (result = this.conjoin(a, b)));
    return result;
  }

  or(a: Guard, b: Guard): Guard {
    return this.not(this.and(this.not(a), this.not(b)));
  }

  any(guards: readonly Guard[]): Guard {
    return guards.reduce<Guard>((some, guard) => this.or(some, guard), false);
  }

  without(a: Guard, b: Guard): Guard {
    return this.and(a, this.not(b));
  }

  /** A guard that is mostly smaller, and the same wherever `given` holds. */
  simplify(guard: Guard, given: Guard): Guard {
    if (typeof guard === 'boolean' || typeof given === 'boolean') return guard;
    if (guard === given || guard.negation === given) return guard === given;
    const key = pairOf(guard.id, given.id);
    let result = this.simplified.get(key);
    if (result === undefined) this.simplified.set(key, (result = this.restrict(guard, given)));
    return result;
  }

  /** Lets what was already computed be judged after the budget ran out. */
  renewBudget(): void {
    this.spent = 0;
    this.conjunctions.clear();
    this.simplified.clear();
  }

  private spend(): void {
    if (++this.spent > this.budget) throw new BudgetExceeded('its paths are too many to keep apart');
  }

  private restrict(guard: Decision, given: Decision): Guard {
    this.spend();
    const { variable, bounds } = guard.cut;
    if (given.cut.variable.id > variable.id) return this.simplify(guard, this.any(given.branches));
    if (given.cut.variable !== variable)
      return this.decide(
        variable,
        bounds,
        guard.branches.map((branch) => this.simplify(branch, given)),
      );
    // A part of the range that `given` rules out joins its neighbour.
    const parts = overlay(guard, given).filter(({ right }) => right !== false);
    return this.decide(
      variable,
      parts.map(({ bound }, at) => (at === parts.length - 1 ? variable.max : bound)),
      parts.map(({ left, right }) => this.simplify(left, right)),
    );
  }

  // The newest variable is on top, so that adding a condition to a long path costs one node.
  private conjoin(a: Decision, b: Decision): Guard {
    this.spend();
    const { variable } = a.cut;
    if (variable !== b.cut.variable) {
      const [{ cut, branches: parts }, other] = variable.id > b.cut.variable.id ? [a, b] : [b, a];
      const branches = parts.map((branch) => this.and(branch, other));
      return branches.some(repeats) ? this.decide(cut.variable, cut.bounds, branches) : this.intern(cut, branches);
    }
    const parts = overlay(a, b);
    return this.decide(
      variable,
      parts.map(({ bound }) => bound),
      parts.map(({ left, right }) => this.and(left, right)),
    );
  }

  private decide(variable: Variable, allBounds: readonly bigint[], allBranches: readonly Guard[]): Guard {
    const isLastOfRun = (_: unknown, at: number): boolean => allBranches[at] !== allBranches[at + 1];
    const branches = allBranches.filter(isLastOfRun);
    if (branches.length === 1) return branches[0] as Guard;
    const bounds = allBounds.filter(isLastOfRun);
    const key = `${variable.id} ${bounds.slice(0, -1)}`;
    let cut = this.cuts.get(key);
    if (!cut) this.cuts.set(key, (cut = { variable, bounds, decisions: new Map() }));
    return this.intern(cut, branches);
  }

  private intern(cut: Cut, branches: readonly Guard[]): Decision {
    const key =
      branches.length === 2
        ? pairOf(idOf(branches[0] as Guard), idOf(branches[1] as Guard))
        : branches.map(idOf).join();
    let decision = cut.decisions.get(key);
    if (!decision)
      cut.decisions.set(
        key,
        (decision = { id: this.nextId++, cut, branches, negation: undefined, isLarge: undefined }),
      );
    return decision;
  }
}

/** The parts into which two decisions on one variable cut it together. */
function overlay(a: Decision, b: Decision): { bound: bigint; left: Guard; right: Guard }[] {
  const parts: ReturnType<typeof overlay> = [];
  for (let i = 0, j = 0; i < a.branches.length;) {
    const [ofA, ofB] = [a.cut.bounds[i] as bigint, b.cut.bounds[j] as bigint];
    parts.push({ bound: ofA < ofB ? ofA : ofB, left: a.branches[i] as Guard, right: b.branches[j] as Guard });
    if (ofA <= ofB) i++;
    if (ofB <= ofA) j++;
  }
  return parts;
}

/** It takes so many decisions that joining it with others may explode. */
export function isLarge(guard: Guard): boolean {
  return typeof guard !== 'boolean' && (guard.isLarge ??= exceeds(guard, BUDGETS.decisions));
}

export function exceeds(guard: Guard, decisions: number): boolean {
  if (typeof guard === 'boolean') return false;
  const seen = new Set([guard]);
  for (const { branches } of seen) {
    for (const branch of branches) if (typeof branch !== 'boolean') seen.add(branch);
    if (seen.size > decisions) return true;
  }
  return false;
}

function idOf(guard: Guard): number {
  return typeof guard === 'boolean' ? Number(guard) : guard.id;
}

/** A different number for each pair, which stays a small integer while both are small. */
function pairOf(a: number, b: number): number {
  return a < b ? b * b + a : a * a + a + b;
}

function repeats(branch: Guard, at: number, branches: readonly Guard[]): boolean {
  return branch === branches[at + 1];
}

/** Every variable that the guards test, oldest first, with the values at which they split it. */
export function splitsOf(guards: readonly Guard[]): Map<Variable, bigint[]> {
  const splits = new Map<Variable, Set<bigint>>();
  const seen = new Set<Guard>([true, false]);
  const pending = [...guards];
  for (let guard = pending.pop(); guard !== undefined; guard = pending.pop()) {
    if (typeof guard === 'boolean' || seen.has(guard)) continue;
    seen.add(guard);
    const { variable, bounds } = guard.cut;
    splits.set(variable, new Set([...(splits.get(variable) ?? []), ...bounds]));
    pending.push(...guard.branches);
  }
  const byAge = [...splits].sort(([a], [b]) => a.id - b.id);
  return new Map(byAge.map(([variable, bounds]) => [variable, [...bounds].sort((a, b) => (a < b ? -1 : 1))]));
}
