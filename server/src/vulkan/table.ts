import { readFileSync } from 'node:fs';
import { join } from 'node:path';

/** Beside this module, and beside the bundles too: the build copies the folder's `.txt` files there. */
export const TABLE_FOLDER = join(__dirname, 'generated');

/**
 * A generated table: a header line, then sorted lines of `|`-separated fields with the key first.
 * It is read on first use and searched in place. Compiled into the bundle, the tables would slow every start.
 */
export class Table {
  private loaded: string | undefined;

  constructor(private readonly load: () => string) {}

  private get text(): string {
    return (this.loaded ??= this.load());
  }

  /** The fields that follow the key. */
  find(key: string): string[] | undefined {
    const { text } = this;
    // Both bounds stand on a newline; the candidates lie between them.
    let low = text.indexOf('\n');
    let high = text.length - 1;
    while (low < high) {
      const before = text.lastIndexOf('\n', (low + high) >> 1);
      const after = text.indexOf('\n', before + 1);
      const keyEnd = text.indexOf('|', before);
      const found = text.slice(before + 1, keyEnd);
      if (found === key) return text.slice(keyEnd + 1, after).split('|');
      if (found < key) low = after;
      else high = before;
    }
    return undefined;
  }

  /** Every row that holds the fragment, with its key. */
  rowsWith(fragment: string): string[][] {
    const { text } = this;
    const rows: string[][] = [];
    let at = text.indexOf(fragment, text.indexOf('\n'));
    while (at >= 0) {
      const end = text.indexOf('\n', at);
      rows.push(text.slice(text.lastIndexOf('\n', at) + 1, end).split('|'));
      at = text.indexOf(fragment, end);
    }
    return rows;
  }
}

/** The tables are ASCII, which reads much faster as Latin-1 than as UTF-8. */
function generated(name: string): Table {
  return new Table(() => readFileSync(join(TABLE_FOLDER, `${name}.txt`), 'latin1'));
}

/** `name|kind|width|first enumerant or FlagBits type|providers`, or `name|alias||canonical name`. */
export const TYPES = generated('types');
/** `name|sType value|sType name|marks: u for union, d for duplicates|parents|members`. */
export const STRUCTS = generated('structs');
/** `name|return type|parameters|providers`, or `name|alias|canonical name`. */
export const COMMANDS = generated('commands');
/** `name|@type|value|providers`, or `name|@type|=canonical name`. Names lack their `VK_`. */
export const CONSTANTS = generated('constants');
/** `number|alternatives`, for the `providers` fields above. */
export const PROVIDERS = generated('providers');
/** `value|name|planes|c for compressed|components`. */
export const FORMATS = generated('formats');
/** `owner|page|ids without their owner`. */
export const VUIDS = generated('vuids');
/** `name|device or instance|what it was promoted to`. */
export const EXTENSIONS = generated('extensions');
/** `name|structures that hold it|alternatives that make it mandatory`. */
export const FEATURES = generated('features');
/** `name|kind`, for the limits where higher is not better. */
export const LIMITS = generated('limits');

export function splitList(field: string | undefined, separator = ','): string[] {
  return field ? field.split(separator) : [];
}

/** Remembers hits only: misses come from users' identifiers, of which there is no end. */
export function memoize<Key, Result>(compute: (key: Key) => Result): (key: Key) => Result {
  const cache = new Map<Key, Result>();
  return (key) => {
    let result = cache.get(key);
    if (result === undefined) {
      result = compute(key);
      if (result !== undefined) cache.set(key, result);
    }
    return result;
  };
}
