// Finds the sources under some folders, as Git would list them.
import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import type { Dirent } from 'node:fs';
import path from 'node:path';
import ignore from 'ignore';
import { FileError, pathWithin, tryReadText, upwardFrom } from './files';

export const SOURCE_NAME = /\.(?:[ch](?:c|h|pp|xx|\+\+)?|inl|inc|ipp|tpp|ixx|cppm|mm?)$/i;
const NEVER_ENTERED = new Set(['.git', '.hg', '.svn', 'node_modules']);

export interface WalkOptions {
  /** Which files to list; sources by default. */
  readonly names?: RegExp;
  /** False to list what `.gitignore` hides too. */
  readonly gitignore?: boolean;
  readonly isExcluded?: (file: string, isFolder: boolean) => boolean;
  /** Hears of each folder that cannot be listed. */
  readonly onError?: (error: FileError) => void;
}

interface IgnoreFile {
  readonly folder: string;
  readonly rules: ignore.Ignore;
}

/** The paths are absolute. A file among them is listed whatever its name. Each file comes once, in a stable order. */
export function walk(paths: readonly string[], options: WalkOptions = {}): string[] {
  const { names = SOURCE_NAME, gitignore = true, isExcluded, onError } = options;
  const found: string[] = [];
  const seen = new Set<string>();
  const links: { file: string; ignores: readonly IgnoreFile[] }[] = [];

  const visit = (file: string, real: string, isFolder: boolean, inherited: readonly IgnoreFile[]): void => {
    if (seen.has(real)) return;
    seen.add(real);
    if (!isFolder) return void found.push(file);
    let entries: Dirent[];
    try {
      entries = readdirSync(file, { withFileTypes: true });
    } catch (error) {
      return onError?.(FileError.from(file, error));
    }
    const has = (wanted: string): boolean => gitignore && entries.some(({ name }) => name === wanted);
    const isRepository = has('.git');
    const own = isRepository || has('.gitignore') ? ignoreFilesOf(file) : [];
    const ignores = isRepository ? own : [...own, ...inherited];
    const prefix = path.join(file, path.sep);
    for (const entry of entries) {
      const isSubfolder = entry.isDirectory();
      if (isSubfolder ? NEVER_ENTERED.has(entry.name) : !entry.isSymbolicLink() && !names.test(entry.name)) continue;
      const child = prefix + entry.name;
      if (entry.isSymbolicLink()) links.push({ file: child, ignores });
      else if ((isSubfolder || entry.isFile()) && isWanted(child, isSubfolder, ignores))
        visit(child, real === file ? child : path.join(real, entry.name), isSubfolder, ignores);
    }
  };
  const isWanted = (file: string, isFolder: boolean, ignores: readonly IgnoreFile[]): boolean =>
    !isIgnored(file, isFolder, ignores) && !isExcluded?.(file, isFolder);

  for (const file of paths) {
    const { real = file, isFolder = false } = targetOf(file) ?? {};
    visit(file, real, isFolder, gitignore && isFolder ? ignoreFilesAbove(file) : []);
  }
  // Links come last, so that a file with two names is listed under its real one.
  for (const { file, ignores } of links) {
    const { real = file, isFolder = false } = targetOf(file) ?? {};
    const leadsUpward = pathWithin(real, file) !== undefined;
    if ((isFolder ? !leadsUpward : names.test(file)) && isWanted(file, isFolder, ignores))
      visit(file, real, isFolder, ignores);
  }
  return found.sort();
}

function targetOf(file: string): { real: string; isFolder: boolean } | undefined {
  try {
    return { real: realpathSync.native(file), isFolder: statSync(file).isDirectory() };
  } catch {
    return undefined;
  }
}

/** The innermost file that has an opinion decides. */
function isIgnored(file: string, isFolder: boolean, ignores: readonly IgnoreFile[]): boolean {
  for (const { folder, rules } of ignores) {
    const { ignored, unignored } = rules.test(`${pathWithin(folder, file)}${isFolder ? '/' : ''}`);
    if (ignored || unignored) return ignored;
  }
  return false;
}

function ignoreFilesOf(folder: string): IgnoreFile[] {
  const texts = ['.git/info/exclude', '.gitignore'].flatMap((name) => tryReadText(path.join(folder, name)) ?? []);
  if (texts.length === 0) return [];
  return [{ folder, rules: ignore({ ignorecase: false, allowRelativePaths: true }).add(texts.join('\n')) }];
}

/** Up to the repository's root, innermost first. A folder that is named outright is walked even if they hide it. */
function ignoreFilesAbove(start: string): IgnoreFile[] {
  const folders = [...upwardFrom(start)];
  const root = folders.findIndex((folder) => existsSync(path.join(folder, '.git')));
  const above = folders.slice(1, root + 1).flatMap(ignoreFilesOf);
  return above.filter((ignoreFile) => !isIgnored(start, true, [ignoreFile]));
}
