// Pipeline barriers recorded inside a render pass instance.
import { readBarrier } from '../../model/barrier';
import type { BarrierMasks, PipelineBarrier } from '../../model/barrier';
import type { Step } from '../../model/recording';
import type { Dependency, RenderPass } from '../../model/render-pass';
import { differ, hasAny, isNot, lacks, scalarAt, show } from '../../model/values';
import type { Call, Scalar } from '../../model/values';
import { flagNames, splitBits } from '../../vulkan/constants';
import { FRAMEBUFFER_STAGES, GRAPHICS_STAGES, META_STAGES } from '../../vulkan/sync';
import { expandAccesses, expandStages, logicallyEarlier, logicallyLater } from '../../vulkan/sync';
import type { Target } from '../../vulkan/target';
import type { Vuid } from '../../vulkan/vuids';
import { addBits } from '../dependencies/sides';
import type { Tail } from '../passes/define';
import type { Change, Rule } from '../rule';
import { commandOf, scopeNotes, stepsOf } from './commands';
import { recordingFamily, shared } from './define';
import type { Fault, Faults, Notes } from './define';
import { addBit, needsFeature, note } from './faults';

interface Subject extends Step, PipelineBarrier {
  readonly notes: Notes;
}

/** A mask of a self-dependency, and the barrier's bits that it leaves out. */
interface Gap {
  readonly target: Scalar;
  readonly bits: string[];
}

const { rule } = recordingFamily(
  shared((calls: readonly Call[]): Subject[] =>
    stepsOf(calls).flatMap((step) => {
      const barrier = readBarrier(step.call);
      return barrier ? { ...step, ...barrier, notes: scopeNotes(step.scope) } : [];
    }),
  ),
);

const BY_REGION = 'VK_DEPENDENCY_BY_REGION_BIT';
const VIEW_LOCAL = 'VK_DEPENDENCY_VIEW_LOCAL_BIT';
const TILE_IMAGES = ['Color', 'Depth', 'Stencil'].map((aspect) => `shaderTileImage${aspect}ReadAccess`);
const MASKS = ['srcStages', 'dstStages', 'srcAccess', 'dstAccess'] as const;

function twins(
  tail: Tail<'vkCmdPipelineBarrier'> & Tail<'vkCmdPipelineBarrier2'>,
  where: readonly Step['scope']['kind'][],
  summary: string,
  check: (subject: Subject, target?: Target) => Faults,
  options?: Pick<Rule, 'device'>,
): Rule[] {
  return ([`VUID-vkCmdPipelineBarrier-${tail}`, `VUID-vkCmdPipelineBarrier2-${tail}`] as Vuid[]).map((code) => {
    const command = commandOf(code);
    const applies = ({ call, scope }: Subject): boolean => call.name === command && where.includes(scope.kind);
    return rule(code, summary, (subject, target) => applies(subject) && check(subject, target), options);
  });
}

/** What a dependency's mask may cover: every bit that is not known to be clear, and all that those stand for. */
function reachOf(mask: (typeof MASKS)[number], dependency: Dependency): bigint {
  const { value, zeros } = dependency[mask];
  const possible = value ?? BigInt.asUintN(64, ~zeros);
  if (mask === 'srcAccess' || mask === 'dstAccess') return expandAccesses(possible);
  const ordered = mask === 'srcStages' ? logicallyEarlier(possible) : logicallyLater(possible);
  return possible | ordered;
}

function gapsIn(dependency: Dependency, masks: readonly BarrierMasks[]): Gap[] {
  return MASKS.flatMap((mask) => {
    const target = dependency[mask];
    const reach = reachOf(mask, dependency);
    const asked = masks.reduce((all, barrier) => all | (barrier[mask]?.ones ?? 0n), 0n);
    let missing = asked & ~reach;
    if (mask === 'srcStages' || mask === 'dstStages') {
      // Only a stage that is named outright has its accesses in scope. Meta stages get the benefit of the doubt.
      const accesses = masks.filter((barrier) => barrier[mask === 'srcStages' ? 'srcAccess' : 'dstAccess']?.ones);
      const accessed = accesses.reduce((all, barrier) => all | barrier[mask].ones, 0n);
      const named = target.value === undefined ? -1n : expandStages(target.value, { external: false });
      missing = (missing | (accessed & ~named)) & ~META_STAGES;
    }
    return missing === 0n ? [] : { target, bits: flagNames(target.type, missing) };
  });
}

function uncovered(subject: Subject, pass: RenderPass, subpass: number): Fault | undefined {
  const { call, flags, masks, notes } = subject;
  const { complete, indexed } = pass.dependencies;
  if (!complete) return undefined;
  const candidates = indexed.filter(
    ({ srcSubpass, dstSubpass }) => !isNot(srcSubpass, subpass) && !isNot(dstSubpass, subpass),
  );
  const edge = { src: subpass, dst: subpass };
  if (candidates.length === 0) {
    const message = `This barrier is inside subpass ${subpass}, but the render pass has no dependency from subpass ${subpass} to itself.`;
    return { at: call.span, message, notes, edge };
  }

  const extraFlags = (dependency: Dependency): string[] =>
    [BY_REGION, VIEW_LOCAL].filter((bit) => hasAny(dependency.flags, bit) && lacks(flags, bit));
  const covers = (dependency: Dependency): boolean =>
    extraFlags(dependency).length === 0 && gapsIn(dependency, masks).length === 0;
  // The validation layer matches each memory barrier by itself, so several self-dependencies may share the work.
  const isShared = masks.every((one) =>
    candidates.some((each) => extraFlags(each).length === 0 && gapsIn(each, [one]).length === 0),
  );
  if (candidates.some(covers) || (isShared && masks.length > 0)) return undefined;

  const distance = (dependency: Dependency): number => gapsIn(dependency, masks).flatMap(({ bits }) => bits).length;
  const [closest] = candidates.sort((a, b) => distance(a) - distance(b)) as [Dependency];
  const gaps = gapsIn(closest, masks);
  const related = [...note(closest.struct, 'The self-dependency is here.'), ...notes];
  if (gaps.length === 0) {
    const bits = extraFlags(closest);
    const message = `The self-dependency of subpass ${subpass} has ${bits.join(' | ')}, so this barrier needs that too.`;
    return { at: flags, message, notes: related, fix: addBits(flags, bits, { safe: false }) };
  }
  const story = gaps.map(({ target, bits }) => `its ${target.member} lacks ${bits.join(' | ')}`).join(' and ');
  const changes = gaps.map(({ target, bits }): Change => ({ kind: 'addBits', target, bits }));
  const isNameable = gaps.every(({ bits }) => bits.every((bit) => bit.startsWith('VK_')));
  return {
    at: call.span,
    message: `The self-dependency of subpass ${subpass} does not cover this barrier: ${story}.`,
    notes: related,
    edge: { ...edge, index: closest.index },
    fix: isNameable ? { title: 'Widen the self-dependency', safe: false, changes } : undefined,
  };
}

function waitsInFramebuffer({ masks }: Subject): boolean {
  return masks.some(({ srcStages }) => hasAny(srcStages, FRAMEBUFFER_STAGES));
}

/** One fault for each mask that names a stage outside `allowed`. */
function strayStages(
  subject: Subject,
  sides: readonly ('srcStages' | 'dstStages')[],
  allowed: bigint,
  why: string,
): Faults {
  return subject.masks.flatMap((masks) =>
    sides.map((side) => {
      const at = masks[side];
      const bits = at.ones & ~allowed;
      return (
        bits !== 0n && {
          at,
          bits,
          message: `${why}, not ${flagNames(at.type, bits).join(' | ')}.`,
          notes: subject.notes,
        }
      );
    }),
  );
}

function viewMaskOf({ scope }: Subject): Scalar | undefined {
  return scope.kind === 'pass' ? scope.begin?.pass?.subpasses.indexed[scope.subpass]?.viewMask : undefined;
}

const INSIDE = ['pass', 'rendering'] as const;

export const barrierRules: readonly Rule[] = [
  ...twins('None-07889', ['pass'], 'A barrier inside a subpass needs a self-dependency that covers it.', (subject) => {
    const { scope } = subject;
    const pass = scope.kind === 'pass' ? scope.begin?.pass : undefined;
    return (
      pass &&
      scope.kind === 'pass' &&
      scope.subpass < (pass.subpasses.length ?? Infinity) &&
      uncovered(subject, pass, scope.subpass)
    );
  }),

  ...twins(
    'bufferMemoryBarrierCount-01178',
    ['pass'],
    'A barrier inside a subpass has no buffer barriers.',
    ({ bufferCount, notes }) =>
      isNot(bufferCount, 0) && {
        at: bufferCount,
        message: 'A buffer memory barrier cannot be recorded inside a subpass.',
        notes,
      },
  ),

  ...twins(
    'oldLayout-01181',
    INSIDE,
    'A barrier inside a render pass instance changes no layout.',
    ({ images, notes }) =>
      images.map((image) => {
        const [from, to] = [scalarAt(image, 'oldLayout'), scalarAt(image, 'newLayout')];
        return (
          differ(from, to) && {
            at: to,
            message: `An image cannot go from ${show(from)} to ${show(to)} inside a render pass instance.`,
            notes,
          }
        );
      }),
  ),

  ...twins(
    'srcQueueFamilyIndex-01182',
    INSIDE,
    'A barrier inside a render pass instance transfers no ownership.',
    ({ images, buffers, notes }) =>
      [...images, ...buffers].map((barrier) => {
        const [from, to] = [scalarAt(barrier, 'srcQueueFamilyIndex'), scalarAt(barrier, 'dstQueueFamilyIndex')];
        return (
          differ(from, to) && {
            at: to,
            message: `Ownership cannot pass from queue family ${show(from)} to ${show(to)} inside a render pass instance.`,
            notes,
          }
        );
      }),
  ),

  ...twins(
    'None-07890',
    INSIDE,
    'Inside a render pass instance, only framebuffer-space stages wait for such stages.',
    (subject) =>
      waitsInFramebuffer(subject) &&
      strayStages(
        subject,
        ['dstStages'],
        FRAMEBUFFER_STAGES,
        'Inside a render pass instance, only framebuffer-space stages can wait for framebuffer-space stages',
      ),
  ),

  ...twins(
    'dependencyFlags-07891',
    INSIDE,
    'Inside a render pass instance, framebuffer-space stages are waited for by region.',
    (subject) =>
      waitsInFramebuffer(subject) &&
      lacks(subject.flags, BY_REGION) && {
        at: subject.flags,
        message: `This barrier waits for framebuffer-space stages inside a render pass instance, so dependencyFlags needs ${BY_REGION}.`,
        notes: subject.notes,
        fix: addBit(subject.flags, BY_REGION),
      },
  ),

  ...twins('None-07892', INSIDE, 'A barrier inside a render pass instance names only graphics stages.', (subject) =>
    strayStages(
      subject,
      ['srcStages', 'dstStages'],
      GRAPHICS_STAGES,
      'A barrier inside a render pass instance can name only graphics stages',
    ),
  ),

  ...twins(
    'srcStageMask-09556',
    ['rendering'],
    'A barrier inside dynamic rendering names only framebuffer-space stages.',
    (subject) =>
      strayStages(
        subject,
        ['srcStages', 'dstStages'],
        FRAMEBUFFER_STAGES,
        'A barrier inside dynamic rendering can name only framebuffer-space stages',
      ),
  ),

  // Dynamic rendering has no subpass, and there the validation layer rejects the view-local bit.
  ...twins('None-07893', ['pass'], 'A barrier in a subpass with several views is view-local.', (subject) => {
    const mask = viewMaskOf(subject);
    return (
      splitBits(mask?.ones ?? 0n).length > 1 &&
      lacks(subject.flags, VIEW_LOCAL) && {
        at: subject.flags,
        message: `Several views are being rendered, so dependencyFlags needs ${VIEW_LOCAL}.`,
        notes: [...note(mask, 'The view mask is set here.'), ...subject.notes],
        fix: addBit(subject.flags, VIEW_LOCAL),
      }
    );
  }),

  ...twins(
    'dependencyFlags-01186',
    ['outside'],
    'A barrier outside a render pass instance is not view-local.',
    ({ flags, notes }) =>
      hasAny(flags, VIEW_LOCAL) && {
        at: flags,
        message: `${VIEW_LOCAL} is not allowed outside a render pass instance.`,
        notes,
        fix: {
          title: `Remove ${VIEW_LOCAL}`,
          safe: true,
          changes: [{ kind: 'removeBits', target: flags, bits: [VIEW_LOCAL] }],
        },
      },
  ),

  ...twins(
    'None-09553',
    ['rendering'],
    'A barrier inside dynamic rendering needs local reads or tile images.',
    ({ call }, target) =>
      target &&
      TILE_IMAGES.every((feature) => target.feature(feature) === false) &&
      needsFeature(target, 'dynamicRenderingLocalRead', call.span, 'A barrier inside dynamic rendering'),
    { device: 'required' },
  ),
];
