// Hands the same text to the layer and to vkpass.
import type { Outcome } from './compare';
import type { Sample } from './generate';
import { deviceProfile, runCases } from './runner';
import type { System } from './setup';
import { checkCases, withoutFeatures } from './vkpass';

/** Keeps the compiler's memory small. */
const BATCH = 1000;

const distinct = (ids: string[]) => [...new Set(ids)].sort();

export function judge(system: System, samples: readonly Sample[]): Outcome[] {
  const profile = deviceProfile(system);
  const outcomes: Outcome[] = [];
  for (const without of new Set(samples.map((sample) => sample.without))) {
    const waiting = samples
      .filter((sample) => sample.without === without)
      .flatMap((sample) => sample.writings.map((writing) => ({ ...writing, sample })));
    while (waiting.length) {
      const cases = waiting.splice(0, BATCH);
      const findings = checkCases(cases, withoutFeatures(profile, without));
      const verdicts = runCases(system, cases, { without });
      cases.forEach(({ sample, style }, index) => {
        const errors = findings[index].filter(({ severity }) => severity === 'error');
        const layer = distinct(verdicts[index].reports.map(({ id }) => id));
        outcomes.push({ sample, style, layer, ours: distinct(errors.map(({ code }) => code)) });
      });
    }
  }
  return outcomes;
}
