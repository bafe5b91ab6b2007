// `npm run test:install`: installs vkpass each way that users do, outside the checkout and with no compiler at hand.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { Editor } from '../../scripts/bench/editor';
import { ensurePrograms, findProgram } from '../support/programs';

const ROOT = path.join(__dirname, '..', '..');
const CODE = 'VUID-VkSubpassDependency2-srcSubpass-02245';
/** What npm, Git and the build's search for spec text need. There is no compiler, make or Python among them. */
const TOOLS = 'node npm sh bash env git git-upload-pack uname sed basename dirname apt-get dpkg dpkg-deb tar rm'.split(
  ' ',
);

const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'vkpass install é-')));
const project = path.join(scratch, 'project');
const repository = path.join(scratch, 'repository');
const gitUrl = `git+${pathToFileURL(repository).href}`;
const bareEnv = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(npm_(package|lifecycle|config_local)|INIT_CWD|NODE_)/.test(name),
    ),
  ),
  PATH: path.join(scratch, 'tools'),
};
// A hover must have its text from the package, not from a registry that this machine happens to have.
const runEnv = { ...bareEnv, VKPASS_REGISTRY: '', VULKAN_SDK: '' };

function run([program, ...args]: string[], cwd: string, env = process.env, expectedStatus = 0) {
  const { status, stdout, stderr, error } = spawnSync(program, args, {
    cwd,
    env,
    encoding: 'utf8',
    maxBuffer: 1 << 28,
  });
  assert.equal(status, expectedStatus, `${program} ${args.join(' ')}\n${error ?? ''}${stdout}${stderr}`);
  return stdout;
}

function prepare() {
  ensurePrograms({ git: ['git'], unzip: ['unzip'] });
  fs.mkdirSync(bareEnv.PATH);
  for (const tool of TOOLS) {
    const program = tool === 'node' ? process.execPath : findProgram(tool);
    if (program) fs.symlinkSync(program, path.join(bareEnv.PATH, tool));
  }
  fs.cpSync(path.join(ROOT, 'examples'), project, { recursive: true });
  fs.cpSync(path.join(ROOT, 'test', 'cases'), path.join(project, 'cases'), { recursive: true });
}

/** The working tree as a repository, so that what is not yet committed is tested too. */
function commitWorkingTree() {
  for (const file of run(['git', 'ls-files', '-coz', '--exclude-standard'], ROOT).split('\0')) {
    if (file && fs.existsSync(path.join(ROOT, file))) fs.cpSync(path.join(ROOT, file), path.join(repository, file));
  }
  const git = ['git', '-c', 'user.name=test', '-c', 'user.email=test@example.invalid', '-c', 'commit.gpgsign=false'];
  for (const args of [
    ['init', '-q'],
    ['add', '.'],
    ['commit', '-qm', 'Snapshot'],
  ])
    run([...git, ...args], repository);
}

function install(name: string, spec: string) {
  const folder = path.join(scratch, name);
  fs.mkdirSync(folder);
  fs.writeFileSync(path.join(folder, 'package.json'), '{ "private": true }\n');
  run(['npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', spec], folder, bareEnv);
  const modules = path.join(folder, 'node_modules');
  assert.deepEqual(
    fs.readdirSync(modules).filter((entry) => !entry.startsWith('.')),
    ['vkpass'],
  );
  return { bin: path.join(modules, '.bin', 'vkpass'), dist: path.join(modules, 'vkpass', 'dist') };
}

function installGlobally(name: string, ...args: string[]) {
  const prefix = path.join(scratch, name);
  const command = ['install', '--global', '--prefix', prefix, '--no-audit', '--no-fund', '--prefer-offline', ...args];
  const { status, stderr } = spawnSync('npm', command, { cwd: scratch, env: bareEnv, encoding: 'utf8' });
  const dist = path.join(prefix, 'lib', 'node_modules', 'vkpass', 'dist');
  return { status, stderr, bin: path.join(prefix, 'bin', 'vkpass'), dist };
}

function findingsOf(...command: string[]) {
  const report = JSON.parse(run([...command, 'check', '--format', 'json'], project, runEnv, 1));
  assert.ok(report.diagnostics.some(({ code }) => code === CODE));
  return report;
}

function assertHasSpecText(dist: string) {
  assert.match(fs.readFileSync(path.join(dist, 'spec-text.json'), 'utf8'), new RegExp(CODE));
  assert.match(fs.readFileSync(path.join(dist, 'spec-text.NOTICE.txt'), 'utf8'), /CC BY 4\.0/);
  assert.match(fs.readFileSync(path.join(dist, 'third-party.NOTICE.txt'), 'utf8'), /^tree-sitter-cpp /m);
}

async function assertServes(...command: string[]) {
  const file = path.join(project, 'missing_by_region.c');
  const editor = await Editor.start(command, project, runEnv);
  try {
    const found = (await editor.open(file, fs.readFileSync(file, 'utf8'))).find(({ code }) => code === CODE);
    assert.ok(found, `${CODE} is not reported`);
    assert.match(JSON.stringify(await editor.ask('hover', file, { position: found.range.start })), /Khronos Group/);
  } finally {
    editor.stop();
  }
}

async function assertWorks({ bin, dist }: { bin: string; dist: string }) {
  assert.deepEqual(findingsOf(bin), findingsOf(process.execPath, path.join(ROOT, 'dist', 'cli.js')));
  assertHasSpecText(dist);
  assert.match(run([bin, 'explain', CODE], project, runEnv), /Khronos Group/);
  assert.match(run([bin, 'graph', 'deferred.c'], project, runEnv), /<svg/);
  await assertServes(bin, 'lsp');
}

function breakNativeParser(dist: string) {
  const prebuilds = path.join(dist, 'prebuilds');
  for (const file of fs.readdirSync(prebuilds, { recursive: true, encoding: 'utf8' })) {
    if (file.endsWith('.node')) fs.writeFileSync(path.join(prebuilds, file), 'not a library');
  }
}

let fromTarball;
let extensionDist;
const STEPS = {
  async 'the tarball'() {
    run(['npm', 'pack', '--pack-destination', scratch], ROOT);
    const tarball = fs.readdirSync(scratch).find((name) => name.endsWith('.tgz'));
    await assertWorks((fromTarball = install('from-tarball', path.join(scratch, tarball))));
  },
  async 'the tarball, with the WebAssembly parser'() {
    breakNativeParser(fromTarball.dist);
    await assertWorks(fromTarball);
  },
  async 'the .vsix'() {
    run(['npm', 'run', 'package', '--', '--out', path.join(scratch, 'vkpass.vsix')], ROOT);
    run(['unzip', '-q', 'vkpass.vsix', '-d', 'vsix'], scratch);
    extensionDist = path.join(scratch, 'vsix', 'extension', 'dist');
    assertHasSpecText(extensionDist);
    await assertServes(process.execPath, path.join(extensionDist, 'server.js'), '--stdio');
  },
  async 'the .vsix, with the WebAssembly parser'() {
    breakNativeParser(extensionDist);
    await assertServes(process.execPath, path.join(extensionDist, 'server.js'), '--stdio');
  },
  async 'a Git URL'() {
    commitWorkingTree();
    await assertWorks(install('from-git', gitUrl));
  },
  async 'a Git URL, globally'() {
    const installed = installGlobally('global', '--install-links', gitUrl);
    assert.equal(installed.status, 0, installed.stderr);
    await assertWorks(installed);
  },
  'a Git URL, globally, without the flag that it needs'() {
    const { status, stderr } = installGlobally('global-link', '--loglevel=error', gitUrl);
    assert.notEqual(status, 0);
    assert.match(stderr, /add --install-links/);
  },
};

async function main() {
  let failed = 0;
  try {
    prepare();
    for (const [name, step] of Object.entries(STEPS)) {
      try {
        await step();
        console.log(`ok: ${name}`);
      } catch (error) {
        failed++;
        console.log(`FAILED: ${name}\n${error.message}`);
      }
    }
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true });
  }
  console.log(`${Object.keys(STEPS).length - failed} passed, ${failed} failed`);
  process.exitCode = failed > 0 ? 1 : 0;
}

void main();
