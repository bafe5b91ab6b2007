// Where layer 1.4.309 and the specification part. The specification wins; each entry says when, as narrowly as it can.
import type { Outcome } from './compare';
import { EXTERNAL, UNUSED, referencesOf, type Dependency, type Mask, type Reference } from './pass';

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

const sideOf = (id: string) => (/(00837|03054|-src\w+Mask-\w+)$/.test(id) ? 'src' : 'dst');
const stagesOf = (dependency: Dependency, side: 'src' | 'dst') =>
  (dependency.barrier ?? dependency)[`${side}StageMask`];
const accessesOf = (dependency: Dependency, side: 'src' | 'dst') =>
  (dependency.barrier ?? dependency)[`${side}AccessMask`];
const has = (mask: Mask | undefined, pattern: RegExp) => (mask ?? []).some((name) => pattern.test(`${name}`));
const isSelf = ({ srcSubpass, dstSubpass }: Dependency) => srcSubpass === dstSubpass && srcSubpass !== EXTERNAL;
const isUsed = (reference?: Reference) => reference !== undefined && reference.attachment !== UNUSED;

const inDependency =
  (holds: (dependency: Dependency, side: 'src' | 'dst') => boolean) => (outcome: Outcome, id: string) =>
    outcome.sample.pass.dependencies.some((dependency) => holds(dependency, sideOf(id)));

const RENAMED = {
  'VkSubpassDescription2-loadOp-03064': 'VkSubpassDescription2-loadOp-00846',
  'VkSubpassDescription2-colorAttachmentCount-03063': 'VkSubpassDescription2-colorAttachmentCount-00845',
  'VkRenderPassCreateInfo2-flags-04907': 'VkSubpassDescription2-flags-04907',
  'VkRenderPassCreateInfo2-flags-04908': 'VkSubpassDescription2-flags-04908',
  'VkRenderPassCreateInfo2-flags-04909': 'VkSubpassDescription2-flags-04909',
};

export const DIFFERENCES: Difference[] = [
  {
    kind: 'stricter',
    ids: /-(00837|00838|03054|03055)$/,
    reason: 'It rejects ALL_COMMANDS on the side of a subpass, which the specification has since allowed by name.',
    applies: inDependency((it, side) => it[`${side}Subpass`] !== EXTERNAL && has(stagesOf(it, side), /^ALL_COMMANDS$/)),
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
    kind: 'renamed',
    ids: /-(0306[34]|0490[789])$/,
    reason: 'It uses five ids that have since been renumbered or moved to another structure.',
    applies: ({ ours }, id) => ours.includes(`VUID-${RENAMED[id.replace('VUID-', '')]}`),
  },
  {
    kind: 'renamed',
    ids: /^VUID-VkSubpassDependency2-(src|dst)(Access|Stage)Mask-/,
    reason: 'It reports the masks of a chained VkMemoryBarrier2 under the ids of the dependency.',
    applies: ({ ours }, id) => ours.some((own) => own.startsWith(`VUID-VkMemoryBarrier2-${id.split('-')[2]}-`)),
  },
];
