// What every writer needs: the members of a structure in order, and how to spell their values in C and vulkan.hpp.
import { constant, enumSpellings } from '../../../server/src/vulkan/constants';
import { hppSpelling } from '../../../server/src/vulkan/hpp';
import { structInfo } from '../../../server/src/vulkan/structs';
import { typeInfo } from '../../../server/src/vulkan/types';
import type { Random } from '../../support/random';
import type { Mask, Name, Struct } from '../pass';

interface Named {
  name: string;
  type: string;
}
export type ScalarField = Named & { kind: 'scalar'; value: Mask };
export type ListField = Named & { kind: 'list'; items: (Struct | Name)[]; count: string };
/** Only a count that is its list's length; any other is a scalar. */
export type CountField = Named & { kind: 'count'; list: string; length: number };
export type Field =
  ScalarField | ListField | CountField | (Named & { kind: 'single'; target: Struct }) | (Named & { kind: 'null' });

export function fieldsOf({ type, members }: Struct): Field[] {
  const info = structInfo(type)!;
  const itemsOf = (name: string) => (members[name] ?? []) as (Struct | Name)[];
  return info.members.map(({ name, type, pointer, length }): Field => {
    const value = members[name] ?? (name === 'sType' ? info.sType : undefined);
    if (pointer && length && itemsOf(name).length) {
      return { kind: 'list', name, type, items: itemsOf(name), count: length };
    }
    if (pointer && !length && value) return { kind: 'single', name, type, target: value as Struct };
    if (pointer) return { kind: 'null', name, type };
    const list = info.members.find((other) => other.length === name && itemsOf(other.name).length);
    if (list && value === undefined) {
      return { kind: 'count', name, type, list: list.name, length: itemsOf(list.name).length };
    }
    return { kind: 'scalar', name, type, value: [value ?? []].flat() as Mask };
  });
}

const PREFIXES = {
  VkAttachmentDescriptionFlagBits: 'ATTACHMENT_DESCRIPTION',
  VkAttachmentLoadOp: 'ATTACHMENT_LOAD_OP',
  VkAttachmentStoreOp: 'ATTACHMENT_STORE_OP',
  VkAccessFlagBits: 'ACCESS',
  VkAccessFlagBits2: 'ACCESS_2',
  VkDependencyFlagBits: 'DEPENDENCY',
  VkFormat: 'FORMAT',
  VkImageAspectFlagBits: 'IMAGE_ASPECT',
  VkImageLayout: 'IMAGE_LAYOUT',
  VkPipelineBindPoint: 'PIPELINE_BIND_POINT',
  VkPipelineStageFlagBits: 'PIPELINE_STAGE',
  VkPipelineStageFlagBits2: 'PIPELINE_STAGE_2',
  VkRenderPassCreateFlagBits: 'RENDER_PASS_CREATE',
  VkResolveModeFlagBits: 'RESOLVE_MODE',
  VkSampleCountFlagBits: 'SAMPLE_COUNT',
  VkStructureType: 'STRUCTURE_TYPE',
  VkSubpassDescriptionFlagBits: 'SUBPASS_DESCRIPTION',
};

const fullNames = new Map<string, string>();

/** `FRAGMENT_SHADER` of `VkPipelineStageFlags` is `VK_PIPELINE_STAGE_FRAGMENT_SHADER_BIT`. */
export function fullName(type: string, short: string) {
  if (short.startsWith('VK_')) return short;
  if (!fullNames.has(type + short)) {
    const pattern = new RegExp(`^VK_${PREFIXES[typeInfo(type)!.enumType!]}_${short}(_BIT)?(_(KHR|EXT|QCOM|NV))?$`);
    const [name] = enumSpellings(type)
      .filter((spelling) => pattern.test(spelling))
      .sort((a, b) => Number(a.endsWith('_NV')) - Number(b.endsWith('_NV')) || a.length - b.length);
    if (!name) throw new Error(`${type} has no ${short}`);
    fullNames.set(type + short, name);
  }
  return fullNames.get(type + short)!;
}

/** Whether leaving the member out of a zeroed structure says the same. */
export function isZero(field: Field) {
  if (field.kind !== 'scalar') return field.kind === 'null';
  return field.value.every((part) => (typeof part === 'number' ? !part : !constant(fullName(field.type, part))));
}

const isEnum = (type: string) => typeInfo(type)?.category === 'enum';
const numeral = (value: number) => (value > 99 ? `0x${value.toString(16)}` : `${value}`);

export function cValue(type: string, value: Mask) {
  const text = value.map((part) => (typeof part === 'number' ? numeral(part) : fullName(type, part))).join(' | ');
  const isEnumerant = value.length === 1 && typeof value[0] === 'string';
  return isEnum(type) && !isEnumerant ? `(${type})(${text || 0})` : text || '0';
}

export const hppType = (type: string) => type.replace(/^Vk/, 'vk::');

export function hppValue(type: string, value: Mask) {
  if (!typeInfo(type)?.enumType) return cValue(type, value);
  const parts = (value.length ? value : [0]).map((part) =>
    typeof part === 'number' ? `${hppType(type)}(${numeral(part)})` : hppSpelling(fullName(type, part)),
  );
  return parts.join(' | ');
}

/** The function body that a writer builds up. */
export class Body {
  readonly lines: string[] = [];
  private names = 0;

  constructor(readonly random: Random) {}

  add(...lines: string[]) {
    this.lines.push(...lines);
  }

  /** A new variable's name, after the member that will point at it. */
  nameFor(member: string) {
    return member.replace(/^p([A-Z])/, (_, letter) => letter.toLowerCase()) + this.names++;
  }
}
