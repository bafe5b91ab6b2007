// Whether a pointer leads to as many elements as Vulkan will read.
import { isNot, numberOf } from '../../model/values';
import type { Pointer, Scalar } from '../../model/values';
import type { MemberInfo } from '../../vulkan/members';
import type { Fix } from '../rule';
import type { Fault } from './values';

/** `count` is the member that `info.length` names. */
export function pointerFault(pointer: Pointer, info: MemberInfo, count: Scalar | undefined): Fault | undefined {
  if (count && !isNot(count, 0)) return undefined;
  const { name, length, optional } = info;
  const counted = count ? `${length} is ${count.value ?? 'not 0'}` : undefined;
  const notes = count && counted ? [{ at: count, message: counted }] : [];
  const prefix = counted ? `${counted}, but ${name}` : name;
  switch (pointer.state) {
    case 'null':
      if (optional) return undefined;
      return {
        at: pointer,
        message: `${prefix} is ${pointer.origin.how === 'omitted' ? 'left ' : ''}null${count ? '' : `, but it has to point at a ${info.type}`}.`,
        notes,
      };
    case 'uninitialized':
      return { at: pointer, message: `${prefix} is never initialized.`, notes };
    case 'dangling':
      return danglingFault(pointer, name);
    case 'valid':
      return count && overrunFault(pointer, info, count);
    default:
      return undefined;
  }
}

export function danglingFault(pointer: Pointer, name: string): Fault {
  const why = pointer.why ?? 'what it points at is gone';
  return {
    at: pointer,
    message: `${name} dangles by the time that Vulkan reads it: ${why}.`,
    notes: pointer.endedAt && [{ at: pointer.endedAt, message: why }],
  };
}

function overrunFault(pointer: Pointer, { name, length, optional }: MemberInfo, count: Scalar): Fault | undefined {
  const wanted = numberOf(count);
  const { capacity } = pointer;
  if (wanted === undefined || capacity === undefined || wanted <= capacity) return undefined;
  const counted = `${length} is ${wanted}`;
  const available = `${name} points at ${capacity === 0 ? 'no' : `only ${capacity}`} element${capacity === 1 ? '' : 's'}`;
  const message = `${counted}, but ${available}.`;
  // An optional array borrows the count of another, which is not the thing to change.
  if (optional) return { at: pointer, message, notes: [{ at: count, message: counted }] };
  return { at: count, message, notes: [{ at: pointer, message: available }], fix: countFix(count, pointer) };
}

/** It guesses that the array is right and the count wrong. */
export function countFix(count: Scalar, { capacity }: Pointer): Fix | undefined {
  if (!capacity) return undefined;
  return {
    title: `Set ${count.member ?? 'the count'} to ${capacity}`,
    safe: false,
    changes: [{ kind: 'set', target: count, value: capacity }],
  };
}
