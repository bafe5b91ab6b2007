import { analyze } from './check';
import type { CheckOptions } from './check';

/** Analyzes a source in which `‸` marks the cursor. */
export function analyzeAt(marked: string, options?: CheckOptions) {
  const offset = marked.indexOf('‸');
  if (offset < 0) throw new Error('The source has no cursor.');
  const source = marked.replace('‸', '');
  return { analysis: analyze(source, options), offset, source };
}

/** Two subpasses: the second reads what the first wrote. */
export const DEFERRED = `void make(VkDevice device, VkFormat swapFormat) {
    const VkPipelineStageFlags kOutput = VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT;
    VkAttachmentDescription albedo = {};
    albedo.format = VK_FORMAT_R8G8B8A8_UNORM;
    albedo.samples = VK_SAMPLE_COUNT_1_BIT;
    albedo.loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR;
    albedo.finalLayout = VK_IMAGE_LAYOUT_GENERAL;
    VkAttachmentDescription attachments[] = {albedo};
    VkAttachmentReference written = {0, VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL};
    VkAttachmentReference read = {.attachment = 0, .layout = VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL};
    VkSubpassDescription fill = {.colorAttachmentCount = 1, .pColorAttachments = &written};
    VkSubpassDescription light = {.inputAttachmentCount = 1, .pInputAttachments = &read};
    VkSubpassDescription subpasses[] = {fill, light};
    VkSubpassDependency link = {};
    link.srcSubpass = 0;
    link.dstSubpass = 1;
    link.srcStageMask = kOutput;
    link.dstStageMask = VK_PIPELINE_STAGE_FRAGMENT_SHADER_BIT;
    link.srcAccessMask = VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT;
    link.dstAccessMask = VK_ACCESS_INPUT_ATTACHMENT_READ_BIT;
    link.dependencyFlags = VK_DEPENDENCY_BY_REGION_BIT;
    VkRenderPassCreateInfo info = {VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO};
    info.attachmentCount = 1;
    info.pAttachments = attachments;
    info.subpassCount = std::size(subpasses);
    info.pSubpasses = subpasses;
    info.dependencyCount = 1;
    info.pDependencies = &link;
    VkRenderPass pass;
    vkCreateRenderPass(device, &info, nullptr, &pass);
}
`;

/** Puts the cursor of `phrase` into the first place where the source has that phrase. */
export function withCursor(source: string, phrase: string) {
  const plain = phrase.replace('‸', '');
  if (!source.includes(plain)) throw new Error(`The source lacks ${plain}`);
  return source.replace(plain, phrase);
}
