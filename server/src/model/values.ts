// Questions about values. Each predicate is false for an unknown value, so that unknown never yields a finding.
import type { Datum, Handle, Origin, Pointer, Scalar, Span, Struct } from '../eval/snapshot';
import { constant, flagNames, nameOf } from '../vulkan/constants';
import { typeInfo } from '../vulkan/types';

export type { Call, Datum, Handle, Origin, Pointer, Scalar, Span, Struct } from '../eval/snapshot';

/** `VK_SUBPASS_EXTERNAL` and `VK_ATTACHMENT_UNUSED`, as `numberOf` gives them. */
export const EXTERNAL = 0xffffffff;
export const UNUSED = 0xffffffff;

/** A number, or the name of a Vulkan constant. */
export type Constant = bigint | number | string;

export function valueOfConstant(value: Constant): bigint {
  return typeof value === 'string' ? constant(value) : BigInt(value);
}

export function numberOf(scalar: Scalar | undefined): number | undefined {
  return scalar?.value === undefined ? undefined : Number(scalar.value);
}

/** Known to be one of these. */
export function is(scalar: Scalar | undefined, ...values: Constant[]): boolean {
  return scalar?.value !== undefined && values.some((value) => valueOfConstant(value) === scalar.value);
}

/** Known to be none of these. */
export function isNot(scalar: Scalar | undefined, ...values: Constant[]): boolean {
  if (!scalar) return false;
  return values.map(valueOfConstant).every((value) => {
    if (scalar.value !== undefined) return value !== scalar.value;
    return (scalar.ones & ~value) !== 0n || (scalar.zeros & value) !== 0n;
  });
}

/** Known to have at least one of these bits. */
export function hasAny(scalar: Scalar | undefined, bits: Constant): boolean {
  return scalar !== undefined && (scalar.ones & valueOfConstant(bits)) !== 0n;
}

/** Known to have none of these bits. */
export function lacks(scalar: Scalar | undefined, bits: Constant): boolean {
  return scalar !== undefined && (valueOfConstant(bits) & ~scalar.zeros) === 0n;
}

export function areEqual(a: Scalar | undefined, b: Scalar | undefined): boolean {
  if (!a || !b) return false;
  return a.value !== undefined ? a.value === b.value : a.symbol !== undefined && a.symbol === b.symbol;
}

export function differ(a: Scalar | undefined, b: Scalar | undefined): boolean {
  return a?.value !== undefined && b?.value !== undefined && a.value !== b.value;
}

/** The value as a message shows it: constant names where the type has them. */
export function show(scalar: Scalar): string {
  const { type, value, ones } = scalar;
  const info = typeInfo(type);
  if (info?.isBitmask && (value ?? ones) !== 0n) {
    return [...flagNames(type, value ?? ones), ...(value === undefined ? ['…'] : [])].join(' | ');
  }
  if (value === undefined) return 'unknown';
  return (info?.category === 'enum' ? nameOf(type, value) : undefined) ?? String(value);
}

interface Holder {
  readonly members: Readonly<Record<string, Datum>>;
}

function memberOfKind<Kind extends Datum['kind']>(kind: Kind) {
  return (holder: Holder, name: string): Extract<Datum, { kind: Kind }> => {
    const member = holder.members[name];
    if (member?.kind !== kind) throw new Error(`${name} is not a ${kind} member`);
    return member as Extract<Datum, { kind: Kind }>;
  };
}

export const scalarAt: (struct: Holder, name: string) => Scalar = memberOfKind('scalar');
export const pointerAt: (struct: Holder, name: string) => Pointer = memberOfKind('pointer');
export const handleAt: (struct: Holder, name: string) => Handle = memberOfKind('handle');
export const structAt: (struct: Holder, name: string) => Struct = memberOfKind('struct');

/** The one struct that a pointer member is known to point at. */
export function pointee(pointer: Datum | undefined): Struct | undefined {
  const first = pointer?.kind === 'pointer' ? pointer.elements[0] : undefined;
  return first?.kind === 'struct' ? first : undefined;
}

export interface Chain {
  readonly structs: readonly Struct[];
  /** The chain is known to end after these, so a type that is not among them is absent. */
  readonly complete: boolean;
}

export function chainOf(struct: Struct): Chain {
  const structs: Struct[] = [];
  let link = struct.members.pNext;
  for (let next = pointee(link); next; next = pointee(link)) {
    structs.push(next);
    link = next.members.pNext;
  }
  return { structs, complete: link?.kind !== 'pointer' || link.state === 'null' };
}

/** Undefined when absent or unknown: ask `lacksChained` to tell which. */
export function chained(struct: Struct, type: string): Struct | undefined {
  return chainOf(struct).structs.find((link) => link.type === type);
}

export function lacksChained(struct: Struct, type: string): boolean {
  const { structs, complete } = chainOf(struct);
  return complete && structs.every((link) => link.type !== type);
}

/** A struct and every struct that it holds or points at. Handles are not followed. */
export function structsIn(datum: Datum, found: Struct[] = []): Struct[] {
  if (datum.kind === 'struct') {
    found.push(datum);
    for (const name in datum.members) structsIn(datum.members[name] as Datum, found);
  } else if (datum.kind === 'pointer') {
    for (const element of datum.elements) structsIn(element, found);
    for (const element of datum.floating) structsIn(element, found);
  }
  return found;
}

/** The write that brought these bits into a mask that several statements built. */
export function originOfBits(origin: Origin, bits: bigint): Origin {
  const { assignment, sources } = origin;
  if (!assignment || assignment.operator === '=' || !sources) return origin;
  const [before, added] = sources;
  if (assignment.operator === '|=' && ((added?.bits ?? 0n) & bits) !== 0n) return origin;
  return before?.how === 'written' && ((before.bits ?? 0n) & bits) !== 0n ? originOfBits(before, bits) : origin;
}

/** The text that the user must change. With `bits`, the one operand of a mask that holds them, if there is one. */
export function spanOf(datum: Datum, bits?: bigint): Span {
  if (datum.kind === 'struct') return datum.span;
  if (datum.origin.how !== 'written') return datum.owner?.span ?? datum.origin.span;
  if (bits === undefined) return datum.origin.span;
  let origin = originOfBits(datum.origin, bits);
  if (origin.assignment?.operator === '|=') origin = origin.sources?.[1] ?? origin;
  while (origin.expression?.kind === 'binary' && origin.expression.operator === '|') {
    const holders: Origin[] = (origin.sources ?? []).filter((source) => ((source.bits ?? 0n) & bits) !== 0n);
    if (holders.length !== 1 || !holders[0]) break;
    origin = holders[0];
  }
  return origin.span;
}

/** A scalar member of a struct that may be absent or unknown, such as a chained one. */
export function optionalScalar(struct: Struct | undefined, name: string): Scalar | undefined {
  return struct && scalarAt(struct, name);
}
