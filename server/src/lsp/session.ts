// The open documents and their analyses: what is out of date, and when the client hears about it.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { MessageType, ShowMessageNotification } from 'vscode-languageserver';
import type { Connection, Diagnostic, TextDocumentContentChangeEvent, TextDocumentItem } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import type { AnalysisOptions } from '../workspace/analysis';
import { isWorthChecking } from '../workspace/sift';
import type { Checked } from '../workspace/workspace';
import { toLspDiagnostic } from './diagnostics';
import { Locator, pathOfDocument } from './files';
import type { Folder, Folders } from './folders';

interface OpenFile {
  readonly document: TextDocument;
  readonly file: string;
  folder: Folder;
}

/** An open file with its current analysis. */
export interface View extends Checked {
  readonly document: TextDocument;
  readonly folder: Folder;
  readonly locator: Locator;
}

/** The connection hands over one queued message per turn of the event loop, after a turn to decode it. */
const QUIET_TURNS = 3;
/** A longer analysis pauses this often, and a newer edit then cancels the rest. */
const SLICE_MS = 50;

export class Session {
  /** What the client shows, by path. */
  readonly published = new Map<string, { uri: string; diagnostics: Diagnostic[] }>();
  /** The files of the last workspace check, whose findings stay when they are closed. */
  readonly surveyed = new Set<string>();
  /** Hears of each new analysis of an open file. `isEdited` is false when something else made it out of date. */
  onChecked: (view: View, isEdited: boolean) => void = () => {};

  private readonly byUri = new Map<string, OpenFile>();
  private readonly byPath = new Map<string, OpenFile>();
  private readonly waiting = new Map<OpenFile, { isEdited: boolean }>();
  /** What the findings of each surveyed file rest on. A change of configuration makes new `options`. */
  private readonly grounds = new Map<string, { includes: readonly string[]; options: AnalysisOptions }>();
  private readonly toSurvey = new Set<string>();
  private readonly told = new Set<string>();
  private changes = 0;
  private isPublishing = false;

  constructor(
    private readonly connection: Connection,
    readonly folders: Folders,
  ) {}

  open({ uri, languageId, version, text }: TextDocumentItem): void {
    const document = TextDocument.create(uri, languageId, version, text);
    const file = pathOfDocument(document);
    const opened = { document, file, folder: this.folders.of(file) };
    const earlier = this.byUri.get(uri);
    if (earlier) this.waiting.delete(earlier);
    this.byUri.set(uri, opened);
    this.byPath.set(file, opened);
    this.edited(opened);
  }

  change(uri: string, version: number, changes: TextDocumentContentChangeEvent[]): void {
    const opened = this.byUri.get(uri);
    if (!opened) return;
    TextDocument.update(opened.document, changes, version);
    this.edited(opened);
  }

  close(uri: string): void {
    const opened = this.byUri.get(uri);
    if (!opened) return;
    const { file, folder } = opened;
    this.byUri.delete(uri);
    this.byPath.delete(file);
    this.waiting.delete(opened);
    folder.workspace.close(file);
    this.outdateDependents(folder, file);
    if (this.surveyed.has(file)) this.survey(file);
    else this.send(file, uri, []);
  }

  changedOnDisk(file: string): void {
    for (const folder of this.folders.all) {
      folder.workspace.changedOnDisk(file);
      this.outdateDependents(folder, file);
    }
    if (this.surveyed.has(file) && !this.byPath.has(file)) this.survey(file);
    void this.surveyOutdated(file);
  }

  /** After the settings or the folders have changed. */
  outdateAll(): void {
    for (const opened of this.byUri.values()) {
      const folder = this.folders.of(opened.file);
      if (folder !== opened.folder) {
        opened.folder.workspace.close(opened.file);
        opened.folder = folder;
        folder.workspace.open(opened.file, opened.document.getText());
      }
      this.outdate(opened, false);
    }
    void this.surveyOutdated();
  }

  /** Undefined for a document that is not open. */
  view(uri: string): View | undefined {
    const opened = this.byUri.get(uri);
    return opened && this.viewOf(opened);
  }

  /** Checks a file that need not be open, and shows its findings. Undefined where there was nothing to check. */
  survey(file: string): Checked | undefined {
    const opened = this.byPath.get(file);
    const folder = this.folders.of(file);
    const isRelevant = opened !== undefined || isWorthChecking(folder.workspace.textOf(file) ?? '');
    const checked = isRelevant ? this.attempt(() => this.check(file, folder)) : undefined;
    this.surveyed.add(file);
    if (opened) return checked;
    if (checked) this.grounds.set(file, { includes: checked.analysis.includes, options: this.optionsOf(file) });
    else this.grounds.delete(file);
    const locator = this.locatorFor(file);
    const diagnostics = checked?.diagnostics.map((diagnostic) => toLspDiagnostic(diagnostic, locator)) ?? [];
    const uri = this.published.get(file)?.uri ?? (diagnostics.length > 0 && locator.document(file).uri);
    if (uri) this.send(file, uri, diagnostics);
    return checked;
  }

  withdraw(file: string): void {
    const shown = this.published.get(file);
    this.surveyed.delete(file);
    this.grounds.delete(file);
    if (shown && !this.byPath.has(file)) this.send(file, shown.uri, []);
  }

  /** A failure costs one answer, and is logged. */
  attempt<Result>(work: () => Result): Result | undefined {
    try {
      return work();
    } catch (error) {
      this.logOnce(error);
      return undefined;
    }
  }

  /** Checks again, one per turn, the closed files whose settings have changed or that include `header`. */
  private async surveyOutdated(header?: string): Promise<void> {
    const isRunning = this.toSurvey.size > 0;
    const mayBeSetting = header === undefined || header.endsWith('.json');
    for (const [file, { includes, options }] of this.grounds) {
      const isIncluded = header !== undefined && includes.includes(header);
      if (isIncluded || (mayBeSetting && options !== this.optionsOf(file))) this.toSurvey.add(file);
    }
    if (isRunning) return;
    for (const file of this.toSurvey) {
      await nextTurn();
      if (this.surveyed.has(file) && !this.byPath.has(file)) this.survey(file);
      this.toSurvey.delete(file);
    }
  }

  private optionsOf(file: string): AnalysisOptions {
    return this.folders.of(file).workspace.settingsOf(file).options;
  }

  private edited(opened: OpenFile): void {
    const { folder, file, document } = opened;
    this.outdate(opened, true);
    folder.workspace.open(file, document.getText());
    this.outdateDependents(folder, file);
  }

  private outdateDependents(folder: Folder, file: string): void {
    for (const dependent of folder.workspace.dependents(file)) {
      const opened = this.byPath.get(dependent);
      if (opened) this.outdate(opened, false);
    }
  }

  private outdate(opened: OpenFile, isEdited: boolean): void {
    if (isEdited) this.waiting.delete(opened);
    if (!this.waiting.has(opened)) this.waiting.set(opened, { isEdited });
    this.changes++;
    if (!this.isPublishing) void this.publishWaiting();
  }

  /** There is no timer: it only lets the edits that have already arrived come first, so that they supersede this one. */
  private async publishWaiting(): Promise<void> {
    this.isPublishing = true;
    while (this.waiting.size > 0) {
      for (let quiet = 0, seen = this.changes; quiet < QUIET_TURNS; seen = this.changes) {
        await nextTurn();
        quiet = seen === this.changes ? quiet + 1 : 0;
      }
      const entries = [...this.waiting];
      const [opened, state] = entries.findLast(([, { isEdited }]) => isEdited) ?? entries[0] ?? [];
      if (!opened || !state) break;
      if (this.attempt(() => opened.folder.workspace.advance(opened.file, Date.now() + SLICE_MS)) === false) continue;
      this.waiting.delete(opened);
      this.publish(opened, state.isEdited);
    }
    this.isPublishing = false;
  }

  private publish(opened: OpenFile, isEdited: boolean): void {
    const { file, document } = opened;
    const view = this.attempt(() => this.viewOf(opened));
    const diagnostics = this.attempt(() => view?.diagnostics.map((each) => toLspDiagnostic(each, view.locator)));
    this.send(file, document.uri, diagnostics ?? [], document.version);
    if (view) this.attempt(() => this.onChecked(view, isEdited));
  }

  private send(file: string, uri: string, diagnostics: Diagnostic[], version?: number): void {
    if (diagnostics.length > 0) this.published.set(file, { uri, diagnostics });
    else this.published.delete(file);
    void this.connection.sendDiagnostics({ uri, version, diagnostics });
  }

  private viewOf(opened: OpenFile): View {
    const { document, file, folder } = opened;
    return { ...this.check(file, folder), document, folder, locator: this.locatorFor(file) };
  }

  private check(file: string, { workspace }: Folder): Checked {
    const checked = workspace.check(file);
    for (const failure of checked.analysis.failures) this.logOnce(failure);
    for (const problem of checked.problems) {
      if (!this.isNews(problem)) continue;
      void this.connection.sendNotification(ShowMessageNotification.type, {
        type: MessageType.Warning,
        message: `vkpass: ${problem}`,
      });
    }
    return checked;
  }

  private locatorFor(file: string): Locator {
    const { workspace } = this.folders.of(file);
    return new Locator(
      (other) => this.byPath.get(other)?.document,
      (other) => workspace.textOf(other),
    );
  }

  private logOnce(error: unknown): void {
    const text = error instanceof Error ? (error.stack ?? error.message) : String(error);
    if (this.isNews(text)) this.connection.console.error(text);
  }

  private isNews(text: string): boolean {
    return !this.told.has(text) && Boolean(this.told.add(text));
  }
}
