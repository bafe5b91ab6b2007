// A graphics pipeline against the subpass that it is made for.
import type { Pipeline } from '../../model/pipeline';
import type { Reference } from '../../model/render-pass';
import { rendersToSingleSampled } from '../../model/rendering';
import {
  chainOf,
  differ,
  hasAny,
  is,
  isNot,
  lacks,
  numberOf,
  optionalScalar,
  pointee,
  scalarAt,
  show,
} from '../../model/values';
import type { Scalar } from '../../model/values';
import { counted, setTo } from '../passes/wording';
import type { Rule } from '../rule';
import { callFamily, idsOf } from './define';
import type { Notes } from './define';
import { addBit, mixesSamples, note, passNote } from './faults';
import { missingState, multiviewStageRules, pipelinesOf, unblendable } from './pipeline-state';

const id = idsOf('VkGraphicsPipelineCreateInfo');
const pipelines = callFamily(pipelinesOf);
const { rule, deviceRule } = pipelines;

const RASTERIZATION_ORDERS = [
  [id('renderPass-09527'), 'COLOR', 'pColorBlendState', 'COLOR_BLEND_STATE_CREATE_RASTERIZATION_ORDER_ATTACHMENT'],
  [
    id('renderPass-09528'),
    'DEPTH',
    'pDepthStencilState',
    'DEPTH_STENCIL_STATE_CREATE_RASTERIZATION_ORDER_ATTACHMENT_DEPTH',
  ],
  [
    id('renderPass-09529'),
    'STENCIL',
    'pDepthStencilState',
    'DEPTH_STENCIL_STATE_CREATE_RASTERIZATION_ORDER_ATTACHMENT_STENCIL',
  ],
] as const;

function usedColor({ subpass }: Pipeline): Reference | undefined {
  return subpass?.colors.items.find(({ isUsed }) => isUsed);
}

function colorFormats({ subpass, rendering, passHandle }: Pipeline): readonly (Scalar | undefined)[] {
  if (subpass) return subpass.colors.indexed.map(({ description }) => description?.format);
  const pointer = passHandle.state === 'null' ? rendering?.members.pColorAttachmentFormats : undefined;
  return pointer?.kind === 'pointer' ? pointer.elements.filter((format) => format.kind === 'scalar') : [];
}

function useNotes({ passHandle }: Pipeline, reference: Reference): Notes {
  return [...note(reference.attachment, 'The subpass uses it here.'), ...passNote(passHandle)];
}

export const pipelineRules: readonly Rule[] = [
  rule(
    id('renderPass-06046'),
    "A pipeline's subpass exists in its render pass.",
    ({ pass, passHandle, subpassIndex, has }) => {
      const count = pass?.subpasses.length;
      if (!count || (numberOf(subpassIndex) ?? 0) < count || !Object.values(has).includes(true)) return undefined;
      return {
        at: subpassIndex,
        message: `subpass is ${show(subpassIndex)}, but the render pass has only ${count === 1 ? 'subpass 0' : `subpasses 0 to ${count - 1}`}.`,
        notes: passNote(passHandle),
        fix: count === 1 ? setTo(subpassIndex, 0, 'unsafe') : undefined,
      };
    },
  ),

  rule(
    id('renderPass-07609'),
    'A pipeline has one blend attachment for each color attachment of its subpass.',
    (pipeline) => {
      const { blends, subpass, passHandle } = pipeline;
      if (!blends || !subpass || !usedColor(pipeline) || !differ(blends.count, subpass.colors.count)) return undefined;
      const needed = subpass.colors.length ?? 0;
      return {
        at: blends.count,
        message: `The blend state has ${counted(blends.length, 'attachment')}, but subpass ${subpass.index} has ${counted(needed, 'color attachment')}.`,
        notes: [...note(subpass.colors.count, 'colorAttachmentCount is set here.'), ...passNote(passHandle)],
        fix: (blends.pointer.capacity ?? 0) >= needed ? setTo(blends.count, needed, 'unsafe') : undefined,
      };
    },
  ),

  rule(
    id('renderPass-09028'),
    'A pipeline for a subpass with depth or stencil has a depth/stencil state.',
    (pipeline) => {
      const { subpass, has } = pipeline;
      if (!has.fragmentShader || !subpass?.depthStencil?.isUsed) return undefined;
      const demand = `subpass ${subpass.index} has a depth/stencil attachment`;
      return missingState(pipeline, 'pDepthStencilState', demand, useNotes(pipeline, subpass.depthStencil));
    },
  ),
  rule(id('renderPass-09030'), 'A pipeline for a subpass with color attachments has a blend state.', (pipeline) => {
    const color = pipeline.has.fragmentOutput && usedColor(pipeline);
    const demand = `subpass ${pipeline.subpass?.index} has a color attachment`;
    return color && missingState(pipeline, 'pColorBlendState', demand, useNotes(pipeline, color));
  }),
  rule(
    id('renderpass-06631'),
    'A pipeline that shades fragments in a render pass has a multisample state.',
    (pipeline) =>
      pipeline.pass &&
      pipeline.has.fragmentShader &&
      missingState(
        pipeline,
        'pMultisampleState',
        'the pipeline shades fragments in a render pass',
        passNote(pipeline.passHandle),
      ),
  ),

  rule(
    id('multisampledRenderToSingleSampled-06853'),
    "A pipeline's rasterizationSamples equals the sample count of its subpass's attachments.",
    ({ struct, has, samples, subpass, passHandle }, target) => {
      if (!has.fragmentOutput || !samples || !subpass || mixesSamples(target)) return undefined;
      const extensions = chainOf(pointee(struct.members.pMultisampleState) ?? struct);
      const isSpecial =
        rendersToSingleSampled(subpass.struct) !== false ||
        !lacks(subpass.flags, 'VK_SUBPASS_DESCRIPTION_CUSTOM_RESOLVE_BIT_EXT') ||
        !extensions.complete ||
        extensions.structs.some(({ type }) => type.startsWith('VkPipelineCoverage'));
      const counts = [...subpass.colors.items, subpass.depthStencil].flatMap((use) => use?.description?.samples ?? []);
      const expected = counts.find((count) => differ(count, samples));
      // Attachments that disagree with each other are the pass's fault, or meant for a device that mixes samples.
      if (isSpecial || !expected || counts.some((count) => differ(count, expected))) return undefined;
      return {
        at: samples,
        message: `rasterizationSamples is ${show(samples)}, but the attachments of subpass ${subpass.index} have ${show(expected)}.`,
        notes: [...note(expected, "An attachment's samples are set here."), ...passNote(passHandle)],
        fix: is(expected, 0) ? undefined : setTo(samples, show(expected), 'unsafe'),
      };
    },
    { device: 'optional' },
  ),

  rule(
    id('pNext-12427'),
    'A pipeline is made for a render pass or for dynamic rendering, not both.',
    ({ passHandle, rendering }) =>
      rendering &&
      passHandle.state === 'live' && {
        at: passHandle,
        message: 'pNext holds a VkPipelineRenderingCreateInfo, so renderPass must be VK_NULL_HANDLE.',
        notes: note(rendering, 'The chained struct is here.'),
      },
  ),

  ...RASTERIZATION_ORDERS.map(([code, aspect, member, stateBit]) =>
    rule(
      code,
      `Ordered ${aspect.toLowerCase()} access in a pipeline needs the same flag on its subpass.`,
      (pipeline) => {
        const { struct, has, subpass, passHandle } = pipeline;
        const flags = optionalScalar(pointee(struct.members[member]), 'flags');
        const bit = `VK_SUBPASS_DESCRIPTION_RASTERIZATION_ORDER_ATTACHMENT_${aspect}_ACCESS_BIT_EXT`;
        return (
          (aspect === 'COLOR' ? has.fragmentOutput : has.fragmentShader) &&
          hasAny(flags, `VK_PIPELINE_${stateBit}_ACCESS_BIT_EXT`) &&
          subpass &&
          lacks(subpass.flags, bit) && {
            at: subpass.flags,
            message: `A pipeline for subpass ${subpass.index} asks for ordered ${aspect.toLowerCase()} access, so the subpass needs ${bit}.`,
            notes: [...note(flags, 'The pipeline asks for it here.'), ...passNote(passHandle)],
            fix: addBit(subpass.flags, bit),
          }
        );
      },
    ),
  ),

  rule(id('None-09043'), 'A shared-exponent color attachment is written whole or not at all.', (pipeline) => {
    if (!pipeline.isAnyStatic('COLOR_WRITE_MASK_EXT')) return undefined;
    const formats = colorFormats(pipeline);
    return pipeline.blends?.indexed.map((blend, index) => {
      const mask = scalarAt(blend, 'colorWriteMask');
      return (
        is(formats[index], 'VK_FORMAT_E5B9G9R9_UFLOAT_PACK32') &&
        isNot(mask, 0, 0xf) && {
          at: mask,
          message: `Color attachment ${index} is VK_FORMAT_E5B9G9R9_UFLOAT_PACK32, so colorWriteMask needs all four components or none.`,
          notes: note(formats[index], 'The format is set here.'),
        }
      );
    });
  }),

  deviceRule(
    id('renderPass-06041'),
    "A pipeline blends only those of its subpass's formats that can be blended.",
    (pipeline, target) => pipeline.subpass && unblendable(pipeline, colorFormats(pipeline), target),
  ),

  ...multiviewStageRules(pipelines, ({ subpass }) => subpass?.viewMask, {
    tessellation: id('renderPass-06047'),
    geometry: id('renderPass-06048'),
    mesh: id('renderPass-07064'),
    meshViews: id('renderPass-12325'),
  }),
];
