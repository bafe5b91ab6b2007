// Runs the built command line checker over a batch of cases.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import type { Case } from './runner';

export interface Finding {
  readonly code: string;
  readonly severity: string;
  readonly message: string;
  readonly line: number;
}

const CLI = path.resolve(__dirname, '../../dist/cli.js');

/** The findings of each case, with `profile` (the text of a profile file) as the target. */
export function checkCases(cases: readonly Case[], profile: string): Finding[][] {
  if (!fs.existsSync(CLI)) throw new Error(`${CLI} is missing: run "npm run build" first`);
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'vkpass-cases-'));
  try {
    cases.forEach(({ language, text }, index) => fs.writeFileSync(path.join(folder, `${index}.${language}`), text));
    fs.writeFileSync(path.join(folder, 'profile.json'), profile);
    const command = [CLI, 'check', '--format', 'json', '--profile', 'profile.json'];
    const run = spawnSync(process.execPath, command, { cwd: folder, encoding: 'utf8', maxBuffer: 1 << 30 });
    if (run.status !== 0 && run.status !== 1) throw new Error(`vkpass ended with ${run.status}: ${run.stderr}`);
    const { files, diagnostics } = JSON.parse(run.stdout);
    if (files !== cases.length) throw new Error(`vkpass checked ${files} of ${cases.length} files`);
    const findings: Finding[][] = cases.map(() => []);
    for (const diagnostic of diagnostics) findings[parseInt(path.basename(diagnostic.file))].push(diagnostic);
    return findings;
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}

/** The profile of the same device with some features off. */
export function withoutFeatures(profile: string, features: readonly string[]) {
  return JSON.stringify(JSON.parse(profile), (key, value) => (features.includes(key) ? false : value));
}
