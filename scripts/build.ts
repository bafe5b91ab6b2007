// `npm run build`: bundles everything that ships into dist/.
import fs from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';
import type { BuildOptions } from 'esbuild';
import { COMMANDS_BUNDLE } from '../server/src/cli/code-cache';
import { BUNDLED_FILE } from '../server/src/vulkan/spec-text';
import { writeCodeCache } from './build/code-cache';
import { thirdPartyNotices } from './build/notices';
import { copyParsers, lateChildProcess, LOADED_ON_DEMAND, nativeParsers, onDemand } from './build/packages';
import { copyTables } from './generate/copy';
import { bundleSpecText } from './spec-text';

const ROOT = path.join(__dirname, '..');
const DIST = path.join(ROOT, 'dist');

const FOR_NODE: BuildOptions = {
  platform: 'node',
  format: 'cjs',
  target: 'node20',
  // The `main` of jsonc-parser is UMD, which does not bundle.
  alias: { 'jsonc-parser': 'jsonc-parser/lib/esm/main.js' },
  supported: { 'dynamic-import': false },
  // Names stay, for stack traces.
  minifyWhitespace: true,
  minifySyntax: true,
};
const ANALYZING: BuildOptions = { ...FOR_NODE, plugins: [nativeParsers, onDemand] };

const BUNDLES: Record<string, BuildOptions> = {
  'cli.js': { ...FOR_NODE, entryPoints: ['server/src/cli/bin.ts'] },
  [COMMANDS_BUNDLE]: {
    ...ANALYZING,
    // The command line prints no stack traces, and starts sooner for it.
    minifyIdentifiers: true,
    plugins: [nativeParsers, onDemand, lateChildProcess],
    entryPoints: ['server/src/cli/main.ts'],
  },
  'worker.js': { ...ANALYZING, entryPoints: ['server/src/cli/worker.ts'] },
  'server.js': { ...ANALYZING, entryPoints: ['server/src/lsp/main.ts'] },
  'extension.js': { ...FOR_NODE, entryPoints: ['client/src/extension.ts'], external: ['vscode'] },
  'webview.js': { platform: 'browser', format: 'iife', target: 'es2022', entryPoints: ['client/src/webview/main.ts'] },
  ...Object.fromEntries(
    Object.entries(LOADED_ON_DEMAND).map(([name, file]) => [
      file,
      { ...FOR_NODE, stdin: { contents: `module.exports = require('${name}');`, resolveDir: ROOT } },
    ]),
  ),
};

/** Returns the bundle's inputs, or nothing when it failed; esbuild has then said why. */
async function bundle(outfile: string, options: BuildOptions): Promise<string[] | undefined> {
  try {
    const { metafile } = await build({ ...options, outfile, absWorkingDir: ROOT, bundle: true, metafile: true });
    return Object.keys(metafile.inputs);
  } catch {
    console.error(`build: dist/${path.basename(outfile)} was not built`);
    process.exitCode = 1;
    return undefined;
  }
}

/** Each file arrives by a rename, so a running vkpass or another build never sees half of one. */
function publish(from: string, to: string): void {
  fs.mkdirSync(to, { recursive: true });
  for (const entry of fs.readdirSync(from, { withFileTypes: true })) {
    const [source, target] = [path.join(from, entry.name), path.join(to, entry.name)];
    if (entry.isDirectory()) publish(source, target);
    else if (!fs.existsSync(target) || !fs.readFileSync(source).equals(fs.readFileSync(target)))
      fs.renameSync(source, target);
  }
}

async function main(): Promise<void> {
  fs.mkdirSync(path.join(ROOT, 'out'), { recursive: true });
  const stage = fs.mkdtempSync(path.join(ROOT, 'out', 'build-'));
  try {
    const inputs = await Promise.all(
      Object.entries(BUNDLES).map(([name, options]) => bundle(path.join(stage, name), options)),
    );
    copyParsers(stage);
    copyTables(stage);
    if (fs.existsSync(path.join(stage, COMMANDS_BUNDLE))) writeCodeCache(stage, path.join(ROOT, 'examples'));
    const earlierText = path.join(DIST, BUNDLED_FILE);
    if (fs.existsSync(earlierText)) fs.copyFileSync(earlierText, path.join(stage, BUNDLED_FILE));
    // On stderr, which keeps the output of `npm pack` to its file name.
    console.error(bundleSpecText(stage));
    const bundled = inputs.flatMap((files) => files ?? []).map((file) => path.resolve(ROOT, file));
    fs.writeFileSync(path.join(stage, 'third-party.NOTICE.txt'), thirdPartyNotices(bundled));
    publish(stage, DIST);
  } finally {
    fs.rmSync(stage, { recursive: true, force: true });
  }
}

void main();
