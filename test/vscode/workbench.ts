// What a user does in VS Code, by keyboard where possible.
import type { Locator, Page } from 'playwright-core';
import { LIMIT_MS, WINDOW } from './session';

const ATTEMPT_MS = 6000;

export class Workbench {
  constructor(
    readonly page: Page,
    private readonly address: string,
  ) {}

  get graph() {
    return this.webview.locator('body:has(> header)');
  }

  get webview() {
    return this.page.frameLocator('iframe.webview.ready:visible').frameLocator('#active-frame');
  }

  find(selector: string, hasText?: string | RegExp): Locator {
    return this.page.locator(selector, { hasText }).filter({ visible: true }).first();
  }

  /** The editor shows spaces as U+00A0. */
  line(text: string): Locator {
    const pattern = text.replace(/[^\w ]/g, '\\$&').replaceAll(' ', '\\s');
    return this.find('.editor-instance .view-line', new RegExp(pattern));
  }

  async press(...keys: string[]) {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  /** A menu or hover that opens before its provider is ready stays empty, so this asks again until `expected` shows. */
  async until(expected: Locator, action: () => Promise<unknown>) {
    const deadline = Date.now() + LIMIT_MS;
    for (let timeout = ATTEMPT_MS; ; timeout *= 1.5) {
      try {
        await action();
        return await expected.waitFor({ timeout });
      } catch (error) {
        if (Date.now() > deadline) throw error;
        await this.press('Escape');
      }
    }
  }

  async load(kind: 'folder' | 'workspace', place: string) {
    await this.page.goto(`${this.address}/?${kind}=${encodeURIComponent(place)}`);
    await this.find('.monaco-workbench .statusbar-item').waitFor();
  }

  /** Every folder starts in Restricted Mode. */
  async trust() {
    const button = this.find('.workspace-trust-editor .monaco-button', /^Trust$/);
    const mark = this.find('.statusbar-item', 'Restricted Mode');
    await this.until(button.or(this.find('.workspace-trust-editor.trusted')).first(), () =>
      this.command('Workspaces: Manage Workspace Trust'),
    );
    if (await button.count()) await button.click();
    await mark.waitFor({ state: 'hidden' });
  }

  private async quickInput(text: string, row: string) {
    const input = this.find('.quick-input-box input');
    await this.until(this.find('.quick-input-list .monaco-list-row.focused', row), async () => {
      await this.until(input, () => this.press('F1'));
      // An editor that finishes opening takes the focus, which closes the input.
      await input.fill(text, { timeout: ATTEMPT_MS });
    });
    await this.press('Enter');
  }

  command(title: string) {
    return this.quickInput(`>${title}`, title);
  }

  async open(name: string) {
    await this.quickInput(name, name);
    await this.find(`.monaco-editor.focused[data-uri$="/${name}"]`).waitFor();
  }

  async goTo({ line, column }: { line: number; column: number }) {
    await this.quickInput(`:${line}:${column}`, `line ${line}`);
    await this.cursorOn(line);
  }

  cursorOn(line: number) {
    return this.find('.statusbar-item', `Ln ${line},`).waitFor();
  }

  /** Opens the light bulb's menu with the action selected; Enter then runs it. */
  async selectAction(title: string) {
    const rows = '.action-widget .monaco-list-row';
    await this.until(this.find(rows, title), () => this.press('Control+.'));
    for (let step = await this.page.locator(rows).count(); step > 0; step--) {
      if (await this.find(`${rows}.focused`, title).count()) return;
      await this.press('ArrowDown');
    }
    throw new Error(`The action "${title}" cannot be selected`);
  }

  async showGraph() {
    await this.until(this.graph.locator('.node').first(), () => this.find('.codelens-decoration a', 'subpass').click());
  }

  async setTheme(theme: 'light' | 'dark' | 'high-contrast') {
    const forcedColors = theme === 'high-contrast' ? 'active' : 'none';
    await this.page.emulateMedia({ colorScheme: theme === 'light' ? 'light' : 'dark', forcedColors });
    await this.webview.locator(`body.vscode-${theme}`).waitFor();
  }

  /** Discards edits and closes everything, so that no check depends on the one before. */
  async reset() {
    await this.press('Escape');
    await this.page.emulateMedia({ colorScheme: 'dark', forcedColors: 'none' });
    await this.page.setViewportSize(WINDOW);
    const tabs = this.page.locator('.tabs-container .tab');
    for (let open = await tabs.count(); open > 0; open--) {
      await tabs.first().click();
      await this.command('View: Revert and Close Editor');
      await tabs.nth(open - 1).waitFor({ state: 'detached' });
    }
    if (await this.find('.notification-toast').count()) await this.command('Notifications: Clear All Notifications');
    if (await this.find('.part.panel').count()) await this.press('Control+J');
    if (await this.find('.part.sidebar').count()) await this.press('Control+B');
  }
}
