// `vkpass check`: one file beside Node's own start, and many beside ripgrep.
import fs from 'node:fs';
import path from 'node:path';
import { walk } from '../../server/src/workspace/walk';
import { HEAP_LIMIT, HOSTILE_INPUTS } from './hostile-inputs';
import { duration, median, timeProgram, times, VKPASS, works } from './measure';
import type { Row } from './measure';
import { writeSource } from './server';

const COLD_RUNS = 21;
const SLOW_RUNS = 3;
const COPIES = 10;
const HOSTILE_MS = 5000;
/** What the repeats of a slow corpus, and its copies, may take. */
const REPEATS_MS = 30_000;
const COPIES_MS = 60_000;

export function coldRows(folder: string): Row[] {
  return [
    coldRow(writeSource(folder, 'one', 1), 'one file with one pass'),
    coldRow(writeSource(folder, 'four', 200), 'one file with four passes'),
  ];
}

function coldRow(file: string, description: string): Row {
  // In turns, so that a busy moment slows both.
  const pairs = repeat(COLD_RUNS, () => ({
    node: timeProgram([process.execPath, '-e', '0']),
    ours: timeProgram([...VKPASS, 'check', file]),
  }));
  const [node, ours] = [median(pairs.map((pair) => pair.node)), median(pairs.map((pair) => pair.ours))];
  const compiler = ['g++', '-fsyntax-only', file];
  const compiled = works(compiler) && median(repeat(SLOW_RUNS, () => timeProgram(compiler)));
  return {
    work: `\`vkpass check\`, ${description}`,
    ours: `${duration(ours)} (${times(ours / node)})`,
    peer: `\`node -e 0\` ${duration(node)}${compiled ? `, \`g++ -fsyntax-only\` ${duration(compiled)}` : ''}`,
    target: '3× Node',
    isMet: ours <= 3 * node,
  };
}

export function hostileRows(folder: string): Row[] {
  const runs = HOSTILE_INPUTS.map(({ name, files, refusal }) => {
    const contents = Object.entries(files()).map(([file, content]) => ({ file: path.join(folder, file), content }));
    for (const { file, content } of contents) fs.writeFileSync(file, content);
    const command = [VKPASS[0], HEAP_LIMIT, VKPASS[1], 'check', contents[0]?.file ?? ''];
    return { name, time: timeProgram(command, [refusal ? 2 : 1]) };
  });
  const slowest = runs.reduce((a, b) => (b.time > a.time ? b : a));
  const work = `The slowest of ${runs.length} hostile inputs: ${slowest.name}`;
  return [{ work, ours: duration(slowest.time), target: '5 s', isMet: slowest.time <= HOSTILE_MS }];
}

export function corpusRows(folder: string, corpus: string): Row[] {
  const files = walk([corpus]);
  const search = ['rg', '-l', 'RenderPassCreateInfo', corpus];
  const peer = works(search) ? median(repeat(SLOW_RUNS + 2, () => timeProgram(search))) : undefined;
  const first = checkFolder(folder, corpus);
  const runs = [
    first,
    ...repeat(first.time * (SLOW_RUNS - 1) > REPEATS_MS ? 0 : SLOW_RUNS - 1, () => checkFolder(folder, corpus)),
  ];
  const time = median(runs.map((run) => run.time));
  const megabytes = Math.max(...runs.map((run) => run.megabytes));
  const sample = sampleOf(files, corpus, Math.ceil((COPIES * time) / COPIES_MS));
  const copies = copiesOf(sample, corpus, path.join(folder, 'copies'));
  const [once, tenfold] = [checkFolder(folder, path.join(copies, '0')), checkFolder(folder, copies)];
  return [
    {
      work: `\`vkpass check\`, ${files.length.toLocaleString('en')} files`,
      ours: `${duration(time)}${peer ? ` (${times(time / peer)})` : ''}`,
      peer: peer === undefined ? undefined : `\`rg -l\` ${duration(peer)}`,
      target: '20× ripgrep',
      isMet: peer === undefined ? undefined : time <= 20 * peer,
    },
    { work: 'The same, peak memory', ours: `${megabytes.toFixed(0)} MB`, target: '500 MB', isMet: megabytes < 500 },
    {
      work: `Ten copies of ${sample.length.toLocaleString('en')} of those files`,
      ours: `${duration(tenfold.time)} (${times(tenfold.time / once.time)} one copy), ${tenfold.megabytes.toFixed(0)} MB`,
      target: '10× the time, 500 MB',
      isMet: tenfold.time <= COPIES * once.time && tenfold.megabytes < 500,
    },
  ];
}

function checkFolder(scratch: string, folder: string): { time: number; megabytes: number } {
  const [hook, output] = [path.join(scratch, 'peak.cjs'), path.join(scratch, 'peak.txt')];
  const record = `require('fs').writeFileSync(${JSON.stringify(output)}, String(process.resourceUsage().maxRSS))`;
  fs.writeFileSync(hook, `process.on('exit', () => ${record});`);
  const time = timeProgram([VKPASS[0], '--require', hook, VKPASS[1], 'check', '--format', 'json', folder]);
  return { time, megabytes: (Number(fs.readFileSync(output, 'utf8')) * 1024) / 1e6 };
}

/** The files of every `stride`th checkout, so that each keeps its headers. */
function sampleOf(files: readonly string[], corpus: string, stride: number): string[] {
  const checkoutOf = (file: string): string | undefined => path.relative(corpus, file).split(path.sep)[0];
  const chosen = new Set([...new Set(files.map(checkoutOf))].filter((_, index) => index % stride === 0));
  return files.filter((file) => chosen.has(checkoutOf(file)));
}

/** All copies but the first are hard links, which vkpass takes for files of their own. */
function copiesOf(files: readonly string[], from: string, to: string): string {
  for (const file of files) {
    const copies = repeat(COPIES, (copy) => path.join(to, String(copy), path.relative(from, file)));
    for (const [index, copy] of copies.entries()) {
      fs.mkdirSync(path.dirname(copy), { recursive: true });
      if (index === 0) fs.copyFileSync(file, copy);
      else fs.linkSync(copies[0] as string, copy);
    }
  }
  return to;
}

function repeat<Result>(count: number, run: (index: number) => Result): Result[] {
  return Array.from({ length: count }, (_, index) => run(index));
}
