// Which subpasses a dependency may join, and the stages that a subpass has.
import type { RenderPass } from '../../model/render-pass';
import { EXTERNAL, is, isNot, numberOf } from '../../model/values';
import type { Scalar } from '../../model/values';
import { GRAPHICS_STAGES } from '../../vulkan/sync';
import { setTo } from '../passes/wording';
import type { Rule } from '../rule';
import { definedBits, showBits, sidesOf, subpassAt } from './sides';
import type { SideName } from './sides';

const backwardDependency: Rule = {
  ids: { v1: 'VUID-VkSubpassDependency-srcSubpass-00864', v2: 'VUID-VkSubpassDependency2-srcSubpass-03084' },
  summary: 'A subpass cannot wait for one that comes after it.',
  dependency({ srcSubpass, dstSubpass }, { report }) {
    const src = numberOf(srcSubpass);
    const dst = numberOf(dstSubpass);
    if (src === undefined || dst === undefined || src === EXTERNAL || src <= dst) return;
    report({
      at: srcSubpass,
      message: `srcSubpass is ${src} and dstSubpass is ${dst}, but a subpass cannot wait for a later one.`,
      notes: [{ at: dstSubpass, message: `dstSubpass is ${dst}` }],
    });
  },
};

const externalOnBothEnds: Rule = {
  ids: { v1: 'VUID-VkSubpassDependency-srcSubpass-00865', v2: 'VUID-VkSubpassDependency2-srcSubpass-03085' },
  summary: 'At least one end of a dependency has to be a subpass.',
  dependency({ srcSubpass, dstSubpass, pass }, { report }) {
    if (!is(srcSubpass, EXTERNAL) || !is(dstSubpass, EXTERNAL)) return;
    report({
      at: dstSubpass,
      message: 'srcSubpass and dstSubpass are both VK_SUBPASS_EXTERNAL, but one of them has to name a subpass.',
      notes: [{ at: srcSubpass, message: 'srcSubpass is VK_SUBPASS_EXTERNAL' }],
      // A loop that chains n subpasses comes to this when n is 0, which it never is.
      needsEveryPath: pass && pass.subpasses.length === undefined,
    });
  },
};

/** The ends that name a subpass which the array holds and the count leaves out. With several, the count is at fault. */
function uncountedSubpasses({ subpasses, dependencies }: RenderPass): Scalar[] {
  const {
    length = 0,
    pointer: { capacity = 0 },
  } = subpasses;
  return dependencies.items
    .flatMap(({ srcSubpass, dstSubpass }) => [srcSubpass, dstSubpass])
    .filter(({ value }) => value !== undefined && value >= length && value < capacity);
}

function missingSubpass(side: SideName, ids: Rule['ids']): Rule {
  return {
    ids,
    summary: `A dependency's ${side}Subpass is VK_SUBPASS_EXTERNAL or the index of a subpass that the pass has.`,
    dependency(dependency, { report }) {
      const subpass = dependency[`${side}Subpass`];
      const index = numberOf(subpass);
      const subpasses = dependency.pass?.subpasses;
      // A pass without subpasses has its own finding.
      if (!subpasses?.length || index === undefined || index === EXTERNAL || index < subpasses.length) return;
      const described = dependency.pass ? uncountedSubpasses(dependency.pass) : [];
      if (described.length > 1 && described.includes(subpass)) {
        const needed = Math.max(...described.map(({ value }) => Number(value))) + 1;
        return report({
          at: subpasses.count,
          message: `Dependencies name subpass ${needed - 1}, but subpassCount is ${subpasses.length}, though pSubpasses holds ${subpasses.pointer.capacity}.`,
          notes: described.map((end) => ({ at: end, message: `${end.member} is ${end.value}` })),
          fix: setTo(subpasses.count, needed, 'unsafe'),
        });
      }
      report({
        at: subpass,
        message: `${side}Subpass is ${index}, but subpassCount is ${subpasses.length}, so the last subpass is ${subpasses.length - 1}.`,
        notes: [{ at: subpasses.count, message: `subpassCount is ${subpasses.length}` }],
      });
    },
  };
}

function stageOutsideSubpass(side: SideName, ids: Rule['ids']): Rule {
  return {
    ids,
    summary: `Where ${side}Subpass names a subpass, ${side}StageMask holds only stages of the graphics pipeline.`,
    dependency(dependency, { report }) {
      const { subpass, stages } = sidesOf(dependency)[side === 'src' ? 0 : 1];
      const outside = definedBits(stages) & ~GRAPHICS_STAGES;
      if (outside === 0n || !dependency.pass || !isNot(subpass, EXTERNAL)) return;
      if (Number(subpass.value) >= (dependency.pass.subpasses.length ?? Infinity)) return;
      if (isNot(subpassAt(dependency, subpass)?.bindPoint, 'VK_PIPELINE_BIND_POINT_GRAPHICS')) return;
      const name = subpass.value === undefined ? 'a subpass' : `subpass ${subpass.value}`;
      report({
        at: stages,
        bits: outside,
        message: `${side}StageMask has ${showBits(stages, outside)}, but ${name} runs only graphics stages; other stages belong on a VK_SUBPASS_EXTERNAL side.`,
        notes: [{ at: subpass, message: `${side}Subpass names ${name}` }],
      });
    },
  };
}

export const endRules: readonly Rule[] = [
  backwardDependency,
  externalOnBothEnds,
  missingSubpass('src', {
    v1: 'VUID-VkRenderPassCreateInfo-pDependencies-06866',
    v2: 'VUID-VkRenderPassCreateInfo2-srcSubpass-02526',
  }),
  missingSubpass('dst', {
    v1: 'VUID-VkRenderPassCreateInfo-pDependencies-06867',
    v2: 'VUID-VkRenderPassCreateInfo2-dstSubpass-02527',
  }),
  stageOutsideSubpass('src', {
    v1: 'VUID-VkRenderPassCreateInfo-pDependencies-00837',
    v2: 'VUID-VkRenderPassCreateInfo2-pDependencies-03054',
  }),
  stageOutsideSubpass('dst', {
    v1: 'VUID-VkRenderPassCreateInfo-pDependencies-00838',
    v2: 'VUID-VkRenderPassCreateInfo2-pDependencies-03055',
  }),
];
