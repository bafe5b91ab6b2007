import assert from 'node:assert/strict';
import { implicitRules } from '../../server/src/rules/implicit';
import { codesOf } from '../../server/src/rules/rule';
import { commandInfo } from '../../server/src/vulkan/commands';
import { structInfo } from '../../server/src/vulkan/structs';
import { typeInfo } from '../../server/src/vulkan/types';
import { codes, fixed, passWith, targetWith, vuids } from './dependency-fixtures';
import { chainedTo, everyStruct } from './implicit-fixture';
import type { Change } from './implicit-fixture';

const IMPLICIT = { only: /-(sType|unique|pNext|parameter|requiredbitmask|arraylength|uninitialized)$/ };

/** Changes to the valid program that break an id, and near misses that do not. */
function changesFor(id: string): { wrong: Change[]; right: Change[] } {
  const [, owner, name, family] = id.split('-');
  const variable = owner.slice(2);
  const omit = `${variable}.${name}`;
  const set = (value: string): Change =>
    owner.startsWith('vk') ? { argument: [owner, name, value] } : { then: `${omit} = ${value};` };
  const unset = owner.startsWith('vk') ? [] : [{ omit }];
  if (family === 'sType') return { wrong: [set('0'), ...unset], right: [set('unknown')] };
  if (family === 'pNext') {
    const stranger = 'VkFenceCreateInfo fence = {VK_STRUCTURE_TYPE_FENCE_CREATE_INFO};';
    return { wrong: [{ then: `${stranger} ${omit} = &fence;` }, ...unset], right: [set('NULL'), set('somewhere')] };
  }
  if (family === 'unique') {
    const link = chainedTo(variable);
    const twin = `Vk${link} twin = ${link}; ${variable}.pNext = &twin;`;
    return { wrong: [{ then: `${twin} twin.pNext = &${link};` }], right: [{ then: twin }] };
  }
  if (family !== 'parameter') return { wrong: [set('0')], right: [set('1'), set('unknown')] };

  const members = structInfo(owner)?.members ?? commandInfo(owner)!.params;
  const { type, pointer, length, optional } = members.find((member) => member.name === name)!;
  if (pointer > 0) {
    const dangling = { then: `{ ${type} gone[1] = {0}; ${omit} = gone; }` };
    const wrong = [...unset, ...(unset.length ? [dangling] : []), ...(optional ? [] : [set('NULL')])];
    const right = [set('somewhere'), ...(optional ? [set('NULL')] : [])];
    if (length) wrong.push({ then: `${variable}.${length} = 2;` });
    if (length) right.push({ omit, then: `${variable}.${length} = unknown;` });
    return { wrong, right };
  }
  switch (typeInfo(type)!.category) {
    case 'flags': {
      const foreign = typeInfo(type)!.bits === 64 ? '1ULL << 63' : '1U << 31';
      return { wrong: [set(foreign), set(`unknown | ${foreign}`), ...unset], right: [set('unknown')] };
    }
    case 'enum':
      return { wrong: [set('12345'), ...unset], right: [set('1'), set('unknown')] };
    case 'handle':
      return { wrong: [...unset, ...(optional ? [] : [set('VK_NULL_HANDLE')])], right: optional ? [set('0')] : [{}] };
    default:
      return { wrong: unset, right: [{}] };
  }
}

describe('implicit rules', () => {
  const withBarrier = (change: Change) => ({
    ...change,
    then: `SubpassDependency2.pNext = &MemoryBarrier2; ${change.then ?? ''}`,
  });

  it('accept a valid struct of every type', () => {
    assert.deepEqual(codes(everyStruct(), IMPLICIT), []);
    assert.deepEqual(codes(everyStruct(withBarrier({})), IMPLICIT), []);
  });

  for (const id of codesOf(implicitRules[0]).filter((code) => code.startsWith('VUID'))) {
    it(id, () => {
      const fires = (change: Change) => {
        const source = everyStruct(id.includes('-VkMemoryBarrier2-') ? withBarrier(change) : change);
        return codes(source, { only: new RegExp(`^${id}$`) }).length > 0;
      };
      const { wrong, right } = changesFor(id);
      assert.ok(wrong.length > 0);
      for (const change of wrong) assert.ok(fires(change), `missed ${JSON.stringify(change)}`);
      for (const change of right) assert.ok(!fires(change), `false alarm on ${JSON.stringify(change)}`);
    });
  }

  const story = (source: string, options = {}) =>
    vuids(source, options).map(({ code, text, message }) => [code.replace('VUID-', ''), text, message]);

  it('set the right sType', () => {
    const source = passWith(2, 'dep.sType = VK_STRUCTURE_TYPE_SUBPASS_DESCRIPTION_2;');
    assert.deepEqual(story(source), [
      [
        'VkSubpassDependency2-sType-sType',
        'VK_STRUCTURE_TYPE_SUBPASS_DESCRIPTION_2',
        'sType names VkSubpassDescription2, but a VkSubpassDependency2 needs VK_STRUCTURE_TYPE_SUBPASS_DEPENDENCY_2.',
      ],
    ]);
    assert.ok(fixed(source, 'sType-sType').safe);
  });

  it('blame the chain too when a link has no sType, since Vulkan cannot tell what it is', () => {
    assert.deepEqual(codes(passWith(2, 'dep.pNext = &barrier; barrier.sType = 0;')), [
      'VkMemoryBarrier2-sType-sType',
      'VkSubpassDependency2-pNext-pNext',
    ]);
  });

  it('say where a misplaced struct belongs', () => {
    assert.match(story(passWith(2, 'info.pNext = &multiview;'))[0][2], /; it extends VkRenderPassCreateInfo\.$/);
  });

  it('point at a count that overruns its array, and mend it', () => {
    const source = passWith(1, 'info.dependencyCount = 3;');
    assert.deepEqual(story(source), [
      [
        'VkRenderPassCreateInfo-pDependencies-parameter',
        '3',
        'dependencyCount is 3, but pDependencies points at only 1 element.',
      ],
    ]);
    assert.equal(fixed(source, 'parameter').title, 'Set dependencyCount to 1');
  });

  it('give a forgotten subpassCount one finding, and mend it', () => {
    const source = passWith(1, 'info.subpassCount = 0;');
    assert.deepEqual(codes(source), ['VkRenderPassCreateInfo-subpassCount-arraylength']);
    assert.equal(fixed(source, 'arraylength').title, 'Set subpassCount to 2');
  });

  it('give an element that nobody wrote one finding, and none past the count', () => {
    const pair = 'VkSubpassDependency2 pair[2]; pair[0] = dep; info.pDependencies = pair;';
    assert.deepEqual(codes(passWith(2, pair)), []);
    assert.deepEqual(story(passWith(2, `${pair} info.dependencyCount = 2;`)), [
      [
        'VkRenderPassCreateInfo2-pDependencies-parameter',
        'pair',
        'Vulkan reads pDependencies[1], but it is never initialized.',
      ],
    ]);
  });

  it('name the uninitialized members that have no VUID in one finding', () => {
    const partial = `VkSubpassDependency d; info.pDependencies = &d;
      d.srcStageMask = d.dstStageMask = 1; d.srcAccessMask = d.dstAccessMask = d.dependencyFlags = 0;`;
    assert.deepEqual(
      story(passWith(1, partial)).map(([code, , message]) => [code, message]),
      [
        [
          'vkpass-uninitialized',
          'Vulkan reads srcSubpass and dstSubpass of this VkSubpassDependency, but they are never initialized.',
        ],
      ],
    );
    assert.deepEqual(codes(passWith(1, `${partial} d.srcSubpass = 0; d.dstSubpass = 1;`)), []);
    assert.deepEqual(codes(passWith(1, `${partial} finish(&d);`)), []);
  });

  it('pass over members that Vulkan ignores', () => {
    const ignored: [string, string, string][] = [
      ['AttachmentReference2.aspectMask', '', 'AttachmentReference2.attachment = 0;'],
      [
        'FragmentShadingRateAttachmentInfoKHR.shadingRateAttachmentTexelSize',
        '',
        'AttachmentReference2.attachment = 0;',
      ],
      ['SubpassDescription.pInputAttachments', 'SubpassDescription.inputAttachmentCount = 0;', ''],
      ['SubpassDependency2.srcStageMask', 'SubpassDependency2.pNext = &MemoryBarrier2;', ''],
      ['RenderingAttachmentInfo.loadOp', 'RenderingAttachmentInfo.imageView = VK_NULL_HANDLE;', ''],
      ['RenderingInfo.layerCount', 'RenderingInfo.viewMask = 3;', ''],
    ];
    for (const [omit, ignoring, reading] of ignored) {
      assert.deepEqual(codes(everyStruct({ omit, then: ignoring }), IMPLICIT), [], omit);
      assert.equal(codes(everyStruct({ omit, then: reading }), IMPLICIT).length, 1, omit);
    }
    assert.deepEqual(codes(everyStruct({ omit: 'RenderingAttachmentInfo.clearValue' }), IMPLICIT), []);
  });

  it('want exactly one sample count', () => {
    for (const samples of ['0', '3', 'VK_SAMPLE_COUNT_1_BIT | VK_SAMPLE_COUNT_4_BIT', '128']) {
      assert.deepEqual(codes(everyStruct({ then: `AttachmentDescription.samples = ${samples};` }), IMPLICIT), [
        'VkAttachmentDescription-samples-parameter',
      ]);
    }
  });

  it('notice a constant of another type, though its value is valid', () => {
    const noticed = (statements: string) =>
      story(passWith(1, statements), { only: /constant-of-other-type/ }).map(([, text, message]) => [
        text,
        message.replace(/.*: /, ''),
      ]);
    assert.deepEqual(noticed('dep.dstStageMask |= VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT; dep.dstStageMask |= 8;'), [
      ['VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT', 'in dstStageMask it means VK_PIPELINE_STAGE_EARLY_FRAGMENT_TESTS_BIT.'],
    ]);
    assert.deepEqual(noticed('uint32_t mask = (8 | VK_PIPELINE_STAGE_2_INDEX_INPUT_BIT); dep.dstStageMask = mask;'), [
      ['VK_PIPELINE_STAGE_2_INDEX_INPUT_BIT', 'in dstStageMask it is lost, since the mask has only 32 bits.'],
    ]);
    assert.deepEqual(noticed('subpasses[0].pipelineBindPoint = VK_QUEUE_GRAPHICS_BIT;'), [
      ['VK_QUEUE_GRAPHICS_BIT', 'in pipelineBindPoint it means VK_PIPELINE_BIND_POINT_COMPUTE.'],
    ]);
    for (const value of ['VK_PIPELINE_STAGE_2_VERTEX_SHADER_BIT', 'VK_ACCESS_NONE', 'VK_ACCESS_INDEX_READ_BIT << 2']) {
      assert.deepEqual(noticed(`dep.dstStageMask = ${value};`), []);
    }
  });

  describe('with a target', () => {
    const withAttachment = (members: string) =>
      passWith(
        1,
        `VkAttachmentDescription color = {0, VK_FORMAT_R8G8B8A8_UNORM, 1, 2, .finalLayout = 1}; ${members};
         info.attachmentCount = 1; info.pAttachments = &color;`,
      );
    const on = (target) => ({ ...IMPLICIT, targets: [targetWith(target)] });

    it('want a version or an extension that brings each value', () => {
      const source = withAttachment('color.storeOp = VK_ATTACHMENT_STORE_OP_NONE');
      assert.deepEqual(codes(source, on({ version: '1.2.0' })), ['VkAttachmentDescription-storeOp-parameter']);
      assert.match(vuids(source, on({ version: '1.2.0' }))[0].message, /needs Vulkan 1\.3 or /);
      assert.deepEqual(codes(source, on({ version: '1.3.0' })), []);
      assert.deepEqual(codes(source, on({ extensions: ['VK_EXT_load_store_op_none'] })), []);
      assert.deepEqual(codes(withAttachment('color.storeOp = unknown'), on({})), []);
    });

    it('take it that the devices of a floor can present, but believe a real device', () => {
      const source = withAttachment('color.finalLayout = VK_IMAGE_LAYOUT_PRESENT_SRC_KHR');
      assert.deepEqual(codes(source, on({})), []);
      assert.deepEqual(codes(source, on({ isDevice: true })), ['VkAttachmentDescription-finalLayout-parameter']);
      assert.deepEqual(codes(source, on({ isDevice: true, extensions: ['VK_KHR_swapchain'] })), []);
    });

    it('report a chained struct that the target lacks, and not its values as well', () => {
      const source = passWith(2, 'dep.pNext = &barrier; barrier.srcStageMask = VK_PIPELINE_STAGE_2_INDEX_INPUT_BIT;');
      assert.deepEqual(codes(source, on({ version: '1.2.0' })), ['VkSubpassDependency2-pNext-pNext']);
      assert.deepEqual(codes(source, on({ version: '1.3.0' })), []);
    });
  });
});
