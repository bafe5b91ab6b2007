// One shape for vkCmdPipelineBarrier and vkCmdPipelineBarrier2.
import { structList } from './list';
import { pointee, scalarAt } from './values';
import type { Call, Scalar, Struct } from './values';

export interface PipelineBarrier {
  readonly flags: Scalar;
  readonly bufferCount: Scalar;
  readonly images: readonly Struct[];
  readonly buffers: readonly Struct[];
  /** Those of each memory, buffer and image barrier; without any, the command's own stages. */
  readonly masks: readonly BarrierMasks[];
}

export interface BarrierMasks {
  readonly srcStages: Scalar;
  readonly dstStages: Scalar;
  readonly srcAccess?: Scalar;
  readonly dstAccess?: Scalar;
}

export function readBarrier({ name, args }: Call): PipelineBarrier | undefined {
  const isFirst = name === 'vkCmdPipelineBarrier';
  const holder = isFirst ? { members: args } : name === 'vkCmdPipelineBarrier2' && pointee(args.pDependencyInfo);
  if (!holder) return undefined;
  const list = (count: string, pointer: string): readonly Struct[] =>
    structList(holder, count, pointer, (barrier) => barrier).items;
  const stagesOf = (source: Pick<Struct, 'members'>): BarrierMasks => ({
    srcStages: scalarAt(source, 'srcStageMask'),
    dstStages: scalarAt(source, 'dstStageMask'),
  });
  const images = list('imageMemoryBarrierCount', 'pImageMemoryBarriers');
  const buffers = list('bufferMemoryBarrierCount', 'pBufferMemoryBarriers');
  const masks = [...list('memoryBarrierCount', 'pMemoryBarriers'), ...buffers, ...images].map((barrier) => ({
    ...stagesOf(isFirst ? holder : barrier),
    srcAccess: scalarAt(barrier, 'srcAccessMask'),
    dstAccess: scalarAt(barrier, 'dstAccessMask'),
  }));
  return {
    flags: scalarAt(holder, 'dependencyFlags'),
    bufferCount: scalarAt(holder, 'bufferMemoryBarrierCount'),
    images,
    buffers,
    masks: isFirst && masks.length === 0 ? [stagesOf(holder)] : masks,
  };
}
