// Finds declarations by name, and notes each question so that an edit knows whose answers it changes.
import { isField } from '../syntax/lower-declarations';
import type { ParsedChunk } from '../syntax/read-chunk';
import type { Chunk } from '../syntax/split';
import type { Declaration, RecordDeclaration, VariableDeclaration } from '../syntax/tree';
import type { Unit } from '../syntax/unit';

export interface Entity<Kind extends Declaration = Declaration> {
  readonly declaration: Kind;
  /** The namespaces and classes around it. */
  readonly path: readonly string[];
  /** Absent for the member of a local class. */
  readonly chunk?: Chunk;
}

/** A function this short is cheaper to parse whole than twice. */
const SHORT_FUNCTION = 1500;

export class Program {
  /** Keys of `Unit.named` that were looked up. */
  readonly namesAsked = new Set<string>();
  /** Names whose every mention in the text was searched for. */
  readonly mentionsAsked = new Set<string>();
  private readonly found = new Map<string, readonly Chunk[]>();
  private readonly answers = new WeakMap<readonly string[], Map<string, readonly Entity[]>>();
  private readonly records = new Map<Chunk, RecordDeclaration>();

  constructor(readonly unit: Unit) {}

  named(key: string): readonly Chunk[] {
    let chunks = this.found.get(key);
    if (!chunks) {
      this.namesAsked.add(key);
      this.found.set(key, (chunks = this.unit.named(key)));
    }
    return chunks;
  }

  /** What `qualifier::name` may mean in code that stands at `from`. Long functions come without their bodies. */
  lookup(name: string, qualifier: readonly string[], from: readonly string[]): readonly Entity[] {
    if (this.named(name).length === 0) return [];
    const owner = qualifier.at(-1);
    return this.remember(from, `${owner ?? ''}::${name}`, () => this.nearest(name, owner, from));
  }

  private remember(place: readonly string[], key: string, find: () => Entity[]): readonly Entity[] {
    let answers = this.answers.get(place);
    if (!answers) this.answers.set(place, (answers = new Map()));
    let entities = answers.get(key);
    if (!entities) answers.set(key, (entities = find()));
    return entities;
  }

  private nearest(name: string, owner: string | undefined, from: readonly string[]): Entity[] {
    const ranked = this.named(name)
      .filter(({ scope }) => scope.at(-1) !== name)
      .map((chunk) => ({ chunk, rank: this.rank(chunk, owner, from) }));
    for (const best of [...new Set(ranked.map(({ rank }) => rank))].sort((a, b) => b - a)) {
      const entities =
        best < 0 ? [] : ranked.flatMap(({ chunk, rank }) => (rank === best ? this.entitiesIn(chunk, name) : []));
      if (entities.length > 0) return entities;
    }
    return [];
  }

  /** The members of a class by that name, with those defined outside its braces. */
  members(path: readonly string[], name: string): readonly Entity[] {
    const chunks = this.named(name);
    if (chunks.length === 0) return [];
    return this.remember(path, name, () =>
      chunks.filter(({ scope }) => isSamePlace(scope, path)).flatMap((chunk) => this.entitiesIn(chunk, name)),
    );
  }

  /** Each mention of a name in the checked file and in the one that declares it, with some text around it. */
  mentionsOf(name: string, declaredIn: Chunk): { before: string; after: string }[] {
    this.mentionsAsked.add(name);
    const files = this.unit.files.filter((file) => file === this.unit.main || file.path === declaredIn.file);
    const chunks = files
      .flatMap((file) => file.chunks)
      .filter((chunk) => chunk !== declaredIn && chunk.text.includes(name));
    return chunks.flatMap(({ text }) =>
      [...text.matchAll(new RegExp(`\\b${name.replaceAll('$', '\\$')}\\b`, 'g'))].map(({ index }) => ({
        before: text.slice(Math.max(0, index - 80), index),
        after: text.slice(index + name.length, index + name.length + 120),
      })),
    );
  }

  /** It was found here, not declared inside a function. */
  isTopLevel(record: RecordDeclaration): boolean {
    return this.records.get(record.region as Chunk) === record;
  }

  private parseForLookup(chunk: Chunk): ParsedChunk {
    return this.unit.parse(chunk, chunk.kind === 'function' && chunk.text.length > SHORT_FUNCTION);
  }

  /** Higher is nearer; negative is out of reach. Any namespace is in reach, since `using` is not followed. */
  private rank(chunk: Chunk, owner: string | undefined, from: readonly string[]): number {
    const { scope } = chunk;
    if (
      owner !== undefined &&
      scope.at(-1) !== owner &&
      !(chunk.kind === 'declaration' && chunk.names.includes(owner))
    ) {
      return -1;
    }
    const around = owner !== undefined && scope.at(-1) === owner ? scope.slice(0, -1) : scope;
    if (around.every((part, at) => part === from[at])) return 1 + around.length;
    if (owner !== undefined) return 0;
    const last = scope.at(-1) as string;
    if (from.includes(last)) return 1 + from.indexOf(last);
    return chunk.inRecord || this.named(last).some(({ kind }) => kind === 'record') ? -1 : 0;
  }

  private entitiesIn(chunk: Chunk, name: string): Entity[] {
    const path = chunk.scope;
    if (chunk.kind === 'record') return [{ declaration: this.recordOf(chunk), path, chunk }];
    return this.parseForLookup(chunk)
      .declarations.filter((declaration) => declares(declaration, name))
      .map((declaration) => ({ declaration, path, chunk }));
  }

  private recordOf(chunk: Chunk): RecordDeclaration {
    let record = this.records.get(chunk);
    if (record) return record;
    const name = chunk.names[0] as string;
    const path = [...chunk.scope, name];
    const head = this.unit.parse(chunk).declarations.find((declaration) => declaration.kind === 'record');
    let fields: VariableDeclaration[] | undefined;
    record = {
      kind: 'record',
      name,
      region: chunk,
      start: 0,
      end: chunk.text.length,
      isUnion: /\bunion\b/.test(chunk.text),
      bases: head?.bases ?? [],
      templateParameters: head?.templateParameters ?? [],
      members: (member) => this.members(path, member).map(({ declaration }) => declaration),
      fields: () =>
        (fields ??= this.named(`::${name}`)
          .filter(
            (member) => member.kind === 'declaration' && member.file === chunk.file && isSamePlace(member.scope, path),
          )
          .filter(({ text }) => !/^[^=({]*\([^*&][^]*\)[\s\w=]*;$/.test(text) || /^[^(]*</.test(text))
          .flatMap((member) => this.unit.parse(member).declarations)
          .filter(isField)),
    };
    this.records.set(chunk, record);
    return record;
  }
}

export function declares(declaration: Declaration, name: string): boolean {
  return (
    declaration.name === name ||
    (declaration.kind === 'enum' && declaration.enumerators.some((each) => each.name === name))
  );
}

/** One path may lack namespaces that a `using` supplies. */
function isSamePlace(a: readonly string[], b: readonly string[]): boolean {
  const length = Math.min(a.length, b.length);
  for (let back = 1; back <= length; back++) if (a[a.length - back] !== b[b.length - back]) return false;
  return length > 0;
}
