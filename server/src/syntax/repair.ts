// Makes tokens parse: smooths what the grammars trip over, and walls off each statement that is really broken.
import { looksLikeMacro, parameterListOf } from './head';
import { closerOf, closes, inventTokens, opens } from './lexer';
import type { Token } from './lexer';
import { BudgetExceeded, LIMITS } from './limits';
import { parses } from './parser';
import type { Language } from './parser';

/** Stands for a statement that does not parse; its arguments are the names in it. */
export const OPAQUE_CALL = '__vkpass_opaque';

const ATTRIBUTE = /^(__attribute__|__declspec|alignas|_Alignas|_Pragma|__pragma)$/;
const KEYWORD_BEFORE_BLOCK = /^(if|for|while|switch|catch|return|else|do|sizeof|constexpr)$/;
const KEYWORD =
  /^(if|else|for|while|do|switch|case|default|break|continue|return|goto|const|static|auto|void|int|char|bool|float|double|long|short|signed|unsigned|struct|class|enum|union|typedef|sizeof|new|delete|template|typename|using|namespace|try|catch|throw|operator|constexpr|extern|inline|volatile|register|decltype|co_\w+)$/;
const WORD_OPERATORS = new Map(Object.entries({ and: '&&', or: '||', not: '!', bitor: '|', bitand: '&' }));

/** Rewrites valid code that the grammars reject or misread. */
export function smooth(tokens: readonly Token[], language: Language): Token[] {
  const output: Token[] = [];
  let depth = 0;
  for (let at = 0; at < tokens.length; at++) {
    const token = tokens[at] as Token;
    const next = tokens[at + 1]?.text;
    const isAttribute = (next === '(' && ATTRIBUTE.test(token.text)) || (token.text === '[' && next === '[');
    const attributeEnd = isAttribute ? closerOf(tokens, token.text === '[' ? at : at + 1) : -1;
    if (attributeEnd > 0 && (token.text !== '[' || tokens[attributeEnd - 1]?.text === ']')) {
      at = attributeEnd;
      continue;
    }
    if (opens(token) && ++depth > LIMITS.nesting)
      throw new BudgetExceeded(`brackets nest more than ${LIMITS.nesting} deep`);
    if (closes(token)) depth--;
    const operator = language === 'cpp' && token.kind === 'word' ? WORD_OPERATORS.get(token.text) : undefined;
    output.push(operator ? { ...token, kind: 'punctuation', text: operator } : token);
    const isDesignator = next === '{' && tokens[at - 1]?.text === '.' && /^[{,]$/.test(tokens[at - 2]?.text ?? '');
    if (isDesignator) output.push(...inventTokens('=', token));
  }
  return output;
}

/** Drops closing braces that would end the text early, and adds those that are missing. */
function balanceBraces(tokens: readonly Token[]): Token[] {
  let depth = 0;
  const kept = tokens.filter(({ text }, at) => {
    if (text === '}' && depth <= 1 && at < tokens.length - 1) return false;
    depth += text === '{' ? 1 : text === '}' ? -1 : 0;
    return true;
  });
  return kept.concat(inventTokens('}'.repeat(Math.max(0, depth)), kept.at(-1) ?? { start: 0, end: 0 }));
}

export class Repairer {
  /** Some text was given up as not understood. */
  gaveUp = false;
  /** Braces did not match, so scopes are a guess. */
  guessedScopes = false;
  private spent = 0;
  private attempts = 0;

  constructor(
    private readonly language: Language,
    /** Puts a declaration where it can be parsed, such as inside a class. */
    private readonly wrap: (tokens: readonly Token[]) => Token[],
  ) {}

  /** A declaration without the macros that upset the grammar, or the half-typed lines above; undefined if that does not help. */
  declaration(tokens: readonly Token[]): Token[] | undefined {
    const fits = (candidate: readonly Token[]): boolean => this.parses(this.wrap(candidate));
    let repaired = this.withoutMacros(tokens, fits);
    for (let at = 0; !repaired && at < tokens.length; at++) {
      const { text, kind, startsLine } = tokens[at] as Token;
      if (text === '{') at = Math.max(at, closerOf(tokens, at));
      else if (at > 0 && startsLine && kind === 'word') repaired = this.withoutMacros(tokens.slice(at), fits);
    }
    return repaired;
  }

  function(head: readonly Token[], body: readonly Token[]): Token[] {
    const balanced = balanceBraces(body);
    this.guessedScopes = balanced.length !== body.length;
    this.gaveUp ||= this.guessedScopes;
    return this.head(head).concat(this.block(balanced));
  }

  private head(head: readonly Token[]): Token[] {
    const place = head[0] ?? { start: 0, end: 0 };
    const fits = (candidate: readonly Token[]): boolean =>
      this.parses(this.wrap([...candidate, ...inventTokens('{}', place)]));
    const whole = this.withoutMacros(head, fits);
    if (whole) return whole;
    // Half-typed text above the function has run into its head.
    const open = parameterListOf(head);
    for (let at = 1; at < open; at++) {
      const rest = head[at]?.startsLine ? this.withoutMacros(head.slice(at), fits) : undefined;
      if (rest) return rest;
    }
    const bare = [...inventTokens('auto', place), ...head.slice(Math.max(0, open - 1), closerOf(head, open) + 1)];
    return (open > 0 && this.withoutMacros(bare, fits)) || inventTokens('auto function(...)', place);
  }

  private block(tokens: readonly Token[]): Token[] {
    const parts = [tokens.slice(0, 1)];
    const inside = tokens.slice(1, -1);
    for (let at = 0; at < inside.length;) {
      const end = endOfStatement(inside, at);
      parts.push(this.statement(inside.slice(at, end)));
      at = end;
    }
    return parts.flat().concat(tokens.slice(-1));
  }

  private statement(tokens: readonly Token[]): Token[] {
    const [first] = tokens;
    if (!first || this.isStatement(tokens)) return [...tokens];

    // A for-each macro out of sight is a loop of unknown length.
    const afterCall = tokens[1]?.text === '(' ? closerOf(tokens, 1) + 1 : 0;
    if (tokens[afterCall]?.text === '{' && first.kind === 'word' && !KEYWORD_BEFORE_BLOCK.test(first.text)) {
      const condition = this.opaque(tokens.slice(0, afterCall), false).slice(0, -1);
      const head = [...inventTokens('while (', first), ...condition, ...inventTokens(')', first)];
      return this.statement(head.concat(tokens.slice(afterCall)));
    }

    const cleaned = this.withoutMacros(tokens, (candidate) => this.isStatement(candidate), false);
    if (cleaned) return cleaned;
    const mended = this.withMendedBlocks(tokens);
    if (mended && this.isStatement(mended)) return mended;

    // A line without its semicolon has swallowed the statement below it.
    for (let at = 1, depth = 0; at < tokens.length; at++) {
      const [before, token] = [tokens[at - 1] as Token, tokens[at] as Token];
      depth += before.text === '{' ? 1 : before.text === '}' ? -1 : 0;
      if (!token.startsLine || token.kind !== 'word' || depth !== 0 || /^(if|for|while|else)$/.test(first.text))
        continue;
      const rest = tokens.slice(at);
      if (this.isStatement(rest)) return this.opaque(tokens.slice(0, at)).concat(rest);
    }
    return this.opaque(tokens);
  }

  private withMendedBlocks(tokens: readonly Token[]): Token[] | undefined {
    let output: Token[] = [];
    let hasBlock = false;
    for (let at = 0; at < tokens.length; at++) {
      const close = startsBlock(tokens, at) ? closerOf(tokens, at) : -1;
      if (close < 0) output.push(tokens[at] as Token);
      else {
        output = output.concat(this.block(tokens.slice(at, close + 1)));
        hasBlock = true;
        at = close;
      }
    }
    return hasBlock ? output : undefined;
  }

  private opaque(tokens: readonly Token[], isLoss = true): Token[] {
    this.gaveUp ||= isLoss;
    const words = tokens.filter(({ kind, text }) => kind === 'word' && !KEYWORD.test(text));
    const names = [...new Set(words.map(({ text }) => text))];
    const place = { start: tokens[0]?.start ?? 0, end: tokens.at(-1)?.end ?? 0 };
    return inventTokens(`${OPAQUE_CALL}(${names.join(',')});`, place);
  }

  private withoutMacros(
    tokens: readonly Token[],
    fits: (candidate: readonly Token[]) => boolean,
    tryAsItIs = true,
  ): Token[] | undefined {
    if (tryAsItIs && fits(tokens)) return [...tokens];
    const suspects: [number, number][] = [];
    for (let at = 0; at < tokens.length && !/^[={]$/.test(tokens[at]?.text ?? ''); at++) {
      const token = tokens[at] as Token;
      if (!looksLikeMacro(token) && !/^(__\w+|_[A-Z]\w*_)$/.test(token.text)) continue;
      const end = tokens[at + 1]?.text === '(' ? Math.max(at, closerOf(tokens, at + 1)) : at;
      const touchesWord =
        tokens[end + 1]?.kind === 'word' || tokens[at - 1]?.kind === 'word' || tokens[at - 1]?.text === ')';
      if (touchesWord && !token.text.startsWith('VK_') && !tokens[end + 1]?.startsLine) suspects.push([at, end]);
      else if (at === 0 && end === at && tokens[1]?.kind === 'word') suspects.push([at, end]);
    }
    const choices = [...suspects.slice(0, 4).map((suspect) => [suspect]), ...(suspects.length > 1 ? [suspects] : [])];
    for (const dropped of choices) {
      const candidate = tokens.filter((_, at) => !dropped.some(([from, to]) => at >= from && at <= to));
      if (fits(candidate)) return candidate;
    }
    return undefined;
  }

  private isStatement(tokens: readonly Token[]): boolean {
    const place = tokens[0] as Token;
    return this.parses(inventTokens('void f() {', place).concat(tokens, inventTokens('}', place)));
  }

  private parses(tokens: readonly Token[]): boolean {
    this.spent += tokens.length;
    if (this.spent > LIMITS.repairTokens || ++this.attempts > LIMITS.repairAttempts)
      throw new BudgetExceeded('it has too many syntax errors');
    return parses(tokens, this.language);
  }
}

/** Whether the token is the `{` of a block of statements, not of an initializer. */
function startsBlock(tokens: readonly Token[], at: number): boolean {
  if (tokens[at]?.text !== '{') return false;
  const before = tokens[at - 1]?.text;
  if (before === undefined || /^(else|do|try|mutable|:)$/.test(before)) return true;
  if (before !== ')') return false;
  let open = at - 1;
  for (let depth = 0; open >= 0; open--) {
    depth += tokens[open]?.text === ')' ? 1 : tokens[open]?.text === '(' ? -1 : 0;
    if (depth === 0) break;
  }
  const keyword = tokens[open - 1];
  return keyword?.text === ']' || (keyword?.kind === 'word' && keyword.text !== 'return');
}

function endOfStatement(tokens: readonly Token[], from: number): number {
  let parentheses = 0;
  let inForHead = false;
  for (let at = from; at < tokens.length; at++) {
    const { text } = tokens[at] as Token;
    let ends = false;
    if (text === '(') {
      if (parentheses++ === 0) inForHead = /^(for|if)$/.test(tokens[at - 1]?.text ?? '') && closerOf(tokens, at) > 0;
    } else if (text === ')') {
      parentheses = Math.max(0, parentheses - 1);
      inForHead &&= parentheses > 0;
    } else if (text === ';') ends = !inForHead;
    else if (text === '{') {
      const isBlock = at === from || startsBlock(tokens, at);
      at = Math.max(at, closerOf(tokens, at));
      ends = isBlock && !/^[;,)(]$/.test(tokens[at + 1]?.text ?? '');
    }
    const next = tokens[at + 1]?.text;
    const continues = next === 'else' || next === 'catch' || (next === 'while' && tokens[from]?.text === 'do');
    if (ends && !continues) return at + 1;
  }
  return tokens.length;
}
