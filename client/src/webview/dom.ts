// Elements are built one by one and strings become text nodes, so nothing from the source is ever parsed as markup.
import type { Label, Location } from '../../../server/src/ide/graph';

const sources = new WeakMap<Element, Location>();

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: readonly (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const created = document.createElement(tag);
  if (className) created.className = className;
  created.append(...children);
  return created;
}

/** A click on the element goes to the source. With `focusable`, so do the Enter and Space keys. */
export function link<Linked extends Element>(target: Linked, source: Location | undefined, focusable = true): Linked {
  if (!source) return target;
  sources.set(target, source);
  target.classList.add('link');
  if (focusable) {
    target.setAttribute('tabindex', '0');
    target.setAttribute('role', 'link');
  }
  return target;
}

export function sourceAt(target: EventTarget | null): Location | undefined {
  const linked = target instanceof Element ? target.closest('.link') : null;
  return linked ? sources.get(linked) : undefined;
}

/** Long constants may wrap after an underscore. */
export function labelElement({ text, style, detail, source }: Label, focusable = true): HTMLElement {
  const pieces = text.split(/(?<=_)/).flatMap((piece, index) => (index ? [element('wbr', ''), piece] : piece));
  const line = element('div', style, ...pieces);
  if (detail) line.title = detail;
  return link(line, source, focusable);
}
