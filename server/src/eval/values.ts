// The interpreter runs all paths at once: where they differ, a value is a choice between guarded cases.
import type { Span } from '../syntax/span';
import type { Expression, Lambda } from '../syntax/tree';
import type { Guard, Variable } from './logic';
import type { Origin, Struct } from './snapshot';
import { INT, wrap } from './types';
import type { IntType, RecordType, Type } from './types';

export interface Int {
  readonly kind: 'int';
  readonly value: bigint;
  readonly type: IntType;
  readonly origin?: Origin;
}

export interface Mystery extends Variable {
  /** A clause that says why it is unknown. */
  readonly why: string;
  /** Its members, and what is computed from it, so that asking twice gives the same answer. */
  derived?: Map<string | number, Mystery>;
  pointee?: Cell;
  /** It comes from a parameter of the function that is being checked, or from a member or global. */
  source?: 'parameter' | 'shared';
  /** Where it was first read from. */
  home?: Cell;
  /** A copy of the object around its home has it too. */
  hasTwin?: boolean;
  /** Assumed, not known, to be the same each time: good for relating conditions, not for comparing values. */
  isAssumed?: boolean;
  /** A counter after a loop lies beyond this one, the same counter within the loop. */
  follows?: Mystery;
}

/** `mystery + offset`, with some bits perhaps known. */
export interface Unknown {
  readonly kind: 'unknown';
  readonly mystery: Mystery;
  readonly offset: bigint;
  readonly ones: bigint;
  readonly zeros: bigint;
  readonly type: Type;
  readonly origin?: Origin;
}

/** What every part of an object holds until something writes it. `default` runs constructors; `zero` is `memset`. */
export interface Fill {
  readonly kind: 'fill';
  readonly mode: 'zero' | 'default' | 'uninitialized';
  readonly origin: Origin;
}

export interface Address {
  readonly kind: 'address';
  readonly cell: Cell;
  /** For an address inside a vector: how often its buffer had moved. */
  readonly epoch?: Value;
  readonly origin?: Origin;
}

/** An lvalue, or a temporary object. */
export interface Reference {
  readonly kind: 'reference';
  readonly cell: Cell;
  readonly origin?: undefined;
}

export interface Created {
  readonly kind: 'created';
  readonly identity: string;
  readonly createInfo?: Struct;
  readonly at: Span;
  readonly origin?: Origin;
}

export interface Closure {
  readonly kind: 'closure';
  readonly lambda: Lambda;
  readonly scope: Scope;
  readonly context: Context;
  readonly origin?: Origin;
}

export type Leaf = Int | Unknown | Fill | Address | Reference | Created | Closure;

export interface Case {
  readonly when: Guard;
  readonly value: Leaf;
}

export interface Choice {
  readonly kind: 'choice';
  readonly cases: readonly Case[];
}

export type Value = Leaf | Choice;

/** A variable, temporary or allocation. */
export interface Storage {
  readonly name: string;
  /** `outside` memory was there before the function that is being checked, and outlives it. */
  readonly kind: 'local' | 'parameter' | 'temporary' | 'heap' | 'outside';
  readonly serial: number;
  /** The paths on which it exists. */
  readonly born: Guard;
  isConst?: boolean;
  /** A name under which other functions know it. */
  place?: string;
  endedAt?: Span;
  /** It was moved or returned, so what pointed into it may now point into another object. */
  moved?: boolean;
}

/** Orders the reads of cells against the turns of loops. */
let clock = 0;

/** A time after every read so far. */
export function tick(): number {
  return ++clock;
}

export class Cell {
  children?: Map<string | number, Cell>;
  /** Some element's index is unknown. */
  hasFloating = false;
  /** Of a Vulkan struct: a short range that stands for it. */
  span?: Span;
  isCopy = false;
  wasCopied = false;
  readAt = 0;

  constructor(
    public type: Type,
    /** Looking here is no read: nothing that the program does may depend on it. */
    public held: Value,
    readonly storage: Storage,
    readonly parent?: Cell,
    readonly key?: string | number,
    /** Of an element whose index is unknown. */
    readonly index?: Unknown,
  ) {}

  /** For an object with parts: what the parts hold that `children` lacks. */
  get value(): Value {
    this.readAt = clock;
    return this.held;
  }
}

/** Where code stands, for looking up names. */
export interface Context {
  readonly path: readonly string[];
  readonly record?: RecordType;
  readonly self?: Cell;
  readonly templateArguments?: ReadonlyMap<string, Type | bigint>;
}

export interface Scope {
  readonly parent?: Scope;
  readonly values: Map<string, Value>;
  types?: Map<string, Type>;
  readonly storages: Storage[];
  /** Code that is not run may record commands at its end. */
  hasDestructor?: boolean;
}

export function written(expression: Expression, bits?: bigint, sources?: readonly (Origin | undefined)[]): Origin {
  const known = sources?.map((source) => source ?? originOf(expression, 'written'));
  return originOf(expression, 'written', expression, bits, known);
}

// The objects below are made at every step. Each kind is spelled out whole, in one order, because V8 gives a copy that
// gains a key a shape of its own, and is slow on code that meets many shapes.

export function originOf(
  span: Span,
  how: Origin['how'],
  expression?: Expression,
  bits?: bigint,
  sources?: readonly Origin[],
): Origin {
  return { span, how, expression, bits, sources, assignment: undefined, usedAt: undefined, variable: undefined };
}

function reoriginate(leaf: Leaf, origin: Origin | undefined): Leaf {
  if (leaf.kind === 'int') return { kind: 'int', value: leaf.value, type: leaf.type, origin };
  if (leaf.kind === 'address') return { kind: 'address', cell: leaf.cell, epoch: leaf.epoch, origin };
  if (leaf.kind !== 'unknown') return { ...leaf, origin } as Leaf;
  const { mystery, offset, ones, zeros, type } = leaf;
  return { kind: 'unknown', mystery, offset, ones, zeros, type, origin };
}

export function int(value: bigint | number | boolean, type: IntType = INT, origin?: Origin): Int {
  return { kind: 'int', value: wrap(BigInt(value), type), type, origin };
}

export function unknownOf(mystery: Mystery, type: Type): Unknown {
  return { kind: 'unknown', mystery, offset: 0n, ones: 0n, zeros: 0n, type, origin: undefined };
}

export function reference(cell: Cell): Reference {
  return { kind: 'reference', cell };
}

export function onesOf(leaf: Leaf): bigint | undefined {
  return leaf.kind === 'int' ? leaf.value : leaf.kind === 'unknown' ? leaf.ones : undefined;
}

export function leavesOf(value: Value): readonly Leaf[] {
  return value.kind === 'choice' ? value.cases.map((each) => each.value) : [value];
}

/** Changes each case without regard to its path. */
export function mapLeaves(value: Value, change: (leaf: Leaf) => Leaf): Value {
  if (value.kind !== 'choice') return change(value);
  return { kind: 'choice', cases: value.cases.map(({ when, value: leaf }) => ({ when, value: change(leaf) })) };
}

export function withOrigin(value: Value, origin: (leaf: Leaf) => Origin | undefined): Value {
  if (value.kind === 'choice') return mapLeaves(value, (leaf) => withOrigin(leaf, origin) as Leaf);
  return value.kind === 'reference' || value.kind === 'fill' ? value : reoriginate(value, origin(value));
}

/** Makes `expression` the origin of a value that it computed. */
export function from(expression: Expression, value: Value): Value {
  return withOrigin(value, (leaf) => written(expression, onesOf(leaf)));
}

export function isSameLeaf(a: Leaf, b: Leaf): boolean {
  if (a === b) return true;
  if (a.kind === 'int') return b.kind === 'int' && a.value === b.value;
  if (a.kind === 'unknown') return b.kind === 'unknown' && a.mystery === b.mystery && a.offset === b.offset;
  if (a.kind === 'fill') return b.kind === 'fill' && a.mode === b.mode;
  if (a.kind === 'address') return b.kind === 'address' && a.cell === b.cell && a.epoch === b.epoch;
  if (a.kind === 'created') return b.kind === 'created' && a.createInfo === b.createInfo && a.identity === b.identity;
  return a.kind === 'reference' && b.kind === 'reference' && a.cell === b.cell;
}
