// A VkRenderingInfo and its attachments.
import { readImageView } from './image-view';
import type { ImageView } from './image-view';
import { structList } from './list';
import { chained, handleAt, is, lacksChained, optionalScalar, pointee, scalarAt } from './values';
import type { Scalar, Struct } from './values';

export type Aspect = 'color' | 'depth' | 'stencil';

export interface Rendering {
  readonly struct: Struct;
  readonly flags: Scalar;
  readonly layerCount: Scalar;
  readonly viewMask: Scalar;
  readonly colorCount: Scalar;
  readonly attachments: readonly RenderingAttachment[];
  readonly depth?: RenderingAttachment;
  readonly stencil?: RenderingAttachment;
  readonly densityMap?: ImageView;
  readonly shadingRate?: ImageView;
  /** Whether multisampled rendering to single-sampled images is on; absent when unknown. */
  readonly toSingleSampled?: boolean;
}

export interface RenderingAttachment {
  readonly struct: Struct;
  readonly aspect: Aspect;
  /** Such as "color attachment 1" or "the depth attachment". */
  readonly name: string;
  /** Absent where the code gives none. */
  readonly view?: ImageView;
  readonly resolveView?: ImageView;
  readonly layout: Scalar;
  readonly resolveLayout: Scalar;
  readonly resolveMode: Scalar;
  /** Known to have a resolve mode. */
  readonly resolves: boolean;
}

export const TO_SINGLE_SAMPLED = 'VkMultisampledRenderToSingleSampledInfoEXT';

export function readRendering(struct: Struct): Rendering {
  const colors = structList(struct, 'colorAttachmentCount', 'pColorAttachments', (color, index) =>
    readAttachment(color, 'color', index === undefined ? 'a color attachment' : `color attachment ${index}`),
  );
  const [depth, stencil] = (['depth', 'stencil'] as const).map((aspect) => {
    const attachment = pointee(struct.members[aspect === 'depth' ? 'pDepthAttachment' : 'pStencilAttachment']);
    return attachment && readAttachment(attachment, aspect, `the ${aspect} attachment`);
  });
  return {
    struct,
    flags: scalarAt(struct, 'flags'),
    layerCount: scalarAt(struct, 'layerCount'),
    viewMask: scalarAt(struct, 'viewMask'),
    colorCount: colors.count,
    attachments: [...colors.items, depth, stencil].filter((attachment) => attachment !== undefined),
    depth,
    stencil,
    densityMap: givenView(chained(struct, 'VkRenderingFragmentDensityMapAttachmentInfoEXT'), 'imageView'),
    shadingRate: givenView(chained(struct, 'VkRenderingFragmentShadingRateAttachmentInfoKHR'), 'imageView'),
    toSingleSampled: rendersToSingleSampled(struct),
  };
}

/** Of a `VkRenderingInfo` or a subpass description; undefined when unknown. */
export function rendersToSingleSampled(struct: Struct): boolean | undefined {
  const enable = optionalScalar(chained(struct, TO_SINGLE_SAMPLED), 'multisampledRenderToSingleSampledEnable');
  if (lacksChained(struct, TO_SINGLE_SAMPLED) || is(enable, 0)) return false;
  return is(enable, 1) ? true : undefined;
}

function readAttachment(struct: Struct, aspect: Aspect, name: string): RenderingAttachment {
  const resolveMode = scalarAt(struct, 'resolveMode');
  const resolves = resolveMode.ones !== 0n;
  const resolveView = givenView(struct, 'resolveImageView');
  return {
    struct,
    aspect,
    name,
    view: givenView(struct, 'imageView'),
    // Without a resolve mode, a handle of unknown origin is likely to be null.
    resolveView: resolves || resolveView?.handle.state === 'live' ? resolveView : undefined,
    layout: scalarAt(struct, 'imageLayout'),
    resolveLayout: scalarAt(struct, 'resolveImageLayout'),
    resolveMode,
    resolves,
  };
}

/** A view that the code assigns counts as given, wherever it came from, unless it is known to be null. */
function givenView(holder: Struct | undefined, member: string): ImageView | undefined {
  const handle = holder && handleAt(holder, member);
  const isGiven = handle?.state === 'live' || (handle?.state === 'unknown' && handle.origin.how === 'written');
  return isGiven ? readImageView(handle) : undefined;
}
