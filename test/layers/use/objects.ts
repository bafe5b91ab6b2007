// The images, pipelines and barriers that a render pass and dynamic rendering both need, as C.
import * as words from '../generate/vocabulary';
import type { Attachment, Mask, Masks, Name } from '../pass';
import { cValue } from '../writers/spelling';
import { vary } from './choices';

export const SIZE = 16;
export const sType = (name: string) => `.sType = VK_STRUCTURE_TYPE_${name}`;
export const formatOf = (name: Name) => `VK_FORMAT_${name}`;
export const nearby = (topic: string, count: number) => vary(topic, count, count + 1, Math.max(0, count - 1));
export const layersOf = (viewMask: number) => Math.max(1, 32 - Math.clz32(viewMask));

const samplesOf = (topic: string, samples: Name) => vary(topic, samples, samples === '1' ? 4 : 1);
const sizeOf = (topic: string) => vary(topic, SIZE, SIZE / 2, SIZE * 2);

export function usageOf({ format }: Attachment) {
  const drawn = words.isColor(format) ? 'COLOR_ATTACHMENT' : 'DEPTH_STENCIL_ATTACHMENT';
  const all = [drawn, 'INPUT_ATTACHMENT', 'SAMPLED', 'TRANSFER_SRC'].map((name) => `VK_IMAGE_USAGE_${name}_BIT`);
  all.push('VK_IMAGE_USAGE_ATTACHMENT_FEEDBACK_LOOP_BIT_EXT');
  const fewer = [...all.map((_, at) => all.toSpliced(at, 1)), all.toSpliced(1, 2)];
  return vary('usage', all.join(' | '), ...fewer.map((bits) => bits.join(' | ')));
}

/** Declares `view<index>`. */
export function imageView(attachment: Attachment, index: number, layers: number) {
  const { format, samples } = attachment;
  const alike = [...words.COLOR_FORMATS, ...words.DEPTH_FORMATS].filter(
    (other) => `${words.aspectsOf(other)}` === `${words.aspectsOf(format)}`,
  );
  const levels = samples === '1' ? 2 : 1;
  const aspects = cValue('VkImageAspectFlags', words.aspectsOf(format));
  const swizzle = vary('swizzle', 0, 'VK_COMPONENT_SWIZZLE_R', 'VK_COMPONENT_SWIZZLE_G');
  const level = levels === 1 ? '0, 1' : vary('levels', '0, 1', '0, 2', '1, 1', '0, VK_REMAINING_MIP_LEVELS');
  const layer = vary('view layers', `0, ${layers}`, '0, 1', '1, VK_REMAINING_ARRAY_LAYERS');
  return `const VkImageCreateInfo image_info${index} = {${sType('IMAGE_CREATE_INFO')}, .imageType = VK_IMAGE_TYPE_2D,
    .format = ${vary('format', formatOf(format), ...alike.map(formatOf))}, .extent = {${sizeOf('image size')}, ${sizeOf('image size')}, 1},
    .mipLevels = ${levels}, .arrayLayers = ${layers + 1}, .samples = ${levels === 1 ? samplesOf('samples', samples) : 1}, .usage = ${usageOf(attachment)}};
VkImage image${index};
vkCreateImage(device, &image_info${index}, NULL, &image${index});
bind_memory(device, image${index});
const VkImageViewCreateInfo view_info${index} = {${sType('IMAGE_VIEW_CREATE_INFO')}, .image = image${index},
    .viewType = VK_IMAGE_VIEW_TYPE_2D_ARRAY, .format = image_info${index}.format, .components.r = ${swizzle},
    .subresourceRange = {${aspects}, ${level}, ${layer}}};
VkImageView view${index};
vkCreateImageView(device, &view_info${index}, NULL, &view${index});`;
}

export function renderArea() {
  const offset = () => vary('render area', 0, 1, -1);
  const size = () => vary('render area', SIZE, 0, SIZE - 1, SIZE + 1);
  return `.renderArea = {{${offset()}, ${offset()}}, {${size()}, ${size()}}}`;
}

/** `target` is the members that tie the pipeline to a subpass or to attachment formats. */
export function pipeline(target: string, colorCount: number, samples: Name) {
  const state = (type: string, name: string, members = '') =>
    `&(VkPipeline${type}StateCreateInfo){${sType(`PIPELINE_${name}_STATE_CREATE_INFO`)}, ${members}}`;
  return `{
const VkPipelineColorBlendAttachmentState blends[8] = {0};
VkGraphicsPipelineCreateInfo info = {${sType('GRAPHICS_PIPELINE_CREATE_INFO')}, ${target}, .layout = empty_layout(device), .stageCount = 1,
    .pStages = &(VkPipelineShaderStageCreateInfo){${sType('PIPELINE_SHADER_STAGE_CREATE_INFO')},
        .stage = VK_SHADER_STAGE_VERTEX_BIT, .module = vertex_shader(device), .pName = "main"},
    .pVertexInputState = ${state('VertexInput', 'VERTEX_INPUT')},
    .pInputAssemblyState = ${state('InputAssembly', 'INPUT_ASSEMBLY', '.topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST')},
    .pViewportState = ${state('Viewport', 'VIEWPORT', 'NULL, 0, 1, &(VkViewport){0, 0, 4, 4, 0, 1}, 1, &(VkRect2D){{0, 0}, {4, 4}}')},
    .pRasterizationState = ${state('Rasterization', 'RASTERIZATION', `.lineWidth = 1, .rasterizerDiscardEnable = ${vary('discard', 0, 1)}`)},
    .pMultisampleState = ${state('Multisample', 'MULTISAMPLE', `.rasterizationSamples = ${samplesOf('pipeline samples', samples)}`)},
    .pDepthStencilState = ${state('DepthStencil', 'DEPTH_STENCIL')},
    .pColorBlendState = ${state('ColorBlend', 'COLOR_BLEND', `.attachmentCount = ${nearby('blend count', colorCount)}, .pAttachments = blends`)}};
${vary('no state', '', 'info.pDepthStencilState = NULL;', 'info.pColorBlendState = NULL;')}
VkPipeline pipeline;
vkCreateGraphicsPipelines(device, VK_NULL_HANDLE, 1, &info, NULL, &pipeline);
}`;
}

export const FEEDBACK: Masks = {
  srcStageMask: ['COLOR_ATTACHMENT_OUTPUT'],
  dstStageMask: ['FRAGMENT_SHADER'],
  srcAccessMask: ['COLOR_ATTACHMENT_WRITE'],
  dstAccessMask: ['INPUT_ATTACHMENT_READ'],
};

type Spell = (topic: string, valid: string, ...others: string[]) => string;

/** By default its values stay as given. */
export function barrier(masks: Masks, flags: Mask, isVersion2: boolean, spell: Spell = (_, valid) => valid) {
  const suffix = isVersion2 ? '2' : '';
  const mask = (type: string, bits: Mask, others: string[]) =>
    spell(`barrier ${type}`, cValue(type, bits), ...others.map((other) => cValue(type, [...bits, other])));
  const stages = (bits: Mask) =>
    mask(`VkPipelineStageFlags${suffix}`, bits, [
      'VERTEX_SHADER',
      'TRANSFER',
      ...Object.keys(words.FRAMEBUFFER_STAGES),
    ]);
  const accesses = (bits: Mask) => mask(`VkAccessFlags${suffix}`, bits, ['MEMORY_READ', 'MEMORY_WRITE']);
  const flagChoices = [flags, [], ['BY_REGION']].map((bits) => cValue('VkDependencyFlags', bits));
  const flagText = spell('barrier flags', flagChoices[0], ...flagChoices.slice(1));
  const [src, dst] = [stages(masks.srcStageMask), stages(masks.dstStageMask)];
  const access = `.srcAccessMask = ${accesses(masks.srcAccessMask)}, .dstAccessMask = ${accesses(masks.dstAccessMask)}`;
  return isVersion2
    ? `vkCmdPipelineBarrier2(commands, &(VkDependencyInfo){${sType('DEPENDENCY_INFO')}, .dependencyFlags = ${flagText}, .memoryBarrierCount = 1,
    .pMemoryBarriers = &(VkMemoryBarrier2){${sType('MEMORY_BARRIER_2')}, .srcStageMask = ${src}, .dstStageMask = ${dst}, ${access}}});`
    : `vkCmdPipelineBarrier(commands, ${src}, ${dst}, ${flagText}, 1,
    &(VkMemoryBarrier){${sType('MEMORY_BARRIER')}, ${access}}, 0, NULL, 0, NULL);`;
}

export function recorded(commands: string[]) {
  return [
    'VkCommandBuffer commands = allocate_commands(device);',
    `vkBeginCommandBuffer(commands, &(VkCommandBufferBeginInfo){${sType('COMMAND_BUFFER_BEGIN_INFO')}});`,
    ...commands,
    'vkEndCommandBuffer(commands);',
  ];
}

/** A command that a mutation leaves out or repeats. */
export const once = (command: string) => vary('command order', command, '', `${command}\n${command}`);
