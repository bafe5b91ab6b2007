// Runs the directives of a file and its headers once, and remembers the macros and verdicts at each of them.
import { decide } from './condition';
import type { MacroScope, Verdict } from './condition';
import { Directive } from './directive';
import { LIMITS } from './limits';
import { isAssertName, isCountName } from './macros';
import type { Macro, MacroLookup } from './macros';
import type { SourceFile } from './source-file';

export type IncludeResolver = (from: string, name: string, isAngled: boolean) => SourceFile | undefined;

/** The state just after one directive. */
export interface Step {
  readonly name: string;
  readonly time: number;
  readonly isLive: boolean;
  /** Of `#if`, `#elif` and their kin. */
  readonly verdict?: Verdict;
}

interface Definition {
  readonly time: number;
  /** A `#define` or an `#undef`. */
  readonly directive: Directive;
  /** The undecidable arm that it stands in. */
  readonly arm?: Arm;
}

interface Arm {
  readonly parent?: Arm;
}

interface Conditional {
  readonly wasLive: boolean;
  readonly outerArm?: Arm;
  taken: boolean;
  doubtful: boolean;
}

const PREDEFINED = { VKAPI_ATTR: '', VKAPI_CALL: '', VKAPI_PTR: '', VULKAN_HPP_NAMESPACE: 'vk' };
const VULKAN_FEATURE_MACRO = /^VK_(VERSION_1_\d|[A-Z]{2,7}_[a-z])/;

export class DirectiveLog {
  /** Each file's steps: the one before its first directive, then one for each directive. */
  readonly steps = new Map<SourceFile, Step[]>();
  private readonly definitions = new Map<string, Definition[]>();
  private time = 0;
  private arm?: Arm;

  constructor(
    main: SourceFile,
    defines: Readonly<Record<string, string>>,
    private readonly isC: boolean,
    private readonly resolveInclude: IncludeResolver,
  ) {
    for (const [name, text] of Object.entries({ ...PREDEFINED, ...defines })) {
      const [, bare = name, parameters = ''] = /^(\w+)(\(.*\))$/.exec(name) ?? [];
      const directive = new Directive(`#define _${parameters} ${text}`);
      this.definitions.set(bare, [{ time: 0, directive, arm: undefined }]);
    }
    this.run(main);
  }

  /**
   * The macros in force at a time. One with rival definitions is left unexpanded, as are those whose meaning
   * the evaluator knows better than their bodies tell.
   */
  macrosAt(time: number): MacroLookup {
    const answers = new Map<string, Macro | undefined>();
    return (name) => {
      const history = this.definitions.get(name);
      if (!history) return undefined;
      if (!answers.has(name)) answers.set(name, macroOf(name, inForce(history, time)));
      return answers.get(name);
    };
  }

  /** The macros whose bodies match. */
  macrosMatching(pattern: RegExp): string[] {
    const names: string[] = [];
    for (const [name, history] of this.definitions)
      if (history.some(({ directive }) => pattern.test(directive.definition ?? ''))) names.push(name);
    return names;
  }

  private run(file: SourceFile): void {
    const steps: Step[] = [{ name: '', time: this.time, isLive: true, verdict: undefined }];
    this.steps.set(file, steps);
    const armAtEntry = this.arm;
    const open: Conditional[] = [];
    let isLive = true;
    file.directives.forEach((directive, at) => {
      const { name } = directive;
      let verdict: Verdict | undefined;
      this.time++;
      if (name.startsWith('if')) open.push({ wasLive: isLive, outerArm: this.arm, taken: false, doubtful: false });
      const conditional = open.at(-1);
      if (conditional && (name.startsWith('if') || name.startsWith('el'))) {
        this.arm = conditional.outerArm;
        verdict = conditional.wasLive && !conditional.taken && this.verdictOf(directive, file.directives[at + 1]);
        isLive = verdict !== false;
        conditional.taken ||= verdict === true;
        conditional.doubtful ||= typeof verdict === 'object';
        if (conditional.doubtful) this.arm = { parent: conditional.outerArm };
      } else if (conditional && name === 'endif') {
        open.pop();
        isLive = conditional.wasLive;
        this.arm = conditional.outerArm;
      } else if (isLive) this.perform(file, directive);
      steps.push({ name, time: this.time, isLive, verdict });
    });
    this.arm = armAtEntry;
  }

  private perform(file: SourceFile, directive: Directive): void {
    const { name, subject, isAngled } = directive;
    if (subject === undefined) return;
    if (name !== 'include') {
      const definition = { time: this.time, directive, arm: this.arm };
      const history = this.definitions.get(subject);
      if (history) history.push(definition);
      else this.definitions.set(subject, [definition]);
    } else if (this.steps.size <= LIMITS.headers) {
      const header = this.resolveInclude(file.path, subject, isAngled);
      if (header && !this.steps.has(header)) this.run(header);
    }
  }

  private verdictOf(directive: Directive, following: Directive | undefined): Verdict {
    if (directive.name === 'else') return true;
    const macros = this.macrosAt(this.time);
    const scope: MacroScope = {
      lookup: (name) => (this.isDefined(name) ? macros(name) : undefined),
      isDefined: (name) => this.isDefined(name),
    };
    const verdict = decide(directive.condition, scope);
    // An include guard, or a default that only a -D would override.
    const defined = following?.name === 'define' ? following.subject : undefined;
    return typeof verdict === 'object' && verdict.negated && verdict.question === `#ifdef ${defined}` ? true : verdict;
  }

  /** A name that nothing visible defines may still come from the compiler or the build. */
  private isDefined(name: string): boolean | undefined {
    const latest = this.definitions.get(name)?.at(-1);
    if (!latest) return name === '__cplusplus' ? !this.isC : VULKAN_FEATURE_MACRO.test(name) || undefined;
    return isWithin(this.arm, latest.arm) ? latest.directive.name === 'define' : undefined;
  }
}

function macroOf(name: string, definitions: readonly Definition[]): Macro | undefined {
  const candidates = definitions.map(({ directive }) => directive).filter(({ name }) => name === 'define');
  const [latest] = candidates;
  if (!latest || candidates.some(({ definition }) => definition?.trim() !== latest.definition?.trim()))
    return undefined;
  const { macro } = latest;
  const isBuiltIn = macro.parameters ? isAssertName(name) || isCountName(name) : /^(vk[A-Z]|NULL$)/.test(name);
  return isBuiltIn ? undefined : macro;
}

function isWithin(inner: Arm | undefined, outer: Arm | undefined): boolean {
  for (let arm = inner; arm; arm = arm.parent) if (arm === outer) return true;
  return outer === undefined;
}

/** The definitions that may hold at a time, latest first. */
function inForce(history: readonly Definition[], time: number): Definition[] {
  const candidates: Definition[] = [];
  for (let at = history.length - 1; at >= 0; at--) {
    const definition = history[at] as Definition;
    if (definition.time > time || candidates.some(({ arm }) => isWithin(definition.arm, arm))) continue;
    candidates.push(definition);
    if (!definition.arm) break;
  }
  return candidates;
}
