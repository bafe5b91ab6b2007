// C that draws to the attachments of a pass's first subpass through dynamic rendering.
import type { Random } from '../../support/random';
import * as words from '../generate/vocabulary';
import { UNUSED, type Name, type Pass, type Reference } from '../pass';
import { cValue } from '../writers/spelling';
import { vary } from './choices';
import { FEEDBACK, barrier, formatOf, imageView, layersOf, nearby, once } from './objects';
import { pipeline, recorded, renderArea, sType } from './objects';
import { samplesIn } from './with-pass';

const named = (type: string, topic: string, valid: Name, others: Name[]) =>
  vary(topic, cValue(type, [valid]), ...others.map((other) => cValue(type, [other])));

export function useDynamically(pass: Pass, random: Random) {
  const { attachments, subpasses } = pass;
  const { colors = [], resolves = [], depthStencil, depthResolve, viewMask = 0 } = subpasses[0];
  const layers = viewMask ? layersOf(viewMask) : random.int(1, 2);
  const indexOf = (reference?: Reference) => (reference?.attachment === UNUSED ? undefined : reference?.attachment);
  const formatIn = (reference?: Reference) => attachments[indexOf(reference)]?.format ?? 'UNDEFINED';
  const view = (reference?: Reference) => {
    const spell = (index?: number) => (attachments[index] ? `view${index}` : 'VK_NULL_HANDLE');
    return vary('other view', spell(indexOf(reference)), spell(random.int(0, attachments.length)));
  };
  const attachment = (drawn: Reference, resolved: Reference | undefined, mode: string, layout: string) => {
    const isResolved = indexOf(resolved) !== undefined;
    return `{${sType('RENDERING_ATTACHMENT_INFO')}, .imageView = ${view(drawn)},
    .imageLayout = ${named('VkImageLayout', 'layout', layout, words.LAYOUTS)},
    .resolveMode = ${named('VkResolveModeFlagBits', 'resolve mode', isResolved ? mode : 'NONE', words.RESOLVE_MODES)},
    .resolveImageView = ${view(resolved)},
    .resolveImageLayout = ${isResolved ? named('VkImageLayout', 'resolve layout', layout, words.LAYOUTS) : 0}}`;
  };
  const depthFormat = formatIn(depthStencil);
  const aspect = (name: string, isPresent: boolean) => {
    const layout = 'DEPTH_STENCIL_ATTACHMENT_OPTIMAL';
    const info = depthStencil && attachment(depthStencil, depthResolve?.reference, 'SAMPLE_ZERO', layout);
    const pointer = [isPresent, !isPresent].map((has) => (has && info ? `&${name}` : 'NULL'));
    return {
      declaration: info ? `const VkRenderingAttachmentInfo ${name} = ${info};` : '',
      pointer: vary('aspect', pointer[0], pointer[1]),
      format: named('VkFormat', 'depth format', isPresent ? depthFormat : 'UNDEFINED', [
        ...words.DEPTH_FORMATS,
        'R8_UNORM',
      ]),
    };
  };
  const [depth, stencil] = [
    aspect('depth', words.hasDepth(depthFormat)),
    aspect('stencil', words.hasStencil(depthFormat)),
  ];
  const colorInfos = colors.map(
    (color, at) => `${attachment(color, resolves[at], 'AVERAGE', 'COLOR_ATTACHMENT_OPTIMAL')},\n`,
  );
  const colorFormats = colors.map(
    (color) => `${named('VkFormat', 'color format', formatIn(color), [...words.AWKWARD_FORMATS, 'D16_UNORM'])}, `,
  );
  const views = () => `.viewMask = ${vary('view mask', viewMask, 0, 1, 3, 0x40)}`;
  return [
    ...attachments.map((described, index) => imageView(described, index, layers)),
    `const VkFormat formats[] = {${colorFormats.join('')}${formatOf('R8_UNORM')}};`,
    `const VkPipelineRenderingCreateInfo output = {${sType('PIPELINE_RENDERING_CREATE_INFO')}, ${views()},
    .colorAttachmentCount = ${nearby('format count', colors.length)}, .pColorAttachmentFormats = formats,
    .depthAttachmentFormat = ${depth.format}, .stencilAttachmentFormat = ${stencil.format}};`,
    pipeline(`.pNext = ${vary('no formats', '&output', 'NULL')}`, colors.length, samplesIn(pass, subpasses[0])),
    `const VkRenderingAttachmentInfo colors[] = {${colorInfos.join('')}{0}};`,
    depth.declaration,
    stencil.declaration,
    `const VkRenderingInfo rendering = {${sType('RENDERING_INFO')}, ${renderArea()}, ${views()},
    .layerCount = ${nearby('layer count', layers)}, .colorAttachmentCount = ${colors.length}, .pColorAttachments = colors,
    .pDepthAttachment = ${depth.pointer}, .pStencilAttachment = ${stencil.pointer}};`,
    ...recorded([
      once('vkCmdBeginRendering(commands, &rendering);'),
      random.chance(0.3)
        ? barrier(FEEDBACK, viewMask ? ['BY_REGION', 'VIEW_LOCAL'] : ['BY_REGION'], random.chance(0.5), vary)
        : '',
      vary('command order', 'vkCmdEndRendering(commands);', '', 'vkCmdEndRenderPass(commands);'),
    ]),
  ].join('\n');
}
