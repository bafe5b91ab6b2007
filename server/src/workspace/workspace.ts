// Files, their settings and their findings: what the language server and the command line share.
import { readdirSync, statSync } from 'node:fs';
import type { Dirent } from 'node:fs';
import path from 'node:path';
import { locate } from '../syntax/span';
import type { Span } from '../syntax/span';
import type { Target } from '../vulkan/target';
import { Interrupted } from './analysis';
import type { Analysis, Diagnostic, FileReader } from './analysis';
import { Analyzer } from './analyzer';
import { levelOf } from './config';
import { isVulkanHeader, MAX_SOURCE_BYTES, readText, tryReadText } from './files';
import { Settings } from './settings';
import type { FileSettings, Overrides } from './settings';
import { reportUnused, silences, suppressionsIn } from './suppressions';
import type { Suppression } from './suppressions';
import { walk } from './walk';
import type { WalkOptions } from './walk';

export { locate };
export type { Overrides };

export interface Checked {
  readonly analysis: Analysis;
  /** After configured severities and suppressions, with the reports of unused suppressions. */
  readonly diagnostics: readonly Diagnostic[];
  readonly targets: readonly Target[];
  /** What is wrong with the configuration, a profile or the compilation database. */
  readonly problems: readonly string[];
  /** The suppressions that silenced something, by where their code is written; those in headers too. */
  readonly usedSuppressions: readonly { readonly file: string; readonly start: number }[];
}

interface OpenFile {
  text: string;
  settings?: FileSettings;
  checked?: Checked;
  /** It has been checked since anything changed, though the result may have been let go. */
  isCurrent?: boolean;
  /** As of the last check. */
  includes: readonly string[];
}

/** Open files whose analysis is kept. Any other is analyzed anew when it is next asked about. */
const WARM_FILES = 5;

/** All paths are absolute. Await the analyzer's `prepareParser` before the first check. */
export class Workspace {
  private settings: Settings;
  private readonly opened = new Map<string, OpenFile>();
  /** The open files that were checked last, oldest first. */
  private readonly warm = new Set<string>();
  /** The files that the analyzer asked for, each with its suppressions. */
  private readonly headers = new Map<string, readonly Suppression[]>();
  private readonly listings = new Map<string, ReturnType<FileReader['list']>>();
  private readonly analyzer = new Analyzer({
    read: (file) => this.readHeader(file),
    list: (folder) => this.list(folder),
  });

  constructor(private overrides: Overrides = {}) {
    this.settings = new Settings(overrides);
  }

  /** The folder with `validusage.json`, if the overrides name one. */
  get registry(): string | undefined {
    const { root = '.', registry } = this.overrides;
    return registry ? path.resolve(root, registry) : undefined;
  }

  /** Replaces all the overrides, and reads the configuration files again. */
  configure(overrides: Overrides): void {
    this.overrides = overrides;
    this.settings = new Settings(overrides);
    for (const open of this.opened.values()) open.settings = open.isCurrent = undefined;
  }

  /** The text takes the place of what is on disk. Call it again for each change. */
  open(file: string, text: string): void {
    const open = this.opened.get(file);
    if (open?.text === text) return;
    this.opened.set(file, { includes: [], ...open, text, isCurrent: false });
    this.textChanged(file);
  }

  close(file: string): void {
    if (!this.opened.delete(file)) return;
    this.warm.delete(file);
    this.analyzer.close(file);
    this.textChanged(file);
  }

  /** Undefined for a file that is not open and cannot be read. */
  textOf(file: string): string | undefined {
    return this.opened.get(file)?.text ?? tryReadText(file);
  }

  /** For any file that was changed, created or deleted. Ask for its `dependents` afterwards. */
  changedOnDisk(file: string): void {
    if (this.settings.uses(file)) return this.configure(this.overrides);
    if (!this.opened.has(file)) this.textChanged(file);
    for (const [folder, before] of this.listings) {
      if (!file.startsWith(folder)) continue;
      const now = listFolder(folder);
      if (JSON.stringify(now) === JSON.stringify(before)) continue;
      this.listings.set(folder, now);
      this.analyzer.invalidate(folder);
      for (const open of this.opened.values()) open.isCurrent = false;
    }
  }

  /** The other open files that use this one, or whose findings a change has put out of date. */
  dependents(file: string): string[] {
    const isSetting = this.settings.uses(file);
    return [...this.opened]
      .filter(
        ([name, { includes, isCurrent }]) => name !== file && (isSetting || !isCurrent || includes.includes(file)),
      )
      .map(([name]) => name);
  }

  settingsOf(file: string): FileSettings {
    const open = this.opened.get(file);
    return open ? (open.settings ??= this.settings.of(file)) : this.settings.of(file);
  }

  isExcluded(file: string, isFolder = false): boolean {
    return this.settings.isExcluded(file, isFolder);
  }

  /**
   * The results of the last few open files are kept until something changes.
   * @throws FileError for a file that is not open and cannot be read.
   * @throws Interrupted after `deadline`, see `advance`.
   */
  check(file: string, deadline = Infinity): Checked {
    const open = this.opened.get(file);
    if (open) this.keepWarm(file);
    if (open?.checked && open.isCurrent) return open.checked;
    const text = open?.text ?? readText(file);
    const settings = this.settingsOf(file);
    const isSkipped = text.length > MAX_SOURCE_BYTES || this.isExcluded(file) || isVulkanHeader(text);
    const analysis = this.analyzer.analyze(file, isSkipped ? '' : text, settings.options, deadline);
    const checked = this.applySettings(analysis, settings);
    if (open) Object.assign(open, { checked, isCurrent: true, includes: analysis.includes });
    else this.analyzer.close(file);
    return checked;
  }

  /** Works on an open file until about `deadline`, a time as from `Date.now`. True once `check` has its result ready. */
  advance(file: string, deadline: number): boolean {
    try {
      this.check(file, deadline);
      return true;
    } catch (error) {
      if (error instanceof Interrupted) return false;
      throw error;
    }
  }

  /** The sources among and under these paths, without those that `.gitignore` or the configuration hides. */
  findSources(paths: readonly string[], options: WalkOptions = {}): string[] {
    return walk(paths, { isExcluded: (file, isFolder) => this.isExcluded(file, isFolder), ...options });
  }

  private applySettings(analysis: Analysis, { config, options, problems, notices }: FileSettings): Checked {
    const own = suppressionsIn(analysis.text);
    const used = new Map<Suppression, string>();
    const isSilencedAt = (span: Span | undefined, code: string): boolean => {
      if (!span) return false;
      const at = locate(span);
      const candidates = at.file === analysis.file ? own : (this.headers.get(at.file) ?? []);
      const matching = candidates.filter((suppression) => silences(suppression, code, at));
      for (const suppression of matching) used.set(suppression, at.file);
      return matching.length > 0;
    };
    const shown = (diagnostic: Diagnostic): Diagnostic[] => {
      const { code, span, entry } = diagnostic;
      const isSilenced = [span, entry].filter((place) => isSilencedAt(place, code)).length > 0;
      const severity = levelOf(config, code) ?? diagnostic.severity;
      if (isSilenced || severity === 'off' || (entry && this.isExcluded(span.region.file))) return [];
      return [severity === diagnostic.severity ? diagnostic : { ...diagnostic, severity }];
    };

    const diagnostics = analysis.diagnostics.flatMap(shown);
    // While a function does not parse, its findings are only out of sight.
    if (own.length > 0 && !analysis.passes.some(({ hasSyntaxErrors }) => hasSyntaxErrors)) {
      for (const suppression of own.filter((candidate) => !used.has(candidate))) {
        const report = reportUnused(suppression, analysis, options.targets.length > 0);
        const severity = report && (levelOf(config, report.code) ?? report.severity);
        if (report && severity && severity !== 'off') diagnostics.push({ ...report, severity });
      }
    }
    return {
      analysis,
      diagnostics,
      targets: options.targets,
      problems: [...problems, ...notices],
      usedSuppressions: [...used].map(([{ start }, file]) => ({ file, start })),
    };
  }

  private keepWarm(file: string): void {
    this.warm.delete(file);
    const [oldest = ''] = this.warm.add(file);
    if (this.warm.size <= WARM_FILES) return;
    this.warm.delete(oldest);
    this.analyzer.close(oldest);
    delete this.opened.get(oldest)?.checked;
  }

  private textChanged(file: string): void {
    if (!this.headers.delete(file)) return;
    this.analyzer.invalidate(file);
    for (const open of this.opened.values()) if (open.includes.includes(file)) open.isCurrent = false;
  }

  private readHeader(file: string): string | undefined {
    const text = this.textOf(file);
    this.headers.set(file, suppressionsIn(text ?? ''));
    return text === undefined || isVulkanHeader(text) ? undefined : text;
  }

  private list(folder: string): ReturnType<FileReader['list']> {
    const entries = this.listings.get(folder) ?? listFolder(folder);
    this.listings.set(folder, entries);
    return entries;
  }
}

function listFolder(folder: string): ReturnType<FileReader['list']> {
  const isFolder = (entry: Dirent): boolean => {
    try {
      return (entry.isSymbolicLink() ? statSync(path.join(folder, entry.name)) : entry).isDirectory();
    } catch {
      return false;
    }
  };
  try {
    return readdirSync(folder, { withFileTypes: true }).map((entry) => ({
      name: entry.name,
      isFolder: isFolder(entry),
    }));
  } catch {
    return [];
  }
}
