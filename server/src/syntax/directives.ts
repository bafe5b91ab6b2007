// Runs the directives of a file and its headers once, and remembers the macros and verdicts at each of them.
import { decide } from './condition';
import type { MacroScope, Verdict } from './condition';
import { tokenize } from './lexer';
import { LIMITS } from './limits';
import { isAssertName, isCountName, parseMacro } from './macros';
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
  /** What follows the name; undefined after `#undef`. */
  readonly text?: string;
  /** The undecidable arm that it stands in. */
  readonly arm?: Arm;
  macro?: Macro;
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
      this.definitions.set(bare, [{ time: 0, text: `${parameters} ${text}` }]);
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

  /** Every definition that a name has, to see what an unexpanded use may stand for. */
  bodiesOf(name: string): string[] {
    return this.definitions.get(name)?.map(({ text }) => text ?? '') ?? [];
  }

  /** The macros whose bodies match. */
  macrosMatching(pattern: RegExp): string[] {
    const matching = [...this.definitions].filter(([, history]) =>
      history.some(({ text }) => pattern.test(text ?? '')),
    );
    return matching.map(([name]) => name);
  }

  private run(file: SourceFile): void {
    const steps: Step[] = [{ name: '', time: this.time, isLive: true }];
    this.steps.set(file, steps);
    const armAtEntry = this.arm;
    const open: Conditional[] = [];
    let isLive = true;
    file.directives.forEach((directive, at) => {
      const [, name = '', rest = ''] = /^#\s*(\w*)\s*([^]*)/.exec(directive) ?? [];
      let verdict: Verdict | undefined;
      this.time++;
      if (name.startsWith('if')) open.push({ wasLive: isLive, outerArm: this.arm, taken: false, doubtful: false });
      const conditional = open.at(-1);
      if (conditional && /^(if|el)/.test(name)) {
        this.arm = conditional.outerArm;
        verdict = conditional.wasLive && !conditional.taken && this.verdictOf(name, rest, file.directives[at + 1]);
        isLive = verdict !== false;
        conditional.taken ||= verdict === true;
        conditional.doubtful ||= typeof verdict === 'object';
        if (conditional.doubtful) this.arm = { parent: conditional.outerArm };
      } else if (conditional && name === 'endif') {
        open.pop();
        isLive = conditional.wasLive;
        this.arm = conditional.outerArm;
      } else if (isLive) this.perform(file, name, rest);
      steps.push({ name, time: this.time, isLive, verdict });
    });
    this.arm = armAtEntry;
  }

  private perform(file: SourceFile, directive: string, rest: string): void {
    if (directive === 'define' || directive === 'undef') {
      const [, name = '', text] = /^(\w*)([^]*)/.exec(rest) ?? [];
      const definition = { time: this.time, text: directive === 'define' ? text : undefined, arm: this.arm };
      const history = this.definitions.get(name);
      if (history) history.push(definition);
      else this.definitions.set(name, [definition]);
    } else if ((directive === 'include' || directive === 'import') && this.steps.size <= LIMITS.headers) {
      const [, bracket, name] = /^(["<])([^">]+)[">]/.exec(rest) ?? [];
      const header = name === undefined ? undefined : this.resolveInclude(file.path, name, bracket === '<');
      if (header && !this.steps.has(header)) this.run(header);
    }
  }

  private verdictOf(directive: string, rest: string, following = ''): Verdict {
    if (directive === 'else') return true;
    const operator = directive.endsWith('ndef') ? '!defined ' : directive.endsWith('def') ? 'defined ' : '';
    const macros = this.macrosAt(this.time);
    const scope: MacroScope = {
      lookup: (name) => (this.isDefined(name) ? macros(name) : undefined),
      isDefined: (name) => this.isDefined(name),
    };
    const verdict = decide(tokenize(operator + rest), scope);
    // An include guard, or a default that only a -D would override.
    const defined = /^#\s*define\s+(\w+)/.exec(following)?.[1];
    return typeof verdict === 'object' && verdict.negated && verdict.question === `#ifdef ${defined}` ? true : verdict;
  }

  /** A name that nothing visible defines may still come from the compiler or the build. */
  private isDefined(name: string): boolean | undefined {
    const latest = this.definitions.get(name)?.at(-1);
    if (!latest) return name === '__cplusplus' ? !this.isC : VULKAN_FEATURE_MACRO.test(name) || undefined;
    return isWithin(this.arm, latest.arm) ? latest.text !== undefined : undefined;
  }
}

function macroOf(name: string, definitions: readonly Definition[]): Macro | undefined {
  const candidates = definitions.filter(({ text }) => text !== undefined);
  const [latest] = candidates;
  if (!latest || candidates.some(({ text }) => text?.trim() !== latest.text?.trim())) return undefined;
  const macro = (latest.macro ??= parseMacro(latest.text ?? ''));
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
