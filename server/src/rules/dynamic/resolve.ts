// Resolves under dynamic rendering: the mode, the two images, and how depth and stencil agree.
import type { Rendering } from '../../model/rendering';
import {
  chained,
  differ,
  handleAt,
  hasAny,
  is,
  isNot,
  lacks,
  optionalScalar,
  scalarAt,
  show,
} from '../../model/values';
import type { Datum, Handle } from '../../model/values';
import { capital, setTo } from '../passes/wording';
import type { Code, Rule } from '../rule';
import type { Faults } from '../use/define';
import { addBit, needsFeature, note } from '../use/faults';
import { EXTERNAL_RESOLVE, attachmentId, attachments, infoId, renderings, tileShading } from './subjects';
import type { Attached } from './subjects';

const { rule, deviceRule } = attachments;

const NONE = 'VK_RESOLVE_MODE_NONE';
const AVERAGE = 'VK_RESOLVE_MODE_AVERAGE_BIT';
const CUSTOM = 'VK_RESOLVE_MODE_CUSTOM_BIT_EXT';
const CUSTOM_FLAG = 'VK_RENDERING_CUSTOM_RESOLVE_BIT_EXT';

const COLOR_MODES = [
  [attachmentId('imageView-06129'), false, AVERAGE],
  [attachmentId('imageView-06130'), true, 'VK_RESOLVE_MODE_SAMPLE_ZERO_BIT'],
] as const;

function resolvesPlainly({ resolves, resolveMode }: Attached): boolean {
  return resolves && isNot(resolveMode, EXTERNAL_RESOLVE);
}

function resolveHandle({ struct }: Attached): Handle {
  return handleAt(struct, 'resolveImageView');
}

function unequalModes({ depth, stencil }: Rendering, property: string): Faults {
  return (
    depth?.view &&
    stencil?.view &&
    differ(depth.resolveMode, stencil.resolveMode) && {
      at: stencil.resolveMode,
      message: `Depth resolves with ${depth.resolves ? show(depth.resolveMode) : NONE} and stencil with ${stencil.resolves ? show(stencil.resolveMode) : NONE}, but the target lacks ${property}.`,
      notes: note(depth.resolveMode, 'The depth mode is set here.'),
    }
  );
}

export const renderingResolveRules: readonly Rule[] = [
  ...COLOR_MODES.map(([code, isInteger, mode]) =>
    rule(
      code,
      `${isInteger ? 'An integer' : 'A non-integer'} color attachment resolves with ${mode}.`,
      ({ view, resolveMode, name }) => {
        const format = view?.formatInfo;
        return (
          format?.color &&
          format.components.some(({ numericFormat }) => numericFormat.endsWith('INT')) === isInteger &&
          isNot(resolveMode, NONE, CUSTOM, EXTERNAL_RESOLVE, mode) && {
            at: resolveMode,
            message: `${capital(name)} is ${format.name}, which resolves with ${mode}, not ${show(resolveMode)}.`,
            notes: note(view?.format, 'The format is set here.'),
            fix: setTo(resolveMode, mode, 'unsafe'),
          }
        );
      },
    ),
  ),

  rule(attachmentId('imageView-06861'), 'Only a multisampled attachment is resolved.', (attachment) => {
    const { view, resolveMode, name, rendering } = attachment;
    return (
      resolvesPlainly(attachment) &&
      rendering.toSingleSampled === false &&
      is(view?.samples, 1) && {
        at: resolveMode,
        message: `resolveMode is ${show(resolveMode)}, but ${name} has one sample, so there is nothing to resolve.`,
        notes: note(view?.samples, "The image's samples are set here."),
      }
    );
  }),
  rule(attachmentId('imageView-06862'), 'An attachment with a resolve mode has a view to resolve to.', (attachment) => {
    const { view, resolves, resolveMode, name, rendering } = attachment;
    return (
      view &&
      resolves &&
      rendering.toSingleSampled === false &&
      resolveHandle(attachment).state === 'null' && {
        at: resolveMode,
        message: `resolveMode is ${show(resolveMode)}, but ${name} has no resolveImageView.`,
      }
    );
  }),
  rule(
    attachmentId('imageView-06863'),
    'An implicitly multisampled attachment resolves into itself.',
    ({ view, resolves, resolveView, name, rendering }) =>
      resolves &&
      rendering.toSingleSampled &&
      is(view?.samples, 1) &&
      resolveView?.handle.state === 'live' && {
        at: resolveView.handle,
        message: `${capital(name)} is multisampled implicitly and resolves into itself, so resolveImageView must be VK_NULL_HANDLE.`,
      },
  ),
  rule(
    attachmentId('None-12256'),
    'An implicitly multisampled attachment that is stored has a resolve mode.',
    ({ struct, view, resolveMode, name, rendering }) =>
      rendering.toSingleSampled &&
      is(view?.samples, 1) &&
      is(scalarAt(struct, 'storeOp'), 'VK_ATTACHMENT_STORE_OP_STORE') &&
      is(resolveMode, NONE) && {
        at: resolveMode,
        message: `${capital(name)} is multisampled implicitly and stored, so it needs a resolveMode.`,
      },
  ),
  rule(
    attachmentId('imageView-06864'),
    'An attachment resolves to a single-sampled image.',
    ({ view, resolves, resolveView, name }) =>
      view &&
      resolves &&
      resolveView?.samples &&
      isNot(resolveView.samples, 1) && {
        at: resolveView.handle,
        message: `The image that ${name} resolves to has ${show(resolveView.samples)}, but it must have one sample.`,
        notes: note(resolveView.samples, "The image's samples are set here."),
      },
  ),
  rule(attachmentId('imageView-06865'), 'An attachment resolves to a view of its own format.', (attachment) => {
    const { view, resolveMode, resolveView, name } = attachment;
    return (
      resolvesPlainly(attachment) &&
      isNot(resolveMode, CUSTOM) &&
      view?.format &&
      resolveView?.format &&
      differ(view.format, resolveView.format) && {
        at: resolveView.handle,
        message: `${capital(name)} is ${show(view.format)}, but the view that it resolves to is ${show(resolveView.format)}.`,
        notes: [
          ...note(view.format, "The attachment's format."),
          ...note(resolveView.format, "The resolve view's format."),
        ],
      }
    );
  }),

  rule(
    attachmentId('pNext-11753'),
    'A resolve chooses its transfer function only when it averages.',
    ({ struct, resolveMode }) => {
      const flags = optionalScalar(chained(struct, 'VkRenderingAttachmentFlagsInfoKHR'), 'flags');
      const bit = ['SKIP', 'ENABLE']
        .map((verb) => `VK_RENDERING_ATTACHMENT_RESOLVE_${verb}_TRANSFER_FUNCTION_BIT_KHR`)
        .find((each) => hasAny(flags, each));
      return (
        !!bit &&
        isNot(resolveMode, AVERAGE) && {
          at: resolveMode,
          message: `${bit} is set, so resolveMode must be ${AVERAGE}.`,
          notes: note(flags, 'The flag is set here.'),
        }
      );
    },
  ),

  rule(
    infoId('pColorAttachments-11515'),
    'A custom resolve is announced in the rendering flags.',
    ({ resolveMode, rendering: { flags } }) =>
      is(resolveMode, CUSTOM) &&
      lacks(flags, CUSTOM_FLAG) && {
        at: flags,
        message: `An attachment resolves with ${CUSTOM}, so flags needs ${CUSTOM_FLAG}.`,
        notes: note(resolveMode, 'The mode is set here.'),
        fix: addBit(flags, CUSTOM_FLAG),
      },
  ),
  rule(
    infoId('flags-11516'),
    'Rendering with a custom resolve has no other kind of resolve.',
    ({ resolveMode, name, rendering: { flags } }) =>
      hasAny(flags, CUSTOM_FLAG) &&
      isNot(resolveMode, NONE, CUSTOM) && {
        at: resolveMode,
        message: `${CUSTOM_FLAG} is set, so ${name} cannot resolve with ${show(resolveMode)}.`,
        notes: note(flags, 'The flag is set here.'),
      },
  ),

  ...(
    [
      ['depth', infoId('pDepthAttachment-06102'), 'supportedDepthResolveModes'],
      ['stencil', infoId('pStencilAttachment-06103'), 'supportedStencilResolveModes'],
    ] as const
  ).map(([aspect, code, property]) =>
    deviceRule(code, `The ${aspect} resolve mode is among ${property}.`, (attachment, target) => {
      const { view, resolveMode } = attachment;
      const supported = target.property(property);
      return (
        attachment.aspect === aspect &&
        view &&
        typeof supported === 'bigint' &&
        isNot(resolveMode, CUSTOM) &&
        (resolveMode.ones & ~supported) !== 0n && {
          at: resolveMode,
          message: `${show(resolveMode)} is not among the target's ${property}.`,
        }
      );
    }),
  ),
  renderings.deviceRule(
    infoId('pDepthAttachment-06104'),
    'Without independentResolveNone, depth and stencil have one resolve mode.',
    (rendering, target) =>
      target.property('independentResolveNone') === false && unequalModes(rendering, 'independentResolveNone'),
  ),
  renderings.deviceRule(
    infoId('pDepthAttachment-06105'),
    'Without independentResolve, depth and stencil that both resolve do so in one mode.',
    (rendering, target) =>
      target.property('independentResolve') === false &&
      rendering.depth?.resolves &&
      rendering.stencil?.resolves &&
      unequalModes(rendering, 'independentResolve'),
  ),

  ...(
    [
      ['depth', infoId('pDepthAttachment-09318')],
      ['stencil', infoId('pStencilAttachment-09319')],
    ] as const
  ).map(([aspect, code]) =>
    rule(
      code,
      `The ${aspect} attachment does not resolve to an external format.`,
      (attachment) =>
        attachment.aspect === aspect &&
        is(attachment.resolveMode, EXTERNAL_RESOLVE) && {
          at: attachment.resolveMode,
          message: `${EXTERNAL_RESOLVE} is for color, not for ${attachment.name}.`,
        },
    ),
  ),
  ...(
    [
      [
        infoId('colorAttachmentCount-09320'),
        'other color attachments',
        ({ colorCount }) => isNot(colorCount, 1) && colorCount,
      ],
      [infoId('resolveMode-09321'), 'a density map', ({ densityMap }) => densityMap?.handle],
      [infoId('resolveMode-09322'), 'a shading rate attachment', ({ shadingRate }) => shadingRate?.handle],
      [infoId('resolveMode-10644'), 'tile shading', tileShading],
    ] satisfies [Code, string, (rendering: Rendering) => Datum | false | undefined][]
  ).map(([code, rival, find]) =>
    rule(code, `A resolve to an external format does not go with ${rival}.`, ({ aspect, resolveMode, rendering }) => {
      const other = aspect === 'color' && is(resolveMode, EXTERNAL_RESOLVE) && find(rendering);
      return (
        other && {
          at: resolveMode,
          message: `${EXTERNAL_RESOLVE} cannot be combined with ${rival}.`,
          notes: note(other, 'That is set here.'),
        }
      );
    }),
  ),
  rule(
    attachmentId('resolveMode-09324'),
    'A resolve to an external format has a view to resolve to.',
    (attachment) =>
      is(attachment.resolveMode, EXTERNAL_RESOLVE) &&
      resolveHandle(attachment).state === 'null' && {
        at: attachment.resolveMode,
        message: `${EXTERNAL_RESOLVE} needs a resolveImageView.`,
      },
  ),
  deviceRule(
    attachmentId('externalFormatResolve-09323'),
    'A resolve to an external format needs its feature.',
    ({ resolveMode }, target) =>
      is(resolveMode, EXTERNAL_RESOLVE) && needsFeature(target, 'externalFormatResolve', resolveMode, EXTERNAL_RESOLVE),
  ),
];
