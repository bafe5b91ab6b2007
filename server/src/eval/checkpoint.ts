import type { Guard } from './logic';
import type { Frame, Machine } from './machine';
import type { JournalEntry } from './memory';
import type { Storage } from './values';

/** A state of the machine to go back to, for code that is run on trial. It must be released. */
export class Checkpoint {
  private readonly outerJournal?: JournalEntry[];
  private readonly journal: JournalEntry[];
  private readonly frame: Frame;
  private readonly jumps: [string, Guard][];
  private readonly paths: Pick<Machine, 'guard' | 'alive' | 'unknownTests'> & Pick<Frame, 'broke' | 'continued'>;
  private readonly lists: [unknown[], number][];
  private readonly start: number;
  private readonly firstInner: number;

  constructor(private readonly machine: Machine) {
    const { frame, guard, alive, unknownTests } = machine;
    this.outerJournal = machine.journal;
    this.journal = machine.journal ??= [];
    this.start = this.journal.length;
    this.frame = frame;
    this.jumps = [...frame.jumps];
    this.paths = { guard, alive, unknownTests, broke: frame.broke, continued: frame.continued };
    const lists = [frame.returns, machine.events, machine.handleWrites, machine.doubtful, machine.exhausted];
    this.lists = lists.map((list) => [list, list.length]);
    this.firstInner = machine.storages;
  }

  /** It was made after the checkpoint, and ends with the code on trial. */
  isInner({ serial, kind }: Storage): boolean {
    return serial >= this.firstInner && kind !== 'outside';
  }

  rollBack(): void {
    const { machine, frame } = this;
    machine.undo(this.journal.splice(this.start));
    for (const cell of machine.dependencies.keys()) if (this.isInner(cell.storage)) machine.dependencies.delete(cell);
    frame.jumps.clear();
    for (const [label, guard] of this.jumps) frame.jumps.set(label, guard);
    for (const [list, length] of this.lists) list.length = length;
    ({ guard: machine.guard, alive: machine.alive, unknownTests: machine.unknownTests } = this.paths);
    ({ broke: frame.broke, continued: frame.continued } = this.paths);
  }

  release(): void {
    this.machine.journal = this.outerJournal;
  }
}
