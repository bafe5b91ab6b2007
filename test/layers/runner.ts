// Compiles a batch of cases and runs them under the validation layer on lavapipe.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { inside, type System } from './setup';

export type Language = 'c' | 'cpp';

export interface Case {
  readonly language: Language;
  /** A whole file that defines `make_pass(VkDevice)`. C cases share a scope, so their other names must differ. */
  readonly text: string;
}

export interface Verdict {
  /** The layer's errors, in order and with repeats. */
  readonly reports: { id: string; message: string }[];
  /** The signal that ended the case, or 0. */
  signal: number;
}

export interface RunOptions {
  /** Switches synchronization validation on. Cases can record commands but not submit them. */
  readonly sync?: boolean;
  /** Features to leave off, of those that harness.c marks as optional. */
  readonly without?: readonly string[];
  /** Definitions that all cases may use, in the common subset of C and C++. */
  readonly prelude?: string;
}

const COMPILERS = { c: ['gcc', '-std=c11', '-w'], cpp: ['g++', '-std=c++20', '-w'] };
const HEADER_CACHE = '/tmp/vkpass-headers';

function execute(system: System, command: string[]) {
  const [program, ...rest] = inside(system, ['nice', ...command]);
  return execFileSync(program, rest, { encoding: 'utf8', maxBuffer: 1 << 30, stdio: ['ignore', 'pipe', 'pipe'] });
}

/** Calls `work` with a fresh folder, named as the system sees it, and a function that gives its files' real paths. */
function withFolder<Result>(system: System, work: (folder: string, real: (name: string) => string) => Result) {
  const outside = fs.mkdtempSync(path.join(system.root, 'tmp', 'vkpass-'));
  try {
    return work(`/tmp/${path.basename(outside)}`, (name) => path.join(outside, name));
  } finally {
    fs.rmSync(outside, { recursive: true, force: true });
  }
}

/** vulkan.hpp takes longer to compile than a hundred cases do. */
function precompiled(system: System, language: Language, directives: string) {
  const key = createHash('sha256').update([system.layerVersion, language, directives].join('\n')).digest('hex');
  const header = `${HEADER_CACHE}-${process.getuid?.()}/${key.slice(0, 16)}.h`;
  const real = path.join(system.root, header);
  if (!fs.existsSync(`${real}.gch`)) {
    fs.mkdirSync(path.dirname(real), { recursive: true });
    fs.writeFileSync(real, directives);
    const kind = language === 'c' ? 'c-header' : 'c++-header';
    execute(system, [...COMPILERS[language], '-x', kind, header, '-o', `${header}.${process.pid}`]);
    fs.renameSync(`${real}.${process.pid}`, `${real}.gch`);
  }
  return header;
}

/** Cases that open with the same directives share one translation unit. */
function translationUnits(cases: readonly Case[], prelude: string) {
  const units = new Map<string, { language: Language; directives: string; text: string }>();
  cases.forEach(({ language, text }, index) => {
    const directives = /^(#.*\n)*/.exec(text)![0];
    const unit = units.get(language + directives) ?? { language, directives, text: prelude };
    units.set(language + directives, unit);
    const body = `\n#define make_pass make_pass_${index}\n#line 1 "case ${index}"\n${text}\n`;
    const entry = `void case_${index}(VkDevice device) { make_pass(device); }\n#undef make_pass\n`;
    unit.text += language === 'c' ? body + entry : `namespace scope_${index} {${body}extern "C" ${entry}}\n`;
  });
  return [...units.values()];
}

function caseTable(count: number) {
  const names = Array.from({ length: count }, (_, index) => `case_${index}`);
  return `#include <vulkan/vulkan.h>
${names.map((name) => `void ${name}(VkDevice);`).join('\n')}
void (*const cases[])(VkDevice) = {${names.join(', ')}};
const int case_count = ${count};
`;
}

export function runCases(system: System, cases: readonly Case[], options: RunOptions = {}): Verdict[] {
  const printed = withFolder(system, (folder, real) => {
    const objects = translationUnits(cases, options.prelude ?? '').map(({ language, directives, text }, index) => {
      const unit = `unit${index}.${language}`;
      fs.writeFileSync(real(unit), text);
      const header = precompiled(system, language, directives);
      const compiler = [...COMPILERS[language], '-fmax-errors=5', '-include', header];
      execute(system, [...compiler, '-c', `${folder}/${unit}`, '-o', `${folder}/${unit}.o`]);
      return `${unit}.o`;
    });
    fs.copyFileSync(path.join(__dirname, 'harness.c'), real('harness.c'));
    fs.writeFileSync(real('table.c'), caseTable(cases.length));
    const inputs = ['harness.c', 'table.c', ...objects].map((name) => `${folder}/${name}`);
    execute(system, ['gcc', '-w', ...inputs, '-lvulkan', '-lstdc++', '-o', `${folder}/run`]);
    return execute(system, [`${folder}/run`, ...(options.sync ? ['--sync'] : []), ...(options.without ?? [])]);
  });

  const verdicts: Verdict[] = cases.map(() => ({ reports: [], signal: 0 }));
  for (const line of printed.split('\n').filter((text) => text.startsWith('{"case"'))) {
    const { case: index, id, message, signal } = JSON.parse(line);
    if (signal === undefined) verdicts[index].reports.push({ id, message });
    else verdicts[index].signal = signal;
  }
  return verdicts;
}

/** The text of `vulkaninfo --json` for the device that the cases run on. */
export function deviceProfile(system: System) {
  return withFolder(system, (folder, real) => {
    execute(system, ['vulkaninfo', '--json', '--output', `${folder}/profile.json`]);
    return fs.readFileSync(real('profile.json'), 'utf8');
  });
}
