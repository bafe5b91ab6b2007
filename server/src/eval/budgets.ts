/** Budgets of the interpreter, per function that is checked. docs/understanding.md lists them for users. */
export const BUDGETS = {
  /** Expressions and statements evaluated, and values copied; as many again for operations on path conditions. */
  steps: 300_000,
  callDepth: 24,
  /** Turns of one loop before the rest counts as a loop of unknown length. */
  turns: 256,
  /** Different values that one variable holds on different paths. */
  cases: 32,
  /** Tests in the condition under which a variable holds one of its values. */
  decisions: 32,
  /** Forms of one render pass that are judged. */
  variants: 128,
  /** Elements of one array that are read or filled. */
  elements: 1024,
} as const;

export { BudgetExceeded } from '../syntax/limits';
