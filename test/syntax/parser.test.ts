import assert from 'node:assert/strict';
import fc from 'fast-check';
import { tokenize } from '../../server/src/syntax/lexer';
import { parse, parseWhole } from '../../server/src/syntax/parser';
import { GRAMMAR_WORDS } from '../../server/src/syntax/shapes';
import { split } from '../../server/src/syntax/split';
import cGrammar from 'tree-sitter-c/src/grammar.json';
import cppGrammar from 'tree-sitter-cpp/src/grammar.json';
import { anyEdit, anySource, edited, itHolds, sourceAt } from '../robustness/fuzzing';

/** These spell parts of other tokens, such as a number's suffix. */
const INSIDE_TOKENS = ['number_literal', 'escape_sequence'];

function wordsOf(rule): string[] {
  if (rule?.type === 'STRING') return /^[A-Za-z_]\w*$/.test(rule.value) ? [rule.value] : [];
  return typeof rule === 'object' && rule ? Object.values(rule).flatMap(wordsOf) : [];
}

describe('parsing by the shapes of statements', () => {
  it('keeps apart exactly the words that a grammar knows', () => {
    const rules = [cGrammar, cppGrammar].flatMap((grammar) => Object.entries(grammar.rules));
    const words = rules.flatMap(([name, rule]) => (INSIDE_TOKENS.includes(name) ? [] : wordsOf(rule)));
    assert.deepEqual([...GRAMMAR_WORDS].sort(), [...new Set(words)].sort());
  });

  const edits = fc.array(anyEdit, { maxLength: 2 });
  itHolds('gives the tree of a parse in one piece', 100, { file: anySource, edits }, ({ file, edits }) => {
    const { name, text } = sourceAt(file);
    const language = name.endsWith('.c') ? 'c' : 'cpp';
    for (const chunk of split(name, edits.reduce(edited, text)).chunks) {
      const tokens = tokenize(chunk.text).filter(({ kind }) => kind !== 'directive');
      assert.deepEqual(parse(tokens, language), parseWhole(tokens, language), chunk.text);
    }
  });
});
