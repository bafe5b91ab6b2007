// Objects as trees of cells. Parts come into being when first touched, so a large or unknown object costs nothing.
import { constant } from '../vulkan/constants';
import { hppDefault } from '../vulkan/hpp';
import type { Guard } from './logic';
import { Paths } from './paths';
import { OPAQUE, SIZE, UINT, childType, holdsPass, isAggregate, isContainer, vulkanOf } from './types';
import type { Type } from './types';
import { Cell, int, leavesOf, mapLeaves, unknownOf } from './values';
import type { Address, Fill, Leaf, Mystery, Storage, Unknown, Value } from './values';

/** A cell with its value before a write; without one, a part that was added. */
export interface JournalEntry {
  readonly cell: Cell;
  readonly before?: Value;
  /** The paths that wrote it, and when it had last been read. */
  readonly guard?: Guard;
  readonly readAt?: number;
}

export class Memory extends Paths {
  /** Kept while there is a checkpoint. */
  journal?: JournalEntry[];
  storages = 0;
  /** Writes to the structs that a render pass is made of. */
  passWrites = 0;
  /** How many conditions have tested an unknown, which tells a loop of unknown length from a counted one. */
  unknownTests = 0;
  /** Each dependency struct that something wrote, with the paths of the first write. */
  readonly dependencies = new Map<Cell, Guard>();
  /** The roots of outside memory that hold something written. */
  readonly touchedOutside = new Set<Cell>();
  /** Told of a struct that unseen code is about to get hold of. */
  onEscape?: (cell: Cell) => void;

  allocate(name: string, kind: Storage['kind'], type: Type, value: Value): Cell {
    const born = kind === 'outside' || this.guard;
    return new Cell(type, value, {
      name,
      kind,
      serial: this.storages++,
      born,
      isConst: false,
      endedAt: undefined,
      place: undefined,
      moved: false,
    });
  }

  child(parent: Cell, key: string | number): Cell {
    let cell = parent.children?.get(key);
    if (cell) return cell;
    const type = childType(parent.type, key);
    const value = this.inherited(parent, key, type);
    cell = new Cell(type, value, parent.storage, parent, key);
    if (value.kind === 'unknown') settle(value.mystery, cell);
    (parent.children ??= new Map()).set(key, cell);
    this.journal?.push({ cell });
    return cell;
  }

  element(array: Cell, index: Leaf): Cell {
    if (index.kind === 'int') return this.child(array, Number(index.value));
    const unknown = index.kind === 'unknown' ? index : this.unknown('its index is unknown');
    const key = `@${unknown.mystery.id}+${unknown.offset}`;
    let cell = array.children?.get(key);
    if (cell) return cell;
    const type = childType(array.type, 0);
    const value =
      array.value.kind === 'unknown'
        ? this.derive(array.value.mystery, key, type)
        : this.unknown('its index is unknown', type);
    cell = new Cell(type, value, array.storage, array, key, unknown);
    settle(value.mystery, cell);
    (array.children ??= new Map()).set(key, cell);
    array.hasFloating = true;
    this.journal?.push({ cell });
    return cell;
  }

  /** What an unknown pointer points at. We take it to alias nothing else. */
  pointee({ mystery, type, offset }: Unknown): Cell {
    const element = type.kind === 'pointer' ? type.to : OPAQUE;
    if (!mystery.pointee) {
      const contents = this.derive(mystery, '*', OPAQUE);
      mystery.pointee = this.allocate(
        mystery.label ?? '',
        'outside',
        { kind: 'array', element, isStandard: false },
        contents,
      );
    }
    const cell = this.child(mystery.pointee, Number(offset));
    if (cell.type.kind === 'opaque' && element.kind !== 'opaque') cell.type = element;
    return cell;
  }

  addressOf(cell: Cell): Address {
    const vector = vectorAround(cell);
    return { kind: 'address', cell, epoch: vector && this.child(vector, '#epoch').value, origin: undefined };
  }

  read(cell: Cell): Value {
    const value = this.narrow(cell.value);
    if (value.kind !== 'choice' && value.kind !== 'fill') return value;
    return mapLeaves(value, (leaf) => {
      if (leaf.kind !== 'fill') return leaf;
      return leaf.mode === 'uninitialized' ? this.unknown('it is uninitialized', cell.type) : int(0, UINT, leaf.origin);
    });
  }

  /** Stores one value. Use `replace` or `copy` for an object with parts. */
  write(cell: Cell, value: Value): void {
    this.noteWrite(cell);
    this.set(cell, value);
  }

  /** Makes a whole object zero, default or unknown. */
  replace(cell: Cell, value: Fill | Unknown): void {
    this.noteWrite(cell);
    this.setAll(cell, value);
  }

  copy(target: Cell, source: Cell): void {
    if (target === source) return;
    this.noteWrite(target);
    this.copyParts(target, source);
  }

  /** Copies into an element that was just added, and so is no other one of unknown index. */
  copyFresh(target: Cell, source: Cell): void {
    this.noteWrite(target.parent ?? target, false);
    if (target.index) this.forgetAliases(target, [], true);
    this.copyParts(target, source);
  }

  /** Unseen code may have written this object, and whatever it points at. */
  forget(cell: Cell, why: string, seen = new Set<Cell>()): void {
    if (seen.has(cell)) return;
    seen.add(cell);
    if (cell.parent && !seen.has(cell.parent)) this.forgetAliasesOf(cell);
    this.onEscape?.(cell);
    for (const part of [...(cell.children?.values() ?? [])]) this.forget(part, why, seen);
    for (const leaf of leavesOf(cell.held)) {
      if (leaf.kind === 'address') this.forget(extentOf(leaf.cell), why, seen);
      else if (leaf.kind === 'unknown' && leaf.mystery.pointee) this.forget(leaf.mystery.pointee, why, seen);
    }
    this.spend();
    // A value that was unknown stays the same unknown, so that conditions on it still agree.
    const value = cell.held;
    const isUnknown = value.kind === 'unknown' && value.ones === 0n && value.zeros === 0n && value.offset === 0n;
    if (isConstant(cell)) return;
    if (!isUnknown) this.set(cell, unknownOf(this.mystery(why, cell.type, { home: cell }), cell.type));
    else if (cell.storage.kind !== 'outside') value.mystery.isAssumed = true;
  }

  /** Like `forget`, for code that may even have rewritten what was written: nothing is judged on its way out. */
  forgetQuietly(cell: Cell, why: string): void {
    const { onEscape } = this;
    this.onEscape = undefined;
    this.forget(cell, why);
    this.onEscape = onEscape;
  }

  /** The bare store, on the current paths. */
  set(cell: Cell, value: Value): void {
    const { guard, alive, logic } = this;
    this.journal?.push({ cell, before: cell.held, guard, readAt: cell.readAt });
    const { born } = cell.storage;
    const when = guard === alive || guard === born || logic.simplify(guard, logic.and(born, alive));
    cell.held =
      when === true
        ? value
        : this.choose([
            [when, value],
            [logic.not(when), cell.held],
          ]);
  }

  undo(entries: readonly JournalEntry[]): void {
    for (const { cell, before } of entries.toReversed()) if (before) cell.held = before;
    for (const entry of entries) {
      const { cell, before } = entry;
      if (before || !cell.parent || cell.key === undefined) continue;
      if (cell.index) cell.parent.children?.delete(cell.key);
      else {
        // The part stays, with the value that it would have had. An earlier checkpoint may take that back too.
        cell.held = this.inherited(cell.parent, cell.key, cell.type);
        this.journal?.push(entry);
      }
    }
  }

  private inherited(parent: Cell, key: string | number, type: Type): Value {
    const { value } = parent;
    if (value.kind !== 'choice') return this.partOf(value, parent.type, key, type);
    return mapLeaves(value, (leaf) => this.partOf(leaf, parent.type, key, type));
  }

  private setAll(cell: Cell, value: Leaf): void {
    this.spend();
    for (const [key, part] of cell.children ?? []) {
      this.setAll(
        part,
        part.index ? this.unknown('it was overwritten') : this.partOf(value, cell.type, key, part.type),
      );
    }
    this.set(cell, value);
  }

  private copyParts(target: Cell, source: Cell): void {
    this.spend();
    const struct = vulkanOf(source.type);
    if (target.type.kind === 'opaque') target.type = source.type;
    if (struct) {
      const isTemporary = source.storage.kind === 'temporary';
      if (target.parent || !target.span) target.span = source.span ?? target.span;
      target.isCopy = !isTemporary || source.isCopy;
      source.wasCopied = true;
      this.noteStruct(target);
      // The two spellings have different defaults, so those of the source must be spelled out.
      if (struct.hpp !== vulkanOf(target.type)?.hpp)
        for (const { name } of struct.info.members) this.child(source, name);
    }
    for (const [key, part] of [...(target.children ?? [])]) {
      if (part.index) this.setAll(part, this.unknown('it was overwritten'));
      else this.child(source, key);
    }
    for (const [key, part] of [...(source.children ?? [])]) {
      if (key !== '#epoch')
        this.copyParts(part.index ? this.element(target, part.index) : this.child(target, key), part);
    }
    this.set(target, this.narrow(source.value));
  }

  private noteStruct(cell: Cell): void {
    if (!holdsPass(cell.type)) return;
    this.passWrites++;
    const isDependency = vulkanOf(cell.type)?.info.name.startsWith('VkSubpassDependency');
    if (isDependency && !this.dependencies.has(cell)) this.dependencies.set(cell, this.guard);
  }

  private noteWrite(cell: Cell, hasAliases = true): void {
    if (cell.parent && vulkanOf(cell.parent.type)) this.noteStruct(cell.parent);
    if (hasAliases) this.forgetAliasesOf(cell);
    if (cell.storage.kind !== 'outside') return;
    let whole = cell;
    while (whole.parent) whole = whole.parent;
    this.touchedOutside.add(whole);
  }

  private forgetAliasesOf(cell: Cell): void {
    for (let part = cell; part.parent; part = part.parent) {
      if (!part.parent.hasFloating || !isElement(part)) continue;
      const path: Cell[] = [];
      for (let inner = cell; inner !== part; inner = inner.parent as Cell) path.unshift(inner);
      this.forgetAliases(part, path);
    }
  }

  /** A write below `element` may land in any element that it could be. */
  private forgetAliases(element: Cell, path: readonly Cell[], isNew = false): void {
    const array = element.parent as Cell;
    const why = 'an element of unknown index may be the same one';
    if (element.index && leavesOf(array.value).some(({ kind }) => kind === 'fill')) {
      const below = Number(element.index.mystery.min + element.index.offset);
      for (let at = 0; at < Math.min(below, 64); at++) this.child(array, at);
      for (const key of array.type.kind === 'vector' ? ['#size', '#capacity', '#epoch'] : []) this.child(array, key);
      this.set(array, this.unknown(why));
    }
    for (const other of [...(array.children?.values() ?? [])]) {
      if (other === element || (isNew && other.index) || !mayAlias(element, other)) continue;
      const part = path.reduce((at, { key, index }) => (index ? at : this.child(at, key as string | number)), other);
      this.setAll(part, this.unknown(why, part.type));
    }
  }

  private partOf(whole: Leaf, wholeType: Type, key: string | number, type: Type): Leaf {
    if (whole.kind === 'unknown') return this.derive(whole.mystery, key, type);
    if (whole.kind !== 'fill') return this.unknown('it is part of a value that is not followed', type);
    const struct = vulkanOf(wholeType);
    const member = struct?.members.get(key);
    const constructs = whole.mode !== 'zero' && (member ? struct?.hpp : typeof key === 'string' && key.startsWith('#'));
    const fill: Fill = constructs ? { ...whole, mode: 'default', origin: { ...whole.origin, how: 'omitted' } } : whole;
    if (isAggregate(type)) return fill;
    if (type.kind === 'opaque') return fill.mode === 'zero' ? fill : this.unknown('its type is out of sight', type);
    if (fill.mode === 'uninitialized') return fill;
    if (!constructs || !member || member.pointer > 0) return int(0, type.kind === 'int' ? type : SIZE, fill.origin);
    const sType = key === 'sType' ? struct?.info.sType : undefined;
    return int(sType ? constant(sType) : hppDefault(member), type.kind === 'int' ? type : SIZE, fill.origin);
  }
}

function settle(mystery: Mystery, cell: Cell): void {
  if (mystery.home) mystery.hasTwin = true;
  else mystery.home = cell;
}

function mayAlias(a: Cell, b: Cell): boolean {
  if (!a.index) return b.index !== undefined && mayAlias(b, a);
  if (!b.index) return typeof b.key === 'number' && BigInt(b.key) >= a.index.mystery.min + a.index.offset;
  return a.index.mystery !== b.index.mystery && !isBeyond(a.index, b.index) && !isBeyond(b.index, a.index);
}

function isBeyond(later: Unknown, earlier: Unknown): boolean {
  for (let at = later.mystery.follows; at; at = at.follows) if (at === earlier.mystery) return later.offset >= 0n;
  return false;
}

export function isElement(cell: Cell): boolean {
  return cell.index !== undefined || typeof cell.key === 'number';
}

/** All that a pointer to this cell reaches: for an element, its array. */
export function extentOf(cell: Cell): Cell {
  return cell.parent && isElement(cell) ? cell.parent : cell;
}

export function isConstant(cell: Cell): boolean {
  return cell.storage.isConst === true;
}

/** The `std::vector` whose buffer holds this cell. */
export function vectorAround(cell: Cell): Cell | undefined {
  for (let at = cell.parent; at; at = at.parent) {
    if (isContainer(at.type) && at.type.kind === 'vector' && at.type.isStandard) return at;
  }
  return undefined;
}
