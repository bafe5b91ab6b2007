// Adds dependencies to whatever holds those of a pass, and raises the count.
import type { Datum, Origin, Struct } from '../../eval/snapshot';
import type { List } from '../../model/list';
import type { Dependency } from '../../model/render-pass';
import { EXTERNAL } from '../../model/values';
import type { Change } from '../../rules/rule';
import { locate, textOf } from '../../syntax/span';
import type { PassSite } from '../../workspace/analysis';
import { isSameSpan } from '../inventory';
import { contains } from '../source-text';
import type { SourceText, TextRange } from '../source-text';
import { Spelling } from '../spelling';
import type { Draft } from './draft';
import { insert, insertAfter, insertBefore, insertItems, replace } from './layout';
import type { Edit } from './layout';
import { writeMembers } from './members';
import { NewDependency, wrap } from './new-dependency';
import type { Members, Style } from './new-dependency';
import { valueRange } from './rewrite';
import { readersOf } from './sharing';
import { storageOf } from './storage';
import type { Storage } from './storage';

const NOTHING = /^(?:0[uU]?|NULL|nullptr|VK_NULL_HANDLE|\{\s*\})$/;

export function addDependencies(draft: Draft, changes: readonly Change[]): (Edit[] | undefined)[] {
  const byList = new Map<List<Dependency>, Members[]>();
  for (const change of changes) {
    if (change.kind === 'addDependency') byList.set(change.list, [...(byList.get(change.list) ?? []), change.members]);
  }
  return [...byList].map(([list, additions]) => {
    const info = list.pointer.owner;
    // The finding may come from a run of the function alone, while the site shows the runs from its callers.
    const siteWith = (isIt: (struct: Struct) => boolean): PassSite | undefined =>
      draft.analysis.passes.find(({ variants }) => variants.some(({ pass }) => isIt(pass.struct)));
    const site = siteWith((struct) => struct === info) ?? (info && siteWith(({ span }) => isSameSpan(span, info.span)));
    if (!info || !site || !list.complete || !suitsEveryUser(draft, list, additions)) return undefined;
    return new Addition(draft, list, info, site, additions).edits();
  });
}

/** Other paths and other passes may read the same array, or the same create info. */
function suitsEveryUser({ analysis }: Draft, list: List<Dependency>, additions: readonly Members[]): boolean {
  const ends = additions.flatMap(({ srcSubpass, dstSubpass }) => [srcSubpass, dstSubpass]);
  const highest = Math.max(0, ...ends.map((end) => (typeof end === 'number' && end !== EXTERNAL ? end : 0)));
  const first = list.indexed[0]?.struct;
  return analysis.passes.every(({ variants }) =>
    variants.every(({ pass }) => {
      const { pointer, indexed } = pass.dependencies;
      const sharesArray = first && indexed[0] && isSameSpan(indexed[0].struct.span, first.span);
      if (!sharesArray && !isSameSpan(pointer.origin.span, list.pointer.origin.span)) return true;
      // Version 1 multiview would need a view offset for the new dependency too.
      const offsets = pass.multiview?.members.dependencyCount;
      return (pass.subpasses.length ?? 0) > highest && (offsets?.kind !== 'scalar' || offsets.value === 0n);
    }),
  );
}

class Addition {
  private readonly source: SourceText;
  private readonly added: NewDependency[];
  private readonly length: number;
  private readonly isCpp: boolean;

  constructor(
    private readonly draft: Draft,
    private readonly list: List<Dependency>,
    private readonly info: Struct,
    private readonly site: PassSite,
    additions: readonly Members[],
  ) {
    const model = list.indexed.at(-1)?.struct;
    this.source = draft.source;
    this.isCpp = draft.analysis.language === 'cpp';
    this.length = list.indexed.length;
    this.added = additions.map(
      (members) => new NewDependency(info.type.endsWith('2') ? 2 : 1, members, Spelling.of(model ?? info), this.isCpp),
    );
  }

  edits(): Edit[] | undefined {
    const storage = storageOf(this.draft, this.list.pointer);
    if (storage?.kind !== 'vector' && this.length === 0) return this.declareFirst();
    if (!storage) return undefined;
    const count = this.raiseCount(storage);
    const elements = storage.kind === 'single' ? this.gather(storage) : this.append(storage);
    return count && elements && [...count, ...elements];
  }

  private get total(): number {
    return this.length + this.added.length;
  }

  /** One argument of vulkan.hpp gives both the count and the pointer. */
  private get isProxy(): boolean {
    const { count, pointer } = this.list;
    return count.origin.how === 'written' && isSameSpan(count.origin.span, pointer.origin.span);
  }

  private raiseCount({ name, kind }: Storage): Edit[] | undefined {
    const { origin } = this.list.count;
    if (this.isProxy || (name && kind !== 'single' && followsSize(origin, name))) return [];
    const range =
      origin.expression?.kind === 'number' && !origin.usedAt ? this.draft.editable(origin.expression) : undefined;
    if (!range || (origin.assignment?.operator ?? '=') !== '=') return undefined;
    return [replace(range, this.source.slice(range).replace(/^\w+?(?=[uU]?$)/, String(this.total)))];
  }

  private append(storage: Storage): Edit[] | undefined {
    const { source } = this;
    const { kind, name, bound, open } = storage;
    const items = open === undefined ? [] : source.items(open);
    const isListed = open !== undefined && this.listsElements(items);
    if (kind === 'vector' && !(isListed && this.hasOneLength())) return this.pushBack(storage);

    const capacity = this.list.pointer.capacity ?? this.length;
    const isSized = bound !== undefined && capacity < this.total;
    if (!this.hasOneLength() || (isSized && !/^\d+[uU]?$/.test(source.slice(bound)))) return undefined;
    const resize = isSized ? [replace(bound, String(this.total))] : [];
    if (isListed) {
      const model = items.at(-1) as TextRange;
      const text = source.code.slice(model.start, model.end);
      const style = this.styleOf(text);
      const prefix = (index: number): string => (text.startsWith('[') ? `[${this.length + index}] = ` : '');
      const texts = this.added.map((dependency, index) => {
        const lines = dependency.expression(style, source.indentUnit(open), this.isCpp && !text.startsWith('{'));
        return prefix(index) + lines.join(source.lineEnd + source.indentAt(model.start));
      });
      if (source.hasDirective({ start: open, end: model.end })) return undefined;
      const added = [...resize, ...insertItems(source, open, items, items.length - 1, texts)];
      const close = source.closer(open) ?? model.end;
      return storage.lacksBraces ? [insert(open, '{'), ...added, insert(close, '}')] : added;
    }
    if (!bound || !name || storage.isConst || (items.length > this.length && items.length > 1)) return undefined;
    const isZeroed = open !== undefined && capacity === this.length;
    const lines = this.added.flatMap((dependency, index) =>
      dependency.assignments(`${name}[${this.length + index}]`, isZeroed),
    );
    const placed = this.afterElements(storage, lines);
    return placed && [...resize, placed];
  }

  /** False for `{0}` and wherever else braces are left out, which makes the items members. */
  private listsElements(items: readonly TextRange[]): boolean {
    const last = this.list.indexed.at(-1)?.struct;
    const item = items.at(-1);
    if (!last || !item || items.length !== this.length) return false;
    const text = this.source.slice(item);
    if (/^\w+$/.test(text)) return text === textOf(last.span);
    const isStruct = text.endsWith('}') || /^(?!u?int|\w+_cast)\w[^]*\)$/.test(text);
    return isStruct && writesIn(last).some((at) => item.start <= at && at < item.end);
  }

  /** Else some path reads only part of the array, and an element at its end would be missed or misplaced. */
  private hasOneLength(): boolean {
    const { pointer, count } = this.list;
    const users = readersOf(this.draft.analysis, pointer.origin.span).flatMap(({ variant }) => variant?.pass ?? []);
    return users.every(
      ({ dependencies }) =>
        dependencies.length === this.length && isSameSpan(dependencies.count.origin.span, count.origin.span),
    );
  }

  private pushBack(storage: Storage): Edit[] | undefined {
    const { name } = storage;
    const isCounted = this.isProxy || (name !== undefined && followsSize(this.list.count.origin, name));
    if (!name || storage.isConst || !(isCounted || (this.hasOneLength() && this.list.pointer.capacity === this.length)))
      return undefined;
    const unit = this.source.indentUnit(locate(this.list.pointer.origin.span).start);
    const style = this.styleOf(textOf({ ...this.info.span, start: 0, end: this.info.span.region.text.length }));
    const lines = this.added.flatMap((dependency) =>
      wrap(`${name}.push_back(`, dependency.expression(style, unit, true), ');'),
    );
    const placed = this.afterElements(storage, lines, 'beforeUse');
    return placed && [placed];
  }

  /** After the last statement that fills the array if every path runs it, else just before the array is used. */
  private afterElements({ declaration }: Storage, lines: readonly string[], when?: 'beforeUse'): Edit | undefined {
    const { source } = this;
    const use = this.firstUse();
    const lastWrite = Math.max(-1, ...this.list.indexed.flatMap(({ struct }) => writesIn(struct)));
    if (!use || (when && lastWrite > use.start)) return undefined;
    const block = source.blockAround(use.start);
    const filled =
      !when && lastWrite > (declaration?.start ?? Infinity) ? source.statementAround(lastWrite) : undefined;
    const isInLine =
      filled &&
      source.blockAround(filled.start)?.start === block?.start &&
      !source.hasDirective({ start: filled.start, end: use.start });
    if (isInLine) return insertAfter(source, filled, ['', ...lines]);
    return block && insertBefore(source, use, [...lines, '']);
  }

  /** The statement that first reads the count or the address. */
  private firstUse(): TextRange | undefined {
    const { count, pointer } = this.list;
    const spans = [
      pointer.origin,
      count.origin,
      ...(count.origin.sources ?? []).filter(({ variable }) => variable && variable.initializer?.kind === 'call'),
    ];
    const places = spans.map(({ span }) => this.draft.place(span)?.start ?? -1);
    return places.includes(-1) ? undefined : this.statementAt(Math.min(...places));
  }

  /** Undefined where a declaration cannot go before the statement. */
  private statementAt(offset: number): TextRange | undefined {
    const statement = this.source.statementAround(offset);
    return statement && !/^(?:case\b|\w+\s*:(?!:))/.test(this.source.code.slice(statement.start, statement.end))
      ? statement
      : undefined;
  }

  /** Makes an array of the one dependency and the new ones. */
  private gather({ name, literal }: Storage): Edit[] | undefined {
    const { source } = this;
    const range = valueRange(this.draft, this.list.pointer.origin);
    const only = this.list.indexed[0]?.struct;
    const [first] = this.added;
    if (!range || !only || !first || !this.hasOneLength()) return undefined;
    const unit = source.indentUnit(range.start);
    if (literal) {
      const gap = source.lineEnd + source.indentAt(range.start);
      const style = this.styleOf(source.slice(literal));
      const more = this.added.map((dependency) => `, ${dependency.expression(style, unit, false).join(gap)}`);
      return [
        replace({ start: range.start, end: literal.start }, `(${first.typeName}[]){`),
        insert(literal.end, `${more.join('')}}`),
      ];
    }
    const use = this.firstUse();
    // The array holds a copy, so the original must be finished by then.
    if (
      !use ||
      !this.outlivesCall(use) ||
      new RegExp(`\\b${name}\\s*\\.`).test(source.code.slice(use.start, source.blockAround(use.start)?.end))
    )
      return undefined;
    const array = this.freshName('dependencies');
    const style = this.declarationStyle(only);
    const names = this.added.map((_, index) => this.freshName('addedDependency', index));
    const lines = this.added.flatMap((dependency, index) => dependency.declaration(names[index] ?? '', style, unit));
    const elements = `{${[name, ...names].join(', ')}}`;
    const gathered = this.isProxy
      ? `const std::array<${first.typeName}, ${this.total}> ${array} = ${elements};`
      : `const ${first.typeName} ${array}[] = ${elements};`;
    return [insertBefore(source, use, [...lines, gathered, '']), replace(range, array)];
  }

  /** For a pass without dependencies. */
  private declareFirst(): Edit[] | undefined {
    const { draft, source, info } = this;
    const { count, pointer } = this.list;
    const [first] = this.added;
    const given = [count, pointer].flatMap(({ origin }) => (origin.how === 'written' ? origin.span : []));
    const places = [info.span, ...given].map((span) => draft.place(span)?.start ?? -1);
    const statement = places.includes(-1) ? undefined : this.statementAt(Math.min(...places));
    // A size that is zero here may not be so on a path that we do not see.
    const isAlwaysEmpty = given.every((span) => NOTHING.test(textOf(span)));
    if (!statement || !first || !isAlwaysEmpty || !this.hasOneLength()) return undefined;

    const unit = source.indentUnit(statement.start);
    const isLocal = this.outlivesCall(statement);
    const style = this.declarationStyle(info) ?? (isLocal && this.added.length === 1 ? undefined : this.styleOf(''));
    const qualifiers = isLocal ? 'const ' : 'static const ';
    const name = this.freshName(this.added.length === 1 ? 'dependency' : 'dependencies');
    const lines =
      this.added.length === 1
        ? first.declaration(name, style, unit, qualifiers)
        : [
            `${qualifiers}${first.typeName} ${name}[] = {`,
            ...this.added
              .flatMap((dependency) => wrap('', dependency.expression(style ?? 'positional', unit, false), ','))
              .map((line) => unit + line),
            '};',
          ];
    const link = this.link(name);
    return link && [insertBefore(source, statement, [...lines, '']), ...link];
  }

  /** Points the create info at the new variable. */
  private link(name: string): Edit[] | undefined {
    const { draft, info } = this;
    const { count, pointer } = this.list;
    const address = this.added.length === 1 ? `&${name}` : name;
    const values: [Datum, string][] = this.isProxy
      ? [[pointer, name]]
      : [
          [count, String(this.total)],
          [pointer, address],
        ];
    const edits: Edit[] = [];
    const missing = values.flatMap(([datum, text]) =>
      datum.origin.how === 'written' ? [] : { member: datum.member ?? '', text },
    );
    for (const [{ origin }, text] of values) {
      if (origin.how !== 'written') continue;
      const range = origin.usedAt ? undefined : valueRange(draft, origin);
      if (!range) return undefined;
      edits.push(replace(range, text));
    }
    const written = missing.length > 0 ? writeMembers(draft, info, missing, []) : [];
    return written && [...edits, ...written];
  }

  /** A local declared before this statement is still there when the pass is created, and no `goto` skips it. */
  private outlivesCall(statement: TextRange): boolean {
    const block = this.source.blockAround(statement.start);
    const call = this.draft.place(this.site.span);
    const isSkipped = this.isCpp && block && /\bgoto\b/.test(this.source.code.slice(block.start, statement.start));
    return block !== undefined && call !== undefined && contains(block, call) && !isSkipped;
  }

  /** Undefined for a struct whose members are assigned one by one. */
  private declarationStyle(model: Struct): Style | undefined {
    const isAssigned = Object.values<Datum>(model.members).some(({ origin }) => origin.assignment);
    const statement = this.source.statementAround(locate(model.span).start);
    const style = this.styleOf(statement ? this.source.code.slice(statement.start, statement.end) : '');
    return isAssigned || style === 'positional' ? undefined : style;
  }

  /** Designators are used in C++ only where the code has shown that its compiler takes them. */
  private styleOf(model: string): Style {
    if (!this.isCpp || /[{,]\s*\.\w+\s*=/.test(model)) return 'designated';
    return /\.\s*set[A-Z]/.test(model) && this.info.spelling === 'hpp' ? 'setters' : 'positional';
  }

  private freshName(stem: string, skip = 0): string {
    for (let number = 1, left = skip; ; number++) {
      const name = number === 1 ? stem : stem + number;
      if (!new RegExp(`\\b${name}\\b`).test(this.info.span.region.text) && left-- === 0) return name;
    }
  }
}

function writesIn(struct: Struct): number[] {
  const origins = Object.values<Datum>(struct.members).map(({ origin }) => origin);
  const own = origins.filter(({ how, span }) => how === 'written' && span.region === struct.span.region);
  return [struct.span, ...own.map(({ span }) => span)].map((span) => locate(span).start);
}

/** The count is the container's size, directly or through a variable. */
function followsSize(origin: Origin, name: string): boolean {
  const text = textOf(origin.span);
  if (origin.expression?.kind === 'name' && !origin.span.inMacro)
    return (origin.sources ?? []).some((source) => followsSize(source, name));
  return text.includes(name) && /size|count|len|num|dim/i.test(text.replaceAll(name, '')) && !/[-+](?!>)/.test(text);
}
