/* What a program needs in order to run and vkpass does not see: memory, a shader, a command buffer. */
static void bind_memory(VkDevice device, VkImage image)
{
    VkDeviceMemory memory;
    vkAllocateMemory(device, &(VkMemoryAllocateInfo){VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, NULL, 1 << 22, 0}, NULL, &memory);
    vkBindImageMemory(device, image, memory, 0);
}

static VkShaderModule vertex_shader(VkDevice device)
{
    const VkShaderModuleCreateInfo info = {VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO, .codeSize = vertex_code[0] * 4,
                                           .pCode = vertex_code + 1};
    VkShaderModule module;
    vkCreateShaderModule(device, &info, NULL, &module);
    return module;
}

static VkPipelineLayout empty_layout(VkDevice device)
{
    VkPipelineLayout layout;
    vkCreatePipelineLayout(device, &(VkPipelineLayoutCreateInfo){VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO}, NULL, &layout);
    return layout;
}

static VkCommandBuffer allocate_commands(VkDevice device)
{
    VkCommandPool pool;
    vkCreateCommandPool(device, &(VkCommandPoolCreateInfo){VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO}, NULL, &pool);
    const VkCommandBufferAllocateInfo info = {VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO, NULL, pool, 0, 1};
    VkCommandBuffer commands;
    vkAllocateCommandBuffers(device, &info, &commands);
    return commands;
}
