// Path conditions, as decision diagrams whose nodes split the range of an unknown integer.
// They are canonical, so `n > 1` and `n == 0` exclude each other, and the two arms of an `if` join to what was before.
import { BUDGETS, BudgetExceeded } from './budgets';
import { mix, PairTable } from './pair-table';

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
  readonly id: number;
  readonly variable: Variable;
  /** Each part ends at its bound, inclusive; the last bound is the variable's `max`. */
  readonly bounds: readonly bigint[];
  /** Another with the same hash. */
  readonly rival: Cut | undefined;
}

export interface Decision {
  readonly id: number;
  readonly cut: Cut;
  readonly branches: readonly Guard[];
  /** Another with the same hash. */
  readonly rival: Decision | undefined;
  negation?: Guard;
  /** See `isLarge`. */
  isLarge?: boolean;
}

export type Guard = boolean | Decision;

export class Logic {
  private readonly cuts = new PairTable<Cut>();
  private readonly decisions = new PairTable<Decision>();
  private conjunctions = new PairTable<Guard>();
  private meetings = new PairTable<boolean>();
  private simplified = new PairTable<Guard>();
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
    if (a.id > b.id) return this.and(b, a);
    let result = this.conjunctions.get(a.id, b.id);
    if (result === undefined) this.conjunctions.set(a.id, b.id, (result = this.conjoin(a, b)));
    return result;
  }

  /** Whether some path has both. It stops at the first, and so is much cheaper than `and`. */
  meets(a: Guard, b: Guard): boolean {
    if (typeof a === 'boolean' || typeof b === 'boolean') return a !== false && b !== false;
    if (a === b || a.negation === b) return a === b;
    const isNewer = a.cut.variable === b.cut.variable ? a.id > b.id : a.cut.variable.id > b.cut.variable.id;
    if (!isNewer) return this.meets(b, a);
    let result = this.meetings.get(a.id, b.id);
    if (result !== undefined) return result;
    this.spend();
    if (a.cut.variable === b.cut.variable) result = overlay(a, b).some(({ left, right }) => this.meets(left, right));
    else result = a.branches.includes(true) || a.branches.some((branch) => this.meets(branch, b));
    this.meetings.set(a.id, b.id, result);
    return result;
  }

  or(a: Guard, b: Guard): Guard {
    if (typeof a === 'boolean') return a || b;
    if (typeof b === 'boolean') return b || a;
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
    let result = this.simplified.get(guard.id, given.id);
    if (result === undefined) this.simplified.set(guard.id, given.id, (result = this.restrict(guard, given)));
    return result;
  }

  /** Lets what was already computed be judged after the budget ran out. */
  renewBudget(): void {
    this.spent = 0;
    this.conjunctions = new PairTable();
    this.meetings = new PairTable();
    this.simplified = new PairTable();
  }

  private spend(): void {
    if (++this.spent > this.budget) throw new BudgetExceeded('its paths are too many to keep apart');
  }

  private restrict(guard: Decision, given: Decision): Guard {
    this.spend();
    const { variable } = guard.cut;
    if (given.cut.variable.id > variable.id) return this.simplify(guard, this.any(given.branches));
    if (given.cut.variable !== variable)
      return this.recut(
        guard.cut,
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
      const top = variable.id > b.cut.variable.id ? a : b;
      const other = top === a ? b : a;
      return this.recut(
        top.cut,
        top.branches.map((branch) => this.and(branch, other)),
      );
    }
    if (a.cut === b.cut)
      return this.recut(
        a.cut,
        a.branches.map((branch, at) => this.and(branch, b.branches[at] as Guard)),
      );
    const parts = overlay(a, b);
    return this.decide(
      variable,
      parts.map(({ bound }) => bound),
      parts.map(({ left, right }) => this.and(left, right)),
    );
  }

  private recut(cut: Cut, branches: readonly Guard[]): Guard {
    if (branches.length === 2) return branches[0] === branches[1] ? (branches[0] as Guard) : this.intern(cut, branches);
    return branches.some(repeats) ? this.decide(cut.variable, cut.bounds, branches) : this.intern(cut, branches);
  }

  private decide(variable: Variable, allBounds: readonly bigint[], allBranches: readonly Guard[]): Guard {
    const isLastOfRun = (_: unknown, at: number): boolean => allBranches[at] !== allBranches[at + 1];
    const branches = allBranches.some(repeats) ? allBranches.filter(isLastOfRun) : allBranches;
    if (branches.length === 1) return branches[0] as Guard;
    const bounds = branches === allBranches ? allBounds : allBounds.filter(isLastOfRun);
    let hash = 0;
    for (let at = 0; at < bounds.length - 1; at++) hash = mix(hash, Number(bounds[at]));
    const rival = this.cuts.get(variable.id, hash);
    let cut = rival;
    while (cut && !areSame(cut.bounds, bounds)) cut = cut.rival;
    if (!cut) this.cuts.set(variable.id, hash, (cut = { id: this.nextId++, variable, bounds, rival }));
    return this.intern(cut, branches);
  }

  private intern(cut: Cut, branches: readonly Guard[]): Decision {
    let hash = 1;
    for (let at = 0; at < branches.length; at++) hash = mix(hash, idOf(branches[at] as Guard));
    const rival = this.decisions.get(cut.id, hash);
    for (let known = rival; known; known = known.rival) if (areSame(known.branches, branches)) return known;
    const decision = { id: this.nextId++, cut, branches, rival, negation: undefined, isLarge: undefined };
    this.decisions.set(cut.id, hash, decision);
    return decision;
  }
}

function areSame<Item>(a: readonly Item[], b: readonly Item[]): boolean {
  for (let at = 0; at < a.length; at++) if (a[at] !== b[at]) return false;
  return a.length === b.length;
}

/** The parts into which two decisions on one variable cut it together. */
function overlay(a: Decision, b: Decision): { bound: bigint; left: Guard; right: Guard }[] {
  const parts: ReturnType<typeof overlay> = [];
  for (let i = 0, j = 0; i < a.branches.length;) {
    const ofA = a.cut.bounds[i] as bigint;
    const ofB = b.cut.bounds[j] as bigint;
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
