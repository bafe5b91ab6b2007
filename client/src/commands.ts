import { randomUUID } from 'node:crypto';
import * as vscode from 'vscode';
import { WorkDoneProgress } from 'vscode-languageclient/node';
import type { LanguageClient } from 'vscode-languageclient/node';
import { isChecked, request } from './server';
import { plural } from './words';

export async function checkWorkspace(client: LanguageClient): Promise<void> {
  if (!vscode.workspace.workspaceFolders) {
    void vscode.window.showInformationMessage('Open a folder for vkpass to check.');
    return;
  }
  const options = { location: vscode.ProgressLocation.Notification, title: 'vkpass', cancellable: true };
  const result = await vscode.window.withProgress(options, async (progress, cancellation) => {
    const workDoneToken = randomUUID();
    let shown = 0;
    progress.report({ message: 'Looking for sources' });
    const listener = client.onProgress(WorkDoneProgress.type, workDoneToken, (step) => {
      if (step.kind === 'end') return;
      const { message, percentage = shown } = step;
      progress.report({ message, increment: percentage - shown });
      shown = percentage;
    });
    try {
      return await request(client, 'vkpass/checkWorkspace', { workDoneToken }, cancellation);
    } finally {
      listener.dispose();
    }
  });
  const { files, passes, errors, warnings, cancelled } = result;
  const scope = `${plural(files, 'file')} with ${plural(passes, 'render pass', 'render passes')}`;
  const found = `${plural(errors, 'error')}, ${plural(warnings, 'warning')}`;
  void vscode.window.showInformationMessage(`vkpass ${cancelled ? 'stopped after' : 'checked'} ${scope}: ${found}.`);
  if (errors + warnings > 0) await vscode.commands.executeCommand('workbench.panel.markers.view.focus');
}

export async function fixAll(): Promise<void> {
  const document = vscode.window.activeTextEditor?.document;
  if (!document || !isChecked(document)) return;
  const actions = await vscode.commands.executeCommand<vscode.CodeAction[]>(
    'vscode.executeCodeActionProvider',
    document.uri,
    new vscode.Range(0, 0, 0, 0),
    'source.fixAll.vkpass',
    1,
  );
  const edit = actions[0]?.edit;
  if (edit?.size) await vscode.workspace.applyEdit(edit);
  else void vscode.window.showInformationMessage('vkpass has no safe fix for this file.');
}

/** An unsaved copy, so that the user can try fixes on it. */
export async function openExample(extension: vscode.Uri): Promise<void> {
  const bytes = await vscode.workspace.fs.readFile(vscode.Uri.joinPath(extension, 'examples/missing_by_region.c'));
  const document = await vscode.workspace.openTextDocument({ language: 'c', content: new TextDecoder().decode(bytes) });
  await vscode.window.showTextDocument(document);
}
