import { adviceRules } from './advice';
import { dependencyRules } from './dependencies';
import { dynamicRules } from './dynamic';
import { hazardRules } from './hazards';
import { implicitRules } from './implicit';
import { passRules } from './passes';
import { codesOf } from './rule';
import type { Code, Rule, Severity } from './rule';
import { useRules } from './use';

/** The interpreter reports this one itself. */
export const budgetRule = {
  ids: ['vkpass-budget'],
  severity: 'hint',
  summary: 'Code that passes one of the analysis budgets is checked only in part.',
} as const satisfies Rule;

/** No pass holds such a dependency, so no rule about passes sees it. */
export const leftoverRule = {
  ids: ['vkpass-leftover-dependency'],
  severity: 'information',
  summary: 'A dependency that is filled in, but lies beyond dependencyCount or is never attached, orders nothing.',
} as const satisfies Rule;

/** The workspace reports this one, since it reads the comments. */
export const unusedSuppressionRule = {
  ids: ['vkpass-unused-suppression'],
  severity: 'information',
  summary: 'A vkpass-ignore comment should silence a finding.',
} as const satisfies Rule;

export const allRules: readonly Rule[] = [
  ...implicitRules,
  ...dependencyRules,
  ...passRules,
  ...hazardRules,
  ...useRules,
  ...dynamicRules,
  ...adviceRules,
  budgetRule,
  leftoverRule,
  unusedSuppressionRule,
];

export interface RuleEntry {
  readonly code: Code;
  readonly severity: Severity;
  readonly summary: string;
  readonly needsTarget: boolean;
}

let entries: ReadonlyMap<string, RuleEntry> | undefined;

/** One entry per id, in the order of the ids. */
export function ruleCatalog(): ReadonlyMap<string, RuleEntry> {
  if (entries) return entries;
  const byCode = new Map<string, RuleEntry>();
  for (const rule of allRules) {
    const needsTarget = rule.device === 'required';
    for (const code of codesOf(rule)) {
      const earlier = byCode.get(code);
      if (earlier && (needsTarget || !earlier.needsTarget)) continue;
      const summary = typeof rule.summary === 'string' ? rule.summary : rule.summary(code);
      byCode.set(code, { code, severity: rule.severity ?? 'error', summary, needsTarget });
    }
  }
  return (entries = new Map([...byCode].sort(([a], [b]) => (a < b ? -1 : 1))));
}
