// Decides an #if where the visible macros allow it.
import { closerOf, parseInteger } from './lexer';
import type { Token } from './lexer';
import { BudgetExceeded, LIMITS } from './limits';
import { Expander } from './macros';
import type { MacroLookup } from './macros';
import { calculate } from './operators';

/** An undecidable condition. Two with the same question get the same answer. */
export interface Undecided {
  readonly question: string;
  readonly negated: boolean;
}

export type Verdict = boolean | Undecided;

export interface MacroScope {
  readonly lookup: MacroLookup;
  isDefined(name: string): boolean | undefined;
}

const LEVELS = ['||', '&&', '|', '^', '&', '== !=', '< <= > >=', '<< >>', '+ -', '* / %'].map((level) =>
  level.split(' '),
);

export function decide(tokens: readonly Token[], macros: MacroScope): Verdict {
  const value = tokens.length > LIMITS.nesting ? undefined : evaluate(tokens, macros);
  if (value !== undefined) return value !== 0n;
  const text = tokens.map((token) => token.text).join(' ');
  const simple = /^(! )?(defined )?(?:\( )?(\w+)(?: \))?$/.exec(text);
  if (!simple) return { question: `#if ${text}`, negated: false };
  return { question: `${simple[2] ? '#ifdef' : '#if'} ${simple[3]}`, negated: simple[1] !== undefined };
}

function evaluate(written: readonly Token[], macros: MacroScope): bigint | undefined {
  const resolved: Token[] = [];
  for (let at = 0; at < written.length; at++) {
    const token = written[at] as Token;
    if (token.text !== 'defined') {
      resolved.push(token);
      continue;
    }
    const inParentheses = written[at + 1]?.text === '(';
    const isDefined = macros.isDefined(written[at + (inParentheses ? 2 : 1)]?.text ?? '');
    resolved.push(isDefined === undefined ? token : { ...token, kind: 'number', text: isDefined ? '1' : '0' });
    at += inParentheses ? 3 : 1;
  }
  try {
    const tokens = new Expander(macros.lookup, { limit: LIMITS.fewTokens, spent: 0 }).expand(resolved);
    return tokens.length > LIMITS.nesting ? undefined : new ConditionReader(tokens).read();
  } catch (error) {
    if (error instanceof BudgetExceeded) return undefined;
    throw error;
  }
}

class ConditionReader {
  private at = 0;

  constructor(private readonly tokens: readonly Token[]) {}

  read(): bigint | undefined {
    const value = this.binary(0);
    return this.at === this.tokens.length ? value : undefined;
  }

  private binary(level: number): bigint | undefined {
    const operators = LEVELS[level];
    if (!operators) return this.unary();
    let left = this.binary(level + 1);
    for (let operator = this.peek(); operators.includes(operator); operator = this.peek()) {
      this.at++;
      const right = this.binary(level + 1);
      if (operator === '||' && (left || right)) left = 1n;
      else if (operator === '&&' && (left === 0n || right === 0n)) left = 0n;
      else if (left === undefined || right === undefined) left = undefined;
      else left = level < 2 ? BigInt(operator === '&&') : calculate(operator, left, right);
    }
    return left;
  }

  private unary(): bigint | undefined {
    const text = this.peek();
    this.at++;
    if (text === '(') {
      const value = this.binary(0);
      this.at++;
      return value;
    }
    if (/^[-+!~]$/.test(text)) {
      const value = this.unary();
      if (value === undefined) return undefined;
      return text === '!' ? BigInt(value === 0n) : text === '~' ? ~value : text === '-' ? -value : value;
    }
    if (this.peek() === '(') this.at = Math.max(this.at, closerOf(this.tokens, this.at)) + 1;
    return text === 'true' ? 1n : text === 'false' ? 0n : parseInteger(text)?.value;
  }

  private peek(): string {
    return this.tokens[this.at]?.text ?? '';
  }
}
