// On which paths a fault lies decides its severity, and the condition that its message names.
import { BudgetExceeded } from '../../eval/budgets';
import { explain } from '../../eval/conditions';
import type { Guard } from '../../eval/logic';
import type { Variants } from '../../eval/machine';
import type { Run } from '../../eval/run';
import { isSameFault, isWorse, withAside } from '../../rules/engine';
import type { Finding } from '../../rules/rule';

/** Among a sample of the paths, a condition counts as the cause only if this many of them bear it out. */
const SAMPLE_SUPPORT = 16;

export function atMostInformation(finding: Finding): Finding {
  return finding.severity === 'hint' ? finding : { ...finding, severity: 'information' };
}

/** Undefined when the paths are too many, which must not cost the findings that hold on all of them. */
export function withinBudget<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch (error) {
    if (error instanceof BudgetExceeded) return undefined;
    throw error;
  }
}

export function weigh(
  run: Run,
  { variants, isSample }: Variants<unknown>,
  perVariant: readonly (readonly Finding[])[],
  buildsPass = true,
): Finding[] {
  const faults: { finding: Finding; among: Set<number> }[] = [];
  perVariant.forEach((findings, at) => {
    for (const finding of findings) {
      const fault = faults.find((other) => isSameFault(other.finding, finding));
      if (!fault) faults.push({ finding, among: new Set([at]) });
      else fault.among.add(at);
      if (fault && isWorse(finding, fault.finding)) fault.finding = finding;
    }
  });
  const { logic, doubtful } = run;
  return faults.flatMap(({ finding, among }) => {
    if (among.size === variants.length) return [finding];
    if (finding.needsEveryPath) return [];
    const paths = (hasFault: boolean): Guard =>
      doubtful.reduce(
        (rest, guard) => logic.without(rest, guard),
        logic.any(variants.filter((_, at) => among.has(at) === hasFault).map(({ guard }) => guard)),
      );
    const cause = withinBudget(() => {
      const faulty = paths(true);
      return faulty === false ? undefined : explain(logic, faulty, paths(false));
    });
    if (!cause) return [];
    const { text, isCompound, isCalleesOwn } = cause;
    const isUncertain = isCompound || (isCalleesOwn && !buildsPass) || (isSample && among.size < SAMPLE_SUPPORT);
    if (isUncertain && (finding.severity === 'information' || finding.severity === 'hint')) return [];
    const named = text === undefined ? finding : { ...finding, message: withAside(finding.message, `when ${text}`) };
    // A condition around a device's feature is most likely the test for that feature.
    return [isUncertain || (text !== undefined && finding.targets) ? atMostInformation(named) : named];
  });
}
