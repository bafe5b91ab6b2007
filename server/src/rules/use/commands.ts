// The order of the begin, next and end commands, and the subpass contents that they name.
import { readRecording } from '../../model/recording';
import type { Scope, Step } from '../../model/recording';
import { is, optionalScalar, pointee } from '../../model/values';
import type { Code, Rule } from '../rule';
import { callFamily, idsOf, recordingFamily, shared } from './define';
import type { Notes } from './define';
import { needsFeature, note, passNote } from './faults';

export const stepsOf = shared(readRecording);

const steps = recordingFamily(stepsOf);
const commands = recordingFamily((calls) => calls);

const begin1 = idsOf('vkCmdBeginRenderPass');
const begin2 = idsOf('vkCmdBeginRenderPass2');
const next1 = idsOf('vkCmdNextSubpass');
const next2 = idsOf('vkCmdNextSubpass2');
const end1 = idsOf('vkCmdEndRenderPass');
const end2 = idsOf('vkCmdEndRenderPass2');

const MIXED_CONTENTS = 'VK_SUBPASS_CONTENTS_INLINE_AND_SECONDARY_COMMAND_BUFFERS_KHR';

export function commandOf(code: Code): string {
  return code.split('-')[1] ?? '';
}

export function scopeNotes(scope: Scope): Notes {
  if (scope.kind === 'outside') return note(scope.since.span, 'No render pass is active from here on.');
  if (scope.kind !== 'pass') return note(scope.since.span, 'Dynamic rendering begins here.');
  return [...note(scope.since.span, 'The pass begins here.'), ...passNote(scope.begin?.passHandle)];
}

/** A rule on the command that its id names. `fault` gives the message, if there is one to give. */
function orderRule(code: Code, summary: string, fault: (step: Step) => string | false | undefined): Rule {
  const command = commandOf(code);
  return steps.rule(code, summary, (step) => {
    const message = step.call.name === command && fault(step);
    return !!message && { at: step.call.span, message, notes: scopeNotes(step.scope) };
  });
}

/** The current and the last subpass, where both are known. */
function progress(scope: Scope): { current: number; last: number } | undefined {
  if (scope.kind !== 'pass') return undefined;
  const count = scope.begin?.pass?.subpasses.length;
  return count ? { current: scope.subpass, last: count - 1 } : undefined;
}

export const commandRules: readonly Rule[] = [
  ...[next1('None-00909'), next2('None-03102')].map((code) =>
    orderRule(code, 'There is a next subpass to step to.', ({ scope }) => {
      const at = progress(scope);
      return (
        at &&
        at.current === at.last &&
        `Subpass ${at.last} is the last of this render pass, so there is no next subpass to step to.`
      );
    }),
  ),
  ...[end1('None-00910'), end2('None-03103')].map((code) =>
    orderRule(code, 'A render pass ends in its last subpass.', ({ scope }) => {
      const at = progress(scope);
      return (
        at &&
        at.current < at.last &&
        `The render pass ends in subpass ${at.current}, but it must first step to its last subpass, ${at.last}.`
      );
    }),
  ),
  ...[end1('None-06170'), end2('None-06171')].map((code) =>
    orderRule(
      code,
      'Dynamic rendering is not ended like a render pass object.',
      ({ scope }) =>
        scope.kind === 'rendering' &&
        'This instance began with vkCmdBeginRendering, so it must end with vkCmdEndRendering.',
    ),
  ),
  orderRule(
    'VUID-vkCmdEndRendering-None-06161',
    'A render pass object is not ended like dynamic rendering.',
    ({ scope }) =>
      scope.kind === 'pass' && `This instance began with ${scope.since.name}, so it must end with vkCmdEndRenderPass.`,
  ),
  ...[
    next1('renderpass'),
    next2('renderpass'),
    end1('renderpass'),
    end2('renderpass'),
    'VUID-vkCmdEndRendering-renderpass' as const,
  ].map((code) =>
    orderRule(
      code,
      'Only an active render pass can be stepped or ended.',
      ({ scope, call }) => scope.kind === 'outside' && `${call.name} is recorded while no render pass is active.`,
    ),
  ),
  ...[begin1('renderpass'), begin2('renderpass'), 'VUID-vkCmdBeginRendering-renderpass' as const].map((code) =>
    orderRule(
      code,
      'Render passes do not nest.',
      ({ scope, call }) =>
        scope.kind !== 'outside' && `${call.name} is recorded before the previous render pass has ended.`,
    ),
  ),
  orderRule(
    'VUID-vkEndCommandBuffer-commandBuffer-00060',
    'A command buffer ends outside any render pass.',
    ({ scope }) =>
      scope.kind !== 'outside' &&
      `The command buffer ends while ${scope.kind === 'pass' ? 'a render pass' : 'dynamic rendering'} is still active.`,
  ),

  callFamily((call) => [call]).deviceRule(
    begin1('contents-09640'),
    'Mixing inline commands and secondary command buffers in a subpass needs a feature.',
    ({ args: { contents } }, target) =>
      contents?.kind === 'scalar' &&
      is(contents, MIXED_CONTENTS) &&
      needsFeature(target, ['maintenance7', 'nestedCommandBuffer'], contents, MIXED_CONTENTS),
  ),
  commands.deviceRule(
    'VUID-VkSubpassBeginInfo-contents-09382',
    'Mixing inline commands and secondary command buffers in a subpass needs a feature.',
    ({ args }, target) => {
      const contents = optionalScalar(pointee(args.pSubpassBeginInfo), 'contents');
      return (
        contents &&
        is(contents, MIXED_CONTENTS) &&
        needsFeature(target, ['maintenance7', 'nestedCommandBuffer'], contents, MIXED_CONTENTS)
      );
    },
  ),
];
