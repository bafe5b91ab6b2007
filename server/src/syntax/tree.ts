// The small plain tree that the rest of the server reads. Every node is its own span.
import type { Span } from './span';

export interface TypeName {
  /** The last component, without `struct` or `enum`: `vector` in `std::vector<T>`. */
  readonly name: string;
  readonly scope: readonly string[];
  readonly args: readonly TemplateArgument[];
  /** Of the named type, so also of what a pointer to it points at. */
  readonly isConst: boolean;
  readonly pointers: number;
  /** `T *const`. */
  readonly isConstPointer?: boolean;
  readonly isReference: boolean;
  /** Array bounds, outermost first; undefined for `[]`. */
  readonly bounds: readonly (Expression | undefined)[];
  /** The operand of `decltype`. */
  readonly of?: Expression;
}

/** A lone name could be either, so it has both readings. */
export interface TemplateArgument {
  readonly type?: TypeName;
  readonly value?: Expression;
}

interface Node<Kind extends string> extends Span {
  readonly kind: Kind;
}

export interface NumberLiteral extends Node<'number'> {
  readonly value: bigint;
  readonly bits: 32 | 64;
  readonly signed: boolean;
}
export interface Name extends Node<'name'> {
  readonly name: string;
  readonly scope: readonly string[];
  readonly args?: readonly TemplateArgument[];
}
export interface Member extends Node<'member'> {
  readonly object: Expression;
  readonly name: string;
  readonly nameSpan: Span;
  readonly arrow: boolean;
  readonly args?: readonly TemplateArgument[];
}
export interface Index extends Node<'index'> {
  readonly object: Expression;
  readonly index: Expression;
}
/** Also `T(a, b)`: only the evaluator knows which names are types. */
export interface CallExpression extends Node<'call'> {
  readonly callee: Expression;
  readonly args: readonly Expression[];
}
export interface Unary extends Node<'unary'> {
  /** One of `- + ! ~ * &`, or `()` for parentheses. */
  readonly operator: string;
  readonly operand: Expression;
}
export interface Update extends Node<'update'> {
  readonly operator: '+' | '-';
  readonly prefix: boolean;
  readonly operand: Expression;
}
export interface Binary extends Node<'binary'> {
  /** The comma too. */
  readonly operator: string;
  readonly left: Expression;
  readonly right: Expression;
}
export interface Assignment extends Node<'assign'> {
  /** `=`, `|=` and so on. */
  readonly operator: string;
  readonly target: Expression;
  readonly value: Expression;
  /** The assignment is a whole statement that stands directly in a block, so another can be added after its `;`. */
  standsAlone?: boolean;
}
export interface Conditional extends Node<'conditional'> {
  readonly condition: Expression;
  readonly whenTrue: Expression;
  readonly whenFalse: Expression;
}
export interface Cast extends Node<'cast'> {
  readonly type: TypeName;
  readonly operand: Expression;
}
export interface SizeOf extends Node<'sizeof'> {
  readonly operand: TemplateArgument;
}
/** `{ … }`, or the `( … )` of `T name(a, b)`; the span includes the brackets. */
export interface List extends Node<'list'> {
  readonly items: readonly ListItem[];
  readonly parenthesized?: boolean;
}
export interface ListItem extends Span {
  /** `.a[1] =` is `['a', 1]`. Empty for a positional value. */
  readonly designators: readonly (string | Expression)[];
  readonly value: Expression;
}
/** `T{ … }`, `(T){ … }` and `new T( … )`. */
export interface Construction extends Node<'construct'> {
  readonly type: TypeName;
  readonly list?: List;
  readonly onHeap?: boolean;
}
export interface Lambda extends Node<'lambda'> {
  readonly function: FunctionDeclaration;
  /** Names captured by copy; `=` stands for all that `byReference` does not list. */
  readonly byCopy: readonly string[];
  readonly byReference: readonly string[];
}
/** Code that we do not understand. It may have written anything that it names. */
export interface Opaque extends Node<'opaque'> {
  readonly names: readonly string[];
}

export type Expression =
  | NumberLiteral
  | Node<'string'>
  | Name
  | Member
  | Index
  | CallExpression
  | Unary
  | Update
  | Binary
  | Assignment
  | Conditional
  | Cast
  | SizeOf
  | List
  | Construction
  | Lambda
  | Opaque;

/** The span is that of the declared name. */
export interface VariableDeclaration extends Node<'variable'> {
  readonly name: string;
  readonly type: TypeName;
  readonly initializer?: Expression;
  readonly isStatic: boolean;
  /** The whole declaration, with its `;`. */
  readonly statement: Span;
  /** At file scope, the initializer under each answer to the `#if`s in it that we cannot decide. */
  readonly alternatives?: readonly {
    readonly answers: ReadonlyMap<string, boolean>;
    readonly initializer: Expression;
  }[];
  /** The names of a structured binding. */
  readonly bindings?: readonly string[];
}
/** The span is that of the name. */
export interface FunctionDeclaration extends Node<'function'> {
  readonly name: string;
  readonly returns: TypeName;
  readonly parameters: readonly VariableDeclaration[];
  readonly templateParameters: readonly string[];
  readonly memberInitializers: readonly { readonly name: string; readonly list: List }[];
  readonly body?: Statement;
  readonly isVirtual: boolean;
  readonly isConst: boolean;
  readonly isStatic: boolean;
  readonly isVariadic: boolean;
}
export interface AliasDeclaration extends Node<'alias'> {
  readonly name: string;
  readonly type: TypeName;
}
export interface EnumDeclaration extends Node<'enum'> {
  readonly name: string;
  readonly isScoped: boolean;
  readonly enumerators: readonly { readonly name: string; readonly value?: Expression }[];
}
export interface RecordDeclaration extends Node<'record'> {
  readonly name: string;
  readonly isUnion: boolean;
  readonly bases: readonly TypeName[];
  readonly templateParameters: readonly string[];
  /** Members are parsed on demand: most of a large class never matters. */
  members(name: string): readonly Declaration[];
  fields(): readonly VariableDeclaration[];
}

export type Declaration =
  VariableDeclaration | FunctionDeclaration | AliasDeclaration | EnumDeclaration | RecordDeclaration;

export interface Block extends Node<'block'> {
  readonly statements: readonly Statement[];
}
export interface Declarations extends Node<'declare'> {
  readonly declarations: readonly Declaration[];
}
export interface ExpressionStatement extends Node<'expression'> {
  readonly expression: Expression;
}
export interface If extends Node<'if'> {
  readonly condition: Expression;
  readonly whenTrue: Statement;
  readonly whenFalse?: Statement;
}
export interface Switch extends Node<'switch'> {
  readonly subject: Expression;
  /** A case without a value is `default`. */
  readonly cases: readonly { readonly value?: Expression; readonly statements: readonly Statement[] }[];
}
export interface Loop extends Node<'loop'> {
  readonly condition?: Expression;
  readonly step?: Expression;
  readonly body: Statement;
  readonly testsFirst: boolean;
}
export interface RangeLoop extends Node<'range'> {
  readonly variable: VariableDeclaration;
  readonly range: Expression;
  readonly body: Statement;
}
export interface Return extends Node<'return'> {
  readonly value?: Expression;
}
export interface Jump extends Node<'goto'> {
  readonly label: string;
}
export interface Label extends Node<'label'> {
  readonly label: string;
}
/** A function body as it reads under each answer to the `#if`s that we cannot decide. */
export interface Configurations extends Node<'configurations'> {
  readonly options: readonly { readonly answers: ReadonlyMap<string, boolean>; readonly body: Statement }[];
}

/** An undecidable `#if` around whole statements. What they declare outlives it. */
export interface Ifdef extends Node<'ifdef'> {
  readonly question: string;
  readonly whenTrue: readonly Statement[];
  readonly whenFalse: readonly Statement[];
}

export type Statement =
  | Ifdef
  | Block
  | Declarations
  | ExpressionStatement
  | If
  | Switch
  | Loop
  | RangeLoop
  | Return
  | Jump
  | Label
  | Configurations
  | Node<'break'>
  | Node<'continue'>
  | Node<'throw'>;
