// With a target, a value or a chained struct is valid only if the target's version or one of its extensions brings it.
import { chainOf } from '../../model/values';
import type { Scalar, Struct } from '../../model/values';
import { nameOf, providersOf, splitBits } from '../../vulkan/constants';
import { structInfo } from '../../vulkan/structs';
import type { Target } from '../../vulkan/target';
import { typeInfo } from '../../vulkan/types';
import type { Context } from '../rule';
import { isRead } from './ignored';
import type { Plan } from './plan';

export function checkAvailability(struct: Struct, plan: Plan, { report, target }: Context): void {
  // The values of a struct that the target lacks would only repeat that one cause.
  if (!target || isMissing(struct.type, target)) return;
  for (const { info, code } of plan.members) {
    const datum = struct.members[info.name];
    if (!code || info.name === 'sType' || datum?.kind !== 'scalar' || !isRead(struct, info.name)) continue;
    const missing = namedParts(datum).filter(({ name }) => isMissing(name, target));
    if (missing.length === 0) continue;
    const isMask = typeInfo(datum.type)?.category === 'flags';
    const needs = missing.map(({ name }) => `${name}, which needs ${showProviders(name)}`).join(', and ');
    const bits = isMask ? missing.reduce((all, { value }) => all | value, 0n) : undefined;
    report({ code, at: datum, bits, message: `${info.name} ${isMask ? 'has' : 'is'} ${needs}.` });
  }
  if (!plan.chainCode) return;
  let previous = struct;
  for (const link of chainOf(struct).structs) {
    if (structInfo(link.type)?.extends.includes(struct.type) && isMissing(link.type, target)) {
      const message = `The chained ${link.type} needs ${showProviders(link.type)}.`;
      report({ code: plan.chainCode, at: previous.members.pNext ?? previous, message });
    }
    previous = link;
  }
}

function namedParts({ type, value, ones }: Scalar): { name: string; value: bigint }[] {
  const values = typeInfo(type)?.category === 'flags' ? splitBits(ones) : value ? [value] : [];
  return values.flatMap((part) => {
    const name = nameOf(type, part);
    return name ? { name, value: part } : [];
  });
}

/** A floor that is silent on swapchains does not mean that its devices cannot present: that is the platform's part. */
function isMissing(name: string, target: Target): boolean {
  if (target.provides(name) !== false) return false;
  return target.kind === 'device' || !providersOf(name).some(([first]) => first === 'VK_KHR_swapchain');
}

function showProviders(name: string): string {
  const ways = providersOf(name).map((provider) => provider.join(' with '));
  return ways.join(' or ').replace(/VK_VERSION_(\d+)_(\d+)/g, 'Vulkan $1.$2');
}
