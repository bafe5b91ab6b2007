// Calls of functions whose declaration is visible: choosing the overload, and running the body.
import type { Span } from '../syntax/span';
import type { FunctionDeclaration, TemplateArgument, TypeName } from '../syntax/tree';
import { fits, isObject, temporary, typeOf } from './access';
import { BUDGETS } from './budgets';
import { declareVariable } from './declare';
import { newFrame, newScope } from './machine';
import type { Argument, Frame, Machine } from './machine';
import type { Entity } from './program';
import { isEssential, isWorthRunning } from './relevance';
import { bindTemplateArguments, contextOf, membersOf, resolveType } from './resolve-type';
import { tryOut } from './trial';
import { holdsVulkan, isAggregate, isContainer } from './types';
import type { RecordType, Type } from './types';
import { leavesOf, reference } from './values';
import type { Cell, Closure, Context, Scope, Value } from './values';

export interface Callee extends Entity<FunctionDeclaration> {
  /** Its other declarations, which may hold default arguments and `virtual`. */
  readonly prototypes: readonly FunctionDeclaration[];
  readonly context: Context;
}

export function functionsAmong(entities: readonly Entity[]): Entity<FunctionDeclaration>[] {
  return entities.filter((entity): entity is Entity<FunctionDeclaration> => entity.declaration.kind === 'function');
}

export function constructorsOf(machine: Machine, type: RecordType): Entity<FunctionDeclaration>[] {
  const { owner, entities } = membersOf(machine, type, type.declaration.name);
  // `= default` leaves the members to their own initializers.
  const isDefaulted = ({ chunk }: Entity): boolean => /=\s*(default|delete)\s*;$/.test(chunk?.text ?? '');
  return owner === type ? functionsAmong(entities).filter((entity) => !isDefaulted(entity)) : [];
}

function signatureOf({ parameters }: FunctionDeclaration): string {
  const spell = (type: TypeName | undefined): string =>
    type
      ? `${type.name}<${type.args.map((argument) => spell(argument.type))}>${type.pointers + type.bounds.length}`
      : '';
  return parameters.map(({ type }) => spell(type)).join();
}

/** The one overload that the arguments select; undefined when none or several may be meant. */
export function selectOverload(
  machine: Machine,
  candidates: readonly Entity<FunctionDeclaration>[],
  args: readonly Argument[],
  explicit: readonly TemplateArgument[],
  contextFor: (entity: Entity) => Context,
): Callee | undefined {
  if (candidates.length === 0) return undefined;
  const groups = new Map<string, Entity<FunctionDeclaration>[]>();
  for (const candidate of candidates) {
    const key = candidates.length > 1 ? signatureOf(candidate.declaration) : '';
    groups.set(key, [...(groups.get(key) ?? []), candidate]);
  }
  const scored = [...groups.values()].flatMap((group) => {
    const prototypes = group.map(({ declaration }) => declaration);
    const definitions = group.filter(({ declaration, chunk }) => declaration.body ?? chunk?.kind === 'function');
    // Rival bodies stand in the arms of an #if, or are a const and a non-const method.
    const hasRivals =
      definitions.some(({ declaration }) => declaration !== definitions[0]?.declaration && !declaration.isConst) &&
      !definitions[0]?.declaration.isConst;
    const entity = definitions[0] ?? (group[0] as Entity<FunctionDeclaration>);
    const { parameters, isVariadic, templateParameters } = entity.declaration;
    const lacksArgument = parameters.some(
      (_, at) => at >= args.length && prototypes.every((each) => !each.parameters[at]?.initializer),
    );
    if (lacksArgument || (args.length > parameters.length && !isVariadic)) return [];

    let context = contextFor(entity);
    if (templateParameters.length > 0) {
      const bound = bindTemplateArguments(machine, templateParameters, explicit);
      parameters.forEach(({ type }, at) =>
        deduce(type, args[at]?.value && typeOf(args[at].value), templateParameters, bound),
      );
      context = { ...context, templateArguments: new Map([...(context.templateArguments ?? []), ...bound]) };
    }
    const score = groups.size === 1 ? 0 : machine.inContext(context, () => matchOf(machine, entity.declaration, args));
    const declaration = hasRivals ? { ...entity.declaration, body: undefined } : entity.declaration;
    return [
      {
        score,
        callee: { declaration, path: entity.path, chunk: hasRivals ? undefined : entity.chunk, prototypes, context },
      },
    ];
  });
  const [best, second] = scored.sort((a, b) => b.score - a.score);
  return best && best.score >= 0 && best.score !== second?.score ? best.callee : undefined;
}

function deduce(
  written: TypeName,
  actual: Type | undefined,
  parameters: readonly string[],
  bound: Map<string, Type | bigint>,
): void {
  const bind = (name: string | undefined, meaning: Type | bigint | undefined): void => {
    if (name && meaning !== undefined && parameters.includes(name) && !bound.has(name)) bound.set(name, meaning);
  };
  if (!actual || actual.kind === 'opaque') return;
  const inner = actual.kind === 'pointer' ? actual.to : isContainer(actual) ? actual.element : undefined;
  bind(written.name, written.pointers + written.bounds.length > 0 ? inner : actual);
  bind(written.args[0]?.type?.name, inner);
  const bound0 = written.bounds[0] ?? written.args[1]?.value;
  if (bound0?.kind === 'name' && actual.kind === 'array' && actual.length !== undefined)
    bind(bound0.name, BigInt(actual.length));
}

function matchOf(
  machine: Machine,
  { parameters, templateParameters }: FunctionDeclaration,
  args: readonly Argument[],
): number {
  let score = templateParameters.length > 0 ? 0 : 0.5;
  parameters.forEach((parameter, at) => {
    const value = args[at]?.value;
    let [wanted, given] = [resolveType(machine, parameter.type), value && typeOf(value)];
    if (wanted.kind === 'pointer' && given?.kind === 'pointer') [wanted, given] = [wanted.to, given.to];
    if (!given || given.kind === 'opaque' || wanted.kind === 'opaque' || wanted.kind === 'span') return;
    if (wanted.kind === 'int' && given.kind === 'int')
      score += wanted.enumType === given.enumType ? 2 : wanted.enumType ? 0 : 1;
    else if (wanted.kind === 'handle' && given.kind === 'handle') score += wanted.name === given.name ? 2 : -Infinity;
    else if (isAggregate(wanted) && isAggregate(given)) score += fits(wanted, given) ? 2 : -Infinity;
    else if (wanted.kind === 'vulkan' || given.kind === 'vulkan' || wanted.kind === 'vector') score = -Infinity;
  });
  return score;
}

function isRunning(machine: Machine, { region, start }: FunctionDeclaration): boolean {
  for (let frame: Frame | undefined = machine.frame; frame; frame = frame.caller) {
    if (frame.declaration?.region === region && frame.declaration.start === start) return true;
  }
  return false;
}

/** The callee with its body, if that is visible and worth running. */
function bodyOf(
  machine: Machine,
  callee: Callee,
  args: readonly Argument[],
  site: Span,
): FunctionDeclaration | undefined {
  const { declaration, chunk, context } = callee;
  if ((!declaration.body && chunk?.kind !== 'function') || isRunning(machine, declaration)) return undefined;
  if (chunk && !isWorthRunning(machine, chunk, args, context.self)) return undefined;
  if (machine.frame.depth >= BUDGETS.callDepth) {
    machine.exhausted.push({ span: machine.entryOf(site), reason: `calls nest more than ${BUDGETS.callDepth} deep` });
    return undefined;
  }
  const parsed = chunk && machine.program.unit.parse(chunk);
  if (parsed?.guessedScopes) return undefined;
  return parsed ? parsed.declarations.find((each) => each.kind === 'function') : declaration;
}

/** Undefined when the body is not run. */
export function runCallee(
  machine: Machine,
  callee: Callee,
  args: readonly Argument[],
  site: Span,
  before?: (declaration: FunctionDeclaration) => void,
): Value | undefined {
  const declaration = bodyOf(machine, callee, args, site);
  if (!declaration?.body) return undefined;
  const defaults = declaration.parameters.map((_, at) =>
    callee.prototypes.map((each) => each.parameters[at]?.initializer).find(Boolean),
  );
  const given = declaration.parameters.map((_, at) => args[at] ?? (defaults[at] && { expression: defaults[at] }));
  const run = (): Value => runBody(machine, declaration, callee.context, given, site, undefined, before);
  return callee.chunk && !isEssential(callee.chunk, args) ? tryOut(machine, callee.chunk, run) : run();
}

export function runClosure(
  machine: Machine,
  { lambda, scope, context }: Closure,
  args: readonly Argument[],
  site: Span,
): Value | undefined {
  if (isRunning(machine, lambda.function) || machine.frame.depth >= BUDGETS.callDepth) return undefined;
  const given = lambda.function.parameters.map(
    ({ initializer }, at) => args[at] ?? (initializer && { expression: initializer }),
  );
  return runBody(machine, lambda.function, context, given, site, scope);
}

export function runConstructor(
  machine: Machine,
  self: Cell,
  type: RecordType,
  args: readonly Argument[],
  site: Span,
  initializeMembers: (initializers: FunctionDeclaration['memberInitializers']) => void,
): boolean {
  const constructors = constructorsOf(machine, type);
  const callee = selectOverload(machine, constructors, args, [], () => contextOf(type, self));
  if (!callee && args.length === 0) initializeMembers([]);
  if (!callee) return args.length === 0;
  return (
    runCallee(machine, callee, args, site, ({ memberInitializers }) => initializeMembers(memberInitializers)) !==
    undefined
  );
}

/** Runs a function. A parameter without an argument is unknown. */
export function runBody(
  machine: Machine,
  declaration: FunctionDeclaration,
  context: Context,
  args: readonly (Argument | undefined)[],
  callSite: Span | undefined,
  captured?: Scope,
  before?: (declaration: FunctionDeclaration) => void,
): Value {
  const { frame: caller, scope: callerScope } = machine;
  const types = machine.inContext(context, () => {
    if (captured) machine.scope = captured;
    return [declaration.returns, ...declaration.parameters.map(({ type }) => type)].map((type) =>
      resolveType(machine, type),
    );
  });
  const [returnType, ...parameterTypes] = types as [Type, ...Type[]];
  // A braced argument names the caller's variables, so it is built before the callee's scope begins.
  const prepared = args.map((argument, at) => {
    const isDefault = argument?.expression.region !== callSite?.region || argument?.expression.kind !== 'list';
    if (!argument || argument.value || isDefault) return argument;
    const cell = temporary(machine, decayed(parameterTypes[at] as Type));
    machine.initialize(cell, argument);
    return { expression: argument.expression, value: isObject(cell) ? reference(cell) : machine.read(cell) };
  });

  const frame = newFrame(context, caller, callSite, declaration, returnType);
  machine.frame = frame;
  machine.scope = captured ?? newScope();
  const body = declaration.body as Span & NonNullable<FunctionDeclaration['body']>;
  machine.inScope({ region: body.region, start: body.end - 1, end: body.end }, () => {
    declaration.parameters.forEach((parameter, at) => {
      const type = parameter.type.isReference ? (parameterTypes[at] as Type) : decayed(parameterTypes[at] as Type);
      const argument = prepared[at];
      if (argument) declareVariable(machine, parameter, 'parameter', argument, type);
      else
        machine.scope.values.set(
          parameter.name,
          unknownParameter(machine, parameter.name, type, parameter.type.isReference),
        );
    });
    before?.(declaration);
    machine.execute(body);
  });
  machine.lastExit = machine.guard === false ? (frame.returns.at(-1)?.[0] ?? false) : machine.guard;
  const waiting = [...frame.returns.map(([guard]) => guard), ...frame.jumps.values()];
  machine.guard = machine.logic.any([machine.guard, ...waiting]);
  machine.frame = caller;
  machine.scope = callerScope;
  const results = frame.returns.map(([when, value]) => [machine.logic.simplify(when, machine.guard), value] as const);
  return settle(machine, machine.narrow(machine.choose(results)), declaration, args);
}

function decayed(type: Type): Type {
  return type.kind === 'array' && !type.isStandard ? { kind: 'pointer', to: type.element } : type;
}

function unknownParameter(machine: Machine, name: string, type: Type, isReference: boolean): Value {
  const unknown = machine.unknown(`it comes from the parameter ${name}`, type);
  unknown.mystery.source = 'parameter';
  const cell = machine.allocate(name, isReference || holdsVulkan(type) ? 'outside' : 'parameter', type, unknown);
  return reference(cell);
}

/**
 * A function that maps an engine's enum to Vulkan's has an answer for every input, also for those that no caller
 * gives it. Judging each would cry wolf, so such a result is one unknown.
 */
function settle(
  machine: Machine,
  result: Value,
  { name, start }: FunctionDeclaration,
  args: readonly (Argument | undefined)[],
): Value {
  const leaves = leavesOf(result);
  const isTable = leaves.length > 2 && leaves.some((leaf) => leaf.kind === 'int' && leaf.type.enumType !== undefined);
  if (!isTable) return result;
  const blurred = machine.blur(
    leaves,
    `${name ? `${name}()` : 'a lambda'} gives one of ${leaves.length} values, by an input that is unknown`,
  );
  const inputs = args.flatMap((argument) => (argument?.value ? leavesOf(argument.value) : []));
  const read = inputs.map((leaf) => (leaf.kind === 'reference' ? leaf.cell.value : leaf));
  const key = read.map((leaf) =>
    leaf.kind === 'unknown' ? leaf.mystery.id : leaf.kind === 'int' ? `=${leaf.value}` : blurred.mystery.id,
  );
  const { mystery } = machine.derive(machine.assumptions, `${name}@${start}(${key})`, blurred.type, {
    why: blurred.mystery.why,
    isAssumed: true,
  });
  return { ...blurred, mystery };
}
