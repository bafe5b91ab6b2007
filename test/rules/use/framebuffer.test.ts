import {
  BEGIN,
  COLOR_USAGE,
  DEPTH_USAGE,
  LAYOUT,
  THEN,
  USAGE,
  beginProgram,
  framebufferProgram,
  layered,
} from './programs';
import { chain, checkRows } from './table';
import type { Row } from './table';

const attachments = (count: number) => `info.attachmentCount = fb.attachmentCount = ${count};`;
const IMAGELESS = `fb.flags = VK_FRAMEBUFFER_CREATE_IMAGELESS_BIT; fb.pAttachments = NULL;
  ${chain('fb', 'VkFramebufferAttachmentsCreateInfo', '.attachmentImageInfoCount = fb.attachmentCount, .pAttachmentImageInfos = promise', 'promises')}`;
const MULTISAMPLED = [0, 1]
  .map((i) => `image[${i}].samples = attachment[${i}].samples = VK_SAMPLE_COUNT_4_BIT;`)
  .join('');
const INPUT = `${attachments(3)} ref[2].layout = VK_IMAGE_LAYOUT_GENERAL; ref[2].aspectMask = VK_IMAGE_ASPECT_COLOR_BIT;
  subpass[0].inputAttachmentCount = 1; subpass[0].pInputAttachments = &ref[2];`;
const RESOLVE = `${attachments(3)} ${MULTISAMPLED} subpass[0].pResolveAttachments = &ref[2];`;
const DEPTH_RESOLVE = `${attachments(4)} ${MULTISAMPLED} ${chain(
  'subpass[0]',
  'VkSubpassDescriptionDepthStencilResolve',
  '.depthResolveMode = 1, .stencilResolveMode = 1, .pDepthStencilResolveAttachment = &ref[3]',
)}`;
const RATE_USAGE = 'VK_IMAGE_USAGE_FRAGMENT_SHADING_RATE_ATTACHMENT_BIT_KHR';
const RATE = `${attachments(3)} ref[2].layout = attachment[2].finalLayout = VK_IMAGE_LAYOUT_GENERAL;
  attachment[2].format = view[2].format = formats[2] = VK_FORMAT_R8_UINT; image[2].usage = promise[2].usage = ${RATE_USAGE};
  ${chain('subpass[0]', 'VkFragmentShadingRateAttachmentInfoKHR', '.pFragmentShadingRateAttachment = &ref[2], .shadingRateAttachmentTexelSize = {16, 16}')}`;
const DENSITY = `${attachments(3)} attachment[2].storeOp = VK_ATTACHMENT_STORE_OP_DONT_CARE;
  ${chain('info', 'VkRenderPassFragmentDensityMapCreateInfoEXT', '.fragmentDensityMapAttachment = {2, VK_IMAGE_LAYOUT_GENERAL}')}`;

/** The same mistake in a view, and in what an imageless framebuffer is promised. */
function twins(
  viewTail: string,
  imagelessTail: string,
  setup: string,
  member: 'usage' | 'width' | 'height' | 'layerCount',
  index: number,
  values: string,
): Row[] {
  const place = {
    usage: 'image[#].usage',
    width: 'image[#].extent.width',
    height: 'image[#].extent.height',
    layerCount: 'view[#].subresourceRange.layerCount',
  };
  return [
    [viewTail, `${setup} ${place[member].replace('#', `${index}`)} = [[${values}]];`],
    [imagelessTail, `${setup} ${IMAGELESS} promise[${index}].${member} = [[${values}]];`],
  ];
}

describe('framebuffers', () => {
  const sampled = USAGE('SAMPLED');
  checkRows('VkFramebufferCreateInfo', framebufferProgram, [
    ['attachmentCount-00876', 'fb.attachmentCount = [[1 => 2]];'],
    ['flags-02778', 'fb.pAttachments = [[NULL => views]];'],
    ['flags-02778', 'VkImageView two[] = {given, [[VK_NULL_HANDLE => given]]}; fb.pAttachments = two;'],
    ['flags-02778', 'VkImageView few[] = {given [[ => , given]]}; fb.pAttachments = few;'],
    ['width-00885', 'fb.width = [[0 => 1]];'],
    ['height-00887', 'fb.height = [[0 => 1]];'],
    ['layers-00889', 'fb.layers = [[0 => 1]];'],
    ['width-00886', 'fb.width = [[64 => 63]];', { properties: { maxFramebufferWidth: 63 } }],
    ['height-00888', 'fb.height = [[32 => 31]];', { properties: { maxFramebufferHeight: 31 } }],
    ['layers-00890', `${layered(4)} fb.layers = [[3 => 2]];`, { properties: { maxFramebufferLayers: 2 } }],
    ['renderPass-02531', `${layered(2)} subpass[0].viewMask = 3; fb.layers = [[2 => 1]];`],
    ['flags-03189', IMAGELESS, { lacks: ['imagelessFramebuffer'] }],
    ['flags-03190', `${IMAGELESS} [[fb.pNext = NULL; => ]]`],
    ['flags-03191', `${IMAGELESS} promises.attachmentImageInfoCount = [[1 => 0]];`],

    ...twins('pAttachments-00877', 'flags-03201', '', 'usage', 0, `${sampled} => ${COLOR_USAGE}`),
    ...twins('pAttachments-00877', 'flags-03201', RESOLVE, 'usage', 2, `${sampled} => ${COLOR_USAGE}`),
    ...twins('pAttachments-02633', 'flags-03202', '', 'usage', 1, `${sampled} => ${DEPTH_USAGE}`),
    ...twins('pAttachments-02634', 'flags-03203', DEPTH_RESOLVE, 'usage', 3, `${sampled} => ${DEPTH_USAGE}`),
    ...twins('pAttachments-00879', 'flags-03204', INPUT, 'usage', 2, `${sampled} => ${USAGE('INPUT_ATTACHMENT')}`),
    ...twins('flags-04548', 'flags-04549', RATE, 'usage', 2, `${sampled} => ${RATE_USAGE}`),
    ...twins('flags-04533', 'flags-04541', '', 'width', 1, '63 => 65'),
    ...twins('flags-04534', 'flags-04542', '', 'height', 1, '31 => 33'),
    ...twins('flags-04535', 'renderPass-04546', `${layered(2)} fb.layers = 2;`, 'layerCount', 0, '1 => 3'),
    ...twins(
      'renderPass-04536',
      'renderPass-03198',
      `${layered(3)} subpass[0].viewMask = 5;`,
      'layerCount',
      0,
      '2 => 3',
    ),
    ...twins('flags-04537', 'flags-04587', `${RATE} ${layered(3)} subpass[0].viewMask = 7;`, 'layerCount', 2, '2 => 1'),
    ...twins('flags-04538', 'flags-04545', `${RATE} ${layered(3)} fb.layers = 3;`, 'layerCount', 2, '2 => 1'),
    ['pAttachments-00877', chain('view[0]', 'VkImageViewUsageCreateInfo', `.usage = [[${sampled} => ${COLOR_USAGE}]]`)],
    ['pAttachments-00877', `image[0].usage = 0; [[ => image[0].pNext = moreUsage();]]`],
    ['flags-04533', 'fb.height = 16; fb.width = [[33 => 32]]; view[0].subresourceRange.baseMipLevel = 1;'],
    [
      'flags-04535',
      `${layered(3)} fb.layers = 3; view[0].subresourceRange.layerCount = VK_REMAINING_ARRAY_LAYERS; view[0].subresourceRange.baseArrayLayer = [[2 => 1]];`,
    ],

    ['pAttachments-00880', 'view[0].format = [[VK_FORMAT_R8G8B8A8_SRGB => pickFormat()]];'],
    [
      'pAttachments-00880',
      'attachment[1].format = pickFormat(); view[1].format = [[VK_FORMAT_R8_UNORM => VK_FORMAT_D16_UNORM]];',
    ],
    ['pAttachments-00881', 'image[0].samples = [[VK_SAMPLE_COUNT_4_BIT => pickSamples()]];'],
    ['flags-03205', `${IMAGELESS} formats[0] = VK_FORMAT_R8G8B8A8_SRGB; promise[0].viewFormatCount = [[2 => 3]];`],
    ['pAttachments-00883', 'view[0].subresourceRange.levelCount = [[2 => 1]];'],
    [
      'pAttachments-00883',
      'view[0].subresourceRange.levelCount = VK_REMAINING_MIP_LEVELS; image[0].mipLevels = [[2 => 1]];',
    ],
    ['pAttachments-00884', 'view[0].components.g = [[VK_COMPONENT_SWIZZLE_R => VK_COMPONENT_SWIZZLE_G]];'],
    [
      'flags-04113',
      'image[0].imageType = VK_IMAGE_TYPE_3D; view[0].viewType = [[VK_IMAGE_VIEW_TYPE_3D => VK_IMAGE_VIEW_TYPE_2D]];',
    ],
    ['pAttachments-00891', 'image[ [[1 => 0]] ].imageType = VK_IMAGE_TYPE_3D;'],
    ['renderPass-02746', `${DENSITY} view[2].subresourceRange.layerCount = [[2 => 1]];`],
    [
      'renderPass-02746',
      `${DENSITY} ${layered(3)} subpass[0].viewMask = 7; view[2].subresourceRange.layerCount = [[2 => 3]];`,
    ],
    ['pAttachments-02552', `${DENSITY} image[ [[2 => 0]] ].flags = VK_IMAGE_CREATE_SUBSAMPLED_BIT_EXT;`],
    [
      'samples-06881',
      `subpass[0].pDepthStencilAttachment = NULL; [[ => image[0].flags = VK_IMAGE_CREATE_MULTISAMPLED_RENDER_TO_SINGLE_SAMPLED_BIT_EXT;]]
      ${chain('subpass[0]', 'VkMultisampledRenderToSingleSampledInfoEXT', '.multisampledRenderToSingleSampledEnable = VK_TRUE, .rasterizationSamples = 4')}`,
    ],
    [
      'BestPractices-vkCreateFramebuffer-attachment-should-not-be-transient',
      `image[0].usage |= ${USAGE('TRANSIENT_ATTACHMENT')}; attachment[0].storeOp = VK_ATTACHMENT_STORE_OP_[[STORE => DONT_CARE]];`,
    ],
  ]);
});

describe('views given to an imageless framebuffer', () => {
  const late = chain('begin', 'VkRenderPassAttachmentBeginInfo', '.attachmentCount = 2, .pAttachments = views', 'late');
  const formatList = (count: number, first: string) => `VkFormat listed[] = {${first}, VK_FORMAT_R8G8B8A8_SRGB};
    ${chain('image[0]', 'VkImageFormatListCreateInfo', `.viewFormatCount = ${count}, .pViewFormats = listed`)}`;
  checkRows('VkRenderPassBeginInfo', (code) => beginProgram(`${IMAGELESS} ${late} ${code}`), [
    ['framebuffer-03207', 'fb.flags = 0; fb.pAttachments = views; late.attachmentCount = [[2 => 0]];'],
    ['framebuffer-03208', 'late.attachmentCount = [[1 => 2]];'],
    ['framebuffer-03208', `${THEN} [[begin.pNext = NULL; => ]] ${BEGIN}`],
    [
      'framebuffer-03209',
      'image[0].flags = VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT; [[ => promise[0].flags = image[0].flags;]]',
    ],
    ['framebuffer-04627', `image[0].usage |= ${USAGE('SAMPLED')}; [[ => promise[0].usage = image[0].usage;]]`],
    ['framebuffer-03211', 'image[0].extent.width = 128; [[ => promise[0].width = 128;]]'],
    ['framebuffer-03212', 'image[0].extent.height = 128; [[ => promise[0].height = 128;]]'],
    ['framebuffer-03213', 'view[0].subresourceRange.layerCount = 2; [[ => promise[0].layerCount = 2;]]'],
    ['framebuffer-03214', `${formatList(1, 'formats[0]')} [[link.viewFormatCount = 2; => ]]`],
    ['framebuffer-03215', formatList(1, 'VK_FORMAT_R8G8B8A8_[[SNORM => UNORM]]')],
    ['framebuffer-03216', 'view[0].format = VK_FORMAT_R8G8B8A8_[[SRGB => UNORM]];'],
    ['framebuffer-09047', 'image[0].samples = VK_SAMPLE_COUNT_[[4 => 1]]_BIT;'],
    ['VUID-VkRenderPassAttachmentBeginInfo-pAttachments-03218', 'view[0].subresourceRange.levelCount = [[2 => 1]];'],
    [
      'VUID-VkRenderPassAttachmentBeginInfo-pAttachments-03219',
      'view[0].components.a = VK_COMPONENT_SWIZZLE_[[ONE => A]];',
    ],
    ['VUID-VkRenderPassAttachmentBeginInfo-pAttachments-04114', 'view[0].viewType = VK_IMAGE_VIEW_TYPE_[[3D => 2D]];'],
    [
      'VUID-vkCmdBeginRenderPass-initialLayout-00898',
      `attachment[0].finalLayout = ${LAYOUT('[[TRANSFER_SRC_OPTIMAL => GENERAL]]')};`,
    ],
  ]);
});
