// Code that we do not run: whatever it could have written becomes unknown.
import type { Span } from '../syntax/span';
import { textOf } from '../syntax/span';
import type { FunctionDeclaration, TypeName } from '../syntax/tree';
import { isObject, typeOf } from './access';
import { isComparison } from './arithmetic';
import { consumeAttachments, consumeCreateInfo } from './commands';
import { runClosure } from './invoke';
import type { Argument, Machine } from './machine';
import { extentOf, isConstant } from './memory';
import { repeatUnknownTimes } from './repeat';
import { OPAQUE, holdsVulkan } from './types';
import type { Type } from './types';
import { leavesOf } from './values';
import type { Cell, Leaf, Scope, Value } from './values';

export interface UnseenCall {
  readonly name: string;
  readonly span: Span;
  readonly args: readonly Argument[];
  readonly prototype?: FunctionDeclaration;
  readonly returns?: Type;
  /** The object of a method, or the `this` of what may be one. */
  readonly object?: Cell;
  /** Of the standard library, which knows nothing of the program's globals. */
  readonly isLibrary?: boolean;
}

const ONLY_READS =
  /^(find|count|(any|all|none)_of|distance|equal|accumulate|clamp|(min|max)(_element)?|popcount|abs)(_if)?$/;
const ONLY_REPORTS =
  /(^|_|[a-z](?=[A-Z]))(log|Log|LOG)(?![a-z]{2})|printf|(^|_)(print|PRINT|trace|TRACE|warn|WARN)|to_?[sS]tring|^(fmt|format|puts|fputs)$/;

const WRAPS_CREATION = /(create|make|build)\w*pass/i;
const LEAVES_LOCALS = /PROF|TRAC[EY]|ZONE|SCOPE|MARK|LOG|LOCK|ASSERT|CHECK|DEBUG|BREAK|FALL|TODO|WARN|UNUSED/;

export function isMacroName(name: string): boolean {
  return /^[A-Z][A-Z\d_]*$/.test(name);
}

function mayWrite(machine: Machine, parameter: TypeName | undefined, isPointer: boolean): boolean {
  if (!parameter) return isPointer || !machine.isC;
  if (parameter.isConst && parameter.pointers < 2) return false;
  return isPointer || parameter.isReference || /^(span|Span|auto)$/.test(parameter.name);
}

/** Hands arguments to unseen code. Gives the handle when that code consumes a render pass's create info. */
export function handToUnseen(machine: Machine, call: UnseenCall): Value | undefined {
  const { name, span, prototype } = call;
  if (ONLY_REPORTS.test(name) || (call.isLibrary && ONLY_READS.test(name))) return undefined;
  const why = `${name}() may change it, and its body is not followed`;
  // A macro can assign to its argument in C too.
  const mayBeMacro = !prototype && isMacroName(name);
  let created: Value | undefined;
  const hand = (leaf: Leaf, parameter: TypeName | undefined): void => {
    if (leaf.kind === 'closure') repeatUnknownTimes(machine, () => void runClosure(machine, leaf, [], span), span);
    const isPointer = leaf.kind !== 'reference' || leaf.cell.type.kind === 'array';
    const cell = 'cell' in leaf ? leaf.cell : leaf.kind === 'unknown' ? leaf.mystery.pointee : undefined;
    if (!cell) return;
    const isWritable = mayBeMacro || mayWrite(machine, parameter, isPointer);
    if (!isWritable || isConstant(cell) || /create_?render_?pass/i.test(name)) {
      const handle = consumeCreateInfo(machine, cell, span);
      created ??= handle;
      if (handle) return;
    }
    if ((!isWritable || !prototype) && WRAPS_CREATION.test(name)) consumeAttachments(machine, cell, span);
    if (isWritable) {
      if (cell.storage.kind === 'outside' && leaf.kind === 'address') {
        machine.handleWrites.push({ cell, value: machine.unknown(why), guard: machine.guard });
      }
      machine.forget(leaf.kind === 'address' ? extentOf(cell) : cell, why);
    } else if (leaf.kind === 'reference' && !isObject(cell))
      machine.forEach(machine.read(cell), (held) => hand(held, parameter));
    else if (leaf.kind === 'reference' && cell.type.kind === 'record' && !parameter?.isConst)
      forgetPointees(machine, cell, why);
  };
  const handAll = ({ expression, value }: Argument, parameter: TypeName | undefined): void => {
    if (value) machine.forEach(value, (leaf) => hand(leaf, parameter));
    else if (expression.kind === 'list') {
      for (const item of expression.items) {
        const inner = item.value.kind === 'list' ? undefined : machine.evaluate(item.value);
        handAll({ expression: item.value, value: inner }, BY_VALUE);
      }
    }
  };
  const copies = prototype !== undefined || (call.isLibrary && /^make_(pair|tuple)$/.test(name));
  call.args.forEach((argument, at) =>
    handAll(argument, prototype?.parameters[at]?.type ?? (copies ? BY_VALUE : undefined)),
  );
  return created;
}

const BY_VALUE: TypeName = {
  name: '',
  scope: [],
  args: [],
  isConst: false,
  pointers: 0,
  isReference: false,
  bounds: [],
};

/** An object passed by value still lets the callee write through the pointers in it. */
function forgetPointees(machine: Machine, cell: Cell, why: string): void {
  for (const leaf of leavesOf(cell.value)) if (leaf.kind === 'address') machine.forget(extentOf(leaf.cell), why);
  for (const part of cell.children?.values() ?? []) forgetPointees(machine, part, why);
}

/** A macro out of sight that stands alone, with no arguments, can only work on the variables around it. */
export function expandUnseen(machine: Machine, name: string): void {
  if (!isMacroName(name) || LEAVES_LOCALS.test(name)) return;
  for (let scope: Scope | undefined = machine.scope; scope; scope = scope.parent) {
    for (const leaf of [...scope.values.values()].flatMap(leavesOf))
      if (leaf.kind === 'reference' && holdsVulkan(leaf.cell.type))
        machine.forgetQuietly(leaf.cell, 'code out of sight stands in the function, and may change it');
  }
}

/** An overloaded operator on a container or struct, such as `items << item` or `items | views::reverse`. */
export function operateUnseen(machine: Machine, operator: string, left: Value, right: Value): void {
  if (isComparison(operator)) return;
  for (const leaf of (operator === '<<' ? [left] : [left, right]).flatMap(leavesOf))
    if (leaf.kind === 'reference' && holdsVulkan(leaf.cell.type) && isObject(leaf.cell))
      machine.forget(leaf.cell, `its operator ${operator} is not followed`);
}

export function callUnseen(machine: Machine, call: UnseenCall): Value {
  const { name, span, args, prototype, object, returns = OPAQUE } = call;
  const identity = identityOf(machine, call);
  if (args.length === 0 && !prototype && !object) expandUnseen(machine, name);
  const created = handToUnseen(machine, call);
  const isQuery = prototype
    ? prototype.isConst
    : /^(get|is|has|size|empty|data)([A-Z_]|$)/.test(name) && returns === OPAQUE;
  const isCheck = isMacroName(name) && /CHECK|RESULT|ERR|^VKC?$/.test(name);
  if (!ONLY_REPORTS.test(name) && !isQuery && !isCheck && !call.isLibrary) {
    const why = `${name}() may change it, and its body is not followed`;
    if (object) machine.forget(object, why);
    for (const root of machine.touchedOutside) if (root.storage.place?.startsWith('::')) machine.forget(root, why);
    const getsCommands = args.some(({ value }) => value && /^(handle|opaque|pointer|record)$/.test(typeOf(value).kind));
    if (getsCommands || object || args.length === 0) machine.noteUnseenCommands(span);
  }
  if (created && (returns.kind === 'handle' || returns.kind === 'opaque')) return created;
  // Two calls that look the same are taken to agree, so that a getter can pick a count and the matching pointer.
  const label = textOf(span);
  const why = `it comes from ${name}(), whose body is not followed`;
  return machine.derive(machine.assumptions, identity, returns, { why, label, isAssumed: true });
}

function identityOf(machine: Machine, { name, args, object }: UnseenCall): string {
  const keyOf = (value: Value | undefined): string => {
    if (value?.kind === 'int') return String(value.value);
    if (value?.kind === 'unknown') return `@${value.mystery.id}+${value.offset}`;
    if (value?.kind === 'reference' || value?.kind === 'address') return keyOf(machine.narrow(value.cell.value));
    return `step ${machine.steps}`;
  };
  return `${object ? keyOf(object.value) : ''}.${name}(${args.map(({ value }) => keyOf(value))})`;
}
