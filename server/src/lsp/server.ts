// Wires the protocol's messages to the session and the features.
import {
  CodeActionKind,
  DidChangeConfigurationNotification,
  DidChangeWatchedFilesNotification,
  ErrorCodes,
  ResponseError,
  TextDocumentSyncKind,
} from 'vscode-languageserver';
import type * as lsp from 'vscode-languageserver';
import { prepareParser } from '../workspace/analyzer';
import * as features from './features';
import { pathOf } from './files';
import { Folders } from './folders';
import { Graphs } from './graphs';
import type { Requests } from './protocol';
import { checkWorkspace, explainText, status } from './requests';
import { Session } from './session';
import type { View } from './session';
import { readSettings } from './settings';

const COMMAND_PREFIX = 'vkpass.server.';
const WATCHED = '**/*.{json,c,cc,cpp,cxx,c++,m,mm,h,hh,hpp,hxx,h++,inl,inc,ipp,C,CC,CPP,H,HPP}';

const CAPABILITIES: lsp.ServerCapabilities = {
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
  hoverProvider: true,
  codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix, CodeActionKind.RefactorRewrite, features.FIX_ALL] },
  completionProvider: { triggerCharacters: [':'] },
  inlayHintProvider: true,
  codeLensProvider: {},
  definitionProvider: true,
  referencesProvider: true,
  executeCommandProvider: {
    commands: ['graph', 'explain', 'status', 'checkWorkspace'].map((name) => COMMAND_PREFIX + name),
    workDoneProgress: true,
  },
  workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
};

export function serve(connection: lsp.Connection): void {
  connection.onInitialize(async (params) => {
    await prepareParser();
    new Server(connection, params).listen();
    return { capabilities: CAPABILITIES, serverInfo: { name: 'vkpass' } };
  });
  connection.listen();
}

class Server {
  private readonly client: lsp.ClientCapabilities;
  private readonly session: Session;
  private readonly graphs = new Graphs();
  /** What the client last sent with `didChangeConfiguration`. */
  private pushed: unknown;

  constructor(
    private readonly connection: lsp.Connection,
    private readonly params: lsp.InitializeParams,
  ) {
    const uris = params.workspaceFolders?.map(({ uri }) => uri) ?? (params.rootUri ? [params.rootUri] : []);
    this.client = params.capabilities ?? {};
    this.session = new Session(connection, new Folders(uris));
  }

  listen(): void {
    this.applySettings();
    this.session.onChecked = (_, isEdited) => isEdited || this.refreshViews();
    this.listenToChanges();
    this.answerFeatures();
    this.answerOwnRequests();
  }

  private listenToChanges(): void {
    const { connection, session } = this;
    const changedOnDisk = (uri: string): void => {
      const file = pathOf(uri);
      if (file) session.attempt(() => session.changedOnDisk(file));
    };
    connection.onInitialized(() => this.subscribe());
    connection.onDidOpenTextDocument(({ textDocument }) => session.open(textDocument));
    connection.onDidChangeTextDocument(({ textDocument, contentChanges }) => {
      session.change(textDocument.uri, textDocument.version, contentChanges);
    });
    connection.onDidCloseTextDocument(({ textDocument }) => {
      this.graphs.forget(textDocument.uri);
      session.close(textDocument.uri);
    });
    connection.onDidSaveTextDocument(({ textDocument }) => changedOnDisk(textDocument.uri));
    connection.onDidChangeWatchedFiles(({ changes }) => changes.forEach(({ uri }) => changedOnDisk(uri)));
    connection.onDidChangeConfiguration((change) => {
      this.pushed = change?.settings ?? this.pushed;
      this.applySettings();
      this.askForSettings();
    });
  }

  private subscribe(): void {
    const { connection, session } = this;
    const { workspace } = this.client;
    if (workspace?.didChangeConfiguration?.dynamicRegistration) {
      optional(connection.client.register(DidChangeConfigurationNotification.type, {}));
    }
    if (workspace?.didChangeWatchedFiles?.dynamicRegistration) {
      optional(
        connection.client.register(DidChangeWatchedFilesNotification.type, { watchers: [{ globPattern: WATCHED }] }),
      );
    }
    if (workspace?.workspaceFolders) {
      connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
        session.folders.change(
          added.map(({ uri }) => uri),
          removed.map(({ uri }) => uri),
        );
        for (const file of session.surveyed) if (!session.folders.of(file).uri) session.withdraw(file);
        this.applySettings();
        session.outdateAll();
        this.askForSettings();
      });
    }
    this.askForSettings();
  }

  /** Nothing waits for the answer, since some clients never give one. */
  private askForSettings(): void {
    if (!this.client.workspace?.configuration) return;
    const folders = this.session.folders.all;
    const items = folders.map(({ uri }) => ({ scopeUri: uri, section: 'vkpass' }));
    optional(
      this.connection.workspace.getConfiguration(items).then((answers: unknown[] | null) => {
        folders.forEach((folder, index) => (folder.answered = answers?.[index]));
        this.applySettings();
      }),
    );
  }

  private applySettings(): void {
    const changed = this.session.folders.all.filter((folder) =>
      folder.apply(readSettings([this.params.initializationOptions, this.pushed, folder.answered])),
    );
    if (changed.length > 0) this.session.outdateAll();
  }

  /** A client asks for lenses and hints again by itself only after an edit. */
  private refreshViews(): void {
    const { workspace } = this.client;
    if (workspace?.codeLens?.refreshSupport) optional(this.connection.sendRequest('workspace/codeLens/refresh'));
    if (workspace?.inlayHint?.refreshSupport) optional(this.connection.languages.inlayHint.refresh());
  }

  private answerFeatures(): void {
    const { connection, session, client } = this;
    const answer =
      <Params extends { textDocument: lsp.TextDocumentIdentifier }, Result>(
        feature: (view: View, params: Params, client: lsp.ClientCapabilities) => Result,
      ) =>
      (params: Params): Result | null =>
        session.attempt(() => {
          const view = session.view(params.textDocument.uri);
          return view && feature(view, params, client);
        }) ?? null;
    connection.onHover(answer(features.hover));
    connection.onCodeAction(answer(features.codeActions));
    connection.onCompletion(answer(features.completions));
    connection.languages.inlayHint.on(answer(features.inlayHints));
    connection.onCodeLens(answer<lsp.CodeLensParams, lsp.CodeLens[]>(features.codeLenses));
    connection.onDefinition(answer(features.definitions));
    connection.onReferences(answer(features.references));
  }

  private answerOwnRequests(): void {
    const { connection, session } = this;
    const handlers: Handlers = {
      'vkpass/graph': ({ uri, passIndex = 0 }) => {
        const view = session.view(uri);
        return view ? this.graphs.graph(view, passIndex) : null;
      },
      'vkpass/explain': ({ text }) => explainText(session, String(text ?? '')),
      'vkpass/status': (params) => status(session, params),
      'vkpass/checkWorkspace': async ({ workDoneToken }, token, given) => {
        const own = given || workDoneToken !== undefined ? undefined : await connection.window.createWorkDoneProgress();
        const progress = given ?? own ?? connection.window.attachWorkDoneProgress(workDoneToken);
        return checkWorkspace(
          session,
          progress,
          () => token.isCancellationRequested || own?.token.isCancellationRequested === true,
        );
      },
    };
    const byName = new Map(Object.entries(handlers) as [string, Handler<unknown, unknown>][]);
    for (const [method, handler] of byName) {
      connection.onRequest(method, (params: unknown, token?: lsp.CancellationToken) => {
        // Without params, the token comes first.
        return token ? handler(params ?? {}, token) : handler({}, params as lsp.CancellationToken);
      });
    }
    connection.onExecuteCommand(({ command, arguments: [params] = [] }, token, progress) => {
      const handler = byName.get(command.replace(COMMAND_PREFIX, 'vkpass/'));
      if (!handler) return new ResponseError(ErrorCodes.InvalidParams, `vkpass has no command named ${command}.`);
      return handler(params ?? {}, token, progress);
    });
  }
}

type Handler<Params, Result> = (
  params: Params,
  token: lsp.CancellationToken,
  progress?: lsp.WorkDoneProgressReporter,
) => Result | Promise<Result>;
type Handlers = { [Method in keyof Requests]: Handler<Requests[Method]['params'], Requests[Method]['result']> };

/** The server works on when a client refuses what it said it supports. */
function optional(request: Promise<unknown>): void {
  request.catch(() => {});
}
