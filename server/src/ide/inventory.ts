// Every Vulkan struct that an analysis saw, with where it stood.
import type { Datum, Span, Struct } from '../eval/snapshot';
import { locate } from '../syntax/span';
import type { Analysis, PassSite, PassVariant } from '../workspace/analysis';

export interface Sighting {
  readonly struct: Struct;
  /** The member that holds or points at the struct; empty for an argument or a loose dependency. */
  readonly via: string;
  readonly site?: PassSite;
  readonly variant?: PassVariant;
}

const inventories = new WeakMap<Analysis, readonly Sighting[]>();

/** A struct appears once for each path and call on which it was consumed. */
export function sightingsOf(analysis: Analysis): readonly Sighting[] {
  let sightings = inventories.get(analysis);
  if (!sightings) inventories.set(analysis, (sightings = collect(analysis)));
  return sightings;
}

function collect({ passes, looseDependencies, calls }: Analysis): Sighting[] {
  const sightings: Sighting[] = [];
  const visit = (datum: Datum, via: string, site?: PassSite, variant?: PassVariant): void => {
    if (datum.kind === 'struct') {
      sightings.push({ struct: datum, via, site, variant });
      for (const name in datum.members) visit(datum.members[name] as Datum, name, site, variant);
    } else if (datum.kind === 'pointer') {
      for (const element of datum.elements) visit(element, via, site, variant);
      for (const element of datum.floating) visit(element, via, site, variant);
    }
  };
  for (const site of passes) for (const variant of site.variants) visit(variant.pass.struct, '', site, variant);
  for (const { struct } of looseDependencies) visit(struct, '');
  for (const call of calls) {
    if (!call.name.startsWith('vkCreateRenderPass'))
      for (const argument of Object.values(call.args)) visit(argument, '');
  }
  return sightings;
}

export function isSameSpan(a: Span, b: Span): boolean {
  if (a.region === b.region) return a.start === b.start && a.end === b.end;
  const [first, second] = [locate(a), locate(b)];
  return first.start === second.start && first.end === second.end && first.file === second.file;
}
