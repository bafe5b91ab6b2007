import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { refactorings } from '../../server/src/ide/refactor';
import { applyEdits } from '../../server/src/ide/text-edit';
import { structsIn } from '../../server/src/model/values';
import { analyze } from '../support/check';
import { analyzeAt, withCursor } from '../support/cursor';

const example = (name: string) => fs.readFileSync(path.join(__dirname, '../../examples', name), 'utf8');
const results = { c: [], cpp: [] };

/** All that the passes mean, whichever version of the structs says it. */
function meaningOf({ passes }) {
  const values = (element) =>
    Object.entries(element).flatMap(([key, { kind, value }]: [string, { kind?; value? }]) =>
      kind === 'scalar' && key !== 'aspectMask' ? `${key} ${value}` : [],
    );
  const defined = (element) => values(Object.fromEntries(Object.entries(element).filter(([, value]) => value)));
  return passes.flatMap(({ variants }) =>
    variants.map(({ condition, pass }) => ({
      condition,
      attachments: pass.attachments.items.map(defined),
      subpasses: pass.subpasses.items.map((subpass) => [
        defined(subpass),
        subpass.references.map((reference) => [reference.role, defined(reference)]),
        subpass.preserves.items.map(({ value }) => value),
      ]),
      dependencies: pass.dependencies.items.map(defined),
      correlations: pass.correlationMasks?.items.map(({ value }) => value) ?? [],
    })),
  );
}

const faultsOf = ({ diagnostics }) => diagnostics.filter(({ severity }) => /error|warning/.test(severity));

function offered(marked: string, title: RegExp, name: string, files?) {
  const { analysis, offset, source } = analyzeAt(marked, { name, files });
  const found = refactorings(analysis, offset).find((refactoring) => title.test(refactoring.title));
  return { analysis, after: found && applyEdits(source, found.edits) };
}

/** Applies the refactoring, holds the new model against the old one, and keeps the result for the compiler. */
function refactor(marked: string, title: RegExp, name = 'main.cpp', files?) {
  const { analysis, after } = offered(marked, title, name, files);
  assert.ok(after, 'the refactoring is not offered');
  const again = analyze(after, { name, files });
  assert.ok(meaningOf(analysis).length > 0);
  assert.deepEqual(meaningOf(again), meaningOf(analysis), after);
  assert.equal(faultsOf(again).length, faultsOf(analysis).length, `${faultsOf(again).map((fault) => fault.message)}`);
  results[analysis.language].push(after);
  return { after, again };
}

const atCall = (source: string) => source.replace(/\b(vkC|c)reateRenderPass(Unique)?\(/, '‸$&');

function upgrade(source: string, name?: string) {
  const { after, again } = refactor(atCall(source), /^Upgrade/, name);
  for (const { pass } of again.passes[0].variants) {
    for (const { type, members } of structsIn(pass.struct)) {
      assert.match(type, /2$/);
      const unwritten = Object.values(members).filter(({ origin }) => origin.how === 'uninitialized');
      assert.deepEqual(
        unwritten.map(({ member }) => member),
        [],
        after,
      );
    }
  }
  return after;
}

function includesAll(text: string, ...parts: string[]) {
  for (const part of parts) assert.ok(text.includes(part), `lacks ${part}:\n${text}`);
}

const POSITIONAL = `void make(VkDevice device, VkRenderPass *pass) {
    VkAttachmentDescription target = {0, VK_FORMAT_D24_UNORM_S8_UINT, VK_SAMPLE_COUNT_1_BIT, VK_ATTACHMENT_LOAD_OP_CLEAR,
        VK_ATTACHMENT_STORE_OP_STORE, VK_ATTACHMENT_LOAD_OP_CLEAR, VK_ATTACHMENT_STORE_OP_STORE,
        VK_IMAGE_LAYOUT_UNDEFINED, VK_IMAGE_LAYOUT_GENERAL};
    VkAttachmentReference drawn = {0, VK_IMAGE_LAYOUT_GENERAL}, read = {0, VK_IMAGE_LAYOUT_GENERAL};
    VkSubpassDescription subpasses[] = {
        {0, VK_PIPELINE_BIND_POINT_GRAPHICS, 0, NULL, 0, NULL, NULL, &drawn, 0, NULL},
        {0, VK_PIPELINE_BIND_POINT_GRAPHICS, 1, &read},
    };
    VkSubpassDependency links[] = {
        {VK_SUBPASS_EXTERNAL, 0, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, VK_PIPELINE_STAGE_ALL_GRAPHICS_BIT},
        {
            0, // the depth pass
            1,
            VK_PIPELINE_STAGE_ALL_GRAPHICS_BIT,
            VK_PIPELINE_STAGE_ALL_GRAPHICS_BIT,
            VK_ACCESS_MEMORY_WRITE_BIT,
            VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT,
            VK_DEPENDENCY_BY_REGION_BIT
        },
    };
    VkRenderPassCreateInfo info = {VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO, NULL, 0, 1, &target, 2, subpasses, 2, links};
    vkCreateRenderPass(device, &info, NULL, pass);
}
`;

const ASSIGNED = `void make(VkDevice device, VkRenderPass *pass, bool isLate) {
    std::vector<VkAttachmentDescription> attachments(2);
    std::vector<VkAttachmentReference> colors;
    for (uint32_t i = 0; i < 2; i++) {
        attachments[i].format = VK_FORMAT_R8_UNORM;
        attachments[i].samples = VK_SAMPLE_COUNT_1_BIT;
        attachments[i].loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR;
        attachments[i].finalLayout = VK_IMAGE_LAYOUT_GENERAL;
        colors.push_back({i, VK_IMAGE_LAYOUT_GENERAL});
    }
    VkSubpassDescription subpasses[2] = {};
    subpasses[0].colorAttachmentCount = static_cast<uint32_t>(colors.size());
    subpasses[0].pColorAttachments = colors.data();
    subpasses[1].pipelineBindPoint = VK_PIPELINE_BIND_POINT_GRAPHICS;

    VkSubpassDependency link;
    link.srcSubpass      = 0;
    link.dstSubpass      = 1;
    link.srcStageMask    = VK_PIPELINE_STAGE_VERTEX_SHADER_BIT;
    link.dstStageMask    = VK_PIPELINE_STAGE_VERTEX_SHADER_BIT;
    link.srcAccessMask   = 0;
    link.dstAccessMask   = 0;
    link.dependencyFlags = VK_DEPENDENCY_VIEW_LOCAL_BIT;
    if (isLate) link.srcStageMask = VK_PIPELINE_STAGE_FRAGMENT_SHADER_BIT;

    const uint32_t viewMasks[] = {0x3, 0x6};
    const int32_t viewOffset = -1;
    VkRenderPassMultiviewCreateInfo views = {VK_STRUCTURE_TYPE_RENDER_PASS_MULTIVIEW_CREATE_INFO};
    views.subpassCount = 2;
    views.pViewMasks = viewMasks;
    views.dependencyCount = 1;
    views.pViewOffsets = &viewOffset;

    VkRenderPassCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO,
        .pNext = &views,
        .attachmentCount = 2,
        .pAttachments = attachments.data(),
        .subpassCount = 2,
        .pSubpasses = subpasses,
        .dependencyCount = 1,
        .pDependencies = &link,
    };
    vkCreateRenderPass(device, &info, nullptr, pass);
}
`;

const HPP = `vk::UniqueRenderPass make(vk::Device device) {
    vk::AttachmentDescription target({}, vk::Format::eR8Unorm, vk::SampleCountFlagBits::e1, vk::AttachmentLoadOp::eClear);
    target.finalLayout = vk::ImageLayout::eGeneral;
    vk::AttachmentReference drawn{0, vk::ImageLayout::eGeneral};
    std::array<vk::AttachmentReference, 2> read = {
        vk::AttachmentReference(0, vk::ImageLayout::eGeneral),
        vk::AttachmentReference().setAttachment(0).setLayout(vk::ImageLayout::eGeneral),
    };
    std::vector<vk::SubpassDescription> subpasses;
    subpasses.emplace_back(vk::SubpassDescription({}, vk::PipelineBindPoint::eGraphics, 0, nullptr, 1, &drawn));
    subpasses.push_back(vk::SubpassDescription({}, vk::PipelineBindPoint::eGraphics, read));
    vk::SubpassDependency link(0, 1, vk::PipelineStageFlagBits::eAllGraphics, vk::PipelineStageFlagBits::eAllGraphics,
                               vk::AccessFlagBits::eMemoryWrite, vk::AccessFlagBits::eMemoryRead | vk::AccessFlagBits::eMemoryWrite);
    return device.createRenderPassUnique(vk::RenderPassCreateInfo({}, target, subpasses, link));
}
`;

describe('refactoring', () => {
  describe('to a designated initializer', () => {
    const convert = (phrase: string, title = /^Convert to/, name = 'main.c') =>
      refactor(withCursor(POSITIONAL, phrase), title, name).after;
    const isOffered = (marked: string, name = 'main.c') => offered(marked, /^Convert/, name).after !== undefined;

    it('names each value and keeps the layout', () => {
      includesAll(
        convert('0, // the ‸depth'),
        '    .srcSubpass = 0, // the depth pass\n            .dstSubpass = 1,\n',
      );
    });

    it('takes only the list under the cursor, also in C++', () => {
      const after = convert('read = {‸0', /^Convert to.*C\+\+20/, 'main.cpp');
      includesAll(after, 'drawn = {0, VK', 'read = {.attachment = 0, .layout = VK_IMAGE_LAYOUT_GENERAL};');
    });

    it('can take all the elements of an array', () => {
      const after = convert('1, ‸&read', /^Convert all 2/);
      includesAll(after, '.pDepthStencilAttachment = &drawn', '.pInputAttachments = &read}');
    });

    it('handles a compound literal inside another initializer', () => {
      const source = POSITIONAL.replace('1, &read', '1, &(VkAttachmentReference){‸0, read.layout}');
      includesAll(refactor(source, /^Convert to/, 'main.c').after, '1, &(VkAttachmentReference){.attachment = 0,');
    });

    it('is not offered where an item may not be a member', () => {
      const withReference = (declaration: string, pointer = '&read') =>
        POSITIONAL.replace(/, read = .*/, `;\n${declaration}`).replace('&read', pointer);
      assert.ok(isOffered(withReference('VkAttachmentReference read = {‸0, 1};')));
      assert.ok(!isOffered(withReference('#define BOTH 0, 1\nVkAttachmentReference read = {‸BOTH};')));
      assert.ok(!isOffered(withReference('VkAttachmentReference read = {‸0,\n#if 1\n1\n#endif\n};')));
      assert.ok(!isOffered(withReference('VkAttachmentReference read = {‸0};')));
      assert.ok(!isOffered(withReference('VkAttachmentReference read = {‸0, .layout = 1};')));
      assert.ok(!isOffered(withReference('VkAttachmentReference read[] = {‸0, 1};', 'read')));
      assert.ok(!isOffered(withReference('struct { VkAttachmentReference r; } in = {‸0, 1};', '&in.r')));
      const array = 'std::array<VkAttachmentReference, 1> read = {{‸0, VK_IMAGE_LAYOUT_GENERAL}};';
      assert.ok(!isOffered(withReference(array, 'read.data()'), 'main.cpp'));
    });

    it('is not offered for vulkan.hpp', () => {
      assert.ok(!isOffered(withCursor(HPP, 'drawn{‸0'), 'main.cpp'));
    });
  });

  describe('to version 2', () => {
    it('extends positional lists, and gives an input all the aspects of its format', () => {
      for (const name of ['main.c', 'main.cpp']) {
        includesAll(
          upgrade(POSITIONAL, name),
          'VK_IMAGE_LAYOUT_GENERAL, VK_IMAGE_ASPECT_DEPTH_BIT | VK_IMAGE_ASPECT_STENCIL_BIT};',
          'VK_PIPELINE_BIND_POINT_GRAPHICS, 0, 1, &read}',
          'vkCreateRenderPass2(device',
        );
      }
    });

    it('extends designated lists, and a static helper that only this pass uses', () => {
      const after = upgrade(example('deferred.c'), 'main.c');
      includesAll(after, 'static VkAttachmentDescription2 cleared', 'DEPTH, sampled, VK_IMAGE_ASPECT_DEPTH_BIT}');
    });

    it('moves the view mask and the correlation masks, and writes one sType for a struct and its copies', () => {
      const after = upgrade(example('multiview.cpp'));
      includesAll(
        after,
        'scene.viewMask = kBothEyes;',
        'INFO_2;\n    info.correlatedViewMaskCount = 1;',
        'info.pCorrelatedViewMasks = &kBothEyes;',
      );
      assert.equal(after.match(/TYPE_ATTACHMENT_DESCRIPTION_2/g).length, 1);
      assert.doesNotMatch(after, /multiview|\n\n\n/);
    });

    it('moves masks and offsets that differ, through loops, branches and an uninitialized struct', () => {
      const after = upgrade(ASSIGNED);
      includesAll(
        after,
        'subpasses[1].viewMask = 0x6;',
        'link.viewOffset      = -1;',
        'link.pNext           = nullptr;',
      );
      assert.doesNotMatch(after, /viewMasks|int32_t viewOffset|views\b/);
    });

    it('empties {0} in C++, where the new first member cannot take a 0', () => {
      const source = example('multiview.cpp')
        .replace('color{};', 'color = {0};')
        .replace('dependencies{};', 'dependencies = {{0}};');
      includesAll(upgrade(source), 'color = {};', 'dependencies = {{}};');
    });

    it('takes one of two passes that have a block each', () => {
      const body = POSITIONAL.slice(POSITIONAL.indexOf('{'));
      const source = `void make(VkDevice device, VkRenderPass *pass) {\n${body}${body}}`;
      const { after, again } = refactor(atCall(source), /^Upgrade/);
      assert.deepEqual(
        again.passes.map(({ variants }) => variants[0].pass.version),
        [2, 1],
      );
      assert.ok(after.endsWith(`${body}}`));
    });

    it('does the work of a header that only sets sType, and of no other', () => {
      const source = `#include "blank.h"\n${POSITIONAL}`.replace(
        /info = .*/,
        `info = blank();
        info.attachmentCount = 1; info.pAttachments = &target; info.subpassCount = 2; info.pSubpasses = subpasses;
        info.dependencyCount = 2; info.pDependencies = links;`,
      );
      const header = (more: string) => ({
        'blank.h': `inline VkRenderPassCreateInfo blank() {
          VkRenderPassCreateInfo info{}; info.sType = VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO; ${more} return info; }`,
      });
      const { after } = refactor(atCall(source), /^Upgrade/, 'main.cpp', header(''));
      includesAll(after, 'info = {};\n    info.sType = VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO_2;');
      for (const more of ['info.flags = 2;', 'count();'])
        assert.equal(offered(atCall(source), /^Upgrade/, 'main.cpp', header(more)).after, undefined);
    });

    it('handles the constructors and setters of vulkan.hpp', () => {
      includesAll(
        upgrade(HPP),
        'vk::ImageLayout::eGeneral, vk::ImageAspectFlagBits::eColor)',
        '.setAspectMask(vk::ImageAspectFlagBits::eColor)',
        'vk::PipelineBindPoint::eGraphics, 0, read)',
        'createRenderPass2Unique',
      );
      upgrade(example('shadow_map_hpp.cpp'));
    });

    const before = (code: string) => POSITIONAL.replace('    vkCreate', `    ${code}\n$&`);
    const obstacles = {
      'a struct is handed to other code': before('log(&links[0]);'),
      'a struct is kept': before('this->saved = target;'),
      'a struct is kept in a container': before('all.push_back(target);'),
      'a struct is a parameter': POSITIONAL.replace('VkDevice device', '$&, VkSubpassDependency unused'),
      'another struct comes from outside': before('VkSubpassDependency other = usual();'),
      'the model misses an initializer': before('VkSubpassDependency other[] = {{0, 1}}; if (0) links[0] = {0, 1};'),
      'a struct is a member': `struct A { VkAttachmentReference read; ${POSITIONAL.replace(', read =', '; read =')} };`,
      'a type has an alias': `typedef VkSubpassDependency Link;\n${POSITIONAL.replace('VkSubpassDependency', 'Link')}`,
      'there is a directive': before('\n#ifdef A\n#endif'),
      'the block shares a struct with the code around it': POSITIONAL.replace(
        '    VkSubpassDescription',
        '{ $&',
      ).replace(/\}\n$/, '} keep(&read); }'),
      'there is a second pass': POSITIONAL.replace(/ +vkCreate.*\n/, '$&$&'),
      'the format of an input is unknown': POSITIONAL.replace('VK_FORMAT_D24_UNORM_S8_UINT', 'depthFormat()'),
      'the chain is unknown': before('info.pNext = chain();'),
      'a view mask is unknown': ASSIGNED.replace('0x6', 'mask()'),
      'the multiview struct has another reader': ASSIGNED.replace('    vkCreate', 'count = views.subpassCount;\n$&'),
      'a loop writes subpasses with different masks': ASSIGNED.replace(
        /subpasses\[1\]\.pipe.*/,
        'for (int i = 0; i < 2; i++) { subpasses[i].flags = 0; }',
      ),
      'a helper has other callers': `${example('deferred.c')}\nvoid other() { cleared(0, 0, 0); }`,
      'a helper is not static': example('deferred.c').replace('static ', ''),
      'the command comes from a table': POSITIONAL.replace('vkCreate', 'table->vkCreate'),
    };
    for (const [obstacle, source] of Object.entries(obstacles)) {
      it(`is not offered when ${obstacle}`, () => {
        const { analysis, after } = offered(atCall(source), /^Upgrade/, /cleared/.test(source) ? 'main.c' : 'main.cpp');
        assert.ok(analysis.passes.length > 0);
        assert.equal(after, undefined);
      });
    }
  });

  it('gives code that compiles', function () {
    if (
      spawnSync('g++', ['-E', '-xc++', '-'], {
        input: '#include <vulkan/vulkan.hpp>',
        stdio: ['pipe', 'ignore', 'ignore'],
      }).status !== 0
    ) {
      this.skip();
    }
    this.timeout(300_000);
    const compile = (flags: string[], input: string) => {
      const { status, stderr } = spawnSync('gcc', [...flags, '-Wall', '-Werror', '-fsyntax-only', '-'], { input });
      assert.equal(status, 0, String(stderr));
    };
    for (const source of results.c) compile(['-xc', '-std=c11'], `#include <vulkan/vulkan.h>\n${source}`);
    const cases = results.cpp.map(
      (source, index) => `namespace case${index} {\n${source.replace(/^#include.*/gm, '')}}`,
    );
    compile(['-xc++', '-std=c++20'], ['#include <vulkan/vulkan.hpp>', ...cases].join('\n'));
  });
});
