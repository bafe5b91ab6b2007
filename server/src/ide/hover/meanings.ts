// What the members of render pass structs are for.

const COMMON: Readonly<Record<string, string>> = {
  sType: 'Tells the driver which struct this is.',
  pNext: 'The next struct in the chain of extensions, or null.',
  flags: 'Options that extensions and special cases need; usually 0.',

  srcSubpass: 'The subpass that is waited for. VK_SUBPASS_EXTERNAL stands for the commands before the pass.',
  dstSubpass: 'The subpass that waits. VK_SUBPASS_EXTERNAL stands for the commands after the pass.',
  srcStageMask: 'The stages that must finish on the source side, together with all that logically precede them.',
  dstStageMask: 'The stages that are held back on the destination side, together with all that logically follow them.',
  srcAccessMask: 'The writes of the source stages that are made available. Reads need not be listed.',
  dstAccessMask: 'The accesses of the destination stages to which those writes are made visible.',
  dependencyFlags: 'Narrows the wait: BY_REGION to the same area of the framebuffer, VIEW_LOCAL to one view.',
  viewOffset: 'With VIEW_LOCAL: each destination view waits for the source view with its own index plus this offset.',

  format: 'The format that the image view bound to this attachment must have.',
  samples: 'The number of samples per pixel that the bound image must have.',
  loadOp: 'Whether colour or depth is kept, cleared or left undefined when the pass first uses the attachment.',
  storeOp: 'Whether colour or depth is kept or may be discarded after the pass last uses the attachment.',
  stencilLoadOp: 'Whether stencil is kept, cleared or left undefined on first use. Formats without stencil ignore it.',
  stencilStoreOp: 'Whether stencil is kept or may be discarded after the last use. Formats without stencil ignore it.',
  initialLayout: 'The layout that the image is in when the pass begins. UNDEFINED gives up its contents.',
  finalLayout: 'The layout that the pass leaves the image in.',
  stencilInitialLayout: 'The layout that the stencil aspect is in when the pass begins.',
  stencilFinalLayout: 'The layout that the pass leaves the stencil aspect in.',

  attachment: 'An index into the pAttachments of the pass, or VK_ATTACHMENT_UNUSED.',
  layout: 'The layout that the pass moves the attachment to for this subpass.',
  stencilLayout: 'The layout of the stencil aspect during this subpass.',
  aspectMask: 'The aspects that a shader may read through an input attachment. Other references ignore it.',
  inputAttachmentIndex: 'An index into the pInputAttachments of that subpass.',
  subpass: 'An index into the pSubpasses of the pass.',

  pipelineBindPoint: 'The kind of pipeline that the subpass runs; graphics, but for vendor extensions.',
  viewMask: 'One bit for each view that is rendered to; 0 switches multiview off.',
  pInputAttachments: 'The attachments that fragment shaders read at their own pixel, by input_attachment_index.',
  pColorAttachments: 'The attachments that fragment shaders write, by output location.',
  pResolveAttachments: 'Null, or for each colour attachment the single-sample attachment that it is resolved to.',
  pDepthStencilAttachment: 'The attachment for depth and stencil tests, or null.',
  pPreserveAttachments: 'The attachments that this subpass does not use but whose contents must survive it.',
  depthResolveMode: 'How the depth samples of a pixel become one value.',
  stencilResolveMode: 'How the stencil samples of a pixel become one value.',
  pDepthStencilResolveAttachment: 'The single-sample attachment that depth and stencil are resolved to, or null.',
  pFragmentShadingRateAttachment: 'The attachment that gives the shading rate of each area, or null.',
  shadingRateAttachmentTexelSize: 'The area of the framebuffer that one texel of the shading rate attachment covers.',
  fragmentDensityMapAttachment: 'The attachment that gives the fragment density of each area.',

  pAttachments: 'The attachments of the pass. References name them by their index here.',
  pSubpasses: 'The subpasses, in the order in which they are recorded.',
  pDependencies: 'What must wait for what, among the subpasses and between them and the commands around the pass.',
  pViewMasks: 'For each subpass, one bit for each view that it renders to.',
  pViewOffsets: 'For each dependency, the offset from a destination view to the source view that it waits for.',
  pCorrelationMasks: 'Sets of views that look alike, which the driver may render together.',
  pCorrelatedViewMasks: 'Sets of views that look alike, which the driver may render together.',
  pAspectReferences: 'The aspects that shaders may read from each input attachment.',

  renderPass: 'The render pass that this goes with.',
  framebuffer: 'The images to render to. It must have been made for a compatible pass.',
  renderArea: 'The rectangle that loads, stores and resolves cover. Drawing must stay inside it.',
  pClearValues: 'A clear value for each attachment, by index; those of attachments that are not cleared are ignored.',
  width: 'The width in pixels; no attachment may be narrower.',
  height: 'The height in pixels; no attachment may be lower.',
  layers: 'The number of layers; 1 with multiview.',
  layerCount: 'The number of layers that are rendered to when viewMask is 0.',
  imageView: 'The image to render to, or VK_NULL_HANDLE.',
  imageLayout: 'The layout that the image is in while rendering.',
  resolveMode: 'How the samples of a pixel become one value, or NONE for no resolve.',
  resolveImageView: 'The single-sample image that receives the resolved values.',
  resolveImageLayout: 'The layout that the resolve image is in while rendering.',
  clearValue: 'The value to clear to when loadOp is CLEAR.',
  pDepthAttachment: 'The image for the depth test, or null.',
  pStencilAttachment: 'The image for the stencil test, or null.',
};

const SPECIAL: Readonly<Record<string, string>> = {
  'VkFramebufferCreateInfo.pAttachments': 'An image view for each attachment of the pass, in the same order.',
  'VkRenderPassAttachmentBeginInfo.pAttachments': 'The image views for an imageless framebuffer.',
  'VkRenderingInfo.flags':
    'Whether the contents come from secondary command buffers, and whether it suspends or resumes.',
  'VkAttachmentDescription.flags': 'MAY_ALIAS says that the attachment may share memory with another one of the pass.',
  'VkFramebufferCreateInfo.flags': 'IMAGELESS puts off the choice of image views until the pass begins.',
};

export function meaningOf(type: string, member: string): string | undefined {
  return SPECIAL[`${type.replace(/2$/, '')}.${member}`] ?? COMMON[member];
}
