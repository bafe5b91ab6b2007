// Dependencies that no visible call consumes are judged by themselves, in their last state.
import { Capture, hasKnownPart } from './capture';
import { isCreation } from './commands';
import type { Guard } from './logic';
import type { Machine, Variants } from './machine';
import type { Struct } from './snapshot';
import { vulkanOf } from './types';
import { leavesOf } from './values';
import type { Cell, Value } from './values';
import { enumerate } from './variants';

export interface LooseDependency extends Variants<Struct> {
  /** Its function creates a pass without it. */
  readonly isDead: boolean;
  /** It stands in the function that is being checked, not in a helper whose other callers may need it. */
  readonly isOwn: boolean;
}

const MAX_VARIANTS = 32;

export class LooseDependencies {
  private readonly escaped = new Map<Cell, Variants<Struct>>();

  constructor(private readonly machine: Machine) {
    machine.onEscape = (cell) => {
      if (machine.dependencies.has(cell) && hasKnownPart(cell))
        this.escaped.set(cell, this.capture(cell, machine.guard, true));
    };
  }

  /** `result` is what the checked function returns. */
  collect(result: Value | undefined): LooseDependency[] {
    const { machine } = this;
    const { logic, consumed } = machine;
    const returned = new Set(
      result ? leavesOf(result).map((leaf) => ('cell' in leaf ? leaf.cell.storage : undefined)) : [],
    );
    const createsPass = machine.events.some(isCreation);
    // Another turn of a loop, or another call, may have consumed what the same text made.
    const usedTexts = new Set([...consumed].map(({ span }) => span));
    const loose: LooseDependency[] = [];
    for (const [cell, written] of machine.dependencies) {
      const { storage } = cell;
      if (consumed.has(cell) || cell.wasCopied || (cell.span && usedTexts.has(cell.span))) continue;
      const escaped = this.escaped.get(cell);
      if (!escaped && (!hasKnownPart(cell) || (cell.index && cell.parent?.children?.get(cell.key as string) !== cell)))
        continue;
      const outlives =
        storage.kind === 'outside' || returned.has(storage) || (storage.kind === 'heap' && !storage.isConst);
      const guard = logic.and(written, machine.lastExit) || written;
      loose.push({
        ...(escaped ?? this.capture(cell, guard, outlives)),
        isDead: createsPass && !outlives,
        isOwn: cell.span?.region === machine.root,
      });
    }
    return loose;
  }

  private capture(cell: Cell, guard: Guard, mayBeCompleted: boolean): Variants<Struct> {
    const { machine } = this;
    const { info } = vulkanOf(cell.type) as NonNullable<ReturnType<typeof vulkanOf>>;
    const site = cell.span ?? { region: machine.root, start: 0, end: 0 };
    const outer = machine.guard;
    machine.guard = guard;
    const forms = enumerate(machine.logic, guard, MAX_VARIANTS, (picker) =>
      new Capture(machine, picker, site, false).struct(cell, info, mayBeCompleted),
    );
    machine.guard = outer;
    return forms;
  }
}
