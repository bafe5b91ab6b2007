import { decodeMembers, type MemberInfo } from './members';
import { COMMANDS, memoize } from './table';

export interface CommandInfo {
  /** The canonical name: `vkCreateRenderPass2KHR` gives `vkCreateRenderPass2`. */
  readonly name: string;
  readonly returns: string;
  readonly params: MemberInfo[];
}

export const commandInfo = memoize((name: string): CommandInfo | undefined => {
  const row = name.startsWith('vk') ? COMMANDS.find(name) : undefined;
  if (!row) return undefined;
  const [returns = '', params = ''] = row;
  return returns === 'alias' ? commandInfo(params) : { name, returns, params: decodeMembers(params) };
});
