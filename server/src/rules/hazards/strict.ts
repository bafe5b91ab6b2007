// The validation layer does not let one route stand in for another where the specification can be read to do so.
import type { Timeline, Transition, Visit } from '../../model/timeline';
import { EXTERNAL, differ, is } from '../../model/values';
import { hazardsAround } from './around';
import type { Graph, Link } from './graph';
import type { Hazard } from './hazard';
import { hazardsWithin } from './within';

const BY_ITSELF = 'that dependency must order them by itself, as the validation layer demands';

/** The hazards that only this stricter reading adds to those `found` already. */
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
