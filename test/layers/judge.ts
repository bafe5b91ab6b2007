// Hands the same text to the layer and to vkpass.
import type { Batch } from './batches';
import type { Outcome } from './compare';
import type { Sample } from './generate';
import { deviceProfile, runCases } from './runner';
import type { System } from './setup';
import { checkCases, withoutFeatures } from './vkpass';

/** Keeps the compiler's memory small. */
const CASES_AT_ONCE = 1000;

const distinct = (ids: string[]) => [...new Set(ids)].sort();

export function judge(system: System, samples: readonly Sample[], { prelude, ignored }: Batch): Outcome[] {
  const profile = deviceProfile(system);
  const outcomes: Outcome[] = [];
  for (const without of new Set(samples.map((sample) => sample.without))) {
    const waiting = samples
      .filter((sample) => sample.without === without)
      .flatMap((sample) => sample.writings.map((writing) => ({ ...writing, sample })));
    while (waiting.length) {
      const cases = waiting.splice(0, CASES_AT_ONCE);
      const findings = checkCases(cases, withoutFeatures(profile, without));
      const verdicts = runCases(system, cases, { without, prelude });
      cases.forEach(({ sample, style }, index) => {
        const errors = findings[index].filter(({ severity }) => severity === 'error');
        const reports = verdicts[index].reports.filter(({ message }) => !ignored?.test(message));
        const layer = distinct(reports.map(({ id }) => id));
        outcomes.push({
          sample,
          style,
          layer,
          reports,
          crashed: verdicts[index].signal !== 0,
          ours: distinct(errors.map(({ code }) => code)),
        });
      });
    }
  }
  return outcomes;
}
