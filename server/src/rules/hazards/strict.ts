// Whether one dependency may stand in for another. The specification and the validation layer differ on that, so
// a hazard that depends on the answer is never taken as proved.
import { readsAspect, transitionTo } from '../../model/timeline';
import type { Operation, Timeline, Visit } from '../../model/timeline';
import { EXTERNAL, differ, is } from '../../model/values';
import { hazardsAround } from './around';
import { linksBetween } from './graph';
import type { Graph, Link } from './graph';
import type { Hazard } from './hazard';
import { hazardsWithout } from './idle';
import { races } from './races';
import { destinationGap, sourceGap } from './route';
import { hazardsWithin } from './within';

const BY_ITSELF = 'no other dependency may stand in (as in the validation layer)';
const UNTESTED = 'no draw touches that aspect (the validation layer overlooks depth and stencil tests)';
const OWN_SUBPASS = "a dependency's source scope holds only the accesses of its own subpass";

/** Adds an assumption to a hazard that some other dependency into the later subpass would seem to cover. */
export function withDoubts(graph: Graph, hazard: Hazard): Hazard {
  const { earlier, later, assumptions } = hazard;
  if (assumptions.length > 0 || hazard.code.includes('RACING')) return hazard;
  const entrances = graph.links.filter(
    (link) => link.dst === later.subpass && link.src !== EXTERNAL && destinationGap(link, earlier, later).length === 0,
  );
  if (earlier.operation === 'transition') {
    const isCovered = earlier.from !== EXTERNAL && earlier.subpass === later.subpass && entrances.length > 0;
    return isCovered ? { ...hazard, assumptions: [BY_ITSELF] } : hazard;
  }
  const isCovered =
    linksBetween(graph, earlier.subpass, later.subpass).length === 0 &&
    entrances.some((link) => graph.reaches(earlier.subpass, link.src) && sourceGap(link, earlier).length === 0);
  return isCovered ? { ...hazard, assumptions: [OWN_SUBPASS] } : hazard;
}

/** The hazards that only the layer's stricter reading adds to those `found` already. */
export function strictHazards(graph: Graph, timeline: Timeline, found: readonly Hazard[]): Hazard[] {
  if (graph.pass.subpasses.indexed.length < 2) return [];
  const entrances = entrancesOf(graph, timeline);
  const alone = [
    ...atExit(graph, timeline),
    ...entrances.flatMap((entrance) => [...hazardsWithin(...entrance), ...siblingRaces(graph, timeline, entrance[1])]),
  ].map((hazard) => ({ ...hazard, assumptions: [...hazard.assumptions, BY_ITSELF] }));
  const unseen: Operation[] = timeline.attachment.uses.some((use) => readsAspect(use, timeline.aspect))
    ? ['test']
    : ['test', 'inputRead'];
  const known = new Set(found.filter((hazard) => hazard.timeline === timeline).map(keyOf));
  return [...alone, ...hazardsOnEveryWay(unseen, UNTESTED, graph, timeline)]
    .filter((hazard) => !known.has(keyOf(hazard)))
    .map((hazard) => ({ ...hazard, timeline }));
}

/** `hazardsWithout`, for the pass as a whole and for each way into a subpass. */
export function hazardsOnEveryWay(
  absent: readonly Operation[],
  assumption: string,
  graph: Graph,
  timeline: Timeline,
): Hazard[] {
  const ways: Way[] = [[graph, timeline], ...entrancesOf(graph, timeline)];
  return ways.flatMap((way) => hazardsWithout(absent, assumption, ...way)).map((hazard) => ({ ...hazard, timeline }));
}

function keyOf({ earlier, later, gaps }: Hazard): string {
  const accesses = [earlier, later].flatMap(({ operation, subpass }) => [operation, subpass]);
  return [...accesses, gaps.at(-1)?.link.src].join();
}

function keeping(graph: Graph, isKept: (link: Link) => boolean): Graph {
  return { ...graph, links: graph.links.filter(isKept) };
}

/** An attachment leaves the pass only through the dependencies of the subpass that uses it last. */
function atExit(graph: Graph, timeline: Timeline): Hazard[] {
  const { subpass } = timeline.visits.at(-1) as Visit;
  if (!graph.links.some(({ src, dst }) => src === subpass && dst !== EXTERNAL)) return [];
  const direct = keeping(graph, ({ src, dst }) => dst !== EXTERNAL || src === subpass);
  return [...hazardsWithin(direct, timeline), ...hazardsAround(direct, timeline)];
}

/** A part of a pass: some of its dependencies, and some of an attachment's visits. */
type Way = readonly [Graph, Timeline];

/** Each subpass that hands the attachment over in another layout gets a transition of its own. */
function entrancesOf(graph: Graph, timeline: Timeline): Way[] {
  return timeline.visits.flatMap((visit) => {
    const { subpass, layout } = visit;
    const entrances = graph.links.filter(({ src, dst }) => dst === subpass && src !== EXTERNAL);
    return [...new Set(entrances.map(({ src }) => src))].flatMap((source): Way[] => {
      const user = userBehind(graph, timeline, source);
      if (!user || !differ(user.layout, layout)) return [];
      const visits = [
        { ...user, transition: undefined, first: [] },
        { ...visit, transition: transitionTo(layout, user.subpass, subpass, layout) },
      ];
      const alone = keeping(graph, ({ src, dst }) => dst !== subpass || src === source);
      return [[alone, { ...timeline, visits, exit: { isKnown: false } }]];
    });
  });
}

/** Two readers in one layout need no order, unless each gets a transition of its own. */
function siblingRaces(graph: Graph, timeline: Timeline, entrance: Timeline): Hazard[] {
  const entered = entrance.visits.at(-1) as Visit;
  const sibling = timeline.visits.findLast(({ subpass, transition }) => subpass < entered.subpass && transition);
  if (!sibling?.isReadOnly || differ(sibling.layout, entered.layout)) return [];
  return races(graph, { ...timeline, visits: [sibling, entered] }).filter(
    ({ earlier, later }) => earlier.writes && later.writes,
  );
}

/** The visit whose contents and layout a subpass holds, by using or by preserving the attachment. */
function userBehind(graph: Graph, { visits, attachment }: Timeline, source: number): Visit | undefined {
  const preserves = graph.pass.subpasses.indexed[source]?.preserves.indexed ?? [];
  const isPreserved = preserves.some((entry) => is(entry, attachment.index as number));
  return visits.findLast(({ subpass }) => subpass === source || (isPreserved && graph.reaches(subpass, source)));
}
