import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { TABLE_FOLDER } from '../../server/src/vulkan/table';
import { generateTables } from './tables';

const USAGE = 'usage: npm run generate -- [--check] REGISTRY_FOLDER (or set VKPASS_REGISTRY)';

function main(): number {
  const { values, positionals } = parseArgs({ options: { check: { type: 'boolean' } }, allowPositionals: true });
  const folder = positionals[0] ?? process.env.VKPASS_REGISTRY;
  if (!folder || positionals.length > 1) throw new Error(USAGE);
  const stale = [...generateTables(folder)].filter(([name, text]) => {
    const path = join(TABLE_FOLDER, name);
    return !existsSync(path) || readFileSync(path, 'utf8') !== text;
  });
  const names = stale.map(([name]) => name).join(', ');
  if (stale.length === 0) console.log('The generated tables match the registry.');
  else if (values.check) console.error(`These generated tables differ from the registry: ${names}`);
  else {
    for (const [name, text] of stale) writeFileSync(join(TABLE_FOLDER, name), text);
    console.log(`Wrote ${names}`);
  }
  return values.check && stale.length > 0 ? 1 : 0;
}

try {
  process.exitCode = main();
} catch (error) {
  console.error(`generate: ${(error as Error).message}`);
  process.exitCode = 2;
}
