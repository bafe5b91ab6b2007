// What the interpreter hands on: Vulkan data as it stood, on one path, when a call consumed it.
import type { Span } from '../syntax/span';
import type { Assignment, Expression, VariableDeclaration } from '../syntax/tree';

export type { Span };

/** The text that made a value, and how the value got there. */
export interface Origin {
  /** The expression when written; else the initializer or declaration that left the value out. */
  readonly span: Span;
  /** `omitted` is zero or the default member value. */
  readonly how: 'written' | 'omitted' | 'uninitialized';
  /** Written: the value's expression (of a `?:`, the arm taken). Omitted: the list or call that left it out, if any. */
  readonly expression?: Expression;
  /** The assignment that stored the value; for `|=`, `expression` is its right side and `sources` has the old value. */
  readonly assignment?: Assignment;
  /** The operands of `expression`, or for a plain name the write of that variable. */
  readonly sources?: readonly Origin[];
  /** The bits known to be set at this point, to find which operand brought a bit. */
  readonly bits?: bigint;
  /** `expression` is a caller's argument; this is where the callee read the parameter. */
  readonly usedAt?: Span;
  /** The variable that the value initialized. */
  readonly variable?: VariableDeclaration;
}

interface Part {
  readonly origin: Origin;
  /** The struct and member that hold this value; absent for an argument or an array element. */
  owner?: Struct;
  member?: string;
}

/** An integer, enum or mask. All are unsigned in their C width, but for `int32_t` members. Floats are unknown. */
export interface Scalar extends Part {
  readonly kind: 'scalar';
  /** The registry's type: `uint32_t`, `VkImageLayout`, `VkAccessFlags`. */
  readonly type: string;
  /** Undefined unless every bit is known. */
  readonly value?: bigint;
  /** Bits known to be set, and known to be clear. */
  readonly ones: bigint;
  readonly zeros: bigint;
  /** Two unknown values with the same symbol are equal. */
  readonly symbol?: number;
  /** For an unknown value, a clause such as "it comes from pickFormat(), whose body is out of sight". */
  readonly why?: string;
}

export interface Struct extends Part {
  readonly kind: 'struct';
  /** The canonical C name, also for `vulkan.hpp`. */
  readonly type: string;
  readonly spelling: 'c' | 'hpp';
  /** Every member of the type; none of a union. */
  readonly members: Readonly<Record<string, Datum>>;
  /** A short range that stands for the struct: its name, or `deps[1]` in its first assignment, or its braces. */
  readonly span: Span;
  /** It began as a copy, so its origins may also feed the original. */
  readonly copied: boolean;
}

/** A pointer member, or an array held inline. */
export interface Pointer extends Part {
  readonly kind: 'pointer';
  readonly state: 'null' | 'valid' | 'dangling' | 'uninitialized' | 'unknown';
  /** The elements that the call certainly reads, by index. */
  readonly elements: readonly Datum[];
  /** Elements that the code wrote but whose index, or place within the count, is unknown. Unwritten members are unknown. */
  readonly floating: readonly Datum[];
  /** How many elements exist from the pointer on, when known. */
  readonly capacity?: number;
  /** Dangling: a clause such as "refs has gone out of scope", and where. Unknown: as for a scalar. */
  readonly why?: string;
  readonly endedAt?: Span;
}

export interface Handle extends Part {
  readonly kind: 'handle';
  readonly type: string;
  /** `live`: a visible call created it. An `unknown` handle may be null. */
  readonly state: 'null' | 'live' | 'unknown';
  /** Handles with the same identity are the same object; others may or may not be. */
  readonly identity?: string;
  /** Of a live handle. Across functions, what differs between the paths of its creation is unknown. */
  readonly createInfo?: Struct;
  readonly createdAt?: Span;
  /** The member or global that an unknown handle was read from. */
  readonly place?: string;
}

export type Datum = Scalar | Struct | Pointer | Handle;

export interface Call {
  /**
   * The canonical C command, also for `vulkan.hpp`. A create info handed to unseen code counts as its create command.
   * In a recording, `unseen` is code out of sight that may have recorded anything, or a loop of unknown length.
   */
  readonly name: string;
  /** The callee's name. */
  readonly span: Span;
  /** By the registry's parameter names. Outputs and allocators are left out. */
  readonly args: Readonly<Record<string, Datum>>;
}
