export type Row = readonly (string | number | bigint | undefined)[];

/** The rows of a table in the form that server/src/vulkan/table.ts searches. */
export function table(rows: readonly Row[]): string {
  const lines = rows
    .map((row) => row.map((field) => String(field ?? '')))
    .sort(([a = ''], [b = '']) => (a < b ? -1 : 1))
    .map((fields) => `${fields.join('|')}\n`);
  return lines.join('');
}

export function list(name: string, items: readonly string[]): string {
  return `export const ${name}: readonly string[] = [\n${items.map((item) => `'${item}',\n`).join('')}];\n`;
}

/** Numbers each distinct text, so that a long one is stored once. */
export class Pool {
  readonly texts: string[] = [];

  indexOf(text: string): number {
    const index = this.texts.indexOf(text);
    return index >= 0 ? index : this.texts.push(text) - 1;
  }
}
