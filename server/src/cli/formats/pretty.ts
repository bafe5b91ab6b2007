// For people: each finding with its source line and carets.
import { colorsFor } from '../colors';
import type { Colors } from '../colors';
import type { Entry, Excerpt } from '../file-result';
import type { Report } from '../report';
import { plural, printable } from '../terminal';
import { summary } from './summary';

const SEVERITY_COLORS = { error: 'red', warning: 'yellow', information: 'blue', hint: 'cyan' } as const;
const TAB = '    ';
/** Of a longer line, only the part around the finding is shown. */
const MAX_WIDTH = 160;
const LEAD_IN = 40;
const DOUBLE_WIDTH = /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff00-\uff60]/g;

export function pretty(report: Report, hasColor: boolean): string {
  const colors = colorsFor(hasColor);
  const closing = [...fixAdvice(report), colors.bold(summary(report))].join('\n');
  return `${[...report.entries.map((entry) => block(entry, colors)), closing].join('\n\n')}\n`;
}

function block({ at, severity, code, message, related, fix }: Entry, colors: Colors): string {
  const { bold, dim, green } = colors;
  const paint = colors[SEVERITY_COLORS[severity]];
  const gutter = String(Math.max(at.line, ...related.map((note) => note.at.line))).length + 2;
  const frame = (excerpt: Excerpt, mark: string, paintMark: Colors['dim']): string[] => {
    const { text, indent, width } = layOut(excerpt);
    return [
      `${dim(`${String(excerpt.line).padStart(gutter)} |`)} ${text}`,
      `${dim(`${' '.repeat(gutter)} |`)} ${' '.repeat(indent)}${paintMark(mark.repeat(width))}`,
    ];
  };
  return [
    `${bold(`${placeOf(at)}:`)} ${bold(paint(`${severity}:`))} ${printable(message)} ${dim(`[${code}]`)}`,
    ...frame(at, '^', paint),
    ...related.flatMap((note) => [
      `  ${placeOf(note.at)}: note: ${printable(note.message)}`,
      ...frame(note.at, '-', dim),
    ]),
    ...(fix ? [`  ${green(fix.safe ? 'fix:' : 'unsafe fix:')} ${printable(fix.title)}`] : []),
  ].join('\n');
}

function placeOf({ file, line, column }: Excerpt): string {
  return `${printable(file)}:${line}:${column}`;
}

/** The line as shown, and the terminal cells before and under the finding. */
function layOut({ source, line, column, endLine, endColumn }: Excerpt): {
  text: string;
  indent: number;
  width: number;
} {
  const start = column - 1;
  const end = endLine === line ? endColumn - 1 : source.trimEnd().length;
  const from = source.length > MAX_WIDTH ? Math.max(0, start - LEAD_IN) : 0;
  const to = from + MAX_WIDTH;
  const shown = (first: number, last: number): string => printable(source.slice(first, last)).replaceAll('\t', TAB);
  const ellipsis = from > 0 ? '…' : '';
  return {
    text: `${ellipsis}${shown(from, to).trimEnd()}${to < source.length ? '…' : ''}`,
    indent: cellsOf(ellipsis + shown(from, start)),
    width: Math.max(1, cellsOf(shown(start, Math.min(end, to)))),
  };
}

function cellsOf(text: string): number {
  return text.replace(/[\u0300-\u036f]/g, '').replace(DOUBLE_WIDTH, '  ').length;
}

function fixAdvice({ entries }: Report): string[] {
  const count = (safe: boolean): number => entries.filter(({ fix }) => fix?.safe === safe).length;
  const [safe, unsafe] = [count(true), count(false)];
  if (safe === 0) return unsafe > 0 ? [`--unsafe-fixes can fix ${plural(unsafe, 'finding')}.`] : [];
  return [`--fix can fix ${plural(safe, 'finding')}${unsafe > 0 ? `, and --unsafe-fixes ${unsafe} more` : ''}.`];
}
