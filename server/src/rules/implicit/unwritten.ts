import type { Datum } from '../../model/values';

/** Nobody gave it a value: for a struct, not one of its members. */
export function isUninitialized(datum: Datum): boolean {
  if (datum.kind === 'pointer' && datum.state === 'uninitialized') return true;
  if (datum.kind !== 'struct') return datum.origin.how === 'uninitialized';
  for (const name in datum.members) if (!isUninitialized(datum.members[name] as Datum)) return false;
  return true;
}

/** The uninitialized parts of a value, by path: `renderArea.offset`. */
export function uninitializedParts(datum: Datum, path: string): string[] {
  if (isUninitialized(datum)) return [path];
  if (datum.kind !== 'struct') return [];
  return Object.entries(datum.members).flatMap(([name, member]) => uninitializedParts(member, `${path}.${name}`));
}
