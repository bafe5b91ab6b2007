import type { List } from '../model/list';
import type { Dependency, RenderPass, Version } from '../model/render-pass';
import type { Call, Datum, Scalar, Span, Struct } from '../model/values';
import type { Target } from '../vulkan/target';
import type { Vuid } from '../vulkan/vuids';

export type Severity = 'error' | 'warning' | 'information' | 'hint';
export type Code = Vuid | `SYNC-HAZARD-${string}` | `BestPractices-${string}` | `vkpass-${string}`;

/** An edit in terms of values; `ide` turns it into text, in the user's spelling. Names are those of the C API. */
export type Change =
  | { readonly kind: 'addBits'; readonly target: Scalar; readonly bits: readonly string[] }
  | { readonly kind: 'removeBits'; readonly target: Scalar; readonly bits: readonly string[] }
  | { readonly kind: 'set'; readonly target: Scalar; readonly value: string | number }
  /** Adds a dependency and raises the count. Each member is a number, or names to join with `|`. */
  | {
      readonly kind: 'addDependency';
      readonly list: List<Dependency>;
      readonly members: Readonly<Record<string, number | readonly string[]>>;
    };

export interface Fix {
  readonly title: string;
  /** False for a fix that guesses intent or changes what is rendered. */
  readonly safe: boolean;
  readonly changes: readonly Change[];
}

export interface Report {
  /** A version picks the id from the rule's `{ v1, v2 }`. Defaults to the version of what the check was given. */
  readonly code?: Code | Version;
  /** The text to change. */
  readonly at: Datum | Span;
  /** Narrows `at` to the operand that holds these bits. */
  readonly bits?: bigint;
  /** One sentence with the values. C names are respelled for `vulkan.hpp`, and a path's condition is added. */
  readonly message: string;
  /** Overrides the rule's. */
  readonly severity?: Severity;
  readonly notes?: readonly { readonly at: Datum | Span; readonly message: string }[];
  readonly fix?: Fix;
  readonly tag?: 'unnecessary' | 'deprecated';
  /** Dropped unless it holds on every path: on some paths only, it is likely to be what the code means. */
  readonly needsEveryPath?: boolean;
  /** For the graph: the faulty or missing dependency. A `dependency` check gets it by itself. */
  readonly edge?: Edge;
}

export interface Edge {
  readonly src: number;
  readonly dst: number;
  /** The dependency's index; absent when it is missing. */
  readonly index?: number;
}

export interface Context {
  report(report: Report): void;
  /** Only for a rule with `device`; such a rule runs once per target, and its findings name those that they fail on. */
  readonly target?: Target;
}

export interface Rule {
  /** Twins, or every id that the rule can report. */
  readonly ids: { readonly v1?: Code; readonly v2?: Code } | readonly Code[];
  /** What the rule demands, in one sentence of our own; a function where it differs by id. */
  readonly summary: string | ((code: Code) => string);
  /** Defaults to `error`. */
  readonly severity?: Severity;
  /** `required`: silent without a target. `optional`: also runs without one. */
  readonly device?: 'required' | 'optional';

  pass?(pass: RenderPass, context: Context): void;
  /** Each dependency of a pass, and each that no call consumes. */
  dependency?(dependency: Dependency, context: Context): void;
  /** Each struct that a pass, a loose dependency or a `call` holds or points at. */
  struct?(struct: Struct, context: Context): void;
  /** Each call that creates a pass, framebuffer or graphics pipeline, or begins a pass or dynamic rendering. */
  call?(call: Call, context: Context): void;
  /** The `vkCmd…`, begin, end and submit calls along one path through a function that begins or steps a pass. */
  recording?(calls: readonly Call[], context: Context): void;
}

export interface Note {
  readonly span: Span;
  readonly message: string;
}

export interface Finding {
  readonly code: Code;
  readonly severity: Severity;
  readonly message: string;
  readonly span: Span;
  readonly notes: readonly Note[];
  readonly fix?: Fix;
  readonly tag?: Report['tag'];
  readonly needsEveryPath?: boolean;
  readonly edge?: Edge;
  /** The names of the targets that it fails on. */
  readonly targets?: readonly string[];
}

export function codesOf({ ids }: Rule): readonly Code[] {
  return Object.values(ids);
}
