import { BUDGETS, BudgetExceeded } from './budgets';
import { Logic, isLarge } from './logic';
import type { Guard } from './logic';
import { BOOL, OPAQUE } from './types';
import type { Type } from './types';
import { int, isSameLeaf, leavesOf, unknownOf } from './values';
import type { Leaf, Mystery, Unknown, Value } from './values';

const UNBOUNDED = (1n << 64n) - 1n;

/** The paths that are being run, and values that differ between them. */
export class Paths {
  readonly logic: Logic;
  guard: Guard = true;
  /** The paths that have not ended for good. What the others would hold need not be kept. */
  alive: Guard = true;
  /** Paths that the code may never mean to take, such as a `switch` that no case matches. */
  readonly doubtful: Guard[] = [];
  steps = 0;
  mysteries = 0;

  constructor(private readonly stepBudget: number) {
    this.logic = new Logic(stepBudget);
  }

  /** Ends the current paths for good, but for those on which `condition` holds. */
  require(condition: Guard): void {
    const { logic, guard, alive } = this;
    this.guard = logic.and(guard, condition);
    this.alive = alive === guard ? this.guard : logic.without(alive, logic.without(guard, condition));
  }

  get isInCallee(): boolean {
    return false;
  }

  spend(steps = 1): void {
    this.steps += steps;
    if (this.steps > this.stepBudget) throw new BudgetExceeded(`it takes more than ${this.stepBudget} steps`);
  }

  mystery(why: string, type: Type = OPAQUE, more?: Partial<Mystery>): Mystery {
    const known = type.kind === 'int' ? type : undefined;
    const max = known?.bits === 1 ? 1n : (known?.max ?? UNBOUNDED);
    const mystery: Mystery = {
      id: this.mysteries++,
      min: 0n,
      max,
      why,
      enumType: known?.enumType,
      label: undefined,
      source: undefined,
      derived: undefined,
      pointee: undefined,
      home: undefined,
      hasTwin: undefined,
      isAssumed: undefined,
      isTestedByRoot: undefined,
    };
    return more ? Object.assign(mystery, more) : mystery;
  }

  unknown(why: string, type: Type = OPAQUE): Unknown {
    return unknownOf(this.mystery(why, type), type);
  }

  /** The same unknown for the same `key` of `source`. */
  derive(source: Mystery, key: string | number, type: Type, more?: Partial<Mystery>): Unknown {
    let mystery = source.derived?.get(key);
    if (!mystery) {
      mystery = this.mystery(source.why, type, { isAssumed: source.isAssumed, source: source.source, ...more });
      (source.derived ??= new Map()).set(key, mystery);
    }
    return unknownOf(mystery, type);
  }

  /** Runs `action` on the paths where `condition` holds, if any do. Paths that it ends stay ended. */
  where<Result>(condition: Guard, action: () => Result): Result | undefined {
    const before = this.guard;
    const inside = this.logic.and(before, condition);
    if (inside === false) return undefined;
    this.guard = inside;
    const result = action();
    this.guard = this.guard === inside ? before : this.logic.or(this.guard, this.logic.without(before, condition));
    return result;
  }

  /** Runs `action` for each case of a value, on that case's paths, and gathers the results. */
  each(value: Value, action: (leaf: Leaf) => Value): Value {
    if (value.kind !== 'choice') return action(value);
    this.spend(value.cases.length);
    return this.choose(value.cases.map(({ when, value: leaf }) => [when, this.where(when, () => action(leaf))]));
  }

  forEach(value: Value, action: (leaf: Leaf) => void): void {
    if (value.kind !== 'choice') action(value);
    else for (const { when, value: leaf } of value.cases) this.where(when, () => action(leaf));
  }

  /** The paths on which `test` holds for the value. */
  guardOf(value: Value, test: (leaf: Leaf) => Guard): Guard {
    if (value.kind !== 'choice') return test(value);
    const { logic } = this;
    return value.cases.reduce<Guard>((any, { when, value: leaf }) => logic.or(any, logic.and(when, test(leaf))), false);
  }

  boolean(guard: Guard): Value {
    if (typeof guard === 'boolean') return int(guard, BOOL);
    return this.choose([
      [guard, int(1, BOOL)],
      [this.logic.not(guard), int(0, BOOL)],
    ]);
  }

  /** The cases of a value that the current paths can see. */
  narrow(value: Value): Value {
    if (value.kind !== 'choice' || this.guard === true) return value;
    const cases = value.cases.filter(({ when }) => this.logic.meets(this.guard, when));
    if (cases.length > 1) return cases.length === value.cases.length ? value : { kind: 'choice', cases };
    return cases[0]?.value ?? this.unknown('it has no value on this path');
  }

  /** One value out of guarded ones. Equal cases merge; where too many remain, the last become one unknown. */
  choose(options: readonly (readonly [Guard, Value | undefined])[]): Value {
    const { logic } = this;
    const cases: { when: Guard; value: Leaf }[] = [];
    // What points at memory must stay exact, since that may be written through it.
    const mayBlur = options.every(([, value]) => !value || leavesOf(value).every((leaf) => !('cell' in leaf)));
    const add = (when: Guard, value: Leaf): void => {
      if (when === false) return;
      const same = cases.find((other) => isSameLeaf(other.value, value));
      if (!same) cases.push({ when, value });
      else if (!mayBlur || !isLarge(same.when)) same.when = logic.or(same.when, when);
    };
    for (const [when, value] of options) {
      if (value?.kind === 'choice') for (const inner of value.cases) add(logic.and(when, inner.when), inner.value);
      else if (value) add(when, value);
    }
    if (mayBlur && cases.length > 1 && cases.some(({ when }) => isLarge(when))) {
      return this.blur(
        cases.map(({ value }) => value),
        'too many conditions decide it',
      );
    }
    if (cases.length > BUDGETS.cases && cases.every(({ value }) => value.kind !== 'reference')) {
      const rest = cases.splice(1);
      const when = logic.any(rest.map((other) => other.when));
      const why = `it takes more than ${BUDGETS.cases} values on different paths`;
      cases.push({
        when,
        value: this.blur(
          rest.map(({ value }) => value),
          why,
        ),
      });
    }
    if (cases.length > 1) return { kind: 'choice', cases };
    return cases[0]?.value ?? this.unknown('no path gives it a value');
  }

  /** One unknown that keeps the bits on which all the leaves agree. */
  blur(leaves: readonly Leaf[], why: string): Unknown {
    let [ones, zeros] = [UNBOUNDED, UNBOUNDED];
    for (const leaf of leaves) {
      ones &= leaf.kind === 'int' ? leaf.value : leaf.kind === 'unknown' ? leaf.ones : 0n;
      zeros &= leaf.kind === 'int' ? ~leaf.value : leaf.kind === 'unknown' ? leaf.zeros : 0n;
    }
    const [first] = leaves;
    const type = first?.kind === 'int' || first?.kind === 'unknown' ? first.type : OPAQUE;
    return { ...this.unknown(why, type), ones, zeros, origin: first?.origin };
  }
}
