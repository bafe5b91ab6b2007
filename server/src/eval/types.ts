import type { RecordDeclaration } from '../syntax/tree';
import { structInfo } from '../vulkan/structs';
import type { MemberInfo, StructInfo } from '../vulkan/structs';
import { typeInfo } from '../vulkan/types';

export interface IntType {
  readonly kind: 'int';
  readonly bits: number;
  readonly signed: boolean;
  /** The registry's enum, for a Vulkan enum or mask. */
  readonly enumType?: string;
  /** The largest enumerator of the program's own enum. */
  readonly max?: bigint;
}
export interface VulkanType {
  readonly kind: 'vulkan';
  readonly info: StructInfo;
  readonly hpp: boolean;
  /** A render pass is made of such structs. */
  readonly isPartOfPass: boolean;
  readonly members: ReadonlyMap<string | number, MemberInfo>;
}
export interface RecordType {
  readonly kind: 'record';
  readonly declaration: RecordDeclaration;
  /** The enclosing namespaces and classes, then its own name. */
  readonly scope: readonly string[];
  readonly bases: readonly Type[];
  readonly templateArguments: ReadonlyMap<string, Type | bigint>;
  /** The declared type of a data member, also an inherited one. */
  fieldType(name: string): Type | undefined;
}
export interface ContainerType {
  readonly kind: 'array' | 'vector' | 'span' | 'optional';
  readonly element: Type;
  /** Of an array, when known. */
  readonly length?: number;
  /** A class of the standard library: no decay for an array, a buffer that moves for a vector. */
  readonly isStandard: boolean;
}

export type Type =
  | IntType
  | VulkanType
  | RecordType
  | ContainerType
  | { readonly kind: 'pointer'; readonly to: Type; /** A reference member. */ readonly isReference?: boolean }
  | { readonly kind: 'handle'; readonly name: string }
  /** `vk::StructureChain`. */
  | { readonly kind: 'chain'; readonly links: readonly Type[] }
  /** A class out of sight, a float, `auto`. */
  | { readonly kind: 'opaque'; readonly name: string };

export const intType = (bits: number, signed: boolean, enumType?: string, max?: bigint): IntType => ({
  kind: 'int',
  bits,
  signed,
  enumType,
  max,
});
export const BOOL = intType(1, false);
export const INT = intType(32, true);
export const UINT = intType(32, false);
export const SIZE = intType(64, false);
export const OPAQUE: Type = { kind: 'opaque', name: '' };

const builtInTypes = new Map<string, IntType>();

export function builtInType(name: string): IntType | undefined {
  if (name.startsWith('Vk')) return undefined;
  let type = builtInTypes.get(name);
  if (!type && /^(_?[bB]ool|(size|u?int\w+)_t)$|^(un)?signed|^(long|short|int|char)\b/.test(name)) {
    type = readBuiltInType(name);
    if (type) builtInTypes.set(name, type);
  }
  return type;
}

function readBuiltInType(name: string): IntType | undefined {
  if (/^_?[bB]ool$/.test(name)) return BOOL;
  if (/^(size_t|uintptr_t)$/.test(name)) return SIZE;
  const sized = /^(u?)int(8|16|32|64)_t$/.exec(name);
  if (sized) return intType(Number(sized[2]), sized[1] === '');
  if (!/^((un)?signed|long|short|int|char)( ((un)?signed|long|short|int|char))*$/.test(name)) return undefined;
  const bits = name.includes('char') ? 8 : name.includes('short') ? 16 : name.includes('long') ? 64 : 32;
  return intType(bits, !name.includes('unsigned'));
}

const PART_OF_PASS = /^Vk(RenderPass\w*CreateInfo|Subpass(Desc|Dep)|\w*Attachment(Description|Reference))/;
const registryTypes = [new Map<string, Type>(), new Map<string, Type>()] as const;

/** A type by its C name in the registry. With `hpp`, its `vk::` twin, whose members have defaults. */
export function registryType(name: string, hpp: boolean): Type | undefined {
  const cache = registryTypes[hpp ? 1 : 0];
  let type = cache.get(name);
  if (type) return type;
  const info = typeInfo(name);
  const struct = info?.category === 'struct' ? structInfo(name) : undefined;
  if (!info) return undefined;
  if (struct) {
    const members = new Map(struct.members.map((member) => [member.name, member]));
    type = { kind: 'vulkan', info: struct, hpp, isPartOfPass: PART_OF_PASS.test(struct.name), members };
  } else if (info.category === 'handle') type = { kind: 'handle', name: info.name };
  else type = intType(info.bits, false, info.enumType);
  cache.set(name, type);
  return type;
}

const memberTypes = [new WeakMap<MemberInfo, Type>(), new WeakMap<MemberInfo, Type>()] as const;

export function memberType(member: MemberInfo, hpp: boolean): Type {
  const cache = memberTypes[hpp ? 1 : 0];
  const cached = cache.get(member);
  if (cached) return cached;
  let type: Type = builtInType(member.type) ?? registryType(member.type, hpp) ?? { kind: 'opaque', name: member.type };
  for (let level = 0; level < member.pointer; level++) type = { kind: 'pointer', to: type };
  for (const length of member.arraySize?.toReversed() ?? [])
    type = { kind: 'array', element: type, length, isStandard: false };
  cache.set(member, type);
  return type;
}

/** The Vulkan struct that a type is, or derives from. */
export function vulkanOf(type: Type): VulkanType | undefined {
  if (type.kind === 'vulkan') return type;
  if (type.kind !== 'record') return undefined;
  for (const base of type.bases) {
    const struct = vulkanOf(base);
    if (struct) return struct;
  }
  return undefined;
}

export function isContainer(type: Type): type is ContainerType {
  const { kind } = type;
  return kind === 'array' || kind === 'vector' || kind === 'span' || kind === 'optional';
}

/** It is held and copied whole, not read as one value. */
export function isAggregate(type: Type): boolean {
  return type.kind !== 'int' && type.kind !== 'pointer' && type.kind !== 'handle' && type.kind !== 'opaque';
}

export function nameOfType(type: Type): string | undefined {
  if (type.kind === 'vulkan') return type.info.name;
  if (type.kind === 'record') return type.declaration.name;
  return type.kind === 'opaque' || type.kind === 'handle' ? type.name || undefined : undefined;
}

/** A Vulkan struct, or a pointer to or container of them. */
export function holdsVulkan(type: Type): boolean {
  if (type.kind === 'pointer') return holdsVulkan(type.to);
  return isContainer(type) ? holdsVulkan(type.element) : type.kind === 'chain' || vulkanOf(type) !== undefined;
}

/** As `holdsVulkan`, for the structs that a render pass is made of. */
export function holdsPass(type: Type): boolean {
  if (type.kind === 'pointer') return holdsPass(type.to);
  if (type.kind === 'chain') return type.links.some(holdsPass);
  return isContainer(type) ? holdsPass(type.element) : vulkanOf(type)?.isPartOfPass === true;
}

export function wrap(value: bigint, { bits, signed }: IntType): bigint {
  if (bits === 1) return value === 0n ? 0n : 1n;
  return signed ? BigInt.asIntN(bits, value) : BigInt.asUintN(bits, value);
}

/** The type of a member or element. Keys that start with `#` are a container's own bookkeeping. */
export function childType(type: Type, key: string | number): Type {
  if (isContainer(type)) {
    if (key === '#data') return { kind: 'pointer', to: type.element };
    return typeof key === 'string' && key.startsWith('#') ? SIZE : type.element;
  }
  if (type.kind === 'record') return type.fieldType(String(key)) ?? OPAQUE;
  if (type.kind === 'chain') return type.links[Number(String(key).slice(1))] ?? OPAQUE;
  const member = type.kind === 'vulkan' ? type.members.get(key) : undefined;
  return member && type.kind === 'vulkan' ? memberType(member, type.hpp) : OPAQUE;
}
