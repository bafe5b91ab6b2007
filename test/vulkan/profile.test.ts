import assert from 'node:assert/strict';
import { constant } from '../../server/src/vulkan/constants';
import { parseProfile, ProfileError } from '../../server/src/vulkan/profile';

const file = (capabilities, profiles) => JSON.stringify({ capabilities, profiles }, undefined, 1);
const profile = (capabilities, more = {}) => ({ 'api-version': '1.0.0', capabilities, ...more });
const load = (blocks, more = {}) => parseProfile(file(blocks, { p: profile(Object.keys(blocks), more) }), 'p.json')[0];
const device = (block, more = {}) => load({ block }, { description: 'Exported from vulkaninfo', ...more });

const features = (members, struct = 'VkPhysicalDeviceFeatures') => ({ features: { [struct]: members } });
const limits = (members) => ({ properties: { VkPhysicalDeviceProperties: { limits: members } } });
const extensions = (...names) => ({ extensions: Object.fromEntries(names.map((name) => [name, 1])) });
const D32 = constant('VK_FORMAT_D32_SFLOAT');
const D16 = constant('VK_FORMAT_D16_UNORM');

describe('profiles', () => {
  it('find a feature in any of its homes', () => {
    for (const home of ['Vulkan11Features', 'MultiviewFeatures', 'MultiviewFeaturesKHR']) {
      assert.equal(load({ a: features({ multiview: true }, `VkPhysicalDevice${home}`) }).feature('multiview'), true);
    }
    const wrapped = load({ a: features({ features: { geometryShader: true } }, 'VkPhysicalDeviceFeatures2') });
    assert.deepEqual(['geometryShader', 'multiview', 'purring'].map(wrapped.feature), [true, false, undefined]);
  });

  it('imply what the API version makes mandatory or promotes', () => {
    const target = load({}, { 'api-version': '1.2.100' });
    assert.deepEqual(target.apiVersion, { major: 1, minor: 2, patch: 100 });
    assert.deepEqual(['multiview', 'separateDepthStencilLayouts', 'synchronization2'].map(target.feature), [
      true,
      true,
      false,
    ]);
    assert.deepEqual(['VK_KHR_multiview', 'VK_VERSION_1_2', 'VK_VERSION_1_3', 'VK_KHR_surface'].map(target.extension), [
      true,
      true,
      false,
      undefined,
    ]);
    assert.deepEqual(['VkSubpassDependency2KHR', 'VkMemoryBarrier2', 'VkMine'].map(target.provides), [
      true,
      false,
      undefined,
    ]);
  });

  it('imply the features of a listed extension, but not of a promoted one', () => {
    const listed = load({ a: extensions('VK_KHR_synchronization2', 'VK_KHR_8bit_storage') });
    assert.deepEqual(['synchronization2', 'storageBuffer8BitAccess'].map(listed.feature), [true, true]);
    assert.equal(listed.provides('VK_IMAGE_LAYOUT_ATTACHMENT_OPTIMAL'), true);
    assert.equal(load({}, { 'api-version': '1.2.0' }).feature('storageBuffer8BitAccess'), false);
  });

  it('believe a stated false over the API version', () => {
    const block = features({ multiview: false }, 'VkPhysicalDeviceVulkan11Features');
    assert.equal(load({ block }, { 'api-version': '1.3.0' }).feature('multiview'), false);
  });

  it('take the stronger of repeated limits', () => {
    const rate = (min, max) => ({
      VkPhysicalDeviceFragmentShadingRatePropertiesKHR: {
        minFragmentShadingRateAttachmentTexelSize: { width: min, height: min },
        maxFragmentShadingRateAttachmentTexelSize: { width: max, height: max },
      },
    });
    const target = load({
      a: limits({
        maxColorAttachments: 8,
        framebufferColorSampleCounts: ['VK_SAMPLE_COUNT_1_BIT'],
        lineWidthRange: [1, 8],
      }),
      b: limits({
        maxColorAttachments: 7,
        framebufferColorSampleCounts: ['VK_SAMPLE_COUNT_4_BIT'],
        lineWidthRange: [0, 4],
      }),
      c: { properties: rate(8, 16) },
      d: { properties: rate(16, 32) },
    });
    assert.equal(target.limit('maxColorAttachments'), 8);
    assert.equal(target.property('framebufferColorSampleCounts'), 5n);
    assert.deepEqual(target.property('lineWidthRange'), [0, 8]);
    assert.deepEqual(target.property('minFragmentShadingRateAttachmentTexelSize'), { width: 8, height: 8 });
    assert.deepEqual(target.property('maxFragmentShadingRateAttachmentTexelSize'), { width: 32, height: 32 });
    assert.equal(target.limit('maxFramebufferWidth'), undefined);
  });

  it('read properties by their type', () => {
    const members = { supportedDepthResolveModes: [], supportedStencilResolveModes: 5, independentResolve: 1 };
    const target = load({ a: { properties: { VkPhysicalDeviceDepthStencilResolvePropertiesKHR: members } } });
    assert.deepEqual(Object.keys(members).map(target.property), [0n, 5n, true]);
  });

  it('guarantee only what all alternatives give, and nothing optional or unlisted', () => {
    const blocks = {
      a: {
        ...features({ geometryShader: true, wideLines: true }),
        ...limits({ maxColorAttachments: 8, maxFramebufferLayers: 512 }),
        ...extensions('VK_EXT_load_store_op_none'),
      },
      b: {
        ...features({ geometryShader: true }),
        ...limits({ maxColorAttachments: 6 }),
        ...extensions('VK_KHR_load_store_op_none'),
      },
      optional: features({ tessellationShader: true }),
      unlisted: features({ logicOp: true }),
    };
    const target = load(blocks, { capabilities: [['a', 'b']], optionals: ['optional'] });
    assert.deepEqual(['geometryShader', 'wideLines', 'tessellationShader', 'logicOp'].map(target.feature), [
      true,
      false,
      false,
      false,
    ]);
    assert.deepEqual(['maxColorAttachments', 'maxFramebufferLayers'].map(target.limit), [6, undefined]);
    assert.equal(target.provides('VK_ATTACHMENT_LOAD_OP_NONE'), true);
    assert.equal(target.extension('VK_KHR_load_store_op_none'), false);
  });

  it('unite the tilings and variants of a format', () => {
    const formats = {
      VK_FORMAT_D32_SFLOAT: {
        VkFormatProperties: {
          linearTilingFeatures: ['VK_FORMAT_FEATURE_SAMPLED_IMAGE_BIT'],
          bufferFeatures: ['VK_FORMAT_FEATURE_VERTEX_BUFFER_BIT'],
        },
        VkFormatProperties2: { formatProperties: { optimalTilingFeatures: ['VK_FORMAT_FEATURE_STORAGE_IMAGE_BIT'] } },
        VkFormatProperties3KHR: {
          optimalTilingFeatures: ['VK_FORMAT_FEATURE_2_SAMPLED_IMAGE_DEPTH_COMPARISON_BIT', 'VK_NEWER'],
        },
      },
    };
    assert.deepEqual([D32, D16].map(load({ a: { formats } }).formatFeatures), [0x200000003n, undefined]);
    assert.deepEqual([D32, D16].map(device({ formats }).formatFeatures), [0x200000003n, 0n]);
    assert.equal(device({}).formatFeatures(D16), undefined);
  });

  it('tell a device from a floor', () => {
    const block = { properties: { VkPhysicalDeviceProperties: { deviceName: 'Toaster 9' } } };
    assert.deepEqual(
      [device(block), load({ block })].map(({ kind, name }) => [kind, name]),
      [
        ['device', 'Toaster 9'],
        ['floor', 'p'],
      ],
    );
  });

  it('do not deny a feature that the exporter could not ask about', () => {
    const listed = extensions('VK_EXT_fragment_density_map');
    const reported = features({ fragmentDensityMap: true }, 'VkPhysicalDeviceFragmentDensityMapFeaturesEXT');
    assert.deepEqual(
      [device(listed), device({ ...listed, ...reported }), device({})].map((target) =>
        target.feature('fragmentDensityMapDynamic'),
      ),
      [undefined, false, false],
    );
  });

  describe('that require others', () => {
    const blocks = { a: features({ geometryShader: true }), b: features({ wideLines: true }) };

    it('merge them, also in a cycle', () => {
      const text = file(blocks, {
        'one, two': profile(['a'], { profiles: ['base'] }),
        base: profile(['b'], { profiles: ['one, two'], 'api-version': '1.1.0' }),
      });
      const [target, ...others] = parseProfile(text, 'p.json', 'one, two', () => assert.fail('read the folder'));
      assert.deepEqual(['geometryShader', 'wideLines', 'multiview'].map(target.feature), [true, true, true]);
      assert.deepEqual(others, []);
      assert.deepEqual(
        parseProfile(text, 'p.json').map(({ name }) => name),
        ['one, two', 'base'],
      );
    });

    it('find them in sibling files, whose block names are their own', () => {
      const text = file({ a: blocks.a }, { top: profile(['a'], { profiles: ['base'] }) });
      const siblings = ['{ broken', '[]', file({ a: blocks.b }, { base: profile(['a']) })];
      const [target] = parseProfile(text, 'p.json', undefined, () =>
        siblings.map((text) => ({ text, label: 's.json' })),
      );
      assert.deepEqual(['geometryShader', 'wideLines'].map(target.feature), [true, true]);
    });
  });

  it('may have a byte order mark, comments and trailing commas', () => {
    const text = '\uFEFF{ // ours\n"profiles": { "p": { "api-version": "1.1", "capabilities": [], } } }';
    assert.equal(parseProfile(text, 'p.json')[0].feature('multiview'), true);
  });

  describe('that are broken', () => {
    const good = file({}, { a: profile([]), b: profile([]) });
    const one = (block, more?) => file({ block }, { p: profile(['block'], more) });
    const cases = [
      [' ', 'p.json: the file is empty'],
      ['{\n"profiles": {}\n"capabilities": {}}', 'p.json:3: not valid JSON: comma expected'],
      ['[]', 'p.json: a profile file must be an object'],
      ['{"name": "x"}', /^p.json: no "profiles" in this file/],
      [good, 'p.json: no profile is named "c"; the file has "a", "b"', 'c'],
      [
        file({}, { p: profile(['constructor']) }),
        'p.json:7: "p" lists "constructor", which is not under "capabilities"',
      ],
      [file({}, { p: { 'api-version': '1.0.0' } }), 'p.json:4: the profile "p" has no "capabilities"'],
      [file({}, { p: { capabilities: [] } }), 'p.json:4: the profile "p" has no "api-version"'],
      [one({}, { 'api-version': 1.3 }), 'p.json:7: "api-version" must be a version such as "1.3.204"'],
      [one({}, { profiles: ['base'] }), /^p.json:12: "p" requires the profile "base"/],
      [one({}, { capabilities: [3] }), 'p.json:9: each item of "capabilities" must be a string'],
      [one(features({ multiview: 'yes' })), 'p.json:6: "multiview" must be true or false'],
      [one(limits({ maxColorAttachments: 'many' })), 'p.json:7: "maxColorAttachments" must be a number'],
      [one({ extensions: ['VK_KHR_multiview'] }), 'p.json:4: "extensions" must be an object'],
    ];
    for (const [text, message, name] of cases) {
      it(`say ${message}`, () => {
        assert.throws(() => parseProfile(text, 'p.json', name), ProfileError);
        assert.throws(() => parseProfile(text, 'p.json', name), { message });
      });
    }
  });
});
