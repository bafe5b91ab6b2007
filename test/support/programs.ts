import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

export function findProgram(...names: string[]): string | undefined {
  const folders = (process.env.PATH ?? '').split(path.delimiter).filter(Boolean);
  return names.flatMap((name) => folders.map((folder) => path.join(folder, name))).find((file) => fs.existsSync(file));
}

/** Installs the Debian packages of the programs that are missing. `packages` goes from a program to its packages. */
export function ensurePrograms(packages: Record<string, string[]>): void {
  const missing = Object.entries(packages).flatMap(([program, names]) => (findProgram(program) ? [] : names));
  if (missing.length === 0) return;
  const isRoot = process.getuid?.() === 0;
  if (!findProgram('apt-get') || !(isRoot || findProgram('sudo'))) {
    throw new Error(`This test needs these packages: ${missing.join(', ')}. Install them and run it again.`);
  }
  console.log(`Installing ${missing.join(', ')} with apt-get`);
  const apt = (...args: string[]) => {
    const command = ['env', 'DEBIAN_FRONTEND=noninteractive', 'apt-get', '-qq', '-o', 'DPkg::Lock::Timeout=300'];
    const [program, ...rest] = [...(isRoot ? [] : ['sudo']), ...command, ...args];
    execFileSync(program, rest, { stdio: ['inherit', 'ignore', 'inherit'] });
  };
  apt('update');
  apt('install', '-y', '--no-install-recommends', ...missing);
}
