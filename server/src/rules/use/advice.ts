// The validation layer's best practices that need a begin info or an image's usage.
import type { Attachment } from '../../model/render-pass';
import { hasAny, is, isNot, numberOf, scalarAt, show } from '../../model/values';
import type { Scalar } from '../../model/values';
import { constant } from '../../vulkan/constants';
import { counted } from '../passes/wording';
import type { Rule } from '../rule';
import { beginsOf } from './begin';
import { callFamily } from './define';
import { note, passNote } from './faults';
import { framebuffersOf } from './framebuffer';
import { slotNotes } from './slots';

const { rule, deviceRule } = callFamily(beginsOf);

const TRANSIENT = 'VK_IMAGE_USAGE_TRANSIENT_ATTACHMENT_BIT';
const CLEAR = 'VK_ATTACHMENT_LOAD_OP_CLEAR';
const LOAD = 'VK_ATTACHMENT_LOAD_OP_LOAD';
const TILER_VENDOR_IDS = { arm: 0x13b5, imagination: 0x1010 };

/** The load or store operations that are known to apply to the attachment's format. */
function operations(attachment: Attachment, kind: 'load' | 'store'): Scalar[] {
  const { depth, stencil } = attachment.formatInfo ?? {};
  const ofStencil = kind === 'load' ? attachment.stencilLoadOp : attachment.stencilStoreOp;
  return [...(stencil && !depth ? [] : [attachment[`${kind}Op`]]), ...(stencil ? [ofStencil] : [])];
}

export const useAdviceRules: readonly Rule[] = [
  rule(
    'BestPractices-ClearValueWithoutLoadOpClear',
    'Clear values have no effect on a pass that clears nothing.',
    ({ struct, pass, passHandle }) => {
      const count = scalarAt(struct, 'clearValueCount');
      const neverClears = ({ loadOp, stencilLoadOp }: Attachment): boolean =>
        isNot(loadOp, CLEAR) && isNot(stencilLoadOp, CLEAR);
      return (
        isNot(count, 0) &&
        pass?.attachments.complete &&
        pass.attachments.indexed.every(neverClears) && {
          at: count,
          message: `No attachment of this pass has ${CLEAR}, so the clear values are ignored.`,
          notes: passNote(passHandle),
          needsEveryPath: true,
        }
      );
    },
    { severity: 'hint' },
  ),

  rule(
    'BestPractices-ClearValueCountHigherThanAttachmentCount',
    'Clear values past the last attachment have no effect.',
    ({ struct, pass, passHandle }) => {
      const count = scalarAt(struct, 'clearValueCount');
      const attachments = pass?.attachments.length;
      return (
        (numberOf(count) ?? 0) > (attachments ?? Infinity) && {
          at: count,
          message: `clearValueCount is ${show(count)}, but the pass has ${counted(attachments, 'attachment')}, so the extra values are ignored.`,
          notes: passNote(passHandle),
          needsEveryPath: true,
        }
      );
    },
    { severity: 'hint' },
  ),

  deviceRule(
    'BestPractices-vkCmdBeginRenderPass-attachment-needs-readback',
    'On an Arm or Imagination GPU, loading an attachment copies it from memory into each tile.',
    ({ pass, passHandle }, target) =>
      Object.values(TILER_VENDOR_IDS).includes(target.limit('vendorID') ?? 0) &&
      pass?.attachments.indexed.map((attachment) => {
        const load = operations(attachment, 'load').find((operation) => is(operation, LOAD));
        return (
          load &&
          attachment.uses.some(({ role }) => role === 'color' || role === 'depthStencil' || role === 'resolve') && {
            at: load,
            message: `Attachment ${attachment.index} is loaded, so a tiled GPU reads it back from memory each time that the pass begins.`,
            notes: note(passHandle, 'The pass begins here.'),
          }
        );
      }),
    { severity: 'hint' },
  ),

  callFamily(framebuffersOf).rule(
    'BestPractices-vkCreateFramebuffer-attachment-should-not-be-transient',
    'A transient image that is loaded or stored needs real memory after all.',
    ({ slots, passHandle }) =>
      slots.map((slot) => {
        const { index, image, description } = slot;
        if (!description || !image.usage || !hasAny(image.usage, TRANSIENT)) return undefined;
        const access =
          operations(description, 'load').find((operation) => is(operation, LOAD)) ??
          operations(description, 'store').find((operation) => is(operation, 'VK_ATTACHMENT_STORE_OP_STORE'));
        return (
          access && {
            at: image.usage,
            bits: constant(TRANSIENT),
            message: `The image for attachment ${index} is transient, but ${show(access)} makes the driver give it memory all the same.`,
            notes: [...note(access, `${access.member} is set here.`), ...slotNotes(slot, passHandle)],
          }
        );
      }),
    { severity: 'information' },
  ),
];
