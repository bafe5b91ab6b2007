import type { Datum, Origin } from '../../model/values';

/** Nobody gave it a value: for a struct, not one of its members. `|=` does not initialize. */
export function isUninitialized(datum: Datum): boolean {
  if (datum.kind === 'pointer' && datum.state === 'uninitialized') return true;
  if (datum.kind !== 'struct') return startsUninitialized(datum.origin);
  for (const name in datum.members) if (!isUninitialized(datum.members[name] as Datum)) return false;
  return true;
}

function startsUninitialized(origin: Origin): boolean {
  let first = origin;
  while (first.assignment?.operator === '|=' && first.sources?.[0]) first = first.sources[0];
  return first.how === 'uninitialized';
}

/** The uninitialized parts of a value, by path: `renderArea.offset`. */
export function uninitializedParts(datum: Datum, path: string): string[] {
  if (isUninitialized(datum)) return [path];
  if (datum.kind !== 'struct') return [];
  return Object.entries(datum.members).flatMap(([name, member]) => uninitializedParts(member, `${path}.${name}`));
}
