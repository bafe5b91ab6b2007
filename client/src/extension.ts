import * as vscode from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import { checkWorkspace, fixAll, openExample } from './commands';
import { Explainer } from './explain';
import { GraphPanel } from './graph-panel';
import { createClient } from './server';
import { TargetStatus, selectTarget } from './target';

let running: LanguageClient | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const log = vscode.window.createOutputChannel('vkpass', { log: true });
  const client = (running = createClient(context, log));
  const graph = new GraphPanel(client, context.extensionUri);
  const explainer = new Explainer(client);
  const commands = {
    showGraph: (uri?: unknown, passIndex?: unknown) => graph.show(uri, passIndex),
    checkWorkspace: () => checkWorkspace(client),
    explain: (text?: unknown) => explainer.explain(text),
    fixAll: () => fixAll(),
    selectTarget: () => selectTarget(client),
    openExample: () => openExample(context.extensionUri),
    restartServer: () => (client.isRunning() ? client.restart() : client.start()),
    showLog: () => log.show(),
  };
  context.subscriptions.push(
    log,
    graph,
    explainer,
    new TargetStatus(client),
    ...Object.entries(commands).map(([name, run]) => vscode.commands.registerCommand(`vkpass.${name}`, run)),
  );
  // The client reports a failed start itself, and the restart and log commands must outlive one.
  await client.start().catch((error: unknown) => log.error(String(error)));
}

export async function deactivate(): Promise<void> {
  if (running?.isRunning()) await running.stop();
}
