// Decides from text alone which functions can matter, so that the rest are never parsed.
import type { Chunk } from '../syntax/split';
import type { Argument, Machine } from './machine';
import { holdsVulkan } from './types';
import { leavesOf } from './values';
import type { Cell, Value } from './values';

/** Code that builds a render pass or a dependency. */
export const BUILDS_PASS =
  /RenderPassCreateInfo|SubpassDependency|(?:vk(?:::)?C|[.>]c)reateRenderPass|\b(?:src|dst)Subpass\b/;
/** Code that uses a pass, or renders without one. */
export const USES_PASS =
  /FramebufferCreateInfo|RenderPassBeginInfo|GraphicsPipelineCreateInfo|Rendering(?:Create|Attachment)?Info|[nN]extSubpass|[bB]eginRender(?:Pass|ing)/;
/** Code that a pass or its users may need. */
const SUPPORTS_PASS =
  /Attachment(?:Description|Reference)|SubpassDescription|[cC]reateImage|Image(?:View)?CreateInfo|Barrier|vkCmd/;

const SMALL_FUNCTION = 600;

export interface Topics {
  readonly builds: boolean;
  readonly uses: boolean;
  readonly supports: boolean;
}

const topics = new WeakMap<Chunk, Topics>();

export function topicsOf(chunk: Chunk): Topics {
  let found = topics.get(chunk);
  if (!found) {
    const { text } = chunk;
    found = { builds: BUILDS_PASS.test(text), uses: USES_PASS.test(text), supports: SUPPORTS_PASS.test(text) };
    topics.set(chunk, found);
  }
  return found;
}

/** A function that is not run counts as unseen code, which is always safe. */
export function isWorthRunning(
  machine: Machine,
  callee: Chunk,
  args: readonly Argument[],
  self: Cell | undefined,
): boolean {
  const { builds, uses, supports } = topicsOf(callee);
  const root = topicsOf(machine.root);
  if (!builds && !uses && callee.text.length <= SMALL_FUNCTION) return true;
  const values = args.map(({ value }) => value);
  const getsStructs = values.some(
    (value) => value && leavesOf(value).some((leaf) => 'cell' in leaf && holdsVulkan(leaf.cell.type)),
  );
  if (getsStructs || (builds && (root.uses || root.builds))) return true;
  // A function that is checked by itself needs no second run unless this call tells it something.
  const isInformed =
    values.some((value) => !value || isKnown(value)) || (self && isKnownCell(self)) || machine.touchedOutside.size > 0;
  if (builds || uses) return isInformed === true;
  if (supports) return root.uses || isInformed === true;
  const givesVulkanValue = /^[^(]*\b(Vk(?!Result)|vk::)/.test(callee.text);
  return (givesVulkanValue || isInformed === true) && callee.text.length <= 5 * SMALL_FUNCTION;
}

function isKnown(value: Value): boolean {
  return leavesOf(value).some((leaf) => ('cell' in leaf ? isKnownCell(leaf.cell) : leaf.kind !== 'unknown'));
}

function isKnownCell({ value, children }: Cell): boolean {
  return leavesOf(value).some(({ kind }) => kind !== 'unknown') || [...(children?.values() ?? [])].some(isKnownCell);
}
