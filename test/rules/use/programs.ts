// Valid C programs with a place for a test's statements, after the structs are filled and before any is used.

export const USAGE = (name: string) => `VK_IMAGE_USAGE_${name}_BIT`;
export const LAYOUT = (name: string) => `VK_IMAGE_LAYOUT_${name}`;
export const COLOR_USAGE = USAGE('COLOR_ATTACHMENT');
export const DEPTH_USAGE = USAGE('DEPTH_STENCIL_ATTACHMENT');

/** Images and views 0 and 2 are color, 1 and 3 are depth and stencil. */
const FORMATS = ['R8G8B8A8_UNORM', 'D24_UNORM_S8_UINT', 'R8G8B8A8_UNORM', 'D24_UNORM_S8_UINT'];
const each = (write: (index: number, format: string, isColor: boolean) => string) =>
  FORMATS.map((format, index) => write(index, `VK_FORMAT_${format}`, index % 2 === 0)).join('\n');

const IMAGES = `
  VkImageCreateInfo image[4] = {${each(
    (_, format, isColor) => `
    {.sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO, .imageType = VK_IMAGE_TYPE_2D, .format = ${format},
     .extent = {64, 32, 1}, .mipLevels = 4, .arrayLayers = 4, .samples = VK_SAMPLE_COUNT_1_BIT,
     .usage = ${isColor ? COLOR_USAGE : DEPTH_USAGE}},`,
  )}};
  VkImageViewCreateInfo view[4] = {${each(
    (_, format, isColor) => `
    {.sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO, .viewType = VK_IMAGE_VIEW_TYPE_2D_ARRAY, .format = ${format},
     .subresourceRange = {VK_IMAGE_ASPECT_${isColor ? 'COLOR' : 'DEPTH'}_BIT, 0, 1, 0, 1}},`,
  )}};
  VkImageView views[4];`;

const CREATE_VIEWS = each(
  (i) => `vkCreateImage(device, &image[${i}], NULL, &view[${i}].image);
  vkCreateImageView(device, &view[${i}], NULL, &views[${i}]);`,
);

const REFERENCE = 'VK_STRUCTURE_TYPE_ATTACHMENT_REFERENCE_2';
const layoutOf = (isColor: boolean) => LAYOUT(`${isColor ? 'COLOR' : 'DEPTH_STENCIL'}_ATTACHMENT_OPTIMAL`);

/** One subpass draws to attachments 0 and 1. The arrays hold more, for tests that raise a count. */
const PASS = `
  VkAttachmentDescription2 attachment[4] = {${each(
    (_, format, isColor) => `
    {.sType = VK_STRUCTURE_TYPE_ATTACHMENT_DESCRIPTION_2, .format = ${format}, .samples = VK_SAMPLE_COUNT_1_BIT,
     .loadOp = VK_ATTACHMENT_LOAD_OP_DONT_CARE, .stencilLoadOp = VK_ATTACHMENT_LOAD_OP_DONT_CARE,
     .finalLayout = ${layoutOf(isColor)}},`,
  )}};
  VkAttachmentReference2 ref[4] = {${each((i, _, isColor) => `{${REFERENCE}, NULL, ${i}, ${layoutOf(isColor)}},`)}};
  VkSubpassDescription2 subpass[2] = {{.sType = VK_STRUCTURE_TYPE_SUBPASS_DESCRIPTION_2,
    .colorAttachmentCount = 1, .pColorAttachments = &ref[0], .pDepthStencilAttachment = &ref[1]},
    {.sType = VK_STRUCTURE_TYPE_SUBPASS_DESCRIPTION_2}};
  VkSubpassDependency2 self = {.sType = VK_STRUCTURE_TYPE_SUBPASS_DEPENDENCY_2,
    .srcStageMask = VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT, .dstStageMask = VK_PIPELINE_STAGE_FRAGMENT_SHADER_BIT,
    .srcAccessMask = VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT, .dstAccessMask = VK_ACCESS_INPUT_ATTACHMENT_READ_BIT,
    .dependencyFlags = VK_DEPENDENCY_BY_REGION_BIT};
  VkRenderPassCreateInfo2 info = {.sType = VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO_2, .attachmentCount = 2,
    .pAttachments = attachment, .subpassCount = 1, .pSubpasses = subpass, .pDependencies = &self};
  VkRenderPass pass;`;

const FRAMEBUFFER = `
  VkFramebufferCreateInfo fb = {.sType = VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO, .attachmentCount = 2,
    .pAttachments = views, .width = 64, .height = 32, .layers = 1};
  VkFramebufferAttachmentImageInfo promise[4] = {${each(
    (i, _, isColor) => `
    {.sType = VK_STRUCTURE_TYPE_FRAMEBUFFER_ATTACHMENT_IMAGE_INFO, .usage = ${isColor ? COLOR_USAGE : DEPTH_USAGE},
     .width = 64, .height = 32, .layerCount = 1, .viewFormatCount = 1, .pViewFormats = &formats[${i}]},`,
  )}};
  VkClearValue clears[4] = {0};
  VkRenderPassBeginInfo begin = {.sType = VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO,
    .renderArea = {{0, 0}, {64, 32}}, .pClearValues = clears};
  VkSubpassBeginInfo enter = {.sType = VK_STRUCTURE_TYPE_SUBPASS_BEGIN_INFO};
  VkSubpassEndInfo leave = {.sType = VK_STRUCTURE_TYPE_SUBPASS_END_INFO};`;

const PIPELINE = `
  VkPipelineShaderStageCreateInfo stage[2] = {
    {.sType = VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO, .stage = VK_SHADER_STAGE_VERTEX_BIT, .module = shader, .pName = "main"},
    {.sType = VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO, .stage = VK_SHADER_STAGE_FRAGMENT_BIT, .module = shader, .pName = "main"}};
  VkPipelineRasterizationStateCreateInfo raster = {.sType = VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO};
  VkPipelineMultisampleStateCreateInfo multisample = {.sType = VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO,
    .rasterizationSamples = VK_SAMPLE_COUNT_1_BIT};
  VkPipelineDepthStencilStateCreateInfo tests = {.sType = VK_STRUCTURE_TYPE_PIPELINE_DEPTH_STENCIL_STATE_CREATE_INFO};
  VkPipelineColorBlendAttachmentState blends[2] = {{.colorWriteMask = 0xf}, {.colorWriteMask = 0xf}};
  VkPipelineColorBlendStateCreateInfo blend = {.sType = VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO,
    .attachmentCount = 1, .pAttachments = blends};
  VkGraphicsPipelineCreateInfo pipeline = {.sType = VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO,
    .stageCount = 2, .pStages = stage, .pRasterizationState = &raster, .pMultisampleState = &multisample,
    .pDepthStencilState = &tests, .pColorBlendState = &blend};
  VkPipeline made;`;

const ATTACHMENT_INFO = '.sType = VK_STRUCTURE_TYPE_RENDERING_ATTACHMENT_INFO';
const CREATE_PIPELINE = 'vkCreateGraphicsPipelines(device, VK_NULL_HANDLE, 1, &pipeline, NULL, &made);';

export const BEGIN = 'vkCmdBeginRenderPass(cmd, &begin, VK_SUBPASS_CONTENTS_INLINE);';
export const BEGIN2 = 'vkCmdBeginRenderPass2(cmd, &begin, &enter);';
export const BEGIN_RENDERING = 'vkCmdBeginRendering(cmd, &rendering);';

/** In a test's code, what follows this runs after the objects are created. */
export const THEN = '/* then */';

function program(code: string, parts: (before: string, after?: string) => string[]) {
  const [before, after] = code.split(THEN);
  const head =
    'void run(VkDevice device, VkCommandBuffer cmd, VkCommandBuffer other, VkShaderModule shader, VkImageView given) {';
  return ['#include <vulkan/vulkan.h>', head, ...parts(before, after), '}'].join('\n');
}

const PASS_OBJECTS = (before: string) => [
  `VkFormat formats[4] = {${each((_, format) => `${format},`)}};`,
  IMAGES,
  PASS,
  FRAMEBUFFER,
  'VkRenderingInfo rendering = {.sType = VK_STRUCTURE_TYPE_RENDERING_INFO, .renderArea = {{0, 0}, {64, 32}}, .layerCount = 1};',
  before,
  CREATE_VIEWS,
  'vkCreateRenderPass2(device, &info, NULL, &pass);',
  'fb.renderPass = pass;',
  'begin.renderPass = pass;',
  'vkCreateFramebuffer(device, &fb, NULL, &begin.framebuffer);',
];

export const framebufferProgram = (code: string) =>
  program(code, (before, after = '') => [...PASS_OBJECTS(before), after]);

export const beginProgram = (code: string) =>
  program(code, (before, after = BEGIN) => [...PASS_OBJECTS(before), after]);

export const pipelineProgram = (code: string) =>
  program(code, (before, after = '') => [
    PASS,
    PIPELINE,
    before,
    'vkCreateRenderPass2(device, &info, NULL, &pass);',
    'pipeline.renderPass = pass;',
    after,
    CREATE_PIPELINE,
  ]);

export const dynamicPipelineProgram = (code: string) =>
  program(code, (before) => [
    PIPELINE,
    'VkFormat formats[2] = {VK_FORMAT_R8G8B8A8_UNORM, VK_FORMAT_R8G8B8A8_UNORM};',
    `VkPipelineRenderingCreateInfo rendering = {.sType = VK_STRUCTURE_TYPE_PIPELINE_RENDERING_CREATE_INFO,
      .colorAttachmentCount = 1, .pColorAttachmentFormats = formats, .depthAttachmentFormat = VK_FORMAT_D24_UNORM_S8_UINT};`,
    'pipeline.pNext = &rendering;',
    before,
    CREATE_PIPELINE,
  ]);

/** `color[0]` draws to view 0, `depth` and `stencil` to view 1. */
export const renderingProgram = (code: string) =>
  program(code.includes(THEN) ? code : THEN + code, (before, after) => [
    IMAGES,
    before,
    CREATE_VIEWS,
    `VkRenderingAttachmentInfo color[2] = {{${ATTACHMENT_INFO}, .imageView = views[0], .imageLayout = ${layoutOf(true)}},
      {${ATTACHMENT_INFO}, .imageView = views[2], .imageLayout = ${layoutOf(true)}}};
    VkRenderingAttachmentInfo depth = {${ATTACHMENT_INFO}, .imageView = views[1], .imageLayout = ${layoutOf(false)}};
    VkRenderingAttachmentInfo stencil = {${ATTACHMENT_INFO}, .imageView = views[1], .imageLayout = ${layoutOf(false)}};
    VkRenderingInfo rendering = {.sType = VK_STRUCTURE_TYPE_RENDERING_INFO, .renderArea = {{0, 0}, {64, 32}}, .layerCount = 1,
      .colorAttachmentCount = 1, .pColorAttachments = color, .pDepthAttachment = &depth, .pStencilAttachment = &stencil};`,
    after,
    BEGIN_RENDERING,
  ]);

/** Statements for every image or view. */
export const forAll = (statement: string) => each((index) => statement.replaceAll('[i]', `[${index}]`));
export const layered = (count: number) =>
  forAll(`view[i].subresourceRange.layerCount = ${count}; promise[i].layerCount = ${count};`);
