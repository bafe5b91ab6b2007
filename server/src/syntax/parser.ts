// The only door to Tree-sitter: the native binding, or WebAssembly where no prebuild loads.
/* eslint-disable @typescript-eslint/no-require-imports -- grammars load on first use, and may fail to */
import { readFileSync } from 'node:fs';
import path from 'node:path';
import type { Token } from './lexer';

export type Language = 'c' | 'cpp';

/** A copy of a Tree-sitter node, whose range is a range of tokens. */
export interface RawNode {
  readonly type: string;
  readonly field?: string;
  first: number;
  last: number;
  readonly children: RawNode[];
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
  readonly rootNode: { readonly hasError: boolean };
  walk(): Cursor;
  delete?(): void;
}
interface Engine {
  parse(text: string): Tree | null;
  /** Strings are costly to bring over from the parser, so each is fetched once. */
  readonly types: string[];
  readonly fields: (string | undefined)[];
}

/** Error recovery on hostile text can take quadratic time. */
const PARSE_TIMEOUT_MS = 1000;
const engines: Partial<Record<Language, Engine>> = {};

/** While a line is half typed, every keystroke asks again whether each statement around it parses. */
const recentVerdicts = new Map<string, boolean>();
const KEPT_VERDICTS = 1000;
const KEPT_LENGTH = 1000;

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
  return { parse, types: [], fields: [] };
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
      engines[language] = { parse, types: [], fields: [] };
    }
  }
}

function spell(token: Token): string {
  // The C++ grammar would read `a < 0 || b >= 2` as an assignment to a template. Operators are read from the tokens.
  if (token.text === '>=') return '<=';
  return token.kind === 'string' ? '""' : token.kind === 'number' ? '0' : token.text;
}

export function parses(tokens: readonly Token[], language: Language): boolean {
  const text = tokens.map(spell).join(' ');
  const key = `${language} ${text}`;
  let isClean = recentVerdicts.get(key);
  if (isClean !== undefined) return isClean;
  const tree = (engines[language] ??= loadNative(language)).parse(text);
  isClean = tree ? !tree.rootNode.hasError : false;
  tree?.delete?.();
  if (recentVerdicts.size >= KEPT_VERDICTS) recentVerdicts.clear();
  if (tree && text.length <= KEPT_LENGTH) recentVerdicts.set(key, isClean);
  return isClean;
}

/** Undefined when the tokens have a syntax error. */
export function parse(tokens: readonly Token[], language: Language): RawNode | undefined {
  const engine = (engines[language] ??= loadNative(language));
  const words = tokens.map(spell);
  const text = words.join(' ');
  const tree = engine.parse(text);
  try {
    if (!tree || tree.rootNode.hasError) return undefined;
    const tokenAt = new Int32Array(text.length + 2);
    let offset = 0;
    words.forEach((word, index) => tokenAt.fill(index, offset, (offset += word.length + 1)));
    return copyTree(tree.walk(), engine, tokenAt);
  } finally {
    tree?.delete?.();
  }
}

/** Each call of the cursor crosses into native code, so these are not asked for children. */
const COMMON_LEAVES = new Set([
  'identifier',
  'field_identifier',
  'type_identifier',
  'number_literal',
  ...'.,;=(){}[]|&',
]);

function copyTree(cursor: Cursor, { types, fields }: Engine, tokenAt: Int32Array): RawNode {
  const ancestors: RawNode[] = [];
  for (;;) {
    const fieldId = cursor.currentFieldId;
    let node: RawNode = {
      type: (types[cursor.nodeTypeId] ??= cursor.nodeType),
      field: fieldId ? (fields[fieldId] ??= cursor.currentFieldName ?? undefined) : undefined,
      first: 0,
      last: 0,
      children: [],
    };
    ancestors.at(-1)?.children.push(node);
    if (!COMMON_LEAVES.has(node.type) && cursor.gotoFirstChild()) {
      ancestors.push(node);
      continue;
    }
    node.first = node.last = tokenAt[cursor.startIndex] ?? 0;
    while (!cursor.gotoNextSibling()) {
      const parent = ancestors.pop();
      if (!parent) {
        cursor.delete?.();
        return node;
      }
      cursor.gotoParent();
      parent.first = parent.children[0]?.first ?? 0;
      parent.last = node.last;
      node = parent;
    }
  }
}
