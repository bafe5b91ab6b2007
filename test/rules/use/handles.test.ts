import assert from 'node:assert/strict';
import { checkFindings, findings } from '../../support/check';
import { BEGIN, THEN, beginProgram, framebufferProgram, renderingProgram } from './programs';
import { fixed } from './table';

const COUNT = 'VUID-VkFramebufferCreateInfo-attachmentCount-00876';
const CLEARS = 'VUID-VkRenderPassBeginInfo-clearValueCount-00902';
const SUBPASS = 'VUID-VkGraphicsPipelineCreateInfo-renderPass-06046';
const EARLY_END = 'VUID-vkCmdEndRenderPass-None-00910';
const only = /^VUID/;

/** Statements that create, in `handle`, a pass whose attachments are all cleared. */
const createPass = (handle: string, attachments = 2, subpasses = 1) => `
  VkAttachmentDescription all[${attachments}] = {};
  for (int i = 0; i < ${attachments}; i++) {
    all[i].format = format;
    all[i].samples = VK_SAMPLE_COUNT_1_BIT;
    all[i].loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR;
    all[i].finalLayout = VK_IMAGE_LAYOUT_GENERAL;
  }
  VkSubpassDescription steps[${subpasses}] = {};
  VkRenderPassCreateInfo info = {VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO, 0, 0, ${attachments}, all, ${subpasses}, steps};
  vkCreateRenderPass(device, &info, 0, &${handle});`;

const expect = (code?: string) => (code ? `// expect: ${code}` : '');

const createFramebuffer = (handle: string, count: number, code?: string) => `
  VkFramebufferCreateInfo fb = {VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO};
  fb.renderPass = ${handle};
  fb.attachmentCount = ${count}; ${expect(code)}
  fb.pAttachments = views;
  fb.width = fb.height = fb.layers = 1;
  vkCreateFramebuffer(device, &fb, 0, &framebuffer);`;

const beginPass = (handle: string, count: number, code?: string) => `
  VkRenderPassBeginInfo begin = {VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO, 0, ${handle}, framebuffer, area};
  begin.clearValueCount = ${count}; ${expect(code)}
  begin.pClearValues = clears;
  vkCmdBeginRenderPass(cmd, &begin, VK_SUBPASS_CONTENTS_INLINE);`;

const STATE = `VkDevice device; VkFormat format; VkImageView *views; VkClearValue *clears; VkRect2D area;
  VkCommandBuffer cmd; VkFramebuffer framebuffer; VkRenderPass pass, overlay;`;

describe('following a pass', () => {
  it('through a global', () => {
    checkFindings(
      `${STATE}
      void make_pass(void) { ${createPass('pass', 2, 2)} }
      void make_framebuffer(void) { ${createFramebuffer('pass', 1, COUNT)} }
      void draw(void) { ${beginPass('pass', 1, CLEARS)}
        vkCmdEndRenderPass(cmd); // expect: ${EARLY_END}
      }`,
      { name: 'main.c', only },
    );
  });

  it('into a struct that a helper without arguments starts', () => {
    checkFindings(
      `${STATE}
      VkRenderPassBeginInfo beginInfo() {
        VkRenderPassBeginInfo begin{VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO};
        begin.clearValueCount = 1; ${expect(CLEARS)}
        return begin;
      }
      void makePass() { ${createPass('pass')} }
      void draw() {
        VkRenderPassBeginInfo begin = beginInfo();
        begin.renderPass = pass; begin.framebuffer = framebuffer; begin.renderArea = area; begin.pClearValues = clears;
        vkCmdBeginRenderPass(cmd, &begin, VK_SUBPASS_CONTENTS_INLINE);
      }`,
      { only },
    );
  });

  it('through a member of a struct that C functions are handed', () => {
    checkFindings(
      `${STATE} struct Renderer { VkRenderPass scene; };
      void make_pass(struct Renderer *r) { ${createPass('r->scene')} }
      void draw(struct Renderer *self) { ${beginPass('self->scene', 1, CLEARS)} }`,
      { name: 'main.c', only },
    );
  });

  it('through class members, telling two of them apart', () => {
    checkFindings(
      `class App { ${STATE}
        void draw() { ${beginPass('overlay', 1)} }
        void makeFramebuffer() { ${createFramebuffer('pass', 1, COUNT)} }
        void makePass() { ${createPass('pass')} }
        void makeOverlay() { ${createPass('overlay', 1)} }
      };`,
      { only },
    );
  });

  it('through a member that a header declares', () => {
    checkFindings(
      `#include "app.h"
      void App::makePass() { ${createPass('pass')} }
      void App::draw() { ${beginPass('pass', 1, CLEARS)} }`,
      { only, files: { 'app.h': `class App { ${STATE} void makePass(); void draw(); };` } },
    );
  });

  it("out of a header's helper", () => {
    const helper = `static inline VkRenderPass make(VkDevice device, VkFormat format) { VkRenderPass made; ${createPass('made')} return made; }`;
    checkFindings(
      `#include "make.h"
      ${STATE}
      void setup() { VkRenderPass local = make(device, format); ${createFramebuffer('local', 3, COUNT)} }`,
      { only, files: { 'make.h': helper } },
    );
  });

  it('through vulkan.hpp', () => {
    checkFindings(
      `class App {
        vk::Device device; vk::RenderPass pass; vk::Framebuffer framebuffer; vk::Format format; vk::Rect2D area;
        void makePass() {
          vk::AttachmentDescription color({}, format, vk::SampleCountFlagBits::e1, vk::AttachmentLoadOp::eClear);
          color.finalLayout = vk::ImageLayout::eGeneral;
          std::array<vk::SubpassDescription, 2> steps;
          pass = device.createRenderPass(vk::RenderPassCreateInfo({}, color, steps));
        }
        void makeFramebuffer(vk::ImageView a, vk::ImageView b) {
          std::array<vk::ImageView, 2> views = {a, b};
          framebuffer = device.createFramebuffer(vk::FramebufferCreateInfo({}, pass, views, 8, 8, 1)); // expect: ${COUNT}
        }
        void makePipeline(vk::PipelineCache cache) {
          vk::PipelineMultisampleStateCreateInfo multisample;
          auto info = vk::GraphicsPipelineCreateInfo().setPMultisampleState(&multisample).setRenderPass(pass);
          info.subpass = 2; // expect: ${SUBPASS}
          auto made = device.createGraphicsPipeline(cache, info);
        }
        void draw(vk::CommandBuffer cmd) {
          vk::RenderPassBeginInfo begin(pass, framebuffer, area); // expect: ${CLEARS}
          cmd.beginRenderPass(begin, vk::SubpassContents::eInline);
          cmd.draw(3, 1, 0, 0);
          cmd.endRenderPass(); // expect: ${EARLY_END}
        }
      };`,
      { only },
    );
  });

  it('judges dynamic rendering in vulkan.hpp', () => {
    checkFindings(
      `void draw(vk::CommandBuffer cmd, vk::ImageView view, vk::Rect2D area) {
        vk::RenderingAttachmentInfo color(view, vk::ImageLayout::ePresentSrcKHR); // expect: VUID-VkRenderingAttachmentInfo-imageView-06145
        cmd.beginRendering(vk::RenderingInfo().setRenderArea(area).setColorAttachments(color)); // expect: VUID-VkRenderingInfo-viewMask-06069
        cmd.endRendering();
      }`,
      { only },
    );
  });
});

describe('a handle that may hold several passes', () => {
  const silent = (name: string, members: string, handle = 'pass') =>
    it(name, () => {
      const draw = `void draw(bool late, int i, VkRenderPass given) { ${beginPass(handle, 1)} }`;
      checkFindings(
        `class App { ${STATE} VkRenderPass passes[2]; void two() { ${createPass('pass')} } ${members} ${draw} };`,
        { only },
      );
    });
  silent('is created in two places', `void one() { ${createPass('pass', 1)} }`);
  silent('is also assigned from elsewhere', 'void adopt(VkRenderPass foreign) { pass = foreign; }');
  silent('is also filled by code out of sight', 'void load() { loadPass(&pass); }');
  silent('is a parameter', '', 'given');
  silent(
    'is an element at an unknown index',
    `void a() { ${createPass('passes[0]')} } void b() { ${createPass('passes[1]', 1)} }`,
    'passes[i]',
  );

  it('is a member of objects that hold different passes', () => {
    checkFindings(
      `${STATE} struct Stage { VkRenderPass pass; } scene, shadow;
      void a() { ${createPass('scene.pass')} }
      void b() { ${createPass('shadow.pass', 1)} }
      void draw() { ${beginPass('shadow.pass', 1)} }`,
      { only },
    );
  });

  it('is made by a function whose paths disagree', () => {
    checkFindings(
      `class App { ${STATE} bool depth;
        void make() { if (depth) { ${createPass('pass')} } else { ${createPass('pass', 1)} } }
        void draw() { ${beginPass('pass', 1)} }
      };`,
      { only },
    );
  });
});

describe('what a finding on the use of a pass says', () => {
  const name = 'main.c';
  const first = (source: string) => findings(source, { name, only })[0];

  it('points at the count, gives the values and leads to the pass', () => {
    const { text, message, notes } = first(framebufferProgram('fb.attachmentCount = 3;'));
    assert.equal(text, '3');
    assert.equal(message, 'The framebuffer has 3 attachments, but its render pass has 2.');
    assert.equal(notes.at(-1).message, 'The render pass is created here.');
  });

  it('blames views in the wrong order, not their images', () => {
    const source = framebufferProgram(`${THEN} VkImageView swapped[] = {views[1], views[0]}; fb.pAttachments = swapped;
      vkCreateFramebuffer(device, &fb, NULL, &begin.framebuffer);`);
    assert.deepEqual([...new Set(findings(source, { name, only }).map(({ text }) => text))], ['views[1]', 'views[0]']);
  });

  it('knows swapped views by their aspects when the formats are chosen at run time', () => {
    const source = framebufferProgram(`view[0].format = pickColor(); view[1].format = pickDepth();
      ${THEN} VkImageView swapped[] = {views[1], views[0]}; fb.pAttachments = swapped;
      vkCreateFramebuffer(device, &fb, NULL, &begin.framebuffer);`);
    assert.deepEqual(
      findings(source, { name, only }).map(({ text, fix }) => [text, fix]),
      [
        ['views[1]', undefined],
        ['views[0]', undefined],
      ],
    );
  });

  it('reports a missing view once, not each view after it', () => {
    const codes = findings(framebufferProgram('fb.attachmentCount = 1; fb.pAttachments = &views[1];'), { name, only });
    assert.deepEqual(
      codes.map(({ code }) => code),
      [COUNT],
    );
  });

  const mends = (title: string, program: (code: string) => string, code: string, before: string, after?: string) =>
    it(title, () => assert.equal(fixed(program(before), code, { name }), after && program(after)));
  const clear = 'attachment[1].loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR;';
  mends(
    'raises clearValueCount',
    beginProgram,
    CLEARS,
    `${clear} begin.clearValueCount = 1;`,
    `${clear} begin.clearValueCount = 2;`,
  );
  mends(
    'does not raise it past the array',
    beginProgram,
    CLEARS,
    `${clear} begin.pClearValues = &clears[3]; begin.clearValueCount = 1;`,
  );
  mends(
    'adds the missing usage',
    framebufferProgram,
    'VUID-VkFramebufferCreateInfo-pAttachments-00877',
    'image[0].usage = VK_IMAGE_USAGE_SAMPLED_BIT;',
    'image[0].usage = VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT;',
  );
  mends(
    'renders one layer',
    renderingProgram,
    'VUID-VkRenderingInfo-viewMask-06069',
    'rendering.layerCount = 0;',
    'rendering.layerCount = 1;',
  );
  mends(
    'widens a self-dependency',
    (code) =>
      beginProgram(`info.dependencyCount = 1; ${code} ${THEN} ${BEGIN}
      VkMemoryBarrier one = {VK_STRUCTURE_TYPE_MEMORY_BARRIER, NULL, self.srcAccessMask, VK_ACCESS_INPUT_ATTACHMENT_READ_BIT};
      vkCmdPipelineBarrier(cmd, self.srcStageMask, self.dstStageMask, self.dependencyFlags, 1, &one, 0, NULL, 0, NULL);`),
    'VUID-vkCmdPipelineBarrier-None-07889',
    'self.dstAccessMask = VK_ACCESS_SHADER_READ_BIT;',
    'self.dstAccessMask = VK_ACCESS_SHADER_READ_BIT | VK_ACCESS_INPUT_ATTACHMENT_READ_BIT;',
  );
});
