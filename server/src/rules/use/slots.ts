// Questions about one attachment of a framebuffer, asked at its creation or, if it is imageless, when a pass begins.
import type { Slot } from '../../model/framebuffer';
import type { Reference, Role } from '../../model/render-pass';
import { differ, hasAny, show } from '../../model/values';
import type { Handle } from '../../model/values';
import type { Faults, Notes } from './define';
import { note, passNote } from './faults';

export function useAs({ description }: Slot, roles: readonly Role[]): Reference | undefined {
  return description?.uses.find(({ role }) => roles.includes(role));
}

export function slotNotes({ view }: Slot, pass: Handle): Notes {
  return [...note(view?.handle, 'The view is attached here.'), ...passNote(pass)];
}

/** A color view where the pass wants depth, or the reverse: the views are in the wrong order. */
export function isMisplaced({ view, description }: Slot): boolean {
  const byAspect = view?.aspects?.value ? hasAny(view.aspects, 'VK_IMAGE_ASPECT_COLOR_BIT') : undefined;
  const isColor = view?.formatInfo?.color ?? byAspect;
  return isColor !== undefined && !!description?.kind && isColor !== (description.kind === 'color');
}

export function mismatch(slot: Slot, member: 'format' | 'samples', pass: Handle): Faults {
  const { index, view, description } = slot;
  const [actual, expected] = [view?.[member], description?.[member]];
  if (!view || !actual || !description || !expected) return undefined;
  const source = note(
    actual,
    member === 'format' ? "The view's format is set here." : "The image's samples are set here.",
  );
  if (isMisplaced(slot) && ((member === 'format' && view.formatInfo) || differ(actual, expected))) {
    const wanted =
      expected.value === undefined
        ? `a ${description.kind === 'color' ? 'color' : 'depth/stencil'} format`
        : show(expected);
    return {
      at: view.handle,
      message: `View ${index} has ${show(actual)}, but the render pass wants ${wanted} for attachment ${index}.`,
      notes: [...source, ...note(expected, `Attachment ${index} is described here.`), ...passNote(pass)],
    };
  }
  return (
    differ(actual, expected) && {
      at: expected,
      message: `Attachment ${index} is described with ${show(expected)}, but the view attached to it has ${show(actual)}.`,
      notes: [...source, ...slotNotes(slot, pass)],
    }
  );
}
