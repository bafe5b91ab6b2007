import { cpSync } from 'node:fs';
import { basename, join } from 'node:path';
import { TABLE_FOLDER } from '../../server/src/vulkan/table';

/** Puts the tables where a bundle in this folder looks for them. */
export function copyTables(outFolder: string): void {
  cpSync(TABLE_FOLDER, join(outFolder, basename(TABLE_FOLDER)), {
    recursive: true,
    filter: (path) => path === TABLE_FOLDER || path.endsWith('.txt'),
  });
}
