// Which constants suit a member, given what else the code says about its struct.
import { EXTERNAL } from '../../model/values';
import { constantInfo, splitBits } from '../../vulkan/constants';
import { hppConstant, hppGlobalConstant } from '../../vulkan/hpp';
import {
  ACCESS,
  GRAPHICS_STAGES,
  META_STAGES,
  STAGE,
  accessesSupportedBy,
  expandStages,
  stagesSupporting,
} from '../../vulkan/sync';

import { typeInfo } from '../../vulkan/types';
import type { Analysis } from '../../workspace/analysis';
import { sightingsOf } from '../inventory';
import { sourceOf } from '../source-text';
import type { TextRange } from '../source-text';
import { isStructAt, writesNear } from '../writes';
import type { Slot } from './slot';

export interface Verdict {
  /** 0 is the best choice, 1 an allowed one, 2 one that a rule forbids. */
  readonly rank: 0 | 1 | 2;
  readonly reason?: string;
}

type Judge = (name: string, value: bigint) => Verdict;

const ALLOWED: Verdict = { rank: 1 };

const LAYOUTS_BY_ROLE: Readonly<Record<string, [role: string, best: RegExp, allowed: RegExp]>> = {
  pColorAttachments: ['a colour', /_COLOR_ATTACHMENT_OPTIMAL/, /LAYOUT_ATTACHMENT_|GENERAL|LOCAL_READ|SHARED_PRESENT/],
  pResolveAttachments: ['a resolve', /_COLOR_ATTACHMENT_OPTIMAL/, /LAYOUT_ATTACHMENT_|GENERAL|SHARED_PRESENT/],
  pDepthStencilAttachment: [
    'a depth',
    /DEPTH_STENCIL_/,
    /DEPTH|STENCIL|LAYOUT_(?:ATTACHMENT|READ_ONLY)_|GENERAL|LOCAL_READ/,
  ],
  pInputAttachments: ['an input', /SHADER_READ_ONLY|DEPTH_STENCIL_READ_ONLY/, /READ_ONLY|GENERAL|LOCAL_READ|FEEDBACK/],
};

export function judgeFor(analysis: Analysis, slot: Slot, offset: number): Judge {
  const { name, type } = slot.member;
  const side = name.slice(0, 'src'.length);
  const sibling = (member: string): bigint | undefined => siblingValue(analysis, slot, member);
  const isOutside = (): boolean | undefined => {
    const subpass = sibling(`${side}Subpass`);
    return subpass === undefined ? undefined : Number(subpass) === EXTERNAL;
  };
  if (name.endsWith('AccessMask')) return judgeAccesses(sibling(`${side}StageMask`), isOutside() !== false);
  if (name.endsWith('StageMask')) return judgeStages(sibling(`${side}AccessMask`), isOutside() === false);
  if (name === 'layout') return judgeReference(roleOf(analysis, slot, offset));
  if (type === 'VkImageLayout') return (layout) => judgeLayout(layout, name, sibling('loadOp'));
  if (name === 'pipelineBindPoint') return (point) => (point.endsWith('GRAPHICS') ? { rank: 0 } : ALLOWED);
  return () => ALLOWED;
}

function judgeAccesses(stages: bigint | undefined, external: boolean): Judge {
  if (stages === undefined) return () => ALLOWED;
  const supported = accessesSupportedBy(expandStages(stages, { external }));
  return (_, access) => {
    if (access & ~supported) return { rank: 2, reason: 'the stages do not support it' };
    const isGeneral = access === 0n || (access & (ACCESS.MEMORY_READ | ACCESS.MEMORY_WRITE)) !== 0n;
    return isGeneral ? ALLOWED : { rank: 0, reason: 'the stages support it' };
  };
}

function judgeStages(accesses: bigint | undefined, isSubpass: boolean): Judge {
  const usual =
    STAGE.FRAGMENT_SHADER | STAGE.EARLY_FRAGMENT_TESTS | STAGE.LATE_FRAGMENT_TESTS | STAGE.COLOR_ATTACHMENT_OUTPUT;
  const needed = splitBits(accesses ?? 0n).reduce((all, access) => all | (stagesSupporting(access) ?? 0n), 0n);
  return (_, stage) => {
    if (isSubpass && stage & ~GRAPHICS_STAGES) return { rank: 2, reason: 'a subpass has no such stage' };
    if (needed === 0n) return stage & usual ? { rank: 0 } : ALLOWED;
    return stage & needed & ~META_STAGES ? { rank: 0, reason: 'it supports the accesses' } : ALLOWED;
  };
}

function judgeReference(via: string | undefined): Judge {
  const [role, best, allowed] = LAYOUTS_BY_ROLE[via ?? ''] ?? [
    'an',
    /(?:COLOR|STENCIL)_ATTACHMENT_OPTIMAL|SHADER_READ/,
    /ATTACHMENT|READ|GENERAL|DENSITY/,
  ];
  return (layout) => {
    if (best.test(layout)) return { rank: 0, reason: `for ${role} attachment` };
    return allowed.test(layout) ? ALLOWED : { rank: 2, reason: `not for ${role} attachment` };
  };
}

function judgeLayout(layout: string, member: string, loadOp: bigint | undefined): Verdict {
  const hasNoContents = /UNDEFINED|PREINITIALIZED|ZERO_INITIALIZED/.test(layout);
  if (!/initial/i.test(member)) {
    if (hasNoContents) return { rank: 2, reason: 'an image cannot be moved to it' };
    return /PRESENT_SRC|SHADER_READ|COLOR_ATTACHMENT|DEPTH_STENCIL_/.test(layout) ? { rank: 0 } : ALLOWED;
  }
  if (!layout.endsWith('UNDEFINED')) return ALLOWED;
  return loadOp === constantInfo('VK_ATTACHMENT_LOAD_OP_LOAD')?.value
    ? { rank: 2, reason: 'loadOp needs the contents' }
    : { rank: 0 };
}

/** The member of a subpass that points at the reference. */
function roleOf(analysis: Analysis, { variable, struct }: Slot, offset: number): string | undefined {
  const { code } = sourceOf(analysis);
  const use = new RegExp(String.raw`(Color|Resolve|Input|DepthStencil)(Attachments?)\s*[=(]\s*&?\s*${variable}\b`, 'g');
  use.lastIndex = offset;
  const [, role, noun] = (variable && use.exec(code)) || [];
  if (role) return `p${role}${noun}`;
  const declared = variable ? code.lastIndexOf(variable, offset) : offset;
  const seen = sightingsOf(analysis).find(
    (sighting) => sighting.struct.type === struct.name && isStructAt(analysis, sighting.struct, declared),
  );
  if (seen) return seen.via;
  const hint = /color|resolve|input|depth/i.exec(variable ?? '')?.[0].toLowerCase();
  return Object.keys(LAYOUTS_BY_ROLE).find((member) => hint && member.toLowerCase().includes(hint));
}

/** What the interpreter found, or else what the constants in the text add up to. */
function siblingValue(analysis: Analysis, slot: Slot, member: string): bigint | undefined {
  const type = slot.struct.members.find(({ name }) => name === member)?.type ?? '';
  const values = slot.sibling(member).flatMap((range) => {
    const datum = writesNear(analysis, range).find(
      (write) => write.member === member && write.value.start === range.start,
    )?.datum;
    return (datum?.kind === 'scalar' ? datum.value : undefined) ?? constantsIn(analysis, range, type, 1) ?? [];
  });
  return values.length > 0 ? values.reduce((all, value) => all | value) : undefined;
}

/** `depth` is how many variables to look through. */
function constantsIn(analysis: Analysis, { start, end }: TextRange, type: string, depth: number): bigint | undefined {
  const { code } = sourceOf(analysis);
  const enumName = typeInfo(type)?.enumType?.slice('Vk'.length) ?? '';
  const values = (code.slice(start, end).match(/\w+(?![\w:])/g) ?? []).flatMap((word) => {
    if (/^\d+$/.test(word)) return BigInt(word);
    const known = constantInfo(hppConstant(enumName, word) ?? hppGlobalConstant(word) ?? word)?.value;
    if (known !== undefined || depth === 0) return known ?? [];
    const definition = [...code.slice(0, start).matchAll(new RegExp(String.raw`(?<![\w.])${word}\s*=[^;=]*`, 'g'))].at(
      -1,
    );
    const range = definition && { start: definition.index + word.length, end: definition.index + definition[0].length };
    return (range && constantsIn(analysis, range, type, depth - 1)) ?? [];
  });
  return values.length > 0 ? values.reduce((all, value) => all | value) : undefined;
}
