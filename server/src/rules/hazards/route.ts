// Whether the dependencies order two accesses and, if not, the fewest bits that would make them.
import type { Masks } from '../../model/implicit-dependencies';
import type { Access, MemoryAccess } from '../../model/timeline';
import { EXTERNAL } from '../../model/values';
import { splitBits } from '../../vulkan/constants';
import { STAGE, accessesSupportedBy } from '../../vulkan/sync';
import { NO_MASKS } from './graph';
import type { Graph, Link, Scope } from './graph';

/** Bits that a link lacks. */
export interface Gap extends Masks {
  readonly link: Link;
}

export const MASKS = ['srcStages', 'srcAccess', 'dstStages', 'dstAccess'] as const;

/** Empty if `later` is ordered after `earlier`; undefined if no path of dependencies leads there. */
export function gapsBetween(graph: Graph, earlier: Access, later: Access): Gap[] | undefined {
  const routes: { isDirect: boolean; gaps: Gap[] }[] = [];
  for (const [link, gaps] of routesFrom(graph, earlier, later.subpass)) {
    if (link.dst !== later.subpass) continue;
    const all = [...gaps, ...destinationGap(link, earlier, later)];
    if (all.length === 0) return all;
    routes.push({ isDirect: startsAt(graph, link, earlier, later.subpass), gaps: all });
  }
  const direct = routes.filter(({ isDirect }) => isDirect);
  return cheapest((direct.length > 0 ? direct : routes).map(({ gaps }) => gaps));
}

/** Each link that can come after `earlier` on the way to `goal`, with what it takes to make it wait. */
export function routesFrom(graph: Graph, earlier: Access, goal: number): Map<Link, Gap[]> {
  const routes = new Map<Link, Gap[]>();
  for (const link of graph.links) {
    if (link.dst > goal) continue;
    if (startsAt(graph, link, earlier, goal)) {
      routes.set(link, earlier.operation === 'transition' ? [] : sourceGap(link, earlier));
    } else if (link.src !== EXTERNAL) {
      const options: Gap[][] = [];
      for (const [before, gaps] of routes) {
        if (before.dst === link.src) options.push([...gaps, ...chainGaps(before, link)]);
      }
      const best = cheapest(options);
      if (best) routes.set(link, best);
    }
  }
  return routes;
}

/** A transition is inside the links that lead from the old layout's subpass to a user of the new one. */
function startsAt(graph: Graph, link: Link, earlier: Access, goal: number): boolean {
  if (earlier.operation !== 'transition') return link.src === earlier.subpass;
  if (link.dst !== earlier.subpass && link.dst !== goal) return false;
  if (link.src === earlier.from) return true;
  return earlier.subpass !== EXTERNAL && link.src < earlier.subpass && graph.reaches(earlier.from, link.src);
}

export function chains(first: Link, second: Link): boolean {
  return (first.after.execution & second.before.execution) !== 0n;
}

/** Color output is the last stage, so a dependency that waits for it waits for every graphics stage. */
function chainGaps(first: Link, second: Link): Gap[] {
  if (chains(first, second)) return [];
  const stage = STAGE.COLOR_ATTACHMENT_OUTPUT;
  return [
    ...(first.after.execution & stage ? [] : [{ ...NO_MASKS, link: first, dstStages: stage }]),
    ...(second.before.execution & stage ? [] : [{ ...NO_MASKS, link: second, srcStages: stage }]),
  ];
}

export function sourceGap(link: Link, earlier: MemoryAccess): Gap[] {
  const [srcStages, srcAccess] = lacking(link.before, earlier, earlier.writes);
  return srcStages || srcAccess ? [{ ...NO_MASKS, link, srcStages, srcAccess }] : [];
}

export function destinationGap(link: Link, earlier: Access, later: Access): Gap[] {
  if (later.operation === 'transition') return [];
  const [dstStages, dstAccess] = lacking(link.after, later, earlier.writes);
  return dstStages || dstAccess ? [{ ...NO_MASKS, link, dstStages, dstAccess }] : [];
}

/** After a read, the execution scope is enough. After a write, the very stage and access must be named. */
function lacking(scope: Scope, access: MemoryAccess, afterWrite: boolean): [stage: bigint, access: bigint] {
  const stages = access.stage | (access.otherStages ?? 0n);
  if (!afterWrite) return [scope.execution & stages ? 0n : access.stage, 0n];
  const named = scope.stages & stages;
  // Of several stages and accesses, not every pair goes together.
  const possible = named && (access.otherAccesses ? accessesSupportedBy(named) : access.access);
  if (scope.accesses & possible & (access.access | (access.otherAccesses ?? 0n))) return [0n, 0n];
  return [possible & access.access ? 0n : access.stage, scope.accesses & access.access ? 0n : access.access];
}

export function cheapest(options: readonly Gap[][]): Gap[] | undefined {
  if (options.length < 2) return options[0];
  const costs = options.map(costOf);
  return options[costs.indexOf(Math.min(...costs))];
}

/** The number of bits. Of two dependencies that lack equally many, the one that names the stages is the one meant. */
function costOf(gaps: readonly Gap[]): number {
  const count = (mask: bigint): number => splitBits(mask).length;
  return gaps.reduce(
    (sum, gap) =>
      sum + 1.1 * (count(gap.srcStages) + count(gap.dstStages)) + count(gap.srcAccess) + count(gap.dstAccess),
    0,
  );
}

/** One gap per link. */
export function mergeGaps(gaps: readonly Gap[]): Gap[] {
  const byLink = new Map<Link, Gap>();
  for (const gap of gaps) {
    const known = byLink.get(gap.link);
    byLink.set(gap.link, known ? { link: gap.link, ...joinMasks(known, gap) } : gap);
  }
  return [...byLink.values()];
}

export function joinMasks(a: Masks, b: Masks): Masks {
  return {
    srcStages: a.srcStages | b.srcStages,
    srcAccess: a.srcAccess | b.srcAccess,
    dstStages: a.dstStages | b.dstStages,
    dstAccess: a.dstAccess | b.dstAccess,
  };
}
