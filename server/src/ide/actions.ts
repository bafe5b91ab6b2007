// The quick fixes for a finding.
import { locate } from '../syntax/span';
import type { Analysis, Diagnostic } from '../workspace/analysis';
import { UNUSED_SUPPRESSION, suppressionComment } from '../workspace/suppressions';
import { editsFor, editsForAll } from './fixes';
import { sourceOf } from './source-text';
import { Spelling } from './spelling';
import type { TextEdit } from './text-edit';

export interface QuickFix {
  readonly title: string;
  readonly edits: readonly TextEdit[];
  readonly isPreferred: boolean;
  readonly isSuppression: boolean;
}

export function quickFixesFor(diagnostic: Diagnostic, analysis: Analysis): QuickFix[] {
  const { fix, code } = diagnostic;
  const edits = fix && editsFor(fix, analysis);
  const suppression = {
    title: `Ignore ${code} on this line`,
    edits: [ignoreComment(diagnostic, analysis)],
    isPreferred: false,
    isSuppression: true,
  };
  const suppressions = code === UNUSED_SUPPRESSION ? [] : [suppression];
  if (!edits) return suppressions;
  const spelling = new Spelling(edits.some(({ text }) => /::e[A-Z\d]/.test(text)));
  const title = spelling.within(fix.title);
  return [{ title, edits, isPreferred: fix.safe, isSuppression: false }, ...suppressions];
}

export function safeEdits(diagnostics: readonly Diagnostic[], analysis: Analysis): TextEdit[] {
  const fixes = diagnostics.flatMap(({ fix }) => (fix?.safe ? fix : []));
  return editsForAll(fixes, analysis);
}

function ignoreComment({ code, entry, span }: Diagnostic, analysis: Analysis): TextEdit {
  const source = sourceOf(analysis);
  const { start } = locate(entry ?? span);
  const line = source.startOfLine(start);
  // A line comment would cut a macro's definition short.
  if (/\\\r?\n$/.test(source.text.slice(Math.max(0, line - 3), line)))
    return { file: analysis.file, start, end: start, text: `/*${suppressionComment(code).slice(2)} */ ` };
  const text = `${source.indentAt(start)}${suppressionComment(code)}${source.lineEnd}`;
  return { file: analysis.file, start: line, end: line, text };
}
