/* Creates one validated device, then runs each case in a child process, since an invalid pass may crash the driver.
 * Prints one JSON object a line: {"case", "id", "message"} for each report and {"case", "signal"} when a case ends. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>
#include <vulkan/vulkan.h>

extern void (*const cases[])(VkDevice);
extern const int case_count;

enum { MAX_EXTENSIONS = 512, SECONDS_PER_CASE = 60, CPU_MICROSECONDS_PER_CASE = 500000 };

static int current_case = -1;
static char **arguments;

static int has_argument(const char *name)
{
    for (char **argument = arguments; *argument; argument++)
        if (!strcmp(*argument, name))
            return 1;
    return 0;
}

static void require(int holds, const char *step)
{
    if (holds)
        return;
    fprintf(stderr, "Could not %s\n", step);
    exit(2);
}

static void print_string(const char *text)
{
    putchar('"');
    for (; text && *text; text++)
        printf(*text == '"' || *text == '\\' || (unsigned char)*text < ' ' ? "\\u%04x" : "%c", *text);
    putchar('"');
}

static VkBool32 on_report(VkDebugUtilsMessageSeverityFlagBitsEXT severity, VkDebugUtilsMessageTypeFlagsEXT types,
                          const VkDebugUtilsMessengerCallbackDataEXT *report, void *user)
{
    if (current_case < 0)
        return VK_FALSE;
    printf("{\"case\":%d,\"id\":", current_case);
    print_string(report->pMessageIdName);
    printf(",\"message\":");
    print_string(report->pMessage);
    printf("}\n");
    fflush(stdout);
    return VK_FALSE;
}

static const char **names_of(const VkExtensionProperties *extensions, uint32_t count)
{
    const char **names = calloc(count, sizeof *names);
    for (uint32_t i = 0; i < count; i++)
        names[i] = extensions[i].extensionName;
    return names;
}

static VkInstance create_instance(void)
{
    const char *layer = "VK_LAYER_KHRONOS_validation";
    const char *extensions[] = {VK_EXT_DEBUG_UTILS_EXTENSION_NAME, VK_KHR_SURFACE_EXTENSION_NAME};
    const VkValidationFeatureEnableEXT sync = VK_VALIDATION_FEATURE_ENABLE_SYNCHRONIZATION_VALIDATION_EXT;
    const VkValidationFeaturesEXT validation = {
        .sType = VK_STRUCTURE_TYPE_VALIDATION_FEATURES_EXT,
        .enabledValidationFeatureCount = 1,
        .pEnabledValidationFeatures = &sync,
    };
    const VkApplicationInfo application = {VK_STRUCTURE_TYPE_APPLICATION_INFO, .apiVersion = VK_API_VERSION_1_4};
    const VkInstanceCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
        .pNext = has_argument("--sync") ? &validation : NULL,
        .pApplicationInfo = &application,
        .enabledLayerCount = 1,
        .ppEnabledLayerNames = &layer,
        .enabledExtensionCount = 2,
        .ppEnabledExtensionNames = extensions,
    };
    VkInstance instance;
    require(vkCreateInstance(&info, NULL, &instance) == VK_SUCCESS, "create an instance with the validation layer");

    const VkDebugUtilsMessengerCreateInfoEXT listener = {
        .sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT,
        .messageSeverity = VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT,
        .messageType = VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT,
        .pfnUserCallback = on_report,
    };
    VkDebugUtilsMessengerEXT messenger;
    PFN_vkCreateDebugUtilsMessengerEXT listen = (void *)vkGetInstanceProcAddr(instance, "vkCreateDebugUtilsMessengerEXT");
    require(listen(instance, &listener, NULL, &messenger) == VK_SUCCESS, "listen to the layer");
    return instance;
}

#define CHAIN(name, Type, TYPE) \
    VkPhysicalDevice##Type name = {VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_##TYPE, core.pNext}; \
    core.pNext = &name
#define OPTIONAL(features, name) features.name &= !has_argument(#name)

/* With every extension, and every feature that bears on a render pass but for those named as arguments. */
static VkDevice create_device(VkInstance instance)
{
    VkPhysicalDevice gpu = VK_NULL_HANDLE;
    vkEnumeratePhysicalDevices(instance, &(uint32_t){1}, &gpu);
    require(gpu != VK_NULL_HANDLE, "find lavapipe");

    VkPhysicalDeviceFeatures2 core = {VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2};
    CHAIN(v11, Vulkan11Features, VULKAN_1_1_FEATURES);
    CHAIN(v12, Vulkan12Features, VULKAN_1_2_FEATURES);
    CHAIN(v13, Vulkan13Features, VULKAN_1_3_FEATURES);
    CHAIN(v14, Vulkan14Features, VULKAN_1_4_FEATURES);
    CHAIN(mesh, MeshShaderFeaturesEXT, MESH_SHADER_FEATURES_EXT);
    CHAIN(conditional, ConditionalRenderingFeaturesEXT, CONDITIONAL_RENDERING_FEATURES_EXT);
    CHAIN(transform, TransformFeedbackFeaturesEXT, TRANSFORM_FEEDBACK_FEATURES_EXT);
    CHAIN(loop, AttachmentFeedbackLoopLayoutFeaturesEXT, ATTACHMENT_FEEDBACK_LOOP_LAYOUT_FEATURES_EXT);
    CHAIN(single, MultisampledRenderToSingleSampledFeaturesEXT, MULTISAMPLED_RENDER_TO_SINGLE_SAMPLED_FEATURES_EXT);
    CHAIN(order, RasterizationOrderAttachmentAccessFeaturesEXT, RASTERIZATION_ORDER_ATTACHMENT_ACCESS_FEATURES_EXT);
    CHAIN(structures, AccelerationStructureFeaturesKHR, ACCELERATION_STRUCTURE_FEATURES_KHR);
    CHAIN(tracing, RayTracingPipelineFeaturesKHR, RAY_TRACING_PIPELINE_FEATURES_KHR);
    CHAIN(tracing1, RayTracingMaintenance1FeaturesKHR, RAY_TRACING_MAINTENANCE_1_FEATURES_KHR);
    CHAIN(query, RayQueryFeaturesKHR, RAY_QUERY_FEATURES_KHR);
    CHAIN(descriptors, DescriptorBufferFeaturesEXT, DESCRIPTOR_BUFFER_FEATURES_EXT);
    CHAIN(generated, DeviceGeneratedCommandsFeaturesEXT, DEVICE_GENERATED_COMMANDS_FEATURES_EXT);
    CHAIN(maintenance7, Maintenance7FeaturesKHR, MAINTENANCE_7_FEATURES_KHR);
    CHAIN(maintenance8, Maintenance8FeaturesKHR, MAINTENANCE_8_FEATURES_KHR);
    vkGetPhysicalDeviceFeatures2(gpu, &core);
    OPTIONAL(core.features, geometryShader);
    OPTIONAL(core.features, tessellationShader);
    OPTIONAL(v11, multiview);
    OPTIONAL(v11, multiviewGeometryShader);
    OPTIONAL(v11, multiviewTessellationShader);
    OPTIONAL(v12, separateDepthStencilLayouts);
    OPTIONAL(v13, synchronization2);
    OPTIONAL(v14, dynamicRenderingLocalRead);
    OPTIONAL(mesh, meshShader);
    OPTIONAL(mesh, taskShader);
    OPTIONAL(conditional, conditionalRendering);
    OPTIONAL(transform, transformFeedback);
    OPTIONAL(loop, attachmentFeedbackLoopLayout);
    OPTIONAL(tracing, rayTracingPipeline);

    static VkExtensionProperties extensions[MAX_EXTENSIONS];
    uint32_t extension_count = MAX_EXTENSIONS;
    vkEnumerateDeviceExtensionProperties(gpu, NULL, &extension_count, extensions);
    const VkDeviceQueueCreateInfo queue = {
        .sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
        .queueCount = 1,
        .pQueuePriorities = &(float){1},
    };
    const VkDeviceCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
        .pNext = &core,
        .queueCreateInfoCount = 1,
        .pQueueCreateInfos = &queue,
        .enabledExtensionCount = extension_count,
        .ppEnabledExtensionNames = names_of(extensions, extension_count),
    };
    VkDevice device;
    require(vkCreateDevice(gpu, &info, NULL, &device) == VK_SUCCESS, "create the device");
    return device;
}

int main(int argc, char **argv)
{
    arguments = argv;
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    VkDevice device = create_device(create_instance());
    for (current_case = 0; current_case < case_count; current_case++) {
        pid_t child = fork();
        require(child >= 0, "fork");
        if (child == 0) {
            /* Some invalid passes send the driver into an endless loop. */
            setitimer(ITIMER_VIRTUAL, &(struct itimerval){.it_value.tv_usec = CPU_MICROSECONDS_PER_CASE}, NULL);
            alarm(SECONDS_PER_CASE);
            cases[current_case](device);
            _exit(0);
        }
        int status;
        waitpid(child, &status, 0);
        printf("{\"case\":%d,\"signal\":%d}\n", current_case, WIFSIGNALED(status) ? WTERMSIG(status) : 0);
        fflush(stdout);
    }
    _exit(0);
}
