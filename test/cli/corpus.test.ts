import assert from 'node:assert/strict';
import { plantsIn } from '../../scripts/corpus/plants';
import { runTrials } from '../../scripts/corpus/trial';
import { dependency, FLAG, passFunction, project } from '../workspace/project';

describe('planting mistakes', () => {
  const placesIn = (text: string) =>
    plantsIn(text).map(({ write: { member, start, end } }) => `${member} ${text.slice(start, end)}`);

  it('finds its places in each way of writing a member', () => {
    const text = `
      VkAttachmentReference refs[] = {{a, VK_IMAGE_LAYOUT_GENERAL}, {.attachment = b}}, one;
      one.attachment = f(c, 1);
      std::vector<vk::AttachmentReference> list;
      list.emplace_back(d, layout);
      auto &last = list.back();
      last.attachment = e;
      use(vk::AttachmentDescription().setFormat(format).setFinalLayout(g));`;
    assert.deepEqual(
      placesIn(text),
      ['a', 'b', 'f(c, 1)', 'd', 'e'].map((value) => `attachment ${value}`).concat('finalLayout g'),
    );
  });

  it('passes over other structs and dead text', () => {
    const text = `
      VkSubpassDependency d;
      // d.srcSubpass = 1;
      #if 0
      d.srcSubpass = 2;
      #elif OTHER
      d.srcSubpass = 3;
      #endif
      VkImageMemoryBarrier d;
      d.srcAccessMask = 4;`;
    assert.deepEqual(placesIn(text), ['srcSubpass 3']);
  });

  it('plants an access that the stages rule out, or else one that does not exist', () => {
    const values = (stage: string) =>
      plantsIn(dependency({ stage }))
        .filter(({ kind }) => kind === 'access')
        .map(({ value }) => value);
    assert.deepEqual(values('ALL_COMMANDS'), ['0x80000000u', 'VK_ACCESS_TRANSFER_WRITE_BIT']);
  });

  it('counts a value that is overwritten as a miss', async () => {
    const text = (dependency({ flags: FLAG }) + passFunction())
      .replace('const ', '')
      .replace('    vkCreate', '    dependency.dstSubpass = 0;\n$&');
    const trials = await runTrials(project({ 'a.c': text }).root);
    const outcomes = trials
      .filter(({ plant }) => plant.write.member === 'dstSubpass')
      .map(({ line, outcome }) => `${line} ${outcome}`);
    assert.deepEqual(outcomes, ['3 missed', '14 found']);
  });
});
