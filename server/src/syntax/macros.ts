import { closerOf, placeToken, tokenize } from './lexer';
import type { HiddenMacros, Token } from './lexer';
import { BudgetExceeded, LIMITS } from './limits';

export interface Macro {
  /** What follows its name in the `#define`. */
  readonly definition: string;
  /** Undefined for an object-like macro. The variadic one is last. */
  readonly parameters?: readonly string[];
  readonly isVariadic: boolean;
  readonly body: readonly Token[];
}

export type MacroLookup = (name: string) => Macro | undefined;

/** `assert`, and a project's own. */
export function isAssertName(name: string): boolean {
  return /assert|^(\w+_)?(assume|verify|expects|ensures?|precondition)$/i.test(name) && !/static|compile/i.test(name);
}

/** `ARRAY_SIZE` and its many kin. */
export function isCountName(name: string): boolean {
  return /(^|_)(array_?(size|len|length|count)|(count|length|size_?of_?array)_?of|n_?elem(ent)?s|num_?elem(ent)?s)$/i.test(
    name,
  );
}

/** `definition` is what follows the macro's name. */
export function parseMacro(definition: string): Macro {
  const tokens = tokenize(definition);
  const close = definition.startsWith('(') ? closerOf(tokens, 0) : -1;
  if (close < 0) return { definition, parameters: undefined, isVariadic: false, body: tokens };
  const list = tokens.slice(1, close);
  const parameters = list.filter(({ kind }) => kind === 'word').map(({ text }) => text);
  const isVariadic = list.at(-1)?.text === '...';
  if (isVariadic && list.at(-2)?.kind !== 'word') parameters.push('__VA_ARGS__');
  return { definition, parameters, isVariadic, body: tokens.slice(close + 1) };
}

function asArgument(
  { kind, text, start, end, startsLine, notFirst, notLast, hidden }: Token,
  outer: Token['outer'],
): Token {
  return { kind, text, start, end, startsLine, notFirst, notLast, outer, hidden };
}

function isHidden({ text, hidden }: Token): boolean {
  for (let entry = hidden; entry; entry = entry.next) if (entry.name === text) return true;
  return false;
}

/** How many tokens macros may produce, and have produced. */
export interface Allowance {
  readonly limit: number;
  spent: number;
}

/** Expands macros so that each token still knows the text that the user would have to change. */
export class Expander {
  constructor(
    private readonly lookup: MacroLookup,
    private readonly allowance: Allowance,
  ) {}

  expand(tokens: readonly Token[], depth = 0): Token[] {
    if (depth > LIMITS.macroDepth) throw new BudgetExceeded(`macros nest more than ${LIMITS.macroDepth} deep`);
    const output: Token[] = [];
    const pending = tokens.toReversed();
    for (let token = pending.pop(); token; token = pending.pop()) {
      const macro = token.kind === 'word' ? this.lookup(token.text) : undefined;
      const use = macro && !isHidden(token) ? takeUse(macro, token, pending) : undefined;
      if (!macro || !use) {
        output.push(token);
        continue;
      }
      const replacement = this.substitute(macro, token, use, depth);
      for (let at = replacement.length - 1; at >= 0; at--) pending.push(replacement[at] as Token);
    }
    return output;
  }

  private substitute(
    { parameters = [], body }: Pick<Macro, 'parameters' | 'body'>,
    name: Token,
    { args, last }: Use,
    depth: number,
  ): Token[] {
    const place = { start: name.start, end: Math.max(name.end, last.end) };
    const hidden: HiddenMacros = { name: name.text, next: name.hidden };
    const own = (token: Token): Token => placeToken(token, place, name.outer, hidden);
    const argumentOf = (token: Token | undefined): Token[] | undefined => args[parameters.indexOf(token?.text ?? '')];
    const output: Token[] = [];
    let pasteTo = -1;
    for (let at = 0; at < body.length; at++) {
      const token = body[at] as Token;
      const argument = argumentOf(token);
      let piece: Token[];
      if (token.text === '##') continue;
      if (token.text === '#' && argumentOf(body[at + 1])) {
        piece = [own({ ...token, kind: 'string', text: '""' })];
        at++;
      } else if (token.text === '__VA_OPT__' && closerOf(body, at + 1) > at) {
        const close = closerOf(body, at + 1);
        const optional = { parameters, body: args.at(-1)?.length ? body.slice(at + 2, close) : [] };
        piece = this.substitute(optional, name, { args, last }, depth);
        at = close;
      } else if (argument) {
        const isPasted = body[at - 1]?.text === '##' || body[at + 1]?.text === '##';
        const outer = { ...place };
        const expanded = isPasted ? argument : this.expand(argument, depth + 1);
        piece = expanded.map((part) => (part.outer === name.outer ? asArgument(part, outer) : part));
      } else piece = [own(token)];

      const left = output[pasteTo];
      const [right] = piece;
      if (left?.text === ',' && argument) {
        if (!right) output.pop();
      } else if (left && right) {
        if (left.text.length + right.text.length > LIMITS.pastedLength)
          throw new BudgetExceeded(`a macro makes a name of more than ${LIMITS.pastedLength} characters`);
        output.pop();
        piece = [...tokenize(left.text + right.text).map(own), ...piece.slice(1)];
      }
      const { allowance } = this;
      allowance.spent += piece.length + 1;
      if (allowance.spent > allowance.limit)
        throw new BudgetExceeded(`macros expand to more than ${allowance.limit} tokens`);
      for (const part of piece) output.push(part);
      pasteTo = body[at + 1]?.text === '##' && (right || left) ? output.length - 1 : -1;
    }

    const [first] = output;
    if (first?.hidden === hidden) output[0] = { ...first, notFirst: name.notFirst, startsLine: name.startsLine };
    const final = output.at(-1);
    if (final?.hidden === hidden) output[output.length - 1] = { ...final, notLast: last.notLast };
    return output;
  }
}

interface Use {
  readonly args: readonly Token[][];
  readonly last: Token;
}

/** Takes the arguments off `pending`, which is reversed. Undefined when the name is no use of the macro. */
function takeUse({ parameters, isVariadic }: Macro, name: Token, pending: Token[]): Use | undefined {
  if (!parameters) return { args: [], last: name };
  if (pending.at(-1)?.text !== '(') return undefined;
  const args: Token[][] = [[]];
  for (let at = pending.length - 2, depth = 0; at >= 0; at--) {
    const token = pending[at] as Token;
    if (token.text === ')' && depth === 0) {
      if (args.length > Math.max(1, parameters.length)) return undefined;
      pending.length = at;
      while (args.length < parameters.length) args.push([]);
      return { args, last: token };
    }
    depth += token.text === '(' ? 1 : token.text === ')' ? -1 : 0;
    if (token.text === ',' && depth === 0 && !(isVariadic && args.length === parameters.length)) args.push([]);
    else args.at(-1)?.push(token);
  }
  return undefined;
}
