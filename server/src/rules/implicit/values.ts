// Whether a value is one that its type has.
import type { Scalar } from '../../model/values';
import { allBits, constant, flagNames, nameOf, splitBits } from '../../vulkan/constants';
import { structOfSType } from '../../vulkan/structs';
import { typeInfo } from '../../vulkan/types';
import type { Report } from '../rule';

/** A report that still lacks its id. */
export type Fault = Omit<Report, 'code'>;

export function sTypeFault(sType: Scalar, owner: string, expected: string): Fault | undefined {
  const { value, origin } = sType;
  if (value === constant(expected) || (value === undefined && origin.how !== 'uninitialized')) return undefined;
  let found = 'is never set';
  if (value !== undefined && origin.how === 'written') {
    const other = value === 0n ? undefined : structOfSType(value)?.name;
    found = other ? `names ${other}` : `is ${value}`;
  }
  return {
    at: sType,
    message: `sType ${found}, but a ${owner} needs ${expected}.`,
    fix: { title: `Set sType to ${expected}`, safe: true, changes: [{ kind: 'set', target: sType, value: expected }] },
  };
}

/** `optional` allows 0 for a single bit. */
export function valueFault(scalar: Scalar, name: string, optional: boolean): Fault | undefined {
  const { type, value, ones } = scalar;
  const info = typeInfo(type);
  if (info?.category === 'flags') {
    const foreign = ones & ~allBits(type);
    if (foreign === 0n) return undefined;
    const message = `${name} has the bits 0x${foreign.toString(16)}, which ${info.enumType ?? type} does not define.`;
    return { at: scalar, bits: foreign, message };
  }
  if (info?.category !== 'enum' || value === undefined || nameOf(type, value)) return undefined;
  if (!info.isBitmask) return { at: scalar, message: `${name} is ${value}, which is no value of ${type}.` };
  if (value === 0n) return optional ? undefined : missingBit(scalar, name);
  const isCombination = splitBits(value).length > 1 && (value & ~allBits(type)) === 0n;
  const found = isCombination ? `${value} (${flagNames(type, value).join(' | ')})` : value;
  return { at: scalar, message: `${name} is ${found}, but it has to be exactly one value of ${type}.` };
}

function missingBit(scalar: Scalar, name: string): Fault {
  const value = 'VK_SAMPLE_COUNT_1_BIT';
  return {
    at: scalar,
    message: `${name} is ${describeZero(scalar)}, but it has to be one value of ${scalar.type}.`,
    fix:
      scalar.type === 'VkSampleCountFlagBits'
        ? { title: `Set ${name} to ${value}`, safe: false, changes: [{ kind: 'set', target: scalar, value }] }
        : undefined,
  };
}

export function describeZero({ origin }: Scalar): string {
  return origin.how === 'omitted' ? 'left at 0' : '0';
}
