import { holdsStatements, openArm } from './branches';
import type { Step } from './directives';
import { inventTokens, readToken } from './lexer';
import type { Token } from './lexer';
import { BudgetExceeded, LIMITS } from './limits';
import { Expander } from './macros';
import type { Allowance, MacroLookup } from './macros';
import { endOfDeadText, isIfZero } from './split';

/** Stands for an `#include` inside a declaration. */
export const INCLUDED_TEXT = 'INCLUDED_TEXT';

/** A declaration's tokens under one set of answers to the `#if`s in it that we cannot decide. */
export interface Reading {
  readonly answers: ReadonlyMap<string, boolean>;
  readonly tokens: Token[];
}

/** What holds before a declaration, at index 0, and after each directive in it. */
export interface Surroundings {
  step(index: number): Step | undefined;
  macros(index: number): MacroLookup;
}

/** The readings that change fewest answers from "no" come first. */
export function preprocess(
  text: string,
  /** Where statements begin. */
  bodyAt: number,
  surroundings: Surroundings,
  allowance: Allowance,
): Reading[] {
  const written = tokensOf(text);
  const readings: Reading[] = [];
  const queue = [new Map<string, boolean>()];
  for (let given = queue.shift(); given && readings.length < LIMITS.configurations; given = queue.shift()) {
    const answers = new Map(given);
    const ask = (question: string): boolean => {
      if (!answers.has(question)) {
        if (queue.length < LIMITS.configurations) queue.push(new Map(answers).set(question, true));
        answers.set(question, false);
      }
      return answers.get(question) === true;
    };
    readings.push({ answers, tokens: read(written, bodyAt, surroundings, ask, allowance) });
  }
  return readings;
}

function tokensOf(text: string): Token[] {
  const tokens: Token[] = [];
  for (let token = readToken(text, 0); token;) {
    if (tokens.push(token) > LIMITS.tokens) throw new BudgetExceeded(`it has more than ${LIMITS.tokens} tokens`);
    token = readToken(
      text,
      token.kind === 'directive' && isIfZero(token.text) ? endOfDeadText(text, token.end) : token.end,
    );
  }
  return tokens;
}

interface Conditional {
  readonly wasLive: boolean;
  taken: boolean;
  /** Present when its arms can be read as those of an `if`. */
  readonly branch?: { arms: number; isOpen: boolean };
}

function read(
  written: readonly Token[],
  bodyAt: number,
  surroundings: Surroundings,
  ask: (question: string) => boolean,
  allowance: Allowance,
): Token[] {
  let macros = surroundings.macros(0);
  const expander = new Expander((name) => macros(name), allowance);
  let output: Token[] = [];
  let run: Token[] = [];
  const open: Conditional[] = [];
  let isLive = true;
  let passed = 0;
  for (let at = 0; at < written.length; at++) {
    const token = written[at] as Token;
    if (token.kind !== 'directive') {
      if (isLive) run.push(token);
      continue;
    }
    const { name = '', verdict = false } = surroundings.step(++passed) ?? {};
    if (name.startsWith('if')) {
      const isBranch = isLive && token.start > bodyAt && holdsStatements(written, at, run.at(-1) ?? output.at(-1));
      open.push({ wasLive: isLive, taken: false, branch: isBranch ? { arms: 0, isOpen: false } : undefined });
    }
    // The declaration began inside this conditional, in the arm that now ends.
    if (name.startsWith('el') && open.length === 0) open.push({ wasLive: true, taken: true });
    const conditional = open.at(-1);
    const branch = conditional?.branch;
    if (branch?.isOpen && /^(el|endif)/.test(name)) {
      run.push(...inventTokens('}', token));
      branch.isOpen = false;
    }
    if (conditional && /^(if|el)/.test(name)) {
      const asks = typeof verdict === 'boolean' ? undefined : verdict;
      isLive = conditional.wasLive && !conditional.taken && verdict !== false;
      if (isLive && branch && (asks || branch.arms > 0)) {
        run.push(...openArm(token, branch.arms++ === 0, asks));
        branch.isOpen = true;
      } else if (isLive && asks) isLive = ask(asks.question) !== asks.negated;
      conditional.taken ||= isLive && !(branch && asks);
    } else if (name === 'endif') isLive = open.pop()?.wasLive ?? true;
    else if (name === 'define' || name === 'undef' || name === 'include') {
      output = output.concat(expander.expand(run));
      run = [];
      macros = surroundings.macros(passed);
      // The included text could be anything, so what it stands in must not parse.
      if (name === 'include' && isLive) {
        // A header there most likely declares data, such as a compiled shader.
        const isHeader = /\.h(pp)?[">]/.test(token.text);
        run.push(...inventTokens(`${isHeader ? '' : INCLUDED_TEXT} @ ;`, token));
      }
    }
  }
  return output.length > 0 ? output.concat(expander.expand(run)) : expander.expand(run);
}
