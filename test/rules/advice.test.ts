import assert from 'node:assert/strict';
import { parseProfile } from '../../server/src/vulkan/profile';
import { findings } from '../support/check';
import { fixed, found, source } from './hazards/passes';

const COLOR = 'format CLEAR/STORE UNDEFINED>GENERAL';

describe('advice', () => {
  it('spares a multisampled attachment the trip through memory', () => {
    const only = /image-requires-memory/;
    const pass = (ops: string, subpass = 'color:0:COLOR resolve:1:COLOR') => ({
      attachments: [`format ${ops} COLOR>GENERAL x4 LOAD/STORE`, COLOR],
      subpasses: [subpass],
    });
    const seen = (sketch) => found(sketch, only).map(({ severity, text }) => `${severity} ${text}`);
    assert.deepEqual(seen(pass('CLEAR/STORE')), ['information VK_ATTACHMENT_STORE_OP_STORE']);
    assert.deepEqual(seen(pass('CLEAR/STORE', 'color:0:COLOR')), ['hint VK_ATTACHMENT_STORE_OP_STORE']);
    assert.deepEqual(seen(pass('LOAD/DONT_CARE')), ['hint VK_ATTACHMENT_LOAD_OP_LOAD']);
    assert.deepEqual(seen(pass('CLEAR/DONT_CARE')), []);
    const chosen = 'attachments[0].samples = unknown;';
    assert.equal(seen({ ...pass('CLEAR/STORE'), before: chosen }).length, 1);
    assert.deepEqual(seen({ ...pass('CLEAR/STORE', 'color:0:COLOR'), before: chosen }), []);
    const sampled = 'attachments[0].finalLayout = VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL;';
    assert.deepEqual(seen({ ...pass('CLEAR/STORE'), before: sampled }), []);
    assert.equal(fixed(pass('CLEAR/STORE'), only), source(pass('CLEAR/DONT_CARE')));
  });

  it('finds an attachment that nothing uses', () => {
    const seen = (subpass: string, before = '') =>
      found({ attachments: [COLOR, COLOR], subpasses: [subpass], before }, /unused-attachment/).map((f) => f.message);
    assert.deepEqual(seen('color:0:COLOR'), ['No subpass uses attachment 1, so it is not cleared.']);
    assert.deepEqual(seen('color:0:COLOR color:1:COLOR'), []);
    assert.deepEqual(seen('color:0:COLOR color:unknown:COLOR'), []);
    assert.deepEqual(seen('color:0:COLOR color:1:COLOR', 'if (unknown) subpasses[0].colorAttachmentCount = 1;'), []);
    assert.deepEqual(seen('color:0:COLOR color:2:COLOR'), []);
    assert.deepEqual(seen('color:0:COLOR', 'info.pNext = extensions();'), []);
  });

  it('finds contents that a subpass in between does not preserve', () => {
    const seen = (middle: string, last: string, ...ends: string[]) =>
      found(
        {
          attachments: [COLOR, COLOR],
          subpasses: ['color:0:COLOR', `color:1:COLOR ${middle}`, last],
          dependencies: ends.map((pair) => `${pair} OUTPUT:CW FRAGMENT|OUTPUT:INPUT|CW`),
        },
        /not-preserved/,
      ).map(({ message }) => message);
    const reader = 'input:0:SAMPLED';
    assert.match(seen('', reader, '0>1', '1>2').join(), /^Subpass 1 neither uses nor preserves attachment 0, /);
    assert.deepEqual(seen('preserve:0', reader, '0>1', '1>2'), []);
    assert.deepEqual(seen('preserve:unknown', reader, '0>1', '1>2'), []);
    assert.deepEqual(seen('', reader, '0>1', '1>2', '0>2'), []);
    assert.deepEqual(seen('', 'color:1:COLOR resolve:0:COLOR', '0>1', '1>2'), []);
  });

  const twoSubpasses = (...dependencies: string[]) => ({
    attachments: [COLOR],
    subpasses: ['color:0:COLOR', 'input:0:SAMPLED'],
    dependencies,
  });

  it('suggests by region where only attachments are ordered', () => {
    const only = /could-be-by-region/;
    const local = '0>1 OUTPUT:CW FRAGMENT:INPUT';
    assert.equal(found(twoSubpasses(local), only).length, 1);
    assert.equal(fixed(twoSubpasses(local), only), source(twoSubpasses(`${local} BY_REGION`)));
    for (const other of [
      `${local} BY_REGION`,
      `${local} unknown`,
      '0>1 OUTPUT:CW FRAGMENT:INPUT|SHADER_READ',
      '0>1 OUTPUT:CW FRAGMENT|VERTEX_SHADER:INPUT',
      'x>0 OUTPUT:CW OUTPUT:CW',
      '1>x OUTPUT:CW OUTPUT:CW',
    ]) {
      assert.deepEqual(found(twoSubpasses(other), only), [], other);
    }
  });

  it('finds a duplicate dependency', () => {
    const seen = (...dependencies: string[]) =>
      found(twoSubpasses(...dependencies), /duplicate-dependency/).map(({ message }) => message);
    const first = '0>1 OUTPUT:CW FRAGMENT:INPUT';
    assert.deepEqual(seen(first, first), ['Dependency 1 is the same as dependency 0, so it adds nothing.']);
    assert.deepEqual(seen(first, '0>1 LATE:DW FRAGMENT:INPUT'), []);
    assert.deepEqual(seen('0>1 OUTPUT:one() FRAGMENT:INPUT', '0>1 OUTPUT:two() FRAGMENT:INPUT'), []);
  });

  it('finds masks that a chained barrier replaces', () => {
    const seen = (own: string, next = '&barrier') =>
      found(
        `void build(VkDevice device, VkRenderPass *pass) {
          VkMemoryBarrier2 barrier = {VK_STRUCTURE_TYPE_MEMORY_BARRIER_2, .srcStageMask = VK_PIPELINE_STAGE_2_HOST_BIT};
          VkSubpassDependency2 entry = {VK_STRUCTURE_TYPE_SUBPASS_DEPENDENCY_2, ${next}, VK_SUBPASS_EXTERNAL, 0, ${own}};
          VkRenderPassCreateInfo2 info = {.dependencyCount = 1, .pDependencies = &entry};
          vkCreateRenderPass2(device, &info, NULL, pass);
        }`,
        /ignored-masks/,
      ).map(({ severity, text }) => `${severity} ${text}`);
    assert.deepEqual(seen('VK_PIPELINE_STAGE_TRANSFER_BIT'), ['information VK_PIPELINE_STAGE_TRANSFER_BIT']);
    assert.deepEqual(seen('VK_PIPELINE_STAGE_HOST_BIT'), ['hint VK_PIPELINE_STAGE_HOST_BIT']);
    assert.deepEqual(seen('0'), []);
    assert.deepEqual(seen('VK_PIPELINE_STAGE_TRANSFER_BIT', 'NULL'), []);
  });

  it('marks the old structs as deprecated for a 1.4 target only', () => {
    const targetOf = (version: string) =>
      parseProfile(
        JSON.stringify({ capabilities: {}, profiles: { gpu: { 'api-version': version, capabilities: [] } } }),
        'gpu.json',
      )[0];
    const seen = (...targets) =>
      findings(source(twoSubpasses()), { name: 'main.c', targets, only: /deprecated/ }).map(
        ({ severity, tag, text }) => `${severity} ${tag} ${text}`,
      );
    assert.deepEqual(seen(targetOf('1.4.0')), ['hint deprecated info']);
    assert.deepEqual(seen(targetOf('1.3.0')), []);
    assert.deepEqual(seen(), []);
  });
});
