// The functions of <algorithm>, on ranges whose elements are known.
import type { CallExpression } from '../syntax/tree';
import { dereference, loadArgument, typeOf } from './access';
import { combine, truthOf } from './arithmetic';
import { append, rangeBetween } from './containers';
import { runClosure } from './invoke';
import type { Argument, Machine } from './machine';
import { int, reference } from './values';
import type { Cell, Value } from './values';

/** Undefined when the call is none of these, or its range is unknown; nothing has then been changed. */
export function callAlgorithm(
  machine: Machine,
  name: string,
  [first, second, third, fourth]: readonly Argument[],
  site: CallExpression,
): Value | undefined {
  if (!/^(find|move|(fill|copy)(_n)?|for_each|transform)$/.test(name) || !first || !second || !third) return undefined;
  const [start, bound] = [loadArgument(machine, first), loadArgument(machine, second)];
  const end = name.endsWith('_n') ? combine(machine, '+', start, bound) : bound;
  const cells = rangeBetween(machine, start, end);
  if (!cells) return undefined;
  if (name === 'find') return find(machine, cells, loadArgument(machine, third), end);

  const done = machine.unknown(`the result of ${name}() is not followed`);
  if (name.startsWith('fill')) {
    for (const cell of cells) machine.initialize(cell, third);
    return done;
  }
  const callback = name === 'for_each' ? third : name === 'transform' ? fourth : undefined;
  const closure = callback && loadArgument(machine, callback);
  const output = name === 'for_each' ? () => undefined : outputOf(machine, third, site);
  if (!output || (closure && closure.kind !== 'closure')) return undefined;
  cells.forEach((cell, at) => {
    const element = { expression: first.expression, value: reference(cell) };
    const value = closure ? (runClosure(machine, closure, [element], site) ?? done) : element.value;
    output({ expression: site, value }, at);
  });
  return done;
}

function find(machine: Machine, cells: readonly Cell[], sought: Value, end: Value): Value {
  return cells.reduceRight((later, cell) => {
    const isHere = truthOf(machine, combine(machine, '==', machine.read(cell), sought));
    return machine.choose([
      [isHere, machine.addressOf(cell)],
      [machine.logic.not(isHere), later],
    ]);
  }, end);
}

/** Writes the nth result through an iterator or a `std::back_inserter`. */
function outputOf(
  machine: Machine,
  iterator: Argument,
  site: CallExpression,
): ((item: Argument, at: number) => void) | undefined {
  const { expression, value } = iterator;
  if (expression.kind === 'call' && value?.kind === 'reference' && typeOf(value).kind === 'vector')
    return (item) => append(machine, value.cell, site, (cell) => machine.initialize(cell, item));
  const start = loadArgument(machine, iterator);
  if (start.kind !== 'address') return undefined;
  return (item, at) =>
    machine.forEach(dereference(machine, combine(machine, '+', start, int(at))), (target) => {
      if (target.kind === 'reference') machine.initialize(target.cell, item);
    });
}
