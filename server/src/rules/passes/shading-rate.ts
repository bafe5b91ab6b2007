// Fragment shading rate attachments.
import type { Reference } from '../../model/render-pass';
import { is, isNot, numberOf } from '../../model/values';
import type { Scalar } from '../../model/values';
import type { Target } from '../../vulkan/target';
import type { Context, Rule } from '../rule';
import { attachmentRule, passIds, subpassRule } from './define';
import type { Tail } from './define';
import { stopClearingFix } from './load-operations';
import { CLEAR, extentAt, isPowerOfTwo } from './queries';
import { wrongLayout } from './reference-layouts';
import { attachmentName, capital, either, stated, targetLimit, useClause, useNote, valueNote } from './wording';

type Id = Tail<'VkFragmentShadingRateAttachmentInfoKHR'>;
type Side = 'width' | 'height';
type Check = (texel: Record<Side, Scalar>, context: Context, reference: Reference) => void;

const TEXEL = 'shadingRateAttachmentTexelSize';
const RATIO = 'maxFragmentShadingRateAttachmentTexelSizeAspectRatio';
const RATE_LAYOUTS = ['VK_IMAGE_LAYOUT_FRAGMENT_SHADING_RATE_ATTACHMENT_OPTIMAL_KHR', 'VK_IMAGE_LAYOUT_GENERAL'];

function infoRule(tail: Id, summary: string, check: Check, device?: Rule['device']): Rule {
  const ids = { v2: `VUID-VkFragmentShadingRateAttachmentInfoKHR-${tail}` } as const;
  return subpassRule({ ids, summary, device }, ({ shadingRateInfo, shadingRate }, context) => {
    if (shadingRateInfo && shadingRate?.isUsed) check(extentAt(shadingRateInfo, TEXEL), context, shadingRate);
  });
}

function powerOfTwoRule(id: Id, side: Side): Rule {
  return infoRule(id, `${TEXEL}.${side} must be a power of two.`, (texel, context) => {
    if (isPowerOfTwo(numberOf(texel[side]) ?? 1)) return;
    context.report({
      at: texel[side],
      message: `${TEXEL}.${side} is ${stated(texel[side])}, which is not a power of two.`,
    });
  });
}

function extentLimit(target: Target, name: string, side: Side): number | undefined {
  const extent = target.property(name);
  const limit = typeof extent === 'object' && side in extent ? (extent as Record<Side, unknown>)[side] : undefined;
  return typeof limit === 'number' ? limit : undefined;
}

function boundRule(id: Id, side: Side, bound: 'min' | 'max'): Rule {
  const name = `${bound}FragmentShadingRateAttachmentTexelSize`;
  const check: Check = (texel, context) => {
    const { target } = context;
    const size = numberOf(texel[side]);
    const limit = target && extentLimit(target, name, side);
    // A device without such attachments reports limits of zero.
    if (!target || size === undefined || !limit || (bound === 'min' ? size >= limit : size <= limit)) return;
    context.report({
      at: texel[side],
      message: `${TEXEL}.${side} is ${size}, but ${targetLimit(target, `${name}.${side}`, limit)}.`,
    });
  };
  return infoRule(
    id,
    `${TEXEL}.${side} cannot be ${bound === 'min' ? 'below' : 'above'} that of ${name}.`,
    check,
    'required',
  );
}

function ratioRule(id: Id, long: Side, short: Side): Rule {
  const check: Check = (texel, context) => {
    const { target } = context;
    const [longer, shorter, limit] = [numberOf(texel[long]), numberOf(texel[short]), target?.limit(RATIO)];
    if (!target || !longer || !shorter || !limit || longer / shorter <= limit) return;
    context.report({
      at: texel[long],
      message: `${TEXEL} has ${long} ${longer} to ${short} ${shorter}, but ${targetLimit(target, RATIO, limit)}.`,
      notes: [valueNote(texel[short])],
    });
  };
  return infoRule(id, `The ${long} of ${TEXEL} can be at most ${RATIO} times its ${short}.`, check, 'required');
}

function isRateUse({ role }: Reference): boolean {
  return role === 'shadingRate';
}

export const shadingRateRules: readonly Rule[] = [
  attachmentRule(
    {
      ids: passIds.v2('pAttachments-04585'),
      summary: 'A shading rate attachment can have no other use in its render pass.',
    },
    ({ uses }, context) => {
      const rate = uses.find(isRateUse);
      const other = rate && uses.find((use) => !isRateUse(use));
      if (!other) return;
      const message = `${capital(useClause(rate))}, which must be its only use, but ${useClause(other)}.`;
      context.report({ at: rate.attachment, message, notes: [useNote(other)] });
    },
  ),
  attachmentRule(
    { ids: passIds.v2('pAttachments-09387'), summary: 'A shading rate attachment cannot be cleared.' },
    (attachment, context) => {
      const rate = attachment.uses.find(isRateUse);
      if (!rate || !is(attachment.loadOp, CLEAR)) return;
      context.report({
        at: attachment.loadOp,
        message: `${capital(attachmentName(attachment))} is a shading rate attachment, which is only read, so loadOp cannot be ${CLEAR}.`,
        notes: [useNote(rate)],
        fix: stopClearingFix(attachment, 'loadOp'),
      });
    },
  ),
  infoRule(
    'pFragmentShadingRateAttachment-04524',
    `A shading rate attachment must be in layout ${either(RATE_LAYOUTS)}.`,
    (_, context, reference) => {
      if (isNot(reference.layout, ...RATE_LAYOUTS))
        context.report(wrongLayout(reference, `but that needs ${either(RATE_LAYOUTS)}`));
    },
  ),
  powerOfTwoRule('pFragmentShadingRateAttachment-04525', 'width'),
  boundRule('pFragmentShadingRateAttachment-04526', 'width', 'max'),
  boundRule('pFragmentShadingRateAttachment-04527', 'width', 'min'),
  powerOfTwoRule('pFragmentShadingRateAttachment-04528', 'height'),
  boundRule('pFragmentShadingRateAttachment-04529', 'height', 'max'),
  boundRule('pFragmentShadingRateAttachment-04530', 'height', 'min'),
  ratioRule('pFragmentShadingRateAttachment-04531', 'width', 'height'),
  ratioRule('pFragmentShadingRateAttachment-04532', 'height', 'width'),
];
