// The fewest bits, or the one new dependency, that put hazards in order.
import type { Masks } from '../../model/implicit-dependencies';
import type { Attachment, RenderPass } from '../../model/render-pass';
import { EXTERNAL, hasAny, is, optionalScalar } from '../../model/values';
import { flagNames } from '../../vulkan/constants';
import { STAGE } from '../../vulkan/sync';
import type { Change, Fix } from '../rule';
import { NO_MASKS, graphOf, linkOf } from './graph';
import type { Graph, Link } from './graph';
import type { Hazard } from './hazard';
import { MASKS, joinMasks, mergeGaps } from './route';
import type { Gap } from './route';
import { endsOf, listOf } from './story';
import { hazardsOf } from './survey';
import type { Survey } from './survey';

export const BY_REGION = 'VK_DEPENDENCY_BY_REGION_BIT';

/** For hazards that blame the same link. */
export function fixFor(hazards: readonly Hazard[], survey: Survey): Fix | undefined {
  const gaps = mergeGaps(hazards.flatMap((hazard) => hazard.gaps));
  const { link } = gaps[0] as Gap;
  // Which shader stage samples the image is a guess.
  const isSampled = hazards.some(({ later }) => later.operation === 'sample');
  if (!link.dependency) {
    const change = addition(link, gaps.reduce(joinMasks, NO_MASKS), survey);
    return change && { title: `Add a dependency ${endsOf(link)}`, safe: !isSampled, changes: [change] };
  }
  if (gaps.some((gap) => !gap.link.dependency)) return undefined;
  const changes = gaps.flatMap(widening);
  const members = changes.map(({ target }) => target.member ?? '');
  const title =
    gaps.length > 1
      ? `Widen dependencies ${listOf(gaps.map((gap) => endsOf(gap.link)))}`
      : `Widen ${listOf(members)} of dependency ${endsOf(link)}`;
  const { flags } = link.dependency;
  const unregion: Change[] =
    isSampled && hasAny(flags, BY_REGION) ? [{ kind: 'removeBits', target: flags, bits: [BY_REGION] }] : [];
  return {
    title: unregion.length > 0 ? `${title}, and remove ${BY_REGION}` : title,
    safe: !isSampled,
    changes: [...changes, ...unregion],
  };
}

function widening(gap: Gap): Extract<Change, { kind: 'addBits' }>[] {
  return MASKS.flatMap((mask) => {
    const target = gap.link.dependency?.[mask];
    return target && gap[mask] ? { kind: 'addBits' as const, target, bits: flagNames(target.type, gap[mask]) } : [];
  });
}

function addition(link: Link, wanted: Masks, survey: Survey): Change | undefined {
  const { pass } = survey.graph;
  // One more dependency would need one more view offset.
  if (pass.multiview && !is(optionalScalar(pass.multiview, 'dependencyCount'), 0)) return undefined;
  const isExternal = link.src === EXTERNAL || link.dst === EXTERNAL;
  if (isExternal && !knowsAllThatCrosses(link, pass, survey)) return undefined;
  const masks = masksFor(link, wanted, survey);
  const end = (index: number): number | string[] => (index === EXTERNAL ? ['VK_SUBPASS_EXTERNAL'] : index);
  const accesses = (mask: bigint): number | string[] => (mask ? flagNames('VkAccessFlags', mask) : 0);
  const members = {
    srcSubpass: end(link.src),
    dstSubpass: end(link.dst),
    srcStageMask: flagNames('VkPipelineStageFlags', masks.srcStages || STAGE.TOP_OF_PIPE),
    dstStageMask: flagNames('VkPipelineStageFlags', masks.dstStages || STAGE.BOTTOM_OF_PIPE),
    srcAccessMask: accesses(masks.srcAccess),
    dstAccessMask: accesses(masks.dstAccess),
    dependencyFlags: isExternal ? 0 : [BY_REGION],
  };
  return { kind: 'addDependency', list: pass.dependencies, members };
}

/** An external dependency takes the implicit one away from every attachment that enters or leaves there. */
function knowsAllThatCrosses({ src, dst }: Link, pass: RenderPass, { timelines }: Survey): boolean {
  const isEntry = src === EXTERNAL;
  const crosses = ({ uses }: Attachment): boolean =>
    uses.at(isEntry ? 0 : -1)?.subpass?.index === (isEntry ? dst : src);
  const isKnown = (attachment: Attachment): boolean => {
    const timeline = timelines.find((other) => other.attachment === attachment);
    const visit = timeline?.visits.at(isEntry ? 0 : -1);
    if (!timeline || !visit) return false;
    const crossing = isEntry ? visit : timeline.exit;
    return crossing.isKnown && (!crossing.transition || (isEntry ? visit.first : visit.last).length > 0);
  };
  return pass.attachments.complete && pass.attachments.indexed.filter(crosses).every(isKnown);
}

/** Puts the new dependency into the pass, and widens it until no hazard blames it. */
function masksFor({ src, dst }: Link, wanted: Masks, { graph, timelines }: Survey): Masks {
  for (let masks = wanted; ;) {
    const trial = linkOf(src, dst, masks);
    const gaps = hazardsOf(graphOf(graph.pass, trial) as Graph, timelines).flatMap((hazard) => hazard.gaps);
    const wider = gaps.filter(({ link }) => link === trial).reduce(joinMasks, masks);
    if (MASKS.every((mask) => wider[mask] === masks[mask])) return masks;
    masks = wider;
  }
}
