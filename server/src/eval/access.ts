// Reading and writing through lvalues, with the origins that findings and fixes need.
import { textOf } from '../syntax/span';
import type { Expression } from '../syntax/tree';
import { advance, convert } from './arithmetic';
import type { Argument, Machine } from './machine';
import { extentOf, isElement } from './memory';
import type { Origin } from './snapshot';
import { OPAQUE, isAggregate, isContainer } from './types';
import type { Type } from './types';
import { from, int, leavesOf, onesOf, originOf, reference, withOrigin, written } from './values';
import type { Cell, Leaf, Value } from './values';

export function isObject(cell: Cell): boolean {
  return isAggregate(cell.type) || (cell.type.kind === 'opaque' && cell.children !== undefined);
}

function decays({ type, children }: Cell): boolean {
  return type.kind === 'array' ? !type.isStandard : type.kind === 'opaque' && children?.has(0) === true;
}

/** The value of an lvalue that `expression` named. An array decays; any other object stays a reference. */
export function load(machine: Machine, value: Value, expression: Expression): Value {
  if (value.kind === 'choice') return machine.each(value, (leaf) => load(machine, leaf, expression));
  if (value.kind !== 'reference') return value;
  const { cell } = value;
  if (decays(cell)) return from(expression, machine.addressOf(machine.child(cell, 0)));
  if (isObject(cell)) return value;
  const isParameter = cell.storage.kind === 'parameter' && !cell.parent;
  return withOrigin(machine.read(cell), (stored): Origin => {
    if (stored.kind === 'unknown') stored.mystery.label ??= textOf(expression);
    // The text to change is what the caller passed, not the parameter's name.
    if (isParameter && stored.origin?.usedAt) return { ...stored.origin, usedAt: expression };
    return originOf(expression, 'written', expression, onesOf(stored), stored.origin && [stored.origin]);
  });
}

export function valueOf(machine: Machine, expression: Expression): Value {
  return load(machine, machine.evaluate(expression), expression);
}

export function argumentOf(machine: Machine, expression: Expression): Argument {
  return { expression, value: expression.kind === 'list' ? undefined : machine.evaluate(expression) };
}

/** An argument as a plain value; braces around one value, or around none, are seen through. */
export function loadArgument(machine: Machine, { expression, value }: Argument): Value {
  if (value) return load(machine, value, expression);
  if (expression.kind !== 'list') return valueOf(machine, expression);
  const [only, ...more] = expression.items;
  if (!only) return int(0, undefined, written(expression, 0n));
  if (more.length === 0) return loadArgument(machine, { expression: only.value });
  return machine.unknown('its type is out of sight');
}

/** The one known integer that a value is on all current paths. */
export function knownNumber(value: Value): number | undefined {
  return value.kind === 'int' ? Number(value.value) : undefined;
}

export function temporary(machine: Machine, type: Type, value?: Value): Cell {
  return machine.allocate('a temporary', 'temporary', type, value ?? machine.unknown('it has no value yet', type));
}

/** The cell that a value is or lives in; a plain value gets a temporary. */
export function cellOf(machine: Machine, leaf: Leaf): Cell {
  return leaf.kind === 'reference' ? leaf.cell : temporary(machine, typeOf(leaf), leaf);
}

export function typeOf(value: Value): Type {
  if (value.kind === 'reference') return value.cell.type;
  if (value.kind === 'address') return { kind: 'pointer', to: value.cell.type };
  if (value.kind !== 'choice') return value.kind === 'int' || value.kind === 'unknown' ? value.type : OPAQUE;
  const types = leavesOf(value).map(typeOf);
  return (
    types.find(({ kind }) => kind === 'pointer') ?? types.find(({ kind }) => kind !== 'opaque') ?? types[0] ?? OPAQUE
  );
}

/** `*pointer`, for a loaded pointer. Smart handles and optionals give what they hold. */
export function dereference(machine: Machine, pointer: Value): Value {
  if (pointer.kind === 'choice') return machine.each(pointer, (leaf) => dereference(machine, leaf));
  if (pointer.kind === 'address') return reference(pointer.cell);
  if (pointer.kind === 'created' || (pointer.kind === 'unknown' && pointer.type.kind === 'handle')) return pointer;
  if (pointer.kind === 'unknown') return reference(machine.pointee(pointer));
  if (pointer.kind === 'reference')
    return reference(machine.child(pointer.cell, pointer.cell.type.kind === 'optional' ? 0 : '*'));
  return reference(temporary(machine, OPAQUE, machine.unknown('it is read through a null pointer')));
}

/** `pointer[index]`, for loaded operands. */
export function elementAt(machine: Machine, pointer: Value, index: Value): Value {
  return machine.each(pointer, (leaf) =>
    machine.each(index, (at) => {
      if (leaf.kind !== 'address' && leaf.kind !== 'unknown') return dereference(machine, leaf);
      const first = leaf.kind === 'address' ? leaf : machine.addressOf(machine.pointee(leaf));
      return dereference(machine, advance(machine, first, at));
    }),
  );
}

/** Assigns a loaded value, or copies an object. */
export function store(machine: Machine, cell: Cell, value: Value): void {
  if (cell.storage.kind === 'outside') {
    const isHandle = cell.type.kind === 'handle' || leavesOf(value).some(({ kind }) => kind === 'created');
    if (isHandle || cell.type.kind === 'opaque') machine.handleWrites.push({ cell, value, guard: machine.guard });
  }
  // A container that is not modelled gives the pointer back in ways that we do not follow.
  if (cell.parent?.type.kind === 'opaque' && isElement(cell)) {
    for (const leaf of leavesOf(value))
      if (leaf.kind === 'address') machine.forget(extentOf(leaf.cell), 'its address is kept where it is not followed');
  }
  if (!isObject(cell) && leavesOf(value).every(({ kind }) => kind !== 'reference')) {
    machine.write(cell, convert(machine, value, cell.type));
    return;
  }
  machine.forEach(value, (leaf) => {
    if (leaf.kind === 'reference' && fits(cell.type, leaf.cell.type)) machine.copy(cell, leaf.cell);
    else if (leaf.kind !== 'reference' && !isObject(cell)) machine.write(cell, convert(machine, leaf, cell.type));
    else if (leaf.kind === 'unknown') machine.replace(cell, { ...leaf, type: cell.type });
    else if (leaf.kind === 'reference' && leaf.cell.type.kind === 'opaque')
      machine.write(cell, machine.read(leaf.cell));
    else {
      machine.replace(cell, machine.unknown('it comes from a conversion that is not followed', cell.type));
      if (leaf.kind === 'created') machine.write(cell, leaf);
    }
  });
  if (cell.storage.kind === 'outside') noteHandlesIn(machine, cell);
}

function noteHandlesIn(machine: Machine, whole: Cell): void {
  for (const cell of whole.children?.values() ?? []) {
    if (cell.type.kind !== 'handle') noteHandlesIn(machine, cell);
    else machine.handleWrites.push({ cell, value: machine.narrow(cell.value), guard: machine.guard });
  }
}

/** Whether an object of one type can be copied into one of another, part by part. */
export function fits(target: Type, source: Type): boolean {
  if (target.kind === 'opaque' || source.kind === 'opaque') return target.kind === 'opaque' || isAggregate(target);
  if (source.kind === 'record' && source.bases.some((base) => base.kind !== 'opaque' && fits(target, base)))
    return true;
  if (target.kind === 'vulkan') return source.kind === 'vulkan' && target.info === source.info;
  if (target.kind === 'record') return source.kind === 'record' && target.declaration === source.declaration;
  if (isContainer(target) && isContainer(source) && target.kind === source.kind) {
    return isAggregate(target.element) || isAggregate(source.element) ? fits(target.element, source.element) : true;
  }
  return target.kind === 'chain' && source.kind === 'chain';
}
