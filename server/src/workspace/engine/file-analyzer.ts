// Analyzes one file again and again, running only the functions that an edit can have changed.
import { BUDGETS } from '../../eval/budgets';
import { BUILDS_PASS, isAboutPasses, topicsOf } from '../../eval/relevance';
import { run } from '../../eval/run';
import type { Run } from '../../eval/run';
import { Judge, isWorse } from '../../rules/engine';
import type { Language } from '../../syntax/parser';
import { SourceFile, keysOf } from '../../syntax/source-file';
import { locate } from '../../syntax/span';
import type { Chunk } from '../../syntax/split';
import { Unit } from '../../syntax/unit';
import { Interrupted } from '../analysis';
import type { Analysis, AnalysisOptions, Diagnostic } from '../analysis';
import { joinNeeds, mayMeet, needsOf } from './callers';
import type { Needs } from './callers';
import type { Headers } from './headers';
import { Linker } from './links';
import type { Link } from './links';
import { namesCalledBy } from './names';
import { once } from './once';
import { sitesOf } from './sites';
import { judgeRun } from './verdicts';
import type { Verdicts } from './verdicts';

interface Root {
  readonly run: Run;
  readonly needs?: Needs;
  readonly failures: Error[];
  verdicts?: Verdicts;
  readonly links: Map<string, Link | undefined>;
}

/** How far up the callers of a function that builds a pass are followed. */
const CALLER_LEVELS = 4;
/** After this many functions of a file have run out of steps, the rest get few. */
const MAX_CUT_SHORT = 4;
/** The share of the steps for a function that is run only as a caller, or to follow a handle. */
const SIDE_SHARE = 1 / 20;
const NO_VERDICTS: Verdicts = { diagnostics: [], creations: [], looseDependencies: [], calls: [] };

export class FileAnalyzer {
  private readonly source: SourceFile;
  private readonly language: Language;
  private readonly roots = new Map<Chunk, Root>();
  private unit?: Unit;
  /** Functions and macros of the headers that build passes. */
  private builders: readonly string[] = [];
  private options?: AnalysisOptions;
  private cutShort = 0;

  constructor(
    file: string,
    text: string,
    private readonly headers: Headers,
  ) {
    this.source = new SourceFile(file, text);
    this.language = /\.[cm]$/.test(file) ? 'c' : 'cpp';
  }

  /** Without a path, any header may have changed. */
  headerChanged(file?: string): void {
    if (file === undefined || this.unit?.files.some((header) => header !== this.source && header.path === file))
      this.unit = undefined;
  }

  analyze(text: string, options: AnalysisOptions, deadline: number): Analysis {
    const unit = this.update(text, options);
    const file = this.source.path;
    const roots = this.selectRoots(unit, deadline);
    const functions = (): Chunk[] => [
      ...this.source.chunks.filter((chunk) => chunk.kind === 'function' && unit.isLive(chunk)),
      ...unit.files
        .slice(1)
        .flatMap(({ chunks }) => chunks.filter((chunk) => chunk.kind === 'function' && topicsOf(chunk).builds)),
    ];
    let writers: Chunk[] | undefined;
    const linker = new Linker(
      roots.map((root) => root.run),
      () => (writers ??= functions()),
      (chunk) => this.rootOf(unit, chunk).run,
    );
    const verdicts = roots.map((root) => this.verdictsOf(root, linker, options, deadline));
    // A keystroke needs only the diagnostics.
    const passes = once(() =>
      sitesOf(
        file,
        text,
        roots.flatMap(({ run: { hasSyntaxErrors } }, at) =>
          (verdicts[at] as Verdicts).creations.map((creation) => ({ creation, hasSyntaxErrors })),
        ),
      ),
    );
    const looseDependencies = once(() => verdicts.flatMap((each) => each.looseDependencies));
    const calls = once(() => verdicts.flatMap((each) => each.calls));
    return {
      file,
      text,
      language: this.language,
      diagnostics: merge(verdicts),
      get passes(): Analysis['passes'] {
        return passes();
      },
      get looseDependencies(): Analysis['looseDependencies'] {
        return looseDependencies();
      },
      get calls(): Analysis['calls'] {
        return calls();
      },
      includes: unit.files.slice(1).map(({ path }) => path),
      failures: roots.filter(({ failures }) => failures.length > 0).flatMap(({ failures }) => failures),
    };
  }

  private update(text: string, options: AnalysisOptions): Unit {
    const { added, removed, directivesChanged } = this.source.update(text);
    if (!this.unit || directivesChanged || options !== this.options) {
      const unit = new Unit(
        this.source,
        this.language,
        options.defines,
        this.headers.resolver(this.source, options.includeFolders),
      );
      const inHeaders = unit.files
        .slice(1)
        .flatMap(({ chunks }) => chunks.filter((chunk) => chunk.kind === 'function' && topicsOf(chunk).builds));
      this.builders = [...inHeaders.flatMap(({ names }) => names), ...unit.log.macrosMatching(BUILDS_PASS)];
      this.roots.clear();
      this.options = options;
      return (this.unit = unit);
    }
    const changed = [...added, ...removed];
    const keys = changed.flatMap(keysOf);
    for (const chunk of removed) this.roots.delete(chunk);
    if (changed.length === 0) return this.unit;
    for (const [chunk, root] of this.roots) {
      const { namesAsked, mentionsAsked } = root.run;
      const isMentioned =
        mentionsAsked.size > 0 && [...mentionsAsked].some((name) => changed.some(({ text }) => text.includes(name)));
      if (isMentioned || keys.some((key) => namesAsked.has(key))) this.roots.delete(chunk);
    }
    return this.unit;
  }

  /** The declarations that mention a pass, then the callers that can tell those more. */
  private selectRoots(unit: Unit, deadline: number): Root[] {
    const roots: Root[] = [];
    let open = new Map<string, Needs>(this.builders.map((name) => [name, 'anything']));
    const passOn = (chunk: Chunk, needs: Needs | undefined): void => {
      if (needs) for (const name of chunk.names) open.set(name, joinNeeds(open.get(name), needs));
    };
    const takers: Chunk[] = [];
    const take = (chunk: Chunk): Needs | undefined => {
      const isNew = !this.roots.has(chunk);
      const root = this.rootOf(unit, chunk);
      if (isNew) stopAfter(deadline);
      roots.push(root);
      if (root.run.takesPass) takers.push(chunk);
      return root.needs;
    };
    this.cutShort = 0;
    let others: Chunk[] = [];
    for (const chunk of this.source.chunks) {
      if (chunk.kind === 'record' || !unit.isLive(chunk)) continue;
      if (isAboutPasses(chunk)) passOn(chunk, take(chunk));
      else if (chunk.kind === 'function') others.push(chunk);
    }
    // The callers of a function that takes a pass can only tell which if some pass is made in sight.
    if (takers.length > 0 && (this.builders.length > 0 || this.source.chunks.some((chunk) => topicsOf(chunk).builds)))
      for (const chunk of takers) passOn(chunk, 'anything');
    for (let level = 0; level < CALLER_LEVELS && open.size > 0; level++) {
      const callees = open;
      open = new Map();
      others = others.filter((chunk) => {
        let needs: Needs | undefined;
        for (const name of namesCalledBy(chunk)) {
          const ofCallee = callees.get(name);
          if (ofCallee) needs = joinNeeds(needs, ofCallee);
        }
        passOn(chunk, needs && mayMeet(unit, chunk, needs) ? take(chunk) : needs);
        return !needs;
      });
    }
    return roots;
  }

  private rootOf(unit: Unit, chunk: Chunk): Root {
    const share = this.cutShort >= MAX_CUT_SHORT ? 1 / 100 : isAboutPasses(chunk) ? 1 : SIDE_SHARE;
    let root = this.roots.get(chunk);
    if (!root) {
      const result = run(unit, chunk, BUDGETS.steps * share);
      root = {
        run: result,
        needs: needsOf(result),
        failures: result.failure ? [result.failure] : [],
        links: new Map(),
      };
      this.roots.set(chunk, root);
    }
    if (root.run.wasCutShort && isAboutPasses(chunk)) this.cutShort++;
    return root;
  }

  private verdictsOf(root: Root, linker: Linker, { targets }: AnalysisOptions, deadline: number): Verdicts {
    const isNew = !root.verdicts;
    let isCurrent = !isNew;
    for (const [place, link] of root.links) isCurrent &&= linker.linkOf(place) === link;
    if (root.verdicts && isCurrent) return root.verdicts;
    root.links.clear();
    root.run.logic.renewBudget();
    const judge = new Judge(targets, (error) => root.failures.push(error));
    try {
      root.verdicts = judgeRun(root.run, this.source.path, judge, (call) => linker.linkCall(call, root.links));
    } catch (error) {
      root.failures.push(error as Error);
      root.verdicts = NO_VERDICTS;
    }
    root.run.logic.renewBudget();
    if (isNew) stopAfter(deadline);
    return root.verdicts;
  }
}

/** Only for the end of work that is kept, so that each attempt gets further. */
function stopAfter(deadline: number): void {
  if (Date.now() > deadline) throw new Interrupted();
}

/** A mistake that several runs meet is reported once, at its worst. */
function merge(verdicts: readonly Verdicts[]): Diagnostic[] {
  const byFault = new Map<string, Diagnostic>();
  for (const diagnostic of verdicts
    .filter(({ diagnostics }) => diagnostics.length > 0)
    .flatMap(({ diagnostics }) => diagnostics)) {
    const { file, start } = locate(diagnostic.span);
    const key = `${diagnostic.code} ${start} ${diagnostic.entry ? file : ''}`;
    const earlier = byFault.get(key);
    if (!earlier || isWorse(diagnostic, earlier)) byFault.set(key, diagnostic);
  }
  const position = ({ entry, span }: Diagnostic): number => (entry ?? span).region.offset + (entry ?? span).start;
  return [...byFault.values()].sort((a, b) => position(a) - position(b) || (a.code < b.code ? -1 : 1));
}
