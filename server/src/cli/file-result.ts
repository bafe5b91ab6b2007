// What one file's check found, as plain data: it keeps no analysis alive, and can pass between threads.
import { linkOf } from '../ide/explain';
import { editsFor } from '../ide/fixes';
import type { Analysis, Diagnostic, PassSite } from '../workspace/analysis';
import { Lines } from '../workspace/lines';
import { UNUSED_SUPPRESSION } from '../workspace/suppressions';
import { locate } from '../workspace/workspace';
import type { Checked } from '../workspace/workspace';
import { isAtLeast } from './options';
import type { Severity } from './options';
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

/** Each `key` is the same for every file that sees the thing, which may stand in a header. */
export interface FileResult {
  readonly findings: readonly { readonly key: string; readonly entry: Entry; readonly isInHeader: boolean }[];
  /** The key is the place of the create info. */
  readonly passes: readonly { readonly key?: string; readonly pass: Pass; readonly isInHeader: boolean }[];
  /** The keys under which other files may report these comments as unused. */
  readonly usedSuppressions: readonly string[];
  /** Internal errors, each of which cost one function's or one rule's findings. */
  readonly failures: readonly { readonly file: string; readonly message: string }[];
}

type Range = ReturnType<typeof locate>;

export function resultOf(
  { analysis, diagnostics, usedSuppressions }: Checked,
  textOf: (file: string) => string,
  minSeverity: Severity = 'hint',
): FileResult {
  const places = new Places(textOf);
  const findings = diagnostics
    .filter(({ severity }) => isAtLeast(severity, minSeverity))
    .map((diagnostic) => ({
      key: keyOf(locate(diagnostic.span), diagnostic.code),
      entry: entryOf(diagnostic, analysis, places),
      isInHeader: diagnostic.entry !== undefined,
    }));
  const passes = analysis.passes.map(({ span, name, resolved, variants }) => {
    const info = variants[0] && locate(variants[0].pass.struct.span);
    const isInHeader = info !== undefined && info.file !== analysis.file;
    const { file, line, column } = places.placeOf(isInHeader ? info : locate(span));
    return { key: info && keyOf(info), pass: { file, line, column, name, resolved }, isInHeader };
  });
  const result = {
    findings,
    passes,
    usedSuppressions: usedSuppressions.map((suppression) => keyOf(suppression, UNUSED_SUPPRESSION)),
    failures: [...new Set(analysis.failures.map(String))].map((message) => ({
      file: displayPath(analysis.file),
      message,
    })),
  };
  // The copy cuts each string loose from the file's text.
  return structuredClone(result);
}

function entryOf(
  { code, severity, message, span, notes, entry, fix, targets }: Diagnostic,
  analysis: Analysis,
  places: Places,
): Entry {
  const edits = fix && editsFor(fix, analysis)?.map((edit) => ({ ...places.placeOf(edit), text: edit.text }));
  const related = entry ? [...notes, { span: entry, message: 'Reached from here.' }] : notes;
  return {
    at: places.excerptOf(locate(span)),
    severity,
    code,
    message,
    link: linkOf(code),
    targets,
    related: related.map((note) => ({ at: places.excerptOf(locate(note.span)), message: note.message })),
    fix: edits && { title: fix.title, safe: fix.safe, edits },
  };
}

function keyOf({ file, start }: Pick<Range, 'file' | 'start'>, code = ''): string {
  return `${file}:${start}:${code}`;
}

class Places {
  private readonly lines = new Map<string, Lines>();

  constructor(private readonly textOf: (file: string) => string) {}

  placeOf({ file, start, end }: Range): Place {
    const last = this.linesOf(file).positionAt(end);
    return {
      file: displayPath(file),
      ...this.linesOf(file).positionAt(start),
      endLine: last.line,
      endColumn: last.column,
    };
  }

  excerptOf(range: Range): Excerpt {
    const place = this.placeOf(range);
    return { ...place, source: this.linesOf(range.file).lineText(place.line) };
  }

  private linesOf(file: string): Lines {
    const lines = this.lines.get(file) ?? new Lines(this.textOf(file));
    this.lines.set(file, lines);
    return lines;
  }
}
