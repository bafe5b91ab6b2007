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
}

export interface Decision {
  readonly id: number;
  readonly variable: Variable;
  /** `branches[i]` holds up to `bounds[i]` inclusive; the last bound is the variable's `max`. */
  readonly bounds: readonly bigint[];
  readonly branches: readonly Guard[];
  negation?: Guard;
}

export type Guard = boolean | Decision;

export class Logic {
  private readonly decisions = new Map<string, Decision>();
  private readonly conjunctions = new Map<number, Guard>();
  private spent = 0;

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
      guard.negation = this.decide(guard.variable, guard.bounds, branches);
      (guard.negation as Decision).negation = guard;
    }
    return guard.negation;
  }

  and(a: Guard, b: Guard): Guard {
    if (typeof a === 'boolean') return a && b;
    if (typeof b === 'boolean') return b && a;
    if (a === b) return a;
    const key = Math.min(a.id, b.id) * 2 ** 24 + Math.max(a.id, b.id);
    let result = this.conjunctions.get(key);
    if (result === undefined) this.conjunctions.set(key, (result = this.conjoin(a, b)));
    return result;
  }

  or(a: Guard, b: Guard): Guard {
    return this.not(this.and(this.not(a), this.not(b)));
  }

  without(a: Guard, b: Guard): Guard {
    return this.and(a, this.not(b));
  }

  /** Lets what was already computed be judged after the budget ran out. */
  renewBudget(): void {
    this.spent = 0;
  }

  // The newest variable is on top, so that adding a condition to a long path costs one node.
  private conjoin(a: Decision, b: Decision): Guard {
    if (++this.spent > BUDGETS.logic) throw new BudgetExceeded('its paths are too many to keep apart');
    if (a.variable !== b.variable) {
      const [top, other] = a.variable.id > b.variable.id ? [a, b] : [b, a];
      const branches = top.branches.map((branch) => this.and(branch, other));
      return this.decide(top.variable, top.bounds, branches);
    }
    const bounds: bigint[] = [];
    const branches: Guard[] = [];
    for (let i = 0, j = 0; i < a.bounds.length;) {
      const [left, right] = [a.bounds[i] as bigint, b.bounds[j] as bigint];
      bounds.push(left < right ? left : right);
      branches.push(this.and(a.branches[i] as Guard, b.branches[j] as Guard));
      if (left <= right) i++;
      if (right <= left) j++;
    }
    return this.decide(a.variable, bounds, branches);
  }

  private decide(variable: Variable, allBounds: readonly bigint[], allBranches: readonly Guard[]): Guard {
    const isLastOfRun = (_: unknown, at: number): boolean => allBranches[at] !== allBranches[at + 1];
    const branches = allBranches.filter(isLastOfRun);
    if (branches.length === 1) return branches[0] as Guard;
    const bounds = allBounds.filter(isLastOfRun);
    let key = String(variable.id);
    branches.forEach((branch, at) => {
      key += ` ${typeof branch === 'boolean' ? branch : branch.id} ${at < branches.length - 1 ? bounds[at] : ''}`;
    });
    let decision = this.decisions.get(key);
    if (!decision) this.decisions.set(key, (decision = { id: this.decisions.size, variable, bounds, branches }));
    return decision;
  }
}

/** Every variable that the guards test, oldest first, with the values at which they split it. */
export function splitsOf(guards: readonly Guard[]): Map<Variable, bigint[]> {
  const splits = new Map<Variable, Set<bigint>>();
  const seen = new Set<Guard>([true, false]);
  const pending = [...guards];
  for (let guard = pending.pop(); guard !== undefined; guard = pending.pop()) {
    if (typeof guard === 'boolean' || seen.has(guard)) continue;
    seen.add(guard);
    splits.set(guard.variable, new Set([...(splits.get(guard.variable) ?? []), ...guard.bounds]));
    pending.push(...guard.branches);
  }
  const byAge = [...splits].sort(([a], [b]) => a.id - b.id);
  return new Map(byAge.map(([variable, bounds]) => [variable, [...bounds].sort((a, b) => (a < b ? -1 : 1))]));
}
