// Names for members and globals that mean the same in every function of a file.
import { nameOfType } from './types';
import type { Cell } from './values';

/** Such as `App.offscreen.pass` or `::passes[]`. Objects of one class are not told apart, nor elements of one array. */
export function placeOf(cell: Cell): string | undefined {
  if (cell.storage.kind !== 'outside') return undefined;
  if (!cell.parent) return cell.storage.place ?? (cell.type.kind === 'record' ? nameOfType(cell.type) : undefined);
  const outer = placeOf(cell.parent);
  if (outer === undefined)
    return cell.type.kind === 'record' || cell.type.kind === 'opaque' ? nameOfType(cell.type) : undefined;
  return typeof cell.key === 'string' && !cell.index ? `${outer}.${cell.key}` : `${outer}[]`;
}

/** Every name under which another function may read what is written here. */
export function aliasesOf(cell: Cell): string[] {
  const names = [placeOf(cell)];
  let suffix = '';
  for (let part = cell; part.parent; part = part.parent) {
    suffix = (typeof part.key === 'string' && !part.index ? `.${part.key}` : '[]') + suffix;
    if (part.parent.type.kind === 'record') names.push(`${nameOfType(part.parent.type)}${suffix}`);
  }
  return [...new Set(names)].filter((name) => name !== undefined);
}
