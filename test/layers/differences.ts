// Where layer 1.4.309 and the specification part. The specification wins; each entry says when, as narrowly as it can.
import type { Outcome } from './compare';
import { EXTERNAL, referencesOf, type Dependency, type Mask, type Reference } from './pass';
import { hasTwoLayouts, hasUnorderedUses, passAsRead, preservesFromNowhere } from './unchecked';

export interface Difference {
  /**
   * `laxer` explains an error of ours that the layer lacks. `stricter` explains a report of the layer that the
   * specification does not back. `renamed` explains a report that we make under the specification's id.
   */
  readonly kind: 'laxer' | 'stricter' | 'renamed';
  readonly ids: RegExp;
  readonly reason: string;
  readonly applies: (outcome: Outcome, id: string) => boolean;
}

const FRAMEBUFFER_STAGE = /^(FRAGMENT_SHADER|(EARLY|LATE)_FRAGMENT_TESTS|COLOR_ATTACHMENT_OUTPUT)$/;

type Side = 'src' | 'dst';

const sideOf = (id: string) => (/(00837|03054|-src\w+Mask-\w+)$/.test(id) ? 'src' : 'dst');
const stagesOf = (dependency: Dependency, side: Side) => (dependency.barrier ?? dependency)[`${side}StageMask`];
const has = (mask: Mask | undefined, pattern: RegExp) => (mask ?? []).some((name) => pattern.test(`${name}`));
const isSelf = ({ srcSubpass, dstSubpass }: Dependency) => srcSubpass === dstSubpass && srcSubpass !== EXTERNAL;
const leavesFramebuffer = (stages: Mask) => stages.some((stage) => !FRAMEBUFFER_STAGE.test(`${stage}`));

const inDependency = (holds: (dependency: Dependency, side: Side) => boolean) => (outcome: Outcome, id: string) =>
  outcome.sample.pass.dependencies.some((dependency) => holds(dependency, sideOf(id)));

/** Every report under the id says this. */
export const says =
  (pattern: RegExp) =>
  ({ reports }: Outcome, id: string) =>
    reports.every((report) => report.id !== id || pattern.test(report.message));

const RENAMED = {
  'VkSubpassDescription2-loadOp-03064': 'VkSubpassDescription2-loadOp-00846',
  'VkSubpassDescription2-colorAttachmentCount-03063': 'VkSubpassDescription2-colorAttachmentCount-00845',
  'VkRenderPassCreateInfo2-flags-04907': 'VkSubpassDescription2-flags-04907',
  'VkRenderPassCreateInfo2-flags-04908': 'VkSubpassDescription2-flags-04908',
  'VkRenderPassCreateInfo2-flags-04909': 'VkSubpassDescription2-flags-04909',
};

const VERSION_1_TWINS = {
  'VkSubpassDescription2-multiview-06558': 'VkRenderPassMultiviewCreateInfo-multiview-06555',
  'VkSubpassDescription2-viewMask-06706': 'VkRenderPassMultiviewCreateInfo-pViewMasks-06697',
};

const under =
  (names: Record<string, string>) =>
  ({ ours }: Outcome, id: string) =>
    ours.includes(`VUID-${names[id.replace('VUID-', '')]}`);

export const DIFFERENCES: Difference[] = [
  {
    kind: 'laxer',
    ids: /-(10915|10916)$/,
    reason: 'It does not check that a preserved attachment comes from an earlier subpass.',
    applies: ({ sample }) => preservesFromNowhere(passAsRead(sample)),
  },
  {
    kind: 'laxer',
    ids: /-03049$/,
    reason: 'It does not check that two subpasses which share an attachment are ordered.',
    applies: ({ sample }) => hasUnorderedUses(passAsRead(sample)),
  },
  {
    kind: 'laxer',
    ids: /-(02519|02528)$/,
    reason: 'It compares the layouts of two references only when they are of the same kind.',
    applies: ({ sample }) => sample.pass.subpasses.some(hasTwoLayouts),
  },
  {
    kind: 'laxer',
    ids: /-08745$/,
    reason: 'It does not compare a sample count with those of the device, which are 1 and 4.',
    applies: ({ sample }) => sample.pass.attachments.some(({ samples }) => samples !== '1' && samples !== '4'),
  },
  {
    kind: 'laxer',
    ids: /-03177$/,
    reason: 'It allows a depth resolve when pDepthStencilAttachment is null.',
    applies: ({ sample }) => sample.pass.subpasses.some((it) => it.depthResolve?.reference && !it.depthStencil),
  },
  {
    kind: 'laxer',
    ids: /-03318$/,
    reason: 'It checks a stencil layout only beside a depth-only layout.',
    applies: ({ sample }) =>
      sample.pass.subpasses
        .flatMap(referencesOf)
        .some((it) => it.stencilLayout && !/^DEPTH_(ATTACHMENT|READ_ONLY)_OPTIMAL$/.test(`${it.layout}`)),
  },
  {
    kind: 'laxer',
    ids: /-(00837|00838|03054|03055)$/,
    reason: 'It takes COMMAND_PREPROCESS for a graphics stage.',
    applies: inDependency((it, side) => it[`${side}Subpass`] !== EXTERNAL && has(stagesOf(it, side), /PREPROCESS/)),
  },
  {
    kind: 'laxer',
    ids: /-(src|dst)AccessMask-\d+$/,
    reason: 'It lets ALL_GRAPHICS and ALL_COMMANDS perform accesses of stages that they do not stand for.',
    applies: inDependency(
      (it, side) =>
        has(stagesOf(it, side), /^ALL_(GRAPHICS|COMMANDS)$/) &&
        has((it.barrier ?? it)[`${side}AccessMask`], /^(HOST|TRANSFER|COMMAND_PREPROCESS|ACCELERATION_STRUCTURE)_/),
    ),
  },
  {
    kind: 'laxer',
    ids: /-(02243|02245)$/,
    reason: 'It wants BY_REGION only when the masks hold nothing but framebuffer-space stages.',
    applies: inDependency(
      (it) =>
        isSelf(it) &&
        !has(it.flags, /BY_REGION/) &&
        leavesFramebuffer([...stagesOf(it, 'src'), ...stagesOf(it, 'dst')]),
    ),
  },
  {
    kind: 'laxer',
    ids: /-06810$/,
    reason: 'It does not read the stages of a self-dependency from a chained VkMemoryBarrier2.',
    applies: inDependency((it) => isSelf(it) && !!it.barrier && leavesFramebuffer(stagesOf(it, 'dst'))),
  },
  {
    kind: 'laxer',
    ids: /^VUID-VkAttachmentReference2-\w+-\d+$/,
    reason: 'It does not check the layout of a depth resolve reference.',
    applies: ({ sample }) =>
      sample.pass.subpasses.some(
        ({ depthResolve }) =>
          depthResolve?.reference && depthResolve.reference.layout !== 'DEPTH_STENCIL_ATTACHMENT_OPTIMAL',
      ),
  },
  {
    kind: 'laxer',
    ids: /^VUID-VkMemoryBarrier2-\w+-0391[02]$/,
    reason: 'In a chained VkMemoryBarrier2, it lets the fragment shader stage read color and depth attachments.',
    applies: inDependency(
      (it, side) =>
        it.barrier &&
        has(stagesOf(it, side), /^FRAGMENT_SHADER$/) &&
        has(it.barrier[`${side}AccessMask`], /^(COLOR|DEPTH_STENCIL)_ATTACHMENT_READ$/),
    ),
  },
  {
    kind: 'laxer',
    ids: /-(00836|02511|01566|01567|02522|02523)$/,
    reason: 'It does not count a resolve as a use, and so allows a read-only layout there after a clear.',
    applies: ({ sample: { pass } }) =>
      pass.subpasses
        .flatMap(({ resolves = [], depthResolve }) => resolves.concat(depthResolve?.reference ?? []))
        .some(({ attachment, layout }) => {
          const { loadOp, stencilLoadOp } = pass.attachments[attachment] ?? {};
          return /READ_ONLY/.test(`${layout}`) && [loadOp, stencilLoadOp].includes('CLEAR');
        }),
  },
  {
    kind: 'laxer',
    ids: /-01963$/,
    reason: 'Of two aspect references to one input attachment, it checks only the last.',
    applies: ({ sample: { pass } }) => {
      const inputs = (pass.inputAspects ?? []).map((it) => `${it.subpass} ${it.inputAttachmentIndex}`);
      return new Set(inputs).size < inputs.length;
    },
  },
  {
    kind: 'laxer',
    ids: /-(00834|03051)$/,
    reason: 'It can crash on an attachment index that is out of range before it reports it.',
    applies: ({ sample, crashed }) => {
      const { subpasses, attachments } = passAsRead(sample);
      return (
        crashed && subpasses.flatMap(referencesOf).some(({ attachment }) => Number(attachment) >= attachments.length)
      );
    },
  },
  {
    kind: 'stricter',
    ids: /-(00837|00838|03054|03055)$/,
    reason: 'It rejects ALL_COMMANDS on the side of a subpass, which the specification has since allowed by name.',
    applies: says(/\(VK_PIPELINE_STAGE_ALL_COMMANDS_BIT\)/),
  },
  {
    kind: 'stricter',
    ids: /-(00836|02511|01566|01567|02522|02523|00846|03064)$/,
    reason: 'It does not count a resolve as a use, and so takes a later read of a cleared attachment for the first.',
    applies: ({ sample: { pass } }) =>
      pass.attachments.some(({ loadOp, stencilLoadOp }, index) => {
        const names = (reference?: Reference) => reference?.attachment === index;
        const [first, ...later] = pass.subpasses.filter((subpass) => referencesOf(subpass).some(names));
        const isResolved = first?.resolves?.some(names) || names(first?.depthResolve?.reference);
        return [loadOp, stencilLoadOp].includes('CLEAR') && isResolved && later.length > 0;
      }),
  },
  {
    kind: 'stricter',
    ids: /^VUID-vkCmdBeginRenderPass2?-(src|dst)StageMask-/,
    reason: 'It applies a rule on the queue of a command buffer at creation, when there is none.',
    applies: says(/^vkCreateRenderPass/),
  },
  {
    kind: 'stricter',
    ids: /-03937$/,
    reason: 'It rejects an empty stage mask in a chained VkMemoryBarrier2, which has no such rule.',
    applies: says(/pNext->(src|dst)StageMask/),
  },
  {
    kind: 'stricter',
    ids: /-02245$/,
    reason: 'It wants BY_REGION for the empty masks of a self-dependency, which a chained VkMemoryBarrier2 replaces.',
    applies: inDependency(
      (it) => isSelf(it) && it.barrier && !has(it.flags, /BY_REGION/) && !has(stagesOf(it, 'src'), FRAMEBUFFER_STAGE),
    ),
  },
  {
    kind: 'stricter',
    ids: /-(00837|00838|03054|03055|00868|00869|03088|03089)$/,
    reason: 'It judges a bit that is no stage or access as if it were one.',
    applies: says(/\(Unhandled VkAccessFlagBits2\)|\(VK_PIPELINE_STAGE_2_MICROMAP_BUILD_BIT_EXT\)/),
  },
  {
    kind: 'stricter',
    ids: /-(01963|02525)$/,
    reason: 'It takes an empty aspectMask for one with an aspect that the format lacks.',
    applies: says(/aspect flags \(VkImageAspectFlags\(0\)\)/),
  },
  {
    kind: 'stricter',
    ids: /-(00872|03060|00850|09339)$/,
    reason: 'After an index that is out of range, it judges the memory past the end of the array.',
    applies: ({ layer }, id) =>
      layer.some((other) => (/-(00872|03060)$/.test(id) ? /-(06866|02526)$/ : /-(00834|03051)$/).test(other)),
  },
  {
    kind: 'renamed',
    ids: /-(0306[34]|0490[789])$/,
    reason: 'It uses five ids that have since been renumbered or moved to another structure.',
    applies: under(RENAMED),
  },
  {
    kind: 'renamed',
    ids: /-(06558|06706)$/,
    reason: 'It repeats a report on a version 1 view mask under the id of version 2.',
    applies: under(VERSION_1_TWINS),
  },
  {
    kind: 'renamed',
    ids: /^VUID-VkSubpassDependency2-(src|dst)(Access|Stage)Mask-/,
    reason: 'It reports the masks of a chained VkMemoryBarrier2 under the ids of the dependency.',
    applies: ({ ours }, id) => ours.some((own) => own.startsWith(`VUID-VkMemoryBarrier2-${id.split('-')[2]}-`)),
  },
];
