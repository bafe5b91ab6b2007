import { type Block, combine, isRecord } from './capabilities';
import { constantInfo } from './constants';
import type { JsonValue } from './profile-file';
import { type MemberInfo, structInfo } from './structs';
import type { PropertyValue } from './target';
import { typeInfo } from './types';

/** Members that only wrap more members, as `limits` does. */
const WRAPPERS = new Set(['features', 'properties', 'limits', 'sparseProperties', 'formatProperties']);
const TILINGS = new Set(['linearTilingFeatures', 'optimalTilingFeatures']);

/** Names that the registry lacks are no fault: the file may be newer than our tables. */
export function readBlock(json: JsonValue): Block {
  const block: Block = {
    extensions: new Set(keysOf(json.get('extensions'))),
    features: new Map(),
    featureStructs: new Set(keysOf(json.get('features')).map((name) => structInfo(name)?.name ?? name)),
    properties: new Map(),
    formats: new Map(),
  };
  for (const { name, value } of membersOfStructs(json.get('features'))) {
    block.features.set(name, readBoolean(value) || block.features.get(name) === true);
  }
  for (const { name, value, info } of membersOfStructs(json.get('properties'))) {
    const [earlier, read] = [block.properties.get(name), readProperty(value, info)];
    const best = earlier === undefined || read === undefined ? (earlier ?? read) : combine(name, earlier, read, true);
    if (best !== undefined) block.properties.set(name, best);
  }
  for (const [name, structs] of json.get('formats').entries()) {
    const format = constantInfo(name)?.value;
    const tilings = membersOfStructs(structs).filter((member) => TILINGS.has(member.name));
    if (format === undefined || tilings.length === 0) continue;
    const features = tilings.reduce((all, { value }) => all | readFlags(value), block.formats.get(format) ?? 0n);
    block.formats.set(format, features);
  }
  return block;
}

function keysOf(json: JsonValue): string[] {
  return json.entries().map(([key]) => key);
}

interface Member {
  readonly name: string;
  readonly value: JsonValue;
  readonly info: MemberInfo | undefined;
}

function membersOfStructs(structs: JsonValue): Member[] {
  return structs.entries().flatMap(([struct, members]) => membersOf(members, struct));
}

function membersOf(json: JsonValue, struct: string): Member[] {
  return json.entries().flatMap(([name, value]) => {
    if (name === 'sType' || name === 'pNext') return [];
    const info = structInfo(struct)?.members.find((member) => member.name === name);
    return WRAPPERS.has(name) && isRecord(value.value) ? membersOf(value, info?.type ?? '') : { name, value, info };
  });
}

function readProperty(json: JsonValue, info: MemberInfo | undefined): PropertyValue | undefined {
  const { value } = json;
  if (value === null) return undefined;
  if (!info || info.pointer > 0 || info.arraySize) return value as PropertyValue;
  const type = typeInfo(info.type);
  if (info.type === 'VkBool32') return readBoolean(json);
  if (type?.isBitmask) return readFlags(json);
  if (type?.category === 'enum') return constantInfo(String(value))?.value;
  if (type?.category === 'struct') {
    return Object.fromEntries(
      membersOf(json, type.name).map((part) => [part.name, readProperty(part.value, part.info)]),
    );
  }
  // Some exporters write 64-bit numbers as strings.
  const number = typeof value === 'string' && value.trim() ? Number(value) : value;
  if (typeof number === 'number' && !Number.isNaN(number)) return number;
  if (info.name.endsWith('Version')) return value as PropertyValue;
  throw json.mustBe('a number');
}

function readBoolean(json: JsonValue): boolean {
  if (typeof json.value !== 'boolean' && json.value !== 0 && json.value !== 1) throw json.mustBe('true or false');
  return Boolean(json.value);
}

function readFlags(json: JsonValue): bigint {
  const { value } = json;
  if (typeof value === 'number' && Number.isInteger(value) && value >= 0) return BigInt(value);
  if (typeof value !== 'string' && !Array.isArray(value)) throw json.mustBe('an array of flag names');
  const names = typeof value === 'string' ? [value] : json.items().map((item) => item.string());
  return names.reduce((mask, name) => mask | (constantInfo(name)?.value ?? 0n), 0n);
}
