// The aspects that a subpass reads from its input attachments.
import { structList } from '../../model/list';
import type { Attachment, Reference, RenderPass, Subpass } from '../../model/render-pass';
import { chained, numberOf, scalarAt, show } from '../../model/values';
import type { Scalar } from '../../model/values';
import { allBits, enumValues, flagNames } from '../../vulkan/constants';
import { memoize } from '../../vulkan/table';
import type { Fix, Rule } from '../rule';
import { passIds, passRule, subpassIds } from './define';
import type { Twins } from './define';
import { hasDepth } from './queries';
import { attachmentName, counted, hex, setTo, subpassName, useNote, valueNote } from './wording';

const ASPECT_TYPE = 'VkImageAspectFlagBits';

/** The aspects whose names begin so: `PLANE` stands for all planes. */
const aspects = memoize((prefix: string): bigint =>
  enumValues(ASPECT_TYPE).reduce(
    (all, { name, value }) => (name.startsWith(`VK_IMAGE_ASPECT_${prefix}_`) ? all | value : all),
    0n,
  ),
);

/** One element of the `VkRenderPassInputAttachmentAspectCreateInfo` of version 1. */
interface AspectReference {
  readonly subpassIndex: Scalar;
  readonly inputIndex: Scalar;
  readonly mask: Scalar;
  readonly subpass?: Subpass;
}

function aspectReferences({ struct, subpasses }: RenderPass): readonly AspectReference[] {
  const info = chained(struct, 'VkRenderPassInputAttachmentAspectCreateInfo');
  if (!info) return [];
  return structList(info, 'aspectReferenceCount', 'pAspectReferences', (element) => {
    const subpassIndex = scalarAt(element, 'subpass');
    return {
      subpassIndex,
      inputIndex: scalarAt(element, 'inputAttachmentIndex'),
      mask: scalarAt(element, 'aspectMask'),
      subpass: subpasses.indexed[numberOf(subpassIndex) ?? -1],
    };
  }).items;
}

interface InputAspects {
  readonly mask: Scalar;
  readonly input?: Reference;
}

function inputAspects(pass: RenderPass): InputAspects[] {
  if (pass.version === 1) {
    return aspectReferences(pass).map(({ mask, subpass, inputIndex }) => ({
      mask,
      input: subpass?.inputs.indexed[numberOf(inputIndex) ?? -1],
    }));
  }
  return pass.subpasses.items
    .flatMap(({ inputs }) => inputs.items)
    .flatMap((input) => (input.isUsed && input.aspectMask ? { mask: input.aspectMask, input } : []));
}

/** For a format chosen at run time, only the aspects that its kind rules out. */
function absentAspects({ formatInfo, kind }: Attachment): bigint {
  if (!formatInfo) {
    if (!kind) return 0n;
    return kind === 'color' ? aspects('DEPTH') | aspects('STENCIL') : aspects('COLOR');
  }
  const { color, depth, stencil, planes } = formatInfo;
  let present = (color ? aspects('COLOR') : 0n) | (depth ? aspects('DEPTH') : 0n) | (stencil ? aspects('STENCIL') : 0n);
  for (let plane = 0; planes > 1 && plane < planes; plane++) present |= aspects(`PLANE_${plane}`);
  return allBits(ASPECT_TYPE) & ~present;
}

function mainAspectFix({ mask, input }: InputAspects): Fix | undefined {
  const attachment = input?.description;
  if (!attachment?.kind) return undefined;
  if (attachment.kind === 'color') return setTo(mask, 'VK_IMAGE_ASPECT_COLOR_BIT', 'safe');
  return setTo(mask, `VK_IMAGE_ASPECT_${hasDepth(attachment) ? 'DEPTH' : 'STENCIL'}_BIT`, 'unsafe');
}

function removalFix(aspectsOfInput: InputAspects, wrong: bigint): Fix | undefined {
  const { mask } = aspectsOfInput;
  if ((mask.ones & ~wrong) === 0n) return mainAspectFix(aspectsOfInput);
  const bits = flagNames(ASPECT_TYPE, wrong);
  return { title: `Remove ${bits.join(' and ')}`, safe: true, changes: [{ kind: 'removeBits', target: mask, bits }] };
}

function forbiddenAspectRule(ids: Twins, prefix: string, what: string): Rule {
  return passRule({ ids, summary: `The aspectMask of an input attachment cannot hold ${what}.` }, (pass, context) => {
    for (const entry of inputAspects(pass)) {
      const bits = entry.mask.ones & aspects(prefix);
      if (bits === 0n) continue;
      const message = `aspectMask holds ${flagNames(ASPECT_TYPE, bits).join(' and ')}, but a shader cannot read ${what} as an input attachment.`;
      context.report({ at: entry.mask, bits, message, fix: removalFix(entry, bits) });
    }
  });
}

export const inputAspectRules: readonly Rule[] = [
  passRule(
    { ids: passIds.v1('pNext-01926'), summary: 'An input aspect reference must name a subpass below subpassCount.' },
    (pass, context) => {
      const { count, length = Infinity } = pass.subpasses;
      for (const { subpassIndex } of aspectReferences(pass)) {
        if ((subpassIndex.value ?? -1) < length) continue;
        const message = `This aspect reference names subpass ${show(subpassIndex)}, but subpassCount is ${length}.`;
        context.report({ at: subpassIndex, message, notes: [valueNote(count)] });
      }
    },
  ),
  passRule(
    {
      ids: passIds.v1('pNext-01927'),
      summary: "The inputAttachmentIndex of an aspect reference must be below its subpass's inputAttachmentCount.",
    },
    (pass, context) => {
      for (const { subpass, inputIndex } of aspectReferences(pass)) {
        const length = subpass?.inputs.length ?? Infinity;
        if (!subpass || (inputIndex.value ?? -1) < length) continue;
        const message = `inputAttachmentIndex is ${show(inputIndex)}, but it is a position in pInputAttachments, and ${subpassName(subpass)} has ${counted(length, 'input attachment')}.`;
        context.report({ at: inputIndex, message, notes: [valueNote(subpass.inputs.count)] });
      }
    },
  ),
  passRule(
    {
      ids: passIds('pNext-01963', 'attachment-02525'),
      summary: "The aspectMask of an input attachment can hold only aspects that the attachment's format has.",
    },
    (pass, context) => {
      for (const entry of inputAspects(pass)) {
        const attachment = entry.input?.description;
        const bits = attachment ? entry.mask.ones & absentAspects(attachment) : 0n;
        if (!attachment || bits === 0n) continue;
        const { format, formatInfo, kind, uses } = attachment;
        const shown = formatInfo?.name ?? `used as ${kind === 'color' ? 'color' : 'depth/stencil'}`;
        context.report({
          at: entry.mask,
          bits,
          message: `aspectMask holds ${flagNames(ASPECT_TYPE, bits).join(' and ')}, but ${attachmentName(attachment)} (${shown}) has no such aspect.`,
          notes: formatInfo ? [valueNote(format)] : uses.slice(0, 1).map(useNote),
          fix: removalFix(entry, bits),
        });
      }
    },
  ),
  passRule(
    {
      ids: subpassIds.v2('attachment-02799'),
      summary: 'The aspectMask of an input attachment can hold only image aspect bits.',
    },
    (pass, context) => {
      for (const { mask } of inputAspects(pass)) {
        const bits = mask.ones & ~allBits(ASPECT_TYPE);
        if (bits === 0n) continue;
        context.report({
          at: mask,
          bits,
          message: `aspectMask holds ${hex(bits)}, which is not part of ${ASPECT_TYPE}.`,
        });
      }
    },
  ),
  passRule(
    { ids: subpassIds.v2('attachment-02800'), summary: 'An input attachment needs an aspectMask other than 0.' },
    (pass, context) => {
      for (const entry of inputAspects(pass)) {
        if (entry.mask.value !== 0n) continue;
        const message = `aspectMask is ${entry.mask.origin.how === 'omitted' ? 'left out' : 0}, but an input attachment of ${subpassName(entry.input?.subpass)} must say which aspects its shaders read.`;
        context.report({ at: entry.mask, message, fix: mainAspectFix(entry) });
      }
    },
  ),
  forbiddenAspectRule(
    { v1: 'VUID-VkInputAttachmentAspectReference-aspectMask-01964', ...subpassIds.v2('attachment-02801') },
    'METADATA',
    'the metadata aspect',
  ),
  forbiddenAspectRule(
    { v1: 'VUID-VkInputAttachmentAspectReference-aspectMask-02250', ...subpassIds.v2('attachment-04563') },
    'MEMORY_PLANE',
    'a memory plane',
  ),
];
