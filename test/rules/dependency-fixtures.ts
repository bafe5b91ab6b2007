import assert from 'node:assert/strict';
import { applyEdits, editsFor } from '../../server/src/ide/fixes';
import { parseProfile } from '../../server/src/vulkan/profile';
import { analyze, findings } from '../support/check';
import type { CheckOptions } from '../support/check';

export const VERSIONS = [1, 2] as const;

/**
 * A valid pass in C with two subpasses and the dependency `dep` from the first to the second, then `statements`.
 * `VIEWS(a, b)` sets the view masks and `OFFSET` is the view offset, in either version.
 */
export function passWith(version: 1 | 2, statements: string) {
  const two = version === 2 ? '2' : '';
  const sType = (name: string) => (two ? `.sType = VK_STRUCTURE_TYPE_${name}_2, ` : '');
  const lines = statements
    .replace(/VIEWS\((.*?), (.*?)\);/, (_, a, b) =>
      two
        ? `subpasses[0].viewMask = ${a}; subpasses[1].viewMask = ${b};`
        : `masks[0] = ${a}; masks[1] = ${b}; info.pNext = &multiview;`,
    )
    .replace('OFFSET', two ? 'dep.viewOffset' : 'offset');
  return `void create(VkDevice device, VkRenderPass *pass, uint32_t unknown) {
  VkSubpassDescription${two} subpasses[2] = {
    {${sType('SUBPASS_DESCRIPTION')}.flags = 0},
    {${sType('SUBPASS_DESCRIPTION')}.flags = 0},
  };
  VkSubpassDependency${two} dep = {${sType('SUBPASS_DEPENDENCY')}.dstSubpass = 1};
  dep.srcStageMask = VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT;
  dep.dstStageMask = VK_PIPELINE_STAGE_FRAGMENT_SHADER_BIT;
  VkMemoryBarrier2 barrier = {VK_STRUCTURE_TYPE_MEMORY_BARRIER_2};
  uint32_t masks[2] = {0, 0};
  int32_t offset = 0;
  VkRenderPassMultiviewCreateInfo multiview = {
    VK_STRUCTURE_TYPE_RENDER_PASS_MULTIVIEW_CREATE_INFO, NULL, 2, masks, 1, &offset};
  VkRenderPassCreateInfo${two} info = {VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO${two && '_2'}};
  info.subpassCount = 2;
  info.pSubpasses = subpasses;
  info.dependencyCount = 1;
  info.pDependencies = &dep;
  ${lines}
  vkCreateRenderPass${two}(device, &info, NULL, pass);
}`;
}

export function vuids(source: string, options: CheckOptions = {}) {
  return findings(source, { name: 'main.c', only: /^VUID|uninitialized/, ...options });
}

/** Sorted, and without `VUID-`. */
export function codes(source: string, options: CheckOptions = {}) {
  return vuids(source, options)
    .map(({ code }) => code.replace('VUID-', ''))
    .sort();
}

/** Applies the fix of the finding whose code ends so, and proves that no error is left. */
export function fixed(source: string, ending: string, options: CheckOptions = {}) {
  const analysis = analyze(source, { name: 'main.c', ...options });
  const fix = analysis.diagnostics.find(({ code }) => code.endsWith(ending))?.fix;
  assert.ok(fix, `${ending} has no fix`);
  const edits = editsFor(fix, analysis);
  assert.ok(edits, `"${fix.title}" has no edit`);
  const text = applyEdits(source, edits);
  assert.deepEqual(codes(text, options), []);
  return { text, title: fix.title, safe: fix.safe };
}

/** A target that has nothing but what is listed. A feature is listed as `Struct.member`. */
export function targetWith({ version = '1.0.0', extensions = [], features = [], isDevice = false } = {}) {
  const block = { extensions: Object.fromEntries(extensions.map((name) => [name, 1])), features: {} };
  for (const [struct, member] of features.map((feature) => feature.split('.'))) {
    block.features[struct] = { ...block.features[struct], [member]: true };
  }
  const name = isDevice ? 'VP_VULKANINFO_test' : 'VP_TEST_floor';
  const profiles = { [name]: { 'api-version': version, capabilities: ['block'] } };
  return parseProfile(JSON.stringify({ capabilities: { block }, profiles }), 'test.json')[0];
}
