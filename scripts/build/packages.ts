// The packages that cannot simply be bundled: native code, and what is too large for every start.
import fs from 'node:fs';
import path from 'node:path';
import type { Plugin } from 'esbuild';

const MODULES = path.join(__dirname, '..', '..', 'node_modules');
const GRAMMARS = ['tree-sitter-c', 'tree-sitter-cpp'];

/** Each becomes a file of its own in dist/. */
export const LOADED_ON_DEMAND: Readonly<Record<string, string>> = {
  'web-tree-sitter': 'wasm-parser.js',
  'iconv-lite': 'code-pages.js',
};

export const onDemand: Plugin = {
  name: 'on-demand',
  setup(build) {
    build.onResolve({ filter: new RegExp(`^(${Object.keys(LOADED_ON_DEMAND).join('|')})$`) }, (request) => ({
      path: `./${LOADED_ON_DEMAND[request.path]}`,
      external: true,
    }));
  },
};

/** Commander asks for this module at once and uses it only for external subcommands. It brings Node's streams and sockets. */
export const lateChildProcess: Plugin = {
  name: 'late-child-process',
  setup(build) {
    build.onResolve({ filter: /^node:child_process$/ }, ({ importer, path }) =>
      importer.includes('commander') ? { namespace: 'late', path } : undefined,
    );
    build.onLoad({ filter: /./, namespace: 'late' }, ({ path }) => ({
      contents: `exports.spawn = (...args) => require('${path}').spawn(...args);`,
    }));
  },
};

/** Loads the prebuilds straight from dist/prebuilds, and leaves out the grammars' node descriptions. */
export const nativeParsers: Plugin = {
  name: 'native-parsers',
  setup(build) {
    const load = (name: string): string =>
      `require(__dirname + '/prebuilds/' + process.platform + '-' + process.arch + '/${name}.node')`;
    build.onLoad({ filter: /tree-sitter-c(pp)?[\\/]bindings[\\/]node[\\/]index\.js$/ }, (file) => ({
      contents: `module.exports = ${load(path.basename(path.resolve(file.path, '../../..')))};`,
    }));
    build.onResolve({ filter: /^node-gyp-build$/ }, () => ({ namespace: 'prebuild', path: 'tree-sitter' }));
    build.onLoad({ filter: /./, namespace: 'prebuild' }, (file) => ({
      contents: `module.exports = () => ${load(file.path)};`,
    }));
    // Only the binding's branch for Bun asks for these.
    (build.initialOptions.external ??= []).push('*.node');
  },
};

export function copyParsers(outFolder: string): void {
  for (const name of ['tree-sitter', ...GRAMMARS]) {
    fs.cpSync(path.join(MODULES, name, 'prebuilds'), path.join(outFolder, 'prebuilds'), {
      recursive: true,
      // The C++ grammar's linux-arm64 prebuild is really x86-64, so that platform uses WebAssembly.
      filter: (file) => path.basename(file) !== 'linux-arm64',
    });
  }
  for (const file of ['web-tree-sitter/tree-sitter.wasm', ...GRAMMARS.map((name) => `${name}/${name}.wasm`)]) {
    fs.copyFileSync(path.join(MODULES, file), path.join(outFolder, path.basename(file)));
  }
}
