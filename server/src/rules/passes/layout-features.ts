// Layouts that a device offers only with a feature.
import { show } from '../../model/values';
import type { Scalar } from '../../model/values';
import type { Context, Rule } from '../rule';
import { attachmentIds, attachmentRule, referenceIds, referenceRule } from './define';
import type { Twins } from './define';
import { ANY_READ, ANY_WRITE, ONE_ASPECT, layouts } from './layouts';
import type { Layouts } from './layouts';
import { either, targetLacks } from './wording';

interface Gate {
  readonly feature: string;
  readonly gated: Layouts;
  readonly initialLayout: Twins;
  readonly finalLayout: Twins;
  readonly reference: Twins;
  /** The other gates hold even for a reference to VK_ATTACHMENT_UNUSED. */
  readonly sparesUnused?: boolean;
}

const GATES: readonly Gate[] = [
  {
    feature: 'separateDepthStencilLayouts',
    gated: ONE_ASPECT,
    initialLayout: attachmentIds('separateDepthStencilLayouts-03284'),
    finalLayout: attachmentIds('separateDepthStencilLayouts-03285'),
    reference: referenceIds('separateDepthStencilLayouts-03313'),
    sparesUnused: true,
  },
  {
    feature: 'synchronization2',
    gated: layouts(ANY_WRITE, ANY_READ),
    initialLayout: attachmentIds('synchronization2-06908'),
    finalLayout: attachmentIds('synchronization2-06909'),
    reference: referenceIds('synchronization2-06910'),
  },
  {
    feature: 'attachmentFeedbackLoopLayout',
    gated: layouts('ATTACHMENT_FEEDBACK_LOOP_OPTIMAL_EXT'),
    initialLayout: attachmentIds('attachmentFeedbackLoopLayout-07309'),
    finalLayout: attachmentIds('attachmentFeedbackLoopLayout-07310'),
    reference: referenceIds('attachmentFeedbackLoopLayout-07311'),
  },
  {
    feature: 'dynamicRenderingLocalRead',
    gated: layouts('RENDERING_LOCAL_READ'),
    initialLayout: attachmentIds('dynamicRenderingLocalRead-09544'),
    finalLayout: attachmentIds('dynamicRenderingLocalRead-09545'),
    reference: referenceIds('dynamicRenderingLocalRead-09546'),
  },
];

function rulesOf(gate: Gate): Rule[] {
  const { feature, gated } = gate;
  const summary = (what: string) => () => `${what} can be ${either(gated.names)} only with the ${feature} feature.`;
  const check = (layout: Scalar, context: Context): void => {
    const { target } = context;
    if (!gated.has(layout) || target?.feature(feature) !== false) return;
    const message = `${layout.member} is ${show(layout)}, but ${targetLacks(target)} the ${feature} feature that it needs.`;
    context.report({ at: layout, message });
  };
  return [
    ...(['initialLayout', 'finalLayout'] as const).map((member) =>
      attachmentRule({ ids: gate[member], summary: summary(member), device: 'required' }, (attachment, context) =>
        check(attachment[member], context),
      ),
    ),
    referenceRule(
      { ids: gate.reference, summary: summary('The layout of a reference'), device: 'required' },
      ({ layout, isUsed }, context) => {
        if (isUsed || !gate.sparesUnused) check(layout, context);
      },
    ),
  ];
}

export const layoutFeatureRules: readonly Rule[] = GATES.flatMap(rulesOf);
