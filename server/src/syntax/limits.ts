/** Budgets of the reader, per declaration unless said otherwise. docs/understanding.md lists them for users. */
export const LIMITS = {
  /** Tokens before or after macro expansion. */
  tokens: 200_000,
  /** Tokens out of macros in an `#if`, and in each declaration of a file that has had its `heavyDeclarations`. */
  fewTokens: 2000,
  /** Declarations per file whose macros expand to more than a quarter of `tokens`. */
  heavyDeclarations: 4,
  /** Characters in a token that `##` makes. */
  pastedLength: 1000,
  /** Macro uses inside the arguments of macro uses. */
  macroDepth: 100,
  /** Brackets inside brackets. */
  nesting: 256,
  /** Levels of the syntax tree; a chain of operators or of `else if` adds one or two for each link. */
  treeDepth: 1000,
  /** Combinations of answers to undecidable `#if`s. */
  configurations: 16,
  /** Tokens parsed again, and attempts made, while isolating syntax errors. */
  repairTokens: 200_000,
  repairAttempts: 4000,
  /** Headers per file. */
  headers: 400,
} as const;

export class BudgetExceeded extends Error {}
