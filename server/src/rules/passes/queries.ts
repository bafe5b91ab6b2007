// What several creation rules need to know about a pass. Each answers only what is proved.
import type { Attachment, Reference, RenderPass, Subpass } from '../../model/render-pass';
import { EXTERNAL, areEqual, chained, is, isNot, numberOf, scalarAt, structAt } from '../../model/values';
import type { Scalar, Struct } from '../../model/values';
import { STENCIL_ONLY } from './layouts';

export const CLEAR = 'VK_ATTACHMENT_LOAD_OP_CLEAR';
export const LOAD = 'VK_ATTACHMENT_LOAD_OP_LOAD';
export const DONT_CARE = 'VK_ATTACHMENT_LOAD_OP_DONT_CARE';
export const RENDER_TO_SINGLE_SAMPLED = 'VkMultisampledRenderToSingleSampledInfoEXT';

/** The references of the first subpass that uses the attachment; none unless every subpass before it is known. */
export function firstUses({ uses }: Attachment, pass: RenderPass): Reference[] {
  const first = uses[0]?.subpass;
  if (first?.index === undefined) return [];
  if (!pass.subpasses.indexed.slice(0, first.index).every((subpass) => subpass.complete)) return [];
  return uses.filter((use) => use.subpass === first && isPlaced(use));
}

/** A reference at an unknown index may have replaced another, so it proves no conflict between the two. */
export function isPlaced({ index }: Reference): boolean {
  return index !== undefined;
}

export function nameSameAttachment(a: Reference, b: Reference): boolean {
  return a.isUsed && areEqual(a.attachment, b.attachment);
}

export function hasNoFormat(attachment: Attachment | undefined): boolean {
  return attachment?.format.value === 0n;
}

/** A depth/stencil format chosen at run time counts as having depth, unless the code treats it as stencil alone. */
export function hasDepth(attachment: Attachment): boolean {
  const { formatInfo, kind, loadOp, stencilLoadOp, finalLayout, uses } = attachment;
  if (formatInfo) return formatInfo.depth;
  if (kind !== 'depthStencil') return false;
  if (loadOp.origin.how === 'omitted' && is(stencilLoadOp, CLEAR)) return false;
  return !STENCIL_ONLY.has(finalLayout) && !uses.some(({ layout }) => STENCIL_ONLY.has(layout));
}

export function isPowerOfTwo(value: number): boolean {
  return value > 0 && (value & (value - 1)) === 0;
}

/** Undefined also for a value that is no sample count: another rule reports that, and once is enough. */
export function sampleCount(attachment: Attachment | undefined): number | undefined {
  const count = numberOf(attachment?.samples);
  return count !== undefined && count <= 64 && isPowerOfTwo(count) ? count : undefined;
}

/** The subpass's `VkMultisampledRenderToSingleSampledInfoEXT`, if it is switched on. */
export function renderToSingleSampled({ struct }: Subpass): Struct | undefined {
  const info = chained(struct, RENDER_TO_SINGLE_SAMPLED);
  return info && isNot(scalarAt(info, 'multisampledRenderToSingleSampledEnable'), 0) ? info : undefined;
}

export function extentAt(struct: Struct, member: string): { width: Scalar; height: Scalar } {
  const extent = structAt(struct, member);
  return { width: scalarAt(extent, 'width'), height: scalarAt(extent, 'height') };
}

/** For each subpass, those that it depends on directly. Undefined unless every dependency is known and well formed. */
export function predecessorsOf({ subpasses, dependencies }: RenderPass): Subpass[][] | undefined {
  if (!subpasses.complete || !dependencies.complete) return undefined;
  const predecessors = subpasses.indexed.map((): Subpass[] => []);
  for (const { srcSubpass, dstSubpass } of dependencies.indexed) {
    const [src, dst] = [numberOf(srcSubpass), numberOf(dstSubpass)];
    if (src === EXTERNAL || dst === EXTERNAL) continue;
    if (src === undefined || dst === undefined || src > dst) return undefined;
    const [source, list] = [subpasses.indexed[src], predecessors[dst]];
    if (!source || !list) return undefined;
    if (src < dst) list.push(source);
  }
  return predecessors;
}
