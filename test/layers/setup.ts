// Finds or builds a system with g++, lavapipe and a recent validation layer. Run it directly to only set up.
import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

/** Older layers use many ids that have since been renamed or retired. */
const OLDEST_LAYER = [1, 4, 309];
const SUITE = 'trixie';
const PACKAGES = ['vulkan-validationlayers', 'mesa-vulkan-drivers', 'libvulkan-dev', 'vulkan-tools', 'g++'];
const LAYER_MANIFEST = 'usr/share/vulkan/explicit_layer.d/VkLayer_khronos_validation.json';
const DRIVER_FOLDER = '/usr/share/vulkan/icd.d';

export interface System {
  /** `/`, or the folder that commands are confined to. */
  readonly root: string;
  readonly layerVersion: string;
  /** Lavapipe's manifest, as seen from inside. */
  readonly driver: string;
}

export function cacheFolder() {
  return path.join(process.env.XDG_CACHE_HOME ?? path.join(os.homedir(), '.cache'), 'vkpass');
}

function asRoot(command: string[]) {
  return process.getuid?.() === 0 ? command : ['sudo', ...command];
}

/** The command line that runs `command` inside the system, on lavapipe alone. */
export function inside(system: System, command: string[]) {
  const configured = ['env', `VK_DRIVER_FILES=${system.driver}`, 'XDG_RUNTIME_DIR=/tmp', 'LC_ALL=C', ...command];
  if (system.root === '/') return configured;
  return asRoot(['chroot', `--userspec=${process.getuid?.()}:${process.getgid?.()}`, system.root, ...configured]);
}

function inspect(root: string): System | undefined {
  const has = (file: string) => fs.existsSync(path.join(root, file));
  if (![LAYER_MANIFEST, DRIVER_FOLDER, 'usr/bin/vulkaninfo', 'usr/bin/g++', 'usr/include/vulkan'].every(has)) return;
  const driver = fs.readdirSync(path.join(root, DRIVER_FOLDER)).find((name) => name.startsWith('lvp_icd'));
  const layerVersion = JSON.parse(fs.readFileSync(path.join(root, LAYER_MANIFEST), 'utf8')).layer.api_version;
  if (!driver || !isRecent(layerVersion)) return;
  return { root, layerVersion, driver: `${DRIVER_FOLDER}/${driver}` };
}

function isRecent(version: string) {
  return version.localeCompare(OLDEST_LAYER.join('.'), 'en', { numeric: true }) >= 0;
}

function runAsRoot(...command: string[]) {
  const [program, ...rest] = asRoot(['env', 'DEBIAN_FRONTEND=noninteractive', ...command]);
  execFileSync(program, rest, { stdio: ['ignore', 'ignore', 'inherit'] });
}

const install = (packages: string[]) => runAsRoot('apt-get', 'install', '-y', '--no-install-recommends', ...packages);
const output = (program: string, ...rest: string[]) => execFileSync(program, rest, { encoding: 'utf8' });

function debianMirror() {
  const mirror = output('apt-get', 'indextargets', '--format', '$(REPO_URI)', 'Label: Debian').split('\n')[0];
  if (!mirror) throw new Error(`apt knows no Debian mirror; install layer ${OLDEST_LAYER.join('.')} or later yourself`);
  return mirror;
}

function bootstrap(root: string) {
  console.error(`Installing Debian ${SUITE} with the validation layer into ${root}; this happens once.`);
  install(['debootstrap', 'debian-archive-keyring']);
  // Built aside and then renamed, so that an interrupted run never looks finished.
  const unfinished = `${root}.${process.pid}`;
  fs.mkdirSync(unfinished, { recursive: true });
  try {
    runAsRoot('debootstrap', '--variant=minbase', `--include=${PACKAGES.join(',')}`, SUITE, unfinished, debianMirror());
    if (!inspect(root)) {
      runAsRoot('rm', '-rf', '--one-file-system', root);
      runAsRoot('mv', unfinished, root);
    }
  } finally {
    runAsRoot('rm', '-rf', '--one-file-system', unfinished);
  }
}

export function setUp(): System {
  const root = path.join(cacheFolder(), SUITE);
  const ready = inspect('/') ?? inspect(root);
  if (ready) return ready;
  if (spawnSync('apt-get', ['--version']).error) {
    throw new Error(`Install g++, lavapipe, vulkaninfo and validation layer ${OLDEST_LAYER.join('.')} or later`);
  }
  runAsRoot('apt-get', 'update');
  const offered = /^Version: (\S+)/m.exec(spawnSync('apt-cache', ['show', PACKAGES[0]]).stdout.toString())?.[1];
  if (offered && isRecent(offered)) install(PACKAGES);
  else bootstrap(root);
  const built = inspect('/') ?? inspect(root);
  if (!built) throw new Error('The set-up finished, but the validation layer or lavapipe is still missing');
  return built;
}

if (require.main === module) {
  const { root, layerVersion } = setUp();
  console.log(`Validation layer ${layerVersion} is ready in ${root}`);
}
