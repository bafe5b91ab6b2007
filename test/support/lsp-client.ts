import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { TextDocument } from 'vscode-languageserver-textdocument';
import * as rpc from 'vscode-languageserver/node';

const SERVER = path.join(__dirname, '../../dist/server.js');

export interface ClientOptions {
  /** Written to the workspace folder, by relative path. */
  files?: Record<string, string>;
  /** Subfolders that are workspace folders, in place of the root. */
  folders?: string[];
  capabilities?;
  initializationOptions?;
  /** Answers `workspace/configuration` for a scope. */
  configuration?: (scopeUri?: string) => unknown;
  useIpc?: boolean;
}

/** Drives the built server as an editor would, in a folder of its own. */
export class LspClient {
  readonly root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'vkpass é ')));
  /** Every notification and request from the server. */
  readonly received: { method: string; params }[] = [];
  readonly connection;
  private readonly child;
  private readonly documents = new Map<string, TextDocument>();
  private wake = () => {};
  private seen = new Set();

  constructor(private readonly options: ClientOptions = {}) {
    for (const [name, text] of Object.entries(options.files ?? {})) this.write(name, text);
    const { useIpc, configuration = () => null } = options;
    const child = (this.child = spawn(process.execPath, [SERVER, ...(useIpc ? ['--node-ipc'] : [])], {
      stdio: ['pipe', 'pipe', 'inherit', ...(useIpc ? ['ipc' as const] : [])],
    }));
    this.connection = useIpc
      ? rpc.createMessageConnection(new rpc.IPCMessageReader(child), new rpc.IPCMessageWriter(child))
      : rpc.createMessageConnection(child.stdout, child.stdin);
    const record = (method: string, params) => {
      this.received.push({ method, params });
      this.wake();
    };
    this.connection.onNotification(record);
    this.connection.onUnhandledProgress((params) => record('$/progress', params));
    this.connection.onRequest((method: string, params) => {
      record(method, params);
      return method === 'workspace/configuration' ? params.items.map(({ scopeUri }) => configuration(scopeUri)) : null;
    });
    this.connection.listen();
  }

  async start() {
    const { capabilities = {}, initializationOptions, folders } = this.options;
    const workspaceFolders = folders?.map((name) => ({ name, uri: this.uri(name) }));
    const params = {
      processId: process.pid,
      rootUri: this.uri(''),
      workspaceFolders,
      capabilities,
      initializationOptions,
    };
    await this.connection.sendRequest('initialize', params);
    await this.notify('initialized', {});
    return this;
  }

  /** Gives the server's exit code. */
  async stop() {
    const exit = once(this.child, 'exit');
    await this.connection.sendRequest('shutdown');
    await this.connection.sendNotification('exit');
    const [code] = await exit;
    this.connection.dispose();
    fs.rmSync(this.root, { recursive: true, force: true });
    return code;
  }

  uri(name: string) {
    return name.includes(':') ? name : pathToFileURL(path.join(this.root, name)).href;
  }

  text(name: string) {
    return this.documents.get(name).getText();
  }

  rangeOf(name: string, phrase: string) {
    const document = this.documents.get(name);
    const start = document.getText().indexOf(phrase);
    if (start < 0) throw new Error(`${name} lacks ${phrase}`);
    return { start: document.positionAt(start), end: document.positionAt(start + phrase.length) };
  }

  write(name: string, text: string) {
    fs.mkdirSync(path.dirname(path.join(this.root, name)), { recursive: true });
    fs.writeFileSync(path.join(this.root, name), text);
  }

  notify(method: string, params) {
    return this.connection.sendNotification(method, params);
  }

  /** A request about a document. */
  ask(method: string, name: string, params = {}) {
    return this.connection.sendRequest(`textDocument/${method}`, { textDocument: { uri: this.uri(name) }, ...params });
  }

  open(name: string, text: string, languageId = name.endsWith('.c') ? 'c' : 'cpp') {
    const textDocument = { uri: this.uri(name), languageId, version: 1, text };
    this.documents.set(name, TextDocument.create(textDocument.uri, languageId, 1, text));
    void this.notify('textDocument/didOpen', { textDocument });
    return this.diagnostics(name, 1);
  }

  /** Sends the edits as one incremental change, and gives the new version. */
  send(name: string, edits) {
    const document = this.documents.get(name);
    const contentChanges = edits.map(({ range, newText }) => ({ range, text: newText })).reverse();
    TextDocument.update(document, contentChanges, document.version + 1);
    void this.notify('textDocument/didChange', {
      textDocument: { uri: document.uri, version: document.version },
      contentChanges,
    });
    return document.version;
  }

  apply(name: string, edits) {
    return this.diagnostics(name, this.send(name, edits));
  }

  replace(name: string, phrase: string, newText: string) {
    return this.apply(name, [{ range: this.rangeOf(name, phrase), newText }]);
  }

  /** The next diagnostics for the file that no earlier call has given. */
  async diagnostics(name: string, version?: number) {
    const isWanted = (params) => params.uri === this.uri(name) && (version === undefined || params.version === version);
    return (await this.next('textDocument/publishDiagnostics', isWanted)).diagnostics;
  }

  async next(method: string, isWanted = (params) => params !== null) {
    for (;;) {
      const message = this.received.find(
        (each) => each.method === method && !this.seen.has(each) && isWanted(each.params),
      );
      if (message) return this.seen.add(message) && message.params;
      await new Promise<void>((resolve) => (this.wake = resolve));
    }
  }
}

/** Returns a function that starts a client, which is stopped after the test. */
export function useClients() {
  const clients: LspClient[] = [];
  afterEach(async () => {
    for (const client of clients.splice(0)) {
      const errors = client.received.filter(
        ({ method, params }) => method === 'window/logMessage' && params.type === 1,
      );
      const code = await client.stop();
      if (code !== 0 || errors.length > 0)
        throw new Error(`The server exited with ${code} and logged ${JSON.stringify(errors)}`);
    }
  });
  return (options?: ClientOptions) => {
    clients.push(new LspClient(options));
    return clients.at(-1).start();
  };
}
