// V8's settings for a process that runs long. It trades memory for speed too freely. Node takes no sizes once it has started,
// but it does take rates of growth.
import { PerformanceObserver } from 'node:perf_hooks';
import { getHeapSpaceStatistics, setFlagsFromString } from 'node:v8';

const YOUNG_BYTES = 8 << 20;

/** Left alone, garbage grows to several times what is alive, and native syntax trees go only with it. */
export function limitOldGeneration(): void {
  setFlagsFromString('--heap-growing-percent=30');
}

/** The interpreter's functions all call each other, so inlining them keeps a core busy compiling for little gain. */
export function limitCompiler(): void {
  setFlagsFromString('--no-turbo-inlining');
  // Later versions count calls instead, and print a complaint about this flag.
  if (process.versions.v8.startsWith('11.3.')) setFlagsFromString('--interrupt-budget=500000');
}

/** For the server, where each piece of work is small. */
export function limitHeap(): void {
  limitOldGeneration();
  let wasFull: boolean | undefined;
  const adjust = (): void => {
    const young = getHeapSpaceStatistics().find((space) => space.space_name === 'new_space');
    const isFull = (young?.space_size ?? 0) > YOUNG_BYTES;
    if (isFull !== wasFull) setFlagsFromString(`--semi-space-growth-factor=${isFull ? 1 : 2}`);
    wasFull = isFull;
  };
  new PerformanceObserver(adjust).observe({ entryTypes: ['gc'] });
}
