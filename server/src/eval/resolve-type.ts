// From a type as written to what it means.
import type { Declaration, RecordDeclaration, TemplateArgument, TypeName } from '../syntax/tree';
import { knownNumber, typeOf, valueOf } from './access';
import { BUDGETS } from './budgets';
import type { Machine } from './machine';
import { declares } from './program';
import type { Entity } from './program';
import { INT, OPAQUE, builtInType, childType, holdsVulkan, intType, registryType } from './types';
import type { RecordType, Type } from './types';
import type { Cell, Context, Scope } from './values';

const ENGINE_VECTOR = /vec(tor)?$|(array|list)$/i;
const SPAN = /^(span|Span|ArrayProxy\w*|ArrayRef|ArrayView|array_view|initializer_list)$/;

export function resolveType(machine: Machine, written: TypeName): Type {
  let type = findType(machine, written) ?? { kind: 'opaque', name: written.name };
  for (let level = 0; level < written.pointers; level++) type = { kind: 'pointer', to: type };
  for (const bound of written.bounds.toReversed()) {
    type = { kind: 'array', element: type, length: bound && knownNumber(valueOf(machine, bound)), isStandard: false };
  }
  return type;
}

export function isHppNamespace(scope: readonly string[]): boolean {
  return /^(vk|raii)$/.test(scope.at(-1) ?? '');
}

/** Undefined when the name is not known to be a type. */
export function findType(
  machine: Machine,
  written: Pick<TypeName, 'name' | 'scope' | 'args' | 'of'>,
): Type | undefined {
  const { name, scope, args, of } = written;
  if (of) return typeOf(machine.evaluate(of));
  if (name === 'auto' || name === 'void' || name === 'float' || name === 'double') return { kind: 'opaque', name };
  const builtIn = builtInType(name) ?? (name.startsWith('Vk') ? registryType(name, false) : undefined);
  if (builtIn) return builtIn;
  if (scope.length === 0) {
    for (let at: Scope | undefined = machine.scope; at; at = at.parent) {
      const local = at.types?.get(name);
      if (local) return local;
    }
    const argument = machine.frame.context.templateArguments?.get(name);
    if (argument !== undefined) return typeof argument === 'bigint' ? undefined : argument;
  }
  const library = args.length > 0 ? libraryType(machine, written) : undefined;
  if (library || scope[0] === 'std') return library;
  const hpp = isHppNamespace(scope) ? hppType(name) : undefined;
  if (hpp) return hpp;

  const entities = lookupEntities(machine, name, scope).filter(
    ({ declaration }) =>
      declaration.name === name && declaration.kind !== 'variable' && declaration.kind !== 'function',
  );
  const records = entities.filter(({ declaration }) => declaration.kind !== 'alias');
  const [entity, ...rivals] = records.length > 0 ? records : entities;
  if (!entity)
    return machine.isC || (scope.length > 0 && machine.program.named(scope[0] ?? '').length > 0)
      ? undefined
      : bareHppType(name);
  if (rivals.some(({ chunk }) => chunk?.text !== entity.chunk?.text || chunk?.kind === 'record'))
    return { kind: 'opaque', name };
  return declaredType(machine, entity, args);
}

function hppType(name: string): Type | undefined {
  return registryType(`Vk${name.replace(/^(Unique|Shared)(?=[A-Z])/, '')}`, true);
}

/** Under `using namespace vk` or an alias of it. Short names such as `Image` are too often a project's own. */
function bareHppType(name: string): Type | undefined {
  const isDistinctive =
    /(CreateInfo|BeginInfo|Description|Reference|Dependency|Flags|FlagBits|Barrier|Resolve)2?(KHR|EXT)?$/;
  return isDistinctive.test(name) ? hppType(name) : undefined;
}

function libraryType(
  machine: Machine,
  { name, scope, args }: Pick<TypeName, 'name' | 'scope' | 'args'>,
): Type | undefined {
  const types = (): Type[] => args.map(({ type }) => (type ? resolveType(machine, type) : OPAQUE));
  const first = (): Type => (args[0]?.type ? resolveType(machine, args[0].type) : OPAQUE);
  const isStandard = scope.length === 0 || scope[0] === 'std';
  if (name === 'array') {
    const length = args[1]?.value && knownNumber(valueOf(machine, args[1].value));
    return { kind: 'array', element: first(), length, isStandard: true };
  }
  if (name === 'vector' || name === 'deque')
    return { kind: 'vector', element: first(), isStandard: isStandard && name === 'vector' };
  if (name === 'optional') return { kind: 'optional', element: first(), isStandard };
  if (SPAN.test(name)) return { kind: 'span', element: first(), isStandard };
  if (name === 'unique_ptr' || name === 'shared_ptr') return { kind: 'pointer', to: first() };
  if (name === 'StructureChain') return { kind: 'chain', links: types() };
  if (name === 'Flags' || name === 'UniqueHandle') return first();
  // An engine's own vector is modelled by its usual methods; `Array<T, N>` could as well be of fixed size.
  if (
    !ENGINE_VECTOR.test(name) ||
    (/array$/i.test(name) && args.length > 1 && !/small|inline|stack|var|dyn/i.test(name))
  ) {
    return undefined;
  }
  const element = first();
  const isData = holdsVulkan(element) || element.kind === 'handle' || (element.kind === 'int' && !/vec$/i.test(name));
  return isData ? { kind: 'vector', element, isStandard: false } : undefined;
}

/** The declarations that a name may mean here: members of the classes around, then what the files declare. */
export function lookupEntities(machine: Machine, name: string, scope: readonly string[]): readonly Entity[] {
  const { record, path } = machine.frame.context;
  const owner = scope.at(-1);
  const direct = owner === undefined ? [] : machine.program.lookup(name, scope, path);
  if (direct.length > 0) return direct;
  const type = owner === undefined ? record : findType(machine, { name: owner, scope: scope.slice(0, -1), args: [] });
  // A constructor does not hide its class.
  const members =
    type?.kind === 'record' ? membersOf(machine, type, name).entities.filter(({ path }) => path.at(-1) !== name) : [];
  return members.length > 0 || owner !== undefined ? members : machine.program.lookup(name, scope, path);
}

export function membersOf(
  machine: Machine,
  record: RecordType,
  name: string,
): { owner: RecordType; entities: readonly Entity[] } {
  const { declaration, scope } = record;
  const entities = machine.program.isTopLevel(declaration)
    ? machine.program.members(scope, name)
    : declaration
        .members(name)
        .filter((member) => declares(member, name))
        .map((member) => ({ declaration: member, path: scope }));
  for (const base of entities.length === 0 ? record.bases : []) {
    const inherited = base.kind === 'record' ? membersOf(machine, base, name) : undefined;
    if (inherited?.entities.length) return inherited;
  }
  return { owner: record, entities };
}

export function contextOf(record: RecordType, self?: Cell): Context {
  return { path: record.scope, record, self, templateArguments: record.templateArguments };
}

export function bindTemplateArguments(
  machine: Machine,
  parameters: readonly string[],
  args: readonly TemplateArgument[],
): Map<string, Type | bigint> {
  const bound = new Map<string, Type | bigint>();
  args.forEach(({ type, value }, at) => {
    const isType = type && (!value || findType(machine, type));
    const number = !isType && value ? valueOf(machine, value) : undefined;
    const meaning = isType ? resolveType(machine, type) : number?.kind === 'int' ? number.value : undefined;
    if (meaning !== undefined) bound.set(parameters[at] ?? '', meaning);
  });
  return bound;
}

/** The type that an alias, enum or class declaration makes. Without `path` it is local, and sees the current scope. */
export function declaredType(
  machine: Machine,
  { declaration, path }: { declaration: Declaration; path?: readonly string[] },
  args: readonly TemplateArgument[] = [],
): Type {
  const isTemplate = declaration.kind === 'record' && declaration.templateParameters.length > 0;
  const cached = path && !isTemplate ? machine.types.get(declaration) : undefined;
  if (cached) return cached;
  if (machine.frame.depth > BUDGETS.callDepth) return OPAQUE;
  const { templateArguments: outer } = machine.frame.context;
  const bound = isTemplate ? bindTemplateArguments(machine, declaration.templateParameters, args) : outer;
  const make = (): Type => {
    if (declaration.kind === 'alias') return resolveType(machine, declaration.type);
    if (declaration.kind === 'record') return recordType(machine, declaration, path ?? [], bound ?? new Map());
    if (declaration.kind !== 'enum') return OPAQUE;
    const names = declaration.enumerators.filter(({ name }) => !/(count|max|num|last)/i.test(name));
    const isDense =
      names.length > 1 &&
      declaration.enumerators.every(
        ({ value }, at) => !value || (at === 0 && value.kind === 'number' && value.value === 0n),
      );
    const last = declaration.enumerators.lastIndexOf(names.at(-1) as (typeof names)[number]);
    return isDense ? { ...INT, max: BigInt(last) } : intType(64, true);
  };
  if (!path) return make();
  // A declaration that names itself sees a type out of sight.
  machine.types.set(declaration, { kind: 'opaque', name: declaration.name });
  const type = machine.inContext({ path, templateArguments: bound }, make);
  if (bound?.size) machine.types.delete(declaration);
  else machine.types.set(declaration, type);
  return type;
}

function recordType(
  machine: Machine,
  declaration: RecordDeclaration,
  path: readonly string[],
  templateArguments: ReadonlyMap<string, Type | bigint>,
): Type {
  if (declaration.isUnion) return { kind: 'opaque', name: declaration.name };
  const fieldTypes = new Map<string, Type | undefined>();
  const record: RecordType = {
    kind: 'record',
    declaration,
    scope: [...path, declaration.name],
    bases: declaration.bases.map((base) => resolveType(machine, base)),
    templateArguments,
    fieldType(name) {
      if (!fieldTypes.has(name)) {
        fieldTypes.set(name, undefined);
        const field = declaration.members(name).find((member) => member.kind === 'variable');
        const own = field && machine.inContext(contextOf(record), () => resolveType(machine, field.type));
        const inherited = (): Type | undefined =>
          record.bases.map((base) => childType(base, name)).find((type) => type !== OPAQUE);
        fieldTypes.set(
          name,
          field?.type.isReference && own ? { kind: 'pointer', to: own, isReference: true } : (own ?? inherited()),
        );
      }
      return fieldTypes.get(name);
    },
  };
  return record;
}
