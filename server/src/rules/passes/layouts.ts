// The groups of image layouts that the rules speak of.
import type { Scalar } from '../../model/values';
import { constant } from '../../vulkan/constants';

export interface Layouts {
  readonly names: readonly string[];
  /** The layout is known to be one of them. */
  has(layout: Scalar | undefined): boolean;
}

export function layouts(...members: (string | Layouts)[]): Layouts {
  const names = members.flatMap((member) => (typeof member === 'string' ? `VK_IMAGE_LAYOUT_${member}` : member.names));
  let values: Set<bigint> | undefined;
  return {
    names,
    has: (layout) => layout?.value !== undefined && (values ??= new Set(names.map(constant))).has(layout.value),
  };
}

export const UNDEFINED = layouts('UNDEFINED');
export const GENERAL = layouts('GENERAL');
export const PRESENT = layouts('PRESENT_SRC_KHR');
export const COLOR = layouts('COLOR_ATTACHMENT_OPTIMAL');
export const SHADER_READ = layouts('SHADER_READ_ONLY_OPTIMAL');
export const DEPTH_STENCIL_WRITE = layouts('DEPTH_STENCIL_ATTACHMENT_OPTIMAL');
export const DEPTH_STENCIL_READ = layouts('DEPTH_STENCIL_READ_ONLY_OPTIMAL');
export const DEPTH_STENCIL = layouts(DEPTH_STENCIL_WRITE, DEPTH_STENCIL_READ);
export const DEPTH_READ_STENCIL_WRITE = layouts('DEPTH_READ_ONLY_STENCIL_ATTACHMENT_OPTIMAL');
export const DEPTH_WRITE_STENCIL_READ = layouts('DEPTH_ATTACHMENT_STENCIL_READ_ONLY_OPTIMAL');
export const MIXED = layouts(DEPTH_WRITE_STENCIL_READ, DEPTH_READ_STENCIL_WRITE);
export const DEPTH_ONLY = layouts('DEPTH_ATTACHMENT_OPTIMAL', 'DEPTH_READ_ONLY_OPTIMAL');
export const STENCIL_ONLY = layouts('STENCIL_ATTACHMENT_OPTIMAL', 'STENCIL_READ_ONLY_OPTIMAL');
export const ONE_ASPECT = layouts(DEPTH_ONLY, STENCIL_ONLY);
export const ONE_ASPECT_WRITE = layouts('DEPTH_ATTACHMENT_OPTIMAL', 'STENCIL_ATTACHMENT_OPTIMAL');
export const ANY_WRITE = layouts('ATTACHMENT_OPTIMAL');
export const ANY_READ = layouts('READ_ONLY_OPTIMAL');
/** An image can start in these, but no transition leads to them. */
export const START_ONLY = layouts(UNDEFINED, 'PREINITIALIZED', 'ZERO_INITIALIZED_EXT');
export const NOT_IN_SUBPASS = layouts(START_ONLY, PRESENT);
export const READ_ONLY = layouts(
  SHADER_READ,
  DEPTH_STENCIL_READ,
  ANY_READ,
  'DEPTH_READ_ONLY_OPTIMAL',
  'STENCIL_READ_ONLY_OPTIMAL',
);

const COUNTERPARTS = {
  color: ['COLOR_ATTACHMENT', 'SHADER_READ_ONLY'],
  depthStencil: ['DEPTH_STENCIL_ATTACHMENT', 'DEPTH_STENCIL_READ_ONLY'],
  stencil: ['STENCIL_ATTACHMENT', 'STENCIL_READ_ONLY'],
} as const;

/** The layout that serves the same purpose, writing or reading, for another kind of image. */
export function counterpart(layout: Scalar, kind: keyof typeof COUNTERPARTS): string {
  return `VK_IMAGE_LAYOUT_${COUNTERPARTS[kind][READ_ONLY.has(layout) ? 1 : 0]}_OPTIMAL`;
}
