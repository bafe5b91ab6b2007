// Sources to start from, and edits to spoil them with. For a long run:
//   VKPASS_FUZZ_SCALE=100 VKPASS_FUZZ_SEED=2 npx mocha test/robustness
// VKPASS_FUZZ_FILES names a file that lists other sources, one on a line.
import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { locate } from '../../server/src/syntax/span';
import type { Analysis } from '../../server/src/workspace/analysis';
import { readText } from '../../server/src/workspace/files';
import { walk } from '../../server/src/workspace/walk';

const { VKPASS_FUZZ_SCALE = '1', VKPASS_FUZZ_SEED = '1', VKPASS_FUZZ_FILES } = process.env;
const OWN_SOURCES = [path.join(__dirname, '..', 'cases'), path.join(__dirname, '..', '..', 'examples')];

const FRAGMENTS = [
  ...'{ } ( ) [ ] < > ; , . -> :: = == |= & * ? : " \' \\ /* */ // R"( # ## ... @ é 0 1 -1 ~0u 4294967296 {} []'.split(
    ' ',
  ),
  ...'if else for while do switch case default goto return break struct class enum namespace template'.split(' '),
  ...'const static auto typedef using sizeof new this nullptr operator try catch'.split(' '),
  ...['#if 0', '#if X', '#else', '#endif', '#define X', '#undef X', '#include "x.h"'].map((line) => `\n${line}\n`),
  '\n',
];

/** Fast-check favours small numbers, which would crowd the edits at the top of the file. */
export const place = fc.noBias(fc.nat());

export const anySource = (() => {
  const listed = VKPASS_FUZZ_FILES && fs.readFileSync(VKPASS_FUZZ_FILES, 'utf8').split('\n').filter(Boolean);
  return fc.noShrink(fc.noBias(fc.constantFrom(...walk(listed || OWN_SOURCES))));
})();

export function sourceAt(file: string) {
  return { name: path.basename(file), text: readText(file) };
}

export const anyEdit = fc.record({
  kind: fc.constantFrom('insert', 'delete', 'word', 'constant', 'dropLine', 'copyLine', 'truncate'),
  at: place,
  from: place,
});

export function pick<Item>(items: readonly Item[], choice: number): Item {
  return items[choice % items.length];
}

export function edited(text: string, { kind, at, from }): string {
  const offset = at % (text.length + 1);
  const replace = (pattern: RegExp, withAnother: (old: string, other: string) => string) => {
    const matches = [...text.matchAll(pattern)];
    if (matches.length === 0) return text;
    const { index, 0: old } = pick(matches, at);
    return text.slice(0, index) + withAnother(old, pick(matches, from)[0]) + text.slice(index + old.length);
  };
  switch (kind) {
    case 'insert':
      return text.slice(0, offset) + pick(FRAGMENTS, from) + text.slice(offset);
    case 'delete':
      return text.slice(0, offset) + text.slice(offset + 1 + (from % 12));
    case 'word':
      return replace(/\w+/g, (_, other) => other);
    case 'constant':
      return replace(/\bVK_\w+|\b\d+\b/g, (_, other) => other);
    case 'dropLine':
      return replace(/.+\n/g, () => '');
    case 'copyLine':
      return replace(/.+\n/g, (old, other) => old + other);
    default:
      return text.slice(0, offset);
  }
}

/** An `it` that checks a property `runs` times, or that many times the scale. */
export function itHolds(title: string, runs: number, arbitraries, check: (values) => void) {
  it(title, async function () {
    if (Number(VKPASS_FUZZ_SCALE) > 1) this.timeout(0);
    const property = fc.asyncProperty(fc.record(arbitraries), async (values) => {
      // Native syntax trees are freed only when the event loop turns.
      await new Promise(setImmediate);
      check(values);
    });
    const numRuns = Math.ceil(runs * Number(VKPASS_FUZZ_SCALE));
    await fc.assert(property, { numRuns, seed: Number(VKPASS_FUZZ_SEED), includeErrorInReport: true });
  });
}

/** All that a user can see of an analysis, as plain data. */
export function outcomeOf({ diagnostics, passes, looseDependencies, includes, failures }: Analysis) {
  if (failures[0]) throw failures[0];
  return {
    diagnostics: diagnostics.map(({ code, severity, message, span, entry, notes, fix }) => ({
      code,
      severity,
      message,
      places: [span, entry ?? [], notes.map((note) => note.span)].flat().map(locate),
      fix: fix?.title,
    })),
    passes: passes.map(({ span, name, resolved, variants }) => ({
      ...locate(span),
      name,
      resolved,
      conditions: variants.map(({ condition }) => condition),
    })),
    loose: looseDependencies.length,
    includes,
  };
}
