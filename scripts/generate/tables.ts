import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { apiTables } from './api';
import { deviceTables } from './devices';
import { Registry } from './registry';
import { syncTables } from './sync';
import { type ValidUsage, vuidTables } from './vuids';

/** The text of every generated file, by its name, from a folder that holds vk.xml and validusage.json. */
export function generateTables(folder: string): Map<string, string> {
  const registry = new Registry(readFileSync(join(folder, 'vk.xml'), 'utf8'));
  const sync = syncTables(registry);
  const validUsage = JSON.parse(readFileSync(join(folder, 'validusage.json'), 'utf8')) as ValidUsage;
  const files = {
    ...apiTables(registry),
    ...vuidTables(validUsage),
    ...deviceTables(registry),
    'sync.ts': sync,
    'version.ts': `export const REGISTRY_VERSION = '${registry.version}';\n`,
  };
  const header =
    `// Generated from the Vulkan registry ${registry.version} (copyright The Khronos Group Inc., see docs/registry.md) ` +
    'by `npm run generate -- REGISTRY_FOLDER`. Do not edit.\n';
  return new Map(Object.entries(files).map(([name, text]) => [name, header + text]));
}
