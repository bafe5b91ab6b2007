// What the lowering of expressions, statements and declarations shares: tokens, spans and the raw tree.
import type { Token } from './lexer';
import { BudgetExceeded, LIMITS } from './limits';
import type { RawNode } from './parser';
import type { Region, Span } from './span';
import type { Declaration, Expression, Statement } from './tree';

export interface Lowering {
  readonly region: Region;
  readonly tokens: readonly Token[];
  depth: number;
  /** The three parts call each other through these, since the grammar is recursive and imports are not. */
  expression(node: RawNode): Expression;
  statement(node: RawNode): Statement;
  declarations(node: RawNode): Declaration[];
}

/** Shared by the many nodes that have an empty list. */
export const NONE: readonly never[] = [];

export function field(node: RawNode | undefined, name: string): RawNode | undefined {
  for (const child of node?.children ?? NONE) if (child.field === name) return child;
  return undefined;
}

export function childOfType(node: RawNode | undefined, type: string): RawNode | undefined {
  return node?.children.find((child) => child.type === type);
}

/** The children between brackets, without the separators. */
export function itemsOf(node: RawNode | undefined): RawNode[] {
  return node?.children.filter(({ type }, at, all) => at > 0 && at < all.length - 1 && type !== ',') ?? [];
}

export function wordOf({ tokens }: Lowering, node: RawNode | undefined): string {
  if (!node) return '';
  if (node.first === node.last) return tokens[node.first]?.text ?? '';
  return tokens
    .slice(node.first, node.last + 1)
    .map(({ text }) => text)
    .join('');
}

export function spanOf({ tokens, region }: Lowering, node: Pick<RawNode, 'first' | 'last'>): Span {
  const first = tokens[node.first] as Token;
  const last = tokens[node.last] as Token;
  if (first.outer === last.outer && first.start <= last.start) {
    return { region, start: first.start, end: last.end, inMacro: first.notFirst === true || last.notLast === true };
  }
  const [from, to] = [first.outer ?? first, last.outer ?? last];
  // Each end is a whole use of a macro, so the text between them is still the user's own.
  const isWhole = from.end <= to.start && !first.notFirst && !last.notLast;
  const isEdge = (token: Token, neighbour: Token | undefined): boolean =>
    !token.outer || !neighbour || neighbour.end <= token.outer.start || neighbour.start >= token.outer.end;
  const inMacro = !isWhole || !isEdge(first, tokens[node.first - 1]) || !isEdge(last, tokens[node.last + 1]);
  return { region, start: Math.min(from.start, to.start), end: Math.max(from.end, to.end), inMacro };
}

export function nested<Result>(
  lowering: Lowering,
  node: RawNode,
  lower: (lowering: Lowering, node: RawNode) => Result,
): Result {
  if (++lowering.depth > LIMITS.treeDepth)
    throw new BudgetExceeded(`it nests more than ${LIMITS.treeDepth} levels deep`);
  const result = lower(lowering, node);
  lowering.depth--;
  return result;
}
