// Workflow commands, which GitHub Actions shows as annotations on the changed lines.
import path from 'node:path';
import { pathWithin } from '../../workspace/files';
import type { Entry } from '../file-result';
import type { Report } from '../report';
import { summary } from './summary';

const COMMANDS = { error: 'error', warning: 'warning', information: 'notice', hint: 'notice' } as const;

export function github(report: Report): string {
  return `${[...report.entries.map(annotation), summary(report)].join('\n')}\n`;
}

function annotation({ at, severity, code, message, related, link }: Entry): string {
  const { line, endLine, column, endColumn } = at;
  // GitHub takes columns only within one line.
  const columns = line === endLine ? { col: column, endColumn } : {};
  const properties = Object.entries({ file: inRepository(at.file), line, endLine, ...columns, title: code })
    .map(([name, value]) => `${name}=${escape(String(value), /[%\r\n:,]/g)}`)
    .join(',');
  const notes = related.map((note) => `${inRepository(note.at.file)}:${note.at.line}: ${note.message}`);
  const text = [message, ...notes, ...(link ? [link] : [])].join('\n');
  return `::${COMMANDS[severity]} ${properties}::${escape(text, /[%\r\n]/g)}`;
}

/** A step may run in a subfolder, but annotations name files from the repository's root. */
function inRepository(file: string): string {
  const root = process.env.GITHUB_WORKSPACE;
  return (root && pathWithin(path.resolve(root), path.resolve(file))) || file;
}

function escape(text: string, special: RegExp): string {
  return text.replace(special, encodeURIComponent);
}
