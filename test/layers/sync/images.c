/* The helpers that vkpass sees too, so that it can follow each image into the framebuffer and the copy. */
typedef struct Target {
    VkImage image;
    VkImageView view;
    VkImageView input_view;
    VkImageAspectFlags aspects;
} Target;

static void bind_memory(VkDevice device, VkImage image);

static VkImageView create_view(VkDevice device, VkImage image, VkFormat format, VkImageAspectFlags aspects)
{
    const VkImageViewCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
        .image = image,
        .viewType = VK_IMAGE_VIEW_TYPE_2D,
        .format = format,
        .subresourceRange = {aspects, 0, 1, 0, 1},
    };
    VkImageView view;
    vkCreateImageView(device, &info, NULL, &view);
    return view;
}

static Target create_target(VkDevice device, VkFormat format, VkSampleCountFlagBits samples, VkImageAspectFlags aspects)
{
    const VkImageUsageFlags drawn = aspects == VK_IMAGE_ASPECT_COLOR_BIT ? VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT
                                                                         : VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT;
    const VkImageCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
        .imageType = VK_IMAGE_TYPE_2D,
        .format = format,
        .extent = {4, 4, 1},
        .mipLevels = 1,
        .arrayLayers = 1,
        .samples = samples,
        .usage = drawn | VK_IMAGE_USAGE_INPUT_ATTACHMENT_BIT | VK_IMAGE_USAGE_TRANSFER_SRC_BIT,
    };
    Target target;
    target.aspects = aspects;
    vkCreateImage(device, &info, NULL, &target.image);
    bind_memory(device, target.image);
    target.view = create_view(device, target.image, format, aspects);
    target.input_view = create_view(device, target.image, format, aspects & ~VK_IMAGE_ASPECT_STENCIL_BIT);
    return target;
}
