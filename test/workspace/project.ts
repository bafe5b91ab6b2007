// Small projects on disk, for the tests of the workspace and the command line.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

export const BY_REGION = 'VUID-VkSubpassDependency-srcSubpass-02243';
export const NEEDS_GEOMETRY = 'VUID-VkSubpassDependency-srcStageMask-04090';
export const FLAG = 'VK_DEPENDENCY_BY_REGION_BIT';

/** A self-dependency whose flags stand on line 8, at column 24. Without BY_REGION it has one error, with a safe fix. */
export function dependency({ flags = '0', comment = '', name = 'dependency', stage = 'FRAGMENT_SHADER' } = {}) {
  return `const VkSubpassDependency ${name} = {
    .srcSubpass = 0,
    .dstSubpass = 0,
    .srcStageMask = VK_PIPELINE_STAGE_${stage}_BIT,
    .dstStageMask = VK_PIPELINE_STAGE_FRAGMENT_SHADER_BIT,
    .srcAccessMask = VK_ACCESS_SHADER_WRITE_BIT,
    .dstAccessMask = VK_ACCESS_SHADER_READ_BIT,
    .dependencyFlags = ${flags},${comment && ` ${comment}`}
};
`;
}

/** A function that creates a pass of one subpass with the variable `dependency`. */
export function passFunction(name = 'create') {
  return `void ${name}(VkDevice device, VkRenderPass *pass) {
    VkSubpassDescription subpass = {.pipelineBindPoint = VK_PIPELINE_BIND_POINT_GRAPHICS};
    VkRenderPassCreateInfo info = {.sType = VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO,
        .subpassCount = 1, .pSubpasses = &subpass, .dependencyCount = 1, .pDependencies = &dependency};
    vkCreateRenderPass(device, &info, NULL, pass);
}
`;
}

export const PHONE_PROFILE = JSON.stringify({
  capabilities: { base: {}, more: { features: { VkPhysicalDeviceFeatures: { geometryShader: true } } } },
  profiles: {
    phone: { 'api-version': '1.1.0', capabilities: ['base'] },
    desktop: { 'api-version': '1.1.0', capabilities: ['more'] },
  },
});

const made: string[] = [];
process.on('exit', () => made.forEach((folder) => fs.rmSync(folder, { recursive: true, force: true })));

export function project(files: Record<string, string | Buffer> = {}) {
  const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'vkpass-test-')));
  made.push(root);
  const at = (name: string) => path.join(root, name);
  const write = (name: string, content: string | Buffer) => {
    fs.mkdirSync(path.dirname(at(name)), { recursive: true });
    fs.writeFileSync(at(name), content);
  };
  for (const [name, content] of Object.entries(files)) write(name, content);
  return { root, at, write, read: (name: string) => fs.readFileSync(at(name), 'utf8') };
}
