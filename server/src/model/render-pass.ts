// One shape for a render pass, whether it was written with version 1, version 2 or vulkan.hpp structs.
import type { FormatInfo } from '../vulkan/formats';
import type { List } from './list';
import type { Scalar, Struct } from './values';

export type Version = 1 | 2;

interface Element {
  readonly version: Version;
  readonly struct: Struct;
  /** Undefined for an element at an unknown place in its array. */
  readonly index?: number;
}

export interface RenderPass {
  readonly version: Version;
  readonly struct: Struct;
  readonly flags: Scalar;
  readonly attachments: List<Attachment>;
  readonly subpasses: List<Subpass>;
  readonly dependencies: List<Dependency>;
  /** Version 1 only: the chained `VkRenderPassMultiviewCreateInfo`. */
  readonly multiview?: Struct;
  /** Absent in version 1 without `multiview`. */
  readonly correlationMasks?: List<Scalar>;
  /** From a chained `VkRenderPassFragmentDensityMapCreateInfoEXT`. */
  readonly densityMap?: Reference;
  /** Every reference of every subpass is known, so `Attachment.uses` misses nothing. */
  readonly usesComplete: boolean;
}

export interface Attachment extends Element {
  readonly flags: Scalar;
  readonly format: Scalar;
  readonly samples: Scalar;
  readonly loadOp: Scalar;
  readonly storeOp: Scalar;
  readonly stencilLoadOp: Scalar;
  readonly stencilStoreOp: Scalar;
  readonly initialLayout: Scalar;
  readonly finalLayout: Scalar;
  /** The chained `VkAttachmentDescriptionStencilLayout`. */
  readonly stencilLayouts?: Struct;
  /** Of a known format. */
  readonly formatInfo?: FormatInfo;
  /** From the format or, where that is chosen at run time, from how the attachment is used. */
  readonly kind?: 'color' | 'depthStencil';
  /** The references known to name it, in subpass order. Preserving is not a use. */
  readonly uses: readonly Reference[];
}

export type Role =
  'input' | 'color' | 'resolve' | 'depthStencil' | 'depthStencilResolve' | 'shadingRate' | 'densityMap';

/** `index` is the reference's place in its own array. */
export interface Reference extends Element {
  readonly role: Role;
  /** Absent for the density map. */
  readonly subpass?: Subpass;
  readonly attachment: Scalar;
  readonly layout: Scalar;
  /** Version 2 only. */
  readonly aspectMask?: Scalar;
  /** From a chained `VkAttachmentReferenceStencilLayout`. */
  readonly stencilLayout?: Scalar;
  /** Known not to be `VK_ATTACHMENT_UNUSED`. */
  readonly isUsed: boolean;
  /** The description that `attachment` is known to name. */
  readonly description?: Attachment;
}

export interface Subpass extends Element {
  readonly flags: Scalar;
  readonly bindPoint: Scalar;
  /** In version 1 from the multiview struct: an omitted 0 without one, unknown where the chain is. */
  readonly viewMask: Scalar;
  readonly inputs: List<Reference>;
  readonly colors: List<Reference>;
  /** Empty and complete when the pointer is null. */
  readonly resolves: List<Reference>;
  readonly preserves: List<Scalar>;
  readonly depthStencil?: Reference;
  /** The chained `VkSubpassDescriptionDepthStencilResolve`, and its reference. */
  readonly depthResolveInfo?: Struct;
  readonly depthResolve?: Reference;
  /** The chained `VkFragmentShadingRateAttachmentInfoKHR`, and its reference. */
  readonly shadingRateInfo?: Struct;
  readonly shadingRate?: Reference;
  /** All of the above. */
  readonly references: readonly Reference[];
  /** No reference is missing from `references`, and each one's attachment index is known. */
  readonly complete: boolean;
}

export interface Dependency extends Element {
  /** Absent for a dependency that no visible call consumes. */
  readonly pass?: RenderPass;
  readonly srcSubpass: Scalar;
  readonly dstSubpass: Scalar;
  /** The masks in force: those of `barrier` when there is one, unknown when the chain is. */
  readonly srcStages: Scalar;
  readonly dstStages: Scalar;
  readonly srcAccess: Scalar;
  readonly dstAccess: Scalar;
  readonly flags: Scalar;
  /** In version 1 from the multiview struct, like `Subpass.viewMask`. */
  readonly viewOffset: Scalar;
  /** The chained `VkMemoryBarrier2`. */
  readonly barrier?: Struct;
}
