// VkRenderingInfo's own members: the area, layers, views and flags.
import { layersOfViews } from '../../model/framebuffer';
import { hasAny, is } from '../../model/values';
import { setTo } from '../passes/wording';
import type { Code, Rule } from '../rule';
import { needsFeature, note, overLimit, zero } from '../use/faults';
import { X, Y, renderArea, renderAreaRules } from '../use/render-area';
import { callFamily } from '../use/define';
import { infoId, renderings, tileShading } from './subjects';

const { rule, deviceRule } = renderings;

const PER_LAYER_DENSITY = 'VK_RENDERING_PER_LAYER_FRAGMENT_DENSITY_BIT_VALVE';

const FLAG_FEATURES: readonly [Code, string[], string[]][] = [
  [
    infoId('flags-11514'),
    ['VK_RENDERING_CUSTOM_RESOLVE_BIT_EXT', 'VK_RENDERING_FRAGMENT_REGION_BIT_EXT'],
    ['customResolve'],
  ],
  [infoId('fragmentDensityMapLayered-10827'), [PER_LAYER_DENSITY], ['fragmentDensityMapLayered']],
  [infoId('flags-10012'), ['VK_RENDERING_CONTENTS_INLINE_BIT_KHR'], ['maintenance7', 'nestedCommandBuffer']],
  [
    'VUID-vkCmdBeginRendering-pRenderingInfo-11750',
    ['VK_RENDERING_LOCAL_READ_CONCURRENT_ACCESS_CONTROL_BIT_KHR'],
    ['maintenance10'],
  ],
];

export const renderingInfoRules: readonly Rule[] = [
  rule(
    infoId('viewMask-06069'),
    'Without multiview, at least one layer is rendered.',
    ({ viewMask, layerCount }) =>
      is(viewMask, 0) &&
      zero(layerCount, 'layerCount', 'without a view mask it must be at least 1', setTo(layerCount, 1, 'safe')),
  ),

  ...renderAreaRules(renderings, {
    width: infoId('None-08994'),
    height: infoId('None-08995'),
    x: infoId('pNext-06077'),
    y: infoId('pNext-06078'),
    perView: infoId('perViewRenderAreaCount-07858'),
    perViewFeature: infoId('perViewRenderAreaCount-07857'),
    stripes: infoId('pNext-09535'),
  }),

  rule(infoId('imageView-10643'), 'Tile shading does not go with a density map.', (rendering) => {
    const flags = tileShading(rendering);
    return (
      flags &&
      rendering.densityMap && {
        at: flags,
        message: 'Tile shading cannot be combined with a density map.',
        notes: note(rendering.densityMap.handle, 'The density map is attached here.'),
      }
    );
  }),

  callFamily((call) => [call]).deviceRule(
    'VUID-vkCmdBeginRendering-dynamicRendering-06446',
    'Dynamic rendering needs its feature.',
    ({ name, span }, target) => name === 'vkCmdBeginRendering' && needsFeature(target, 'dynamicRendering', span, name),
  ),
  ...(
    [
      [infoId('pNext-07815'), X, 'maxFramebufferWidth'],
      [infoId('pNext-07816'), Y, 'maxFramebufferHeight'],
    ] as const
  ).map(([code, axis, limit]) =>
    deviceRule(code, `The render area ends within ${limit}.`, ({ struct }, target) => {
      const area = renderArea(struct, axis);
      return (
        area && overLimit(target, limit, area.size, `The render area's ${axis.offset} plus ${axis.size}`, area.end)
      );
    }),
  ),
  deviceRule(infoId('layerCount-07817'), 'layerCount stays within maxFramebufferLayers.', ({ layerCount }, target) =>
    overLimit(target, 'maxFramebufferLayers', layerCount, 'layerCount'),
  ),
  deviceRule(
    infoId('flags-10826'),
    'With a density map for each layer, layerCount stays within their limit.',
    ({ flags, layerCount }, target) =>
      hasAny(flags, PER_LAYER_DENSITY) && overLimit(target, 'maxFragmentDensityMapLayers', layerCount, 'layerCount'),
  ),
  deviceRule(
    infoId('colorAttachmentCount-06106'),
    'Rendering has at most maxColorAttachments color attachments.',
    ({ colorCount }, target) => overLimit(target, 'maxColorAttachments', colorCount, 'colorAttachmentCount'),
  ),
  deviceRule(
    infoId('multiview-06127'),
    'A view mask needs the multiview feature.',
    ({ viewMask }, target) => viewMask.ones !== 0n && needsFeature(target, 'multiview', viewMask, 'A view mask'),
  ),
  deviceRule(infoId('viewMask-06128'), 'The view mask stays within maxMultiviewViewCount.', ({ viewMask }, target) =>
    overLimit(
      target,
      'maxMultiviewViewCount',
      viewMask,
      'The number of views that viewMask spans',
      layersOfViews(viewMask),
    ),
  ),
  ...FLAG_FEATURES.map(([code, bits, features]) =>
    deviceRule(code, `${bits.join(' or ')} needs ${features.join(' or ')}.`, ({ flags }, target) => {
      const bit = bits.find((each) => hasAny(flags, each));
      return !!bit && needsFeature(target, features, flags, bit);
    }),
  ),
];
