// The only door to Tree-sitter: the native binding, or WebAssembly where no prebuild loads.
/* eslint-disable @typescript-eslint/no-require-imports -- grammars load on first use, and may fail to */
import { readFileSync } from 'node:fs';
import path from 'node:path';

export type Language = 'c' | 'cpp';

/**
 * A tree as plain numbers, which hold no native memory and cost the collector little. Nodes come parents first, each as
 * its `NodeKind` and then its number of children, or for a leaf the index of its word with all bits flipped.
 */
export type PackedTree = readonly number[];

/** A node's type, and its role in its parent. */
export interface NodeKind {
  readonly type: string;
  readonly field?: string;
  readonly isLeaf: boolean;
}

interface Cursor {
  readonly nodeType: string;
  readonly nodeTypeId: number;
  readonly currentFieldId: number;
  readonly currentFieldName: string | null;
  readonly startIndex: number;
  gotoFirstChild(): boolean;
  gotoNextSibling(): boolean;
  gotoParent(): boolean;
  delete?(): void;
}
interface Tree {
  readonly rootNode: { readonly hasError: boolean; walk(): Cursor };
  delete?(): void;
}
interface Engine {
  parse(text: string): Tree | null;
  /** Strings are costly to bring over from the parser, so each kind's are fetched once. */
  readonly kindIndices: Map<number, number>;
}

/** Error recovery on hostile text can take quadratic time. */
const PARSE_TIMEOUT_MS = 1000;
const engines: Partial<Record<Language, Engine>> = {};

const kinds: NodeKind[] = [];

/** Each call of the cursor crosses into native code, so these are not asked for children. */
const COMMON_LEAVES = new Set([
  'identifier',
  'field_identifier',
  'type_identifier',
  'number_literal',
  ...'.,;=(){}[]|&',
]);

function loadNative(language: Language): Engine {
  const Parser = require('tree-sitter') as typeof import('tree-sitter');
  const grammar = language === 'c' ? require('tree-sitter-c') : require('tree-sitter-cpp');
  const parser = new Parser();
  // Without the node descriptions the binding skips building a class per node type.
  grammar.nodeTypeInfo = [];
  parser.setLanguage(grammar);
  parser.setTimeoutMicros(PARSE_TIMEOUT_MS * 1000);
  const parse = (text: string): Tree | null => {
    const tree = parser.parse(text, undefined, { bufferSize: text.length + 1 }) as unknown as Tree | null;
    if (!tree) parser.reset();
    return tree;
  };
  return { parse, kindIndices: new Map() };
}

/** Call once before parsing. It has work to do only where the native parser does not load. */
export async function prepareParser(): Promise<void> {
  if (engines.c && engines.cpp) return;
  try {
    engines.c ??= loadNative('c');
    engines.cpp ??= loadNative('cpp');
  } catch {
    const wasm = require('web-tree-sitter') as typeof import('web-tree-sitter');
    const bytes = (name: string): Buffer => readFileSync(path.join(__dirname, `${name}.wasm`));
    await wasm.Parser.init({ wasmBinary: bytes('tree-sitter') });
    for (const language of ['c', 'cpp'] as const) {
      const parser = new wasm.Parser();
      parser.setLanguage(await wasm.Language.load(bytes(`tree-sitter-${language}`)));
      const parse = (text: string): Tree | null => {
        const deadline = Date.now() + PARSE_TIMEOUT_MS;
        const tree = parser.parse(text, null, { progressCallback: () => Date.now() > deadline });
        if (!tree) parser.reset();
        return tree;
      };
      engines[language] = { parse, kindIndices: new Map() };
    }
  }
}

/** Undefined for words with a syntax error. */
export function parseWords(words: readonly string[], language: Language): PackedTree | undefined {
  const engine = (engines[language] ??= loadNative(language));
  const text = words.join(' ');
  const tree = engine.parse(text);
  try {
    const root = tree?.rootNode;
    return root && !root.hasError ? pack(root.walk(), engine, words) : undefined;
  } finally {
    tree?.delete?.();
  }
}

export function kindAt(tree: PackedTree, at: number): NodeKind {
  return kinds[tree[at] as number] as NodeKind;
}

function pack(cursor: Cursor, engine: Engine, words: readonly string[]): PackedTree {
  const packed: number[] = [];
  const openCounts: number[] = [];
  let [word, nextWordAt] = [-1, 0];
  for (;;) {
    const kind = kindIndexOf(cursor, engine);
    if (!kinds[kind]?.isLeaf && cursor.gotoFirstChild()) {
      openCounts.push(packed.push(kind, 1) - 1);
      continue;
    }
    for (const start = cursor.startIndex; nextWordAt <= start && word + 1 < words.length;)
      nextWordAt += (words[++word] as string).length + 1;
    packed.push(kind, ~Math.max(0, word));
    while (!cursor.gotoNextSibling()) {
      if (openCounts.pop() === undefined) {
        cursor.delete?.();
        return packed;
      }
      cursor.gotoParent();
    }
    (packed[openCounts.at(-1) as number] as number)++;
  }
}

function kindIndexOf(cursor: Cursor, { kindIndices }: Engine): number {
  const fieldId = cursor.currentFieldId || 0;
  const key = cursor.nodeTypeId * 1024 + fieldId;
  let index = kindIndices.get(key);
  if (index === undefined) {
    const [type, field] = [cursor.nodeType, fieldId ? cursor.currentFieldName : null].map(interned);
    index = kinds.push({ type: type ?? '', field, isLeaf: COMMON_LEAVES.has(type ?? '') }) - 1;
    kindIndices.set(key, index);
  }
  return index;
}

/** V8 compares a string that has been a property's name by its address. */
function interned(text: string | null): string | undefined {
  return text === null ? undefined : Object.keys({ [text]: true })[0];
}
