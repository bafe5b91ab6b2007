import assert from 'node:assert/strict';
import { isWorthChecking, mayBeWorthChecking } from '../../server/src/workspace/sift';

const TELLING =
  `VkRenderPassCreateInfo2 vk::SubpassDependency vkCreateRenderPass( d.createRenderPassUnique( d.srcSubpass
  VkFramebufferCreateInfo VkRenderPassBeginInfo VkRenderingAttachmentInfo vkCmdNextSubpass2KHR( c.beginRendering(
  VkGraphicsPipelineCreateInfo VkPipelineRenderingCreateInfo VK_ATTACHMENT_LOAD_OP_CLEAR vk::AttachmentLoadOp
  PassBuilder make_render_pass //vkpass-ignore`.split(/\s+/);

function verdicts(text: string) {
  return [isWorthChecking(text), mayBeWorthChecking(Buffer.from(text))];
}

describe('sifting files before they are parsed', () => {
  it('keeps a file for any word that can matter, however far from words that cannot', () => {
    for (const word of TELLING) {
      for (let gap = 900; gap < 1200; gap++)
        assert.deepEqual(verdicts(`Pass pass Rendering LoadOp ${' '.repeat(gap)}${word}`), [true, true], word);
    }
  });

  it('drops other files, and copies of the Vulkan headers', () => {
    assert.deepEqual(verdicts('bool checkPassword(const char *password); VkComputePipelineCreateInfo info;'), [
      false,
      false,
    ]);
    assert.deepEqual(verdicts('#define VULKAN_CORE_H_ 1\ntypedef struct VkRenderPassCreateInfo {'), [false, false]);
  });

  it('keeps UTF-16, whose words it cannot see', () => {
    assert.ok(mayBeWorthChecking(Buffer.from('\ufeffVkSubpassDependency a;', 'utf16le')));
  });
});
