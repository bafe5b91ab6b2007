// Cuts a file into directives and declarations, so that only those that matter are ever parsed.
import { classifyHead, declaredNames, looksLikeMacro } from './head';
import { readToken, skipComment, skipDirective, skipQuoted, tokenize } from './lexer';
import type { Token } from './lexer';
import type { Region } from './span';

export interface Chunk extends Region {
  /** A `record` is only the head of a class; its members are chunks of their own. */
  readonly kind: 'function' | 'declaration' | 'record';
  readonly names: readonly string[];
  /** The enclosing namespaces and classes, with the qualifier of `A::f`. */
  readonly scope: readonly string[];
  /** It stands between a class's braces. */
  readonly inRecord: boolean;
  /** How many of the file's directives come before it. */
  readonly firstDirective: number;
  /** Where a function's body starts in `text`. */
  readonly bodyAt: number;
  /** Text to read before it: the type of the `x;` that follows a class's closing brace. */
  readonly prefix: string;
}

export interface Outline {
  readonly chunks: Chunk[];
  readonly directives: readonly string[];
  readonly balanced: boolean;
}

interface Scope {
  readonly path: readonly string[];
  /** For a class, the prefix of the declarators after it. */
  readonly record?: string;
  /** For a class whose closing brace is missing, where its indentation ends. */
  readonly end?: number;
}

const BODY_STOP = /[{}#"'/]/g;
const AFTER_RECORD = /^[ \t\w*,]*;/;
const MAX_HEAD_TOKENS = 2000;
const MAX_SCOPE_DEPTH = 100;
const MAX_UNCLOSED = 20;

export function split(file: string, text: string): Outline {
  const outline = new Splitter(file, text, 'braces').run();
  if (outline.balanced) return outline;
  // While a brace is missing or extra, indentation tells better where a function ends.
  const splitter = new Splitter(file, text, 'aligned braces');
  const second = splitter.run();
  return splitter.hasOpenScope ? new Splitter(file, text, 'indentation').run() : second;
}

/** The one declaration that `text` is, read in the place of `old`; undefined if it has become anything else. */
export function splitReplacement(old: Chunk, text: string): Chunk | undefined {
  const { chunks, balanced } = new Splitter(old.file, text, 'braces').run();
  const [chunk] = chunks;
  if (!balanced || chunks.length !== 1 || chunk?.kind !== old.kind || chunk.text.length !== text.length)
    return undefined;
  if (old.prefix !== '' || text.at(-1) !== old.text.at(-1) || !/[;}]$/.test(text)) return undefined;
  if (old.kind === 'function' && text.slice(0, chunk.bodyAt) !== old.text.slice(0, old.bodyAt)) return undefined;
  const directives = (source: string): string => (source.includes('#') ? source.match(/#(?:.*\\\r?\n)*.*/g) : '') + '';
  if (directives(text) !== directives(old.text)) return undefined;
  return { ...old, text, names: chunk.names };
}

class Splitter {
  private readonly chunks: Chunk[] = [];
  private readonly directives: string[] = [];
  private readonly scopes: Scope[] = [];
  private position = 0;
  private balanced = true;
  private anonymous = 0;
  private unclosed = 0;
  private head: Token[] = [];
  private enumerators: string[] = [];
  private firstDirective = 0;
  private prefix = '';
  /** How many scopes were open at each enclosing `#if`. */
  private readonly conditionals: number[] = [];

  constructor(
    private readonly file: string,
    private readonly text: string,
    private readonly trusts: 'braces' | 'aligned braces' | 'indentation',
  ) {}

  /** After the run: some body has taken the closing brace of its namespace. */
  get hasOpenScope(): boolean {
    return this.scopes.length > 0;
  }

  run(): Outline {
    for (let token = this.next(); token; token = this.next()) {
      if (token.kind === 'directive') {
        const name = this.addDirective(token.start, token.end);
        if (name.startsWith('if')) this.conditionals.push(this.scopes.length);
        else if (name === 'endif') this.conditionals.pop();
        else if (name.startsWith('el')) this.scopes.splice(this.conditionals.at(-1) ?? this.scopes.length);
      } else this.take(token);
    }
    this.finishDeclaration();
    const { chunks, directives } = this;
    return { chunks, directives, balanced: this.balanced && !this.hasOpenScope && this.trusts === 'braces' };
  }

  private next(): Token | undefined {
    const token = readToken(this.text, this.position);
    if (token) this.position = token.end;
    return token;
  }

  private take(token: Token): void {
    if (token.start >= (this.scopes.at(-1)?.end ?? Infinity)) {
      this.finishDeclaration();
      this.scopes.pop();
    }
    if (token.startsLine && token.kind === 'word' && this.isLoneMacro()) this.finishDeclaration();
    if (this.head.length === 0) this.firstDirective = this.directives.length;
    if (token.text === '{') this.openBrace(token);
    else if (token.text === '}') this.closeScope();
    else if (token.text === ':' && /^(public|protected|private|slots|signals)$/.test(this.head.at(-1)?.text ?? '')) {
      this.head = [];
    } else {
      this.head.push(token);
      if (token.text === ';' || this.head.length > MAX_HEAD_TOKENS) this.finishDeclaration();
    }
  }

  /** A macro that stands on its own lines needs no semicolon. */
  private isLoneMacro(): boolean {
    const { head } = this;
    if (head[0]?.text === '@' && head[1]?.text === 'end') return true;
    if (!looksLikeMacro(head[0]) || head[1]?.text !== '(') return false;
    let depth = 0;
    return head.slice(1).every(({ text }, at) => {
      depth += text === '(' ? 1 : text === ')' ? -1 : 0;
      return depth > 0 !== (at === head.length - 2);
    });
  }

  private openBrace(brace: Token): void {
    let head = classifyHead(this.head);
    if ((head.kind === 'enum' || head.kind === 'record') && this.dropLinesAboveType()) head = classifyHead(this.head);
    const path = this.scopes.at(-1)?.path ?? [];
    const start = this.head[0]?.start ?? brace.start;
    const mayNest = this.scopes.length < MAX_SCOPE_DEPTH;
    if (head.kind === 'namespace' && mayNest) {
      this.scopes.push({ path: [...path, ...head.path] });
      this.head = [];
    } else if (head.kind === 'record' && mayNest) {
      const name = head.name ?? `$${this.file.replace(/\W/g, '_').slice(-24)}${this.anonymous++}`;
      this.add('record', start, brace.start, [name]);
      const isConst = /\bconst(expr)?\s+(static\s+)?struct\b/.test(this.text.slice(start, brace.start));
      const record = `${head.isTypedef ? 'typedef ' : ''}${isConst ? 'const ' : ''}struct ${name}`;
      const end = this.trusts === 'braces' ? undefined : this.endOfUnclosedRecord(start, brace.start);
      this.scopes.push({ path: [...path, name], record, end });
    } else {
      this.skipBody(start, brace.start);
      if (head.kind === 'function') {
        this.add('function', start, this.position, [head.name], head.qualifier, brace.start - start);
        return;
      }
      if (head.kind === 'enum') {
        this.enumerators = declaredNames(tokenize(this.text.slice(brace.start, this.position)));
      }
      this.head.push(brace, { ...brace, text: '}', end: this.position });
      if (this.text[this.position - 1] !== '}' || this.head.length > MAX_HEAD_TOKENS) this.finishDeclaration();
    }
  }

  /** A half-typed line above could take the keyword for its own name, or make a class an `enum class`. */
  private dropLinesAboveType(): boolean {
    const at = this.head.findLastIndex(({ text }) => /^(enum|struct|class|union)$/.test(text));
    if (!this.head[at]?.startsLine || /^(typedef|static|const|>>?)$/.test(this.head[at - 1]?.text ?? '')) return false;
    this.prefix = '';
    if (at === 0 || this.head.some(({ text }) => text === 'requires')) return false;
    this.head = this.head.slice(at);
    this.firstDirective = this.directives.length;
    return true;
  }

  private endOfUnclosedRecord(headAt: number, braceAt: number): number | undefined {
    const { text, position } = this;
    const known = this.directives.length;
    const isClosed = this.skipToCloser(braceAt) && AFTER_RECORD.test(text.slice(this.position, this.position + 200));
    this.directives.length = known;
    this.position = position;
    const end = isClosed ? undefined : endByIndentation(text, braceAt, indentAt(text, headAt));
    return end === undefined || /^\s*\}$/.test(text.slice(text.lastIndexOf('\n', end - 1), end)) ? undefined : end;
  }

  private closeScope(): void {
    this.finishDeclaration();
    const scope = this.scopes.pop();
    if (!scope) this.balanced = false;
    this.prefix = scope?.record ?? '';
  }

  private finishDeclaration(): void {
    const [first] = this.head;
    // Half-typed text above may have run into the declaration.
    const lastLine = this.head.findLastIndex(
      ({ startsLine, kind, start }) =>
        startsLine && kind === 'word' && indentAt(this.text, start) <= indentAt(this.text, (first as Token).start),
    );
    const onLastLine = lastLine > 0 ? declaredNames(this.head.slice(lastLine)) : [];
    const names = [...new Set([...declaredNames(this.head), ...onLastLine, ...this.enumerators])];
    if (first && names.length > 0) this.add('declaration', first.start, (this.head.at(-1) as Token).end, names);
    this.head = [];
    this.prefix = '';
  }

  private add(
    kind: Chunk['kind'],
    start: number,
    end: number,
    names: string[],
    qualifier: readonly string[] = [],
    bodyAt = 0,
  ): void {
    const scope = this.scopes.at(-1);
    const path = scope?.path ?? [];
    this.chunks.push({
      kind,
      file: this.file,
      text: this.text.slice(start, end),
      offset: start,
      names,
      scope: qualifier.length > 0 ? [...path, ...qualifier] : path,
      inRecord: scope?.record !== undefined,
      firstDirective: this.firstDirective,
      bodyAt,
      prefix: kind === 'declaration' ? this.prefix : '',
    });
    this.head = [];
    this.enumerators = [];
    this.prefix = '';
  }

  /** Records a directive, moves past it and past the text under an `#if 0`, and gives its name. */
  private addDirective(start: number, end: number): string {
    const directive = this.text.slice(start, end);
    this.directives.push(directive);
    this.position = isIfZero(directive) ? endOfDeadText(this.text, end) : end;
    return /^#\s*(\w*)/.exec(directive)?.[1] ?? '';
  }

  private skipBody(headAt: number, braceAt: number): void {
    const known = this.directives.length;
    const closed = this.skipToCloser(braceAt);
    if (!closed) this.balanced = false;
    if (this.trusts === 'braces') return;
    const indent = indentAt(this.text, headAt);
    const isAligned = closed && indentAt(this.text, this.position - 1) === indent;
    if (isAligned && this.trusts === 'aligned braces') return;
    const end = endByIndentation(this.text, braceAt, indent);
    if (isAligned && end >= this.position) return;
    this.directives.length = known;
    this.scanBraces(braceAt, end, false);
    this.position = end;
  }

  /** Each search in vain reads to the end of the file, so only a few are made. */
  private skipToCloser(braceAt: number): boolean {
    const isClosed = this.unclosed < MAX_UNCLOSED && this.scanBraces(braceAt, this.text.length, true);
    if (!isClosed) this.unclosed++;
    return isClosed;
  }

  /** Collects the directives from `from` on; with `stopAtClose`, only as far as the brace there reaches. */
  private scanBraces(from: number, limit: number, stopAtClose: boolean): boolean {
    const { text } = this;
    const depthsAtIf: number[] = [];
    let depth = 0;
    for (this.position = from; ;) {
      BODY_STOP.lastIndex = this.position;
      if (!BODY_STOP.test(text) || BODY_STOP.lastIndex > limit) break;
      const at = BODY_STOP.lastIndex - 1;
      const character = text[at];
      this.position = at + 1;
      if (character === '{') depth++;
      else if (character === '}') {
        if (--depth === 0 && stopAtClose) return true;
      } else if (character === '/') this.position = Math.max(at + 1, skipComment(text, at));
      else if (character === '#') {
        if (!startsLine(text, at)) continue;
        // Each arm of an #if may open the same brace.
        const name = this.addDirective(at, skipDirective(text, at));
        if (name.startsWith('if')) depthsAtIf.push(depth);
        else if (name === 'endif') depthsAtIf.pop();
        else if (name.startsWith('el')) depth = depthsAtIf.at(-1) ?? depth - 1;
      } else if (character === '"' || !/\b\d[\w']*$/.test(text.slice(Math.max(0, at - 24), at))) {
        this.position = skipQuoted(text, at);
      }
    }
    this.position = limit;
    return false;
  }
}

export function isIfZero(directive: string): boolean {
  return /^#\s*if\s+0\s*($|\/[/*])/.test(directive);
}

/** Text under `#if 0` need not be code, so it is passed over line by line: up to the directive that ends it. */
export function endOfDeadText(text: string, from: number): number {
  const conditional = /[\r\n][ \t]*#[ \t]*(if|el|endif)/g;
  conditional.lastIndex = from;
  let depth = 0;
  for (let match = conditional.exec(text); match; match = conditional.exec(text)) {
    if (match[1] === 'if') depth++;
    else if (depth === 0) return match.index;
    else if (match[1] === 'endif') depth--;
  }
  return text.length;
}

function startsLine(text: string, at: number): boolean {
  let before = at - 1;
  while (text[before] === ' ' || text[before] === '\t') before--;
  return before < 0 || text[before] === '\n' || text[before] === '\r';
}

function indentAt(text: string, at: number): number {
  const lineStart = text.lastIndexOf('\n', at) + 1;
  let end = lineStart;
  while (text[end] === ' ' || text[end] === '\t') end++;
  return end - lineStart;
}

function endByIndentation(text: string, braceAt: number, indent: number): number {
  const outdented = new RegExp(
    `\\r?\\n[ \\t]{0,${indent}}(?:(\\})|(?![\\w ]+:\\s*[\\r\\n/]|\\w+:[^:]|[A-Z_]+\\s*[\\r\\n])[A-Za-z_~])`,
    'g',
  );
  outdented.lastIndex = braceAt;
  const line = outdented.exec(text);
  if (!line) return text.length;
  return line[1] && indentAt(text, outdented.lastIndex - 1) === indent ? outdented.lastIndex : line.index;
}
