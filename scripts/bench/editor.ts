// Just enough of an editor to drive a language server over its standard streams.
import { execFileSync, spawn } from 'node:child_process';
import type { ChildProcess } from 'node:child_process';
import { pathToFileURL } from 'node:url';
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from 'vscode-languageserver/node';
import type { Diagnostic, MessageConnection, PublishDiagnosticsParams, TextEdit } from 'vscode-languageserver/node';

const PATIENCE_MS = 60_000;

export class Editor {
  private readonly versions = new Map<string, number>();
  private onDiagnostics?: (params: PublishDiagnosticsParams) => void;

  private constructor(
    private readonly server: ChildProcess,
    private readonly connection: MessageConnection,
  ) {}

  static async start([program, ...args]: readonly string[], folder: string, env = process.env): Promise<Editor> {
    const server = spawn(program as string, args, { cwd: folder, env, stdio: ['pipe', 'pipe', 'ignore'] });
    const connection = createMessageConnection(
      new StreamMessageReader(server.stdout),
      new StreamMessageWriter(server.stdin),
    );
    const editor = new Editor(server, connection);
    server.on('exit', () => connection.dispose());
    connection.onNotification('textDocument/publishDiagnostics', (params: PublishDiagnosticsParams) =>
      editor.onDiagnostics?.(params),
    );
    connection.onRequest(() => null);
    connection.listen();
    await connection.sendRequest('initialize', { processId: process.pid, rootUri: uriOf(folder), capabilities: {} });
    await connection.sendNotification('initialized', {});
    return editor;
  }

  open(file: string, text: string): Promise<Diagnostic[]> {
    const languageId = file.endsWith('.c') ? 'c' : 'cpp';
    return this.untilDiagnostics(file, (document) => ['didOpen', { textDocument: { ...document, languageId, text } }]);
  }

  /** `wantDiagnostics` turns off the delay with which clangd waits for more typing. */
  edit(file: string, { range, newText }: TextEdit): Promise<Diagnostic[]> {
    const contentChanges = [{ range, text: newText }];
    return this.untilDiagnostics(file, (textDocument) => [
      'didChange',
      { textDocument, contentChanges, wantDiagnostics: true },
    ]);
  }

  ask<Result>(method: string, file: string, params: object): Promise<Result | null> {
    return this.connection.sendRequest(`textDocument/${method}`, { textDocument: { uri: uriOf(file) }, ...params });
  }

  residentMegabytes(): number {
    return (Number(execFileSync('ps', ['-o', 'rss=', '-p', String(this.server.pid)])) * 1024) / 1e6;
  }

  stop(): void {
    this.connection.dispose();
    this.server.kill();
  }

  private untilDiagnostics(
    file: string,
    notification: (document: { uri: string; version: number }) => [method: string, params: object],
  ): Promise<Diagnostic[]> {
    const document = { uri: uriOf(file), version: (this.versions.get(file) ?? 0) + 1 };
    this.versions.set(file, document.version);
    const [method, params] = notification(document);
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => reject(new Error(`no diagnostics came for ${file}`)), PATIENCE_MS);
      this.onDiagnostics = ({ uri, version, diagnostics }) => {
        if (uri !== document.uri || version !== document.version) return;
        clearTimeout(timer);
        resolve(diagnostics);
      };
      this.connection.sendNotification(`textDocument/${method}`, params).catch(reject);
    });
  }
}

function uriOf(file: string): string {
  return pathToFileURL(file).href;
}
