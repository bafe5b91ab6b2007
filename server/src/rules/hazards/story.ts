// A hazard in words: which attachment, which two accesses, which bit is missing where.
import type { Masks } from '../../model/implicit-dependencies';
import type { Access, Operation } from '../../model/timeline';
import { EXTERNAL, show } from '../../model/values';
import { flagNames } from '../../vulkan/constants';
import type { Link } from './graph';
import type { Hazard } from './hazard';
import { MASKS, mergeGaps } from './route';
import type { Gap } from './route';

const NOUNS: Readonly<Record<Operation, string>> = {
  load: 'load',
  clear: 'clear',
  discard: 'DONT_CARE load (a write)',
  inputRead: 'input attachment read',
  test: 'fragment test',
  draw: 'draw',
  resolveRead: 'resolve read',
  resolveWrite: 'resolve write',
  store: 'store',
  earlierWrite: 'last write before the pass',
  acquire: 'read by the presentation engine',
  sample: 'sampling',
  transferRead: 'transfer read',
  transferWrite: 'transfer write',
};

const MEMBERS: Readonly<Record<keyof Masks, string>> = {
  srcStages: 'srcStageMask',
  srcAccess: 'srcAccessMask',
  dstStages: 'dstStageMask',
  dstAccess: 'dstAccessMask',
};

/** Hazards with the same plot differ only in their attachment and their missing bits. */
export function plotOf(hazard: Hazard): string {
  const { earlier, later, timeline, assumptions } = hazard;
  return [describe(earlier, hazard), describe(later, hazard), timeline.attachment.kind, ...assumptions].join();
}

/** One sentence for hazards that share a plot. */
export function tell(hazards: readonly Hazard[]): string {
  const lead = hazards[0] as Hazard;
  const indices = [...new Set(hazards.map(({ timeline }) => timeline.attachment.index))];
  const isOne = indices.length === 1;
  const subject = `${lead.timeline.aspect} attachment${isOne ? '' : 's'} ${listOf(indices.map(String))}`;
  const relation = lead.code.includes('RACING') ? 'races' : 'is not ordered after';
  const clash = `${describe(lead.later, lead, subject)} ${relation} ${describe(lead.earlier, lead)}`;
  const causes = mergeGaps(hazards.flatMap(({ gaps }) => gaps)).map(describeGap);
  const assumptions = lead.assumptions.map((clause) => (isOne ? clause : clause.replace(/ it$/, ' them')));
  const opening = assumptions.length > 0 ? `Assuming that ${listOf(assumptions)}, the` : 'The';
  return `${opening}${clash.slice('the'.length)}: ${[...new Set(causes)].join('; ')}.`;
}

/** With the attachment named, for a note. */
export function describeAccess(access: Access, hazard: Hazard): string {
  const { aspect, attachment } = hazard.timeline;
  return `T${describe(access, hazard, `${aspect} attachment ${attachment.index}`).slice(1)}.`;
}

function describe(access: Access, { foreign }: Hazard, subject?: string): string {
  const of = subject ? ` ${access.operation === 'draw' ? 'to' : 'of'} ${subject}` : '';
  const owner = access === foreign?.access ? foreign.owner : undefined;
  if (access.operation === 'transition') {
    const layout = access.layout.value === undefined ? '' : ` to ${show(access.layout)}`;
    const which = access.subpass === EXTERNAL ? 'final' : access.from === EXTERNAL ? 'initial' : 'layout';
    return `the ${which} transition${of}${layout}${owner ? ` in ${owner}` : ''}`;
  }
  const place = owner ?? (access.subpass === EXTERNAL ? undefined : `subpass ${access.subpass}`);
  return `the ${NOUNS[access.operation]}${of}${place ? ` in ${place}` : ''}`;
}

function describeGap(gap: Gap): string {
  const { link } = gap;
  const { dependency } = link;
  if (!dependency && link.src !== EXTERNAL && link.dst !== EXTERNAL) {
    return `no dependency leads from subpass ${link.src} to ${link.dst}`;
  }
  const bits = listOf(MASKS.filter((mask) => gap[mask]).map((mask) => `${bitsOf(gap, mask)} in ${MEMBERS[mask]}`));
  if (dependency) return `dependency ${dependency.index} (${endsOf(link)}) lacks ${bits}`;
  return `the pass needs a dependency ${endsOf(link)} with ${bits}`;
}

export function bitsOf(gap: Gap, mask: keyof Masks): string {
  const type = gap.link.dependency?.[mask].type ?? (mask.endsWith('Stages') ? 'VkPipelineStageFlags' : 'VkAccessFlags');
  return flagNames(type, gap[mask]).join(' | ');
}

export function endsOf({ src, dst }: Pick<Link, 'src' | 'dst'>): string {
  return [src, dst].map((end) => (end === EXTERNAL ? 'EXTERNAL' : end)).join(' → ');
}

export function listOf(items: readonly string[]): string {
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} and ${items.at(-1)}`;
}
