// Copies Vulkan data out of memory, as one path sees it.
import type { Span } from '../syntax/span';
import { structOfSType } from '../vulkan/structs';
import type { MemberInfo, StructInfo } from '../vulkan/structs';
import { BUDGETS } from './budgets';
import { sizeOf } from './containers';
import type { Machine } from './machine';
import { isElement, vectorAround } from './memory';
import { placeOf } from './places';
import type { Datum, Handle, Origin, Pointer, Scalar, Struct } from './snapshot';
import { isContainer, memberType, registryType, vulkanOf, wrap } from './types';
import type { Type } from './types';
import { leavesOf, originOf } from './values';
import type { Address, Cell, Leaf, Mystery, Value } from './values';
import type { Picker } from './variants';

const MAX_CHAIN = 24;
const UNWRITTEN = 'nothing visible writes it, and code out of sight may';

export class Capture {
  readonly unknowns: Mystery[] = [];
  private readonly open = new Set<Cell>();

  constructor(
    private readonly machine: Machine,
    private readonly picker: Picker,
    /** Stands for the origin of what has none. */
    private readonly site: Span,
    /** A Vulkan call takes the data, so the dependencies in it are not loose. */
    private readonly consumes: boolean,
  ) {}

  /** The members of a struct, or the arguments of a call. With `lenient`, what nobody wrote is unknown. */
  members(
    infos: readonly MemberInfo[],
    cellOf: (name: string) => Cell,
    fallback: Span,
    lenient: boolean,
  ): Record<string, Datum> {
    const members: Record<string, Datum> = {};
    for (const info of infos) {
      const count = info.length === undefined ? undefined : cellOf(info.length).value;
      members[info.name] = this.datum(cellOf(info.name), memberType(info, false), info.type, fallback, lenient, count);
    }
    return members;
  }

  struct(cell: Cell, info: StructInfo, lenient: boolean): Struct {
    this.machine.spend(2);
    if (this.consumes) this.machine.consumed.add(cell);
    const origin = this.leafOf(cell.value, true).origin;
    const span = cell.span ?? origin?.span ?? this.site;
    this.open.add(cell);
    // Which member of a union holds a value is not followed.
    const infos = info.isUnion ? [] : info.members;
    const members = this.members(infos, (name) => this.machine.child(cell, name), span, lenient);
    this.open.delete(cell);
    const spelling = vulkanOf(cell.type)?.hpp ? 'hpp' : 'c';
    const struct: Struct = {
      kind: 'struct',
      type: info.name,
      spelling,
      members,
      span,
      copied: cell.isCopy === true,
      origin: origin ?? originOf(span, 'written'),
      owner: undefined,
      member: undefined,
    };
    for (const { name } of infos) {
      const datum = members[name] as Datum;
      datum.owner = struct;
      datum.member = name;
    }
    return struct;
  }

  private datum(cell: Cell, type: Type, typeName: string, fallback: Span, lenient: boolean, count?: Value): Datum {
    if (type.kind === 'vulkan') return this.struct(cell, type.info, lenient);
    let leaf = type.kind === 'array' ? this.machine.addressOf(this.machine.child(cell, 0)) : this.leafOf(cell.value);
    // Memory that is uninitialized on only some paths is mostly so on paths that the code never takes.
    const isDoubtful =
      leaf.kind === 'fill' && leaf.mode === 'uninitialized' && (!this.consumes || this.hasRivals(cell.value));
    const origin: Origin = leaf.origin ?? originOf(fallback, 'written');
    if (isDoubtful || (lenient && origin.how !== 'written')) leaf = this.machine.unknown(UNWRITTEN);
    const shown: Origin =
      leaf.kind === 'unknown' && origin.how === 'uninitialized' ? { ...origin, how: 'omitted' } : origin;
    if (type.kind === 'handle') return this.handle(leaf, type.name, shown);
    if (type.kind === 'pointer') return this.pointer(leaf, type.to, typeName, shown, count);
    if (type.kind === 'array') return this.pointer(leaf, type.element, typeName, shown, undefined, type.length);
    // "No format found" is a failure path, not a format that the code means to use.
    if (
      typeName === 'VkFormat' &&
      leaf.kind === 'int' &&
      leaf.value === 0n &&
      origin.how === 'written' &&
      this.hasRivals(cell.value)
    ) {
      leaf = this.machine.unknown('the search for it may fail');
    }
    if (leaf.kind === 'unknown') this.unknowns.push(leaf.mystery);
    return scalarOf(leaf, type, typeName, shown);
  }

  private hasRivals(value: Value): boolean {
    const { logic, guard } = this.machine;
    return value.kind === 'choice' && value.cases.filter(({ when }) => logic.meets(guard, when)).length > 1;
  }

  /** With `any`, no path is split for it. */
  private leafOf(value: Value, any = false): Leaf {
    if (value.kind !== 'choice') return value;
    if (this.picker.isSpent && !any) return this.machine.blur(leavesOf(value), 'too many conditions decide it');
    const cases = value.cases.filter(({ when }) => this.picker.allows(when));
    const leaves = cases.map((each) => each.value);
    if (any && leaves[0]) return leaves[0];
    if (
      leaves.length > 1 &&
      leaves.every((leaf) => leaf.kind === 'unknown' && leaf.ones === 0n && !leaf.mystery.pointee)
    ) {
      return this.machine.blur(leaves, leaves[0]?.kind === 'unknown' ? leaves[0].mystery.why : '');
    }
    return this.picker.pick(cases, ({ when }) => when)?.value ?? this.machine.unknown('it has no value on this path');
  }

  private handle(leaf: Leaf, type: string, origin: Origin): Handle {
    const handle = {
      kind: 'handle',
      type,
      origin,
      state: undefined,
      identity: undefined,
      createInfo: undefined,
      createdAt: undefined,
      place: undefined,
      owner: undefined,
      member: undefined,
    } as const;
    if (leaf.kind === 'created')
      return { ...handle, state: 'live', identity: leaf.identity, createInfo: leaf.createInfo, createdAt: leaf.at };
    if (isZero(leaf)) return { ...handle, state: 'null' };
    if (leaf.kind !== 'unknown') return { ...handle, state: 'unknown' };
    const { id, home, source } = leaf.mystery;
    if (type === 'VkRenderPass' && source === 'parameter' && !home) this.machine.takesPass = true;
    return { ...handle, state: 'unknown', identity: `unknown ${id}`, place: home && placeOf(home) };
  }

  private pointer(leaf: Leaf, to: Type, typeName: string, origin: Origin, count?: Value, fixedCount = 1): Pointer {
    const empty = {
      kind: 'pointer',
      origin,
      state: undefined,
      elements: [],
      floating: [],
      capacity: undefined,
      why: undefined,
      endedAt: undefined,
      owner: undefined,
      member: undefined,
    } as const;
    if (isZero(leaf)) return { ...empty, state: 'null' };
    if (leaf.kind === 'fill') return { ...empty, state: 'uninitialized' };
    const address =
      leaf.kind === 'unknown' && leaf.mystery.pointee ? this.machine.addressOf(this.machine.pointee(leaf)) : leaf;
    if (address.kind !== 'address')
      return { ...empty, state: 'unknown', why: leaf.kind === 'unknown' ? leaf.mystery.why : undefined };
    const end = this.endOf(address);
    if (end)
      return address.cell.storage.moved
        ? { ...empty, state: 'unknown', why: 'its object was moved' }
        : { ...empty, state: 'dangling', ...end };

    let { cell } = address;
    if (isContainer(cell.type)) cell = this.machine.child(cell, 0);
    const type = to.kind === 'opaque' ? this.chainedType(cell) : to;
    const actual = vulkanOf(cell.type)?.info;
    const isForeign = type?.kind === 'vulkan' && cell.type.kind !== 'opaque' && actual !== type.info;
    if (!type || isForeign || type.kind === 'pointer' || this.open.has(cell) || this.open.size > MAX_CHAIN) {
      return {
        ...empty,
        state: typeName === 'void' || isForeign ? 'unknown' : 'valid',
        why: 'the type of what it points at is not followed',
      };
    }
    const read = (element: Cell, lenient: boolean): Datum => this.datum(element, type, typeName, origin.span, lenient);
    const wanted = count && this.leafOf(count);
    const length = !wanted
      ? fixedCount
      : wanted.kind === 'int'
        ? Number(BigInt.asUintN(32, wanted.value))
        : isZero(wanted)
          ? 0
          : undefined;
    const array = isElement(cell) ? cell.parent : undefined;
    if (!array || typeof cell.key !== 'number') {
      const capacity = array || cell.type.kind === 'opaque' ? undefined : 1;
      const isCertain = length !== undefined && length > 0;
      return {
        ...empty,
        state: 'valid',
        capacity,
        elements: isCertain ? [read(cell, false)] : [],
        floating: length === undefined ? [read(cell, true)] : [],
      };
    }

    const start = cell.key;
    const size = array.type.kind === 'opaque' ? undefined : this.leafOf(sizeOf(this.machine, array));
    const capacity = size?.kind === 'int' ? Math.max(0, Number(size.value) - start) : undefined;
    const atLeast = wanted?.kind === 'unknown' ? Math.max(0, Number(wanted.mystery.min + wanted.offset)) : 0;
    const certain = Math.min(length ?? atLeast, capacity ?? Infinity);
    if (certain > BUDGETS.elements && this.consumes) {
      this.machine.exhausted.push({
        span: this.machine.entryOf(this.site),
        reason: `an array has more than ${BUDGETS.elements} elements`,
      });
    }
    const elements = Array.from({ length: certain > BUDGETS.elements ? 0 : certain }, (_, at) =>
      read(this.machine.child(array, start + at), false),
    );
    const floating = [...(length === 0 ? [] : (array.children?.values() ?? []))]
      .filter(({ key, index }) =>
        index
          ? start === 0
          : length === undefined &&
            typeof key === 'number' &&
            key >= start + certain &&
            key < start + (capacity ?? Infinity),
      )
      .filter(hasKnownPart)
      .map((element) => read(element, !element.index));
    return { ...empty, state: 'valid', capacity, elements, floating };
  }

  private chainedType(cell: Cell): Type | undefined {
    const sType = cell.type.kind === 'opaque' ? cell.children?.get('sType')?.value : undefined;
    const info = sType?.kind === 'int' ? structOfSType(sType.value) : vulkanOf(cell.type)?.info;
    return info && registryType(info.name, false);
  }

  private endOf({ cell, epoch }: Address): Pick<Pointer, 'why' | 'endedAt'> | undefined {
    const { name, endedAt, moved } = cell.storage;
    if (endedAt) return this.consumes || moved ? { why: `${name} has gone out of scope`, endedAt } : undefined;
    const vector = vectorAround(cell);
    if (!vector || !epoch) return undefined;
    const [then, now] = [this.leafOf(epoch), this.leafOf(this.machine.child(vector, '#epoch').value)];
    if (then.kind !== 'int' || now.kind !== 'int' || then.value === now.value) return undefined;
    const vectorName = typeof vector.key === 'string' ? vector.key : name;
    return { why: `${vectorName} has since grown past what was reserved`, endedAt: now.origin?.span };
  }
}

function isZero(leaf: Leaf): boolean {
  return leaf.kind === 'int' ? leaf.value === 0n : leaf.kind === 'fill' && leaf.mode !== 'uninitialized';
}

export function hasKnownPart(cell: Cell): boolean {
  const isKnown = (leaf: Leaf): boolean =>
    leaf.origin?.how === 'written' && (leaf.kind !== 'unknown' || leaf.ones !== 0n);
  return leavesOf(cell.value).some(isKnown) || [...(cell.children?.values() ?? [])].some(hasKnownPart);
}

function scalarOf(leaf: Leaf, type: Type, typeName: string, origin: Origin): Scalar {
  const scalar = (ones: bigint, zeros: bigint, value?: bigint, why?: string, symbol?: number): Scalar => ({
    kind: 'scalar',
    type: typeName,
    origin,
    ones,
    zeros,
    value,
    why,
    symbol,
    owner: undefined,
    member: undefined,
  });
  if (type.kind !== 'int') {
    if (origin.how === 'uninitialized') origin = { ...origin, how: 'omitted' };
    return scalar(0n, 0n, undefined, 'it is not an integer');
  }
  const beyond = -1n << BigInt(type.bits);
  if (leaf.kind === 'int' || isZero(leaf)) {
    const value = leaf.kind === 'int' ? wrap(leaf.value, type) : 0n;
    return scalar(value & ~beyond, ~value | beyond, value);
  }
  if (leaf.kind !== 'unknown')
    return scalar(0n, 0n, undefined, leaf.kind === 'fill' ? 'it is uninitialized' : 'it is not an integer');
  const { mystery, offset, ones, zeros } = leaf;
  return scalar(
    ones & ~beyond,
    zeros | beyond,
    undefined,
    mystery.why,
    mystery.isAssumed || offset !== 0n ? undefined : mystery.id,
  );
}
