import * as vscode from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import type { Location } from '../../server/src/ide/graph';
import type { GraphResult } from '../../server/src/lsp/protocol';
import { shiftOffset } from './offsets';
import type { Change } from './offsets';
import { isChecked, request, uriOf } from './server';
import type { FromView, ToView } from './webview/messages';
import { pageHtml } from './webview/page';

const DELAY_MS = 100;

/** The pass that the panel follows. */
interface Subject {
  document: vscode.TextDocument;
  readonly passIndex: number;
  result?: GraphResult;
  /** The edits since the graph was made, to keep its offsets right while it is stale. */
  readonly changes: Change[];
}

export class GraphPanel implements vscode.Disposable {
  private panel?: vscode.WebviewPanel;
  private subject?: Subject;
  private timer?: NodeJS.Timeout;
  private readonly listeners: vscode.Disposable[];

  constructor(
    private readonly client: LanguageClient,
    private readonly extension: vscode.Uri,
  ) {
    const isSubject = (uri: vscode.Uri): boolean => uri.toString() === this.subject?.document.uri.toString();
    this.listeners = [
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        if (isSubject(document.uri)) this.subject?.changes.push(...contentChanges);
        if (isChecked(document)) this.schedule();
      }),
      vscode.workspace.onDidOpenTextDocument((document) => {
        if (this.subject && isSubject(document.uri)) this.subject.document = document;
      }),
      vscode.languages.onDidChangeDiagnostics(({ uris }) => uris.some(isSubject) && this.schedule()),
    ];
  }

  /** A lens gives both arguments. Without them, this shows the pass that the cursor is in or above. */
  async show(uri: unknown, passIndex: unknown): Promise<void> {
    const editor = vscode.window.activeTextEditor;
    const document =
      typeof uri === 'string'
        ? await vscode.workspace.openTextDocument(this.client.protocol2CodeConverter.asUri(uri))
        : editor?.document;
    const index = typeof passIndex === 'number' ? passIndex : editor && (await this.passAtCursor(editor));
    if (!document || index === undefined) {
      void vscode.window.showInformationMessage('vkpass sees no render pass in this file.');
      return;
    }
    this.subject = { document, passIndex: index, changes: [] };
    if (this.panel) this.panel.reveal(undefined, true);
    else this.panel = this.createPanel();
    await this.refresh();
  }

  dispose(): void {
    clearTimeout(this.timer);
    vscode.Disposable.from(...this.listeners).dispose();
    this.panel?.dispose();
  }

  private fetch(document: vscode.TextDocument, passIndex: number): Promise<GraphResult | null> {
    return request(this.client, 'vkpass/graph', { uri: uriOf(this.client, document), passIndex });
  }

  private async passAtCursor({ document, selection }: vscode.TextEditor): Promise<number | undefined> {
    const passes = isChecked(document) ? (await this.fetch(document, 0))?.passes : undefined;
    if (!passes?.length) return undefined;
    const next = passes.findIndex(({ range }) => range.end.line >= selection.active.line);
    return next < 0 ? passes.length - 1 : next;
  }

  private createPanel(): vscode.WebviewPanel {
    const asset = (path: string): vscode.Uri => vscode.Uri.joinPath(this.extension, path);
    const panel = vscode.window.createWebviewPanel(
      'vkpass.graph',
      'Render Pass',
      { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true },
      { enableScripts: true, enableForms: false, localResourceRoots: [asset('dist'), asset('media')] },
    );
    const { webview } = panel;
    const address = (path: string): string => webview.asWebviewUri(asset(path)).toString();
    panel.iconPath = asset('media/icon.png');
    webview.html = pageHtml(webview.cspSource, address('dist/webview.js'), address('media/graph.css'));
    webview.onDidReceiveMessage((message: FromView) => this.receive(message));
    panel.onDidDispose(() => (this.panel = this.subject = undefined));
    return panel;
  }

  private async receive(message: FromView): Promise<void> {
    if (message.kind === 'ready') this.post();
    else if (message.kind === 'reveal') await this.reveal(message.source, message.keepFocus);
    else if (this.subject) await this.show(uriOf(this.client, this.subject.document), message.passIndex);
  }

  private schedule(): void {
    clearTimeout(this.timer);
    if (!this.subject || !this.client.isRunning()) return;
    const refresh = (): unknown => this.refresh().catch((error) => this.client.error('No graph', error, false));
    this.timer = setTimeout(refresh, DELAY_MS);
  }

  private async refresh(): Promise<void> {
    const { subject } = this;
    if (!subject || subject.document.isClosed) return;
    const { document, changes, result: shown } = subject;
    const { version } = document;
    let { passIndex } = subject;
    let result = await this.fetch(document, passIndex);
    const moved = shown && result ? this.indexAfterChanges(subject, shown, result) : -1;
    if (moved >= 0 && moved !== passIndex) result = await this.fetch(document, (passIndex = moved));
    // A newer edit or another subject brings its own refresh.
    if (this.subject !== subject || document.version !== version) return;
    if (result && !result.stale) this.subject = { document, passIndex, result, changes: [] };
    else this.subject = { ...subject, changes, result: shown ? { ...shown, stale: true } : (result ?? undefined) };
    this.post();
  }

  /** A pass that is added or removed above ours changes its index. */
  private indexAfterChanges({ document, changes }: Subject, shown: GraphResult, { passes }: GraphResult): number {
    const { line, character } = document.positionAt(shiftOffset(shown.graph.source.start, changes));
    const isOurs = ({ range: { start } }: GraphResult['passes'][number]): boolean =>
      start.line === line && start.character === character;
    const current = this.subject && passes[this.subject.passIndex];
    return current && isOurs(current) ? -1 : passes.findIndex(isOurs);
  }

  private post(): void {
    const { panel, subject } = this;
    if (!panel || !subject) return;
    const { result, passIndex } = subject;
    panel.title = result ? `Render Pass: ${result.graph.name}` : 'Render Pass';
    void panel.webview.postMessage({ result, passIndex } satisfies ToView);
  }

  private async reveal({ file, start, end }: Location, preserveFocus: boolean): Promise<void> {
    const { subject } = this;
    if (!subject?.result) return;
    const isOwn = file === subject.result.graph.source.file;
    const document = await vscode.workspace.openTextDocument(isOwn ? subject.document.uri : vscode.Uri.file(file));
    const position = (offset: number): vscode.Position =>
      document.positionAt(isOwn ? shiftOffset(offset, subject.changes) : offset);
    const showing = vscode.window.visibleTextEditors.find((editor) => editor.document === document);
    const { One, Two } = vscode.ViewColumn;
    const viewColumn = showing?.viewColumn ?? (this.panel?.viewColumn === One ? Two : One);
    const selection = new vscode.Range(position(start), position(end));
    await vscode.window.showTextDocument(document, { viewColumn, selection, preserveFocus });
  }
}
