import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import type { Locator } from 'playwright-core';
import { readSpecEntries } from '../../server/src/vulkan/spec-text';
import { renderSpecHtml } from '../../server/src/vulkan/spec-markup';
import { WINDOW } from './session';
import type { Workbench } from './workbench';

const ROOT = path.resolve(__dirname, '../..');
const MISTAKE = 'missing_by_region.c';
const VUID = 'VUID-VkSubpassDependency2-srcSubpass-02245';
const FIX = 'Add VK_DEPENDENCY_BY_REGION_BIT';
const FIXED = '.dependencyFlags = VK_DEPENDENCY_BY_REGION_BIT,';

/** One line of the editor. */
const MARGIN = 16;

const PROFILE = {
  capabilities: { base: { properties: { VkPhysicalDeviceProperties: { limits: { maxColorAttachments: 2 } } } } },
  profiles: { TWO_TARGETS: { version: 1, 'api-version': '1.3.0', capabilities: ['base'] } },
};

interface Context extends ReturnType<typeof prepareWorkspace> {
  editor: Workbench;
  screenshot(name: string, clip?): Promise<void>;
}

const example = (name: string) => fs.readFileSync(path.join(ROOT, 'examples', name), 'utf8');

/** The place in an example just after `text`, counted from 1. */
function after(name: string, text: string) {
  const source = example(name);
  assert.ok(source.includes(text), `${name} lacks ${text}`);
  const lines = source.slice(0, source.indexOf(text) + text.length).split('\n');
  return { line: lines.length, column: lines.at(-1).length + 1 };
}

/** A copy of the examples, and a workspace of two folders that differ in one setting. */
export function prepareWorkspace(folder: string) {
  const write = (file: string, content: string | object) => {
    fs.mkdirSync(path.dirname(path.join(folder, file)), { recursive: true });
    fs.writeFileSync(path.join(folder, file), typeof content === 'string' ? content : JSON.stringify(content));
    return path.join(folder, file);
  };
  const examples = path.join(folder, 'examples');
  fs.cpSync(path.join(ROOT, 'examples'), examples, { recursive: true });
  write('examples/profile.json', PROFILE);
  write('examples/.vscode/settings.json', {});
  const guarded = example(MISTAKE).replace('.dstSubpass = 0,', '$&\n#if TILED\n.dependencyFlags = 1,\n#endif');
  for (const [name, value] of Object.entries({ tiled: 1, untiled: 0 })) {
    write(`${name}/${name}.c`, guarded);
    write(`${name}/.vscode/settings.json`, { 'vkpass.defines': [`TILED=${value}`] });
  }
  return { examples, twoRoots: write('both.code-workspace', { folders: [{ path: 'tiled' }, { path: 'untiled' }] }) };
}

/** The part of the editor that holds these elements, with its line numbers. */
async function around(editor: Workbench, ...elements: Locator[]) {
  const { x } = await editor.find('.editor-instance').boundingBox();
  const boxes = await Promise.all(elements.map((element) => element.boundingBox()));
  const y = Math.min(...boxes.map((box) => box.y)) - MARGIN;
  const height = Math.max(...boxes.map((box) => box.y + box.height)) + MARGIN - y;
  return { x, y, width: Math.max(...boxes.map((box) => box.x + box.width)) + MARGIN - x, height };
}

async function openMistake(editor: Workbench) {
  await editor.open(MISTAKE);
  await editor.goTo(after(MISTAKE, 'Dependency2 between'));
  await editor.find('.squiggly-error').waitFor();
}

async function openGraph(editor: Workbench, name: string, height = WINDOW.height) {
  await editor.page.setViewportSize({ ...WINDOW, height });
  await editor.open(name);
  await editor.press('Control+End');
  await editor.showGraph();
}

async function inBothThemes({ editor, screenshot }: Context, name: string) {
  for (const theme of ['light', 'dark'] as const) {
    await editor.setTheme(theme);
    await screenshot(`${name}-${theme}`);
  }
}

async function languageStatus(editor: Workbench, text: string) {
  const item = editor.find('.hover-language-status', text);
  await editor.until(item, () => editor.find('#status\\.languageStatus').click());
  return item;
}

export const checks: Record<string, (context: Context) => Promise<void>> = {
  async 'the squiggle has a hover with the sentence of the specification'({ editor, screenshot }) {
    const entry = readSpecEntries(path.join(ROOT, 'dist/spec-text.json')).get(VUID);
    assert.ok(entry, 'The build found no text of the specification to bundle');
    // A hover may take a quarter of the editor's height.
    await editor.page.setViewportSize({ width: 1160, height: 1300 });
    await openMistake(editor);
    const hover = editor.find('.monaco-hover', renderSpecHtml(entry.text, 'plain'));
    await editor.until(hover, () => editor.press('Control+K', 'Control+I'));
    assert.match(await hover.innerText(), /depends on itself[^]*CC BY 4\.0/);
    await screenshot('hover', await around(editor, hover, editor.line('0 → 0').locator('> span')));
  },

  async 'the quick fix removes the squiggle'({ editor, screenshot }) {
    await openMistake(editor);
    await editor.selectAction(FIX);
    await screenshot(
      'quick-fix',
      await around(
        editor,
        editor.line('// Allows').locator('> span'),
        editor.line('0 → 0').locator('> span'),
        editor.find('.action-widget'),
      ),
    );
    await editor.press('Enter');
    await editor.line(FIXED).waitFor();
    await editor.find('.squiggly-error').waitFor({ state: 'hidden' });
  },

  async 'the grammar marks a stage'({ editor }) {
    await editor.open(MISTAKE);
    await editor.goTo(after(MISTAKE, '.srcStageMask = VK_'));
    await editor.command('Developer: Inspect Editor Tokens and Scopes');
    await editor.find('.token-inspect-widget', 'variable.other.constant.stage.vulkan').waitFor();
  },

  async 'the graph shows a faulty edge, follows a fix and goes stale'({ editor, screenshot }) {
    await openMistake(editor);
    await editor.showGraph();
    await editor.graph.locator('.wire.faulty').waitFor();
    await screenshot('graph-faulty');
    await editor.command('vkpass: Fix All Safe Findings in File');
    await editor.graph.locator('.card:not(.faulty)', { hasText: 'BY_REGION' }).waitFor();

    await editor.goTo(after(MISTAKE, '.srcSubpass = 0'));
    await editor.page.keyboard.type(' + ');
    await editor.graph.locator('.badge', { hasText: 'stale' }).waitFor();
    await editor.graph.locator('.card', { hasText: 'BY_REGION' }).waitFor();
    await editor.page.keyboard.type('3');
    await editor.graph.locator('.node.absent', { hasText: 'Subpass 3' }).waitFor();
    assert.equal(await editor.graph.locator('.badge').count(), 0);
    await screenshot('graph-absent');
  },

  async 'the lens opens the graph of a deferred pass, which leads back to the source'(context) {
    const { editor, screenshot } = context;
    const { graph } = editor;
    await openGraph(editor, 'deferred.c');
    await editor.find('.codelens-decoration', /2\ssubpasses\s·\s5\sattachments/).waitFor();
    assert.equal(await graph.locator('tbody tr').count(), 5);
    assert.equal(await graph.locator('.wire.explicit').count(), 3);
    assert.equal(await graph.locator('.wire.faulty').count(), 0);
    assert.ok(
      await graph.locator('.implicit .line').evaluate((line) => /\d/.test(getComputedStyle(line).strokeDasharray)),
    );
    await inBothThemes(context, 'graph-deferred');
    await editor.setTheme('high-contrast');
    await screenshot('graph-deferred-high-contrast');

    await graph.locator('.card text.access', { hasText: 'INPUT_ATTACHMENT_READ' }).click();
    await editor.cursorOn(after('deferred.c', 'INPUT_ATTACHMENT_READ').line);
    await graph.locator('tbody tr', { hasText: 'NORMAL' }).locator('.cell.color').focus();
    await editor.press('ArrowRight', 'Enter');
    await editor.cursorOn(after('deferred.c', '{NORMAL, sampled}').line);
  },

  async 'the graph works by keyboard alone'({ editor, screenshot }) {
    const focused = editor.graph.locator(':focus-visible');
    await editor.open('depth_hazard.cpp');
    await editor.until(editor.graph.locator('.card.faulty'), () => editor.command('vkpass: Show Render Pass Graph'));
    await editor.until(focused, () => editor.press('Control+2', 'Tab'));
    await editor.press('ArrowDown');
    await editor.graph.locator('.card.faulty:focus-visible').waitFor();
    await editor.setTheme('high-contrast');
    await screenshot('graph-keyboard-high-contrast');
    await editor.press('Enter');
    await editor.cursorOn(after('depth_hazard.cpp', 'frameStart').line);
  },

  async 'the graph of a multiview pass shows its views'(context) {
    await openGraph(context.editor, 'multiview.cpp', 780);
    await context.editor.graph.locator('.node.subpass', { hasText: 'views 0, 1' }).waitFor();
    await inBothThemes(context, 'graph-multiview');
  },

  async 'the graph of a pass with a branch has a picker'({ editor, screenshot }) {
    const { graph } = editor;
    await openGraph(editor, 'shadow_map_hpp.cpp');
    for (const [condition, access] of [
      [/toAtlas is true/, 'TRANSFER_READ'],
      [/toAtlas is false/, 'SHADER_READ'],
    ] as const) {
      await graph.locator('#when').selectOption(await graph.locator('option', { hasText: condition }).textContent());
      await graph.locator('.card', { hasText: access }).waitFor();
    }
    await screenshot('graph-variants');
  },

  async 'a hint names a positional member, until its setting is turned off'({ editor, examples }) {
    await editor.open('multiview.cpp');
    await editor.goTo(after('multiview.cpp', 'colorRef'));
    const hint = editor.line('colorRef =').filter({ hasText: /layout/ });
    await hint.waitFor();
    const settings = path.join(examples, '.vscode/settings.json');

    fs.writeFileSync(settings, '{ "vkpass.inlayHints.memberNames": false }');
    await hint.waitFor({ state: 'hidden' });
    fs.writeFileSync(settings, '{}');
    await hint.waitFor();
  },

  async 'completion puts first an access that the stage supports'({ editor, screenshot }) {
    await editor.open(MISTAKE);
    await editor.goTo(after(MISTAKE, '.srcAccessMask = '));
    await editor.press('Shift+End', 'Delete', ',', 'ArrowLeft');
    const first = editor.find('.suggest-widget .monaco-list-row.focused', 'VK_ACCESS_COLOR_ATTACHMENT_');
    await editor.until(first, () => editor.press('Control+Space'));
    await screenshot('completion');
    await editor.press('Enter');
    await editor.line('.srcAccessMask = VK_ACCESS_COLOR_ATTACHMENT_').waitFor();
  },

  async 'a snippet writes a dependency'({ editor }) {
    await editor.open('deferred.c');
    await editor.goTo(after('deferred.c', 'dependencies[] = {'));
    await editor.press('Enter');
    await editor.page.keyboard.type('dependency-sh');
    const row = editor.find('.suggest-widget .monaco-list-row.focused', 'dependency-shadow-map');
    await editor.until(row, () => editor.press('Control+Space'));
    await editor.press('Enter');
    await editor.line('.dstAccessMask = VK_ACCESS_SHADER_READ_BIT').waitFor();
    await editor.line('0 → EXTERNAL').waitFor();
  },

  async 'an index leads to its attachment'({ editor }) {
    await editor.open('multiview.cpp');
    await editor.goTo(after('multiview.cpp', 'eyesRef = {'));
    const there = editor.find('.statusbar-item', `Ln ${after('multiview.cpp', 'Description eyes').line},`);
    await editor.until(there, () => editor.press('F12'));
  },

  async 'saving applies the safe fixes'({ editor, examples }) {
    await openMistake(editor);
    await editor.until(editor.line(FIXED), () => editor.press('Control+S'));
    await editor.find('.tab.dirty').waitFor({ state: 'hidden' });
    const file = path.join(examples, MISTAKE);
    assert.ok(fs.readFileSync(file, 'utf8').includes(FIXED));
    fs.writeFileSync(file, example(MISTAKE));
    await editor.find('.squiggly-error').waitFor();
  },

  async 'the refactorings add designators and upgrade a pass'({ editor }) {
    await editor.open('multiview.cpp');
    await editor.goTo(after('multiview.cpp', 'colorRef = {0'));
    await editor.selectAction('Convert to a designated initializer');
    await editor.press('Enter');
    await editor.line('{.attachment = 0').waitFor();
    await editor.goTo(after('multiview.cpp', 'return vkCreate'));
    await editor.selectAction('Upgrade to vkCreateRenderPass2');
    await editor.press('Enter');
    await editor.line('return vkCreateRenderPass2(').waitFor();
    await editor.line('info.pCorrelatedViewMasks').waitFor();
  },

  async 'the workspace check fills the Problems panel, and Explain VUID goes to the finding'({ editor, screenshot }) {
    await editor.command('vkpass: Check Workspace');
    await editor.find('.notification-toast', '6 render passes: 2 errors, 1 warning').waitFor();
    await editor.find('.markers-panel .monaco-list-row', VUID).waitFor();
    await editor.command('vkpass: Explain VUID');
    await editor.find('.quick-input-title', 'Explain VUID').waitFor();
    await editor.find('.quick-input-box input').fill(`Validation Error: [ ${VUID} ] | MessageID = 0x1f`);
    await editor.press('Enter');
    await editor.cursorOn(after(MISTAKE, 'Dependency2 between').line);
    await editor.webview.locator('body', { hasText: VUID }).waitFor();
    await screenshot('explain');
  },

  async 'the status item picks a target, whose limits then apply'({ editor, screenshot }) {
    await editor.open('deferred.c');
    await editor.goTo(after('deferred.c', '.colorAttachmentCount'));
    await (await languageStatus(editor, 'vkpass: no target')).getByText('Select Target').click();
    await editor.find('.quick-input-list .monaco-list-row', 'TWO_TARGETS').click();
    await editor.press('Enter');
    await editor.find('.squiggly-error').waitFor();
    await languageStatus(editor, 'vkpass: TWO_TARGETS');
    await screenshot('target', { x: 0, y: 0, ...WINDOW });
  },

  async 'the example opens unsaved, and is checked again after a restart'({ editor }) {
    await editor.command('vkpass: Open an Example');
    await editor.find('.squiggly-error').waitFor();
    await editor.command('vkpass: Restart Server');
    await editor.goTo(after(MISTAKE, '.dstSubpass = 0,'));
    await editor.page.keyboard.insertText(FIXED);
    await editor.showGraph();
    await editor.graph.locator('.card', { hasText: 'BY_REGION' }).waitFor();
    await editor.find('.squiggly-error').waitFor({ state: 'hidden' });
    await editor.command('vkpass: Show Log');
    await editor.find('.output-view').waitFor();
  },

  async 'each root of an untrusted workspace has its own settings'({ editor, twoRoots }) {
    // VS Code sometimes opens a workspace file without its folders.
    await editor.until(editor.find('.explorer-folders-view .monaco-list-row', 'untiled'), () =>
      editor.load('workspace', twoRoots),
    );
    await editor.open('untiled.c');
    await languageStatus(editor, 'limited mode');
    await editor.press('Escape');
    await editor.command('vkpass: Check Workspace');
    await editor.find('.notification-toast', '2 render passes: 1 error').waitFor();
    await editor.find('.markers-panel .monaco-list-row', 'untiled.c').waitFor();
  },
};
