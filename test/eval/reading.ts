import assert from 'node:assert/strict';
import { analyze } from '../support/check';
import type { CheckOptions } from '../support/check';

/** Code that hands `count` references at `data` to Vulkan. */
export function create(data: string, count: string | number) {
  return `{ VkSubpassDescription subpass = {0}; subpass.colorAttachmentCount = ${count}; subpass.pColorAttachments = ${data};
    VkRenderPassCreateInfo info = {VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO}; info.subpassCount = 1; info.pSubpasses = &subpass;
    VkRenderPass pass; vkCreateRenderPass(device, &info, 0, &pass); }`;
}

function spell(subpass) {
  const { colorAttachmentCount: count, pColorAttachments: references } = subpass.struct.members;
  if (references.state === 'dangling') return 'dangling';
  if (count.value === undefined || references.state === 'unknown') return '…';
  return references.elements.map(({ members }) => members.attachment.value ?? '?').join();
}

/**
 * The color attachment indices of the first subpass in each form of each pass, such as `0,1`. `?` is an unknown index
 * and `…` an unknown list.
 */
export function indicesIn(source: string, options: CheckOptions = {}) {
  const forms = analyze(source, options).passes.flatMap(({ variants }) =>
    variants.map(({ pass }) => (pass.subpasses.items[0] ? spell(pass.subpasses.items[0]) : '…')),
  );
  return [...new Set(forms)].sort().join(' | ');
}

/** Each case is a title, what Vulkan receives, a function's body, and perhaps what stands above the function. */
export function reads(cases: [string, string, string, string?][], options: CheckOptions = {}) {
  for (const [title, expected, body, above = ''] of cases) {
    it(title, () => {
      const source = `typedef VkAttachmentReference Ref;\n${above}\nvoid build(VkDevice device, bool a, bool b, uint32_t n) {\n${body}\n}\n`;
      assert.equal(indicesIn(source, options), expected);
    });
  }
}
