import type { Expression, VariableDeclaration } from '../syntax/tree';
import { argumentOf, cellOf, isObject, load, temporary, typeOf } from './access';
import type { Argument, Machine } from './machine';
import { resolveType } from './resolve-type';
import { OPAQUE, isAggregate, isContainer, registryType, vulkanOf } from './types';
import type { Type } from './types';
import { leavesOf, originOf, reference, withOrigin } from './values';
import type { Cell, Value } from './values';

/** `fixed` is a global or static whose initializer we trust to be its value. */
export type Duration = 'local' | 'parameter' | 'fixed';

/**
 * Makes a variable and binds its name in the current scope.
 * `given` takes the place of its initializer: an argument, or the element of a range.
 */
export function declareVariable(
  machine: Machine,
  declaration: VariableDeclaration,
  duration: Duration,
  given?: Argument,
  knownType?: Type,
): Value {
  const { name, initializer, alternatives, bindings } = declaration;
  const isAuto = declaration.type.name === 'auto';
  let type = knownType ?? resolveType(machine, declaration.type);
  const isReference = declaration.type.isReference;
  let argument = given ?? (initializer && { expression: initializer });
  if (argument && !argument.value && (isAuto || isReference || isDeduced(declaration, type))) {
    const { expression } = argument;
    const only = expression.kind === 'list' && expression.items.length === 1 && (isAuto || !isAggregate(type));
    argument = argumentOf(machine, (only && expression.items[0]?.value) || expression);
  }

  let value: Value;
  if (isReference && argument?.value && canBind(declaration, type, argument.value)) value = argument.value;
  else {
    if (argument && (isAuto || isDeduced(declaration, type))) type = deduce(machine, declaration, argument);
    const kind = duration === 'fixed' ? 'heap' : duration;
    const origin = { ...originOf(declaration, 'uninitialized'), variable: declaration };
    const blank = type.kind === 'opaque' ? machine.unknown(`the type of ${name} is out of sight`, type) : undefined;
    const cell = machine.allocate(name, kind, type, blank ?? { kind: 'fill', mode: 'uninitialized', origin });
    if (vulkanOf(type) && duration !== 'parameter') cell.span = declaration;
    value = reference(cell);
    // C lets an initializer take the address of its own variable.
    if (!given) machine.scope.values.set(name, value);
    if (alternatives && !given) {
      machine.replace(cell, machine.unknown('it depends on an #if', type));
      for (const { answers, initializer: expression } of alternatives) {
        machine.where(machine.answering(answers), () => machine.initialize(cell, { expression }));
      }
    } else if (argument) machine.initialize(cell, argument);
    else machine.construct(cell, [], declaration);
    noteVariable(cell, declaration, duration);
    if (duration === 'local' && mayActWhenDestroyed(machine, type)) machine.scope.hasDestructor = true;
    cell.storage.isConst = duration === 'fixed' || (declaration.type.isConst && declaration.type.pointers === 0);
    // A reference parameter's temporary belongs to the caller, and lives on after the call.
    if (duration === 'local' || (duration === 'parameter' && !isReference)) machine.scope.storages.push(cell.storage);
  }
  machine.scope.values.set(name, value);
  bindings?.forEach((binding, at) => machine.scope.values.set(binding, partAt(machine, value, at)));
  return value;
}

const HARMLESS =
  /^(float|double|[a-z]?(vec|mat)\d|quat|w?string(_view)?|\w*(set|map|pair|tuple|stream|lock|lock_guard))$/;

function mayActWhenDestroyed(machine: Machine, type: Type): boolean {
  if (machine.isC) return false;
  if (type.kind === 'opaque') return !HARMLESS.test(type.name);
  if (type.kind !== 'record') return false;
  const { name, region } = type.declaration;
  return (
    [region, ...machine.program.named(`::${name}`), ...machine.program.named(`~${name}`)].some(({ text }) =>
      text.includes(`~${name}`),
    ) || type.bases.some((base) => mayActWhenDestroyed(machine, base))
  );
}

/** `std::array a{…}` and `std::vector v = {…}`. */
function isDeduced({ type: written }: VariableDeclaration, type: Type): boolean {
  return type.kind === 'opaque' && written.args.length === 0 && isDeducible(written.name);
}

export function isDeducible(name: string): boolean {
  return /^(array|vector|span|StructureChain)$/.test(name);
}

function canBind({ type: written }: VariableDeclaration, type: Type, value: Value): boolean {
  return leavesOf(value).every((leaf) => {
    if (leaf.kind !== 'reference') return false;
    const actual = leaf.cell.type;
    if (isContainer(type) && (type.kind === 'span' || type.kind === 'optional')) return actual.kind === type.kind;
    // A constant is copied, so that its origin becomes the argument.
    return !written.isConst || isObject(leaf.cell) || actual.kind === 'opaque';
  });
}

function deduce(machine: Machine, { type: written }: VariableDeclaration, { expression, value }: Argument): Type {
  if (written.name === 'auto' && value) return typeOf(load(machine, value, expression));
  if (value)
    return written.name === 'span'
      ? { kind: 'span', element: elementOf(typeOf(value)), isStandard: true }
      : typeOf(value);
  return deduceContainer(machine, written.name, expression);
}

function elementOf(type: Type): Type {
  return isContainer(type) ? type.element : type.kind === 'pointer' ? type.to : OPAQUE;
}

/** The container that a list of values makes. */
export function deduceContainer(machine: Machine, name: string, list: Expression): Type {
  if (list.kind !== 'list') return OPAQUE;
  if (name === 'StructureChain')
    return { kind: 'chain', links: list.items.map(({ value }) => guessType(machine, value)) };
  if (list.parenthesized && name !== 'span') return OPAQUE;
  const element = guessType(machine, list.items[0]?.value);
  if (name === 'span') return { kind: 'span', element: elementOf(element), isStandard: true };
  return { kind: name === 'vector' ? 'vector' : 'array', element, isStandard: true };
}

/** The type of an expression, where that shows without running it. */
function guessType(machine: Machine, expression: Expression | undefined): Type {
  if (expression?.kind === 'construct') return resolveType(machine, expression.type);
  if (expression?.kind === 'name') return typeOf(machine.evaluate(expression));
  if (expression?.kind !== 'call') return OPAQUE;
  const { callee } = expression;
  if (callee.kind === 'member') return callee.name.startsWith('set') ? guessType(machine, callee.object) : OPAQUE;
  return (callee.kind === 'name' ? registryType(`Vk${callee.name}`, true) : undefined) ?? OPAQUE;
}

function noteVariable(cell: Cell, variable: VariableDeclaration, duration: Duration): void {
  if (isObject(cell)) return;
  cell.held = withOrigin(cell.held, ({ origin }) => {
    if (!origin) return undefined;
    return duration === 'parameter' ? { ...origin, usedAt: variable } : { ...origin, variable };
  });
}

function partAt(machine: Machine, whole: Value, at: number): Value {
  return machine.each(whole, (leaf) => {
    const cell = cellOf(machine, leaf);
    const { type } = cell;
    const names = type.kind === 'vulkan' ? type.info.members : type.kind === 'record' ? type.declaration.fields() : [];
    const key = type.kind === 'array' ? at : names[at]?.name;
    return reference(
      key === undefined
        ? temporary(machine, OPAQUE, machine.unknown('its type is out of sight'))
        : machine.child(cell, key),
    );
  });
}
