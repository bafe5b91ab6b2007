// View masks and correlation masks, in both forms. What multiview asks of dependencies stands with those.
import { scalarList } from '../../model/list';
import type { List } from '../../model/list';
import type { RenderPass } from '../../model/render-pass';
import { differ, is, pointerAt, scalarAt, show } from '../../model/values';
import type { Scalar } from '../../model/values';
import type { Change, Rule } from '../rule';
import { passIds, passRule, subpassIds } from './define';
import type { Twins } from './define';
import { capital, hex, setTo, targetLacks, targetLimit, valueNote } from './wording';

interface ViewMask {
  readonly mask: Scalar;
  readonly index?: number;
}

function viewMasksOf({ version, multiview, subpasses }: RenderPass): Pick<List<ViewMask>, 'items' | 'complete'> {
  if (version === 2) {
    return {
      items: subpasses.items.map(({ viewMask, index }) => ({ mask: viewMask, index })),
      complete: subpasses.complete,
    };
  }
  if (!multiview) return { items: [], complete: false };
  const { items, indexed, complete } = scalarList(multiview, 'subpassCount', 'pViewMasks');
  return { items: items.map((mask, at) => ({ mask, index: at < indexed.length ? at : undefined })), complete };
}

/** "subpass 1 has view mask 0x3" */
function maskClause({ mask, index }: ViewMask): string {
  const value = mask.value === undefined ? 'a nonzero view mask' : `view mask ${mask.value ? hex(mask.value) : 0}`;
  return `${index === undefined ? 'a subpass' : `subpass ${index}`} has ${value}`;
}

function highestBit(mask: bigint): number {
  return mask.toString(2).length - 1;
}

function countRule(ids: Twins, countMember: string, pointerMember: string): Rule {
  const summary = `The ${countMember} of VkRenderPassMultiviewCreateInfo must be 0 or that of the render pass.`;
  return passRule({ ids, summary }, ({ multiview, struct }, context) => {
    if (!multiview) return;
    const [own, wanted] = [scalarAt(multiview, countMember), scalarAt(struct, countMember)];
    if (!differ(own, wanted) || is(own, 0)) return;
    const fits = Number(wanted.value) <= (pointerAt(multiview, pointerMember).capacity ?? 0);
    context.report({
      at: own,
      message: `VkRenderPassMultiviewCreateInfo has ${countMember} ${show(own)}, but the render pass has ${show(wanted)}, and ${pointerMember} needs one entry for each.`,
      notes: [valueNote(wanted, 'the render pass')],
      fix: fits ? setTo(own, Number(wanted.value), 'safe') : undefined,
    });
  });
}

export const multiviewRules: readonly Rule[] = [
  countRule(passIds.v1('pNext-01928'), 'subpassCount', 'pViewMasks'),
  countRule(passIds.v1('pNext-01929'), 'dependencyCount', 'pViewOffsets'),
  passRule(
    {
      ids: passIds('pNext-02513', 'viewMask-03058'),
      summary: 'Either every subpass of a render pass has a nonzero view mask, or none has.',
    },
    (pass, context) => {
      const masks = viewMasksOf(pass).items.filter(({ index }) => index !== undefined);
      const on = masks.find(({ mask }) => mask.ones !== 0n);
      const zeros = masks.filter(({ mask }) => mask.value === 0n);
      const [off] = zeros;
      if (!on || !off) return;
      const value = Number(on.mask.value);
      const changes = zeros.map(({ mask }): Change => ({ kind: 'set', target: mask, value }));
      context.report({
        at: off.mask,
        message: `${capital(maskClause(off))} while ${maskClause(on)}, but multiview must be on in every subpass or in none.`,
        notes: [{ at: on.mask, message: `${capital(maskClause(on))} here.` }],
        fix:
          on.mask.value === undefined
            ? undefined
            : { title: `Set each view mask that is 0 to ${value}`, safe: false, changes },
      });
    },
  ),
  passRule(
    {
      ids: passIds('pNext-02515', 'viewMask-03057'),
      summary: 'A render pass whose view masks are all 0 cannot have correlation masks.',
    },
    (pass, context) => {
      const count = pass.correlationMasks?.count;
      if (!count?.value) return;
      const { items, complete } = viewMasksOf(pass);
      if (!complete || !items.every(({ mask }) => mask.value === 0n)) return;
      context.report({
        at: count,
        message: `${count.member} is ${count.value}, but no subpass has a nonzero view mask, so there are no views to correlate.`,
        notes: items.slice(0, 1).map((off) => ({ at: off.mask, message: `${capital(maskClause(off))} here.` })),
        fix: setTo(count, 0, 'unsafe'),
      });
    },
  ),
  passRule(
    {
      ids: {
        v1: 'VUID-VkRenderPassMultiviewCreateInfo-pCorrelationMasks-00841',
        ...passIds.v2('pCorrelatedViewMasks-03056'),
      },
      summary: 'A view can be in only one correlation mask.',
    },
    ({ correlationMasks }, context) => {
      correlationMasks?.indexed.forEach((mask, index, masks) => {
        const first = masks.findIndex((other) => (other.ones & mask.ones) !== 0n);
        const earlier = masks[first];
        if (!earlier || first === index) return;
        const view = highestBit(earlier.ones & mask.ones);
        context.report({
          at: mask,
          message: `Correlation masks ${first} (${hex(earlier.ones)}) and ${index} (${hex(mask.ones)}) both hold view ${view}, but a view can be in only one.`,
          notes: [{ at: earlier, message: `Correlation mask ${first} is set here.` }],
        });
      });
    },
  ),
  passRule(
    {
      ids: { v1: 'VUID-VkRenderPassMultiviewCreateInfo-multiview-06555', ...subpassIds.v2('multiview-06558') },
      summary: 'A nonzero view mask needs the multiview feature.',
      device: 'required',
    },
    (pass, context) => {
      const { target } = context;
      if (target?.feature('multiview') !== false) return;
      const on = viewMasksOf(pass).items.find(({ mask }) => mask.ones !== 0n);
      if (on)
        context.report({
          at: on.mask,
          message: `${capital(maskClause(on))}, but ${targetLacks(target)} the multiview feature.`,
        });
    },
  ),
  passRule(
    {
      ids: { v1: 'VUID-VkRenderPassMultiviewCreateInfo-pViewMasks-06697', ...subpassIds.v2('viewMask-06706') },
      summary: 'A view mask can hold only views below maxMultiviewViewCount.',
      device: 'required',
    },
    (pass, context) => {
      const { target } = context;
      const limit = target?.limit('maxMultiviewViewCount');
      if (!target || limit === undefined) return;
      for (const viewMask of viewMasksOf(pass).items) {
        const { ones } = viewMask.mask;
        if (ones === 0n || highestBit(ones) < limit) continue;
        const message = `${capital(maskClause(viewMask))}, which reaches view ${highestBit(ones)}, but ${targetLimit(target, 'maxMultiviewViewCount', limit)}.`;
        context.report({ at: viewMask.mask, message });
      }
    },
  ),
];
