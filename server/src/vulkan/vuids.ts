import { commandInfo } from './commands';
import { splitList, VUIDS } from './table';
import { typeInfo } from './types';

export type { Vuid } from './generated/vuid-type';

export const SPEC_URL = 'https://docs.vulkan.org/spec/latest/';

/** The ids of a structure or command of render pass code, in the specification's order. Empty for any other. */
export function vuidsOf(structOrCommand: string): string[] {
  const owner = typeInfo(structOrCommand)?.name ?? commandInfo(structOrCommand)?.name ?? structOrCommand;
  return splitList(VUIDS.find(owner)?.[1]).map((tail) => `VUID-${owner}-${tail}`);
}

/** Every structure and command for which `vuidsOf` has ids. */
export function vuidOwners(): string[] {
  return VUIDS.rowsWith('|').map(([owner = '']) => owner);
}

/** Undefined for anything but an id that `vuidsOf` lists. */
export function specLink(vuid: string): string | undefined {
  const owner = vuid.split('-')[1] ?? '';
  return vuidsOf(owner).includes(vuid) ? `${SPEC_URL}${VUIDS.find(owner)?.[0]}#${vuid}` : undefined;
}
