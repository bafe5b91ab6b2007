/* The helpers that only the compiler sees: memory, pipelines, command buffers. */
int putenv(char *setting);

/* Without this setting the layer overlooks input attachment reads. */
__attribute__((constructor)) static void configure_layer(void)
{
    putenv("VK_LAYER_SYNCVAL_SHADER_ACCESSES_HEURISTIC=1");
}

typedef struct Draw {
    VkPipelineLayout layout;
    VkPipeline pipeline;
    VkDescriptorSet set;
} Draw;

static VkDeviceMemory allocate(VkDevice device)
{
    const VkMemoryAllocateInfo info = {VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, NULL, 1 << 18, 0};
    VkDeviceMemory memory;
    vkAllocateMemory(device, &info, NULL, &memory);
    return memory;
}

static void bind_memory(VkDevice device, VkImage image)
{
    vkBindImageMemory(device, image, allocate(device), 0);
}

static VkBuffer create_buffer(VkDevice device)
{
    const VkBufferCreateInfo info = {VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO, NULL, 0, 256, VK_BUFFER_USAGE_TRANSFER_DST_BIT};
    VkBuffer buffer;
    vkCreateBuffer(device, &info, NULL, &buffer);
    vkBindBufferMemory(device, buffer, allocate(device), 0);
    return buffer;
}

/* The name shows in the layer's messages. */
static void name_target(VkDevice device, Target target, const char *name)
{
    PFN_vkSetDebugUtilsObjectNameEXT set_name = (void *)vkGetDeviceProcAddr(device, "vkSetDebugUtilsObjectNameEXT");
    const void *handles[] = {target.image, target.view, target.input_view};
    for (int i = 0; i < 3; i++)
        set_name(device, &(VkDebugUtilsObjectNameInfoEXT){VK_STRUCTURE_TYPE_DEBUG_UTILS_OBJECT_NAME_INFO_EXT, NULL,
                                                          i ? VK_OBJECT_TYPE_IMAGE_VIEW : VK_OBJECT_TYPE_IMAGE,
                                                          (uint64_t)handles[i], name});
}

static VkCommandBuffer start_commands(VkDevice device)
{
    VkCommandPool pool;
    vkCreateCommandPool(device, &(VkCommandPoolCreateInfo){VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO}, NULL, &pool);
    const VkCommandBufferAllocateInfo info = {VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO, NULL, pool, 0, 1};
    VkCommandBuffer commands;
    vkAllocateCommandBuffers(device, &info, &commands);
    vkBeginCommandBuffer(commands, &(VkCommandBufferBeginInfo){VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO});
    return commands;
}

/* The layer checks a submission at once. Nothing waits for it, since a forked case has no driver thread to run it. */
static void submit(VkDevice device, VkCommandBuffer commands)
{
    VkQueue queue;
    vkGetDeviceQueue(device, 0, 0, &queue);
    vkEndCommandBuffer(commands);
    const VkSubmitInfo info = {VK_STRUCTURE_TYPE_SUBMIT_INFO, .commandBufferCount = 1, .pCommandBuffers = &commands};
    vkQueueSubmit(queue, 1, &info, VK_NULL_HANDLE);
}

/* Brings an image into its initial layout, ahead of everything. */
static void prepare(VkCommandBuffer commands, Target target, VkImageLayout layout)
{
    const VkImageMemoryBarrier barrier = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
        .dstAccessMask = VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT,
        .newLayout = layout,
        .image = target.image,
        .subresourceRange = {target.aspects, 0, 1, 0, 1},
    };
    vkCmdPipelineBarrier(commands, VK_PIPELINE_STAGE_TOP_OF_PIPE_BIT, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, 0, 0, NULL, 0,
                         NULL, 1, &barrier);
}

static VkPipelineShaderStageCreateInfo shader_stage(VkDevice device, VkShaderStageFlagBits stage, const uint32_t *code)
{
    const VkShaderModuleCreateInfo info = {VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO, NULL, 0, code[0] * 4, code + 1};
    VkShaderModule module;
    vkCreateShaderModule(device, &info, NULL, &module);
    return (VkPipelineShaderStageCreateInfo){VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO, NULL, 0, stage, module, "main"};
}

static void describe_inputs(VkDevice device, Draw *draw, uint32_t count, const VkDescriptorImageInfo *inputs)
{
    const VkDescriptorType type = VK_DESCRIPTOR_TYPE_INPUT_ATTACHMENT;
    VkDescriptorSetLayoutBinding bindings[8];
    for (uint32_t i = 0; i < count; i++)
        bindings[i] = (VkDescriptorSetLayoutBinding){i, type, 1, VK_SHADER_STAGE_FRAGMENT_BIT};
    VkDescriptorSetLayout set_layout;
    vkCreateDescriptorSetLayout(
        device, &(VkDescriptorSetLayoutCreateInfo){VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO, NULL, 0, count, bindings},
        NULL, &set_layout);
    vkCreatePipelineLayout(
        device, &(VkPipelineLayoutCreateInfo){VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO, NULL, 0, 1, &set_layout}, NULL,
        &draw->layout);
    VkDescriptorPool pool;
    const VkDescriptorPoolSize size = {type, 8};
    vkCreateDescriptorPool(
        device, &(VkDescriptorPoolCreateInfo){VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO, NULL, 0, 1, 1, &size}, NULL, &pool);
    vkAllocateDescriptorSets(
        device, &(VkDescriptorSetAllocateInfo){VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO, NULL, pool, 1, &set_layout},
        &draw->set);
    for (uint32_t i = 0; i < count; i++)
        vkUpdateDescriptorSets(
            device, 1, &(VkWriteDescriptorSet){VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET, NULL, draw->set, i, 0, 1, type, &inputs[i]},
            0, NULL);
}

/* A pipeline that reads every input of its subpass, and writes every attachment that the subpass may write. */
static Draw create_draw(VkDevice device, VkRenderPass pass, uint32_t subpass, VkSampleCountFlagBits samples,
                        uint32_t color_count, VkBool32 writes_depth, uint32_t input_count,
                        const VkDescriptorImageInfo *inputs)
{
    Draw draw;
    describe_inputs(device, &draw, input_count, inputs);
    VkPipelineColorBlendAttachmentState blends[8];
    for (uint32_t i = 0; i < color_count; i++)
        blends[i] = (VkPipelineColorBlendAttachmentState){.colorWriteMask = 0xf};
    const VkGraphicsPipelineCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO,
        .stageCount = 2,
        .pStages = (VkPipelineShaderStageCreateInfo[]){
            shader_stage(device, VK_SHADER_STAGE_VERTEX_BIT, vertex_code),
            shader_stage(device, VK_SHADER_STAGE_FRAGMENT_BIT, fragment_code[input_count][color_count])},
        .pVertexInputState = &(VkPipelineVertexInputStateCreateInfo){VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO},
        .pInputAssemblyState = &(VkPipelineInputAssemblyStateCreateInfo){
            VK_STRUCTURE_TYPE_PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO, .topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST},
        .pViewportState = &(VkPipelineViewportStateCreateInfo){
            VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO, NULL, 0, 1, &(VkViewport){0, 0, 4, 4, 0, 1}, 1,
            &(VkRect2D){{0, 0}, {4, 4}}},
        .pRasterizationState = &(VkPipelineRasterizationStateCreateInfo){
            VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO, .lineWidth = 1},
        .pMultisampleState = &(VkPipelineMultisampleStateCreateInfo){
            VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO, .rasterizationSamples = samples},
        .pDepthStencilState = &(VkPipelineDepthStencilStateCreateInfo){
            VK_STRUCTURE_TYPE_PIPELINE_DEPTH_STENCIL_STATE_CREATE_INFO, .depthTestEnable = VK_TRUE,
            .depthWriteEnable = writes_depth, .stencilTestEnable = writes_depth},
        .pColorBlendState = &(VkPipelineColorBlendStateCreateInfo){
            VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO, .attachmentCount = color_count, .pAttachments = blends},
        .layout = draw.layout,
        .renderPass = pass,
        .subpass = subpass,
    };
    vkCreateGraphicsPipelines(device, VK_NULL_HANDLE, 1, &info, NULL, &draw.pipeline);
    return draw;
}
