import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { project } from '../workspace/project';

export const BIN = path.join(__dirname, '..', '..', 'dist', 'cli.js');

/** A project on disk, and the built command line to run in it. */
export function inProject(files: Record<string, string | Buffer> = {}) {
  const made = project(files);
  const run = (args: string | string[], { input = '' as string | Buffer, env = {} } = {}) => {
    const { status, stdout, stderr } = spawnSync(
      process.execPath,
      [BIN, ...(Array.isArray(args) ? args : args.split(' '))],
      {
        cwd: made.root,
        input,
        env: { ...process.env, NO_COLOR: '', FORCE_COLOR: '', GITHUB_WORKSPACE: '', ...env },
      },
    );
    return { status, bytes: stdout, stdout: String(stdout), stderr: String(stderr) };
  };
  const json = (args = '.', options = {}) => JSON.parse(run(`check --format json ${args}`, options).stdout);
  const places = (args = '.', options = {}) =>
    json(args, options)
      .diagnostics.filter(({ severity }) => severity === 'error')
      .map(({ file, line, column }) => `${file}:${line}:${column}`);
  return { ...made, run, json, places };
}
