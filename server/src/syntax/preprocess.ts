import type { DirectiveLog, Step } from './directives';
import { readToken } from './lexer';
import type { Token } from './lexer';
import { BudgetExceeded, LIMITS } from './limits';
import { Expander } from './macros';
import type { Allowance } from './macros';
import { endOfDeadText, isIfZero } from './split';

/** A declaration's tokens under one set of answers to the `#if`s in it that we cannot decide. */
export interface Reading {
  readonly answers: ReadonlyMap<string, boolean>;
  readonly tokens: Token[];
}

/** `steps` starts with the state before the text. The readings that change fewest answers from "no" come first. */
export function preprocess(
  text: string,
  steps: (index: number) => Step | undefined,
  log: DirectiveLog,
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
    readings.push({ answers, tokens: read(written, steps, log, ask, allowance) });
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

function read(
  written: readonly Token[],
  steps: (index: number) => Step | undefined,
  log: DirectiveLog,
  ask: (question: string) => boolean,
  allowance: Allowance,
): Token[] {
  let macros = log.macrosAt(steps(0)?.time ?? 0);
  const expander = new Expander((name) => macros(name), allowance);
  let output: Token[] = [];
  let run: Token[] = [];
  const open: { wasLive: boolean; taken: boolean }[] = [];
  let isLive = true;
  let passed = 0;
  for (const token of written) {
    if (token.kind !== 'directive') {
      if (isLive) run.push(token);
      continue;
    }
    const { name = '', time = 0, verdict = false } = steps(++passed) ?? {};
    if (name.startsWith('if')) open.push({ wasLive: isLive, taken: false });
    // The declaration began inside this conditional, in the arm that now ends.
    if (name.startsWith('el') && open.length === 0) open.push({ wasLive: true, taken: true });
    const conditional = open.at(-1);
    if (conditional && /^(if|el)/.test(name)) {
      isLive = conditional.wasLive && !conditional.taken;
      isLive &&= typeof verdict === 'boolean' ? verdict : ask(verdict.question) !== verdict.negated;
      conditional.taken ||= isLive;
    } else if (name === 'endif') isLive = open.pop()?.wasLive ?? true;
    else if (name === 'define' || name === 'undef' || name === 'include') {
      output = output.concat(expander.expand(run));
      run = [];
      macros = log.macrosAt(time);
      // The included text could be anything, so what it stands in must not parse.
      if (name === 'include' && isLive) run.push({ ...token, kind: 'punctuation', text: '@' });
    }
  }
  return output.concat(expander.expand(run));
}
