// Runs the rules on one subject, as one path sees it.
import { isPassInfo, readDependency, readPass } from '../model/read-pass';
import type { Dependency } from '../model/render-pass';
import { numberOf, originOfBits, spanOf, structsIn } from '../model/values';
import type { Call, Datum, Span, Struct } from '../model/values';
import { hppSpelling } from '../vulkan/hpp';
import type { Target } from '../vulkan/target';
import { allRules } from './catalog';
import { codesOf } from './rule';
import type { Code, Context, Edge, Finding, Note, Report, Rule } from './rule';

type Hook = 'pass' | 'dependency' | 'struct' | 'call' | 'recording';

const rulesByHook = new Map<string, readonly Rule[]>();

function rulesWith(hook: Hook, hasTargets: boolean): readonly Rule[] {
  const key = hasTargets ? `${hook} for targets` : hook;
  let rules = rulesByHook.get(key);
  if (!rules)
    rulesByHook.set(key, (rules = allRules.filter((rule) => rule[hook] && (hasTargets || rule.device !== 'required'))));
  return rules;
}

/** What a report leaves to its subject. */
interface Defaults {
  readonly version?: 1 | 2;
  readonly spelling?: Struct['spelling'];
  readonly edge?: Edge;
}

export class Judge {
  private reported: { finding: Finding; target?: Target }[] = [];

  /** A rule that throws is told to `onFailure`, and costs only its own findings. */
  constructor(
    private readonly targets: readonly Target[],
    private readonly onFailure: (error: Error) => void,
  ) {}

  call(call: Call): Finding[] {
    const structs = Object.values(call.args).flatMap((argument) => structsIn(argument));
    const [first] = structs;
    this.checkStructs(structs);
    if (first && isPassInfo(first)) {
      const pass = readPass(first);
      this.apply('pass', { version: pass.version, spelling: first.spelling }, (rule, context) =>
        rule.pass?.(pass, context),
      );
      for (const dependency of pass.dependencies.items) this.checkDependency(dependency);
    }
    const version = call.name.endsWith('2') ? 2 : 1;
    this.apply('call', { version, spelling: first?.spelling }, (rule, context) => rule.call?.(call, context));
    return this.collect();
  }

  looseDependency(struct: Struct): Finding[] {
    this.checkStructs(structsIn(struct));
    this.checkDependency(readDependency(struct));
    return this.collect();
  }

  recording(calls: readonly Call[]): Finding[] {
    this.apply('recording', {}, (rule, context) => rule.recording?.(calls, context));
    return this.collect();
  }

  private checkStructs(structs: readonly Struct[]): void {
    for (const struct of structs) {
      const defaults = { version: struct.type.endsWith('2') ? 2 : 1, spelling: struct.spelling } as const;
      this.apply('struct', defaults, (rule, context) => rule.struct?.(struct, context));
    }
  }

  private checkDependency(dependency: Dependency): void {
    const { version, struct, index } = dependency;
    const [src, dst] = [numberOf(dependency.srcSubpass), numberOf(dependency.dstSubpass)];
    const edge = src === undefined || dst === undefined || index === undefined ? undefined : { src, dst, index };
    this.apply('dependency', { version, spelling: struct.spelling, edge }, (rule, context) =>
      rule.dependency?.(dependency, context),
    );
  }

  private apply(hook: Hook, defaults: Defaults, check: (rule: Rule, context: Context) => void): void {
    const hasTargets = this.targets.length > 0;
    let rule: Rule;
    // One context serves every rule, since a call meets hundreds of them.
    const context: Context & { target: Target | undefined } = {
      target: undefined,
      report: (report) => this.reported.push({ finding: toFinding(rule, report, defaults), target: context.target }),
    };
    const checkFor = (target: Target | undefined): void => {
      context.target = target;
      try {
        check(rule, context);
      } catch (error) {
        this.onFailure(error as Error);
      }
    };
    for (rule of rulesWith(hook, hasTargets)) {
      if (hasTargets && rule.device) this.targets.forEach(checkFor);
      else checkFor(undefined);
    }
  }

  /** One finding per code and place, which names all the targets that it fails on. */
  private collect(): Finding[] {
    const groups: { finding: Finding; target?: Target }[][] = [];
    for (const entry of this.reported) {
      const group = groups.find(([first]) => first && isSameFault(first.finding, entry.finding));
      if (group) group.push(entry);
      else groups.push([entry]);
    }
    this.reported = [];
    return groups.map((group) => {
      const finding = group
        .map((entry) => entry.finding)
        .reduce((worst, other) => (isWorse(other, worst) ? other : worst));
      const failed = group.every(({ target }) => target)
        ? [...new Set(group.map(({ target }) => target as Target))]
        : [];
      if (failed.length === 0) return finding;
      const names = (targets: readonly Target[]): string => targets.map(({ name }) => name).join(', ');
      const fine = this.targets.filter((target) => !failed.includes(target));
      const clauses = [
        ['fails on', failed.filter(({ kind }) => kind === 'device')],
        ['not guaranteed by', failed.filter(({ kind }) => kind === 'floor')],
        ['no finding for', fine],
      ] as const;
      const where = clauses
        .filter(([, targets]) => targets.length > 0)
        .map(([words, targets]) => `${words} ${names(targets)}`);
      return {
        ...finding,
        message: withAside(finding.message, where.join('; ')),
        targets: failed.map(({ name }) => name),
      };
    });
  }
}

const SEVERITY_ORDER = ['hint', 'information', 'warning', 'error'];

export function isWorse(a: Finding, b: Finding): boolean {
  return SEVERITY_ORDER.indexOf(a.severity) > SEVERITY_ORDER.indexOf(b.severity);
}

export function isSameFault(a: Finding, b: Finding): boolean {
  return (
    a.code === b.code && a.span.region === b.span.region && a.span.start === b.span.start && a.span.end === b.span.end
  );
}

export function withAside(sentence: string, aside: string): string {
  return `${sentence.replace(/\.$/, '')} (${aside}).`;
}

function isDatum(at: Datum | Span): at is Datum {
  return 'origin' in at;
}

function toFinding(rule: Rule, report: Report, defaults: Defaults): Finding {
  const { at, bits, fix, tag, needsEveryPath } = report;
  const holder = !isDatum(at) ? undefined : at.kind === 'struct' ? at : at.owner;
  const isHpp = (holder?.spelling ?? defaults.spelling) === 'hpp';
  const respell = (text: string): string =>
    isHpp ? text.replace(/\bVK_\w+/g, (name) => hppSpelling(name) ?? name) : text;
  const span = isDatum(at) ? spanOf(at, bits) : at;
  const notes = (report.notes ?? []).map((note) => ({
    span: isDatum(note.at) ? spanOf(note.at) : note.at,
    message: respell(note.message),
  }));
  return {
    code: codeOf(rule, report.code ?? defaults.version),
    severity: report.severity ?? rule.severity ?? 'error',
    message: respell(report.message),
    span,
    notes: [...(isDatum(at) ? trailOf(at, span, bits) : []), ...notes],
    fix: fix && { ...fix, title: respell(fix.title) },
    tag,
    needsEveryPath,
    edge: report.edge ?? defaults.edge,
  };
}

function codeOf(rule: Rule, wanted: Report['code']): Code {
  if (typeof wanted === 'string') return wanted;
  const twins = rule.ids as { v1?: Code; v2?: Code };
  const code = (wanted === 2 ? twins.v2 : twins.v1) ?? codesOf(rule)[0];
  if (!code) throw new Error('A rule reported without an id.');
  return code;
}

/** How the value got to the squiggle, and from there into its struct. */
function trailOf(datum: Datum, span: Span, bits: bigint | undefined): Note[] {
  if (datum.kind === 'struct') return [];
  let origin = bits === undefined ? datum.origin : originOfBits(datum.origin, bits);
  const notes: Note[] = origin.usedAt ? [{ span: origin.usedAt, message: 'The argument is used here.' }] : [];
  for (let depth = 0; depth < 32 && origin.span !== span; depth++) {
    const inner = origin.sources?.find(
      (source) => source.span.region === span.region && source.span.start <= span.start && span.end <= source.span.end,
    );
    if (!inner) break;
    origin = inner;
  }
  for (let hops = 0; hops < 4 && /^(name|member|index)$/.test(origin.expression?.kind ?? ''); hops++) {
    const source = origin.assignment?.operator === '=' || !origin.assignment ? origin.sources?.[0] : undefined;
    if (source?.how !== 'written') break;
    notes.push({ span: source.span, message: 'The value comes from here.' });
    origin = source;
  }
  return notes;
}
