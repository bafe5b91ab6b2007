// The values of the members that version 2 adds.
import type { Scalar, Struct } from '../../eval/snapshot';
import type { Reference, RenderPass } from '../../model/render-pass';
import type { Draft } from '../fixes/draft';
import { Spelling } from '../spelling';

/** Gives the value's text for the offset where it will stand, or undefined if it cannot be written there. */
export type Value = (at: number) => string | undefined;

export interface Demand {
  readonly struct: Struct;
  /** By member. A member that is left out may be anything; `undefined` is zero. */
  readonly values: Readonly<Record<string, Value | undefined>>;
}

export function demandsOf(draft: Draft, passes: readonly RenderPass[]): Demand[] {
  return passes.flatMap((pass): Demand[] => [
    { struct: pass.struct, values: correlationOf(draft, pass) },
    ...pass.attachments.items.map(({ struct }) => ({ struct, values: {} })),
    ...pass.subpasses.items.flatMap(({ struct, viewMask, references }) => [
      { struct, values: { viewMask: numberValue(draft, viewMask) } },
      ...references.map((reference) => ({ struct: reference.struct, values: aspectsOf(reference) })),
    ]),
    ...pass.dependencies.items.map(({ struct, viewOffset }) => ({
      struct,
      values: { viewOffset: numberValue(draft, viewOffset) },
    })),
  ]);
}

/** In version 1 an input attachment has all the aspects of its format. */
function aspectsOf({ role, isUsed, description, struct }: Reference): Demand['values'] {
  if (role !== 'input' || !isUsed) return {};
  const info = description?.formatInfo;
  const aspects = description?.kind === 'color' ? ['COLOR'] : [info?.depth && 'DEPTH', info?.stencil && 'STENCIL'];
  const names = aspects.flatMap((aspect) => (aspect ? `VK_IMAGE_ASPECT_${aspect}_BIT` : []));
  return { aspectMask: () => (names.length ? Spelling.of(struct).value(names, 'VkImageAspectFlags') : undefined) };
}

/** The constant that held the number, if it is in sight; else the number, as it was written if that was plain. */
function numberValue(draft: Draft, { value, origin }: Scalar): Value | undefined {
  if (value === 0n) return undefined;
  const { source } = draft;
  return (at) => {
    if (value === undefined) return undefined;
    const { variable } = origin;
    const declared = variable?.type.isConst && variable.type.bounds.length === 0 ? draft.place(variable) : undefined;
    const block = declared && source.blockAround(declared.start);
    if (variable && declared && declared.end < at && (!block || at < block.end)) return variable.name;
    const place = origin.assignment?.operator === '|=' ? undefined : draft.place(origin.span);
    const text = place ? source.slice(place) : '';
    return /^(\d\w*\b|[-+|<() ])+$/.test(text) ? text : String(value);
  };
}

function correlationOf(draft: Draft, { correlationMasks }: RenderPass): Demand['values'] {
  if (!correlationMasks || correlationMasks.length === 0) return {};
  const moved = (span: Scalar['origin']['span']): Value => {
    const place = draft.place(span);
    return (at) => (place && place.end < at ? draft.source.slice(place) : undefined);
  };
  return {
    correlatedViewMaskCount: moved(correlationMasks.count.origin.span),
    pCorrelatedViewMasks: moved(correlationMasks.pointer.origin.span),
  };
}
