import { nameOf } from './constants';
import { STRUCTS } from './generated/structs';
import { decodeMembers, type MemberInfo } from './members';
import { findRow, memoize, rowsWith, splitList } from './table';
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

const STYPE_PREFIX = 'VK_STRUCTURE_TYPE_';

export const structInfo = memoize((name: string): StructInfo | undefined => {
  const type = typeInfo(name);
  if (type?.category !== 'struct') return undefined;
  if (type.name !== name) return structInfo(type.name);
  const [sType, marks = '', parents, members] = findRow(STRUCTS, name) ?? [];
  return {
    name,
    sType: sType ? STYPE_PREFIX + sType : undefined,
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
  return rowsWith(STRUCTS, parent)
    .filter(([, , , parents]) => splitList(parents).includes(parent))
    .flatMap(([child = '']) => structInfo(child) ?? []);
});

export const structOfSType = memoize((value: bigint): StructInfo | undefined => {
  const sType = nameOf('VkStructureType', value)?.slice(STYPE_PREFIX.length);
  const name = sType && rowsWith(STRUCTS, `|${sType}|`)[0]?.[0];
  return name ? structInfo(name) : undefined;
});
