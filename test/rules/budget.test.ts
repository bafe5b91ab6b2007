import assert from 'node:assert/strict';
import { findings } from '../support/check';
import { passWith } from './dependency-fixtures';

describe('vkpass-budget', () => {
  it('says when a function is too long to follow, and not otherwise', () => {
    const hints = (turns: number) => {
      const loop = (name: string) => `for (int ${name} = 0; ${name} < ${turns}; ${name}++)`;
      const work = `${loop('i')} ${loop('j')} ${loop('k')} dep.dependencyFlags = (i + j + k) % 2;`;
      return findings(passWith(1, work), { name: 'main.c', only: /budget/ }).map(({ severity }) => severity);
    };
    assert.deepEqual(hints(200), ['hint']);
    assert.deepEqual(hints(2), []);
  });
});
