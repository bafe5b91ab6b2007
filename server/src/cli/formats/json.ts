// The keys are a promise: add, but never rename or remove.
import type { Place } from '../file-result';
import type { Report } from '../report';

export function json({ files, entries, passes, skipped, failures }: Report): string {
  const diagnostics = entries.map(({ at, related, ...rest }) => ({
    ...placeOf(at),
    ...rest,
    related: related.map((note) => ({ ...placeOf(note.at), message: note.message })),
  }));
  const result = {
    files,
    diagnostics,
    passes,
    skipped: skipped.map(({ file, reason }) => ({ file, reason })),
    failures,
  };
  return `${JSON.stringify(result, null, 2)}\n`;
}

function placeOf({ file, line, column, endLine, endColumn }: Place): Place {
  return { file, line, column, endLine, endColumn };
}
