// Adds list items and statements so that they look like their neighbours.
import type { SourceText, TextRange } from '../source-text';

export interface Edit extends TextRange {
  readonly text: string;
}

export function insert(offset: number, text: string): Edit {
  return { start: offset, end: offset, text };
}

export function replace({ start, end }: TextRange, text: string): Edit {
  return { start, end, text };
}

/** Whitespace that reaches the column of `offset`, with tabs where the line has them. */
function columnOf(source: SourceText, offset: number): string {
  return source.text.slice(source.startOfLine(offset), offset).replace(/[^\t]/g, ' ');
}

/** Adds items after `items[index]` of the list that opens at `open`; -1 puts them first. */
export function insertItems(
  source: SourceText,
  open: number,
  items: readonly TextRange[],
  index: number,
  texts: readonly string[],
): Edit[] {
  const first = items[0];
  if (!first) return [insert(open + 1, texts.join(', '))];
  const last = items.at(-1) ?? first;
  const onLines = source.startsLine(first.start) || items.some(({ start }) => source.startsLine(start));
  const anchor = items[index];
  const model = anchor ?? first;
  const opensLine = source.startOfLine(model.start) <= open;
  const newLine = source.lineEnd + (opensLine ? columnOf(source, first.start) : source.indentAt(model.start));
  if (!anchor) {
    const gap = source.startsLine(first.start) ? newLine : ' ';
    return [insert(first.start, texts.map((text) => `${text},${gap}`).join(''))];
  }

  const following = source.next(anchor.end);
  const hasComma = source.code[following] === ',';
  const lineEnd =
    onLines && !(hasComma && source.startsLine(following))
      ? source.endOfTrailer(hasComma ? following + 1 : anchor.end)
      : undefined;
  if (lineEnd !== undefined) {
    const lines = newLine + texts.join(`,${newLine}`);
    return hasComma ? [insert(lineEnd, `${lines},`)] : [insert(anchor.end, ','), insert(lineEnd, lines)];
  }
  const gap = anchor === last && source.startsLine(anchor.start) ? newLine : ' ';
  const comments = /^(?:[ \t]*\/\*.*?\*\/)*/.exec(source.text.slice(anchor.end, following))?.[0] ?? '';
  return [insert(anchor.end + comments.length, texts.map((text) => `,${gap}${text}`).join(''))];
}

/** `left = value`, spaced like the assignment or designated item at `model`, and aligned if its neighbours are. */
export function assignmentLike(source: SourceText, model: number, left: string, value: string, operator = '='): string {
  const line = source.code.slice(model, source.endOfLine(model));
  const [, name = '', before = ' ', after = ' '] = /^([^=]*?)([ \t]*)[|&]?=([ \t]?)/.exec(line) ?? [];
  const lineStart = source.startOfLine(model);
  const column = model - lineStart + name.length + before.length;
  const above = source.code.slice(source.startOfLine(Math.max(lineStart - 1, 0)), lineStart);
  const isAligned = before.length > 1 || (above.indexOf('=') === column && /\S\s\s+=/.test(above));
  const padded = isAligned ? `${left} `.padEnd(name.length + before.length + 1 - operator.length) : left + before;
  return padded + operator + after + value;
}

/** Each line is a statement, part of one, or empty. */
export function insertAfter(source: SourceText, statement: TextRange, lines: readonly string[]): Edit {
  const lineEnd = source.endOfTrailer(statement.end);
  if (lineEnd === undefined) return insert(statement.end, ` ${inline(lines)}`);
  const indent = source.indentAt(statement.start);
  return insert(lineEnd, lines.map((line) => source.lineEnd + (line && indent + line)).join(''));
}

/** Goes above the comment that introduces the statement. */
export function insertBefore(source: SourceText, statement: TextRange, lines: readonly string[]): Edit {
  if (!source.startsLine(statement.start)) return insert(statement.start, `${inline(lines)} `);
  let start = source.startOfLine(statement.start);
  if (source.text.slice(start, statement.start).trim()) return insert(statement.start, `${inline(lines)} `);
  while (start > 0 && /^\s*\/\//.test(source.text.slice(source.startOfLine(start - 1), start))) {
    start = source.startOfLine(start - 1);
  }
  const indent = source.indentAt(statement.start);
  return insert(start, lines.map((line) => (line && indent + line) + source.lineEnd).join(''));
}

function inline(lines: readonly string[]): string {
  return lines
    .map((line) => line.trim())
    .filter(Boolean)
    .join(' ');
}

/** Takes the line too, if nothing else stands on it. */
export function removeStatement(source: SourceText, { start, end }: TextRange): Edit {
  const line = { start: source.startOfLine(start), end: source.endOfLine(end) };
  const isAlone = source.slice(line).trim() === source.slice({ start, end });
  return replace(isAlone ? { start: line.start, end: line.end + source.lineEnd.length } : { start, end }, '');
}
