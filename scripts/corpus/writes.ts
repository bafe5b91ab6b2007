// Finds where a text gives values to members of render pass structs. It reads tokens only and never asks the
// interpreter, so that the measure includes what the interpreter cannot follow.
import { closerOf, closes, opens, tokenize } from '../../server/src/syntax/lexer';
import type { Token } from '../../server/src/syntax/lexer';

/** The members in order, after `sType` and `pNext`, and a sign that a list of values really is such a struct. */
const SHAPES = {
  AttachmentDescription: {
    members: 'flags format samples loadOp storeOp stencilLoadOp stencilStoreOp initialLayout finalLayout',
    sign: { index: 3, pattern: /load|op/i },
  },
  AttachmentReference: { members: 'attachment layout aspectMask', sign: { index: 1, pattern: /layout/i } },
  SubpassDependency: {
    members: 'srcSubpass dstSubpass srcStageMask dstStageMask srcAccessMask dstAccessMask',
    sign: { index: 2, pattern: /stage/i },
  },
} as const;
const TYPE_NAME = /^(Vk)?(AttachmentDescription|AttachmentReference|SubpassDependency)(2)?(?:KHR)?$/;

export interface StructType {
  readonly name: keyof typeof SHAPES;
  readonly isHpp: boolean;
  readonly isVersion2: boolean;
}

export interface Write {
  readonly type: StructType;
  /** The same for the writes of one initializer, or of one variable with all its elements. */
  readonly owner: number;
  readonly member: string;
  /** The value's offsets. */
  readonly start: number;
  readonly end: number;
}

interface Variable {
  readonly type: StructType;
  readonly owner: number;
}

export function writesIn(text: string): Write[] {
  return new Scanner(liveTokens(text), text).scan();
}

/** Without comments, directives, and the branches that `#if 0` or `#if 1` switches off. */
function liveTokens(text: string): Token[] {
  const branches: ('dead' | 'taken' | 'open' | 'passed')[] = [];
  return tokenize(text).filter((token) => {
    if (token.kind !== 'directive') return !branches.includes('dead') && !branches.includes('passed');
    const [, name = '', literal] = /^#\s*(\w+)\s*(?:([01])\s*(?:$|\/[/*]))?/.exec(token.text) ?? [];
    const state = literal === '0' ? 'dead' : literal === '1' ? 'taken' : 'open';
    if (name.startsWith('if')) branches.push(state);
    else if (name === 'endif') branches.pop();
    else if (/^el(se|if)/.test(name)) branches.push(/taken|passed/.test(branches.pop() ?? '') ? 'passed' : state);
    return false;
  });
}

class Scanner {
  private readonly variables = new Map<string, Variable>();
  private readonly writes = new Map<number, Write>();

  constructor(
    private readonly tokens: readonly Token[],
    private readonly text: string,
  ) {}

  scan(): Write[] {
    this.tokens.forEach((token, at) => {
      if (token.kind !== 'word' || /^(\.|->)$/.test(this.word(at - 1))) return;
      const type = this.typeAt(at);
      const variable = this.variables.get(token.text);
      if (type) this.afterType(at + 1, type);
      else if (token.text === 'auto') this.afterAuto(at + 1);
      else if (variable && /^Vk[A-Z]/.test(this.word(at - 1)) && !this.typeAt(at - 1))
        this.variables.delete(token.text);
      else if (variable && this.word(at - 2) === '::' && !this.typeAt(at - 1)) this.variables.delete(token.text);
      else if (variable) this.afterObject(at + 1, variable);
    });
    return [...this.writes.values()].sort((a, b) => a.start - b.start);
  }

  private word(at: number): string {
    return this.tokens[at]?.text ?? '';
  }

  private after(open: number): number {
    const close = closerOf(this.tokens, open);
    return close < 0 ? this.tokens.length : close + 1;
  }

  private typeAt(at: number): StructType | undefined {
    const [, prefix, name, version] = TYPE_NAME.exec(this.word(at)) ?? [];
    if (!name || (!prefix && this.word(at - 2) + this.word(at - 1) !== 'vk::')) return undefined;
    return { name: name as StructType['name'], isHpp: !prefix, isVersion2: version !== undefined };
  }

  /** A temporary, a compound literal, or declarators, also those of a container of the type. */
  private afterType(from: number, type: StructType): void {
    let at = from;
    if (this.word(at) === ',' && /^>>?$/.test(this.word(at + 2))) at += 2;
    while (/^(>>?|const|&|\*)$/.test(this.word(at))) at++;
    if (this.word(at) === '[') at = this.after(at);
    if (this.word(at) === ')' && this.word(at + 1) === '{') at++;
    if (this.tokens[at]?.kind !== 'word') return this.afterObject(at, { type, owner: from });
    for (; this.tokens[at]?.kind === 'word' && /^[[{(=,;):]$/.test(this.word(at + 1)); at = this.endOfValue(at) + 1) {
      this.variables.set(this.word(at), { type, owner: at });
      if (this.word(this.endOfValue(at)) !== ',') return;
    }
  }

  /** `auto &name = known…` and `auto name = Type…`. */
  private afterAuto(from: number): void {
    const at = /^[&*]$/.test(this.word(from)) ? from + 1 : from;
    const first = this.word(at + 2) === '&' ? at + 3 : at + 2;
    const type = this.typeAt(first) ?? this.typeAt(first + 2);
    const variable = type ? { type, owner: at } : this.variables.get(this.word(first));
    if (variable && /^[=:]$/.test(this.word(at + 1))) this.variables.set(this.word(at), variable);
    else this.variables.delete(this.word(at));
  }

  /** Subscripts, initializers, member assignments and setters. */
  private afterObject(from: number, variable: Variable): void {
    for (let at = from; ;) {
      const [word, name, next] = [this.word(at), this.word(at + 1), this.word(at + 2)];
      if (word === '=' && name === '{') return this.readList(at + 1, variable.type);
      if (word === '{' || word === '(') this.readList(at, variable.type);
      if (opens(this.tokens[at])) at = this.after(at);
      else if (word !== '.' && word !== '->') return;
      else if (next === '=') return this.add(variable, name, at + 3, this.endOfValue(at + 3));
      else if (next === '|=' && name.endsWith('StageMask'))
        return this.add(variable, name, at + 3, this.endOfValue(at + 3));
      else if (next !== '(') return;
      else {
        const member = /^set([A-Z])(\w+)/.exec(name);
        if (member) this.add(variable, `${member[1]?.toLowerCase()}${member[2]}`, at + 3, this.after(at + 2) - 1);
        else if (/^(push|emplace)_back$/.test(name)) this.readList(at + 2, variable.type);
        at = this.after(at + 2);
      }
    }
  }

  private readList(open: number, type: StructType): void {
    const items: [number, number][] = [];
    for (let at = open + 1, close = this.after(open) - 1; at < close; at = this.endOfValue(at) + 1)
      items.push([at, this.endOfValue(at)]);
    const { members, sign } = SHAPES[type.name];
    const values = type.isVersion2 && !type.isHpp ? items.slice(2) : items;
    const signItem = values[sign.index];
    const isPositional =
      signItem !== undefined &&
      values.length <= members.split(' ').length + 2 &&
      !this.isStruct(signItem) &&
      sign.pattern.test(this.text.slice(this.tokens[signItem[0]]?.start, this.tokens[signItem[1] - 1]?.end));
    const variable = { type, owner: open };
    for (const item of items) {
      const [first, end] = item;
      const value = this.word(first) === '[' ? this.after(first) + 1 : first;
      if (this.word(first) === '.')
        this.add(variable, this.word(first + 1), this.word(first + 2) === '=' ? first + 3 : first + 2, end);
      else if (isPositional) this.add(variable, members.split(' ')[values.indexOf(item)] ?? '', first, end);
      else if (this.word(value) === '{') this.readList(value, type);
    }
  }

  /** `{…}`, `Type{…}` or `vk::Type(…)`: an element of a list, where a member's value would be a constant. */
  private isStruct([first, end]: readonly [number, number]): boolean {
    return [first, first + 1, first + 3].some((at) => at < end && /^[{(]$/.test(this.word(at)));
  }

  /** The comma, semicolon or closing bracket that ends the value. */
  private endOfValue(from: number): number {
    let at = from;
    while (at < this.tokens.length && !/^[,;]$/.test(this.word(at)) && !closes(this.tokens[at]))
      at = opens(this.tokens[at]) ? this.after(at) : at + 1;
    return at;
  }

  private add({ type, owner }: Variable, member: string, first: number, end: number): void {
    const [start, last] = [this.tokens[first]?.start, this.tokens[end - 1]];
    if (start === undefined || !last || end <= first || !SHAPES[type.name].members.split(' ').includes(member)) return;
    // A value with a directive inside cannot be replaced as one piece.
    if (!/^\s*#/m.test(this.text.slice(start, last.end)))
      this.writes.set(start, { type, owner, member, start, end: last.end });
  }
}
