// Finds what a call calls.
import { textOf } from '../syntax/span';
import type { Span } from '../syntax/span';
import type { CallExpression, Expression, FunctionDeclaration, Member, Name, TemplateArgument } from '../syntax/tree';
import { argumentOf, cellOf, dereference, isObject, load, temporary } from './access';
import { callVulkan, callVulkanMethod } from './commands';
import { callContainerMethod } from './containers';
import { callChainMethod, callSetter } from './hpp';
import { functionsAmong, runCallee, runClosure, selectOverload } from './invoke';
import { callLibrary } from './library';
import type { Argument, Machine } from './machine';
import { localNamed } from './names';
import type { Entity } from './program';
import { contextOf, findType, lookupEntities, membersOf, resolveType } from './resolve-type';
import { OPAQUE, isContainer, nameOfType } from './types';
import type { Type } from './types';
import { callUnseen, isMacroName } from './unseen';
import { from, leavesOf, reference } from './values';
import type { Cell, Context, Value } from './values';

export function evaluateCall(machine: Machine, call: CallExpression): Value {
  let { callee } = call;
  while (callee.kind === 'unary' && (callee.operator === '()' || callee.operator === '*')) callee = callee.operand;
  const result = callee.kind === 'member' ? callMember(machine, callee, call) : callOther(machine, callee, call);
  if (result.kind === 'unknown' && result.offset === 0n) result.mystery.label ??= textOf(call);
  // A value that a helper computed keeps the origin that it has there, where the user can change it.
  return leavesOf(result).some((leaf) => leaf.kind !== 'reference' && leaf.origin?.how !== 'written')
    ? from(call, result)
    : result;
}

function argumentsOf(machine: Machine, call: CallExpression): Argument[] {
  return call.args.map((argument) => argumentOf(machine, argument));
}

/** `T(a, b)`. */
export function constructTemporary(machine: Machine, type: Type, args: readonly Argument[], site: Expression): Value {
  const cell = temporary(machine, type);
  machine.construct(cell, args, site);
  return isObject(cell) ? reference(cell) : machine.read(cell);
}

function callOther(machine: Machine, callee: Expression, call: CallExpression): Value {
  const isVariable = callee.kind !== 'name' || (callee.scope.length === 0 && localNamed(machine, callee.name));
  const target = isVariable ? load(machine, machine.evaluate(callee), callee) : undefined;
  const args = argumentsOf(machine, call);
  const name = callee.kind === 'name' ? callee.name : textOf(callee).slice(0, 40);
  if (target && leavesOf(target).some(({ kind }) => kind === 'closure' || kind === 'reference')) {
    return machine.each(target, (leaf) => {
      if (leaf.kind === 'reference')
        return callMethod(machine, leaf.cell, { name: 'operator()', span: callee, args, site: call });
      return (
        (leaf.kind === 'closure' && runClosure(machine, leaf, args, callee)) ||
        callUnseen(machine, { name, span: call, args })
      );
    });
  }
  if (callee.kind === 'name' && !target) return callNamed(machine, callee, args, call);
  return callVulkan(machine, name, args, callee) ?? callUnseen(machine, { name, span: call, args });
}

function callNamed(machine: Machine, callee: Name, args: readonly Argument[], call: CallExpression): Value {
  const { name, scope } = callee;
  const { context } = machine.frame;
  const isStandard = scope[0] === 'std';
  const entities = isStandard || /^vk[A-Z]/.test(name) ? [] : lookupEntities(machine, name, scope);
  const functions = functionsAmong(entities);
  const type = functions.length === 0 ? findType(machine, { name, scope, args: callee.args ?? [] }) : undefined;
  if (type) return constructTemporary(machine, type, args, call);
  const known =
    (functions.length === 0
      ? callVulkan(machine, scope.at(-1) === 'vk' && /^[A-Z]/.test(name) ? `vk${name}` : name, args, callee)
      : undefined) ??
    callLibrary(machine, callee, args, call, functions.length > 0) ??
    (context.self && functions.length === 0 && scope.length === 0
      ? callSetter(machine, context.self, name, args)
      : undefined);
  if (known) return known;
  const global = entities.some(({ declaration }) => declaration.kind === 'variable')
    ? load(machine, machine.evaluate(callee), callee)
    : undefined;
  const fromLambda = global?.kind === 'closure' ? runClosure(machine, global, args, callee) : undefined;
  if (fromLambda) return fromLambda;

  const contextFor = ({ path }: Entity): Context => {
    const owner = context.record && membersOf(machine, context.record, name).owner;
    if (owner && owner.scope.at(-1) === path.at(-1)) return contextOf(owner, context.self);
    const isOwn =
      path.length > 0 &&
      (path.at(-1) === context.path.at(-1) ||
        (context.record?.bases.some((base) => nameOfType(base) === path.at(-1)) ?? false));
    const record =
      path.length > 0
        ? findType(machine, { name: path.at(-1) as string, scope: path.slice(0, -1), args: [] })
        : undefined;
    const self = isOwn ? context.self : undefined;
    return record?.kind === 'record' ? contextOf(record, self) : { path, self };
  };
  if (isStandard) return callUnseen(machine, { name, span: call, args, isLibrary: true });
  const mayNameBase = (scope.length === 0 || /^[A-Z]/.test(scope.at(-1) ?? '')) && !isInFullView(context.record);
  const mayBeMethod = functions[0] ? contextFor(functions[0]).self !== undefined : mayNameBase && !isMacroName(name);
  const method = { name, span: callee, args, site: call, templateArguments: callee.args };
  return callDeclared(
    machine,
    functions,
    method,
    contextFor,
    mayBeMethod ? context.self : undefined,
    scope.length === 0,
  );
}

/** We see all its members, so a name that is not among them is no method. */
function isInFullView(type: Type | undefined): boolean {
  return type?.kind === 'vulkan' || (type?.kind === 'record' && type.bases.every(isInFullView));
}

export interface MethodCall {
  readonly name: string;
  readonly span: Span;
  readonly args: readonly Argument[];
  readonly site: Expression;
  readonly templateArguments?: readonly TemplateArgument[];
}

function callDeclared(
  machine: Machine,
  functions: readonly Entity<FunctionDeclaration>[],
  method: MethodCall,
  contextFor: (entity: Entity) => Context,
  object: Cell | undefined,
  mayDispatch: boolean,
): Value {
  const { name, span, args, site, templateArguments = [] } = method;
  const callee = selectOverload(machine, functions, args, templateArguments, contextFor);
  const isVirtual = mayDispatch && callee?.prototypes.some((prototype) => prototype.isVirtual);
  // An object that came from outside may be of a class that overrides the visible body. Any other has a known class.
  const isOverridable = isVirtual && object?.storage.kind === 'outside';
  const own = isVirtual && object?.type.kind === 'record' ? membersOf(machine, object.type, name) : undefined;
  if (own && !isOverridable && own.owner.declaration !== callee?.context.record?.declaration)
    return callDeclared(
      machine,
      functionsAmong(own.entities),
      method,
      () => contextOf(own.owner, object),
      object,
      false,
    );
  const result = callee && !isOverridable ? runCallee(machine, callee, args, span) : undefined;
  if (result) return result;
  const prototype = callee?.declaration;
  const returns = callee && machine.inContext(callee.context, () => resolveType(machine, callee.declaration.returns));
  return callUnseen(machine, {
    name,
    span: site,
    args,
    prototype,
    returns,
    object: prototype?.isStatic ? undefined : object,
  });
}

function callMember(machine: Machine, callee: Member, call: CallExpression): Value {
  const holder = machine.evaluate(callee.object);
  const object = callee.arrow ? dereference(machine, load(machine, holder, callee.object)) : holder;
  const args = argumentsOf(machine, call);
  const method = { name: callee.name, span: callee.nameSpan, args, site: call, templateArguments: callee.args };
  const fromTable =
    /[vV]k[A-Z]|^[A-Z]/.test(callee.name) && typeOfRecord(object) === undefined
      ? callVulkan(machine, callee.name, args, callee.nameSpan)
      : undefined;
  return fromTable ?? machine.each(object, (leaf) => callMethod(machine, cellOf(machine, leaf), method));
}

function typeOfRecord(object: Value): Type | undefined {
  return object.kind === 'reference' && object.cell.type.kind === 'record' ? object.cell.type : undefined;
}

export function callMethod(machine: Machine, object: Cell, method: MethodCall): Value {
  const { name, span, args, site, templateArguments } = method;
  const { type } = object;
  if (type.kind === 'record') {
    const { owner, entities } = ownerOf(machine, object, name);
    const functions = functionsAmong(entities);
    if (functions.length > 0)
      return callDeclared(machine, functions, method, () => contextOf(owner, object), object, true);
  }
  const wanted = templateArguments?.[0]?.type;
  const isSmart = type.kind === 'pointer' || type.kind === 'handle' || object.value.kind === 'created';
  const known =
    (type.kind === 'chain'
      ? callChainMethod(machine, object, name, wanted && resolveType(machine, wanted))
      : undefined) ??
    (isContainer(type) || (type.kind === 'opaque' && !isSmart && name !== 'value')
      ? callContainerMethod(machine, object, name, args, site)
      : undefined) ??
    callSetter(machine, object, name, args) ??
    (isSmart && /^(get|release|value)$/.test(name) && args.length === 0 ? machine.read(object) : undefined) ??
    callVulkan(machine, name, args, span) ??
    callVulkanMethod(machine, object, name, args, span);
  if (known) return known;
  if (type.kind === 'vector') object.storage.moved = true;
  return callUnseen(machine, {
    name,
    span: site,
    args,
    object: type.kind === 'handle' ? undefined : object,
    returns: OPAQUE,
  });
}

function ownerOf(machine: Machine, { type }: Cell, name: string): ReturnType<typeof membersOf> {
  return membersOf(machine, type as Extract<Type, { kind: 'record' }>, name);
}
