// Sample counts: those that a subpass may combine, and those that a device has.
import type { Attachment, Reference, Subpass } from '../../model/render-pass';
import { is, lacksChained, numberOf, scalarAt, show } from '../../model/values';
import { splitBits } from '../../vulkan/constants';
import type { Target } from '../../vulkan/target';
import type { Context, Rule } from '../rule';
import { attachmentIds, attachmentRule, subpassIds, subpassRule } from './define';
import { RENDER_TO_SINGLE_SAMPLED, isPowerOfTwo, renderToSingleSampled, sampleCount } from './queries';
import {
  attachmentName,
  capital,
  counted,
  either,
  setTo,
  subpassName,
  targetLacks,
  useNote,
  valueNote,
} from './wording';

interface Sampled {
  readonly reference: Reference;
  readonly attachment: Attachment;
  readonly count: number;
}

function sampled(references: readonly (Reference | undefined)[]): Sampled[] {
  const found: Sampled[] = [];
  for (const reference of references) {
    const count = sampleCount(reference?.description);
    if (reference?.description && count) found.push({ reference, attachment: reference.description, count });
  }
  return found;
}

/** "attachment 1 (color) has 4 samples" */
function countClause({ reference, attachment, count }: Sampled): string {
  return `${attachmentName(attachment)} (${reference.role === 'color' ? 'color' : 'depth/stencil'}) has ${counted(count, 'sample')}`;
}

function reportMismatch(wrong: Sampled, right: Sampled, demand: string, context: Context): void {
  const { samples } = right.attachment;
  context.report({
    at: wrong.attachment.samples,
    message: `In ${subpassName(wrong.reference.subpass)}, ${countClause(wrong)} and ${countClause(right)}, but ${demand}.`,
    notes: [valueNote(samples, attachmentName(right.attachment)), useNote(wrong.reference)],
    fix: setTo(wrong.attachment.samples, show(samples), 'unsafe'),
  });
}

/** The count that most share is taken to be meant; in a tie the highest, since one sample is what gets left behind. */
function checkSameCount(references: readonly (Reference | undefined)[], context: Context): void {
  const all = sampled(references);
  if (all.every(({ count }) => count === all[0]?.count)) return;
  const share = ({ count }: Sampled): number => all.filter((other) => other.count === count).length;
  const right = all.reduce((best, next) => ((share(next) - share(best) || next.count - best.count) > 0 ? next : best));
  for (const wrong of all)
    if (wrong.count !== right.count) reportMismatch(wrong, right, 'they must be the same', context);
}

function mixesSamples(target: Target | undefined): boolean {
  return ['VK_AMD_mixed_attachment_samples', 'VK_NV_framebuffer_mixed_samples'].some((name) => target?.extension(name));
}

function mayRenderToSingleSampled({ version, struct }: Subpass, target: Target | undefined): boolean {
  if (version === 1) return false;
  return target?.feature('multisampledRenderToSingleSampled') ?? !lacksChained(struct, RENDER_TO_SINGLE_SAMPLED);
}

const COLOR_COUNTS = 'The color attachments of a subpass must have the same sample count';

const combinationRules: readonly Rule[] = [
  subpassRule({ ids: subpassIds.v1('pColorAttachments-09430'), summary: `${COLOR_COUNTS}.` }, ({ colors }, context) =>
    checkSameCount(colors.indexed, context),
  ),
  subpassRule(
    {
      ids: subpassIds.v2('multisampledRenderToSingleSampled-06869'),
      summary: `${COLOR_COUNTS}, unless the device has multisampledRenderToSingleSampled.`,
      device: 'optional',
    },
    (subpass, context) => {
      if (!mayRenderToSingleSampled(subpass, context.target)) checkSameCount(subpass.colors.indexed, context);
    },
  ),
  subpassRule(
    {
      ids: subpassIds('pDepthStencilAttachment-01418', 'multisampledRenderToSingleSampled-06872'),
      summary:
        'The color and depth/stencil attachments of a subpass must have the same sample count, unless the device can mix counts.',
      device: 'optional',
    },
    (subpass, context) => {
      const { version, colors, depthStencil } = subpass;
      // Color against color has its own id, but in version 2 the validation layer gives this one for it.
      if (version === 1 && !sampleCount(depthStencil?.description)) return;
      if (mixesSamples(context.target) || mayRenderToSingleSampled(subpass, context.target)) return;
      checkSameCount([...colors.indexed, depthStencil], context);
    },
  ),
  subpassRule(
    {
      ids: subpassIds('None-09431', 'None-09456'),
      summary:
        'On a device that mixes sample counts, no color attachment can have more samples than the depth/stencil attachment.',
      device: 'required',
    },
    (subpass, context) => {
      const [depth] = sampled([subpass.depthStencil]);
      if (!depth || !mixesSamples(context.target)) return;
      // A device that can also render to single-sampled images need not have the mixed samples extension switched on.
      if (subpass.version === 2 && !lacksChained(subpass.struct, RENDER_TO_SINGLE_SAMPLED)) return;
      const color = sampled(subpass.colors.items).find(({ count }) => count > depth.count);
      if (color) reportMismatch(depth, color, 'even with mixed samples depth cannot have fewer than color', context);
    },
  ),
];

const renderToSingleSampledRules: readonly Rule[] = [
  subpassRule(
    {
      ids: subpassIds.v2('pNext-06870'),
      summary:
        'When a subpass renders multisampled to single-sampled images, each attachment has one sample or rasterizationSamples.',
    },
    (subpass, context) => {
      const info = renderToSingleSampled(subpass);
      if (!info) return;
      const rasterization = scalarAt(info, 'rasterizationSamples');
      const wanted = numberOf(rasterization);
      if (wanted === undefined || !isPowerOfTwo(wanted)) return;
      for (const use of sampled([...subpass.colors.items, subpass.depthStencil])) {
        if (use.count === 1 || use.count === wanted) continue;
        context.report({
          at: use.attachment.samples,
          message: `In ${subpassName(subpass)}, ${countClause(use)}, but it must have one or match rasterizationSamples, ${show(rasterization)}.`,
          notes: [valueNote(rasterization)],
        });
      }
    },
  ),
  {
    ids: ['VUID-VkMultisampledRenderToSingleSampledInfoEXT-rasterizationSamples-06878'],
    summary: 'Multisampled rendering to single-sampled images needs more than one rasterization sample.',
    struct(struct, context) {
      if (struct.type !== RENDER_TO_SINGLE_SAMPLED) return;
      const samples = scalarAt(struct, 'rasterizationSamples');
      if (!is(samples, 1)) return;
      context.report({
        code: 'VUID-VkMultisampledRenderToSingleSampledInfoEXT-rasterizationSamples-06878',
        at: samples,
        message: `rasterizationSamples is ${show(samples)}, but ${RENDER_TO_SINGLE_SAMPLED} needs more than one sample.`,
      });
    },
  },
];

/** Profiles give no counts per format, so this takes every count that any limit allows for the format's aspects. */
function supportedCounts({ formatInfo, kind }: Attachment, target: Target): bigint | undefined {
  const aspects = [
    ...(kind === 'depthStencil' ? [] : ['Color']),
    ...((formatInfo?.depth ?? kind !== 'color') ? ['Depth'] : []),
    ...((formatInfo?.stencil ?? kind !== 'color') ? ['Stencil'] : []),
  ];
  let counts = 1n;
  for (const aspect of aspects) {
    const rendered = target.property(`framebuffer${aspect}SampleCounts`);
    const sampledFrom = target.property(`sampledImage${aspect}SampleCounts`);
    if (typeof rendered !== 'bigint') return undefined;
    counts |= rendered | (typeof sampledFrom === 'bigint' ? sampledFrom : 0n);
  }
  return counts;
}

const unsupportedCount = attachmentRule(
  {
    ids: attachmentIds('samples-08745'),
    summary: 'The device must support the sample count of an attachment.',
    device: 'required',
  },
  (attachment, context) => {
    const { target } = context;
    const count = sampleCount(attachment) ?? 1;
    const counts = target && count > 1 ? supportedCounts(attachment, target) : undefined;
    if (!target || counts === undefined || (counts & BigInt(count)) !== 0n) return;
    context.report({
      at: attachment.samples,
      message: `${capital(attachmentName(attachment))} has ${count} samples, but ${targetLacks(target)} that count for it, only ${either(splitBits(counts).map(String))}.`,
    });
  },
);

export const sampleRules: readonly Rule[] = [...combinationRules, ...renderToSingleSampledRules, unsupportedCount];
