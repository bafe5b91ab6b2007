// Arrays, vectors, spans and optionals, with the methods that code uses on them.
import { textOf } from '../syntax/span';
import type { Span } from '../syntax/span';
import type { Expression } from '../syntax/tree';
import { dereference, elementAt, fits, knownNumber, load, loadArgument, store, temporary, typeOf } from './access';
import { combine, indexOf, truthOf } from './arithmetic';
import { BUDGETS } from './budgets';
import type { Argument, Machine } from './machine';
import { extentOf } from './memory';
import { SIZE, isAggregate, isContainer } from './types';
import type { ContainerType } from './types';
import { from, int, leavesOf, mapLeaves, reference, withOrigin, written } from './values';
import type { Cell, Value } from './values';

export interface Sequence {
  readonly data: Value;
  readonly size: Value;
}

export function sizeOf(machine: Machine, cell: Cell): Value {
  const { type } = cell;
  if (type.kind === 'array' && type.length !== undefined) return int(type.length, SIZE);
  return machine.read(machine.child(cell, '#size'));
}

/** As `sizeOf`; an unknown size gets a name for conditions from the code that asks for it. */
export function namedSizeOf(machine: Machine, cell: Cell, site: Expression): Value {
  const size = sizeOf(machine, cell);
  const container = site.kind !== 'call' ? site : site.callee.kind === 'member' ? site.callee.object : site.args[0];
  if (size.kind === 'unknown' && size.offset === 0n && container) size.mystery.label ??= `${textOf(container)}.size()`;
  return size;
}

export function dataOf(machine: Machine, cell: Cell): Value {
  return cell.type.kind === 'span'
    ? machine.read(machine.child(cell, '#data'))
    : machine.addressOf(machine.child(cell, 0));
}

export function itemAt(machine: Machine, cell: Cell, index: Value): Value {
  if (cell.type.kind === 'span') return elementAt(machine, dataOf(machine, cell), index);
  return mapLeaves(machine.narrow(index), (at) => reference(machine.element(cell, at)));
}

/** What a span or `vk::ArrayProxy` sees in an argument: a container, one object, a braced list, or nothing. */
export function sequenceOf(machine: Machine, argument: Argument, element: ContainerType['element']): Sequence {
  const { expression } = argument;
  if (expression.kind === 'list' && !argument.value) {
    const items = expression.items.map(({ value }) => ({
      expression: value,
      value: value.kind === 'list' ? undefined : machine.evaluate(value),
    }));
    const [first, second] = items;
    if (!first) return { data: from(expression, int(0)), size: from(expression, int(0)) };
    const isPointer = (item: Argument | undefined): item is Argument =>
      item?.value !== undefined && typeOf(load(machine, item.value, item.expression)).kind === 'pointer';
    if (second && items.length === 2 && (isPointer(first) as boolean) !== (isPointer(second) as boolean)) {
      const [data, size] = isPointer(first) ? [first, second] : [second, first];
      return { data: loadArgument(machine, data), size: loadArgument(machine, size) };
    }
    if (items.length === 1 && first.value && isContainer(typeOf(first.value)))
      return sequenceOf(machine, first, element);
    const array = temporary(machine, { kind: 'array', element, length: items.length, isStandard: true });
    items.forEach((item, at) => machine.initialize(machine.child(array, at), item));
    return sequenceOf(machine, { expression, value: reference(array) }, element);
  }
  const value = argument.value ?? machine.evaluate(expression);
  const part = (ofContainer: typeof sizeOf, ofObject: (cell: Cell) => Value): Value =>
    from(
      expression,
      machine.each(value, (leaf) => {
        if (
          leaf.kind === 'int' &&
          (isAggregate(element) ||
            /^(nullptr|NULL)$/.test(leaf.origin?.span.region.text.slice(expression.start, expression.end) ?? ''))
        )
          return int(0);
        const cell = leaf.kind === 'reference' ? leaf.cell : temporary(machine, typeOf(leaf), leaf);
        return isContainer(cell.type) || (cell.type.kind === 'opaque' && cell.value.kind !== 'created')
          ? ofContainer(machine, cell)
          : ofObject(cell);
      }),
    );
  return { data: part(dataOf, (cell) => machine.addressOf(cell)), size: part(sizeOf, () => int(1)) };
}

/** Sets a vector's size, and moves its buffer on the paths where that passes what was reserved. */
function setSize(machine: Machine, vector: Cell, size: Value, site: Span): void {
  reserve(machine, vector, size, site);
  machine.set(machine.child(vector, '#size'), size);
}

function reserve(machine: Machine, vector: Cell, size: Value, site: Span): void {
  if (vector.type.kind !== 'vector' || !vector.type.isStandard) return;
  const capacity = machine.child(vector, '#capacity');
  const epoch = machine.child(vector, '#epoch');
  machine.forEach(size, (wanted) =>
    machine.forEach(machine.read(capacity), (held) => {
      if (wanted.kind !== 'int' || held.kind !== 'int') machine.set(capacity, machine.unknown('it is unknown', SIZE));
      else if (wanted.value > held.value) {
        machine.set(capacity, wanted);
        machine.set(epoch, int(machine.steps, SIZE, { span: site, how: 'written' }));
        machine.spend();
      }
    }),
  );
}

/** Adds an element that `fill` gives its value, and returns it. */
export function append(machine: Machine, vector: Cell, site: Span, fill: (element: Cell) => void): Value {
  // The argument may point into the vector, or read its size, so the element is made first.
  const made = temporary(machine, (vector.type as ContainerType).element);
  fill(made);
  const size = sizeOf(machine, vector);
  const element = machine.each(size, (index) => {
    const cell = machine.element(vector, index);
    machine.copyFresh(cell, made);
    return reference(cell);
  });
  setSize(machine, vector, combine(machine, '+', size, int(1)), site);
  return element;
}

export function clear(machine: Machine, vector: Cell, site: Span): void {
  if (vector.hasFloating) {
    for (const part of vector.children?.values() ?? [])
      if (part.index) machine.replace(part, machine.unknown('it was removed'));
  }
  setSize(machine, vector, int(0, SIZE), site);
}

function resize(machine: Machine, vector: Cell, size: Value, site: Expression, filler: Argument | undefined): void {
  const model = temporary(machine, (vector.type as ContainerType).element);
  if (filler) machine.initialize(model, filler);
  else machine.construct(model, [], site);
  machine.forEach(size, (wanted) =>
    machine.forEach(sizeOf(machine, vector), (held) => {
      if (wanted.kind === 'int' && held.kind === 'int' && wanted.value <= BUDGETS.elements) {
        for (let at = held.value; at < wanted.value; at++) machine.copyFresh(machine.child(vector, Number(at)), model);
        return;
      }
      // Elements that were removed earlier must not come back.
      const kept =
        held.kind === 'int' ? Number(held.value) : held.kind === 'unknown' ? Number(held.mystery.min + held.offset) : 0;
      const unknown = machine.unknown('the vector has an unknown size');
      for (const [key, part] of vector.children ?? [])
        if (typeof key === 'number' && key >= kept && held.kind === 'int') machine.replace(part, unknown);
      for (const key of ['#size', '#capacity', '#epoch']) machine.child(vector, key);
      machine.set(vector, unknown);
    }),
  );
  setSize(machine, vector, size, site);
}

/** The elements between two iterators; undefined unless they are the same known ones on every path. */
export function rangeBetween(machine: Machine, first: Value, last: Value): Cell[] | undefined {
  if (first.kind !== 'address' || last.kind !== 'address' || extentOf(first.cell) !== extentOf(last.cell))
    return undefined;
  const [start, end] = [knownNumber(indexOf(first)), knownNumber(indexOf(last))];
  if (start === undefined || end === undefined || end - start > BUDGETS.elements) return undefined;
  return Array.from({ length: Math.max(0, end - start) }, (_, at) => machine.child(extentOf(first.cell), start + at));
}

/** Appends what the arguments of a constructor, `assign` or `insert` give: a list, a range, or copies of one value. */
export function appendAll(machine: Machine, vector: Cell, args: readonly Argument[], site: Expression): boolean {
  const { element } = vector.type as ContainerType;
  const [first, second] = args;
  if (!first || args.length > 2) return args.length === 0;
  if (!second) {
    const items = first.expression.kind === 'list' && !first.value ? first.expression.items : undefined;
    const isOneStruct =
      isAggregate(element) &&
      items?.some(({ designators, value }) => designators.length > 0 || value.kind === 'number');
    for (const item of items && !isOneStruct ? items.map(({ value }) => ({ expression: value })) : [first]) {
      append(machine, vector, site, (cell) => machine.initialize(cell, item));
    }
    return true;
  }
  const start = loadArgument(machine, first);
  if (leavesOf(start).every(({ kind }) => kind === 'int')) {
    resize(machine, vector, combine(machine, '+', sizeOf(machine, vector), start), site, second);
    return true;
  }
  let isKnown = true;
  machine.forEach(start, (begin) =>
    machine.forEach(loadArgument(machine, second), (end) => {
      const cells = rangeBetween(machine, begin, end);
      isKnown &&= cells !== undefined;
      for (const source of cells ?? []) append(machine, vector, site, (cell) => machine.copy(cell, source));
    }),
  );
  return isKnown;
}

/** `std::vector<T>(…)`. */
export function constructVector(machine: Machine, vector: Cell, args: readonly Argument[], site: Expression): boolean {
  const [first] = args;
  if (!first?.value || args.length > 1) return appendAll(machine, vector, args, site);
  const size = load(machine, first.value, first.expression);
  // An engine's own vector may take a capacity here.
  if (!(vector.type as ContainerType).isStandard || isAggregate(typeOf(size))) return false;
  resize(machine, vector, size, site, undefined);
  return true;
}

function insert(machine: Machine, vector: Cell, [position, ...args]: readonly Argument[], site: Expression): boolean {
  let isKnown = position !== undefined;
  machine.forEach(position ? loadArgument(machine, position) : int(0), (at) => {
    const size = sizeOf(machine, vector);
    const index = at.kind === 'address' && extentOf(at.cell) === vector ? indexOf(at) : undefined;
    const after = index && knownNumber(combine(machine, '-', size, index));
    if (!index || after === undefined || (after > 0 && index.kind !== 'int')) {
      isKnown = false;
      return;
    }
    const tail = Array.from({ length: after }, (_, offset) => {
      const saved = temporary(machine, (vector.type as ContainerType).element);
      machine.copy(saved, machine.child(vector, (knownNumber(index) ?? 0) + offset));
      return saved;
    });
    machine.set(machine.child(vector, '#size'), index);
    isKnown = appendAll(machine, vector, args, site) && isKnown;
    for (const saved of tail) append(machine, vector, site, (cell) => machine.copy(cell, saved));
  });
  return isKnown;
}

function erase(machine: Machine, vector: Cell, position: Argument, site: Expression): boolean {
  const size = sizeOf(machine, vector);
  if (size.kind !== 'int') return false;
  const end = machine.addressOf(machine.element(vector, size));
  const cells = rangeBetween(machine, loadArgument(machine, position), end);
  if (!cells?.length) return false;
  cells.slice(1).forEach((cell, at) => machine.copy(cells[at] as Cell, cell));
  setSize(machine, vector, int(size.value - 1n, SIZE), site);
  return true;
}

/** Undefined for a method that is not modelled. */
export function callContainerMethod(
  machine: Machine,
  cell: Cell,
  name: string,
  args: readonly Argument[],
  site: Expression,
): Value | undefined {
  const method = name.replaceAll('_', '').toLowerCase();
  const [first] = args;
  const size = (): Value =>
    withOrigin(namedSizeOf(machine, cell, site), (leaf) => written(site, leaf.kind === 'int' ? leaf.value : undefined));
  const end = (): Value =>
    mapLeaves(itemAt(machine, cell, size()), (leaf) =>
      leaf.kind === 'reference' ? machine.addressOf(leaf.cell) : leaf,
    );
  if (!first) {
    if (/^(get)?(size|count|num|length)$/.test(method)) return size();
    if (/^((get|const)?data|ptr|c?begin)$/.test(method)) return from(site, dataOf(machine, cell));
    if (/^c?end$/.test(method)) return end();
    if (/^(is)?empty$/.test(method)) return machine.boolean(machine.logic.not(truthOf(machine, size())));
    if (method === 'hasvalue') return machine.boolean(truthOf(machine, size()));
    if (/^(front|first|value)$/.test(method)) return itemAt(machine, cell, int(0));
    if (/^(back|last)$/.test(method)) return itemAt(machine, cell, combine(machine, '-', size(), int(1)));
    if (method === 'capacity') return machine.unknown('the capacity is up to the library', SIZE);
  } else if (method === 'at') return itemAt(machine, cell, loadArgument(machine, first));
  if (!isContainer(cell.type)) return undefined;

  const done = machine.unknown(`the result of ${name}() is not followed`);
  if (cell.type.kind === 'optional') return callOptionalMethod(machine, cell, method, args, site);
  if (method === 'fill' && first && cell.type.kind === 'array' && (cell.type.length ?? Infinity) <= BUDGETS.elements) {
    for (let at = 0; at < (cell.type.length ?? 0); at++) machine.initialize(machine.child(cell, at), first);
    return done;
  }
  if (cell.type.kind !== 'vector') return undefined;
  if (/^(pushback|push|add|append)$/.test(method) && first && args.length === 1) {
    if (first.value && isAggregate(typeOf(first.value)) && !fits(cell.type.element, typeOf(first.value)))
      return undefined;
    append(machine, cell, site, (element) => machine.initialize(element, first));
  } else if (method === 'emplaceback' || (method === 'emplace' && !cell.type.isStandard)) {
    return append(machine, cell, site, (element) => machine.construct(element, args, site));
  } else if (method === 'resize' && first) resize(machine, cell, loadArgument(machine, first), site, args[1]);
  else if (method === 'reserve' && first) reserve(machine, cell, loadArgument(machine, first), site);
  else if (method === 'clear') clear(machine, cell, site);
  else if (method === 'popback') machine.set(machine.child(cell, '#size'), combine(machine, '-', size(), int(1)));
  else if (method === 'assign') {
    clear(machine, cell, site);
    return appendAll(machine, cell, args, site) ? done : undefined;
  } else if (method === 'erase')
    return first && args.length === 1 && erase(machine, cell, first, site) ? done : undefined;
  else if (method !== 'insert' || !insert(machine, cell, args, site)) return undefined;
  return done;
}

function callOptionalMethod(
  machine: Machine,
  cell: Cell,
  method: string,
  args: readonly Argument[],
  site: Expression,
): Value | undefined {
  const [first] = args;
  const held = dereference(machine, reference(cell));
  if (method === 'valueor' && first) {
    const has = truthOf(machine, reference(cell));
    const fallback = temporary(machine, (cell.type as ContainerType).element);
    machine.initialize(fallback, first);
    const result = temporary(machine, fallback.type);
    machine.copy(result, fallback);
    machine.where(has, () => store(machine, result, load(machine, held, site)));
    return reference(result);
  }
  if (method !== 'reset' && method !== 'emplace') return undefined;
  machine.write(machine.child(cell, '#size'), int(method === 'emplace', SIZE));
  if (method === 'emplace') machine.construct(machine.child(cell, 0), args, site);
  return held;
}
