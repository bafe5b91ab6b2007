import type { Guard, Logic } from './logic';
import type { Variant, Variants } from './machine';

/**
 * Operations on path conditions after which no more choices are told apart. With half as many, an engine's general pass
 * builder yields too few forms for a fault to count as an error.
 */
const EFFORT = 40_000;

/** One path through choices, which narrows as they are made. */
export class Picker {
  readonly alternatives: Guard[] = [];

  constructor(
    private readonly logic: Logic,
    public guard: Guard,
    private readonly effortEnd: number,
  ) {}

  /** What still differs between its paths must be taken as unknown. */
  get isSpent(): boolean {
    return this.logic.spent > this.effortEnd;
  }

  /** The first option that the path allows. The paths that would take another are kept for later. */
  pick<Option>(options: readonly Option[], guardOf: (option: Option) => Guard): Option | undefined {
    const before = this.guard;
    let picked: Option | undefined;
    let rest = before;
    for (const option of options) {
      const guard = this.logic.and(rest, guardOf(option));
      if (guard === false) continue;
      if (picked === undefined) [picked, this.guard] = [option, guard];
      else this.alternatives.push(guard);
      rest = this.logic.without(rest, guard);
      if (rest === false) break;
    }
    if (picked !== undefined && rest !== false) this.alternatives.push(rest);
    return picked;
  }

  allows(guard: Guard): boolean {
    return this.logic.meets(this.guard, guard);
  }
}

/**
 * Builds something once for each way through the choices that it meets. Those that differ from the first by one choice
 * come next; with `missesCondition` the limit cut off some even of these.
 */
export function enumerate<Payload>(
  logic: Logic,
  guard: Guard,
  limit: number,
  build: (picker: Picker) => Payload,
): Variants<Payload> & { missesCondition: boolean } {
  let missesCondition = false;
  const variants: Variant<Payload>[] = [];
  const pending: Guard[] = guard === false ? [] : [guard];
  const effortEnd = logic.spent + EFFORT;
  while (variants.length < Math.min(limit, pending.length) && logic.spent <= effortEnd) {
    const picker = new Picker(logic, pending[variants.length] as Guard, effortEnd);
    const value = build(picker);
    variants.push({ guard: picker.guard, value });
    if (pending.length <= limit) pending.push(...picker.alternatives);
    missesCondition ||= variants.length === 1 && pending.length > limit;
  }
  return { variants, isSample: pending.length > variants.length, missesCondition };
}
