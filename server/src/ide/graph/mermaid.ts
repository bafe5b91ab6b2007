import { sectionsOf } from './document';
import type { Section } from './document';
import type { GraphEdge, Grid, Label, PassGraph } from './types';

const RED = '#cf222e';

/** One flowchart with a subgraph for each variant of each pass. Mermaid has no tables, so an attachment is a box. */
export function toMermaid(graphs: readonly PassGraph[]): string {
  const lines = ['flowchart TB'];
  const faultyLinks: number[] = [];
  let links = 0;
  for (const section of sectionsOf(graphs)) {
    const { id, title, variant } = section;
    const order = orderOf(section);
    variant.edges.forEach(({ faulty }, index) => faulty && faultyLinks.push(links + index));
    links += variant.edges.length + order.length;
    const body = [...nodeLines(section), ...variant.edges.map((edge) => edgeLine(id, edge)), ...order];
    lines.push(
      `  subgraph ${id}[${quote([title])}]`,
      '    direction TB',
      ...body.map((line) => `    ${line}`),
      '  end',
    );
  }
  if (faultyLinks.length) lines.push(`  linkStyle ${faultyLinks.join(',')} stroke:${RED},color:${RED}`);
  return `${lines.join('\n')}\n`;
}

function nodeLines({ id, variant: { nodes, grid, notes } }: Section): string[] {
  return [
    ...nodes.map((node) => {
      const label = quote(texts(node.lines));
      return `${id}_${node.id}${node.kind === 'external' ? `([${label}])` : `(${label})`}`;
    }),
    ...grid.rows.map((_, row) => `${id}_a${row}[${quote(attachmentLines(grid, row))}]`),
    ...(notes.length ? [`${id}_notes[${quote(texts(notes))}]`] : []),
  ];
}

function attachmentLines({ head, rows }: Grid, row: number): string[] {
  return (rows[row] ?? []).flatMap(({ lines }, column) =>
    lines.length ? `${head[column]?.lines[0]?.text}: ${texts(lines).join(', ')}` : [],
  );
}

function edgeLine(id: string, { from, to, kind, heading, src, dst }: GraphEdge): string {
  const sides = dst.length ? [...texts(src), '↓', ...texts(dst)] : [];
  return `${id}_${from} ${kind === 'explicit' ? '-->' : '-.->'}|${quote([heading.text, ...sides])}| ${id}_${to}`;
}

/** Invisible links keep the subpasses in order, and the attachments below them. */
function orderOf({ id, variant: { nodes, edges, grid } }: Section): string[] {
  const gaps = nodes.flatMap((node, index) => {
    const next = nodes[index + 1];
    const isJoined = !next || edges.some(({ from, to }) => from === node.id && to === next.id);
    return isJoined ? [] : `${id}_${node.id} ~~~ ${id}_${next.id}`;
  });
  return [...gaps, ...grid.rows.map((_, row) => `${id}_${nodes.at(-1)?.id} ~~~ ${id}_a${row}`)];
}

function texts(lines: readonly Label[]): string[] {
  return lines.map(({ text }) => text);
}

/** Whatever Mermaid, Markdown or HTML could read as markup becomes a character code. */
function quote(lines: readonly string[]): string {
  const escape = (text: string): string =>
    text
      .replace(/\p{Cc}/gu, ' ')
      .replace(/[^\w ,.?()/\u0080-\uffff-]|(?<![a-z\d])_|_(?![a-z\d])/gi, (mark) => `#${mark.charCodeAt(0)};`);
  return `"${lines.map(escape).join('<br>')}"`;
}
