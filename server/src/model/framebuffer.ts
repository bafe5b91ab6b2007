import { readImageInfo, readImageView } from './image-view';
import type { ImageFacts, ImageView } from './image-view';
import { handleList, structList } from './list';
import type { List } from './list';
import { readPass } from './read-pass';
import type { Attachment, RenderPass } from './render-pass';
import { chained, handleAt, hasAny, lacks, scalarAt } from './values';
import type { Handle, Scalar, Struct } from './values';

export const IMAGELESS = 'VK_FRAMEBUFFER_CREATE_IMAGELESS_BIT';

export interface Framebuffer {
  readonly struct: Struct;
  readonly passHandle: Handle;
  readonly pass?: RenderPass;
  readonly flags: Scalar;
  readonly imageless?: boolean;
  readonly views: List<Handle>;
  /** From the chained `VkFramebufferAttachmentsCreateInfo`. */
  readonly imageInfos?: List<Struct>;
  readonly width: Scalar;
  readonly height: Scalar;
  readonly layers: Scalar;
  readonly slots: readonly Slot[];
}

/** One attachment of a framebuffer: an image view or, if it is imageless, a `VkFramebufferAttachmentImageInfo`. */
export interface Slot {
  readonly index: number;
  readonly image: ImageFacts;
  readonly view?: ImageView;
  readonly info?: Struct;
  /** Absent if the counts differ, for then the slots are probably out of step with the descriptions. */
  readonly description?: Attachment;
}

export function passOf(handle: Handle): RenderPass | undefined {
  return handle.createInfo && readPass(handle.createInfo);
}

export function readFramebuffer(struct: Struct): Framebuffer {
  const passHandle = handleAt(struct, 'renderPass');
  const pass = passOf(passHandle);
  const flags = scalarAt(struct, 'flags');
  const imageless = hasAny(flags, IMAGELESS) ? true : lacks(flags, IMAGELESS) ? false : undefined;
  const views = handleList(struct, 'attachmentCount', 'pAttachments', (handle) => handle);
  const attachments = imageless ? chained(struct, 'VkFramebufferAttachmentsCreateInfo') : undefined;
  const imageInfos =
    attachments && structList(attachments, 'attachmentImageInfoCount', 'pAttachmentImageInfos', (info) => info);
  return {
    struct,
    passHandle,
    pass,
    flags,
    imageless,
    views,
    imageInfos,
    width: scalarAt(struct, 'width'),
    height: scalarAt(struct, 'height'),
    layers: scalarAt(struct, 'layers'),
    slots: imageless === false ? viewSlots(views, pass) : imageInfos ? infoSlots(imageInfos, pass) : [],
  };
}

export function viewSlots(views: List<Handle>, pass: RenderPass | undefined): Slot[] {
  return views.indexed.map(readImageView).map((view, index) => {
    return { index, image: view, view, description: descriptionsFor(views, pass)[index] };
  });
}

function infoSlots(infos: List<Struct>, pass: RenderPass | undefined): Slot[] {
  return infos.indexed.map((info, index) => {
    return { index, image: readImageInfo(info), info, description: descriptionsFor(infos, pass)[index] };
  });
}

function descriptionsFor({ length }: List<unknown>, pass: RenderPass | undefined): readonly Attachment[] {
  const expected = pass?.attachments.length ?? length;
  return (length ?? expected) === expected ? (pass?.attachments.indexed ?? []) : [];
}

/** The view mask of the subpass that is known to render the highest view. */
export function widestViewMask(subpasses: readonly { readonly viewMask: Scalar }[]): Scalar | undefined {
  const masks = subpasses.map(({ viewMask }) => viewMask).filter(({ ones }) => ones !== 0n);
  return masks.sort((a, b) => Number(b.ones - a.ones))[0];
}

/** How many layers the known bits of a view mask reach. */
export function layersOfViews(mask: Scalar | undefined): number {
  return 32 - Math.clz32(Number(mask?.ones ?? 0n));
}
