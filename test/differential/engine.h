// The project header that the interpreter never sees, and the stub that prints what vkCreateRenderPass receives.
#pragma once
#include <algorithm>
#include <array>
#include <cstdio>
#include <cstring>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <vector>
#include <vulkan/vulkan.hpp>

// Stands for everything outside the program: the device, the settings, the weather.
inline uint32_t world;

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define CHECK(call) (void)(call)

inline bool featureEnabled() { return world; }
inline uint32_t querySetting() { return 3 + world; }
inline void logProgress() {}
template <class T> void describe(const T &) {}

// Every type that these are given is made of 32-bit words.
template <class T> void adjustAll(T *items, size_t count)
{
    for (size_t word = 0; word < count * sizeof(T) / 4; word++)
        reinterpret_cast<uint32_t *>(items)[word] ^= 1 + world;
}
template <class T> void adjustAt(T *item) { adjustAll(item, 1); }
template <class T> void adjust(T &item) { adjustAll(&item, 1); }
template <class List> void extend(List &list) { list.push_back({}); }
template <class Callback> void forEachView(Callback callback)
{
    for (uint32_t view = 0; view < 2 * world; view++)
        callback();
}
template <class T, size_t Inline> struct SmallVector : std::vector<T> {
    using std::vector<T>::vector;
};

using Json = std::string;
#define FIELD(name) "\"" #name "\":" + json(it.name) + ","
#define LIST(name, count) "\"" #name "\":" + list(it.name, it.count) + ","
#define ONE(name) "\"" #name "\":" + list(it.name, 1) + ","
#define DESCRIBE(Type, fields) \
    inline Json json(const Type &it) { return Json("{") + fields + "\"type\":\"" #Type "\"}"; }

inline Json json(uint32_t value) { return std::to_string(value); }
template <class T> Json list(const T *items, uint32_t count)
{
    Json text;
    for (uint32_t i = 0; items && i < count; i++)
        text += (i ? "," : "") + json(items[i]);
    return items ? "[" + text + "]" : "null";
}

DESCRIBE(VkAttachmentDescription, FIELD(flags) + FIELD(format) + FIELD(samples) + FIELD(loadOp) + FIELD(storeOp) +
         FIELD(stencilLoadOp) + FIELD(stencilStoreOp) + FIELD(initialLayout) + FIELD(finalLayout))
DESCRIBE(VkAttachmentReference, FIELD(attachment) + FIELD(layout))
DESCRIBE(VkSubpassDependency, FIELD(srcSubpass) + FIELD(dstSubpass) + FIELD(srcStageMask) + FIELD(dstStageMask) +
         FIELD(srcAccessMask) + FIELD(dstAccessMask) + FIELD(dependencyFlags))
DESCRIBE(VkSubpassDescription, FIELD(flags) + FIELD(pipelineBindPoint) + FIELD(inputAttachmentCount) +
         LIST(pInputAttachments, inputAttachmentCount) + FIELD(colorAttachmentCount) +
         LIST(pColorAttachments, colorAttachmentCount) + ONE(pDepthStencilAttachment))
DESCRIBE(VkRenderPassMultiviewCreateInfo, FIELD(sType) + FIELD(subpassCount) + LIST(pViewMasks, subpassCount))
DESCRIBE(VkRenderPassCreateInfo, FIELD(sType) + FIELD(flags) + "\"pNext\":" +
         list(static_cast<const VkRenderPassMultiviewCreateInfo *>(it.pNext), 1) + "," + FIELD(attachmentCount) +
         LIST(pAttachments, attachmentCount) + FIELD(subpassCount) + LIST(pSubpasses, subpassCount) +
         FIELD(dependencyCount) + LIST(pDependencies, dependencyCount))

inline int currentProgram;
inline char currentInput[99];

// The device's handle tells the sites apart. Each different call is printed once.
extern "C" inline VkResult vkCreateRenderPass(VkDevice device, const VkRenderPassCreateInfo *info,
                                              const VkAllocationCallbacks *, VkRenderPass *)
{
    static std::set<Json> seen;
    Json call = "\"program\":" + json(currentProgram) + ",\"site\":" + json(uintptr_t(device) - 1) + ",\"info\":" + json(*info);
    if (seen.insert(call).second)
        printf("{%s,\"input\":\"%s\"}\n", call.c_str(), currentInput);
    return VK_SUCCESS;
}

using Program = void(VkDevice *devices, bool a, bool b, bool c, int mode, uint32_t n);

inline void runForEveryInput(int index, Program program)
{
    VkDevice devices[16];
    for (uintptr_t site = 0; site < 16; site++)
        devices[site] = VkDevice(site + 1);
    currentProgram = index;
    for (int bits = 0; bits < 16; bits++)
        for (int mode = 0; mode < 3; mode++)
            for (uint32_t n = 0; n < 4; n++) {
                bool a = bits & 1, b = bits & 2, c = bits & 4;
                world = bits >> 3;
                sprintf(currentInput, "a=%d b=%d c=%d mode=%d n=%u world=%u", a, b, c, mode, n, world);
                program(devices, a, b, c, mode, n);
            }
}
