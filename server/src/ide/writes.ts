// Where in the file each member of a render pass struct gets its value.
import type { Datum, Origin, Struct } from '../eval/snapshot';
import { locate } from '../syntax/span';
import type { Span } from '../syntax/span';
import type { Analysis } from '../workspace/analysis';
import { earlierWrite, overlaps, sightingsNear } from './inventory';
import type { Sighting } from './inventory';
import { sourceOf } from './source-text';
import type { SourceText, TextRange } from './source-text';

export interface Write {
  /** The member's final value, of which this write may be one step. */
  readonly datum: Datum;
  readonly member: string;
  readonly origin: Origin;
  readonly sighting: Sighting;
  readonly value: TextRange;
  /** The member's name in an assignment, a designator or a setter; absent for a positional value. */
  readonly label?: TextRange;
}

const RENDER_PASS_TYPE = /^Vk(?:Subpass|RenderPass|Framebuffer|Rendering|Attachment|MemoryBarrier2)/;

export function isRenderPassType(type: string): boolean {
  return RENDER_PASS_TYPE.test(type);
}

export function touches({ start, end }: TextRange, offset: number): boolean {
  return start <= offset && offset <= end;
}

/** Undefined for a span in another file. */
export function rangeIn({ file }: Analysis, span: Span): TextRange | undefined {
  return span.region.file === file ? locate(span) : undefined;
}

/** The writes in the declarations that overlap the range: one for each path and call that consumed the struct. */
export function writesNear(analysis: Analysis, range: TextRange): Write[] {
  const writes: Write[] = [];
  for (const sighting of sightingsNear(analysis, range)) {
    const { struct, site } = sighting;
    if (!site && !isRenderPassType(struct.type)) continue;
    for (const member in struct.members) {
      const datum = struct.members[member] as Datum;
      for (let origin: Origin | undefined = datum.origin; origin?.how === 'written'; origin = earlierWrite(origin)) {
        if (!overlaps(analysis, origin.span.region, range)) continue;
        const value = withCasts(sourceOf(analysis), locate(origin.expression ?? origin.span));
        writes.push({
          datum,
          member,
          origin,
          sighting,
          value,
          label: labelOf(sourceOf(analysis), member, origin, value),
        });
      }
    }
  }
  return writes;
}

/** The value's text, its operands, and the text of the variables that it comes from. */
export function feedersOf(analysis: Analysis, origin: Origin): TextRange[] {
  // A set visits what is added while it is walked.
  const origins = new Set([origin]);
  for (const { sources = [] } of origins) for (const source of sources) origins.add(source);
  return [...origins].flatMap(({ span, how }) => (how === 'written' && rangeIn(analysis, span)) || []);
}

const CONVERSION = /(?:\b(?:\w+_cast\s*<[^;<>]*>|(?:std::)?u?int\d+_t|[\w:]*Flags\w*)\s*|(?<=[=,{(]\s*))\($/;
const CAST = /\(\s*(?:u?int\d+_t|unsigned|int|Vk\w+)\s*\)$/;

/** A value's origin is what stands inside its casts and parentheses. */
export function withCasts(source: SourceText, range: TextRange): TextRange {
  const [previous, next] = [source.previous(range.start), source.next(range.end)];
  const isEnclosed = source.code[previous] === '(' && source.code[next] === ')';
  if (!isEnclosed && source.code[previous] !== ')') return range;
  const wrapper = (isEnclosed ? CONVERSION : CAST).exec(source.code.slice(Math.max(0, previous - 60), previous + 1));
  if (!wrapper || /^set[A-Z]/.test(wrapper[0])) return range;
  return withCasts(source, { start: previous + 1 - wrapper[0].length, end: isEnclosed ? next + 1 : range.end });
}

function labelOf(
  source: SourceText,
  member: string,
  { assignment, usedAt }: Origin,
  value: TextRange,
): TextRange | undefined {
  if (usedAt) return undefined;
  if (assignment?.target.kind === 'member') return locate(assignment.target.nameSpan);
  const from = Math.max(0, value.start - 160);
  // The value may be an arm of a conditional.
  const match = /\.\s*(\w+)\s*[=({](?:[^,;{}]*[?:])?\s*$/d.exec(source.code.slice(from, value.start));
  const [start = 0, end = 0] = match?.indices?.[1] ?? [];
  const word = match?.[1] ?? '';
  return word === member || /^set[A-Z]/.test(word) ? { start: from + start, end: from + end } : undefined;
}

/** The struct's own name or braces, or the `deps[1]` of one of its assignments, is at the offset. */
export function isStructAt(analysis: Analysis, struct: Struct, offset: number): boolean {
  const own = rangeIn(analysis, struct.span);
  if (own && touches(own, offset)) return true;
  return Object.values<Datum>(struct.members).some(({ origin: { assignment } }) => {
    const object = assignment?.target.kind === 'member' ? rangeIn(analysis, assignment.target.object) : undefined;
    return object !== undefined && object.start <= offset && offset < object.end;
  });
}
