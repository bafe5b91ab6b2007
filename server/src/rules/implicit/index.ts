// The specification's implicit rules. They follow from the registry, so one plan per type stands for all of them.
import { structsIn } from '../../model/values';
import type { Call, Struct } from '../../model/values';
import { typeInfo } from '../../vulkan/types';
import type { Context, Rule } from '../rule';
import { checkAvailability } from './availability';
import { checkChain } from './chain';
import { constantOfOtherType } from './constants';
import { UNINITIALIZED, checkMembers } from './members';
import { CALLED, RECORDED, allPlans, codesOfPlan, planOf } from './plan';
import { summarize } from './summaries';
import { isUninitialized } from './unwritten';

function checkStruct(struct: Struct, context: Context): void {
  const plan = planOf(struct.type);
  // A struct without a single written member gets one finding, from whatever points at it.
  if (!plan || isUninitialized(struct)) return;
  checkMembers(struct, plan, context);
  checkChain(struct, plan, context);
}

function checkArguments({ name, args, span }: Call, context: Context): void {
  const plan = planOf(name);
  if (plan) checkMembers({ kind: 'call', members: args, span }, plan, context);
}

const invalidMember: Rule = {
  // A getter, since the full list needs the plan of every type and a check needs only a few.
  get ids() {
    return [...allPlans().flatMap(codesOfPlan), UNINITIALIZED] as const;
  },
  summary: (code) =>
    code === UNINITIALIZED
      ? 'Every member that Vulkan reads is initialized. Counts, indices and sizes have no VUID that says so.'
      : summarize(code),
  struct: checkStruct,
  call(call, context) {
    if (CALLED.test(call.name)) checkArguments(call, context);
  },
  recording(calls, context) {
    for (const call of calls) {
      if (!RECORDED.test(call.name)) continue;
      checkArguments(call, context);
      for (const struct of Object.values(call.args).flatMap((argument) => structsIn(argument))) {
        checkStruct(struct, context);
      }
    }
  },
  pass({ subpasses }, { report }) {
    // Only input attachments have their aspectMask read, and a reference alone does not know its role.
    for (const { aspectMask, isUsed } of subpasses.items.flatMap(({ inputs }) => inputs.items)) {
      if (!isUsed || !aspectMask || !isUninitialized(aspectMask)) continue;
      const message = 'Vulkan reads aspectMask of an input attachment, but it is never initialized.';
      report({ code: UNINITIALIZED, at: aspectMask, message });
    }
  },
};

const unavailableValue: Rule = {
  get ids() {
    return allPlans().flatMap(({ chainCode, members }) => {
      const enumerated = members.filter(({ info }) => info.name !== 'sType' && typeInfo(info.type)?.enumType);
      return [chainCode, ...enumerated.map(({ code }) => code)].filter((code) => code !== undefined);
    });
  },
  summary: summarize,
  device: 'required',
  struct(struct, context) {
    const plan = planOf(struct.type);
    if (plan) checkAvailability(struct, plan, context);
  },
};

export const implicitRules: readonly Rule[] = [invalidMember, unavailableValue, constantOfOtherType];
