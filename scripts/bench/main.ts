// `npm run bench`: measures the built vkpass beside its peers, and prints the table of docs/performance.md.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { Command, Option } from 'commander';
import { markdownTable } from '../markdown-table';
import { coldRows, corpusRows, hostileRows } from './command-line';
import type { Row } from './measure';
import { latencyRows, memoryRows } from './server';

const PARTS = ['latency', 'cold', 'corpus', 'memory', 'hostile'] as const;

async function main(corpus: string | undefined, { only }: { only: (typeof PARTS)[number][] }): Promise<void> {
  const load = os.loadavg()[0]?.toFixed(1);
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'vkpass-bench-')));
  const parts = {
    latency: () => latencyRows(folder),
    cold: () => coldRows(folder),
    corpus: () => (corpus ? corpusRows(folder, path.resolve(process.env.INIT_CWD ?? '.', corpus)) : []),
    memory: () => memoryRows(folder),
    hostile: () => hostileRows(folder),
  };
  const rows: Row[] = [];
  try {
    for (const part of only) {
      console.error(part === 'corpus' && !corpus ? 'skipping corpus: name a folder of checkouts' : `measuring ${part}`);
      rows.push(...(await parts[part]()));
    }
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
  const cells = rows.map(({ work, ours, peer = '', target = '', isMet }) => {
    return [work, ours, peer, target, isMet === undefined ? '' : isMet ? 'yes' : 'no'];
  });
  console.log(`\n${markdownTable(['work', 'vkpass', 'peer', 'target', 'met'], cells)}\n`);
  const processor = `${os.availableParallelism()} cores of ${os.cpus()[0]?.model.trim()}`;
  console.log(`Measured on ${processor}, ${os.type()}, Node ${process.versions.node}, starting at a load of ${load}.`);
}

new Command('npm run bench --')
  .argument('[corpus]', 'a folder of checkouts, for the rows about many files')
  .addOption(new Option('--only <parts...>', 'measure only these').choices(PARTS).default(PARTS))
  .action(main)
  .parseAsync()
  .catch((error: Error) => {
    console.error(error.message);
    process.exit(1);
  });
