// A self-contained SVG document: each variant of each pass with its grid, one below the other.
import { escapeXml, sectionsOf } from './document';
import { isFault } from './faults';
import { LINE_HEIGHT, boxShape, textShape, widthOf } from './shapes';
import type { Cell, Grid, Label, PassGraph, Picture, Shape } from './types';

const MARGIN = 16;
const CELL_PADDING = 8;
const MESSAGE_LINE = /\S.{0,99}(?=\s|$)|\S+/g;

const LIGHT = {
  ...{ paper: '#ffffff', ink: '#1f2328', muted: '#59636e', rule: '#c8d1da', tint: '#f6f8fa', node: '#ddebff' },
  ...{ stage: '#0550ae', access: '#8250df', transition: '#116329', unknown: '#9a6700', faulty: '#cf222e' },
};
const DARK: typeof LIGHT = {
  ...{ paper: '#0d1117', ink: '#e6edf3', muted: '#9198a1', rule: '#3d444d', tint: '#151b23', node: '#14305a' },
  ...{ stage: '#79c0ff', access: '#d2a8ff', transition: '#7ee787', unknown: '#e3b341', faulty: '#ff7b72' },
};

// Many converters do not know CSS variables, so the colours are written out.
function colors(palette: typeof LIGHT): string {
  const { paper, ink, muted, rule, tint, node, stage, faulty } = palette;
  const texts = (['muted', 'stage', 'access', 'transition', 'unknown', 'faulty'] as const).map(
    (style) => `text.${style}{fill:${palette[style]}}`,
  );
  return `rect{fill:${paper};stroke:${rule}} .paper{stroke:none} text{fill:${ink}} ${texts.join(' ')}
.card rect,.used rect{fill:${tint}} .subpass rect{fill:${node};stroke:${stage}} .line{stroke:${muted}} .head{fill:${muted}}
.faulty rect,.absent rect,.faulty .line{stroke:${faulty}} .faulty .head{fill:${faulty}}`;
}

const STYLE = `text{font-family:ui-monospace,Menlo,Consolas,"DejaVu Sans Mono",monospace}
.title{font-weight:bold} text.unknown{font-style:italic} .line{fill:none;stroke-width:1.5}
.implicit .line,.implicit rect,.unknown rect{stroke-dasharray:5 4} .missing .line,.missing rect{stroke-dasharray:2 3}
${colors(LIGHT)}
@media (prefers-color-scheme:dark){${colors(DARK)}}`;

export function toSvg(graphs: readonly PassGraph[]): string {
  const parts = sectionsOf(graphs).flatMap(({ title, variant }) => {
    const heading = textBlock([
      { text: title, style: 'title' },
      { text: variant.summary, style: 'muted' },
    ]);
    const grid = variant.grid.rows.length ? [gridPicture(variant.grid)] : [];
    const findings = variant.findings.flatMap((finding): Label[] => [
      { text: `${finding.severity} ${finding.code}`, style: isFault(finding) ? 'faulty' : 'plain' },
      ...(finding.message.match(MESSAGE_LINE) ?? []).map((text): Label => ({ text, style: 'muted' })),
    ]);
    return [heading, variant.picture, ...grid, textBlock([...variant.notes, ...findings])];
  });
  const width = Math.max(0, ...parts.map((part) => part.width)) + 2 * MARGIN;
  let height = MARGIN;
  const groups = parts.map((part): Shape => {
    const transform = `translate(${MARGIN} ${height})`;
    height += part.height + MARGIN;
    return { tag: 'g', attributes: { transform }, children: part.shapes };
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}">`,
    `<style>${STYLE}</style>`,
    '<rect class="paper" width="100%" height="100%"/>',
    ...groups.map(serialize),
    '</svg>\n',
  ].join('\n');
}

function serialize({ tag, attributes, text = '', children = [], detail }: Shape): string {
  const written = Object.entries(attributes).map(([name, value]) => ` ${name}="${escapeXml(String(value))}"`);
  const title = detail ? `<title>${escapeXml(detail)}</title>` : '';
  const inside = title + escapeXml(text) + children.map((child) => `\n${serialize(child)}`).join('');
  return `<${tag}${written.join('')}${inside ? `>${inside}</${tag}>` : '/>'}`;
}

function textBlock(lines: readonly Label[], x = 0, y = 0): Picture {
  const shapes = lines.map((line, index) => textShape(line, x, y + (index + 1) * LINE_HEIGHT - 3));
  return { width: widthOf(lines), height: lines.length * LINE_HEIGHT, shapes };
}

function gridPicture({ head, rows }: Grid): Picture {
  const table = [head, ...rows];
  const widths = head.map((_, column) => widthOf(table.flatMap((row) => row[column]?.lines ?? [])) + 2 * CELL_PADDING);
  const shapes: Shape[] = [];
  let top = 0;
  for (const row of table) {
    const height = Math.max(...row.map(({ lines }) => lines.length)) * LINE_HEIGHT + CELL_PADDING;
    let left = 0;
    widths.forEach((width, column) => {
      const { lines, role } = row[column] as Cell;
      const frame = boxShape({ x: left + width / 2, y: top + height / 2, width, height }, 0);
      const texts = textBlock(lines, left + CELL_PADDING, top + CELL_PADDING / 2).shapes;
      shapes.push({ tag: 'g', attributes: { class: role ? 'cell used' : 'cell' }, children: [frame, ...texts] });
      left += width;
    });
    top += height;
  }
  return { width: widths.reduce((sum, width) => sum + width, 0), height: top, shapes };
}
