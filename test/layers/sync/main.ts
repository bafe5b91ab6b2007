// Compares our hazards with those of synchronization validation, on generated passes that are recorded and submitted.
// usage: tsx test/layers/sync/main.ts [--seed N] [--cases N] [--verbose] [--show CASE]
import { parseArgs } from 'node:util';
import { wholeNumber } from '../../support/arguments';
import { setUp } from '../setup';
import { fixAll, generateProgram, layerHazards, ourHazards } from './cases';
import type { Program } from './cases';
import { EXCEPTIONS } from './exceptions';

const LEAST_RECALL = 0.95;
const BATCH = 100;

const { values } = parseArgs({
  options: {
    seed: { type: 'string', default: '1' },
    cases: { type: 'string', default: '150' },
    verbose: { type: 'boolean', default: false },
    show: { type: 'string' },
  },
});
const seed = wholeNumber('seed', values.seed);
const caseCount = wholeNumber('cases', values.cases, 1);

const system = setUp();
const tally = { hazardous: 0, hazards: 0, reported: 0, warned: 0, named: 0, warnings: 0, fixes: 0, silenced: 0 };
const excused = new Map<string, number>();
const faults: string[] = [];

function compare(programs: Program[]) {
  const theirs = layerHazards(system, programs);
  programs.forEach((program, position) => {
    const ours = ourHazards(program);
    const hazards = theirs[position];
    if (hazards.length > 0) tally.hazardous++;
    for (const { code, attachment, message } of hazards) {
      const about = ours.filter(({ mentioned }) => mentioned.includes(attachment));
      const same = about.filter((finding) => finding.code === code);
      tally.hazards++;
      if (about.length > 0) tally.named++;
      if (same.length > 0) tally.reported++;
      if (same.some(({ severity }) => severity === 'warning')) tally.warned++;
      if (same.length === 0 && values.verbose) console.log(`case ${program.index}: missed ${message.split('\n')[0]}`);
    }
    for (const finding of ours.filter(({ severity }) => severity === 'warning')) {
      tally.warnings++;
      const unshared = finding.attachments.filter((index) => hazards.every(({ attachment }) => attachment !== index));
      if (unshared.length === 0) continue;
      const exception = Object.keys(EXCEPTIONS).find((name) =>
        unshared.every((index) => EXCEPTIONS[name](finding.message, program.pass.attachments[index], program.pass)),
      );
      if (exception) excused.set(exception, (excused.get(exception) ?? 0) + 1);
      else faults.push(`case ${program.index}: the layer is silent on attachment ${unshared}: ${finding.message}`);
    }
  });

  const fixed = programs.map(fixAll).filter(({ fixes, stuck }) => fixes > 0 || stuck);
  layerHazards(system, fixed).forEach((left, position) => {
    const { index, fixes, stuck } = fixed[position];
    tally.fixes += fixes;
    if (stuck) faults.push(`case ${index}: no fix removes: ${stuck}`);
    else if (left.length > 0) faults.push(`case ${index}: after the fixes: ${left[0].message.split('\n')[0]}`);
    else tally.silenced++;
  });
  return fixed.length;
}

function show(program: Program) {
  for (const version of [program, fixAll(program)]) {
    console.log(version.text);
    for (const { severity, code, message } of ourHazards(version))
      console.log(`vkpass: ${severity} ${code} ${message}`);
    for (const { message } of layerHazards(system, [version])[0]) console.log(`layer: ${message.split('\n')[0]}`);
  }
}

async function measure() {
  let fixedCount = 0;
  for (let start = 0; start < caseCount; start += BATCH) {
    const length = Math.min(BATCH, caseCount - start);
    fixedCount += compare(Array.from({ length }, (_, offset) => generateProgram(seed, start + offset)));
    // The parser frees its trees only when the event loop turns.
    await new Promise(setImmediate);
  }
  const share = (count: number) => `${count} (${((100 * count) / tally.hazards).toFixed(1)}%)`;
  console.log(`Hazards: ${caseCount} passes, seed ${seed}, layer ${system.layerVersion}
  the layer finds ${tally.hazards} hazards in ${tally.hazardous} passes
  reported with the same code and attachment: ${share(tally.reported)}, as warnings: ${share(tally.warned)}
  reported for the same attachment, with any code: ${share(tally.named)}
  warnings: ${tally.warnings}`);
  for (const [name, count] of excused)
    console.log(`    where the layer is silent and the spec is not, ${name}: ${count}`);
  console.log(`  ${tally.fixes} fixes leave the layer silent on ${tally.silenced} of ${fixedCount} passes`);
  if (tally.reported < LEAST_RECALL * tally.hazards) faults.push("Too few of the layer's hazards are reported");
  for (const fault of faults) console.error(fault);
  if (faults.length > 0) process.exitCode = 1;
}

if (values.show === undefined) void measure();
else show(generateProgram(seed, wholeNumber('show', values.show)));
