// Parses a declaration in parts: each plain statement by itself, and the frame with a `;` in the place of those.
import type { Token } from './lexer';
import { spell, treeOf } from './shapes';
import { kindAt } from './tree-sitter';
import type { Language, PackedTree } from './tree-sitter';

export { prepareParser } from './tree-sitter';
export type { Language };

/** A copy of a Tree-sitter node, whose range is a range of tokens. */
export interface RawNode {
  readonly type: string;
  readonly field?: string;
  first: number;
  last: number;
  readonly children: readonly RawNode[];
}

/** A statement, parsed as the body of a function. */
interface Part {
  readonly first: number;
  readonly tree: PackedTree;
}

interface Frame {
  readonly words: string[];
  /** For each word, the index of its token. */
  readonly tokens: number[];
  /** The statements that each `;` stands for, by their first token. */
  readonly parts: Map<number, Part[]>;
}

const FUNCTION_HEAD = ['void', 'a', '(', ')', '{'];
const BEFORE_BLOCK = new Set([')', 'else', 'do', 'try', 'const', 'override', 'noexcept']);
const CONTROLS = new Set(['if', 'else', 'for', 'while', 'do', 'switch', 'case', 'default', 'try', 'catch']);
const HOLDS_STATEMENTS = new Set(['compound_statement', 'case_statement']);
const NO_CHILDREN: readonly RawNode[] = [];

/** Undefined when the tokens have a syntax error. */
export function parse(tokens: readonly Token[], language: Language): RawNode | undefined {
  const frame = frameOf(tokens, language);
  const tree = treeOf(frame.words, language);
  if (!tree) return undefined;
  const root = unpack(tree, 0, frame);
  // A `;` that is no statement of a block shows that the braces around it were misjudged.
  return frame.parts.size === 0 ? root : parseWhole(tokens, language);
}

export function parses(tokens: readonly Token[], language: Language): boolean {
  return treeOf(frameOf(tokens, language).words, language) !== undefined;
}

/** The same as `parse`, in one piece. */
export function parseWhole(tokens: readonly Token[], language: Language): RawNode | undefined {
  const tree = treeOf(tokens.map(spell), language);
  return tree && unpack(tree, 0);
}

function frameOf(tokens: readonly Token[], language: Language): Frame {
  const words = tokens.map(spell);
  const frame: Frame = { words: [], tokens: [], parts: new Map() };
  const areBlocks: boolean[] = [];
  let startsStatement = false;
  let isSound = true;
  let parts: Part[] | undefined;
  for (let at = 0; at < words.length; at++) {
    const word = words[at] as string;
    const last: number = isSound && startsStatement && tokens[at]?.kind === 'word' ? endOfPlain(tokens, at) : -1;
    const tree: PackedTree | undefined =
      last < 0 ? undefined : treeOf(FUNCTION_HEAD.concat(words.slice(at, last + 1), '}'), language);
    if (tree) {
      if (!parts) {
        frame.parts.set(at, (parts = []));
        frame.words.push(';');
        frame.tokens.push(at);
      }
      parts.push({ first: at, tree });
      at = last;
      continue;
    }
    // After one error the rest stays in the frame, since a parse that fails may be slow.
    isSound &&= last < 0;
    parts = undefined;
    frame.words.push(word);
    frame.tokens.push(at);
    if (word === '{' || word === '(') {
      startsStatement = word === '{' && (startsStatement || BEFORE_BLOCK.has(words[at - 1] ?? ''));
      areBlocks.push(startsStatement);
    } else {
      const endsStatement = word === '}' || word === ')' ? areBlocks.pop() : word === ';';
      startsStatement = endsStatement === true && areBlocks.at(-1) === true;
    }
  }
  return frame;
}

/** The index of the `;` that ends a statement with no other statement at its level; -1 for any other. */
function endOfPlain(tokens: readonly Token[], first: number): number {
  for (let at = first, depth = 0; at < tokens.length && depth >= 0; at++) {
    const { kind, text } = tokens[at] as Token;
    if (kind === 'word') {
      if (depth === 0 && (CONTROLS.has(text) || (at > first && tokens[at - 1]?.text === '}'))) break;
    } else if (text === '(' || text === '{') depth++;
    else if (text === ')' || text === '}') depth--;
    else if (text === ';' && depth === 0) return at;
  }
  return -1;
}

/** Word `n` is token `n + shift`, unless a frame says otherwise. Each part that is put in leaves the frame. */
function unpack(tree: PackedTree, shift: number, frame?: Frame, from = 0): RawNode {
  const open: (RawNode & { children: RawNode[] })[] = [];
  const filled: number[] = [];
  for (let at = from; ; at += 2) {
    const { type, field } = kindAt(tree, at);
    const count = tree[at + 1] as number;
    if (count >= 0) {
      open.push({ type, field, first: 0, last: 0, children: new Array<RawNode>(count) });
      filled.push(0);
      continue;
    }
    const token = frame?.tokens[~count] ?? ~count + shift;
    let node: RawNode = { type, field, first: token, last: token, children: NO_CHILDREN };
    for (let top = open.length - 1; ; top--) {
      if (top < 0) return node;
      const parent = open[top] as (typeof open)[number];
      parent.children[(filled[top] as number)++] = node;
      if (filled[top] !== parent.children.length) break;
      if (frame?.parts.size && HOLDS_STATEMENTS.has(parent.type)) parent.children = withParts(parent.children, frame);
      parent.first = (parent.children[0] as RawNode).first;
      parent.last = (parent.children[parent.children.length - 1] as RawNode).last;
      node = parent;
      open.pop();
      filled.pop();
    }
  }
}

function withParts(children: readonly RawNode[], { parts }: Frame): RawNode[] {
  const statements: RawNode[] = [];
  for (const child of children) {
    const taken = child.type === 'expression_statement' && child.children.length === 1 && parts.get(child.first);
    if (!taken) statements.push(child);
    else {
      parts.delete(child.first);
      for (const part of taken) statements.push(...statementsOf(part));
    }
  }
  return statements;
}

function statementsOf({ first, tree }: Part): RawNode[] {
  let body = 0;
  while (kindAt(tree, body).type !== 'compound_statement') body += 2;
  return unpack(tree, first - FUNCTION_HEAD.length, undefined, body).children.slice(1, -1);
}
