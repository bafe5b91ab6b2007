import { decodeMembers, type MemberInfo } from './members';
import { memoize, splitList, STRUCTS } from './table';
import { typeInfo } from './types';

export type { MemberInfo };

export interface StructInfo {
  readonly name: string;
  /** The name of the enumerant that `sType` must hold. */
  readonly sType?: string;
  readonly isUnion: boolean;
  readonly members: MemberInfo[];
  /** The structures in whose `pNext` chain this one may stand. */
  readonly extends: string[];
  /** Whether a chain may hold more than one. */
  readonly allowDuplicate: boolean;
}

export const structInfo = memoize((name: string): StructInfo | undefined => {
  const type = typeInfo(name);
  if (type?.category !== 'struct') return undefined;
  if (type.name !== name) return structInfo(type.name);
  const [, sType, marks = '', parents, members] = STRUCTS.find(name) ?? [];
  return {
    name,
    sType: sType ? `VK_STRUCTURE_TYPE_${sType}` : undefined,
    isUnion: marks.includes('u'),
    members: decodeMembers(members),
    extends: splitList(parents),
    allowDuplicate: marks.includes('d'),
  };
});

/** The structures that may stand in the `pNext` chain of this one. */
export const structsExtending = memoize((name: string): StructInfo[] => {
  const parent = structInfo(name)?.name;
  if (!parent) return [];
  return STRUCTS.rowsWith(parent)
    .filter(([, , , , parents]) => splitList(parents).includes(parent))
    .flatMap(([child = '']) => structInfo(child) ?? []);
});

export const structOfSType = memoize((value: bigint): StructInfo | undefined => {
  const name = STRUCTS.rowsWith(`|${value}|`)[0]?.[0];
  return name ? structInfo(name) : undefined;
});
