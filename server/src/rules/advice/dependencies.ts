import type { Dependency } from '../../model/render-pass';
import { EXTERNAL, areEqual, differ, isNot, lacks, numberOf, scalarAt } from '../../model/values';
import { ACCESS, FRAMEBUFFER_STAGES } from '../../vulkan/sync';
import { BY_REGION } from '../hazards/fix';
import { listOf } from '../hazards/story';
import type { Rule } from '../rule';

const ATTACHMENT_ACCESSES =
  ACCESS.INPUT_ATTACHMENT_READ |
  ACCESS.COLOR_ATTACHMENT_READ |
  ACCESS.COLOR_ATTACHMENT_WRITE |
  ACCESS.DEPTH_STENCIL_ATTACHMENT_READ |
  ACCESS.DEPTH_STENCIL_ATTACHMENT_WRITE;

export const couldBeByRegion: Rule = {
  ids: ['vkpass-could-be-by-region'],
  severity: 'information',
  summary: 'A dependency between subpasses that orders only attachment accesses can be by region.',
  dependency({ srcSubpass, dstSubpass, srcStages, dstStages, srcAccess, dstAccess, flags }, { report }) {
    const [src = EXTERNAL, dst = EXTERNAL] = [numberOf(srcSubpass), numberOf(dstSubpass)];
    if (src >= dst || dst === EXTERNAL || !lacks(flags, BY_REGION)) return;
    const isLocal =
      [srcStages, dstStages].every(({ value }) => value && (value & ~FRAMEBUFFER_STAGES) === 0n) &&
      [srcAccess, dstAccess].every(({ value }) => value && (value & ~ATTACHMENT_ACCESSES) === 0n);
    if (!isLocal) return;
    report({
      at: flags,
      message:
        `The dependency from subpass ${src} to ${dst} orders only attachment accesses, so ${BY_REGION} would let a ` +
        `tile-based GPU run both subpasses without leaving the tile.`,
      // A shader's storage accesses may lean on the dependency's execution order.
      fix: { title: `Add ${BY_REGION}`, safe: false, changes: [{ kind: 'addBits', target: flags, bits: [BY_REGION] }] },
    });
  },
};

const VALUES = [
  'srcSubpass',
  'dstSubpass',
  'srcStages',
  'dstStages',
  'srcAccess',
  'dstAccess',
  'flags',
  'viewOffset',
] as const satisfies (keyof Dependency)[];

export const duplicateDependency: Rule = {
  ids: ['vkpass-duplicate-dependency'],
  severity: 'information',
  summary: 'A dependency that repeats another one of its pass adds nothing.',
  dependency(dependency, { report }) {
    const { pass, index, struct } = dependency;
    const original = pass?.dependencies.indexed
      .slice(0, index ?? 0)
      .find((other) => VALUES.every((name) => areEqual(other[name], dependency[name])));
    if (!original) return;
    report({
      at: struct,
      message: `Dependency ${index} is the same as dependency ${original.index}, so it adds nothing.`,
      notes: [{ at: original.struct, message: `Dependency ${original.index} is here.` }],
      tag: 'unnecessary',
    });
  },
};

export const ignoredMasks: Rule = {
  ids: ['vkpass-ignored-masks'],
  severity: 'information',
  summary: "A chained VkMemoryBarrier2 replaces all four of a dependency's own masks.",
  dependency({ struct, barrier }, { report }) {
    if (!barrier) return;
    const members = ['srcStageMask', 'dstStageMask', 'srcAccessMask', 'dstAccessMask'];
    const dead = members.filter((member) => isNot(scalarAt(struct, member), 0));
    const misleading = dead.find((member) => differ(scalarAt(struct, member), scalarAt(barrier, member)));
    const first = misleading ?? dead[0];
    if (!first) return;
    report({
      at: scalarAt(struct, first),
      // Equal masks are harmless, and often a fallback for devices without synchronization2.
      severity: misleading ? 'information' : 'hint',
      message: `The chained VkMemoryBarrier2 replaces this dependency's masks, so its own ${listOf(dead)} ${dead.length > 1 ? 'have' : 'has'} no effect.`,
      notes: [{ at: barrier, message: 'These masks are in force.' }],
      tag: 'unnecessary',
    });
  },
};
