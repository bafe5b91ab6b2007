// A render pass apart from how it is written, and its translation into the structures of either version.
// Enumerants go by their short names: `D32_SFLOAT`, `CLEAR`, `GENERAL`, `FRAGMENT_SHADER`, `BY_REGION`.

/** A short name, or a raw number. */
export type Name = string | number;
export type Mask = Name[];

export const UNUSED = 'VK_ATTACHMENT_UNUSED';
export const EXTERNAL = 'VK_SUBPASS_EXTERNAL';

export interface Attachment {
  flags?: Mask;
  format: Name;
  /** `'1'`, `'4'`. */
  samples: Name;
  loadOp: Name;
  storeOp: Name;
  stencilLoadOp: Name;
  stencilStoreOp: Name;
  initialLayout: Name;
  finalLayout: Name;
  /** Version 2 only. */
  stencilLayouts?: { stencilInitialLayout: Name; stencilFinalLayout: Name };
}

export interface Reference {
  attachment: number | typeof UNUSED;
  layout: Name;
  /** Needed on an input in version 2. */
  aspectMask?: Mask;
  /** Version 2 only. */
  stencilLayout?: Name;
}

export interface Subpass {
  flags?: Mask;
  bindPoint?: Name;
  viewMask?: number;
  inputs?: Reference[];
  colors?: Reference[];
  resolves?: Reference[];
  depthStencil?: Reference;
  preserves?: (number | typeof UNUSED)[];
  /** Version 2 only. */
  depthResolve?: { depthResolveMode: Name; stencilResolveMode: Name; reference?: Reference };
  /** Version 2 only: multisampled rendering to single-sampled attachments. */
  singleSampled?: { enable: boolean; samples: Name };
}

export interface Masks {
  srcStageMask: Mask;
  dstStageMask: Mask;
  srcAccessMask: Mask;
  dstAccessMask: Mask;
}

export interface Dependency extends Masks {
  srcSubpass: number | typeof EXTERNAL;
  dstSubpass: number | typeof EXTERNAL;
  flags?: Mask;
  viewOffset?: number;
  /** Version 2 only: a chained `VkMemoryBarrier2`. */
  barrier?: Masks;
}

export interface Pass {
  version: 1 | 2;
  flags?: Mask;
  attachments: Attachment[];
  subpasses: Subpass[];
  dependencies: Dependency[];
  correlationMasks?: number[];
  /** Version 1 only. */
  inputAspects?: { subpass: number; inputAttachmentIndex: number; aspectMask: Mask }[];
}

/** A member that is left out is zero, but for `sType`, which is then right, and a count, which is its list's length. */
export interface Struct {
  type: string;
  members: Record<string, Name | Mask | Struct | Struct[] | undefined>;
}

export const struct = (type: string, members: Struct['members']): Struct => ({ type, members });

function chain(...links: (Struct | undefined | false)[]) {
  return links
    .filter((link) => !!link)
    .reduceRight<Struct | undefined>((next, link) => struct(link.type, { ...link.members, pNext: next }), undefined);
}

function multiviewStruct({ subpasses, dependencies, correlationMasks }: Pass) {
  const masks = subpasses.map(({ viewMask }) => viewMask ?? 0);
  const offsets = dependencies.map(({ viewOffset }) => viewOffset ?? 0);
  const hasMasks = subpasses.some(({ viewMask }) => viewMask !== undefined);
  const hasOffsets = dependencies.some(({ viewOffset }) => viewOffset !== undefined);
  if (!hasMasks && !hasOffsets && !correlationMasks) return undefined;
  return struct('VkRenderPassMultiviewCreateInfo', {
    pViewMasks: hasMasks ? masks : [],
    pViewOffsets: hasOffsets ? offsets : [],
    pCorrelationMasks: correlationMasks,
  });
}

export function createInfo(pass: Pass): Struct {
  const versioned = (type: string, members: Struct['members'], added: Struct['members']) =>
    pass.version === 1 ? struct(type, members) : struct(`${type}2`, { ...members, ...added });

  const attachment = ({ stencilLayouts, ...members }: Attachment) =>
    versioned('VkAttachmentDescription', members, {
      pNext: stencilLayouts && struct('VkAttachmentDescriptionStencilLayout', { ...stencilLayouts }),
    });

  const reference = ({ stencilLayout, aspectMask, ...members }: Reference) =>
    versioned('VkAttachmentReference', members, {
      aspectMask,
      pNext: stencilLayout === undefined ? undefined : struct('VkAttachmentReferenceStencilLayout', { stencilLayout }),
    });

  const subpassChain = ({ depthResolve, singleSampled }: Subpass) =>
    chain(
      depthResolve &&
        struct('VkSubpassDescriptionDepthStencilResolve', {
          depthResolveMode: depthResolve.depthResolveMode,
          stencilResolveMode: depthResolve.stencilResolveMode,
          pDepthStencilResolveAttachment: depthResolve.reference && reference(depthResolve.reference),
        }),
      singleSampled &&
        struct('VkMultisampledRenderToSingleSampledInfoEXT', {
          multisampledRenderToSingleSampledEnable: singleSampled.enable ? 'VK_TRUE' : 'VK_FALSE',
          rasterizationSamples: singleSampled.samples,
        }),
    );

  const subpass = (described: Subpass) =>
    versioned(
      'VkSubpassDescription',
      {
        flags: described.flags,
        pipelineBindPoint: described.bindPoint ?? 'GRAPHICS',
        pInputAttachments: described.inputs?.map(reference),
        pColorAttachments: described.colors?.map(reference),
        pResolveAttachments: described.resolves?.map(reference),
        pDepthStencilAttachment: described.depthStencil && reference(described.depthStencil),
        pPreserveAttachments: described.preserves,
      },
      { viewMask: described.viewMask, pNext: subpassChain(described) },
    );

  const dependency = ({ flags, viewOffset, barrier, ...members }: Dependency) =>
    versioned(
      'VkSubpassDependency',
      { ...members, dependencyFlags: flags },
      { viewOffset, pNext: barrier && struct('VkMemoryBarrier2', { ...barrier }) },
    );

  const aspects = pass.inputAspects?.map((aspect) => struct('VkInputAttachmentAspectReference', aspect));
  return versioned(
    'VkRenderPassCreateInfo',
    {
      flags: pass.flags,
      pAttachments: pass.attachments.map(attachment),
      pSubpasses: pass.subpasses.map(subpass),
      pDependencies: pass.dependencies.map(dependency),
      pNext: chain(
        multiviewStruct(pass),
        aspects && struct('VkRenderPassInputAttachmentAspectCreateInfo', { pAspectReferences: aspects }),
      ),
    },
    { pNext: undefined, pCorrelatedViewMasks: pass.correlationMasks },
  );
}

export function referencesOf({ inputs = [], colors = [], resolves = [], depthStencil, depthResolve }: Subpass) {
  return [...inputs, ...colors, ...resolves, depthStencil, depthResolve?.reference].filter((reference) => !!reference);
}
