import { commandInfo } from './commands';
import { CONSTANT_TYPES } from './generated/names';
import { COMMANDS, CONSTANTS, memoize, PROVIDERS, splitList, TYPES } from './table';
import { typeInfo } from './types';

export interface ConstantInfo {
  /** The canonical name, for an alias. */
  readonly name: string;
  readonly value: bigint;
  /** The canonical enum type, or `uint32_t` or `uint64_t`. */
  readonly type: string;
}

export interface EnumValue {
  readonly name: string;
  readonly value: bigint;
}

/**
 * One way to have a name. All of its entries are needed together: core versions (`VK_VERSION_1_2`), extensions and,
 * rarely, features (`VkPhysicalDeviceFeatures::geometryShader`).
 */
export type Provider = readonly string[];

const PREFIX = 'VK_';

function constantRow(name: string): string[] | undefined {
  return name.startsWith(PREFIX) ? CONSTANTS.find(name.slice(PREFIX.length)) : undefined;
}

export const constantInfo = memoize((name: string): ConstantInfo | undefined => {
  const row = constantRow(name);
  if (!row) return undefined;
  const [type = '', value = ''] = row;
  if (value.startsWith('=')) return constantInfo(PREFIX + value.slice(1));
  return { name, value: BigInt(value), type: CONSTANT_TYPES[Number(type.slice(1))] ?? '' };
});

/** For names written in our own source, where a typo must not pass silently. */
export function constant(name: string): bigint {
  const info = constantInfo(name);
  if (!info) throw new Error(`${name} is not a Vulkan constant`);
  return info.value;
}

function rowsOfType(type: string): string[][] {
  const index = CONSTANT_TYPES.indexOf(typeInfo(type)?.enumType ?? type);
  return index < 0 ? [] : CONSTANTS.rowsWith(`@${index}|`);
}

/** The canonical values of an enum, FlagBits or Flags type, in ascending order. */
export const enumValues = memoize((type: string): readonly EnumValue[] =>
  rowsOfType(type)
    .flatMap(([name, , value = '']) => (value.startsWith('=') ? [] : { name: PREFIX + name, value: BigInt(value) }))
    .sort((a, b) => Number(a.value - b.value)),
);

/** Every name of the type's values, aliases included. `uint32_t` and `uint64_t` give the API constants. */
export function enumSpellings(type: string): string[] {
  return rowsOfType(type).map(([name]) => PREFIX + name);
}

const namesByValue = memoize((type: string) => new Map(enumValues(type).map(({ name, value }) => [value, name])));

export function nameOf(type: string, value: bigint): string | undefined {
  return namesByValue(type).get(value);
}

/** The set bits, lowest first. A negative mask counts as 64 bits wide. */
export function splitBits(mask: bigint): bigint[] {
  const bits: bigint[] = [];
  for (let rest = BigInt.asUintN(64, mask); rest !== 0n; rest &= rest - 1n) bits.push(rest & -rest);
  return bits;
}

/** The names of the set bits. A bit that the type lacks is given in hexadecimal. */
export function flagNames(type: string, mask: bigint): string[] {
  return splitBits(mask).map((bit) => nameOf(type, bit) ?? `0x${bit.toString(16)}`);
}

/** Every bit that the type defines. Shorthands such as `VK_SHADER_STAGE_ALL` count with all of theirs. */
export const allBits = memoize((type: string): bigint => enumValues(type).reduce((all, { value }) => all | value, 0n));

/**
 * The alternative ways to have an enumerant, a type or a command under any of its spellings, core versions first.
 * Empty for a name that the registry lacks.
 */
export function providersOf(name: string): Provider[] {
  const index =
    constantRow(constantInfo(name)?.name ?? '')?.[2] ??
    TYPES.find(typeInfo(name)?.name ?? '')?.[3] ??
    COMMANDS.find(commandInfo(name)?.name ?? '')?.[2];
  return index ? splitList(PROVIDERS.find(index)?.[0]).map((provider) => provider.split('+')) : [];
}
