// From a chunk's preprocessed tokens to its declarations.
import { inventTokens } from './lexer';
import type { Token } from './lexer';
import { lowerDeclarations } from './lower-declarations';
import { lowerExpression } from './lower-expressions';
import { lowerStatement } from './lower-statements';
import { field, itemsOf, nested } from './lowering';
import type { Lowering } from './lowering';
import { parse } from './parser';
import type { Language, RawNode } from './parser';
import type { Reading } from './preprocess';
import { Repairer, smooth } from './repair';
import type { Chunk } from './split';
import type { Declaration } from './tree';
import { endUnfinishedLines } from './unfinished';

export interface ParsedChunk {
  readonly declarations: readonly Declaration[];
  readonly hasSyntaxErrors: boolean;
  /** Its braces do not match, so where a local's life ends is a guess. */
  readonly guessedScopes?: boolean;
  /** The budget that it passed, as a clause. */
  readonly refusal?: string;
}

/** With `headOnly` the readings stop before a function's body. */
export function readChunk(
  chunk: Chunk,
  readings: readonly Reading[],
  language: Language,
  headOnly: boolean,
): ParsedChunk {
  const parsed = readings.map(({ tokens }) => readTokens(chunk, tokens, language, headOnly));
  const [first] = parsed as [ParsedChunk];
  if (parsed.length === 1) return first;

  const declarations = first.declarations.map((declaration, at): Declaration => {
    const versions = parsed.map((reading) => reading.declarations[at]);
    if (declaration.kind === 'function' && declaration.body) {
      const options = versions.flatMap((version, index) =>
        version?.kind === 'function' && version.body
          ? [{ answers: (readings[index] as Reading).answers, body: version.body }]
          : [],
      );
      return { ...declaration, body: { ...declaration.body, kind: 'configurations', options } };
    }
    if (declaration.kind === 'enum') return { ...declaration, enumerators: [] };
    if (declaration.kind !== 'variable' || !declaration.initializer) return declaration;
    const alternatives = versions.flatMap((version, index) =>
      version?.kind === 'variable' && version.initializer
        ? [{ answers: (readings[index] as Reading).answers, initializer: version.initializer }]
        : [],
    );
    return { ...declaration, alternatives };
  });
  // An answer that does not parse is more likely one that no build gives than a typing error.
  return { ...first, declarations, hasSyntaxErrors: parsed.every(({ hasSyntaxErrors }) => hasSyntaxErrors) };
}

function readTokens(chunk: Chunk, written: readonly Token[], preferred: Language, headOnly: boolean): ParsedChunk {
  const start = { start: 0, end: 0 };
  const end = { start: chunk.text.length, end: chunk.text.length };
  const wrap = (tokens: readonly Token[]): Token[] =>
    chunk.inRecord ? inventTokens('struct Outer {', start).concat(tokens, inventTokens('};', end)) : [...tokens];
  const ending = chunk.kind === 'record' ? '{};' : headOnly ? '{}' : '';
  const whole = inventTokens(chunk.prefix, start).concat(
    smooth(endUnfinishedLines(written, chunk.text), preferred),
    inventTokens(ending, end),
  );

  let tokens = wrap(whole);
  let tree = parse(tokens, preferred);
  // A header may be C that uses C++'s keywords as names.
  if (!tree && preferred === 'cpp' && chunk.file.toLowerCase().endsWith('.h')) tree = parse(tokens, 'c');
  const repairer = new Repairer(preferred, wrap);
  if (!tree) {
    const bodyAt = whole.findIndex((token) => token.start >= chunk.bodyAt && token.text === '{');
    const isFunction = chunk.kind === 'function' && bodyAt >= 0;
    const repaired = isFunction
      ? repairer.function(whole.slice(0, bodyAt), whole.slice(bodyAt))
      : repairer.declaration(whole);
    tokens = wrap(repaired ?? []);
    tree = repaired && parse(tokens, preferred);
  }
  if (!tree) return { declarations: [], hasSyntaxErrors: true };

  const lowering: Lowering = {
    region: chunk,
    tokens,
    depth: 0,
    expression: (node) => nested(lowering, node, lowerExpression),
    statement: (node) => nested(lowering, node, lowerStatement),
    declarations: (node) => lowerDeclarations(lowering, node),
  };
  const nodes: readonly RawNode[] = chunk.inRecord ? itemsOf(field(tree.children[0], 'body')) : tree.children;
  const declarations = nodes
    .flatMap((node) => lowering.declarations(node))
    .map((declaration) =>
      headOnly && declaration.kind === 'function' ? { ...declaration, body: undefined } : declaration,
    );
  return { declarations, hasSyntaxErrors: repairer.gaveUp, guessedScopes: repairer.guessedScopes };
}
