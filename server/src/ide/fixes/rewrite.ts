// Changes a value where it is written.
import type { Origin, Scalar } from '../../eval/snapshot';
import { locate, textOf } from '../../syntax/span';
import type { Expression } from '../../syntax/tree';
import { constant, constantInfo } from '../../vulkan/constants';
import { hppConstant } from '../../vulkan/hpp';
import { typeInfo } from '../../vulkan/types';
import type { TextRange } from '../source-text';
import { Spelling, indexConstant } from '../spelling';
import type { Draft } from './draft';
import { insert, removeStatement, replace } from './layout';
import type { Edit } from './layout';

/** All that a fix asks of one value. */
export interface Goal {
  readonly target: Scalar;
  readonly add: string[];
  readonly remove: string[];
  value?: string | number;
}

export function maskOf(names: readonly string[]): bigint {
  return names.reduce((mask, name) => mask | constant(name), 0n);
}

export function spellValue({ member, type }: Scalar, value: string | number, spelling: Spelling): string {
  return (typeof value === 'number' && indexConstant(member, value)) || spelling.value(value, type);
}

/** Undefined where the text that wrote the value cannot be changed. */
export function rewrite(draft: Draft, goal: Goal): Edit[] | undefined {
  const { target, value } = goal;
  const { origin } = target;
  // Inside a conversion to a type of vulkan.hpp, the C names go on.
  const isConverted =
    target.owner?.spelling === 'hpp' &&
    origin.how === 'written' &&
    /^VK_(?!SUBPASS|ATTACHMENT_UNUSED)/.test(textOf(origin.span));
  const spelling = isConverted ? new Spelling(false) : Spelling.of(target.owner);
  if (value === undefined) return rewriteMask(draft, origin, goal, spelling);
  const range = isPlainWrite(origin) ? valueRange(draft, origin) : undefined;
  if (!range || !origin.expression || hasEffects(origin.expression)) return undefined;
  return [replaceValue(draft, range, likeOperands(spellValue(target, value, spelling), [origin.expression], target))];
}

/** In `.member{…}` the braces must stay. */
function replaceValue(draft: Draft, range: TextRange, text: string): Edit {
  const isBraced = draft.source.code[range.start] === '{' && /\w/.test(draft.neighbours(range)[0]);
  return replace(range, isBraced ? `{${text}}` : text);
}

function isPlainWrite({ how, assignment }: Origin): boolean {
  return how === 'written' && (assignment?.operator ?? '=') === '=';
}

/** The use of a macro can be changed like any name, provided that it yields just this value. */
export function valueRange(draft: Draft, { span, assignment, expression }: Origin): TextRange | undefined {
  const written = expression ?? span;
  const range = draft.place(written);
  if (!range || !written.inMacro) return range;
  const [before, after] = draft.neighbours(range);
  if (assignment) return before === '=' && after === ';' && !assignment.target.inMacro ? range : undefined;
  const isName = /^\w+$/.test(draft.source.slice(range));
  return isName && /[=,({?:]/.test(before) && /[,)}:;]/.test(after) ? range : undefined;
}

function hasEffects(expression: Expression): boolean {
  return expression.kind === 'opaque' || /\+\+|--|(?<![=!<>])=(?!=)/.test(textOf(expression));
}

function rewriteMask(draft: Draft, origin: Origin, goal: Goal, spelling: Spelling): Edit[] | undefined {
  const { assignment, expression, sources } = origin;
  if (origin.how !== 'written' || !expression || expression.kind === 'update') return undefined;
  if (goal.add.length > 0 && takesOneBit(origin)) return undefined;
  if (isPlainWrite(origin)) return rewriteOperands(draft, origin, goal, spelling);
  if (assignment?.operator !== '|=') return undefined;

  const [before, added] = sources ?? [];
  const heldBy = (part: Origin | undefined): string[] =>
    goal.remove.filter((bit) => (part?.bits ?? 0n) & constant(bit));
  const own = { ...goal, remove: heldBy(added) };
  const earlier = { ...goal, add: [], remove: heldBy(before) };
  const earlierEdits = before && earlier.remove.length > 0 ? rewriteMask(draft, before, earlier, spelling) : [];
  const ownEdits = own.add.length + own.remove.length > 0 ? rewriteOperands(draft, origin, own, spelling) : [];
  return earlierEdits && ownEdits && [...earlierEdits, ...ownEdits];
}

/** C++ does not convert `A | B` back to a helper's parameter of a FlagBits type. */
function takesOneBit({ usedAt }: Origin): boolean {
  const name = usedAt && textOf(usedAt);
  if (!name || !/^\w+$/.test(name)) return false;
  return new RegExp(`FlagBits\\w*(?:\\s+const)?[\\s&]+${name}\\b`).test(usedAt.region.text);
}

function rewriteOperands(draft: Draft, origin: Origin, goal: Goal, spelling: Spelling): Edit[] | undefined {
  const { source } = draft;
  const { target } = goal;
  const whole = valueRange(draft, origin);
  if (!whole || !origin.expression) return undefined;
  const core = unwrap(origin.expression);
  const range = core === origin.expression ? whole : locate(core);
  const operands = operandsOf(core);
  const spell = (bits: readonly string[]): string[] =>
    bits.map((bit) => likeOperands(spelling.constant(bit, target.type), operands, target));

  const unwanted = maskOf(goal.remove);
  const isDropped = (operand: Expression): boolean => {
    const value = literalValue(operand, target);
    return value !== undefined && (value & ~unwanted) === 0n;
  };
  const kept = operands.filter((operand) => !isDropped(operand));
  const added = spell(goal.add);
  if (kept.length === 0) {
    const { assignment } = origin;
    const statement = assignment?.standsAlone && assignment.operator === '|=' && draft.editable(assignment);
    if (statement && added.length === 0) {
      return [removeStatement(source, { start: statement.start, end: source.next(statement.end) + 1 })];
    }
    return [replaceValue(draft, range, added.join(' | ') || spelling.value(0, target.type))];
  }

  const dropped = operands.filter(isDropped).reduce((all, operand) => all | (literalValue(operand, target) ?? 0n), 0n);
  const held = kept.reduce((all, operand) => all | bitsOf(origin, operand), 0n);
  const masked = spell(goal.remove.filter((bit) => constant(bit) & (held | ~dropped)));
  const edits: Edit[] = [];
  const joint = jointOf(draft, operands);
  operands.forEach((operand, index) => {
    if (!isDropped(operand)) return;
    if (added.length > 0 && masked.length === 0) {
      edits.push(replace(locate(operand), added.splice(0).join(joint)));
    } else {
      const isLeading = operands.slice(0, index).every(isDropped);
      const neighbour = locate(operands[isLeading ? index + 1 : index - 1] ?? operand);
      const { start, end } = locate(operand);
      edits.push(replace(isLeading ? { start, end: neighbour.start } : { start: neighbour.end, end }, ''));
    }
  });
  if (edits.length > 0 && source.hasDirective(range)) return undefined;

  const single = kept.length === 1 ? kept[0] : undefined;
  const isLoose =
    core.kind === 'conditional' || core.kind === 'assign' || (core.kind === 'binary' && core.operator !== '|');
  // After a cast, more operands would fall outside it.
  const isCast = target.owner?.spelling === 'hpp' && draft.neighbours(range)[0] === ')';
  const needsParentheses = isLoose || isCast || (masked.length > 0 && (!single || single.kind === 'binary'));
  const mask = masked.length > 1 ? ` & ~(${masked.join(' | ')})` : masked.map((bit) => ` & ~${bit}`).join('');
  const groupsMask = mask !== '' && added.length > 0;
  const prefix = (groupsMask ? '(' : '') + (needsParentheses ? '(' : '');
  const suffix =
    (needsParentheses ? ')' : '') + mask + (groupsMask ? ')' : '') + added.map((bit) => joint + bit).join('');
  return [...(prefix ? [insert(range.start, prefix)] : []), ...edits, ...(suffix ? [insert(range.end, suffix)] : [])];
}

/** Looks inside `(…)` and `{…}`, where more operands can go. */
function unwrap(expression: Expression): Expression {
  let inner: Expression | undefined;
  if (expression.kind === 'unary' && expression.operator === '()') inner = expression.operand;
  if (expression.kind === 'list' && expression.items.length === 1) inner = expression.items[0]?.value;
  return inner && !inner.inMacro && !expression.inMacro ? unwrap(inner) : expression;
}

function operandsOf(expression: Expression): Expression[] {
  if (expression.kind !== 'binary' || expression.operator !== '|' || expression.inMacro) return [expression];
  return [...operandsOf(expression.left), ...operandsOf(expression.right)];
}

/** The text between two operands, if the mask has one operand per line. */
function jointOf(draft: Draft, operands: readonly Expression[]): string {
  const [previous, last] = operands.slice(-2).map(locate);
  const between = previous && last ? draft.source.text.slice(previous.end, last.start) : '';
  return /^\s*\|\s*$/.test(between) ? between : ' | ';
}

/** The value of an operand that says it outright: a Vulkan name, or a way to write zero. */
function literalValue(operand: Expression, target: Scalar): bigint | undefined {
  if (operand.inMacro) return undefined;
  // A macro of one token may be defined otherwise in another build, so the text must say it too.
  switch (operand.kind) {
    case 'number':
      return /^\d/.test(textOf(operand)) ? operand.value : undefined;
    case 'name':
      return textOf(operand).endsWith(operand.name)
        ? constantInfo(hppName(operand, target) ?? operand.name)?.value
        : undefined;
    case 'list':
      return operand.items.length === 0 ? 0n : undefined;
    case 'cast':
      return literalValue(operand.operand, target);
    default:
      return /^[\w:]*Flag(?:s|Bits)\w*\s*[({]\s*0?u?\s*[)}]$/.test(textOf(operand)) ? 0n : undefined;
  }
}

function hppName(operand: Expression, { type }: Scalar): string | undefined {
  if (operand.kind !== 'name' || operand.scope.length === 0) return undefined;
  return hppConstant(typeInfo(type)?.enumType?.slice('Vk'.length) ?? '', operand.name);
}

/** Takes over the qualifier of the enumerants that are already there, which may be an alias. */
function likeOperands(spelled: string, operands: readonly Expression[], target: Scalar): string {
  const model = operands.find((operand) => !operand.inMacro && hppName(operand, target));
  if (!model || !/^[\w:]+::e\w+$/.test(spelled)) return spelled;
  return textOf(model).replace(/\w+$/, '') + spelled.replace(/^.*::/, '');
}

function bitsOf(origin: Origin, operand: Expression): bigint {
  if (origin.expression === operand && !origin.assignment) return origin.bits ?? 0n;
  return (origin.sources ?? []).reduce((all, source) => all | bitsOf(source, operand), 0n);
}
