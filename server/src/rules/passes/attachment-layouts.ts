// The initial and final layouts of an attachment description, against its format.
import type { Attachment } from '../../model/render-pass';
import { lacksChained, show } from '../../model/values';
import type { Rule } from '../rule';
import { attachmentIds as ids, attachmentRule } from './define';
import type { Twins } from './define';
import {
  COLOR,
  DEPTH_ONLY,
  DEPTH_STENCIL,
  MIXED,
  NOT_IN_SUBPASS,
  ONE_ASPECT,
  START_ONLY,
  STENCIL_ONLY,
  counterpart,
} from './layouts';
import type { Layouts } from './layouts';
import { attachmentName, either, setTo, stated, useNote, valueNote } from './wording';
import type { Note } from './wording';

interface FormatClass {
  readonly name: string;
  holds(attachment: Attachment): boolean;
}

function withAspects(name: string, depth: boolean, stencil: boolean): FormatClass {
  return { name, holds: ({ formatInfo }) => formatInfo?.depth === depth && formatInfo.stencil === stencil };
}

function withoutStencilLayouts({ name, holds }: FormatClass): FormatClass {
  return {
    name: `${name} and no VkAttachmentDescriptionStencilLayout in pNext`,
    holds: (attachment) => holds(attachment) && lacksChained(attachment.struct, 'VkAttachmentDescriptionStencilLayout'),
  };
}

const color: FormatClass = { name: 'a color format', holds: ({ kind }) => kind === 'color' };
const depthStencil: FormatClass = { name: 'a depth/stencil format', holds: ({ kind }) => kind === 'depthStencil' };
const combined = withAspects('a format with both depth and stencil', true, true);
const depthOnly = withAspects('a depth-only format', true, false);
const stencilOnly = withAspects('a stencil-only format', false, true);

const MISFITS: readonly [FormatClass, Layouts, initial: Twins, final: Twins][] = [
  [color, DEPTH_STENCIL, ids('format-03280'), ids('format-03282')],
  [color, MIXED, ids('format-06487'), ids('format-06488')],
  [color, ONE_ASPECT, ids('format-03286'), ids('format-03287')],
  [depthStencil, COLOR, ids('format-03281'), ids('format-03283')],
  [combined, STENCIL_ONLY, ids('format-06906'), ids('format-06907')],
  [depthOnly, STENCIL_ONLY, ids('format-03290'), ids('format-03291')],
  [stencilOnly, DEPTH_ONLY, ids.v1('format-03292'), ids.v1('format-03293')],
  [combined, DEPTH_ONLY, ids.v1('format-06242'), ids.v1('format-06243')],
  [withoutStencilLayouts(stencilOnly), DEPTH_ONLY, ids.v2('format-06247'), ids.v2('format-06248')],
  [withoutStencilLayouts(combined), DEPTH_ONLY, ids.v2('format-06249'), ids.v2('format-06250')],
];

/** What shows the kind of format: the format, or a use where the format is chosen at run time. */
function kindNotes({ format, formatInfo, uses }: Attachment): Note[] {
  if (formatInfo) return [valueNote(format)];
  return uses
    .filter(({ role }) => role !== 'input')
    .slice(0, 1)
    .map(useNote);
}

function misfitRule(formats: FormatClass, wrong: Layouts, member: 'initialLayout' | 'finalLayout', ids: Twins): Rule {
  const summary = (): string => `With ${formats.name}, ${member} cannot be ${either(wrong.names)}.`;
  return attachmentRule({ ids, summary }, (attachment, context) => {
    const layout = attachment[member];
    if (!wrong.has(layout) || !formats.holds(attachment)) return;
    const format = attachment.formatInfo?.name ?? 'going by its use';
    context.report({
      at: layout,
      message: `${member} cannot be ${show(layout)}, because ${attachmentName(attachment)} (${format}) has ${formats.name}.`,
      notes: kindNotes(attachment),
      fix: attachment.kind && setTo(layout, counterpart(layout, attachment.kind), 'unsafe'),
    });
  });
}

const finalLayoutUnreachable = attachmentRule(
  {
    ids: ids('finalLayout-00843'),
    summary:
      'finalLayout must be a layout that an image can move to: not undefined, preinitialized or zero-initialized.',
  },
  (attachment, context, pass) => {
    const { finalLayout, uses } = attachment;
    if (!START_ONLY.has(finalLayout)) return;
    // Staying in the layout of the last use costs no transition.
    const last = pass.usesComplete ? uses.at(-1)?.layout : undefined;
    const canStay = last?.value !== undefined && !NOT_IN_SUBPASS.has(last) && !ONE_ASPECT.has(last);
    context.report({
      at: finalLayout,
      message: `finalLayout of ${attachmentName(attachment)} is ${stated(finalLayout)}, but no image can move to that layout, even if its contents are discarded.`,
      fix: canStay ? setTo(finalLayout, show(last), 'unsafe') : undefined,
    });
  },
);

export const attachmentLayoutRules: readonly Rule[] = [
  finalLayoutUnreachable,
  ...MISFITS.flatMap(([formats, wrong, initial, final]) => [
    misfitRule(formats, wrong, 'initialLayout', initial),
    misfitRule(formats, wrong, 'finalLayout', final),
  ]),
];
