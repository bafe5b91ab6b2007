// What holds for each file: the overrides, over the nearest `vkpass.json`, over `compile_commands.json`.
import { readdirSync } from 'node:fs';
import path from 'node:path';
import { parseProfile, ProfileError } from '../vulkan/profile';
import type { Target } from '../vulkan/target';
import type { AnalysisOptions } from './analysis';
import { CompileCommands, DATABASE_NAME } from './compile-commands';
import { CONFIG_NAME, definesOf, emptyConfig, parseConfig } from './config';
import type { Config } from './config';
import { FileError, isFile, MAX_JSON_BYTES, pathWithin, readText, tryReadText, upwardFrom } from './files';
import { ConfigError } from './json-file';

/** Command line options, or editor settings. */
export interface Overrides {
  /** Where relative paths start, here and in messages. Defaults to the current folder. */
  readonly root?: string;
  /** Takes the place of the nearest `vkpass.json`; false for none. */
  readonly configFile?: string | false;
  /** Each is `FILE` or `FILE#name`. Any at all replace the configuration's. */
  readonly profiles?: readonly string[];
  /** Each is `NAME` or `NAME=value`. */
  readonly defines?: readonly string[];
  readonly includeFolders?: readonly string[];
  /** A `compile_commands.json`, or its folder. */
  readonly compileCommands?: string;
  /** The folder that holds `validusage.json`. */
  readonly registry?: string;
}

export interface FileSettings {
  readonly config: Config;
  readonly options: AnalysisOptions;
  /** Faults in what the user wrote or named. */
  readonly problems: readonly string[];
  /** Faults in a file that vkpass found by itself, and does without. */
  readonly notices: readonly string[];
}

interface Loaded<Value> {
  readonly value?: Value;
  readonly problem?: string;
}

/** Reads each file once. Make a new one when a file that it `uses` has changed. */
export class Settings {
  private readonly root: string;
  private readonly consulted = new Set<string>();
  private readonly nearest = new Map<string, string | undefined>();
  private readonly configs = new Map<string, Loaded<Config>>();
  private readonly profiles = new Map<string, Loaded<Target[]>>();
  private readonly databases = new Map<string, Loaded<CompileCommands>>();
  /** Equal options are one object, which lets the analyzer keep its work. */
  private readonly options = new Map<string, AnalysisOptions>();

  constructor(private readonly overrides: Overrides) {
    this.root = path.resolve(overrides.root ?? '.');
  }

  /** Whether the file was read, or looked for. */
  uses(file: string): boolean {
    return this.consulted.has(file);
  }

  isExcluded(file: string, isFolder = false): boolean {
    return this.configIn(path.dirname(file)).value?.excludes?.(file, isFolder) ?? false;
  }

  of(file: string): FileSettings {
    const { overrides } = this;
    const { value: config = emptyConfig(), problem } = this.configIn(path.dirname(file));
    const entries = overrides.profiles?.length
      ? overrides.profiles.map((entry) => ({ entry: this.resolve(entry), place: undefined }))
      : config.profiles;
    const profiles = entries.map(({ entry, place }) => this.profile(entry, place));
    const named = overrides.compileCommands ? this.resolve(overrides.compileCommands) : config.compileCommands;
    const database = named === false ? {} : this.database(path.dirname(file), named);
    const flags = database.value?.flagsFor(file);

    const defines = definesOf([...(flags?.defines ?? []), ...config.defines, ...(overrides.defines ?? [])]);
    const includeFolders = [
      ...(overrides.includeFolders ?? []).map((folder) => this.resolve(folder)),
      ...config.includeFolders,
      ...(flags?.includeFolders ?? []),
    ];
    const options = remember(this.options, JSON.stringify([defines, includeFolders, entries]), () => ({
      defines,
      includeFolders: [...new Set(includeFolders)],
      targets: [...new Set(profiles.flatMap(({ value }) => value ?? []))],
    }));
    const problems = [problem, ...profiles.map((profile) => profile.problem), named && database.problem];
    return {
      config,
      options,
      problems: problems.flatMap((text) => text || []),
      notices: !named && database.problem ? [`${database.problem}; checking without it`] : [],
    };
  }

  private resolve(file: string): string {
    return path.resolve(this.root, file);
  }

  private label(file: string): string {
    return pathWithin(this.root, file) ?? file;
  }

  private configIn(folder: string): Loaded<Config> {
    const { configFile } = this.overrides;
    if (configFile === false) return {};
    const file = configFile ? this.resolve(configFile) : this.findUpward(folder, [CONFIG_NAME]);
    if (!file) return {};
    return remember(this.configs, file, () => this.load(file, (text, label) => parseConfig(file, text, label)));
  }

  private database(folder: string, named?: string): Loaded<CompileCommands> {
    const file = named
      ? ([path.join(named, DATABASE_NAME)].find(isFile) ?? named)
      : this.findUpward(folder, [DATABASE_NAME, path.join('build', DATABASE_NAME)]);
    if (!file) return {};
    return remember(this.databases, file, () =>
      this.load(file, (text, label) => new CompileCommands(file, text, label)),
    );
  }

  private profile(entry: string, place?: string): Loaded<Target[]> {
    return remember(this.profiles, entry, () => {
      // A folder's name may hold a `#` too.
      const hash = isFile(entry) ? -1 : entry.indexOf('#', entry.lastIndexOf(path.sep));
      const [file, name] = hash < 0 ? [entry] : [entry.slice(0, hash), entry.slice(hash + 1)];
      return this.load(file, (text, label) => parseProfile(text, label, name, () => this.siblingsOf(file)), place);
    });
  }

  private *siblingsOf(file: string): Generator<{ text: string; label: string }> {
    const folder = path.dirname(file);
    for (const sibling of readdirSync(folder).map((name) => path.join(folder, name))) {
      if (sibling === file || !/\.json$/i.test(sibling)) continue;
      this.consulted.add(sibling);
      const text = tryReadText(sibling);
      if (text) yield { text, label: this.label(sibling) };
    }
  }

  /** `place` is the line of a configuration that named the file. */
  private load<Value>(file: string, parse: (text: string, label: string) => Value, place?: string): Loaded<Value> {
    this.consulted.add(file);
    try {
      return { value: parse(readText(file, MAX_JSON_BYTES), this.label(file)) };
    } catch (error) {
      if (error instanceof ConfigError || error instanceof ProfileError) return { problem: error.message };
      const { reason } = FileError.from(file, error);
      return { problem: `${place ? `${place}: ` : ''}cannot read ${this.label(file)}: ${reason}` };
    }
  }

  private findUpward(folder: string, names: readonly string[]): string | undefined {
    return remember(this.nearest, `${names[0]} ${folder}`, () => {
      const candidates = names.map((name) => path.join(folder, name));
      for (const candidate of candidates) this.consulted.add(candidate);
      const [, parent] = upwardFrom(folder);
      return candidates.find(isFile) ?? (parent && this.findUpward(parent, names));
    });
  }
}

function remember<Value>(cache: Map<string, Value>, key: string, compute: () => Value): Value {
  if (!cache.has(key)) cache.set(key, compute());
  return cache.get(key) as Value;
}
