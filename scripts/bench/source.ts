// Generated render pass code, and keystrokes in it.
import type { Position, TextEdit } from 'vscode-languageserver';

const HEAD = '#include <array>\n#include <vector>\n#include <vulkan/vulkan.h>\n';
const WRITES_COLOR = 'VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT';
const TYPED_AFTER = `dstAccessMask = ${WRITES_COLOR}`;
/** Wrong for the dependency's stages, so that a finding proves that the edit was analyzed. */
const TYPED = ' | VK_ACCESS_TRANSFER_READ_BIT';
export const TYPED_MISTAKE = 'VUID-VkSubpassDependency-dstAccessMask-00869';

export interface SourceOptions {
  /** Each pass lacks an access bit, for which it gets a finding with notes. */
  readonly hasHazards?: boolean;
}

/** Whole functions, to at least this many lines. Each makes a valid pass, with containers and a branch. */
export function passSource(lines: number, { hasHazards = false }: SourceOptions = {}): string {
  const count = Math.ceil(lines / (passFunction(0, hasHazards).split('\n').length - 1));
  return HEAD + Array.from({ length: count }, (_, index) => passFunction(index, hasHazards)).join('');
}

/**
 * Types a wrong access bit one character at a time, then deletes it, in one function after another all over the file.
 * Most of the states in between do not compile. `isMistake` marks the one in which the word is complete.
 */
export function* keystrokes(text: string): Generator<TextEdit & { isMistake: boolean }, never> {
  const places = placesAfter(text, TYPED_AFTER);
  for (let turn = 0; ; turn++) {
    // A prime stride visits every function.
    const start = places[((places.length >> 1) + turn * 7919) % places.length] as Position;
    const at = (typed: number): Position => ({ ...start, character: start.character + typed });
    for (const [index, newText] of [...TYPED].entries())
      yield { range: { start: at(index), end: at(index) }, newText, isMistake: index === TYPED.length - 1 };
    yield { range: { start, end: at(TYPED.length) }, newText: '', isMistake: false };
  }
}

export function placesAfter(text: string, word: string): Position[] {
  return text
    .split('\n')
    .flatMap((content, line) =>
      content.includes(word) ? { line, character: content.indexOf(word) + word.length } : [],
    );
}

function passFunction(index: number, hasHazard: boolean): string {
  return `
VkRenderPass createPass${index}(VkDevice device, VkFormat format, bool keepDepth)
{
    std::array<VkAttachmentDescription, 2> attachments{};
    attachments[0].format = format;
    attachments[0].samples = VK_SAMPLE_COUNT_1_BIT;
    attachments[0].loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR;
    attachments[0].storeOp = VK_ATTACHMENT_STORE_OP_STORE;
    attachments[0].stencilLoadOp = VK_ATTACHMENT_LOAD_OP_DONT_CARE;
    attachments[0].stencilStoreOp = VK_ATTACHMENT_STORE_OP_DONT_CARE;
    attachments[0].initialLayout = VK_IMAGE_LAYOUT_UNDEFINED;
    attachments[0].finalLayout = VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL;
    attachments[1] = attachments[0];
    attachments[1].format = VK_FORMAT_D32_SFLOAT;
    attachments[1].finalLayout = VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL;
    if (!keepDepth) {
        attachments[1].storeOp = VK_ATTACHMENT_STORE_OP_DONT_CARE;
    }

    VkAttachmentReference color = {0, VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL};
    VkAttachmentReference depth = {1, VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL};
    VkSubpassDescription subpass{};
    subpass.pipelineBindPoint = VK_PIPELINE_BIND_POINT_GRAPHICS;
    subpass.colorAttachmentCount = 1;
    subpass.pColorAttachments = &color;
    subpass.pDepthStencilAttachment = &depth;

    std::vector<VkSubpassDependency> dependencies;
    VkSubpassDependency dependency{};
    dependency.srcSubpass = VK_SUBPASS_EXTERNAL;
    dependency.dstSubpass = 0;
    dependency.srcStageMask = VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT;
    dependency.dstStageMask = VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT;
    dependency.srcAccessMask = ${hasHazard ? '0' : WRITES_COLOR};
    dependency.dstAccessMask = ${WRITES_COLOR};
    dependencies.push_back(dependency);
    dependency.srcStageMask = VK_PIPELINE_STAGE_LATE_FRAGMENT_TESTS_BIT;
    dependency.dstStageMask = VK_PIPELINE_STAGE_EARLY_FRAGMENT_TESTS_BIT;
    dependency.srcAccessMask = VK_ACCESS_DEPTH_STENCIL_ATTACHMENT_WRITE_BIT;
    dependency.dstAccessMask = VK_ACCESS_DEPTH_STENCIL_ATTACHMENT_WRITE_BIT;
    dependencies.push_back(dependency);

    VkRenderPassCreateInfo info{};
    info.sType = VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO;
    info.attachmentCount = static_cast<uint32_t>(attachments.size());
    info.pAttachments = attachments.data();
    info.subpassCount = 1;
    info.pSubpasses = &subpass;
    info.dependencyCount = static_cast<uint32_t>(dependencies.size());
    info.pDependencies = dependencies.data();

    VkRenderPass pass = VK_NULL_HANDLE;
    vkCreateRenderPass(device, &info, nullptr, &pass);
    return pass;
}
`;
}
