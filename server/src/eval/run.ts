// Runs one function with unknown parameters, or one table at file scope, and reports what Vulkan would receive.
import { textOf } from '../syntax/span';
import type { Span } from '../syntax/span';
import type { Chunk } from '../syntax/split';
import type { Declaration, FunctionDeclaration } from '../syntax/tree';
import type { Unit } from '../syntax/unit';
import { BudgetExceeded } from './budgets';
import { evaluate } from './expressions';
import { construct, initialize } from './initialize';
import { runBody, runClosure } from './invoke';
import type { Guard, Logic } from './logic';
import { LooseDependencies } from './loose';
import type { LooseDependency } from './loose';
import { Machine } from './machine';
import type { Event } from './machine';
import { globalVariable } from './names';
import { aliasesOf } from './places';
import { Program } from './program';
import { isAboutPasses } from './relevance';
import { contextOf, findType } from './resolve-type';
import { execute } from './statements';
import { leavesOf, unknownOf } from './values';
import type { Context, Created, Mystery, Value } from './values';

/** A handle that a function leaves in a member or global; `created` is absent for one of unknown making. */
export interface HandleWrite {
  readonly places: readonly string[];
  readonly created?: readonly Created[];
}

export interface Run {
  readonly logic: Logic;
  readonly doubtful: readonly Guard[];
  readonly events: readonly Event[];
  readonly loose: readonly LooseDependency[];
  /** The unknowns from outside the function that a pass holds or depends on. */
  readonly inputs: readonly Mystery[];
  readonly takesPass: boolean;
  readonly handleWrites: readonly HandleWrite[];
  readonly exhausted: readonly { readonly span: Span; readonly reason: string }[];
  /** A budget ended the run. */
  readonly wasCutShort: boolean;
  readonly hasSyntaxErrors: boolean;
  /** An internal error that ended the run. */
  readonly failure?: Error;
  /** See `Program`. */
  readonly namesAsked: ReadonlySet<string>;
  readonly mentionsAsked: ReadonlySet<string>;
}

export function run(unit: Unit, chunk: Chunk, stepBudget: number): Run {
  const program = new Program(unit);
  const machine = new Machine(program, chunk, { evaluate, execute, initialize, construct }, stepBudget);
  const dependencies = new LooseDependencies(machine);
  const { declarations, refusal, hasSyntaxErrors, guessedScopes } = unit.parse(chunk);
  const nameAt = Math.max(0, chunk.text.indexOf(chunk.names[0] ?? ''));
  const span = declarations[0] ?? { region: chunk, start: nameAt, end: nameAt + (chunk.names[0]?.length ?? 1) };
  machine.lifetimesAreKnown = !guessedScopes;
  let reason = refusal;
  let failure: Error | undefined;
  let loose: LooseDependency[] = [];
  let handleWrites: HandleWrite[] | undefined;
  try {
    const results = declarations.map((declaration) => runDeclaration(machine, declaration, chunk));
    loose = dependencies.collect(results[0]);
    handleWrites = handleWritesOf(machine);
  } catch (error) {
    if (error instanceof BudgetExceeded) reason = error.message;
    else if (isStackOverflow(error)) reason = 'it nests too deeply';
    else failure = error as Error;
  }
  machine.logic.renewBudget();
  const exhausted = reason === undefined ? machine.exhausted : [{ span, reason }];
  return {
    logic: machine.logic,
    doubtful: machine.doubtful,
    events: machine.events,
    loose,
    takesPass: machine.takesPass,
    inputs: [...machine.passInputs].filter(({ source }) => source),
    handleWrites: handleWrites ?? machine.handleWrites.map(({ cell }) => ({ places: aliasesOf(cell) })),
    // A caller adds to what its callee gave by itself, so nothing is missing when it stops early.
    exhausted: isAboutPasses(chunk) ? exhausted : [],
    wasCutShort: reason !== undefined,
    hasSyntaxErrors,
    failure,
    namesAsked: program.namesAsked,
    mentionsAsked: program.mentionsAsked,
  };
}

function isStackOverflow(error: unknown): boolean {
  return error instanceof RangeError && error.message.includes('call stack');
}

function runDeclaration(machine: Machine, declaration: Declaration, chunk: Chunk): Value | undefined {
  if (declaration.kind === 'function' && declaration.body) {
    const context = contextOfFunction(machine, declaration, chunk);
    return runBody(machine, declaration, context, [], undefined, undefined, ({ memberInitializers }) => {
      for (const { name, list } of memberInitializers) {
        if (context.self) machine.initialize(machine.child(context.self, name), { expression: list });
      }
    });
  }
  if (declaration.kind !== 'variable' || !declaration.initializer) return undefined;
  const value = globalVariable(machine, { declaration, path: chunk.scope, chunk });
  const held = value.kind === 'reference' ? value.cell.value : undefined;
  return held?.kind === 'closure' ? runClosure(machine, held, [], declaration) : undefined;
}

function contextOfFunction(
  machine: Machine,
  declaration: FunctionDeclaration,
  { scope: path, inRecord }: Chunk,
): Context {
  const name = path.at(-1);
  if (name === undefined || !(inRecord || textOf(declaration).includes('::'))) return { path };
  const type = machine.inContext({ path }, () => findType(machine, { name, scope: [], args: [] })) ?? {
    kind: 'opaque',
    name,
  };
  const members = machine.mystery('it is a member that other code sets', type, { source: 'shared' });
  const self = machine.allocate('this', 'outside', type, unknownOf(members, type));
  self.storage.place = name;
  return type.kind === 'record' ? contextOf(type, self) : { path, self };
}

function handleWritesOf({ handleWrites, logic, lastExit }: Machine): HandleWrite[] {
  const reach = new Map<string, Guard>();
  const writes = handleWrites
    .filter(({ value }) => value.kind !== 'int')
    .map((write) => ({ ...write, places: aliasesOf(write.cell) }));
  for (const {
    places: [place = ''],
    guard,
  } of writes)
    reach.set(place, logic.or(reach.get(place) ?? false, guard));
  return writes.map(({ places, value }) => {
    const created = leavesOf(value).filter((leaf) => leaf.kind === 'created');
    // Where the function can finish without the write, other code may have made the handle.
    const isCertain = logic.without(lastExit, reach.get(places[0] ?? '') ?? false) === false;
    return { places, created: isCertain && created.length === leavesOf(value).length ? created : undefined };
  });
}
