- id: vkpass
  name: vkpass
  description: Checks Vulkan render pass code.
  entry: vkpass check
  language: node
  types_or: [c, c++, objective-c++]
  # One process, so that a mistake in a header is reported once.
  require_serial: true
