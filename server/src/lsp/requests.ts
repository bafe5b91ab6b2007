// The requests of protocol.ts, but for the graph.
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { WorkDoneProgressReporter } from 'vscode-languageserver';
import { explain, explanationMarkdown } from '../ide/explain';
import { findProfiles } from '../ide/profiles';
import type { CheckWorkspaceResult, ExplainResult, StatusParams, StatusResult } from './protocol';
import type { Session } from './session';

export function explainText(session: Session, text: string): ExplainResult {
  const registry = session.folders.all.map(({ workspace }) => workspace.registry).find(Boolean);
  const rules = explain(text, registry).map((explanation) => {
    const { code, rule, link } = explanation;
    return { code, summary: rule?.summary, link, markdown: explanationMarkdown(explanation) };
  });
  const findings = [...session.published.values()].flatMap(({ uri, diagnostics }) =>
    diagnostics
      .filter(({ code }) => rules.some((rule) => rule.code === code))
      .map(({ code, message, range }) => ({ code: String(code), message: String(message), location: { uri, range } })),
  );
  return { rules, findings };
}

export function status(session: Session, { uri, listProfiles }: StatusParams): StatusResult {
  const view = session.view(uri);
  const passes = view?.analysis.passes ?? [];
  const root = view?.folder.uri === undefined ? session.folders.roots[0] : view.folder.root;
  return {
    targets: view?.targets.map(({ name }) => name) ?? [],
    problems: [...(view?.problems ?? [])],
    passes: passes.length,
    fullyResolved: passes.filter(({ resolved }) => resolved === 'full').length,
    available: listProfiles ? findProfiles(root) : [],
  };
}

export async function checkWorkspace(
  session: Session,
  progress: WorkDoneProgressReporter,
  isCancelled: () => boolean,
): Promise<CheckWorkspaceResult> {
  const result = { files: 0, passes: 0, errors: 0, warnings: 0, cancelled: false };
  progress.begin('Checking render passes', 0, undefined, true);
  try {
    const { folders } = session;
    const files = new Set(
      folders.all.flatMap(({ uri, root, workspace }) => (uri ? workspace.findSources([root]) : [])),
    );
    for (const file of session.surveyed) if (!files.has(file)) session.withdraw(file);
    let percentage = 0;
    for (const file of files) {
      // Each turn lets edits and a cancellation in, and frees the parser's trees.
      await nextTurn();
      result.cancelled = isCancelled();
      if (result.cancelled) break;
      const checked = session.survey(file);
      const count = (wanted: string): number =>
        checked?.diagnostics.filter(({ severity }) => severity === wanted).length ?? 0;
      result.files++;
      result.passes += checked?.analysis.passes.length ?? 0;
      result.errors += count('error');
      result.warnings += count('warning');
      const reached = Math.floor((100 * result.files) / files.size);
      if (reached > percentage) progress.report((percentage = reached), `${result.files} of ${files.size} files`);
    }
  } finally {
    progress.done();
  }
  return result;
}
