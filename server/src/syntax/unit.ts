import { DirectiveLog } from './directives';
import type { IncludeResolver, Step } from './directives';
import { BudgetExceeded, LIMITS } from './limits';
import type { Language } from './parser';
import { preprocess } from './preprocess';
import type { Reading } from './preprocess';
import { readChunk } from './read-chunk';
import type { ParsedChunk } from './read-chunk';
import type { SourceFile } from './source-file';
import type { Chunk } from './split';

interface CachedParse {
  /** Which unit last found it current. */
  checkedBy: number;
  readonly signature: string;
  readonly parsed: ParsedChunk;
}

// A header's declaration is parsed once for all the files in which its macros expand the same way.
const wholeParses = new WeakMap<Chunk, CachedParse>();
const headParses = new WeakMap<Chunk, CachedParse>();
let unitsMade = 0;

/** A file with the headers that it includes. It holds while their directives stay the same. */
export class Unit {
  readonly files: readonly SourceFile[];
  readonly log: DirectiveLog;
  private readonly id = ++unitsMade;
  private readonly steps = new Map<string, readonly Step[]>();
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
  named(name: string): Chunk[] {
    const found: Chunk[] = [];
    for (const file of this.files) {
      for (const chunk of file.named(name) ?? []) if (this.isLive(chunk)) found.push(chunk);
    }
    return found;
  }

  /** With `headOnly` a function comes without its body, which is then never parsed. */
  parse(chunk: Chunk, headOnly = false): ParsedChunk {
    const cache = headOnly ? headParses : wholeParses;
    const cached = cache.get(chunk);
    if (cached?.checkedBy === this.id) return cached.parsed;
    let signature = '';
    let parsed: ParsedChunk;
    const name = [...chunk.scope, ...chunk.names].join();
    const mayBeHeavy = this.heavyDeclarations.size < LIMITS.heavyDeclarations || this.heavyDeclarations.has(name);
    const allowance = { limit: mayBeHeavy ? LIMITS.tokens : LIMITS.fewTokens, spent: 0 };
    try {
      const steps = this.steps.get(chunk.file);
      const text = headOnly ? chunk.text.slice(0, chunk.bodyAt) : chunk.text;
      const readings = preprocess(
        text,
        chunk.kind === 'function' ? chunk.bodyAt : Infinity,
        (index) => steps?.[chunk.firstDirective + index],
        this.log,
        allowance,
      );
      signature = this.language + readings.map(signatureOf).join('\n');
      parsed = cached?.signature === signature ? cached.parsed : readChunk(chunk, readings, this.language, headOnly);
    } catch (error) {
      if (!(error instanceof BudgetExceeded)) throw error;
      parsed = { declarations: [], hasSyntaxErrors: false, refusal: error.message };
    }
    if (allowance.spent > LIMITS.tokens / 4) this.heavyDeclarations.add(name);
    cache.set(chunk, { checkedBy: this.id, signature, parsed });
    return parsed;
  }
}

/** The chunk's own text is fixed, so what macros and `#if`s did to it identifies the reading. */
function signatureOf({ answers, tokens }: Reading): string {
  let signature = `${[...answers].join()} ${tokens.length}`;
  let positions = 0;
  for (const token of tokens) {
    const { hidden, text, start } = token;
    if ('asks' in token) signature += JSON.stringify(token.asks);
    if (hidden) signature += ` ${text}`;
    positions = (positions * 31 + start) | 0;
  }
  return `${signature} ${positions}`;
}
