import { structInfo } from '../../server/src/vulkan/structs';

// One valid program that hands Vulkan a struct of every type. A variable is named after its type, without `Vk`.
// What is not listed here is 0, or the right sType.
const ATTACHMENT = 'format=VK_FORMAT_R8G8B8A8_UNORM samples=1 loadOp=2 finalLayout=VK_IMAGE_LAYOUT_GENERAL';
const UNUSED = 'attachment=VK_ATTACHMENT_UNUSED';
const subpass = (reference: string) =>
  `inputAttachmentCount=1 pInputAttachments=&${reference} colorAttachmentCount=1 pColorAttachments=&${reference}
   pResolveAttachments=&${reference} pDepthStencilAttachment=&${reference}
   preserveAttachmentCount=1 pPreserveAttachments=&number`;
const pass = (two: string) =>
  `attachmentCount=1 pAttachments=&AttachmentDescription${two} subpassCount=1 pSubpasses=&SubpassDescription${two}
   dependencyCount=1 pDependencies=&SubpassDependency${two}`;

const VALUES: Record<string, string> = {
  RenderPassCreateInfo: `${pass('')} pNext=&RenderPassMultiviewCreateInfo`,
  RenderPassMultiviewCreateInfo: `subpassCount=1 pViewMasks=&number dependencyCount=1 pViewOffsets=&offset
    correlationMaskCount=1 pCorrelationMasks=&number pNext=&RenderPassInputAttachmentAspectCreateInfo`,
  RenderPassInputAttachmentAspectCreateInfo: `aspectReferenceCount=1 pAspectReferences=&InputAttachmentAspectReference
    pNext=&RenderPassFragmentDensityMapCreateInfoEXT`,
  InputAttachmentAspectReference: 'aspectMask=1',
  RenderPassFragmentDensityMapCreateInfoEXT:
    'fragmentDensityMapAttachment=AttachmentReference pNext=&RenderPassTileShadingCreateInfoQCOM',
  RenderPassTileShadingCreateInfoQCOM: 'pNext=&TileMemorySizeInfoQCOM',
  TileMemorySizeInfoQCOM: '',
  AttachmentDescription: ATTACHMENT,
  SubpassDescription: subpass('AttachmentReference'),
  SubpassDependency: 'srcSubpass=VK_SUBPASS_EXTERNAL',

  RenderPassCreateInfo2: `${pass('2')} correlatedViewMaskCount=1 pCorrelatedViewMasks=&number
    pNext=&RenderPassCreationControlEXT`,
  RenderPassCreationControlEXT: 'pNext=&RenderPassCreationFeedbackCreateInfoEXT',
  RenderPassCreationFeedbackCreateInfoEXT: 'pRenderPassFeedback=&passFeedback',
  AttachmentDescription2: `${ATTACHMENT} pNext=&AttachmentDescriptionStencilLayout`,
  AttachmentDescriptionStencilLayout: 'stencilFinalLayout=1 pNext=&ExternalFormatANDROID',
  ExternalFormatANDROID: 'pNext=&ExternalFormatOHOS',
  ExternalFormatOHOS: '',
  AttachmentReference2: `${UNUSED} pNext=&AttachmentReferenceStencilLayout`,
  AttachmentReferenceStencilLayout: 'stencilLayout=1',
  SubpassDescription2: `${subpass('AttachmentReference2')} pNext=&SubpassDescriptionDepthStencilResolve`,
  SubpassDescriptionDepthStencilResolve:
    'pDepthStencilResolveAttachment=&AttachmentReference2 pNext=&FragmentShadingRateAttachmentInfoKHR',
  FragmentShadingRateAttachmentInfoKHR:
    'pFragmentShadingRateAttachment=&AttachmentReference2 pNext=&MultisampledRenderToSingleSampledInfoEXT',
  MultisampledRenderToSingleSampledInfoEXT: 'rasterizationSamples=4 pNext=&RenderPassSubpassFeedbackCreateInfoEXT',
  RenderPassSubpassFeedbackCreateInfoEXT: 'pSubpassFeedback=&subpassFeedback',
  SubpassDependency2: 'srcSubpass=VK_SUBPASS_EXTERNAL pNext=&MemoryBarrierAccessFlags3KHR',
  MemoryBarrierAccessFlags3KHR: '',
  MemoryBarrier2: '',

  FramebufferCreateInfo: 'renderPass=pass width=1 height=1 layers=1 pNext=&FramebufferAttachmentsCreateInfo',
  FramebufferAttachmentsCreateInfo: 'attachmentImageInfoCount=1 pAttachmentImageInfos=&FramebufferAttachmentImageInfo',
  FramebufferAttachmentImageInfo:
    'usage=16 viewFormatCount=1 pViewFormats=&format pNext=&ImageUsageFlags2CreateInfoKHR',
  ImageUsageFlags2CreateInfoKHR: 'usage=16',
  GraphicsPipelineCreateInfo: 'pNext=&PipelineRenderingCreateInfo',
  PipelineRenderingCreateInfo: '',
  RenderPassBeginInfo: 'renderPass=pass framebuffer=framebuffer pNext=&RenderPassAttachmentBeginInfo',
  RenderPassAttachmentBeginInfo: 'attachmentCount=1 pAttachments=&view',
  SubpassBeginInfo: '',
  SubpassEndInfo: 'pNext=&RenderPassFragmentDensityMapOffsetEndInfoEXT',
  RenderPassFragmentDensityMapOffsetEndInfoEXT: '',
  RenderingInfo: `layerCount=1 colorAttachmentCount=1 pColorAttachments=&RenderingAttachmentInfo
    pNext=&MultiviewPerViewAttributesInfoNVX`,
  MultiviewPerViewAttributesInfoNVX: '',
  RenderingAttachmentInfo: 'imageView=view imageLayout=1 pNext=&RenderingAttachmentFlagsInfoKHR',
  RenderingAttachmentFlagsInfoKHR: '',
};

const CALLS = `
  vkCreateRenderPass(device, /*pCreateInfo*/&RenderPassCreateInfo, NULL, made);
  vkCreateRenderPass2(device, /*pCreateInfo*/&RenderPassCreateInfo2, NULL, made);
  vkCreateFramebuffer(device, /*pCreateInfo*/&FramebufferCreateInfo, NULL, madeFramebuffer);
  vkCreateGraphicsPipelines(device, VK_NULL_HANDLE, 1, &GraphicsPipelineCreateInfo, NULL, madePipeline);
  vkCmdBeginRenderPass(commands, /*pRenderPassBegin*/&RenderPassBeginInfo, /*contents*/0);
  vkCmdNextSubpass(commands, /*contents*/0);
  vkCmdEndRenderPass(commands);
  vkCmdBeginRenderPass2(commands, /*pRenderPassBegin*/&RenderPassBeginInfo, /*pSubpassBeginInfo*/&SubpassBeginInfo);
  vkCmdNextSubpass2(commands, /*pSubpassBeginInfo*/&SubpassBeginInfo, /*pSubpassEndInfo*/&SubpassEndInfo);
  vkCmdEndRenderPass2(commands, /*pSubpassEndInfo*/&SubpassEndInfo);
  vkCmdBeginRendering(commands, /*pRenderingInfo*/&RenderingInfo);
  vkCmdEndRendering(commands);`;

function valuesOf(variable: string): Record<string, string> {
  const pairs = (VALUES[variable] ?? UNUSED).split(/\s+/).filter(Boolean);
  return Object.fromEntries(pairs.map((pair) => pair.split('=')));
}

export function chainedTo(variable: string): string | undefined {
  return valuesOf(variable).pNext?.slice(1);
}

function assignments(variable: string): string[] {
  const { members, sType } = structInfo(`Vk${variable}`)!;
  const values = { sType, ...valuesOf(variable) };
  return members.map(({ name, type, pointer }) => {
    const zero = structInfo(type) && pointer === 0 ? `(${type}){0}` : '0';
    return `${variable}.${name} = ${values[name] ?? zero};`;
  });
}

export interface Change {
  /** Statements to run just before the calls. */
  then?: string;
  /** `Variable.member`, which stays uninitialized. */
  omit?: string;
  /** The command, its parameter and the argument to give it. */
  argument?: [string, string, string];
}

export function everyStruct({ then = '', omit, argument }: Change = {}) {
  const variables = ['AttachmentReference', ...Object.keys(VALUES)];
  const [command, parameter, value] = argument ?? [];
  const calls = command
    ? CALLS.replace(new RegExp(`(${command}\\(.*/\\*${parameter}\\*/)[^,)]+`), `$1${value}`)
    : CALLS;
  return `void run(VkDevice device, VkCommandBuffer commands, VkRenderPass pass, VkFramebuffer framebuffer, VkImageView view,
    VkRenderPass *made, VkFramebuffer *madeFramebuffer, VkPipeline *madePipeline, uint32_t unknown, void *somewhere) {
  uint32_t number = 0;
  int32_t offset = 0;
  VkFormat format = VK_FORMAT_R8G8B8A8_UNORM;
  VkRenderPassCreationFeedbackInfoEXT passFeedback;
  VkRenderPassSubpassFeedbackInfoEXT subpassFeedback;
  ${variables.map((variable) => `Vk${variable} ${variable};`).join('\n  ')}
  ${variables
    .flatMap(assignments)
    .filter((statement) => !statement.startsWith(`${omit} `))
    .join('\n  ')}
  ${then}${calls}
}`;
}
