// Shorthands for the rules of render pass creation: their ids, and the part of a pass that each looks at.
import type { Attachment, Reference, RenderPass, Subpass } from '../../model/render-pass';
import type { Vuid } from '../../vulkan/vuids';
import type { Context, Rule } from '../rule';

/** What follows the structure's name in its ids. Only real ids compile. */
export type Tail<Owner extends string, Id = Vuid> = Id extends `VUID-${Owner}-${infer Rest}` ? Rest : never;

export interface Twins {
  readonly v1?: Vuid;
  readonly v2?: Vuid;
}

interface TwinMaker<First, Second> {
  (both: First & Second): Twins;
  (v1: First, v2: Second): Twins;
  v1(tail: First): Twins;
  v2(tail: Second): Twins;
}

function twinsOf(owner: string): TwinMaker<string, string> {
  const v1 = (tail: string): Twins => ({ v1: `VUID-${owner}-${tail}` as Vuid });
  const v2 = (tail: string): Twins => ({ v2: `VUID-${owner}2-${tail}` as Vuid });
  return Object.assign((first: string, second = first) => ({ ...v1(first), ...v2(second) }), { v1, v2 });
}

// The tails are worked out per structure: over an unresolved name, the compiler runs out of memory.
export const passIds: TwinMaker<Tail<'VkRenderPassCreateInfo'>, Tail<'VkRenderPassCreateInfo2'>> = twinsOf(
  'VkRenderPassCreateInfo',
);
export const attachmentIds: TwinMaker<Tail<'VkAttachmentDescription'>, Tail<'VkAttachmentDescription2'>> = twinsOf(
  'VkAttachmentDescription',
);
export const subpassIds: TwinMaker<Tail<'VkSubpassDescription'>, Tail<'VkSubpassDescription2'>> = twinsOf(
  'VkSubpassDescription',
);
export const referenceIds: TwinMaker<Tail<'VkAttachmentReference'>, Tail<'VkAttachmentReference2'>> = twinsOf(
  'VkAttachmentReference',
);

interface Head extends Pick<Rule, 'summary' | 'device'> {
  readonly ids: Twins;
}

type Check<Part> = (part: Part, context: Context, pass: RenderPass) => void;

function ruleOver<Part>(partsOf: (pass: RenderPass) => readonly Part[]) {
  return (head: Head, check: Check<Part>): Rule => ({
    ...head,
    pass(pass, context) {
      if (!(pass.version === 1 ? head.ids.v1 : head.ids.v2)) return;
      for (const part of partsOf(pass)) check(part, context, pass);
    },
  });
}

const references = new WeakMap<RenderPass, readonly Reference[]>();

/** Those of every subpass, and the density map's. */
export function referencesOf(pass: RenderPass): readonly Reference[] {
  let all = references.get(pass);
  if (!all) {
    all = pass.subpasses.items.flatMap((subpass) => subpass.references).concat(pass.densityMap ?? []);
    references.set(pass, all);
  }
  return all;
}

// Each of these runs its check only on passes of a version that has an id.
export const passRule = ruleOver<RenderPass>((pass) => [pass]);
export const attachmentRule = ruleOver<Attachment>((pass) => pass.attachments.items);
export const subpassRule = ruleOver<Subpass>((pass) => pass.subpasses.items);
export const referenceRule = ruleOver<Reference>(referencesOf);
