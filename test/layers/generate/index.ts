import { Random } from '../../support/random';
import { createInfo, type Pass, type Struct } from '../pass';
import type { Case } from '../runner';
import { STYLES, writeCase, type Style } from '../write';
import { mutatePass } from './mutate';
import { mutateStructs } from './mutate-structs';
import { OPTIONAL_FEATURES, makeModest } from './poor-device';
import { validPass } from './valid';

const NO_FEATURES: string[] = [];

export interface Sample {
  readonly index: number;
  /** The features that the device has off. */
  readonly without: readonly string[];
  /** As it was before any mutation of `info`. */
  readonly pass: Pass;
  readonly info: Struct;
  readonly mutations: string[];
  readonly writings: (Case & { style: Style })[];
}

export const STYLES_PER_PASS = 2;

export function generate(seed: number, index: number): Sample {
  const random = new Random(seed, index);
  const pass = validPass(random);
  const isPoor = random.chance(0.12);
  if (isPoor && random.chance(0.75)) makeModest(pass);
  const kind = random.pick(['valid', 'valid', 'structs', 'twice', ...Array(7).fill('once')]);
  const changes = { once: 1, twice: 2 }[kind] ?? 0;
  const mutations = Array.from({ length: changes }, () => mutatePass(pass, random));
  const info = createInfo(structuredClone(pass));
  if (kind === 'structs') mutations.push(mutateStructs(info, random));
  const styles = random.some(STYLES, STYLES_PER_PASS, STYLES_PER_PASS);
  const writings = styles.map((style) => ({ ...writeCase(info, style, random), style }));
  return { index, without: isPoor ? OPTIONAL_FEATURES : NO_FEATURES, pass, info, mutations, writings };
}
