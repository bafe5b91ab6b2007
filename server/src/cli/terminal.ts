// Output. It goes straight to the file descriptors unless they are terminals: Node's streams are slow to start.
import { fstatSync, writeSync } from 'node:fs';
import path from 'node:path';
import { pathWithin } from '../workspace/files';

export const EXIT = { clean: 0, findings: 1, failed: 2 } as const;
export const STDOUT = 1;
export const STDERR = 2;

type Descriptor = typeof STDOUT | typeof STDERR;

/** vkpass cannot do what was asked; each reason is one line for the user. */
export class Refusal extends Error {
  readonly reasons: readonly string[];

  constructor(...reasons: string[]) {
    super(reasons.join('\n'));
    this.reasons = reasons;
  }
}

export function print(data: string | Buffer): void {
  write(STDOUT, data);
}

export function complain(line: string): void {
  write(STDERR, `vkpass: ${printable(line)}\n`);
}

export function write(descriptor: Descriptor, data: string | Buffer): void {
  if (isTerminal(descriptor)) return void streamOf(descriptor).write(data);
  const bytes = Buffer.from(data);
  for (let done = 0; done < bytes.length;) {
    try {
      done += writeSync(descriptor, bytes, done);
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      // The reader has left, as `head` does.
      if (code === 'EPIPE' || code === 'EOF' || code === 'ECONNRESET') return;
      if (code === 'EAGAIN') Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
      else if (descriptor === STDERR) return;
      else throw new Refusal(`cannot write the output: ${message}`);
    }
  }
}

export function isTerminal(descriptor: Descriptor): boolean {
  return fstatSync(descriptor).isCharacterDevice() && streamOf(descriptor).isTTY === true;
}

export function wantsColor(descriptor: Descriptor = STDOUT): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  if (FORCE_COLOR) return FORCE_COLOR !== '0' && FORCE_COLOR !== 'false';
  return TERM !== 'dumb' && isTerminal(descriptor);
}

/** Users' text must not steer the terminal or begin a line of its own. The length stays the same. */
export function printable(text: string): string {
  // eslint-disable-next-line no-control-regex
  return text.replace(/[\0-\x08\n-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]/g, '\ufffd');
}

/** Relative to the current folder if it is inside, with forward slashes. */
export function displayPath(file: string): string {
  return pathWithin(process.cwd(), file) ?? file.replaceAll(path.sep, '/');
}

export function plural(count: number, singular: string, several = `${singular}s`): string {
  return `${count} ${count === 1 ? singular : several}`;
}

function streamOf(descriptor: Descriptor): NodeJS.WriteStream {
  return descriptor === STDOUT ? process.stdout : process.stderr;
}
