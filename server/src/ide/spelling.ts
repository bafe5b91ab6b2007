// Writes Vulkan names the way the surrounding code does.
import type { Datum, Struct } from '../eval/snapshot';
import { textOf } from '../syntax/span';
import { constantInfo, flagNames, nameOf } from '../vulkan/constants';
import { hppSpelling } from '../vulkan/hpp';
import { typeInfo } from '../vulkan/types';

const PREFIX =
  /^VK_(PIPELINE_STAGE(_2)?|ACCESS(_2)?|DEPENDENCY|IMAGE_LAYOUT|FORMAT|ATTACHMENT_(LOAD|STORE)_OP|SAMPLE_COUNT)_/;

export function shortName(name: string): string {
  return name.replace(PREFIX, '').replace(/_(BIT|OPTIMAL)(?=(_[A-Z]+)?$)/, '');
}

export class Spelling {
  /** `sample` is code nearby, which shows the user's namespace, aliases and vendor suffixes. */
  constructor(
    readonly isHpp: boolean,
    private readonly sample = '',
  ) {}

  static of(struct: Struct | undefined): Spelling {
    const written = Object.values<Datum>(struct?.members ?? {}).filter(({ origin }) => origin.how === 'written');
    return new Spelling(struct?.spelling === 'hpp', written.map(({ origin }) => textOf(origin.span)).join(' '));
  }

  /** With `type`, a 32-bit stage or access name becomes its 64-bit twin where that is needed, and the reverse. */
  constant(name: string, type?: string): string {
    const info = constantInfo(name);
    const enumType = type && typeInfo(type)?.enumType;
    const fitting = (info && enumType && info.type !== enumType && nameOf(enumType, info.value)) || name;
    const hpp = this.isHpp ? hppSpelling(fitting) : undefined;
    if (hpp) return this.namespace + hpp.slice('vk::'.length);
    const prefersSuffix = /_2_\w+_KHR\b/.test(this.sample) && constantInfo(`${fitting}_KHR`);
    return prefersSuffix ? `${fitting}_KHR` : fitting;
  }

  /** Names are joined with `|`; a number is written as the type's constant where it has one. */
  value(value: number | bigint | string | readonly string[], type: string): string {
    if (typeof value === 'string') return this.constant(value, type);
    if (typeof value === 'object') {
      return value.map((name) => this.constant(name, type)).join(' | ') || this.value(0, type);
    }
    const info = typeInfo(type);
    const number = BigInt(value);
    if (info?.isBitmask && number !== 0n) return this.value(flagNames(type, number), type);
    if (info?.isBitmask) return this.isHpp ? `${this.type(type)}()` : info.category === 'enum' ? `(${type})0` : '0';
    const name = info?.category === 'enum' ? nameOf(type, number) : undefined;
    return name ? this.constant(name) : String(value);
  }

  /** A constant without what its context already says. */
  short(name: string): string {
    return (this.isHpp && hppSpelling(name)?.replace(/.*::/, '')) || shortName(name);
  }

  /** Respells each constant in a text. */
  within(text: string): string {
    return text.replace(/\bVK_\w+/g, (name) => this.constant(name));
  }

  type(name: string): string {
    return this.isHpp ? this.namespace + name.slice('Vk'.length) : name;
  }

  private get namespace(): string {
    return /(?<![\w:])((?:\w+::)*)\w+(?:FlagBits\w*|Layout|Op)::e[A-Z\d]/.exec(this.sample)?.[1] ?? 'vk::';
  }
}

/** Index members are written with a name for their largest value. */
export function indexConstant(member: string | undefined, value: number | bigint): string | undefined {
  if (Number(value) !== 0xffffffff) return undefined;
  if (member === 'srcSubpass' || member === 'dstSubpass') return 'VK_SUBPASS_EXTERNAL';
  return member === 'attachment' ? 'VK_ATTACHMENT_UNUSED' : undefined;
}

export function setterOf(member: string): string {
  return `set${member.charAt(0).toUpperCase()}${member.slice(1)}`;
}
