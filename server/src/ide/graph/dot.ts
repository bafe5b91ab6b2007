import { escapeXml, sectionsOf } from './document';
import type { Section } from './document';
import type { Cell, GraphEdge, GraphNode, Label, PassGraph } from './types';

const RED = '#cf222e';
const COLORS: Partial<Record<Label['style'], string>> = {
  muted: '#59636e',
  stage: '#0550ae',
  access: '#8250df',
  transition: '#116329',
  unknown: '#9a6700',
  faulty: RED,
};
const NODE_STYLES: Record<GraphNode['kind'], string> = {
  subpass: 'style="rounded,filled", fillcolor="#ddebff"',
  external: 'shape=ellipse',
  unknown: 'style="rounded,dashed"',
  absent: `style=rounded, color="${RED}"`,
};
const EDGE_STYLES: Record<GraphEdge['kind'], string> = { explicit: 'solid', implicit: 'dashed', missing: 'dotted' };

/** One Graphviz graph with a cluster for each variant of each pass. */
export function toDot(graphs: readonly PassGraph[]): string {
  const defaults = [
    'graph [fontname=monospace, fontsize=12, labeljust=l];',
    'node [fontname=monospace, fontsize=11, shape=box];',
    'edge [fontname=monospace, fontsize=9];',
  ];
  return ['digraph vkpass {', ...indent([...defaults, ...sectionsOf(graphs).flatMap(cluster)]), '}\n'].join('\n');
}

function indent(lines: readonly string[]): string[] {
  return lines.map((line) => `  ${line}`);
}

function cluster({ id, title, variant: { nodes, edges, grid, summary, notes } }: Section): string[] {
  const heading: Label[] = [{ text: title, style: 'title' }, { text: summary, style: 'muted' }, ...notes];
  const body = [
    `label=<${markup(heading, 'left')}>;`,
    ...nodes.map((node) => `${id}_${node.id} [label=<${markup(node.lines)}>, ${NODE_STYLES[node.kind]}];`),
    ...edges.map((edge) => `${id}_${edge.from} -> ${id}_${edge.to} [${edgeAttributes(edge)}];`),
  ];
  const order = nodes.map((node) => `${id}_${node.id}`);
  if (grid.rows.length) {
    const rows = [grid.head, ...grid.rows].map((row) => `<tr>${row.map(cellMarkup).join('')}</tr>`);
    const table = `<table border="0" cellborder="1" cellspacing="0" cellpadding="4">${rows.join('')}</table>`;
    body.push(`${id}_grid [shape=plain, fontsize=9, label=<${table}>];`);
    order.push(`${id}_grid`);
  }
  return [`subgraph cluster_${id} {`, ...indent([...body, `${order.join(' -> ')} [style=invis];`]), '}'];
}

function edgeAttributes({ heading, src, dst, kind, faulty }: GraphEdge): string {
  const sides = dst.length ? `<tr>${cellMarkup({ lines: src })}<td>→</td>${cellMarkup({ lines: dst })}</tr>` : '';
  const label = `<table border="0"><tr><td colspan="3" align="left">${markup([heading])}</td></tr>${sides}</table>`;
  return `label=<${label}>, style=${EDGE_STYLES[kind]}${faulty ? `, color="${RED}"` : ''}`;
}

function cellMarkup({ lines }: Cell): string {
  return `<td align="left" valign="top">${markup(lines, 'left')}</td>`;
}

function markup(lines: readonly Label[], align = 'center'): string {
  return lines
    .map(({ text, style }) => {
      // Graphviz expands `\N` and its kin even in HTML labels, and rejects an empty element.
      const escaped = escapeXml(text).replaceAll('\\', '\\\\') || ' ';
      const color = COLORS[style];
      const styled =
        style === 'title' ? `<b>${escaped}</b>` : color ? `<font color="${color}">${escaped}</font>` : escaped;
      return `${styled}<br align="${align}"/>`;
    })
    .join('');
}
