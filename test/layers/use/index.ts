// Whole programs that use a valid pass, or render dynamically, with up to two values changed.
import fs from 'node:fs';
import path from 'node:path';
import { Random } from '../../support/random';
import type { Sample } from '../generate';
import { validPass } from '../generate/valid';
import { createInfo } from '../pass';
import { shaderTables } from '../sync/shaders';
import { writeCase } from '../write';
import { settle } from './choices';
import { useDynamically } from './dynamic';
import { useAsPass } from './with-pass';

export const USE_PRELUDE = shaderTables(0) + fs.readFileSync(path.join(__dirname, 'helpers.c'), 'utf8');

const ALL_FEATURES: string[] = [];

/** Implicit multisampling needs images of a special kind. */
function plainPass(random: Random) {
  const pass = validPass(random);
  for (const subpass of pass.subpasses.filter(({ singleSampled }) => singleSampled)) {
    delete subpass.depthResolve;
    delete subpass.singleSampled;
  }
  return pass;
}

export function generateUse(seed: number, index: number): Sample {
  const random = new Random(seed, index);
  const pass = plainPass(random);
  const program = (random.chance(0.55) ? useAsPass : useDynamically)(pass, random);
  const { text, topics } = settle(program, random.pick([0, 1, 1, 1, 1, 1, 2]), random);
  const info = createInfo(pass);
  const style = random.pick(['designated', 'positional', 'assignments'] as const);
  return {
    index,
    without: ALL_FEATURES,
    pass,
    info,
    mutations: topics,
    writings: [{ ...writeCase(info, style, random, text), style }],
  };
}
