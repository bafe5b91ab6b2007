// A draw's access to an attachment stands between the transition before it and the resolve or store after it.
import type { Operation, Timeline, Transition } from '../../model/timeline';
import type { Graph } from './graph';
import { aspectAssumptions, codeOf } from './hazard';
import type { Hazard } from './hazard';
import { gapsBetween } from './route';

/** The hazards that lie bare if the `absent` operations never happen. */
export function hazardsWithout(
  absent: readonly Operation[],
  assumption: string,
  graph: Graph,
  timeline: Timeline,
): Hazard[] {
  const hazards: Hazard[] = [];
  const assumptions = [assumption, ...aspectAssumptions(timeline)];
  let earlier: Transition | undefined;
  for (const { isKnown, transition, first, last, resolveRead } of timeline.visits) {
    const isIdle =
      isKnown &&
      first.length > 0 &&
      first.every(({ operation }) => operation === 'store' || absent.includes(operation));
    earlier = isIdle ? (transition ?? earlier) : undefined;
    const later = resolveRead ?? last.find(({ operation }) => operation === 'store');
    if (!earlier || !later) continue;
    // A store that opens its subpass is checked against the transition in any case.
    const gaps =
      transition && first.some(({ operation }) => operation === later.operation)
        ? []
        : gapsBetween(graph, earlier, later);
    if (gaps?.length) hazards.push({ code: codeOf(earlier, later), timeline, earlier, later, gaps, assumptions });
  }
  return hazards;
}
