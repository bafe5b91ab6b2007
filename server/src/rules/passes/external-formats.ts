// Attachments whose format is VK_FORMAT_UNDEFINED because Android knows it by an external id.
import type { Attachment, Reference, Subpass } from '../../model/render-pass';
import { UNUSED, chainOf, chained, hasAny, is, isNot, lacksChained, scalarAt, show } from '../../model/values';
import { constant } from '../../vulkan/constants';
import type { Target } from '../../vulkan/target';
import type { Report, Rule } from '../rule';
import { attachmentIds, attachmentRule, passIds, subpassIds, subpassRule } from './define';
import type { Twins } from './define';
import { hasNoFormat, nameSameAttachment, sampleCount } from './queries';
import { attachmentName, capital, hex, setTo, stated, subpassName, useNote } from './wording';

const EXTERNAL_FORMAT = 'VkExternalFormatANDROID';
// OpenHarmony has the same mechanism, though the rules name only Android's struct.
const OTHER_EXTERNAL_FORMAT = 'VkExternalFormatOHOS';
const NULL_COLOR = 'nullColorAttachmentWithExternalFormatResolve';

/** Without a target, the code shows whether it counts on the externalFormatResolve feature. */
export function mayUseExternalFormat(attachment: Attachment | undefined, target: Target | undefined): boolean {
  const supported = target?.feature('externalFormatResolve');
  if (supported !== undefined) return supported;
  if (!attachment) return false;
  const { structs, complete } = chainOf(attachment.struct);
  if (!complete && !attachment.formatInfo) return true;
  return structs.some(({ type }) => type === EXTERNAL_FORMAT || type === OTHER_EXTERNAL_FORMAT);
}

/** The resolve references to attachments whose format is VK_FORMAT_UNDEFINED. */
export function externalResolves({ resolves }: Subpass): Reference[] {
  return resolves.items.filter(({ description }) => hasNoFormat(description));
}

type Fault = Pick<Report, 'at' | 'bits' | 'fix'> & { readonly but: string };

function reportOf(resolve: Reference, { but, ...fault }: Fault): Report {
  const message = `${capital(subpassName(resolve.subpass))} resolves into attachment ${resolve.attachment.value}, which has an external format, but ${but}.`;
  return { ...fault, message, notes: [useNote(resolve)] };
}

function externalResolveRule(
  ids: Twins,
  demand: string,
  device: Rule['device'],
  faultOf: (resolve: Reference, subpass: Subpass, target: Target | undefined) => Fault | false | undefined,
): Rule {
  const summary = `A subpass that resolves into an external format ${demand}.`;
  return subpassRule({ ids, summary, device }, (subpass, context) => {
    for (const resolve of externalResolves(subpass)) {
      const fault =
        mayUseExternalFormat(resolve.description, context.target) && faultOf(resolve, subpass, context.target);
      if (fault) context.report(reportOf(resolve, fault));
    }
  });
}

function colorOf({ index, subpass }: Reference): Reference | undefined {
  return subpass?.colors.indexed[index ?? -1];
}

function planeAspects(): bigint {
  return [0, 1, 2].reduce((all, plane) => all | constant(`VK_IMAGE_ASPECT_PLANE_${plane}_BIT`), 0n);
}

export const externalFormatRules: readonly Rule[] = [
  attachmentRule(
    {
      ids: attachmentIds.v2('format-09332'),
      summary:
        'An attachment needs a format other than VK_FORMAT_UNDEFINED, unless the device has externalFormatResolve.',
      device: 'optional',
    },
    (attachment, context) => {
      if (!hasNoFormat(attachment) || mayUseExternalFormat(attachment, context.target)) return;
      const message = `The format of ${attachmentName(attachment)} is ${stated(attachment.format)}, but without the externalFormatResolve feature an attachment needs a real format.`;
      context.report({ at: attachment.format, message });
    },
  ),
  attachmentRule(
    {
      ids: attachmentIds.v2('format-09334'),
      summary: 'An attachment whose format is VK_FORMAT_UNDEFINED needs a nonzero external format in its pNext chain.',
    },
    (attachment, context) => {
      const { format, struct } = attachment;
      if (!hasNoFormat(attachment)) return;
      const start = `The format of ${attachmentName(attachment)} is ${stated(format)}`;
      const external = chained(struct, EXTERNAL_FORMAT);
      const id = external && scalarAt(external, 'externalFormat');
      if (id && is(id, 0)) {
        context.report({ at: id, message: `${start}, so externalFormat must name the format, but it is 0.` });
      } else if (lacksChained(struct, EXTERNAL_FORMAT) && lacksChained(struct, OTHER_EXTERNAL_FORMAT)) {
        context.report({
          at: format,
          message: `${start}, and no ${EXTERNAL_FORMAT} in pNext gives it an external one.`,
        });
      }
    },
  ),
  externalResolveRule(
    subpassIds.v2('nullColorAttachmentWithExternalFormatResolve-09336'),
    `needs a color attachment where ${NULL_COLOR} is false`,
    'required',
    (resolve, _, target) => {
      const color = colorOf(resolve)?.attachment;
      if (!color || !is(color, UNUSED) || target?.property(NULL_COLOR) !== false) return undefined;
      return { at: color, but: `its color reference is VK_ATTACHMENT_UNUSED, and the target's ${NULL_COLOR} is false` };
    },
  ),
  externalResolveRule(
    subpassIds.v2('nullColorAttachmentWithExternalFormatResolve-09337'),
    `must leave its color reference unused where ${NULL_COLOR} is true`,
    'required',
    (resolve, _, target) => {
      const color = colorOf(resolve);
      if (!color?.isUsed || target?.property(NULL_COLOR) !== true) return undefined;
      return {
        at: color.attachment,
        but: `it has a color attachment, and the target's ${NULL_COLOR} is true`,
        fix: setTo(color.attachment, 'VK_ATTACHMENT_UNUSED', 'unsafe'),
      };
    },
  ),
  externalResolveRule(
    subpassIds.v2('externalFormatResolve-09344'),
    'must have a colorAttachmentCount of 1',
    'optional',
    (_, { colors: { count } }) =>
      isNot(count, 1) && { at: count, but: `colorAttachmentCount is ${show(count)}, not 1` },
  ),
  externalResolveRule(
    subpassIds.v2('externalFormatResolve-09345'),
    'must have a color attachment with one sample',
    'optional',
    (resolve) => {
      const color = colorOf(resolve)?.description;
      const count = sampleCount(color) ?? 1;
      return color && count > 1 && { at: color.samples, but: `its color attachment has ${count} samples, not one` };
    },
  ),
  externalResolveRule(
    subpassIds.v2('externalFormatResolve-09346'),
    'cannot use multiview',
    'optional',
    (_, { viewMask }) =>
      viewMask.ones !== 0n && { at: viewMask, but: `viewMask has ${hex(viewMask.ones)} and must be 0` },
  ),
  externalResolveRule(
    subpassIds.v2('externalFormatResolve-09347'),
    'cannot have a shading rate attachment',
    'optional',
    (_, { shadingRate }) =>
      shadingRate?.isUsed && { at: shadingRate.attachment, but: 'it also has a shading rate attachment' },
  ),
  externalResolveRule(
    subpassIds.v2('externalFormatResolve-09348'),
    'cannot read single planes of its color or resolve attachments as input',
    'optional',
    (_, { inputs, colors, resolves }) => {
      const bits = planeAspects();
      const written = [...colors.indexed, ...resolves.indexed];
      const mask = inputs.indexed.find(
        (input) => hasAny(input.aspectMask, bits) && written.some((output) => nameSameAttachment(input, output)),
      )?.aspectMask;
      return mask && { at: mask, bits, but: `it reads one of its outputs by plane, with aspectMask ${show(mask)}` };
    },
  ),
  subpassRule(
    {
      ids: passIds.v2('pResolveAttachments-09331'),
      summary: 'A render pass that resolves into an external format cannot have a fragment density map.',
    },
    (subpass, context, { densityMap }) => {
      const resolve = densityMap?.isUsed && externalResolves(subpass)[0];
      if (!resolve) return;
      context.report(
        reportOf(resolve, { at: densityMap.attachment, but: 'the render pass also has a fragment density map' }),
      );
    },
  ),
];
