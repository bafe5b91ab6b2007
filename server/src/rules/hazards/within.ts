// Hazards between two accesses of one instance of a pass, where a path of dependencies leads from one to the other.
import type { Access, Timeline, Visit } from '../../model/timeline';
import { EXTERNAL } from '../../model/values';
import { ACCESS } from '../../vulkan/sync';
import type { Graph } from './graph';
import { assumptionsOf, codeOf } from './hazard';
import type { Hazard } from './hazard';
import { mayShareViews } from './races';
import { gapsBetween } from './route';

export function hazardsWithin(graph: Graph, timeline: Timeline): Hazard[] {
  const { visits, exit } = timeline;
  const hazards: Hazard[] = [];
  const check = (earlierAccesses: readonly Access[], laterAccesses: readonly Access[], visit?: Visit): void => {
    for (const later of laterAccesses) {
      for (const earlier of earlierAccesses) {
        const gaps = gapsBetween(graph, earlier, later);
        if (!gaps?.length) continue;
        const assumptions = assumptionsOf(timeline, earlier, later, visit?.isReadOnly);
        hazards.push({ code: codeOf(earlier, later), timeline, earlier, later, gaps, assumptions });
      }
    }
  };
  // The latest writes, and the reads since.
  let writes: readonly Access[] = [];
  let reads: readonly Access[] = [];

  for (const visit of visits) {
    if (!visit.isKnown) [writes, reads] = [[], []];
    const { transition } = visit;
    if (transition) {
      check(outstanding(writes, reads).filter(isNoTransition), [transition]);
      // A race is told once, not again for each access after it.
      const isRacing = transition.from !== EXTERNAL && !graph.reaches(transition.from, visit.subpass);
      if (!isRacing) check([transition], visit.first, visit);
      [writes, reads] = [[transition], []];
    } else {
      const sharesViews = ({ operation, subpass }: Access): boolean =>
        operation === 'transition' ||
        mayShareViews(
          visits.find((other) => other.subpass === subpass),
          visit,
        );
      // A write that an earlier reader of the same kind has seen stays visible.
      const isSeen = ({ operation }: Access): boolean =>
        reads.some(
          (read) =>
            read.operation === operation &&
            graph.reaches(read.subpass, visit.subpass) &&
            writes.every((write) => write.operation === 'transition' || write.subpass !== read.subpass),
        );
      const work = visit.first.filter(({ operation }) => operation !== 'store');
      const newWrites = work.filter((access) => access.writes);
      const newReads = work.filter((access) => !access.writes && !isSeen(access));
      check(drawsOrAll(outstanding(writes, reads).filter(sharesViews)), newWrites);
      check(drawsOrAll(writes.filter(sharesViews)), newReads);
    }

    // A load op is ordered before all of its subpass's work, which therefore needs nothing more of the transition.
    if (visit.first.some(({ operation }) => operation === 'load')) writes = [];
    const written = visit.last.filter((access) => access.writes);
    if (written.length > 0) [writes, reads] = [written, []];
    reads = [...reads, ...visit.last.filter((access) => !access.writes)];
  }

  if (exit.transition) check(visits.at(-1)?.last ?? [], [exit.transition]);
  const likely = hazards.filter((hazard) => !assumesDisclaimedWrite(graph, hazard));
  return likely.map((hazard) => foldTest(hazard, likely));
}

/** Dependencies into a subpass that name depth reads and no depth write say that its draws only test. */
function assumesDisclaimedWrite({ links }: Graph, { timeline, earlier, later }: Hazard): boolean {
  const isDrawn = ({ operation }: Access): boolean => operation === 'draw' || operation === 'test';
  if (timeline.aspect === 'color' || !isDrawn(earlier) || !isDrawn(later)) return false;
  const names = (subpass: number, access: bigint): boolean =>
    links.some(({ dst, dependency, after }) => dependency && dst === subpass && (after.accesses & access) !== 0n);
  return [earlier, later].some(
    ({ writes, subpass }) =>
      writes &&
      subpass !== timeline.visits[0]?.subpass &&
      names(subpass, ACCESS.DEPTH_STENCIL_ATTACHMENT_READ) &&
      !names(subpass, ACCESS.DEPTH_STENCIL_ATTACHMENT_WRITE),
  );
}

function isNoTransition({ operation }: Access): boolean {
  return operation !== 'transition';
}

/** What a new write must wait for. Reads in a later subpass than a write have waited for that write themselves. */
function outstanding(writes: readonly Access[], reads: readonly Access[]): readonly Access[] {
  const latest = writes[0]?.subpass;
  return reads.some(({ subpass }) => subpass !== latest) ? reads : [...writes, ...reads];
}

/** In an unchanged layout, only draws make two subpasses meet in practice, so the hazard is told in their terms. */
function drawsOrAll(accesses: readonly Access[]): readonly Access[] {
  const draws = accesses.filter(({ operation }) => operation === 'draw');
  return draws.length > 0 ? draws : accesses;
}

/** A depth test and the depth write of the same draw are one cause, which goes by the write's code. */
function foldTest(hazard: Hazard, all: readonly Hazard[]): Hazard {
  const side = hazard.later.operation === 'test' ? 'later' : hazard.earlier.operation === 'test' && 'earlier';
  const write =
    side &&
    all.find(
      (other) =>
        other[side].operation === 'draw' &&
        other.earlier.subpass === hazard.earlier.subpass &&
        other.later.subpass === hazard.later.subpass &&
        other.gaps[0]?.link === hazard.gaps[0]?.link,
    );
  return write ? { ...write, gaps: hazard.gaps } : hazard;
}
