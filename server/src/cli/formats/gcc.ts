// One line for each finding and note, as editors and build tools expect of a compiler.
import type { Place } from '../file-result';
import type { Report } from '../report';
import { printable } from '../terminal';

const KINDS = { error: 'error', warning: 'warning', information: 'note', hint: 'note' } as const;

export function gcc({ entries }: Report): string {
  return entries
    .flatMap(({ at, severity, message, code, related }) => [
      lineOf(at, KINDS[severity], `${message} [${code}]`),
      ...related.map((note) => lineOf(note.at, 'note', note.message)),
    ])
    .join('');
}

function lineOf({ file, line, column }: Place, kind: string, message: string): string {
  return `${printable(`${file}:${line}:${column}: ${kind}: ${message}`)}\n`;
}
