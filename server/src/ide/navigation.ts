// From an attachment or subpass index to its description, and from there to its uses.
import type { Struct } from '../eval/snapshot';
import { locate } from '../syntax/span';
import type { Location, Span } from '../syntax/span';
import type { Analysis } from '../workspace/analysis';
import { indexUsesOf } from './passes';
import type { IndexUse } from './passes';
import { isStructAt, rangeIn, touches } from './writes';

function usesIn({ passes }: Analysis): IndexUse[] {
  return passes.flatMap(({ variants }) => variants.flatMap(({ pass }) => indexUsesOf(pass)));
}

function describedAt(analysis: Analysis, uses: readonly IndexUse[], offset: number): Struct[] {
  return uses.flatMap(({ index: { origin }, described }) => {
    const range = origin.how === 'written' ? rangeIn(analysis, origin.span) : undefined;
    return described && range && touches(range, offset) ? described.struct : [];
  });
}

function distinct(spans: readonly Span[]): Location[] {
  const locations = new Map(spans.map(locate).map((location) => [`${location.file}:${location.start}`, location]));
  return [...locations.values()].sort((a, b) => a.start - b.start);
}

export function definitionsAt(analysis: Analysis, offset: number): Location[] {
  return distinct(describedAt(analysis, usesIn(analysis), offset).map(({ span }) => span));
}

/** Works on an index and on a description. */
export function referencesAt(analysis: Analysis, offset: number, withDescription: boolean): Location[] {
  const uses = usesIn(analysis);
  const byIndex = describedAt(analysis, uses, offset);
  const all = uses.flatMap(({ described }) => described?.struct ?? []);
  const structs = new Set(byIndex.length > 0 ? byIndex : all.filter((struct) => isStructAt(analysis, struct, offset)));
  const indices = uses.filter(({ described }) => described && structs.has(described.struct)).map(({ index }) => index);
  return distinct([
    ...(withDescription ? [...structs].map(({ span }) => span) : []),
    ...indices.map(({ origin, owner }) => (origin.how === 'written' ? origin.span : (owner?.span ?? origin.span))),
  ]);
}
