// Paths that the code has, but does not mean to take. A fault that lies on these alone is not reported.
import { textOf } from '../syntax/span';
import type { If, Statement } from '../syntax/tree';
import { exceeds } from './logic';
import type { Machine } from './machine';

const REPORTS_FAILURE =
  /^(?:[\w:.>-]*(?:err(?:or)?|fail|unsupported|unexpected|unimplemented|unhandled|not_?(?:impl|supported|reached)|critical|loge\b)\w*\s*\((?:[\w\s:,]*,\s*)?"|fprintf\s*\(\s*stderr|(?:std::)?cerr\b)/i;
/** Decisions in the condition for getting this far, beyond which each further test gets slow. */
const LONG_WAY = 100;

/** The statements are what a branch does when it is taken. */
export function noteFailure(machine: Machine, statements: readonly Statement[]): void {
  const inner = statements.flatMap((statement) => (statement.kind === 'block' ? statement.statements : statement));
  const reportsFailure = inner.length <= 3 && inner.some((statement) => REPORTS_FAILURE.test(textOf(statement)));
  if (reportsFailure && machine.guard !== machine.alive) machine.doubtful.push(machine.guard);
}

/** The last `if` of `if (x == A) … else if (x == B) …`, whose arms may cover all that `x` can be. */
export function endsCases(previous: If, last: If): boolean {
  const [a, b] = [previous, last].map(({ condition }) =>
    condition.kind === 'binary' && condition.operator === '==' ? textOf(condition.left) : undefined,
  );
  return !last.whenFalse && a !== undefined && a === b;
}

/** Between two statements of the function that is being checked: lets the paths that ended go on, as doubtful ones. */
export function shortenWay(machine: Machine, start: Pick<Machine, 'guard' | 'alive'>): void {
  const { guard, frame, logic } = machine;
  if (frame.jumps.size > 0 || !exceeds(guard, LONG_WAY)) return;
  machine.doubtful.push(logic.without(start.guard, guard));
  Object.assign(machine, start);
}
