// A user interface, drawn either on a cleared screen or over the scene. This file has one mistake on purpose,
// on one path only: the scene is loaded from a layout that discards it.
#include <vulkan/vulkan.hpp>

vk::RenderPass createOverlayPass(vk::Device device, vk::Format screenFormat, bool overScene)
{
    vk::AttachmentDescription screen;
    screen.format = screenFormat;
    screen.loadOp = overScene ? vk::AttachmentLoadOp::eLoad : vk::AttachmentLoadOp::eClear;
    screen.stencilLoadOp = vk::AttachmentLoadOp::eDontCare;
    screen.stencilStoreOp = vk::AttachmentStoreOp::eDontCare;
    screen.initialLayout = vk::ImageLayout::eUndefined;
    screen.finalLayout = vk::ImageLayout::ePresentSrcKHR;

    const vk::AttachmentReference screenRef(0, vk::ImageLayout::eColorAttachmentOptimal);
    const auto widgets = vk::SubpassDescription().setColorAttachments(screenRef);

    const vk::PipelineStageFlags output = vk::PipelineStageFlagBits::eColorAttachmentOutput;
    const vk::AccessFlags write = vk::AccessFlagBits::eColorAttachmentWrite;
    const vk::SubpassDependency afterScene(VK_SUBPASS_EXTERNAL, 0, output, output, write,
                                           write | vk::AccessFlagBits::eColorAttachmentRead);

    return device.createRenderPass(vk::RenderPassCreateInfo({}, screen, widgets, afterScene));
}
