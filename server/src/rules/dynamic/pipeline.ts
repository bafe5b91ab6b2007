// A graphics pipeline without a render pass, against its VkPipelineRenderingCreateInfo.
import { layersOfViews } from '../../model/framebuffer';
import { scalarList } from '../../model/list';
import type { List } from '../../model/list';
import type { Pipeline } from '../../model/pipeline';
import {
  chainOf,
  chained,
  differ,
  is,
  isNot,
  lacks,
  numberOf,
  optionalScalar,
  scalarAt,
  show,
} from '../../model/values';
import type { Call, Scalar } from '../../model/values';
import { constant, nameOf } from '../../vulkan/constants';
import { formatInfo } from '../../vulkan/formats';
import type { FormatInfo } from '../../vulkan/formats';
import { counted, setTo } from '../passes/wording';
import type { Rule } from '../rule';
import { callFamily, idsOf, shared } from '../use/define';
import type { Faults } from '../use/define';
import { brokenArray, formatLacks, needsFeature, note, overLimit } from '../use/faults';
import { missingState, multiviewStageRules, pipelinesOf, unblendable } from '../use/pipeline-state';

/** The formats are absent unless the pipeline is known to read them. */
interface DynamicPipeline extends Pipeline {
  readonly viewMask?: Scalar;
  readonly colors?: List<Scalar>;
  readonly depth?: Scalar;
  readonly stencil?: Scalar;
}

const pipelines = callFamily(
  shared((call: Call) =>
    pipelinesOf(call).flatMap((pipeline): DynamicPipeline | [] => {
      const { passHandle, rendering, has } = pipeline;
      if (passHandle.state !== 'null') return [];
      const output = has.fragmentOutput ? rendering : undefined;
      return {
        ...pipeline,
        viewMask: has.preRasterization || has.fragmentShader ? optionalScalar(rendering, 'viewMask') : undefined,
        colors: output && scalarList(output, 'colorAttachmentCount', 'pColorAttachmentFormats'),
        depth: optionalScalar(output, 'depthAttachmentFormat'),
        stencil: optionalScalar(output, 'stencilAttachmentFormat'),
      };
    }),
  ),
);

const id = idsOf('VkGraphicsPipelineCreateInfo');
const { rule, deviceRule } = pipelines;

const ASPECTS = [
  ['depth', id('renderPass-06583'), id('renderPass-06587'), id('renderPass-06585')],
  ['stencil', id('renderPass-06584'), id('renderPass-06588'), id('renderPass-06586')],
] as const;

const PARALLEL_COUNTS = [
  [id('renderPass-11504'), 'VkCustomResolveCreateInfoEXT'],
  [id('renderPass-06063'), 'VkAttachmentSampleCountInfoAMD'],
  [id('renderPass-09531'), 'VkRenderingInputAttachmentIndexInfo'],
  [id('renderPass-09532'), 'VkRenderingAttachmentLocationInfo'],
] as const;

function infoOf(format: Scalar | undefined): FormatInfo | undefined {
  return format?.value === undefined ? undefined : formatInfo(format.value);
}

function notAFormat(at: Scalar | undefined): Faults {
  if (at?.origin.how === 'uninitialized') return { at, message: `${at.member ?? 'This format'} is never set.` };
  return at?.value !== undefined && !nameOf('VkFormat', at.value) && { at, message: `${at.value} is no VkFormat.` };
}

export const renderingPipelineRules: readonly Rule[] = [
  rule(
    id('renderPass-06579'),
    'pColorAttachmentFormats points at colorAttachmentCount formats.',
    ({ colors }) => colors && brokenArray(colors),
  ),
  rule(id('renderPass-06580'), 'Each color format is a VkFormat value.', ({ colors }) => colors?.items.map(notAFormat)),
  rule(
    id('renderPass-06582'),
    'Each color format can be rendered to as color.',
    ({ colors }, target) =>
      colors?.items.map((at) => {
        if (infoOf(at)?.color === false)
          return { at, message: `${show(at)} is a depth/stencil format, so it cannot be a color attachment's.` };
        const features =
          constant('VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BIT') |
          constant('VK_FORMAT_FEATURE_2_LINEAR_COLOR_ATTACHMENT_BIT_NV');
        return formatLacks(target, at, features) && { at, message: `The target cannot render color to ${show(at)}.` };
      }),
    { device: 'optional' },
  ),

  ...ASPECTS.flatMap(([aspect, validId, aspectId, featureId]) => [
    rule(validId, `${aspect}AttachmentFormat is a VkFormat value.`, (pipeline) => notAFormat(pipeline[aspect])),
    rule(
      aspectId,
      `${aspect}AttachmentFormat is undefined or has ${aspect}.`,
      ({ [aspect]: at }) =>
        at &&
        infoOf(at)?.[aspect] === false && {
          at,
          message: `${aspect}AttachmentFormat is ${show(at)}, which has no ${aspect}.`,
          fix: setTo(at, 'VK_FORMAT_UNDEFINED', 'unsafe'),
        },
    ),
    deviceRule(
      featureId,
      `${aspect}AttachmentFormat can be a depth/stencil attachment's.`,
      ({ [aspect]: at }, target) =>
        at &&
        formatLacks(target, at, constant('VK_FORMAT_FEATURE_DEPTH_STENCIL_ATTACHMENT_BIT')) && {
          at,
          message: `The target cannot use ${show(at)} for a ${aspect} attachment.`,
        },
    ),
  ]),
  rule(
    id('renderPass-06589'),
    'A pipeline with both depth and stencil has one format for them.',
    ({ depth, stencil }) =>
      depth &&
      stencil &&
      isNot(depth, 0) &&
      isNot(stencil, 0) &&
      differ(depth, stencil) && {
        at: stencil,
        message: `stencilAttachmentFormat is ${show(stencil)} and depthAttachmentFormat is ${show(depth)}, but they must be one format.`,
        notes: note(depth, 'The depth format is set here.'),
      },
  ),

  rule(
    id('renderPass-06055'),
    'A pipeline has one blend attachment for each color format.',
    ({ struct, rendering, colors, blends, passHandle }) => {
      if (!blends) return undefined;
      if (!rendering && chainOf(struct).complete && isNot(blends.count, 0)) {
        return {
          at: passHandle,
          message:
            'The pipeline has blend attachments, but neither a renderPass nor a chained VkPipelineRenderingCreateInfo to give it color attachments.',
          notes: note(blends.count, 'The blend attachments are counted here.'),
        };
      }
      if (!colors || !differ(blends.count, colors.count)) return undefined;
      const needed = numberOf(colors.count) ?? 0;
      return {
        at: blends.count,
        message: `The blend state has ${counted(blends.length, 'attachment')}, but the pipeline renders to ${counted(needed, 'color attachment')}.`,
        notes: note(colors.count, 'colorAttachmentCount is set here.'),
        fix: (blends.pointer.capacity ?? 0) >= needed ? setTo(blends.count, needed, 'unsafe') : undefined,
      };
    },
  ),
  ...PARALLEL_COUNTS.map(([code, type]) =>
    rule(code, `A chained ${type} counts the same color attachments as the pipeline.`, ({ struct, colors, has }) => {
      const count = optionalScalar(chained(struct, type), 'colorAttachmentCount');
      return (
        count &&
        colors &&
        (has.fragmentShader || type !== 'VkRenderingInputAttachmentIndexInfo') &&
        differ(count, colors.count) && {
          at: count,
          message: `${type} has ${counted(numberOf(count), 'color attachment')}, but VkPipelineRenderingCreateInfo has ${colors.length}.`,
          notes: note(colors.count, 'That count is set here.'),
        }
      );
    }),
  ),

  rule(id('renderPass-09033'), 'A pipeline with a depth or stencil format has a depth/stencil state.', (pipeline) => {
    const format = [pipeline.depth, pipeline.stencil].find((each) => isNot(each, 0));
    return (
      format &&
      pipeline.has.fragmentShader &&
      missingState(
        pipeline,
        'pDepthStencilState',
        `${format.member} is ${show(format)}`,
        note(format, 'The format is set here.'),
      )
    );
  }),
  rule(
    id('renderPass-09035'),
    'A fragment shader library without output state has a depth/stencil state.',
    (pipeline) => {
      const parts = optionalScalar(chained(pipeline.struct, 'VkGraphicsPipelineLibraryCreateInfoEXT'), 'flags');
      return (
        pipeline.has.fragmentShader &&
        lacks(parts, 'VK_GRAPHICS_PIPELINE_LIBRARY_FRAGMENT_OUTPUT_INTERFACE_BIT_EXT') &&
        missingState(
          pipeline,
          'pDepthStencilState',
          'a fragment shader library for dynamic rendering always needs it',
          note(parts, "The library's parts are set here."),
        )
      );
    },
  ),
  rule(id('renderPass-09037'), 'A pipeline with a color format has a blend state.', (pipeline) => {
    const format = pipeline.colors?.items.find((each) => isNot(each, 0));
    return (
      format &&
      missingState(
        pipeline,
        'pColorBlendState',
        `the pipeline renders to ${show(format)}`,
        note(format, 'The format is set here.'),
      )
    );
  }),

  rule(id('renderPass-06595'), 'Per-view positions need per-view attributes.', ({ struct, has }) => {
    const info = chained(struct, 'VkMultiviewPerViewAttributesInfoNVX');
    if (!info || !(has.preRasterization || has.fragmentShader)) return undefined;
    const at = scalarAt(info, 'perViewAttributes');
    return (
      is(scalarAt(info, 'perViewAttributesPositionXOnly'), 1) &&
      is(at, 0) && {
        at,
        message: 'perViewAttributesPositionXOnly is on, so perViewAttributes must be too.',
        fix: setTo(at, 'VK_TRUE', 'unsafe'),
      }
    );
  }),

  deviceRule(
    id('dynamicRendering-06576'),
    'A pipeline without a render pass needs dynamic rendering.',
    ({ passHandle, has }, target) =>
      Object.values(has).includes(true) &&
      needsFeature(target, 'dynamicRendering', passHandle, 'A pipeline without a renderPass'),
  ),
  deviceRule(
    id('multiview-06577'),
    "A pipeline's view mask needs the multiview feature.",
    ({ viewMask }, target) => !!viewMask?.ones && needsFeature(target, 'multiview', viewMask, 'A view mask'),
  ),
  deviceRule(
    id('renderPass-06578'),
    "A pipeline's view mask stays within maxMultiviewViewCount.",
    ({ viewMask }, target) =>
      viewMask &&
      overLimit(
        target,
        'maxMultiviewViewCount',
        viewMask,
        'The number of views that viewMask spans',
        layersOfViews(viewMask),
      ),
  ),
  deviceRule(
    'VUID-VkPipelineRenderingCreateInfo-colorAttachmentCount-09533',
    'A pipeline has at most maxColorAttachments color formats.',
    ({ colors }, target) => colors && overLimit(target, 'maxColorAttachments', colors.count, 'colorAttachmentCount'),
  ),
  deviceRule(
    id('renderPass-06062'),
    'A pipeline blends only those of its color formats that can be blended.',
    (pipeline, target) => unblendable(pipeline, pipeline.colors?.indexed ?? [], target),
  ),
  ...multiviewStageRules(pipelines, ({ viewMask }) => viewMask, {
    tessellation: id('renderPass-06057'),
    geometry: id('renderPass-06058'),
    mesh: id('renderPass-07720'),
    meshViews: id('renderPass-12326'),
  }),
];
