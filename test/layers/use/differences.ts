// Where layer 1.4.309 and the specification part on the use of a pass and on dynamic rendering.
import type { Outcome } from '../compare';
import { says, type Difference } from '../differences';

/** An error of ours is excused only in a program that was changed in a way that can cause it. */
const after =
  (...topics: string[]) =>
  ({ sample }: Outcome) =>
    topics.some((topic) => sample.mutations.includes(topic));

export const USE_DIFFERENCES: Difference[] = [
  {
    kind: 'laxer',
    ids: /^VUID-VkRenderingInfo-pNext-060(79|80)$/,
    reason: 'It lets the render area of dynamic rendering pass the edge of an attachment.',
    applies: after('render area', 'image size', 'levels'),
  },
  {
    kind: 'laxer',
    ids: /-(10859|1086[01]|1240[345])$/,
    reason: 'It predates the rules on the layers of a rendering attachment.',
    applies: after('layer count', 'view layers', 'view mask'),
  },
  {
    kind: 'laxer',
    ids: /-1248[67]$/,
    reason: 'It predates the rules on the mip levels of a rendering attachment.',
    applies: after('levels'),
  },
  {
    kind: 'laxer',
    ids: /-06136$/,
    reason: 'It checks a resolve layout when there is a resolve mode; the specification, when there is a resolve view.',
    applies: after('other view'),
  },
  {
    kind: 'laxer',
    ids: /-06055$/,
    reason: 'It allows blend attachments in a pipeline without color formats.',
    applies: after('format count', 'blend count', 'no formats'),
  },
  {
    kind: 'laxer',
    ids: /-09033$/,
    reason: 'It allows a depth format without pDepthStencilState.',
    applies: after('no state'),
  },
  {
    kind: 'stricter',
    ids: /-06136$/,
    reason: 'It checks the resolve layout of an attachment that has no resolve view.',
    applies: ({ layer }) => layer.some((id) => id.endsWith('-06862')),
  },
  {
    kind: 'stricter',
    ids: /-01186$/,
    reason: 'It takes a view-local barrier inside dynamic rendering for one outside any pass.',
    applies: ({ sample }) => /vkCmdBeginRendering[^]*VIEW_LOCAL/.test(sample.writings[0].text),
  },
  {
    kind: 'renamed',
    ids: /^UNASSIGNED-/,
    reason: "It repeats a framebuffer's wrong count when the pass begins, without a VUID.",
    applies: (outcome, id) =>
      says(/different number of attachments/)(outcome, id) && outcome.ours.some((own) => own.endsWith('-00876')),
  },
];
