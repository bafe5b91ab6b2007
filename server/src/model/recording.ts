// Where each command of a recording stands: outside any pass, in a subpass, or in dynamic rendering.
import { readBegin } from './begin';
import type { Begin } from './begin';
import { lacks, optionalScalar, pointee } from './values';
import type { Call } from './values';

/** `since` is the command that opened, or closed, the render pass instance. */
export type Scope =
  | { readonly kind: 'outside' | 'rendering'; readonly since: Call }
  | { readonly kind: 'pass'; readonly since: Call; readonly begin?: Begin; readonly subpass: number };

/** A command, and the state that its command buffer is known to be in before it. */
export interface Step {
  readonly call: Call;
  readonly scope: Scope;
}

const BEGINS = /^vkCmdBeginRender(Pass2?|ing)$/;
const ENDS = /^vkCmdEndRender(Pass|ing)/;
const NEXTS = /^vkCmdNextSubpass/;

export function readRecording(calls: readonly Call[]): Step[] {
  const scopes = new Map<string | undefined, Scope>();
  const steps: Step[] = [];
  for (const call of calls) {
    if (call.name === 'unseen') scopes.clear();
    const buffer = call.args.commandBuffer;
    if (buffer?.kind !== 'handle') continue;
    const before = scopes.get(buffer.identity);
    if (before) steps.push({ call, scope: before });
    const after = scopeAfter(call, before);
    if (after === before && !NEXTS.test(call.name)) continue;

    // Another name may stand for the same command buffer, unless its state rules that out.
    const needsPass = ENDS.test(call.name) || NEXTS.test(call.name);
    for (const [identity, other] of scopes) {
      const mayBeSame = needsPass ? !before && other.kind !== 'outside' : other.kind === 'outside';
      if (mayBeSame) scopes.delete(identity);
    }
    if (after && buffer.identity !== undefined) scopes.set(buffer.identity, after);
    else scopes.delete(buffer.identity);
  }
  return steps;
}

function scopeAfter(call: Call, before: Scope | undefined): Scope | undefined {
  const { name } = call;
  if (name === 'vkCmdBeginRendering') return { kind: 'rendering', since: call };
  if (BEGINS.test(name)) return { kind: 'pass', since: call, begin: readBegin(call), subpass: 0 };
  if (ENDS.test(name)) return { kind: 'outside', since: call };
  if (NEXTS.test(name)) return before?.kind === 'pass' ? { ...before, subpass: before.subpass + 1 } : undefined;
  if (name === 'vkBeginCommandBuffer') {
    const flags = optionalScalar(pointee(call.args.pBeginInfo), 'flags');
    return lacks(flags, 'VK_COMMAND_BUFFER_USAGE_RENDER_PASS_CONTINUE_BIT')
      ? { kind: 'outside', since: call }
      : undefined;
  }
  return name === 'vkEndCommandBuffer' || name === 'vkResetCommandBuffer' ? undefined : before;
}
