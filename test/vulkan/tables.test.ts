import assert from 'node:assert/strict';
import fc from 'fast-check';
import { table } from '../../scripts/generate/emit';
import { commandInfo } from '../../server/src/vulkan/commands';
import {
  allBits,
  constant,
  constantInfo,
  enumValues,
  flagNames,
  nameOf,
  providersOf,
  splitBits,
} from '../../server/src/vulkan/constants';
import { formatInfo } from '../../server/src/vulkan/formats';
import { structInfo, structOfSType, structsExtending } from '../../server/src/vulkan/structs';
import { Table } from '../../server/src/vulkan/table';
import { typeInfo } from '../../server/src/vulkan/types';
import { specLink, vuidsOf } from '../../server/src/vulkan/vuids';

const member = (struct, name) => structInfo(struct).members.find((candidate) => candidate.name === name);

describe('generated tables', () => {
  it('find exactly the rows that were written', () => {
    const key = fc.stringMatching(/^[aB_1]{1,4}$/);
    const property = fc.property(fc.uniqueArray(key), key, (keys, other) => {
      const body = table(keys.map((name) => [name, `of ${name}`, '']));
      const rows = new Table(() => `// a|header\n${body}`);
      for (const name of [...keys, other]) {
        assert.deepEqual(rows.find(name), keys.includes(name) ? [`of ${name}`, ''] : undefined);
      }
    });
    fc.assert(property, { seed: 1 });
  });

  it('know nothing of other names', () => {
    for (const name of ['', 'Vk', 'VK_', 'vk', 'VkMine', 'constructor', 'VkSubpassDependency|', 'VK_TRUE\n']) {
      for (const lookUp of [typeInfo, structInfo, commandInfo, constantInfo, specLink]) {
        assert.equal(lookUp(name), undefined);
      }
      assert.deepEqual([providersOf(name), vuidsOf(name), enumValues(name)], [[], [], []]);
    }
  });

  it('leave out Vulkan SC and disabled extensions', () => {
    assert.equal(structInfo('VkDeviceObjectReservationCreateInfo'), undefined);
    assert.equal(structInfo('VkNativeBufferANDROID'), undefined);
    assert.equal(constantInfo('VK_STRUCTURE_TYPE_NATIVE_BUFFER_ANDROID'), undefined);
  });
});

describe('types', () => {
  it('resolve aliases and tell widths', () => {
    assert.deepEqual(typeInfo('VkPipelineStageFlags2KHR'), {
      name: 'VkPipelineStageFlags2',
      category: 'flags',
      bits: 64,
      enumType: 'VkPipelineStageFlagBits2',
      isBitmask: true,
    });
    const names = [
      'VkAccessFlagBits',
      'VkAccessFlagBits2',
      'VkImageLayout',
      'VkRenderPass',
      'VkBool32',
      'VkDeviceSize',
    ];
    assert.deepEqual(
      names.map(typeInfo).map(({ category, bits, isBitmask }) => `${category} ${bits} ${isBitmask}`),
      ['enum 32 true', 'enum 64 true', 'enum 32 false', 'handle 64 false', 'base 32 false', 'base 64 false'],
    );
  });
});

describe('structures', () => {
  it('keep their members in order, under any spelling', () => {
    assert.equal(structInfo('VkAttachmentReference2KHR'), structInfo('VkAttachmentReference2'));
    assert.deepEqual(
      structInfo('VkAttachmentReference2').members.map(({ name }) => name),
      ['sType', 'pNext', 'attachment', 'layout', 'aspectMask'],
    );
  });

  it('describe pointers, arrays and unions', () => {
    assert.deepEqual(member('VkSubpassDescription', 'pResolveAttachments'), {
      name: 'pResolveAttachments',
      type: 'VkAttachmentReference',
      pointer: 1,
      isConst: true,
      length: 'colorAttachmentCount',
      arraySize: undefined,
      optional: true,
      noAutoValidity: false,
    });
    assert.deepEqual(member('VkTransformMatrixKHR', 'matrix').arraySize, [3, 4]);
    assert.deepEqual(member('VkPhysicalDeviceProperties', 'deviceName').arraySize, [256]);
    assert.equal(member('VkInstanceCreateInfo', 'ppEnabledLayerNames').pointer, 2);
    assert.equal(member('VkRenderPassBeginInfo', 'pClearValues').noAutoValidity, true);
    assert.equal(structInfo('VkClearValue').isUnion, true);
  });

  it('know their chains and their sType', () => {
    assert.ok(structsExtending('VkSubpassDependency2KHR').includes(structInfo('VkMemoryBarrier2')));
    assert.deepEqual(structsExtending('VkSubpassDependency'), []);
    assert.equal(structOfSType(38n).name, 'VkRenderPassCreateInfo');
    assert.equal(structOfSType(constant('VK_STRUCTURE_TYPE_MEMORY_BARRIER_2_KHR')).name, 'VkMemoryBarrier2');
    assert.equal(structOfSType(999n), undefined);
  });
});

describe('commands', () => {
  it('resolve aliases', () => {
    const { name, returns, params } = commandInfo('vkCreateRenderPass2KHR');
    assert.deepEqual([name, returns], ['vkCreateRenderPass2', 'VkResult']);
    assert.deepEqual(
      params.map(({ type, isConst }) => `${isConst ? 'const ' : ''}${type}`),
      ['VkDevice', 'const VkRenderPassCreateInfo2', 'const VkAllocationCallbacks', 'VkRenderPass'],
    );
  });
});

describe('constants', () => {
  it('are exact', () => {
    assert.equal(constant('VK_SUBPASS_EXTERNAL'), 0xffffffffn);
    assert.equal(constant('VK_WHOLE_SIZE'), 2n ** 64n - 1n);
    assert.equal(constant('VK_NULL_HANDLE'), 0n);
    assert.equal(constant('VK_PIPELINE_STAGE_2_COPY_BIT_KHR'), 1n << 32n);
    assert.equal(constant('VK_IMAGE_LAYOUT_PRESENT_SRC_KHR'), 1000001002n);
    assert.equal(constant('VK_ERROR_OUT_OF_DATE_KHR'), -1000001004n);
    assert.throws(() => constant('VK_SUBPASS_EXTERN'), /VK_SUBPASS_EXTERN is not/);
  });

  it('are named canonically', () => {
    assert.equal(
      nameOf('VkAttachmentStoreOp', constant('VK_ATTACHMENT_STORE_OP_NONE_QCOM')),
      'VK_ATTACHMENT_STORE_OP_NONE',
    );
    assert.deepEqual(flagNames('VkDependencyFlags', 0x40000003n), [
      'VK_DEPENDENCY_BY_REGION_BIT',
      'VK_DEPENDENCY_VIEW_LOCAL_BIT',
      '0x40000000',
    ]);
    assert.equal(allBits('VkSampleCountFlags'), 0x7fn);
    assert.equal(enumValues('VkSampleCountFlags').length, 7);
  });

  it('split into bits, also when negative', () => {
    assert.deepEqual(splitBits(0x100000005n), [1n, 4n, 0x100000000n]);
    assert.equal(splitBits(-1n).length, 64);
  });

  it('have the providers of all their spellings', () => {
    const both = [['VK_VERSION_1_3'], ['VK_KHR_synchronization2']];
    assert.deepEqual(providersOf('VK_PIPELINE_STAGE_2_COPY_BIT'), both);
    assert.deepEqual(providersOf('VkMemoryBarrier2KHR'), both);
    assert.deepEqual(providersOf('vkCmdPipelineBarrier2'), both);
    assert.deepEqual(providersOf('VK_IMAGE_LAYOUT_GENERAL'), [['VK_VERSION_1_0']]);
  });
});

describe('formats', () => {
  const format = (name) => formatInfo(constant(`VK_FORMAT_${name}`));

  it('take their aspects from their components', () => {
    const aspects = (name) => ['color', 'depth', 'stencil'].filter((aspect) => format(name)[aspect]).join();
    assert.deepEqual(['B8G8R8A8_SRGB', 'X8_D24_UNORM_PACK32', 'S8_UINT', 'D24_UNORM_S8_UINT'].map(aspects), [
      'color',
      'depth',
      'stencil',
      'depth,stencil',
    ]);
    assert.deepEqual(format('D32_SFLOAT').components, [{ name: 'D', bits: 32, numericFormat: 'SFLOAT' }]);
  });

  it('tell planes and compression', () => {
    assert.equal(format('G8_B8R8_2PLANE_420_UNORM').planes, 2);
    assert.deepEqual([format('BC7_SRGB_BLOCK').compressed, format('R8_UNORM').compressed], [true, false]);
    assert.equal(format('UNDEFINED'), undefined);
  });
});

describe('ids', () => {
  it('link to their chapter', () => {
    const id = 'VUID-VkMemoryBarrier2-srcAccessMask-03911';
    assert.ok(vuidsOf('VkMemoryBarrier2KHR').includes(id));
    assert.equal(specLink(id), `https://docs.vulkan.org/spec/latest/chapters/synchronization.html#${id}`);
    assert.equal(specLink('VUID-VkMemoryBarrier2-srcAccessMask-99999'), undefined);
  });
});
