// Turns the changes that a rule asks for into text edits. No edit is better than a wrong one.
import type { Scalar, Struct } from '../../eval/snapshot';
import type { Change, Fix } from '../../rules/rule';
import { constant } from '../../vulkan/constants';
import type { Analysis } from '../../workspace/analysis';
import { Spelling } from '../spelling';
import { inOrder } from '../text-edit';
import type { TextEdit } from '../text-edit';
import { addDependencies } from './dependency';
import { Draft } from './draft';
import type { Edit } from './layout';
import { writeMembers } from './members';
import type { MemberWrite } from './members';
import { maskOf, rewrite, spellValue } from './rewrite';
import type { Goal } from './rewrite';
import { bystanders } from './sharing';
import type { Reader } from './sharing';

export { applyEdits } from '../text-edit';
export type { TextEdit };

/** The edits are in order, and all in the analyzed file. Undefined when no right edit exists. */
export function editsFor({ changes }: Pick<Fix, 'changes'>, analysis: Analysis): TextEdit[] | undefined {
  const draft = new Draft(analysis);
  const parts = [...changeValues(draft, goalsOf(changes)), ...addDependencies(draft, changes)];
  if (parts.length === 0 || parts.includes(undefined)) return undefined;
  // Several values may come from one text, and then ask for the same edits.
  const distinct = new Map(parts.map((part = []) => [JSON.stringify(part), part]));
  const edits = inOrder([...distinct.values()].flat());
  if (edits.some((edit, index) => edit.start < (edits[index - 1]?.end ?? 0))) return undefined;
  return edits.map(({ start, end, text }) => ({ file: analysis.file, start, end, text }));
}

/** The edits of as many of the fixes as go together. Those that would touch the same text wait for the next round. */
export function editsForAll(fixes: readonly Fix[], analysis: Analysis): TextEdit[] {
  const taken: TextEdit[] = [];
  for (const fix of fixes) {
    const edits = editsFor(fix, analysis) ?? [];
    const touches = edits.some((edit) => taken.some(({ start, end }) => edit.start <= end && start <= edit.end));
    if (!touches) taken.push(...edits);
  }
  return inOrder(taken);
}

function goalsOf(changes: readonly Change[]): Goal[] {
  const goals = new Map<Scalar, Goal>();
  for (const change of changes) {
    if (change.kind === 'addDependency') continue;
    const { target } = change;
    const goal = goals.get(target) ?? { target, add: [], remove: [] };
    if (change.kind === 'set') goal.value = change.value;
    else if (change.kind === 'removeBits')
      goal.remove.push(...change.bits.filter((bit) => constant(bit) & ~target.zeros));
    else goal.add.push(...change.bits.filter((bit) => constant(bit) & ~(target.ones | maskOf(goal.add))));
    if (goal.value !== undefined || goal.add.length + goal.remove.length > 0) goals.set(target, goal);
  }
  return [...goals.values()];
}

function changeValues(draft: Draft, goals: readonly Goal[]): (Edit[] | undefined)[] {
  const parts: (Edit[] | undefined)[] = [];
  const pending = new Map<Struct, { writes: MemberWrite[]; others: Reader[] }>();
  for (const goal of goals) {
    const { owner, member } = goal.target;
    const others = bystanders(draft.analysis, goal).filter(
      ({ datum }) => !goals.some((other) => isAlike(other, goal) && other.target === datum),
    );
    const edits = others.length === 0 ? rewrite(draft, goal) : undefined;
    if (edits || !owner || !member) {
      parts.push(edits);
      continue;
    }
    const entry = pending.get(owner) ?? { writes: [], others: [] };
    entry.writes.push(...writesFor(goal, member));
    entry.others.push(...others);
    pending.set(owner, entry);
  }
  return [...parts, ...[...pending].map(([struct, { writes, others }]) => writeMembers(draft, struct, writes, others))];
}

function isAlike(a: Goal, b: Goal): boolean {
  return a.value === b.value && maskOf(a.add) === maskOf(b.add) && maskOf(a.remove) === maskOf(b.remove);
}

function writesFor({ target, add, remove, value }: Goal, member: string): MemberWrite[] {
  const spelling = Spelling.of(target.owner);
  if (value !== undefined) return [{ member, text: spellValue(target, value, spelling) }];
  const added = spelling.value(add, target.type);
  if (target.origin.how !== 'written' || target.value === 0n) return [{ member, text: added }];
  return [
    ...remove.map((bit) => ({ member, operator: '&=', text: `~${spelling.constant(bit, target.type)}` })),
    ...(add.length > 0 ? [{ member, operator: '|=', text: added }] : []),
  ];
}
