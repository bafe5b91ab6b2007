import type { Cell, GraphFinding, Grid, Picture, Shape, VariantGraph } from '../../../server/src/ide/graph';
import { element, labelElement, link } from './dom';

const SVG = 'http://www.w3.org/2000/svg';
/** Below this scale the text is too small to read, and the picture scrolls. */
const SMALLEST_SCALE = 0.7;

export function variantView({ picture, grid, notes, findings }: VariantGraph): HTMLElement[] {
  return [
    element('section', 'picture', pictureView(picture)),
    element('section', 'grid', ...(grid.rows.length ? [gridView(grid)] : [])),
    element('section', 'notes', ...notes.map((note) => labelElement(note))),
    element('section', 'findings', ...findings.map(findingView)),
  ];
}

function pictureView({ width, height, shapes }: Picture): SVGElement {
  const svg = document.createElementNS(SVG, 'svg');
  svg.setAttribute('viewBox', `0 0 ${width} ${height}`);
  svg.setAttribute('role', 'group');
  svg.setAttribute('aria-label', 'Subpasses and their dependencies');
  svg.style.maxWidth = `${width}px`;
  svg.style.minWidth = `${width * SMALLEST_SCALE}px`;
  svg.append(...shapes.map(shapeView));
  return svg;
}

function shapeView({ tag, attributes, text, children = [], detail, source }: Shape): SVGElement {
  const shape = document.createElementNS(SVG, tag);
  for (const [name, value] of Object.entries(attributes)) shape.setAttribute(name, String(value));
  if (detail) shape.appendChild(document.createElementNS(SVG, 'title')).textContent = detail;
  shape.append(text ?? '', ...children.map(shapeView));
  return link(shape, source, tag === 'g');
}

function gridView({ head, rows }: Grid): HTMLElement {
  const rowView = (cells: readonly Cell[]): HTMLElement =>
    element('tr', '', ...cells.map((cell, column) => cellView(cell, column === 0 ? 'row' : undefined)));
  const heading = element('tr', '', ...head.map((cell) => cellView(cell, 'col')));
  const table = element('table', '', element('thead', '', heading), element('tbody', '', ...rows.map(rowView)));
  table.setAttribute('aria-label', 'Attachments by subpass');
  return table;
}

/** The keyboard stops once in each cell; the pointer can pick each line. */
function cellView({ lines, role }: Cell, scope: 'row' | 'col' | undefined): HTMLElement {
  const content = element('div', `cell ${role ?? ''}`, ...lines.map((line) => labelElement(line, false)));
  const cell = element(scope ? 'th' : 'td', '', link(content, lines[0]?.source));
  if (scope) cell.scope = scope;
  return cell;
}

function findingView({ severity, code, message, source }: GraphFinding): HTMLElement {
  const parts = [element('span', 'severity', severity), ` ${message} `, element('span', 'muted', code)];
  return link(element('p', severity, ...parts), source);
}
