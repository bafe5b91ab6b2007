import { is, isNot, lacksChained, pointee } from '../../model/values';
import type { Datum, Scalar, Struct } from '../../model/values';

/** Whether Vulkan certainly reads a member, where the specification says that it is sometimes ignored. */
export function isRead(struct: Struct, member: string): boolean {
  const { members } = struct;
  switch (struct.type) {
    case 'VkSubpassDependency2':
      return !member.endsWith('Mask') || lacksChained(struct, 'VkMemoryBarrier2');
    case 'VkFragmentShadingRateAttachmentInfoKHR':
      return member !== 'shadingRateAttachmentTexelSize' || namesAttachment(members.pFragmentShadingRateAttachment);
    case 'VkRenderPassBeginInfo':
    case 'VkRenderingInfo':
      if (member === 'renderArea') return lacksChained(struct, 'VkDeviceGroupRenderPassBeginInfo');
      return member !== 'layerCount' || is(members.viewMask as Scalar, 0);
    case 'VkRenderingAttachmentInfo':
      return member === 'sType' || !isNullHandle(members.imageView);
    case 'VkGraphicsPipelineCreateInfo':
      return member !== 'basePipelineIndex';
    default:
      return true;
  }
}

function namesAttachment(pointer: Datum | undefined): boolean {
  const reference = pointee(pointer);
  return isNot(reference?.members.attachment as Scalar | undefined, 'VK_ATTACHMENT_UNUSED');
}

export function isNullHandle(datum: Datum | undefined): boolean {
  return datum?.kind === 'handle' && datum.state === 'null';
}
