// From hazards to findings: one per code and dependency, however many attachments suffer from it.
import type { Datum, Span } from '../../model/values';
import type { Report } from '../rule';
import { fixFor } from './fix';
import type { Hazard } from './hazard';
import { MASKS, mergeGaps } from './route';
import type { Gap } from './route';
import { bitsOf, describeAccess, plotOf, tell } from './story';
import type { Survey } from './survey';

export function reportsOf(survey: Survey): Report[] {
  return [...groupBy(survey.hazards, causeOf).values()].map((hazards) => reportOf(hazards, [], survey));
}

/** A recorded hazard takes the place of the finding that assumed it. */
export function recordedReportsOf(survey: Survey, recorded: readonly Hazard[]): Report[] {
  const assumed = groupBy(survey.hazards, causeOf);
  return [...groupBy(recorded, causeOf)].map(([cause, hazards]) => reportOf(assumed.get(cause) ?? [], hazards, survey));
}

function causeOf({ code, gaps }: Hazard): string {
  const { src, dst, dependency } = (gaps[0] as Gap).link;
  return [code, src, dst, dependency?.index].join();
}

function groupBy(hazards: readonly Hazard[], keyOf: (hazard: Hazard) => string): Map<string, Hazard[]> {
  const groups = new Map<string, Hazard[]>();
  for (const hazard of hazards) {
    const key = keyOf(hazard);
    groups.set(key, [...(groups.get(key) ?? []), hazard]);
  }
  return groups;
}

const isProved = ({ assumptions }: Hazard): boolean => assumptions.length === 0;

function reportOf(surveyed: readonly Hazard[], recorded: readonly Hazard[], survey: Survey): Report {
  const proved = surveyed.filter(isProved);
  const isConfirmed = (hazard: Hazard): boolean =>
    recorded.some(({ timeline, later }) => timeline === hazard.timeline && later.operation === hazard.later.operation);
  const hazards = [...proved, ...recorded, ...surveyed.filter((hazard) => !isProved(hazard) && !isConfirmed(hazard))];
  const lead = hazards[0] as Hazard;
  const [main = [], ...others] = groupBy(hazards, plotOf).values();
  const { src, dst, dependency } = (lead.gaps[0] as Gap).link;
  const at = placeOf([proved, surveyed, recorded].find((some) => some.length > 0) ?? []);
  return {
    code: lead.code,
    severity: isProved(lead) ? 'warning' : 'information',
    at,
    message: tell(main),
    notes: [
      ...[lead.earlier, lead.later].map((access) => ({ at: access.at, message: describeAccess(access, lead) })),
      ...placesToChange(main, survey).filter((note) => note.at !== at),
      ...(recorded[0]?.witness ? [recorded[0].witness] : []),
      ...others.map((alike) => ({ at: (alike[0] as Hazard).later.at, message: tell(alike) })),
    ],
    fix: fixFor([...hazards, ...surveyed], survey),
    needsEveryPath: hazards.every(({ needsEveryPath }) => needsEveryPath),
    edge: { src, dst, index: dependency?.index },
  };
}

/** Each mask that the message names, or a count that may hide the missing dependency. */
function placesToChange(hazards: readonly Hazard[], { graph }: Survey): NonNullable<Report['notes']> {
  const { count, pointer, length = 0 } = graph.pass.dependencies;
  return mergeGaps(hazards.flatMap(({ gaps }) => gaps)).flatMap((gap) => {
    const { dependency } = gap.link;
    if (dependency) {
      const masks = MASKS.filter((mask) => gap[mask]);
      return masks.map((mask) => ({ at: dependency[mask], message: `Add ${bitsOf(gap, mask)} here.` }));
    }
    const { capacity = length } = pointer;
    return capacity > length
      ? { at: count, message: `This counts only ${length} of the array's ${capacity} elements.` }
      : [];
  });
}

/** The one mask that must change, else the dependency, else what calls for the missing dependency. */
function placeOf(hazards: readonly Hazard[]): Datum | Span {
  const gap = mergeGaps(hazards.flatMap(({ gaps }) => gaps))[0] as Gap;
  const { dependency } = gap.link;
  if (dependency) {
    const [mask, another] = MASKS.filter((name) => gap[name]);
    return mask && !another ? dependency[mask] : dependency.struct;
  }
  const { timeline } = hazards[0] as Hazard;
  const { attachment, visits, finalLayout } = timeline;
  const visit = visits.find(({ subpass }) => subpass === gap.link.dst);
  if (!visit) return finalLayout;
  return visit === visits[0] ? attachment.initialLayout : visit.reference.attachment;
}
