import { constant } from '../../../server/src/vulkan/constants';
import { THEN, dynamicPipelineProgram, pipelineProgram } from './programs';
import { chain, checkRows } from './table';
import type { Row } from './table';

const dynamic = (...names: string[]) => `VkDynamicState states[] = {${names.map((name) => `VK_DYNAMIC_STATE_${name}`)}};
  VkPipelineDynamicStateCreateInfo dynamic = {VK_STRUCTURE_TYPE_PIPELINE_DYNAMIC_STATE_CREATE_INFO, NULL, 0, ${names.length}, states};
  pipeline.pDynamicState = &dynamic;`;
const library = (part: string) => `pipeline.flags = VK_PIPELINE_CREATE_LIBRARY_BIT_KHR;
  ${chain('pipeline', 'VkGraphicsPipelineLibraryCreateInfoEXT', `.flags = VK_GRAPHICS_PIPELINE_LIBRARY_${part}_BIT_EXT`)}`;
const without = (format: string, feature: string) => ({
  formatFeatures: (asked) =>
    asked === constant(`VK_FORMAT_${format}`) ? ~constant(`VK_FORMAT_FEATURE_${feature}_BIT`) & 0xffffffffn : undefined,
});
const NO_BLENDING = without('R8G8B8A8_UNORM', 'COLOR_ATTACHMENT_BLEND');
const DISCARD = 'raster.rasterizerDiscardEnable = VK_TRUE;';
const DEPTH_STATES = [
  'DEPTH_TEST_ENABLE',
  'DEPTH_WRITE_ENABLE',
  'DEPTH_COMPARE_OP',
  'DEPTH_BOUNDS_TEST_ENABLE',
  'STENCIL_TEST_ENABLE',
  'STENCIL_OP',
];

function multiviewRows(mask: string, [tessellation, geometry, mesh, meshViews]: string[]): Row[] {
  const shader = (bit: string, masks = '3 => 0') => `stage[0].stage = VK_SHADER_STAGE_${bit}; ${mask} = [[${masks}]];`;
  return [
    [tessellation, shader('TESSELLATION_EVALUATION_BIT'), { lacks: ['multiviewTessellationShader'] }],
    [geometry, shader('GEOMETRY_BIT'), { lacks: ['multiviewGeometryShader'] }],
    [mesh, shader('MESH_BIT_EXT'), { lacks: ['multiviewMeshShader'] }],
    [meshViews, shader('MESH_BIT_EXT', '4 => 3'), { properties: { maxMeshMultiviewViewCount: 2 } }],
  ];
}

describe('pipelines for a subpass', () => {
  const twoBlends = 'blend.attachmentCount = 2;';
  const fourSamples = 'multisample.rasterizationSamples = VK_SAMPLE_COUNT_4_BIT;';
  const ordered = (state: string, bit: string, aspect: string) => `${state}.flags = VK_PIPELINE_${bit}_ACCESS_BIT_EXT;
    [[ => subpass[0].flags = VK_SUBPASS_DESCRIPTION_RASTERIZATION_ORDER_ATTACHMENT_${aspect}_ACCESS_BIT_EXT;]]`;
  checkRows('VkGraphicsPipelineCreateInfo', pipelineProgram, [
    ['renderPass-06046', 'pipeline.subpass = 1; info.subpassCount = [[1 => 2]];'],
    ['renderPass-06046', `pipeline.subpass = 1; ${library('[[FRAGMENT_SHADER => VERTEX_INPUT_INTERFACE]]')}`],
    ['renderPass-07609', 'blend.attachmentCount = [[2 => 1]];'],
    ['renderPass-07609', `${twoBlends} [[ => ${DISCARD}]]`],
    ['renderPass-07609', `${twoBlends} ${DISCARD} [[${dynamic('RASTERIZER_DISCARD_ENABLE')} => ]]`],
    [
      'renderPass-07609',
      `${twoBlends} ${dynamic('COLOR_BLEND_ENABLE_EXT', 'COLOR_BLEND_EQUATION_EXT', '[[VIEWPORT => COLOR_WRITE_MASK_EXT]]')}`,
    ],
    ['renderPass-07609', `${twoBlends} ${library('[[FRAGMENT_OUTPUT_INTERFACE => FRAGMENT_SHADER]]')}`],
    ['renderPass-07609', `${twoBlends} [[ => pipeline.pNext = libraries();]]`],
    ['renderPass-07609', `${twoBlends} [[ => subpass[0].colorAttachmentCount = 0;]]`],
    ['renderPass-09028', 'pipeline.pDepthStencilState = NULL; [[ => ref[1].attachment = VK_ATTACHMENT_UNUSED;]]'],
    [
      'renderPass-09028',
      `pipeline.pDepthStencilState = NULL; ${dynamic(...DEPTH_STATES, '[[VIEWPORT => DEPTH_BOUNDS]]')}`,
    ],
    ['renderPass-09030', 'pipeline.pColorBlendState = NULL; [[ => subpass[0].colorAttachmentCount = 0;]]'],
    ['renderpass-06631', `pipeline.pMultisampleState = NULL; [[ => ${DISCARD}]]`],
    [
      'multisampledRenderToSingleSampled-06853',
      `${fourSamples} [[ => attachment[0].samples = attachment[1].samples = 4;]]`,
    ],
    ['multisampledRenderToSingleSampled-06853', `${fourSamples} [[ => ${dynamic('RASTERIZATION_SAMPLES_EXT')}]]`],
    ['multisampledRenderToSingleSampled-06853', fourSamples, { lacks: ['multisampledRenderToSingleSampled'] }],
    [
      'pNext-12427',
      `blend.attachmentCount = 0; ${chain('pipeline', 'VkPipelineRenderingCreateInfo')} ${THEN} [[ => pipeline.renderPass = VK_NULL_HANDLE;]]`,
    ],
    ['renderPass-09527', ordered('blend', 'COLOR_BLEND_STATE_CREATE_RASTERIZATION_ORDER_ATTACHMENT', 'COLOR')],
    ['renderPass-09528', ordered('tests', 'DEPTH_STENCIL_STATE_CREATE_RASTERIZATION_ORDER_ATTACHMENT_DEPTH', 'DEPTH')],
    [
      'renderPass-09529',
      ordered('tests', 'DEPTH_STENCIL_STATE_CREATE_RASTERIZATION_ORDER_ATTACHMENT_STENCIL', 'STENCIL'),
    ],
    ['None-09043', 'attachment[0].format = VK_FORMAT_E5B9G9R9_UFLOAT_PACK32; blends[0].colorWriteMask = [[3 => 0]];'],
    ['renderPass-06041', 'blends[0].blendEnable = [[VK_TRUE => VK_FALSE]];', NO_BLENDING],
    ...multiviewRows('subpass[0].viewMask', [
      'renderPass-06047',
      'renderPass-06048',
      'renderPass-07064',
      'renderPass-12325',
    ]),
  ]);
});

describe('pipelines for dynamic rendering', () => {
  const count = (type: string) => chain('pipeline', type, '.colorAttachmentCount = [[0 => 1]]');
  const noDepth = without('D24_UNORM_S8_UINT', 'DEPTH_STENCIL_ATTACHMENT');
  const stencil = 'rendering.depthAttachmentFormat = VK_FORMAT_UNDEFINED; rendering.stencilAttachmentFormat';
  checkRows('VkGraphicsPipelineCreateInfo', dynamicPipelineProgram, [
    ['renderPass-06579', `rendering.pColorAttachmentFormats = NULL; [[ => ${DISCARD}]]`],
    ['renderPass-06580', 'formats[0] = [[999 => VK_FORMAT_UNDEFINED]];'],
    ['renderPass-06582', 'formats[0] = VK_FORMAT_[[D16 => R16]]_UNORM;'],
    [
      'renderPass-06582',
      'formats[0] = VK_FORMAT_[[R8G8B8A8 => R16]]_UNORM;',
      without('R8G8B8A8_UNORM', 'COLOR_ATTACHMENT'),
    ],
    ['renderPass-06583', 'rendering.depthAttachmentFormat = [[999 => 0]];'],
    ['renderPass-06584', `${stencil} = [[999 => 0]];`],
    ['renderPass-06585', '[[ => rendering.depthAttachmentFormat = VK_FORMAT_D16_UNORM;]]', noDepth],
    ['renderPass-06586', `${stencil} = VK_FORMAT_[[D24_UNORM_ => ]]S8_UINT;`, noDepth],
    ['renderPass-06587', 'rendering.depthAttachmentFormat = VK_FORMAT_[[ => D16_UNORM_]]S8_UINT;'],
    ['renderPass-06588', `${stencil} = VK_FORMAT_D32_SFLOAT[[ => _S8_UINT]];`],
    ['renderPass-06589', 'rendering.stencilAttachmentFormat = VK_FORMAT_[[ => D24_UNORM_]]S8_UINT;'],
    ['renderPass-06055', 'rendering.colorAttachmentCount = 2; [[ => blend.attachmentCount = 2;]]'],
    ['renderPass-06055', 'pipeline.pNext = NULL; [[ => pipeline.renderPass = findPass();]]'],
    ['renderPass-11504', count('VkCustomResolveCreateInfoEXT')],
    ['renderPass-06063', count('VkAttachmentSampleCountInfoAMD')],
    ['renderPass-09531', count('VkRenderingInputAttachmentIndexInfo')],
    ['renderPass-09532', count('VkRenderingAttachmentLocationInfo')],
    ['renderPass-09033', 'pipeline.pDepthStencilState = NULL; [[ => rendering.depthAttachmentFormat = 0;]]'],
    [
      'renderPass-09035',
      `pipeline.pDepthStencilState = NULL; ${library('[[FRAGMENT_SHADER => PRE_RASTERIZATION_SHADERS]]')}`,
    ],
    ['renderPass-09037', 'pipeline.pColorBlendState = NULL; [[ => formats[0] = VK_FORMAT_UNDEFINED;]]'],
    [
      'renderPass-06595',
      chain(
        'pipeline',
        'VkMultiviewPerViewAttributesInfoNVX',
        '.perViewAttributes = [[0 => 1]], .perViewAttributesPositionXOnly = 1',
      ),
    ],
    ['dynamicRendering-06576', '', { lacks: ['dynamicRendering'] }],
    ['multiview-06577', 'rendering.viewMask = [[1 => 0]];', { lacks: ['multiview'] }],
    ['renderPass-06578', 'rendering.viewMask = [[0x40 => 0x3f]];', { properties: { maxMultiviewViewCount: 6 } }],
    [
      'VUID-VkPipelineRenderingCreateInfo-colorAttachmentCount-09533',
      'rendering.colorAttachmentCount = blend.attachmentCount = [[2 => 1]];',
      { properties: { maxColorAttachments: 1 } },
    ],
    ['renderPass-06062', 'blends[0].blendEnable = [[VK_TRUE => VK_FALSE]];', NO_BLENDING],
    ...multiviewRows('rendering.viewMask', [
      'renderPass-06057',
      'renderPass-06058',
      'renderPass-07720',
      'renderPass-12326',
    ]),
  ]);
});
