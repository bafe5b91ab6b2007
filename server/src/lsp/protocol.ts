// What the server adds to LSP. Types only, so that the client can share them without sharing code.
import type { Location, Range } from 'vscode-languageserver';
import type { PassGraph } from '../ide/graph';

/** The `vkpass` section of the settings. Relative paths start at the workspace folder. */
export interface Settings {
  /** Each is `FILE` or `FILE#name`. */
  profiles: string[];
  /** The folder that holds `validusage.json`. */
  registry: string;
  /** Each is `NAME` or `NAME=value`. */
  defines: string[];
  includeFolders: string[];
  inlayHints: { memberNames: boolean; attachments: boolean; values: boolean; dependencySummaries: boolean };
  codeLens: boolean;
}

/** What a client may state under its `experimental` capabilities. */
export interface Experimental {
  /** Its hover shows the messages of diagnostics, so the server's does not repeat them. */
  diagnosticsInHover?: boolean;
}

/** Each is also a `workspace/executeCommand`: `vkpass/graph` is `vkpass.server.graph`, with the params as its argument. */
export interface Requests {
  /** Null when the file has no such pass, and had none before. */
  'vkpass/graph': { params: GraphParams; result: GraphResult | null };
  'vkpass/explain': { params: ExplainParams; result: ExplainResult };
  'vkpass/status': { params: StatusParams; result: StatusResult };
  /** Publishes the diagnostics of every source in the workspace. `$/cancelRequest` ends it early, with a result. */
  'vkpass/checkWorkspace': { params: CheckWorkspaceParams; result: CheckWorkspaceResult };
}

/** The arguments of a code lens's command, `vkpass.showGraph`, which the client implements. */
export type ShowGraphArguments = [uri: string, passIndex: number];

export interface GraphParams {
  uri: string;
  /** Among the file's passes, in order of position. */
  passIndex: number;
}

export interface GraphResult {
  graph: PassGraph;
  /** The code is half typed, and this is the last graph from before. */
  stale: boolean;
  /** Every pass of the file, by index. */
  passes: { name: string; range: Range }[];
}

export interface ExplainParams {
  /** A code, a VUID's number, or a message of the validation layer. */
  text: string;
}

export interface ExplainResult {
  /** Empty when the text names no known rule. */
  rules: { code: string; summary?: string; link?: string; markdown: string }[];
  /** The findings with these codes, in open files and in those of the last workspace check. */
  findings: { code: string; message: string; location: Location }[];
}

export interface StatusParams {
  uri: string;
  /** Also search the workspace for `available`, which reads files. */
  listProfiles?: boolean;
}

export interface StatusResult {
  /** The names of the targets in force for the file. */
  targets: string[];
  /** What is wrong with its configuration or profiles. */
  problems: string[];
  passes: number;
  fullyResolved: number;
  /** `setting` is an entry for `vkpass.profiles`. */
  available: { name: string; setting: string }[];
}

export interface CheckWorkspaceParams {
  /** Progress is reported under this token. */
  workDoneToken?: string | number;
}

export interface CheckWorkspaceResult {
  files: number;
  passes: number;
  errors: number;
  warnings: number;
  cancelled: boolean;
}
