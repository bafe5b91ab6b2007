// How much of a render pass is known.
import type { Datum, Struct } from '../../model/values';
import type { PassSite } from '../analysis';

const CHOSEN_AT_RUN_TIME = /^(VkFormat|VkSampleCountFlagBits)$/;

function hasUnknown(datum: Datum): boolean {
  if (datum.kind === 'scalar')
    return datum.value === undefined && datum.origin.how !== 'uninitialized' && !CHOSEN_AT_RUN_TIME.test(datum.type);
  if (datum.kind === 'struct') return Object.values(datum.members).some((member) => hasUnknown(member));
  return (
    datum.kind === 'pointer' && (datum.state === 'unknown' || datum.elements.some((element) => hasUnknown(element)))
  );
}

export function resolutionOf(infos: readonly (Struct | undefined)[]): PassSite['resolved'] {
  if (infos.length > 0 && infos.every((info) => info && !hasUnknown(info))) return 'full';
  const isKnown = (member: Datum): boolean =>
    member.kind === 'scalar' ? member.value !== undefined : member.kind === 'pointer' && member.state !== 'unknown';
  return infos.some((info) => Object.values(info?.members ?? {}).some(isKnown)) ? 'partial' : 'none';
}
