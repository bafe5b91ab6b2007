// The image views of dynamic rendering, where the source shows how they were created.
import type { ImageView } from '../../model/image-view';
import { TO_SINGLE_SAMPLED } from '../../model/rendering';
import type { Aspect, Rendering, RenderingAttachment } from '../../model/rendering';
import { chained, differ, is, isNot, lacks, numberOf, optionalScalar, show } from '../../model/values';
import { capital, counted } from '../passes/wording';
import type { Code, Rule } from '../rule';
import type { Faults } from '../use/define';
import { addBit, manyLevels, missingUsage, mixesSamples, note } from '../use/faults';
import { swizzled, threeDimensional, tooFewLayers, viewNote } from '../use/faults';
import { X, Y, deviceAreas, renderArea } from '../use/render-area';
import { attachmentId, attachments, infoId, renderings } from './subjects';
import type { Attached } from './subjects';

type Topic = 'usage' | 'resolveUsage' | 'swizzle' | 'resolveSwizzle' | 'layers' | 'views';

const IDS: Record<Aspect, Record<Topic, Code>> = {
  color: {
    usage: infoId('colorAttachmentCount-06087'),
    resolveUsage: infoId('colorAttachmentCount-09476'),
    swizzle: infoId('colorAttachmentCount-09479'),
    resolveSwizzle: infoId('colorAttachmentCount-09480'),
    layers: infoId('viewMask-10859'),
    views: infoId('viewMask-12403'),
  },
  depth: {
    usage: infoId('pDepthAttachment-06088'),
    resolveUsage: infoId('pDepthAttachment-09477'),
    swizzle: infoId('pDepthAttachment-09481'),
    resolveSwizzle: infoId('pDepthAttachment-09482'),
    layers: infoId('viewMask-10860'),
    views: infoId('viewMask-12404'),
  },
  stencil: {
    usage: infoId('pStencilAttachment-06089'),
    resolveUsage: infoId('pStencilAttachment-09478'),
    swizzle: infoId('pStencilAttachment-09483'),
    resolveSwizzle: infoId('pStencilAttachment-09484'),
    layers: infoId('viewMask-10861'),
    views: infoId('viewMask-12405'),
  },
};

const BOUNDS = [
  [infoId('pNext-06079'), X, 'The render area', renderArea],
  [infoId('pNext-06080'), Y, 'The render area', renderArea],
  [infoId('pNext-06083'), X, "A device's render area", deviceAreas],
  [infoId('pNext-06084'), Y, "A device's render area", deviceAreas],
] as const;

const TO_SINGLE_SAMPLED_BIT = 'VK_IMAGE_CREATE_MULTISAMPLED_RENDER_TO_SINGLE_SAMPLED_BIT_EXT';

function resolveTarget({ view, resolves, resolveView }: Attached): ImageView | undefined {
  return view && resolves ? resolveView : undefined;
}

function targetName({ name }: Attached): string {
  return `the resolve target of ${name}`;
}

function bothViews(attachment: Attached, check: (view: ImageView, name: string) => Faults): Faults {
  const [view, resolved] = [attachment.view, resolveTarget(attachment)];
  return [view && check(view, attachment.name), resolved && check(resolved, targetName(attachment))];
}

function aspectRules(aspect: Aspect): Rule[] {
  const bit = `VK_IMAGE_USAGE_${aspect === 'color' ? 'COLOR' : 'DEPTH_STENCIL'}_ATTACHMENT_BIT`;
  const rule = (topic: Topic, summary: string, check: (attachment: Attached) => Faults): Rule =>
    attachments.rule(IDS[aspect][topic], summary, (attachment) => attachment.aspect === aspect && check(attachment));
  const unusable = (view: ImageView | undefined, name: string): Faults =>
    view && missingUsage(view.usage, [bit], `this view is ${name}`, viewNote(view));
  return [
    rule('usage', `The image of a ${aspect} attachment has ${bit}.`, ({ view, name }) => unusable(view, name)),
    rule('resolveUsage', `The image that ${aspect} resolves to has ${bit}.`, (each) =>
      unusable(resolveTarget(each), targetName(each)),
    ),
    rule('swizzle', `The view of a ${aspect} attachment is not swizzled.`, ({ view, name }) => swizzled(view, name)),
    rule('resolveSwizzle', `The view that ${aspect} resolves to is not swizzled.`, (each) =>
      swizzled(resolveTarget(each), targetName(each)),
    ),
    rule('layers', `A ${aspect} attachment has at least layerCount layers.`, (attachment) => {
      const { rendering } = attachment;
      return is(rendering.viewMask, 0) && bothViews(attachment, (view, name) => fewerLayers(view, name, rendering));
    }),
    rule('views', `Under multiview, a ${aspect} attachment has a layer for each view.`, (attachment) =>
      bothViews(attachment, (view, name) =>
        tooFewLayers(name, view.layers, attachment.rendering.viewMask, viewNote(view)),
      ),
    ),
  ];
}

function fewerLayers({ layers }: ImageView, name: string, { layerCount }: Rendering): Faults {
  return (
    layers &&
    layers.value < (numberOf(layerCount) ?? 0) && {
      at: layerCount,
      message: `layerCount is ${show(layerCount)}, but ${name} has only ${counted(layers.value, 'layer')}.`,
      notes: note(layers.from, "The view's layers are set here."),
    }
  );
}

function mixedSamples(candidates: readonly RenderingAttachment[]): Faults {
  const [first, ...others] = candidates.filter(({ view }) => view?.samples?.value !== undefined);
  const odd = others.find(({ view }) => differ(view?.samples, first?.view?.samples));
  if (!first?.view?.samples || !odd?.view?.samples) return undefined;
  return {
    at: odd.view.handle,
    message: `${capital(odd.name)} has ${show(odd.view.samples)}, but ${first.name} has ${show(first.view.samples)}.`,
    notes: [
      ...note(odd.view.samples, `The samples of ${odd.name}.`),
      ...note(first.view.samples, `The samples of ${first.name}.`),
    ],
  };
}

/** Different identities may still be one object, so only views that were made differently are known to be two. */
function areDistinct(a: ImageView | undefined, b: ImageView | undefined): boolean {
  return (
    a?.handle.state === 'live' &&
    b?.handle.state === 'live' &&
    a.handle.identity !== b.handle.identity &&
    (differ(a.format, b.format) || differ(a.aspects, b.aspects))
  );
}

function areSame(a: ImageView | undefined, b: ImageView | undefined): boolean {
  return a?.handle.identity !== undefined && a.handle.identity === b?.handle.identity;
}

export const renderingViewRules: readonly Rule[] = [
  ...(['color', 'depth', 'stencil'] as const).flatMap(aspectRules),

  ...(
    [
      ['depth', infoId('pDepthAttachment-06547')],
      ['stencil', infoId('pStencilAttachment-06548')],
    ] as const
  ).map(([aspect, code]) =>
    renderings.rule(code, `The format of the ${aspect} attachment has ${aspect}.`, (rendering) => {
      const view = rendering[aspect]?.view;
      return (
        view?.formatInfo?.[aspect] === false && {
          at: view.handle,
          message: `This view is the ${aspect} attachment, but its format, ${view.formatInfo.name}, has no ${aspect}.`,
          notes: note(view.format, 'The format is set here.'),
        }
      );
    }),
  ),

  ...BOUNDS.map(([code, axis, area, areasOf]) =>
    attachments.rule(code, `${area} stays within each attachment's ${axis.size}.`, ({ view, name, rendering }) => {
      const limit = view?.[axis.size];
      return (
        limit &&
        [areasOf(rendering.struct, axis) ?? []].flat().map(
          ({ size, end = 0 }) =>
            end > limit.value && {
              at: size,
              message: `${area} ends at ${axis.offset} = ${end}, but the ${axis.size} of ${name} is ${limit.value}.`,
              notes: note(limit.from, `The image's ${axis.size} is set here.`),
            },
        )
      );
    }),
  ),

  attachments.rule(attachmentId('imageView-12486'), "An attachment's view spans one mip level.", ({ view, name }) =>
    manyLevels(view, name),
  ),
  attachments.rule(attachmentId('resolveImageView-12487'), 'A resolve view spans one mip level.', (each) =>
    manyLevels(each.resolveView, targetName(each)),
  ),
  attachments.rule(attachmentId('imageView-12470'), "An attachment's view is not a 3D view.", ({ view, name }) =>
    threeDimensional(view, name),
  ),
  attachments.rule(attachmentId('resolveImageView-12471'), 'A resolve view is not a 3D view.', (each) =>
    threeDimensional(each.resolveView, targetName(each)),
  ),

  renderings.rule(
    infoId('multisampledRenderToSingleSampled-06857'),
    'The color, depth and stencil attachments have one sample count.',
    (rendering, target) =>
      rendering.toSingleSampled === false && !mixesSamples(target) && mixedSamples(rendering.attachments),
    { device: 'optional' },
  ),
  renderings.rule(
    infoId('imageView-09429'),
    'The color attachments have one sample count.',
    (rendering, target) =>
      rendering.toSingleSampled === false &&
      !target?.feature('multisampledRenderToSingleSampled') &&
      mixedSamples(rendering.attachments.filter(({ aspect }) => aspect === 'color')),
    { device: 'optional' },
  ),
  attachments.rule(
    infoId('imageView-06858'),
    'Under implicit multisampling, an attachment has one sample or all of them.',
    ({ view, name, rendering }) => {
      const samples = optionalScalar(chained(rendering.struct, TO_SINGLE_SAMPLED), 'rasterizationSamples');
      return (
        rendering.toSingleSampled &&
        samples &&
        view?.samples &&
        isNot(view.samples, 1) &&
        differ(view.samples, samples) && {
          at: view.handle,
          message: `${capital(name)} has ${show(view.samples)}, but it needs one sample or the ${show(samples)} that are rasterized.`,
          notes: note(samples, 'rasterizationSamples is set here.'),
        }
      );
    },
  ),
  attachments.rule(
    infoId('imageView-06859'),
    'An image that is multisampled implicitly is created for that.',
    ({ view, name, rendering }) =>
      rendering.toSingleSampled &&
      view?.flags &&
      is(view.samples, 1) &&
      lacks(view.flags, TO_SINGLE_SAMPLED_BIT) && {
        at: view.flags,
        message: `${capital(name)} is multisampled implicitly, so its image needs ${TO_SINGLE_SAMPLED_BIT}.`,
        notes: viewNote(view),
        fix: addBit(view.flags, TO_SINGLE_SAMPLED_BIT),
      },
  ),

  ...(
    [
      [infoId('pDepthAttachment-06085'), 'view', 'imageView'],
      [infoId('pDepthAttachment-06086'), 'resolveView', 'resolveImageView'],
    ] as const
  ).map(([code, key, member]) =>
    renderings.rule(code, `The depth and the stencil attachment share one ${member}.`, ({ depth, stencil }) => {
      const [first, second] = [depth?.[key], stencil?.[key]];
      return (
        (key === 'view' || (depth?.resolves && stencil?.resolves)) &&
        second &&
        areDistinct(first, second) && {
          at: second.handle,
          message: `The stencil attachment's ${member} is not the depth attachment's, but both must be one view.`,
          notes: note(first?.handle, `The depth attachment's ${member} is here.`),
        }
      );
    }),
  ),

  ...(
    [
      [
        infoId('imageView-06116'),
        infoId('imageView-09486'),
        infoId('imageView-06108'),
        'densityMap',
        'the density map',
      ],
      [
        infoId('imageView-06125'),
        infoId('imageView-09485'),
        infoId('imageView-06124'),
        'shadingRate',
        'the shading rate attachment',
      ],
    ] as const
  ).flatMap(([reuseId, swizzleId, viewsId, key, role]) => [
    attachments.rule(
      reuseId,
      `The view of ${role} is no other attachment's.`,
      ({ view, resolveView, name, rendering }) => {
        const special = rendering[key];
        return (
          special &&
          (areSame(special, view) || areSame(special, resolveView)) && {
            at: special.handle,
            message: `This view is ${role}, so ${name} cannot use it too.`,
          }
        );
      },
    ),
    renderings.rule(swizzleId, `The view of ${role} is not swizzled.`, (rendering) => swizzled(rendering[key], role)),
    renderings.rule(
      viewsId,
      `Under multiview, ${role} has a layer for each view${key === 'shadingRate' ? ', or just one' : ''}.`,
      (rendering) => {
        const view = rendering[key];
        const servesAll = key === 'shadingRate' && view?.layers?.value === 1;
        return view && !servesAll && tooFewLayers(role, view.layers, rendering.viewMask, viewNote(view));
      },
    ),
  ]),
  renderings.rule(
    infoId('imageView-06126'),
    'The density map and the shading rate attachment are two views.',
    ({ densityMap, shadingRate }) =>
      shadingRate &&
      areSame(densityMap, shadingRate) && {
        at: shadingRate.handle,
        message: 'This view is the density map, so it cannot be the shading rate attachment too.',
      },
  ),
  renderings.rule(
    infoId('imageView-06109'),
    'Without multiview, the density map has one layer.',
    ({ densityMap, viewMask, flags }) =>
      densityMap?.layers &&
      densityMap.layers.value !== 1 &&
      is(viewMask, 0) &&
      lacks(flags, 'VK_RENDERING_PER_LAYER_FRAGMENT_DENSITY_BIT_VALVE') && {
        at: densityMap.layers.from,
        message: `The density map has ${densityMap.layers.value} layers, but without multiview it must have 1.`,
        notes: viewNote(densityMap),
      },
  ),
  renderings.rule(
    infoId('imageView-06123'),
    'The shading rate attachment has one layer, or at least layerCount.',
    (rendering) => {
      const { shadingRate, viewMask } = rendering;
      return (
        shadingRate &&
        shadingRate.layers?.value !== 1 &&
        is(viewMask, 0) &&
        fewerLayers(shadingRate, 'the shading rate attachment', rendering)
      );
    },
  ),
];
