// Render pass compatibility: two passes may differ only in layouts and in load and store operations.
import type { List } from './list';
import type { Reference, RenderPass, Subpass } from './render-pass';
import { UNUSED, differ, is, pointerAt, show } from './values';
import type { Datum, Scalar } from './values';

export interface Difference {
  /** Such as "the format of color attachment 0 of subpass 0". */
  readonly what: string;
  readonly first: Side;
  readonly second: Side;
}

interface Side {
  readonly at: Datum;
  readonly text: string;
}

/** A reference, or the pointer or count that is known to leave it out. */
type Place = Reference | Datum | undefined;

const DEPENDENCY_MEMBERS = {
  srcSubpass: 'srcSubpass',
  dstSubpass: 'dstSubpass',
  srcStageMask: 'srcStages',
  dstStageMask: 'dstStages',
  srcAccessMask: 'srcAccess',
  dstAccessMask: 'dstAccess',
  dependencyFlags: 'flags',
  viewOffset: 'viewOffset',
} as const;

/** The first thing that is known to make two passes incompatible. */
export function incompatibility(a: RenderPass, b: RenderPass): Difference | undefined {
  if (a !== b) for (const difference of differences(a, b)) if (difference) return difference;
  return undefined;
}

function* differences(a: RenderPass, b: RenderPass): Iterable<Difference | undefined> {
  yield compare('subpassCount', a.subpasses.count, b.subpasses.count);
  const resolvesMatter = [a, b].every(({ subpasses }) => (subpasses.length ?? 0) > 1);
  for (const [index, first, second] of pairs(a.subpasses, b.subpasses)) {
    yield* subpassDifferences(`subpass ${index}`, first, second, resolvesMatter);
  }
  yield compare('flags', a.flags, b.flags);
  yield compare('dependencyCount', a.dependencies.count, b.dependencies.count);
  for (const [index, first, second] of pairs(a.dependencies, b.dependencies)) {
    for (const [name, key] of Object.entries(DEPENDENCY_MEMBERS)) {
      yield compare(`the ${name} of dependency ${index}`, first[key], second[key]);
    }
  }
}

function* subpassDifferences(
  name: string,
  a: Subpass,
  b: Subpass,
  resolvesMatter: boolean,
): Iterable<Difference | undefined> {
  const lists = {
    color: 'colors',
    input: 'inputs',
    ...(resolvesMatter && ({ resolve: 'resolves' } as const)),
  } as const;
  for (const [role, key] of Object.entries(lists)) {
    for (let index = 0; index < Math.max(a[key].indexed.length, b[key].indexed.length); index++) {
      yield compareReferences(`${role} attachment ${index} of ${name}`, placeIn(a[key], index), placeIn(b[key], index));
    }
  }
  yield compareReferences(`the depth/stencil attachment of ${name}`, depthOf(a), depthOf(b));
  yield compare(`the view mask of ${name}`, a.viewMask, b.viewMask);
  yield compare(`the flags of ${name}`, a.flags, b.flags);
}

function pairs<Item>(a: List<Item>, b: List<Item>): [number, Item, Item][] {
  return a.indexed.slice(0, b.indexed.length).map((item, index) => [index, item, b.indexed[index] as Item]);
}

function placeIn(list: List<Reference>, index: number): Place {
  return list.indexed[index] ?? (list.complete ? list.count : undefined);
}

function depthOf({ depthStencil, struct }: Subpass): Place {
  const pointer = pointerAt(struct, 'pDepthStencilAttachment');
  return depthStencil ?? (pointer.state === 'null' ? pointer : undefined);
}

function compareReferences(what: string, a: Place, b: Place): Difference | undefined {
  const [first, second] = [presenceOf(a), presenceOf(b)];
  if (!a || !b || !first || !second) return undefined;
  if (first.text !== second.text) return { what, first, second };
  if ('kind' in a || 'kind' in b) return undefined;
  return (
    compare(`the format of ${what}`, a.description?.format, b.description?.format) ??
    compare(`the sample count of ${what}`, a.description?.samples, b.description?.samples)
  );
}

function presenceOf(place: Place): Side | undefined {
  if (!place) return undefined;
  if ('kind' in place) return { at: place, text: 'absent' };
  if (place.isUsed) return { at: place.attachment, text: 'present' };
  return is(place.attachment, UNUSED) ? { at: place.attachment, text: 'absent' } : undefined;
}

function compare(what: string, a: Scalar | undefined, b: Scalar | undefined): Difference | undefined {
  if (!a || !b || !differ(a, b)) return undefined;
  return { what, first: { at: a, text: show(a) }, second: { at: b, text: show(b) } };
}
