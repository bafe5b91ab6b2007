// Separate layouts for depth and stencil, which version 2 gives through chained structs.
import type { Attachment, Reference } from '../../model/render-pass';
import { lacksChained, scalarAt, show } from '../../model/values';
import type { Scalar } from '../../model/values';
import type { FormatInfo } from '../../vulkan/formats';
import type { Vuid } from '../../vulkan/vuids';
import type { Context, Rule } from '../rule';
import { attachmentRule, passIds, referenceRule, subpassIds, subpassRule } from './define';
import type { Twins } from './define';
import {
  COLOR,
  DEPTH_ONLY,
  DEPTH_STENCIL,
  MIXED,
  PRESENT,
  START_ONLY,
  STENCIL_ONLY,
  UNDEFINED,
  counterpart,
  layouts,
} from './layouts';
import type { Layouts } from './layouts';
import { capital, either, setTo, stated, useClause, valueNote } from './wording';

const NOT_FOR_STENCIL = layouts(COLOR, DEPTH_ONLY, DEPTH_STENCIL, MIXED);
const NOT_FOR_STENCIL_IN_SUBPASS = layouts(NOT_FOR_STENCIL, UNDEFINED, 'PREINITIALIZED', PRESENT);

function checkStencilLayout(layout: Scalar | undefined, wrong: Layouts, why: string, context: Context): void {
  if (!layout || !wrong.has(layout)) return;
  context.report({
    at: layout,
    message: `${layout.member} is ${stated(layout)}, ${why}.`,
    fix: setTo(layout, counterpart(layout, 'stencil'), 'unsafe'),
  });
}

function descriptionRule(v2: Vuid, member: string, wrong: Layouts, why: string): Rule {
  const summary = (): string => `${member} cannot be ${either(wrong.names)}.`;
  return attachmentRule({ ids: { v2 }, summary }, ({ stencilLayouts }: Attachment, context) =>
    checkStencilLayout(stencilLayouts && scalarAt(stencilLayouts, member), wrong, why, context),
  );
}

/**
 * `fault` says why the layout does not suit the format, if it does not. Version 1 has the same fault and no id for it,
 * so it gets that of version 2, as from the validation layer.
 */
function depthReferenceRule(
  { v2 }: Twins,
  summary: string,
  wrong: Layouts,
  fault: (format: FormatInfo, reference: Reference) => string | false,
): Rule {
  return subpassRule({ ids: { v1: v2, v2 }, summary }, ({ depthStencil: reference }, context) => {
    if (!reference?.description?.formatInfo || !wrong.has(reference.layout)) return;
    const { format, formatInfo } = reference.description;
    const why = fault(formatInfo, reference);
    if (!why) return;
    const { layout, stencilLayout } = reference;
    context.report({
      at: layout,
      message: `${capital(useClause(reference))} in layout ${show(layout)}, but ${formatInfo.name} ${why}.`,
      notes: [valueNote(format)],
      fix: formatInfo.color || stencilLayout ? undefined : setTo(layout, counterpart(layout, 'depthStencil'), 'unsafe'),
    });
  });
}

const OWN_LAYOUT = 'but the stencil aspect alone cannot be in that layout';

export const stencilLayoutRules: readonly Rule[] = [
  descriptionRule(
    'VUID-VkAttachmentDescriptionStencilLayout-stencilInitialLayout-03308',
    'stencilInitialLayout',
    NOT_FOR_STENCIL,
    OWN_LAYOUT,
  ),
  descriptionRule(
    'VUID-VkAttachmentDescriptionStencilLayout-stencilFinalLayout-03309',
    'stencilFinalLayout',
    NOT_FOR_STENCIL,
    OWN_LAYOUT,
  ),
  descriptionRule(
    'VUID-VkAttachmentDescriptionStencilLayout-stencilFinalLayout-03310',
    'stencilFinalLayout',
    START_ONLY,
    'but no image can move to that layout',
  ),
  referenceRule(
    {
      ids: { v2: 'VUID-VkAttachmentReferenceStencilLayout-stencilLayout-03318' },
      summary: 'stencilLayout must be a layout that the stencil aspect alone can have during a subpass.',
    },
    ({ stencilLayout }, context) =>
      checkStencilLayout(stencilLayout, NOT_FOR_STENCIL_IN_SUBPASS, `${OWN_LAYOUT} during a subpass`, context),
  ),
  depthReferenceRule(
    passIds.v2('attachment-06244'),
    'A depth-only reference layout on a format with depth and stencil needs a VkAttachmentReferenceStencilLayout.',
    DEPTH_ONLY,
    ({ depth, stencil }, { struct, version }) =>
      depth &&
      stencil &&
      lacksChained(struct, 'VkAttachmentReferenceStencilLayout') &&
      `also has stencil, ${version === 1 ? 'which that layout leaves out' : 'and no VkAttachmentReferenceStencilLayout in pNext gives that a layout'}`,
  ),
  depthReferenceRule(
    passIds.v2('attachment-06245'),
    'A depth/stencil reference can have a stencil-only layout only if the format has nothing but stencil.',
    STENCIL_ONLY,
    ({ depth, stencil }) => (depth || !stencil) && 'is not a stencil-only format',
  ),
  depthReferenceRule(
    passIds.v2('attachment-06246'),
    'A depth/stencil reference cannot have a depth-only layout if the format has nothing but stencil.',
    DEPTH_ONLY,
    ({ depth, stencil }) => stencil && !depth && 'has no depth',
  ),
  subpassRule(
    {
      ids: subpassIds.v2('attachment-06251'),
      summary:
        'Beside a VkAttachmentReferenceStencilLayout, the layout of a depth/stencil reference cannot be stencil-only.',
    },
    ({ depthStencil: reference }, context) => {
      if (!reference?.isUsed || !reference.stencilLayout || !STENCIL_ONLY.has(reference.layout)) return;
      context.report({
        at: reference.layout,
        message: `${capital(useClause(reference))} in layout ${show(reference.layout)}, but with a VkAttachmentReferenceStencilLayout in pNext that member is for depth.`,
        notes: [valueNote(reference.stencilLayout)],
      });
    },
  ),
];
