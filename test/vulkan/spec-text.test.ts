import assert from 'node:assert/strict';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { bundleSpecText, NOTICE_FILE } from '../../scripts/spec-text';
import { renderSpecHtml } from '../../server/src/vulkan/spec-markup';
import { BUNDLED_FILE, readSpecEntries, specText } from '../../server/src/vulkan/spec-text';

const FIRST = 'VUID-VkSubpassDependency-srcSubpass-02243';
const SECOND = 'VUID-VkSubpassDependency-srcSubpass-00864';

describe('spec markup', () => {
  const check = (html, markdown, plain) => {
    assert.equal(renderSpecHtml(html, 'markdown'), markdown);
    assert.equal(renderSpecHtml(html, 'plain'), plain);
  };

  it('keeps code, emphasis and entities', () => {
    check(
      ' A cat&#8217;s <code>bowl-&gt;size</code>\n<strong class="purple">must</strong> be <em>large</em>',
      'A cat’s `bowl->size` **must** be *large*',
      'A cat’s bowl->size must be large',
    );
  });

  it('keeps text from becoming markup', () => {
    check('&lt;b&gt; a*b [c](d) _e_ F_G', '\\<b\\> a\\*b \\[c\\](d) \\_e\\_ F_G', '<b> a*b [c](d) _e_ F_G');
    check('<a href="javascript:go()">here</a>', 'here', 'here');
  });

  it('sends each anchor to a page that holds it', () => {
    const target = (anchor) => renderSpecHtml(`<a href="#${anchor}">x</a>`, 'markdown').slice('[x]('.length, -1);
    assert.deepEqual(['features-purr', 'potential-format-features', 'VkFormat', 'elsewhere'].map(target), [
      'https://docs.vulkan.org/spec/latest/chapters/features.html#features-purr',
      'https://docs.vulkan.org/spec/latest/chapters/formats.html#potential-format-features',
      'https://docs.vulkan.org/refpages/latest/refpages/source/VkFormat.html',
      'https://registry.khronos.org/vulkan/specs/latest/html/vkspec.html#elsewhere',
    ]);
  });

  it('puts a link around code', () => {
    assert.match(
      renderSpecHtml('<code><a href="#VK_EXT_cat">VK_EXT_cat</a></code>', 'markdown'),
      /^\[`VK_EXT_cat`]\(h/,
    );
  });

  it('keeps lists as lists', () => {
    const list = (...items) => `<div>\n<ul>\n${items.map((item) => `<li>\n${item}\n</li>\n`).join('')}</ul>\n</div>`;
    const text = 'Feed:\n\n- cats\n  - young\n  - old\n- dogs\n\ntwice a day';
    const cats = `<p>cats</p>\n${list('<p>young</p>', '<p>old</p>')}`;
    check(`Feed:${list(cats, '<p>dogs</p>')}\n<div>\n<p>twice\na day</p>\n</div>`, text, text);
  });

  it('flattens formulas and leaked macros', () => {
    const text = 'bowls is ⌈(pets.cats+pets.dogs) / size⌉ or 2^n';
    const formula = String.raw`\(\left\lceil{\frac{pets_{cats}+pets_{dogs}}{size}}\right\rceil\)`;
    check(`pname:bowls is ${formula} or 2<sup>n</sup>`, text, text);
  });
});

describe('spec text', () => {
  const saved = { VKPASS_REGISTRY: process.env.VKPASS_REGISTRY, VULKAN_SDK: process.env.VULKAN_SDK };
  let root;

  const write = (folder, text) => {
    mkdirSync(join(root, folder), { recursive: true });
    writeFileSync(join(root, folder, 'validusage.json'), text);
    return join(root, folder);
  };
  const registry = (folder, version, texts, key = 'core') => {
    const rules = Object.entries(texts).map(([vuid, text]) => ({ vuid, text }));
    const validation = {
      VkSubpassDependency: { [key]: rules },
      VkOther: { core: [{ vuid: 'VUID-VkOther-a-1', text: 'No' }] },
    };
    return write(folder, JSON.stringify({ 'version info': { 'api version': version }, validation }));
  };

  beforeEach(() => {
    root = mkdtempSync(join(tmpdir(), 'vkpass-test-'));
    for (const name of Object.keys(saved)) delete process.env[name];
  });

  afterEach(() => {
    rmSync(root, { recursive: true });
    for (const [name, value] of Object.entries(saved)) {
      if (value === undefined) delete process.env[name];
      else process.env[name] = value;
    }
  });

  it('comes with a credit that names its version', () => {
    assert.deepEqual(specText(FIRST, registry('a', '1.3.9', { [FIRST]: ' Be <code>kind</code>' }, '(A,B)+!(C)')), {
      markdown: 'Be `kind`',
      plain: 'Be kind',
      credit: 'Vulkan 1.3.9 specification, © The Khronos Group Inc., CC BY 4.0',
    });
  });

  it('comes from the first source that has the id', () => {
    const setting = registry('setting', '1.4.1', { [FIRST]: 'setting' });
    process.env.VKPASS_REGISTRY = registry('variable', '1.4.2', { [FIRST]: 'variable' });
    registry('sdk/share/vulkan/registry', '1.4.3', { [FIRST]: 'sdk', [SECOND]: 'sdk' });
    process.env.VULKAN_SDK = join(root, 'sdk');
    assert.deepEqual(
      [specText(FIRST, setting), specText(FIRST), specText(SECOND, setting)].map(({ plain }) => plain),
      ['setting', 'variable', 'sdk'],
    );
    assert.equal(specText('VUID-VkOther-a-1', setting), undefined);
    assert.equal(specText('VUID-VkSubpassDependency-none-1', setting), undefined);
  });

  it('skips a broken source, until it is mended', () => {
    process.env.VKPASS_REGISTRY = registry('good', '1.4.2', { [FIRST]: 'good' });
    for (const text of ['', '{"validation"', 'null', '{"validation":{"VkSubpassDependency":{"core":[null]}}}']) {
      assert.equal(specText(FIRST, write('bad', text)).plain, 'good');
    }
    assert.equal(specText(FIRST, join(root, 'missing')).plain, 'good');
    assert.equal(specText(FIRST, registry('bad', '1.4.1', { [FIRST]: 'mended' })).plain, 'mended');
  });

  describe('bundled', () => {
    const bundle = (folders, lastResort = () => assert.fail('downloaded needlessly')) =>
      bundleSpecText(join(root, 'out'), {
        files: folders.map((folder) => join(folder, 'validusage.json')),
        lastResort,
      });
    const bundled = () => [...readSpecEntries(join(root, 'out', BUNDLED_FILE)).values()];

    it('is merged, cut to our ids and credited', () => {
      const newer = registry('a', '1.4.1', { [FIRST]: 'new' });
      const older = registry('b', '1.3.9', { [FIRST]: 'old', [SECOND]: 'old', 'VUID-VkSubpassDependency-gone-1': 'x' });
      assert.match(bundle([newer, older]), /^spec text: bundled 2 of \d+ ids from Vulkan 1.4.1, 1.3.9$/);
      assert.deepEqual(
        new Set(bundled()),
        new Set([
          { vuid: FIRST, text: 'new', version: '1.4.1' },
          { vuid: SECOND, text: 'old', version: '1.3.9' },
        ]),
      );
      assert.match(readFileSync(join(root, 'out', NOTICE_FILE), 'utf8'), /Khronos.*Apache.*CC BY 4\.0/s);
    });

    it('uses the last resort once', () => {
      const entry = { vuid: FIRST, text: 'fetched', version: '1.3.9' };
      bundle([], () => [entry]);
      bundle([]);
      assert.deepEqual(bundled(), [entry]);
    });

    it('is left out, in one line, when there is no source', () => {
      assert.match(
        bundle([], () => []),
        /^spec text: no validusage.json found.*$/,
      );
      assert.equal(existsSync(join(root, 'out', BUNDLED_FILE)), false);
    });
  });
});
