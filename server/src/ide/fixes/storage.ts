// Finds the declaration of what a create info's `pDependencies` points at.
import type { Pointer } from '../../eval/snapshot';
import type { SourceText, TextRange } from '../source-text';
import type { Draft } from './draft';

export interface Storage {
  readonly kind: 'array' | 'vector' | 'single';
  /** Absent for a compound literal. */
  readonly name?: string;
  readonly declaration?: TextRange;
  readonly isConst?: boolean;
  /** The stated size of an array. */
  readonly bound?: TextRange;
  /** The brace that opens the list of elements. */
  readonly open?: number;
  /** `{{…}}` of a `std::array`, whose inner braces pass for an element's only while there is just one. */
  readonly lacksBraces?: boolean;
  /** The braces of a compound literal of one dependency. */
  readonly literal?: TextRange;
}

const TYPE = String.raw`(?:const\s+)?(?:struct\s+)?[\w:]*SubpassDependency\w*(?:\s+const)?`;

export function storageOf(draft: Draft, { origin }: Pointer): Storage | undefined {
  const { source } = draft;
  const use = origin.how === 'written' && !origin.usedAt ? draft.editable(origin.span) : undefined;
  if (!use) return undefined;
  const text = source.code.slice(use.start, use.end);
  const literal = new RegExp(String.raw`^(&\s*)?\(\s*${TYPE}\s*(\[\s*(\w*)\s*\])?\s*\)\s*\{`, 'd').exec(text);
  if (literal) {
    const open = use.start + literal[0].length - 1;
    if (!literal[2]) return { kind: 'single', literal: { start: open, end: use.end } };
    return { kind: 'array', open, bound: groupRange(literal, 3, use.start) };
  }
  const name = /^&?\s*(\w+)(?:\s*\[\s*0\s*\]|\.(?:data|front)\(\))?$/.exec(text)?.[1];
  return name === undefined ? undefined : declared(source, name, use);
}

function declared(source: SourceText, name: string, use: TextRange): Storage | undefined {
  const forms: [Storage['kind'], string][] = [
    ['array', String.raw`${TYPE}\s+${name}\s*\[\s*([^\]]*?)\s*\]`],
    ['array', String.raw`\barray\s*<\s*${TYPE}\s*,\s*([^;<>]+?)\s*>\s*(?:const\s+)?${name}\b`],
    ['array', String.raw`\barray\s+(?:const\s+)?${name}\b`],
    ['array', String.raw`\bauto\s+(?:const\s+)?${name}\s*=\s*std::array\s*(?:<\s*${TYPE}\s*,\s*([^;<>]+?)\s*>)?`],
    ['vector', String.raw`[vV]ector\s*<\s*${TYPE}\s*(?:,[^;<>]+)?>\s*(?:const\s+)?${name}\b`],
    ['single', String.raw`${TYPE}\s+${name}\b(?!\s*\[)`],
    ['single', String.raw`\bauto\s+(?:const\s+)?${name}\s*=\s*${TYPE}`],
  ];
  const before = source.code.slice(0, use.start);
  const matches = forms.flatMap(([kind, pattern]) =>
    [...before.matchAll(new RegExp(String.raw`(?<![\w:])(?:std::)?${pattern}`, 'gd'))].map((match) => ({
      kind,
      match,
    })),
  );
  const nearest = matches
    .sort((a, b) => b.match.index - a.match.index)
    .find(({ match }) => isVisible(source, match.index, use));
  if (!nearest) return undefined;
  const { kind, match } = nearest;
  const declaration = source.statementAround(match.index);
  const end = match.index + match[0].length;
  const head = source.code.slice(declaration?.start ?? match.index, end);
  const brace = /^\s*=?\s*\{/.exec(source.code.slice(end, declaration?.end ?? end));
  let open = brace ? end + brace[0].length - 1 : undefined;
  let lacksBraces = false;
  if (open !== undefined && /\b(?:array|\w*[vV]ector)\s*</.test(head)) {
    const first = source.next(open + 1);
    if (hasDoubleBraces(source, open)) open = kind === 'vector' ? undefined : first;
    else lacksBraces = kind === 'array' && source.code[first] === '{';
  }
  const isConst = /\b(?:const|constexpr|static)\b/.test(head) || !source.blockAround(match.index);
  return { kind, name, declaration, isConst, open, lacksBraces, bound: groupRange(match, 1, 0) };
}

/** A parameter is not storage of ours, and neither is a local of another function. */
function isVisible(source: SourceText, declaration: number, use: TextRange): boolean {
  const open = source.opener(declaration);
  return open === undefined || (source.code[open] === '{' && (source.closer(open) ?? Infinity) > use.start);
}

/** `{{a, b}}` of a `std::array`, as against `{{0, 1, …}}`, which has one element. */
function hasDoubleBraces(source: SourceText, open: number): boolean {
  const [only, ...rest] = source.items(open);
  if (!only || rest.length > 0 || source.code[only.start] !== '{') return false;
  const inner = source.items(only.start)[0];
  return !inner || !/^(?:\.|\d|~|VK_|vk::SubpassExternal)/.test(source.code.slice(inner.start, inner.end));
}

function groupRange(match: RegExpExecArray, group: number, offset: number): TextRange | undefined {
  const [start = 0, end = 0] = match.indices?.[group] ?? [];
  return end > start ? { start: offset + start, end: offset + end } : undefined;
}
