// V8's settings for a process that runs long. It trades memory for speed too freely. Node takes no sizes once it has
// started, but it does take rates of growth.
import { PerformanceObserver } from 'node:perf_hooks';
import { getHeapSpaceStatistics, setFlagsFromString } from 'node:v8';

/** The interpreter's functions all call each other, so inlining them keeps a core busy compiling for little gain. */
export function limitCompiler(): void {
  setFlagsFromString('--no-turbo-inlining');
  // Later versions count calls instead, and print a complaint about this flag.
  if (process.versions.v8.startsWith('11.3.')) setFlagsFromString('--interrupt-budget=500000');
}

export interface HeapLimits {
  /** Where the young generation's two halves stop growing. A thread that starts later begins with this size. */
  readonly semiSpaceMebibytes: number;
  /** How far the heap may outgrow what is alive before a full collection. */
  readonly growthPercent: number;
}

export function limitHeap({ semiSpaceMebibytes, growthPercent }: HeapLimits): void {
  // Left alone, garbage grows to several times what is alive, and native syntax trees go only with it.
  setFlagsFromString(`--heap-growing-percent=${growthPercent}`);
  setFlagsFromString(`--min-semi-space-size=${semiSpaceMebibytes}`);
  let wasFull: boolean | undefined;
  const adjust = (): void => {
    const young = getHeapSpaceStatistics().find((space) => space.space_name === 'new_space');
    const isFull = (young?.space_size ?? 0) > 1.5 * (semiSpaceMebibytes << 20);
    if (isFull !== wasFull) setFlagsFromString(`--semi-space-growth-factor=${isFull ? 1 : 2}`);
    wasFull = isFull;
  };
  new PerformanceObserver(adjust).observe({ entryTypes: ['gc'] });
}
