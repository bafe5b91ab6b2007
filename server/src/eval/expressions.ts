import { INCLUDED_TEXT } from '../syntax/preprocess';
import { textOf } from '../syntax/span';
import type {
  Assignment,
  Binary,
  Cast,
  Construction,
  Expression,
  Index,
  Lambda,
  Member,
  SizeOf,
  Unary,
  Update,
} from '../syntax/tree';
import {
  argumentOf,
  cellOf,
  dereference,
  elementAt,
  isObject,
  load,
  store,
  temporary,
  typeOf,
  valueOf,
} from './access';
import { combine, convert, operate, truthOf } from './arithmetic';
import { callMethod, evaluateCall } from './calls';
import { itemAt } from './containers';
import { deduceContainer, isDeducible } from './declare';
import { assignList } from './initialize';
import { byteSize } from './library';
import { newScope } from './machine';
import type { Machine } from './machine';
import { extentOf } from './memory';
import { evaluateName, localNamed, memberOf } from './names';
import { findType, membersOf, resolveType } from './resolve-type';
import { OPAQUE, SIZE, intType, isContainer, vulkanOf } from './types';
import { expandUnseen, operateUnseen } from './unseen';
import { from, int, leavesOf, onesOf, reference, withOrigin, written } from './values';
import type { Cell, Scope, Value } from './values';

export function evaluate(machine: Machine, expression: Expression): Value {
  switch (expression.kind) {
    case 'number':
      return int(expression.value, intType(expression.bits, expression.signed), written(expression, expression.value));
    case 'string':
      return machine.addressOf(temporary(machine, OPAQUE));
    case 'name':
      return evaluateName(machine, expression);
    case 'member':
      return evaluateMember(machine, expression);
    case 'index':
      return evaluateIndex(machine, expression);
    case 'call':
      return surface(expression, evaluateCall(machine, expression));
    case 'unary':
      return evaluateUnary(machine, expression);
    case 'update':
      return evaluateUpdate(machine, expression);
    case 'binary':
      return evaluateBinary(machine, expression);
    case 'assign':
      return evaluateAssignment(machine, expression);
    case 'conditional': {
      const holds = truthOf(machine, valueOf(machine, expression.condition));
      const arms = [
        [holds, expression.whenTrue],
        [machine.logic.not(holds), expression.whenFalse],
      ] as const;
      return surface(
        expression,
        machine.choose(arms.map(([when, arm]) => [when, machine.where(when, () => evaluateArm(machine, arm))])),
      );
    }
    case 'cast':
      return evaluateCast(machine, expression);
    case 'sizeof':
      return from(expression, evaluateSizeOf(machine, expression));
    case 'list': {
      const cell = temporary(machine, deduceContainer(machine, 'array', expression));
      machine.initialize(cell, { expression });
      return reference(cell);
    }
    case 'construct':
      return evaluateConstruction(machine, expression);
    case 'lambda':
      return {
        kind: 'closure',
        lambda: expression,
        scope: capture(machine, expression),
        context: machine.frame.context,
      };
    case 'opaque':
      if (expression.names.includes(INCLUDED_TEXT)) expandUnseen(machine, INCLUDED_TEXT);
      for (const name of expression.names) {
        const named =
          localNamed(machine, name) ?? evaluateName(machine, { ...expression, kind: 'name', name, scope: [] });
        for (const leaf of leavesOf(named))
          if ('cell' in leaf) machine.forgetQuietly(leaf.cell, 'code that does not parse may change it');
      }
      return from(expression, machine.unknown('this kind of expression is not followed'));
  }
}

/** An arm stays an lvalue, unless it is a plain variable that a finding should point at. */
function evaluateArm(machine: Machine, arm: Expression): Value {
  const value = machine.evaluate(arm);
  return leavesOf(value).some(
    (leaf) => leaf.kind === 'reference' && isObject(leaf.cell) && leaf.cell.type.kind !== 'array',
  )
    ? value
    : load(machine, value, arm);
}

/** Parentheses, casts and the like leave the origin on what is inside, unless that is a macro's body. */
function surface(expression: Expression, value: Value): Value {
  const isBuried = (leaf: { origin?: { span: { inMacro?: boolean } } }): boolean => leaf.origin?.span.inMacro === true;
  if (expression.inMacro || !leavesOf(value).some(isBuried)) return value;
  return withOrigin(value, (leaf) => (isBuried(leaf) ? written(expression, onesOf(leaf)) : leaf.origin));
}

function evaluateMember(machine: Machine, expression: Member): Value {
  const holder = machine.evaluate(expression.object);
  const object = expression.arrow ? dereference(machine, load(machine, holder, expression.object)) : holder;
  return machine.each(object, (leaf) => {
    // `vk::ResultValue`.
    if (leaf.kind === 'created' && expression.name === 'value') return leaf;
    const cell = cellOf(machine, leaf);
    if (vulkanOf(cell.type)) cell.span ??= expression.object;
    return memberOf(machine, cell, expression.name);
  });
}

function evaluateIndex(machine: Machine, expression: Index): Value {
  const object = machine.evaluate(expression.object);
  const index = valueOf(machine, expression.index);
  return machine.each(object, (leaf) => {
    const cell = leaf.kind === 'reference' ? leaf.cell : undefined;
    if (cell?.type.kind === 'record') {
      const args = [{ expression: expression.index, value: index }];
      return callMethod(machine, cell, { name: 'operator[]', span: expression, args, site: expression });
    }
    const isUntyped = cell?.type.kind === 'opaque' && leavesOf(cell.value).every(({ kind }) => kind !== 'address');
    if (cell && (isContainer(cell.type) || isUntyped)) return itemAt(machine, cell, index);
    return elementAt(machine, load(machine, leaf, expression.object), index);
  });
}

function evaluateUnary(machine: Machine, expression: Unary): Value {
  const { operator, operand } = expression;
  if (operator === '()') return surface(expression, machine.evaluate(operand));
  if (operator === '&')
    return from(
      expression,
      machine.each(machine.evaluate(operand), (leaf) => machine.addressOf(cellOf(machine, leaf))),
    );
  const value = valueOf(machine, operand);
  if (operator === '*') return dereference(machine, value);
  if (operator === '!') return from(expression, machine.boolean(machine.logic.not(truthOf(machine, value))));
  if (operator !== '~') return from(expression, combine(machine, operator, int(0), value));
  const inverted = machine.each(value, (leaf) => {
    const result = operate(machine, '^', leaf, int(-1));
    return leaf.kind === 'unknown' && result.kind === 'unknown'
      ? { ...result, ones: leaf.zeros, zeros: leaf.ones }
      : result;
  });
  return from(expression, inverted);
}

function evaluateUpdate(machine: Machine, expression: Update): Value {
  return machine.each(machine.evaluate(expression.operand), (target) => {
    const before = load(machine, target, expression);
    if (target.kind !== 'reference') return before;
    store(machine, target.cell, from(expression, combine(machine, expression.operator, before, int(1))));
    return expression.prefix ? load(machine, target, expression) : from(expression, before);
  });
}

function compute(machine: Machine, operator: string, left: Value, right: Value, expression: Expression): Value {
  return combine(machine, operator, left, right, (results, a, b) =>
    withOrigin(results, (result) => {
      if (result.kind === 'unknown' && result.offset === 0n) result.mystery.label ??= textOf(expression);
      return written(expression, onesOf(result), [a.origin, b.origin]);
    }),
  );
}

function evaluateBinary(machine: Machine, expression: Binary): Value {
  const { operator } = expression;
  const left = valueOf(machine, expression.left);
  if (operator === ',') return machine.evaluate(expression.right);
  if (operator !== '&&' && operator !== '||') {
    if (left.kind === 'reference' && hasOperator(machine, left.cell, operator)) {
      const args = [argumentOf(machine, expression.right)];
      return callMethod(machine, left.cell, { name: `operator${operator}`, span: expression, args, site: expression });
    }
    const right = machine.evaluate(expression.right);
    // `stream >> value` reads into it.
    if (
      operator === '>>' &&
      right.kind === 'reference' &&
      typeOf(left).kind === 'opaque' &&
      /cin|stream|file/i.test(textOf(expression.left))
    ) {
      machine.forget(right.cell, 'it is read from a stream');
    }
    const loaded = load(machine, right, expression.right);
    operateUnseen(machine, operator, left, loaded);
    return compute(machine, operator, left, loaded, expression);
  }
  const { logic } = machine;
  const first = truthOf(machine, left);
  const goesOn = operator === '&&' ? first : logic.not(first);
  const second = machine.where(goesOn, () => truthOf(machine, valueOf(machine, expression.right))) ?? false;
  return from(expression, machine.boolean(operator === '&&' ? logic.and(first, second) : logic.or(first, second)));
}

function hasOperator(machine: Machine, { type }: Cell, operator: string): boolean {
  return type.kind === 'record' && membersOf(machine, type, `operator${operator}`).entities.length > 0;
}

function evaluateAssignment(machine: Machine, assignment: Assignment): Value {
  const { operator, value: source } = assignment;
  const argument = argumentOf(machine, source);
  const loaded = argument.value && load(machine, argument.value, source);
  const target = machine.evaluate(assignment.target);
  machine.forEach(target, (leaf) => {
    if (leaf.kind !== 'reference') return;
    const { cell } = leaf;
    if (operator !== '=' && hasOperator(machine, cell, operator)) {
      callMethod(machine, cell, { name: `operator${operator}`, span: assignment, args: [argument], site: assignment });
    } else if (operator !== '=') {
      const before = isObject(cell) ? machine.unknown('its operator is not followed') : machine.read(cell);
      const result = compute(machine, operator.slice(0, -1), before, loaded ?? machine.unknown('it is a list'), source);
      store(
        machine,
        cell,
        withOrigin(result, ({ origin }) => origin && { ...origin, assignment }),
      );
    } else if (isObject(cell) || (!loaded && cell.type.kind === 'opaque')) {
      if (source.kind === 'list') assignList(machine, cell, source);
      else machine.initialize(cell, argument);
    } else {
      const value = loaded ?? scalarFromList(machine, cell, source);
      store(
        machine,
        cell,
        withOrigin(value, ({ origin }) => (origin?.usedAt ? origin : { ...(origin ?? written(source)), assignment })),
      );
    }
  });
  return target;
}

function scalarFromList(machine: Machine, { type }: Cell, list: Expression): Value {
  const made = temporary(machine, type);
  machine.initialize(made, { expression: list });
  return machine.read(made);
}

function evaluateCast(machine: Machine, cast: Cast): Value {
  const { type: spelled, operand } = cast;
  // The grammar reads `(a) & b` and `(a) - b` as casts when it cannot know that `a` is a value.
  const isBare = spelled.pointers === 0 && !spelled.isReference && spelled.args.length === 0;
  if (isBare && operand.kind === 'unary' && /^[-+*&]$/.test(operand.operator) && !findType(machine, spelled)) {
    const isValue = localNamed(machine, spelled.name) ?? /^VK_/.test(spelled.name);
    const left = valueOf(machine, { ...cast, kind: 'name', name: spelled.name, scope: spelled.scope });
    if (isValue || left.kind === 'int')
      return compute(machine, operand.operator, left, valueOf(machine, operand.operand), cast);
  }
  const type = resolveType(machine, spelled);
  const value = machine.evaluate(operand);
  if (spelled.isReference || type.kind === 'vulkan') return value;
  const loaded = load(machine, value, operand);
  if (type.kind === 'pointer' && type.to.kind === 'int' && !spelled.isConst) {
    for (const leaf of leavesOf(loaded))
      if (leaf.kind === 'address' && vulkanOf(leaf.cell.type))
        machine.forget(extentOf(leaf.cell), 'it is handled as raw memory');
  }
  return surface(cast, convert(machine, loaded, type));
}

function evaluateSizeOf(machine: Machine, { operand: { type, value } }: SizeOf): Value {
  const isType = type && (!value || (!localNamed(machine, type.name) && findType(machine, type)));
  const measured = isType ? resolveType(machine, type) : value ? typeOf(sizedOperand(machine, value)) : OPAQUE;
  const size = byteSize(measured);
  return size === undefined ? machine.unknown('the size of that type is unknown', SIZE) : int(size, SIZE);
}

function sizedOperand(machine: Machine, operand: Expression): Value {
  if (operand.kind === 'call' || operand.kind === 'assign' || operand.kind === 'update')
    return machine.unknown('it is not evaluated');
  return machine.evaluate(operand);
}

function evaluateConstruction(machine: Machine, expression: Construction): Value {
  const { list, onHeap } = expression;
  let type = resolveType(machine, expression.type);
  if (list && type.kind === 'opaque' && isDeducible(type.name)) type = deduceContainer(machine, type.name, list);
  const blank = machine.unknown('it has no value yet', type);
  const cell = onHeap ? machine.allocate('an allocation', 'heap', type, blank) : temporary(machine, type, blank);
  // In C a compound literal lives as long as its block.
  if (machine.isC) machine.scope.storages.push(cell.storage);
  if (list) machine.initialize(cell, { expression: list });
  else if (type.kind === 'record' || vulkanOf(type)?.hpp) machine.construct(cell, [], expression);
  if (onHeap) return from(expression, machine.addressOf(type.kind === 'array' ? machine.child(cell, 0) : cell));
  if (isObject(cell) || (machine.isC && type.kind === 'int')) return reference(cell);
  return list?.items.length === 0 ? from(expression, machine.read(cell)) : machine.read(cell);
}

function capture(machine: Machine, { byCopy, byReference }: Lambda): Scope {
  const scope = newScope(machine.scope);
  const names = new Set(byCopy);
  for (let outer: Scope | undefined = machine.scope; outer && names.has('='); outer = outer.parent) {
    for (const name of outer.values.keys()) if (!byReference.includes(name)) names.add(name);
  }
  for (const name of names) {
    const original = localNamed(machine, name);
    if (name.startsWith('?')) scope.values.set(name.slice(1), reference(temporary(machine, OPAQUE)));
    else if (original?.kind === 'reference') {
      const copy = machine.allocate(name, 'heap', original.cell.type, original.cell.value);
      const { wasCopied } = original.cell;
      machine.copy(copy, original.cell);
      original.cell.wasCopied = wasCopied;
      scope.values.set(name, reference(copy));
    }
  }
  return scope;
}
