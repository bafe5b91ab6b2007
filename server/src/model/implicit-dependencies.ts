// The dependencies that Vulkan supplies where a layout transition has no external dependency of the user's.
import { ACCESS, STAGE } from '../vulkan/sync';
import type { Attachment, Reference, RenderPass } from './render-pass';
import { EXTERNAL, differ, isNot, scalarAt } from './values';

export interface Masks {
  readonly srcStages: bigint;
  readonly srcAccess: bigint;
  readonly dstStages: bigint;
  readonly dstAccess: bigint;
}

export interface ImplicitDependency extends Masks {
  /** One of the two is `EXTERNAL`. */
  readonly src: number;
  readonly dst: number;
  /** The indices of the attachments whose transitions it orders. */
  readonly attachments: readonly number[];
}

const WRITES = ACCESS.COLOR_ATTACHMENT_WRITE | ACCESS.DEPTH_STENCIL_ATTACHMENT_WRITE;
const READS = ACCESS.INPUT_ATTACHMENT_READ | ACCESS.COLOR_ATTACHMENT_READ | ACCESS.DEPTH_STENCIL_ATTACHMENT_READ;

/** It protects the first use from the transition, and waits for nothing. */
export const IMPLICIT_ENTRY: Masks = {
  srcStages: STAGE.NONE,
  srcAccess: ACCESS.NONE,
  dstStages: STAGE.ALL_COMMANDS,
  dstAccess: READS | WRITES,
};

/** It protects the transition from the last use, and makes nothing visible. */
export const IMPLICIT_EXIT: Masks = {
  srcStages: STAGE.ALL_COMMANDS,
  srcAccess: WRITES,
  dstStages: STAGE.NONE,
  dstAccess: ACCESS.NONE,
};

/** Those that are known to exist, one per subpass and direction. */
export function implicitDependencies(pass: RenderPass): ImplicitDependency[] {
  if (!pass.usesComplete || !pass.dependencies.complete) return [];
  const found: (ImplicitDependency & { attachments: number[] })[] = [];
  const add = (src: number, dst: number, masks: Masks, attachment: number): void => {
    const isReplaced = pass.dependencies.indexed.some(
      ({ srcSubpass, dstSubpass }) => !isNot(srcSubpass, src) && !isNot(dstSubpass, dst),
    );
    if (isReplaced) return;
    const earlier = found.find((other) => other.src === src && other.dst === dst);
    if (earlier) earlier.attachments.push(attachment);
    else found.push({ src, dst, ...masks, attachments: [attachment] });
  };
  pass.attachments.indexed.forEach((attachment, index) => {
    const first = attachment.uses[0];
    const last = attachment.uses.at(-1);
    if (first?.subpass?.index === undefined || last?.subpass?.index === undefined) return;
    if (changesLayout(attachment, first, 'Initial')) add(EXTERNAL, first.subpass.index, IMPLICIT_ENTRY, index);
    if (changesLayout(attachment, last, 'Final')) add(last.subpass.index, EXTERNAL, IMPLICIT_EXIT, index);
  });
  return found;
}

function changesLayout(attachment: Attachment, use: Reference, end: 'Initial' | 'Final'): boolean {
  const outside = end === 'Initial' ? attachment.initialLayout : attachment.finalLayout;
  if (differ(outside, use.layout)) return true;
  const { stencilLayouts, formatInfo } = attachment;
  if (!formatInfo?.stencil) return false;
  return differ(
    stencilLayouts ? scalarAt(stencilLayouts, `stencil${end}Layout`) : outside,
    use.stencilLayout ?? use.layout,
  );
}
