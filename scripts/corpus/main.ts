// `npm run corpus -- FOLDER`: how vkpass does on a folder of checkouts.
import fs from 'node:fs';
import path from 'node:path';
import { Command } from 'commander';
import { reportOn } from '../../server/src/cli/check';
import { gcc } from '../../server/src/cli/formats/gcc';
import { isAtLeast } from '../../server/src/cli/options';
import { countOf } from '../../server/src/cli/report';
import type { Report } from '../../server/src/cli/report';
import { Sources } from '../../server/src/cli/sources';
import { displayPath, print } from '../../server/src/cli/terminal';
import { markdownTable } from '../markdown-table';
import { KINDS } from './plants';
import { runTrials } from './trial';
import type { Trial } from './trial';

const METHOD = `Mistakes are planted one at a time, in memory, wherever the text gives a value to an attachment or subpass index
(1000), a final layout (UNDEFINED) or a dependency's access mask (an access that its stages cannot make, or a bit that
does not exist). The places come from the tokens, not from the interpreter. Only comments and branches that #if 0 or
#if 1 switch off count as dead, so a value that is overwritten or never used is a miss. Found means a new error under
the rule that the value breaks.`;

interface Result {
  readonly name: string;
  readonly report: Report;
  readonly trials: readonly Trial[];
}

interface Options {
  readonly only?: string;
  readonly plant: boolean;
  readonly all?: boolean;
}

async function main(folder: string, { only = '', plant, all }: Options): Promise<void> {
  const matches = (file: string): boolean => new RegExp(only).test(file);
  const results: Result[] = [];
  for (const checkout of checkoutsIn(folder)) {
    const everything = await Sources.find([checkout], {});
    const chosen = everything.files.filter(matches);
    if (chosen.length === 0) continue;
    const report = await reportOn(only ? await Sources.find(chosen, {}) : everything, { jobs: 1 });
    const trials = plant ? await runTrials(checkout, matches) : [];
    results.push({ name: path.basename(checkout), report, trials });
    print(details(report, trials, all));
  }
  if (results.length === 0) throw new Error(`${folder} has no source to check`);

  const trials = results.flatMap((result) => result.trials);
  const head = ['checkout', 'files', 'errors', 'warnings', 'passes', 'fully resolved', 'partly', 'planted', 'found'];
  print(`\n${markdownTable(head, [...results.map((result) => row(result.name, [result])), row('all', results)])}\n`);
  if (!plant) return;
  const kindRow = (name: string, some: readonly Trial[]): string[] => [
    name,
    String(some.length),
    ...(['found', 'noted', 'missed'] as const).map((wanted) => share(some, ({ outcome }) => outcome === wanted)),
  ];
  const rows = KINDS.map((kind) =>
    kindRow(
      kind,
      trials.filter((trial) => trial.plant.kind === kind),
    ),
  );
  const kinds = markdownTable(
    ['mistake', 'planted', 'found', 'only as information', 'missed'],
    [...rows, kindRow('all', trials)],
  );
  print(`\n${kinds}\n\n${METHOD}\n`);
}

/** Its subfolders, unless it is a project itself. */
function checkoutsIn(folder: string): string[] {
  const entries = fs.readdirSync(folder).map((name) => path.join(folder, name));
  const isProject = entries.some((entry) => /(^\.git|\.[ch](pp)?|^CMakeLists\.txt)$/.test(path.basename(entry)));
  return isProject ? [folder] : entries.filter((entry) => fs.statSync(entry).isDirectory()).sort();
}

function details(report: Report, trials: readonly Trial[], all = false): string {
  const entries = report.entries.filter(({ severity }) => all || isAtLeast(severity, 'warning'));
  const lines = [
    ...report.skipped.map(({ file, reason }) => `${file}: not checked: ${reason}`),
    ...report.failures.map(({ file, message }) => `${file}: internal error: ${message}`),
    ...report.passes
      .filter(({ resolved }) => all && resolved !== 'full')
      .map(({ file, line, resolved }) => `${file}:${line}: resolved: ${resolved}`),
    ...trials
      .filter(({ outcome }) => outcome !== 'found')
      .map(
        ({ file, line, outcome, plant }) =>
          `${displayPath(file)}:${line}: ${outcome}: ${plant.write.member} = ${plant.value}`,
      ),
  ];
  const findings = gcc({ ...report, entries: entries.map((entry) => ({ ...entry, related: [] })) });
  return findings + lines.map((line) => `${line}\n`).join('');
}

function row(name: string, results: readonly Result[]): string[] {
  const sum = (count: (report: Report) => number): string =>
    String(results.reduce((total, { report }) => total + count(report), 0));
  const passes = results.flatMap(({ report }) => report.passes);
  const trials = results.flatMap((result) => result.trials);
  return [
    name,
    sum(({ files }) => files),
    sum((report) => countOf(report, 'error')),
    sum((report) => countOf(report, 'warning')),
    String(passes.length),
    share(passes, ({ resolved }) => resolved === 'full'),
    share(passes, ({ resolved }) => resolved === 'partial'),
    String(trials.length),
    share(trials, ({ outcome }) => outcome === 'found'),
  ];
}

function share<Item>(items: readonly Item[], counts: (item: Item) => boolean): string {
  const count = items.filter(counts).length;
  return items.length === 0 ? '-' : `${count} (${((100 * count) / items.length).toFixed(1)}%)`;
}

new Command('npm run corpus --')
  .argument('<folder>', 'a folder of checkouts, or one project')
  .option('--only <pattern>', 'take only the files whose path matches this regular expression')
  .option('--no-plant', 'plant no mistakes')
  .option('--all', 'also list information, hints, and the passes that are not fully resolved')
  .action((folder: string, options: Options) => main(path.resolve(process.env.INIT_CWD ?? '.', folder), options))
  .parseAsync()
  .catch((error: Error) => {
    console.error(error.message);
    process.exitCode = 2;
  });
