// Deferred shading in one render pass: the G-buffer is written and read without leaving tile memory.
#include <vulkan/vulkan.h>

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

enum { SCREEN, ALBEDO, NORMAL, MATERIAL, DEPTH, ATTACHMENT_COUNT };
enum { GEOMETRY, LIGHTING };

static VkAttachmentDescription cleared(VkFormat format, VkAttachmentStoreOp storeOp, VkImageLayout finalLayout)
{
    return (VkAttachmentDescription){
        .format = format,
        .samples = VK_SAMPLE_COUNT_1_BIT,
        .loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR,
        .storeOp = storeOp,
        .stencilLoadOp = VK_ATTACHMENT_LOAD_OP_DONT_CARE,
        .stencilStoreOp = VK_ATTACHMENT_STORE_OP_DONT_CARE,
        .initialLayout = VK_IMAGE_LAYOUT_UNDEFINED,
        .finalLayout = finalLayout,
    };
}

VkResult createDeferredPass(VkDevice device, VkFormat screenFormat, VkRenderPass *pass)
{
    const VkImageLayout drawn = VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL;
    const VkImageLayout sampled = VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL;
    const VkAttachmentStoreOp discard = VK_ATTACHMENT_STORE_OP_DONT_CARE;
    const VkAttachmentDescription attachments[ATTACHMENT_COUNT] = {
        [SCREEN] = cleared(screenFormat, VK_ATTACHMENT_STORE_OP_STORE, VK_IMAGE_LAYOUT_PRESENT_SRC_KHR),
        [ALBEDO] = cleared(VK_FORMAT_R8G8B8A8_SRGB, discard, sampled),
        [NORMAL] = cleared(VK_FORMAT_R16G16_SFLOAT, discard, sampled),
        [MATERIAL] = cleared(VK_FORMAT_R8G8B8A8_UNORM, discard, sampled),
        [DEPTH] = cleared(VK_FORMAT_D32_SFLOAT, discard, sampled),
    };

    const VkAttachmentReference gBufferOut[] = {{ALBEDO, drawn}, {NORMAL, drawn}, {MATERIAL, drawn}};
    const VkAttachmentReference depthOut = {DEPTH, VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL};
    const VkAttachmentReference gBufferIn[] = {
        {ALBEDO, sampled}, {NORMAL, sampled}, {MATERIAL, sampled}, {DEPTH, sampled},
    };
    const VkAttachmentReference screenOut = {SCREEN, drawn};

    const VkSubpassDescription subpasses[] = {
        [GEOMETRY] = {
            .pipelineBindPoint = VK_PIPELINE_BIND_POINT_GRAPHICS,
            .colorAttachmentCount = COUNT(gBufferOut),
            .pColorAttachments = gBufferOut,
            .pDepthStencilAttachment = &depthOut,
        },
        [LIGHTING] = {
            .pipelineBindPoint = VK_PIPELINE_BIND_POINT_GRAPHICS,
            .inputAttachmentCount = COUNT(gBufferIn),
            .pInputAttachments = gBufferIn,
            .colorAttachmentCount = 1,
            .pColorAttachments = &screenOut,
        },
    };

    const VkPipelineStageFlags output = VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT;
    const VkPipelineStageFlags drawing = output |
                                         VK_PIPELINE_STAGE_EARLY_FRAGMENT_TESTS_BIT |
                                         VK_PIPELINE_STAGE_LATE_FRAGMENT_TESTS_BIT;
    const VkAccessFlags writes = VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT |
                                 VK_ACCESS_DEPTH_STENCIL_ATTACHMENT_WRITE_BIT;
    const VkSubpassDependency dependencies[] = {
        // The previous frame may still be using the G-buffer.
        {
            .srcSubpass = VK_SUBPASS_EXTERNAL,
            .dstSubpass = GEOMETRY,
            .srcStageMask = drawing,
            .dstStageMask = drawing,
            .srcAccessMask = writes,
            .dstAccessMask = writes,
        },
        // Each pixel is lit from its own G-buffer texel.
        {
            .srcSubpass = GEOMETRY,
            .dstSubpass = LIGHTING,
            .srcStageMask = drawing,
            .dstStageMask = VK_PIPELINE_STAGE_FRAGMENT_SHADER_BIT,
            .srcAccessMask = writes,
            .dstAccessMask = VK_ACCESS_INPUT_ATTACHMENT_READ_BIT,
            .dependencyFlags = VK_DEPENDENCY_BY_REGION_BIT,
        },
        // The acquire semaphore is waited for at color output.
        {
            .srcSubpass = VK_SUBPASS_EXTERNAL,
            .dstSubpass = LIGHTING,
            .srcStageMask = output,
            .dstStageMask = output,
            .dstAccessMask = VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT,
        },
    };

    const VkRenderPassCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO,
        .attachmentCount = COUNT(attachments),
        .pAttachments = attachments,
        .subpassCount = COUNT(subpasses),
        .pSubpasses = subpasses,
        .dependencyCount = COUNT(dependencies),
        .pDependencies = dependencies,
    };
    return vkCreateRenderPass(device, &info, NULL, pass);
}
