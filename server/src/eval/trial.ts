// Most of a program has nothing to do with its render passes. Such code is run while it is cheap; when it is not, the
// machine goes back, and the caller takes it for code out of sight.
import type { Span } from '../syntax/span';
import type { Chunk } from '../syntax/split';
import { Checkpoint } from './checkpoint';
import type { Machine } from './machine';

/** How long code may run without building a pass or making a call that rules judge. */
const IDLE_STEPS = 1500;
/** How many unknowns it may test meanwhile: each can double the paths. */
const IDLE_TESTS = 16;
/** After this many failures the same code is not tried again. */
const MAX_FAILURES = 2;

/** Undefined when `action` was given up, and has left no trace. */
export function tryOut<Result>(machine: Machine, code: Span | Chunk, action: () => Result): Result | undefined {
  const failures = machine.failedTrials.get(code) ?? 0;
  if (failures >= MAX_FAILURES) return undefined;
  const checkpoint = new Checkpoint(machine);
  const outer = machine.trial;
  const { passWrites } = machine;
  let { steps, unknownTests } = machine;
  let judged = machine.judgedCalls;
  let isSpent = false;
  machine.trial = {
    isSpent(): boolean {
      if (isSpent || machine.passWrites !== passWrites) return isSpent;
      if (judged !== machine.judgedCalls) ({ steps, unknownTests, judgedCalls: judged } = machine);
      return (isSpent = machine.steps - steps > IDLE_STEPS || machine.unknownTests - unknownTests > IDLE_TESTS);
    },
  };
  const result = action();
  machine.trial = outer;
  if (isSpent) {
    checkpoint.rollBack();
    machine.failedTrials.set(code, failures + 1);
  }
  checkpoint.release();
  return isSpent ? undefined : result;
}
