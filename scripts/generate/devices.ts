import { table } from './emit';
import { providersOfBlock, type Registry } from './registry';
import { childText, type Element, nameOf, select } from './xml';

/** What it takes to read a device profile: extensions, features and the direction of each limit. */
export function deviceTables(registry: Registry): Record<string, string> {
  const extensions = select(registry.root, 'extensions', 'extension').map((extension) => [
    nameOf(extension),
    extension.attributes.type,
    extension.attributes.promotedto,
  ]);
  return {
    'extensions.txt': table(extensions),
    'features.txt': table(features(registry)),
    'limits.txt': table(limits(registry)),
  };
}

function members(registry: Registry): [struct: Element, member: Element][] {
  return [...registry.types.values()].flatMap((type) =>
    select(type, 'member').map((member): [Element, Element] => [type, member]),
  );
}

/** Each feature with the structures that hold it and the providers that make it mandatory. */
function features(registry: Registry): string[][] {
  const rows = new Map<string, { homes: string[]; mandatoryWith: Set<string> }>();
  for (const [struct, member] of members(registry)) {
    const holdsFeatures =
      nameOf(struct) === 'VkPhysicalDeviceFeatures' ||
      struct.attributes.structextends?.includes('VkPhysicalDeviceFeatures2');
    if (!holdsFeatures || childText(member, 'type') !== 'VkBool32') continue;
    const row = rows.get(nameOf(member)) ?? { homes: [], mandatoryWith: new Set() };
    row.homes.push(nameOf(struct));
    rows.set(nameOf(member), row);
  }
  for (const owner of registry.owners) {
    for (const block of select(owner, 'require')) {
      // A name such as `a,b` asks for either feature, so it matches no row and guarantees neither.
      for (const feature of select(block, 'feature')) {
        for (const provider of providersOfBlock(owner, block)) rows.get(nameOf(feature))?.mandatoryWith.add(provider);
      }
    }
  }
  return [...rows].map(([name, { homes, mandatoryWith }]) => [name, homes.join(','), [...mandatoryWith].join(',')]);
}

/** Limits are better when higher, but for these. */
function limits(registry: Registry): string[][] {
  const rows = members(registry).flatMap(([, member]) => {
    const kind = member.attributes.limittype?.split(',')[0] ?? '';
    return ['min', 'range', 'exact', 'noauto'].includes(kind) ? [[nameOf(member), kind] as const] : [];
  });
  return [...new Map(rows)];
}
