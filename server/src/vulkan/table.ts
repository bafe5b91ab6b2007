/**
 * A generated table: one string of sorted lines, each of `|`-separated fields with the key first, each after a
 * newline. It is searched in place, so a table costs nothing until it is asked, and then only what is asked.
 */
export type Table = string;

/** The fields that follow the key. */
export function findRow(table: Table, key: string): string[] | undefined {
  // Both bounds stand on a newline; the candidates lie between them.
  let low = 0;
  let high = table.length - 1;
  while (low < high) {
    const before = table.lastIndexOf('\n', (low + high) >> 1);
    const after = table.indexOf('\n', before + 1);
    const keyEnd = table.indexOf('|', before);
    const found = table.slice(before + 1, keyEnd);
    if (found === key) return table.slice(keyEnd + 1, after).split('|');
    if (found < key) low = after;
    else high = before;
  }
  return undefined;
}

/** Every row that holds the text, with its key. */
export function rowsWith(table: Table, text: string): string[][] {
  const rows: string[][] = [];
  for (let at = table.indexOf(text); at >= 0;) {
    const end = table.indexOf('\n', at + 1);
    rows.push(table.slice(table.lastIndexOf('\n', at) + 1, end).split('|'));
    at = table.indexOf(text, end);
  }
  return rows;
}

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
