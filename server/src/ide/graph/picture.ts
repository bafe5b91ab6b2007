// Draws a diagram as SVG shapes. The font is monospaced, so that sizes are known without measuring.
import { layOut } from './layout';
import type { Box, Layout, Point, Size } from './layout';
import { routesOf } from './routes';
import { boxShape, lineThrough, arrowHead, textShape, widthOf, LINE_HEIGHT, TITLE_HEIGHT } from './shapes';
import type { Diagram, GraphEdge, GraphNode, Label, Picture, Shape } from './types';

const PADDING = 8;
const ARROW_COLUMN = 24;
const RULE_GAP = 5;
const ARROW_LENGTH = 8;
/** About what a panel beside the code can show. A wider picture puts each card's two sides above each other. */
const PANEL_WIDTH = 720;

export function pictureOf({ nodes, edges }: Diagram): Picture {
  const places = new Map(nodes.map(({ id }, index) => [id, index]));
  const ends = edges.map(({ from, to }) => ({ from: places.get(from) ?? 0, to: places.get(to) ?? 0 }));
  const arrange = (stacked: boolean): Layout =>
    layOut(
      nodes.map(nodeSize),
      ends.map((end, index) => ({ ...end, ...cardSize(edges[index] as GraphEdge, stacked) })),
    );
  const stacked = arrange(false).width > PANEL_WIDTH;
  const layout = arrange(stacked);
  const routes = routesOf(layout, ends);

  const wires: Shape[] = [];
  const cards: Shape[] = [];
  layout.links.forEach(({ label }, index) => {
    const edge = edges[index] as GraphEdge;
    const classes = `${edge.kind}${edge.faulty ? ' faulty' : ''}`;
    wires.push({ tag: 'g', attributes: { class: `wire ${classes}` }, children: wireShapes(routes[index] ?? []) });
    cards.push({ ...cardShape(edge, label, stacked), attributes: { class: `card ${classes}` } });
  });
  const boxes = nodes.map((node, index) => nodeShape(node, layout.nodes[index] as Box));
  const placed = [...layout.nodes, ...layout.links.map(({ label }) => label)];
  return {
    width: Math.ceil(
      Math.max(...placed.map(({ x, width }) => x + width / 2), ...routes.flat().map(({ x }) => x)) + PADDING,
    ),
    height: Math.ceil(Math.max(...placed.map(({ y, height }) => y + height / 2)) + PADDING),
    shapes: [...wires, ...inReadingOrder([...boxes, ...cards], placed)],
  };
}

/** The order of the shapes is the order of the Tab key. */
function inReadingOrder(shapes: readonly Shape[], boxes: readonly Box[]): Shape[] {
  return shapes
    .map((shape, index) => ({ shape, box: boxes[index] as Box }))
    .sort((a, b) => a.box.y - b.box.y || a.box.x - b.box.x)
    .map(({ shape }) => shape);
}

function nodeSize({ lines }: GraphNode): Size {
  const height = 2 * PADDING + TITLE_HEIGHT + (lines.length - 1) * LINE_HEIGHT - 4;
  return { width: Math.max(150, widthOf(lines) + 4 * PADDING), height };
}

function nodeShape({ kind, lines, source }: GraphNode, box: Box): Shape {
  const top = box.y - box.height / 2 + PADDING + TITLE_HEIGHT - 6;
  const texts = lines.map((line, index) => textShape(line, box.x, top + index * LINE_HEIGHT, 'middle'));
  const outline = boxShape(box, kind === 'external' ? box.height / 2 : 6);
  const detail = lines.map(({ text }) => text).join(', ');
  return { tag: 'g', attributes: { class: `node ${kind}` }, children: [outline, ...texts], detail, source };
}

function cardSize({ heading, src, dst }: GraphEdge, stacked: boolean): Size {
  const sides = stacked ? widthOf([...src, ...dst]) + ARROW_COLUMN / 2 : widthOf(src) + ARROW_COLUMN + widthOf(dst);
  const lines = stacked ? src.length + dst.length : Math.max(src.length, dst.length);
  return {
    width: Math.max(widthOf([heading]), lines ? sides : 0) + 2 * PADDING,
    height: (lines + 1) * LINE_HEIGHT + PADDING + 2 + (stacked && lines ? RULE_GAP : 0),
  };
}

function cardShape(edge: GraphEdge, box: Box, stacked: boolean): Shape {
  const { heading, src, dst, source } = edge;
  const left = box.x - box.width / 2 + PADDING;
  const top = box.y - box.height / 2 + LINE_HEIGHT + 1;
  const column = (lines: readonly Label[], x: number, y: number): Shape[] =>
    lines.map((line, index) => textShape(line, x, y + (index + 1) * LINE_HEIGHT));
  const arrow: Label[] = dst.length ? [{ text: '→', style: 'muted' }] : [];
  const [x, y] = stacked
    ? [left + ARROW_COLUMN / 2, top + src.length * LINE_HEIGHT + RULE_GAP]
    : [left + widthOf(src) + ARROW_COLUMN, top];
  const children = [
    boxShape(box, 4),
    textShape(heading, left, top),
    ...column(src, stacked ? x : left, top),
    ...column(arrow, stacked ? left : x - ARROW_COLUMN / 2 - 3, y),
    ...column(dst, x, y),
  ];
  const side = (lines: readonly Label[]): string => lines.map(({ text }) => text).join(', ');
  const detail = dst.length ? `${heading.text}: ${side(src)} → ${side(dst)}` : heading.text;
  return { tag: 'g', attributes: {}, children, detail, source };
}

function wireShapes(route: readonly Point[]): Shape[] {
  const [before, tip] = route.slice(-2) as [Point, Point];
  const direction = before.y === tip.y ? { x: -1, y: 0 } : { x: 0, y: Math.sign(tip.y - before.y) };
  const base = { x: tip.x - direction.x * ARROW_LENGTH, y: tip.y - direction.y * ARROW_LENGTH };
  return [lineThrough([...route.slice(0, -1), base]), arrowHead(base, tip)];
}
