// Decides from text alone which functions can matter, so that the rest are never parsed.
import type { Chunk } from '../syntax/split';
import type { Argument, Machine } from './machine';
import { holdsPass, holdsVulkan } from './types';
import type { Type } from './types';
import { leavesOf } from './values';
import type { Cell, Value } from './values';

/** Code that builds a render pass or a dependency. */
export const BUILDS_PASS =
  /RenderPassCreateInfo|SubpassDependency(?:2|2KHR)?\b|(?:vk(?:::)?C|[.>]c)reateRenderPass(?:2|2KHR)?(?:Unique)?\s*\(|\b(?:src|dst)Subpass\b/;
/** Code that uses a pass, or renders without one. */
export const USES_PASS =
  /FramebufferCreateInfo|RenderPassBeginInfo|Rendering(?:Attachment)?Info|(?:(?:CmdN|[.>]n)extSubpass|(?:CmdB|[.>]b)eginRender(?:Pass|ing))2?(?:KHR)?\s*\(|(?:\b|Vk)GraphicsPipelineCreateInfo|RenderingCreateInfo/;
/** Code that a pass or its users may need. */
const SUPPORTS_PASS =
  /Attachment(?:Description|Reference)|SubpassDescription|[cC]reateImage|Image(?:View)?CreateInfo|Barrier|[eE]ndRender/;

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
    found = {
      builds:
        BUILDS_PASS.test(text) ||
        (text.includes('AttachmentDescription') && /Pass\w*\s*\(/i.test(text.slice(chunk.bodyAt))),
      uses: USES_PASS.test(text),
      supports: SUPPORTS_PASS.test(text),
    };
    topics.set(chunk, found);
  }
  return found;
}

/** It is checked for its own sake, not only as a caller. */
export function isAboutPasses(chunk: Chunk): boolean {
  const { builds, uses } = topicsOf(chunk);
  return chunk.kind === 'function' ? builds || uses : builds && /[={]/.test(chunk.text);
}

export function mentionsPass(text: string): boolean {
  return BUILDS_PASS.test(text) || /Attachment(?:Description|Reference)|SubpassDescription/.test(text);
}

/** Any other function is run on trial only. */
export function isEssential(callee: Chunk, args: readonly Argument[]): boolean {
  return topicsOf(callee).builds || getsStructs(args, holdsPass);
}

function getsStructs(args: readonly Argument[], holds: (type: Type) => boolean): boolean {
  return args.some(({ value }) => value && leavesOf(value).some((leaf) => 'cell' in leaf && holds(leaf.cell.type)));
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
  if (getsStructs(args, holdsVulkan) || (builds && (root.uses || root.builds))) return true;
  // A function that is checked by itself needs no second run unless this call tells it something.
  const isTold = values.some((value) => !value || isKnown(value));
  const isInformed = isTold || (self !== undefined && isKnownCell(self)) || machine.touchedOutside.size > 0;
  const givesVulkanValue = /^[^(]*\b(Vk(?!Result)|vk::)/.test(callee.text);
  const hasPassInHead = /RenderPass\b(?!\s*\()/.test(callee.text.slice(0, callee.bodyAt));
  if (builds) return isInformed || hasPassInHead;
  if (uses)
    return (
      isTold ||
      (givesVulkanValue && callee.text.length <= SMALL_FUNCTION) ||
      hasPassInHead ||
      (isInformed && (root.uses || /FramebufferCreateInfo/.test(callee.text)))
    );
  const makesImage = /[cC]reateImage/.test(callee.text) && (!machine.isInCallee || /ImageView/.test(machine.root.text));
  if (supports) return root.uses || makesImage || (isInformed && (root.builds || mentionsPass(callee.text)));
  return (givesVulkanValue || isInformed) && callee.text.length <= 5 * SMALL_FUNCTION;
}

function isKnown(value: Value): boolean {
  return leavesOf(value).some((leaf) => ('cell' in leaf ? isKnownCell(leaf.cell) : leaf.kind !== 'unknown'));
}

function isKnownCell({ value, children }: Cell): boolean {
  return leavesOf(value).some(({ kind }) => kind !== 'unknown') || [...(children?.values() ?? [])].some(isKnownCell);
}
