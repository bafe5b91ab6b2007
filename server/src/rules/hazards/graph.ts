// A pass's dependencies as scopes: what each one waits for, and what it holds back.
import { IMPLICIT_ENTRY, IMPLICIT_EXIT } from '../../model/implicit-dependencies';
import type { Masks } from '../../model/implicit-dependencies';
import type { Dependency, RenderPass } from '../../model/render-pass';
import { EXTERNAL, hasAny, isNot, numberOf } from '../../model/values';
import type { Scalar } from '../../model/values';
import {
  GRAPHICS_STAGES,
  STAGE,
  accessesSupportedBy,
  expandAccesses,
  expandStages,
  logicallyEarlier,
  logicallyLater,
} from '../../vulkan/sync';

/** One half of a dependency, with every mask expanded. */
export interface Scope {
  readonly execution: bigint;
  readonly stages: bigint;
  readonly accesses: bigint;
}

export interface Link {
  readonly src: number;
  readonly dst: number;
  readonly before: Scope;
  readonly after: Scope;
  /** Absent if the link is implicit or missing. */
  readonly dependency?: Dependency;
}

export interface Graph {
  readonly pass: RenderPass;
  /** A link comes after all that lead into it. Self-dependencies order nothing and are left out. */
  readonly links: readonly Link[];
  /** View-local dependencies with an offset: they tie each view to another one, not to itself. */
  readonly shifted: readonly Link[];
  /** Whether a path of dependencies leads from one subpass to another. */
  reaches(src: number, dst: number): boolean;
}

export const NO_MASKS: Masks = { srcStages: 0n, srcAccess: 0n, dstStages: 0n, dstAccess: 0n };
const EVERYTHING: Scope = { execution: -1n, stages: -1n, accesses: -1n };
const WHOLE_PIPELINE = STAGE.ALL_COMMANDS | STAGE.ALL_GRAPHICS;

/** Undefined unless the pass's structure is known and valid. `added` stands in for an implicit or missing link. */
export function graphOf(pass: RenderPass, added?: Link): Graph | undefined {
  const explicit = explicitLinks(pass);
  if (!explicit) return undefined;
  const shifted = explicit.filter(({ dependency }) => shiftsViews(dependency));
  const links = [...explicit.filter((link) => !shifted.includes(link)), ...(added ? [added] : [])];
  const supply = (src: number, dst: number, scopes: Pick<Link, 'before' | 'after'>): void => {
    if (!links.some((link) => link.src === src && link.dst === dst)) links.push({ ...scopes, src, dst });
  };
  implicit ??= { entry: linkOf(EXTERNAL, 0, IMPLICIT_ENTRY), exit: linkOf(0, EXTERNAL, IMPLICIT_EXIT) };
  for (const index of pass.subpasses.indexed.keys()) {
    supply(EXTERNAL, index, implicit.entry);
    supply(index, EXTERNAL, implicit.exit);
  }
  // As a signed number, EXTERNAL sorts first.
  links.sort((a, b) => (a.src | 0) - (b.src | 0));

  const ancestors = pass.subpasses.indexed.map(() => new Set<number>());
  for (const { src, dst } of links) {
    if (src !== EXTERNAL) for (const ancestor of [src, ...(ancestors[src] ?? [])]) ancestors[dst]?.add(ancestor);
  }
  return { pass, links, shifted, reaches: (src, dst) => ancestors[dst]?.has(src) ?? false };
}

let implicit: { entry: Link; exit: Link } | undefined;
const explicitLinksOf = new WeakMap<RenderPass, Link[] | undefined>();

function explicitLinks(pass: RenderPass): Link[] | undefined {
  if (!explicitLinksOf.has(pass)) explicitLinksOf.set(pass, readLinks(pass));
  return explicitLinksOf.get(pass);
}

function readLinks(pass: RenderPass): Link[] | undefined {
  if (!pass.usesComplete || !pass.dependencies.complete || namesMissingAttachment(pass)) return undefined;
  const exists = (index: number): boolean => index === EXTERNAL || index < pass.subpasses.indexed.length;
  const links: Link[] = [];
  for (const dependency of pass.dependencies.indexed) {
    const [src, dst] = [numberOf(dependency.srcSubpass), numberOf(dependency.dstSubpass)];
    if (src === undefined || dst === undefined || !exists(src) || !exists(dst)) return undefined;
    if (src === EXTERNAL ? dst === EXTERNAL : src > dst) return undefined;
    if (src === dst) continue;
    const before = writtenScope(dependency.srcStages, dependency.srcAccess, src, sourceScope);
    const after = writtenScope(dependency.dstStages, dependency.dstAccess, dst, destinationScope);
    links.push({ src, dst, before, after, dependency });
  }
  return links;
}

export function namesMissingAttachment({ attachments, subpasses }: RenderPass): boolean {
  return subpasses.items.some(({ references }) =>
    references.some(({ isUsed, attachment }) => isUsed && Number(attachment.value) >= (attachments.length ?? Infinity)),
  );
}

function shiftsViews(dependency: Dependency | undefined): boolean {
  return hasAny(dependency?.flags, 'VK_DEPENDENCY_VIEW_LOCAL_BIT') && isNot(dependency?.viewOffset, 0);
}

/** Unknown bits may be set. A half that breaks a rule has an error already, and is taken to cover everything. */
function writtenScope(stages: Scalar, access: Scalar, subpass: number, scopeOf: typeof sourceScope): Scope {
  if (stages.value === undefined) return { ...EVERYTHING, accesses: expandAccesses(~access.zeros) };
  const scope = scopeOf(stages.value, ~access.zeros & (access.value ?? -1n), subpass);
  const hasForeignStage = subpass !== EXTERNAL && (stages.value & ~GRAPHICS_STAGES) !== 0n;
  return hasForeignStage || (access.ones & ~accessesSupportedBy(scope.stages)) !== 0n ? EVERYTHING : scope;
}

// Every source scope holds the top of the pipe and every destination scope its bottom, which is where chains can meet.
function sourceScope(stages: bigint, access: bigint, subpass: number): Scope {
  const ends = STAGE.TOP_OF_PIPE | (stages & WHOLE_PIPELINE ? STAGE.BOTTOM_OF_PIPE : 0n);
  return { execution: logicallyEarlier(stages) | ends, ...accessScope(stages, access, subpass) };
}

function destinationScope(stages: bigint, access: bigint, subpass: number): Scope {
  const ends = STAGE.BOTTOM_OF_PIPE | (stages & WHOLE_PIPELINE ? STAGE.TOP_OF_PIPE : 0n);
  return { execution: logicallyLater(stages) | ends, ...accessScope(stages, access, subpass) };
}

function accessScope(stages: bigint, access: bigint, subpass: number): Omit<Scope, 'execution'> {
  return { stages: expandStages(stages, { external: subpass === EXTERNAL }), accesses: expandAccesses(access) };
}

export function linkOf(src: number, dst: number, masks: Masks): Link {
  return {
    src,
    dst,
    before: sourceScope(masks.srcStages, masks.srcAccess, src),
    after: destinationScope(masks.dstStages, masks.dstAccess, dst),
  };
}

export function linksBetween({ links }: Graph, src: number, dst: number): Link[] {
  return links.filter((link) => link.src === src && link.dst === dst);
}
