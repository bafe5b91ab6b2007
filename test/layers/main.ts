// npm run test:layers -- [--seed N] [--cases N] [--show N]
import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { wholeNumber } from '../support/arguments';
import { meetsTargets, score, type Mismatch, type Score } from './compare';
import { generate, STYLES_PER_PASS } from './generate';
import { judge } from './judge';
import { runCases } from './runner';
import { setUp } from './setup';

const { values } = parseArgs({
  options: {
    seed: { type: 'string', default: '1' },
    cases: { type: 'string', default: '600' },
    show: { type: 'string' },
  },
});
const seed = wholeNumber('seed', values.seed);

const share = (part: number, all: number) => `${((100 * part) / (all || 1)).toFixed(2)}% (${part} of ${all})`;

function printFigures(title: string, { rejected, flagged, reports, sameId, accepted, falseAlarms }: Score) {
  console.log(`\n${title}
  rejected by the layer and flagged  ${share(flagged, rejected)}
  reports with the same id           ${share(sameId, reports)}
  false alarms                       ${falseAlarms} in the ${accepted} that it accepts`);
}

function printMismatches(mismatches: Mismatch[]) {
  const passes = new Map<string, Set<number>>();
  for (const { kind, id, outcome } of mismatches.filter(({ kind }) => kind !== 'extra')) {
    passes.set(`${kind}: ${id}`, (passes.get(`${kind}: ${id}`) ?? new Set()).add(outcome.sample.index));
  }
  if (passes.size) console.log(`\nUnexplained; see one with --seed ${seed} --show N`);
  for (const [what, indices] of [...passes].sort()) console.log(`  ${what} in ${[...indices].join(', ')}`);
}

function show(index: number) {
  const system = setUp();
  const sample = generate(seed, index);
  console.log(
    `Mutations: ${sample.mutations.join(', ') || 'none'}. Features off: ${sample.without.join(' ') || 'none'}.`,
  );
  for (const { text } of sample.writings) console.log(text);
  for (const { id, message } of runCases(system, sample.writings, { without: sample.without })[0].reports) {
    console.log(`${id}: ${message.split('\n')[0]}`);
  }
  for (const { style, ours } of judge(system, [sample]))
    console.log(`vkpass, ${style}: ${ours.join(' ') || 'no error'}`);
}

function measure(count: number) {
  const system = setUp();
  const outcomes = judge(
    system,
    Array.from({ length: count }, (_, index) => generate(seed, index)),
  );
  const ids = new Set(outcomes.flatMap(({ layer }) => layer));
  console.log(`Seed ${seed}: ${count} passes in ${STYLES_PER_PASS} styles each.`);
  console.log(`Validation layer ${system.layerVersion} reported ${ids.size} different ids.`);
  const listed = score(outcomes);
  printFigures('Raw', score(outcomes, []));
  printFigures('After the listed differences', listed);
  console.log('\nListed differences, and the ids that each explained');
  for (const [{ kind, reason }, used] of listed.uses) console.log(`  ${`${used}`.padStart(4)} ${kind}: ${reason}`);
  printMismatches(listed.mismatches);
  return meetsTargets(listed);
}

function measureHazards() {
  const script = path.join(__dirname, 'sync', 'main.ts');
  console.log();
  return (
    spawnSync(process.execPath, [...process.execArgv, script, '--seed', `${seed}`], { stdio: 'inherit' }).status === 0
  );
}

if (values.show !== undefined) show(wholeNumber('show', values.show));
else {
  const results = [measure(wholeNumber('cases', values.cases, 1)), measureHazards()];
  if (!results[0]) console.error('\nBelow the targets: 99% flagged, 95% with the same id, no false alarm.');
  process.exitCode = results.every(Boolean) ? 0 : 1;
}
