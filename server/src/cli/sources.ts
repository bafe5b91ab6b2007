// From the command line's paths to checked files.
import { statSync } from 'node:fs';
import path from 'node:path';
import { prepareParser } from '../workspace/analyzer';

import type { Decoded } from '../workspace/encoding';
import { borrowBytes, checkSize, decodeFile, FileError } from '../workspace/files';
import { mayBeWorthChecking } from '../workspace/sift';
import { Workspace } from '../workspace/workspace';
import type { Checked, Overrides } from '../workspace/workspace';
import type { SourceOptions } from './options';
import { Progress } from './progress';
import { complain, displayPath, Refusal } from './terminal';

const DEFAULT_STDIN_NAME = '<stdin>';

export interface Source extends Decoded {
  readonly file: string;
  readonly bytes: Buffer;
}

export interface Skipped {
  readonly file: string;
  readonly reason: string;
  /** False for what merely turned up in a folder and is no source, such as a binary file. */
  readonly isFailure: boolean;
}

/** Plain data, from which another thread can make the same `Sources`. */
interface Description {
  readonly files: readonly string[];
  /** What the command line names, as against what turned up in a folder. */
  readonly named: ReadonlySet<string>;
  readonly overrides: Overrides;
}

export class Sources {
  readonly files: readonly string[];
  /** By file, so that a second round over the files names none twice. */
  readonly skipped = new Map<string, Skipped>();
  /** Takes the place of the only file. */
  stdin?: Buffer;

  /** @throws Refusal */
  static async find(given: readonly string[], options: SourceOptions & { gitignore?: boolean }): Promise<Sources> {
    const readsStdin = given.includes('-') || (given.length === 0 && options.stdinFilename !== undefined);
    if (options.stdinFilename && !readsStdin)
      throw new Refusal('--stdin-filename names standard input, so the path must be -');
    if (readsStdin && given.length > 1)
      throw new Refusal('standard input (-) cannot be checked together with other paths');
    const stdinFile = path.resolve(options.stdinFilename ?? DEFAULT_STDIN_NAME);
    const paths = readsStdin ? [stdinFile] : (given.length > 0 ? given : ['.']).map(existing);
    const overrides = {
      configFile: options.config,
      profiles: options.profile,
      defines: options.define,
      includeFolders: options.includeFolder,
      compileCommands: options.compileCommands,
    };
    const workspace = new Workspace(overrides);
    const unlisted: FileError[] = [];
    const onError = (error: FileError): void => void unlisted.push(error);
    const found = readsStdin ? paths : workspace.findSources(paths, { gitignore: options.gitignore, onError });
    const named = new Set(paths);
    const excluded = new Set(found.filter((file) => named.has(file) && workspace.isExcluded(file)));

    const sources = new Sources({ files: found.filter((file) => !excluded.has(file)), named, overrides }, workspace);
    for (const error of unlisted) sources.skip(error.file, error);
    for (const file of excluded)
      sources.skipped.set(file, { file, reason: 'the configuration excludes it', isFailure: false });
    if (readsStdin) sources.stdin = await readStdin(stdinFile);
    sources.requireSoundSettings(paths);
    return sources;
  }

  constructor(
    readonly description: Description,
    private readonly workspace = new Workspace(description.overrides),
  ) {
    this.files = description.files;
  }

  /** Visits each file that may have something to report. */
  async forEach(use: (source: Source) => void | Promise<void>): Promise<void> {
    const progress = new Progress(this.files.length);
    for (const file of this.files) {
      await this.visit(file, use);
      progress.step();
    }
    progress.clear();
  }

  /** Undefined for a file that has nothing to report, or is skipped. A failure costs that file alone. */
  async visit<Result>(file: string, use: (source: Source) => Result | Promise<Result>): Promise<Result | undefined> {
    try {
      const source = this.readIfWorthChecking(file);
      if (!source) return undefined;
      await prepareParser();
      const result = await use(source);
      // Native syntax trees are freed only when the event loop turns.
      await new Promise(setImmediate);
      return result;
    } catch (error) {
      this.skip(file, error);
      return undefined;
    } finally {
      this.workspace.close(file);
    }
  }

  /** Within a visit: checks the file as if it had this text. */
  check(file: string, text: string): Checked {
    this.workspace.open(file, text);
    return this.workspace.check(file);
  }

  /** The text that the last check saw, of the file itself or of a header. */
  textOf(file: string): string {
    return this.workspace.textOf(file) ?? '';
  }

  private readIfWorthChecking(file: string): Source | undefined {
    const bytes = this.stdin ?? borrowBytes(file);
    return mayBeWorthChecking(bytes) ? { file, bytes: Buffer.from(bytes), ...decodeFile(file, bytes) } : undefined;
  }

  private skip(file: string, error: unknown): void {
    const isHarmless = error instanceof FileError && error.isRefusal && !this.description.named.has(file);
    const reason = error instanceof FileError ? error.reason : `internal error: ${String(error)}`;
    this.skipped.set(file, { file, reason, isFailure: !isHarmless });
  }

  /** Findings under a broken configuration would mislead, so there are none. */
  private requireSoundSettings(paths: readonly string[]): void {
    const onePerFolder = new Map([...this.files].map((file) => [path.dirname(file), file]));
    const probes = this.files.length > 0 ? [...onePerFolder.values()] : paths.map((folder) => path.join(folder, '_'));
    const settings = probes.map((file) => this.workspace.settingsOf(file));
    const problems = new Set(settings.flatMap((entry) => entry.problems));
    if (problems.size > 0) throw new Refusal(...problems);
    new Set(settings.flatMap((entry) => entry.notices)).forEach(complain);
  }
}

function existing(given: string): string {
  try {
    statSync(given);
    return path.resolve(given);
  } catch (error) {
    throw new Refusal(FileError.from(given, error).message);
  }
}

async function readStdin(file: string): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    for await (const chunk of process.stdin as AsyncIterable<Buffer>) {
      chunks.push(chunk);
      checkSize(file, (size += chunk.length));
    }
  } catch (error) {
    throw new Refusal(`${displayPath(file)}: ${FileError.from(file, error).reason}`);
  }
  return Buffer.concat(chunks);
}
