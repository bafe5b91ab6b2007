// VkSubpassDescriptionDepthStencilResolve: its attachment and its modes.
import type { Attachment, Reference, Subpass } from '../../model/render-pass';
import { UNUSED, chainOf, differ, is, pointerAt, scalarAt, show } from '../../model/values';
import type { Scalar } from '../../model/values';
import { flagNames } from '../../vulkan/constants';
import type { FormatComponent } from '../../vulkan/formats';
import type { Context, Rule } from '../rule';
import { subpassIds, subpassRule } from './define';
import type { Tail, Twins } from './define';
import { hasDepth, renderToSingleSampled, sampleCount } from './queries';
import { checkResolveSamples, checkSourceSamples, resolveClause } from './resolves';
import {
  attachmentName,
  capital,
  either,
  setTo,
  subpassName,
  targetLacks,
  useClause,
  useNote,
  valueNote,
} from './wording';

const RESOLVE_INFO = 'VkSubpassDescriptionDepthStencilResolve';
type Id = Tail<typeof RESOLVE_INFO>;
type Aspect = 'depth' | 'stencil';

function idOf(tail: Id): Twins {
  return { v2: `VUID-${RESOLVE_INFO}-${tail}` };
}

function resolveRule(
  id: Id,
  summary: string,
  check: (source: Reference | undefined, resolve: Reference, context: Context) => void,
): Rule {
  return subpassRule({ ids: idOf(id), summary }, ({ depthStencil, depthResolve }, context) => {
    if (depthResolve?.isUsed) check(depthStencil, depthResolve, context);
  });
}

function componentRule(id: Id, aspect: Aspect): Rule {
  const componentOf = (attachment: Attachment): FormatComponent | undefined =>
    attachment.formatInfo?.components.find(({ name }) => name === (aspect === 'depth' ? 'D' : 'S'));
  const describe = (component: FormatComponent | undefined): string =>
    component ? `${component.bits}-bit ${component.numericFormat} ${aspect}` : `no ${aspect}`;
  const summary = `If a depth/stencil resolve attachment has ${aspect}, its source must have ${aspect} of the same size and numeric format.`;
  return resolveRule(id, summary, (source, resolve, context) => {
    const [from, to] = [source?.description, resolve.description];
    if (!source || !from?.formatInfo || !to || !componentOf(to)) return;
    const [has, needs] = [describe(componentOf(from)), describe(componentOf(to))];
    if (has === needs) return;
    context.report({
      at: to.format,
      message: `${capital(resolveClause(source, resolve))}, but ${show(from.format)} has ${has} and ${show(to.format)} has ${needs}.`,
      notes: [valueNote(from.format, attachmentName(from)), useNote(resolve)],
      fix: from.formatInfo.color ? undefined : setTo(to.format, from.formatInfo.name, 'unsafe'),
    });
  });
}

const attachmentRules: readonly Rule[] = [
  resolveRule(
    'pDepthStencilResolveAttachment-03177',
    'A depth/stencil resolve needs a depth/stencil attachment to resolve.',
    (source, resolve, context) => {
      const pointer = resolve.subpass && pointerAt(resolve.subpass.struct, 'pDepthStencilAttachment');
      if (!pointer || (pointer.state !== 'null' && !is(source?.attachment, UNUSED))) return;
      context.report({
        at: source?.attachment ?? pointer,
        message: `${capital(useClause(resolve))}, but pDepthStencilAttachment is ${source ? 'VK_ATTACHMENT_UNUSED' : 'null'}, so there is nothing to resolve.`,
        notes: [useNote(resolve)],
      });
    },
  ),
  resolveRule(
    'pDepthStencilResolveAttachment-03179',
    'A depth/stencil attachment that is resolved must have more than one sample.',
    checkSourceSamples,
  ),
  resolveRule(
    'pDepthStencilResolveAttachment-03180',
    'A depth/stencil resolve attachment must have one sample.',
    checkResolveSamples,
  ),
  componentRule('pDepthStencilResolveAttachment-03181', 'depth'),
  componentRule('pDepthStencilResolveAttachment-03182', 'stencil'),
  subpassRule(
    {
      ids: subpassIds.v2('pNext-06871'),
      summary: `Multisampled rendering to a single-sampled depth/stencil attachment needs a ${RESOLVE_INFO} with modes but no attachment.`,
    },
    (subpass, context) => {
      const { depthStencil, depthResolve, depthResolveInfo, struct } = subpass;
      if (!depthStencil || sampleCount(depthStencil.description) !== 1 || !renderToSingleSampled(subpass)) return;
      const start = `${capital(subpassName(subpass))} renders multisampled to a depth/stencil attachment with one sample`;
      const notes = [useNote(depthStencil)];
      if (depthResolve?.isUsed) {
        const message = `${start}, which is resolved in place, so it cannot also have a depth/stencil resolve attachment.`;
        context.report({ at: depthResolve.attachment, message, notes });
      } else if (!depthResolveInfo && chainOf(struct).complete) {
        const message = `${start}, so its pNext chain needs a ${RESOLVE_INFO} that gives the resolve modes.`;
        context.report({ at: pointerAt(struct, 'pNext'), message, notes });
      }
    },
  ),
];

/** A resolve happens into an attachment of its own, or in place when rendering multisampled to one sample. */
interface Situation {
  readonly name: string;
  /** The reference whose format decides which modes matter. */
  resolved(subpass: Subpass): Reference | undefined;
  readonly ids: Readonly<Record<'none' | Aspect | 'identical' | 'identicalOrNone', Id>>;
}

const SITUATIONS: readonly Situation[] = [
  {
    name: 'a depth/stencil resolve',
    resolved: ({ depthResolve }) => depthResolve,
    ids: {
      none: 'pDepthStencilResolveAttachment-03178',
      depth: 'depthResolveMode-03183',
      stencil: 'stencilResolveMode-03184',
      identical: 'pDepthStencilResolveAttachment-03185',
      identicalOrNone: 'pDepthStencilResolveAttachment-03186',
    },
  },
  {
    name: 'multisampled rendering to single-sampled images',
    resolved: (subpass) => renderToSingleSampled(subpass) && subpass.depthStencil,
    ids: {
      none: 'pNext-06873',
      depth: 'pNext-06874',
      stencil: 'pNext-06875',
      identical: 'pNext-06876',
      identicalOrNone: 'pNext-06877',
    },
  },
];

type Modes = Readonly<Record<Aspect, Scalar>>;
type ModeCheck = (modes: Modes, resolved: Reference, context: Context) => void;

const SAMPLE_ZERO = 'VK_RESOLVE_MODE_SAMPLE_ZERO_BIT';

function hasAspect({ description }: Reference, aspect: Aspect): boolean {
  if (!description) return false;
  return aspect === 'depth' ? hasDepth(description) : description.formatInfo?.stencil === true;
}

const checkSomeMode: ModeCheck = ({ depth, stencil }, resolved, context) => {
  if (!is(depth, 0) || !is(stencil, 0)) return;
  context.report({
    at: depth,
    message: `${capital(useClause(resolved))}, but depthResolveMode and stencilResolveMode are both VK_RESOLVE_MODE_NONE, so nothing is resolved.`,
    notes: [valueNote(stencil)],
    fix: {
      title: `Set both modes to ${SAMPLE_ZERO}`,
      safe: false,
      changes: [depth, stencil].map((target) => ({ kind: 'set', target, value: SAMPLE_ZERO })),
    },
  });
};

function supportedModeCheck(aspect: Aspect): ModeCheck {
  return (modes, resolved, context) => {
    const { target } = context;
    const mode = modes[aspect];
    const supported = target?.property(`supported${capital(aspect)}ResolveModes`);
    if (!target || typeof supported !== 'bigint' || !mode.value || !hasAspect(resolved, aspect)) return;
    if ((mode.value & ~supported) === 0n) return;
    const offered = either([...flagNames(mode.type, supported), 'VK_RESOLVE_MODE_NONE']);
    context.report({
      at: mode,
      message: `${mode.member} is ${show(mode)}, but ${targetLacks(target)} that mode for ${aspect}, only ${offered}.`,
    });
  };
}

function independenceCheck(allowsNone: boolean): ModeCheck {
  return ({ depth, stencil }, resolved, context) => {
    const { target } = context;
    if (!differ(depth, stencil) || !hasAspect(resolved, 'depth') || !hasAspect(resolved, 'stencil')) return;
    if (target?.property('independentResolve') !== false || target.property('independentResolveNone') !== allowsNone)
      return;
    if (allowsNone && (is(depth, 0) || is(stencil, 0))) return;
    context.report({
      at: stencil,
      message: `depthResolveMode is ${show(depth)} and stencilResolveMode is ${show(stencil)}, but ${targetLacks(target)} different modes for the two${allowsNone ? ' unless one is VK_RESOLVE_MODE_NONE' : ''}.`,
      notes: [valueNote(depth)],
    });
  };
}

function modeRules({ name, resolved, ids }: Situation): Rule[] {
  const rule = (id: Id, demand: string, check: ModeCheck, device?: Rule['device']): Rule =>
    subpassRule({ ids: idOf(id), summary: `In ${name}, ${demand}.`, device }, (subpass, context) => {
      const info = subpass.depthResolveInfo;
      const reference = info && resolved(subpass);
      if (!info || !reference?.isUsed) return;
      check(
        { depth: scalarAt(info, 'depthResolveMode'), stencil: scalarAt(info, 'stencilResolveMode') },
        reference,
        context,
      );
    });
  const sameModes = 'the depth and stencil resolve modes must be the same';
  return [
    rule(ids.none, 'the depth and stencil resolve modes cannot both be VK_RESOLVE_MODE_NONE', checkSomeMode),
    rule(ids.depth, 'the device must support depthResolveMode', supportedModeCheck('depth'), 'required'),
    rule(ids.stencil, 'the device must support stencilResolveMode', supportedModeCheck('stencil'), 'required'),
    rule(ids.identical, `${sameModes} on a device with no independent resolve`, independenceCheck(false), 'required'),
    rule(
      ids.identicalOrNone,
      `${sameModes}, or one of them none, on a device with only independentResolveNone`,
      independenceCheck(true),
      'required',
    ),
  ];
}

export const depthResolveRules: readonly Rule[] = [...attachmentRules, ...SITUATIONS.flatMap(modeRules)];
