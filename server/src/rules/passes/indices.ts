// Attachment indices: in range, and in no two places that exclude each other.
import type { Reference, RenderPass } from '../../model/render-pass';
import { UNUSED, areEqual, numberOf } from '../../model/values';
import type { Scalar } from '../../model/values';
import type { Context, Rule } from '../rule';
import { passIds, passRule, referencesOf, subpassIds, subpassRule } from './define';
import { isPlaced, nameSameAttachment } from './queries';
import { capital, setTo, stated, subpassName, useClause, useNote, valueNote } from './wording';

interface Mention {
  readonly index: Scalar;
  readonly clause: () => string;
}

function mentionsIn(references: readonly Reference[]): Mention[] {
  return references.map((reference) => ({ index: reference.attachment, clause: () => useClause(reference) }));
}

function preservesIn({ subpasses }: RenderPass): Mention[] {
  return subpasses.items.flatMap((subpass) =>
    subpass.preserves.items.map((index) => ({
      index,
      clause: () => `${subpassName(subpass)} preserves attachment ${index.value}`,
    })),
  );
}

/** Whatever the count is, it cannot be more than the array holds. */
function checkCapacity(mentions: readonly Mention[], { pointer }: RenderPass['attachments'], context: Context): void {
  const { capacity = Infinity } = pointer;
  for (const { index, clause } of mentions) {
    if ((index.value ?? -1) >= capacity && numberOf(index) !== UNUSED)
      context.report({ at: index, message: `${capital(clause())}, but pAttachments holds only ${capacity}.` });
  }
}

function checkRange(mentions: readonly Mention[], { attachments }: RenderPass, context: Context): void {
  const { count, length, pointer } = attachments;
  if (length === undefined) return checkCapacity(mentions, attachments, context);
  const beyond = mentions.filter(({ index }) => (index.value ?? -1) >= length && numberOf(index) !== UNUSED);
  const message = ({ clause }: Mention): string => `${capital(clause())}, but attachmentCount is ${stated(count)}`;

  // Where the array has the description, the count is what was forgotten.
  const { capacity = 0 } = pointer;
  const described = beyond.filter(({ index }) => Number(index.value) < capacity);
  if (described[0]) {
    context.report({
      at: count,
      message: `${message(described[0])}, though pAttachments holds ${capacity}.`,
      notes: described.map(({ index, clause }) => ({ at: index, message: `${capital(clause())} here.` })),
      fix: setTo(count, Math.max(...described.map(({ index }) => Number(index.value))) + 1, 'unsafe'),
    });
  }
  for (const mention of beyond.filter((mention) => !described.includes(mention))) {
    const range = length === 0 ? 'there is no attachment to use' : `the last index is ${length - 1}`;
    context.report({ at: mention.index, message: `${message(mention)}, so ${range}.`, notes: [valueNote(count)] });
  }
}

export const indexRules: readonly Rule[] = [
  passRule(
    {
      ids: passIds('attachment-00834', 'attachment-03051'),
      summary: 'A subpass can use or preserve only attachments below attachmentCount.',
    },
    (pass, context) => {
      const references = referencesOf(pass).filter(
        ({ role, description }) => !description && role !== 'densityMap' && role !== 'depthStencilResolve',
      );
      checkRange([...mentionsIn(references), ...preservesIn(pass)], pass, context);
    },
  ),
  passRule(
    {
      ids: passIds('fragmentDensityMapAttachment-06471', 'fragmentDensityMapAttachment-06472'),
      summary: 'The index of the fragment density map must be below attachmentCount.',
    },
    (pass, context) => pass.densityMap && checkRange(mentionsIn([pass.densityMap]), pass, context),
  ),
  passRule(
    {
      ids: passIds.v2('pSubpasses-06473'),
      summary: 'The index of a depth/stencil resolve attachment must be below attachmentCount.',
    },
    (pass, context) =>
      checkRange(mentionsIn(pass.subpasses.items.flatMap(({ depthResolve }) => depthResolve ?? [])), pass, context),
  ),
  subpassRule(
    {
      ids: subpassIds('pDepthStencilAttachment-04438', 'pDepthStencilAttachment-04440'),
      summary: 'One subpass cannot use an attachment for both color and depth/stencil.',
    },
    ({ colors, depthStencil }, context) => {
      const color = depthStencil && colors.indexed.find((color) => nameSameAttachment(color, depthStencil));
      if (!color) return;
      const isDepth = depthStencil.description?.formatInfo?.color === false;
      const [wrong, right] = isDepth ? [color, depthStencil] : [depthStencil, color];
      context.report({
        at: wrong.attachment,
        message: `${capital(useClause(color))} and also as its depth/stencil attachment, but it can be only one of them.`,
        notes: [useNote(right)],
      });
    },
  ),
  subpassRule(
    {
      ids: subpassIds('attachment-00853', 'attachment-03073'),
      summary: 'A preserve list cannot hold VK_ATTACHMENT_UNUSED.',
    },
    (subpass, context) => {
      for (const index of subpass.preserves.items) {
        if (numberOf(index) !== UNUSED) continue;
        const message = `The preserve list of ${subpassName(subpass)} holds VK_ATTACHMENT_UNUSED, but it takes only real attachment indices.`;
        context.report({ at: index, message });
      }
    },
  ),
  subpassRule(
    {
      ids: subpassIds('pPreserveAttachments-00854', 'pPreserveAttachments-03074'),
      summary: 'A subpass cannot preserve an attachment that it also uses.',
    },
    ({ preserves, references, depthResolve, shadingRate }, context) => {
      // The rule speaks of the description's own members, not of the structures in its chain.
      const own = references.filter((use) => use !== depthResolve && use !== shadingRate);
      for (const index of preserves.indexed) {
        const use = own.find((use) => use.isUsed && isPlaced(use) && areEqual(use.attachment, index));
        if (!use) continue;
        const message = `${capital(useClause(use))}, so it cannot also preserve it.`;
        context.report({ at: index, message, notes: [useNote(use)] });
      }
    },
  ),
];
