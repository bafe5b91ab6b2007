// Starts a bundle from V8's compiled form of it, which the build leaves beside it. Compiling is much of a short run.
import { isAscii } from 'node:buffer';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { Script } from 'node:vm';

export const COMMANDS_BUNDLE = 'commands.js';

/** The bundle is one function expression. Returns what makes a cache of all that has been compiled by then. */
export function runBundle(file: string, load: NodeJS.Require): () => Buffer {
  const bytes = readFileSync(file);
  // Decoding UTF-8 takes many times longer than copying.
  const source = bytes.toString(isAscii(bytes) ? 'latin1' : 'utf8');
  // V8 checks only the length of the source. The bundle's first line has its hash.
  const key = Buffer.from(
    `${source.slice(0, source.indexOf('\n'))} ${process.version} ${process.platform} ${process.arch}\n`,
  );
  const script = new Script(source, {
    filename: file,
    cachedData: readCache(cacheFileOf(file), key),
  });
  script.runInThisContext()(load, file, path.dirname(file));
  return () => Buffer.concat([key, script.createCachedData()]);
}

export function cacheFileOf(bundle: string): string {
  return `${bundle}.cache`;
}

function readCache(file: string, key: Buffer): Buffer | undefined {
  try {
    const bytes = readFileSync(file);
    return bytes.subarray(0, key.length).equals(key) ? bytes.subarray(key.length) : undefined;
  } catch {
    return undefined;
  }
}
