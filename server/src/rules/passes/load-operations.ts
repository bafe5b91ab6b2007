// Load operations, against the initial layout and against the first use.
import type { Attachment } from '../../model/render-pass';
import { is, isNot, lacksChained, scalarAt, show } from '../../model/values';
import type { Scalar } from '../../model/values';
import type { Context, Fix, Rule } from '../rule';
import { attachmentIds, attachmentRule, passIds, subpassIds } from './define';
import type { Twins } from './define';
import {
  COLOR,
  DEPTH_READ_STENCIL_WRITE,
  DEPTH_STENCIL_READ,
  DEPTH_WRITE_STENCIL_READ,
  PRESENT,
  SHADER_READ,
  START_ONLY,
  UNDEFINED,
  layouts,
} from './layouts';
import type { Layouts } from './layouts';
import { CLEAR, DONT_CARE, LOAD, firstUses, hasDepth } from './queries';
import {
  attachmentName,
  capital,
  culpritFirst,
  either,
  setTo,
  stated,
  subpassName,
  useNote,
  valueNote,
} from './wording';

function hasColorOrDepth(attachment: Attachment): boolean {
  if (attachment.kind) return attachment.kind === 'color' || hasDepth(attachment);
  // With no use in sight, a layout that only color images take still tells the kind of a run-time format.
  const { format, finalLayout } = attachment;
  return format.value === undefined && (PRESENT.has(finalLayout) || COLOR.has(finalLayout));
}

function loadFix({ loadOp, finalLayout, stencilLayouts }: Attachment, operation: Scalar, layout: Scalar): Fix {
  // LOAD is zero, so one that nobody wrote was not meant. Beside another write, discarding adds no hazard either.
  const isStray = operation !== loadOp && is(loadOp, CLEAR, DONT_CARE);
  if (operation.origin.how === 'omitted') return setTo(operation, DONT_CARE, isStray ? 'safe' : 'unsafe');
  // Contents that are loaded were most often left by the last run of the same pass.
  const left =
    stencilLayouts && layout.owner === stencilLayouts ? scalarAt(stencilLayouts, 'stencilFinalLayout') : finalLayout;
  if (isStray || left.value === undefined || START_ONLY.has(left)) return setTo(operation, DONT_CARE, 'unsafe');
  return setTo(layout, show(left), 'unsafe');
}

function checkLoad(attachment: Attachment, operation: Scalar, layout: Scalar, context: Context): void {
  if (!UNDEFINED.has(layout) || !is(operation, LOAD)) return;
  const [at, other] = culpritFirst(layout, operation);
  const isStencil = operation === attachment.stencilLoadOp;
  const contents = isStencil ? `the stencil contents of its ${show(attachment.format)} image` : 'the contents';
  context.report({
    at,
    message: `${capital(attachmentName(attachment))} has ${operation.member} ${stated(operation)}, but ${layout.member} ${stated(layout)} discards ${contents} before they can be loaded.`,
    notes: [valueNote(other), ...(isStencil ? [valueNote(attachment.format)] : [])],
    fix: loadFix(attachment, operation, layout),
  });
}

const loadFromUndefined: readonly Rule[] = [
  attachmentRule(
    {
      ids: attachmentIds('format-06699'),
      summary: 'Color or depth contents cannot be loaded from an undefined initialLayout.',
    },
    (attachment, context) => {
      if (hasColorOrDepth(attachment)) checkLoad(attachment, attachment.loadOp, attachment.initialLayout, context);
    },
  ),
  attachmentRule(
    {
      ids: attachmentIds('format-06700', 'pNext-06704'),
      summary: 'Stencil contents cannot be loaded from an undefined initialLayout.',
    },
    (attachment, context) => {
      const { formatInfo, struct, stencilLoadOp, initialLayout } = attachment;
      if (!formatInfo?.stencil || !lacksChained(struct, 'VkAttachmentDescriptionStencilLayout')) return;
      checkLoad(attachment, stencilLoadOp, initialLayout, context);
    },
  ),
  attachmentRule(
    {
      ids: attachmentIds.v2('pNext-06705'),
      summary: 'Stencil contents cannot be loaded from an undefined stencilInitialLayout.',
    },
    (attachment, context) => {
      const { formatInfo, stencilLayouts, stencilLoadOp } = attachment;
      if (!formatInfo?.stencil || !stencilLayouts) return;
      checkLoad(attachment, stencilLoadOp, scalarAt(stencilLayouts, 'stencilInitialLayout'), context);
    },
  ),
];

type LoadMember = 'loadOp' | 'stencilLoadOp';

/** An attachment that is only read must be loaded, which needs a defined layout to load from. */
export function stopClearingFix(attachment: Attachment, member: LoadMember): Fix | undefined {
  const { kind, formatInfo, initialLayout } = attachment;
  const lacksStencil = kind === 'color' || formatInfo?.stencil === false;
  if (member === 'stencilLoadOp' && lacksStencil) return setTo(attachment[member], DONT_CARE, 'safe');
  return isNot(initialLayout, ...UNDEFINED.names) ? setTo(attachment[member], LOAD, 'unsafe') : undefined;
}

const READ_ONLY_USE = layouts(SHADER_READ, DEPTH_STENCIL_READ);

const UNCLEARABLE: readonly [LoadMember, Layouts, Twins][] = [
  ['loadOp', READ_ONLY_USE, passIds.v1('pAttachments-00836')],
  ['loadOp', DEPTH_READ_STENCIL_WRITE, passIds.v1('pAttachments-01566')],
  ['loadOp', layouts(READ_ONLY_USE, DEPTH_READ_STENCIL_WRITE), passIds.v2('pAttachments-02522')],
  ['stencilLoadOp', READ_ONLY_USE, passIds.v1('pAttachments-02511')],
  ['stencilLoadOp', DEPTH_WRITE_STENCIL_READ, passIds.v1('pAttachments-01567')],
  ['stencilLoadOp', layouts(READ_ONLY_USE, DEPTH_WRITE_STENCIL_READ), passIds.v2('pAttachments-02523')],
];

function readOnlyClearRule([member, wrong, ids]: (typeof UNCLEARABLE)[number]): Rule {
  const summary = (): string => `${member} cannot clear an attachment whose first use is in ${either(wrong.names)}.`;
  return attachmentRule({ ids, summary }, (attachment, context, pass) => {
    if (!is(attachment[member], CLEAR)) return;
    const use = firstUses(attachment, pass).find(({ layout }) => wrong.has(layout));
    if (!use) return;
    context.report({
      at: attachment[member],
      message: `${capital(attachmentName(attachment))} has ${member} ${CLEAR}, but its first use, in ${subpassName(use.subpass)}, has layout ${show(use.layout)}, which does not allow that write.`,
      notes: [valueNote(use.layout, 'the first use')],
      fix: stopClearingFix(attachment, member),
    });
  });
}

const clearedInput = attachmentRule(
  {
    ids: subpassIds('loadOp-00846'),
    summary: 'An attachment whose first use is only as an input attachment cannot be cleared.',
  },
  (attachment, context, pass) => {
    if (!is(attachment.loadOp, CLEAR)) return;
    const uses = firstUses(attachment, pass);
    const input = uses.find(({ role }) => role === 'input');
    if (!input?.subpass?.complete || uses.some(({ role }) => role === 'color' || role === 'depthStencil')) return;
    context.report({
      at: attachment.loadOp,
      message: `${capital(attachmentName(attachment))} has loadOp ${CLEAR}, but ${subpassName(input.subpass)}, the first to use it, only reads it as an input attachment.`,
      notes: [useNote(input)],
      fix: stopClearingFix(attachment, 'loadOp'),
    });
  },
);

export const loadOperationRules: readonly Rule[] = [
  ...loadFromUndefined,
  ...UNCLEARABLE.map(readOnlyClearRule),
  clearedInput,
];
