// dependencyFlags and the view offset, which goes with its view-local bit.
import type { Dependency, RenderPass } from '../../model/render-pass';
import { EXTERNAL, areEqual, hasAny, is, isNot, lacks } from '../../model/values';
import { constant, splitBits } from '../../vulkan/constants';
import type { Fix, Rule } from '../rule';
import { addBits, isSelfDependency, removeBits, subpassAt, subpassName } from './sides';
import type { SideName } from './sides';

const VIEW_LOCAL = 'VK_DEPENDENCY_VIEW_LOCAL_BIT';
const OWNERSHIP_TRANSFER = 'VK_DEPENDENCY_QUEUE_FAMILY_OWNERSHIP_TRANSFER_USE_ALL_STAGES_BIT_KHR';

function removeViewLocal({ flags, viewOffset }: Dependency): Fix {
  return removeBits(flags, [VIEW_LOCAL], { safe: is(viewOffset, 0) });
}

function zeroOffset({ viewOffset }: Dependency): Fix {
  return { title: 'Set the view offset to 0', safe: false, changes: [{ kind: 'set', target: viewOffset, value: 0 }] };
}

function hasNoViews({ subpasses }: RenderPass): boolean {
  return subpasses.complete && subpasses.length !== 0 && subpasses.indexed.every(({ viewMask }) => is(viewMask, 0));
}

function describeOffset({ version, index, viewOffset }: Dependency): string {
  return `${version === 2 ? 'viewOffset' : `pViewOffsets[${index}]`} is ${viewOffset.value ?? 'not 0'}`;
}

function viewLocalWithExternal(side: SideName, ids: Rule['ids']): Rule {
  return {
    ids,
    summary: `A view-local dependency joins views of two subpasses, so its ${side}Subpass cannot be VK_SUBPASS_EXTERNAL.`,
    dependency(dependency, { report }) {
      const subpass = dependency[`${side}Subpass`];
      if (!is(subpass, EXTERNAL) || !hasAny(dependency.flags, VIEW_LOCAL)) return;
      report({
        at: dependency.flags,
        bits: constant(VIEW_LOCAL),
        message: `dependencyFlags has ${VIEW_LOCAL}, but ${side}Subpass is VK_SUBPASS_EXTERNAL, which has no views.`,
        notes: [{ at: subpass, message: `${side}Subpass is VK_SUBPASS_EXTERNAL` }],
        fix: removeViewLocal(dependency),
      });
    },
  };
}

const viewLocalWithoutMultiview: Rule = {
  ids: { v1: 'VUID-VkRenderPassCreateInfo-pNext-02514', v2: 'VUID-VkRenderPassCreateInfo2-viewMask-03059' },
  summary: 'A pass whose view masks are all 0 has no view-local dependency.',
  dependency(dependency, { report }) {
    const { pass, flags } = dependency;
    if (!pass || !hasAny(flags, VIEW_LOCAL) || (pass.version === 1 && !pass.multiview) || !hasNoViews(pass)) return;
    report({
      at: flags,
      bits: constant(VIEW_LOCAL),
      message: `dependencyFlags has ${VIEW_LOCAL}, but every view mask is 0, so the pass does not use multiview.`,
      fix: removeViewLocal(dependency),
    });
  },
};

const multiviewSelfDependencyNotViewLocal: Rule = {
  ids: { v1: 'VUID-VkSubpassDependency-srcSubpass-00872', v2: 'VUID-VkRenderPassCreateInfo2-pDependencies-03060' },
  summary: 'A subpass with several views can wait for itself only view by view.',
  dependency(dependency, { report }) {
    const { srcSubpass, flags } = dependency;
    if (!isSelfDependency(dependency) || !lacks(flags, VIEW_LOCAL)) return;
    const viewMask = subpassAt(dependency, srcSubpass)?.viewMask;
    if (!viewMask || splitBits(viewMask.ones).length < 2) return;
    report({
      at: flags,
      message: `${subpassName(srcSubpass)} depends on itself and has several views (0b${viewMask.ones.toString(2)}), so dependencyFlags needs ${VIEW_LOCAL}.`,
      notes: [{ at: viewMask, message: "the subpass's view mask" }],
      fix: addBits(flags, [VIEW_LOCAL], { safe: true }),
    });
  },
};

const viewOffsetOnSelfDependency: Rule = {
  ids: { v1: 'VUID-VkRenderPassCreateInfo-pNext-01930', v2: 'VUID-VkSubpassDependency2-viewOffset-02530' },
  summary: 'A self-dependency has a view offset of 0.',
  dependency(dependency, { report }) {
    const { srcSubpass, dstSubpass, viewOffset } = dependency;
    if (!isNot(viewOffset, 0) || !areEqual(srcSubpass, dstSubpass)) return;
    report({
      at: viewOffset,
      message: `${describeOffset(dependency)}, but srcSubpass equals dstSubpass, and a view cannot wait for another view of its own subpass.`,
      notes: [{ at: dstSubpass, message: 'dstSubpass equals srcSubpass' }],
      fix: zeroOffset(dependency),
    });
  },
};

const viewOffsetWithoutViewLocal: Rule = {
  ids: { v1: 'VUID-VkRenderPassCreateInfo-pNext-02512', v2: 'VUID-VkSubpassDependency2-dependencyFlags-03092' },
  summary: 'Only a view-local dependency has a view offset.',
  dependency(dependency, { report }) {
    const { pass, srcSubpass, dstSubpass, flags, viewOffset } = dependency;
    if (!isNot(viewOffset, 0) || !lacks(flags, VIEW_LOCAL)) return;
    const cannotBeViewLocal =
      is(srcSubpass, EXTERNAL) ||
      is(dstSubpass, EXTERNAL) ||
      isSelfDependency(dependency) ||
      (pass && hasNoViews(pass));
    report({
      at: viewOffset,
      message: `${describeOffset(dependency)}, but dependencyFlags lacks ${VIEW_LOCAL}, without which the offset has to be 0.`,
      notes: [{ at: flags, message: `dependencyFlags lacks ${VIEW_LOCAL}` }],
      fix: cannotBeViewLocal ? zeroOffset(dependency) : addBits(flags, [VIEW_LOCAL], { safe: false }),
    });
  },
};

const ownershipTransferFlag: Rule = {
  ids: { v1: 'VUID-VkSubpassDependency-dependencyFlags-10203', v2: 'VUID-VkSubpassDependency2-dependencyFlags-10204' },
  summary: 'The flag for queue family ownership transfers belongs to pipeline barriers, not to subpass dependencies.',
  dependency({ flags }, { report }) {
    if (!hasAny(flags, OWNERSHIP_TRANSFER)) return;
    report({
      at: flags,
      bits: constant(OWNERSHIP_TRANSFER),
      message: `dependencyFlags has ${OWNERSHIP_TRANSFER}, but a subpass dependency cannot transfer ownership.`,
      fix: removeBits(flags, [OWNERSHIP_TRANSFER], { safe: true }),
    });
  },
};

export const flagRules: readonly Rule[] = [
  viewLocalWithExternal('src', {
    v1: 'VUID-VkSubpassDependency-dependencyFlags-02520',
    v2: 'VUID-VkSubpassDependency2-dependencyFlags-03090',
  }),
  viewLocalWithExternal('dst', {
    v1: 'VUID-VkSubpassDependency-dependencyFlags-02521',
    v2: 'VUID-VkSubpassDependency2-dependencyFlags-03091',
  }),
  viewLocalWithoutMultiview,
  multiviewSelfDependencyNotViewLocal,
  viewOffsetOnSelfDependency,
  viewOffsetWithoutViewLocal,
  ownershipTransferFlag,
];
