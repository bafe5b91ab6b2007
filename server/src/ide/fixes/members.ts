// Gives a struct's member a value where the code has left it out: in its initializer, or in a new statement.
import type { Datum, Origin, Struct } from '../../eval/snapshot';
import { encloses, locate, textOf } from '../../syntax/span';
import type { Expression, ListItem } from '../../syntax/tree';
import { structInfo } from '../../vulkan/structs';
import { isSameSpan } from '../inventory';
import type { TextRange } from '../source-text';
import { Spelling, setterOf } from '../spelling';
import { withCasts } from '../writes';
import type { Draft } from './draft';
import { assignmentLike, insert, insertAfter, insertItems } from './layout';
import type { Edit } from './layout';
import type { Reader } from './sharing';

export interface MemberWrite {
  readonly member: string;
  readonly text: string;
  /** `|=` or `&=`, where the member's present value stays. */
  readonly operator?: string;
}

/** A statement or setter call that writes a member of the struct, after which another can follow. */
interface Anchor extends TextRange {
  readonly origin: Origin;
  /** The text before the member's name: `deps[1].` or `next->`. Empty for a link in a chain of setters. */
  readonly object: string;
  readonly isSetter: boolean;
}

/** `others` are the values that the struct's initializer also feeds. */
export function writeMembers(
  draft: Draft,
  struct: Struct,
  unordered: readonly MemberWrite[],
  others: readonly Reader[],
): Edit[] | undefined {
  const order = structInfo(struct.type)?.members.map(({ name }) => name) ?? [];
  const writes = [...unordered].sort((a, b) => order.indexOf(a.member) - order.indexOf(b.member));
  const origins = writes.flatMap(({ member }) => struct.members[member]?.origin ?? []);
  const isOmitted = origins.every(({ how, expression }) => how !== 'written' && expression === origins[0]?.expression);
  const isOwn = isOmitted && others.length === 0;
  const list = isOwn ? initializerOf(draft, struct, origins[0]?.expression) : undefined;
  const inList = (): Edit[] | undefined => list && extendInitializer(draft, struct, list, writes);
  const inStatement = (): Edit[] | undefined => {
    const anchor = anchorOf(draft, struct, origins, others);
    return anchor && extendWrites(draft, anchor, writes);
  };
  const afterDeclaration = (): Edit[] | undefined => (isOwn ? followDeclaration(draft, struct, writes) : undefined);
  // `{}`, `{0}` and a lone sType only prepare for assignments.
  const isFilled = list && (list.items.length > 1 || list.items[0]?.designators.length);
  const edits = isFilled
    ? (inList() ?? inStatement() ?? afterDeclaration())
    : (inStatement() ?? afterDeclaration() ?? inList());
  return edits ?? (list && chainSetters(draft, struct, list, writes));
}

/** For a temporary of vulkan.hpp that is an argument. Elsewhere the reference that a setter returns could outlive it. */
function chainSetters(
  draft: Draft,
  struct: Struct,
  { open, range }: Initializer,
  writes: readonly MemberWrite[],
): Edit[] | undefined {
  const head = draft.source.code.slice(Math.max(0, open - 200), open);
  const isArgument = new RegExp(String.raw`\w\s*\(\s*[\w:]*${struct.type.slice('Vk'.length)}\s*$`).test(head);
  if (struct.spelling !== 'hpp' || !isArgument) return undefined;
  return [insert(range.end, writes.map(({ member, text }) => `.${setterOf(member)}(${text})`).join(''))];
}

interface Initializer {
  readonly open: number;
  readonly range: TextRange;
  readonly items: readonly ListItem[];
}

function initializerOf(draft: Draft, struct: Struct, expression: Expression | undefined): Initializer | undefined {
  const list = expression?.kind === 'construct' ? expression.list : expression;
  const range = list && draft.editable(list);
  if (!range) return undefined;
  let items: readonly ListItem[];
  if (list.kind === 'list') items = list.items;
  else if (list.kind !== 'call' || !textOf(list.callee).includes(struct.type.slice('Vk'.length))) return undefined;
  else items = list.args.map((value) => ({ ...value, designators: [], value }));
  const open = draft.source.opener(range.end - 1);
  return open === undefined ? undefined : { open, range, items };
}

/** The members in the order in which positional values fill them. */
export function positionalMembers(type: string, isHpp: boolean): string[] {
  const names = structInfo(type)?.members.map(({ name }) => name) ?? [];
  return isHpp && names[0] === 'sType' ? [...names.slice(2), 'pNext'] : names;
}

function extendInitializer(
  draft: Draft,
  struct: Struct,
  list: Initializer,
  writes: readonly MemberWrite[],
): Edit[] | undefined {
  if (list.items.every(({ designators }) => designators.length === 0)) {
    return addPositional(draft, struct, list, writes);
  }
  return addDesignated(draft, struct, list, writes);
}

function addDesignated(
  draft: Draft,
  struct: Struct,
  list: Initializer,
  writes: readonly MemberWrite[],
): Edit[] | undefined {
  const { source } = draft;
  const order = positionalMembers(struct.type, false);
  const ranges = list.items.map(locate);
  const own = list.items.flatMap((item, index) => {
    const member = item.designators.at(-1);
    if (typeof member !== 'string' || !order.includes(member)) return [];
    // `[1].member = …` names one element of a list that several share.
    const origin = struct.members[member]?.origin;
    if (item.designators.length > 1 && !(origin && encloses(item, origin.span))) return [];
    return { index, item, rank: order.indexOf(member) };
  });
  const first = own[0];
  if (!first || list.items.some((item) => item.inMacro && item.designators.length === 0)) return undefined;

  const byPlace = new Map<number, string[]>();
  for (const { member, text } of writes) {
    // The member may be there under an `#if` that this path does not take.
    const isListed = new RegExp(`\\.${member}\\s*=`).test(source.code.slice(list.range.start, list.range.end));
    if (isListed && source.hasDirective(list.range)) return undefined;
    const previous = own.findLast(({ rank }) => rank < order.indexOf(member));
    const place = previous?.index ?? first.index - 1;
    if (list.items[place + 1]?.designators.length === 0) return undefined;
    const { start } = locate((previous ?? first).item);
    const prefix = /^(?:\[[^\]]*\]|\.\w+(?=[.[]))*(?=\.)/.exec(source.code.slice(start, source.endOfLine(start)))?.[0];
    if (prefix === undefined) return undefined;
    byPlace.set(place, [...(byPlace.get(place) ?? []), assignmentLike(source, start, `${prefix}.${member}`, text)]);
  }
  return [...byPlace].flatMap(([place, texts]) => insertItems(source, list.open, ranges, place, texts));
}

function addPositional(
  draft: Draft,
  struct: Struct,
  list: Initializer,
  writes: readonly MemberWrite[],
): Edit[] | undefined {
  const { source } = draft;
  const spelling = Spelling.of(struct);
  const order = positionalMembers(struct.type, spelling.isHpp);
  // Else the list is an array's, or belongs to a constructor with other parameters.
  const fillsInOrder = list.items.every((item, index) => {
    const origin = struct.members[order[index] ?? '']?.origin;
    return origin?.how === 'written' && (origin.assignment || origin.usedAt || encloses(item, origin.span));
  });
  const isOwnList = list.items.length > 0 || isSameSpan(struct.span, struct.origin.span);
  if (!fillsInOrder || !isOwnList || source.hasDirective(list.range)) return undefined;
  const ranges = source.items(list.open);
  const last = Math.max(...writes.map(({ member }) => order.indexOf(member)));
  if (writes.some(({ member }) => order.indexOf(member) < list.items.length)) return undefined;
  const texts = order.slice(list.items.length, last + 1).map((name) => {
    return writes.find(({ member }) => member === name)?.text ?? filler(draft, struct.members[name], spelling);
  });
  return insertItems(source, list.open, ranges, ranges.length - 1, texts);
}

/** Stands for a member that the list skipped. */
function filler(draft: Draft, datum: Datum | undefined, spelling: Spelling): string {
  const isCpp = draft.analysis.language === 'cpp';
  if (datum?.kind === 'pointer') return isCpp ? 'nullptr' : 'NULL';
  if (datum?.kind !== 'scalar')
    return datum?.kind === 'handle' && !spelling.isHpp ? 'VK_NULL_HANDLE' : isCpp ? '{}' : '{0}';
  const value = datum.origin.how === 'omitted' ? (datum.value ?? 0n) : 0n;
  return spelling.isHpp && value === 0n && datum.type.includes('Flags') ? '{}' : spelling.value(value, datum.type);
}

function anchorsOf(draft: Draft, struct: Struct): Anchor[] {
  return Object.entries<Datum>(struct.members).flatMap(([member, { origin }]) => {
    if (origin.how !== 'written') return [];
    return assignmentAnchor(draft, member, origin) ?? setterAnchor(draft, origin) ?? [];
  });
}

function assignmentAnchor(draft: Draft, member: string, origin: Origin): Anchor | undefined {
  const { assignment } = origin;
  const target = assignment?.standsAlone ? assignment.target : undefined;
  if (!assignment || target?.kind !== 'member' || target.name !== member) return undefined;
  const [range, left] = [draft.place(assignment), draft.editable(target)];
  if (!range || !left) return undefined;
  const object = draft.source.slice(left).slice(0, -member.length);
  const semicolon = draft.source.next(range.end);
  if (draft.source.code[semicolon] !== ';' || !isRepeatable(object)) return undefined;
  return { start: left.start, end: semicolon + 1, origin, object, isSetter: false };
}

function isRepeatable(object: string): boolean {
  return !/\+\+|--|=|\w\(/.test(object.replace(/\b(?:back|front|at|size)\(/g, ''));
}

function setterAnchor(draft: Draft, origin: Origin): Anchor | undefined {
  const { source } = draft;
  const argument = origin.usedAt ? undefined : draft.place(origin.span);
  const open = argument && source.opener(withCasts(source, argument).start);
  if (open === undefined) return undefined;
  const line = source.code.slice(source.startOfLine(open), open + 1);
  const call = /(\.|->)\s*set[A-Z]\w*\s*\($/.exec(line);
  const close = source.closer(open);
  if (!call || close === undefined) return undefined;
  const link = { start: open + 1 - call[0].length, end: close + 1, origin, object: '', isSetter: true };
  const statement = source.statementAround(open);
  const object = statement ? source.code.slice(statement.start, link.start) : '';
  const standsAlone =
    statement?.end === source.next(link.end) + 1 && /^[\w.[\]]+$/.test(object) && isRepeatable(object);
  return standsAlone ? { ...link, ...statement, object: object + call[1] } : link;
}

/** The last write that the fewest branches guard, if what follows it reaches this struct alone. */
function anchorOf(
  draft: Draft,
  struct: Struct,
  origins: readonly Origin[],
  others: readonly Reader[],
): Anchor | undefined {
  const { source } = draft;
  const width = ({ start }: Anchor): number => {
    const block = source.blockAround(start);
    return block ? block.end - block.start : Infinity;
  };
  const follows = (anchor: Anchor, origin: Origin): boolean =>
    origin.how !== 'written' ||
    origin.span.region !== anchor.origin.span.region ||
    locate(origin.span).end <= anchor.end;
  const reaches = (anchor: Anchor, { struct: other }: Reader): boolean => {
    const members = Object.values<Datum>(other.members);
    if (members.some(({ origin }) => isSameSpan(origin.span, anchor.origin.span))) return true;
    const later = anchorsOf(draft, other).filter(({ start }) => start > anchor.start);
    return later.some(({ object }) => other.copied || object === anchor.object);
  };
  return anchorsOf(draft, struct)
    .filter((anchor) => origins.every((origin) => follows(anchor, origin)))
    .filter((anchor) => !others.some((other) => reaches(anchor, other)))
    .map((anchor) => ({ anchor, width: width(anchor) }))
    .sort((a, b) => a.width - b.width || a.anchor.start - b.anchor.start)
    .at(-1)?.anchor;
}

function extendWrites(draft: Draft, anchor: Anchor, writes: readonly MemberWrite[]): Edit[] | undefined {
  const { source } = draft;
  const { object, isSetter, start } = anchor;
  if (!object) {
    if (writes.some(({ operator }) => operator)) return undefined;
    const gap = source.startsLine(start) ? source.lineEnd + source.indentAt(start) : '';
    const end = (gap && source.endOfTrailer(anchor.end)) || anchor.end;
    return [insert(end, writes.map(({ member, text }) => `${gap}.${setterOf(member)}(${text})`).join(''))];
  }
  const statements = writes.map(({ member, text, operator }) =>
    isSetter && !operator
      ? `${object}${setterOf(member)}(${text});`
      : `${assignmentLike(source, start, object + member, text, operator)};`,
  );
  return [insertAfter(source, anchor, statements)];
}

/** For a local that nothing assigns to yet. */
function followDeclaration(draft: Draft, struct: Struct, writes: readonly MemberWrite[]): Edit[] | undefined {
  const { source } = draft;
  const name = draft.editable(struct.span);
  const statement = name && source.blockAround(name.start) && source.statementAround(name.start);
  if (!name || !statement || !/^\w+$/.test(source.slice(name))) return undefined;
  const isLocal = /^(?:struct\s+|auto\s+|(?!const|static)[\w:]+\s+)$/.test(
    source.code.slice(statement.start, name.start),
  );
  const holdsInitializer = writes.every(({ member }) => {
    const { start, end } = locate(struct.members[member]?.origin.span ?? struct.span);
    return statement.start <= start && end <= statement.end;
  });
  if (!isLocal || !holdsInitializer || source.code[source.next(name.end)] === '[') return undefined;
  return [
    insertAfter(
      source,
      statement,
      writes.map(({ member, text }) => `${source.slice(name)}.${member} = ${text};`),
    ),
  ];
}
