import { typeInfo } from '../../vulkan/types';
import type { Code } from '../rule';
import { planOf } from './plan';
import type { MemberPlan } from './plan';

export function summarize(code: Code): string {
  const [, owner = '', name, family] = code.split('-');
  const plan = planOf(owner);
  if (code === plan?.chainCode) return `The pNext chain ends in null and holds only structures that extend ${owner}.`;
  if (code === plan?.uniqueCode) return `No type occurs twice in the pNext chain of a ${owner}.`;
  if (family === 'sType') return `A ${owner} carries its own type, ${plan?.sType}, in sType.`;
  if (family === 'arraylength') return `The array that ${name} counts cannot be empty.`;
  if (family === 'requiredbitmask') return `${name} has at least one bit.`;
  const member = plan?.members.find((candidate) => candidate.code === code);
  if (!member) throw new Error(`${code} is not an implicit rule`);
  return summarizeParameter(member);
}

function summarizeParameter({ info: { name, type, pointer, length, optional } }: MemberPlan): string {
  if (pointer > 0) {
    const target = length ? `as many live ${type} elements as ${length} says` : `a live ${type}`;
    return `${name} ${optional ? 'is null or ' : ''}points at ${target}.`;
  }
  switch (typeInfo(type)?.category) {
    case 'flags':
      return `${name} is initialized and has only bits that ${type} defines.`;
    case 'enum':
      return `${name} is initialized and is one value of ${type}.`;
    default:
      return `${name} is initialized${optional || typeInfo(type)?.category === 'struct' ? '' : ' and is not VK_NULL_HANDLE'}.`;
  }
}
