import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { constant, constantInfo } from '../../server/src/vulkan/constants';
import { hppConstant, hppDefault, hppGlobalConstant, hppSpelling } from '../../server/src/vulkan/hpp';
import { structInfo } from '../../server/src/vulkan/structs';

const INCLUDE = '/usr/include/vulkan';
const PASS_WORDS = /RenderPass|Rendering|Subpass|Attachment|Framebuffer|MemoryBarrier/;
const PASS_ENUMS =
  /^(Format|ImageLayout|StructureType|PipelineBindPoint|Attachment|Subpass|RenderPass|Rendering|Access|PipelineStage|Dependency|SampleCount|ImageAspect|ImageUsage|ResolveMode|Framebuffer)/;

describe('vulkan.hpp names', () => {
  it('map to C names, aliases too', () => {
    assert.equal(hppConstant('PipelineStageFlagBits', 'eTopOfPipe'), 'VK_PIPELINE_STAGE_TOP_OF_PIPE_BIT');
    assert.equal(hppConstant('PipelineStageFlagBits2KHR', 'eCopy'), 'VK_PIPELINE_STAGE_2_COPY_BIT');
    assert.equal(hppConstant('DependencyFlagBits', 'eViewLocalKHR'), 'VK_DEPENDENCY_VIEW_LOCAL_BIT_KHR');
    assert.equal(hppConstant('ImageLayout', 'eTopOfPipe'), undefined);
    assert.equal(hppConstant('Mine', 'eGeneral'), undefined);
    assert.equal(hppGlobalConstant('SubpassExternal'), 'VK_SUBPASS_EXTERNAL');
    assert.equal(hppGlobalConstant('ShaderUnusedKHR'), 'VK_SHADER_UNUSED_KHR');
  });

  it('are spelled for fixes only where every header has them', () => {
    assert.equal(hppSpelling('VK_SAMPLE_COUNT_4_BIT'), 'vk::SampleCountFlagBits::e4');
    assert.equal(hppSpelling('VK_IMAGE_LAYOUT_PRESENT_SRC_KHR'), 'vk::ImageLayout::ePresentSrcKHR');
    assert.equal(hppSpelling('VK_SUBPASS_EXTERNAL'), undefined);
  });

  it('default to the first enumerant', () => {
    const { members } = structInfo('VkAttachmentDescription');
    assert.deepEqual(
      members.filter((member) => hppDefault(member) !== 0n).map((member) => [member.name, hppDefault(member)]),
      [['samples', 1n]],
    );
  });
});

describe('the facts, against the installed headers', () => {
  const matches = (file, pattern) => {
    const found = [...readFileSync(`${INCLUDE}/${file}`, 'utf8').matchAll(pattern)];
    assert.ok(found.length > 100, `too little was read from ${file}`);
    return found;
  };

  before(function () {
    if (!existsSync(`${INCLUDE}/vulkan_enums.hpp`)) this.skip();
  });

  it('have the values of vulkan_core.h', () => {
    const values = matches('vulkan_core.h', /\b(VK_\w+) = (-?\d+|0x[\dA-F]+)(?:ULL)?[,;]/g);
    const ours = values.filter(([, name]) => PASS_ENUMS.test(constantInfo(name)?.type.slice(2) ?? ''));
    assert.ok(ours.length > 1000);
    for (const [, name, value] of ours) assert.equal(constant(name), BigInt(value), name);
  });

  it('have the members of vulkan_core.h', () => {
    const structs = matches('vulkan_core.h', /typedef struct (\w+) \{([^}]*)\}/g);
    for (const [, name, body] of structs.filter(([, name]) => PASS_WORDS.test(name))) {
      const members = [...body.matchAll(/(\w+)(?:\[\w+\])*;/g)].map(([, member]) => member);
      assert.deepEqual(
        structInfo(name).members.map((member) => member.name),
        members,
      );
    }
  });

  it('have the names of vulkan_enums.hpp', () => {
    const enums = matches('vulkan_enums.hpp', /enum class (\w+)[^{;]*\{([^}]*)\}/g);
    for (const [, type, body] of enums.filter(([, type]) => PASS_ENUMS.test(type))) {
      for (const [, member, cName] of body.matchAll(/\b(e\w+)\s*=\s*(VK_\w+)/g)) {
        if (!constantInfo(cName)) continue;
        assert.equal(hppSpelling(cName), `vk::${type}::${member}`);
        assert.equal(constant(hppConstant(type, member)), constant(cName));
      }
    }
  });
});
