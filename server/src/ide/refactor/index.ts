// Rewrites that leave the render pass as it is. Each is offered only where it is known to be right.
import type { Analysis } from '../../workspace/analysis';
import { Draft } from '../fixes/draft';
import type { Edit } from '../fixes/layout';
import { inOrder } from '../text-edit';
import type { TextEdit } from '../text-edit';
import { designations } from './designate';
import { upgrades } from './upgrade';

export interface Refactoring {
  readonly title: string;
  /** In order, and all in the analyzed file. */
  readonly edits: TextEdit[];
}

export interface Proposal {
  readonly title: string;
  readonly edits: readonly Edit[];
}

export function refactorings(analysis: Analysis, offset: number): Refactoring[] {
  if (analysis.calls.length + analysis.passes.length + analysis.looseDependencies.length === 0) return [];
  const draft = new Draft(analysis);
  return [...designations(draft, offset), ...upgrades(draft, offset)].map(({ title, edits }) => ({
    title,
    edits: inOrder(edits).map(({ start, end, text }) => ({ file: analysis.file, start, end, text })),
  }));
}
