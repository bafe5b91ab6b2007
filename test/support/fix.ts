import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { applyEdits, editsFor } from '../../server/src/ide/fixes';
import { analyze } from './check';
import type { CheckOptions } from './check';

const CHANGE = /«([^»]*?)→([^»]*)»/g;

export interface FixOptions extends CheckOptions {
  /** Picks the finding whose fix is applied. */
  code?: RegExp;
  /** Makes a fix in place of a finding's, from the file's first pass. */
  change?;
}

function editsOf(source: string, options: FixOptions) {
  const analysis = analyze(source, options);
  const { code = /srcSubpass-0224[35]/, change } = options;
  if (change)
    return { analysis, edits: editsFor({ changes: [change(analysis.passes[0].variants[0].pass)].flat() }, analysis) };
  const finding = analysis.diagnostics.find((diagnostic) => code.test(diagnostic.code));
  assert.ok(finding?.fix, `no finding with a fix matches ${code}: ${analysis.diagnostics.map(({ code }) => code)}`);
  return { analysis, finding, edits: editsFor(finding.fix, analysis) };
}

function faults({ diagnostics }) {
  return diagnostics.filter(({ severity }) => /error|warning/.test(severity)).map(({ code }) => code);
}

export function checkNoFix(source: string, options: FixOptions = {}) {
  assert.deepEqual(editsOf(source, options).edits, undefined);
}

/**
 * Returns `checkFix`, for a source with `«before→after»` marks, and a last test for the suite, which compiles all the
 * fixed sources at once.
 */
export function fixChecker() {
  const fixed = { c: [], cpp: [] };

  function checkFix(marked: string, options: FixOptions = {}) {
    const [before, after] = ['$1', '$2'].map((side) => marked.replace(CHANGE, side));
    const { analysis, finding, edits } = editsOf(before, options);
    assert.ok(edits, 'the fix gave no edit');
    assert.equal(applyEdits(before, edits), after);
    const again = analyze(after, options);
    const allowed = faults({ diagnostics: analysis.diagnostics.filter((other) => other !== finding) });
    if (finding)
      assert.deepEqual(
        faults(again).filter((code) => !allowed.includes(code)),
        [],
      );
    assert.notEqual(again.passes[0]?.hasSyntaxErrors, true);
    fixed[analysis.language].push(after);
    return again;
  }

  function compileAll() {
    const probe = spawnSync('g++', ['-E', '-xc++', '-'], {
      input: '#include <vulkan/vulkan.h>',
      stdio: ['pipe', 'ignore', 'ignore'],
    });
    if (probe.status !== 0) return this.skip();
    this.timeout(300_000);
    const body = (source: string) => source.replace(/^#include.*/gm, '');
    const inC = fixed.c.map((source, index) => `#define make make${index}\n${body(source)}\n#undef make`);
    compile('gcc', ['-xc', '-std=c11'], ['#include <string.h>', '#include <vulkan/vulkan.h>', ...inC]);
    const header = fixed.cpp.some((source) => source.includes('vk::')) ? 'vulkan/vulkan.hpp' : 'vulkan/vulkan.h';
    const includes = ['array', 'cstring', 'vector', header].map((name) => `#include <${name}>`);
    const inCpp = fixed.cpp.map((source, index) => `namespace case${index} {\n${body(source)}\n}`);
    compile('g++', ['-xc++', '-std=c++20'], [...includes, ...inCpp]);
  }

  return { checkFix, compileAll };
}

function compile(compiler: string, flags: string[], parts: string[]) {
  const input = parts.join('\n');
  const { status, stderr } = spawnSync(compiler, [...flags, '-fsyntax-only', '-Wparentheses', '-Werror', '-'], {
    input,
    encoding: 'utf8',
  });
  const lines = [...stderr.matchAll(/^<stdin>:(\d+):.*error.*/gm)].map(
    ([error, line]) => `${error}\n${input.split('\n')[line - 1]}`,
  );
  assert.equal(status, 0, lines.join('\n') || stderr);
}
