import assert from 'node:assert/strict';
import path from 'node:path';
import fc from 'fast-check';
import { Workspace } from '../../server/src/workspace/workspace';
import { project } from '../workspace/project';
import { anyEdit, anySource, edited, itHolds, outcomeOf, pick, place, sourceAt } from './fuzzing';

/** Constants, macros, a class and a helper, each in another file than its user. */
const ENGINE = {
  'main.cpp': `#include "builder.h"
static const uint32_t kLast = kFirst + 1;
void Renderer::create(bool msaa) {
    std::vector<VkSubpassDependency> all;
    all.push_back(between(kFirst, kLast));
    if (msaa) all.push_back(between(kLast, kLast));
    build(device, all, &pass);
}
void Renderer::draw(VkCommandBuffer commands) {
    VkRenderPassBeginInfo begin = {VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO};
    begin.renderPass = pass;
    vkCmdBeginRenderPass(commands, &begin, VK_SUBPASS_CONTENTS_INLINE);
    vkCmdEndRenderPass(commands);
}
`,
  'builder.h': `#include "constants.h"
struct Renderer { VkDevice device; VkRenderPass pass; void create(bool msaa); };
inline VkSubpassDependency between(uint32_t from, uint32_t to) {
    return {from, to, STAGE, STAGE, kAccess, 0, 0};
}
inline void build(VkDevice device, const std::vector<VkSubpassDependency> &all, VkRenderPass *pass) {
    VkSubpassDescription subpasses[SUBPASSES] = {};
    VkRenderPassCreateInfo info = {VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO};
    info.subpassCount = SUBPASSES;
    info.pSubpasses = subpasses;
    info.dependencyCount = all.size();
    info.pDependencies = all.data();
    vkCreateRenderPass(device, &info, nullptr, pass);
}
`,
  'constants.h': `#define SUBPASSES 2
#if SUBPASSES > 1
#define STAGE VK_PIPELINE_STAGE_FRAGMENT_SHADER_BIT
#else
#define STAGE VK_PIPELINE_STAGE_VERTEX_SHADER_BIT
#endif
enum { kFirst = 0 };
const VkAccessFlags kAccess = VK_ACCESS_SHADER_WRITE_BIT;
`,
};

const steps = fc.array(fc.record({ file: place, edit: anyEdit, isUndone: fc.boolean(), slices: fc.nat(3) }), {
  minLength: 1,
  maxLength: 8,
});

describe('after any edits, the result equals a fresh one', () => {
  const { root } = project(ENGINE);

  /** The first file is the one that is checked. */
  function assertSameAsFresh(original: Record<string, string>, steps) {
    const files = { ...original };
    const names = Object.keys(files);
    const outcomeIn = (workspace: Workspace) => {
      for (const name of names) workspace.open(path.join(root, name), files[name]);
      return outcomeOf(workspace.check(path.join(root, names[0])).analysis);
    };
    const kept = new Workspace({ configFile: false });
    let fresh = outcomeIn(kept);
    for (const { file, edit, isUndone, slices } of steps) {
      const name = pick(names, file);
      const before = { text: files[name], fresh };
      // Work on a text in between is begun, and cancelled by the edit.
      kept.open(path.join(root, name), edited(edited(before.text, edit), edit));
      for (let slice = 0; slice < slices; slice++) kept.advance(path.join(root, names[0]), 0);
      files[name] = edited(before.text, edit);
      assert.deepEqual(outcomeIn(kept), (fresh = outcomeIn(new Workspace({ configFile: false }))));
      if (!isUndone) continue;
      files[name] = before.text;
      assert.deepEqual(outcomeIn(kept), (fresh = before.fresh));
    }
  }

  itHolds('in one file', 40, { file: anySource, steps }, ({ file, steps }) => {
    const { name, text } = sourceAt(file);
    assertSameAsFresh({ [name]: text }, steps);
  });

  itHolds('when it is made in the smallest slices', 20, { file: anySource }, ({ file }) => {
    const { name, text } = sourceAt(file);
    const [sliced, whole] = [0, Infinity].map((deadline) => {
      const workspace = new Workspace({ configFile: false });
      workspace.open(path.join(root, name), text);
      let pauses = 0;
      while (!workspace.advance(path.join(root, name), deadline)) pauses++;
      return { pauses, outcome: outcomeOf(workspace.check(path.join(root, name)).analysis) };
    });
    assert.deepEqual(sliced.outcome, whole.outcome);
    assert.deepEqual([sliced.pauses > 0, whole.pauses], [true, 0]);
  });

  itHolds('in a file and its headers', 40, { steps }, ({ steps }) => assertSameAsFresh(ENGINE, steps));
});
