import { splitList } from './table';

/** A member of a structure or a parameter of a command. */
export interface MemberInfo {
  readonly name: string;
  /** The canonical Vulkan type, or a C type such as `uint32_t`. */
  readonly type: string;
  /** The number of stars. */
  readonly pointer: number;
  readonly isConst: boolean;
  /** The sibling that holds the number of elements. Absent where that takes a formula or a terminator. */
  readonly length?: string;
  readonly arraySize?: number[];
  /** Whether zero or NULL is allowed. */
  readonly optional: boolean;
  /** Whether the specification has no implicit `-parameter` rule for it. */
  readonly noAutoValidity: boolean;
}

/** Reads `name type marks length sizes;...`, where the marks are `*` per star, `c`onst, `o`ptional and `n`o validity. */
export function decodeMembers(field: string | undefined): MemberInfo[] {
  return splitList(field, ';').map((member) => {
    const [name = '', type = '', marks = '', length, sizes] = member.split(' ');
    return {
      name,
      type,
      pointer: marks.split('*').length - 1,
      isConst: marks.includes('c'),
      length: length || undefined,
      arraySize: sizes ? splitList(sizes).map(Number) : undefined,
      optional: marks.includes('o'),
      noAutoValidity: marks.includes('n'),
    };
  });
}
