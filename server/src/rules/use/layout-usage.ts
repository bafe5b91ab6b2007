// Every layout that a pass puts an image in needs the usage that goes with it.
import type { Attachment } from '../../model/render-pass';
import { is, lacks, optionalScalar, show } from '../../model/values';
import type { Scalar } from '../../model/values';
import type { Code, Rule } from '../rule';
import { beginsOf } from './begin';
import { callFamily, idsOf } from './define';
import { missingUsage, note } from './faults';
import { isMisplaced, slotNotes } from './slots';

interface Demand {
  readonly ids: readonly [Code, Code];
  /** Without `VK_IMAGE_LAYOUT_`. */
  readonly layouts: readonly string[];
  /** The usage needs one of each group. Without `VK_IMAGE_USAGE_`. */
  readonly needs: readonly (readonly string[])[];
  /** A usage that will do in place of all groups. */
  readonly or?: string;
  readonly ofStencil?: boolean;
}

const v1 = idsOf('vkCmdBeginRenderPass');
const v2 = idsOf('vkCmdBeginRenderPass2');
const { rule } = callFamily(beginsOf);

const COLOR = 'COLOR_ATTACHMENT_BIT';
const DEPTH = 'DEPTH_STENCIL_ATTACHMENT_BIT';
const READ = ['SAMPLED_BIT', 'INPUT_ATTACHMENT_BIT'];
const STENCIL_LAYOUTS = ['STENCIL_ATTACHMENT_OPTIMAL', 'STENCIL_READ_ONLY_OPTIMAL'];
const FEEDBACK_LOOP = ['ATTACHMENT_FEEDBACK_LOOP_OPTIMAL_EXT'];

const DEMANDS: readonly Demand[] = [
  {
    ids: [v1('initialLayout-00895'), v2('initialLayout-03094')],
    layouts: ['COLOR_ATTACHMENT_OPTIMAL'],
    needs: [[COLOR]],
  },
  {
    ids: [v1('initialLayout-01758'), v2('initialLayout-03096')],
    layouts: [
      'DEPTH_STENCIL_ATTACHMENT_OPTIMAL',
      'DEPTH_STENCIL_READ_ONLY_OPTIMAL',
      'DEPTH_READ_ONLY_STENCIL_ATTACHMENT_OPTIMAL',
      'DEPTH_ATTACHMENT_STENCIL_READ_ONLY_OPTIMAL',
    ],
    needs: [[DEPTH]],
  },
  {
    ids: [v1('initialLayout-02842'), v2('initialLayout-02844')],
    layouts: ['DEPTH_ATTACHMENT_OPTIMAL', 'DEPTH_READ_ONLY_OPTIMAL', ...STENCIL_LAYOUTS],
    needs: [[DEPTH]],
  },
  {
    ids: [v1('stencilInitialLayout-02843'), v2('stencilInitialLayout-02845')],
    layouts: STENCIL_LAYOUTS,
    needs: [[DEPTH]],
    ofStencil: true,
  },
  { ids: [v1('initialLayout-00897'), v2('initialLayout-03097')], layouts: ['SHADER_READ_ONLY_OPTIMAL'], needs: [READ] },
  {
    ids: [v1('initialLayout-00898'), v2('initialLayout-03098')],
    layouts: ['TRANSFER_SRC_OPTIMAL'],
    needs: [['TRANSFER_SRC_BIT']],
  },
  {
    ids: [v1('initialLayout-00899'), v2('initialLayout-03099')],
    layouts: ['TRANSFER_DST_OPTIMAL'],
    needs: [['TRANSFER_DST_BIT']],
  },
  {
    ids: [v1('initialLayout-07000'), v2('initialLayout-07002')],
    layouts: FEEDBACK_LOOP,
    needs: [[COLOR, DEPTH], READ],
  },
  {
    ids: [v1('initialLayout-07001'), v2('initialLayout-07003')],
    layouts: FEEDBACK_LOOP,
    needs: [['ATTACHMENT_FEEDBACK_LOOP_BIT_EXT']],
  },
  {
    ids: [v1('initialLayout-09537'), v2('initialLayout-09538')],
    layouts: ['RENDERING_LOCAL_READ'],
    needs: [['INPUT_ATTACHMENT_BIT'], [COLOR, DEPTH]],
    or: 'STORAGE_BIT',
  },
];

function layoutsOf(attachment: Attachment, ofStencil: boolean): (Scalar | undefined)[] {
  const { initialLayout, finalLayout, stencilLayouts, uses } = attachment;
  if (!ofStencil) return [initialLayout, finalLayout, ...uses.map(({ layout }) => layout)];
  const own = ['stencilInitialLayout', 'stencilFinalLayout'].map((member) => optionalScalar(stencilLayouts, member));
  return [...own, ...uses.map(({ stencilLayout }) => stencilLayout)];
}

export const layoutUsageRules: readonly Rule[] = DEMANDS.flatMap(({ ids, layouts, needs, or, ofStencil = false }) => {
  const names = layouts.map((layout) => `VK_IMAGE_LAYOUT_${layout}`);
  const groups = needs.map((group) => group.map((bit) => `VK_IMAGE_USAGE_${bit}`));
  const usages = needs.map((group) => group.join(' or ')).join(', and ') + (or ? `; or else ${or}` : '');
  const summary = `An image that a pass puts in the ${ofStencil ? 'stencil ' : ''}layout ${layouts.join(' or ')} has the usage ${usages}.`;
  return ids.map((code, twin) =>
    rule(code, summary, ({ version, slots, passHandle }) => {
      if (version !== twin + 1) return undefined;
      return slots.map((slot) => {
        const { index, image, description, view } = slot;
        const layout = description && layoutsOf(description, ofStencil).find((each) => is(each, ...names));
        if (!layout || (or && !lacks(image.usage, `VK_IMAGE_USAGE_${or}`))) return undefined;
        const demand = `the pass puts attachment ${index} in ${show(layout)}`;
        const notes = [...note(layout, 'The layout is set here.'), ...slotNotes(slot, passHandle)];
        const fault = groups.map((group) => missingUsage(image.usage, group, demand, notes)).find(Boolean);
        return fault && view && isMisplaced(slot) ? { ...fault, at: view.handle, fix: undefined } : fault;
      });
    }),
  );
});
