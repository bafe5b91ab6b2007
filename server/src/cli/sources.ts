// From the command line's paths to checked files.
import { statSync } from 'node:fs';
import path from 'node:path';
import { prepareParser } from '../workspace/analyzer';
import { skim } from '../workspace/encoding';
import type { Decoded } from '../workspace/encoding';
import { checkSize, decodeFile, FileError, readBytes } from '../workspace/files';
import { isWorthChecking, Workspace } from '../workspace/workspace';
import type { Checked } from '../workspace/workspace';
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

export class Sources {
  readonly files: readonly string[];
  /** By file, so that a second round over the files names none twice. */
  readonly skipped = new Map<string, Skipped>();
  private readonly named: ReadonlySet<string>;
  private readonly workspace: Workspace;

  /** @throws Refusal */
  static async find(paths: readonly string[], options: SourceOptions & { gitignore?: boolean }): Promise<Sources> {
    const readsStdin = paths.includes('-') || (paths.length === 0 && options.stdinFilename !== undefined);
    if (!readsStdin) {
      if (options.stdinFilename) throw new Refusal('--stdin-filename names standard input, so the path must be -');
      return new Sources((paths.length > 0 ? paths : ['.']).map(existing), options);
    }
    if (paths.length > 1) throw new Refusal('standard input (-) cannot be checked together with other paths');
    const file = path.resolve(options.stdinFilename ?? DEFAULT_STDIN_NAME);
    return new Sources([file], options, await readStdin(file));
  }

  private constructor(
    paths: readonly string[],
    options: SourceOptions & { gitignore?: boolean },
    /** Takes the place of the only file. */
    public stdin?: Buffer,
  ) {
    this.named = new Set(paths);
    this.workspace = new Workspace({
      configFile: options.config,
      profiles: options.profile,
      defines: options.define,
      includeFolders: options.includeFolder,
      compileCommands: options.compileCommands,
    });
    const onError = (error: FileError): void => this.skip(error.file, error);
    const found = stdin ? paths : this.workspace.findSources(paths, { gitignore: options.gitignore, onError });
    this.files = found.filter((file) => {
      if (!this.named.has(file) || !this.workspace.isExcluded(file)) return true;
      this.skipped.set(file, { file, reason: 'the configuration excludes it', isFailure: false });
      return false;
    });
    this.requireSoundSettings(paths);
  }

  /** Visits each file that may have something to report. A failure costs that file alone. */
  async forEach(visit: (source: Source) => void | Promise<void>): Promise<void> {
    const progress = new Progress(this.files.length);
    for (const file of this.files) {
      try {
        const source = this.readIfWorthChecking(file);
        if (source) {
          await prepareParser();
          await visit(source);
          // Native syntax trees are freed only when the event loop turns.
          await new Promise(setImmediate);
        }
      } catch (error) {
        this.skip(file, error);
      }
      this.workspace.close(file);
      progress.step();
    }
    progress.clear();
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
    const bytes = this.stdin ?? readBytes(file);
    const text = skim(bytes);
    // Decoding is also what tells a binary file, which should be named even though it cannot matter.
    if (text !== undefined && !isWorthChecking(text)) return undefined;
    return { file, bytes, ...decodeFile(file, bytes) };
  }

  private skip(file: string, error: unknown): void {
    const isHarmless = error instanceof FileError && error.isRefusal && !this.named.has(file);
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
