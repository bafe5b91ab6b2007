import assert from 'node:assert/strict';
import { hintsIn } from '../../server/src/ide/inlay-hints';
import { definitionsAt, referencesAt } from '../../server/src/ide/navigation';
import { lensesOf } from '../../server/src/ide/passes';
import { applyEdits } from '../../server/src/ide/text-edit';
import { analyze } from '../support/check';
import { DEFERRED, analyzeAt, withCursor } from '../support/cursor';

describe('inlay hints', () => {
  /** The lines that have a hint of this kind, with the hint in place. */
  function hinted(kind: string, source = DEFERRED) {
    const hints = hintsIn(analyze(source), { start: 0, end: source.length }, { [kind]: true });
    const text = applyEdits(
      source,
      hints.map(({ offset, label }) => ({ start: offset, end: offset, text: `«${label}»` })),
    );
    return text
      .split('\n')
      .filter((line) => line.includes('«'))
      .map((line) => line.trim());
  }

  it('names positional members', () =>
    assert.deepEqual(hinted('memberNames'), [
      'VkAttachmentReference written = {«attachment:»0, «layout:»VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL};',
    ]));
  it('looks past casts', () =>
    assert.deepEqual(
      hinted(
        'memberNames',
        'VkSubpassDependency a[] = {{uint32_t(0), (uint32_t)1},\n{.dstSubpass = static_cast<uint32_t>(1)}};',
      ),
      ['VkSubpassDependency a[] = {{«srcSubpass:»uint32_t(0), «dstSubpass:»(uint32_t)1},'],
    ));
  it('does not repeat a comment', () =>
    assert.deepEqual(hinted('memberNames', 'VkSubpassDependency dep = {\n0, // srcSubpass\n1};'), [
      '«dstSubpass:»1};',
    ]));
  it('names the container of a vulkan.hpp constructor once', () =>
    assert.deepEqual(
      hinted(
        'memberNames',
        'void f(vk::Device d) { vk::SubpassDescription s;\nvk::RenderPassCreateInfo i({}, {}, s);\nd.createRenderPass(i); }',
      ),
      ['vk::RenderPassCreateInfo i(«flags:»{}, «pAttachments:»{}, «pSubpasses:»s);'],
    ));
  it('says what an attachment index refers to', () =>
    assert.deepEqual(
      hinted('attachments').map((line) => /\d«.*»/.exec(line)[0]),
      ['0«albedo»', '0«albedo»'],
    ));
  it('shows the value of a named mask or count', () =>
    assert.deepEqual(hinted('values'), [
      'link.srcStageMask = kOutput«= COLOR_ATTACHMENT_OUTPUT»;',
      'info.subpassCount = std::size(subpasses)«= 2»;',
    ]));
  it('sums up each dependency', () => {
    assert.deepEqual(hinted('dependencySummaries'), ['link.dependencyFlags = VK_DEPENDENCY_BY_REGION_BIT;«0 → 1»']);
    assert.deepEqual(
      hinted('dependencySummaries', 'VkSubpassDependency deps[] = {{VK_SUBPASS_EXTERNAL, 0}, {0, 1}};'),
      ['VkSubpassDependency deps[] = {{VK_SUBPASS_EXTERNAL, 0},«EXTERNAL → 0» {0, 1}«0 → 1»};'],
    );
  });
  it('keeps to the range', () =>
    assert.deepEqual(
      hintsIn(
        analyze(DEFERRED),
        { start: 0, end: 100 },
        { memberNames: true, attachments: true, values: true, dependencySummaries: true },
      ),
      [],
    ));
});

describe('navigation', () => {
  function lines(find, phrase: string, ...rest) {
    const { analysis, offset, source } = analyzeAt(withCursor(DEFERRED, phrase));
    return find(analysis, offset, ...rest).map(({ start }) => source.slice(0, start).split('\n').length);
  }

  it('goes from an attachment index to its description', () =>
    assert.deepEqual(lines(definitionsAt, 'attachment = ‸0'), [3]));
  it('goes from a subpass index to its description', () =>
    assert.deepEqual(lines(definitionsAt, 'dstSubpass = ‸1'), [12]));
  it('lists the uses of a description', () => assert.deepEqual(lines(referencesAt, 'alb‸edo.samples', false), [9, 10]));
  it('lists the other uses from an index', () =>
    assert.deepEqual(lines(referencesAt, 'written = {‸0', true), [3, 9, 10]));
  it('answers nothing elsewhere', () =>
    assert.deepEqual([lines(definitionsAt, 'attachmentCount = ‸1'), lines(referencesAt, 'dev‸ice', true)], [[], []]));
});

describe('code lenses', () => {
  const titles = (source: string, shown = (diagnostics) => diagnostics) => {
    const analysis = analyze(source);
    return lensesOf(analysis, shown(analysis.diagnostics)).map(({ title }) => title);
  };
  const hazardous = DEFERRED.replace('VK_ACCESS_INPUT_ATTACHMENT_READ_BIT', 'VK_ACCESS_UNIFORM_READ_BIT');

  it('counts subpasses and attachments', () => assert.deepEqual(titles(DEFERRED), ['2 subpasses · 1 attachment']));
  it('counts hazards', () =>
    assert.deepEqual(titles(DEFERRED.replace('COLOR_ATTACHMENT_WRITE_BIT', 'COLOR_ATTACHMENT_READ_BIT')), [
      '2 subpasses · 1 attachment · 1 hazard',
    ]));
  it('tells apart a hazard that rests on an assumption', () =>
    assert.deepEqual(titles(hazardous), ['2 subpasses · 1 attachment · 1 possible hazard']));
  it('does not count what is suppressed', () =>
    assert.deepEqual(
      titles(hazardous, () => []),
      ['2 subpasses · 1 attachment'],
    ));
  it('shows an unknown count as unknown', () =>
    assert.deepEqual(titles(DEFERRED.replace('attachmentCount = 1', 'attachmentCount = count()')), [
      '2 subpasses · ? attachments',
    ]));
});
