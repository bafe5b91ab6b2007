// The render area obeys the same rules in VkRenderPassBeginInfo and VkRenderingInfo, under different ids.
import { structList } from '../../model/list';
import { chained, is, lacksChained, numberOf, optionalScalar, scalarAt, structAt } from '../../model/values';
import type { Scalar, Struct } from '../../model/values';
import { setTo } from '../passes/wording';
import type { Code, Rule } from '../rule';
import type { Faults, Family } from './define';
import { needsFeature, zeroSize } from './faults';

export interface Axis {
  readonly offset: 'x' | 'y';
  readonly size: 'width' | 'height';
}

/** One side of a `VkRect2D`. */
export interface Interval {
  readonly offset: Scalar;
  readonly size: Scalar;
  readonly start?: number;
  readonly end?: number;
}

export const X: Axis = { offset: 'x', size: 'width' };
export const Y: Axis = { offset: 'y', size: 'height' };

const DEVICE_GROUP = 'VkDeviceGroupRenderPassBeginInfo';
const PER_VIEW = 'VkMultiviewPerViewRenderAreasRenderPassBeginInfoQCOM';

export function intervalOf(rect: Struct, axis: Axis): Interval {
  const offset = scalarAt(structAt(rect, 'offset'), axis.offset);
  const size = scalarAt(structAt(rect, 'extent'), axis.size);
  const [start, length] = [numberOf(offset), numberOf(size)];
  return { offset, size, start, end: start === undefined || length === undefined ? undefined : start + length };
}

/** `renderArea` along an axis, unless per-device areas may stand in for it. */
export function renderArea(info: Struct, axis: Axis): Interval | undefined {
  const applies =
    lacksChained(info, DEVICE_GROUP) || is(optionalScalar(chained(info, DEVICE_GROUP), 'deviceRenderAreaCount'), 0);
  return applies ? intervalOf(structAt(info, 'renderArea'), axis) : undefined;
}

export function deviceAreas(info: Struct, axis: Axis): readonly Interval[] {
  const group = chained(info, DEVICE_GROUP);
  if (!group) return [];
  return structList(group, 'deviceRenderAreaCount', 'pDeviceRenderAreas', (rect) => intervalOf(rect, axis)).items;
}

export function renderAreaRules(
  { rule, deviceRule }: Family<{ readonly struct: Struct }>,
  ids: Record<'width' | 'height' | 'x' | 'y' | 'perView' | 'perViewFeature' | 'stripes', Code>,
): Rule[] {
  return [
    ...[X, Y].flatMap((axis) => [
      rule(ids[axis.size], `The render area has a ${axis.size} above zero.`, ({ struct }) => {
        const area = renderArea(struct, axis);
        return area && zeroSize(area.size, `renderArea.extent.${axis.size}`, 'the render area cannot be empty');
      }),
      rule(ids[axis.offset], `The render area's ${axis.offset} offset is not negative.`, ({ struct }) => {
        const area = renderArea(struct, axis);
        if (!area || (area.start ?? 0) >= 0) return undefined;
        const message = `renderArea.offset.${axis.offset} is ${area.start}, but it cannot be negative.`;
        return { at: area.offset, message, fix: setTo(area.offset, 0, 'unsafe') };
      }),
    ]),
    rule(ids.perView, 'The render area encloses every per-view render area.', ({ struct }) => perViewOutside(struct)),
    deviceRule(ids.perViewFeature, 'Per-view render areas need their feature.', ({ struct }, target) => {
      const count = optionalScalar(chained(struct, PER_VIEW), 'perViewRenderAreaCount');
      return !!count?.ones && needsFeature(target, 'multiviewPerViewRenderAreas', count, 'A per-view render area');
    }),
    rule(ids.stripes, 'The stripes together cover the render area.', ({ struct }) => gapInStripes(struct)),
  ];
}

function perViewOutside(info: Struct): Faults {
  const perView = chained(info, PER_VIEW);
  const rects = perView && structList(perView, 'perViewRenderAreaCount', 'pPerViewRenderAreas', (rect) => rect).items;
  return rects?.map((rect) => {
    const axis = [X, Y].find((each) => {
      const [inner, outer] = [intervalOf(rect, each), intervalOf(structAt(info, 'renderArea'), each)];
      return (inner.start ?? NaN) < (outer.start ?? NaN) || (inner.end ?? NaN) > (outer.end ?? NaN);
    });
    return axis && { at: rect, message: `This per-view area sticks out of renderArea along ${axis.offset}.` };
  });
}

function gapInStripes(info: Struct): Faults {
  const holder = chained(info, 'VkRenderPassStripeBeginInfoARM');
  const stripes = holder && structList(holder, 'stripeInfoCount', 'pStripeInfos', (one) => structAt(one, 'stripeArea'));
  if (!holder || !stripes?.complete) return undefined;
  const boxOf = (rect: Struct): Record<'left' | 'right' | 'top' | 'bottom', number> => {
    const [x, y] = [intervalOf(rect, X), intervalOf(rect, Y)];
    return { left: x.start ?? NaN, right: x.end ?? NaN, top: y.start ?? NaN, bottom: y.end ?? NaN };
  };
  const area = boxOf(structAt(info, 'renderArea'));
  const boxes = stripes.indexed.map(boxOf);
  if ([area, ...boxes].some(({ right, bottom }) => Number.isNaN(right + bottom))) return undefined;

  // A gap can only begin at the area's own edge or where a stripe ends.
  const columns = [area.left, ...boxes.map(({ right }) => right)].filter((x) => x >= area.left && x < area.right);
  const rows = [area.top, ...boxes.map(({ bottom }) => bottom)].filter((y) => y >= area.top && y < area.bottom);
  for (const y of rows) {
    const row = boxes.filter(({ top, bottom }) => top <= y && y < bottom);
    const x = columns.find((column) => !row.some(({ left, right }) => left <= column && column < right));
    if (x !== undefined) return { at: holder, message: `No stripe covers the point (${x}, ${y}) of renderArea.` };
  }
  return undefined;
}
