import { EXTERNAL, hasAny } from '../../model/values';
import { constant } from '../../vulkan/constants';
import { ACCESS, FRAMEBUFFER_STAGES } from '../../vulkan/sync';
import type { Rule } from '../rule';
import { consumerOf, exitsAfter, leaving } from './around';
import { BY_REGION } from './fix';
import type { Link } from './graph';
import { destinationGap } from './route';
import { endsOf } from './story';
import { surveyOf } from './survey';

/** The layer ignores regions, so it has no code for this hazard. */
export const samplingByRegion: Rule = {
  ids: ['vkpass-sampled-by-region'],
  severity: 'hint',
  summary: 'A dependency by region orders each pixel after itself only, while a sampler may read any pixel.',
  pass(pass, { report }) {
    const survey = surveyOf(pass);
    if (!survey) return;
    for (const timeline of survey.timelines) {
      const [earlier] = leaving(timeline);
      const later = consumerOf(timeline);
      if (!earlier || later?.operation !== 'sample') continue;
      const covering = exitsAfter(survey.graph, earlier).filter(
        (link) => destinationGap(link, earlier, later).length === 0,
      );
      const [link] = covering;
      if (!link?.dependency || !covering.every(samplesByRegion)) continue;
      const { flags, index } = link.dependency;
      report({
        at: flags,
        bits: constant(BY_REGION),
        message:
          `Assuming that a later pass samples attachment ${timeline.attachment.index} at other pixels than its own, ` +
          `it may read them too early: ${BY_REGION} limits dependency ${index} (${endsOf(link)}) to the same pixel.`,
        fix: {
          title: `Remove ${BY_REGION}`,
          safe: false,
          changes: [{ kind: 'removeBits', target: flags, bits: [BY_REGION] }],
        },
        edge: { src: link.src, dst: EXTERNAL, index },
      });
    }
  },
};

/** The flag has no effect on stages outside framebuffer space. */
function samplesByRegion({ dependency }: Link): boolean {
  const isLocal = [dependency?.srcStages, dependency?.dstStages].every(
    (stages) => stages?.value !== undefined && (stages.value & ~FRAMEBUFFER_STAGES) === 0n,
  );
  const samples = hasAny(dependency?.dstAccess, ACCESS.SHADER_READ | ACCESS.SHADER_SAMPLED_READ);
  return isLocal && samples && hasAny(dependency?.flags, BY_REGION);
}
