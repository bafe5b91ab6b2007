import { formatInfo } from '../vulkan/formats';
import { scalarList, structList } from './list';
import type { List } from './list';
import type { Attachment, Dependency, Reference, RenderPass, Role, Subpass, Version } from './render-pass';
import { UNUSED, chainOf, chained, isNot, lacksChained, numberOf, pointee, pointerAt, scalarAt } from './values';
import type { Scalar, Struct } from './values';

type Mutable<T> = { -readonly [Key in keyof T]: T[Key] };

const MULTIVIEW = 'VkRenderPassMultiviewCreateInfo';
const passes = new WeakMap<Struct, RenderPass>();

export function isPassInfo(struct: Struct): boolean {
  return struct.type === 'VkRenderPassCreateInfo' || struct.type === 'VkRenderPassCreateInfo2';
}

/** The model of a `VkRenderPassCreateInfo` or `VkRenderPassCreateInfo2`. */
export function readPass(struct: Struct): RenderPass {
  let pass = passes.get(struct);
  if (!pass) passes.set(struct, (pass = buildPass(struct)));
  return pass;
}

function versionOf(struct: Struct): Version {
  return struct.type.endsWith('2') ? 2 : 1;
}

function buildPass(struct: Struct): RenderPass {
  const version = versionOf(struct);
  const multiview = version === 1 ? chained(struct, MULTIVIEW) : undefined;
  const attachments = structList(struct, 'attachmentCount', 'pAttachments', readAttachment);
  const subpasses = structList(struct, 'subpassCount', 'pSubpasses', (subpass, index) =>
    readSubpass(subpass, index, struct, attachments),
  );
  const dependencies = structList(struct, 'dependencyCount', 'pDependencies', (dependency, index) =>
    readDependency(dependency, index, struct),
  );
  const densityMap = chained(struct, 'VkRenderPassFragmentDensityMapCreateInfoEXT')?.members
    .fragmentDensityMapAttachment;
  const pass: RenderPass = {
    version,
    struct,
    flags: scalarAt(struct, 'flags'),
    attachments,
    subpasses,
    dependencies,
    multiview,
    correlationMasks:
      version === 2
        ? scalarList(struct, 'correlatedViewMaskCount', 'pCorrelatedViewMasks')
        : multiview && scalarList(multiview, 'correlationMaskCount', 'pCorrelationMasks'),
    densityMap:
      densityMap?.kind === 'struct' ? readReference(densityMap, 0, 'densityMap', undefined, attachments) : undefined,
    usesComplete: subpasses.complete && subpasses.indexed.every((subpass) => subpass.complete),
  };
  for (const dependency of dependencies.items) dependency.pass = pass;
  for (const subpass of subpasses.items) {
    for (const reference of subpass.references) {
      attachments.indexed[numberOf(reference.attachment) ?? -1]?.uses.push(reference);
    }
  }
  for (const attachment of attachments.items) attachment.kind = kindOf(attachment);
  return pass;
}

function kindOf({ format, formatInfo: info, uses }: Attachment): Attachment['kind'] {
  if (info) return info.depth || info.stencil ? 'depthStencil' : 'color';
  if (format.value !== undefined) return undefined;
  const asColor = uses.some(({ role }) => role === 'color' || role === 'resolve' || role === 'shadingRate');
  const asDepth = uses.some(({ role }) => role === 'depthStencil' || role === 'depthStencilResolve');
  if (asColor === asDepth) return undefined;
  return asColor ? 'color' : 'depthStencil';
}

function readAttachment(struct: Struct, index: number | undefined): Mutable<Attachment> & { uses: Reference[] } {
  const format = scalarAt(struct, 'format');
  return {
    version: versionOf(struct),
    struct,
    index,
    flags: scalarAt(struct, 'flags'),
    format,
    samples: scalarAt(struct, 'samples'),
    loadOp: scalarAt(struct, 'loadOp'),
    storeOp: scalarAt(struct, 'storeOp'),
    stencilLoadOp: scalarAt(struct, 'stencilLoadOp'),
    stencilStoreOp: scalarAt(struct, 'stencilStoreOp'),
    initialLayout: scalarAt(struct, 'initialLayout'),
    finalLayout: scalarAt(struct, 'finalLayout'),
    stencilLayouts: chained(struct, 'VkAttachmentDescriptionStencilLayout'),
    formatInfo: format.value === undefined ? undefined : formatInfo(format.value),
    uses: [],
  };
}

function readReference(
  struct: Struct,
  index: number | undefined,
  role: Role,
  subpass: Subpass | undefined,
  attachments: List<Attachment>,
): Reference {
  const version = versionOf(struct);
  const attachment = scalarAt(struct, 'attachment');
  const stencil = chained(struct, 'VkAttachmentReferenceStencilLayout');
  return {
    version,
    struct,
    index,
    role,
    subpass,
    attachment,
    layout: scalarAt(struct, 'layout'),
    aspectMask: version === 2 ? scalarAt(struct, 'aspectMask') : undefined,
    stencilLayout: stencil && scalarAt(stencil, 'stencilLayout'),
    isUsed: isNot(attachment, UNUSED),
    description: attachments.indexed[numberOf(attachment) ?? -1],
  };
}

function readSubpass(struct: Struct, index: number | undefined, info: Struct, attachments: List<Attachment>): Subpass {
  // References point back at their subpass, so it exists before they do.
  const subpass = {} as Subpass;
  let complete = chainOf(struct).complete;
  const many = (role: Role, count: string, pointer: string): List<Reference> =>
    structList(struct, count, pointer, (reference, at) => readReference(reference, at, role, subpass, attachments));
  const one = (role: Role, holder: Struct | undefined, member: string): Reference | undefined => {
    if (!holder) return undefined;
    const pointer = pointerAt(holder, member);
    const reference = pointee(pointer);
    if (!reference && pointer.state !== 'null') complete = false;
    return reference && readReference(reference, 0, role, subpass, attachments);
  };

  const version = versionOf(struct);
  const inputs = many('input', 'inputAttachmentCount', 'pInputAttachments');
  const colors = many('color', 'colorAttachmentCount', 'pColorAttachments');
  let resolves = many('resolve', 'colorAttachmentCount', 'pResolveAttachments');
  if (resolves.pointer.state === 'null') resolves = { ...resolves, length: 0, complete: true };
  const depthResolveInfo = chained(struct, 'VkSubpassDescriptionDepthStencilResolve');
  const shadingRateInfo = chained(struct, 'VkFragmentShadingRateAttachmentInfoKHR');
  const depthStencil = one('depthStencil', struct, 'pDepthStencilAttachment');
  const depthResolve = one('depthStencilResolve', depthResolveInfo, 'pDepthStencilResolveAttachment');
  const shadingRate = one('shadingRate', shadingRateInfo, 'pFragmentShadingRateAttachment');
  const singles = [depthStencil, depthResolve, shadingRate].filter((reference) => reference !== undefined);
  const references = [...inputs.items, ...colors.items, ...resolves.items, ...singles];
  const filled: Subpass = {
    version,
    struct,
    index,
    flags: scalarAt(struct, 'flags'),
    bindPoint: scalarAt(struct, 'pipelineBindPoint'),
    viewMask:
      version === 2 ? scalarAt(struct, 'viewMask') : multiviewValue(info, 'subpassCount', 'pViewMasks', struct, index),
    inputs,
    colors,
    resolves,
    preserves: scalarList(struct, 'preserveAttachmentCount', 'pPreserveAttachments'),
    depthStencil,
    depthResolveInfo,
    depthResolve,
    shadingRateInfo,
    shadingRate,
    references,
    complete:
      complete &&
      [inputs, colors, resolves].every((list) => list.complete) &&
      references.every(({ attachment }) => attachment.value !== undefined),
  };
  return Object.assign(subpass, filled);
}

/** `info` is the create info, for a dependency that is part of a pass. */
export function readDependency(struct: Struct, index?: number, info?: Struct): Mutable<Dependency> {
  const version = versionOf(struct);
  const barrier = chained(struct, 'VkMemoryBarrier2');
  const mask = (member: string): Scalar => {
    const own = scalarAt(barrier ?? struct, member);
    if (barrier || chainOf(struct).complete) return own;
    return { ...own, value: undefined, ones: 0n, zeros: 0n, symbol: undefined, why: 'pNext may hold a barrier' };
  };
  return {
    version,
    struct,
    index,
    srcSubpass: scalarAt(struct, 'srcSubpass'),
    dstSubpass: scalarAt(struct, 'dstSubpass'),
    srcStages: mask('srcStageMask'),
    dstStages: mask('dstStageMask'),
    srcAccess: mask('srcAccessMask'),
    dstAccess: mask('dstAccessMask'),
    flags: scalarAt(struct, 'dependencyFlags'),
    viewOffset:
      version === 2
        ? scalarAt(struct, 'viewOffset')
        : multiviewValue(info, 'dependencyCount', 'pViewOffsets', struct, index),
    barrier,
  };
}

/** The version 1 view mask or view offset of `element`. */
function multiviewValue(
  info: Struct | undefined,
  countMember: string,
  pointerMember: string,
  element: Struct,
  index: number | undefined,
): Scalar {
  const multiview = info && chained(info, MULTIVIEW);
  const values = multiview && scalarList(multiview, countMember, pointerMember);
  const given = values?.indexed[index ?? -1];
  if (given) return given;
  const absent = {
    kind: 'scalar',
    type: 'uint32_t',
    origin: { span: element.span, how: 'omitted' },
    ones: 0n,
  } as const;
  const isZero = values ? values.length === 0 : info !== undefined && lacksChained(info, MULTIVIEW);
  return isZero ? { ...absent, value: 0n, zeros: -1n } : { ...absent, zeros: 0n, why: 'the multiview data is unknown' };
}
