// Headless Neovim, with the configuration that the manual gives, gets the squiggle and applies the fix.
import assert from 'node:assert/strict';
import { execFileSync, execSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { ensurePrograms } from '../support/programs';

const ROOT = path.resolve(__dirname, '../..');
const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'vkpass-neovim-'));
const inFolder = (name: string) => path.join(folder, name);

try {
  ensurePrograms({ nvim: ['neovim'] });
  execSync('npm run build', { cwd: ROOT, stdio: ['ignore', 'ignore', 'inherit'] });
  const manual = fs.readFileSync(path.join(ROOT, 'docs/editors.md'), 'utf8');
  const before = fs.readFileSync(path.join(ROOT, 'examples/missing_by_region.c'), 'utf8');
  fs.writeFileSync(inFolder('init.lua'), /```lua\n([^]*?)```/.exec(manual)[1]);
  fs.writeFileSync(inFolder('pass.c'), before);
  fs.copyFileSync(path.join(__dirname, 'fix.lua'), inFolder('fix.lua'));
  fs.symlinkSync(path.join(ROOT, 'dist/cli.js'), inFolder('vkpass'));

  const homes = Object.fromEntries(['CONFIG', 'DATA', 'STATE', 'CACHE'].map((kind) => [`XDG_${kind}_HOME`, folder]));
  const PATH = [folder, process.env.PATH].join(path.delimiter);
  execFileSync('nvim', ['--headless', '-n', '-u', 'init.lua', 'pass.c', '-c', 'luafile fix.lua'], {
    cwd: folder,
    env: { ...process.env, ...homes, PATH, REPORT: inFolder('report.json') },
    stdio: ['ignore', 'inherit', 'inherit'],
    timeout: 240_000,
  });

  const { found, failure } = JSON.parse(fs.readFileSync(inFolder('report.json'), 'utf8'));
  assert.equal(failure, undefined);
  assert.deepEqual(
    found.map((error) => [error.code ?? error.user_data.lsp.code, before.split('\n')[error.lnum].trim()]),
    [['VUID-VkSubpassDependency2-srcSubpass-02245', 'const VkSubpassDependency2 betweenDraws = {']],
  );
  const last = '        .dstAccessMask = VK_ACCESS_INPUT_ATTACHMENT_READ_BIT,\n';
  const after = before.replace(last, `${last}        .dependencyFlags = VK_DEPENDENCY_BY_REGION_BIT,\n`);
  assert.equal(fs.readFileSync(inFolder('pass.c'), 'utf8'), after);
  console.log('1 passed, 0 failed');
} catch (error) {
  console.log(`${error.stack}\n0 passed, 1 failed`);
  process.exitCode = 1;
} finally {
  fs.rmSync(folder, { recursive: true, force: true });
}
