import assert from 'node:assert/strict';
import { findings } from '../../support/check';

const HELPERS = `
static VkRenderPass makePass(VkDevice device) {
  VkSubpassDescription subpass{};
  VkRenderPassCreateInfo info{VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO};
  info.subpassCount = 1; info.pSubpasses = &subpass;
  VkRenderPass pass; vkCreateRenderPass(device, &info, nullptr, &pass); return pass;
}
static void makeFramebuffer(VkDevice device, VkRenderPass pass, uint32_t count, const VkImageView *views) {
  VkFramebufferCreateInfo info{VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO};
  info.renderPass = pass; info.attachmentCount = count; info.pAttachments = views;
  info.width = info.height = info.layers = 1;
  VkFramebuffer made; vkCreateFramebuffer(device, &info, nullptr, &made);
}`;

const wrongCounts = (source: string) => findings(source, { only: /00876/ }).map(({ text }) => text);

describe('a pass that reaches a helper as an argument', () => {
  it('is followed from the function that returns it', () => {
    const source = `${HELPERS}
      void start(VkDevice device, const VkImageView *views) {
        VkRenderPass pass = makePass(device);
        makeFramebuffer(device, pass, 0, views);
        makeFramebuffer(device, pass, 1, views);
      }`;
    assert.deepEqual(wrongCounts(source), ['1']);
  });
  it('is followed from a global that another function sets', () => {
    const source = `${HELPERS}
      static VkRenderPass mainPass;
      void start(VkDevice device) { mainPass = makePass(device); }
      void resize(VkDevice device, const VkImageView *views) {
        makeFramebuffer(device, mainPass, 1, views);
      }`;
    assert.deepEqual(wrongCounts(source), ['1']);
  });
});
