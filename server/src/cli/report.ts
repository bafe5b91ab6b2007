// The result of a run. What stands in a header counts once, however many files include it.
import type { Entry, FileResult, Pass, Place } from './file-result';
import { SEVERITIES } from './options';
import type { Severity } from './options';
import type { Skipped } from './sources';
import { displayPath } from './terminal';

export interface Report {
  readonly files: number;
  readonly entries: readonly Entry[];
  readonly passes: readonly Pass[];
  readonly skipped: readonly Skipped[];
  readonly failures: FileResult['failures'];
}

const RESOLUTIONS: readonly Pass['resolved'][] = ['none', 'partial', 'full'];

/** The results come in the order of their files. */
export function reportOf(results: readonly FileResult[], files: number, skipped: Iterable<Skipped>): Report {
  return {
    files,
    entries: entriesOf(results).sort((a, b) => byPlace(a.at, b.at) || compare(a.code, b.code)),
    passes: passesOf(results).sort(byPlace),
    skipped: [...skipped].map((entry) => ({ ...entry, file: displayPath(entry.file) })),
    failures: results.flatMap(({ failures }) => failures),
  };
}

export function countOf({ entries }: Report, severity: Severity): number {
  return entries.filter((entry) => entry.severity === severity).length;
}

function entriesOf(results: readonly FileResult[]): Entry[] {
  const entries = new Map<string, Entry>();
  for (const { key, entry, isInHeader } of results.flatMap(({ findings }) => findings)) {
    // The gravest sighting wins, and then the header's own, which can have a fix.
    const earlier = entries.get(key);
    const lead = earlier ? SEVERITIES.indexOf(earlier.severity) - SEVERITIES.indexOf(entry.severity) : 1;
    if (lead > 0 || (lead === 0 && !isInHeader)) entries.set(key, entry);
  }
  for (const key of results.flatMap(({ usedSuppressions }) => usedSuppressions)) entries.delete(key);
  return [...entries.values()];
}

function passesOf(results: readonly FileResult[]): Pass[] {
  const all = results.flatMap(({ passes }) => passes);
  const inHeaders = new Map<string | undefined, Pass>();
  for (const { key, pass, isInHeader } of all)
    if (isInHeader) inHeaders.set(key, betterResolved(pass, inHeaders.get(key)));
  const own = all.filter(({ isInHeader }) => !isInHeader);
  const passes = own.map(({ key, pass }) => betterResolved(pass, inHeaders.get(key)));
  for (const { key } of own) inHeaders.delete(key);
  return [...passes, ...inHeaders.values()];
}

/** A helper's callers may know what the helper alone does not. */
function betterResolved(pass: Pass, other = pass): Pass {
  return RESOLUTIONS.indexOf(other.resolved) > RESOLUTIONS.indexOf(pass.resolved)
    ? { ...pass, resolved: other.resolved }
    : pass;
}

function byPlace(a: Pick<Place, 'file' | 'line' | 'column'>, b: typeof a): number {
  return compare(a.file, b.file) || a.line - b.line || a.column - b.column;
}

function compare(a: string, b: string): number {
  return a < b ? -1 : Number(a > b);
}
