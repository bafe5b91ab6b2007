// Where wires run. The layout gives each a column in every row; they change columns only in the gaps between rows,
// so none passes behind another's card.
import type { Box, Layout, Link, Point } from './layout';

type Ends = Pick<Link, 'from' | 'to'>;

/** A wire's way across one gap, downward. */
interface Crossing {
  readonly top: number;
  readonly bottom: number;
  upper: number;
  lower: number;
  lane?: number;
}

const PORT_INSET = 18;
const PORT_SPACING = 16;
/** Kept clear at the top and at the bottom of a gap, for a corner and an arrowhead. */
const ABOVE_LANES = 4;
const BELOW_LANES = 9;

/** The corners of each link, from its source to its destination. */
export function routesOf(layout: Layout, links: readonly Ends[]): Point[][] {
  const boxes = [...layout.nodes, ...layout.links.map(({ label }) => label)];
  const reach = (y: number): number =>
    Math.max(0, ...boxes.map((box) => (Math.abs(box.y - y) < 1 ? box.height / 2 : 0)));
  const wires = links.map(({ from, to }, index) => {
    const [upper, lower] = [Math.min(from, to), Math.max(from, to)].map((place) => layout.nodes[place]) as [Box, Box];
    const stations = [upper, ...(layout.links[index]?.points.slice(1, -1) ?? []), lower];
    const crossings = stations.slice(1).map((next, step): Crossing => {
      const { x, y } = stations[step] as Point;
      return { top: y + reach(y), bottom: next.y - reach(next.y), upper: x, lower: next.x };
    });
    return { upper, lower, crossings: from === to ? [] : crossings };
  });
  for (const node of layout.nodes) {
    const leaving = wires.flatMap(({ upper, crossings }) => (upper === node ? crossings.slice(0, 1) : []));
    const arriving = wires.flatMap(({ lower, crossings }) => (lower === node ? crossings.slice(-1) : []));
    assignPorts(node, leaving, 'upper');
    assignPorts(node, arriving, 'lower');
  }
  assignLanes(wires.flatMap(({ crossings }) => crossings));

  return wires.map(({ upper, lower, crossings }, index) => {
    const [first, last] = [crossings[0], crossings.at(-1)];
    if (!first || !last) {
      const earlier = wires.slice(0, index).filter((other) => other.upper === upper && other.lower === upper);
      return loop(upper, layout.links[index]?.label ?? upper, earlier.length);
    }
    const route = [
      { x: first.upper, y: upper.y + upper.height / 2 },
      ...crossings.flatMap(({ lane: y, ...ends }) => (y ? [ends.upper, ends.lower].map((x) => ({ x, y })) : [])),
      { x: last.lower, y: lower.y - lower.height / 2 },
    ];
    return upper === layout.nodes[links[index]?.from ?? 0] ? route : route.reverse();
  });
}

/** A wire that can meet the node straight does so. The others line up beside it in the order of their columns. */
function assignPorts(node: Box, crossings: readonly Crossing[], end: 'upper' | 'lower'): void {
  const column = (crossing: Crossing): number => crossing[end === 'upper' ? 'lower' : 'upper'];
  const half = node.width / 2 - PORT_INSET;
  const straight = crossings.filter((crossing) => Math.abs(column(crossing) - node.x) <= half);
  for (const crossing of straight) crossing[end] = column(crossing);
  for (const side of [-1, 1]) {
    const offset = (crossing: Crossing): number => side * (column(crossing) - node.x);
    const bent = crossings.filter((crossing) => offset(crossing) > half).sort((a, b) => offset(a) - offset(b));
    const taken = Math.max(0, ...straight.map(offset));
    const spacing = Math.min(PORT_SPACING, (half + PORT_INSET / 2 - taken) / bent.length);
    bent.forEach((crossing, index) => (crossing[end] = node.x + side * (taken + spacing * (index + 1))));
  }
}

/** Of the wires that go the same way in one gap, the one that is furthest ahead turns first. */
function assignLanes(crossings: readonly Crossing[]): void {
  const wayOf = ({ upper, lower }: Crossing): number => (Math.abs(lower - upper) < 1 ? 0 : Math.sign(lower - upper));
  for (const crossing of crossings) {
    const { top, bottom, upper } = crossing;
    const way = wayOf(crossing);
    if (way === 0) continue;
    const fellows = crossings.filter((other) => Math.abs(other.top - top) < 1 && wayOf(other) === way);
    const ahead = fellows.filter((other) => way * other.upper > way * upper).length;
    const room = bottom - top - ABOVE_LANES - BELOW_LANES;
    crossing.lane = top + ABOVE_LANES + (room * (ahead + 1)) / (fellows.length + 1);
  }
}

/** From a node's right side to its card and back. Each further loop of the node is a little taller. */
function loop(node: Box, card: Box, earlier: number): Point[] {
  const spread = Math.min(6 + 6 * earlier, node.height / 2 - 2);
  const [near, far] = [node.x + node.width / 2, card.x];
  return [
    { x: near, y: node.y - spread },
    { x: far, y: node.y - spread },
    { x: far, y: node.y + spread },
    { x: near, y: node.y + spread },
  ];
}
