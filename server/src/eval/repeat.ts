// Code that may run any number of times.
import type { Span } from '../syntax/span';
import { Checkpoint } from './checkpoint';

import type { Guard } from './logic';
import type { Machine } from './machine';
import type { JournalEntry } from './memory';
import { SIZE } from './types';
import { leavesOf, tick, unknownOf } from './values';
import type { Cell, Leaf, Mystery, Unknown, Value } from './values';

const ROUNDS = 6;
const WHY = 'a loop of unknown length changes it';

/** What is assumed of a cell that a turn writes. */
interface Change {
  /** It is a counter that never falls below this. */
  min?: bigint;
  during?: Mystery;
}

/** One trial turn. */
interface Round {
  readonly checkpoint: Checkpoint;
  readonly writes: readonly JournalEntry[];
  readonly guard: Guard;
  readonly startedAt: number;
  /** Unknowns from this id on did not exist before the loop. */
  readonly firstMystery: number;
  readonly distrustsCounters: boolean;
}

function lowestOf(value: Value): bigint | undefined {
  let lowest: bigint | undefined;
  for (const leaf of leavesOf(value)) {
    const low = leaf.kind === 'int' ? leaf.value : leaf.kind === 'unknown' ? leaf.mystery.min + leaf.offset : -1n;
    if (low < 0n) return undefined;
    if (lowest === undefined || low < lowest) lowest = low;
  }
  return lowest;
}

/**
 * Runs `turn` for code that may run any number of times. Trial turns find what it writes; that becomes unknown, and
 * the last turn runs on the result, so that what it builds and calls is still judged. `step` is how a turn ends: trying
 * it first mostly saves a turn.
 */
export function repeatUnknownTimes(machine: Machine, turn: () => void, site: Span, step?: () => void): void {
  const { frame, guard: entry, alive, loopChanges: outerChanges, mysteries: firstMystery } = machine;
  const [returns, events] = [frame.returns.length, machine.events.length];

  const changes = new Map<Cell, Change>();
  // Without this memory, each level of nesting would multiply the trial turns.
  const remembered = (machine.loopChanges ??= new Map<Span, Map<Cell, boolean>>());
  for (const [cell, isCounter] of remembered.get(site) ?? [])
    changes.set(cell, { min: isCounter ? lowestOf(cell.held) : undefined });
  const blur = (isAfter: boolean): void => {
    for (const [cell, change] of changes) {
      const previous = machine.narrow(cell.held);
      const follows = isAfter ? change.during : previous.kind === 'unknown' ? previous.mystery : undefined;
      const counter = change.min === undefined ? {} : { min: change.min, follows };
      change.during = machine.mystery(WHY, cell.type, { home: cell, ...counter });
      machine.set(cell, unknownOf(change.during, cell.type));
    }
  };

  const checkpoint = new Checkpoint(machine);
  const journal = machine.journal as JournalEntry[];
  const isStable = (action: () => void, distrustsCounters: boolean): boolean => {
    blur(false);
    const [start, startedAt] = [journal.length, tick()];
    action();
    const writes = journal.slice(start);
    return noteChanges(machine, changes, {
      checkpoint,
      writes,
      guard: entry,
      startedAt,
      firstMystery,
      distrustsCounters,
    });
  };
  if (step && changes.size === 0) {
    isStable(step, false);
    checkpoint.rollBack();
  }
  for (let round = 1; !isStable(turn, round >= ROUNDS - 2) && round < ROUNDS; round++) checkpoint.rollBack();
  checkpoint.release();
  remembered.set(site, new Map([...changes].map(([cell, { min }]) => [cell, min !== undefined])));
  machine.loopChanges = outerChanges;

  // The loop may take no turn at all, so whatever ended a path within the turn says nothing of the paths after it.
  const returned = frame.returns.slice(returns);
  const taken = machine.logic.within(machine.mystery(WHY, SIZE, { max: 1n, label: 'the exit from a loop' }), 1n, 1n);
  for (const exit of returned) exit[0] = machine.logic.and(exit[0], taken);
  [machine.guard, machine.alive] = [entry, alive];
  blur(true);
  if (returned.length > 0)
    machine.guard = returned.reduce<Guard>((rest, [guard]) => machine.logic.without(rest, guard), entry);
  if (machine.events.length > events) machine.noteUnseenCommands(site);
}

/** Adds what a trial turn wrote to `changes`; true when knowing that before would have made no difference to it. */
function noteChanges(machine: Machine, changes: Map<Cell, Change>, round: Round): boolean {
  const added = new Set<Cell>();
  const firstWrites = new Map<Cell, JournalEntry>();
  for (const write of round.writes) {
    const { cell, before } = write;
    if (!before && cell.index) added.add(cell);
    else if (before && !firstWrites.has(cell) && !round.checkpoint.isInner(cell.storage)) firstWrites.set(cell, write);
  }
  let isStable = true;
  for (const [cell, change] of changes) {
    if (change.min === undefined || !change.during) continue;
    if (growsFrom(machine.narrow(cell.held), change.during) && !round.distrustsCounters) continue;
    change.min = undefined;
    isStable &&= !wasSeen(cell, firstWrites.get(cell), round);
  }
  for (const [cell, write] of firstWrites) {
    if (changes.has(cell) || isAmong(cell, added)) continue;
    const before = write.before as Value;
    const after = machine.narrow(cell.held);
    if (!wasSeen(cell, write, round)) changes.set(cell, {});
    else if (before.kind === 'unknown' && isAnyValue(before, round)) {
      const counts = mayCount(cell, before, after) && growsFrom(after, before.mystery);
      changes.set(cell, { min: counts ? before.mystery.min : undefined, during: before.mystery });
    } else {
      changes.set(cell, { min: mayCount(cell, before, after) ? lowestOf(before) : undefined });
      isStable = false;
    }
  }
  return isStable;
}

function isAmong(cell: Cell | undefined, objects: ReadonlySet<Cell>): boolean {
  return cell !== undefined && (objects.has(cell) || isAmong(cell.parent, objects));
}

/** Whether the turn may have read what the cell held at its start. */
function wasSeen(cell: Cell, first: JournalEntry | undefined, { guard, startedAt }: Round): boolean {
  return (first?.guard === guard ? (first.readAt as number) : cell.readAt) >= startedAt;
}

/** Nothing before the loop has met this unknown, so it stands for the value in any turn. */
function isAnyValue({ mystery, offset }: Unknown, { firstMystery }: Round): boolean {
  return mystery.id >= firstMystery && !mystery.hasTwin && offset === 0n;
}

function growsFrom(value: Value, start: Mystery): boolean {
  return leavesOf(value).every(
    (leaf) => leaf.kind === 'unknown' && descendsFrom(leaf.mystery, start) && leaf.offset >= 0n,
  );
}

/** From one turn: it may be a number that only grows. */
function mayCount({ type, key }: Cell, before: Value, after: Value): boolean {
  if (type.kind !== 'int' || type.enumType || type.bits === 1 || key === '#capacity') return false;
  const starts = leavesOf(before);
  const mayFollow = (leaf: Leaf): boolean =>
    leaf.kind === 'unknown'
      ? leaf.offset >= 0n &&
        (leaf.mystery.why === WHY || starts.some((start) => start.kind === 'unknown' && start.mystery === leaf.mystery))
      : starts.some(
          (start) =>
            start.kind === 'int' &&
            leaf.kind === 'int' &&
            (start === leaf || (leaf.value >= start.value && !isSetToLiteral(leaf))),
        );
  return leavesOf(after).every(mayFollow);
}

function isSetToLiteral({ origin }: Leaf): boolean {
  return origin?.assignment?.operator === '=' && origin.expression?.kind === 'number';
}

function descendsFrom(mystery: Mystery | undefined, ancestor: Mystery | undefined): boolean {
  return mystery !== undefined && (mystery === ancestor || descendsFrom(mystery.follows, ancestor));
}
