// Subpasses that use one attachment with no path of dependencies between them.
import type { Access, Timeline, Visit } from '../../model/timeline';
import { lacks } from '../../model/values';
import { NO_MASKS, linkOf } from './graph';
import type { Graph } from './graph';
import { assumptionsOf, codeOf } from './hazard';
import type { Hazard } from './hazard';

export function races(graph: Graph, timeline: Timeline): Hazard[] {
  const { visits } = timeline;
  const reaches = (from: Visit, to: Visit): boolean => graph.reaches(from.subpass, to.subpass);
  return visits.flatMap((second, end) =>
    visits.slice(0, end).flatMap((first, start) => {
      if (reaches(first, second)) return [];
      // The missing dependency belongs where the path breaks.
      const between = visits.slice(start + 1, end);
      const target = between.find((visit) => reaches(visit, second));
      if (!target && between.some(({ isReadOnly }) => !isReadOnly)) return [];
      return racesOf(graph, timeline, first, second, target ?? second);
    }),
  );
}

export function mayShareViews(a: Visit | undefined, b: Visit): boolean {
  const mask = a?.viewMask.value;
  return !mask || !lacks(b.viewMask, mask);
}

function racesOf(graph: Graph, timeline: Timeline, first: Visit, second: Visit, target: Visit): Hazard[] {
  // A transition takes in every view.
  if (!second.isKnown || (!second.transition && !mayShareViews(first, second))) return [];
  const isShared = first.isReadOnly && second.isReadOnly && !second.transition;
  const isShifted = graph.shifted.some(({ src, dst }) => src >= first.subpass && dst <= second.subpass);
  const gaps = [{ ...NO_MASKS, link: linkOf(first.subpass, target.subpass, NO_MASKS) }];
  // What the subpass itself does says more than the transition that leads into it.
  const earlier = [...first.last, ...first.first, ...(first.transition && !isShared ? [first.transition] : [])];
  const later = [...(second.transition ? [second.transition] : []), ...second.first, ...second.last];
  const surest = (accesses: Access[], writes: boolean): Access | undefined => {
    const candidates = accesses.filter((access) => access.writes === writes);
    return candidates.find(({ certain }) => certain) ?? candidates[0];
  };
  const [firstWrite, firstRead] = [surest(earlier, true), surest(earlier, false)];
  const secondWrite = surest(later, true);
  const secondRead = secondWrite ? later.find(({ operation }) => operation === 'inputRead') : surest(later, false);
  const isReadSurer = !firstWrite || (!firstWrite.certain && firstRead?.certain);
  const pairs = [
    [firstWrite, secondWrite],
    [isReadSurer ? firstRead : undefined, secondWrite],
    [firstWrite, secondRead],
  ];
  return pairs.flatMap(([a, b]) => {
    if (!a || !b) return [];
    const assumptions = assumptionsOf(timeline, a, b, isShared);
    if (isShifted) assumptions.push('a view must wait for itself, which a viewOffset other than 0 does not provide');
    return { code: codeOf(a, b, 'RACING'), timeline, earlier: a, later: b, gaps, assumptions };
  });
}
