// A shadow map with vulkan.hpp. The depth is either sampled afterwards or copied into an atlas.
#include <array>
#include <vulkan/vulkan.hpp>

using Access = vk::AccessFlagBits;
using Stage = vk::PipelineStageFlagBits;

vk::RenderPass createShadowPass(vk::Device device, bool toAtlas)
{
    auto shadowMap = vk::AttachmentDescription()
                         .setFormat(vk::Format::eD16Unorm)
                         .setLoadOp(vk::AttachmentLoadOp::eClear)
                         .setStoreOp(vk::AttachmentStoreOp::eStore)
                         .setStencilLoadOp(vk::AttachmentLoadOp::eDontCare)
                         .setStencilStoreOp(vk::AttachmentStoreOp::eDontCare)
                         .setFinalLayout(vk::ImageLayout::eDepthStencilReadOnlyOptimal);
    vk::PipelineStageFlags readerStage = Stage::eFragmentShader;
    vk::AccessFlags readerAccess = Access::eShaderRead;
    if (toAtlas) {
        shadowMap.finalLayout = vk::ImageLayout::eTransferSrcOptimal;
        readerStage = Stage::eTransfer;
        readerAccess = Access::eTransferRead;
    }

    const vk::AttachmentReference depthRef(0, vk::ImageLayout::eDepthStencilAttachmentOptimal);
    const auto casters = vk::SubpassDescription().setPDepthStencilAttachment(&depthRef);

    const vk::PipelineStageFlags tests = Stage::eEarlyFragmentTests | Stage::eLateFragmentTests;
    const std::array<vk::SubpassDependency, 2> dependencies = {
        vk::SubpassDependency(VK_SUBPASS_EXTERNAL, 0, readerStage, tests, {},
                              Access::eDepthStencilAttachmentRead | Access::eDepthStencilAttachmentWrite),
        vk::SubpassDependency(0, VK_SUBPASS_EXTERNAL, tests, readerStage,
                              Access::eDepthStencilAttachmentWrite, readerAccess),
    };

    return device.createRenderPass(vk::RenderPassCreateInfo({}, shadowMap, casters, dependencies));
}
