// The result of a run as plain data, with nothing that keeps an analysis alive.
import { linkOf } from '../ide/explain';
import { editsFor } from '../ide/fixes';
import type { Diagnostic, PassSite } from '../workspace/analysis';
import { Lines } from '../workspace/lines';
import { UNUSED_SUPPRESSION } from '../workspace/suppressions';
import { locate } from '../workspace/workspace';
import type { Checked } from '../workspace/workspace';
import { isAtLeast, SEVERITIES } from './options';
import type { Severity } from './options';
import type { Skipped } from './sources';
import { displayPath } from './terminal';

/** Lines and columns start at 1, and the end is exclusive. */
export interface Place {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
}

export interface Excerpt extends Place {
  /** The text of the first line. */
  readonly source: string;
}

export interface Entry {
  readonly at: Excerpt;
  readonly severity: Severity;
  readonly code: string;
  readonly message: string;
  readonly link?: string;
  readonly targets?: readonly string[];
  readonly related: readonly { readonly at: Excerpt; readonly message: string }[];
  readonly fix?: {
    readonly title: string;
    readonly safe: boolean;
    readonly edits: readonly (Place & { readonly text: string })[];
  };
}

export interface Pass {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly name: string;
  readonly resolved: PassSite['resolved'];
}

export interface Report {
  readonly files: number;
  readonly entries: readonly Entry[];
  readonly passes: readonly Pass[];
  readonly skipped: readonly Skipped[];
  /** Internal errors, each of which cost one function's or one rule's findings. */
  readonly failures: readonly { readonly file: string; readonly message: string }[];
}

type Range = ReturnType<typeof locate>;

const RESOLUTIONS: readonly Pass['resolved'][] = ['none', 'partial', 'full'];

/** Gathers the files' results. What stands in a header counts once, however many files include it. */
export class Collector {
  private readonly entries = new Map<string, Entry>();
  private readonly usedSuppressions = new Set<string>();
  private readonly failures: Report['failures'][number][] = [];
  /** Each with the place of its create info. */
  private readonly ownPasses: { pass: Pass; info?: string }[] = [];
  private readonly passesInHeaders = new Map<string, Pass>();
  private readonly lines = new Map<string, Lines>();

  constructor(
    private readonly textOf: (file: string) => string,
    private readonly minSeverity: Severity = 'hint',
  ) {}

  add(checked: Checked): void {
    const { analysis, diagnostics, usedSuppressions } = checked;
    for (const diagnostic of diagnostics) this.addDiagnostic(diagnostic, checked);
    for (const site of analysis.passes) this.addPass(site, analysis.file);
    for (const at of usedSuppressions) this.usedSuppressions.add(keyOf(at, UNUSED_SUPPRESSION));
    for (const message of new Set(analysis.failures.map(String)))
      this.failures.push({ file: displayPath(analysis.file), message });
    this.lines.clear();
  }

  finish(files: number, skipped: Iterable<Skipped>): Report {
    const entries = [...this.entries].flatMap(([key, entry]) => (this.usedSuppressions.has(key) ? [] : entry));
    const passesInHeaders = new Map(this.passesInHeaders);
    const passes = this.ownPasses.map(({ pass, info = '' }) => {
      passesInHeaders.delete(info);
      return betterResolved(pass, this.passesInHeaders.get(info));
    });
    return {
      files,
      entries: entries.sort((a, b) => byPlace(a.at, b.at) || compare(a.code, b.code)),
      passes: [...passes, ...passesInHeaders.values()].sort(byPlace),
      skipped: [...skipped].map((entry) => ({ ...entry, file: displayPath(entry.file) })),
      failures: this.failures,
    };
  }

  private addDiagnostic(diagnostic: Diagnostic, { analysis }: Checked): void {
    const { code, severity, message, span, notes, entry, fix, targets } = diagnostic;
    if (!isAtLeast(severity, this.minSeverity)) return;
    const key = keyOf(locate(span), code);
    // The gravest sighting wins, and then the header's own, which can have a fix.
    const earlier = this.entries.get(key);
    const lead = earlier ? SEVERITIES.indexOf(earlier.severity) - SEVERITIES.indexOf(severity) : 1;
    if (lead < 0 || (lead === 0 && entry)) return;

    const edits = fix && editsFor(fix, analysis)?.map((edit) => ({ ...this.placeOf(edit), text: edit.text }));
    const related = entry ? [...notes, { span: entry, message: 'Reached from here.' }] : notes;
    this.entries.set(
      key,
      // The copy cuts each string loose from the file's text.
      structuredClone({
        at: this.excerptOf(locate(span)),
        severity,
        code,
        message,
        link: linkOf(code),
        targets,
        related: related.map((note) => ({ at: this.excerptOf(locate(note.span)), message: note.message })),
        fix: edits && { title: fix.title, safe: fix.safe, edits },
      }),
    );
  }

  private addPass({ span, name, resolved, variants }: PassSite, file: string): void {
    const info = variants[0] && locate(variants[0].pass.struct.span);
    const isInHeader = info !== undefined && info.file !== file;
    const { file: shown, line, column } = this.placeOf(isInHeader ? info : locate(span));
    const pass = structuredClone({ file: shown, line, column, name, resolved });
    if (isInHeader) this.passesInHeaders.set(keyOf(info), betterResolved(pass, this.passesInHeaders.get(keyOf(info))));
    else this.ownPasses.push({ pass, info: info && keyOf(info) });
  }

  private linesOf(file: string): Lines {
    const lines = this.lines.get(file) ?? new Lines(this.textOf(file));
    this.lines.set(file, lines);
    return lines;
  }

  private placeOf({ file, start, end }: Range): Place {
    const last = this.linesOf(file).positionAt(end);
    return {
      file: displayPath(file),
      ...this.linesOf(file).positionAt(start),
      endLine: last.line,
      endColumn: last.column,
    };
  }

  private excerptOf(range: Range): Excerpt {
    const place = this.placeOf(range);
    return { ...place, source: this.linesOf(range.file).lineText(place.line) };
  }
}

export function countOf({ entries }: Report, severity: Severity): number {
  return entries.filter((entry) => entry.severity === severity).length;
}

function keyOf({ file, start }: Pick<Range, 'file' | 'start'>, code = ''): string {
  return `${file}:${start}:${code}`;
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
