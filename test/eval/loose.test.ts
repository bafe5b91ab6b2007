import assert from 'node:assert/strict';
import { findings } from '../support/check';

const BACKWARDS = '{2, 1, VK_PIPELINE_STAGE_VERTEX_SHADER_BIT, VK_PIPELINE_STAGE_VERTEX_SHADER_BIT}';
const found = (source: string, only = /00864/) => findings(source, { only }).map(({ severity }) => severity);
const creating = (count: number | string, second = BACKWARDS) => `void f(VkDevice device, bool both) {
  VkSubpassDependency d[2] = {{VK_SUBPASS_EXTERNAL, 0, 1, 1}, ${second}}; VkSubpassDescription s = {};
  VkRenderPassCreateInfo info = {VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO, 0, 0, 0, 0, 1, &s, ${count}, d};
  vkCreateRenderPass(device, &info, 0, &pass); }`;

describe('a dependency that no call consumes', () => {
  it('is judged at file scope', () =>
    assert.deepEqual(found(`static const VkSubpassDependency d = ${BACKWARDS};`), ['error']));
  it('is judged in its last state', () => {
    assert.deepEqual(found(`void f() { VkSubpassDependency d = ${BACKWARDS}; d.dstSubpass = 3; }`), []);
  });
  it('may be completed by the caller that gets it', () => {
    assert.deepEqual(found('void f() { VkSubpassDependency d{}; d.srcSubpass = 2; }'), ['error']);
    assert.deepEqual(found('VkSubpassDependency f() { VkSubpassDependency d{}; d.srcSubpass = 2; return d; }'), []);
  });
  it('is dead code beside a pass that is created without it', () =>
    assert.deepEqual(found(creating(1)), ['information']));
  it('is pointed out when the count forgets it', () => {
    assert.deepEqual(found(creating(1), /leftover/), ['information']);
    for (const source of [creating(2), creating('both ? 2u : 1u'), creating('count()'), creating(1, '{}')])
      assert.deepEqual(found(source, /leftover/), []);
  });
});
