import { textOf } from '../syntax/span';
import type { Declaration, If, Ifdef, Return, Statement, Switch } from '../syntax/tree';
import { argumentOf, isObject, load, temporary, typeOf, valueOf } from './access';
import { combine, convert, truthOf } from './arithmetic';
import { declareVariable } from './declare';
import { endsCases, noteFailure, shortenWay } from './doubts';
import type { Guard } from './logic';
import { executeLoop, executeRangeLoop } from './loops';
import type { Machine } from './machine';
import { enumeratorOf, isWritten, localNamed } from './names';
import { repeatUnknownTimes } from './repeat';
import { declaredType, resolveType } from './resolve-type';
import { OPAQUE, holdsVulkan, isAggregate } from './types';
import { expandUnseen } from './unseen';
import { leavesOf, reference } from './values';
import type { Value } from './values';

export function execute(machine: Machine, statement: Statement): void {
  const { logic, frame } = machine;
  switch (statement.kind) {
    case 'block':
      return machine.inScope({ region: statement.region, start: statement.end - 1, end: statement.end }, () =>
        executeAll(
          machine,
          statement.statements,
          !frame.callSite && statement.start === frame.declaration?.body?.start,
        ),
      );
    case 'declare':
      return statement.declarations.forEach((declaration) => declare(machine, declaration));
    case 'expression':
      if (statement.expression.kind === 'name') expandUnseen(machine, statement.expression.name);
      return void machine.evaluate(statement.expression);
    case 'if':
      return executeIf(machine, statement);
    case 'switch':
      return executeSwitch(machine, statement);
    case 'loop':
      return executeLoop(machine, statement);
    case 'range':
      return executeRangeLoop(machine, statement);
    case 'configurations': {
      const guards = statement.options.map(({ answers }) => machine.answering(answers, true));
      machine.require(logic.any(guards));
      return statement.options.forEach(({ body }, at) =>
        machine.where(guards[at] as Guard, () => machine.execute(body)),
      );
    }
    case 'ifdef':
      return executeIfdef(machine, statement);
    case 'label':
      return;
    case 'return': {
      const value = returnValue(machine, statement);
      frame.returns.push([machine.guard, value]);
      if (!frame.callSite && !statement.value) machine.require(false);
      break;
    }
    case 'goto':
      frame.jumps.set(statement.label, logic.or(frame.jumps.get(statement.label) ?? false, machine.guard));
      break;
    case 'break':
      frame.broke = logic.or(frame.broke, machine.guard);
      break;
    case 'continue':
      frame.continued = logic.or(frame.continued, machine.guard);
      break;
    case 'throw':
      return machine.require(false);
  }
  machine.guard = false;
}

function executeAll(machine: Machine, statements: readonly Statement[], isOutermost = false): void {
  const { jumps } = machine.frame;
  const { guard, alive } = machine;
  for (const [at, statement] of statements.entries()) {
    if (statement.kind === 'label') {
      const { label, region, end } = statement;
      machine.guard = machine.logic.or(machine.guard, jumps.get(label) ?? false);
      jumps.delete(label);
      // A jump back to here makes the rest of the block a loop.
      if (
        machine.guard !== false &&
        new RegExp(`\\bgoto\\s+${label.replaceAll('$', '\\$')}\\b`).test(region.text.slice(end))
      ) {
        const rest = (): void => {
          executeAll(machine, statements.slice(at + 1));
          jumps.delete(label);
        };
        return repeatUnknownTimes(machine, rest, statement);
      }
    } else if (machine.guard !== false) {
      const before = machine.guard;
      machine.execute(statement);
      if (isOutermost && machine.guard !== before) shortenWay(machine, { guard, alive });
    }
  }
}

function executeIf(machine: Machine, statement: If, previous?: If): void {
  const { whenTrue, whenFalse } = statement;
  const holds = truthOf(machine, valueOf(machine, statement.condition));
  // The compiler picks the arm, by types that we may not see.
  if (typeof holds !== 'boolean' && /^if\s*constexpr/.test(textOf(statement))) machine.doubtful.push(machine.guard);
  const take = (arm: Statement): void => {
    if (typeof holds !== 'boolean') noteFailure(machine, [arm]);
    machine.execute(arm);
  };
  machine.where(holds, () => take(whenTrue));
  if (!whenFalse && !previous) return;
  machine.where(machine.logic.not(holds), () => {
    if (whenFalse?.kind === 'if') executeIf(machine, whenFalse, statement);
    else if (whenFalse) take(whenFalse);
    else if (previous && holds !== false && endsCases(previous, statement)) machine.doubtful.push(machine.guard);
  });
}

function executeIfdef(machine: Machine, { question, whenTrue, whenFalse }: Ifdef): void {
  const { scope } = machine;
  const holds = machine.answering(new Map([[question, true]]));
  const runArm = (when: Guard, statements: readonly Statement[]): { when: Guard; values: Map<string, Value> } => {
    const values = new Map<string, Value>();
    machine.scope = { parent: scope, values, storages: scope.storages, types: (scope.types ??= new Map()) };
    machine.where(when, () => executeAll(machine, statements));
    scope.hasDestructor ||= machine.scope.hasDestructor;
    machine.scope = scope;
    return { when, values };
  };
  const arms = [runArm(holds, whenTrue), runArm(machine.logic.not(holds), whenFalse)];
  // A name that an arm declares means something else under the other answer.
  for (const name of new Set(arms.flatMap(({ values }) => [...values.keys()]))) {
    const outer =
      localNamed(machine, name) ?? reference(temporary(machine, OPAQUE, machine.unknown('it depends on an #if')));
    scope.values.set(name, machine.choose(arms.map(({ when, values }) => [when, values.get(name) ?? outer])));
  }
}

function declare(machine: Machine, declaration: Declaration): void {
  const { scope } = machine;
  if (declaration.kind === 'function') return;
  if (declaration.kind !== 'variable') {
    if (declaration.kind === 'enum') enumeratorOf(machine, declaration);
    (scope.types ??= new Map()).set(declaration.name, declaredType(machine, { declaration }));
    return;
  }
  const { name, isStatic, initializer, region, statement } = declaration;
  if (!isStatic) return void declareVariable(machine, declaration, 'local');

  // A static keeps what earlier calls left in it, so its initializer counts only if nothing writes it.
  const type = resolveType(machine, declaration.type);
  const later = region.text.slice(statement.end);
  const mentions = [...later.matchAll(new RegExp(`\\b${name.replaceAll('$', '\\$')}\\b`, 'g'))].map(({ index }) => ({
    before: later.slice(Math.max(0, index - 80), index),
    after: later.slice(index + name.length, index + name.length + 120),
  }));
  const isFixed = initializer && (declaration.type.isConst || (holdsVulkan(type) && !isWritten(mentions)));
  if (isFixed) declareVariable(machine, declaration, 'fixed');
  else {
    const unknown = machine.unknown(`${name} is static, so an earlier call may have changed it`, type);
    scope.values.set(name, reference(machine.allocate(name, 'outside', type, unknown)));
  }
}

function returnValue(machine: Machine, { value: expression }: Return): Value | undefined {
  if (!expression) return undefined;
  const { declaration, returnType = OPAQUE } = machine.frame;
  const argument = argumentOf(machine, expression);
  const { value } = argument;
  if (value && declaration?.returns.isReference) return value;
  const loaded = value && load(machine, value, expression);
  const type = returnType.kind === 'opaque' && loaded ? typeOf(loaded) : returnType;
  if (loaded && !isAggregate(type) && leavesOf(loaded).every(({ kind }) => kind !== 'reference'))
    return convert(machine, loaded, type);
  for (const leaf of value ? leavesOf(value) : []) {
    if (leaf.kind === 'reference' && leaf.cell.storage.kind !== 'outside') leaf.cell.storage.moved = true;
  }
  const result = temporary(machine, type);
  machine.initialize(result, argument);
  return isObject(result) ? reference(result) : machine.read(result);
}

function executeSwitch(machine: Machine, statement: Switch): void {
  const { logic, frame } = machine;
  const subject = valueOf(machine, statement.subject);
  const entry = machine.guard;
  let unmatched = entry;
  const matches = statement.cases.map(({ value }) => {
    if (!value) return undefined;
    if (machine.trial?.isSpent()) return false;
    const guard = logic.and(unmatched, truthOf(machine, combine(machine, '==', subject, valueOf(machine, value))));
    unmatched = logic.without(unmatched, guard);
    return guard;
  });
  // The cases may cover all that the subject can be.
  if (unmatched !== entry && matches.filter((guard) => guard !== undefined).length > 1 && subject.kind === 'unknown') {
    machine.doubtful.push(unmatched);
  }
  const outerBroke = frame.broke;
  frame.broke = matches.includes(undefined) ? false : unmatched;
  machine.guard = false;
  machine.inScope(statement, () => {
    statement.cases.forEach(({ statements }, at) => {
      const entered = matches[at] ?? unmatched;
      machine.guard = logic.or(machine.guard, entered);
      if (machine.guard !== entry) noteFailure(machine, statements);
      executeAll(machine, statements);
    });
  });
  machine.guard = logic.or(machine.guard, frame.broke);
  frame.broke = outerBroke;
}
