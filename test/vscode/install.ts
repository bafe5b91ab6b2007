// Installs code-server, which is VS Code with a Node extension host, into a cache folder outside the repository.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { ensurePrograms, findProgram } from '../support/programs';

const VERSION = '4.100.3';

export const cacheFolder =
  process.env.VKPASS_TEST_CACHE ?? path.join(process.env.XDG_CACHE_HOME ?? path.join(os.homedir(), '.cache'), 'vkpass');

/** Returns the path of code-server's entry script. */
export function installCodeServer(): string {
  const folder = path.join(cacheFolder, `code-server-${VERSION}-node${process.versions.modules}`);
  const codeServer = path.join(folder, 'node_modules/code-server');
  const entry = path.join(codeServer, 'out/node/entry.js');
  const finished = path.join(folder, 'finished');
  ensurePrograms({ rg: ['ripgrep'], ...(process.env.CHROMIUM ? {} : { chromium: ['chromium', 'fonts-dejavu-core'] }) });
  if (fs.existsSync(finished)) return entry;

  ensurePrograms({ 'g++': ['g++'], make: ['make'], python3: ['python3'] });
  console.log(`Installing code-server ${VERSION} into ${folder}; this takes a few minutes, once`);
  fs.rmSync(folder, { recursive: true, force: true });
  fs.mkdirSync(folder, { recursive: true });
  fs.writeFileSync(path.join(folder, 'package.json'), '{ "private": true }\n');

  // Its install scripts download binaries from other hosts, so only the two modules that it cannot lack are built.
  const vscode = path.join(codeServer, 'lib/vscode');
  npm(folder, 'install', '--ignore-scripts', `code-server@${VERSION}`);
  npm(folder, 'rebuild', 'argon2', '--build-from-source');
  npm(vscode, 'install', '--omit=dev', '--ignore-scripts');
  fs.rmSync(path.join(vscode, 'node_modules.asar'), { force: true });
  fs.symlinkSync('node_modules', path.join(vscode, 'node_modules.asar'));
  npm(vscode, 'rebuild', '@vscode/spdlog');
  const ripgrep = path.join(vscode, 'node_modules/@vscode/ripgrep/bin');
  fs.mkdirSync(ripgrep, { recursive: true });
  fs.symlinkSync(findProgram('rg')!, path.join(ripgrep, 'rg'));
  npm(path.join(vscode, 'extensions'), 'install', '--omit=dev', '--ignore-scripts');
  fs.writeFileSync(finished, '');
  return entry;
}

function npm(cwd: string, ...args: string[]) {
  const env = { ...process.env };
  // `npm run` exports this project's place, which would send the install here.
  delete env.npm_config_local_prefix;
  const nodeFolder = path.dirname(path.dirname(fs.realpathSync(process.execPath)));
  if (fs.existsSync(path.join(nodeFolder, 'include/node/node.h'))) env.npm_config_nodedir = nodeFolder;
  const { status, stdout, stderr } = spawnSync('npm', [...args, '--no-audit', '--no-fund'], {
    cwd,
    env,
    encoding: 'utf8',
    maxBuffer: Infinity,
  });
  if (status !== 0) throw new Error(`npm ${args.join(' ')} failed in ${cwd}:\n${stdout}${stderr}`);
}
