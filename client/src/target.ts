// The language status item that names the target devices, and the picker that changes them.
import * as vscode from 'vscode';
import { State } from 'vscode-languageclient/node';
import type { LanguageClient } from 'vscode-languageclient/node';
import { SELECTOR, isChecked, request, uriOf } from './server';
import { plural } from './words';

const { Information, Warning, Error: Failure } = vscode.LanguageStatusSeverity;
const DELAY_MS = 300;

export class TargetStatus implements vscode.Disposable {
  private readonly item = vscode.languages.createLanguageStatusItem('vkpass.target', SELECTOR);
  private readonly listeners: vscode.Disposable[];
  private timer?: NodeJS.Timeout;

  constructor(private readonly client: LanguageClient) {
    this.item.name = this.item.text = 'vkpass';
    const schedule = (): void => {
      clearTimeout(this.timer);
      this.timer = setTimeout(() => this.update().catch((error) => client.error('No status', error, false)), DELAY_MS);
    };
    this.listeners = [
      client.onDidChangeState(schedule),
      vscode.window.onDidChangeActiveTextEditor(schedule),
      vscode.languages.onDidChangeDiagnostics(schedule),
      vscode.workspace.onDidChangeConfiguration(schedule),
      vscode.workspace.onDidGrantWorkspaceTrust(schedule),
    ];
  }

  dispose(): void {
    clearTimeout(this.timer);
    vscode.Disposable.from(this.item, ...this.listeners).dispose();
  }

  private async update(): Promise<void> {
    const { client, item } = this;
    const document = vscode.window.activeTextEditor?.document;
    item.busy = client.state === State.Starting;
    if (item.busy || !document || !isChecked(document)) return;
    if (!client.isRunning()) {
      const command = { title: 'Restart', command: 'vkpass.restartServer' };
      Object.assign(item, { text: 'vkpass has stopped', detail: undefined, severity: Failure, command });
      return;
    }
    const status = await request(client, 'vkpass/status', { uri: uriOf(client, document) });
    const { targets, problems, passes, fullyResolved } = status;
    const limit = vscode.workspace.isTrusted ? '' : ' (limited mode)';
    const coverage = `${plural(passes, 'render pass', 'render passes')}, ${fullyResolved} fully known`;
    item.text = `vkpass: ${targets.join(', ') || 'no target'}${limit}`;
    // The detail renders `[text](command:…)` as a link, and a problem may quote a file.
    item.detail = problems.length ? problems.join(' ').replaceAll('](', '] (') : passes ? coverage : undefined;
    item.severity = problems.length ? Warning : Information;
    item.command = { title: 'Select Target', command: 'vkpass.selectTarget' };
  }
}

export async function selectTarget(client: LanguageClient): Promise<void> {
  if (!vscode.workspace.isTrusted) {
    const manage = 'Manage Workspace Trust';
    const answer = await vscode.window.showWarningMessage('Trust this workspace to set its vkpass target.', manage);
    if (answer) await vscode.commands.executeCommand('workbench.trust.manage');
    return;
  }
  const document = vscode.window.activeTextEditor?.document;
  if (!document || !isChecked(document)) {
    void vscode.window.showInformationMessage('Open a C or C++ file of the project whose target you want to set.');
    return;
  }
  const folder = vscode.workspace.getWorkspaceFolder(document.uri);
  const settings = vscode.workspace.getConfiguration('vkpass', document.uri);
  const current = settings.get<string[]>('profiles', []);
  const { available } = await request(client, 'vkpass/status', { uri: uriOf(client, document), listProfiles: true });
  const others = current.filter((entry) => !available.some(({ setting }) => setting === entry));
  const items = [...available, ...others.map((setting) => ({ name: setting, setting }))].map(({ name, setting }) => ({
    label: name,
    description: setting,
    picked: current.includes(setting),
  }));
  const browse = { label: '$(folder-opened) Another profile file…', description: '', picked: false };
  const picked = await vscode.window.showQuickPick([...items, browse], {
    title: 'vkpass: Target Devices',
    placeHolder: 'Tick the Vulkan profiles that the code must run on',
    canPickMany: true,
  });
  if (!picked) return;
  const profiles = picked.filter((item) => item !== browse).map(({ description }) => description);
  if (picked.includes(browse)) {
    const files = await vscode.window.showOpenDialog({ canSelectMany: true, filters: { 'Vulkan profile': ['json'] } });
    if (!files) return;
    const isInside = (file: vscode.Uri): boolean => !!folder && vscode.workspace.getWorkspaceFolder(file) === folder;
    profiles.push(
      ...files.map((file) => (isInside(file) ? vscode.workspace.asRelativePath(file, false) : file.fsPath)),
    );
  }
  const scope = folder ? vscode.ConfigurationTarget.WorkspaceFolder : vscode.ConfigurationTarget.Global;
  await settings.update('profiles', profiles, scope);
}
