// Builds C source for the creation rules: one valid pass, and statements that change it.
import { enumSpellings } from '../../server/src/vulkan/constants';

export type Version = 1 | 2;

const SHORT_TYPES = {
  VkImageLayout: /^VK_IMAGE_LAYOUT_|_OPTIMAL(_KHR|_EXT)?$/g,
  VkFormat: /^VK_FORMAT_(?!UNDEFINED)/g,
  VkAttachmentLoadOp: /^VK_ATTACHMENT_(?=LOAD_OP_DONT|LOAD_OP_NONE)|^VK_ATTACHMENT_LOAD_OP_/g,
  VkAttachmentStoreOp: /^VK_ATTACHMENT_/g,
  VkImageAspectFlagBits: /^VK_IMAGE_|_BIT(_EXT)?$/g,
  VkResolveModeFlagBits: /^VK_RESOLVE_|_BIT$/g,
};

const SHORT_NAMES = new Map([
  ['UNUSED', 'VK_ATTACHMENT_UNUSED'],
  ...[1, 2, 4, 8].map((count) => [`X${count}`, `VK_SAMPLE_COUNT_${count}_BIT`] as const),
]);
for (const [type, dropped] of Object.entries(SHORT_TYPES)) {
  for (const name of enumSpellings(type)) {
    const short = name.replace(dropped, '');
    if (name.length < (SHORT_NAMES.get(short)?.length ?? Infinity)) SHORT_NAMES.set(short, name);
  }
}

/** Spells out `COLOR_ATTACHMENT`, `D16_UNORM`, `CLEAR`, `STORE_OP_STORE`, `ASPECT_DEPTH`, `MODE_MIN`, `X4`, `UNUSED`. */
export function spellOut(text: string) {
  return text.replace(/\b[A-Z][A-Z\d_]+\b/g, (word) => SHORT_NAMES.get(word) ?? word);
}

/**
 * One subpass, `sub[0]`, uses `at[0]` through `color[0]` and `at[1]` through `depth`. Everything else is spare and
 * valid, but not linked in. `VIEWS(i)` is the view mask of subpass i, once `MULTIVIEW;` has switched that on.
 */
export function passSource(version: Version, statements: string) {
  const two = version === 2 ? '2' : '';
  const head = (type: string) => (two ? `VK_STRUCTURE_TYPE_${type}_2, NULL, ` : '');
  const description = (format: string) =>
    `{${head('ATTACHMENT_DESCRIPTION')}0, ${format}, X1, LOAD_OP_DONT_CARE, STORE_OP_DONT_CARE, LOAD_OP_DONT_CARE, STORE_OP_DONT_CARE, GENERAL, GENERAL}`;
  const reference = (index: number, layout: string, aspect = 'ASPECT_COLOR') =>
    `{${head('ATTACHMENT_REFERENCE')}${index}, ${layout}${two && `, ${aspect}`}}`;
  const subpass = `{${head('SUBPASS_DESCRIPTION')}0}`;
  const dependency = (src: number, dst: number) =>
    `{${head('SUBPASS_DEPENDENCY')}${src}, ${dst}, VK_PIPELINE_STAGE_ALL_GRAPHICS_BIT, VK_PIPELINE_STAGE_ALL_GRAPHICS_BIT}`;
  const body = statements
    .replace('MULTIVIEW;', two ? '' : 'info.pNext = &multiview; multiview.subpassCount = info.subpassCount;')
    .replace(/VIEWS\((\d)\)/g, two ? 'sub[$1].viewMask' : 'masks[$1]')
    .replace(
      'CORRELATIONS',
      two ? 'info.pCorrelatedViewMasks = correlated; info.correlatedViewMaskCount' : 'multiview.correlationMaskCount',
    );
  const chainable = [
    'VkRenderPassMultiviewCreateInfo multiview = {VK_STRUCTURE_TYPE_RENDER_PASS_MULTIVIEW_CREATE_INFO, NULL, 0, masks, 0, offsets, 0, correlated};',
    'VkRenderPassInputAttachmentAspectCreateInfo aspects = {VK_STRUCTURE_TYPE_RENDER_PASS_INPUT_ATTACHMENT_ASPECT_CREATE_INFO, NULL, 1, &aspect};',
    'VkRenderPassFragmentDensityMapCreateInfoEXT density = {VK_STRUCTURE_TYPE_RENDER_PASS_FRAGMENT_DENSITY_MAP_CREATE_INFO_EXT, NULL, {2, FRAGMENT_DENSITY_MAP}};',
    'VkRenderPassTileShadingCreateInfoQCOM tiles = {VK_STRUCTURE_TYPE_RENDER_PASS_TILE_SHADING_CREATE_INFO_QCOM, NULL, 0, {0, 0}};',
    'VkAttachmentDescriptionStencilLayout stencils = {VK_STRUCTURE_TYPE_ATTACHMENT_DESCRIPTION_STENCIL_LAYOUT, NULL, GENERAL, GENERAL};',
    'VkAttachmentReferenceStencilLayout stencil = {VK_STRUCTURE_TYPE_ATTACHMENT_REFERENCE_STENCIL_LAYOUT, NULL, GENERAL};',
    'VkExternalFormatANDROID external = {VK_STRUCTURE_TYPE_EXTERNAL_FORMAT_ANDROID, NULL, 77};',
    'VkSubpassDescriptionDepthStencilResolve modes = {VK_STRUCTURE_TYPE_SUBPASS_DESCRIPTION_DEPTH_STENCIL_RESOLVE, NULL, MODE_SAMPLE_ZERO, MODE_SAMPLE_ZERO, NULL};',
    'VkFragmentShadingRateAttachmentInfoKHR rates = {VK_STRUCTURE_TYPE_FRAGMENT_SHADING_RATE_ATTACHMENT_INFO_KHR, NULL, &rate, {16, 16}};',
    'VkMultisampledRenderToSingleSampledInfoEXT single = {VK_STRUCTURE_TYPE_MULTISAMPLED_RENDER_TO_SINGLE_SAMPLED_INFO_EXT, NULL, VK_TRUE, X4};',
  ].filter((line) => new RegExp(`&${line.split(' ')[1]}\\b`).test(body));
  return spellOut(`void create(VkDevice device, VkRenderPass *pass, uint32_t unknown, const void *elsewhere) {
  VkAttachmentDescription${two} at[4] = {
    ${['R8G8B8A8_UNORM', 'D24_UNORM_S8_UINT', 'R8G8B8A8_UNORM', 'D24_UNORM_S8_UINT'].map(description).join(',\n    ')},
  };
  VkAttachmentReference${two} color[2] = {${reference(0, 'COLOR_ATTACHMENT')}, ${reference(2, 'COLOR_ATTACHMENT')}};
  VkAttachmentReference${two} resolve[2] = {${reference(2, 'COLOR_ATTACHMENT')}, ${reference(-1, 'COLOR_ATTACHMENT')}};
  VkAttachmentReference${two} input[2] = {${reference(2, 'SHADER_READ_ONLY')}, ${reference(3, 'SHADER_READ_ONLY', 'ASPECT_DEPTH')}};
  VkAttachmentReference${two} depth = ${reference(1, 'DEPTH_STENCIL_ATTACHMENT', '0')};
  VkAttachmentReference${two} depthResolve = ${reference(3, 'DEPTH_STENCIL_ATTACHMENT', '0')};
  VkAttachmentReference${two} rate = ${reference(2, 'FRAGMENT_SHADING_RATE_ATTACHMENT')};
  uint32_t kept[1] = {2}, masks[3] = {0, 0, 0}, correlated[2] = {1, 2};
  int32_t offsets[2] = {0, 0};
  VkInputAttachmentAspectReference aspect = {0, 0, ASPECT_COLOR};
  ${chainable.join('\n  ')}
  VkSubpassDescription${two} sub[3] = {${subpass}, ${subpass}, ${subpass}};
  sub[0].colorAttachmentCount = 1;
  sub[0].pColorAttachments = color;
  sub[0].pDepthStencilAttachment = &depth;
  VkSubpassDependency${two} dep[2] = {${dependency(0, 1)}, ${dependency(1, 2)}};
  VkRenderPassCreateInfo${two} info = {VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO${two && '_2'}, NULL, 0, 4, at, 1, sub, 0, dep};
  ${body.trim().replace(/;\s+/g, ';\n  ')}
  vkCreateRenderPass${two}(device, &info, NULL, pass);
}`);
}

export const INPUT = 'sub[0].inputAttachmentCount = 1; sub[0].pInputAttachments = input;';
export const TWO_COLORS = 'sub[0].colorAttachmentCount = 2;';
export const TWO_SUBPASSES = 'info.subpassCount = 2; info.dependencyCount = 1;';
export const THREE_SUBPASSES = 'info.subpassCount = 3; info.dependencyCount = 2;';
export const RESOLVE = 'at[0].samples = X4; at[1].samples = X4; sub[0].pResolveAttachments = resolve;';
export const DEPTH_RESOLVE =
  'at[0].samples = X4; at[1].samples = X4; sub[0].pNext = &modes; modes.pDepthStencilResolveAttachment = &depthResolve;';
export const NO_DEPTH = 'sub[0].pDepthStencilAttachment = NULL;';
export const NO_COLOR = 'sub[0].colorAttachmentCount = 0;';
export const DENSITY = 'info.pNext = &density;';
export const RATE = 'sub[0].pNext = &rates;';
export const SINGLE = 'sub[0].pNext = &single; single.pNext = &modes;';
