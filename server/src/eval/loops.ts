// A counted loop is run turn by turn. Of any other, one turn is run that stands for them all.
import { textOf } from '../syntax/span';
import type { Span } from '../syntax/span';
import type { Loop, RangeLoop } from '../syntax/tree';
import { cellOf, valueOf } from './access';
import { combine, truthOf } from './arithmetic';
import { BUDGETS } from './budgets';
import { itemAt, namedSizeOf } from './containers';
import { declareVariable } from './declare';
import type { Guard } from './logic';
import type { Machine } from './machine';
import { mentionsPass } from './relevance';
import { repeatUnknownTimes } from './repeat';
import { tryOut } from './trial';
import { OPAQUE, SIZE, isContainer } from './types';
import { int } from './values';

/** A loop that has left the pass's structs alone for this many steps is not worth following further. */
const IDLE_STEPS = 1500;
/** Turns that only some of the paths take. */
const PARTIAL_TURNS = 32;

interface Turns {
  /** The paths that take another turn. */
  test(turn: number): Guard;
  run(turn: number | undefined): void;
  step(): void;
}

function iterate(machine: Machine, site: Span, turns: Turns): void {
  const { frame } = machine;
  const outer = [frame.broke, frame.continued] as const;
  frame.broke = false;
  const count = (): boolean => takeCountedTurns(machine, site, turns);
  const isDone = mentionsPass(textOf(site)) ? count() : tryOut(machine, site, count);
  if (!isDone) takeUnknownTurns(machine, site, turns);
  machine.guard = machine.logic.or(machine.guard, frame.broke);
  [frame.broke, frame.continued] = outer;
}

function takeTurn(machine: Machine, { run, step }: Turns, turn: number | undefined): void {
  machine.frame.continued = false;
  run(turn);
  machine.guard = machine.logic.or(machine.guard, machine.frame.continued);
  if (machine.guard !== false) step();
}

/** False when turns remain that cannot be counted. */
function takeCountedTurns(machine: Machine, site: Span, turns: Turns): boolean {
  const { frame, logic, passWrites: writesBefore } = machine;
  let [busyAt, writes, partialTurns] = [machine.steps, writesBefore, 0];
  for (let turn = 0; machine.guard !== false; turn++) {
    const [before, tests] = [machine.guard, machine.unknownTests];
    const goesOn = logic.and(before, turns.test(turn));
    if (writes !== machine.passWrites) [busyAt, writes] = [machine.steps, machine.passWrites];
    const isUnknown = tests !== machine.unknownTests && goesOn !== before;
    const isIdle = machine.steps - busyAt > IDLE_STEPS;
    if (goesOn !== false && (isUnknown || isIdle || turn >= BUDGETS.turns || partialTurns > PARTIAL_TURNS)) {
      if (turn >= BUDGETS.turns && writes !== writesBefore) {
        const reason = `a loop takes more than ${BUDGETS.turns} turns`;
        machine.exhausted.push({ span: machine.entryOf(site), reason });
      }
      return false;
    }
    frame.broke = logic.or(frame.broke, logic.without(before, goesOn));
    machine.guard = goesOn;
    if (goesOn !== false) takeTurn(machine, turns, turn);
    if (machine.guard !== before) partialTurns++;
  }
  return true;
}

function takeUnknownTurns(machine: Machine, site: Span, turns: Turns): void {
  const { frame } = machine;
  const left = frame.broke;
  const anyTurn = (): void => {
    frame.broke = false;
    turns.test(Infinity);
    takeTurn(machine, turns, undefined);
    machine.guard = machine.logic.or(machine.guard, frame.broke);
  };
  repeatUnknownTimes(machine, anyTurn, site, turns.step);
  frame.broke = left;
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
    const size = isModelled ? namedSizeOf(machine, cell, range) : machine.unknown('its length is unknown', SIZE);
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
