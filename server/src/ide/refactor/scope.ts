// Decides whether some declarations keep their version 1 structs to themselves, so that the types can change.
// The model covers only what reaches the create call, and the compiler reads everything, so this reads the text.
import { contains } from '../source-text';
import type { SourceText, TextRange } from '../source-text';

const TYPE = String.raw`(?:Vk|(?:\w+::)+)(?:AttachmentDescription|AttachmentReference|SubpassDescription|SubpassDependency|RenderPassCreateInfo)\b`;
const STRUCT_POINTER =
  /^p(Attachments|Subpasses|Dependencies|(Input|Color|Resolve)Attachments|DepthStencilAttachment)$/;
const KEEPS_STRUCTS = /^(data|back|front|at|c?begin|c?end|push_back|emplace_back|assign|insert|fill|set[A-Z]\w*)$/;
const ONLY_MEASURES = /^sizeof$|count|size|len|numof|nelem/i;
const PASSES_THROUGH = /^(if|for|while|return|move|data|begin|end|memset|memcpy|free|(vkC|c)reateRenderPass(Unique)?)$/;

export interface Match extends TextRange {
  readonly text: string;
  readonly name: string;
}

export class Scope {
  /** Each mention of a version 1 type. */
  readonly types: readonly Match[];
  /** The variables and functions declared with such a type. */
  private readonly names = new Set<string>();

  /** The first range is the function or block that creates the pass; the others are its helpers and tables. */
  constructor(
    private readonly source: SourceText,
    readonly ranges: readonly [TextRange, ...TextRange[]],
  ) {
    this.types = this.find(new RegExp(String.raw`\b${TYPE}`, 'g'));
    for (const type of this.types) this.addDeclared(type);
    for (const { name, end } of this.find(/\bauto[\s&*]+(?:const\s+)?(\w+)\s*[=:]/g)) {
      if (this.startsWithStructs(end)) this.names.add(name);
    }
  }

  /** Empty for a block. */
  get signature(): TextRange {
    const [{ start }] = this.ranges;
    return { start, end: this.source.code.indexOf('{', start) };
  }

  /** `name` is the pattern's first group. */
  find(pattern: RegExp): Match[] {
    return this.ranges.flatMap((range) =>
      [...this.source.code.slice(range.start, range.end).matchAll(pattern)].map(({ 0: text, 1: name = '', index }) => {
        return { text, name, start: range.start + index, end: range.start + index + text.length };
      }),
    );
  }

  mentions(name: string): Match[] {
    return this.find(new RegExp(String.raw`(?<![\w.]|->|::)${name}\b`, 'g'));
  }

  holds(range: TextRange): boolean {
    return this.ranges.some((own) => contains(own, range));
  }

  declares(name: string | undefined): boolean {
    return name !== undefined && this.names.has(name);
  }

  /** `known` has the opening bracket or the start of each initializer that the model saw. */
  isClosed(known: ReadonlySet<number>, isCpp: boolean): boolean {
    const [, ...others] = this.ranges;
    const uses = [...this.names].flatMap((name) => this.mentions(name)).filter(({ start }) => this.endOfStructs(start));
    return (
      this.ranges.every((range) => !this.source.hasDirective(range)) &&
      this.types.every((type) => !contains(this.signature, type)) &&
      others.every((range) => this.isPrivate(range, isCpp)) &&
      [...this.types, ...uses].every(({ start }) => this.staysInside(start) && this.isFedInside(start, known))
    );
  }

  /** The expression at `offset` gives our structs, a pointer to them, or nothing. */
  startsWithStructs(offset: number): boolean {
    const { code } = this.source;
    const lead = /(?:[\s&*(]|(?:const|struct|new)\b|\w+_cast<|std::(?:move|data|array|vector)[(<]?)*/y;
    lead.lastIndex = offset;
    const start = offset + (lead.exec(code)?.[0].length ?? 0);
    if (this.endOfStructs(start) !== undefined) return true;
    const choice = /^[^;,{}?]*\?/.exec(code.slice(start, start + 200))?.[0];
    return choice !== undefined && this.startsWithStructs(start + choice.length);
  }

  private addDeclared({ end }: Match): void {
    const { source } = this;
    const declared = /^(?:\s*,[^;<>(){}]*>)?(?:[\s>*&]|const\b)*(\w+)/.exec(source.code.slice(end, end + 200));
    if (
      !declared?.[1] ||
      this.types.some(({ start }) => start === end + declared[0].length - (declared[1]?.length ?? 0))
    )
      return;
    this.names.add(declared[1]);
    const open = source.opener(end);
    if (open !== undefined && source.code[open] === '(') return;
    // `T a, b = {…}, *c;`
    for (let at = end + declared[0].length; at < source.code.length && !';)}'.includes(source.code.charAt(at)); at++) {
      if ('([{'.includes(source.code.charAt(at))) at = source.closer(at) ?? source.code.length;
      else if (source.code[at] === ',') this.names.add(/\w+/.exec(source.code.slice(at, at + 200))?.[0] ?? '');
      if (source.code[at] === '}' && !/[,;]/.test(source.code.charAt(source.next(at + 1)))) return;
    }
  }

  /** The end of `name[i].member…` or of a type, unless it comes down to a number, such as a format or a size. */
  private endOfStructs(start: number): number | undefined {
    const { source } = this;
    const wordAt = (at: number): string => /^\w*/.exec(source.code.slice(at, at + 100))?.[0] ?? '';
    const type = this.types.find((candidate) => candidate.start === start);
    if (!type && !this.names.has(wordAt(start))) return undefined;
    for (let end = type?.end ?? start + wordAt(start).length; ;) {
      const next = source.next(end);
      const access = /^(\.|->)/.exec(source.code.slice(next, next + 2))?.[0];
      if (access) {
        const member = wordAt(source.next(next + access.length));
        if (!STRUCT_POINTER.test(member) && !KEEPS_STRUCTS.test(member)) return undefined;
        end = source.next(next + access.length) + member.length;
      } else if ('(['.includes(source.code[next] ?? ' ')) end = (source.closer(next) ?? next) + 1;
      else return end;
    }
  }

  /** The name at the start of the `a[i].b->c` that ends before `offset`; empty for a designator. */
  private rootBefore(offset: number): string {
    const { source } = this;
    for (let at = source.previous(offset); ;) {
      if (')]'.includes(source.code[at] ?? ' ')) {
        at = source.previous(source.opener(at) ?? 0);
        continue;
      }
      const word = /\w*$/.exec(source.code.slice(Math.max(at - 100, 0), at + 1))?.[0] ?? '';
      const before = source.previous(at + 1 - word.length);
      const access = /(\.|->)$/.exec(source.code.slice(before - 1, before + 1))?.[0];
      if (!word || !access) return word;
      at = source.previous(before + 1 - access.length);
    }
  }

  private isOurs(offset: number): boolean {
    const root = this.rootBefore(offset);
    return this.declares(root) || this.types.some(({ text }) => text.replace(/.*::/, '') === root);
  }

  /** Going outward from a value, whatever receives it is ours. */
  private staysInside(offset: number): boolean {
    const { source } = this;
    const { code } = source;
    for (let at = source.previous(offset); at >= 0; at = source.previous(at)) {
      const character = code.charAt(at);
      const word = /\w*$/.exec(code.slice(Math.max(at - 100, 0), at + 1))?.[0] ?? '';
      if (word === 'return') return this.declares(this.functionAround(at));
      if (word === 'typedef' || word === 'using') return false;
      if (character === ';' || (character === '{' && source.blockAround(at + 1)?.start === at)) return this.isCode(at);
      if (word) at -= word.length - 1;
      else if (')]}'.includes(character)) {
        const open = source.opener(at) ?? 0;
        if (character === '}' && code.slice(open, at).includes(';')) return true;
        at = open;
      } else if (character === '=' && !/[=!<>]=|==/.test(code.slice(at - 1, at + 2))) {
        const root = this.rootBefore(at);
        if (this.declares(root)) return true;
        if (root && !this.isInCreateCall(offset, at)) return false;
      } else if ('({'.includes(character)) {
        const callee = /\w*$/.exec(code.slice(Math.max(at - 100, 0), source.previous(at) + 1))?.[0] ?? '';
        if (this.isOurs(at) || (character === '(' && ONLY_MEASURES.test(callee))) return true;
        if (/reateRenderPass(Unique)?$|^memset$/.test(callee) && PASSES_THROUGH.test(callee)) return true;
        if (callee && !PASSES_THROUGH.test(callee)) return false;
      }
      if (!this.holds({ start: source.previous(at), end: at })) return true;
    }
    return true;
  }

  private isInCreateCall(offset: number, from: number): boolean {
    return /reateRenderPass/.test(this.source.code.slice(from, offset));
  }

  /** False in the body of a local struct, whose members we do not follow. */
  private isCode(offset: number): boolean {
    const open = this.source.blockAround(offset + 1)?.start ?? 0;
    const isOwn = this.holds({ start: open, end: open });
    return !isOwn || !/\b(struct|class|union)\s*\w*\s*$/.test(this.source.code.slice(Math.max(open - 100, 0), open));
  }

  private functionAround(offset: number): string | undefined {
    const range = this.ranges.find(({ start, end }) => start <= offset && offset < end);
    return range && this.nameOf(range);
  }

  private nameOf({ start, end }: TextRange): string | undefined {
    return /^[^{]*?(\w+)\s*[([={;]/.exec(this.source.code.slice(start, end))?.[1];
  }

  /** What is assigned to, or initializes, the value at `offset` is ours too. */
  private isFedInside(offset: number, known: ReadonlySet<number>): boolean {
    const { source } = this;
    const end = this.endOfStructs(offset) ?? offset;
    const isValue = (start: number): boolean => {
      const at = source.next(start);
      if (source.code[at] === '{') return isList(at);
      if (source.code[at] === '[') return isValue(source.code.indexOf('=', source.closer(at)) + 1);
      return (
        known.has(at) ||
        this.startsWithStructs(at) ||
        /^(NULL|nullptr|0|[mc]alloc)\b/.test(source.code.slice(at, at + 8))
      );
    };
    const isList = (open: number): boolean => {
      const items = source.items(open);
      const isZero = items.length === 1 && source.slice(items[0] as TextRange) === '0';
      return known.has(open) || isZero || items.every(({ start }) => source.code[start] !== '0' && isValue(start));
    };
    for (const { 0: call, index } of source.code
      .slice(offset, end)
      .matchAll(/(?:(?:push|emplace)_back|^[\w:]+)\s*\(/g)) {
      const open = offset + index + call.length - 1;
      const isOurCall = this.ranges.some((range) => this.nameOf(range) === /\w+/.exec(call)?.[0]);
      const isSize = !call.includes('_back') && source.items(open).length < 3;
      if (!isOurCall && !isSize && !isList(open)) return false;
    }
    const next = source.next(end);
    const follows = /^(?:=(?!=)|\)?\s*(?=\{))/.exec(source.code.slice(next, next + 100))?.[0];
    if (follows === undefined) return true;
    const start = source.next(next + follows.length);
    return source.blockAround(start + 1)?.start === start || isValue(start);
  }

  /** Nothing outside the scope can name this helper or table. */
  private isPrivate(range: TextRange, isCpp: boolean): boolean {
    const { code, text } = this.source;
    const name = this.nameOf(range);
    const head = code.slice(range.start, range.end).split(/[({=]/, 1)[0] ?? '';
    const isTable = !code.slice(range.start + head.length).startsWith('(');
    if (!/\bstatic\b/.test(head) && !(isCpp && isTable && /\bconst(expr)?\b/.test(head))) return false;
    if (!name || new RegExp(String.raw`^\s*#.*\b${name}\b`, 'm').test(text)) return false;
    const mentions = [...code.matchAll(new RegExp(String.raw`\b${name}\b`, 'g'))];
    return mentions.every(({ index }) => this.holds({ start: index, end: index }));
  }
}
