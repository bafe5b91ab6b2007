// Findings as an editor shows them in one file.
import { locate } from '../syntax/span';
import type { Location } from '../syntax/span';
import type { Diagnostic } from '../workspace/analysis';

export interface Problem {
  readonly place: Location;
  readonly notes: readonly { readonly place: Location; readonly message: string }[];
}

/** A finding in a header shows at the call that leads to it, and its first note tells where it really is. */
export function problemOf({ entry, span, notes }: Diagnostic): Problem {
  const all = entry ? [{ span, message: 'The fault is here.' }, ...notes] : notes;
  return {
    place: locate(entry ?? span),
    notes: all.map((note) => ({ place: locate(note.span), message: note.message })),
  };
}
