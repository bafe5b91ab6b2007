// The fragment density map of a render pass.
import type { Reference, RenderPass } from '../../model/render-pass';
import { areEqual, hasAny, isNot } from '../../model/values';
import { constant } from '../../vulkan/constants';
import type { Context, Rule } from '../rule';
import { passIds, passRule } from './define';
import type { Tail } from './define';
import { UNDEFINED } from './layouts';
import { DONT_CARE, LOAD, nameSameAttachment } from './queries';
import { wrongLayout } from './reference-layouts';
import {
  attachmentName,
  capital,
  either,
  setTo,
  stated,
  subpassName,
  targetLacks,
  useClause,
  useNote,
} from './wording';

type Id = Tail<'VkRenderPassFragmentDensityMapCreateInfoEXT'>;

const LAYERED = 'VK_RENDER_PASS_CREATE_PER_LAYER_FRAGMENT_DENSITY_BIT_VALVE';
const MAP_LAYOUTS = ['VK_IMAGE_LAYOUT_FRAGMENT_DENSITY_MAP_OPTIMAL_EXT', 'VK_IMAGE_LAYOUT_GENERAL'];

function mapRule(tail: Id, summary: string, check: (map: Reference, context: Context, pass: RenderPass) => void): Rule {
  const id = `VUID-VkRenderPassFragmentDensityMapCreateInfoEXT-${tail}` as const;
  return passRule({ ids: { v1: id, v2: id }, summary }, (pass, context) => {
    if (pass.densityMap?.isUsed) check(pass.densityMap, context, pass);
  });
}

function operationRule(tail: Id, member: 'loadOp' | 'storeOp', allowed: readonly [usual: string, ...string[]]): Rule {
  return mapRule(tail, `The ${member} of a fragment density map must be ${either(allowed)}.`, (map, context) => {
    const attachment = map.description;
    if (!attachment || !isNot(attachment[member], ...allowed)) return;
    const cannotLoad = member === 'loadOp' && UNDEFINED.has(attachment.initialLayout);
    context.report({
      at: attachment[member],
      message: `${capital(attachmentName(attachment))} is the fragment density map, so ${member} must be ${either(allowed)}, not ${stated(attachment[member])}.`,
      notes: [useNote(map)],
      fix: setTo(attachment[member], cannotLoad ? DONT_CARE : allowed[0], 'unsafe'),
    });
  });
}

export const densityMapRules: readonly Rule[] = [
  mapRule(
    'fragmentDensityMapAttachment-02548',
    'No subpass can use or preserve the attachment that is the fragment density map.',
    (map, context, { subpasses }) => {
      for (const subpass of subpasses.items) {
        const use = subpass.references.find((reference) => nameSameAttachment(map, reference));
        const other = use?.attachment ?? subpass.preserves.items.find((index) => areEqual(index, map.attachment));
        if (!other) continue;
        const clause = use ? useClause(use) : `${subpassName(subpass)} preserves the attachment`;
        context.report({
          at: map.attachment,
          message: `The fragment density map needs an attachment of its own, but ${clause} as well.`,
          notes: [{ at: other, message: `${capital(clause)} here.` }],
        });
        return;
      }
    },
  ),
  mapRule(
    'fragmentDensityMapAttachment-02549',
    `A fragment density map must be in layout ${either(MAP_LAYOUTS)}.`,
    (map, context) => {
      if (isNot(map.layout, ...MAP_LAYOUTS)) context.report(wrongLayout(map, `but that needs ${either(MAP_LAYOUTS)}`));
    },
  ),
  operationRule('fragmentDensityMapAttachment-02550', 'loadOp', [LOAD, DONT_CARE]),
  operationRule('fragmentDensityMapAttachment-02551', 'storeOp', ['VK_ATTACHMENT_STORE_OP_DONT_CARE']),
  passRule(
    {
      ids: passIds('fragmentDensityMapLayered-10828', 'fragmentDensityMapLayered-10829'),
      summary: 'A density map per layer needs the fragmentDensityMapLayered feature.',
      device: 'required',
    },
    ({ flags }, context) => {
      const { target } = context;
      if (!hasAny(flags, LAYERED) || target?.feature('fragmentDensityMapLayered') !== false) return;
      const message = `flags holds ${LAYERED}, but ${targetLacks(target)} the fragmentDensityMapLayered feature.`;
      context.report({ at: flags, bits: constant(LAYERED), message });
    },
  ),
];
