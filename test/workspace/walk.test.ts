import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { walk } from '../../server/src/workspace/walk';
import { project } from './project';

function listed(root: string, starts = ['.'], options = {}) {
  const paths = starts.map((start) => path.join(root, start));
  return walk(paths, options).map((file) => path.relative(root, file).replaceAll(path.sep, '/'));
}

const empty = (...names: string[]) => Object.fromEntries(names.map((name) => [name, '']));

describe('finding sources', () => {
  it('takes every C and C++ extension in either case, and any file that is named', () => {
    const sources = ['A.CPP', 'a.c', 'a.cc', 'a.cxx', 'a.h', 'a.hpp', 'a.inl', 'a.mm', 'my dir/é.c'];
    const { root } = project(empty(...sources, 'a.txt', 'a.cs', 'b.glsl', '.git/x.c'));
    assert.deepEqual(listed(root), sources);
    assert.deepEqual(listed(root, ['a.txt', 'a.c', 'a.c']), ['a.c', 'a.txt']);
  });

  it('obeys nested .gitignore files, and those above it in the repository', () => {
    const { root } = project({
      '.git/info/exclude': 'local.c',
      '.gitignore': 'build/\r\n*.gen.c\r\n/top.c\r\n',
      'src/.gitignore': '!keep.gen.c',
      ...empty('top.c', 'local.c', 'build/a.c', 'src/top.c', 'src/x.gen.c', 'src/keep.gen.c'),
    });
    assert.deepEqual(listed(root), ['src/keep.gen.c', 'src/top.c']);
    assert.deepEqual(listed(root, ['src']), ['src/keep.gen.c', 'src/top.c']);
    assert.deepEqual(listed(root, ['build', 'top.c']), ['build/a.c', 'top.c']);
    assert.equal(listed(root, ['.'], { gitignore: false }).length, 6);
  });

  it('follows links, but lists a file once and leaves loops', () => {
    const { root, at } = project(empty('src/real/a.c', 'elsewhere/b.c', 'beside.c'));
    fs.symlinkSync(at('src/real'), at('src/alias'));
    fs.symlinkSync(at('src'), at('src/real/loop'));
    fs.symlinkSync(root, at('src/up'));
    fs.symlinkSync(at('src/self'), at('src/self'));
    fs.symlinkSync(at('elsewhere'), at('src/linked'));
    assert.deepEqual(listed(root, ['src']), ['src/linked/b.c', 'src/real/a.c']);
  });
});
