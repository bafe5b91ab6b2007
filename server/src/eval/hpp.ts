// The constructors and setters of vulkan.hpp's structs, which all follow from the members in the registry.
import type { Span } from '../syntax/span';
import type { MemberInfo } from '../vulkan/structs';
import { load, typeOf } from './access';
import { truthOf } from './arithmetic';
import { sequenceOf } from './containers';
import type { Argument, Machine } from './machine';
import { isAggregate, memberType, vulkanOf } from './types';
import type { Type, VulkanType } from './types';
import { int, reference } from './values';
import type { Cell, Value } from './values';

export function constructHppStruct(machine: Machine, cell: Cell, type: VulkanType, args: readonly Argument[]): boolean {
  const { members, isUnion } = type.info;
  if (isUnion) return false;
  const ordered = [
    ...members.filter(({ name }) => name !== 'sType' && name !== 'pNext'),
    ...members.filter(({ name }) => name === 'pNext'),
  ];
  const counts = new Set(members.map(({ length }) => length));
  const withProxies = ordered.filter(({ name }) => !counts.has(name));
  const usesProxies = looksLikeProxies(machine, ordered, withProxies, args);
  const parameters = usesProxies ? withProxies : ordered;
  if (usesProxies === undefined || args.length > parameters.length) return false;
  const counted = new Set<string | undefined>();
  args.forEach((argument, at) => {
    const member = parameters[at] as MemberInfo;
    // Of two arrays with one count, such as colour and resolve references, the first sets it.
    if (usesProxies && member.length) setSequence(machine, cell, member, argument, !counted.has(member.length));
    else machine.initialize(machine.child(cell, member.name), argument);
    counted.add(member.length);
  });
  return true;
}

/**
 * Tells the constructor that takes array proxies from the one that takes counts and pointers.
 * Undefined when the arguments' types do not say, unless both give the same.
 */
export function looksLikeProxies(
  machine: Machine,
  plain: readonly MemberInfo[],
  withProxies: readonly MemberInfo[],
  args: readonly Argument[],
): boolean | undefined {
  if (plain.length === withProxies.length || args.length > withProxies.length) return false;
  let isAmbiguous = false;
  for (const [at, { expression, value }] of args.entries()) {
    const [asPlain, asProxy] = [plain[at] as MemberInfo, withProxies[at] as MemberInfo];
    if (asPlain === asProxy && !asPlain.length) continue;
    if (!value) {
      if (expression.kind === 'list' && expression.items.length > 0 && asProxy.length) return true;
      continue;
    }
    const type = typeOf(value);
    const isNull = /^(nullptr|NULL)$/.test(expression.region.text.slice(expression.start, expression.end));
    const isPointer = type.kind === 'pointer' || typeOf(load(machine, value, expression)).kind === 'pointer';
    if (type.kind === 'opaque') isAmbiguous = true;
    else if (asProxy.length && asPlain.pointer === 0) {
      const takesNumbers = memberType({ ...asProxy, pointer: 0 }, true).kind === 'int';
      if (isNull || isAggregate(type) || type.kind === 'handle') return true;
      if (!takesNumbers || value.kind === 'int') return false;
      isAmbiguous = true;
    } else if (asProxy.length && !isNull && type.kind !== 'array') return !isPointer;
    else if (!asProxy.length && asPlain.pointer > 0 !== asProxy.pointer > 0)
      return (isPointer || isNull) === asProxy.pointer > 0;
  }
  return isAmbiguous ? undefined : true;
}

function setSequence(machine: Machine, cell: Cell, member: MemberInfo, argument: Argument, setsCount: boolean): void {
  const { to } = memberType(member, true) as Extract<Type, { kind: 'pointer' }>;
  const { data, size } = sequenceOf(machine, argument, to);
  const pointer = machine.child(cell, member.name);
  machine.write(pointer, data);
  // An empty container has no buffer, and a null resolve array differs from an empty one.
  if (!setsCount) machine.where(machine.logic.not(truthOf(machine, size)), () => machine.write(pointer, int(0)));
  else
    machine.initialize(machine.child(cell, member.length as string), { expression: argument.expression, value: size });
}

/** `setX(…)` on a `vk::` struct; undefined for any other method. */
export function callSetter(
  machine: Machine,
  cell: Cell,
  method: string,
  [argument, ...more]: readonly Argument[],
): Value | undefined {
  const members = vulkanOf(cell.type)?.info.members;
  if (!members || !argument || more.length > 0 || !method.startsWith('set')) return undefined;
  const suffix = method.slice('set'.length);
  const member = members.find(({ name }) => name.toLowerCase() === suffix.toLowerCase());
  const array = members.find(
    ({ name, length }) => length && (name === `p${suffix}` || name === `pp${suffix.slice(1)}`),
  );
  if (member) machine.initialize(machine.child(cell, member.name), argument);
  else if (array) setSequence(machine, cell, array, argument, true);
  else return undefined;
  return reference(cell);
}

/** The cells of a `vk::StructureChain`'s links; their keys keep them from being taken for an array. */
function linksOf(machine: Machine, chain: Cell): Cell[] {
  return chain.type.kind === 'chain' ? chain.type.links.map((_, at) => machine.child(chain, `.${at}`)) : [];
}

export function constructChain(machine: Machine, chain: Cell, args: readonly Argument[], site: Span): boolean {
  const links = linksOf(machine, chain);
  if (args.length > 0 && args.length !== links.length) return false;
  links.forEach((link, at) => {
    const [argument, next] = [args[at], links[at + 1]];
    if (argument) machine.initialize(link, argument);
    if (next)
      machine.write(machine.child(link, 'pNext'), {
        ...machine.addressOf(next),
        origin: { span: site, how: 'written' },
      });
  });
  return true;
}

/** `get<T>()` and `unlink<T>()`; undefined for any other method. */
export function callChainMethod(
  machine: Machine,
  chain: Cell,
  method: string,
  wanted: Type | undefined,
): Value | undefined {
  const links = linksOf(machine, chain);
  const link = wanted ? links.find(({ type }) => vulkanOf(type)?.info === vulkanOf(wanted)?.info) : links[0];
  if (!link || (method !== 'get' && method !== 'unlink')) return undefined;
  for (const other of method === 'unlink' ? links : []) {
    const next = machine.child(other, 'pNext');
    const pointsAtLink = machine.guardOf(machine.read(next), (leaf) => leaf.kind === 'address' && leaf.cell === link);
    machine.where(pointsAtLink, () => machine.write(next, machine.read(machine.child(link, 'pNext'))));
  }
  return reference(link);
}
