// Hazards between two accesses of one instance of a pass.
import type { Access, Timeline, Visit } from '../../model/timeline';
import { EXTERNAL, lacks } from '../../model/values';
import { NO_MASKS, linkOf } from './graph';
import type { Graph } from './graph';
import { aspectAssumptions, codeOf } from './hazard';
import type { Hazard } from './hazard';
import { gapsBetween } from './route';

export function hazardsWithin(graph: Graph, timeline: Timeline): Hazard[] {
  const hazards: Hazard[] = [];
  const check = (earlier: readonly Access[], later: readonly Access[], visit?: Visit): void => {
    hazards.push(...unordered(graph, timeline, earlier, later, visit));
  };
  // The latest writes, and the reads since.
  let writes: readonly Access[] = [];
  let reads: readonly Access[] = [];
  const visitOf = ({ subpass }: Access): Visit | undefined =>
    timeline.visits.find((visit) => visit.subpass === subpass);

  for (const visit of timeline.visits) {
    if (!visit.isKnown) [writes, reads] = [[], []];
    const { transition } = visit;
    const isWriting = transition !== undefined || visit.first.some((access) => access.writes);
    const pending = isWriting ? outstanding(writes, reads) : writes;
    const isOrdered = ({ subpass }: Access): boolean => graph.reaches(subpass, visit.subpass);
    for (const rival of new Set(pending.filter((access) => !isOrdered(access)).map(visitOf))) {
      if (rival) hazards.push(...races(graph, timeline, rival, visit));
    }

    if (transition) {
      check(
        pending.filter((access) => access.operation !== 'transition' && isOrdered(access)),
        [transition],
      );
      check([transition], visit.first, visit);
      [writes, reads] = [[transition], []];
    } else {
      const sharesViews = (access: Access): boolean =>
        access.operation === 'transition' || mayShareViews(visitOf(access), visit);
      const earlier = (accesses: readonly Access[]): Access[] => accesses.filter(isOrdered).filter(sharesViews);
      // A write that an earlier reader of the same kind has seen stays visible.
      const isSeen = (access: Access): boolean => earlier(reads).some((read) => read.operation === access.operation);
      // Draws come before the store, and tell the story better.
      const work = visit.first.filter(({ operation }) => operation !== 'store');
      const [newWrites, newReads] = [work.filter(({ writes }) => writes), work.filter(({ writes }) => !writes)];
      const workOf = (accesses: Access[]): Access[] => {
        const drawn = accesses.filter(({ operation }) => operation === 'draw');
        return drawn.length > 0 ? drawn : accesses;
      };
      check(workOf(earlier(outstanding(writes, reads))), newWrites, visit);
      check(
        workOf(earlier(writes)),
        newReads.filter((access) => !isSeen(access)),
        visit,
      );
    }

    // A load op is ordered before all of its subpass's work, which therefore needs nothing more of the transition.
    if (visit.first.some(({ operation }) => operation === 'load')) writes = [];
    const written = visit.last.filter((access) => access.writes);
    if (written.length > 0) [writes, reads] = [written, []];
    reads = [...reads, ...visit.last.filter((access) => !access.writes)];
  }

  const { transition } = timeline.exit;
  if (transition) check(timeline.visits.at(-1)?.last ?? [], [transition]);
  return hazards;
}

/** What a new write must wait for. Reads in a later subpass than a write have waited for that write themselves. */
function outstanding(writes: readonly Access[], reads: readonly Access[]): readonly Access[] {
  const latest = writes[0]?.subpass;
  return reads.some(({ subpass }) => subpass !== latest) ? reads : [...writes, ...reads];
}

function mayShareViews(a: Visit | undefined, b: Visit): boolean {
  const mask = a?.viewMask.value;
  return !mask || !lacks(b.viewMask, mask);
}

function unordered(
  graph: Graph,
  timeline: Timeline,
  earlierAccesses: readonly Access[],
  laterAccesses: readonly Access[],
  visit: Visit | undefined,
): Hazard[] {
  const hazards: Hazard[] = [];
  for (const later of laterAccesses) {
    for (const earlier of earlierAccesses) {
      const gaps = gapsBetween(graph, earlier, later);
      if (!gaps?.length) continue;
      const assumptions = assumptionsOf(timeline, earlier, later);
      if (later.operation === 'store' && visit?.isReadOnly)
        assumptions.push('the store op writes in a read-only layout');
      hazards.push({ code: codeOf(earlier, later), timeline, earlier, later, gaps, assumptions });
    }
  }
  return hazards;
}

/** Two subpasses that use the attachment with no path of dependencies between them. */
function races(graph: Graph, timeline: Timeline, first: Visit, second: Visit): Hazard[] {
  if (!second.transition && ((first.isReadOnly && second.isReadOnly) || !mayShareViews(first, second))) return [];
  const accessesOf = (visit: Visit): Access[] => [
    ...(visit.transition ? [visit.transition] : []),
    ...visit.first,
    ...visit.last,
  ];
  const rank = ({ certain, writes }: Access): number => Number(certain) * 2 + Number(writes);
  const strongest = (accesses: Access[]): Access | undefined => accesses.sort((a, b) => rank(b) - rank(a))[0];
  const shifted = graph.shifted.find(({ src, dst }) => src >= first.subpass && dst <= second.subpass);
  const gaps = [{ ...NO_MASKS, link: linkOf(first.subpass, second.subpass, NO_MASKS) }];

  const laters = [
    strongest(accessesOf(second).filter(({ writes }) => writes)),
    second.first.find(({ operation }) => operation === 'inputRead'),
  ].filter((access) => access !== undefined);
  return (laters.length > 0 ? laters : second.first.slice(0, 1)).flatMap((later) => {
    // What the subpass itself does says more than the transition that leads into it.
    const earlier = strongest(
      accessesOf(first)
        .reverse()
        .filter(({ writes }) => writes || later.writes),
    );
    if (!earlier) return [];
    const assumptions = assumptionsOf(timeline, earlier, later);
    if (shifted) assumptions.push('a view must wait for itself, which a viewOffset other than 0 does not provide');
    return { code: codeOf(earlier, later, 'RACING'), timeline, earlier, later, gaps, assumptions };
  });
}

function assumptionsOf(timeline: Timeline, ...accesses: Access[]): string[] {
  const assumed = accesses.filter(({ certain, subpass }) => !certain && subpass !== EXTERNAL);
  const clauses = assumed.map(({ operation, subpass }) => {
    if (operation.startsWith('resolve')) return 'the device resolves depth in the color output stage';
    const verb = operation === 'draw' ? 'draws to' : operation === 'test' ? 'tests against' : 'reads';
    return `subpass ${subpass} ${verb} it`;
  });
  return [...new Set(clauses), ...aspectAssumptions(timeline)];
}
