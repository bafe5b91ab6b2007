// Generated from the Vulkan registry 1.4.360 by `npm run generate -- REGISTRY_FOLDER`. Do not edit.
// The registry is copyright The Khronos Group Inc.; see docs/registry.md.
export const REGISTRY_VERSION = '1.4.360';
