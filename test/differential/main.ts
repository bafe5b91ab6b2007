// npm run test:differential -- [--seed N] [--programs N] [--shrink N]
import { parseArgs } from 'node:util';
import { wholeNumber } from '../support/arguments';
import { KNOWN_FLOOR, checkPrograms, meanKnownShare, type Result } from './compare';
import { Compiler, canCompile } from './execute';
import { generate } from './generate';
import { programText } from './program';
import { shrink } from './shrink';

const BATCH = 200;

const { values } = parseArgs({
  options: {
    seed: { type: 'string', default: '1' },
    programs: { type: 'string', default: '500' },
    shrink: { type: 'string', default: '3' },
  },
});
const seed = wholeNumber('seed', values.seed);
const programs = Array.from({ length: wholeNumber('programs', values.programs, 1) }, (_, at) => generate(seed, at));
const toShrink = wholeNumber('shrink', values.shrink);

if (!canCompile()) {
  console.error('This needs g++ with C++20, and the Vulkan headers.');
  process.exit(2);
}
const compiler = new Compiler();
try {
  const results: Result[] = [];
  while (results.length < programs.length) {
    results.push(...checkPrograms(programs.slice(results.length, results.length + BATCH), compiler));
  }
  const failing = [...results.keys()].filter((index) => results[index].fault);
  for (const index of failing.slice(0, toShrink)) {
    const small = shrink(programs[index], compiler);
    console.log(`// Program ${index}, shrunk. ${checkPrograms([small], compiler)[0].fault}\n${programText(small)}`);
  }
  const known = meanKnownShare(results);
  console.log(`Seed ${seed}: ${failing.length} of ${programs.length} programs disagree. ${failing.join(' ')}`);
  console.log(`Known: ${(100 * known).toFixed(1)}% of the values passed (at least ${100 * KNOWN_FLOOR}% is required).`);
  process.exitCode = failing.length || known < KNOWN_FLOOR ? 1 : 0;
} finally {
  compiler.dispose();
}
