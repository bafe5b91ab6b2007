import { Directive } from './directive';
import { split, splitReplacement } from './split';
import type { Chunk, Outline } from './split';

/** What an edit replaced. */
export interface Difference {
  readonly removed: readonly Chunk[];
  readonly added: readonly Chunk[];
  readonly directivesChanged: boolean;
}

const COMPARE_STEP = 4096;

/** A file's declarations. Those that an edit leaves alone stay the same objects, and keep what was cached for them. */
export class SourceFile {
  private outline: Outline;
  private index?: Map<string, Chunk[]>;
  private readDirectives?: readonly Directive[];

  constructor(
    readonly path: string,
    public text: string,
  ) {
    this.outline = split(path, text);
  }

  get chunks(): readonly Chunk[] {
    return this.outline.chunks;
  }

  get directives(): readonly Directive[] {
    return (this.readDirectives ??= this.outline.directives.map((text) => new Directive(text)));
  }

  /** The chunks that may declare a name, or with `::Name`, the members of classes of that name. */
  named(name: string): readonly Chunk[] | undefined {
    if (!this.index) {
      this.index = new Map();
      for (const chunk of this.chunks) {
        for (const key of keysOf(chunk)) {
          const list = this.index.get(key);
          if (list) list.push(chunk);
          else this.index.set(key, [chunk]);
        }
      }
    }
    return this.index.get(name);
  }

  update(text: string): Difference {
    if (text === this.text) return { removed: [], added: [], directivesChanged: false };
    const difference = this.replaceOneChunk(text) ?? this.splitAgain(text);
    this.text = text;
    return difference;
  }

  /** The usual keystroke: inside one declaration, which stays one declaration. */
  private replaceOneChunk(text: string): Difference | undefined {
    const { chunks, balanced } = this.outline;
    const common = commonPrefixLength(this.text, text);
    const at = chunks.findLastIndex(({ offset }) => offset < common);
    const old = chunks[at];
    if (!balanced || !old) return undefined;
    const growth = text.length - this.text.length;
    const end = old.offset + old.text.length;
    if (common >= Math.min(end, end + growth) || this.text.slice(end) !== text.slice(end + growth)) return undefined;
    const newText = text.slice(old.offset, end + growth);
    // A comment opened here may close further down, and one closed here may have opened further up.
    if (
      newText.lastIndexOf('/*') > newText.lastIndexOf('*/') ||
      /\*\/|R"/.test(text.slice(common - 1, common + growth + 1))
    ) {
      return undefined;
    }
    const chunk = splitReplacement(old, detach(newText));
    if (!chunk) return undefined;

    chunks[at] = chunk;
    for (let later = at + 1; later < chunks.length; later++) (chunks[later] as Chunk).offset += growth;
    if (chunk.names.join() !== old.names.join()) this.index = undefined;
    for (const key of keysOf(old)) {
      const list = this.index?.get(key);
      list?.splice(list.indexOf(old), 1, chunk);
    }
    return { removed: [old], added: [chunk], directivesChanged: false };
  }

  private splitAgain(text: string): Difference {
    const before = this.outline;
    const unmatched = new Map<string, Chunk[]>();
    const keyOf = (chunk: Chunk): string => `${chunk.names[0]} ${chunk.text.length}`;
    for (const chunk of before.chunks) {
      const list = unmatched.get(keyOf(chunk));
      if (list) list.push(chunk);
      else unmatched.set(keyOf(chunk), [chunk]);
    }

    const added: Chunk[] = [];
    const outline = split(this.path, text);
    const chunks = outline.chunks.map((fresh) => {
      const candidates = unmatched.get(keyOf(fresh)) ?? [];
      const at = candidates.findIndex((old) => isSameChunk(old, fresh));
      const [kept] = at < 0 ? [] : candidates.splice(at, 1);
      if (kept) return Object.assign(kept, { offset: fresh.offset });
      const chunk = { ...fresh, text: detach(fresh.text), names: fresh.names.map(detach) };
      added.push(chunk);
      return chunk;
    });
    this.outline = { ...outline, chunks };
    this.index = undefined;
    const directivesChanged = before.directives.join('\n') !== outline.directives.join('\n');
    this.readDirectives = undefined;
    return { removed: [...unmatched.values()].flat(), added, directivesChanged };
  }
}

/** The keys under which `named` finds a chunk. */
export function keysOf({ names, inRecord, kind, scope }: Chunk): readonly string[] {
  const keys = names.length > 1 ? [...new Set(names)] : names;
  return inRecord && kind !== 'function' ? [...keys, `::${scope.at(-1)}`] : keys;
}

function isSameChunk(a: Chunk, b: Chunk): boolean {
  return (
    a.kind === b.kind &&
    a.firstDirective === b.firstDirective &&
    a.inRecord === b.inRecord &&
    a.prefix === b.prefix &&
    a.scope.join() === b.scope.join() &&
    a.text === b.text
  );
}

/** A slice keeps its whole parent string alive, and so each edited chunk would keep one version of the file. */
function detach(text: string): string {
  return Buffer.from(text, 'utf16le').toString('utf16le');
}

function commonPrefixLength(a: string, b: string): number {
  const limit = Math.min(a.length, b.length);
  let at = 0;
  while (at + COMPARE_STEP <= limit && a.slice(at, at + COMPARE_STEP) === b.slice(at, at + COMPARE_STEP)) {
    at += COMPARE_STEP;
  }
  while (at < limit && a.charCodeAt(at) === b.charCodeAt(at)) at++;
  return at;
}
