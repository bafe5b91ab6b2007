export const SELF = 'VUID-VkSubpassDependency2-srcSubpass-02245';

/** A self-dependency that needs BY_REGION. */
export const selfDependency = (flags = '0') => `void make(VkDevice device) {
    VkSubpassDependency2 dep = {
        .sType = VK_STRUCTURE_TYPE_SUBPASS_DEPENDENCY_2,
        .srcStageMask = VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT,
        .dstStageMask = VK_PIPELINE_STAGE_FRAGMENT_SHADER_BIT,
        /* größe 😀 */ .dependencyFlags = ${flags},
    };
    VkSubpassDescription2 subpass = {VK_STRUCTURE_TYPE_SUBPASS_DESCRIPTION_2};
    VkRenderPassCreateInfo2 info = {
        .sType = VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO_2,
        .subpassCount = 1,
        .pSubpasses = &subpass,
        .dependencyCount = 1,
        .pDependencies = &dep,
    };
    VkRenderPass pass;
    vkCreateRenderPass2(device, &info, NULL, &pass);
}
`;

export const PROFILE = JSON.stringify({
  capabilities: { device: { features: { VkPhysicalDeviceFeatures: { geometryShader: false } } } },
  profiles: { Tiny: { 'api-version': '1.3.0', capabilities: ['device'] } },
});

export const errors = (diagnostics) => diagnostics.filter(({ severity }) => severity === 1).map(({ code }) => code);
