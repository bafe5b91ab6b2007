// Runs a plan over the members of a struct or the arguments of a call.
import { is } from '../../model/values';
import type { Datum, Pointer, Scalar, Span, Struct } from '../../model/values';
import type { Code, Context } from '../rule';
import { isNullHandle, isRead } from './ignored';
import type { MemberPlan, Plan } from './plan';
import { countFix, pointerFault } from './pointers';
import { isUninitialized, uninitializedParts } from './unwritten';
import { describeZero, sTypeFault, valueFault } from './values';
import type { Fault } from './values';

export const UNINITIALIZED = 'vkpass-uninitialized';

type Members = Readonly<Record<string, Datum>>;

/** A struct, or the arguments of a call in its likeness. */
export type Holder = Struct | { readonly kind: 'call'; readonly members: Members; readonly span: Span };

export function checkMembers(holder: Holder, plan: Plan, { report }: Context): void {
  const unwritten: string[] = [];
  const blame = (code: Code | undefined, fault: Fault | undefined): void => {
    if (code && fault) report({ code, ...fault });
  };
  for (const member of plan.members) {
    const { info, code, nonZeroCode } = member;
    const datum = holder.members[info.name];
    if (!datum || (holder.kind === 'struct' && !isRead(holder, info.name))) continue;
    if (datum.kind === 'pointer') {
      const count = info.length ? (holder.members[info.length] as Scalar) : undefined;
      blame(code, pointerFault(datum, info, count));
      // What a pointer to non-const leads to is Vulkan's to write.
      if (info.isConst) checkElements(datum, member, report);
    } else if (datum.kind === 'scalar' && info.name === 'sType' && plan.sType) {
      blame(code, sTypeFault(datum, plan.owner, plan.sType));
    } else if (!code && (datum.kind === 'struct' || isUninitialized(datum))) {
      unwritten.push(...uninitializedParts(datum, info.name));
    } else if (isUninitialized(datum)) {
      blame(code, { at: datum.kind === 'struct' ? holder.span : datum, message: `${info.name} is never initialized.` });
    } else if (datum.kind === 'scalar') {
      if (code) blame(code, valueFault(datum, info.name, info.optional));
      if (nonZeroCode && is(datum, 0)) blame(nonZeroCode, zeroFault(datum, info.name, holder, plan));
    } else if (isNullHandle(datum) && !info.optional) {
      blame(code, { at: datum, message: `${info.name} is VK_NULL_HANDLE, but it has to be a ${info.type}.` });
    }
  }
  if (unwritten.length === 0) return;
  const names = unwritten.join(', ').replace(/, (?!.*,)/, ' and ');
  report({
    code: UNINITIALIZED,
    at: holder.span,
    message: `Vulkan reads ${names} of this ${plan.owner}, but ${unwritten.length > 1 ? 'they are' : 'it is'} never initialized.`,
  });
}

function zeroFault(scalar: Scalar, name: string, holder: Holder, plan: Plan): Fault {
  const array = plan.members.find(({ info }) => info.length === name);
  const pointer = array && holder.members[array.info.name];
  return {
    at: scalar,
    message: `${name} is ${describeZero(scalar)}, but a ${plan.owner} needs at least one ${array ? array.info.type : 'bit in it'}.`,
    fix: pointer?.kind === 'pointer' ? countFix(scalar, pointer) : undefined,
  };
}

/** A struct that is written in part answers for itself; one that is not written at all is this pointer's fault. */
function checkElements(pointer: Pointer, { info, code }: MemberPlan, report: Context['report']): void {
  if (!code) return;
  const isPlainNumber = !info.type.startsWith('Vk');
  for (const [index, element] of pointer.elements.entries()) {
    const name = info.length ? `${info.name}[${index}]` : `*${info.name}`;
    if (isUninitialized(element)) {
      const message = `Vulkan reads ${name}, but it is never initialized.`;
      const notes = [{ at: element.origin.span, message: 'declared without an initializer' }];
      return report({ code: isPlainNumber ? UNINITIALIZED : code, at: pointer, message, notes });
    }
    const fault = element.kind === 'scalar' ? valueFault(element, name, false) : undefined;
    if (fault) report({ code, ...fault });
    if (isNullHandle(element)) report({ code, at: element, message: `${name} is VK_NULL_HANDLE.` });
  }
}
