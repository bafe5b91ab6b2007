import type { GraphResult } from '../../../server/src/lsp/protocol';
import { element, link, sourceAt } from './dom';
import { moveFocus, stops } from './keyboard';
import type { FromView, ToView } from './messages';
import { variantView } from './views';

interface SavedState {
  /** The chosen variant, by its condition, which outlives the edits that reorder variants. */
  readonly condition?: string;
}

declare function acquireVsCodeApi(): {
  postMessage(message: FromView): void;
  getState(): SavedState | undefined;
  setState(state: SavedState): void;
};

const host = acquireVsCodeApi();
const header = document.querySelector('header') as HTMLElement;
const main = document.querySelector('main') as HTMLElement;
let latest = '';

function render(view: ToView): void {
  const { result, passIndex } = view;
  const variants = result?.graph.variants ?? [];
  const saved = variants.findIndex(({ condition }) => condition === host.getState()?.condition);
  const chosen = Math.max(saved, 0);
  const variant = variants[chosen];
  const focusedId = document.activeElement?.id;
  const focusedStop = stops().findIndex((stop) => stop === document.activeElement);

  const conditions = variants.map(({ condition, findings }, index) => {
    const hasFault = findings.some(({ severity }) => severity === 'error' || severity === 'warning');
    return `${condition ?? `form ${index + 1}`}${hasFault ? ' (faulty)' : ''}`;
  });
  const variantPicker = picker('When', conditions, chosen, (index) => {
    host.setState({ condition: variants[index]?.condition });
    render(view);
  });
  header.replaceChildren(...(result ? [...heading(result, passIndex, variant?.summary), ...variantPicker] : []));
  main.classList.toggle('stale', result?.stale ?? false);
  const nothing = result ? 'The source does not tell what this pass holds.' : 'This render pass is gone.';
  main.replaceChildren(...(variant ? variantView(variant) : [element('p', 'unknown', nothing)]));
  if (document.hasFocus()) (focusedId ? document.getElementById(focusedId) : stops()[focusedStop])?.focus();
}

function heading({ graph, stale, passes }: GraphResult, passIndex: number, summary = ''): HTMLElement[] {
  const names = passes.map(({ name, range }) => `${name}, line ${range.start.line + 1}`);
  const staleMark = element('span', 'badge', 'stale');
  staleMark.title = 'The code is incomplete, so this is the last graph from before.';
  staleMark.setAttribute('role', 'status');
  return [
    element('h1', '', link(element('span', '', graph.name), graph.source)),
    element('span', 'muted summary', summary),
    ...(stale ? [staleMark] : []),
    ...picker('Pass', names, passIndex, (index) => host.postMessage({ kind: 'selectPass', passIndex: index })),
  ];
}

function picker(name: string, options: string[], chosen: number, choose: (index: number) => void): HTMLElement[] {
  if (options.length < 2) return [];
  const select = element('select', '', ...options.map((text) => element('option', '', text)));
  select.id = name.toLowerCase();
  select.selectedIndex = chosen;
  select.addEventListener('change', () => choose(select.selectedIndex));
  return [element('label', '', name, select)];
}

function reveal({ target }: Event, keepFocus: boolean): boolean {
  const source = sourceAt(target);
  if (source) host.postMessage({ kind: 'reveal', source, keepFocus });
  return source !== undefined;
}

window.addEventListener('message', ({ data }: MessageEvent<ToView>) => {
  const text = JSON.stringify(data);
  if (text !== latest) render(data);
  latest = text;
});
document.addEventListener('click', (event) => reveal(event, false));
document.addEventListener('keydown', (event) => {
  const { key, target } = event;
  if (event.ctrlKey || event.metaKey || event.altKey || !(target instanceof Element) || !sourceAt(target)) return;
  const isHandled = key === 'Enter' || key === ' ' ? reveal(event, key === ' ') : moveFocus(target, key);
  if (isHandled) event.preventDefault();
});
host.postMessage({ kind: 'ready' });
