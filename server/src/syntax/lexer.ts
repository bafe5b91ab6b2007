export interface Token {
  readonly kind: 'word' | 'number' | 'string' | 'punctuation' | 'directive';
  readonly text: string;
  /** For a token out of a macro's body, the range of the macro's use. */
  readonly start: number;
  readonly end: number;
  readonly startsLine: boolean;
  /** Other tokens of the same expansion come before it, or after it. */
  readonly notFirst?: boolean;
  readonly notLast?: boolean;
  /** For a token of a macro's argument: that use of the macro, a new object for each substitution. */
  readonly outer?: { readonly start: number; readonly end: number };
  /** Macros that must not expand here, since the token came out of them. */
  readonly hidden?: HiddenMacros;
}

export interface HiddenMacros {
  readonly name: string;
  readonly next?: HiddenMacros;
}

const LINE_COMMENT = /\/\/(?:[^\\\r\n]+|\\\r\n|\\[^]?)*/y;
const WORD = /(?:[\w$\u00c0-\ufefe]+|\\\r?\n(?=\w))+/y;
const NUMBER = /\.?\d(?:[eEpP][+-]|'?\w|\.)*/y;
const QUOTED = /"(?:[^"\\\r\n]+|\\\r\n|\\[^])*"?|'(?:[^'\\\r\n]|\\[^]){0,10}'?/y;
const RAW_OPENING = /"([^()\\\s]{0,16})\(/y;
const PUNCTUATION = /<<=|>>=|<=>|\.\.\.|->|::|##|\+\+|--|<<|>>|&&|\|\||[-+*/%&|^!=<>]=|[^]/y;
const DIRECTIVE_STOP = /\\\r?\n|[\r\n]|\/[/*]|"/g;

function endOfMatch(pattern: RegExp, text: string, at: number): number {
  pattern.lastIndex = at;
  return pattern.test(text) ? pattern.lastIndex : at;
}

/** The offset after the comment at `at`, or `at` itself when there is none. */
export function skipComment(text: string, at: number): number {
  if (text[at + 1] === '/') return endOfMatch(LINE_COMMENT, text, at);
  if (text[at + 1] !== '*') return at;
  const close = text.indexOf('*/', at + 2);
  // A comment that is still being typed should not hide the rest of the file.
  return close >= 0 ? close + 2 : endOfMatch(/[^\r\n]*/y, text, at);
}

/** The offset after the string or character literal whose quote is at `at`. */
export function skipQuoted(text: string, at: number): number {
  if (text[at] === '"' && text[at - 1] === 'R') {
    RAW_OPENING.lastIndex = at;
    const delimiter = RAW_OPENING.exec(text)?.[1];
    const close = delimiter === undefined ? -1 : text.indexOf(`)${delimiter}"`, at);
    if (close >= 0) return close + (delimiter?.length ?? 0) + 2;
  }
  return endOfMatch(QUOTED, text, at);
}

/** The end of the directive whose `#` is at `at`. */
export function skipDirective(text: string, at: number): number {
  for (let position = at; ;) {
    DIRECTIVE_STOP.lastIndex = position;
    const stop = DIRECTIVE_STOP.exec(text);
    if (!stop) return text.length;
    const [first] = stop[0];
    if (first === '\\') position = DIRECTIVE_STOP.lastIndex;
    else if (first === '/') position = skipComment(text, stop.index);
    else if (first === '"') position = skipQuoted(text, stop.index);
    else return stop.index;
  }
}

function isWordStart(code: number): boolean {
  return (code >= 97 && code <= 122) || (code >= 65 && code <= 90) || code === 95 || code === 36 || code >= 0xc0;
}

function endOfWord(text: string, start: number): number {
  let end = start;
  let code = text.charCodeAt(end);
  while (code < 0x80 && (isWordStart(code) || (code >= 48 && code <= 57)))
    code = ++end < text.length ? text.charCodeAt(end) : 0;
  return code < 0x80 && code !== 92 ? end : endOfMatch(WORD, text, start);
}

/** One of `( ) , ; [ ] { }`, which no other character joins. */
function standsAlone(code: number): boolean {
  return code === 40 || code === 41 || code === 44 || code === 59 || (code | 32) === 123 || (code | 32) === 125;
}

/** The next token at or after `from`. A directive is one token. */
export function readToken(text: string, from: number, atLineStart = from === 0): Token | undefined {
  let startsLine = atLineStart;
  let start = from;
  for (; start < text.length; start++) {
    const code = text.charCodeAt(start);
    if (code === 10 || code === 13) startsLine = true;
    else if (code === 47) {
      const after = skipComment(text, start);
      if (after === start) break;
      start = after - 1;
    } else if (code === 92 && (text[start + 1] === '\n' || text[start + 1] === '\r')) {
      start += text.startsWith('\r\n', start + 1) ? 2 : 1;
    } else if (code > 32 && code !== 0xa0 && code !== 0xfeff) break;
  }
  if (start >= text.length) return undefined;

  const code = text.charCodeAt(start);
  let kind: Token['kind'] = 'punctuation';
  let end: number;
  if (isWordStart(code) && (end = endOfWord(text, start)) > start) {
    kind = 'word';
    const next = text[end];
    if ((next === '"' || next === "'") && /^(u8|[uUL])?R?$/.test(text.slice(start, end))) {
      kind = 'string';
      end = skipQuoted(text, end);
    }
  } else if (code === 34 || code === 39) {
    kind = 'string';
    end = skipQuoted(text, start);
  } else if (code === 35 && startsLine) {
    kind = 'directive';
    end = skipDirective(text, start);
  } else if (code >= 46 && code <= 57 && (end = endOfMatch(NUMBER, text, start)) > start) kind = 'number';
  else end = standsAlone(code) ? start + 1 : endOfMatch(PUNCTUATION, text, start);

  const raw = text.slice(start, end);
  return {
    kind,
    text: kind === 'word' && raw.includes('\\') ? raw.replace(/\\\r?\n/g, '') : raw,
    start,
    end,
    startsLine,
  };
}

export function tokenize(text: string, atLineStart = false): Token[] {
  const tokens: Token[] = [];
  for (let token = readToken(text, 0, atLineStart); token; token = readToken(text, token.end)) tokens.push(token);
  return tokens;
}

/** Tokens that we add to the user's. They stand at `place`, and nothing can be edited through them. */
export function inventTokens(text: string, place: Pick<Token, 'start' | 'end'>): Token[] {
  return tokenize(text).map((token) => placeToken(token, place));
}

/** A token that is not the user's own text, at `place`. */
export function placeToken(
  { kind, text, startsLine }: Token,
  { start, end }: Pick<Token, 'start' | 'end'>,
  outer?: Token['outer'],
  hidden?: HiddenMacros,
): Token {
  return { kind, text, start, end, startsLine, notFirst: true, notLast: true, outer, hidden };
}

export function opens(token: Token | undefined): boolean {
  return token?.text === '(' || token?.text === '{' || token?.text === '[';
}

export function closes(token: Token | undefined): boolean {
  return token?.text === ')' || token?.text === '}' || token?.text === ']';
}

/** The index of the bracket that closes the one at `open`, counting only its own kind; -1 without one. */
export function closerOf(tokens: readonly Token[], open: number): number {
  const opener = tokens[open]?.text;
  const closer = opener === '(' ? ')' : opener === '{' ? '}' : opener === '<' ? '>' : ']';
  for (let at = open, depth = 0; at < tokens.length; at++) {
    const text = tokens[at]?.text;
    if (text === opener) depth++;
    else if (text === closer) depth--;
    else if (text === '>>' && opener === '<') depth -= 2;
    if (depth <= 0) return at;
  }
  return -1;
}

export interface IntegerLiteral {
  readonly value: bigint;
  readonly bits: 32 | 64;
  readonly signed: boolean;
}

/** Undefined for a floating-point or user-defined literal. */
export function parseInteger(text: string): IntegerLiteral | undefined {
  if (/^(0|[1-9]\d{0,8})$/.test(text)) return { value: BigInt(Number(text)), bits: 32, signed: true };
  const match = /^(0x[\da-f]{1,32}|0b[01]{1,64}|0[0-7]{0,32}|[1-9]\d{0,32})([ulz]*)$/.exec(
    text.toLowerCase().replaceAll("'", ''),
  );
  if (!match) return undefined;
  const [, digits = '', suffix = ''] = match;
  const value = BigInt(/^0\d/.test(digits) ? `0o${digits}` : digits);
  const mayBeUnsigned = suffix.includes('u') || digits.startsWith('0');
  const bits = /[lz]/.test(suffix) || value >= (mayBeUnsigned ? 1n << 32n : 1n << 31n) ? 64 : 32;
  return { value, bits, signed: !suffix.includes('u') && value < 1n << BigInt(bits - 1) };
}
