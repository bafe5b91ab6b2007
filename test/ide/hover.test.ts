import assert from 'node:assert/strict';
import { hoverAt } from '../../server/src/ide/hover';
import { DEFERRED, analyzeAt, withCursor } from '../support/cursor';

function hover(phrase: string, source = DEFERRED) {
  const { analysis, offset } = analyzeAt(withCursor(source, phrase));
  return hoverAt(analysis, analysis.diagnostics, offset)?.markdown;
}

describe('hover', () => {
  it('gives a member its meaning, value and rules', () => {
    const text = hover('link.srcSt‸ageMask');
    assert.match(text, /\*\*srcStageMask\*\* of `VkSubpassDependency`\n\nThe stages that must finish/);
    assert.match(text, /Value: `VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT`/);
    assert.match(text, /\[srcStageMask-parameter\]\(https:/);
  });
  it('names a positional member', () =>
    assert.match(hover('written = {‸0'), /^\*\*attachment\*\*[^]*Value: `0` \(albedo\)/));
  it('works on a designator', () => assert.match(hover('.lay‸out ='), /^\*\*layout\*\*/));
  it('says what a count counts', () =>
    assert.match(hover('info.subpass‸Count'), /elements in pSubpasses[^]*Value: `2`/));
  it('says why a value is unknown', () =>
    assert.match(
      hover('albedo.for‸mat', DEFERRED.replace('VK_FORMAT_R8G8B8A8_UNORM', 'pickFormat()')),
      /Value: unknown, because .*pickFormat/,
    ));
  it('lists the value on each path', () => {
    const source = DEFERRED.replace(
      'VK_ATTACHMENT_LOAD_OP_CLEAR',
      'wipe ? VK_ATTACHMENT_LOAD_OP_CLEAR : VK_ATTACHMENT_LOAD_OP_DONT_CARE',
    ).replace('VkFormat swapFormat', 'bool wipe');
    const text = hover('albedo.lo‸adOp', source);
    assert.match(text, /- when wipe.*: `VK_ATTACHMENT_LOAD_OP_CLEAR`/);
    assert.match(text, /- when .*: `VK_ATTACHMENT_LOAD_OP_DONT_CARE`/);
  });
  it('tells what a stage pairs with, also in a constant that feeds a mask', () =>
    assert.match(
      hover('VK_PIPELINE_STAGE_COLOR_‸ATT'),
      /Goes with these accesses: `COLOR_ATTACHMENT_READ`, `COLOR_ATTACHMENT_WRITE`/,
    ));
  it('tells what an access needs', () =>
    assert.match(hover('VK_ACCESS_INPUT‸'), /Needs one of these stages.*`FRAGMENT_SHADER`/));
  it('speaks in the spelling of vulkan.hpp', () =>
    assert.match(
      hover('eFrag‸ment', 'void f() { vk::SubpassDependency dep(0, 1, vk::PipelineStageFlagBits::eFragmentShader); }'),
      /^\*\*vk::PipelineStageFlagBits::eFragmentShader[^]*`eInputAttachmentRead`[^]*of `vk::SubpassDependency`[^]*Value: `vk::PipelineStageFlagBits::eFragmentShader`[^]*finished `eFragmentShader`/,
    ));
  it('says in one sentence what waits for what', () =>
    assert.equal(
      hover('VkSubpassDependency li‸nk'),
      'Subpass 1 waits at `FRAGMENT_SHADER` until subpass 0 has finished `COLOR_ATTACHMENT_OUTPUT`, region by region, ' +
        'and then `INPUT_ATTACHMENT_READ` will see the results of `COLOR_ATTACHMENT_WRITE`.',
    ));
  it('puts a finding first', () =>
    assert.match(
      hover('VK_ACCESS_TRANS‸FER', DEFERRED.replace('INPUT_ATTACHMENT_READ', 'TRANSFER_READ')),
      /^\*\*\[VUID-VkSubpassDependency-dstAccessMask-00869\]\(https:/,
    ));
  it('leaves the message out for an editor that shows it', () => {
    const marked = DEFERRED.replace('INPUT_ATTACHMENT_READ', 'TRANS‸FER_READ');
    const { analysis, offset } = analyzeAt(marked);
    const text = (showsMessages) => hoverAt(analysis, analysis.diagnostics, offset, { showsMessages }).markdown;
    const { message } = analysis.diagnostics.find(({ code }) => code.endsWith('00869'));
    assert.deepEqual([text(false).includes(message), text(true).includes(message)], [true, false]);
  });
  it('explains a VUID in a comment or a string', () => {
    for (const source of [
      '// see VUID-VkSubpassDependency2-srcSubpass-02245.',
      'auto id = "VUID-VkSubpassDependency2-srcSubpass-02245";',
    ]) {
      assert.match(hover('src‸Subpass', source), /region by region/);
    }
  });
  it('says nothing outside render pass code', () => {
    const source = `${DEFERRED}void wait(VkSubmitInfo &submit) { int stages = VK_PIPELINE_STAGE_TRANSFER_BIT; }`;
    for (const phrase of ['voi‸d make', 'VkRenderPass pa‸ss', 'STAGE_TRANS‸FER'])
      assert.equal(hover(phrase, source), undefined);
  });
});
