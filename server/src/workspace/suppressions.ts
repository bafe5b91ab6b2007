// `// vkpass-ignore CODE reason` for a line, and `// vkpass-ignore-file CODE reason` for a file.
import { unusedSuppressionRule } from '../rules/catalog';
import { readToken, skipComment, skipQuoted } from '../syntax/lexer';
import type { Diagnostic } from './analysis';
import { closestCode, matchesCode, rulesMatching } from './codes';

const KEYWORD = 'vkpass-ignore';
const DIRECTIVE = /^(\/[/*][/*!<\s]*)vkpass-ignore(-file|-next-line)?(?=[\s:]|\*\/|$)/;
const FIRST_CODE = /:?[ \t]*((?:\w|\*(?!\/))(?:[\w-]|\*(?!\/))*)/y;
const NEXT_CODE = /[ \t,]+((?:VUID|SYNC|BestPractices|vkpass)-(?:[\w-]|\*(?!\/))+|\d{5}\b)/iy;

export const UNUSED_SUPPRESSION = unusedSuppressionRule.ids[0];

/** One code of one comment. */
export interface Suppression {
  readonly pattern: string;
  /** Where the code is written. */
  readonly start: number;
  readonly end: number;
  /** The offsets of the line that it covers; absent for the whole file. */
  readonly covers?: { readonly start: number; readonly end: number };
}

/** For a line, the comment goes at its end or on a line of its own above. For a file it goes anywhere. */
export function suppressionComment(code: string, scope: 'line' | 'file' = 'line'): string {
  return `// ${KEYWORD}${scope === 'file' ? '-file' : ''} ${code}`;
}

export function maySuppress(text: string): boolean {
  // A search is much quicker from a character that is rare in Vulkan code.
  return text.includes('-ignore') && text.includes(KEYWORD);
}

export function suppressionsIn(text: string): Suppression[] {
  if (!maySuppress(text)) return [];
  const suppressions: Suppression[] = [];
  // An apostrophe after a digit separates digits.
  const opening = /\/[/*]|"|(?<!\d)'/g;
  for (let keyword = text.indexOf(KEYWORD); keyword >= 0;) {
    const match = opening.exec(text);
    if (!match) break;
    const start = match.index;
    const isComment = text[start] === '/';
    const end = (opening.lastIndex = Math.max(start + 1, (isComment ? skipComment : skipQuoted)(text, start)));
    if (keyword >= end) continue;
    keyword = text.indexOf(KEYWORD, end);
    if (isComment) suppressions.push(...readComment(text, start, end));
  }
  return suppressions;
}

export function silences({ pattern, covers }: Suppression, code: string, at: { start: number; end: number }): boolean {
  return (!covers || (at.start <= covers.end && at.end > covers.start)) && matchesCode(pattern, code);
}

/** Undefined where another run may need the comment: a rule about devices is silent without a target. */
export function reportUnused(
  { pattern, start, end, covers }: Suppression,
  { file, text }: { file: string; text: string },
  hasTargets: boolean,
): Diagnostic | undefined {
  const rules = rulesMatching(pattern);
  if (!hasTargets && pattern !== '*' && rules.some(({ needsTarget }) => needsTarget)) return undefined;
  const meant = rules.length === 0 && closestCode(pattern);
  const message =
    rules.length === 0
      ? `No rule is named ${pattern}, so this comment suppresses nothing${meant ? `; did you mean ${meant}?` : '.'}`
      : `This comment suppresses nothing: ${covers ? 'its line' : 'this file'} has no ${pattern === '*' ? '' : `${pattern} `}finding.`;
  const span = { region: { file, text, offset: 0 }, start, end };
  const { severity } = unusedSuppressionRule;
  return { code: UNUSED_SUPPRESSION, severity, message, span, notes: [], tag: 'unnecessary' };
}

function readComment(text: string, start: number, end: number): Suppression[] {
  const [directive, opener = '', form] = DIRECTIVE.exec(text.slice(start, end)) ?? [];
  if (!directive) return [];
  const standsAlone = text.slice(lineAround(text, start).start, start).trim() === '';
  const coveredOffset = standsAlone || form ? (readToken(text, end)?.start ?? text.length) : start;
  const covers = form === '-file' ? undefined : lineAround(text, coveredOffset);

  const codes: Suppression[] = [];
  let at = start + directive.length;
  for (let syntax = FIRST_CODE; ; syntax = NEXT_CODE) {
    syntax.lastIndex = at;
    const pattern = syntax.exec(text)?.[1];
    if (!pattern) break;
    at = syntax.lastIndex;
    codes.push({ pattern, start: at - pattern.length, end: at, covers });
  }
  return codes.length > 0 ? codes : [{ pattern: '*', start: start + opener.length, end: at, covers }];
}

function lineAround(text: string, offset: number): { start: number; end: number } {
  const isBreak = (at: number): boolean => text[at] === '\n' || text[at] === '\r';
  let [start, end] = [offset, offset];
  while (start > 0 && !isBreak(start - 1)) start--;
  while (end < text.length && !isBreak(end)) end++;
  return { start, end };
}
