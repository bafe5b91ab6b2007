// A counted loop is run turn by turn. Of any other, one turn is run that stands for them all.
import type { Span } from '../syntax/span';
import type { Loop, RangeLoop } from '../syntax/tree';
import { cellOf, valueOf } from './access';
import { combine, truthOf } from './arithmetic';
import { BUDGETS } from './budgets';
import { noteUnseenCommands } from './commands';
import { itemAt, sizeOf } from './containers';
import { declareVariable } from './declare';
import type { Guard } from './logic';
import type { Machine } from './machine';
import type { JournalEntry } from './memory';
import { OPAQUE, SIZE, isContainer } from './types';
import { int, leavesOf, unknownOf } from './values';
import type { Cell, Mystery, Value } from './values';

/** A loop that has left Vulkan structs alone for this many steps is not worth following turn by turn. */
const IDLE_STEPS = 2000;
/** Turns that only some of the paths take. */
const PARTIAL_TURNS = 32;
const ROUNDS = 6;

interface Turns {
  /** The paths that take another turn. */
  test(turn: number): Guard;
  run(turn: number | undefined): void;
  step(): void;
}

function iterate(machine: Machine, site: Span, { test, run, step }: Turns): void {
  const { frame, logic } = machine;
  const outer = [frame.broke, frame.continued] as const;
  frame.broke = false;
  const takeTurn = (turn: number | undefined): void => {
    frame.continued = false;
    run(turn);
    machine.guard = logic.or(machine.guard, frame.continued);
    if (machine.guard !== false) step();
  };
  let [busyAt, writes, partialTurns] = [machine.steps, machine.vulkanWrites, 0];
  for (let turn = 0; machine.guard !== false; turn++) {
    const [before, tests] = [machine.guard, machine.unknownTests];
    const goesOn = logic.and(before, test(turn));
    if (writes !== machine.vulkanWrites) [busyAt, writes] = [machine.steps, machine.vulkanWrites];
    const isUnknown = tests !== machine.unknownTests && goesOn !== before;
    const isIdle = machine.steps - busyAt > IDLE_STEPS;
    if (goesOn !== false && (isUnknown || isIdle || turn >= BUDGETS.turns || partialTurns > PARTIAL_TURNS)) {
      if (turn >= BUDGETS.turns && machine.steps - busyAt < 100) {
        machine.exhausted.push({
          span: machine.entryOf(site),
          reason: `a loop takes more than ${BUDGETS.turns} turns`,
        });
      }
      const left = frame.broke;
      const anyTurn = (): void => {
        frame.broke = false;
        test(Infinity);
        takeTurn(undefined);
        machine.guard = logic.or(machine.guard, frame.broke);
      };
      repeatUnknownTimes(machine, anyTurn, site);
      frame.broke = left;
      break;
    }
    frame.broke = logic.or(frame.broke, logic.without(before, goesOn));
    machine.guard = goesOn;
    if (goesOn !== false) takeTurn(turn);
    if (machine.guard !== before) partialTurns++;
  }
  machine.guard = logic.or(machine.guard, frame.broke);
  [frame.broke, frame.continued] = outer;
}

export function executeLoop(machine: Machine, loop: Loop): void {
  const { condition, step, body, testsFirst } = loop;
  iterate(machine, loop, {
    test: (turn) => !condition || (turn === 0 && !testsFirst) || truthOf(machine, valueOf(machine, condition)),
    run: () => machine.execute(body),
    step: () => void (step && machine.evaluate(step)),
  });
}

export function executeRangeLoop(machine: Machine, loop: RangeLoop): void {
  const { variable, range, body } = loop;
  machine.forEach(machine.evaluate(range), (leaf) => {
    const cell = cellOf(machine, leaf);
    const isModelled = isContainer(cell.type) || cell.type.kind === 'opaque';
    if (!isModelled && variable.type.isReference && !variable.type.isConst)
      machine.forget(cell, 'a loop over it is not followed');
    const size = isModelled ? sizeOf(machine, cell) : machine.unknown('its length is unknown', SIZE);
    const items = isModelled
      ? cell
      : machine.allocate('', 'temporary', OPAQUE, machine.unknown('its container is not followed'));
    iterate(machine, loop, {
      test: (turn) => turn === Infinity || truthOf(machine, combine(machine, '<', int(turn, SIZE), size)),
      run: (turn) =>
        machine.inScope(body, () => {
          const index = turn === undefined ? machine.unknown('it depends on the turn of a loop', SIZE) : int(turn);
          declareVariable(machine, variable, 'local', { expression: range, value: itemAt(machine, items, index) });
          machine.execute(body);
        }),
      step: () => undefined,
    });
  });
}

/** What is assumed of a cell that the loop writes. */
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
  const { frame, guard: entry, journal: outer, storages: firstInner, doubtful } = machine;
  const [jumps, returns, events, handleWrites] = [
    new Map(frame.jumps),
    frame.returns.length,
    machine.events.length,
    machine.handleWrites.length,
  ];
  const why = 'a loop of unknown length changes it';
  const changes = new Map<Cell, Change>();
  const blur = (isAfter: boolean): void => {
    for (const [cell, change] of changes) {
      const previous = machine.narrow(cell.value);
      const follows = isAfter ? change.during : previous.kind === 'unknown' ? previous.mystery : undefined;
      const counter = change.min === undefined ? {} : { min: change.min, follows };
      change.during = machine.mystery(why, cell.type, { home: cell, ...counter });
      machine.set(cell, unknownOf(change.during, cell.type));
    }
  };

  let journal: JournalEntry[];
  for (let round = 1; ; round++) {
    machine.journal = journal = [];
    blur(false);
    const start = journal.length;
    turn();
    machine.journal = outer;
    const isStable = noteChanges(machine, journal.slice(start), changes, firstInner, round >= ROUNDS - 2);
    if (isStable || round === ROUNDS) break;

    for (const { cell, before } of journal.toReversed()) {
      if (before) cell.value = before;
      else cell.parent?.children?.delete(cell.key as string);
    }
    for (const cell of machine.dependencies.keys())
      if (cell.storage.serial >= firstInner && cell.storage.kind !== 'outside') machine.dependencies.delete(cell);
    frame.jumps.clear();
    for (const [label, guard] of jumps) frame.jumps.set(label, guard);
    frame.returns.length = returns;
    machine.events.length = events;
    machine.handleWrites.length = handleWrites;
    machine.doubtful = doubtful;
    machine.guard = entry;
  }
  for (const written of journal) outer?.push(written);

  // The loop may take no turn at all, so whatever ended a path within the turn says nothing of the paths after it.
  const returned = frame.returns.slice(returns);
  const taken = machine.logic.within(machine.mystery(why, SIZE, { max: 1n, label: 'the exit from a loop' }), 1n, 1n);
  for (const exit of returned) exit[0] = machine.logic.and(exit[0], taken);
  machine.guard = entry;
  blur(true);
  if (returned.length > 0)
    machine.guard = returned.reduce<Guard>((rest, [guard]) => machine.logic.without(rest, guard), entry);
  if (machine.events.length > events) noteUnseenCommands(machine, site);
}

/** Adds what a trial turn wrote to `changes`; true when that was all expected. */
function noteChanges(
  machine: Machine,
  journal: readonly JournalEntry[],
  changes: Map<Cell, Change>,
  firstInner: number,
  distrustsCounters: boolean,
): boolean {
  const added = new Set(journal.filter(({ before }) => !before).map(({ cell }) => cell));
  let isStable = true;
  for (const { cell, before } of journal) {
    if (!before || changes.has(cell) || (cell.storage.serial >= firstInner && cell.storage.kind !== 'outside'))
      continue;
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
