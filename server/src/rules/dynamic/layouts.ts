// The layouts that an attachment of dynamic rendering, and the image that it resolves to, cannot be in.
import type { Aspect } from '../../model/rendering';
import { is, show } from '../../model/values';
import type { Scalar } from '../../model/values';
import { setTo } from '../passes/wording';
import type { Code, Rule } from '../rule';
import type { Fault } from '../use/define';
import {} from '../use/faults';
import { attachmentId, attachments, infoId } from './subjects';
import type { Attached } from './subjects';

/** Layouts go without `VK_IMAGE_LAYOUT_`. */
interface Ban {
  readonly image?: Code;
  readonly resolve?: Code;
  readonly aspect?: Aspect;
  readonly layouts: readonly string[];
}

const DEPTH_ONLY = ['DEPTH_ATTACHMENT_OPTIMAL', 'DEPTH_READ_ONLY_OPTIMAL'];
const STENCIL_ONLY = ['STENCIL_ATTACHMENT_OPTIMAL', 'STENCIL_READ_ONLY_OPTIMAL'];
const DEPTH_READ_ONLY = 'DEPTH_READ_ONLY_STENCIL_ATTACHMENT_OPTIMAL';
const STENCIL_READ_ONLY = 'DEPTH_ATTACHMENT_STENCIL_READ_ONLY_OPTIMAL';
const COLOR = ['COLOR_ATTACHMENT_OPTIMAL'];
const NOT_FOR_RENDERING = [
  'UNDEFINED',
  'SHADER_READ_ONLY_OPTIMAL',
  'TRANSFER_SRC_OPTIMAL',
  'TRANSFER_DST_OPTIMAL',
  'PREINITIALIZED',
  'ZERO_INITIALIZED_EXT',
];

const BANS: readonly Ban[] = [
  {
    aspect: 'color',
    image: infoId('colorAttachmentCount-06090'),
    resolve: infoId('colorAttachmentCount-06091'),
    layouts: ['DEPTH_STENCIL_ATTACHMENT_OPTIMAL', 'DEPTH_STENCIL_READ_ONLY_OPTIMAL'],
  },
  {
    aspect: 'color',
    image: infoId('colorAttachmentCount-06096'),
    resolve: infoId('colorAttachmentCount-06097'),
    layouts: [DEPTH_READ_ONLY, STENCIL_READ_ONLY],
  },
  {
    aspect: 'color',
    image: infoId('colorAttachmentCount-06100'),
    resolve: infoId('colorAttachmentCount-06101'),
    layouts: [...DEPTH_ONLY, ...STENCIL_ONLY],
  },
  {
    aspect: 'depth',
    image: infoId('pDepthAttachment-06092'),
    resolve: infoId('pDepthAttachment-06093'),
    layouts: COLOR,
  },
  {
    aspect: 'depth',
    image: infoId('pDepthAttachment-07732'),
    resolve: infoId('pDepthAttachment-07733'),
    layouts: STENCIL_ONLY,
  },
  { aspect: 'depth', resolve: infoId('pDepthAttachment-06098'), layouts: [DEPTH_READ_ONLY] },
  {
    aspect: 'stencil',
    image: infoId('pStencilAttachment-06094'),
    resolve: infoId('pStencilAttachment-06095'),
    layouts: COLOR,
  },
  {
    aspect: 'stencil',
    image: infoId('pStencilAttachment-07734'),
    resolve: infoId('pStencilAttachment-07735'),
    layouts: DEPTH_ONLY,
  },
  { aspect: 'stencil', resolve: infoId('pStencilAttachment-06099'), layouts: [STENCIL_READ_ONLY] },

  { image: attachmentId('imageView-06135'), layouts: NOT_FOR_RENDERING },
  { resolve: attachmentId('imageView-06136'), layouts: [...NOT_FOR_RENDERING, 'DEPTH_STENCIL_READ_ONLY_OPTIMAL'] },
  { resolve: attachmentId('imageView-06137'), layouts: ['DEPTH_READ_ONLY_OPTIMAL', 'STENCIL_READ_ONLY_OPTIMAL'] },
  { resolve: attachmentId('imageView-06142'), layouts: ['READ_ONLY_OPTIMAL'] },
  { image: attachmentId('imageView-06145'), resolve: attachmentId('imageView-06146'), layouts: ['PRESENT_SRC_KHR'] },
  {
    image: attachmentId('imageView-06140'),
    resolve: attachmentId('imageView-06141'),
    layouts: ['FRAGMENT_DENSITY_MAP_OPTIMAL_EXT'],
  },
  // These two names have one value, so that layout breaks both pairs of rules.
  {
    image: attachmentId('imageView-06138'),
    resolve: attachmentId('imageView-06139'),
    layouts: ['SHADING_RATE_OPTIMAL_NV'],
  },
  {
    image: attachmentId('imageView-06143'),
    resolve: attachmentId('imageView-06144'),
    layouts: ['FRAGMENT_SHADING_RATE_ATTACHMENT_OPTIMAL_KHR'],
  },
];

function wrongLayout(at: Scalar, { aspect, name, view }: Attached, verb: string): Fault {
  const proper = `VK_IMAGE_LAYOUT_${aspect === 'color' ? 'COLOR' : 'DEPTH_STENCIL'}_ATTACHMENT_OPTIMAL`;
  const state = at.origin.how === 'written' ? 'is' : 'is left at';
  return {
    at,
    message: `${at.member} ${state} ${show(at)}, but ${name} cannot be ${verb} in that layout.`,
    fix: setTo(at, proper, 'unsafe'),
    // An optional attachment has no layout on the very paths on which its view is null.
    needsEveryPath: is(at, 'VK_IMAGE_LAYOUT_UNDEFINED') && view?.handle.state !== 'live',
  };
}

export const renderingLayoutRules: readonly Rule[] = BANS.flatMap(({ image, resolve, aspect, layouts }) => {
  const names = layouts.map((layout) => `VK_IMAGE_LAYOUT_${layout}`);
  const summary = (member: string): string =>
    `The ${member} of ${aspect ? `a ${aspect}` : 'a rendering'} attachment is not ${layouts.join(' or ')}.`;
  const fits = (attachment: Attached): boolean => !aspect || attachment.aspect === aspect;
  const isResolved = ({ view, resolves, resolveView }: Attached): boolean =>
    aspect ? !!view && resolves : !!resolveView;
  return [
    image &&
      attachments.rule(
        image,
        summary('imageLayout'),
        (each) => fits(each) && each.view && is(each.layout, ...names) && wrongLayout(each.layout, each, 'rendered to'),
      ),
    resolve &&
      attachments.rule(
        resolve,
        summary('resolveImageLayout'),
        (each) =>
          fits(each) &&
          isResolved(each) &&
          is(each.resolveLayout, ...names) &&
          wrongLayout(each.resolveLayout, each, 'resolved to an image'),
      ),
  ].filter((rule) => rule !== undefined);
});
