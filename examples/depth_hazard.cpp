// A forward pass to the swapchain. This file has one mistake on purpose: a depth attachment was added,
// but the dependency still covers only colour, so the depth clear can overtake its layout transition.
#include <array>
#include <vulkan/vulkan.h>

VkResult createForwardPass(VkDevice device, VkFormat screenFormat, VkRenderPass *pass)
{
    VkAttachmentDescription screen{};
    screen.format = screenFormat;
    screen.samples = VK_SAMPLE_COUNT_1_BIT;
    screen.loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR;
    screen.storeOp = VK_ATTACHMENT_STORE_OP_STORE;
    screen.stencilLoadOp = VK_ATTACHMENT_LOAD_OP_DONT_CARE;
    screen.stencilStoreOp = VK_ATTACHMENT_STORE_OP_DONT_CARE;
    screen.finalLayout = VK_IMAGE_LAYOUT_PRESENT_SRC_KHR;

    VkAttachmentDescription depth = screen;
    depth.format = VK_FORMAT_D32_SFLOAT;
    depth.storeOp = VK_ATTACHMENT_STORE_OP_DONT_CARE;
    depth.finalLayout = VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL;

    const std::array<VkAttachmentDescription, 2> attachments = {screen, depth};
    const VkAttachmentReference screenRef = {0, VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL};
    const VkAttachmentReference depthRef = {1, VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL};

    VkSubpassDescription scene{};
    scene.pipelineBindPoint = VK_PIPELINE_BIND_POINT_GRAPHICS;
    scene.colorAttachmentCount = 1;
    scene.pColorAttachments = &screenRef;
    scene.pDepthStencilAttachment = &depthRef;

    VkSubpassDependency frameStart{};
    frameStart.srcSubpass = VK_SUBPASS_EXTERNAL;
    frameStart.dstSubpass = 0;
    frameStart.srcStageMask = VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT;
    frameStart.dstStageMask = VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT;
    frameStart.dstAccessMask = VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT;

    VkRenderPassCreateInfo info{VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO};
    info.attachmentCount = static_cast<uint32_t>(attachments.size());
    info.pAttachments = attachments.data();
    info.subpassCount = 1;
    info.pSubpasses = &scene;
    info.dependencyCount = 1;
    info.pDependencies = &frameStart;
    return vkCreateRenderPass(device, &info, nullptr, pass);
}
