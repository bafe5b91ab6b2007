// Reads the defines and include folders of `compile_commands.json`. No command is ever run.
import path from 'node:path';
import { getNodeValue } from 'jsonc-parser';
import { upwardFrom } from './files';
import { ConfigError, JsonFile } from './json-file';

export const DATABASE_NAME = 'compile_commands.json';

export interface CompileFlags {
  readonly defines: readonly string[];
  readonly includeFolders: readonly string[];
}

interface Entry {
  readonly directory: string;
  readonly command: string | string[];
}

const FLAG = /^(-[DUI]|-iquote|-isystem|-idirafter|[-/]external:I|\/[DUI])(.*)$/s;

export class CompileCommands {
  /** By file, and by each folder above a file for the first entry beneath it. */
  private readonly entries = new Map<string, Entry>();

  /** @throws ConfigError */
  constructor(file: string, text: string, label = file) {
    const json = parse(text, label);
    if (!Array.isArray(json)) throw new ConfigError(`${label}:1: expected an array of compile commands`);
    for (const item of json as (Record<string, unknown> | null)[]) {
      const command = Array.isArray(item?.arguments) ? item.arguments.map(String) : item?.command;
      if (typeof item?.file !== 'string' || !(typeof command === 'string' || Array.isArray(command))) continue;
      const directory = path.resolve(path.dirname(file), typeof item.directory === 'string' ? item.directory : '.');
      for (const place of upwardFrom(path.resolve(directory, item.file))) {
        if (this.entries.has(place)) break;
        this.entries.set(place, { directory, command });
      }
    }
  }

  /** A file with no entry, such as a header, borrows the include folders of its nearest neighbour, but no defines. */
  flagsFor(file: string): CompileFlags | undefined {
    for (const place of upwardFrom(file)) {
      const entry = this.entries.get(place);
      if (entry) return place === file ? flagsOf(entry) : { ...flagsOf(entry), defines: [] };
    }
    return undefined;
  }
}

function parse(text: string, label: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    // The slow parser forgives comments, and knows the line of a real fault.
    const { root } = new JsonFile(label, text);
    return root ? getNodeValue(root) : [];
  }
}

function flagsOf({ directory, command }: Entry): CompileFlags {
  const words = typeof command === 'string' ? splitCommand(command) : command;
  // Only Microsoft's driver takes `/D`; to any other, `/Users/…` is a path.
  const takesSlashes = words.slice(0, 2).some((word) => /(^|[\\/]|clang-)cl(\.exe)?$/i.test(word));
  let defines: string[] = [];
  const includeFolders: string[] = [];
  for (let at = 1; at < words.length; at++) {
    const [, flag, joined] = FLAG.exec(words[at] as string) ?? [];
    if (!flag || (flag.startsWith('/') && !takesSlashes)) continue;
    const value = joined || (words[++at] ?? '');
    if (flag[1] === 'D') defines.push(value);
    else if (flag[1] === 'U') defines = defines.filter((define) => define.split('=')[0] !== value);
    else includeFolders.push(path.resolve(directory, value));
  }
  return { defines, includeFolders };
}

/** A backslash escapes only a quote or a space, so that Windows paths survive. */
function splitCommand(command: string): string[] {
  const words = command.match(/(?:\\["' ]|"(?:\\"|[^"])*"|'[^']*'|\S)+/g) ?? [];
  return words.map((word) =>
    word.replace(
      /\\(["' ])|"((?:\\"|[^"])*)"|'([^']*)'/g,
      (_, escaped?: string, double?: string, single?: string) =>
        escaped ?? double?.replaceAll('\\"', '"') ?? single ?? '',
    ),
  );
}
