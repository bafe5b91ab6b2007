// Self-dependencies. Where only the expansion of a meta stage breaks a rule, the validation layer is silent, and the
// finding is information.
import { hasAny, lacks, show } from '../../model/values';
import { FRAMEBUFFER_STAGES, STAGE } from '../../vulkan/sync';
import type { Rule } from '../rule';
import { addBits, definedBits, isSelfDependency, showBits, subpassName } from './sides';

const BY_REGION = 'VK_DEPENDENCY_BY_REGION_BIT';
const ALL_STAGES = STAGE.ALL_GRAPHICS | STAGE.ALL_COMMANDS;
const SRC_META_STAGES = ALL_STAGES | STAGE.BOTTOM_OF_PIPE;
const DST_META_STAGES = ALL_STAGES | STAGE.TOP_OF_PIPE;

function throughMetaStage(name: string): string {
  return ` (${name} takes in framebuffer-space stages, though the validation layer lets it pass)`;
}

const selfDependencyWithoutByRegion: Rule = {
  ids: { v1: 'VUID-VkSubpassDependency-srcSubpass-02243', v2: 'VUID-VkSubpassDependency2-srcSubpass-02245' },
  summary:
    'Between framebuffer-space stages a subpass can wait for itself only region by region. ' +
    'The validation layer checks this only when the masks hold no other stage.',
  dependency(dependency, { report }) {
    const { srcSubpass, srcStages, dstStages, flags } = dependency;
    if (!isSelfDependency(dependency) || !lacks(flags, BY_REGION)) return;
    if (!hasAny(srcStages, FRAMEBUFFER_STAGES | SRC_META_STAGES)) return;
    if (!hasAny(dstStages, FRAMEBUFFER_STAGES | DST_META_STAGES)) return;
    const srcMeta = hasAny(srcStages, FRAMEBUFFER_STAGES) ? 0n : srcStages.ones & SRC_META_STAGES;
    const dstMeta = hasAny(dstStages, FRAMEBUFFER_STAGES) ? 0n : dstStages.ones & DST_META_STAGES;
    const meta = srcMeta | dstMeta;
    report({
      at: flags,
      severity: meta ? 'information' : undefined,
      message: `${subpassName(srcSubpass)} depends on itself between framebuffer-space stages, so dependencyFlags needs ${BY_REGION}${meta ? throughMetaStage(showBits(srcStages, meta)) : ''}.`,
      notes: [
        { at: srcStages, message: `srcStageMask is ${show(srcStages)}` },
        { at: dstStages, message: `dstStageMask is ${show(dstStages)}` },
      ],
      fix: addBits(flags, [BY_REGION], { safe: true }),
    });
  },
};

const selfDependencyLeavesFramebufferSpace: Rule = {
  ids: { v1: 'VUID-VkSubpassDependency-srcSubpass-06809', v2: 'VUID-VkSubpassDependency2-srcSubpass-06810' },
  summary: 'Within one subpass, only framebuffer-space stages can wait for a framebuffer-space stage.',
  dependency(dependency, { report }) {
    const { srcSubpass, srcStages, dstStages } = dependency;
    if (!isSelfDependency(dependency) || !hasAny(srcStages, FRAMEBUFFER_STAGES | SRC_META_STAGES)) return;
    const outside = definedBits(dstStages) & ~FRAMEBUFFER_STAGES;
    if (outside === 0n) return;
    const written = srcStages.ones & FRAMEBUFFER_STAGES;
    const source = showBits(srcStages, written || srcStages.ones & SRC_META_STAGES);
    report({
      at: dstStages,
      bits: outside,
      severity: written ? undefined : 'information',
      message: `${subpassName(srcSubpass)} depends on itself from ${source}, so dstStageMask may hold only framebuffer-space stages, not ${showBits(dstStages, outside)}${written ? '' : throughMetaStage(source)}.`,
      notes: [{ at: srcStages, message: `srcStageMask is ${show(srcStages)}` }],
    });
  },
};

export const selfDependencyRules: readonly Rule[] = [
  selfDependencyWithoutByRegion,
  selfDependencyLeavesFramebufferSpace,
];
