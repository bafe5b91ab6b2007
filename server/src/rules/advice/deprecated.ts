import type { Rule } from '../rule';

const OLD_STRUCTS = /^Vk(RenderPassCreateInfo2?|FramebufferCreateInfo|RenderPassBeginInfo)$/;

export const deprecatedRenderPass: Rule = {
  ids: ['vkpass-deprecated'],
  severity: 'hint',
  device: 'required',
  summary: 'Vulkan 1.4 deprecates render pass and framebuffer objects in favor of dynamic rendering.',
  struct(struct, { report, target }) {
    if (!OLD_STRUCTS.test(struct.type) || !target?.extension('VK_VERSION_1_4')) return;
    report({
      at: struct,
      message: `Vulkan 1.4 deprecates ${struct.type} in favor of dynamic rendering with VkRenderingInfo.`,
      tag: 'deprecated',
    });
  },
};
