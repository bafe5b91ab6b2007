// Hands what one run gave Vulkan to the rules.
import { CREATES_PASS, IS_RECORDED, createInfoOf, isCreation } from '../../eval/commands';
import { explain } from '../../eval/conditions';
import type { Guard } from '../../eval/logic';
import type { Event, Variants } from '../../eval/machine';
import type { Run } from '../../eval/run';
import { enumerate } from '../../eval/variants';
import { isPassInfo, readDependency, readPass } from '../../model/read-pass';
import type { Dependency } from '../../model/render-pass';
import { scalarAt } from '../../model/values';
import type { Call, Span } from '../../model/values';
import { budgetRule, leftoverRule } from '../../rules/catalog';
import { isSameFault, withAside } from '../../rules/engine';
import type { Judge } from '../../rules/engine';
import type { Finding } from '../../rules/rule';
import type { Diagnostic, PassSite, PassVariant } from '../analysis';
import { once } from './once';
import { resolutionOf } from './resolution';
import { atMostInformation, weigh, withinBudget } from './weigh';

/** One execution of a call that creates a pass. */
export interface Creation {
  readonly event: Event;
  readonly resolved: PassSite['resolved'];
  variants(): readonly PassVariant[];
}

export interface Verdicts {
  readonly diagnostics: readonly Diagnostic[];
  readonly creations: readonly Creation[];
  readonly looseDependencies: readonly Dependency[];
  readonly calls: readonly Call[];
}

const JUDGED_ALONE = /^vk(Create(RenderPass2?|Framebuffer|GraphicsPipelines)|CmdBegin(RenderPass2?|Rendering))$/;
const STEPS_PASS = /^vkCmd(BeginRender|NextSubpass|EndRender)/;
const RECORDING_VARIANTS = 16;

export function judgeRun(run: Run, file: string, judge: Judge, link: (call: Call) => Call): Verdicts {
  const diagnostics: Diagnostic[] = [];
  const creations: Creation[] = [];
  const calls: Call[] = [];
  const add = (findings: readonly Finding[], entry: Span | undefined): void => {
    for (const finding of findings) {
      if (finding.span.region.file === file) diagnostics.push(finding);
      else if (entry?.region.file === file) diagnostics.push({ ...finding, entry });
    }
  };
  const usesPass = run.events.some(({ name }) => STEPS_PASS.test(name));
  const events = run.events
    .filter(({ name }) => usesPass || JUDGED_ALONE.test(name))
    .map((event) => ({
      ...event,
      variants: event.variants.map(({ guard, value }) => ({ guard, value: link(value) })),
    }));

  for (const event of events.filter(({ name }) => JUDGED_ALONE.test(name))) {
    const perVariant = event.variants.map(({ value }) => judge.call(value));
    const findings = weigh(run, event, perVariant, CREATES_PASS.test(event.name));
    add(findings, event.entry);
    calls.push(...event.variants.map(({ value }) => value));
    if (isCreation(event)) creations.push(creationOf(run, event, perVariant, findings));
  }
  if (usesPass) {
    const recorded = events.filter(({ name }) => name === 'unseen' || IS_RECORDED.test(name));
    const recordings = withinBudget(() => recordingsOf(run, recorded)) ?? { variants: [], isSample: true };
    const findings = weigh(
      run,
      recordings,
      recordings.variants.map(({ value }) => judge.recording(value)),
      false,
    );
    add(findings, recorded.find(({ name }) => STEPS_PASS.test(name))?.entry);
  }

  const looseDependencies: Dependency[] = [];
  const isAllKnown = creations.every(({ event, resolved }) => resolved === 'full' && !event.isSample);
  for (const loose of run.loose) {
    const findings = weigh(
      run,
      loose,
      loose.variants.map(({ value }) => judge.looseDependency(value)),
    );
    add(loose.isDead ? findings.map(asDeadCode) : findings, undefined);
    const struct = loose.variants[0]?.value;
    if (struct?.span.region.file !== file) continue;
    looseDependencies.push(readDependency(struct));
    if (loose.isDead && loose.isOwn && isAllKnown && scalarAt(struct, 'dstStageMask').ones !== 0n) {
      const message = 'The pass is created without this dependency; check dependencyCount and pDependencies.';
      add(
        [{ code: leftoverRule.ids[0], severity: leftoverRule.severity, message, span: struct.span, notes: [] }],
        undefined,
      );
    }
  }
  const [budget] = run.exhausted;
  if (budget) {
    const message = `This code is checked only in part, because ${budget.reason}.`;
    add([{ code: budgetRule.ids[0], severity: budgetRule.severity, message, span: budget.span, notes: [] }], undefined);
  }
  return { diagnostics, creations, looseDependencies, calls };
}

function asDeadCode(finding: Finding): Finding {
  return atMostInformation({
    ...finding,
    message: withAside(finding.message, 'the pass is created without this dependency'),
  });
}

function recordingsOf(run: Run, events: readonly Event[]): Variants<Call[]> {
  const begins = events
    .filter(({ name }) => STEPS_PASS.test(name))
    .flatMap(({ variants }) => variants.map(({ guard }) => guard));
  return enumerate(run.logic, run.logic.any(begins), RECORDING_VARIANTS, (picker) =>
    events.flatMap(({ variants, isSample, span }) => {
      const call = picker.pick(variants, ({ guard }) => guard)?.value;
      return call ?? (isSample ? { name: 'unseen', span, args: {} } : []);
    }),
  );
}

function creationOf(
  run: Run,
  event: Event,
  perVariant: readonly (readonly Finding[])[],
  kept: readonly Finding[],
): Creation {
  const infos = event.variants.map(({ value }) => createInfoOf(value));

  const guards = event.variants.map(({ guard }) => guard);
  const conditionOf = (at: number): string | undefined => {
    const own = guards[at] as Guard;
    const cause = withinBudget(() => explain(run.logic, own, run.logic.without(run.logic.any(guards), own)));
    return cause ? cause.text : `form ${at + 1}`;
  };
  const describe = (): PassVariant[] => {
    return infos.flatMap((info, at) => {
      if (!info || !isPassInfo(info)) return [];
      const findings = (perVariant[at] ?? []).flatMap((finding) => {
        const severity = kept.find((other) => isSameFault(other, finding))?.severity;
        return severity ? [{ ...finding, severity }] : [];
      });
      const condition = once(() => conditionOf(at));
      return [
        {
          get condition(): string | undefined {
            return condition();
          },
          pass: readPass(info),
          findings,
        },
      ];
    });
  };
  return { event, resolved: resolutionOf(infos), variants: once(describe) };
}
