// `vkpass check`: one file beside Node's own start, and many beside ripgrep.
import fs from 'node:fs';
import path from 'node:path';
import { walk } from '../../server/src/workspace/walk';
import { duration, median, timeProgram, times, VKPASS, works } from './measure';
import type { Row } from './measure';
import { writeSource } from './server';

const COLD_RUNS = 21;
const SLOW_RUNS = 3;
const ORDINARY_LINES = 200;
const COPIES = 10;

export function coldRows(folder: string): Row[] {
  const file = writeSource(folder, 'ordinary', ORDINARY_LINES);
  // In turns, so that a busy moment slows both.
  const pairs = repeat(COLD_RUNS, () => ({
    node: timeProgram([process.execPath, '-e', '0']),
    ours: timeProgram([...VKPASS, 'check', file]),
  }));
  const [node, ours] = [median(pairs.map((pair) => pair.node)), median(pairs.map((pair) => pair.ours))];
  const compiler = ['g++', '-fsyntax-only', file];
  const compiled = works(compiler) && median(repeat(SLOW_RUNS, () => timeProgram(compiler)));
  return [
    {
      work: '`vkpass check`, one file with four passes',
      ours: `${duration(ours)} (${times(ours / node)})`,
      peer: `\`node -e 0\` ${duration(node)}${compiled ? `, \`g++ -fsyntax-only\` ${duration(compiled)}` : ''}`,
      target: '3× Node',
      isMet: ours <= 3 * node,
    },
  ];
}

export function corpusRows(folder: string, corpus: string): Row[] {
  const files = walk([corpus]);
  const search = ['rg', '-l', 'RenderPassCreateInfo', corpus];
  const peer = works(search) ? median(repeat(SLOW_RUNS + 2, () => timeProgram(search))) : undefined;
  const runs = repeat(SLOW_RUNS, () => checkFolder(folder, corpus));
  const time = median(runs.map((run) => run.time));
  const megabytes = Math.max(...runs.map((run) => run.megabytes));
  const tenfold = checkFolder(folder, copiesOf(files, corpus, path.join(folder, 'copies')));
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
      work: 'Ten copies of those files',
      ours: `${duration(tenfold.time)} (${times(tenfold.time / time)}), ${tenfold.megabytes.toFixed(0)} MB`,
      target: '10× the time, 500 MB',
      isMet: tenfold.time <= COPIES * time && tenfold.megabytes < 500,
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
