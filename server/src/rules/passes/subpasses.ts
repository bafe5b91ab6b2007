// A subpass's bind point, flags and counts.
import type { Role } from '../../model/render-pass';
import { hasAny, isNot, lacks, show } from '../../model/values';
import { constant } from '../../vulkan/constants';
import type { Rule } from '../rule';
import { passIds, subpassIds as ids, subpassRule } from './define';
import type { Twins } from './define';
import { aRole, capital, counted, setTo, subpassName, targetLimit, useClause } from './wording';

export const CUSTOM_RESOLVE = 'VK_SUBPASS_DESCRIPTION_CUSTOM_RESOLVE_BIT_EXT';
const TRANSFORM = 'VK_RENDER_PASS_CREATE_TRANSFORM_BIT_QCOM';
const GRAPHICS = 'VK_PIPELINE_BIND_POINT_GRAPHICS';
const X_ONLY = 'VK_SUBPASS_DESCRIPTION_PER_VIEW_POSITION_X_ONLY_BIT_NVX';
const PER_VIEW = 'VK_SUBPASS_DESCRIPTION_PER_VIEW_ATTRIBUTES_BIT_NVX';

function limitRule(ids: Twins, list: 'inputs' | 'colors', noun: string, limitName: string): Rule {
  const summary = `A subpass can have at most ${limitName} ${noun}s.`;
  return subpassRule({ ids, summary, device: 'required' }, (subpass, context) => {
    const { target } = context;
    const { count, length } = subpass[list];
    const limit = target?.limit(limitName);
    if (!target || !length || limit === undefined || length <= limit) return;
    const message = `${capital(subpassName(subpass))} has ${counted(length, noun)}, but ${targetLimit(target, limitName, limit)}.`;
    context.report({ at: count, message });
  });
}

/** A flag of the subpass or of the pass that rules out references of one role. */
function exclusionRule(ids: Twins, holder: 'subpass' | 'render pass', flag: string, role: Role): Rule {
  const summary = `A ${holder} with ${flag} cannot use ${aRole(role)}.`;
  return subpassRule({ ids, summary }, (subpass, context, pass) => {
    const { flags } = holder === 'subpass' ? subpass : pass;
    if (!hasAny(flags, flag)) return;
    const use = subpass.references.find((reference) => reference.role === role && reference.isUsed);
    if (!use) return;
    context.report({
      at: use.attachment,
      message: `${capital(useClause(use))}, but the ${holder} has ${flag}, which rules that out.`,
      notes: [{ at: flags, message: 'The flag is set here.' }],
    });
  });
}

export const subpassRules: readonly Rule[] = [
  subpassRule(
    {
      ids: ids('pipelineBindPoint-04952', 'pipelineBindPoint-04953'),
      summary: 'A subpass is for graphics pipelines, or for subpass shading.',
    },
    (subpass, context) => {
      const { bindPoint } = subpass;
      if (!isNot(bindPoint, GRAPHICS, 'VK_PIPELINE_BIND_POINT_SUBPASS_SHADING_HUAWEI')) return;
      context.report({
        at: bindPoint,
        message: `pipelineBindPoint of ${subpassName(subpass)} is ${show(bindPoint)}, but a subpass cannot run such pipelines.`,
        fix: setTo(bindPoint, GRAPHICS, 'safe'),
      });
    },
  ),
  subpassRule(
    { ids: ids('flags-00856', 'flags-03076'), summary: `${X_ONLY} needs ${PER_VIEW}.` },
    (subpass, context) => {
      const { flags } = subpass;
      if (!hasAny(flags, X_ONLY) || !lacks(flags, PER_VIEW)) return;
      context.report({
        at: flags,
        bits: constant(X_ONLY),
        message: `${capital(subpassName(subpass))} has ${X_ONLY}, so flags also needs ${PER_VIEW}.`,
        fix: { title: `Add ${PER_VIEW}`, safe: true, changes: [{ kind: 'addBits', target: flags, bits: [PER_VIEW] }] },
      });
    },
  ),
  exclusionRule(ids('flags-03341', 'flags-04907'), 'subpass', CUSTOM_RESOLVE, 'resolve'),
  exclusionRule(ids.v2('flags-04908'), 'subpass', CUSTOM_RESOLVE, 'depthStencilResolve'),
  exclusionRule(ids.v1('pInputAttachments-02868'), 'render pass', TRANSFORM, 'input'),
  exclusionRule(passIds.v2('flags-04521'), 'render pass', TRANSFORM, 'shadingRate'),
  limitRule(ids('inputAttachmentCount-12293'), 'inputs', 'input attachment', 'maxPerStageDescriptorInputAttachments'),
  limitRule(ids('colorAttachmentCount-00845'), 'colors', 'color attachment', 'maxColorAttachments'),
];
