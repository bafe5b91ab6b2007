// Stages that need a device feature. Only the written bits count: ALL_GRAPHICS needs none.
import type { Dependency } from '../../model/render-pass';
import { is } from '../../model/values';
import { flagNames } from '../../vulkan/constants';
import { STAGE } from '../../vulkan/sync';
import type { Target } from '../../vulkan/target';
import type { Code, Rule } from '../rule';
import { SIDE_NAMES, definedBits, showBits, sideOfCode, sidesOf } from './sides';
import type { SideName } from './sides';

/** Stages, the features or extensions of which they need one, and the id's number in a barrier and in a dependency. */
const GATES = [
  [STAGE.GEOMETRY_SHADER, ['geometryShader'], '03929', '04090'],
  [STAGE.TESSELLATION_CONTROL_SHADER | STAGE.TESSELLATION_EVALUATION_SHADER, ['tessellationShader'], '03930', '04091'],
  [STAGE.CONDITIONAL_RENDERING, ['conditionalRendering'], '03931', '04092'],
  [STAGE.FRAGMENT_DENSITY_PROCESS, ['fragmentDensityMap'], '03932', '04093'],
  [STAGE.TRANSFORM_FEEDBACK, ['transformFeedback'], '03933', '04094'],
  [STAGE.MESH_SHADER, ['meshShader'], '03934', '04095'],
  [STAGE.TASK_SHADER, ['taskShader'], '03935', '04096'],
  [STAGE.FRAGMENT_SHADING_RATE_ATTACHMENT, ['attachmentFragmentShadingRate', 'shadingRateImage'], '07316', '07318'],
  [STAGE.RAY_TRACING_SHADER, ['rayTracingPipeline', 'VK_NV_ray_tracing'], '07946', '07949'],
  [STAGE.ACCELERATION_STRUCTURE_BUILD, ['accelerationStructure'], '10751', '10754'],
  [STAGE.SUBPASS_SHADER, ['subpassShading'], '04957', undefined],
  [STAGE.INVOCATION_MASK, ['invocationMask'], '04995', undefined],
  [STAGE.ACCELERATION_STRUCTURE_COPY, ['rayTracingMaintenance1'], '10752', undefined],
  [STAGE.MICROMAP_BUILD, ['micromap'], '11541', undefined],
] as const;
type Gate = (typeof GATES)[number];

const OWNERS = ['VkSubpassDependency', 'VkSubpassDependency2', 'VkMemoryBarrier2'] as const;
type Owner = (typeof OWNERS)[number];

/** The struct whose masks are in force. */
function ownerOf({ version, barrier }: Dependency): Owner {
  if (barrier) return 'VkMemoryBarrier2';
  return version === 1 ? 'VkSubpassDependency' : 'VkSubpassDependency2';
}

function codeOf([, , inBarrier, inDependency]: Gate, owner: Owner, side: SideName): Code | undefined {
  if (owner === 'VkMemoryBarrier2') return `VUID-${owner}-${side}StageMask-${inBarrier}`;
  return inDependency && `VUID-${owner}-${side}StageMask-${inDependency}`;
}

function isExtension(name: string): boolean {
  return name.startsWith('VK_');
}

function showNeeds([, needs]: Gate): string {
  return needs.map((name) => (isExtension(name) ? name : `the ${name} feature`)).join(' or ');
}

function isClosed([, needs]: Gate, target: Target): boolean {
  return needs.every((name) => (isExtension(name) ? target.extension(name) : target.feature(name)) === false);
}

const stageWithoutFeature: Rule = {
  get ids() {
    return GATES.flatMap((gate) =>
      OWNERS.flatMap((owner) => SIDE_NAMES.flatMap((side) => codeOf(gate, owner, side) ?? [])),
    );
  },
  summary(code) {
    const gate = GATES.find((row) => row[2] === code.slice(-5) || row[3] === code.slice(-5)) ?? GATES[0];
    const type = code.includes('Barrier') ? 'VkPipelineStageFlags2' : 'VkPipelineStageFlags';
    return `${flagNames(type, gate[0]).join(' or ')} in ${sideOfCode(code)}StageMask needs ${showNeeds(gate)}.`;
  },
  device: 'required',
  dependency(dependency, { report, target }) {
    for (const { name, stages } of sidesOf(dependency)) {
      for (const gate of GATES) {
        const bits = definedBits(stages) & gate[0];
        const code = bits !== 0n && codeOf(gate, ownerOf(dependency), name);
        if (!code || !target || !isClosed(gate, target)) continue;
        const message = `${name}StageMask has ${showBits(stages, bits)}, which needs ${showNeeds(gate)}.`;
        report({ code, at: stages, bits, message });
      }
    }
  },
};

/** What an empty mask means, in the words of Vulkan 1.0. */
const NO_STAGE = { src: 'VK_PIPELINE_STAGE_TOP_OF_PIPE_BIT', dst: 'VK_PIPELINE_STAGE_BOTTOM_OF_PIPE_BIT' };

const emptyStageMask: Rule = {
  ids: SIDE_NAMES.flatMap((side) => [
    `VUID-VkSubpassDependency-${side}StageMask-03937` as const,
    `VUID-VkSubpassDependency2-${side}StageMask-03937` as const,
  ]),
  summary: (code) => `An empty ${sideOfCode(code)}StageMask needs the synchronization2 feature.`,
  device: 'required',
  dependency(dependency, { report, target }) {
    const owner = ownerOf(dependency);
    if (owner === 'VkMemoryBarrier2' || target?.feature('synchronization2') !== false) return;
    for (const { name, stages } of sidesOf(dependency)) {
      if (!is(stages, 0)) continue;
      const value = NO_STAGE[name];
      report({
        code: `VUID-${owner}-${name}StageMask-03937`,
        at: stages,
        message: `${name}StageMask is 0, which needs the synchronization2 feature.`,
        fix: {
          title: `Set ${name}StageMask to ${value}`,
          safe: true,
          changes: [{ kind: 'set', target: stages, value }],
        },
      });
    }
  },
};

export const featureRules: readonly Rule[] = [stageWithoutFeature, emptyStageMask];
