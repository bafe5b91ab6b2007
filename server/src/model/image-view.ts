// What the source tells about an image view, through the calls that created it and its image.
import { formatInfo } from '../vulkan/formats';
import type { FormatInfo } from '../vulkan/formats';
import { chained, handleAt, is, isNot, lacksChained, numberOf, scalarAt, structAt } from './values';
import type { Handle, Scalar, Struct } from './values';

/** A size in texels, layers or levels, and the member that it was worked out from. */
export interface Size {
  readonly value: number;
  readonly from: Scalar;
}

/** What an image view and the promise of one, made to an imageless framebuffer, have in common. Absent is unknown. */
export interface ImageFacts {
  readonly usage?: Scalar;
  readonly flags?: Scalar;
  readonly width?: Size;
  readonly height?: Size;
  readonly layers?: Size;
}

export interface ImageView extends ImageFacts {
  readonly handle: Handle;
  readonly image?: Struct;
  readonly viewType?: Scalar;
  readonly format?: Scalar;
  readonly formatInfo?: FormatInfo;
  readonly aspects?: Scalar;
  readonly samples?: Scalar;
  readonly levels?: Size;
  /** A component that is known to read another channel. */
  readonly swizzle?: Scalar;
}

const REMAINING = 0xffffffff;

export function sizeOf(scalar: Scalar | undefined): Size | undefined {
  return scalar?.value === undefined ? undefined : { value: Number(scalar.value), from: scalar };
}

export function readImageView(handle: Handle): ImageView {
  const view = handle.createInfo;
  if (!view) return { handle };
  const image = handleAt(view, 'image').createInfo;
  const range = structAt(view, 'subresourceRange');
  const format = scalarAt(view, 'format');
  const level = scalarAt(range, 'baseMipLevel');
  const isFlat = image && isNot(scalarAt(image, 'imageType'), 'VK_IMAGE_TYPE_3D');
  return {
    handle,
    image,
    viewType: scalarAt(view, 'viewType'),
    format,
    formatInfo: format.value === undefined ? undefined : formatInfo(format.value),
    aspects: scalarAt(range, 'aspectMask'),
    samples: image && scalarAt(image, 'samples'),
    usage: usageOfView(view, image),
    flags: image && createFlagsOf(image),
    width: image && extentAt(image, 'width', level),
    height: image && extentAt(image, 'height', level),
    layers: countOf(range, 'layerCount', 'baseArrayLayer', isFlat ? scalarAt(image, 'arrayLayers') : undefined),
    levels: countOf(range, 'levelCount', 'baseMipLevel', image && scalarAt(image, 'mipLevels')),
    swizzle: ['r', 'g', 'b', 'a']
      .map((name) => scalarAt(structAt(view, 'components'), name))
      .find((component, index) =>
        isNot(component, 'VK_COMPONENT_SWIZZLE_IDENTITY', `VK_COMPONENT_SWIZZLE_${'RGBA'[index]}`),
      ),
  };
}

/** The facts of a `VkFramebufferAttachmentImageInfo`. */
export function readImageInfo(info: Struct): ImageFacts {
  return {
    usage: usageOf(info),
    flags: createFlagsOf(info),
    width: sizeOf(scalarAt(info, 'width')),
    height: sizeOf(scalarAt(info, 'height')),
    layers: sizeOf(scalarAt(info, 'layerCount')),
  };
}

/** The member of a chained struct that replaces the holder's own. Unknown while the chain may hide such a struct. */
function overridable(holder: Struct, member: string, type: string): Scalar | undefined {
  const source = chained(holder, type) ?? (lacksChained(holder, type) ? holder : undefined);
  return source && scalarAt(source, member);
}

function usageOf(image: Struct): Scalar | undefined {
  return overridable(image, 'usage', 'VkImageUsageFlags2CreateInfoKHR');
}

function createFlagsOf(image: Struct): Scalar | undefined {
  return overridable(image, 'flags', 'VkImageCreateFlags2CreateInfoKHR');
}

function usageOfView(view: Struct, image: Struct | undefined): Scalar | undefined {
  const own = chained(view, 'VkImageViewUsage2CreateInfoKHR') ?? chained(view, 'VkImageViewUsageCreateInfo');
  if (own) return scalarAt(own, 'usage');
  const stencilUsages = ['VkImageStencilUsageCreateInfo', 'VkImageStencilUsage2CreateInfoKHR'];
  if (!image || !lacksChained(view, 'VkImageViewUsageCreateInfo')) return undefined;
  return stencilUsages.every((type) => lacksChained(image, type)) ? usageOf(image) : undefined;
}

function extentAt(image: Struct, side: 'width' | 'height', level: Scalar): Size | undefined {
  const full = sizeOf(scalarAt(structAt(image, 'extent'), side));
  const shift = numberOf(level);
  if (!full || shift === undefined) return undefined;
  // Corner-sampled images round their mip sizes up.
  if (shift > 0 && !is(scalarAt(image, 'flags'), 0)) return undefined;
  return { ...full, value: Math.max(1, Math.floor(full.value / 2 ** shift)) };
}

function countOf(range: Struct, countMember: string, baseMember: string, total: Scalar | undefined): Size | undefined {
  const count = sizeOf(scalarAt(range, countMember));
  if (count?.value !== REMAINING) return count;
  const [all, base] = [numberOf(total), numberOf(scalarAt(range, baseMember))];
  return all === undefined || base === undefined ? undefined : { ...count, value: all - base };
}
