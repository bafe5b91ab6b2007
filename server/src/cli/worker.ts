// The entry of a worker thread's bundle.
import { parentPort, workerData } from 'node:worker_threads';
import { Sources } from './sources';
import { claimed, outcomeOf } from './threads';
import type { Task } from './threads';

async function work(task: Task): Promise<void> {
  const sources = new Sources(task.sources);
  for (const index of claimed(task)) parentPort?.postMessage(await outcomeOf(sources, index, task));
}

void work(workerData as Task);
