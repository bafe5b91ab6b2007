import { DiagnosticSeverity, DiagnosticTag } from 'vscode-languageserver';
import type * as lsp from 'vscode-languageserver';
import { linkOf } from '../ide/explain';
import { problemOf } from '../ide/problems';
import type { Diagnostic } from '../workspace/analysis';
import type { Locator } from './files';

const SEVERITIES = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  information: DiagnosticSeverity.Information,
  hint: DiagnosticSeverity.Hint,
};
const TAGS = { unnecessary: DiagnosticTag.Unnecessary, deprecated: DiagnosticTag.Deprecated };

export function toLspDiagnostic(diagnostic: Diagnostic, locator: Locator): lsp.Diagnostic {
  const { code, severity, message, tag } = diagnostic;
  const { place, notes } = problemOf(diagnostic);
  const href = linkOf(code);
  const related = notes.map((note) => ({ location: locator.location(note.place), message: note.message }));
  return {
    range: locator.location(place).range,
    severity: SEVERITIES[severity],
    code,
    codeDescription: href ? { href } : undefined,
    source: 'vkpass',
    message,
    tags: tag && [TAGS[tag]],
    relatedInformation: related.length > 0 ? related : undefined,
  };
}
