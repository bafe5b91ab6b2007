// A graphics pipeline, as far as it meets a render pass or dynamic rendering.
import { passOf } from './framebuffer';
import { scalarList, structList } from './list';
import type { List } from './list';
import type { RenderPass, Subpass } from './render-pass';
import {
  chainOf,
  chained,
  handleAt,
  hasAny,
  is,
  isNot,
  lacks,
  numberOf,
  pointee,
  optionalScalar,
  pointerAt,
  scalarAt,
} from './values';
import type { Handle, Scalar, Struct } from './values';

export interface Pipeline {
  readonly struct: Struct;
  readonly passHandle: Handle;
  readonly pass?: RenderPass;
  readonly subpassIndex: Scalar;
  readonly subpass?: Subpass;
  /** The chained `VkPipelineRenderingCreateInfo`. */
  readonly rendering?: Struct;
  /** The state that the pipeline is known to hold. Members of any other state may be ignored. */
  readonly has: Subsets;
  /** The `stage` of each shader. */
  readonly stages: readonly Scalar[];
  /** Absent when dynamic. */
  readonly samples?: Scalar;
  /** `pColorBlendState`, if its attachments are known to be read. */
  readonly blends?: List<Struct>;
  /** Whether one of these states, named without `VK_DYNAMIC_STATE_`, is known not to be dynamic. */
  isAnyStatic(...states: string[]): boolean;
}

export interface Subsets {
  readonly preRasterization: boolean;
  readonly fragmentShader: boolean;
  readonly fragmentOutput: boolean;
}

export const BLEND_ATTACHMENT_STATES = ['COLOR_BLEND_ENABLE_EXT', 'COLOR_BLEND_EQUATION_EXT', 'COLOR_WRITE_MASK_EXT'];

export function readPipeline(struct: Struct): Pipeline {
  const passHandle = handleAt(struct, 'renderPass');
  const pass = passOf(passHandle);
  const subpassIndex = scalarAt(struct, 'subpass');
  const dynamic = pointee(struct.members.pDynamicState);
  const states = dynamic && scalarList(dynamic, 'dynamicStateCount', 'pDynamicStates');
  const isAnyStatic = (...names: string[]): boolean => {
    if (!states) return pointerAt(struct, 'pDynamicState').state === 'null';
    return (
      states.complete && names.some((name) => states.indexed.every((state) => isNot(state, `VK_DYNAMIC_STATE_${name}`)))
    );
  };
  const has = subsetsOf(struct, states);
  const multisample = pointee(struct.members.pMultisampleState);
  const blend = pointee(struct.members.pColorBlendState);
  return {
    struct,
    passHandle,
    pass,
    subpassIndex,
    subpass: pass?.subpasses.indexed[numberOf(subpassIndex) ?? -1],
    rendering: chained(struct, 'VkPipelineRenderingCreateInfo'),
    has,
    stages: structList(struct, 'stageCount', 'pStages', (stage) => scalarAt(stage, 'stage')).items,
    samples:
      multisample && isAnyStatic('RASTERIZATION_SAMPLES_EXT')
        ? scalarAt(multisample, 'rasterizationSamples')
        : undefined,
    blends:
      blend && has.fragmentOutput && isAnyStatic(...BLEND_ATTACHMENT_STATES)
        ? structList(blend, 'attachmentCount', 'pAttachments', (attachment) => attachment)
        : undefined,
    isAnyStatic,
  };
}

function subsetsOf(struct: Struct, dynamicStates: List<Scalar> | undefined): Subsets {
  const libraries = chained(struct, 'VkPipelineLibraryCreateInfoKHR');
  const links = libraries !== undefined && !is(scalarAt(libraries, 'libraryCount'), 0);
  const flags = scalarAt(chained(struct, 'VkPipelineCreateFlags2CreateInfo') ?? struct, 'flags');
  const library = chained(struct, 'VkGraphicsPipelineLibraryCreateInfoEXT');
  const parts = library && scalarAt(library, 'flags');
  const isWhole = chainOf(struct).complete && !links && !hasAny(flags, 'VK_PIPELINE_CREATE_LIBRARY_BIT_KHR');
  const bitOf = (part: string): string => `VK_GRAPHICS_PIPELINE_LIBRARY_${part}_BIT_EXT`;
  const holds = (part: string): boolean => (parts ? hasAny(parts, bitOf(part)) : isWhole);

  // Rasterizer discard, whether set here or in a linked library, switches the fragment state off.
  const rasterization = pointerAt(struct, 'pRasterizationState');
  const rasterizes = lacks(parts, bitOf('PRE_RASTERIZATION_SHADERS'))
    ? !links && chainOf(struct).complete
    : rasterization.state === 'null' ||
      is(optionalScalar(pointee(rasterization), 'rasterizerDiscardEnable'), 0) ||
      !!dynamicStates?.items.some((state) => is(state, 'VK_DYNAMIC_STATE_RASTERIZER_DISCARD_ENABLE'));
  return {
    preRasterization: holds('PRE_RASTERIZATION_SHADERS'),
    fragmentShader: rasterizes && holds('FRAGMENT_SHADER'),
    fragmentOutput: rasterizes && holds('FRAGMENT_OUTPUT_INTERFACE'),
  };
}
