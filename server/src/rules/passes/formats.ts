// An attachment's format, against the way that subpasses use it.
import type { Attachment, Reference, Role } from '../../model/render-pass';
import { constant } from '../../vulkan/constants';
import type { FormatInfo } from '../../vulkan/formats';
import type { Target } from '../../vulkan/target';
import type { Context, Rule } from '../rule';
import { attachmentIds, attachmentRule, passIds, subpassIds } from './define';
import type { Twins } from './define';
import { hasNoFormat } from './queries';
import { aRole, attachmentName, capital, stated, targetLacks, useClause, useNote, valueNote } from './wording';

const COLOR_FEATURE = 'VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BIT';
const DEPTH_FEATURE = 'VK_FORMAT_FEATURE_DEPTH_STENCIL_ATTACHMENT_BIT';

interface Demand {
  readonly role: Role;
  /** The format needs one of these. */
  readonly features: readonly string[];
  /** No device lets the other kind of format have this role, so that much needs no target. */
  readonly kind?: Attachment['kind'];
  readonly ids: Twins;
}

const color = { features: [COLOR_FEATURE], kind: 'color' } as const;
const depthStencil = { features: [DEPTH_FEATURE], kind: 'depthStencil' } as const;

const DEMANDS: readonly Demand[] = [
  {
    role: 'input',
    features: [COLOR_FEATURE, DEPTH_FEATURE],
    ids: subpassIds('pInputAttachments-02647', 'pInputAttachments-02897'),
  },
  { role: 'color', ...color, ids: subpassIds('pColorAttachments-02648', 'pColorAttachments-02898') },
  { role: 'resolve', ...color, ids: subpassIds('pResolveAttachments-02649', 'pResolveAttachments-09343') },
  {
    role: 'depthStencil',
    ...depthStencil,
    ids: subpassIds('pDepthStencilAttachment-02650', 'pDepthStencilAttachment-02900'),
  },
  {
    role: 'depthStencilResolve',
    ...depthStencil,
    ids: { v2: 'VUID-VkSubpassDescriptionDepthStencilResolve-pDepthStencilResolveAttachment-02651' },
  },
  {
    role: 'shadingRate',
    features: ['VK_FORMAT_FEATURE_FRAGMENT_SHADING_RATE_ATTACHMENT_BIT_KHR'],
    ids: passIds.v2('pAttachments-04586'),
  },
];

// Every Vulkan device can render to these, so a profile of a class of devices need not say so.
const ALWAYS_RENDERABLE = new RegExp(
  `^VK_FORMAT_(${[
    '(R5G6B5|A1R5G5B5)_UNORM_PACK16',
    '(R8|R8G8|R8G8B8A8)_(UNORM|UINT|SINT)',
    'R8G8B8A8_SRGB|B8G8R8A8_(UNORM|SRGB)',
    'A8B8G8R8_(UNORM|UINT|SINT|SRGB)_PACK32',
    'A2B10G10R10_(UNORM|UINT)_PACK32',
    '(R16|R16G16|R16G16B16A16|R32|R32G32|R32G32B32A32)_(UINT|SINT|SFLOAT)',
    'D16_UNORM',
  ].join('|')})$`,
);

function lacksFeatures(target: Target, format: FormatInfo, wanted: readonly string[]): boolean {
  let features = target.formatFeatures(constant(format.name));
  if (features === undefined) return false;
  if (target.kind === 'floor' && ALWAYS_RENDERABLE.test(format.name)) {
    features |= constant(format.color ? COLOR_FEATURE : DEPTH_FEATURE);
  }
  return wanted.every((name) => (features & constant(name)) === 0n);
}

function reportWrongKind(
  attachment: Attachment,
  format: FormatInfo,
  wrong: readonly Reference[],
  context: Context,
): void {
  const message = (use: Reference): string =>
    `${capital(useClause(use))}, but ${format.name} is a ${format.color ? 'color' : 'depth/stencil'} format.`;
  // If another use suits the format, the format is right and these references have the wrong index.
  const suitsFormat = ({ role }: Reference): boolean =>
    DEMANDS.some((demand) => demand.role === role && demand.kind === attachment.kind);
  if (attachment.uses.some(suitsFormat)) {
    for (const use of wrong)
      context.report({ at: use.attachment, message: message(use), notes: [valueNote(attachment.format)] });
  } else if (wrong[0]) {
    context.report({ at: attachment.format, message: message(wrong[0]), notes: wrong.map(useNote) });
  }
}

function demandRule({ role, features, kind, ids }: Demand): Rule {
  const summary = (): string => `The format of ${aRole(role)} must support ${features.join(' or ')}.`;
  return attachmentRule({ ids, summary, device: kind ? 'optional' : 'required' }, (attachment, context) => {
    const { formatInfo, format } = attachment;
    const { target } = context;
    if (!formatInfo) return;
    const uses = attachment.uses.filter((use) => use.role === role);
    if (!uses[0]) return;
    if (kind && kind !== attachment.kind) {
      reportWrongKind(attachment, formatInfo, uses, context);
    } else if (target && lacksFeatures(target, formatInfo, features)) {
      const message = `${capital(useClause(uses[0]))}, but ${targetLacks(target)} that use of ${formatInfo.name}.`;
      context.report({ at: format, message, notes: uses.map(useNote) });
    }
  });
}

const undefinedFormat = attachmentRule(
  { ids: attachmentIds.v1('format-06698'), summary: 'An attachment needs a format other than VK_FORMAT_UNDEFINED.' },
  (attachment, context) => {
    if (!hasNoFormat(attachment)) return;
    const message = `The format of ${attachmentName(attachment)} is ${stated(attachment.format)}, but an attachment needs a real format.`;
    context.report({ at: attachment.format, message });
  },
);

export const formatRules: readonly Rule[] = [undefinedFormat, ...DEMANDS.map(demandRule)];
