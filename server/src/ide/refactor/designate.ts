// Names the members of a positional initializer.
import type { Struct } from '../../eval/snapshot';
import { structInfo } from '../../vulkan/structs';
import type { Draft } from '../fixes/draft';
import { insert } from '../fixes/layout';
import type { Edit } from '../fixes/layout';
import { sightingsOf } from '../inventory';
import type { Proposal } from './index';
import { initializerOf } from './initializer';
import type { Initializer } from './initializer';

export function designations(draft: Draft, offset: number): Proposal[] {
  const { source, analysis } = draft;
  const statement = source.statementAround(offset);
  if (!statement) return [];
  const lists = new Map<number, Initializer & { edits: Edit[] | undefined }>();
  for (const { struct } of sightingsOf(analysis)) {
    const place = draft.place(struct.origin.span);
    const list = place && place.start >= statement.start && place.end <= statement.end && initializerOf(draft, struct);
    if (list && !list.designators) lists.set(list.open, { ...list, edits: designate(draft, struct, list) });
  }
  const inOrder = [...lists.values()].sort((a, b) => a.open - b.open);
  const isOnItsLine = ({ open }: Initializer): boolean => source.startOfLine(open) <= offset && offset <= open;
  const chosen =
    inOrder.findLast(({ open, close }) => open <= offset && offset <= close + 1) ?? inOrder.find(isOnItsLine);
  if (!chosen?.edits) return [];

  const standard = analysis.language === 'cpp' ? ' (C++20)' : '';
  const one = { title: `Convert to a designated initializer${standard}`, edits: chosen.edits };
  const all = inOrder.flatMap(({ edits }) => (edits ? [edits] : []));
  if (all.length < 2) return [one];
  return [one, { title: `Convert all ${all.length} initializers of this statement${standard}`, edits: all.flat() }];
}

function designate(draft: Draft, struct: Struct, { open, items }: Initializer): Edit[] | undefined {
  const { source } = draft;
  const info = structInfo(struct.type);
  // The structs of vulkan.hpp have constructors, which rule designators out.
  if (!info || struct.spelling !== 'c' || source.code[open] !== '{') return undefined;
  const edits: Edit[] = [];
  for (const [index, item] of items.entries()) {
    const member = info.members[index];
    if (!member) return undefined;
    // Without braces of its own, a nested struct or array takes several items.
    const isNested = member.arraySize !== undefined || struct.members[member.name]?.kind === 'struct';
    if (isNested && !source.slice(item).endsWith('}')) return undefined;
    edits.push(insert(item.start, `.${member.name} = `));
  }
  return edits;
}
