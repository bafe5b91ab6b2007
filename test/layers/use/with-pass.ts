// C that gives a pass its images, framebuffer and pipelines, and steps through it.
import type { Random } from '../../support/random';
import { UNUSED, type Attachment, type Pass, type Subpass } from '../pass';
import { vary } from './choices';
import { FEEDBACK, SIZE, barrier, formatOf, imageView, layersOf, nearby, once } from './objects';
import { pipeline, recorded, renderArea, sType, usageOf } from './objects';

export function samplesIn({ attachments }: Pass, { colors = [], depthStencil }: Subpass) {
  const drawn = [...colors, depthStencil].find((reference) => reference && reference.attachment !== UNUSED);
  return drawn ? attachments[drawn.attachment].samples : '1';
}

function promise(attachment: Attachment, index: number, layers: number) {
  const format = vary('promise', `image_info${index}.format`, formatOf('R16_UNORM'));
  const size = () => vary('promise', SIZE, SIZE / 2, SIZE * 2);
  return `{${sType('FRAMEBUFFER_ATTACHMENT_IMAGE_INFO')}, .usage = ${usageOf(attachment)}, .width = ${size()}, .height = ${size()},
    .layerCount = ${nearby('promise', layers)}, .viewFormatCount = 1, .pViewFormats = &(VkFormat){${format}}}`;
}

function commandsOf(pass: Pass, random: Random) {
  const isVersion2 = random.chance(0.4);
  const contents = 'VK_SUBPASS_CONTENTS_INLINE';
  const opening = `&(VkSubpassBeginInfo){${sType('SUBPASS_BEGIN_INFO')}, .contents = ${contents}}`;
  const closing = `&(VkSubpassEndInfo){${sType('SUBPASS_END_INFO')}}`;
  const [begin, next, end] = isVersion2
    ? [
        `BeginRenderPass2(commands, &begin, ${opening})`,
        `NextSubpass2(commands, ${opening}, ${closing})`,
        `EndRenderPass2(commands, ${closing})`,
      ]
    : [
        `BeginRenderPass(commands, &begin, ${contents})`,
        `NextSubpass(commands, ${contents})`,
        'EndRenderPass(commands)',
      ];
  const inside = (index: number) => {
    const own = pass.dependencies.find((it) => it.srcSubpass === index && it.dstSubpass === index);
    if (own) return barrier(own.barrier ?? own, own.flags, !!own.barrier || random.chance(0.3), vary);
    return vary('stray barrier', '', barrier(FEEDBACK, ['BY_REGION'], isVersion2));
  };
  return [
    ...pass.subpasses.flatMap((_, index) => [once(`vkCmd${index ? next : begin};`), inside(index)]),
    once(`vkCmd${end};`),
  ];
}

export function useAsPass(pass: Pass, random: Random) {
  const { attachments, subpasses } = pass;
  const count = attachments.length;
  const viewMask = subpasses.reduce((all, subpass) => all | (subpass.viewMask ?? 0), 0);
  const layers = viewMask ? layersOf(viewMask) : random.int(1, 2);
  const view = (index: number) => vary('other view', `view${index}`, `view${random.int(0, count - 1)}`);
  const isImageless = count > 0 && random.chance(0.25);
  const promises = isImageless && attachments.map((attachment, index) => promise(attachment, index, layers));
  const images = promises
    ? `.flags = VK_FRAMEBUFFER_CREATE_IMAGELESS_BIT, .pNext = &(VkFramebufferAttachmentsCreateInfo){${sType('FRAMEBUFFER_ATTACHMENTS_CREATE_INFO')},
    NULL, ${count}, (VkFramebufferAttachmentImageInfo[]){${promises.join(',\n    ')}}}, .attachmentCount = ${count}`
    : `.pAttachments = views, .attachmentCount = ${count && nearby('view count', count)}`;
  const late = isImageless
    ? `&(VkRenderPassAttachmentBeginInfo){${sType('RENDER_PASS_ATTACHMENT_BEGIN_INFO')}, NULL, ${nearby('view count', count)}, views}`
    : 'NULL';
  const size = () => vary('framebuffer size', SIZE, 0, SIZE - 1, SIZE + 1);
  return [
    ...attachments.map((attachment, index) => imageView(attachment, index, layers)),
    `const VkImageView views[] = {${attachments.map((_, index) => `${view(index)}, `).join('')}${count ? 'view0' : 0}};`,
    `const VkFramebufferCreateInfo framebuffer_info = {${sType('FRAMEBUFFER_CREATE_INFO')}, .renderPass = pass, ${images},
    .width = ${size()}, .height = ${size()}, .layers = ${nearby('framebuffer layers', viewMask ? 1 : layers)}};`,
    'VkFramebuffer framebuffer;',
    'vkCreateFramebuffer(device, &framebuffer_info, NULL, &framebuffer);',
    ...subpasses.map((subpass, index) =>
      pipeline(
        `.renderPass = pass, .subpass = ${nearby('subpass', index)}`,
        subpass.colors?.length ?? 0,
        samplesIn(pass, subpass),
      ),
    ),
    `const VkClearValue clears[${count + 1}] = {0};`,
    `const VkRenderPassBeginInfo begin = {${sType('RENDER_PASS_BEGIN_INFO')}, .pNext = ${late}, .renderPass = pass,
    .framebuffer = framebuffer, ${renderArea()}, .clearValueCount = ${vary('clear count', count, ...Array(count + 1).keys())}, .pClearValues = clears};`,
    ...recorded(commandsOf(pass, random)),
  ].join('\n');
}
