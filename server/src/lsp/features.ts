// The standard requests, each a thin conversion around an answer of `ide`.
import {
  CodeActionKind,
  CompletionItemKind,
  InlayHintKind,
  InsertTextFormat,
  InsertTextMode,
  MarkupKind,
} from 'vscode-languageserver';
import type * as lsp from 'vscode-languageserver';
import { quickFixesFor, safeEdits } from '../ide/actions';
import { completionsAt } from '../ide/completion';
import { hoverAt } from '../ide/hover';
import { hintsIn } from '../ide/inlay-hints';
import { toPlainText } from '../ide/markdown';
import { definitionsAt, referencesAt } from '../ide/navigation';
import { lensesOf } from '../ide/passes';
import { problemOf } from '../ide/problems';
import { refactorings } from '../ide/refactor';
import type { TextEdit } from '../ide/text-edit';
import { toLspDiagnostic } from './diagnostics';
import { rangeOf } from './files';
import type { Experimental, ShowGraphArguments } from './protocol';
import type { View } from './session';

export const FIX_ALL = `${CodeActionKind.SourceFixAll}.vkpass`;

export function hover(view: View, { position }: lsp.HoverParams, client: lsp.ClientCapabilities): lsp.Hover | null {
  const { analysis, diagnostics, document, folder } = view;
  const showsMessages = (client.experimental as Experimental | undefined)?.diagnosticsInHover === true;
  const options = { registry: folder.workspace.registry, showsMessages };
  const found = hoverAt(analysis, diagnostics, document.offsetAt(position), options);
  if (!found) return null;
  const isPlain = client.textDocument?.hover?.contentFormat?.includes(MarkupKind.Markdown) === false;
  const contents = isPlain
    ? { kind: MarkupKind.PlainText, value: toPlainText(found.markdown) }
    : { kind: MarkupKind.Markdown, value: found.markdown };
  return { contents, range: rangeOf(document, found.range) };
}

export function codeActions(view: View, { range, context }: lsp.CodeActionParams): lsp.CodeAction[] {
  const { analysis, diagnostics, document, locator } = view;
  const [start, end] = [document.offsetAt(range.start), document.offsetAt(range.end)];
  const isWanted = (kind: string): boolean => context.only?.some((only) => `${kind}.`.startsWith(`${only}.`)) ?? true;
  const action = (title: string, kind: string, edits: readonly TextEdit[]): lsp.CodeAction => {
    const changes = edits.map((edit) => ({ range: rangeOf(document, edit), newText: edit.text }));
    return { title, kind, edit: { changes: { [document.uri]: changes } } };
  };

  const here = diagnostics.filter((diagnostic) => {
    const { place } = problemOf(diagnostic);
    // Some clients send the cursor's position, and the diagnostics of its whole line.
    const isNamed = context.diagnostics.some(
      ({ code, range }) => code === diagnostic.code && document.offsetAt(range.start) === place.start,
    );
    return isNamed || (place.start <= end && start <= place.end);
  });
  const fixes = (isWanted(CodeActionKind.QuickFix) ? here : []).flatMap((diagnostic) =>
    quickFixesFor(diagnostic, analysis).map(({ title, edits, isPreferred, isSuppression }) => ({
      isSuppression,
      action: {
        ...action(title, CodeActionKind.QuickFix, edits),
        isPreferred,
        diagnostics: [toLspDiagnostic(diagnostic, locator)],
      },
    })),
  );
  const actions: lsp.CodeAction[] = fixes
    .sort((a, b) => Number(a.isSuppression) - Number(b.isSuppression))
    .map((fix) => fix.action);
  if (isWanted(CodeActionKind.RefactorRewrite)) {
    actions.push(
      ...refactorings(analysis, start).map(({ title, edits }) => action(title, CodeActionKind.RefactorRewrite, edits)),
    );
  }
  // Unasked, it shows only beside a finding, so that it stays out of other code's menus.
  const edits = isWanted(FIX_ALL) && (context.only || here.length > 0) ? safeEdits(diagnostics, analysis) : [];
  if (edits.length > 0) actions.push(action('Apply all safe vkpass fixes', FIX_ALL, edits));
  return actions;
}

export function completions(
  { analysis, document }: View,
  { position }: lsp.CompletionParams,
  client: lsp.ClientCapabilities,
): lsp.CompletionItem[] {
  const takesSnippets = client.textDocument?.completion?.completionItem?.snippetSupport === true;
  return completionsAt(analysis, document.offsetAt(position)).map(({ label, kind, text, range, detail }, index) => {
    const isSnippet = kind === 'snippet';
    const newText = isSnippet && !takesSnippets ? text.replace(/\$\{\d:(\w+)\}/g, '$1') : text;
    return {
      label,
      detail,
      kind: isSnippet ? CompletionItemKind.Snippet : CompletionItemKind.EnumMember,
      sortText: String(index).padStart(4, '0'),
      textEdit: { range: rangeOf(document, range), newText },
      insertTextFormat: isSnippet && takesSnippets ? InsertTextFormat.Snippet : undefined,
      insertTextMode: isSnippet ? InsertTextMode.adjustIndentation : undefined,
    };
  });
}

export function inlayHints({ analysis, document, folder }: View, { range }: lsp.InlayHintParams): lsp.InlayHint[] {
  const offsets = { start: document.offsetAt(range.start), end: document.offsetAt(range.end) };
  return hintsIn(analysis, offsets, folder.settings.inlayHints).map(({ kind, offset, label }) => {
    const position = document.positionAt(offset);
    return kind === 'memberNames'
      ? { position, label, kind: InlayHintKind.Parameter, paddingRight: true }
      : { position, label, paddingLeft: true };
  });
}

export function codeLenses({ analysis, diagnostics, document, folder }: View): lsp.CodeLens[] {
  if (!folder.settings.codeLens) return [];
  return lensesOf(analysis, diagnostics).map(({ range, title, passIndex }) => ({
    range: rangeOf(document, range),
    command: { title, command: 'vkpass.showGraph', arguments: [document.uri, passIndex] satisfies ShowGraphArguments },
  }));
}

export function definitions(
  { analysis, document, locator }: View,
  { position }: lsp.DefinitionParams,
): lsp.Location[] | null {
  const places = definitionsAt(analysis, document.offsetAt(position));
  return places.length > 0 ? places.map((place) => locator.location(place)) : null;
}

export function references(
  { analysis, document, locator }: View,
  { position, context }: lsp.ReferenceParams,
): lsp.Location[] | null {
  const places = referencesAt(analysis, document.offsetAt(position), context.includeDeclaration);
  return places.length > 0 ? places.map((place) => locator.location(place)) : null;
}
