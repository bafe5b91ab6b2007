import assert from 'node:assert/strict';
import { applyEdits, editsFor } from '../../../server/src/ide/fixes';
import type { Change } from '../../../server/src/rules/rule';
import { analyze } from '../../support/check';
import { checkNoFix, fixChecker } from '../../support/fix';

const COLOR = 'VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT';
const HPP_COLOR = 'vk::PipelineStageFlagBits::eColorAttachmentOutput';
const members = { srcSubpass: 0, dstSubpass: 1, srcStageMask: [COLOR], dstStageMask: [COLOR] };
const change = ({ dependencies }) => ({ kind: 'addDependency', list: dependencies, members });
const ENTRY = `{VK_SUBPASS_EXTERNAL, 0, ${COLOR}, ${COLOR}}`;

const indented = (indent: string, lines: string[]) => lines.map((line) => `\n${indent}${line}`).join('');
const named = (color = COLOR) => [
  'srcSubpass = 0',
  'dstSubpass = 1',
  `srcStageMask = ${color}`,
  `dstStageMask = ${color}`,
];
const designated = (indent: string) =>
  `{${indented(
    `${indent}    `,
    named().map((item) => `.${item},`),
  )}\n${indent}}`;
const positional = (indent: string, items = ['0', '1', COLOR, COLOR, '0', '0', '0']) =>
  `{${indented(
    `${indent}    `,
    items.map((item) => `${item},`),
  )}\n${indent}}`;
const assignments = (object: string, color = COLOR) =>
  indented(
    '    ',
    named(color).map((item) => `${object}.${item};`),
  );

function pass(declarations: string, count: string, pointer: string) {
  return `void make(VkDevice device, int wide) {
    VkSubpassDescription subpasses[2] = {{0}, {0}};
    VkRenderPassCreateInfo info = {VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO};
    info.subpassCount = 2;
    info.pSubpasses = subpasses;
    ${declarations}
    info.dependencyCount = ${count};
    info.pDependencies = ${pointer};
    VkRenderPass pass;
    vkCreateRenderPass(device, &info, 0, &pass);
}`;
}

describe('the fix that adds a dependency', () => {
  const checker = fixChecker();

  function checkFix(source: string, name = 'main.cpp', count = 2) {
    for (const { pass } of checker.checkFix(source, { change, name }).passes[0].variants) {
      const { srcSubpass, dstSubpass, srcAccess, flags } = pass.dependencies.indexed.at(-1);
      assert.deepEqual(
        [srcSubpass, dstSubpass, srcAccess, flags].map(({ value }) => value),
        [0n, 1n, 0n, 0n],
      );
      if (count) assert.equal(pass.dependencies.length, count);
    }
  }

  it('extends a C array and its count', () =>
    checkFix(
      pass(
        `VkSubpassDependency deps[«1→2»] = {\n        ${ENTRY},«→\n        ${designated('        ')},»\n    };`,
        '«1→2»',
        'deps',
      ),
      'main.c',
    ));
  it('does not take the zero of {0} for an element', () =>
    checkFix(
      pass(
        `VkSubpassDependency deps[«1→2»] = {0};\n    deps[0].dstSubpass = 1;«→\n${assignments('deps[1]')}»`,
        '«1→2»',
        'deps',
      ),
      'main.c',
    ));
  it('extends a list of variables', () =>
    checkFix(
      pass(
        `VkSubpassDependency first = ${ENTRY};\n    VkSubpassDependency deps[] = {first«→, ${designated('    ')}»};`,
        '«1→2»',
        'deps',
      ),
      'main.c',
    ));
  it('gives a std::array the braces that a second element needs', () =>
    checkFix(
      pass(
        `std::array<VkSubpassDependency, «1→2»> deps = «→{»{${ENTRY}«→, ${positional('    ')}}»};`,
        'deps.size()',
        'deps.data()',
      ),
    ));
  it('leaves a count that follows the size', () =>
    checkFix(
      pass(
        `VkSubpassDependency deps[] = {\n        ${ENTRY}«→,\n        ${positional('        ')}»\n    };`,
        'sizeof deps / sizeof deps[0]',
        '&deps[0]',
      ),
    ));
  it('extends a std::array', () =>
    checkFix(
      pass(
        `std::array<VkSubpassDependency, «1→2»> deps = {{\n        ${ENTRY},«→\n        ${positional('        ')},»\n    }};`,
        '(uint32_t)deps.size()',
        'deps.data()',
      ),
    ));
  it('assigns the next element of a zeroed array', () =>
    checkFix(
      pass(
        `std::array<VkSubpassDependency, «1→2»> deps{};\n    deps[0].dstSubpass = 1;«→\n${assignments('deps[1]')}»`,
        'uint32_t(deps.size())',
        'deps.data()',
      ),
    ));
  it('assigns every member where the array has no initializer', () => {
    const rest = indented(
      '    ',
      ['srcAccessMask', 'dstAccessMask', 'dependencyFlags'].map((name) => `deps[1].${name} = 0;`),
    );
    checkFix(
      pass(
        `VkSubpassDependency deps[«1→2»];\n    deps[0] = ${ENTRY};«→\n${assignments('deps[1]')}${rest}»`,
        '«1→2»',
        'deps',
      ),
    );
  });
  it('pushes onto a vector, past its branches', () =>
    checkFix(
      pass(
        `std::vector<VkSubpassDependency> deps;\n    if (wide) deps.push_back(${ENTRY});«→\n    deps.push_back(VkSubpassDependency${positional('    ')});\n»`,
        'static_cast<uint32_t>(deps.size())',
        'deps.data()',
      ),
      'main.cpp',
      0,
    ));
  it('makes an array of a single struct', () =>
    checkFix(
      pass(
        `VkSubpassDependency dep{};\n    dep.dstSubpass = 1;«→\n    VkSubpassDependency addedDependency{};${assignments('addedDependency')}
    const VkSubpassDependency dependencies[] = {dep, addedDependency};\n»`,
        '«1→2»',
        '«&dep→dependencies»',
      ),
    ));
  it('makes an array of a compound literal', () =>
    checkFix(
      pass('', '«1→2»', `«&(VkSubpassDependency)→(VkSubpassDependency[]){»${ENTRY}«→, ${designated('    ')}}»`),
      'main.c',
    ));

  it('declares the first dependency of a pass that assigns its members', () =>
    checkFix(
      `void make(VkDevice device) {
    VkSubpassDescription subpasses[2] = {};«→
    VkSubpassDependency dependency{};${assignments('dependency')}
»
    // The pass.
    VkRenderPassCreateInfo info{};
    info.subpassCount = 2;
    info.pSubpasses = subpasses;«→
    info.dependencyCount = 1;
    info.pDependencies = &dependency;»
    VkRenderPass pass;
    vkCreateRenderPass(device, &info, nullptr, &pass);
}`,
      'main.cpp',
      1,
    ));
  it('declares the first dependency of a pass that is written in the call', () =>
    checkFix(
      `void make(VkDevice device, VkRenderPass *pass) {«→
    const VkSubpassDependency dependency = ${designated('    ')};
»
    vkCreateRenderPass(device, &(VkRenderPassCreateInfo){
        .subpassCount = 2,
        .pSubpasses = (VkSubpassDescription[]){{0}, {0}},
        .dependencyCount = «0→1»,«→
        .pDependencies = &dependency,»
    }, NULL, pass);
}`,
      'main.c',
      1,
    ));

  const hpp = (lines: string, tail: string) => `void make(vk::Device device) {
    std::array<vk::SubpassDescription, 2> subpasses;${lines}
    vk::RenderPassCreateInfo info${tail};
    (void)device.createRenderPass(info);
}`;
  const declared = (name: string) => `\n    vk::SubpassDependency ${name}{};${assignments(name, HPP_COLOR)}`;
  it('follows a vulkan.hpp constructor that takes containers', () =>
    checkFix(
      hpp(
        `«→${declared('dependency')}\n»`,
        '({}, {}, subpasses)«→;\n    info.dependencyCount = 1;\n    info.pDependencies = &dependency»',
      ),
      'main.cpp',
      1,
    ));
  it('follows vulkan.hpp setters', () =>
    checkFix(
      hpp(
        `«→${declared('dependency')}\n»`,
        ';\n    info.setSubpasses(subpasses);«→\n    info.setDependencyCount(1);\n    info.setPDependencies(&dependency);»\n    (void)0',
      ),
      'main.cpp',
      1,
    ));
  it('hands vulkan.hpp an array in place of a single struct', () =>
    checkFix(
      hpp(
        `\n    vk::SubpassDependency dep(0, 1);«→${declared('addedDependency')}\n    const std::array<vk::SubpassDependency, 2> dependencies = {dep, addedDependency};\n»`,
        '({}, {}, subpasses, «dep→dependencies»)',
      ),
    ));

  it('completes a create info that a header began', () => {
    const source = `#include "blank.h"\n${pass('', '0', '0')}`
      .replace(/info = .*/, 'info = blank();')
      .replace(/.*(dependencyCount|pDependencies).*\n/g, '');
    const files = {
      'blank.h': 'inline VkRenderPassCreateInfo blank() { VkRenderPassCreateInfo info{}; return info; }',
    };
    const analysis = analyze(source, { files });
    const edits = editsFor({ changes: [change(analysis.passes[0].variants[0].pass) as Change] }, analysis);
    const { dependencies } = analyze(applyEdits(source, edits), { files }).passes[0].variants[0].pass;
    assert.deepEqual(
      dependencies.indexed.map(({ dstSubpass }) => dstSubpass.value),
      [1n],
    );
  });

  it('chains setters to a temporary of vulkan.hpp', () =>
    checkFix(
      `void make(vk::Device device) {
    std::array<vk::SubpassDescription, 2> subpasses;«→${declared('dependency')}\n»
    (void)device.createRenderPass(vk::RenderPassCreateInfo({}, {}, subpasses)«→.setDependencyCount(1).setPDependencies(&dependency)»);
}`,
      'main.cpp',
      1,
    ));
  it('leaves a count that is zero on one path only', () => {
    const declarations = `std::vector<VkSubpassDependency> deps;\n    if (wide) deps.push_back(${ENTRY});`;
    const source = pass(declarations, 'deps.size()', '!deps.empty() ? deps.data() : nullptr');
    const analysis = analyze(source);
    const empty = analysis.passes[0].variants.find(({ pass }) => pass.dependencies.length === 0).pass;
    assert.equal(editsFor({ changes: [change(empty) as Change] }, analysis), undefined);
  });
  it('leaves a size that is a named constant', () =>
    checkNoFix(pass(`const int kCount = 1;\n    VkSubpassDependency deps[kCount] = {${ENTRY}};`, 'kCount', 'deps'), {
      change,
    }));
  it('leaves an array of which one path reads only part', () =>
    checkNoFix(pass(`VkSubpassDependency deps[] = {${ENTRY}, ${ENTRY}};`, 'wide ? 2 : 1', 'deps'), { change }));
  it('leaves a single struct that changes after its address is taken', () =>
    checkNoFix(pass(`VkSubpassDependency dep = ${ENTRY};`, '1', '&dep;\n    dep.dstSubpass = 1'), { change }));

  it('gives code that compiles', checker.compileAll);
});
