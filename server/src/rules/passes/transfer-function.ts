// The attachment flags that choose whether a resolve applies the sRGB transfer function.
import type { Attachment } from '../../model/render-pass';
import { hasAny } from '../../model/values';
import { constant } from '../../vulkan/constants';
import type { Target } from '../../vulkan/target';
import type { Rule } from '../rule';
import { attachmentIds as ids, attachmentRule } from './define';
import type { Twins } from './define';
import { sampleCount } from './queries';
import { attachmentName, capital, targetLacks, valueNote } from './wording';
import type { Note } from './wording';

const SKIP = 'VK_ATTACHMENT_DESCRIPTION_RESOLVE_SKIP_TRANSFER_FUNCTION_BIT_KHR';
const ENABLE = 'VK_ATTACHMENT_DESCRIPTION_RESOLVE_ENABLE_TRANSFER_FUNCTION_BIT_KHR';
const CONTROL = 'resolveSrgbFormatSupportsTransferFunctionControl';

type Fault = { readonly but: string; readonly notes?: readonly Note[] } | false | undefined;

function flagRule(
  ids: Twins,
  demand: string,
  faultOf: (attachment: Attachment, target?: Target) => Fault,
  device?: Rule['device'],
): Rule {
  const summary = `An attachment that chooses the transfer function of its resolve ${demand}.`;
  return attachmentRule({ ids, summary, device }, (attachment, context) => {
    const { flags } = attachment;
    if (flags.ones === 0n) return;
    const flag = [SKIP, ENABLE].find((name) => hasAny(flags, name));
    const fault = flag && faultOf(attachment, context.target);
    if (!flag || !fault) return;
    const message = `${capital(attachmentName(attachment))} has ${flag}, but ${fault.but}.`;
    context.report({ at: flags, bits: constant(flag), message, notes: fault.notes });
  });
}

export const transferFunctionRules: readonly Rule[] = [
  flagRule(
    ids('flags-11773'),
    'can skip it or enable it, not both',
    ({ flags }) => hasAny(flags, SKIP) && hasAny(flags, ENABLE) && { but: `also its opposite, ${ENABLE}` },
  ),
  flagRule(
    ids('flags-11774'),
    `needs a device with ${CONTROL}`,
    (_, target) => target?.property(CONTROL) === false && { but: `${targetLacks(target)} ${CONTROL}` },
    'required',
  ),
  flagRule(
    ids('flags-11775'),
    'needs the maintenance10 feature',
    (_, target) =>
      target?.feature('maintenance10') === false && { but: `${targetLacks(target)} the maintenance10 feature` },
    'required',
  ),
  flagRule(
    ids('flags-11776'),
    'must have an sRGB format',
    ({ format, formatInfo }) =>
      formatInfo?.components.every(({ numericFormat }) => numericFormat !== 'SRGB') && {
        but: `${formatInfo.name} is not an sRGB format`,
        notes: [valueNote(format)],
      },
  ),
  flagRule(ids('flags-11777'), 'must have one sample', (attachment) => {
    const count = sampleCount(attachment) ?? 1;
    return (
      count > 1 && {
        but: `that belongs on the resolve attachment, and this one has ${count} samples`,
        notes: [valueNote(attachment.samples)],
      }
    );
  }),
];
