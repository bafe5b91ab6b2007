// Most rules on the use of a pass are one id and one question about one subject: a framebuffer, a pipeline, a step.
import type { Call } from '../../model/values';
import type { Target } from '../../vulkan/target';
import type { Vuid } from '../../vulkan/vuids';
import type { Tail } from '../passes/define';
import type { Code, Context, Report, Rule } from '../rule';

export type Fault = Omit<Report, 'code'>;
export type Faults = Fault | false | undefined | readonly Faults[];
export type Notes = NonNullable<Report['notes']>;

type Options = Pick<Rule, 'severity' | 'device'>;

export interface Family<Subject> {
  rule(id: Code, summary: string, check: (subject: Subject, target?: Target) => Faults, options?: Options): Rule;
  /** A rule that is silent without a target. */
  deviceRule(id: Code, summary: string, check: (subject: Subject, target: Target) => Faults, options?: Options): Rule;
}

/** Completes the ids of one struct or command, and refuses to compile one that the registry lacks. */
export function idsOf<Owner extends string>(owner: Owner): (tail: Tail<Owner>) => Vuid {
  // Not a template literal: the compiler would expand that over every pair of ids.
  return (tail: unknown) => ['VUID', owner, tail].join('-') as Vuid;
}

/** Reads each input once, however many rules ask. */
export function shared<Input extends object, Subject>(
  read: (input: Input) => readonly Subject[],
): (input: Input) => readonly Subject[] {
  const cache = new WeakMap<Input, readonly Subject[]>();
  return (input) => {
    let subjects = cache.get(input);
    if (!subjects) cache.set(input, (subjects = read(input)));
    return subjects;
  };
}

export function callFamily<Subject>(subjectsOf: (call: Call) => readonly Subject[]): Family<Subject> {
  return family('call', subjectsOf);
}

export function recordingFamily<Subject>(subjectsOf: (calls: readonly Call[]) => readonly Subject[]): Family<Subject> {
  return family('recording', subjectsOf);
}

function family<Input, Subject>(
  hook: 'call' | 'recording',
  subjectsOf: (input: Input) => readonly Subject[],
): Family<Subject> {
  const rule: Family<Subject>['rule'] = (code, summary, check, options) => ({
    ids: [code],
    summary,
    ...options,
    [hook](input: Input, context: Context): void {
      for (const subject of subjectsOf(input)) reportAll(check(subject, context.target), code, context);
    },
  });
  return {
    rule,
    deviceRule: (code, summary, check, options) =>
      rule(code, summary, (subject, target) => target && check(subject, target), { ...options, device: 'required' }),
  };
}

function reportAll(faults: Faults, code: Code, context: Context): void {
  if (!faults) return;
  if ('message' in faults) context.report({ ...faults, code });
  else for (const fault of faults) reportAll(fault, code, context);
}
