// A real VS Code with the packaged extension installed, in a headless browser.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { chromium } from 'playwright-core';
import { findProgram } from '../support/programs';
import { installCodeServer } from './install';

/** Generous, because a loaded machine is slow and a passing run never waits this long. */
export const LIMIT_MS = 90_000;

export const WINDOW = { width: 1520, height: 1030 };

const SETTINGS = {
  'breadcrumbs.enabled': false,
  'editor.codeActionsOnSave': { 'source.fixAll.vkpass': 'explicit' },
  'editor.cursorBlinking': 'solid',
  'editor.fontSize': 12,
  'editor.minimap.enabled': false,
  'editor.occurrencesHighlight': 'off',
  'editor.stickyScroll.enabled': false,
  'editor.wordBasedSuggestions': 'off',
  'extensions.autoCheckUpdates': false,
  'extensions.autoUpdate': false,
  'extensions.ignoreRecommendations': true,
  'files.autoSave': 'off',
  'files.hotExit': 'off',
  'git.enabled': false,
  'security.workspace.trust.startupPrompt': 'never',
  'telemetry.telemetryLevel': 'off',
  'window.autoDetectColorScheme': true,
  'workbench.startupEditor': 'none',
  'workbench.welcomePage.walkthroughs.openOnInstall': false,
};

/** `folder` receives the editor's data and logs. */
export async function startSession(folder: string, vsix: string) {
  const data = path.join(folder, 'data');
  fs.mkdirSync(path.join(data, 'User'), { recursive: true });
  fs.writeFileSync(path.join(data, 'User/settings.json'), JSON.stringify(SETTINGS));
  const xdg = path.join(folder, 'xdg');
  const env = { ...process.env, XDG_CONFIG_HOME: xdg, XDG_DATA_HOME: xdg, EXTENSIONS_GALLERY: '{}' };
  // code-server would take the first as its port, and with the second would hand over to the editor that runs this.
  for (const name of ['PORT', 'VSCODE_IPC_HOOK_CLI']) delete env[name];
  const base = [installCodeServer(), '--user-data-dir', data, '--extensions-dir', path.join(folder, 'extensions')];
  execFileSync(process.execPath, [...base, '--install-extension', vsix], { env, stdio: 'pipe' });

  // There is no login, so it must listen on the loopback address only.
  const flags = ['--bind-addr', '127.0.0.1:0', '--auth', 'none', '--disable-telemetry', '--disable-update-check'];
  const server = spawn(process.execPath, [...base, ...flags, '--disable-proxy'], { env, detached: true });
  const stopServer = () =>
    server.exitCode === null && server.signalCode === null && process.kill(-server.pid, 'SIGKILL');
  process.once('exit', stopServer);
  let log = '';
  const address = await new Promise<string>((resolve, reject) => {
    const fail = () => reject(new Error(`code-server did not start:\n${log}`));
    const read = (chunk) => {
      const found = /listening on (http:\/\/127\.0\.0\.1:\d+)\//.exec((log += chunk));
      if (found) resolve(found[1]);
    };
    server.stdout.on('data', read);
    server.stderr.on('data', read);
    server.once('exit', fail);
    setTimeout(fail, LIMIT_MS).unref();
  });

  const browser = await chromium.launch({
    executablePath: process.env.CHROMIUM ?? findProgram('chromium'),
    args: ['--disable-quic', '--disable-lcd-text', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
  });
  const context = await browser.newContext({
    viewport: WINDOW,
    deviceScaleFactor: Number(process.env.VKPASS_SCREENSHOT_SCALE ?? 1),
    colorScheme: 'dark',
  });
  context.setDefaultTimeout(LIMIT_MS);
  const page = await context.newPage();
  // Leaving a window with unsaved edits asks first.
  page.on('dialog', (dialog) => void dialog.accept());
  return {
    address,
    page,
    async stop() {
      await browser.close();
      if (stopServer()) await once(server, 'exit');
    },
  };
}
