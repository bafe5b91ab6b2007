// The kinds of program on which our errors are compared with the layer's.
import { DIFFERENCES, type Difference } from './differences';
import { generate, type Sample } from './generate';
import { USE_PRELUDE, generateUse } from './use';
import { USE_DIFFERENCES } from './use/differences';

export interface Batch {
  readonly generate: (seed: number, index: number) => Sample;
  readonly cases: number;
  readonly prelude?: string;
  /** The layer's messages that another batch is about. */
  readonly ignored?: RegExp;
  readonly differences: readonly Difference[];
  /** The least shares that pass. No false alarm does. */
  readonly targets: { flagged: number; sameId: number };
}

export const BATCHES: Record<string, Batch> = {
  creation: { generate, cases: 600, differences: DIFFERENCES, targets: { flagged: 0.99, sameId: 0.95 } },
  use: {
    generate: generateUse,
    cases: 300,
    prelude: USE_PRELUDE,
    ignored: /^vkCreateRenderPass/,
    differences: USE_DIFFERENCES,
    targets: { flagged: 0.97, sameId: 0.95 },
  },
};
