// The layout of an attachment reference, against its role and the other references of its subpass.
import type { Reference, Role } from '../../model/render-pass';
import { differ, show } from '../../model/values';
import type { Fix, Report, Rule } from '../rule';
import { referenceIds, referenceRule, subpassIds as ids, subpassRule } from './define';
import type { Twins } from './define';
import {
  ANY_READ,
  ANY_WRITE,
  COLOR,
  DEPTH_STENCIL_READ,
  DEPTH_STENCIL_WRITE,
  GENERAL,
  MIXED,
  NOT_IN_SUBPASS,
  ONE_ASPECT,
  ONE_ASPECT_WRITE,
  SHADER_READ,
  counterpart,
  layouts,
} from './layouts';
import type { Layouts } from './layouts';
import { isPlaced, nameSameAttachment } from './queries';
import { aRole, capital, either, setTo, shareText, stated, useClause, valueNote } from './wording';

const FORBIDDEN: readonly [Role, Layouts, Twins][] = [
  ['input', layouts(COLOR, DEPTH_STENCIL_WRITE), ids('attachment-06912')],
  ['input', ONE_ASPECT_WRITE, ids('attachment-06918')],
  ['input', ANY_WRITE, ids('attachment-06921')],
  ['color', layouts(DEPTH_STENCIL_WRITE, SHADER_READ), ids('attachment-06913')],
  ['color', MIXED, ids('attachment-06916')],
  ['color', ONE_ASPECT, ids('attachment-06919')],
  ['color', ANY_READ, ids('attachment-06922')],
  ['resolve', layouts(DEPTH_STENCIL_WRITE, SHADER_READ), ids('attachment-06914')],
  ['resolve', MIXED, ids('attachment-06917')],
  ['resolve', ONE_ASPECT, ids('attachment-06920')],
  ['resolve', ANY_READ, ids('attachment-06923')],
  ['depthStencil', layouts(COLOR, SHADER_READ), ids('attachment-06915')],
];

const GENERAL_NAME = 'VK_IMAGE_LAYOUT_GENERAL';
const DEPTH_READ_NAME = 'VK_IMAGE_LAYOUT_DEPTH_STENCIL_READ_ONLY_OPTIMAL';

function usualLayout({ role, layout, description }: Reference): string {
  switch (role) {
    case 'input':
      return description?.kind === 'depthStencil' ? DEPTH_READ_NAME : 'VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL';
    case 'color':
    case 'resolve':
      return 'VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL';
    case 'depthStencil':
    case 'depthStencilResolve':
      return counterpart(layout, 'depthStencil');
    case 'shadingRate':
      return 'VK_IMAGE_LAYOUT_FRAGMENT_SHADING_RATE_ATTACHMENT_OPTIMAL_KHR';
    case 'densityMap':
      return 'VK_IMAGE_LAYOUT_FRAGMENT_DENSITY_MAP_OPTIMAL_EXT';
  }
}

/** The references of the same subpass that name the same attachment, this one included. */
function companions(reference: Reference): Reference[] {
  return reference.subpass?.references.filter((use) => isPlaced(use) && nameSameAttachment(use, reference)) ?? [];
}

/** Gives references to one attachment a layout that suits all their roles. */
function commonLayoutFix(references: readonly Reference[]): Fix {
  const readsDepth = references.some(({ role, layout }) => role === 'depthStencil' && DEPTH_STENCIL_READ.has(layout));
  const [common, value] = readsDepth ? [DEPTH_STENCIL_READ, DEPTH_READ_NAME] : [GENERAL, GENERAL_NAME];
  const changes = references
    .map(({ layout }) => layout)
    .filter((layout, at, all) => !common.has(layout) && all.findIndex((other) => shareText(other, layout)) === at)
    .map((target) => ({ kind: 'set', target, value }) as const);
  return { title: `Use ${value} in each of these references`, safe: false, changes };
}

function layoutFix(reference: Reference): Fix | undefined {
  const together = companions(reference);
  if (together.length > 1) return commonLayoutFix(together);
  const { role, layout, description } = reference;
  const wantsColor = role === 'color' || role === 'resolve';
  // With the wrong kind of attachment, the reference is in the wrong list and its layout is right.
  if (description?.kind === (wantsColor ? 'depthStencil' : role === 'depthStencil' && 'color')) return undefined;
  return setTo(layout, usualLayout(reference), wantsColor ? 'safe' : 'unsafe');
}

/** `why` ends the sentence that states the use and its layout. */
export function wrongLayout(reference: Reference, why: string): Report {
  const { layout, role, subpass, description } = reference;
  const message = `${capital(useClause(reference))} in layout ${stated(layout)}, ${why}.`;
  const writer = description?.uses.find((use) => use.role !== role && shareText(use.layout, layout));
  if (role !== 'input' || !subpass || !writer || NOT_IN_SUBPASS.has(layout)) {
    return { at: layout, message, fix: layoutFix(reference) };
  }
  // The reference that wrote the attachment is reused to read it: its layout is right for the writer.
  const note = `This layout also serves ${aRole(writer.role)}; the input needs a reference of its own.`;
  return { at: subpass.inputs.pointer, message, notes: [{ at: layout, message: note }] };
}

function forbiddenLayoutRule([role, wrong, ids]: (typeof FORBIDDEN)[number]): Rule {
  const summary = (): string => `${capital(aRole(role))} cannot be in layout ${either(wrong.names)}.`;
  return referenceRule({ ids, summary }, (reference, context) => {
    if (reference.role !== role || !reference.isUsed || !wrong.has(reference.layout)) return;
    context.report(wrongLayout(reference, `which ${aRole(role)} cannot be in`));
  });
}

const unusableLayout = referenceRule(
  {
    ids: referenceIds('layout-03077'),
    summary: 'A reference in use cannot have an undefined, preinitialized, zero-initialized or presentation layout.',
  },
  (reference, context) => {
    if (!reference.isUsed || !NOT_IN_SUBPASS.has(reference.layout)) return;
    context.report(wrongLayout(reference, 'which no attachment can be in during a render pass'));
  },
);

const twoLayouts = subpassRule(
  {
    ids: ids('layout-02519', 'layout-02528'),
    summary: 'All references to an attachment within one subpass must have the same layout.',
  },
  (subpass, context) => {
    const judged = subpass.references.filter((use) => isPlaced(use) && !NOT_IN_SUBPASS.has(use.layout));
    const reported = new Set<Reference>();
    for (const later of judged) {
      const earlier = judged.find(
        (use) => use === later || (differ(use.layout, later.layout) && nameSameAttachment(use, later)),
      );
      if (!earlier || earlier === later || reported.has(later)) continue;
      const together = companions(later);
      for (const use of together) reported.add(use);
      const laterIsRight =
        GENERAL.has(later.layout) || (earlier.role === 'input' && DEPTH_STENCIL_READ.has(later.layout));
      const [wrong, right] = laterIsRight ? [earlier, later] : [later, earlier];
      // Without an input among them, no layout makes the two uses right: an index is wrong.
      const isFeedback = earlier.role === 'input';
      context.report({
        at: isFeedback ? wrong.layout : wrong.attachment,
        message: `${capital(useClause(earlier))} in ${show(earlier.layout)} and as ${aRole(later.role)} in ${show(later.layout)}, but it can be in only one layout per subpass.`,
        notes: [valueNote(right.layout, `the other reference`)],
        fix: isFeedback ? commonLayoutFix(together) : undefined,
      });
    }
  },
);

export const referenceLayoutRules: readonly Rule[] = [
  unusableLayout,
  twoLayouts,
  ...FORBIDDEN.map(forbiddenLayoutRule),
];
