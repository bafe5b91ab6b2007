// What the use of attachments demands of the dependencies between subpasses.
import type { Attachment, Reference, Subpass } from '../../model/render-pass';
import { EXTERNAL, hasAny, is, isNot, numberOf } from '../../model/values';
import type { Scalar } from '../../model/values';
import type { Rule } from '../rule';
import { passIds, passRule, subpassIds, subpassRule } from './define';
import { ANY_WRITE, DEPTH_STENCIL_WRITE, ONE_ASPECT_WRITE, layouts } from './layouts';
import { CLEAR, DONT_CARE, predecessorsOf } from './queries';
import { CUSTOM_RESOLVE } from './subpasses';
import { aRole, capital, subpassName, useClause, useNote } from './wording';

function mayHold({ complete, references, preserves }: Subpass, index: Scalar): boolean {
  if (!complete || !preserves.complete) return true;
  const held = [...references.map(({ attachment }) => attachment), ...preserves.indexed];
  return held.some(({ value }) => value === undefined || value === index.value);
}

const preservedFromNowhere = passRule(
  {
    ids: passIds('None-10915', 'None-10916'),
    summary: 'A subpass that preserves an attachment must depend on an earlier subpass that uses or preserves it.',
  },
  (pass, context) => {
    if (pass.subpasses.indexed.every(({ preserves }) => preserves.indexed.length === 0)) return;
    predecessorsOf(pass)?.forEach((predecessors, at) => {
      const subpass = pass.subpasses.indexed[at];
      for (const index of subpass?.preserves.indexed ?? []) {
        // An index that is out of range, or also in use, has a finding of its own.
        const attachment = pass.attachments.indexed[numberOf(index) ?? -1];
        if (!attachment || attachment.uses.some((use) => use.subpass === subpass)) continue;
        if (predecessors.some((earlier) => mayHold(earlier, index))) continue;
        const last = attachment.uses.findLast((use) => (use.subpass?.index ?? at) < at);
        context.report({
          at: index,
          message: `Subpass ${at} preserves attachment ${attachment.index}, but it has no dependency on an earlier subpass that uses or preserves it.`,
          notes: last && [useNote(last)],
        });
      }
    });
  },
);

const DEPTH_WRITABLE = layouts(DEPTH_STENCIL_WRITE, ONE_ASPECT_WRITE, ANY_WRITE);

/** Draws may leave depth alone, so a depth/stencil use counts only where its load or store operation writes. */
function writes(use: Reference, { uses, loadOp, storeOp }: Attachment): boolean {
  if (use.role !== 'depthStencil') return use.role !== 'input' && use.role !== 'shadingRate';
  if (!DEPTH_WRITABLE.has(use.layout)) return false;
  if (use.subpass === uses[0]?.subpass && is(loadOp, CLEAR, DONT_CARE)) return true;
  return (
    use.subpass === uses.at(-1)?.subpass &&
    is(storeOp, 'VK_ATTACHMENT_STORE_OP_STORE', 'VK_ATTACHMENT_STORE_OP_DONT_CARE')
  );
}

/** Subpasses that render different views touch different layers. */
function shareViews({ viewMask: a }: Subpass, { viewMask: b }: Subpass): boolean {
  return is(a, 0) || is(b, 0) || (a.ones & b.ones) !== 0n;
}

const unorderedSubpasses = passRule(
  {
    ids: passIds.v2('None-03049'),
    summary:
      'Two subpasses that use one attachment, at least one of them writing, need a chain of dependencies between them.',
  },
  (pass, context) => {
    const predecessors = pass.subpasses.indexed.length > 1 && pass.usesComplete && predecessorsOf(pass);
    if (!predecessors) return;
    const ancestors = new Map<Subpass, Set<Subpass>>();
    pass.subpasses.indexed.forEach((subpass, at) => {
      const before = new Set(predecessors[at]?.flatMap((earlier) => [earlier, ...(ancestors.get(earlier) ?? [])]));
      ancestors.set(subpass, before);
      for (const use of subpass.references) {
        const attachment = use.description;
        const rival = attachment?.uses.findLast((other) => {
          const earlier = other.subpass;
          if (earlier?.index === undefined || earlier.index >= at || before.has(earlier)) return false;
          return shareViews(earlier, subpass) && (writes(other, attachment) || writes(use, attachment));
        });
        if (rival?.subpass?.index === undefined) continue;
        context.report({
          at: subpass.struct,
          message: `${capital(useClause(rival))} and subpass ${at} uses it as ${aRole(use.role)}, but no chain of dependencies leads from the first to the second.`,
          notes: [useNote(rival), useNote(use)],
          edge: { src: rival.subpass.index, dst: at },
        });
        // The missing dependency is one cause, also for the subpasses that follow.
        for (const earlier of [rival.subpass, ...(ancestors.get(rival.subpass) ?? [])]) before.add(earlier);
      }
    });
  },
);

const customResolveNotLast = subpassRule(
  {
    ids: subpassIds('flags-03343', 'flags-04909'),
    summary: 'No other subpass can depend on a subpass that resolves in its shaders.',
  },
  (subpass, context, { dependencies }) => {
    const { flags, index } = subpass;
    if (index === undefined || !hasAny(flags, CUSTOM_RESOLVE)) return;
    for (const { srcSubpass, dstSubpass } of dependencies.items) {
      if (!is(srcSubpass, index) || !isNot(dstSubpass, EXTERNAL, index)) continue;
      context.report({
        at: srcSubpass,
        message: `This dependency makes another subpass wait for ${subpassName(subpass)}, but ${CUSTOM_RESOLVE} requires that one to end its chain.`,
        notes: [{ at: flags, message: 'The flag is set here.' }],
      });
    }
  },
);

export const orderingRules: readonly Rule[] = [preservedFromNowhere, unorderedSubpasses, customResolveNotLast];
