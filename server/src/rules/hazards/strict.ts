// Whether one dependency may stand in for another. The specification and the validation layer differ on that, so
// a hazard that depends on the answer is never taken as proved.
import type { Timeline, Transition, Visit } from '../../model/timeline';
import { EXTERNAL, differ, is } from '../../model/values';
import { hazardsAround } from './around';
import { linksBetween } from './graph';
import type { Graph, Link } from './graph';
import type { Hazard } from './hazard';
import { destinationGap, sourceGap } from './route';
import { hazardsWithin } from './within';

const BY_ITSELF = 'no other dependency may stand in (as in the validation layer)';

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
  const known = new Set(found.filter((hazard) => hazard.timeline === timeline).map(keyOf));
  return [...atExit(graph, timeline), ...timeline.visits.flatMap((visit) => atEachEntrance(graph, timeline, visit))]
    .filter((hazard) => !known.has(keyOf(hazard)))
    .map((hazard) => ({ ...hazard, timeline, assumptions: [...hazard.assumptions, BY_ITSELF] }));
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

/** Each subpass that hands the attachment over in another layout gets a transition of its own. */
function atEachEntrance(graph: Graph, timeline: Timeline, visit: Visit): Hazard[] {
  const { subpass, layout } = visit;
  const entrances = graph.links.filter(({ src, dst }) => dst === subpass && src !== EXTERNAL);
  return [...new Set(entrances.map(({ src }) => src))].flatMap((source) => {
    const user = userBehind(graph, timeline, source);
    if (!user || !differ(user.layout, layout)) return [];
    const from = user.subpass;
    const transition: Transition = {
      operation: 'transition',
      from,
      subpass,
      layout,
      at: layout,
      writes: true,
      certain: true,
    };
    const visits = [
      { ...user, transition: undefined, first: [] },
      { ...visit, transition },
    ];
    const alone = keeping(graph, ({ src, dst }) => dst !== subpass || src === source);
    return hazardsWithin(alone, { ...timeline, visits, exit: { isKnown: false } });
  });
}

/** The visit whose contents and layout a subpass holds, by using or by preserving the attachment. */
function userBehind(graph: Graph, { visits, attachment }: Timeline, source: number): Visit | undefined {
  const preserves = graph.pass.subpasses.indexed[source]?.preserves.indexed ?? [];
  const isPreserved = preserves.some((entry) => is(entry, attachment.index as number));
  return visits.findLast(({ subpass }) => subpass === source || (isPreserved && graph.reaches(subpass, source)));
}
