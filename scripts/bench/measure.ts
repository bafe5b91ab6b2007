import { spawnSync } from 'node:child_process';
import path from 'node:path';

export const VKPASS = [process.execPath, path.join(__dirname, '..', '..', 'dist', 'cli.js')] as const;

/** Extra certificates slow every start of Node, which would flatter the ratio to `node -e 0`. */
const PLAIN_ENV = { ...process.env, NODE_EXTRA_CA_CERTS: undefined, NODE_OPTIONS: undefined };

/** A line of the table. */
export interface Row {
  readonly work: string;
  readonly ours: string;
  readonly peer?: string;
  readonly target?: string;
  /** Undefined when the peer that the target depends on is missing. */
  readonly isMet?: boolean;
}

export function percentile(samples: readonly number[], share: number): number {
  return [...samples].sort((a, b) => a - b)[Math.ceil(share * samples.length) - 1] ?? NaN;
}

export function median(samples: readonly number[]): number {
  return percentile(samples, 0.5);
}

export async function timed<Result>(work: () => Promise<Result>): Promise<[milliseconds: number, Result]> {
  const start = performance.now();
  const result = await work();
  return [performance.now() - start, result];
}

/** Milliseconds from start to exit. Status 1 only says that something was, or was not, found. */
export function timeProgram([program, ...args]: readonly string[], statuses = [0, 1]): number {
  const start = performance.now();
  const { status, stderr } = spawnSync(program as string, args, {
    env: PLAIN_ENV,
    encoding: 'utf8',
    maxBuffer: 1 << 30,
  });
  if (!statuses.includes(status ?? -1)) throw new Error(`${program} ${args.join(' ')} failed:\n${stderr}`);
  return performance.now() - start;
}

export function works([program, ...args]: readonly string[]): boolean {
  return spawnSync(program as string, args, { stdio: 'ignore' }).status === 0;
}

export function duration(milliseconds: number): string {
  if (milliseconds >= 1000) return `${(milliseconds / 1000).toFixed(1)} s`;
  return `${milliseconds.toFixed(milliseconds < 20 ? 1 : 0)} ms`;
}

export function times(ratio: number): string {
  return `${ratio.toFixed(1)}×`;
}
