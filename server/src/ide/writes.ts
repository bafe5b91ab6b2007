// Where in the file each member of a render pass struct gets its value.
import type { Datum, Origin, Struct } from '../eval/snapshot';
import { locate } from '../syntax/span';
import type { Span } from '../syntax/span';
import type { Analysis } from '../workspace/analysis';
import { sightingsOf } from './inventory';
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
export function writesNear(analysis: Analysis, { start, end }: TextRange): Write[] {
  const writes: Write[] = [];
  for (const sighting of sightingsOf(analysis)) {
    const { struct, site } = sighting;
    if (!site && !isRenderPassType(struct.type)) continue;
    for (const member in struct.members) {
      const datum = struct.members[member] as Datum;
      for (let origin: Origin | undefined = datum.origin; origin?.how === 'written'; origin = earlierWrite(origin)) {
        const { region } = origin.span;
        if (region.file !== analysis.file || region.offset > end || region.offset + region.text.length < start)
          continue;
        const value = locate(origin.expression ?? origin.span);
        writes.push({ datum, member, origin, sighting, value, label: labelOf(sourceOf(analysis), member, origin) });
      }
    }
  }
  return writes;
}

function earlierWrite({ assignment, sources }: Origin): Origin | undefined {
  return assignment && assignment.operator !== '=' ? sources?.[0] : undefined;
}

function labelOf(source: SourceText, member: string, { assignment, span, usedAt }: Origin): TextRange | undefined {
  if (usedAt) return undefined;
  if (assignment?.target.kind === 'member') return locate(assignment.target.nameSpan);
  const sign = source.previous(locate(span).start);
  const end = source.previous(sign) + 1;
  const start = end - (/\w*$/.exec(source.code.slice(Math.max(0, end - 48), end))?.[0].length ?? 0);
  const word = source.code.slice(start, end);
  const isLabel = source.code[sign] === '(' ? /^set[A-Z]/.test(word) : word === member;
  return isLabel ? { start, end } : undefined;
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
