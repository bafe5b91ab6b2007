// The C and C++ library functions, and the macros out of sight, that render pass code leans on.
import { isAssertName, isCountName } from '../syntax/macros';
import type { CallExpression, Name } from '../syntax/tree';
import { cellOf, isObject, knownNumber, loadArgument, store, temporary, typeOf, valueOf } from './access';
import { callAlgorithm } from './algorithms';
import { combine, indexOf, truthOf } from './arithmetic';
import { BUDGETS } from './budgets';
import { callContainerMethod, itemAt } from './containers';
import { fillFrom } from './initialize';
import type { Argument, Machine } from './machine';
import { extentOf, isElement } from './memory';
import { resolveType } from './resolve-type';
import { OPAQUE, SIZE, isContainer } from './types';
import type { Type } from './types';
import { from, int, leavesOf } from './values';
import type { Cell, Leaf, Value } from './values';

const ENDS_PROGRAM = /^(abort|exit|_Exit|terminate|quick_exit|longjmp)$/;
/** With a message or nothing for an argument. Given anything else, it may be a check. */
const GIVES_UP = /unreachable|fatal|panic|^(\w+_)?(die|throw\w*)$/i;
const RETURNS_ARGUMENT =
  /^(move|forward|as_const|cref|to_underlying|bit_cast|launder|narrow(_cast)?|to_u32|__builtin_expect|(\w+_)?(un)?likely)$/i;

/** The size on a 64-bit machine. Only ratios of sizes matter, so a type out of sight gets an arbitrary one. */
export function byteSize(type: Type): number | undefined {
  if (type.kind === 'int') return Math.ceil(type.bits / 8);
  if (type.kind === 'pointer' || type.kind === 'handle') return 8;
  if (type.kind !== 'array') return type.kind === 'vulkan' || type.kind === 'record' ? 1000 : undefined;
  return type.length === undefined ? undefined : type.length * (byteSize(type.element) ?? 1000);
}

/** Undefined when the function is not one of these. `isDeclared`: the project has a function of that name. */
export function callLibrary(
  machine: Machine,
  callee: Name,
  args: readonly Argument[],
  site: CallExpression,
  isDeclared: boolean,
): Value | undefined {
  const { name } = callee;
  const [first, second, third] = args;
  const done = (): Value => machine.unknown(`the result of ${name}() is not followed`);
  const givesUp =
    GIVES_UP.test(name) && !/if|check|non|handler|set/i.test(name) && (!first || first.expression.kind === 'string');
  if (ENDS_PROGRAM.test(name) || givesUp) {
    machine.require(false);
    return done();
  }
  if (first && isAssertName(name) && !/(_|[a-z])(eq|ne|lt|le|gt|ge|equal|false|null|not\w*)$/i.test(name)) {
    assume(machine, first);
    return done();
  }
  if (first?.value && !second) {
    const method = isCountName(name) || /^(s?size|len(gth)?|count|dim)$/i.test(name) ? 'size' : name;
    const isAccessor = method === 'size' || /^(data|c?begin|c?end|empty)$/.test(name);
    const type = typeOf(first.value);
    if (isAccessor && (isContainer(type) || (!isDeclared && type.kind === 'opaque'))) {
      return machine.each(
        first.value,
        (leaf) => callContainerMethod(machine, cellOf(machine, leaf), method, [], site) ?? done(),
      );
    }
  }
  if (first && second && third && /mem_?(set|cpy|copy|move)$/i.test(name))
    return writeBytes(machine, name, [first, second, third], site) ? done() : undefined;
  if (isDeclared) return undefined;

  if (first && second && !third && /^(bzero|ZeroMemory|\w*mem_?zero)$/i.test(name)) {
    writeBytes(machine, 'memset', [first, { expression: site, value: int(0) }, second], site);
    return done();
  }
  if (first?.value && !third && RETURNS_ARGUMENT.test(name)) {
    if (name === 'move')
      for (const leaf of leavesOf(first.value)) if (leaf.kind === 'reference') leaf.cell.storage.moved = true;
    return first.value;
  }
  if (name === 'to_array' && first) return machine.evaluate(first.expression);
  if (name === 'addressof' && first?.value)
    return machine.each(first.value, (leaf) => machine.addressOf(cellOf(machine, leaf)));
  if (/^(min|max)$/i.test(name) && first && second && !third) {
    const [a, b] = [loadArgument(machine, first), loadArgument(machine, second)];
    if (![...leavesOf(a), ...leavesOf(b)].every(({ kind }) => kind === 'int')) return done();
    const isFirst = truthOf(machine, combine(machine, /min/i.test(name) ? '<' : '>', a, b));
    return machine.choose([
      [isFirst, a],
      [machine.logic.not(isFirst), b],
    ]);
  }
  if (name === 'swap' && first?.value?.kind === 'reference' && second?.value?.kind === 'reference') {
    const [a, b] = [first.value.cell, second.value.cell];
    const saved = temporary(machine, a.type);
    machine.copy(saved, a);
    machine.copy(a, b);
    machine.copy(b, saved);
    if (a.type.kind === 'vector') a.storage.moved = b.storage.moved = true;
    return done();
  }
  if (
    name === 'get' &&
    first?.value?.kind === 'reference' &&
    first.value.cell.type.kind === 'array' &&
    callee.args?.[0]?.value
  )
    return itemAt(machine, first.value.cell, valueOf(machine, callee.args[0].value));
  // The vector stands for its inserter: an algorithm that is not followed may change it as well.
  if (name === 'back_inserter' && first?.value && typeOf(first.value).kind === 'vector' && isArgumentOfCall(site))
    return first.value;
  const made = /^make_(unique|shared)$/.test(name) ? callee.args?.[0]?.type : undefined;
  if (made && made.bounds.length === 0) {
    const cell = machine.allocate('an allocation', 'heap', resolveType(machine, made), done());
    machine.construct(cell, args, site);
    return from(site, machine.addressOf(cell));
  }
  return callAlgorithm(machine, name, args, site);
}

function isArgumentOfCall({ region, start }: CallExpression): boolean {
  return /,\s*$/.test(region.text.slice(Math.max(0, start - 100), start));
}

/** An assert is a precondition: the paths that fail it end. */
function assume(machine: Machine, condition: Argument): void {
  const holds = truthOf(machine, loadArgument(machine, condition));
  // `VK_ASSERT(vkCreate…())` asserts a result of zero, so only a literal may end every path.
  const { expression } = condition;
  const isLiteral = /^\(?\s*(0|false|!\s*")/.test(expression.region.text.slice(expression.start, expression.end));
  if (isLiteral || machine.logic.meets(machine.guard, holds)) machine.require(holds);
}

/** The objects that `size` bytes from an address are, when they are whole ones. */
function objectsAt(machine: Machine, pointer: Leaf, size: number | undefined): Cell[] | undefined {
  if ((pointer.kind !== 'address' && pointer.kind !== 'unknown') || size === undefined) return undefined;
  const cell = pointer.kind === 'address' ? pointer.cell : machine.pointee(pointer);
  const count = size / (byteSize(cell.type) ?? NaN);
  if (count === 1) return [cell];
  const start = isElement(cell) ? knownNumber(indexOf(machine.addressOf(cell))) : undefined;
  if (start === undefined || !Number.isInteger(count) || count > BUDGETS.elements) return undefined;
  return Array.from({ length: count }, (_, at) => machine.child(extentOf(cell), start + at));
}

function writeBytes(
  machine: Machine,
  name: string,
  [target, source, size]: readonly [Argument, Argument, Argument],
  site: CallExpression,
): boolean {
  const why = `${name}() writes an unknown part of it`;
  const [pointers, values, sizes] = [target, source, size].map((argument) => loadArgument(machine, argument)) as [
    Value,
    Value,
    Value,
  ];
  machine.forEach(pointers, (pointer) =>
    machine.forEach(values, (value) =>
      machine.forEach(sizes, (bytes) => {
        const cells = objectsAt(machine, pointer, knownNumber(bytes));
        const sources = /set$/i.test(name) ? undefined : objectsAt(machine, value, knownNumber(bytes));
        if (cells && /set$/i.test(name) && knownNumber(value) === 0) {
          for (const cell of cells) {
            if (isObject(cell)) fillFrom(machine, cell, site, 'zero');
            else store(machine, cell, from(site, int(0, SIZE)));
          }
        } else if (cells && sources?.length === cells.length && isSameKind(cells[0], sources[0])) {
          const saved = sources.map((cell) => {
            const copy = temporary(machine, cell.type);
            machine.copy(copy, cell);
            return copy;
          });
          cells.forEach((cell, at) => machine.copy(cell, saved[at] as Cell));
        } else {
          const whole =
            pointer.kind === 'address'
              ? extentOf(pointer.cell)
              : pointer.kind === 'unknown'
                ? pointer.mystery.pointee
                : undefined;
          // From a member's address, the bytes may run on into the members after it.
          if (whole) machine.forget(!cells && whole.parent?.type.kind === 'vulkan' ? whole.parent : whole, why);
        }
      }),
    ),
  );
  return true;
}

function isSameKind(a: Cell | undefined, b: Cell | undefined): boolean {
  const inner = (type: Type): unknown =>
    type.kind === 'array'
      ? inner(type.element)
      : type.kind === 'vulkan'
        ? type.info
        : type.kind === 'record'
          ? type.declaration
          : type.kind;
  return inner(a?.type ?? OPAQUE) === inner(b?.type ?? OPAQUE) && a?.type.kind === b?.type.kind;
}
