import assert from 'node:assert/strict';
import { applyEdits, editsForAll } from '../../../server/src/ide/fixes';
import { analyze } from '../../support/check';
import { checkNoFix, fixChecker } from '../../support/fix';

const BY_REGION = 'VK_DEPENDENCY_BY_REGION_BIT';
const GROUP = 'VK_DEPENDENCY_DEVICE_GROUP_BIT';
const COLOR = 'VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT';
const FRAGMENT = 'VK_PIPELINE_STAGE_FRAGMENT_SHADER_BIT';
const VERTEX = 'VK_PIPELINE_STAGE_VERTEX_SHADER_BIT';
const C = { name: 'main.c' };

/** A pass of two subpasses around the declaration of `dep`. */
function pass(lines: string, { before = '', pointer = '&dep', count = 1 } = {}) {
  return `${before}
void make(VkDevice device, int wide) {
    ${lines}
    VkSubpassDescription subpasses[2] = {{0}, {0}};
    VkRenderPassCreateInfo info = {VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO, 0, 0, 0, 0, 2, subpasses, ${count}, ${pointer}};
    VkRenderPass pass;
    vkCreateRenderPass(device, &info, 0, &pass);
}`;
}

const stages = `.srcStageMask = ${COLOR}, .dstStageMask = ${FRAGMENT}`;
const withFlags = (flags: string, before = '') =>
  pass(`VkSubpassDependency dep = {${stages}, .dependencyFlags = ${flags}};`, { before });
const assigned = (lines: string, declaration = 'VkSubpassDependency dep = {};') =>
  pass(`${declaration}
    dep.srcStageMask = ${COLOR};
    dep.dstStageMask = ${FRAGMENT};${lines}`);

describe('fixes of values', () => {
  const { checkFix, compileAll } = fixChecker();

  describe('a written mask', () => {
    it('replaces zero', () => checkFix(withFlags(`«0→${BY_REGION}»`), C));
    it('replaces a hexadecimal zero', () => checkFix(withFlags(`«0x0u→${BY_REGION}»`)));
    it('replaces empty braces', () => checkFix(withFlags(`«{}→${BY_REGION}»`)));
    it('keeps the braces of a designator without =', () =>
      checkFix(withFlags(`{«→${BY_REGION}»}`).replace('Flags = {', 'Flags{')));
    it('replaces a cast zero', () => checkFix(withFlags(`(VkDependencyFlags)«0→${BY_REGION}»`), C));
    it('joins other flags', () => checkFix(withFlags(`${GROUP}«→ | ${BY_REGION}»`), C));
    it('stays inside parentheses', () => checkFix(withFlags(`(${GROUP}«→ | ${BY_REGION}»)`)));
    it('respects precedence', () => checkFix(withFlags(`«→(»${GROUP} & 4«→) | ${BY_REGION}»`), C));
    it('edits the arm of a conditional', () => checkFix(withFlags(`wide ? ${BY_REGION} : «0→${BY_REGION}»`), C));
    it('leaves a constant as it is', () =>
      checkFix(withFlags(`kFlags«→ | ${BY_REGION}»`, 'const VkDependencyFlags kFlags = 0;')));
    it('leaves a macro as it is', () => checkFix(withFlags(`NO_FLAGS«→ | ${BY_REGION}»`, '#define NO_FLAGS 0'), C));
    it('guards the body of a macro', () =>
      checkFix(withFlags(`«→(»PICKED«→) | ${BY_REGION}»`, `#define PICKED 1 ? 0 : ${GROUP}`), C));
    it('edits an assignment', () => checkFix(assigned(`\n    dep.dependencyFlags = «0→${BY_REGION}»; // tiled`)));
    it('extends |=', () => checkFix(assigned(`\n    dep.dependencyFlags |= ${GROUP}«→ | ${BY_REGION}»;`)));
    it('follows &=', () =>
      checkFix(
        assigned(
          `\n    dep.dependencyFlags = 5;\n    dep.dependencyFlags &= ~1u;«→\n    dep.dependencyFlags |= ${BY_REGION};»`,
        ),
      ));
    it('edits a positional value', () =>
      checkFix(pass(`VkSubpassDependency dep = {0, 0, ${COLOR}, ${FRAGMENT}, 0, 0, «0→${BY_REGION}»};`)));
  });

  describe('a missing member', () => {
    const listed = (tail: string) =>
      pass(`VkSubpassDependency dep = {
        .srcStageMask = ${COLOR},
        .dstStageMask = ${FRAGMENT}${tail}
    };`);
    const line = `\n        .dependencyFlags = ${BY_REGION}`;
    it('gets a line', () => checkFix(listed(`,«→${line},»`), C));
    it('adds no trailing comma where there was none', () => checkFix(listed(`«→,${line}»`), C));
    it('keeps a comment with its member', () => checkFix(listed(`«→,» // read, later«→${line}»`)));
    it('keeps CRLF and tabs', () =>
      checkFix(listed(`, /* a */«→${line},»`).replaceAll('    ', '\t').replaceAll('\n', '\r\n'), C));
    it('stays on one line', () =>
      checkFix(pass(`VkSubpassDependency dep = { ${stages}«→, .dependencyFlags = ${BY_REGION}» };`)));
    it('keeps the alignment', () =>
      checkFix(
        pass(`VkSubpassDependency dep = {
        .srcStageMask     = ${COLOR},
        .dstStageMask     = ${FRAGMENT},«→
        .dependencyFlags  = ${BY_REGION},»
    };`),
      ));
    it('keeps designators in declaration order', () =>
      checkFix(`VkSubpassDependency2 dep = {
  .sType = VK_STRUCTURE_TYPE_SUBPASS_DEPENDENCY_2,
  ${stages},«→
  .dependencyFlags = ${BY_REGION},»
  .viewOffset = 0,
};`));
    it('puts sType first', () =>
      checkFix(
        `VkSubpassDependency2 dep = {«→.sType = VK_STRUCTURE_TYPE_SUBPASS_DEPENDENCY_2, ».dstSubpass = 1, ${stages}};`,
        { code: /sType/ },
      ));
    it('fills skipped positional members', () =>
      checkFix(pass(`VkSubpassDependency dep = {0, 0, ${COLOR}, ${FRAGMENT}«→, 0, 0, ${BY_REGION}»};`), C));
    it('edits the right element of an array', () =>
      checkFix(
        pass(
          `VkSubpassDependency deps[] = {{.dstSubpass = 1, ${stages}}, [1] = {${stages}«→, .dependencyFlags = ${BY_REGION}»}};`,
          { pointer: 'deps', count: 2 },
        ),
        C,
      ));
    it('edits a compound literal', () =>
      checkFix(pass('', { pointer: `&(VkSubpassDependency){${stages}«→, .dependencyFlags = ${BY_REGION}»}` }), C));

    const statement = `«→\n    dep.dependencyFlags = ${BY_REGION};»`;
    it('follows the assignments after {}', () => checkFix(assigned(statement)));
    it('follows the assignments after {0}', () =>
      checkFix(assigned(` // last${statement}`, 'VkSubpassDependency dep = {0};'), C));
    it('follows the assignments after memset', () =>
      checkFix(assigned(statement, 'VkSubpassDependency dep;\n    memset(&dep, 0, sizeof dep);'), C));
    it('stays out of a branch', () =>
      checkFix(
        assigned(
          `${statement}\n    if (wide) {\n        dep.srcAccessMask = VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT;\n    }`,
        ),
      ));
    it('assigns to one element of a zeroed array', () =>
      checkFix(
        pass(
          `std::array<VkSubpassDependency, 2> deps{};
    deps[0].srcStageMask = ${COLOR};
    deps[0].dstStageMask = ${FRAGMENT};«→
    deps[0].dependencyFlags = ${BY_REGION};»
    deps[1].dstSubpass = 1;
    deps[1].srcStageMask = ${COLOR};
    deps[1].dstStageMask = ${FRAGMENT};`,
          { pointer: 'deps.data()', count: 2 },
        ),
      ));
  });

  describe('shared text', () => {
    const helper = (type = 'VkDependencyFlags') => `static VkSubpassDependency link(uint32_t to, ${type} flags) {
    VkSubpassDependency made = {0, to, ${COLOR}, ${FRAGMENT}, 0, 0, flags};
    return made;
}`;
    const two = { pointer: 'deps', count: 2 };
    it("edits a helper's argument", () =>
      checkFix(
        pass(`VkSubpassDependency deps[] = {link(1, 0), link(0, «0→${BY_REGION}»)};`, { ...two, before: helper() }),
      ));
    it('gives no mask to a parameter that takes one bit', () =>
      checkNoFix(
        pass(`VkSubpassDependency deps[] = {link(1, ${GROUP}), link(0, ${GROUP})};`, {
          ...two,
          before: helper('VkDependencyFlagBits'),
        }),
      ));
    it('leaves a helper that also makes other dependencies', () =>
      checkNoFix(
        pass('VkSubpassDependency deps[] = {link(1), link(0)};', {
          ...two,
          before: `static VkSubpassDependency link(uint32_t to) { return {0, to, ${COLOR}, ${FRAGMENT}, 0, 0, 0}; }`,
        }),
      ));
    it('patches a copy and leaves its original', () =>
      checkFix(
        pass(
          `VkSubpassDependency deps[2];
    deps[0] = {0, 1, ${COLOR}, ${FRAGMENT}, 0, 0, ${GROUP}};
    deps[1] = deps[0];
    deps[1].dstSubpass = 0;«→
    deps[1].dependencyFlags |= ${BY_REGION};»`,
          two,
        ),
      ));
    it('leaves an original whose copy is right', () =>
      checkNoFix(
        pass(
          `VkSubpassDependency deps[2];
    deps[0] = {0, 0, ${COLOR}, ${FRAGMENT}, 0, 0, 0};
    deps[1] = deps[0];
    deps[1].dstSubpass = 1;`,
          two,
        ),
      ));
    it('leaves the body of a macro', () =>
      checkNoFix(
        pass('VkSubpassDependency dep = SELF(0);', {
          before: `#define SELF(n) {n, n, ${COLOR}, ${FRAGMENT}, 0, 0, 0}`,
        }),
      ));
    it('leaves a header', () =>
      checkNoFix(pass('VkSubpassDependency dep = self(0);', { before: '#include "self.h"' }), {
        files: {
          'self.h': `inline VkSubpassDependency self(uint32_t n) { return {0, n, ${COLOR}, ${FRAGMENT}, 0, 0, 0}; }`,
        },
      }));
  });

  describe('vulkan.hpp', () => {
    const [color, fragment] = ['eColorAttachmentOutput', 'eFragmentShader'].map(
      (bit) => `vk::PipelineStageFlagBits::${bit}`,
    );
    const region = 'vk::DependencyFlagBits::eByRegion';
    const hpp = (lines: string) => `void make(vk::Device device) {
    ${lines}
    vk::SubpassDescription subpass;
    (void)device.createRenderPass(vk::RenderPassCreateInfo({}, {}, subpass, dep));
}`;
    it('extends a constructor call', () =>
      checkFix(hpp(`vk::SubpassDependency dep(0, 0, ${color}, ${fragment}«→, {}, {}, ${region}»);`)));
    it('extends a temporary', () =>
      checkFix(hpp(`auto dep = vk::SubpassDependency(0, 0, ${color}, ${fragment}, {}«→, {}, ${region}»);`)));
    it('replaces empty flags', () =>
      checkFix(
        hpp(`vk::SubpassDependency dep{0, 0, ${color}, ${fragment}, {}, {}, «vk::DependencyFlags()→${region}»};`),
      ));
    it('keeps C names inside a conversion', () =>
      checkFix(
        hpp(
          `vk::SubpassDependency dep{0, 0, ${color}, ${fragment}, {}, {}, vk::DependencyFlags(${GROUP}«→ | ${BY_REGION}»)};`,
        ),
      ));
    it('uses the alias that is there', () =>
      checkFix(
        hpp(
          `using Bit = vk::DependencyFlagBits;\n    vk::SubpassDependency dep{0, 0, ${color}, ${fragment}, {}, {}, Bit::eDeviceGroup«→ | Bit::eByRegion»};`,
        ),
      ));
    it('extends a chain of setters', () =>
      checkFix(
        hpp(`auto dep = vk::SubpassDependency()
        .setSrcStageMask(${color})
        .setDstStageMask(${fragment})«→
        .setDependencyFlags(${region})»;`),
      ));
    it('follows setter statements', () =>
      checkFix(
        hpp(`vk::SubpassDependency dep;
    dep.setSrcStageMask(${color});
    dep.setDstStageMask(${fragment});«→
    dep.setDependencyFlags(${region});»`),
      ));
    it('follows assignments, without the namespace where the code has none', () =>
      checkFix(
        hpp(`using namespace vk;
    SubpassDependency dep;
    dep.srcStageMask = PipelineStageFlagBits::eColorAttachmentOutput;
    dep.dstStageMask = PipelineStageFlagBits::eFragmentShader;«→
    dep.dependencyFlags = DependencyFlagBits::eByRegion;»`),
      ));
  });

  describe('removing and setting', () => {
    const mask = (text: string, before = '') =>
      pass(`VkSubpassDependency dep = {0, 1, ${COLOR}};\n    dep.dstStageMask = ${text};`, { before });
    const remove = (...added: string[]) => ({
      change: ({
        dependencies: {
          items: [{ dstStages: target }],
        },
      }) => [
        { kind: 'removeBits', target, bits: [VERTEX] },
        { kind: 'addBits', target, bits: added },
      ],
    });
    it('removes the first operand', () => checkFix(mask(`«${VERTEX} | →»${FRAGMENT}`), remove()));
    it('removes a later operand', () => checkFix(mask(`${COLOR}« |\n        ${VERTEX}→» | ${FRAGMENT}`), remove()));
    it('leaves zero for the only operand', () => checkFix(mask(`«${VERTEX}→0»`), remove()));
    it('swaps one bit for another', () => checkFix(mask(`«${VERTEX}→${FRAGMENT}» | ${COLOR}`), remove(FRAGMENT)));
    it('masks a constant', () =>
      checkFix(mask(`kBoth«→ & ~${VERTEX}»`, `const uint32_t kBoth = ${VERTEX} | ${FRAGMENT};`), remove()));
    it('removes a |= that only adds the bit', () =>
      checkFix(mask(`${FRAGMENT}«;\n    dep.dstStageMask |= ${VERTEX}→»`), remove()));
    it('reaches back through |=', () =>
      checkFix(mask(`«${VERTEX} | →»${FRAGMENT};\n    dep.dstStageMask |= ${COLOR}`), remove()));

    const external = {
      change: ({ dependencies }) => ({ kind: 'set', target: dependencies.items[0].srcSubpass, value: 0xffffffff }),
    };
    it('names the external subpass', () =>
      checkFix(pass(`VkSubpassDependency dep = {«1→VK_SUBPASS_EXTERNAL», 0, ${COLOR}, ${COLOR}};`), external));
    it('keeps a side effect', () =>
      checkNoFix(pass(`uint32_t n = 1;\n    VkSubpassDependency dep = {n++, 0, ${COLOR}, ${COLOR}};`), external));
  });

  it('applies several fixes in one round', () => {
    const source = pass(`VkSubpassDependency deps[] = {{${stages}}, {.srcSubpass = 1, .dstSubpass = 1, ${stages}}};`, {
      pointer: 'deps',
      count: 2,
    });
    const analysis = analyze(source);
    const fixes = analysis.diagnostics.flatMap(({ fix }) => (fix?.safe ? [fix, fix] : []));
    assert.equal(
      applyEdits(source, editsForAll(fixes, analysis)),
      source.replaceAll(stages, `${stages}, .dependencyFlags = ${BY_REGION}`),
    );
  });

  it('gives code that compiles', compileAll);
});
