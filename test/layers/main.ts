// npm run test:layers -- [--only creation|use|hazards] [--seed N] [--cases N] [--show N]
import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { wholeNumber } from '../support/arguments';
import { BATCHES, type Batch } from './batches';
import { meetsTargets, score, type Mismatch, type Score } from './compare';
import { judge } from './judge';
import { setUp } from './setup';

const { values } = parseArgs({
  options: {
    only: { type: 'string' },
    seed: { type: 'string', default: '1' },
    cases: { type: 'string' },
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

function printMismatches(name: string, mismatches: Mismatch[]) {
  const cases = new Map<string, Set<number>>();
  for (const { kind, id, outcome } of mismatches.filter(({ kind }) => kind !== 'extra')) {
    cases.set(`${kind}: ${id}`, (cases.get(`${kind}: ${id}`) ?? new Set()).add(outcome.sample.index));
  }
  if (cases.size) console.log(`\nUnexplained; see one with --only ${name} --seed ${seed} --show N`);
  for (const [what, indices] of [...cases].sort()) console.log(`  ${what} in ${[...indices].join(', ')}`);
}

function show(batch: Batch, index: number) {
  const sample = batch.generate(seed, index);
  console.log(
    `Mutations: ${sample.mutations.join(', ') || 'none'}. Features off: ${sample.without.join(' ') || 'none'}.`,
  );
  for (const { text } of sample.writings) console.log(text);
  const outcomes = judge(setUp(), [sample], batch);
  for (const { id, message } of outcomes[0].reports) console.log(`${id}: ${message.split('\n')[0]}`);
  for (const { style, ours } of outcomes) console.log(`vkpass, ${style}: ${ours.join(' ') || 'no error'}`);
}

function measure(name: string, batch: Batch) {
  const count = wholeNumber('cases', values.cases ?? `${batch.cases}`, 1);
  const system = setUp();
  const samples = Array.from({ length: count }, (_, index) => batch.generate(seed, index));
  const outcomes = judge(system, samples, batch);
  const ids = new Set(outcomes.flatMap(({ layer }) => layer));
  console.log(`\n${name}, seed ${seed}: ${count} cases in ${outcomes.length} files.`);
  console.log(`Validation layer ${system.layerVersion} reported ${ids.size} different ids.`);
  const listed = score(outcomes, batch.differences);
  printFigures('Raw', score(outcomes, []));
  printFigures('After the listed differences', listed);
  console.log('\nListed differences, and the ids that each explained');
  for (const [{ kind, reason }, used] of listed.uses) console.log(`  ${`${used}`.padStart(4)} ${kind}: ${reason}`);
  printMismatches(name, listed.mismatches);
  if (meetsTargets(listed, batch.targets)) return true;
  const { flagged, sameId } = batch.targets;
  console.error(`\nBelow the targets: ${100 * flagged}% flagged, ${100 * sameId}% with the same id, no false alarm.`);
  return false;
}

function measureHazards() {
  const options = Object.entries(values).flatMap(([name, value]) => (name === 'only' ? [] : [`--${name}`, value]));
  const script = path.join(__dirname, 'sync', 'main.ts');
  console.log();
  return spawnSync(process.execPath, [...process.execArgv, script, ...options], { stdio: 'inherit' }).status === 0;
}

function run(name: string) {
  if (name === 'hazards') return measureHazards();
  if (values.show === undefined) return measure(name, BATCHES[name]);
  show(BATCHES[name], wholeNumber('show', values.show));
  return true;
}

const names = [...Object.keys(BATCHES), 'hazards'];
const chosen = values.only === undefined && values.show === undefined ? names : [values.only];
if (chosen.every((name) => names.includes(name))) process.exitCode = chosen.map(run).every(Boolean) ? 0 : 1;
else {
  console.error(`Name a batch with --only: ${names.join(', ')}.`);
  process.exitCode = 2;
}
