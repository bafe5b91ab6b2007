import type { Span } from '../syntax/span';
import type { Chunk } from '../syntax/split';
import type { Declaration, Expression, FunctionDeclaration, Statement } from '../syntax/tree';
import type { Guard } from './logic';
import { Memory } from './memory';
import type { Program } from './program';
import type { Call } from './snapshot';
import type { Type } from './types';
import type { Cell, Context, Mystery, Scope, Value } from './values';

export interface Variant<Payload> {
  readonly guard: Guard;
  readonly value: Payload;
}

/** Something as it is on each of the paths where it differs. */
export interface Variants<Payload> {
  readonly variants: readonly Variant<Payload>[];
  /** There were more than the budget allows. */
  readonly isSample: boolean;
}

/** One execution of a Vulkan call. */
export interface Event extends Variants<Call> {
  readonly name: string;
  readonly span: Span;
  /** The call, in the function that is being checked, that led here. */
  readonly entry: Span;
  readonly functionName: string;
  /** Only some attachments of a pass that is created out of sight. */
  readonly isSketch?: boolean;
}

/** A function that is running. */
export interface Frame {
  readonly context: Context;
  readonly declaration?: FunctionDeclaration;
  readonly returnType?: Type;
  readonly callSite?: Span;
  readonly caller?: Frame;
  readonly depth: number;
  readonly returns: [Guard, Value | undefined][];
  /** The paths that wait at each label further down. */
  readonly jumps: Map<string, Guard>;
  /** The paths that have left the innermost loop or switch, and that have gone on to the loop's next turn. */
  broke: Guard;
  continued: Guard;
}

/** Code that is run only while it is cheap, or does something that matters. */
export interface Trial {
  /** Asked before each statement. Once it says yes, no statement runs until the trial ends. */
  isSpent(): boolean;
}

/** An argument of a call. A braced list has no value until its parameter gives it a type. */
export interface Argument {
  readonly expression: Expression;
  readonly value?: Value;
}

/** The parts of the interpreter call each other through these, since the language is recursive and imports are not. */
export interface Semantics {
  /** An lvalue or an object gives a reference; see `load`. */
  evaluate(machine: Machine, expression: Expression): Value;
  execute(machine: Machine, statement: Statement): void;
  initialize(machine: Machine, cell: Cell, argument: Argument): void;
  /** Runs a constructor. `site` is the list or call that holds the arguments, or the declaration that has none. */
  construct(machine: Machine, cell: Cell, args: readonly Argument[], site: Span): void;
}

export class Machine extends Memory {
  frame: Frame = newFrame({ path: [] });
  scope: Scope = newScope();
  readonly events: Event[] = [];

  /** Budgets that were passed without ending the run. */
  readonly exhausted: { span: Span; reason: string }[] = [];
  /** Handles stored where other functions can read them. */
  readonly handleWrites: { cell: Cell; value: Value; guard: Guard }[] = [];
  /** The unknowns that a created pass holds, or that choose between its forms. */
  readonly passInputs = new Set<Mystery>();
  /** It uses a pass that it gets as a parameter. */
  takesPass = false;
  readonly consumed = new Set<Cell>();
  readonly globals = new Map<Declaration | string, Value>();
  readonly types = new Map<Declaration | string, Type>();
  /** The results of unseen calls and the answers to `#if`s, by their spelling. */
  readonly assumptions: Mystery = this.mystery('');
  /** The paths that left the latest function through its last exit, not through an early one. */
  lastExit: Guard = true;
  /** Scopes are a guess in a function whose braces do not match. */
  lifetimesAreKnown = true;
  /** How many calls have become events, also in trials that were given up. */
  judgedCalls = 0;
  trial?: Trial;
  /** How often the trial of a function or loop was given up. */
  readonly failedTrials = new Map<Span | Chunk, number>();
  /** Within a loop of unknown length: what each loop inside it changed the last time, and whether as a counter. */
  loopChanges?: Map<Span, Map<Cell, boolean>>;

  constructor(
    readonly program: Program,
    readonly root: Chunk,
    private readonly semantics: Semantics,
    stepBudget: number,
  ) {
    super(stepBudget);
  }

  get isC(): boolean {
    return this.program.unit.language === 'c';
  }

  override get isInCallee(): boolean {
    return this.frame.callSite !== undefined;
  }

  evaluate(expression: Expression): Value {
    this.spend();
    return this.semantics.evaluate(this, expression);
  }

  execute(statement: Statement): void {
    this.spend();
    if (this.trial?.isSpent()) this.guard = false;
    else this.semantics.execute(this, statement);
  }

  initialize(cell: Cell, argument: Argument): void {
    this.semantics.initialize(this, cell, argument);
  }

  construct(cell: Cell, args: readonly Argument[], site: Span): void {
    this.semantics.construct(this, cell, args, site);
  }

  /** Runs `action` in a block, whose variables end with it. */
  inScope<Result>(end: Span, action: () => Result, parent: Scope | undefined = this.scope): Result {
    const outer = this.scope;
    const scope = (this.scope = newScope(parent));
    const { guard } = this;
    const result = action();
    if (scope.hasDestructor) this.noteUnseenCommands(end, guard);
    if (this.lifetimesAreKnown) for (const storage of scope.storages) storage.endedAt = end;
    this.scope = outer;
    return result;
  }

  /** Runs `action` as code that stands elsewhere, out of sight of the current locals. */
  inContext<Result>(context: Context, action: () => Result): Result {
    const { frame, scope } = this;
    this.frame = newFrame(context, frame);
    this.scope = newScope();
    const result = action();
    this.frame = frame;
    this.scope = scope;
    return result;
  }

  /** Marks the place in a recording where commands that we do not see may have been recorded. */
  noteUnseenCommands(span: Span, guard = this.guard): void {
    const last = this.events.at(-1);
    if (!last || (last.name === 'unseen' && last.variants[0]?.guard === guard)) return;
    const variants = [{ guard, value: { name: 'unseen', span, args: {} } }];
    this.events.push({ name: 'unseen', span, entry: span, functionName: '', variants, isSample: false });
  }

  /**
   * The paths on which undecidable `#if`s have these answers. One that `picksBody` counts as newer than any test in
   * that body, so that the bodies' conditions add up and do not multiply.
   */
  answering(answers: ReadonlyMap<string, boolean>, picksBody = false): Guard {
    let guard: Guard = true;
    for (const [question, answer] of answers) {
      const { mystery } = this.derive(
        this.assumptions,
        question,
        { kind: 'int', bits: 1, signed: false },
        { label: question, ...(picksBody && { id: 2 ** 29 + (this.assumptions.derived?.size ?? 0) }) },
      );
      guard = this.logic.and(guard, this.logic.within(mystery, BigInt(answer), BigInt(answer)));
    }
    return guard;
  }

  /** The call in the function that is being checked through which `span` was reached. */
  entryOf(span: Span): Span {
    let entry = span;
    for (let frame: Frame | undefined = this.frame; frame && entry.region !== this.root; frame = frame.caller) {
      entry = frame.callSite ?? entry;
    }
    return entry;
  }
}

export function newFrame(
  context: Context,
  caller?: Frame,
  callSite?: Span,
  declaration?: FunctionDeclaration,
  returnType?: Type,
): Frame {
  const depth = caller ? caller.depth + 1 : 0;
  return {
    context,
    caller,
    callSite,
    declaration,
    returnType,
    depth,
    returns: [],
    jumps: new Map(),
    broke: false,
    continued: false,
  };
}

export function newScope(parent?: Scope): Scope {
  return { parent, values: new Map(), storages: [], types: undefined, hasDestructor: false };
}
