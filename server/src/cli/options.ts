import type { Diagnostic } from '../workspace/analysis';

export type Severity = Diagnostic['severity'];

export const FORMATS = ['pretty', 'gcc', 'json', 'sarif', 'github'] as const;
/** Gravest first. */
export const SEVERITIES: readonly Severity[] = ['error', 'warning', 'information', 'hint'];

/** How to read the sources. */
export interface SourceOptions {
  readonly profile?: string[];
  readonly define?: string[];
  readonly includeFolder?: string[];
  readonly compileCommands?: string;
  readonly config?: string | false;
  readonly stdinFilename?: string;
}

export interface CheckOptions extends SourceOptions {
  readonly format: (typeof FORMATS)[number];
  readonly minSeverity: Severity;
  readonly maxWarnings?: number;
  readonly jobs?: number;
  readonly fix?: boolean;
  readonly unsafeFixes?: boolean;
  readonly diff?: boolean;
  readonly gitignore: boolean;
}

export interface GraphOptions extends SourceOptions {
  readonly format: 'svg' | 'dot' | 'mermaid';
}

export function isAtLeast(severity: Severity, minimum: Severity): boolean {
  return SEVERITIES.indexOf(severity) <= SEVERITIES.indexOf(minimum);
}
