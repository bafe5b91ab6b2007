import { memoize, TYPES } from './table';

export interface TypeInfo {
  /** The canonical name: `VkSubpassDependency2KHR` gives `VkSubpassDependency2`. */
  readonly name: string;
  /** Unions are `struct`; FlagBits types are `enum`; `base` is a typedef such as `VkBool32`. */
  readonly category: 'struct' | 'enum' | 'flags' | 'handle' | 'base';
  /** The width of a scalar. It says nothing about a structure. */
  readonly bits: 32 | 64;
  /** For a Flags type its FlagBits enum, if it has any bits; for an enum or a FlagBits type, itself. */
  readonly enumType?: string;
  /** True for Flags and FlagBits types. */
  readonly isBitmask: boolean;
}

export const typeInfo = memoize((name: string): TypeInfo | undefined => {
  const row = name.startsWith('Vk') ? TYPES.find(name) : undefined;
  if (!row) return undefined;
  const [kind, width, related = ''] = row;
  const bits = width === '64' ? 64 : 32;
  switch (kind) {
    case 'alias':
      return typeInfo(related);
    case 'enum':
    case 'bits':
      return { name, category: 'enum', bits, enumType: name, isBitmask: kind === 'bits' };
    case 'flags':
      return { name, category: 'flags', bits, enumType: related || undefined, isBitmask: true };
    default:
      return { name, category: kind as TypeInfo['category'], bits, isBitmask: false };
  }
});

/** The enumerant that the registry declares first in an enum. */
export function firstEnumerant(enumType: string): string | undefined {
  return TYPES.find(enumType)?.[2] || undefined;
}
