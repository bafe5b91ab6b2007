// Initializers and constructors.
import type { Span } from '../syntax/span';
import type { Expression, List, ListItem } from '../syntax/tree';
import {
  argumentOf,
  fits,
  isObject,
  knownNumber,
  load,
  loadArgument,
  store,
  temporary,
  typeOf,
  valueOf,
} from './access';
import { BUDGETS } from './budgets';
import { constructHandle } from './commands';
import { append, constructVector, sequenceOf } from './containers';
import { constructChain, constructHppStruct } from './hpp';
import { constructorsOf, runConstructor } from './invoke';
import type { Argument, Machine } from './machine';
import { isConstantName } from './names';
import { contextOf } from './resolve-type';
import type { Origin } from './snapshot';
import { SIZE, isAggregate, isContainer, vulkanOf } from './types';
import type { RecordType, Type } from './types';
import { handToUnseen } from './unseen';
import { from, int, leavesOf, originOf } from './values';
import type { Cell, Fill } from './values';

const MAY_BE_COPY = 'it may be a copy of something out of sight';

function isExpression(site: Span): site is Expression {
  return 'kind' in site && site.kind !== 'variable' && site.kind !== 'function';
}

/** Gives a whole object the value that it has when `site` leaves it out. */
export function fillFrom(machine: Machine, cell: Cell, site: Span, mode: Fill['mode'] = 'default'): void {
  const variable = leavesOf(cell.held)[0]?.origin?.variable;
  const how = mode === 'uninitialized' ? mode : 'omitted';
  const origin: Origin = { ...originOf(site, how, isExpression(site) ? site : undefined), variable };
  machine.replace(cell, { kind: 'fill', mode, origin });
}

export function initialize(machine: Machine, cell: Cell, argument: Argument): void {
  const { expression } = argument;
  const { type } = cell;
  if (type.kind === 'span') {
    const { data, size } = sequenceOf(machine, argument, type.element);
    machine.write(machine.child(cell, '#data'), data);
    machine.write(machine.child(cell, '#size'), size);
  } else if (expression.kind === 'list' && !argument.value) initializeFromList(machine, cell, expression);
  else if (type.kind === 'pointer' && type.isReference) {
    const target = argument.value ?? machine.evaluate(expression);
    machine.write(
      cell,
      machine.each(target, (leaf) =>
        leaf.kind === 'reference' ? machine.addressOf(leaf.cell) : machine.unknown('it refers to a temporary'),
      ),
    );
  } else if (type.kind === 'optional' && expression.kind === 'name' && expression.name === 'nullopt') {
    machine.write(machine.child(cell, '#size'), int(0, SIZE));
  } else {
    const value = argument.value ?? machine.evaluate(expression);
    const source = typeOf(value);
    if (type.kind === 'optional' && source.kind !== 'optional' && source.kind !== 'opaque') {
      machine.write(machine.child(cell, '#size'), int(1, SIZE));
      initialize(machine, machine.child(cell, 0), { expression, value });
    } else if (type.kind === 'record' && !fits(type, source))
      construct(machine, cell, [{ expression, value }], expression);
    else
      store(machine, cell, type.kind === 'array' && source.kind === 'array' ? value : load(machine, value, expression));
  }
}

function initializeFromList(machine: Machine, cell: Cell, list: List): void {
  const { type } = cell;
  const isDesignated = list.items.some(({ designators }) => designators.length > 0);
  const args = (): Argument[] => list.items.map(({ value }) => argumentOf(machine, value));
  if (vulkanOf(type) && list.items.length > 0 && (cell.parent || !cell.span)) cell.span = list;
  if (type.kind === 'opaque' && isDesignated) {
    for (const {
      designators: [key],
      value,
    } of list.items) {
      if (typeof key === 'string') initialize(machine, machine.child(cell, key), { expression: value });
    }
  } else if (type.kind === 'vector' && !list.parenthesized) initializeVector(machine, cell, list);
  else if (!isDesignated && (list.parenthesized || hasConstructors(machine, type)))
    construct(machine, cell, args(), list);
  else {
    const items = new Items(machine, list.items);
    const only = list.items.length === 1 && !isDesignated ? items.peek() : undefined;
    if (only?.value && typeOf(only.value).kind !== 'opaque' && fits(type, typeOf(only.value)))
      initialize(machine, cell, only);
    else if (only && mayBeWhole(machine, type, only)) machine.replace(cell, machine.unknown(MAY_BE_COPY, type));
    else initializeAggregate(machine, cell, items, list);
  }
}

/** In C++, the one item of `T x{item}` is a T or its first part, and a type out of sight does not say which. */
function mayBeWhole(machine: Machine, type: Type, { expression, value }: Argument): boolean {
  if (machine.isC || !value || (type.kind === 'array' && !type.isStandard)) return false;
  const given = typeOf(value);
  const isConstant = expression.kind === 'name' && isConstantName(expression.name);
  return given.kind === 'opaque' ? !isConstant : given.kind === 'record' && type.kind === 'vulkan';
}

function hasConstructors(machine: Machine, type: Type): boolean {
  if (type.kind === 'record') return constructorsOf(machine, type).length > 0;
  return type.kind === 'vulkan' ? type.hpp : type.kind !== 'array';
}

function initializeVector(machine: Machine, vector: Cell, list: List): void {
  const { element } = vector.type as Extract<Type, { element: Type }>;
  const [only] = list.items.length === 1 ? list.items : [];
  const inner = only?.value.kind === 'list' ? only.value.items : [];
  // `{{ {…}, {…} }}` is a list of elements, while `{{ a, b }}` is one element with two members.
  const isDoubled =
    isAggregate(element) &&
    inner.length > 0 &&
    inner.every(({ designators, value }) => designators.length === 0 && isWholeElement(machine, value, element));
  const args = (isDoubled ? inner : list.items).map(({ value }) => argumentOf(machine, value));
  const [first] = args;
  if (first?.value && args.length === 1 && typeOf(first.value).kind === 'vector')
    return initialize(machine, vector, first);
  if (first && args.length === 1 && mayBeWhole(machine, vector.type, first))
    return machine.replace(vector, machine.unknown(MAY_BE_COPY, vector.type));
  fillFrom(machine, vector, list);
  for (const argument of args) append(machine, vector, list, (cell) => initialize(machine, cell, argument));
}

function isWholeElement(machine: Machine, value: Expression, element: Type): boolean {
  if (value.kind === 'list') return value.items.length > 0;
  if (value.kind === 'construct') return !/Flags/.test(value.type.name);
  const type = value.kind === 'name' ? typeOf(machine.evaluate(value)) : undefined;
  return type !== undefined && type.kind !== 'opaque' && fits(element, type);
}

/** The items of a list, each evaluated at most once. */
class Items {
  private at = 0;
  private next?: Argument;

  constructor(
    private readonly machine: Machine,
    private readonly items: readonly ListItem[],
  ) {}

  get designators(): ListItem['designators'] | undefined {
    return this.items[this.at]?.designators;
  }

  peek(): Argument {
    return (this.next ??= argumentOf(this.machine, (this.items[this.at] as ListItem).value));
  }

  take(): Argument {
    const argument = this.peek();
    this.next = undefined;
    this.at++;
    return argument;
  }
}

function keysOf(type: Type): readonly string[] | undefined {
  if (type.kind === 'vulkan')
    return type.info.members.slice(0, type.info.isUnion ? 1 : undefined).map(({ name }) => name);
  return type.kind === 'record' ? type.declaration.fields().map(({ name }) => name) : undefined;
}

function initializeAggregate(machine: Machine, cell: Cell, items: Items, list: List, isInner = false): void {
  fillFrom(machine, cell, list);
  const { type } = cell;
  const [only] = list.items.length === 1 ? list.items : [];
  // The inner braces of `std::array<T, N> a{{…}}` belong to its one member.
  if (type.kind === 'array' && type.isStandard && !isInner && only?.value.kind === 'list') {
    const inner = only.value.items;
    const isList =
      !isAggregate(type.element) ||
      inner.every(
        ({ designators, value }) =>
          typeof designators[0] !== 'string' &&
          (value.kind === 'list' || isWholeElement(machine, value, type.element) || value.kind === 'call'),
      );
    if (isList) return initializeAggregate(machine, cell, new Items(machine, inner), only.value, true);
  }
  initializeDefaults(machine, cell, list);
  const length = fillParts(machine, cell, items, true);
  if (type.kind === 'array' && type.length === undefined && length !== undefined) cell.type = { ...type, length };
}

/** Takes items for the parts of `cell`; without braces of its own, only as many as it has. Gives the parts reached. */
function fillParts(machine: Machine, cell: Cell, items: Items, hasBraces: boolean): number | undefined {
  const keys = keysOf(cell.type);
  const count = keys?.length ?? (cell.type.kind === 'array' ? cell.type.length : undefined) ?? Infinity;
  const giveUp = (): undefined =>
    void machine.replace(cell, machine.unknown('its initializer is not understood', cell.type));
  if (cell.type.kind === 'record' && cell.type.bases.length > 0 && items.designators?.length === 0) return giveUp();
  let reached = 0;
  for (let position = 0; items.designators; reached = Math.max(reached, ++position)) {
    const { designators } = items;
    if (!hasBraces && position > 0 && (designators.length > 0 || position >= count)) break;
    let part = cell;
    for (const designator of hasBraces ? designators : []) {
      const key = typeof designator === 'string' ? designator : knownNumber(valueOf(machine, designator));
      if (key === undefined) return giveUp();
      if (part === cell) position = typeof key === 'number' ? key : (keys?.indexOf(key) ?? -1);
      // A name that the struct lacks is being typed, and may become any member.
      if (position < 0 && cell.type.kind === 'vulkan' && !cell.type.info.isUnion) return giveUp();
      part = machine.child(part, key);
    }
    if (part === cell) {
      if (position >= count) return giveUp();
      part = machine.child(cell, keys?.[position] ?? position);
    }
    const { value } = items.peek();
    const source = value && typeOf(value);
    const isPlain = part.type.kind === 'array' || (isAggregate(part.type) && !hasConstructors(machine, part.type));
    const isElided = isPlain && source && source.kind !== 'opaque' && !fits(part.type, source);
    if (isElided) fillParts(machine, part, items, false);
    else initialize(machine, part, items.take());
  }
  return reached;
}

/** Runs the default member initializers and constructors inside an object that was just filled. */
export function initializeDefaults(
  machine: Machine,
  cell: Cell,
  site: Span,
  skip?: ReadonlySet<string>,
  type = cell.type,
): void {
  if (type.kind === 'array' && hasRecord(type.element)) {
    if (type.length === undefined) return;
    if (type.length > 64) return machine.replace(cell, machine.unknown('it is a long array of objects', type));
    for (let at = 0; at < type.length; at++) constructPart(machine, machine.child(cell, at), site);
  }
  if (type.kind !== 'record' || machine.frame.depth > BUDGETS.callDepth || isInside(cell, type)) return;
  for (const base of type.bases) {
    if (base.kind === 'record' && !skip?.has(base.declaration.name)) constructPart(machine, cell, site, base);
  }
  machine.inContext(contextOf(type, cell), () => {
    for (const { name, initializer } of type.declaration.fields()) {
      if (skip?.has(name)) continue;
      if (initializer) initialize(machine, machine.child(cell, name), { expression: initializer });
      else if (hasRecord(type.fieldType(name))) constructPart(machine, machine.child(cell, name), site);
    }
  });
}

/** A class cannot contain itself, but one that is being typed may. */
function isInside({ parent }: Cell, type: RecordType): boolean {
  if (!parent || parent.type.kind === 'vector') return false;
  return (parent.type.kind === 'record' && parent.type.declaration === type.declaration) || isInside(parent, type);
}

function hasRecord(type: Type | undefined): boolean {
  return type?.kind === 'record' || (type?.kind === 'array' && hasRecord(type.element));
}

function constructPart(machine: Machine, cell: Cell, site: Span, type = cell.type): void {
  if (type.kind === 'record' && constructorsOf(machine, type).length > 0)
    constructRecord(machine, cell, type, [], site);
  else initializeDefaults(machine, cell, site, undefined, type);
}

function constructRecord(machine: Machine, cell: Cell, type: RecordType, args: readonly Argument[], site: Span): void {
  const ran = runConstructor(machine, cell, type, args, site, (initializers) => {
    const delegate = initializers.find(({ name }) => name === type.declaration.name);
    if (!delegate) initializeDefaults(machine, cell, site, new Set(initializers.map(({ name }) => name)), type);
    for (const { name, list } of initializers) {
      const base = [type, ...type.bases].find((each) => each.kind === 'record' && each.declaration.name === name);
      const values = (): Argument[] => list.items.map(({ value }) => argumentOf(machine, value));
      if (base?.kind === 'record') constructRecord(machine, cell, base, values(), list);
      else if (type.fieldType(name)) initialize(machine, machine.child(cell, name), { expression: list });
      else machine.forget(cell, `the constructor of ${name} is not followed`);
    }
  });
  if (!ran) constructUnseen(machine, cell, args, site);
}

function constructUnseen(machine: Machine, cell: Cell, args: readonly Argument[], site: Span): void {
  const name =
    cell.type.kind === 'record' ? cell.type.declaration.name : cell.type.kind === 'opaque' ? cell.type.name : '';
  if (!/^(float|double|string|vec\d|mat\d)$/.test(name))
    handToUnseen(machine, { name: name || 'a constructor', span: site, args });
  machine.replace(cell, machine.unknown(`it comes from a constructor that is not followed`, cell.type));
}

export function construct(machine: Machine, cell: Cell, args: readonly Argument[], site: Span): void {
  const { type } = cell;
  const [first] = args;
  const source = args.length === 1 && first?.value ? typeOf(first.value) : undefined;
  const expression = isExpression(site) ? site : undefined;
  if (vulkanOf(type) && first) cell.span ??= site;
  if (first && source && source.kind !== 'opaque' && isAggregate(type) && fits(type, source)) {
    initialize(machine, cell, first);
  } else if (type.kind === 'handle' && args.length > 1)
    store(machine, cell, constructHandle(machine, type.name, args, site));
  else if (type.kind === 'opaque' && (args.length !== 1 || (type.name !== 'auto' && type.name !== '')))
    constructUnseen(machine, cell, args, site);
  else if (!isAggregate(type) && !isObject(cell)) {
    if (first && type.kind === 'pointer' && type.isReference) initialize(machine, cell, first);
    else if (first) store(machine, cell, loadArgument(machine, first));
    else if (expression) store(machine, cell, from(expression, int(0)));
    else if (type.kind === 'handle') store(machine, cell, machine.unknown('nothing visible has created it', type));
  } else if (type.kind === 'record' && constructorsOf(machine, type).length > 0) {
    fillFrom(machine, cell, site, expression && !first ? 'default' : 'uninitialized');
    constructRecord(machine, cell, type, args, site);
  } else {
    fillFrom(machine, cell, site, expression ? 'default' : 'uninitialized');
    initializeDefaults(machine, cell, site);
    if (type.kind === 'chain') constructChain(machine, cell, [], site);
    if (first && expression && !constructFrom(machine, cell, args, expression))
      constructUnseen(machine, cell, args, site);
  }
}

/** The constructors of library types, and C++20's aggregate in parentheses. */
function constructFrom(machine: Machine, cell: Cell, args: readonly Argument[], site: Expression): boolean {
  const { type } = cell;
  const [first] = args as [Argument];
  const isLoneUnknown = args.length === 1 && first.value !== undefined && typeOf(first.value).kind === 'opaque';
  if (type.kind === 'vector') return constructVector(machine, cell, args, site);
  if (type.kind === 'chain') return constructChain(machine, cell, args, site);
  if (isContainer(type) && type.kind !== 'array' && args.length === 1) initialize(machine, cell, first);
  else if (type.kind === 'span' && args[1]) {
    machine.write(machine.child(cell, '#data'), loadArgument(machine, first));
    machine.write(machine.child(cell, '#size'), loadArgument(machine, args[1]));
  } else if (isLoneUnknown) return false;
  else if (type.kind === 'vulkan' && type.hpp) return constructHppStruct(machine, cell, type, args);
  else {
    const keys = keysOf(type);
    if (!keys || args.length > keys.length) return false;
    args.forEach((argument, at) => initialize(machine, machine.child(cell, keys[at] as string), argument));
  }
  return true;
}

/** `target = {…}`: the list may read the target, so it fills a temporary first. */
export function assignList(machine: Machine, cell: Cell, list: List): void {
  const made = temporary(machine, cell.type);
  initialize(machine, made, { expression: list });
  machine.copy(cell, made);
}
