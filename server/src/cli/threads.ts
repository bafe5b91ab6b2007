// Checks many files: on this thread, joined by others once the run proves long enough to repay their start.
import path from 'node:path';
import { resultOf } from './file-result';
import type { FileResult } from './file-result';
import type { CheckOptions } from './options';
import { Progress } from './progress';
import type { Skipped, Sources } from './sources';

const WORKER_BUNDLE = 'worker.js';
/** Each thread has a heap of its own. */
const MAX_DEFAULT_THREADS = 2;
const ALONE_MS = 1000;
/** Merely looking into this many takes longer than starting a thread. */
const MANY_FILES = 3000;
/** Neighbours share headers, so a thread takes several. */
const BATCH = 16;
/** As in Node 20. Node 24 takes four times as much. */
const SEMI_SPACE_MEBIBYTES = 16;
/** About the main thread's stack, so that deep code fares the same on each. */
const WORKER_LIMITS = { stackSizeMb: 1.2, maxYoungGenerationSizeMb: 3 * SEMI_SPACE_MEBIBYTES };

type Options = Partial<Pick<CheckOptions, 'minSeverity' | 'jobs'>>;

/** All that a thread needs to take part. */
export interface Task {
  readonly sources: Sources['description'];
  readonly minSeverity: Options['minSeverity'];
  /** The index of the first file that no thread has taken, in shared memory. */
  readonly next: Int32Array;
}

export interface Outcome {
  readonly index: number;
  /** Absent for a file that cannot matter. */
  readonly result?: FileResult;
  readonly skipped?: Skipped;
}

/** In the order of the files, whichever thread checked them. */
export async function checkAll(sources: Sources, { minSeverity, jobs }: Options): Promise<FileResult[]> {
  const task = { sources: sources.description, minSeverity, next: new Int32Array(new SharedArrayBuffer(4)) };
  const progress = new Progress(sources.files.length);
  const outcomes: Outcome[] = [];
  const receive = (outcome: Outcome): void => {
    outcomes[outcome.index] = outcome;
    progress.step();
  };
  const started = Date.now();
  let workers: Promise<void> | undefined;
  for (const index of claimed(task)) {
    // A number of jobs that was asked for is taken at its word.
    if (jobs !== undefined || sources.files.length >= MANY_FILES || Date.now() - started > ALONE_MS)
      workers ??= runWorkers(task, jobs, receive);
    receive(await outcomeOf(sources, index, task));
  }
  await workers;
  // A thread that ran out of memory, or could not start, has left its files.
  for (const index of sources.files.keys()) if (!outcomes[index]) receive(await outcomeOf(sources, index, task));
  progress.clear();
  for (const { skipped } of outcomes) {
    if (!skipped) continue;
    sources.skipped.delete(skipped.file);
    sources.skipped.set(skipped.file, skipped);
  }
  return outcomes.flatMap(({ result }) => result ?? []);
}

export function* claimed({ sources: { files }, next }: Task): Generator<number> {
  for (let first = Atomics.add(next, 0, BATCH); first < files.length; first = Atomics.add(next, 0, BATCH)) {
    for (let index = first; index < Math.min(files.length, first + BATCH); index++) yield index;
  }
}

export async function outcomeOf(sources: Sources, index: number, { minSeverity }: Task): Promise<Outcome> {
  const file = sources.files[index] as string;
  const result = await sources.visit(file, ({ text }) =>
    resultOf(sources.check(file, text), (name) => sources.textOf(name), minSeverity),
  );
  return { index, result, skipped: sources.skipped.get(file) };
}

async function runWorkers(task: Task, jobs: number | undefined, receive: (outcome: Outcome) => void): Promise<void> {
  const [{ availableParallelism }, { limitCompiler, limitHeap }, { Worker }] = await Promise.all([
    import('node:os'),
    import('../workspace/v8-settings'),
    import('node:worker_threads'),
  ]);
  limitHeap({ semiSpaceMebibytes: SEMI_SPACE_MEBIBYTES, growthPercent: 30 });
  limitCompiler();
  const batchesLeft = Math.ceil((task.sources.files.length - Atomics.load(task.next, 0)) / BATCH);
  const threads = jobs ?? Math.min(availableParallelism(), MAX_DEFAULT_THREADS);
  const count = Math.max(0, Math.min(batchesLeft, threads - 1));
  const run = (done: () => void): void => {
    new Worker(path.join(__dirname, WORKER_BUNDLE), { workerData: task, resourceLimits: WORKER_LIMITS })
      .on('message', receive)
      .on('error', () => done())
      .on('exit', () => done());
  };
  await Promise.all(Array.from({ length: count }, () => new Promise<void>(run)));
}
