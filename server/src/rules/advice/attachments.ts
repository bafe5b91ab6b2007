import type { Attachment, Reference, RenderPass, Subpass } from '../../model/render-pass';
import { READ_ONLY_LAYOUTS } from '../../model/timeline';
import { chainOf, is, isNot, numberOf, show } from '../../model/values';
import { graphOf, namesMissingAttachment } from '../hazards/graph';
import type { Graph } from '../hazards/graph';
import type { Rule } from '../rule';

export const multisampledInMemory: Rule = {
  ids: ['BestPractices-vkCreateRenderPass-image-requires-memory'],
  severity: 'information',
  summary: 'A multisampled attachment that is neither loaded nor stored can stay in tile memory.',
  pass(pass, { report }) {
    for (const attachment of pass.attachments.items) {
      const { samples, formatInfo, index, finalLayout } = attachment;
      // Most programs choose the count at run time, but only several samples can be resolved.
      const hasResolve = attachment.uses.some(isResolved);
      if (samples.value === undefined ? !hasResolve : samples.value < 2n) continue;
      // Such a layout says that the samples themselves are wanted.
      if (is(finalLayout, ...READ_ONLY_LAYOUTS.depth, 'VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL')) continue;
      const pairs = [
        ...(formatInfo?.stencil && !formatInfo.depth ? [] : [[attachment.loadOp, attachment.storeOp]]),
        ...(formatInfo?.stencil ? [[attachment.stencilLoadOp, attachment.stencilStoreOp]] : []),
      ];
      const store = pairs.find(([, storeOp]) => is(storeOp, 'VK_ATTACHMENT_STORE_OP_STORE'))?.[1];
      const op = store ?? pairs.find(([loadOp]) => is(loadOp, 'VK_ATTACHMENT_LOAD_OP_LOAD'))?.[0];
      if (!op) continue;
      // Without a resolve, keeping the samples is probably the point of the pass.
      const isWasted = store !== undefined && hasResolve;
      const subject = index === undefined ? 'This attachment' : `Attachment ${index}`;
      const dontCare = 'VK_ATTACHMENT_STORE_OP_DONT_CARE';
      report({
        at: op,
        needsEveryPath: true,
        severity: isWasted ? 'information' : 'hint',
        message:
          `${subject} has ${samples.value ?? 'several'} samples${isWasted ? ' and is resolved' : ''}, and ${show(op)} moves ` +
          `every one of them through memory, which is slow on tile-based GPUs.`,
        fix: isWasted
          ? { title: `Use ${dontCare}`, safe: false, changes: [{ kind: 'set', target: store, value: dontCare }] }
          : undefined,
      });
    }
  },
};

function isResolved({ role, subpass, index }: Reference): boolean {
  const target =
    role === 'color' ? subpass?.resolves.indexed[index ?? -1] : role === 'depthStencil' && subpass?.depthResolve;
  return target ? target.isUsed : false;
}

export const unusedAttachment: Rule = {
  ids: ['vkpass-unused-attachment'],
  severity: 'information',
  summary: 'An attachment that no subpass uses is neither loaded, cleared nor stored.',
  pass(pass, { report }) {
    const densityMap = pass.densityMap?.attachment;
    const isKnown = pass.usesComplete && chainOf(pass.struct).complete && pass.subpasses.indexed.length > 0;
    if (!isKnown || namesMissingAttachment(pass)) return;
    for (const { uses, index, struct, loadOp } of pass.attachments.indexed) {
      if (uses.length > 0 || (densityMap && !isNot(densityMap, index as number))) continue;
      const effect = is(loadOp, 'VK_ATTACHMENT_LOAD_OP_CLEAR')
        ? 'it is not cleared'
        : 'its load and store ops never run';
      report({
        at: struct,
        message: `No subpass uses attachment ${index}, so ${effect}.`,
        tag: 'unnecessary',
        needsEveryPath: true,
      });
    }
  },
};

export const contentsNotPreserved: Rule = {
  ids: ['vkpass-contents-not-preserved'],
  severity: 'information',
  summary: 'A subpass between two users of an attachment must preserve it, or the contents become undefined.',
  pass(pass, { report }) {
    const graph = pass.subpasses.indexed.length > 2 ? graphOf(pass) : undefined;
    if (!graph) return;
    const lost = new Map<Subpass, { attachment: Attachment; from: Reference; to: Reference }[]>();
    for (const attachment of pass.attachments.indexed) {
      // The contents of an attachment that the pass only reads stay as they are.
      if (attachment.uses.every(({ role }) => role === 'input' || role === 'shadingRate')) continue;
      attachment.uses.forEach((to, position) => {
        const from = attachment.uses[position - 1];
        if (!from || to.role === 'resolve' || to.role === 'depthStencilResolve') return;
        for (const subpass of droppers(pass, graph, attachment, indexOf(from), indexOf(to))) {
          lost.set(subpass, [...(lost.get(subpass) ?? []), { attachment, from, to }]);
        }
      });
    }
    for (const [subpass, losses] of lost) {
      const indices = losses.map(({ attachment }) => attachment.index).join(', ');
      const [noun, pronoun] = losses.length > 1 ? ['attachments', 'them'] : ['attachment', 'it'];
      report({
        at: subpass.struct,
        message:
          `Subpass ${subpass.index} neither uses nor preserves ${noun} ${indices}, so a later subpass finds undefined ` +
          `contents there; list ${pronoun} in pPreserveAttachments.`,
        notes: losses.map(({ attachment, from, to }) => ({
          at: to.attachment,
          message: `Subpass ${indexOf(to)} uses attachment ${attachment.index} as subpass ${indexOf(from)} left it.`,
        })),
      });
    }
  },
};

function indexOf({ subpass }: Reference): number {
  return subpass?.index as number;
}

/** The subpasses on the way from one use to the next that drop the contents, unless some way keeps them. */
function droppers(pass: RenderPass, graph: Graph, attachment: Attachment, from: number, to: number): Subpass[] {
  const mayKeep = ({ preserves }: Subpass): boolean =>
    !preserves.complete ||
    preserves.indexed.some((entry) => (numberOf(entry) ?? attachment.index) === attachment.index);
  const between = pass.subpasses.indexed.filter((_, index) => graph.reaches(from, index) && graph.reaches(index, to));
  const keepers = new Set([to, ...between.filter(mayKeep).map(({ index }) => index)]);
  const holders = new Set([from]);
  for (const { src, dst } of graph.links) if (holders.has(src) && keepers.has(dst)) holders.add(dst);
  return holders.has(to) ? [] : between.filter((subpass) => !mayKeep(subpass));
}
