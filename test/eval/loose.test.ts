import assert from 'node:assert/strict';
import { analyze, findings } from '../support/check';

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
    const perTurn = creating('turn + 1').replace('{\n', '{ for (uint32_t turn = 0; turn < 2; turn++) {') + '}';
    const called = `${creating('both ? 2u : 1u')} void g() { f(device, false); }`;
    for (const source of [
      perTurn,
      called,
      creating(2),
      creating('both ? 2u : 1u'),
      creating('count()'),
      creating(1, '{}'),
    ])
      assert.deepEqual(found(source, /leftover/), []);
  });
});

describe('attachments that go to a wrapper out of sight', () => {
  const source = (parameter: string, write: string) => `bool createPass(${parameter});
    void f() { std::vector<VkAttachmentDescription> all(2); all[1].samples = VK_SAMPLE_COUNT_1_BIT; ${write} createPass(all); }`;
  const MISTAKE = 'all[1].finalLayout = VK_IMAGE_LAYOUT_UNDEFINED;';
  const codes = (text: string) => findings(text).map(({ code }) => code);
  it('are judged if it cannot change them', () => {
    const text = source('const std::vector<VkAttachmentDescription> &', MISTAKE);
    assert.deepEqual(codes(text), ['VUID-VkAttachmentDescription-finalLayout-00843']);
    assert.deepEqual(analyze(text).passes, []);
  });
  it('are left alone if it can', () =>
    assert.deepEqual(codes(source('std::vector<VkAttachmentDescription> &', MISTAKE)), []));
  it('may lack what the wrapper fills in', () =>
    assert.deepEqual(codes(source('const std::vector<VkAttachmentDescription> &', '')), []));
});
