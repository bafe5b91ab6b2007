// What the implicit rules ask of each struct and command, worked out once per type from the registry's facts.
import { commandInfo } from '../../vulkan/commands';
import type { MemberInfo } from '../../vulkan/members';
import { structInfo } from '../../vulkan/structs';
import { memoize } from '../../vulkan/table';
import { typeInfo } from '../../vulkan/types';
import { vuidOwners, vuidsOf } from '../../vulkan/vuids';
import type { Code } from '../rule';

export interface MemberPlan {
  readonly info: MemberInfo;
  /** `-parameter`, or `-sType` for that member. */
  readonly code?: Code;
  /** `-requiredbitmask` or `-arraylength`. */
  readonly nonZeroCode?: Code;
}

export interface Plan {
  readonly owner: string;
  readonly sType?: string;
  /** Only a struct at the head of a chain has these two. */
  readonly chainCode?: Code;
  readonly uniqueCode?: Code;
  /** Without `pNext`, and without members that have no implicit validity. */
  readonly members: readonly MemberPlan[];
}

/** The commands that create a pass or a framebuffer, or begin a pass: the `call` hook sees them. */
export const CALLED = /^vk(Create|CmdBegin)/;
/** Commands that only the `recording` hook sees. */
export const RECORDED = /^vkCmd(NextSubpass|EndRenderPass)/;

/** Undefined for a type or command that is no part of render pass code. */
export function planOf(owner: string): Plan | undefined {
  return plans(owner) || undefined;
}

// `false` is remembered where `undefined` would not be.
const plans = memoize((owner: string): Plan | false => {
  const ids = new Set(vuidsOf(owner));
  if (ids.size === 0) return false;
  const id = (tail: string): Code | undefined =>
    ids.has(`VUID-${owner}-${tail}`) ? (`VUID-${owner}-${tail}` as Code) : undefined;
  const struct = structInfo(owner);
  const members = struct
    ? struct.members.filter((member) => member.name !== 'pNext' && !member.noAutoValidity && !isUnion(member))
    : (commandInfo(owner)?.params.filter(isInput) ?? []);
  return {
    owner,
    sType: struct?.sType,
    chainCode: id('pNext-pNext'),
    uniqueCode: id('sType-unique'),
    members: members.map((info) => ({
      info,
      code: id(info.name === 'sType' ? 'sType-sType' : `${info.name}-parameter`),
      nonZeroCode: id(`${info.name}-requiredbitmask`) ?? id(`${info.name}-arraylength`),
    })),
  };
});

/** Any bits make a valid clear value. */
function isUnion({ type }: MemberInfo): boolean {
  return structInfo(type)?.isUnion === true;
}

/** The device, the command buffer, allocators and outputs are not followed. */
function isInput({ type }: MemberInfo): boolean {
  return typeInfo(type)?.category !== 'handle' && type !== 'VkAllocationCallbacks';
}

export function allPlans(): Plan[] {
  return vuidOwners()
    .filter((owner) => owner.startsWith('Vk') || CALLED.test(owner) || RECORDED.test(owner))
    .flatMap((owner) => planOf(owner) ?? []);
}

export function codesOfPlan({ chainCode, uniqueCode, members }: Plan): Code[] {
  const codes = [chainCode, uniqueCode, ...members.flatMap(({ code, nonZeroCode }) => [code, nonZeroCode])];
  return codes.filter((code) => code !== undefined);
}
