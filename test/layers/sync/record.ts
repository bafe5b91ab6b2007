// The C code that runs a pass for one frame or two, with a draw in every subpass or in none, and submits it.
import type { Random } from '../../support/random';
import type { Attachment, Pass, Subpass } from '../pass';
import { hasStencil, isDepth } from './generate';

const layoutOf = (name: unknown) => `VK_IMAGE_LAYOUT_${name}`;
const samplesOf = ({ samples }: Attachment) => `VK_SAMPLE_COUNT_${samples}_BIT`;

export function recording(pass: Pass, random: Random): string {
  const { attachments, subpasses } = pass;
  const canRepeat = attachments.every(({ initialLayout, finalLayout }) =>
    [finalLayout, 'UNDEFINED'].includes(initialLayout),
  );
  // Both frames go into one command buffer: a hazard between two submissions is reported without its image.
  const frames = canRepeat && random.chance(0.7) ? 2 : 1;
  const copied = [...attachments.keys()].filter(
    (index) => attachments[index].finalLayout === 'TRANSFER_SRC_OPTIMAL' && attachments[index].storeOp === 'STORE',
  );
  const draws = random.chance(0.7);
  const frame = (number: number) => [
    'vkCmdBeginRenderPass(commands, &begin, VK_SUBPASS_CONTENTS_INLINE);',
    ...subpasses.flatMap((_, index) => [
      ...(index > 0 ? ['vkCmdNextSubpass(commands, VK_SUBPASS_CONTENTS_INLINE);'] : []),
      `vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, draw${index}.pipeline);`,
      `vkCmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, draw${index}.layout, 0, 1, &draw${index}.set, 0, NULL);`,
      ...(draws ? ['vkCmdDraw(commands, 3, 1, 0, 0);'] : []),
    ]),
    'vkCmdEndRenderPass(commands);',
    ...copied.map(
      (index) =>
        `vkCmdCopyImageToBuffer(commands, target${index}.image, ${layoutOf('TRANSFER_SRC_OPTIMAL')}, buffer${number}_${index}, 1, &whole);`,
    ),
  ];
  return [
    ...attachments.flatMap(createTarget),
    ...subpasses.map((subpass, index) => createDraw(pass, subpass, index)),
    ...copied.flatMap((index) => [0, 1].map((number) => `VkBuffer buffer${number}_${index} = create_buffer(device);`)),
    'const VkBufferImageCopy whole = {0, 0, 0, {VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1}, {0, 0, 0}, {4, 4, 1}};',
    `const VkImageView views[] = {${attachments.map((_, index) => `target${index}.view`).join(', ')}};`,
    `const VkFramebufferCreateInfo framebuffer_info = {VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO, NULL, 0, pass, ${attachments.length}, views, 4, 4, 1};`,
    'VkFramebuffer framebuffer;',
    'vkCreateFramebuffer(device, &framebuffer_info, NULL, &framebuffer);',
    'const VkClearValue clears[8] = {0};',
    `const VkRenderPassBeginInfo begin = {VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO, NULL, pass, framebuffer, {{0, 0}, {4, 4}}, ${attachments.length}, clears};`,
    'VkCommandBuffer commands = start_commands(device);',
    ...attachments.flatMap(({ initialLayout }, index) =>
      initialLayout === 'UNDEFINED' ? [] : `prepare(commands, target${index}, ${layoutOf(initialLayout)});`,
    ),
    ...frame(0),
    ...(frames === 2 ? frame(1) : []),
    'submit(device, commands);',
  ].join('\n');
}

function createTarget(attachment: Attachment, index: number) {
  const aspects = isDepth(attachment) ? ['DEPTH', ...(hasStencil(attachment) ? ['STENCIL'] : [])] : ['COLOR'];
  const mask = aspects.map((aspect) => `VK_IMAGE_ASPECT_${aspect}_BIT`).join(' | ');
  return [
    `Target target${index} = create_target(device, VK_FORMAT_${attachment.format}, ${samplesOf(attachment)}, ${mask});`,
    `name_target(device, target${index}, "target${index}");`,
  ];
}

function createDraw({ attachments }: Pass, { inputs = [], colors = [], depthStencil }: Subpass, index: number) {
  const views = inputs.map(({ attachment, layout }) => `{NULL, target${attachment}.input_view, ${layoutOf(layout)}}`);
  const drawn = colors[0] ?? depthStencil;
  const values = [
    index,
    drawn ? samplesOf(attachments[drawn.attachment as number]) : 'VK_SAMPLE_COUNT_1_BIT',
    colors.length,
    depthStencil?.layout === 'DEPTH_STENCIL_ATTACHMENT_OPTIMAL' ? 'VK_TRUE' : 'VK_FALSE',
    inputs.length,
    inputs.length > 0 ? `(VkDescriptorImageInfo[]){${views.join(', ')}}` : 'NULL',
  ];
  return `Draw draw${index} = create_draw(device, pass, ${values.join(', ')});`;
}
