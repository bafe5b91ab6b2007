// The pNext chain. Its head answers for every link, since chained structs have no pNext ids of their own.
import { chainOf, isNot } from '../../model/values';
import type { Scalar, Struct } from '../../model/values';
import { structInfo, structOfSType } from '../../vulkan/structs';
import type { Context } from '../rule';
import type { Plan } from './plan';
import { danglingFault } from './pointers';
import { isUninitialized } from './unwritten';
import type { Fault } from './values';

export function checkChain(head: Struct, { chainCode, uniqueCode }: Plan, { report }: Context): void {
  const first = head.members.pNext;
  if (!chainCode || first?.kind !== 'pointer' || first.state === 'null') return;
  const seen = new Map<string, Struct>();
  let previous = head;
  for (const link of chainOf(head).structs) {
    const at = previous.members.pNext ?? previous;
    const fault = linkFault(head, link);
    if (fault) report({ code: chainCode, at, notes: [{ at: link, message: `the chained ${link.type}` }], ...fault });
    if (isUninitialized(link)) return;
    const earlier = seen.get(link.type);
    if (earlier && uniqueCode && !structInfo(link.type)?.allowDuplicate) {
      const message = `The pNext chain of this ${head.type} holds ${link.type} twice.`;
      report({ code: uniqueCode, at, message, notes: [{ at: earlier, message: `the first ${link.type}` }] });
    }
    seen.set(link.type, link);
    previous = link;
  }
  const fault = endFault(previous);
  if (fault) report({ code: chainCode, ...fault });
}

function linkFault(head: Struct, link: Struct): (Partial<Fault> & Pick<Fault, 'message'>) | undefined {
  const info = structInfo(link.type);
  if (!info?.extends.includes(head.type)) {
    const parents = info?.extends ?? [];
    const home = parents.length > 0 && parents.length <= 2 ? `; it extends ${parents.join(' and ')}` : '';
    return { message: `${link.type} cannot stand in the pNext chain of a ${head.type}${home}.` };
  }
  if (isUninitialized(link)) return { message: `pNext points at a ${link.type} that is never initialized.` };
  // Vulkan knows a link only by its sType, so this is the id that the validation layer gives for a wrong one.
  const sType = link.members.sType as Scalar | undefined;
  if (sType?.value === undefined || !info.sType || !isNot(sType, info.sType)) return undefined;
  if (structOfSType(sType.value)?.extends.includes(head.type)) return undefined;
  return {
    at: sType,
    message: `Without ${info.sType} as its sType, this is not a structure that can extend ${head.type}.`,
    notes: [],
  };
}

function endFault(last: Struct): Fault | undefined {
  const end = last.members.pNext;
  if (end?.kind !== 'pointer') return undefined;
  if (end.state === 'dangling') return danglingFault(end, 'pNext');
  if (end.state !== 'uninitialized') return undefined;
  return { at: end, message: `pNext of this ${last.type} is never initialized; the end of a chain has to be null.` };
}
