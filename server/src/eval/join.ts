import type { Datum, Pointer, Struct } from './snapshot';

const WHY = 'it differs between the paths that create the object';

/** What holds for all of these forms of one struct. */
export function joinStructs([first, ...rest]: readonly [Struct, ...Struct[]]): Struct {
  return rest.reduce((joined, other) => join(joined, other) as Struct, first);
}

function join(a: Datum, b: Datum): Datum {
  if (a.kind === 'struct' && b.kind === 'struct') {
    const members: Record<string, Datum> = {};
    const struct = { ...a, members };
    for (const member in a.members) {
      members[member] = { ...join(a.members[member] as Datum, b.members[member] as Datum), owner: struct };
    }
    return struct;
  }
  if (a.kind === 'scalar' && b.kind === 'scalar') {
    if (a.value !== undefined ? a.value === b.value : a.symbol !== undefined && a.symbol === b.symbol) return a;
    return { ...a, value: undefined, symbol: undefined, ones: a.ones & b.ones, zeros: a.zeros & b.zeros, why: WHY };
  }
  if (a.kind === 'pointer' && b.kind === 'pointer') return joinPointers(a, b);
  if (a.kind !== 'handle' || b.kind !== 'handle') return a;
  if (a.state === b.state && a.createdAt === b.createdAt && a.place === b.place) {
    return { ...a, createInfo: a.createInfo && b.createInfo && joinStructs([a.createInfo, b.createInfo]) };
  }
  return { kind: 'handle', type: a.type, origin: a.origin, state: 'unknown' };
}

function joinPointers(a: Pointer, b: Pointer): Pointer {
  const [left, right] = [a.elements[0], b.elements[0]];
  if (a.state !== b.state || (left?.kind === 'struct' && right?.kind === 'struct' && left.type !== right.type)) {
    return { kind: 'pointer', origin: a.origin, state: 'unknown', elements: [], floating: [], why: WHY };
  }
  const elements = a.elements.slice(0, b.elements.length).map((element, at) => join(element, b.elements[at] as Datum));
  return { ...a, elements, floating: [], capacity: a.capacity === b.capacity ? a.capacity : undefined };
}
