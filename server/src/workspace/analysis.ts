// What the analyzer knows about one file. Its spans hold until the file is analyzed again; `locate` resolves them.
import type { Dependency, RenderPass } from '../model/render-pass';
import type { Call, Span } from '../model/values';
import type { Finding } from '../rules/rule';
import type { Target } from '../vulkan/target';

export interface AnalysisOptions {
  readonly defines: Readonly<Record<string, string>>;
  /** Absolute paths. */
  readonly includeFolders: readonly string[];
  readonly targets: readonly Target[];
}

/** Thrown between two functions when the time is up. What was done is kept, so asking again goes on from there. */
export class Interrupted extends Error {}

/** How the analyzer reads headers. Paths are absolute; no method throws. */
export interface FileReader {
  /** Decoded text, or undefined for a file that is missing, unreadable, binary or too large. */
  read(path: string): string | undefined;
  /** The folder's entries; empty when there is no such folder. */
  list(folder: string): readonly { readonly name: string; readonly isFolder: boolean }[];
}

export interface Diagnostic extends Finding {
  /** For a finding whose span is in another file: the call in this file that leads to it. */
  readonly entry?: Span;
}

export interface PassVariant {
  /** Such as "msaa is true"; absent when the pass has one form. */
  readonly condition?: string;
  readonly pass: RenderPass;
  readonly findings: readonly Finding[];
}

/** A call that creates a render pass. */
export interface PassSite {
  /** The callee's name. For a pass made in a header's helper, the call of that helper. */
  readonly span: Span;
  /** The enclosing function. */
  readonly name: string;
  /** `full`: every value is known, but for formats and sample counts, which real code gets at run time. */
  readonly resolved: 'full' | 'partial' | 'none';
  readonly variants: readonly PassVariant[];
  /** The function has text that does not parse. */
  readonly hasSyntaxErrors: boolean;
}

export interface Analysis {
  readonly file: string;
  readonly text: string;
  readonly language: 'c' | 'cpp';
  /** In order of position. */
  readonly diagnostics: readonly Diagnostic[];
  readonly passes: readonly PassSite[];
  /** Dependencies that no visible call consumes. */
  readonly looseDependencies: readonly Dependency[];
  /** Every call that the `call` rules saw. */
  readonly calls: readonly Call[];
  /** The headers that were read. */
  readonly includes: readonly string[];
  /** Internal errors, each of which cost only one function's or one rule's findings. */
  readonly failures: readonly Error[];
}
