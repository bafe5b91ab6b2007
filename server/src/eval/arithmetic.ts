// Operators and conversions on values that may be partly known.
import { calculate } from '../syntax/operators';
import { BUDGETS } from './budgets';
import { isLarge } from './logic';
import type { Guard } from './logic';
import { isElement } from './memory';
import type { Memory } from './memory';
import { BOOL, INT, OPAQUE, SIZE, intType, wrap } from './types';
import type { IntType, Type } from './types';
import { int, leavesOf, mapLeaves } from './values';
import type { Address, Int, Leaf, Unknown, Value } from './values';

const MIRRORED: Readonly<Record<string, string>> = {
  '<': '>',
  '>': '<',
  '<=': '>=',
  '>=': '<=',
  '==': '==',
  '!=': '!=',
};
const ALL_BITS = (1n << 64n) - 1n;

export function isComparison(operator: string): boolean {
  return Object.hasOwn(MIRRORED, operator);
}

export function truthOf(memory: Memory, value: Value): Guard {
  return memory.guardOf(value, (leaf) => {
    if (leaf.kind === 'int') return leaf.value !== 0n;
    if (leaf.kind === 'unknown') return compareUnknown(memory, '!=', leaf, int(0));
    if (leaf.kind !== 'reference') return true;
    const { cell } = leaf;
    return truthOf(memory, memory.read(memory.child(cell, cell.type.kind === 'optional' ? '#size' : '#truth')));
  });
}

export function convert(memory: Memory, value: Value, type: Type): Value {
  if (type.kind === 'pointer') return mapLeaves(value, (leaf) => (leaf.kind === 'unknown' ? { ...leaf, type } : leaf));
  if (type.kind !== 'int') return value;
  if (value.kind === 'choice') return memory.each(value, (leaf) => convert(memory, leaf, type));
  if (value.kind === 'int') return value.type === type ? value : int(value.value, type, value.origin);
  if (type.bits === 1 && (value.kind !== 'unknown' || value.mystery.max > 1n))
    return memory.boolean(truthOf(memory, value));
  if (value.kind !== 'unknown') return { ...memory.unknown('it is not an integer', type), origin: value.origin };
  return { ...value, type, ones: BigInt.asUintN(type.bits, value.ones) };
}

function promoted(type: Type): IntType {
  return type.kind === 'int' && type.bits >= 32 ? type : INT;
}

function commonType(a: Type, b: Type): IntType {
  const left = promoted(a);
  const right = promoted(b);
  const wider = left.bits === right.bits ? (left.signed ? right : left) : left.bits > right.bits ? left : right;
  return wider.max === undefined ? wider : intType(wider.bits, wider.signed);
}

export function operate(memory: Memory, operator: string, left: Leaf, right: Leaf): Value {
  if (left.kind === 'int' && right.kind === 'int') {
    const isShift = operator === '<<' || operator === '>>';
    const type = commonType(left.type, isShift ? INT : right.type);
    const result = calculate(operator, wrap(left.value, type), isShift ? right.value : wrap(right.value, type));
    if (result !== undefined) return int(result, isComparison(operator) ? BOOL : type);
  } else if (left.kind === 'address' || right.kind === 'address')
    return operateOnAddress(memory, operator, left, right);
  else if (isNumeric(left) && isNumeric(right)) {
    return isComparison(operator)
      ? memory.boolean(compare(memory, operator, left, right))
      : compute(memory, operator, left, right);
  } else if ((left.kind === 'created' && isZero(right)) || (right.kind === 'created' && isZero(left))) {
    return int(operator === '!=', BOOL);
  }
  return memory.unknown(`the result of ${operator} is not followed`);
}

function isNumeric(leaf: Leaf): leaf is Int | Unknown {
  return leaf.kind === 'int' || leaf.kind === 'unknown';
}

function isZero(leaf: Leaf): boolean {
  return leaf.kind === 'int' && leaf.value === 0n;
}

function keyOf(leaf: Int | Unknown): string {
  return leaf.kind === 'int' ? String(leaf.value) : `@${leaf.mystery.id}+${leaf.offset}`;
}

function compare(memory: Memory, operator: string, left: Int | Unknown, right: Int | Unknown): Guard {
  if (left.kind === 'int') return compareUnknown(memory, MIRRORED[operator] as string, right as Unknown, left);
  if (right.kind === 'int') return compareUnknown(memory, operator, left, right);
  if (left.mystery === right.mystery) return calculate(operator, left.offset, right.offset) === 1n;
  if (left.mystery.id > right.mystery.id) return compare(memory, MIRRORED[operator] as string, right, left);
  // One variable tells whether left is below, at or above right.
  const labels = { label: left.mystery.label, comparedWith: right.mystery.label ?? 'another value' };
  const order = memory.derive(left.mystery, `${left.offset} <=> ${keyOf(right)}`, INT, { max: 2n, ...labels });
  return compareUnknown(memory, operator, order, int(1));
}

function compareUnknown(memory: Memory, operator: string, left: Unknown, right: Int): Guard {
  const { logic } = memory;
  const { mystery } = left;
  memory.unknownTests++;
  mystery.isTestedByRoot ||= !memory.isInCallee;
  mystery.enumType ??= right.type.enumType;
  if (operator === '!=' || operator === '>' || operator === '>=') {
    return logic.not(compareUnknown(memory, operator === '!=' ? '==' : operator === '>' ? '<=' : '<', left, right));
  }
  const isUnsigned = left.type.kind === 'int' && !left.type.signed;
  const value = isUnsigned && left.type.kind === 'int' && right.value < 0n ? wrap(right.value, left.type) : right.value;
  if (operator === '==' && ((left.ones & ~value) !== 0n || (left.zeros & value) !== 0n)) return false;
  const bound = value - left.offset - (operator === '<' ? 1n : 0n);
  // Unknowns count as not negative, so that `n > 0` and `n != 0` agree; a test for a negative stands by itself.
  if (bound < 0n && !isUnsigned && mystery.min === 0n) {
    const label = `${mystery.label ?? 'a value'} ${operator} ${value}`;
    return logic.within(memory.derive(mystery, `${operator} ${bound}`, BOOL, { label }).mystery, 1n, 1n);
  }
  // "No format" is a helper's way to switch a feature off; a format that its caller found is a real one.
  if (operator === '==' && bound === 0n && right.type.enumType === 'VkFormat' && (!mystery.source || memory.isInCallee))
    memory.doubtful.push(logic.within(mystery, 0n, 0n));
  // No sample count is 0, so `!= 1` and `> 1` must agree.
  const isOneSample = bound === 1n && mystery.enumType === 'VkSampleCountFlagBits';
  return logic.within(mystery, operator === '==' && !isOneSample ? bound : mystery.min, bound);
}

function compute(memory: Memory, operator: string, left: Int | Unknown, right: Int | Unknown): Leaf {
  const type = left.type.kind === 'pointer' ? left.type : commonType(left.type, right.type);
  const [unknown, other] = (left.kind === 'unknown' ? [left, right] : [right, left]) as [Unknown, Int | Unknown];
  if (other.kind === 'int' && (operator === '+' || (operator === '-' && other === right))) {
    const offset = unknown.offset + (operator === '+' ? other.value : -other.value);
    return { ...unknown, offset, ones: 0n, zeros: 0n, type: unknown.type.kind === 'opaque' ? unknown.type : type };
  }
  if (operator === '-' && other.kind === 'unknown' && other.mystery === unknown.mystery) {
    return int(unknown.offset - other.offset, type.kind === 'int' ? type : INT);
  }
  if (operator === '|' && isZero(other)) return unknown;

  const [a, b] = [knownBits(left), knownBits(right)];
  let [ones, zeros] = [0n, 0n];
  if (operator === '|') [ones, zeros] = [a.ones | b.ones, a.zeros & b.zeros];
  else if (operator === '&') [ones, zeros] = [a.ones & b.ones, a.zeros | b.zeros];
  if ((ones | zeros) === ALL_BITS) return int(ones, type.kind === 'int' ? type : SIZE);
  const isAssumed = unknown.mystery.isAssumed || (other.kind === 'unknown' && other.mystery.isAssumed);
  const key = `${keyOf(left)} ${operator} ${keyOf(right)}`;
  const result = memory.derive(unknown.mystery, key, unknown.type.kind === 'opaque' ? OPAQUE : type, {
    isAssumed,
    enumType: undefined,
  });
  return { ...result, ones, zeros };
}

function knownBits(leaf: Int | Unknown): { ones: bigint; zeros: bigint } {
  return leaf.kind === 'int' ? { ones: leaf.value & ALL_BITS, zeros: ~leaf.value & ALL_BITS } : leaf;
}

/** The place of a cell in its array; a lone object is an array of one. */
export function indexOf({ cell }: Address): Int | Unknown {
  return cell.index ?? int(typeof cell.key === 'number' ? cell.key : 0, intType(64, true));
}

/** The address `count` elements further on. */
export function advance(memory: Memory, address: Address, count: Leaf, operator = '+'): Value {
  const { cell } = address;
  if (isZero(count)) return address;
  if (!cell.parent || !isElement(cell))
    return count.kind === 'int' ? memory.unknown('it points past its object') : address;
  const array = cell.parent;
  return mapLeaves(operate(memory, operator, indexOf(address), count), (index) => ({
    ...address,
    cell: memory.element(array, index),
  }));
}

function operateOnAddress(memory: Memory, operator: string, left: Leaf, right: Leaf): Value {
  if (left.kind === 'address' && right.kind === 'address') {
    const inOneArray = left.cell === right.cell || (left.cell.parent === right.cell.parent && isElement(left.cell));
    if (inOneArray) return operate(memory, operator, indexOf(left), indexOf(right));
  } else if (operator === '+' || operator === '-') {
    return left.kind === 'address' ? advance(memory, left, right, operator) : advance(memory, right as Address, left);
  }
  const isDecided = left.kind !== 'unknown' && right.kind !== 'unknown' && (operator === '==' || operator === '!=');
  return isDecided ? int(operator === '!=', BOOL) : memory.unknown('it compares unrelated pointers');
}

/** `operate` over every pair of cases. An operand with too many counts as unknown. */
export function combine(
  memory: Memory,
  operator: string,
  left: Value,
  right: Value,
  finish: (result: Value, a: Leaf, b: Leaf) => Value = (result) => result,
): Value {
  const bounded = (value: Value, other: Value): Value => {
    if (value.kind !== 'choice') return value;
    const [leaves, others] = [leavesOf(value), leavesOf(other).length];
    const isMany = leaves.length >= others && leaves.length * others > BUDGETS.cases;
    // A pointer that moves must keep its target, which may be written through it.
    const mayBlur = isComparison(operator) || leaves.every(({ kind }) => kind !== 'address');
    return mayBlur && (isMany || value.cases.some(({ when }) => isLarge(when)))
      ? memory.blur(leaves, 'too many conditions decide it')
      : value;
  };
  const first = bounded(left, right);
  const second = bounded(right, first);
  return memory.each(first, (a) => memory.each(second, (b) => finish(operate(memory, operator, a, b), a, b)));
}
