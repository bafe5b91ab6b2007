import assert from 'node:assert/strict';
import fc from 'fast-check';
import { findings } from '../support/check';
import { BY_REGION } from '../workspace/project';
import { anyEdit, anySource, edited, itHolds, pick, place, sourceAt } from './fuzzing';

/** Code that shares no name with the sources, and has nothing to do with Vulkan. */
const BYSTANDERS = [
  `static int tally(const char *chars, int limit)
{
    int seen[2] = {0, 1};
    for (int nth = 0; nth < limit; nth++) {
        if (chars[nth] == 'x') { puts("an x"); }
    }
    return seen[0];
}`,
  `struct Tally {
    int seen[2];
    enum { ODD, EVEN } parity;
};`,
  `static const int primes[] = {
    2, 3, (2 + 3),
};`,
  'namespace tally {\nint seen;\n}',
  'typedef enum Parity {\n    ODD,\n} Parity;',
];
const DEPENDENCY = `VkSubpassDependency d = {0, 0, 128, 128, 0, 0, K};`;
/** The text is typed at the `@`, and the finding needs what follows it. */
const NEIGHBOURS = {
  table: `enum {K};\n@\nstatic const ${DEPENDENCY}\n`,
  constant: `@\nconst int K = 0;\n${DEPENDENCY}\n`,
  'plain enum': `@\nenum {K};\n${DEPENDENCY}\n`,
  class: `@\nstruct S {\n    static const int K = 0;\n};\nvoid S::f() {\n    ${DEPENDENCY}\n}\n`,
  'class with methods': `@\nclass S {\n    static const int K = 0;\n    void f() {\n        ${DEPENDENCY}\n    }\n};\n`,
  'function in a namespace': `namespace n {\nenum {K};\n@\nvoid f() {\n    ${DEPENDENCY}\n}\n}\n`,
};
const STATEMENT = 'int tally = count_chars("an x", (2 + 3) * primes[1]);';

/** Each finding's text and line, as if nothing had been put in at `offset`. */
function findingsWith(text: string, name: string, offset: number, inserted: string) {
  const lineCount = (part: string) => part.split('\n').length - 1;
  const lastAbove = lineCount(text.slice(0, offset));
  return findings(text.slice(0, offset) + inserted + text.slice(offset), { name }).map(
    ({ code, severity, line, text }) =>
      `${line > lastAbove ? line - lineCount(inserted) : line} ${severity} ${code} ${text}`,
  );
}

function assertUnmoved(file: string, boundary: RegExp, at: number, inserted: string) {
  const { name, text } = sourceAt(file);
  const offsets = [...text.matchAll(boundary)].map((match) => match.index + match[0].length);
  fc.pre(offsets.length > 0);
  const offset = pick(offsets, at);
  const story = `with ${JSON.stringify(inserted)} at line ${text.slice(0, offset).split('\n').length}`;
  assert.deepEqual(
    { story, findings: findingsWith(text, name, offset, `${inserted}\n`) },
    { story, findings: findingsWith(text, name, offset, '') },
  );
}

describe('a syntax error elsewhere takes no finding away and invents none', () => {
  for (const [neighbour, text] of Object.entries(NEIGHBOURS)) {
    it(`at each keystroke just above a ${neighbour}`, () => {
      const states = BYSTANDERS.flatMap((whole) =>
        [...whole.matchAll(/\w+|\S/g)].map((word) => whole.slice(0, word.index + word[0].length)),
      );
      const codesWith = (typed: string) =>
        findings(text.replace('@', typed))
          .map(({ code }) => code)
          .join();
      assert.deepEqual(
        states.filter((typed) => codesWith(typed) !== BY_REGION),
        [],
      );
    });
  }

  const betweenDeclarations = /^(?:\};?|#include .*)\r?\n(?=\r?\n|(?![^]))/gm;
  const inputs = { file: anySource, at: place, bystander: fc.constantFrom(...BYSTANDERS) };

  itHolds('in a declaration that is half typed', 80, { ...inputs, typed: place }, ({ file, at, bystander, typed }) =>
    assertUnmoved(file, betweenDeclarations, at, bystander.slice(0, typed % bystander.length)),
  );

  itHolds('in a declaration that is spoilt', 80, { ...inputs, edit: anyEdit }, ({ file, at, bystander, edit }) => {
    const spoilt = edited(bystander, edit);
    // These do change the meaning of what follows them.
    fc.pre(!/#|\/\*|R"|\\$/.test(spoilt));
    assertUnmoved(file, betweenDeclarations, at, spoilt);
  });

  itHolds(
    'in a statement that is half typed',
    80,
    { file: anySource, at: place, typed: place },
    ({ file, at, typed }) =>
      assertUnmoved(
        file,
        /^ {4}\w.*;\r?\n(?=\r?\n {4}\w)/gm,
        at,
        `    ${STATEMENT.slice(0, typed % STATEMENT.length)}`,
      ),
  );
});
