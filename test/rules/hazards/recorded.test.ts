import assert from 'node:assert/strict';
import { fixed, found, hazards } from './passes';
import type { Sketch } from './passes';

/** Two images, each with a view and a framebuffer, and `begin0` and `begin1` to draw to them. */
const setUp = (levels = 1) =>
  [0, 1]
    .map(
      (n) => `
    VkImageCreateInfo image_info${n} = {VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO, .mipLevels = ${levels}, .arrayLayers = 1,
      .samples = VK_SAMPLE_COUNT_1_BIT, .usage = unknown, .extent = extent};
    VkImage image${n};
    vkCreateImage(device, &image_info${n}, NULL, &image${n});
    VkImageViewCreateInfo view_info${n} = {VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO, .image = image${n}, .format = format,
      .subresourceRange = range, .viewType = VK_IMAGE_VIEW_TYPE_2D};
    VkImageView view${n};
    vkCreateImageView(device, &view_info${n}, NULL, &view${n});
    VkFramebufferCreateInfo framebuffer_info${n} = {VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO, NULL, 0, pass, 1, &view${n},
      width, height, 1};
    VkFramebuffer framebuffer${n};
    vkCreateFramebuffer(device, &framebuffer_info${n}, NULL, &framebuffer${n});
    VkRenderPassBeginInfo begin${n} = {VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO, NULL, pass, framebuffer${n},
      area, unknown, clears};`,
    )
    .join('');

const begin = (n: number) => `vkCmdBeginRenderPass(commands, &begin${n}, VK_SUBPASS_CONTENTS_INLINE);`;
const END = 'vkCmdEndRenderPass(commands);';
const run = (n: number) => begin(n) + END;
const copy = (n: number) =>
  `vkCmdCopyImageToBuffer(commands, image${n}, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL, buffer, 1, &region);`;
const barrier = (n: number) => `vkCmdPipelineBarrier(commands, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT,
  VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, 0, 0, NULL, 0, NULL, 1,
  &(VkImageMemoryBarrier){VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER, .image = image${n}});`;
const recorded = (pass: Sketch, ...commands: string[]) => ({ ...pass, after: [setUp(), ...commands].join('\n') });

describe('recorded commands', () => {
  describe('that use one depth image twice', () => {
    const pass = {
      attachments: ['format CLEAR/DONT_CARE UNDEFINED>DEPTH'],
      subpasses: ['depth:0:DEPTH'],
      dependencies: ['x>0 LATE:0 EARLY:DW'],
    };

    it('turn the assumption into a warning at the same place', () => {
      const twice = recorded(pass, run(0), run(0));
      assert.deepEqual(hazards(twice), ['warning WAW']);
      assert.equal(found(twice)[0].line, found(pass)[0].line);
      assert.doesNotMatch(found(twice)[0].message, /Assuming/);
      assert.deepEqual(hazards(fixed(twice)), []);
    });

    for (const [name, commands] of Object.entries({
      'another image': [run(0), run(1)],
      'a barrier': [run(0), barrier(0), run(0)],
      'a barrier for another image, which may complete a chain': [run(0), barrier(1), run(0)],
      'code out of sight': [run(0), 'record_more(commands);', run(0)],
      'a new recording': [run(0), 'vkEndCommandBuffer(commands); vkBeginCommandBuffer(commands, how);', run(0)],
    })) {
      it(`prove nothing with ${name}`, () => {
        assert.deepEqual(hazards(recorded(pass, ...commands)), ['information WAW']);
      });
    }
  });

  describe('that copy the result', () => {
    const pass = { attachments: ['format CLEAR/STORE UNDEFINED>COPIED'], subpasses: ['color:0:COLOR'] };

    it('confirm the consumer', () => {
      assert.deepEqual(hazards(recorded(pass, run(0), copy(0))), ['warning RAW']);
      assert.deepEqual(hazards(recorded(pass, run(0), barrier(1), copy(0))), ['warning RAW']);
    });

    it('prove nothing after a barrier, of another image, or of an image with several levels', () => {
      assert.deepEqual(hazards(recorded(pass, run(0), barrier(0), copy(0))), ['information RAW']);
      assert.deepEqual(hazards(recorded(pass, run(0), copy(1))), ['information RAW']);
      assert.deepEqual(hazards({ ...pass, after: setUp(2) + run(0) + copy(0) }), ['information RAW']);
    });

    it('make the next transition wait for the copy', () => {
      const served = { ...pass, dependencies: ['0>x OUTPUT:CW TRANSFER:TRANSFER_READ'] };
      const again = recorded(served, run(0), copy(0), run(0));
      assert.deepEqual(hazards(again), ['warning WAR']);
      assert.deepEqual(hazards(fixed(again)), []);
    });
  });

  it("order a load after another pass's final transition", () => {
    const overlay = `attachments[0].loadOp = VK_ATTACHMENT_LOAD_OP_LOAD;
      attachments[0].initialLayout = VK_IMAGE_LAYOUT_GENERAL;
      subpasses[0].pColorAttachments = &(VkAttachmentReference){0, VK_IMAGE_LAYOUT_GENERAL};
      vkCreateRenderPass(device, &info, NULL, &begin0.renderPass);`;
    const pass = (dst: string) => ({
      attachments: ['format CLEAR/STORE UNDEFINED>GENERAL'],
      subpasses: ['color:0:COLOR'],
      dependencies: [`0>x OUTPUT:CW ${dst}`],
    });
    assert.deepEqual(hazards(recorded(pass('BOTTOM:0'), run(0), overlay, run(0))), ['warning RAW']);
    assert.deepEqual(hazards(recorded(pass('OUTPUT:CR'), run(0), overlay, run(0))), []);
  });

  it("prove nothing about a load in a later subpass after the previous frame's transition", () => {
    const pass = (...subpasses: string[]) => ({ attachments: ['format LOAD/STORE COLOR>COLOR'], subpasses });
    const frame = (steps: number) =>
      begin(0) + 'vkCmdNextSubpass(commands, VK_SUBPASS_CONTENTS_INLINE);'.repeat(steps) + END;
    const link = (src: number) => [`${src}>${src + 1} OUTPUT:CW OUTPUT:CW`];
    const first = { ...pass('color:0:COLOR', 'color:0:GENERAL'), dependencies: link(0) };
    const second = { ...pass('', 'color:0:COLOR', 'color:0:GENERAL'), dependencies: link(1) };
    assert.deepEqual(hazards(recorded(first, frame(1), frame(1))), ['warning RAW']);
    assert.deepEqual(hazards(recorded(second, frame(2), frame(2))), ['information RAW']);
  });

  it('confirm an input attachment read by a draw in its subpass', () => {
    const pass = {
      attachments: ['format CLEAR/DONT_CARE UNDEFINED>GENERAL'],
      subpasses: ['color:0:COLOR', 'input:0:SAMPLED'],
      dependencies: ['0>1 OUTPUT:CW FRAGMENT:SHADER_READ'],
    };
    const [next, draw] = [
      'vkCmdNextSubpass(commands, VK_SUBPASS_CONTENTS_INLINE);',
      'vkCmdDraw(commands, 3, 1, 0, 0);',
    ];
    assert.deepEqual(hazards(recorded(pass, begin(0), next, draw, END)), ['warning RAW']);
    assert.deepEqual(hazards(recorded(pass, begin(0), draw, next, END)), ['information RAW']);
  });

  it('that draw nothing leave the store of an input attachment with nothing before it', () => {
    const pass = {
      attachments: ['format CLEAR/DONT_CARE UNDEFINED>GENERAL'],
      subpasses: ['color:0:COLOR', 'input:0:SAMPLED'],
      dependencies: ['0>1 OUTPUT:CW FRAGMENT:INPUT'],
    };
    const next = 'vkCmdNextSubpass(commands, VK_SUBPASS_CONTENTS_INLINE);';
    const running = (work: string) => recorded(pass, begin(0), next, work, END);
    assert.deepEqual(hazards(running('')), ['information WAW']);
    assert.deepEqual(hazards(fixed(running(''))), []);
    for (const work of [
      'vkCmdDraw(commands, 3, 1, 0, 0);',
      'if (unknown) vkCmdDraw(commands, 3, 1, 0, 0);',
      'vkCmdExecuteCommands(commands, 1, &secondary);',
      'draw_scene(commands);',
    ]) {
      assert.deepEqual(hazards(running(work)), [], work);
    }
  });

  it('that draw nothing leave a resolve with nothing before it', () => {
    const pass = {
      attachments: ['format CLEAR/NONE UNDEFINED>GENERAL x4', 'format DONT_CARE/STORE UNDEFINED>GENERAL'],
      subpasses: ['color:0:COLOR', 'color:0:GENERAL resolve:1:COLOR'],
      dependencies: ['0>1 OUTPUT:CW OUTPUT:CW', 'x>0 OUTPUT:CW OUTPUT:CW'],
    };
    const next = 'vkCmdNextSubpass(commands, VK_SUBPASS_CONTENTS_INLINE);';
    assert.deepEqual(hazards(recorded(pass, begin(0), next, END)), ['information RAW']);
    assert.deepEqual(hazards(recorded(pass, begin(0), next, 'vkCmdDraw(commands, 3, 1, 0, 0);', END)), []);
  });

  it('confirm an early transition by the stage at which the submission waits', () => {
    const pass = { attachments: ['format CLEAR/STORE UNDEFINED>PRESENT'], subpasses: ['color:0:COLOR'] };
    const submitted = (stage: string, first = '') =>
      recorded(
        pass,
        `vkBeginCommandBuffer(commands, how); ${first} ${run(0)} vkEndCommandBuffer(commands);
        VkPipelineStageFlags stage = VK_PIPELINE_STAGE_${stage}_BIT;
        VkSubmitInfo submit = {VK_STRUCTURE_TYPE_SUBMIT_INFO, NULL, 1, &acquired, &stage, 1, &commands};
        vkQueueSubmit(queue, 1, &submit, VK_NULL_HANDLE);`,
      );
    assert.deepEqual(hazards(submitted('COLOR_ATTACHMENT_OUTPUT')), ['warning WAR']);
    assert.deepEqual(hazards(submitted('TOP_OF_PIPE')), ['information WAR']);
    assert.deepEqual(hazards(submitted('COLOR_ATTACHMENT_OUTPUT', barrier(0))), ['information WAR']);
    const earlier = 'vkQueueSubmit(queue, 1, &other, VK_NULL_HANDLE);';
    assert.deepEqual(hazards(submitted('COLOR_ATTACHMENT_OUTPUT', earlier)), ['information WAR']);
  });
});
