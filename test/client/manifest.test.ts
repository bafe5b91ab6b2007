import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { shiftOffset } from '../../client/src/offsets';
import { pageHtml } from '../../client/src/webview/page';
import manifest from '../../package.json';

const ROOT = path.resolve(__dirname, '../..');
const read = (file: string) => fs.readFileSync(path.join(ROOT, file), 'utf8');
const { commands, configuration, grammars, jsonValidation, walkthroughs } = manifest.contributes;
const settings = Object.keys(configuration.properties);

describe('the extension manifest', () => {
  it('names only files that exist', () => {
    const files = [
      manifest.icon,
      ...grammars.map((grammar) => grammar.path),
      ...jsonValidation.map(({ url }) => url),
      ...walkthroughs.flatMap(({ steps }) => steps.map(({ media }) => media.markdown)),
    ];
    assert.deepEqual(
      files.filter((file) => !fs.existsSync(path.join(ROOT, file))),
      [],
    );
  });

  it('has each command and setting in the manual', () => {
    const manual = read('docs/editors.md');
    const names = [...commands.map(({ title }) => title), ...settings.map((setting) => `\`${setting}\``)];
    assert.deepEqual(
      names.filter((name) => !manual.includes(name)),
      [],
    );
  });

  it('restricts only settings that it has', () => {
    for (const setting of manifest.capabilities.untrustedWorkspaces.restrictedConfigurations) {
      assert.ok(settings.includes(setting), setting);
    }
  });
});

describe('the graph panel', () => {
  it('allows one script, by a nonce that is new each time', () => {
    const [first, second] = [1, 2].map(() => pageHtml('https://host', 'view.js', 'view.css'));
    const nonce = /<script nonce="([^"]+)"/.exec(first)[1];
    assert.ok(first.includes(`default-src 'none';`) && first.includes(`script-src 'nonce-${nonce}';`));
    assert.doesNotMatch(first, /unsafe-/);
    assert.ok(!second.includes(nonce));
  });

  it('keeps an offset on its text through edits', () => {
    const insertion = { rangeOffset: 2, rangeLength: 0, text: 'abc' };
    const deletion = { rangeOffset: 4, rangeLength: 4, text: '' };
    assert.equal(shiftOffset(1, [insertion, deletion]), 1);
    assert.equal(shiftOffset(3, [insertion, deletion]), 4);
    assert.equal(shiftOffset(10, [insertion, deletion]), 9);
  });
});
