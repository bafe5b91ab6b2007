// What a name means as a value.
import { textOf } from '../syntax/span';
import type { EnumDeclaration, Name, VariableDeclaration } from '../syntax/tree';
import { constantInfo } from '../vulkan/constants';
import { hppConstant, hppGlobalConstant } from '../vulkan/hpp';
import { dereference, valueOf } from './access';
import { combine } from './arithmetic';
import { BUDGETS } from './budgets';
import { declareVariable } from './declare';
import type { Machine } from './machine';
import type { Entity } from './program';
import { findType, isHppNamespace, lookupEntities, membersOf, resolveType } from './resolve-type';
import { BOOL, INT, OPAQUE, SIZE, UINT, builtInType, holdsVulkan, registryType } from './types';
import type { Type } from './types';
import { from, int, reference, unknownOf, written } from './values';
import type { Cell, Scope, Value } from './values';

const STANDARD_CONSTANTS = new Map<string, bigint>([
  ['NULL', 0n],
  ['nullptr', 0n],
  ['false', 0n],
  ['true', 1n],
  ['UINT32_MAX', 0xffffffffn],
  ['UINT_MAX', 0xffffffffn],
]);

export function localNamed(machine: Machine, name: string): Value | undefined {
  for (let scope: Scope | undefined = machine.scope; scope; scope = scope.parent) {
    const value = scope.values.get(name);
    if (value) return value;
  }
  return undefined;
}

export function isConstantName(name: string): boolean {
  return /^([A-Z][A-Z\d_]+|k[A-Z]\w*)$/.test(name);
}

export function evaluateName(machine: Machine, expression: Name): Value {
  const { name, scope } = expression;
  const { context } = machine.frame;
  const local = scope.length === 0 ? localNamed(machine, name) : localNamed(machine, `${scope.at(-1)}::${name}`);
  // `a < 0 || b > (c)` may have been read as a template.
  if (local && expression.args?.length && local.kind === 'reference' && local.cell.value.kind !== 'closure')
    return machine.unknown('this kind of expression is not followed');
  if (local) return local.kind === 'int' ? from(expression, local) : machine.narrow(local);
  const known = vulkanConstant(machine, expression);
  if (known) return known;
  if (name === 'this' && context.self) return machine.addressOf(context.self);
  const argument = context.templateArguments?.get(name) ?? STANDARD_CONSTANTS.get(name);
  if (typeof argument === 'bigint') return from(expression, int(argument, argument > 0x7fffffffn ? UINT : INT));

  const member = scope.length === 0 && context.self && context.record?.fieldType(name) ? context.self : undefined;
  if (member) return memberOf(machine, member, name);
  if (/^(is_same_v|same_as)$/.test(name) || scope.at(-1) === 'is_same')
    return from(expression, areSameTypes(machine, expression));
  const entities = scope[0] === 'std' ? [] : lookupEntities(machine, name, scope);
  const value = valueOfEntities(machine, entities, name);
  if (value) return value.kind === 'reference' ? value : from(expression, value);

  if (context.self && scope.length === 0 && entities.length === 0 && !isConstantName(name))
    return memberOf(machine, context.self, name);
  return outsideVariable(machine, [...scope, name].join('::'), OPAQUE, `${name} is declared out of sight`);
}

function areSameTypes(machine: Machine, expression: Name): Value {
  const names = /<\s*([\w:]+)\s*,\s*([\w:]+)\s*>/.exec(textOf(expression))?.slice(1) ?? [];
  const [a, b] = names.map((spelled) => {
    const scope = spelled.split('::');
    return findType(machine, { name: scope.pop() ?? '', scope, args: [] });
  });
  if (a?.kind === 'vulkan' && b?.kind === 'vulkan') return int(a.info === b.info && a.hpp === b.hpp, BOOL);
  // The answer is fixed for each use of the template, so neither is a path of the program.
  machine.doubtful.push(machine.guard);
  return machine.unknown('it compares types that are out of sight', BOOL);
}

function vulkanConstant(machine: Machine, expression: Name): Value | undefined {
  const { name, scope } = expression;
  let cName = name.startsWith('VK_') ? name : undefined;
  const owner = scope.at(-1);
  if (owner !== undefined && /^e[A-Z\d]/.test(name)) {
    const isDirect = scope.at(-2) === 'vk';
    const alias = isDirect ? undefined : findType(machine, { name: owner, scope: scope.slice(0, -1), args: [] });
    const enumName = alias?.kind === 'int' ? alias.enumType?.slice('Vk'.length) : alias ? undefined : owner;
    cName = enumName && hppConstant(enumName, name);
  } else if (isHppNamespace(scope) || /^(SubpassExternal|AttachmentUnused)$/.test(name))
    cName ??= hppGlobalConstant(name);
  const info = cName === undefined ? undefined : constantInfo(cName);
  if (!info) return undefined;
  const type = builtInType(info.type) ?? registryType(info.type, false);
  return int(info.value, type?.kind === 'int' ? type : SIZE, written(expression, info.value));
}

/** `object.name`. Constants have their initializer's value whatever the object. */
export function memberOf(machine: Machine, object: Cell, name: string): Value {
  if (object.type.kind === 'record' && !object.children?.has(name)) {
    const { entities } = membersOf(machine, object.type, name);
    const [first] = entities;
    const declaration = first?.declaration.kind === 'variable' ? first.declaration : undefined;
    const isFixed =
      first?.chunk &&
      declaration?.initializer &&
      isConst(declaration) &&
      object.value.kind === 'unknown' &&
      !machine.program
        .mentionsOf(name, first.chunk)
        .some(({ before, after }) => /[:,]\s*$/.test(before) && /^\s*[({]/.test(after));
    const shared =
      !declaration || declaration.isStatic || isFixed ? valueOfEntities(machine, entities, name) : undefined;
    if (shared) return shared;
  }
  const cell = machine.child(object, name);
  return cell.type.kind === 'pointer' && cell.type.isReference
    ? dereference(machine, machine.read(cell))
    : reference(cell);
}

function isConst({ type }: VariableDeclaration): boolean {
  return type.pointers > 0 ? type.isConstPointer === true : type.isConst;
}

function valueOfEntities(machine: Machine, entities: readonly Entity[], name: string): Value | undefined {
  const defining = entities.filter(({ declaration }) =>
    declaration.kind === 'variable'
      ? declaration.initializer
      : declaration.kind === 'enum' && declaration.name !== name,
  );
  const entity = defining[0] ?? entities.find(({ declaration }) => declaration.kind === 'variable');
  if (!entity || machine.frame.depth > BUDGETS.callDepth) return undefined;
  const { declaration, path } = entity;
  const hasRival = defining.some(({ chunk }) => chunk?.text !== entity.chunk?.text);
  if (hasRival) return outsideVariable(machine, name, OPAQUE, `${name} has several definitions`);
  if (declaration.kind === 'enum') return machine.inContext({ path }, () => enumeratorOf(machine, declaration, name));
  return declaration.kind === 'variable' ? globalVariable(machine, { ...entity, declaration }) : undefined;
}

/** Declares the enumerators in the current scope, as far as `last`, and gives that one's value. */
export function enumeratorOf(machine: Machine, declaration: EnumDeclaration, last?: string): Value | undefined {
  let value: Value = int(-1);
  for (const enumerator of declaration.enumerators) {
    machine.spend();
    value = enumerator.value ? valueOf(machine, enumerator.value) : combine(machine, '+', value, int(1));
    if (!declaration.isScoped || last !== undefined) machine.scope.values.set(enumerator.name, value);
    machine.scope.values.set(`${declaration.name}::${enumerator.name}`, value);
    if (enumerator.name === last) return value;
  }
  return undefined;
}

export function globalVariable(machine: Machine, entity: Entity<VariableDeclaration>): Value {
  const { declaration, path, chunk } = entity;
  const { name } = declaration;
  const known = machine.globals.get(declaration);
  if (known) return known;
  // It exists on every path and before any loop, whichever first names it.
  const { guard, alive, journal, trial, loopChanges } = machine;
  Object.assign(machine, { guard: true, alive: true, journal: undefined, trial: undefined, loopChanges: undefined });
  const value = machine.inContext({ path }, () => {
    const type = resolveType(machine, declaration.type);
    const unknown = outsideVariable(machine, [...path, name].join('::'), type, `other code can change ${name}`);
    machine.globals.set(declaration, unknown);
    // The initializer of a variable is its value only if nothing writes it; that we trust only of Vulkan tables.
    const isFixed =
      isConst(declaration) || (chunk && holdsVulkan(type) && !isWritten(machine.program.mentionsOf(name, chunk)));
    return isFixed && declaration.initializer ? declareVariable(machine, declaration, 'fixed') : unknown;
  });
  Object.assign(machine, { guard, alive, journal, trial, loopChanges });
  machine.globals.set(declaration, value);
  return value;
}

/** Whether any mention of a variable may write it, or hand it to something that may. */
export function isWritten(mentions: readonly { before: string; after: string }[]): boolean {
  return mentions.some(({ before, after }) => {
    const isAssigned = /^\s*(\[[^\]]*\]\s*|\.\s*\w+\s*)*([-+|&^]?=(?!=)|\+\+|--)/.test(after);
    const isChanged = /^\s*(\[[^\]]*\]\s*)*\.\s*(?!(size|data|empty)\b)\w+\s*\(/.test(after);
    const isAliased = /[*&]\s*\w+\s*[=:]\s*&?\s*$/.test(before) && !/\bconst\b[^;{}]*$/.test(before);
    const callee = /(\w+)\s*\([^(){};]*$/.exec(before)?.[1];
    const isHanded =
      callee !== undefined &&
      /[(,&]\s*$/.test(before) &&
      !/size|count|len|elem|^set|create_?render_?pass|Info2?$/i.test(callee);
    return isAssigned || isChanged || isAliased || (isHanded && !/^\s*\./.test(after));
  });
}

function outsideVariable(machine: Machine, place: string, type: Type, why: string): Value {
  let value = machine.globals.get(place);
  if (!value) {
    const unknown = unknownOf(machine.mystery(why, type, { source: 'shared' }), type);
    const cell = machine.allocate(place, 'outside', type, unknown);
    cell.storage.place = `::${place}`;
    unknown.mystery.home = cell;
    machine.globals.set(place, (value = reference(cell)));
  }
  return value;
}
