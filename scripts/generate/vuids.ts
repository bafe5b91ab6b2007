import { table } from './emit';

export interface ValidUsage {
  readonly validation: Record<string, Record<string, { vuid: string; page?: string }[]> | undefined>;
}

/** The structures and commands of render pass code. Only their ids get a type, a link and bundled text. */
const OWNERS = `
  VkAttachmentDescription VkAttachmentDescription2 VkAttachmentDescriptionStencilLayout VkAttachmentReference
  VkAttachmentReference2 VkAttachmentReferenceStencilLayout VkExternalFormatANDROID VkExternalFormatOHOS
  VkFragmentShadingRateAttachmentInfoKHR VkFramebufferAttachmentImageInfo VkFramebufferAttachmentsCreateInfo
  VkFramebufferCreateInfo VkGraphicsPipelineCreateInfo VkInputAttachmentAspectReference VkMemoryBarrier2
  VkMemoryBarrierAccessFlags3KHR VkMultisampledRenderToSingleSampledInfoEXT VkPipelineRenderingCreateInfo
  VkRenderPassAttachmentBeginInfo VkRenderPassBeginInfo VkRenderPassCreateInfo VkRenderPassCreateInfo2
  VkRenderPassCreationControlEXT VkRenderPassCreationFeedbackCreateInfoEXT VkRenderPassFragmentDensityMapCreateInfoEXT
  VkRenderPassInputAttachmentAspectCreateInfo VkRenderPassMultiviewCreateInfo VkRenderPassSubpassFeedbackCreateInfoEXT
  VkRenderPassTileShadingCreateInfoQCOM VkRenderingAttachmentInfo VkRenderingInfo VkSubpassBeginInfo
  VkSubpassDependency VkSubpassDependency2 VkSubpassDescription VkSubpassDescription2
  VkSubpassDescriptionDepthStencilResolve VkSubpassEndInfo VkTileMemorySizeInfoQCOM
  vkCmdBeginRenderPass vkCmdBeginRenderPass2 vkCmdBeginRendering vkCmdEndRenderPass vkCmdEndRenderPass2
  vkCmdEndRendering vkCmdNextSubpass vkCmdNextSubpass2 vkCmdPipelineBarrier vkCmdPipelineBarrier2
  vkCreateFramebuffer vkCreateRenderPass vkCreateRenderPass2 vkEndCommandBuffer
`
  .trim()
  .split(/\s+/);

/** Ids and pages only: the sentences are Khronos's and stay out of the repository. */
export function vuidTables({ validation }: ValidUsage): Record<string, string> {
  const owners = OWNERS.map((owner) => {
    const entries = Object.values(validation[owner] ?? {}).flat();
    const page = entries[0]?.page;
    if (!page) throw new Error(`validusage.json has no rule with a page for ${owner}`);
    return { owner, page, ids: entries.map(({ vuid }) => vuid) };
  });
  const rows = owners.map(({ owner, page, ids }) => [
    owner,
    page,
    ids.map((id) => id.replace(`VUID-${owner}-`, '')).join(','),
  ]);
  const members = owners.flatMap(({ ids }) => ids.map((id) => `  | '${id}'`));
  return { 'vuids.txt': table(rows), 'vuid-type.ts': `export type Vuid =\n${members.join('\n')};\n` };
}
