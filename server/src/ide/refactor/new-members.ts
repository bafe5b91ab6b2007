// Writes the members that version 2 adds, in the way that each struct is written.
import type { Struct } from '../../eval/snapshot';
import { structInfo } from '../../vulkan/structs';
import type { MemberInfo } from '../../vulkan/structs';
import type { Draft } from '../fixes/draft';
import { assignmentLike, insert, insertAfter, insertBefore, insertItems } from '../fixes/layout';
import type { Edit } from '../fixes/layout';
import type { TextRange } from '../source-text';
import { Spelling, setterOf } from '../spelling';
import { initializerOf } from './initializer';
import type { Initializer } from './initializer';
import type { Demand } from './new-values';
import type { Scope } from './scope';

/** `object.member = …;`, or with vulkan.hpp the `.setMember(…)` that ends at `end`. */
interface Write extends TextRange {
  readonly member: string;
  /** With its `.` or `->`; absent for a setter. */
  readonly object?: string;
}

/** Where members can go, and those that go there. */
interface Spot {
  readonly struct: Struct;
  readonly place: Initializer | Write;
  /** Undefined is a zero that need not be written. */
  readonly texts: Map<string, string | undefined>;
}

const LEADING = ['sType', 'pNext'];

export function addMembers(draft: Draft, scope: Scope, demands: readonly Demand[]): Edit[] | undefined {
  const spots = new Map<number, Spot>();
  const put = (struct: Struct, place: Spot['place'] | undefined, member?: string, text?: string): boolean => {
    if (!place) return text === undefined;
    const key = 'open' in place ? place.open : place.start;
    const spot = spots.get(key) ?? { struct, place, texts: new Map() };
    spots.set(key, spot);
    // A helper or a loop writes several structs with one text.
    if (member === undefined) return true;
    if (spot.texts.has(member) && spot.texts.get(member) !== text) return false;
    spot.texts.set(member, text);
    return true;
  };
  const firstWrites = new Map<string, Write>();

  for (const { struct, values } of demands) {
    const list = initializerOf(draft, struct);
    const writes = writesOf(draft, scope, struct);
    const birth = list ?? earliestOfItsKind(draft, struct, writes[0], firstWrites);
    const isBlank = !list && struct.origin.how === 'uninitialized';
    const wanted: [Spot['place'] | undefined, string?, string?][] = [[list]];
    for (const member of newMembersOf(struct)) {
      const { name } = member;
      const zero = member.pointer ? nullOf(draft) : '0';
      const last = name.includes('orrelated')
        ? (writes.find((write) => write.member === 'pNext') ?? list)
        : writes.at(-1);
      const place = last ?? list;
      const value = values[name];
      const text = place && value?.('open' in place ? place.open : place.start);
      if (value && text === undefined) return undefined;
      // A copy inherits its original's value, so where values differ even a zero is written.
      const mayInherit = struct.copied && writes.length > 0 && demands.some((other) => other.values[name]);
      if (name === 'sType') wanted.push([birth, name, structInfo(`${struct.type}2`)?.sType]);
      else if (name in values) wanted.push([place, name, text ?? (mayInherit || isBlank ? zero : undefined)]);
      else if (isBlank && name === 'pNext') wanted.push([birth, name, zero]);
      else if (isBlank && !demands.some((other) => other.values[name] && isSameObject(other.struct, struct))) {
        wanted.push([writes.at(-1), name, zero]);
      }
    }
    if (!wanted.every(([place, member, text]) => put(struct, place, member, text))) return undefined;
  }
  return [...spots.values()].flatMap((spot) =>
    'open' in spot.place ? extendList(draft, spot, spot.place) : extendWrites(draft, spot, spot.place),
  );
}

function isSameObject(a: Struct, b: Struct): boolean {
  return a.span.region === b.span.region && a.span.start === b.span.start;
}

/** vulkan.hpp fills in `sType` and `pNext` itself, and takes `pNext` last. */
function membersOf({ type, spelling }: Struct): MemberInfo[] {
  return (structInfo(`${type}2`)?.members ?? []).filter(({ name }) => spelling === 'c' || !LEADING.includes(name));
}

function newMembersOf(struct: Struct): MemberInfo[] {
  return membersOf(struct).filter(({ name }) => !(name in struct.members));
}

function nullOf({ analysis }: Draft): string {
  return analysis.language === 'cpp' ? 'nullptr' : 'NULL';
}

/** The statements and setters that wrote the struct's members and that can have a neighbour, in order. */
function writesOf(draft: Draft, scope: Scope, struct: Struct): Write[] {
  const { source } = draft;
  const writes = Object.entries(struct.members).flatMap(([member, { origin }]): Write[] => {
    const { assignment } = origin;
    if (!assignment) {
      const value = origin.how === 'written' ? draft.editable(origin.span) : undefined;
      const isSetter = value && source.code.slice(0, source.previous(value.start)).endsWith(`.${setterOf(member)}`);
      return isSetter ? [{ member, start: value.start, end: source.next(value.end) + 1 }] : [];
    }
    const { target, standsAlone } = assignment;
    const range = standsAlone && target.kind === 'member' && target.name === member && draft.editable(assignment);
    const object = range && /^\w+(\[[\w\s:+-]*\]|\.back\(\))*(\.|->)(?=\w+\s*[|&]?=)/.exec(source.slice(range))?.[0];
    if (!range || !object || /\+\+|--/.test(object) || !scope.declares(/\w+/.exec(object)?.[0])) return [];
    return [{ member, object, start: range.start, end: source.next(range.end) + 1 }];
  });
  return writes.sort((a, b) => a.start - b.start);
}

/** A copy, or another path, may have overwritten the member that the same variable was first given. */
function earliestOfItsKind(
  draft: Draft,
  struct: Struct,
  write: Write | undefined,
  seen: Map<string, Write>,
): Write | undefined {
  if (!write?.object || !/^\w+(\[\d+\])?\.$/.test(write.object)) return write;
  const key = [
    write.object,
    draft.source.blockAround(write.start)?.start,
    draft.place(struct.origin.span)?.start,
  ].join();
  const earlier = seen.get(key);
  if (earlier && earlier.start <= write.start) return earlier;
  seen.set(key, write);
  return write;
}

function extendWrites(draft: Draft, { texts }: Spot, write: Write): Edit[] {
  const { source } = draft;
  const given = [...texts].filter((entry): entry is [string, string] => entry[1] !== undefined);
  if (!write.object) return given.map(([member, text]) => insert(write.end, `.${setterOf(member)}(${text})`));
  const lines = (isLeading: boolean): string[] =>
    given
      .filter(([member]) => LEADING.includes(member) === isLeading)
      .map(([member, text]) => `${assignmentLike(source, write.start, write.object + member, text)};`);
  const [before, after] = [lines(true), lines(false)];
  return [
    ...(before.length ? [insertBefore(source, write, before)] : []),
    ...(after.length ? [insertAfter(source, write, after)] : []),
  ];
}

function extendList(draft: Draft, { struct, texts }: Spot, { open, items, designators }: Initializer): Edit[] {
  const { source } = draft;
  const members = membersOf(struct);
  const old = members.map(({ name }) => name).filter((name) => name in struct.members);
  const written = designators ?? old.slice(0, items.length);
  // A positional list that named every member still does, which keeps the compiler's warning about the rest quiet.
  const isFull = items.length >= old.length && struct.spelling === 'c';
  const reach = members.findLastIndex(({ name }) => isFull || written.includes(name) || texts.get(name) !== undefined);
  const additions = new Map<number, string[]>();
  let anchor = -1;
  for (const { name, pointer, type } of members.slice(0, reach + 1)) {
    const zero = pointer ? nullOf(draft) : Spelling.of(struct).value(0, type);
    const text = texts.get(name) ?? (designators ? undefined : zero);
    if (written.includes(name)) anchor = written.indexOf(name);
    else if (text !== undefined) {
      const item = designators ? assignmentLike(source, items[0]?.start ?? open, `.${name}`, text) : text;
      additions.set(anchor, [...(additions.get(anchor) ?? []), item]);
    }
  }
  return [...additions].flatMap(([after, added]) => insertItems(source, open, items, after, added));
}
