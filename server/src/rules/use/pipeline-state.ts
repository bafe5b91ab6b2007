// Pipeline state that answers to the attachments, whether a subpass or VkPipelineRenderingCreateInfo names them.
import { layersOfViews } from '../../model/framebuffer';
import { BLEND_ATTACHMENT_STATES, readPipeline } from '../../model/pipeline';
import type { Pipeline } from '../../model/pipeline';
import { is, pointerAt, scalarAt, show } from '../../model/values';
import type { Call, Scalar } from '../../model/values';
import { constant } from '../../vulkan/constants';
import type { Target } from '../../vulkan/target';
import { setTo } from '../passes/wording';
import type { Code, Rule } from '../rule';
import { shared } from './define';
import type { Family, Faults, Notes } from './define';
import { formatLacks, needsFeature, overLimit } from './faults';

export const pipelinesOf = shared(({ name, args: { pCreateInfos } }: Call): Pipeline[] => {
  if (name !== 'vkCreateGraphicsPipelines' || pCreateInfos?.kind !== 'pointer') return [];
  return [...pCreateInfos.elements, ...pCreateInfos.floating].flatMap((info) =>
    info.kind === 'struct' ? readPipeline(info) : [],
  );
});

/** A state struct may be left out only when all of these are dynamic. */
const DYNAMIC_STAND_INS = {
  pDepthStencilState: [
    'DEPTH_TEST_ENABLE',
    'DEPTH_WRITE_ENABLE',
    'DEPTH_COMPARE_OP',
    'DEPTH_BOUNDS_TEST_ENABLE',
    'STENCIL_TEST_ENABLE',
    'STENCIL_OP',
    'DEPTH_BOUNDS',
  ],
  pColorBlendState: BLEND_ATTACHMENT_STATES.concat('LOGIC_OP_ENABLE_EXT', 'LOGIC_OP_EXT', 'BLEND_CONSTANTS'),
  pMultisampleState: ['RASTERIZATION_SAMPLES_EXT', 'SAMPLE_MASK_EXT', 'ALPHA_TO_COVERAGE_ENABLE_EXT'],
};

/** `demand` is a clause that says why the state is needed. */
export function missingState(
  pipeline: Pipeline,
  member: keyof typeof DYNAMIC_STAND_INS,
  demand: string,
  notes: Notes,
): Faults {
  const pointer = pointerAt(pipeline.struct, member);
  const fault = { null: 'is null', uninitialized: 'is never set', dangling: 'dangles', valid: '', unknown: '' }[
    pointer.state
  ];
  return (
    fault !== '' &&
    pipeline.isAnyStatic(...DYNAMIC_STAND_INS[member]) && {
      at: pointer,
      message: `${member} ${fault}, but ${demand}.`,
      notes,
    }
  );
}

/** `formats` are those of the color attachments, by index. */
export function unblendable(pipeline: Pipeline, formats: readonly (Scalar | undefined)[], target: Target): Faults {
  if (!pipeline.isAnyStatic('COLOR_BLEND_ENABLE_EXT')) return undefined;
  return pipeline.blends?.indexed.map((blend, index) => {
    const [enable, format] = [scalarAt(blend, 'blendEnable'), formats[index]];
    return (
      format &&
      is(enable, 1) &&
      formatLacks(target, format, constant('VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BLEND_BIT')) && {
        at: enable,
        message: `Blending is on for color attachment ${index}, but the target cannot blend ${show(format)}.`,
        notes: [{ at: format, message: 'The format is set here.' }],
        fix: setTo(enable, 'VK_FALSE', 'unsafe'),
      }
    );
  });
}

export function multiviewStageRules<Subject extends Pipeline>(
  { deviceRule }: Family<Subject>,
  viewMaskOf: (pipeline: Subject) => Scalar | undefined,
  ids: Record<'tessellation' | 'geometry' | 'mesh' | 'meshViews', Code>,
): Rule[] {
  const stageOf = (pipeline: Subject, bit: string): Scalar | undefined =>
    pipeline.has.preRasterization && viewMaskOf(pipeline)?.ones
      ? pipeline.stages.find((stage) => is(stage, `VK_SHADER_STAGE_${bit}`))
      : undefined;
  const stages = [
    ['tessellation', 'TESSELLATION_EVALUATION_BIT', 'multiviewTessellationShader'],
    ['geometry', 'GEOMETRY_BIT', 'multiviewGeometryShader'],
    ['mesh', 'MESH_BIT_EXT', 'multiviewMeshShader'],
  ] as const;
  return [
    ...stages.map(([kind, bit, feature]) =>
      deviceRule(ids[kind], `A ${kind} shader under multiview needs ${feature}.`, (pipeline, target) => {
        const stage = stageOf(pipeline, bit);
        return stage && needsFeature(target, feature, stage, `A ${kind} shader under multiview`);
      }),
    ),
    deviceRule(ids.meshViews, 'A mesh shader renders at most maxMeshMultiviewViewCount views.', (pipeline, target) => {
      const stage = stageOf(pipeline, 'MESH_BIT_EXT');
      const views = layersOfViews(viewMaskOf(pipeline));
      return stage && overLimit(target, 'maxMeshMultiviewViewCount', stage, "The mesh shader's number of views", views);
    }),
  ];
}
