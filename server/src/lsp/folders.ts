// The workspace folders, each with its own settings and caches.
import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { Workspace } from '../workspace/workspace';
import { pathOf } from './files';
import type { Settings } from './protocol';
import { overridesOf, readSettings } from './settings';

export class Folder {
  readonly workspace: Workspace;
  settings = readSettings([]);
  /** The client's answer to `workspace/configuration`. */
  answered: unknown;

  /** Without a `uri`, it holds the files outside every folder. */
  constructor(
    readonly root: string,
    readonly uri?: string,
  ) {
    this.workspace = new Workspace({ root });
  }

  /** Tells whether anything changed. */
  apply(settings: Settings): boolean {
    const [before, after] = [this.settings, settings].map((each) => overridesOf(each, this.root));
    const hasChanged = !isDeepStrictEqual(this.settings, settings);
    this.settings = settings;
    if (after && !isDeepStrictEqual(before, after)) this.workspace.configure(after);
    return hasChanged;
  }
}

export class Folders {
  private named: Folder[] = [];
  private readonly outside: Folder;

  constructor(uris: readonly string[]) {
    this.change(uris, []);
    this.outside = new Folder(this.named[0]?.root ?? process.cwd());
  }

  get all(): Folder[] {
    return [...this.named, this.outside];
  }

  get roots(): string[] {
    return this.named.map(({ root }) => root);
  }

  change(added: readonly string[], removed: readonly string[]): void {
    const folders = added.flatMap((uri) => {
      const root = pathOf(uri);
      return root === undefined ? [] : new Folder(path.resolve(root), uri);
    });
    this.named = [...this.named.filter(({ uri = '' }) => !removed.includes(uri)), ...folders];
  }

  /** The innermost one. */
  of(file: string): Folder {
    const around = this.named.filter(({ root }) => file.startsWith(path.join(root, path.sep)));
    return around.sort((a, b) => b.root.length - a.root.length)[0] ?? this.outside;
  }
}
