import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { cacheFileOf, runBundle } from '../../server/src/cli/code-cache';
import { project } from '../workspace/project';
import { BIN } from './vkpass';

describe('the code cache', () => {
  it('is one that V8 accepts', () => {
    const spy = `const vm = require('vm');
      vm.Script = new Proxy(vm.Script, { construct(Script, args) {
        const script = new Script(...args);
        console.log('rejected:', script.cachedDataRejected);
        return script;
      } });`;
    const args = ['--require', project({ 'spy.js': spy }).at('spy.js'), BIN, '--version'];
    assert.match(
      String(execFileSync(process.execPath, args, { env: { ...process.env, NODE_OPTIONS: '' } })),
      /^rejected: false/,
    );
  });

  it('is not used for another bundle of the same length', () => {
    const { at, write } = project();
    const loaded = [];
    for (const name of ['a', 'b']) {
      write('bundle.js', `(function (require) { // ${name}\nrequire('${name}'); })`);
      const makeCache = runBundle(at('bundle.js'), ((id: string) => loaded.push(id)) as never);
      fs.writeFileSync(cacheFileOf(at('bundle.js')), makeCache());
    }
    assert.deepEqual(loaded, ['a', 'b']);
  });
});
