// Color resolves, and the checks that depth/stencil resolves share with them.
import type { Reference, Subpass } from '../../model/render-pass';
import { UNUSED, areEqual, is, show } from '../../model/values';
import type { Context, Rule } from '../rule';
import { subpassIds as ids, subpassRule } from './define';
import type { Twins } from './define';
import { mayUseExternalFormat } from './external-formats';
import { hasNoFormat, nameSameAttachment, sampleCount } from './queries';
import { attachmentName, capital, setTo, shareText, subpassName, useClause, useNote, valueNote } from './wording';

/** "subpass 0 resolves attachment 1 into attachment 2" */
export function resolveClause(source: Reference, resolve: Reference): string {
  const name = ({ attachment }: Reference): string =>
    attachment.value === undefined ? 'an attachment' : `attachment ${attachment.value}`;
  return `${subpassName(resolve.subpass)} resolves ${name(source)} into ${name(resolve)}`;
}

export function checkSourceSamples(source: Reference | undefined, resolve: Reference, context: Context): void {
  if (!source?.description || sampleCount(source.description) !== 1) return;
  context.report({
    at: source.description.samples,
    message: `${capital(resolveClause(source, resolve))}, but ${attachmentName(source.description)} has one sample, and only a multisampled attachment can be resolved.`,
    notes: [useNote(resolve)],
  });
}

export function checkResolveSamples(source: Reference | undefined, resolve: Reference, context: Context): void {
  const { description, subpass } = resolve;
  if (!description) return;
  const { samples } = description;
  const count = sampleCount(description);
  // One run-time count on both sides is wrong whatever it turns out to be.
  const followsSource =
    samples.value === undefined && !hasNoFormat(description) && areEqual(samples, source?.description?.samples);
  if (!followsSource && (count ?? 1) === 1) return;
  const message = followsSource
    ? `${capital(useClause(resolve))} with the same sample count as its source, but it needs one sample and the source needs more.`
    : `${capital(useClause(resolve))}, so it needs one sample, but it has ${count}.`;

  if (source && nameSameAttachment(source, resolve)) {
    const reusesArray = subpass && resolve.role === 'resolve' && shareText(source.attachment, resolve.attachment);
    context.report({
      at: reusesArray ? subpass.resolves.pointer : resolve.attachment,
      message,
      notes: [useNote(source), valueNote(samples)],
    });
    return;
  }
  const feedsSource = source?.description && shareText(source.description.samples, samples);
  const fix = feedsSource ? undefined : setTo(samples, 'VK_SAMPLE_COUNT_1_BIT', 'unsafe');
  context.report({ at: samples, message, notes: [useNote(resolve)], fix });
}

type PairCheck = (color: Reference | undefined, resolve: Reference, context: Context) => void;

function checkPairs({ colors, resolves }: Subpass, check: PairCheck, context: Context): void {
  for (const resolve of resolves.items)
    if (resolve.isUsed) check(colors.indexed[resolve.index ?? -1], resolve, context);
}

/** Version 2 lifts these rules for a device that resolves into external formats. */
function liftedRules({ v1, v2 }: Twins, demand: string, check: PairCheck): Rule[] {
  const unlessLifted: PairCheck = (color, resolve, context) => {
    if (!mayUseExternalFormat(resolve.description, context.target)) check(color, resolve, context);
  };
  return [
    subpassRule({ ids: { v1 }, summary: `${demand}.` }, (subpass, context) => checkPairs(subpass, check, context)),
    subpassRule(
      { ids: { v2 }, summary: `${demand}, unless the device has externalFormatResolve.`, device: 'optional' },
      (subpass, context) => checkPairs(subpass, unlessLifted, context),
    ),
  ];
}

export const resolveRules: readonly Rule[] = [
  ...liftedRules(
    ids('pResolveAttachments-00847', 'externalFormatResolve-09335'),
    'A resolve attachment needs a color attachment at the same position',
    (color, resolve, context) => {
      if (!color || !is(color.attachment, UNUSED)) return;
      context.report({
        at: resolve.attachment,
        message: `${capital(useClause(resolve))}, but pColorAttachments[${color.index}] is VK_ATTACHMENT_UNUSED, so there is nothing to resolve.`,
        notes: [{ at: color.attachment, message: 'The color reference is unused here.' }],
        fix: setTo(resolve.attachment, 'VK_ATTACHMENT_UNUSED', 'unsafe'),
      });
    },
  ),
  ...liftedRules(
    ids('pResolveAttachments-00848', 'externalFormatResolve-09338'),
    'A color attachment that is resolved must have more than one sample',
    checkSourceSamples,
  ),
  ...liftedRules(
    ids('pResolveAttachments-00850', 'externalFormatResolve-09339'),
    'A resolve attachment must have the format of its color attachment',
    (color, resolve, context) => {
      const [from, to] = [color?.description, resolve.description];
      if (!color || !from?.formatInfo || !to?.formatInfo || from.format.value === to.format.value) return;
      context.report({
        at: to.format,
        message: `${capital(resolveClause(color, resolve))}, but their formats differ: ${show(from.format)} and ${show(to.format)}.`,
        notes: [valueNote(from.format, attachmentName(from)), useNote(resolve)],
        fix: from.kind === to.kind ? setTo(to.format, show(from.format), 'unsafe') : undefined,
      });
    },
  ),
  subpassRule(
    {
      ids: ids('pResolveAttachments-00849', 'pResolveAttachments-03067'),
      summary: 'A resolve attachment must have one sample.',
    },
    (subpass, context) => checkPairs(subpass, checkResolveSamples, context),
  ),
];
