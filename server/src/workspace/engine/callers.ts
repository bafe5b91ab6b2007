// Which callers of a function that builds a pass can tell it more than it knows by itself.
import { createInfoOf, isCreation } from '../../eval/commands';
import type { Run } from '../../eval/run';
import type { Chunk } from '../../syntax/split';
import type { Unit } from '../../syntax/unit';
import { mayWrite, namesCalledBy } from './names';
import { resolutionOf } from './resolution';

/** Anything that a caller does may matter, or only what it does to the members and globals of these names. */
export type Needs = 'anything' | readonly string[];

export function needsOf({ events, loose, inputs }: Run): Needs | undefined {
  const creations = events.filter(isCreation);
  const isPartial = creations.some(
    ({ variants }) => resolutionOf(variants.map(({ value }) => createInfoOf(value))) !== 'full',
  );
  if (isPartial || loose.length > 0 || inputs.some(({ source }) => source === 'parameter')) return 'anything';
  const names = inputs.flatMap(({ label }) => label?.match(/[A-Za-z_]\w*/g) ?? []);
  return names.length > 0 ? [...new Set(names)] : undefined;
}

export function joinNeeds(a: Needs | undefined, b: Needs): Needs {
  return a === 'anything' || b === 'anything' ? 'anything' : [...new Set([...(a ?? []), ...b])];
}

/** The caller, or a function that it calls, writes one of the names or makes an object that has one. */
export function mayMeet(unit: Unit, caller: Chunk, needs: Needs): boolean {
  if (needs === 'anything') return true;
  const writes = (chunk: Chunk): boolean => needs.some((name) => mayWrite(chunk, name));
  const isConstructor = caller.scope.at(-1) === caller.names[0];
  if (isConstructor || writes(caller)) return true;
  const owners = needs.flatMap((name) => unit.named(name).flatMap(({ scope }) => scope.at(-1) ?? []));
  return namesCalledBy(caller).some(
    (name) =>
      owners.includes(name) || unit.main.named(name)?.some((chunk) => chunk.kind === 'function' && writes(chunk)),
  );
}
