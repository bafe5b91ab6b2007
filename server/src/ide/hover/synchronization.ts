// Stages, accesses and dependencies in plain words.
import type { Dependency } from '../../model/render-pass';
import { EXTERNAL, areEqual, hasAny, numberOf } from '../../model/values';
import type { Scalar } from '../../model/values';
import { constantInfo, flagNames } from '../../vulkan/constants';
import { ACCESS, accessesSupportedBy, expandStages, stagesSupporting } from '../../vulkan/sync';

import { inlineCode } from '../markdown';
import { Spelling } from '../spelling';

const STAGES = 'VkPipelineStageFlagBits2';
const ACCESSES = 'VkAccessFlagBits2';
const ANY_ACCESS = ACCESS.MEMORY_READ | ACCESS.MEMORY_WRITE;

/** What a stage or access bit pairs with. Bits beyond 32 are left out for a 32-bit mask, which cannot hold them. */
export function bitMarkdown(name: string, spelling: Spelling): string | undefined {
  const listed = (type: string, mask: bigint): string => bitNames(type, mask, spelling).join(', ');
  const info = constantInfo(name);
  if (!info || !/^Vk(?:PipelineStage|Access)FlagBits2?$/.test(info.type)) return undefined;
  const fits = info.type.endsWith('2') ? -1n : 0xffffffffn;
  const title = `**${spelling.constant(name)}**\n\n`;
  if (info.type.startsWith('VkAccess')) {
    if (info.value === 0n) return `${title}No access: this side only orders execution.`;
    const stages = stagesSupporting(info.value);
    if (stages === undefined) return `${title}Goes with any stage.`;
    return `${title}Needs one of these stages on its side, or one that includes it: ${listed(STAGES, stages & fits)}.`;
  }
  const accesses = accessesSupportedBy(expandStages(info.value, { external: true })) & fits & ~ANY_ACCESS;
  if (accesses === 0n)
    return `${title}Makes no access, so it only orders execution. The access mask beside it can be 0.`;
  return `${title}Goes with these accesses: ${listed(ACCESSES, accesses)}; and with ${listed(ACCESSES, ANY_ACCESS)}.`;
}

function bitNames(type: string, mask: bigint, spelling: Spelling): string[] {
  return flagNames(type, mask).map((name) => inlineCode(spelling.short(name)));
}

function words({ type, value, ones, owner }: Scalar, noun: string): string {
  const names = bitNames(type, value ?? ones, Spelling.of(owner));
  if (value === undefined) names.push(names.length > 0 ? `other ${noun} that are unknown` : `unknown ${noun}`);
  const last = names.pop() ?? `no ${noun}`;
  return names.length > 0 ? `${names.join(', ')} and ${last}` : last;
}

function side(subpass: Scalar, outside: string): string {
  const index = numberOf(subpass);
  return index === undefined ? 'an unknown subpass' : index === EXTERNAL ? outside : `subpass ${index}`;
}

/** What waits for what. */
export function dependencySentence(dependency: Dependency): string {
  const { srcSubpass, dstSubpass, srcStages, dstStages, srcAccess, dstAccess, flags } = dependency;
  const isSelf = areEqual(srcSubpass, dstSubpass) && numberOf(srcSubpass) !== EXTERNAL;
  const waiting = side(dstSubpass, 'the work after the pass');
  const awaited = isSelf ? 'its own earlier work' : side(srcSubpass, 'the work before the pass');
  const scopes = [
    ...(hasAny(flags, 'VK_DEPENDENCY_BY_REGION_BIT') ? [', region by region'] : []),
    ...(hasAny(flags, 'VK_DEPENDENCY_VIEW_LOCAL_BIT') ? [', view by view'] : []),
  ];
  let memory = '; no memory access is covered';
  if (srcAccess.value !== 0n && dstAccess.value !== 0n) {
    memory = `, and then ${words(dstAccess, 'accesses')} will see the results of ${words(srcAccess, 'accesses')}`;
  } else if (dstAccess.value !== 0n) {
    memory = `, and then ${words(dstAccess, 'accesses')} will see layout transitions and writes that are already available`;
  } else if (srcAccess.value !== 0n) {
    memory = `, and the results of ${words(srcAccess, 'accesses')} become available`;
  }
  const sentence = `${isSelf ? `at a barrier, ${waiting}` : waiting} waits at ${words(dstStages, 'stages')} until ${awaited} has finished ${words(srcStages, 'stages')}${scopes.join('')}${memory}.`;
  return sentence.charAt(0).toUpperCase() + sentence.slice(1);
}
