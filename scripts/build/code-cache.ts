import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { cacheFileOf, COMMANDS_BUNDLE } from '../../server/src/cli/code-cache';

/** Checks `samples` with the built command line, and keeps the code that V8 compiled for that. */
export function writeCodeCache(outFolder: string, samples: string): void {
  const bundle = path.join(outFolder, COMMANDS_BUNDLE);
  const source = fs.readFileSync(bundle, 'utf8');
  const hash = createHash('sha256').update(source).digest('hex');
  fs.writeFileSync(bundle, `(function (require, __filename, __dirname) { // ${hash}\n${source}})`);

  const recorder = path.join(outFolder, 'record.js');
  const record = `require('fs').writeFileSync(${JSON.stringify(cacheFileOf(bundle))}, makeCodeCache())`;
  // V8 takes a cache only under the flags that it was made with, and a slow run would change one.
  const keepFlags = "require('v8').setFlagsFromString = () => {}";
  fs.writeFileSync(
    recorder,
    `${keepFlags}; const { makeCodeCache } = require('./cli.js'); process.on('exit', () => ${record});`,
  );
  const env = { ...process.env, NODE_OPTIONS: '' };
  spawnSync(process.execPath, [recorder, 'check', '--no-config', '--jobs', '1', samples], { env, stdio: 'ignore' });
  fs.rmSync(recorder);
}
