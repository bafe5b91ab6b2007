import { numberOf, pointerAt, scalarAt } from './values';
import type { Datum, Pointer, Scalar, Struct } from './values';

/** A count and pointer pair. */
export interface List<Item> {
  readonly count: Scalar;
  readonly pointer: Pointer;
  /** The count's value. */
  readonly length?: number;
  /** The elements whose index is known, by that index; possibly only the first few. */
  readonly indexed: readonly Item[];
  /** All that can be judged: `indexed`, then elements whose index is unknown. */
  readonly items: readonly Item[];
  /** `indexed` is the whole list, so what is not in it does not exist. */
  readonly complete: boolean;
}

type Holder = Pick<Struct, 'members'>;

function listOf<Kind extends Datum['kind']>(kind: Kind) {
  type Element = Extract<Datum, { kind: Kind }>;
  const isElement = (datum: Datum): datum is Element => datum.kind === kind;
  return <Item>(
    holder: Holder,
    countMember: string,
    pointerMember: string,
    toItem: (element: Element, index: number | undefined) => Item,
  ): List<Item> => {
    const count = scalarAt(holder, countMember);
    const pointer = pointerAt(holder, pointerMember);
    const length = numberOf(count);
    const indexed = pointer.elements.filter(isElement).map((element, index) => toItem(element, index));
    const floating = pointer.floating.filter(isElement).map((element) => toItem(element, undefined));
    return { count, pointer, length, indexed, items: [...indexed, ...floating], complete: indexed.length === length };
  };
}

export const structList = listOf('struct');
export const handleList = listOf('handle');

export function scalarList(holder: Holder, countMember: string, pointerMember: string): List<Scalar> {
  return listOf('scalar')(holder, countMember, pointerMember, (scalar) => scalar);
}
