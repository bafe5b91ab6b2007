import type { Access, Timeline } from '../../model/timeline';
import type { Span } from '../../model/values';
import type { Gap } from './route';

export type HazardCode =
  `SYNC-HAZARD-${'READ-AFTER-WRITE' | 'WRITE-AFTER-READ' | 'WRITE-AFTER-WRITE' | 'READ-RACING-WRITE' | 'WRITE-RACING-READ' | 'WRITE-RACING-WRITE'}`;

/** Two accesses to an attachment that nothing orders. */
export interface Hazard {
  readonly code: HazardCode;
  readonly timeline: Timeline;
  readonly earlier: Access;
  readonly later: Access;
  /** Never empty. The first one's link takes the blame. */
  readonly gaps: readonly Gap[];
  /** Clauses that follow "assuming that". With none, the source proves the hazard. */
  readonly assumptions: readonly string[];
  /** The access that belongs to another instance of a render pass. */
  readonly foreign?: { readonly access: Access; readonly owner: string };
  /** Rests on the absence of draws, which a loop that may run no turn does not show. */
  readonly needsEveryPath?: boolean;
  /** The recorded command that bears the hazard out. */
  readonly witness?: { readonly at: Span; readonly message: string };
}

export function codeOf(earlier: Access, later: Access, relation: 'AFTER' | 'RACING' = 'AFTER'): HazardCode {
  if (!later.writes) return `SYNC-HAZARD-READ-${relation}-WRITE`;
  return `SYNC-HAZARD-WRITE-${relation}-${earlier.writes ? 'WRITE' : 'READ'}`;
}

export function aspectAssumptions({ mayBeAbsent }: Timeline): string[] {
  return mayBeAbsent ? ['the format has stencil'] : [];
}

/** What must hold for two accesses within a pass to happen. `isReadOnly` tells of the later one's layout. */
export function assumptionsOf(timeline: Timeline, earlier: Access, later: Access, isReadOnly = false): string[] {
  const assumed = [earlier, later].filter(({ certain }) => !certain);
  const clauses = assumed.map(({ operation, subpass }) => {
    if (operation.startsWith('resolve')) return 'the device resolves depth in the color output stage';
    if (operation === 'store') return `subpass ${subpass} reads only the depth aspect`;
    const verb = operation === 'draw' ? 'draws to' : operation === 'test' ? 'tests against' : 'reads';
    return `subpass ${subpass} ${verb} it`;
  });
  if (earlier.operation === 'draw' && later.operation === 'draw') {
    clauses.splice(0, 2, `subpasses ${earlier.subpass} and ${later.subpass} draw to it`);
  }
  if (isReadOnly && later.operation === 'store') clauses.push('the store op writes even in a read-only layout');
  return [...new Set(clauses), ...aspectAssumptions(timeline)];
}
