import type { Dependency, Subpass } from '../../model/render-pass';
import { EXTERNAL, areEqual, is, numberOf } from '../../model/values';
import type { Scalar } from '../../model/values';
import { allBits, flagNames } from '../../vulkan/constants';
import type { Fix } from '../rule';

export const SIDE_NAMES = ['src', 'dst'] as const;
export type SideName = (typeof SIDE_NAMES)[number];

/** One half of a dependency. Most rules hold for both halves, under two ids. */
export interface Side {
  readonly name: SideName;
  readonly subpass: Scalar;
  readonly stages: Scalar;
  readonly access: Scalar;
}

export function sidesOf(dependency: Dependency): [Side, Side] {
  return [
    { name: 'src', subpass: dependency.srcSubpass, stages: dependency.srcStages, access: dependency.srcAccess },
    { name: 'dst', subpass: dependency.dstSubpass, stages: dependency.dstStages, access: dependency.dstAccess },
  ];
}

export function sideOfCode(code: string): SideName {
  return code.includes('-dst') ? 'dst' : 'src';
}

export function isSelfDependency({ srcSubpass, dstSubpass }: Dependency): boolean {
  return areEqual(srcSubpass, dstSubpass) && !is(srcSubpass, EXTERNAL);
}

export function subpassAt({ pass }: Dependency, index: Scalar): Subpass | undefined {
  return pass?.subpasses.indexed[numberOf(index) ?? -1];
}

/** To start a sentence with. */
export function subpassName(index: Scalar): string {
  return index.value === undefined ? 'A subpass' : `Subpass ${index.value}`;
}

/** The bits known to be set, without those that the mask's type lacks: the `-parameter` rule reports these. */
export function definedBits(mask: Scalar): bigint {
  return mask.ones & allBits(mask.type);
}

/** Some bits of a mask, by the names of its type. */
export function showBits(mask: Scalar, bits: bigint): string {
  return flagNames(mask.type, bits).join(' | ');
}

export function addBits(target: Scalar, bits: readonly string[], { safe }: { safe: boolean }): Fix {
  return { title: `Add ${bits.join(' | ')}`, safe, changes: [{ kind: 'addBits', target, bits }] };
}

export function removeBits(target: Scalar, bits: readonly string[], { safe }: { safe: boolean }): Fix {
  return { title: `Remove ${bits.join(' | ')}`, safe, changes: [{ kind: 'removeBits', target, bits }] };
}
