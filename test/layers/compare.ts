// Scores our errors against the layer's reports.
import type { Batch } from './batches';
import type { Difference } from './differences';
import type { Sample } from './generate';
import type { Verdict } from './runner';

/** One pass in one style, as both sides judged it. */
export interface Outcome {
  readonly sample: Sample;
  readonly style: string;
  readonly layer: readonly string[];
  /** The layer's reports in full, with repeats. */
  readonly reports: Verdict['reports'];
  /** The program died under the layer. */
  readonly crashed: boolean;
  readonly ours: readonly string[];
}

export interface Mismatch {
  /** `extra` is an error of ours that the layer lacks on a pass that both reject: it stops early, so no fault. */
  readonly kind: 'missed pass' | 'missed id' | 'false alarm' | 'extra';
  readonly id: string;
  readonly outcome: Outcome;
}

export function score(outcomes: readonly Outcome[], differences: readonly Difference[]) {
  const totals = { rejected: 0, flagged: 0, reports: 0, sameId: 0, accepted: 0, falseAlarms: 0 };
  const mismatches: Mismatch[] = [];
  const uses = new Map(differences.map((difference) => [difference, 0]));
  for (const outcome of outcomes) {
    const explain = (kind: Difference['kind'], id: string) => {
      const found = differences.find((each) => each.kind === kind && each.ids.test(id) && each.applies(outcome, id));
      if (found) uses.set(found, uses.get(found)! + 1);
      return found;
    };
    const note = (kind: Mismatch['kind'], ids: string[]) =>
      mismatches.push(...ids.map((id) => ({ kind, id, outcome })));
    const { ours } = outcome;
    const layer = outcome.layer.filter((id) => ours.includes(id) || !explain('stricter', id));
    const missed = layer.filter((id) => !ours.includes(id) && !explain('renamed', id));
    const extra = ours.filter((id) => !layer.includes(id) && !explain('laxer', id));
    if (layer.length) {
      totals.rejected++;
      totals.flagged += Number(ours.length > 0);
      totals.reports += layer.length;
      totals.sameId += layer.length - missed.length;
      note(ours.length ? 'missed id' : 'missed pass', missed);
      note('extra', extra);
    } else {
      totals.accepted++;
      totals.falseAlarms += Number(extra.length > 0);
      note('false alarm', extra);
    }
  }
  return { ...totals, mismatches, uses };
}

export type Score = ReturnType<typeof score>;

export function meetsTargets({ rejected, flagged, reports, sameId, falseAlarms }: Score, targets: Batch['targets']) {
  return flagged >= targets.flagged * rejected && sameId >= targets.sameId * reports && falseAlarms === 0;
}
