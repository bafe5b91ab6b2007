import type { Datum, Scalar, Struct } from '../eval/snapshot';
import { show } from '../model/values';
import { textOf } from '../syntax/span';
import { typeInfo } from '../vulkan/types';
import type { Analysis } from '../workspace/analysis';

import { overlaps } from './inventory';
import { attachmentName, dependenciesNear, endName, indexUsesOf, passesNear } from './passes';
import { sourceOf } from './source-text';
import type { SourceText, TextRange } from './source-text';
import { Spelling } from './spelling';
import { rangeIn, touches, withCasts, writesNear } from './writes';
import type { Write } from './writes';

export type HintKind = 'memberNames' | 'attachments' | 'values' | 'dependencySummaries';

export interface Hint {
  readonly kind: HintKind;
  readonly offset: number;
  readonly label: string;
}

/** An undefined label stands for a path on which the hint is unknown. */
type Candidate = readonly [offset: number, label: string | undefined];

const MOST_ALTERNATIVES = 2;
const SPEAKS_FOR_ITSELF = /^(?:[\s|(){}~-]|VK_\w+|[\w:]*::e[A-Z\d]\w*|vk::\w+|\d\w*)*$/;

export function hintsIn(analysis: Analysis, range: TextRange, wanted: Readonly<Record<HintKind, boolean>>): Hint[] {
  const writes = wanted.memberNames || wanted.values ? writesNear(analysis, range) : [];
  const finders: Record<HintKind, () => Candidate[]> = {
    memberNames: () => memberNames(sourceOf(analysis), writes),
    attachments: () => attachmentNames(analysis, range),
    values: () => namedValues(writes),
    dependencySummaries: () => dependencySummaries(analysis, range),
  };
  const hints = (Object.keys(finders) as HintKind[]).flatMap((kind) => {
    const candidates = wanted[kind] ? finders[kind]().filter(([offset]) => touches(range, offset)) : [];
    return merge(kind, candidates);
  });
  return hints.sort((a, b) => a.offset - b.offset);
}

/** One text may run many times, in a loop, a helper or on several paths. A hint must be true of them all. */
function merge(kind: HintKind, candidates: readonly Candidate[]): Hint[] {
  const byOffset = new Map<number, Set<string | undefined>>();
  for (const [offset, label] of candidates) byOffset.set(offset, (byOffset.get(offset) ?? new Set()).add(label));
  return [...byOffset].flatMap(([offset, labels]) => {
    if (labels.has(undefined) || labels.size > (kind === 'memberNames' ? 1 : MOST_ALTERNATIVES)) return [];
    const text = [...labels].join(' or ');
    return { kind, offset, label: kind === 'values' ? `= ${text}` : text };
  });
}

function memberNames(source: SourceText, writes: readonly Write[]): Candidate[] {
  return writes.flatMap(({ member, origin, value, label, datum }): Candidate[] => {
    if (label || origin.assignment || origin.usedAt) return [];
    const open = /[{(,]/.test(source.code.charAt(source.previous(value.start)))
      ? source.opener(value.start)
      : undefined;
    if (open === undefined || isProxyCount(datum)) return [];
    // `{0}` and a lone sType say nothing about one member.
    if (member === 'sType' || /^\{\s*0\s*\}/.test(source.code.slice(open, open + 8))) return [];
    const line = source.text.slice(source.startOfLine(value.start), source.endOfLine(value.end));
    return new RegExp(`\\b${member}\\b`).test(line) ? [] : [[value.start, `${member}:`]];
  });
}

/** One argument of vulkan.hpp gives both a count and a pointer. */
function isProxyCount({ kind, origin, owner }: Datum): boolean {
  const siblings = Object.values<Datum>(owner?.members ?? {});
  return kind === 'scalar' && siblings.some((other) => other.kind === 'pointer' && other.origin.span === origin.span);
}

function attachmentNames(analysis: Analysis, near: TextRange): Candidate[] {
  const uses = passesNear(analysis, near).flatMap(indexUsesOf);
  return uses.flatMap(({ index, attachment }): Candidate[] => {
    const isAttachmentIndex = index.member !== 'srcSubpass' && index.member !== 'dstSubpass';
    const range = isAttachmentIndex && index.origin.how === 'written' && rangeIn(analysis, index.origin.span);
    return range ? [[range.end, attachment && attachmentName(attachment)]] : [];
  });
}

function namedValues(writes: readonly Write[]): Candidate[] {
  return writes.flatMap(({ datum, member, origin, value }): Candidate[] => {
    if (datum.kind !== 'scalar' || origin !== datum.origin || (origin.assignment?.operator ?? '=') !== '=') return [];
    const isMaskOrCount = typeInfo(datum.type)?.category === 'flags' || /(?:Count|Mask)$/.test(member);
    if (!isMaskOrCount || isProxyCount(datum) || SPEAKS_FOR_ITSELF.test(textOf(origin.span))) return [];
    return [[value.end, shortValue(datum)]];
  });
}

function shortValue(scalar: Scalar): string | undefined {
  if (scalar.value === undefined) return undefined;
  if (scalar.member === 'viewMask') return `0b${scalar.value.toString(2)}`;
  const spelling = Spelling.of(scalar.owner);
  return show(scalar).replace(/\w+/g, (name) => spelling.short(name));
}

function dependencySummaries(analysis: Analysis, range: TextRange): Candidate[] {
  return dependenciesNear(analysis, range).flatMap(({ struct, srcSubpass, dstSubpass }): Candidate[] => {
    if (!overlaps(analysis, struct.span.region, range)) return [];
    const offset = endOf(analysis, struct);
    const isKnown = srcSubpass.value !== undefined || dstSubpass.value !== undefined;
    return offset === undefined
      ? []
      : [[offset, isKnown ? `${endName(srcSubpass)} → ${endName(dstSubpass)}` : undefined]];
  });
}

/** After the bracket or the statement that holds the struct's last written value. */
function endOf(analysis: Analysis, struct: Struct): number | undefined {
  const source = sourceOf(analysis);
  const origins = Object.values<Datum>(struct.members).map(({ origin }) => origin);
  const last = origins
    .filter(({ how, span }) => how === 'written' && span.region === struct.span.region)
    .sort((a, b) => a.span.start - b.span.start)
    .at(-1);
  const range = last && rangeIn(analysis, last.assignment ?? last.span);
  if (!range) return undefined;
  const open = last.assignment ? undefined : source.opener(withCasts(source, range).start);
  const end = open === undefined ? range.end : (source.closer(open) ?? range.end) + 1;
  return /[;,]/.test(source.code.charAt(end)) ? end + 1 : end;
}
