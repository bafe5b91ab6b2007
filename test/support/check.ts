import assert from 'node:assert/strict';
import path from 'node:path';
import { locate } from '../../server/src/syntax/span';
import { Analyzer } from '../../server/src/workspace/analyzer';
import { recordRun } from './fired';

export const ROOT = path.resolve('/project');

export interface CheckOptions {
  /** The file's name, which picks the language. Defaults to `main.cpp`. */
  name?: string;
  /** Other files of the project, by relative path. */
  files?: Record<string, string>;
  targets?;
  defines?: Record<string, string>;
  includeFolders?: string[];
  /** Keeps only the findings that the test is about. */
  only?: RegExp;
}

export function memoryFiles(files: Record<string, string>) {
  return {
    read: (file: string) => files[path.relative(ROOT, file).replaceAll(path.sep, '/')],
    list(folder: string) {
      const inside = Object.keys(files).map((file) => path.relative(folder, path.join(ROOT, file)).split(path.sep));
      const entries = inside.filter(([name]) => name !== '..').map((parts) => [parts[0], parts.length > 1] as const);
      return [...new Map(entries)].map(([name, isFolder]) => ({ name, isFolder }));
    },
  };
}

export function analyze(source: string, options: CheckOptions = {}) {
  const { name = 'main.cpp', files = {}, targets = [], defines = {}, includeFolders = [] } = options;
  const analysis = new Analyzer(memoryFiles(files)).analyze(path.join(ROOT, name), source, {
    targets,
    defines,
    includeFolders: includeFolders.map((folder) => path.join(ROOT, folder)),
  });
  if (analysis.failures[0]) throw analysis.failures[0];
  return analysis;
}

/** The findings as plain data; `text` is what the squiggle covers. */
export function findings(source: string, options: CheckOptions = {}) {
  const analysis = analyze(source, options);
  const selected = analysis.diagnostics.filter(({ code }) => options.only?.test(code) ?? true);
  recordRun(selected, analysis.diagnostics);
  return selected.map((finding) => {
    const { start, end } = locate(finding.entry ?? finding.span);

    return { ...finding, line: source.slice(0, start).split('\n').length, text: source.slice(start, end) };
  });
}

/**
 * Compares findings with the source's `// expect: CODE…` comments, line by line and in both directions.
 * Information and hints count only when expected, or when `only` selects them.
 */
export function checkFindings(source: string, options: CheckOptions = {}) {
  const expected = source.split('\n').flatMap((text, index) => {
    const codes = /\/\/ expect: (.*)/.exec(text)?.[1].trim().split(/\s+/) ?? [];
    return codes.map((code) => `${index + 1}: ${code}`);
  });
  // A code names a struct, which could get a function run that otherwise would not be.
  const found = findings(
    source.replace(/\/\/ expect: .*/g, (comment) => '//'.padEnd(comment.length)),
    options,
  );
  const actual = found
    .map((finding) => ({ ...finding, key: `${finding.line}: ${finding.code}` }))
    .filter(({ severity, key }) => options.only || /error|warning/.test(severity) || expected.includes(key));
  const story = actual.map(({ key, message }) => `${key} ${message}`).join('\n');
  assert.deepEqual(actual.map(({ key }) => key).sort(), expected.sort(), `expected [${expected}], found:\n${story}`);
  return found;
}
