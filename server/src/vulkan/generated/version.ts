// Generated from the Vulkan registry 1.4.360 (copyright The Khronos Group Inc., see docs/registry.md) by `npm run generate -- REGISTRY_FOLDER`. Do not edit.
export const REGISTRY_VERSION = '1.4.360';
