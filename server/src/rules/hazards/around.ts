// Hazards between a pass and what usually comes before and after it. Each rests on an assumption.
import { READ_ONLY_LAYOUTS, memoryAccess } from '../../model/timeline';
import type { Access, MemoryAccess, Timeline, Visit } from '../../model/timeline';
import { EXTERNAL, areEqual, is } from '../../model/values';
import type { Datum, Span } from '../../model/values';
import { ACCESS, STAGE, expandStages, stagesSupporting } from '../../vulkan/sync';
import { linksBetween } from './graph';
import type { Graph, Link } from './graph';
import { aspectAssumptions, codeOf } from './hazard';
import type { Hazard } from './hazard';
import { chains, cheapest, destinationGap, gapsBetween, routesFrom, sourceGap } from './route';
import type { Gap } from './route';

const TEST_STAGES = STAGE.EARLY_FRAGMENT_TESTS | STAGE.LATE_FRAGMENT_TESTS;
const STORE = 'VK_ATTACHMENT_STORE_OP_STORE';
const SHARED = 'frames share the image with no other synchronization';

export function hazardsAround(graph: Graph, timeline: Timeline): Hazard[] {
  const found = [previousFrame, nextFrame, earlierContents, acquire, consumer].flatMap((check) =>
    check(graph, timeline),
  );
  return found.map((hazard) => ({ ...hazard, assumptions: [...hazard.assumptions, ...aspectAssumptions(timeline)] }));
}

function firstVisit({ visits }: Timeline): Visit {
  return visits[0] as Visit;
}

/** The accesses that must wait for whatever had the image before the pass. */
export function arriving(timeline: Timeline): readonly Access[] {
  const { isKnown, transition, first } = firstVisit(timeline);
  return transition ? [transition] : isKnown ? first : [];
}

/** The accesses that whatever has the image next must wait for. */
export function leaving({ exit, visits }: Timeline): readonly Access[] {
  if (exit.transition) return [exit.transition];
  return exit.isKnown ? (visits.at(-1)?.last ?? []) : [];
}

/** The outgoing links that wait for an access. */
export function exitsAfter(graph: Graph, access: Access): Link[] {
  const routes = [...routesFrom(graph, access, EXTERNAL)];
  return routes.filter(([link, gaps]) => link.dst === EXTERNAL && gaps.length === 0).map(([link]) => link);
}

/** What the incoming links lack to order `later` after an access before the pass, which `exits` already wait for. */
export function entryGaps(graph: Graph, earlier: Access, exits: readonly Link[], later: Access): Gap[] | undefined {
  if (later.operation !== 'transition' && exits.some((exit) => destinationGap(exit, earlier, later).length === 0)) {
    return [];
  }
  const options = linksBetween(graph, EXTERNAL, later.subpass).flatMap((link) => {
    const after = destinationGap(link, earlier, later);
    if (exits.some((exit) => chains(exit, link))) return [after];
    return earlier.operation === 'transition' ? [] : [[...sourceGap(link, earlier), ...after]];
  });
  return cheapest(options);
}

function writtenEntries(graph: Graph, { subpass }: Access): Link[] {
  return linksBetween(graph, EXTERNAL, subpass).filter(({ dependency }) => dependency);
}

/** A pass that ends with no transition leaves its store for its next instance to wait for. */
function previousFrame(graph: Graph, timeline: Timeline): Hazard[] {
  if (timeline.exit.transition) return [];
  return arriving(timeline).flatMap((later) => {
    // With no transition the program manages the layout, and most likely the order too, with barriers of its own.
    const isMeant = ({ after }: Link): boolean => timeline.aspect !== 'color' && (after.stages & TEST_STAGES) !== 0n;
    if (later.operation !== 'transition' && !writtenEntries(graph, later).some(isMeant)) return [];
    // Stored color goes on to some other user, so it is not the store that the next frame has to wait for.
    const isHandedOn = timeline.aspect === 'color' && is(timeline.storeOp, STORE);
    if (isHandedOn && writtenEntries(graph, later).length === 0) return [];
    return leaving(timeline).flatMap((earlier) => {
      const gaps = earlier.writes || later.writes ? entryGaps(graph, earlier, exitsAfter(graph, earlier), later) : [];
      if (!gaps?.length) return [];
      const foreign = { access: earlier, owner: 'the previous frame' };
      return { code: codeOf(earlier, later), timeline, earlier, later, gaps, assumptions: [SHARED], foreign };
    });
  });
}

/** A pass that ends with a transition back to the layout of its first use leaves that for its next instance to wait for. */
function nextFrame(graph: Graph, timeline: Timeline): Hazard[] {
  const { transition: earlier } = timeline.exit;
  if (!earlier || !areEqual(timeline.attachment.initialLayout, timeline.finalLayout)) return [];
  return arriving(timeline).flatMap((later) => {
    if (later.operation === 'transition' || entryGaps(graph, earlier, exitsAfter(graph, earlier), later)?.length === 0)
      return [];
    const foreign = { access: { ...later, subpass: EXTERNAL }, owner: 'the next frame' };
    return hazardsBefore(graph, timeline, foreign.access).map((hazard) => ({
      ...hazard,
      assumptions: [SHARED],
      foreign,
    }));
  });
}

/** An incoming dependency that names a load's stage and only the write. With a transition, this would be certain. */
function earlierContents(graph: Graph, timeline: Timeline): Hazard[] {
  const [later] = arriving(timeline);
  if (later?.operation !== 'load') return [];
  const earlier: MemoryAccess = { ...later, operation: 'earlierWrite', subpass: EXTERNAL, writes: true };
  const entries = writtenEntries(graph, later);
  const gaps = cheapest(entries.map((link) => destinationGap(link, earlier, later)));
  const write = timeline.aspect === 'color' ? ACCESS.COLOR_ATTACHMENT_WRITE : ACCESS.DEPTH_STENCIL_ATTACHMENT_WRITE;
  if (!gaps?.length || !entries.some(({ after }) => after.stages & later.stage && after.accesses & write)) return [];
  const assumptions = ['no barrier before the pass makes the contents visible'];
  return [{ code: codeOf(earlier, later), timeline, earlier, later, gaps, assumptions }];
}

function acquire(graph: Graph, timeline: Timeline): Hazard[] {
  const { transition: later } = firstVisit(timeline);
  const { initialLayout, finalLayout } = timeline.attachment;
  const present = 'VK_IMAGE_LAYOUT_PRESENT_SRC_KHR';
  if (!later || !is(finalLayout, present) || !is(initialLayout, 'VK_IMAGE_LAYOUT_UNDEFINED', present)) return [];
  const earlier = memoryAccess('acquire', EXTERNAL, STAGE.COLOR_ATTACHMENT_OUTPUT, ACCESS.NONE, finalLayout);
  const gaps = gapsBetween(graph, earlier, later);
  // A wait in an earlier subpass holds back every subpass that depends on it.
  const isAwaited = (link: Link): boolean =>
    link.src === EXTERNAL && graph.reaches(link.dst, later.subpass) && sourceGap(link, earlier).length === 0;
  if (!gaps?.length || graph.links.some(isAwaited)) return [];
  const assumptions = ['the acquire semaphore is awaited at VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT'];
  return [{ code: codeOf(earlier, later), timeline, earlier, later, gaps, assumptions }];
}

function consumer(graph: Graph, timeline: Timeline): Hazard[] {
  const later = consumerOf(timeline);
  if (!later) return [];
  const action = later.operation === 'sample' ? 'sampled' : 'copied';
  const assumptions = [`the image is ${action} next with no other synchronization`];
  return hazardsBefore(graph, timeline, later).map((hazard) => ({ ...hazard, assumptions }));
}

/** Between the end of a pass and an access that follows it at once. */
export function hazardsBefore(graph: Graph, timeline: Timeline, later: MemoryAccess): Hazard[] {
  return leaving(timeline).flatMap((earlier) => {
    const gaps = earlier.writes || later.writes ? gapsBetween(graph, earlier, later) : [];
    return gaps?.length ? { code: codeOf(earlier, later), timeline, earlier, later, gaps, assumptions: [] } : [];
  });
}

/** The use that the final layout announces for contents that the pass makes and keeps. */
export function consumerOf({ aspect, finalLayout, storeOp, visits, exit }: Timeline): MemoryAccess | undefined {
  if (!is(storeOp, STORE) || visits.every(({ isReadOnly }) => isReadOnly)) return undefined;
  // The layout that the last subpass read it in announces nothing.
  if (!exit.transition) return undefined;
  if (is(finalLayout, 'VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL')) return transferAccess('transferRead', finalLayout);
  if (!is(finalLayout, ...READ_ONLY_LAYOUTS[aspect])) return undefined;
  const mayBeTested = aspect !== 'color' && !is(finalLayout, 'VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL');
  return {
    ...memoryAccess('sample', EXTERNAL, STAGE.FRAGMENT_SHADER, ACCESS.SHADER_READ, finalLayout),
    otherStages: (stagesSupporting(ACCESS.SHADER_SAMPLED_READ) ?? 0n) | (mayBeTested ? TEST_STAGES : 0n),
    otherAccesses:
      ACCESS.SHADER_SAMPLED_READ |
      ACCESS.INPUT_ATTACHMENT_READ |
      (mayBeTested ? ACCESS.DEPTH_STENCIL_ATTACHMENT_READ : 0n),
  };
}

export function transferAccess(operation: 'transferRead' | 'transferWrite', at: Datum | Span): MemoryAccess {
  const access = operation === 'transferRead' ? ACCESS.TRANSFER_READ : ACCESS.TRANSFER_WRITE;
  const otherStages = expandStages(STAGE.TRANSFER, { external: true });
  return { ...memoryAccess(operation, EXTERNAL, STAGE.TRANSFER, access, at), otherStages };
}
