import { FORMATS, memoize, splitList } from './table';

export interface FormatComponent {
  /** `R`, `G`, `B`, `A`, `D` or `S`. */
  readonly name: string;
  /** Zero in a compressed format. */
  readonly bits: number;
  /** Such as `UNORM` or `SFLOAT`. */
  readonly numericFormat: string;
}

export interface FormatInfo {
  readonly name: string;
  readonly color: boolean;
  readonly depth: boolean;
  readonly stencil: boolean;
  /** One, unless the format is multi-planar. */
  readonly planes: number;
  readonly compressed: boolean;
  readonly components: FormatComponent[];
}

/** `VK_FORMAT_UNDEFINED` has no entry. */
export const formatInfo = memoize((value: bigint): FormatInfo | undefined => {
  const row = FORMATS.find(String(value));
  if (!row) return undefined;
  const [name, planes, compressed, parts] = row;
  const components = splitList(parts).map((component) => {
    const [name = '', bits, numericFormat = ''] = component.split(' ');
    return { name, bits: Number(bits), numericFormat };
  });
  const depth = components.some((component) => component.name === 'D');
  const stencil = components.some((component) => component.name === 'S');
  return {
    name: `VK_FORMAT_${name}`,
    color: !depth && !stencil,
    depth,
    stencil,
    planes: Number(planes),
    compressed: compressed === 'c',
    components,
  };
});
