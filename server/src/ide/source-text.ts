// Layout questions about a file's text, which the syntax tree does not answer: lines, comments, brackets, statements.
import type { Analysis } from '../workspace/analysis';

export interface TextRange {
  readonly start: number;
  readonly end: number;
}

const COMMENT_OR_LITERAL =
  /\/\/(?:\\\r?\n|[^\r\n])*|\/\*[^]*?(?:\*\/|$)|R"(\w*)\([^]*?\)\1"|"(?:\\[^]|[^"\\\r\n])*"|(?<![\da-fA-F])'(?:\\.|[^'\\\r\n])*'/g;
const DIRECTIVE = /^[ \t]*#(?:\\\r?\n|[^\r\n])*/gm;
const OPENERS = '([{';
const CLOSERS = ')]}';

function blank(text: string): string {
  return text.includes('\n') ? text.replace(/[^\r\n]/g, ' ') : ' '.repeat(text.length);
}

export class SourceText {
  /** The text with comments, string literals and directives blanked out, so offsets are the same. */
  readonly code: string;
  readonly lineEnd: string;

  constructor(readonly text: string) {
    this.code = text.replace(COMMENT_OR_LITERAL, blank).replace(DIRECTIVE, blank);
    this.lineEnd = /\r?\n/.exec(text)?.[0] ?? '\n';
  }

  slice({ start, end }: TextRange): string {
    return this.text.slice(start, end);
  }

  isCode(offset: number): boolean {
    return this.code[offset] === this.text[offset];
  }

  /** What is typed at `offset` would be part of a comment, a literal or a directive. */
  isInsideTrivia(offset: number): boolean {
    const start = this.previous(offset) + 1;
    const typed = `${this.text.slice(start, offset)}@`;
    return (
      !typed.replace(COMMENT_OR_LITERAL, blank).replace(DIRECTIVE, blank).endsWith('@') ||
      /"[^"\n]*$/.test(typed.replace(COMMENT_OR_LITERAL, ''))
    );
  }

  hasDirective(range: TextRange): boolean {
    return /\n[ \t]*#/.test(this.slice(range));
  }

  startOfLine(offset: number): number {
    return offset === 0 ? 0 : this.text.lastIndexOf('\n', offset - 1) + 1;
  }

  /** Before the line break. */
  endOfLine(offset: number): number {
    const end = this.text.indexOf('\n', offset);
    if (end < 0) return this.text.length;
    return this.text[end - 1] === '\r' ? end - 1 : end;
  }

  indentAt(offset: number): string {
    return /^[ \t]*/.exec(this.text.slice(this.startOfLine(offset), this.endOfLine(offset)))?.[0] ?? '';
  }

  /** One level of indentation, as the code before `offset` has it. */
  indentUnit(offset: number): string {
    const indent = this.indentAt(offset);
    if (indent.includes('\t')) return '\t';
    const block = this.blockAround(offset);
    return indent.slice(block ? this.indentAt(block.start).length : 0) || '    ';
  }

  startsLine(offset: number): boolean {
    return this.previous(offset) < this.startOfLine(offset);
  }

  /** Where a line can be added after `offset`: past trailing comments. Undefined if code follows on the line. */
  endOfTrailer(offset: number): number | undefined {
    const trailer = /(?:[ \t]|\/\*[^]*?\*\/|\/\/(?:\\\r?\n|[^\r\n])*)*/y;
    trailer.lastIndex = offset;
    const end = offset + (trailer.exec(this.text)?.[0].length ?? 0);
    return end === this.endOfLine(end) ? end : undefined;
  }

  /** The first character of code from `offset` on. */
  next(offset: number): number {
    let at = offset;
    while (at < this.code.length && this.code.charCodeAt(at) <= 32) at++;
    return at;
  }

  /** The last character of code before `offset`, or -1. */
  previous(offset: number): number {
    let at = offset - 1;
    while (at >= 0 && this.code.charCodeAt(at) <= 32) at--;
    return at;
  }

  /** The nearest bracket before `offset` that is still open there. */
  opener(offset: number): number | undefined {
    for (let at = offset - 1, depth = 0; at >= 0; at--) {
      const character = this.code.charAt(at);
      if (CLOSERS.includes(character)) depth++;
      else if (OPENERS.includes(character) && depth-- === 0) return at;
    }
    return undefined;
  }

  closer(open: number): number | undefined {
    for (let at = open + 1, depth = 0; at < this.code.length; at++) {
      const character = this.code.charAt(at);
      if (OPENERS.includes(character)) depth++;
      else if (CLOSERS.includes(character) && depth-- === 0) return at;
    }
    return undefined;
  }

  /** The comma-separated items between a bracket and `end`, which defaults to its closer. */
  items(open: number, end = this.closer(open) ?? open): TextRange[] {
    const items: TextRange[] = [];
    let start = this.next(open + 1);
    for (let at = start; at <= end; at++) {
      if (at === end || this.code[at] === ',') {
        if (start < at) items.push({ start, end: this.previous(at) + 1 });
        start = this.next(at + 1);
      } else if (OPENERS.includes(this.code.charAt(at))) {
        at = Math.min(this.closer(at) ?? end, end - 1);
      }
    }
    return items;
  }

  /** The innermost braces that hold statements. Initializers are told from blocks by having no semicolon. */
  blockAround(offset: number): TextRange | undefined {
    for (let open = this.opener(offset); open !== undefined; open = this.opener(open)) {
      const close = this.closer(open) ?? this.code.length;
      if (this.code[open] === '{' && this.holdsStatements(open, close)) return { start: open, end: close + 1 };
    }
    return undefined;
  }

  /** The statement around `offset` that stands directly in a block or in the file; an `if` includes its `else`. */
  statementAround(offset: number): TextRange | undefined {
    const block = this.blockAround(offset);
    const limit = block ? block.end - 1 : this.code.length;
    let start = this.next(block ? block.start + 1 : 0);
    for (let at = start; at < limit; at++) {
      const character = this.code.charAt(at);
      let ends = character === ';';
      if (OPENERS.includes(character)) {
        const close = this.closer(at) ?? limit;
        ends = character === '{' && this.holdsStatements(at, close);
        at = close;
      }
      if (!ends) continue;
      const following = this.next(at + 1);
      const continuation = character === ';' ? /^else\b/ : /^(?:else\b|catch\b|[;,])/;
      const endsDo = character === '{' && /^do\b/.test(this.code.slice(start, start + 3));
      if (endsDo || continuation.test(this.code.slice(following, following + 6))) continue;
      if (at >= offset) return { start, end: at + 1 };
      start = following;
    }
    return undefined;
  }

  private holdsStatements(open: number, close: number): boolean {
    const semicolon = this.code.indexOf(';', open);
    return semicolon >= 0 && semicolon < close;
  }
}

const sources = new WeakMap<Analysis, SourceText>();

export function sourceOf(analysis: Analysis): SourceText {
  let source = sources.get(analysis);
  if (!source) sources.set(analysis, (source = new SourceText(analysis.text)));
  return source;
}

export function contains(outer: TextRange, inner: TextRange): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}
