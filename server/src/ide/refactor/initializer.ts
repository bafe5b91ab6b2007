import type { Struct } from '../../eval/snapshot';
import { typeInfo } from '../../vulkan/types';
import type { Draft } from '../fixes/draft';
import { contains } from '../source-text';
import type { TextRange } from '../source-text';

/** The braces or constructor arguments that belong to one struct. */
export interface Initializer {
  readonly open: number;
  readonly close: number;
  readonly items: readonly TextRange[];
  /** The member that each item names; absent when the items are positional. */
  readonly designators?: readonly string[];
}

/** Undefined for `{}` and `{0}`, and where a macro, a directive or a mix of styles hides which item is which member. */
export function initializerOf(draft: Draft, struct: Struct): Initializer | undefined {
  const { source } = draft;
  const { expression } = struct.origin;
  const node = expression?.kind === 'construct' ? expression.list : expression;
  if (node?.kind !== 'list' && !(node?.kind === 'call' && struct.spelling === 'hpp')) return undefined;
  const range = draft.editable(node);
  const open = range && source.opener(range.end - 1);
  if (!range || open === undefined || source.hasDirective(range)) return undefined;
  const items = source.items(open);
  const parsed = node.kind === 'list' ? node.items : node.args;
  const isZero = items.length === 1 && items.every((item) => source.slice(item) === '0');
  if (items.length === 0 || isZero || items.length !== parsed.length) return undefined;

  // The arguments of a vector's constructor are the origin of its elements too, but give no member a value.
  const givesValue = Object.values(struct.members).some(({ origin }) => {
    const value = origin.how === 'written' && draft.place(origin.usedAt ?? origin.span);
    return value && items.some((item) => contains(item, value));
  });
  if (!givesValue || lacksOwnBraces(draft, struct, open)) return undefined;

  const designators = items.flatMap((item) => /^\.(\w+)\s*[={]/.exec(source.slice(item))?.[1] ?? []);
  const isPositional = items.every(({ start }) => !'.['.includes(source.code.charAt(start)));
  if (!isPositional && designators.length < items.length) return undefined;
  return { open, close: range.end - 1, items, designators: isPositional ? undefined : designators };
}

/** With braces left out, the list is that of the array or struct around this one. */
function lacksOwnBraces({ source }: Draft, { origin: { variable, expression }, type }: Struct, open: number): boolean {
  if (variable && variable.initializer === expression && variable.type.name !== 'auto') {
    const { name, bounds } = variable.type;
    if (bounds.length > 0 || (typeInfo(name) ?? typeInfo(`Vk${name}`))?.name !== type) return true;
  }
  const before = source.code.slice(Math.max(open - 200, 0), open);
  return /(\[\w*\]\s*\)|\barray\s*<[^;={}]*(=\s*)?\{?)\s*$/.test(before);
}
