// Finds out whether the text that wrote one value also feeds others, which a fix must leave as they are.
import type { Datum, Origin, Span, Struct } from '../../eval/snapshot';
import type { Change } from '../../rules/rule';
import { locate } from '../../syntax/span';
import type { Analysis } from '../../workspace/analysis';
import { isSameSpan, sightingsOf } from '../inventory';
import type { Sighting } from '../inventory';
import type { Goal } from './rewrite';

export interface Reader extends Sighting {
  readonly datum: Datum;
}

const indexes = new WeakMap<Analysis, Map<number, { span: Span; reader: Reader }[]>>();

/** Every value that was written by, computed from or left out of this text. */
export function readersOf(analysis: Analysis, span: Span): Reader[] {
  let index = indexes.get(analysis);
  if (!index) indexes.set(analysis, (index = indexReaders(analysis)));
  const candidates = index.get(locate(span).start) ?? [];
  return candidates.filter((entry) => isSameSpan(entry.span, span)).map(({ reader }) => reader);
}

function indexReaders(analysis: Analysis): Map<number, { span: Span; reader: Reader }[]> {
  const index = new Map<number, { span: Span; reader: Reader }[]>();
  for (const sighting of sightingsOf(analysis)) {
    const members = Object.values<Datum>(sighting.struct.members);
    const inArrays = members.flatMap((member) => (member.kind === 'pointer' ? member.elements : []));
    for (const datum of [...members, ...inArrays]) {
      if (datum.kind === 'struct') continue;
      const reader = { ...sighting, datum };
      // A set visits what is added while it is walked.
      const origins = new Set<Origin>([datum.origin]);
      for (const { span, sources = [] } of origins) {
        const key = span.region.offset + span.start;
        const entries = index.get(key);
        if (entries) entries.push({ span, reader });
        else index.set(key, [{ span, reader }]);
        for (const source of sources) origins.add(source);
      }
    }
  }
  return index;
}

/** The values that would change with the goal's target, though nothing asks for that. */
export function bystanders(analysis: Analysis, goal: Goal): Reader[] {
  const { target } = goal;
  const readers = writesOf(target.origin, goal).flatMap(({ span }) => readersOf(analysis, span));
  const home = readers.find(({ datum }) => datum === target);
  return readers.filter((reader) => {
    const { datum, struct, site, variant, via } = reader;
    if (datum === target) return false;
    if (target.origin.how !== 'written' && datum.member !== target.member) return false;
    if (variant?.findings.some(({ fix }) => fix?.changes.some((change) => asksAlike(change, datum, goal))))
      return false;
    const isNamesake =
      datum.member === target.member &&
      via === (home?.via ?? via) &&
      isSameSpan(struct.span, (target.owner ?? struct).span);
    if (!isNamesake) return true;
    // The same struct on another path: one more bit does no harm there, but another value might.
    if (site && site === home?.site && variant !== home.variant)
      return goal.value !== undefined && !isTwin(struct, target.owner);
    return !isTwin(struct, target.owner);
  });
}

/** Removing a bit reaches back through `|=`. */
function writesOf(origin: Origin, goal: Goal): Origin[] {
  const before = goal.remove.length > 0 && origin.assignment?.operator === '|=' ? origin.sources?.[0] : undefined;
  return before?.how === 'written' ? [origin, ...writesOf(before, goal)] : [origin];
}

function asksAlike(change: Change, datum: Datum, goal: Goal): boolean {
  if (change.kind === 'addDependency' || change.target !== datum) return false;
  if (change.kind === 'set') return change.value === goal.value;
  const bits = change.kind === 'addBits' ? goal.add : goal.remove;
  return bits.length > 0 && bits.every((bit) => change.bits.includes(bit));
}

/** Made by the same text with the same values, so what is wrong with one is wrong with the other. */
function isTwin(struct: Struct, other: Struct | undefined): boolean {
  return Object.entries<Datum>(other?.members ?? {}).every(([name, theirs]) => {
    const ours = struct.members[name];
    if (!ours || !isSameSpan(ours.origin.span, theirs.origin.span)) return false;
    return ours.kind !== 'scalar' || theirs.kind !== 'scalar' || ours.value === theirs.value;
  });
}
