import { readRendering } from '../../model/rendering';
import type { Rendering, RenderingAttachment } from '../../model/rendering';
import { chained, hasAny, optionalScalar, pointee } from '../../model/values';
import type { Call, Scalar } from '../../model/values';
import { callFamily, idsOf, shared } from '../use/define';

export interface Attached extends RenderingAttachment {
  readonly rendering: Rendering;
}

const renderingsOf = shared(({ args }: Call) => {
  const info = pointee(args.pRenderingInfo);
  return info ? [readRendering(info)] : [];
});

export const renderings = callFamily(renderingsOf);

export const attachments = callFamily(
  shared((call: Call): Attached[] =>
    renderingsOf(call).flatMap((rendering) =>
      rendering.attachments.map((attachment) => ({ ...attachment, rendering })),
    ),
  ),
);

export const infoId = idsOf('VkRenderingInfo');
export const attachmentId = idsOf('VkRenderingAttachmentInfo');

export const EXTERNAL_RESOLVE = 'VK_RESOLVE_MODE_EXTERNAL_FORMAT_DOWNSAMPLE_BIT_ANDROID';

/** The flags that switch tile shading on, if they do. */
export function tileShading({ struct }: Rendering): Scalar | undefined {
  const flags = optionalScalar(chained(struct, 'VkRenderPassTileShadingCreateInfoQCOM'), 'flags');
  return hasAny(flags, 'VK_TILE_SHADING_RENDER_PASS_ENABLE_BIT_QCOM') ? flags : undefined;
}
