import { DirectiveLog } from './directives';
import type { IncludeResolver, Step } from './directives';
import { BudgetExceeded, LIMITS } from './limits';
import type { Language } from './parser';
import { preprocess } from './preprocess';
import type { Surroundings } from './preprocess';
import { readChunk } from './read-chunk';
import type { ParsedChunk } from './read-chunk';
import { Reliance } from './reliance';
import type { SourceFile } from './source-file';
import type { Chunk } from './split';

interface CachedParse {
  /** Which unit last found it current. */
  checkedBy: number;
  readonly language: Language;
  /** Absent when no other unit may use it. */
  readonly reliance?: Reliance;
  readonly parsed: ParsedChunk;
}

// A header's declaration is parsed once for all the files in which its macros expand the same way.
const wholeParses = new WeakMap<Chunk, CachedParse>();
const headParses = new WeakMap<Chunk, CachedParse>();
let unitsMade = 0;
const KEPT_NAMES = 5000;

/** A file with the headers that it includes. It holds while their directives stay the same. */
export class Unit {
  readonly files: readonly SourceFile[];
  readonly log: DirectiveLog;
  private readonly id = ++unitsMade;
  private readonly steps = new Map<string, readonly Step[]>();
  private readonly inHeaders = new Map<string, readonly Chunk[]>();
  /** By name, so that editing one of them does not use up the allowance. */
  private readonly heavyDeclarations = new Set<string>();

  constructor(
    readonly main: SourceFile,
    readonly language: Language,
    defines: Readonly<Record<string, string>>,
    resolveInclude: IncludeResolver,
  ) {
    this.log = new DirectiveLog(main, defines, language === 'c', resolveInclude);
    this.files = [...this.log.steps.keys()];
    for (const [file, steps] of this.log.steps) this.steps.set(file.path, steps);
  }

  isLive(chunk: Chunk): boolean {
    return this.steps.get(chunk.file)?.[chunk.firstDirective]?.isLive ?? false;
  }

  /** See `SourceFile.named`. */
  named(name: string): readonly Chunk[] {
    let inHeaders = this.inHeaders.get(name);
    if (!inHeaders) {
      const found: Chunk[] = [];
      for (const file of this.files) {
        const chunks = file === this.main ? undefined : file.named(name);
        if (chunks) for (const chunk of chunks) if (this.isLive(chunk)) found.push(chunk);
      }
      // Each half-typed name is asked for once.
      if (this.inHeaders.size >= KEPT_NAMES) this.inHeaders.clear();
      this.inHeaders.set(name, (inHeaders = found));
    }
    const own = this.main.named(name);
    return own ? own.filter((chunk) => this.isLive(chunk)).concat(inHeaders) : inHeaders;
  }

  /** With `headOnly` a function comes without its body, which is then never parsed. */
  parse(chunk: Chunk, headOnly = false): ParsedChunk {
    const cache = headOnly ? headParses : wholeParses;
    let cached = cache.get(chunk);
    if (cached?.checkedBy === this.id) return cached.parsed;
    const surroundings = this.surroundingsOf(chunk);
    if (cached?.language === this.language && cached.reliance?.holdsIn(surroundings)) cached.checkedBy = this.id;
    else cache.set(chunk, (cached = this.read(chunk, surroundings, headOnly)));
    return cached.parsed;
  }

  private surroundingsOf({ file, firstDirective }: Chunk): Surroundings {
    const steps = this.steps.get(file);
    return {
      step: (index) => steps?.[firstDirective + index],
      macros: (index) => this.log.macrosAt(steps?.[firstDirective + index]?.time ?? 0),
    };
  }

  private read(chunk: Chunk, surroundings: Surroundings, headOnly: boolean): CachedParse {
    const { id, language, heavyDeclarations } = this;
    const name = `${chunk.scope},${chunk.names}`;
    const mayBeHeavy = heavyDeclarations.size < LIMITS.heavyDeclarations || heavyDeclarations.has(name);
    const allowance = { limit: mayBeHeavy ? LIMITS.tokens : LIMITS.fewTokens, spent: 0 };
    const reliance = chunk.file === this.main.path ? undefined : new Reliance();
    let parsed: ParsedChunk;
    try {
      const readings = preprocess(
        headOnly ? chunk.text.slice(0, chunk.bodyAt) : chunk.text,
        chunk.kind === 'function' ? chunk.bodyAt : Infinity,
        reliance?.watch(surroundings) ?? surroundings,
        allowance,
      );
      parsed = readChunk(chunk, readings, language, headOnly);
    } catch (error) {
      if (!(error instanceof BudgetExceeded)) throw error;
      parsed = { declarations: [], hasSyntaxErrors: false, refusal: error.message };
    }
    if (allowance.spent > LIMITS.tokens / 4) heavyDeclarations.add(name);
    // The allowance of another unit may be the small one.
    return { checkedBy: id, language, reliance: allowance.spent > LIMITS.fewTokens ? undefined : reliance, parsed };
  }
}
