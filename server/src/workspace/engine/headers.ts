// Finds and keeps the project's own headers.
import path from 'node:path';
import type { IncludeResolver } from '../../syntax/directives';
import { SourceFile } from '../../syntax/source-file';
import type { FileReader } from '../analysis';

const VULKAN_HEADER =
  /(^|\/)(vulkan(_(core|raii|enums|structs|funcs|handles|beta))?\.h(pp)?|volk\.h|vk_mem_alloc\.h(pp)?|vk_platform\.h)$/;
/** How far above a file its project's root may lie, when no repository marks it. */
const MAX_LEVELS = 5;
const MAX_FOLDERS_TRIED = 64;
const MAX_HEADERS_KEPT = 600;
const MAX_SEARCHES_KEPT = 10_000;

interface Listing {
  readonly files: ReadonlySet<string>;
  readonly folders: readonly string[];
}

export class Headers {
  private readonly sources = new Map<string, SourceFile | undefined>();
  private readonly listings = new Map<string, Listing>();
  private readonly found = new Map<string, string | undefined>();

  constructor(private readonly reader: FileReader) {}

  /** True if the path was a folder that a search has looked into. */
  invalidate(file: string): boolean {
    this.sources.delete(file);
    const wasListed = this.listings.delete(file);
    if (wasListed) this.found.clear();
    return wasListed;
  }

  resolver(main: SourceFile, includeFolders: readonly string[]): IncludeResolver {
    // A header that leaves the cache while a unit is being made must stay the same file for that unit.
    const taken = new Map<string, SourceFile | undefined>([[main.path, main]]);
    const folders = includeFolders.join();
    return (from, name, isAngled) => {
      if (VULKAN_HEADER.test(name) || (isAngled && !name.includes('.'))) return undefined;
      const folder = path.dirname(from);
      // `join` copies. A template would hold `name`, and with it the whole text that it is a slice of.
      const key = [folder, isAngled, name, folders].join(' ');
      if (!this.found.has(key)) {
        if (this.found.size >= MAX_SEARCHES_KEPT) this.found.clear();
        this.found.set(key, this.find(folder, name.replaceAll('\\', '/'), isAngled, includeFolders));
      }
      const file = this.found.get(key);
      if (file !== undefined && !taken.has(file)) taken.set(file, this.source(file));
      return file === undefined ? undefined : taken.get(file);
    };
  }

  private source(file: string): SourceFile | undefined {
    const isKept = this.sources.has(file);
    const text = isKept ? undefined : this.reader.read(file);
    const source = isKept ? this.sources.get(file) : text === undefined ? undefined : new SourceFile(file, text);
    this.sources.delete(file);
    this.sources.set(file, source);
    if (this.sources.size > MAX_HEADERS_KEPT) this.sources.delete(this.sources.keys().next().value as string);
    return source;
  }

  /**
   * Where a compiler would look; then, since most projects have no compile database, the folders above the file and
   * those just inside them. A name that several of the latter have is not guessed at.
   */
  private find(folder: string, name: string, isAngled: boolean, includeFolders: readonly string[]): string | undefined {
    const given = [...(isAngled ? [] : [folder]), ...includeFolders]
      .map((each) => this.fileIn(each, name))
      .find(Boolean);
    if (given ?? name.startsWith('.')) return given;
    for (let above = folder, level = 0; level <= MAX_LEVELS; above = path.dirname(above), level++) {
      const { files, folders } = this.list(above);
      const direct = isAngled && !name.includes('/') ? undefined : this.fileIn(above, name);
      const inner =
        folders.length > MAX_FOLDERS_TRIED
          ? []
          : folders.filter((each) => (isAngled ? /^(include|inc|src)$/.test(each) : !each.startsWith('.')));
      const inside = direct ? [direct] : inner.flatMap((each) => this.fileIn(path.join(above, each), name) ?? []);
      if (inside.length > 0) return inside.length === 1 ? inside[0] : undefined;
      if (files.has('.git') || folders.includes('.git') || above === path.dirname(above)) break;
    }
    return undefined;
  }

  private fileIn(folder: string, name: string): string | undefined {
    const slash = name.indexOf('/');
    if (slash > 0 && !name.startsWith('.') && !this.list(folder).folders.includes(name.slice(0, slash)))
      return undefined;
    const file = path.resolve(folder, name);
    return this.list(path.dirname(file)).files.has(path.basename(file)) ? file : undefined;
  }

  private list(folder: string): Listing {
    let listing = this.listings.get(folder);
    if (!listing) {
      const entries = this.reader.list(folder);
      const names = (areFolders: boolean): string[] =>
        entries.filter(({ isFolder }) => isFolder === areFolders).map(({ name }) => name);
      this.listings.set(folder, (listing = { files: new Set(names(false)), folders: names(true) }));
    }
    return listing;
  }
}
