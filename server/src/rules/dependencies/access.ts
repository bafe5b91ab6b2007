// Each access needs a stage that performs it, in the stage mask of the same side.
import type { Dependency } from '../../model/render-pass';
import { EXTERNAL, hasAny, is, isNot, show } from '../../model/values';
import { allBits, flagNames, splitBits } from '../../vulkan/constants';
import { ACCESS, FRAMEBUFFER_STAGES, GRAPHICS_STAGES, STAGE, expandStages, stagesSupporting } from '../../vulkan/sync';
import type { Code, Fix, Report, Rule } from '../rule';
import { BARRIER_ACCESSES, stagesSupportingInBarrier } from './barrier-accesses';
import { SIDE_NAMES, addBits, definedBits, isSelfDependency, removeBits, showBits, sideOfCode, sidesOf } from './sides';
import type { Side } from './sides';

type Support = (accessBit: bigint) => bigint | undefined;

const DEPENDENCY_IDS = {
  src: ['VUID-VkSubpassDependency-srcAccessMask-00868', 'VUID-VkSubpassDependency2-srcAccessMask-03088'],
  dst: ['VUID-VkSubpassDependency-dstAccessMask-00869', 'VUID-VkSubpassDependency2-dstAccessMask-03089'],
} as const;

const ACCESSES_WITH_BARRIER_ID = BARRIER_ACCESSES.reduce(
  (all, [, access]) => all | access,
  ACCESS.ACCELERATION_STRUCTURE_READ,
);

const RAY_TRACING_STAGES =
  STAGE.RAY_TRACING_SHADER | STAGE.ACCELERATION_STRUCTURE_BUILD | STAGE.ACCELERATION_STRUCTURE_COPY;

/** Where several stages perform an access, the first of these sets that does is what render pass code means. */
const USUAL_STAGES = [
  STAGE.COLOR_ATTACHMENT_OUTPUT,
  STAGE.EARLY_FRAGMENT_TESTS | STAGE.LATE_FRAGMENT_TESTS,
  STAGE.FRAGMENT_SHADER,
  STAGE.TRANSFER,
  STAGE.VERTEX_INPUT,
  STAGE.DRAW_INDIRECT,
];

/** The stage of each of these leaves no choice, and needs no device feature. */
const PLAIN_ACCESSES =
  ACCESS.INPUT_ATTACHMENT_READ |
  ACCESS.COLOR_ATTACHMENT_READ |
  ACCESS.COLOR_ATTACHMENT_WRITE |
  ACCESS.DEPTH_STENCIL_ATTACHMENT_READ |
  ACCESS.DEPTH_STENCIL_ATTACHMENT_WRITE;

const accessWithoutStage: Rule = {
  ids: [...DEPENDENCY_IDS.src, ...DEPENDENCY_IDS.dst],
  summary: (code) =>
    `Each access in ${sideOfCode(code)}AccessMask needs a stage in ${sideOfCode(code)}StageMask that performs it. ` +
    "On a subpass's side ALL_GRAPHICS and ALL_COMMANDS mean the graphics stages only; the validation layer allows more.",
  dependency(dependency, { report }) {
    for (const side of sidesOf(dependency)) {
      const judged = dependency.barrier ? ~ACCESSES_WITH_BARRIER_ID : -1n;
      const bits = unsupported(side, judged, stagesSupporting, !isNot(side.subpass, EXTERNAL));
      const code = DEPENDENCY_IDS[side.name][dependency.version === 1 ? 0 : 1];
      if (bits) report(describe(code, dependency, side, bits, stagesSupporting));
    }
  },
};

const barrierAccessWithoutStage: Rule = {
  ids: SIDE_NAMES.flatMap((side) =>
    BARRIER_ACCESSES.map(([number]) => `VUID-VkMemoryBarrier2-${side}AccessMask-${number}` as const),
  ),
  summary(code) {
    const access = BARRIER_ACCESSES.find(([number]) => code.endsWith(number))?.[1] ?? 0n;
    const side = sideOfCode(code);
    return `${flagNames('VkAccessFlags2', access).join(' or ')} in ${side}AccessMask needs a stage in ${side}StageMask that performs it.`;
  },
  dependency(dependency, { report }) {
    if (!dependency.barrier) return;
    for (const side of sidesOf(dependency)) {
      const bits = unsupported(side, -1n, stagesSupportingInBarrier, true);
      for (const [number, access] of BARRIER_ACCESSES) {
        if ((bits & access) === 0n) continue;
        const code = `VUID-VkMemoryBarrier2-${side.name}AccessMask-${number}` as const;
        report(describe(code, dependency, side, bits & access, stagesSupportingInBarrier));
      }
    }
  },
};

const accelerationStructureReadWithoutStage: Rule = {
  ids: SIDE_NAMES.map((side) => `VUID-VkMemoryBarrier2-${side}AccessMask-03927` as const),
  summary: 'Reading an acceleration structure needs a shader stage, or a stage that builds or copies one.',
  device: 'optional',
  dependency(dependency, { report, target }) {
    if (!dependency.barrier || target?.feature('rayQuery') === false) return;
    for (const side of sidesOf(dependency)) {
      const bits = unsupported(side, ACCESS.ACCELERATION_STRUCTURE_READ, stagesSupporting, true);
      const code = `VUID-VkMemoryBarrier2-${side.name}AccessMask-03927` as const;
      if (bits) report(describe(code, dependency, side, bits, stagesSupporting));
    }
  },
};

const accelerationStructureReadWithoutRayQuery: Rule = {
  ids: SIDE_NAMES.map((side) => `VUID-VkMemoryBarrier2-${side}AccessMask-06256` as const),
  summary: 'Without the rayQuery feature, the only shaders that read acceleration structures are ray tracing shaders.',
  device: 'required',
  dependency(dependency, { report, target }) {
    if (!dependency.barrier || target?.feature('rayQuery') !== false) return;
    for (const side of sidesOf(dependency)) {
      const bits = unsupported(side, ACCESS.ACCELERATION_STRUCTURE_READ, () => RAY_TRACING_STAGES, true);
      if (bits === 0n) continue;
      report({
        code: `VUID-VkMemoryBarrier2-${side.name}AccessMask-06256`,
        at: side.access,
        bits,
        message: `${side.name}AccessMask has ${showBits(side.access, bits)}, which no stage in ${side.name}StageMask (${show(side.stages)}) performs without the rayQuery feature.`,
      });
    }
  },
};

/** Those of the `judged` accesses that are set and that no stage which may be set performs. */
function unsupported({ stages, access }: Side, judged: bigint, support: Support, external: boolean): bigint {
  const accesses = definedBits(access) & judged;
  if (accesses === 0n) return 0n;
  const possible = expandStages(allBits(stages.type) & ~stages.zeros, { external });
  return splitBits(accesses).reduce((all, bit) => {
    const supporting = support(bit);
    return supporting === undefined || supporting & possible ? all : all | bit;
  }, 0n);
}

function describe(code: Code, dependency: Dependency, side: Side, bits: bigint, support: Support): Report {
  const { name, stages, access } = side;
  const needed = splitBits(bits).reduce((all, bit) => all | usualStages(support(bit) ?? 0n), 0n);
  const isAllowed = is(side.subpass, EXTERNAL) || (needed & ~GRAPHICS_STAGES) === 0n;
  const canAdd = isAllowed && (needed & ~allBits(stages.type)) === 0n;
  let advice = '';
  if (canAdd) advice = `; it needs ${showBits(stages, needed)}`;
  else if (hasAny(stages, STAGE.ALL_COMMANDS | STAGE.ALL_GRAPHICS) && isNot(side.subpass, EXTERNAL)) {
    advice = ': a subpass has only graphics stages';
  }
  return {
    code,
    at: access,
    bits,
    message: `${name}AccessMask has ${showBits(access, bits)}, which no stage in ${name}StageMask (${show(stages)}) performs${advice}.`,
    notes: [{ at: stages, message: `${name}StageMask is ${show(stages)}` }],
    fix: canAdd
      ? addStages(dependency, side, bits, needed)
      : removeBits(access, flagNames(access.type, bits), { safe: false }),
  };
}

function usualStages(supporting: bigint): bigint {
  return USUAL_STAGES.find((stages) => (stages & supporting) === stages) ?? supporting & -supporting;
}

function addStages(dependency: Dependency, { name, stages }: Side, accesses: bigint, needed: bigint): Fix {
  // A first framebuffer-space stage brings a self-dependency under further rules.
  const addsDuties = isSelfDependency(dependency) && !hasAny(stages, FRAMEBUFFER_STAGES);
  const safe = (accesses & ~PLAIN_ACCESSES) === 0n && !addsDuties;
  const fix = addBits(stages, flagNames(stages.type, needed), { safe });
  return { ...fix, title: `${fix.title} to ${name}StageMask` };
}

export const accessRules: readonly Rule[] = [
  accessWithoutStage,
  barrierAccessWithoutStage,
  accelerationStructureReadWithoutStage,
  accelerationStructureReadWithoutRayQuery,
];
