// Every Vulkan struct that an analysis saw, with where it stood.
import type { Datum, Origin, Span, Struct } from '../eval/snapshot';
import { locate } from '../syntax/span';
import type { Region } from '../syntax/span';
import type { Analysis, PassSite, PassVariant } from '../workspace/analysis';
import type { TextRange } from './source-text';

export interface Sighting {
  readonly struct: Struct;
  /** The member that holds or points at the struct; empty for an argument or a loose dependency. */
  readonly via: string;
  readonly site?: PassSite;
  readonly variant?: PassVariant;
}

/** What a call consumed, or a loose dependency. */
interface Root {
  readonly datum: Datum;
  readonly site?: PassSite;
  readonly variant?: PassVariant;
}

interface Contents {
  readonly parts: readonly Pick<Sighting, 'struct' | 'via'>[];
  /** The declarations that wrote its members. */
  readonly regions: readonly Region[];
}

const rootsByAnalysis = new WeakMap<Analysis, readonly Root[]>();
/** This outlives an edit, as do the values of the functions that it did not touch. */
const contentsByDatum = new WeakMap<Datum, Contents>();

/** A struct appears once for each path and call on which it was consumed. */
export function sightingsOf(analysis: Analysis): Sighting[] {
  return rootsOf(analysis).flatMap(sightingsIn);
}

/** Leaves out what no declaration around the range helped to write. */
export function sightingsNear(analysis: Analysis, range: TextRange): Sighting[] {
  const isNear = (region: Region): boolean => overlaps(analysis, region, range);
  return rootsOf(analysis)
    .filter(({ datum }) => contentsOf(datum).regions.some(isNear))
    .flatMap(sightingsIn);
}

export function overlaps(analysis: Analysis, { file, offset, text }: Region, { start, end }: TextRange): boolean {
  return offset <= end && start <= offset + text.length && file === analysis.file;
}

function sightingsIn({ datum, site, variant }: Root): Sighting[] {
  return contentsOf(datum).parts.map(({ struct, via }) => ({ struct, via, site, variant }));
}

function rootsOf(analysis: Analysis): readonly Root[] {
  let roots = rootsByAnalysis.get(analysis);
  if (roots) return roots;
  const { passes, looseDependencies, calls } = analysis;
  const uses = calls.filter(({ name }) => !name.startsWith('vkCreateRenderPass'));
  roots = [
    ...passes.flatMap((site) => site.variants.map((variant) => ({ datum: variant.pass.struct, site, variant }))),
    ...looseDependencies.map(({ struct }) => ({ datum: struct })),
    ...uses.flatMap(({ args }) => Object.values<Datum>(args).map((datum) => ({ datum }))),
  ];
  rootsByAnalysis.set(analysis, roots);
  return roots;
}

function contentsOf(root: Datum): Contents {
  let contents = contentsByDatum.get(root);
  if (contents) return contents;
  const parts: Contents['parts'][number][] = [];
  const regions = new Set<Region>();
  const visit = (datum: Datum, via: string): void => {
    for (let origin: Origin | undefined = datum.origin; origin; origin = earlierWrite(origin))
      regions.add(origin.span.region);
    if (datum.kind === 'struct') {
      parts.push({ struct: datum, via });
      for (const name in datum.members) visit(datum.members[name] as Datum, name);
    } else if (datum.kind === 'pointer') {
      for (const element of datum.elements) visit(element, via);
      for (const element of datum.floating) visit(element, via);
    }
  };
  visit(root, '');
  contentsByDatum.set(root, (contents = { parts, regions: [...regions] }));
  return contents;
}

/** The write that a `|=` or its kin builds on. */
export function earlierWrite({ assignment, sources }: Origin): Origin | undefined {
  return assignment && assignment.operator !== '=' ? sources?.[0] : undefined;
}

export function isSameSpan(a: Span, b: Span): boolean {
  if (a.region === b.region) return a.start === b.start && a.end === b.end;
  const [first, second] = [locate(a), locate(b)];
  return first.start === second.start && first.end === second.end && first.file === second.file;
}
