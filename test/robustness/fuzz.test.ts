import assert from 'node:assert/strict';
import fc from 'fast-check';
import { editsFor } from '../../server/src/ide/fixes';
import { analyze } from '../support/check';
import { anyEdit, anySource, edited, itHolds, outcomeOf, place, sourceAt } from './fuzzing';

function assertCopes(text: string, name: string) {
  const analysis = analyze(text, { name });
  const places = outcomeOf(analysis).diagnostics.flatMap((diagnostic) => diagnostic.places);
  const edits = analysis.diagnostics.flatMap(({ fix }) => (fix && editsFor(fix, analysis)) ?? []);
  for (const { start, end } of [...places, ...edits])
    assert.ok(start >= 0 && start <= end && end <= text.length, `${start} to ${end} is outside the text`);
}

describe('fuzzing', () => {
  itHolds('a truncated source has no internal failure', 150, { file: anySource, at: place }, ({ file, at }) => {
    const { name, text } = sourceAt(file);
    assertCopes(text.slice(0, at % text.length), name);
  });

  const edits = fc.array(
    anyEdit.filter(({ kind }) => kind !== 'truncate'),
    { minLength: 1, maxLength: 8 },
  );
  itHolds('a mutated source has no internal failure', 300, { file: anySource, edits }, ({ file, edits }) => {
    const { name, text } = sourceAt(file);
    assertCopes(edits.reduce(edited, text), name);
  });
});
