import assert from 'node:assert/strict';
import { completionsAt } from '../../server/src/ide/completion';
import { findings } from '../support/check';
import { DEFERRED, analyzeAt } from '../support/cursor';

function complete(marked: string, name = 'main.cpp') {
  const { analysis, offset } = analyzeAt(marked, { name });
  return completionsAt(analysis, offset);
}

const first = (count: number, body: string, name?: string) =>
  complete(`void make() {\n${body}\n}`, name)
    .slice(0, count)
    .map(({ text }) => text);

const COLOR = 'VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT';
const COLOR_ACCESSES = ['VK_ACCESS_COLOR_ATTACHMENT_READ_BIT', 'VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT'];
const HPP_COLOR = 'vk::PipelineStageFlagBits::eColorAttachmentOutput';

describe('completion', () => {
  const accessCases = {
    'a half-typed assignment': `VkSubpassDependency dep{};\ndep.dstStageMask = ${COLOR};\ndep.dstAccessMask = VK_‸`,
    'a second operand': `VkSubpassDependency dep{};\ndep.dstStageMask = ${COLOR};\ndep.dstAccessMask = (VK_ACCESS_NONE | ‸`,
    'an element, with the stage further down': `std::array<VkSubpassDependency, 2> d;\nd[0].srcStageMask = VK_PIPELINE_STAGE_HOST_BIT;\nd[1].srcAccessMask |= ‸;\nd[1].srcStageMask = ${COLOR};`,
    'a reference to an element': `std::vector<VkSubpassDependency> all;\nauto &dep = all.emplace_back();\ndep.srcStageMask = ${COLOR};\ndep.srcAccessMask = ‸`,
    'a named mask': `const auto output = ${COLOR};\nVkSubpassDependency dep{};\ndep.srcStageMask = output;\ndep.srcAccessMask = ‸`,
    'an unclosed designated list': `VkSubpassDependency2 deps[] = {{0}, {.srcStageMask = ${COLOR}, .srcAccessMask = ‸`,
    'a constant that feeds the mask': `const VkAccessFlags writes = VK_ACC‸;\nVkSubpassDependency dep = {0, 1, ${COLOR}, 0, writes};`,
    'a positional list': `VkSubpassDependency dep = {0, 1, VK_PIPELINE_STAGE_VERTEX_SHADER_BIT, ${COLOR}, 0, ‸};`,
    'a std::array': `std::array<VkSubpassDependency, 1> deps = {{{0, 1, ${COLOR}, 0, ‸}}};`,
    'a pushed list': `std::vector<VkSubpassDependency> deps;\ndeps.push_back({0, 1, ${COLOR}, 0, VK‸});`,
  };
  for (const [name, body] of Object.entries(accessCases)) {
    it(`puts supported accesses first in ${name}`, () => assert.deepEqual(first(2, body), COLOR_ACCESSES));
  }

  it('offers a snippet whose name is typed past a hyphen', () => {
    const marked = 'void make() { VkSubpassDependency deps[] = { dependency-shadow-m‸ }; }';
    const { range } = complete(marked).find(({ label }) => label === 'dependency-shadow-map');
    assert.equal(marked.slice(range.start, range.end), 'dependency-shadow-m');
  });

  it('spells for vulkan.hpp', () => {
    const expected = ['vk::AccessFlagBits::eColorAttachmentRead'];
    assert.deepEqual(
      first(1, `auto dep = vk::SubpassDependency().setSrcStageMask(${HPP_COLOR})\n.setSrcAccessMask(‸`),
      expected,
    );
    assert.deepEqual(first(1, `vk::SubpassDependency dep(0, 1, ${HPP_COLOR}, {}, vk::‸`), expected);
    assert.deepEqual(
      first(1, `vk::SubpassDependency dep;\ndep.setSrcStageMask(${HPP_COLOR});\ndep.setSrcAccessMask(Bit::e‸`),
      ['eColorAttachmentRead'],
    );
  });
  it('puts last the stages that a subpass lacks', () => {
    const stages = (subpass: string) =>
      complete(`VkSubpassDependency dep = {.srcSubpass = ${subpass}, .srcStageMask = ‸`);
    const compute = (subpass: string) => stages(subpass).find(({ text }) => text.includes('COMPUTE')).detail;
    assert.deepEqual([compute('0'), compute('VK_SUBPASS_EXTERNAL')], ['a subpass has no such stage', undefined]);
  });
  it("picks layouts for the reference's role", () => {
    assert.deepEqual(first(1, 'VkAttachmentReference a = {0, ‸};\nsubpass.pColorAttachments = &a;'), [
      'VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL',
    ]);
    assert.deepEqual(first(1, 'VkAttachmentReference depthRef;\ndepthRef.layout = ‸'), [
      'VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL',
    ]);
  });
  it('offers only the right sType', () =>
    assert.deepEqual(first(9, 'VkSubpassDependency2KHR dep = {‸', 'main.c'), [
      'VK_STRUCTURE_TYPE_SUBPASS_DEPENDENCY_2',
    ]));
  it('offers nothing outside render pass code', () => {
    for (const body of [
      'VkImageMemoryBarrier b;\nb.srcAccessMask = ‸',
      'int a = 0;\n‸',
      'VkSubpassDependency d;\n// d.srcAccessMask = ‸',
      'VkSubpassDependency d;\nputs("‸',
      'VkSubpassDependency d;\nint n = ‸',
    ]) {
      assert.deepEqual(first(9, body), [], body);
    }
  });

  describe('snippets', () => {
    const filled = (text: string) => text.replace(/\$\{\d:(\w+)\}/g, '$1');
    const places = {
      'C statements': ['main.c', 'void make() {\nVkSubpassDescription subpass;\n‸\n}'],
      'C++ elements': ['main.cpp', 'VkSubpassDependency2 deps[] = {\n‸\n};'],
      'vulkan.hpp statements': ['main.cpp', 'void make() {\nvk::SubpassDescription subpass;\ndep‸\n}'],
    };
    for (const [place, [name, marked]] of Object.entries(places)) {
      it(`are valid dependencies as ${place}`, () => {
        const snippets = complete(marked, name);
        assert.equal(snippets.length, 5);
        for (const { text } of snippets) {
          const { analysis } = analyzeAt(marked.replace(/\w*‸/, `${filled(text)}‸`), { name });
          assert.equal(analysis.looseDependencies.length, 1, text);
          assert.notEqual(analysis.looseDependencies[0].dstAccess.value ?? 0n, 0n);
          assert.deepEqual(
            analysis.diagnostics.filter(({ severity }) => severity === 'error'),
            [],
          );
        }
      });
    }
    it('leave no hazard between a G-buffer and its lighting', () => {
      const marked = DEFERRED.replace(/VkSubpassDependency link[^]*REGION_BIT;/, '‸').replace('&link', '&dependency');
      const { text } = complete(marked).find(({ label }) => label === 'dependency-gbuffer');
      assert.deepEqual(findings(marked.replace('‸', filled(text)), { only: /^(VUID|SYNC)/ }), []);
    });
  });
});
