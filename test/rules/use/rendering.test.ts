import { COLOR_USAGE, DEPTH_USAGE, LAYOUT, THEN, USAGE, forAll, renderingProgram } from './programs';
import { deviceArea, renderAreaRows } from './render-area';
import { chain, checkRows } from './table';
import type { Row } from './table';

const MODE = (name: string) => `VK_RESOLVE_MODE_${name}`;
const EXTERNAL = MODE('EXTERNAL_FORMAT_DOWNSAMPLE_BIT_ANDROID');
const MULTISAMPLED = 'image[0].samples = image[1].samples = VK_SAMPLE_COUNT_4_BIT;';
const ASPECTS = {
  color: { info: 'color[0]', image: 0, target: 2, mode: MODE('AVERAGE_BIT'), usage: COLOR_USAGE },
  depth: { info: 'depth', image: 1, target: 3, mode: MODE('SAMPLE_ZERO_BIT'), usage: DEPTH_USAGE },
  stencil: { info: 'stencil', image: 1, target: 3, mode: MODE('SAMPLE_ZERO_BIT'), usage: DEPTH_USAGE },
};
type Aspect = keyof typeof ASPECTS;

function resolve(aspect: Aspect) {
  const { info, target, mode } = ASPECTS[aspect];
  return `${info}.resolveMode = ${mode}; ${info}.resolveImageView = views[${target}]; ${info}.resolveImageLayout = ${LAYOUT('GENERAL')};`;
}
const resolving = (aspect: Aspect, after: string, before = '') =>
  `${MULTISAMPLED} ${before} ${THEN} ${resolve(aspect)} ${after}`;
const layers = (count: number) => forAll(`view[i].subresourceRange.layerCount = ${count};`);
const densityMap = (view: string) =>
  chain(
    'rendering',
    'VkRenderingFragmentDensityMapAttachmentInfoEXT',
    `.imageView = ${view}, .imageLayout = 1`,
    'density',
  );
const shadingRate = (view: string) =>
  chain(
    'rendering',
    'VkRenderingFragmentShadingRateAttachmentInfoKHR',
    `.imageView = ${view}, .imageLayout = 1`,
    'rate',
  );
const TILES = chain(
  'rendering',
  'VkRenderPassTileShadingCreateInfoQCOM',
  '.flags = [[VK_TILE_SHADING_RENDER_PASS_ENABLE_BIT_QCOM => 0]]',
);

/** Color alone, rasterized with four samples. */
const implicit = (
  after: string,
  before = '',
) => `image[0].flags = VK_IMAGE_CREATE_MULTISAMPLED_RENDER_TO_SINGLE_SAMPLED_BIT_EXT; ${before} ${THEN}
  rendering.pDepthAttachment = rendering.pStencilAttachment = NULL; color[0].storeOp = VK_ATTACHMENT_STORE_OP_DONT_CARE;
  ${chain('rendering', 'VkMultisampledRenderToSingleSampledInfoEXT', '.multisampledRenderToSingleSampledEnable = 1, .rasterizationSamples = 4')} ${after}`;

function layoutRows(bans: [image: string, resolve: string, aspect: Aspect, layout: string][]): Row[] {
  return bans.flatMap(([imageTail, resolveTail, aspect, layout]): Row[] => {
    const [info, layouts] = [ASPECTS[aspect].info, LAYOUT(`[[${layout} => GENERAL]]`)];
    const rows: Row[] = [
      [imageTail, `${info}.imageLayout = ${layouts};`],
      [resolveTail, resolving(aspect, `${info}.resolveImageLayout = ${layouts};`)],
    ];
    return rows.filter(([tail]) => tail);
  });
}

function viewRows(
  aspect: Aspect,
  [usageTail, resolveUsage, swizzle, resolveSwizzle, layerCount, views]: string[],
): Row[] {
  const { image, target, usage } = ASPECTS[aspect];
  const used = (index: number) => `image[${index}].usage = [[${USAGE('SAMPLED')} => ${usage}]];`;
  const swizzled = (index: number) => `view[${index}].components.r = VK_COMPONENT_SWIZZLE_[[ZERO => R]];`;
  const thin = (index: number) => `${layers(2)} view[${index}].subresourceRange.layerCount = [[1 => 2]];`;
  return [
    [usageTail, used(image) + THEN],
    [resolveUsage, resolving(aspect, '', used(target))],
    [swizzle, swizzled(image) + THEN],
    [resolveSwizzle, resolving(aspect, '', swizzled(target))],
    [layerCount, `${thin(image)} ${THEN} rendering.layerCount = 2;`],
    [views, resolving(aspect, 'rendering.viewMask = 2;', thin(target))],
  ];
}

describe('VkRenderingInfo', () => {
  const flag = (name: string) => `rendering.flags = VK_RENDERING_${name};`;
  const external = (after: string) => resolving('color', `color[0].resolveMode = ${EXTERNAL}; ${after}`);
  const both = (after: string, before = '') => resolving('depth', `${resolve('stencil')} ${after}`, before);
  const otherFormat = (index: number) =>
    `view[${index}].format = VK_FORMAT_D32_SFLOAT_S8_UINT; image[${index}].usage = ${DEPTH_USAGE};`;
  checkRows('VkRenderingInfo', renderingProgram, [
    ['viewMask-06069', 'rendering.layerCount = 0; rendering.viewMask = [[0 => 1]];'],
    ...renderAreaRows('rendering', [
      'None-08994',
      'None-08995',
      'pNext-06077',
      'pNext-06078',
      'perViewRenderAreaCount-07858',
      'perViewRenderAreaCount-07857',
      'pNext-09535',
    ]),
    ['pNext-06079', 'rendering.renderArea.extent.width = [[65 => 64]];'],
    ['pNext-06080', 'rendering.renderArea.offset.y = [[1 => 0]];'],
    ['pNext-06083', deviceArea('rendering', '{{0, 0}, {[[65 => 64]], 32}}')],
    ['pNext-06084', deviceArea('rendering', '{{0, [[1 => 0]]}, {64, 32}}')],

    ...layoutRows([
      ['colorAttachmentCount-06090', 'colorAttachmentCount-06091', 'color', 'DEPTH_STENCIL_ATTACHMENT_OPTIMAL'],
      [
        'colorAttachmentCount-06096',
        'colorAttachmentCount-06097',
        'color',
        'DEPTH_READ_ONLY_STENCIL_ATTACHMENT_OPTIMAL',
      ],
      ['colorAttachmentCount-06100', 'colorAttachmentCount-06101', 'color', 'DEPTH_ATTACHMENT_OPTIMAL'],
      ['pDepthAttachment-06092', 'pDepthAttachment-06093', 'depth', 'COLOR_ATTACHMENT_OPTIMAL'],
      ['pDepthAttachment-07732', 'pDepthAttachment-07733', 'depth', 'STENCIL_ATTACHMENT_OPTIMAL'],
      ['', 'pDepthAttachment-06098', 'depth', 'DEPTH_READ_ONLY_STENCIL_ATTACHMENT_OPTIMAL'],
      ['pStencilAttachment-06094', 'pStencilAttachment-06095', 'stencil', 'COLOR_ATTACHMENT_OPTIMAL'],
      ['pStencilAttachment-07734', 'pStencilAttachment-07735', 'stencil', 'DEPTH_ATTACHMENT_OPTIMAL'],
      ['', 'pStencilAttachment-06099', 'stencil', 'DEPTH_ATTACHMENT_STENCIL_READ_ONLY_OPTIMAL'],
    ]),
    ...viewRows('color', [
      'colorAttachmentCount-06087',
      'colorAttachmentCount-09476',
      'colorAttachmentCount-09479',
      'colorAttachmentCount-09480',
      'viewMask-10859',
      'viewMask-12403',
    ]),
    ...viewRows('depth', [
      'pDepthAttachment-06088',
      'pDepthAttachment-09477',
      'pDepthAttachment-09481',
      'pDepthAttachment-09482',
      'viewMask-10860',
      'viewMask-12404',
    ]),
    ...viewRows('stencil', [
      'pStencilAttachment-06089',
      'pStencilAttachment-09478',
      'pStencilAttachment-09483',
      'pStencilAttachment-09484',
      'viewMask-10861',
      'viewMask-12405',
    ]),
    [
      'pDepthAttachment-06547',
      `view[1].format = VK_FORMAT_S8_UINT; ${THEN} [[ => rendering.pDepthAttachment = NULL;]]`,
    ],
    [
      'pStencilAttachment-06548',
      `view[1].format = VK_FORMAT_D32_SFLOAT; ${THEN} [[ => stencil.imageView = VK_NULL_HANDLE;]]`,
    ],
    ['pDepthAttachment-06085', `${otherFormat(3)} ${THEN} stencil.imageView = [[views[3] => given]];`],
    ['pDepthAttachment-06086', both('stencil.resolveImageView = [[views[2] => given]];', otherFormat(2))],
    ['multisampledRenderToSingleSampled-06857', `image[0].samples = 4; image[1].samples = [[1 => 4]]; ${THEN}`],
    ['imageView-09429', `${MULTISAMPLED} image[2].samples = [[2 => 4]]; ${THEN} rendering.colorAttachmentCount = 2;`],
    ['imageView-06858', implicit('', 'image[0].samples = [[2 => 4]];')],
    ['imageView-06859', implicit('', '[[image[0].flags = 0; => ]]')],

    [
      'pColorAttachments-11515',
      resolving('color', `color[0].resolveMode = ${MODE('CUSTOM_BIT_EXT')}; [[ => ${flag('CUSTOM_RESOLVE_BIT_EXT')}]]`),
    ],
    [
      'flags-11516',
      resolving('color', `${flag('CUSTOM_RESOLVE_BIT_EXT')} [[ => color[0].resolveMode = ${MODE('NONE')};]]`),
    ],
    ['pDepthAttachment-09318', resolving('depth', `[[depth.resolveMode = ${EXTERNAL}; => ]]`)],
    ['pStencilAttachment-09319', resolving('stencil', `[[stencil.resolveMode = ${EXTERNAL}; => ]]`)],
    ['colorAttachmentCount-09320', external('rendering.colorAttachmentCount = [[2 => 1]];')],
    ['resolveMode-09321', external(densityMap('[[given => VK_NULL_HANDLE]]'))],
    ['resolveMode-09322', external(shadingRate('[[given => VK_NULL_HANDLE]]'))],
    ['resolveMode-10644', external(TILES)],
    ['imageView-10643', densityMap('given') + TILES],

    ['imageView-06116', densityMap('views[ [[0 => 2]] ]')],
    ['imageView-06125', shadingRate('views[ [[0 => 2]] ]')],
    ['imageView-06126', densityMap('views[2]') + shadingRate('views[ [[2 => 3]] ]')],
    ['imageView-09486', `view[2].components.b = VK_COMPONENT_SWIZZLE_[[R => B]]; ${THEN} ${densityMap('views[2]')}`],
    ['imageView-09485', `view[2].components.b = VK_COMPONENT_SWIZZLE_[[R => B]]; ${THEN} ${shadingRate('views[2]')}`],
    [
      'imageView-06108',
      `${layers(2)} view[2].subresourceRange.layerCount = [[1 => 2]]; ${THEN} rendering.viewMask = 3; ${densityMap('views[2]')}`,
    ],
    ['imageView-06109', `view[2].subresourceRange.layerCount = [[2 => 1]]; ${THEN} ${densityMap('views[2]')}`],
    [
      'imageView-06124',
      `${layers(3)} view[2].subresourceRange.layerCount = [[2 => 1]]; ${THEN} rendering.viewMask = 7; ${shadingRate('views[2]')}`,
    ],
    [
      'imageView-06123',
      `${layers(3)} view[2].subresourceRange.layerCount = [[2 => 1]]; ${THEN} rendering.layerCount = 3; ${shadingRate('views[2]')}`,
    ],

    ['VUID-vkCmdBeginRendering-dynamicRendering-06446', '', { lacks: ['dynamicRendering'] }],
    [
      'VUID-vkCmdBeginRendering-pRenderingInfo-11750',
      flag('LOCAL_READ_CONCURRENT_ACCESS_CONTROL_BIT_KHR'),
      { lacks: ['maintenance10'] },
    ],
    ['flags-11514', flag('FRAGMENT_REGION_BIT_EXT'), { lacks: ['customResolve'] }],
    [
      'fragmentDensityMapLayered-10827',
      flag('PER_LAYER_FRAGMENT_DENSITY_BIT_VALVE'),
      { lacks: ['fragmentDensityMapLayered'] },
    ],
    ['flags-10012', flag('CONTENTS_INLINE_BIT_KHR'), { lacks: ['maintenance7', 'nestedCommandBuffer'] }],
    ['multiview-06127', 'rendering.viewMask = [[1 => 0]];', { lacks: ['multiview'] }],
    ['pNext-07815', 'rendering.renderArea.extent.width = [[64 => 63]];', { properties: { maxFramebufferWidth: 63 } }],
    ['pNext-07816', 'rendering.renderArea.extent.height = [[32 => 31]];', { properties: { maxFramebufferHeight: 31 } }],
    [
      'layerCount-07817',
      `${layers(3)} ${THEN} rendering.layerCount = [[3 => 2]];`,
      { properties: { maxFramebufferLayers: 2 } },
    ],
    [
      'flags-10826',
      `${layers(3)} ${THEN} rendering.layerCount = 3; [[${flag('PER_LAYER_FRAGMENT_DENSITY_BIT_VALVE')} => ]]`,
      { properties: { maxFragmentDensityMapLayers: 2 } },
    ],
    [
      'viewMask-06128',
      `${layers(3)} ${THEN} rendering.viewMask = [[4 => 3]];`,
      { properties: { maxMultiviewViewCount: 2 } },
    ],
    [
      'colorAttachmentCount-06106',
      'rendering.colorAttachmentCount = [[2 => 1]];',
      { properties: { maxColorAttachments: 1 } },
    ],
    [
      'pDepthAttachment-06102',
      resolving('depth', `[[depth.resolveMode = ${MODE('MIN_BIT')}; => ]]`),
      { properties: { supportedDepthResolveModes: 1n } },
    ],
    [
      'pStencilAttachment-06103',
      resolving('stencil', `[[stencil.resolveMode = ${MODE('MIN_BIT')}; => ]]`),
      { properties: { supportedStencilResolveModes: 1n } },
    ],
    [
      'pDepthAttachment-06104',
      both('[[stencil.resolveMode = 0; => ]]'),
      { properties: { independentResolveNone: false } },
    ],
    [
      'pDepthAttachment-06105',
      both(`stencil.resolveMode = ${MODE('[[MIN_BIT => NONE]]')};`),
      { properties: { independentResolve: false } },
    ],
  ]);
});

describe('VkRenderingAttachmentInfo', () => {
  const external = (after = '') => resolving('color', `color[0].resolveMode = ${EXTERNAL}; ${after}`);
  const transfer = chain(
    'color[0]',
    'VkRenderingAttachmentFlagsInfoKHR',
    '.flags = VK_RENDERING_ATTACHMENT_RESOLVE_SKIP_TRANSFER_FUNCTION_BIT_KHR',
  );
  checkRows('VkRenderingAttachmentInfo', renderingProgram, [
    ...layoutRows([
      ['imageView-06135', 'imageView-06136', 'color', 'SHADER_READ_ONLY_OPTIMAL'],
      ['', 'imageView-06137', 'depth', 'DEPTH_READ_ONLY_OPTIMAL'],
      ['', 'imageView-06142', 'color', 'READ_ONLY_OPTIMAL'],
      ['imageView-06145', 'imageView-06146', 'color', 'PRESENT_SRC_KHR'],
      ['imageView-06140', 'imageView-06141', 'color', 'FRAGMENT_DENSITY_MAP_OPTIMAL_EXT'],
      ['imageView-06138 imageView-06143', 'imageView-06139 imageView-06144', 'color', 'SHADING_RATE_OPTIMAL_NV'],
    ]),
    [
      'imageView-06135',
      `color[0].imageLayout = ${LAYOUT('UNDEFINED')}; color[0].imageView = [[given => VK_NULL_HANDLE]];`,
    ],
    [
      'imageView-06135',
      `color[0].imageView = given; color[0].imageLayout = [[0 => given]] ? ${LAYOUT('GENERAL')} : ${LAYOUT('UNDEFINED')};`,
    ],
    [
      'imageView-06136',
      `${MULTISAMPLED} ${THEN} color[0].resolveImageView = given; [[color[0].resolveMode = ${MODE('AVERAGE_BIT')}; => ]]`,
    ],
    ['imageView-06129', resolving('color', `[[color[0].resolveMode = ${MODE('SAMPLE_ZERO_BIT')}; => ]]`)],
    [
      'imageView-06130',
      resolving(
        'color',
        `[[ => color[0].resolveMode = ${MODE('SAMPLE_ZERO_BIT')};]]`,
        'view[0].format = view[2].format = VK_FORMAT_R32_UINT;',
      ),
    ],
    ['imageView-06861', resolving('color', '', '[[image[0].samples = image[1].samples = 1; => ]]')],
    ['imageView-06862', resolving('color', 'color[0].resolveImageView = [[VK_NULL_HANDLE => given]];')],
    ['imageView-06863', implicit(`${resolve('color')} [[ => color[0].resolveImageView = VK_NULL_HANDLE;]]`)],
    ['None-12256', implicit('[[color[0].storeOp = VK_ATTACHMENT_STORE_OP_STORE; => ]]')],
    ['imageView-06864', resolving('color', '', 'image[2].samples = [[4 => 1]];')],
    ['imageView-06865', resolving('color', '', 'view[2].format = VK_FORMAT_R8G8B8A8_[[SRGB => UNORM]];')],
    [
      'pNext-11753',
      resolving(
        'color',
        `${transfer} [[color[0].resolveMode = 0; => ]]`,
        'view[0].format = view[2].format = VK_FORMAT_R8G8B8A8_SRGB;',
      ),
    ],
    ['resolveMode-09324', external('color[0].resolveImageView = [[VK_NULL_HANDLE => given]];')],
    ['externalFormatResolve-09323', external(), { lacks: ['externalFormatResolve'] }],
    ['imageView-12486', `view[0].subresourceRange.levelCount = [[2 => 1]]; ${THEN}`],
    ['resolveImageView-12487', resolving('color', '', 'view[2].subresourceRange.levelCount = [[2 => 1]];')],
    ['imageView-12470', `view[0].viewType = VK_IMAGE_VIEW_TYPE_[[3D => 2D]]; ${THEN}`],
    ['resolveImageView-12471', resolving('color', '', 'view[2].viewType = VK_IMAGE_VIEW_TYPE_[[3D => 2D]];')],
  ]);
});
