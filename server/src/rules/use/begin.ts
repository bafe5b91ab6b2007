// VkRenderPassBeginInfo against its pass and its framebuffer.
import { readBegin } from '../../model/begin';
import { incompatibility } from '../../model/compatibility';
import { structList } from '../../model/list';
import type { Attachment } from '../../model/render-pass';
import { chained, is, isNot, numberOf, show, structAt } from '../../model/values';
import type { Call, Scalar } from '../../model/values';
import { setTo } from '../passes/wording';
import type { Rule } from '../rule';
import { callFamily, idsOf, shared } from './define';
import { brokenArray, note, passNote } from './faults';
import { X, Y, deviceAreas, intervalOf, renderArea, renderAreaRules } from './render-area';

export const beginsOf = shared((call: Call) => [readBegin(call) ?? []].flat());

const id = idsOf('VkRenderPassBeginInfo');
const begins = callFamily(beginsOf);
const { rule } = begins;

const CLEAR = 'VK_ATTACHMENT_LOAD_OP_CLEAR';

function clearingOp({ loadOp, stencilLoadOp, formatInfo }: Attachment): Scalar | undefined {
  const isStencilOnly = formatInfo?.stencil && !formatInfo.depth;
  if (is(loadOp, CLEAR) && !isStencilOnly) return loadOp;
  return formatInfo?.stencil && is(stencilLoadOp, CLEAR) ? stencilLoadOp : undefined;
}

const BOUNDS = [
  [id('pNext-02852'), X, 'The render area', renderArea],
  [id('pNext-02853'), Y, 'The render area', renderArea],
  [id('pNext-02856'), X, "A device's render area", deviceAreas],
  [id('pNext-02857'), Y, "A device's render area", deviceAreas],
] as const;

export const beginRules: readonly Rule[] = [
  rule(
    id('clearValueCount-00902'),
    'Clear values are indexed by attachment, so their count reaches the last attachment that is cleared.',
    ({ struct, pass, passHandle }) => {
      const { count, length, pointer } = structList(struct, 'clearValueCount', 'pClearValues', (value) => value);
      const cleared = pass?.attachments.items.filter(clearingOp) ?? [];
      const last = cleared.findLast(({ index }) => index !== undefined) ?? cleared[0];
      const needed = (last?.index ?? 0) + 1;
      if (!last || length === undefined || length >= needed) return undefined;
      const name = last.index === undefined ? 'an attachment' : `attachment ${last.index}`;
      return {
        at: count,
        message: `clearValueCount is ${length}, but the pass clears ${name} and clear values are indexed by attachment, so it must be at least ${needed}.`,
        notes: [...note(clearingOp(last), 'The attachment is cleared here.'), ...passNote(passHandle)],
        fix: (pointer.capacity ?? 0) >= needed ? setTo(count, needed, 'safe') : undefined,
      };
    },
  ),

  rule(id('clearValueCount-04962'), 'pClearValues points at clearValueCount values.', ({ struct }) =>
    brokenArray(structList(struct, 'clearValueCount', 'pClearValues', (value) => value)),
  ),

  rule(
    id('renderPass-00904'),
    'A pass begins with a framebuffer that was made for it or for a compatible pass.',
    (begin) => {
      const { pass, passHandle, framebuffer, framebufferHandle } = begin;
      const isSame = passHandle.identity !== undefined && passHandle.identity === framebuffer?.passHandle.identity;
      const difference = pass && framebuffer?.pass && !isSame && incompatibility(pass, framebuffer.pass);
      if (!difference) return undefined;
      const { what, first, second } = difference;
      return {
        at: passHandle,
        message: `The framebuffer was made for an incompatible render pass: ${what} is ${first.text} in this pass and ${second.text} in that one.`,
        notes: [
          ...note(first.at, `In the pass that begins: ${first.text}.`),
          ...note(second.at, `In the framebuffer's pass: ${second.text}.`),
          ...note(framebufferHandle.createdAt, 'The framebuffer is created here.'),
        ],
      };
    },
  ),

  ...renderAreaRules(begins, {
    width: id('None-08996'),
    height: id('None-08997'),
    x: id('pNext-02850'),
    y: id('pNext-02851'),
    perView: id('perViewRenderAreaCount-07860'),
    perViewFeature: id('perViewRenderAreaCount-07859'),
    stripes: id('pNext-09539'),
  }),

  ...BOUNDS.map(([code, axis, name, areasOf]) =>
    rule(code, `${name} stays within the framebuffer's ${axis.size}.`, ({ struct, framebuffer }) => {
      // A transformed pass gives its render area before the rotation.
      if (!framebuffer || chained(struct, 'VkRenderPassTransformBeginInfoQCOM')) return undefined;
      const limit = framebuffer[axis.size];
      return [areasOf(struct, axis) ?? []].flat().map(
        ({ size, end = 0 }) =>
          end > (numberOf(limit) ?? Infinity) && {
            at: size,
            message: `${name} ends at ${axis.offset} = ${end}, but the framebuffer's ${axis.size} is ${show(limit)}.`,
            notes: note(limit, `The framebuffer's ${axis.size} is set here.`),
          },
      );
    }),
  ),

  rule(id('pNext-02869'), 'The render area of a transformed pass starts at the origin.', ({ struct }) => {
    if (!chained(struct, 'VkRenderPassTransformBeginInfoQCOM')) return undefined;
    const offsets = [X, Y].map((axis) => intervalOf(structAt(struct, 'renderArea'), axis).offset);
    const at = offsets.find((offset) => isNot(offset, 0));
    return (
      at && {
        at,
        message: `renderArea.offset.${at.member} is ${show(at)}, but a transformed pass needs 0.`,
        fix: setTo(at, 0, 'unsafe'),
      }
    );
  }),
];
