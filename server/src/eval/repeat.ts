// Code that may run any number of times.
import type { Span } from '../syntax/span';
import { Checkpoint } from './checkpoint';

import type { Guard } from './logic';
import type { Machine } from './machine';
import type { JournalEntry } from './memory';
import { SIZE } from './types';
import { leavesOf, unknownOf } from './values';
import type { Cell, Mystery, Value } from './values';

const ROUNDS = 6;

/** What is assumed of a cell that a turn writes. */
interface Change {
  /** It is a counter that never falls below this. */
  min?: bigint;
  during?: Mystery;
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
 * the last turn runs on the result, so that what it builds and calls is still judged.
 */
export function repeatUnknownTimes(machine: Machine, turn: () => void, site: Span): void {
  const { frame, guard: entry, alive, loopChanges: outerChanges } = machine;
  const [returns, events] = [frame.returns.length, machine.events.length];
  const why = 'a loop of unknown length changes it';
  const changes = new Map<Cell, Change>();
  // Without this memory, each level of nesting would multiply the trial turns.
  const remembered = (machine.loopChanges ??= new Map<Span, Map<Cell, boolean>>());
  for (const [cell, isCounter] of remembered.get(site) ?? [])
    changes.set(cell, { min: isCounter ? lowestOf(cell.value) : undefined });
  const blur = (isAfter: boolean): void => {
    for (const [cell, change] of changes) {
      const previous = machine.narrow(cell.value);
      const follows = isAfter ? change.during : previous.kind === 'unknown' ? previous.mystery : undefined;
      const counter = change.min === undefined ? {} : { min: change.min, follows };
      change.during = machine.mystery(why, cell.type, { home: cell, ...counter });
      machine.set(cell, unknownOf(change.during, cell.type));
    }
  };

  const checkpoint = new Checkpoint(machine);
  const journal = machine.journal as JournalEntry[];
  for (let round = 1; ; round++) {
    blur(false);
    const start = journal.length;
    turn();
    const isStable = noteChanges(machine, journal.slice(start), changes, checkpoint, round >= ROUNDS - 2);
    if (isStable || round === ROUNDS) break;
    checkpoint.rollBack();
  }
  checkpoint.release();
  remembered.set(site, new Map([...changes].map(([cell, { min }]) => [cell, min !== undefined])));
  machine.loopChanges = outerChanges;

  // The loop may take no turn at all, so whatever ended a path within the turn says nothing of the paths after it.
  const returned = frame.returns.slice(returns);
  const taken = machine.logic.within(machine.mystery(why, SIZE, { max: 1n, label: 'the exit from a loop' }), 1n, 1n);
  for (const exit of returned) exit[0] = machine.logic.and(exit[0], taken);
  [machine.guard, machine.alive] = [entry, alive];
  blur(true);
  if (returned.length > 0)
    machine.guard = returned.reduce<Guard>((rest, [guard]) => machine.logic.without(rest, guard), entry);
  if (machine.events.length > events) machine.noteUnseenCommands(site);
}

/** Adds what a trial turn wrote to `changes`; true when that was all expected. */
function noteChanges(
  machine: Machine,
  journal: readonly JournalEntry[],
  changes: Map<Cell, Change>,
  checkpoint: Checkpoint,
  distrustsCounters: boolean,
): boolean {
  const added = new Set(journal.filter(({ cell, before }) => !before && cell.index).map(({ cell }) => cell));
  let isStable = true;
  for (const { cell, before } of journal) {
    if (!before || changes.has(cell) || checkpoint.isInner(cell.storage)) continue;
    let part: Cell | undefined = cell;
    while (part && !added.has(part)) part = part.parent;
    if (part) continue;
    changes.set(cell, {
      min: cell.type.kind === 'int' && !cell.type.enumType && cell.type.bits > 1 ? lowestOf(before) : undefined,
    });
    isStable = false;
  }
  for (const [cell, change] of changes) {
    if (change.min === undefined || !change.during) continue;
    const grows = leavesOf(machine.narrow(cell.value)).every(
      (leaf) => leaf.kind === 'unknown' && descendsFrom(leaf.mystery, change.during) && leaf.offset >= 0n,
    );
    if (grows && !distrustsCounters) continue;
    change.min = undefined;
    isStable = false;
  }
  return isStable;
}

function descendsFrom(mystery: Mystery | undefined, ancestor: Mystery | undefined): boolean {
  return mystery !== undefined && (mystery === ancestor || descendsFrom(mystery.follows, ancestor));
}
