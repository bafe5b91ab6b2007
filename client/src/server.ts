import * as vscode from 'vscode';
import { LanguageClient, TransportKind } from 'vscode-languageclient/node';
import type { Experimental, Requests } from '../../server/src/lsp/protocol';

export const SELECTOR = ['c', 'cpp', 'objective-cpp'].flatMap((language) => [
  { language, scheme: 'file' },
  { language, scheme: 'untitled' },
]);

export function isChecked(document: vscode.TextDocument): boolean {
  return vscode.languages.match(SELECTOR, document) > 0;
}

/** One server for all the folders of the workspace. */
export function createClient(context: vscode.ExtensionContext, log: vscode.LogOutputChannel): LanguageClient {
  const run = { module: context.asAbsolutePath('dist/server.js'), transport: TransportKind.ipc };
  const debug = { ...run, options: { execArgv: ['--nolazy', '--inspect=6009'] } };
  const client = new LanguageClient(
    'vkpass',
    'vkpass',
    { run, debug },
    { documentSelector: SELECTOR, outputChannel: log },
  );
  client.registerFeature({
    fillClientCapabilities: (capabilities) =>
      (capabilities.experimental = { diagnosticsInHover: true } satisfies Experimental),
    getState: () => ({ kind: 'static' }),
    initialize() {},
    clear() {},
  });
  return client;
}

export function request<Method extends keyof Requests>(
  client: LanguageClient,
  method: Method,
  params: Requests[Method]['params'],
  token?: vscode.CancellationToken,
): Promise<Requests[Method]['result']> {
  // An undefined token would be sent as a second parameter.
  return token ? client.sendRequest(method, params, token) : client.sendRequest(method, params);
}

export function uriOf(client: LanguageClient, document: vscode.TextDocument): string {
  return client.code2ProtocolConverter.asUri(document.uri);
}
