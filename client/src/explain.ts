import * as vscode from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import type { ExplainResult } from '../../server/src/lsp/protocol';
import { request } from './server';

const SCHEME = 'vkpass-rule';

/** Shows the rules that a code or a validation layer message names, and goes to the findings with those codes. */
export class Explainer implements vscode.Disposable {
  private readonly pages = new Map<string, string>();
  private readonly provider = vscode.workspace.registerTextDocumentContentProvider(SCHEME, {
    provideTextDocumentContent: (uri) => this.pages.get(uri.toString()) ?? '',
  });

  constructor(private readonly client: LanguageClient) {}

  async explain(given: unknown): Promise<void> {
    const text = typeof given === 'string' ? given : await askForText();
    if (!text?.trim()) return;
    const { rules, findings } = await request(this.client, 'vkpass/explain', { text });
    if (!rules[0]) {
      void vscode.window.showInformationMessage('That text names no rule that vkpass knows.');
      return;
    }

    // VS Code keeps a page's text by its address, so each explanation gets a new one.
    const page = vscode.Uri.from({ scheme: SCHEME, path: `/${rules[0].code}`, query: String(this.pages.size) });
    this.pages.set(page.toString(), rules.map(({ markdown }) => markdown).join('\n\n---\n\n'));
    const finding = findings.length > 1 ? await this.pick(findings) : findings[0];
    const place = finding && this.client.protocol2CodeConverter.asLocation(finding.location);
    // The source opens first, or with no editor open the page would take its column.
    const editor = place && (await vscode.window.showTextDocument(place.uri, { selection: place.range }));
    await vscode.commands.executeCommand('markdown.showPreviewToSide', page);
    if (editor) await vscode.window.showTextDocument(editor.document, editor.viewColumn);
  }

  dispose(): void {
    this.provider.dispose();
  }

  private async pick(findings: ExplainResult['findings']): Promise<ExplainResult['findings'][number] | undefined> {
    const items = findings.map((finding) => {
      const { uri, range } = this.client.protocol2CodeConverter.asLocation(finding.location);
      const label = `${vscode.workspace.asRelativePath(uri)}:${range.start.line + 1}`;
      return { label, description: finding.code, detail: finding.message, finding };
    });
    return (await vscode.window.showQuickPick(items, { title: 'Go to a matching finding' }))?.finding;
  }
}

function askForText(): Thenable<string | undefined> {
  const editor = vscode.window.activeTextEditor;
  const code = editor?.document.getWordRangeAtPosition(editor.selection.active, /(VUID|SYNC|BestPractices)-[\w-]+/);
  const range = editor?.selection.isEmpty ? code : editor?.selection;
  return vscode.window.showInputBox({
    title: 'Explain VUID',
    prompt: 'Paste a validation layer message, or type a VUID or its number.',
    value: range && editor?.document.getText(range),
    ignoreFocusOut: true,
  });
}
