import { Graph, layout } from '@dagrejs/dagre';
import type { EdgeLabel, GraphLabel, NodeLabel, Point } from '@dagrejs/dagre';

export type { Point };

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** `x` and `y` are the centre. */
export type Box = Size & Point;

/** `from` and `to` are places in the list of nodes. The size is that of the label. */
export type Link = Size & { readonly from: number; readonly to: number };

export interface Layout extends Size {
  readonly nodes: readonly Box[];
  /** The points run from the upper node to the lower. */
  readonly links: readonly { readonly label: Box; readonly points: readonly Point[] }[];
}

const CACHE_SIZE = 64;
const cache = new Map<string, Layout>();

/** Nodes go from top to bottom in the given order. Most keystrokes change no size, so results are kept. */
export function layOut(nodes: readonly Size[], links: readonly Link[]): Layout {
  const key = JSON.stringify([nodes, links]);
  const result = cache.get(key) ?? straightest(nodes, links);
  if (cache.size >= CACHE_SIZE) cache.clear();
  cache.set(key, result);
  return result;
}

/** The chain of subpasses reads best as one column, and no single alignment always gives that. */
function straightest(nodes: readonly Size[], links: readonly Link[]): Layout {
  const spread = (placed: Layout): number =>
    Math.max(...placed.nodes.map(({ x }) => x)) - Math.min(...placed.nodes.map(({ x }) => x));
  const first = compute(nodes, links, 'UR');
  if (spread(first) < 1) return first;
  const second = compute(nodes, links, 'UL');
  return spread(second) < spread(first) ? second : first;
}

function compute(nodes: readonly Size[], links: readonly Link[], align: GraphLabel['align']): Layout {
  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>({ multigraph: true });
  graph.setGraph({ rankdir: 'TB', align, nodesep: 36, edgesep: 16, ranksep: 54, marginx: 8, marginy: 8 });
  nodes.forEach((size, index) => graph.setNode(`n${index}`, { ...size }));
  const edges = links.map(({ from, to, width, height }, index) => {
    const edge = { v: `n${Math.min(from, to)}`, w: `n${Math.max(from, to)}`, name: `e${index}` };
    graph.setEdge(edge, { width, height, labelpos: 'c', weight: Math.abs(from - to) === 1 ? 4 : 1 });
    return edge;
  });
  for (let index = 1; index < nodes.length; index++) {
    const [upper, lower] = [`n${index - 1}`, `n${index}`];
    if (!edges.some(({ v, w }) => v === upper && w === lower)) graph.setEdge(upper, lower, { weight: 4 }, 'order');
  }
  layout(graph);
  const boxOf = ({ x = 0, y = 0 }: Partial<Point>, { width, height }: Size): Box => ({ x, y, width, height });
  return {
    width: graph.graph().width ?? 0,
    height: graph.graph().height ?? 0,
    nodes: nodes.map((size, index) => boxOf(graph.node(`n${index}`), size)),
    links: edges.map((edge, index) => {
      const placed = graph.edge(edge);
      return { label: boxOf(placed, links[index] as Link), points: placed.points ?? [] };
    }),
  };
}
