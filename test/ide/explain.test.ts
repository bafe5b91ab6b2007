import assert from 'node:assert/strict';
import { explain, explanationMarkdown, listRules } from '../../server/src/ide/explain';
import { escapeMarkdown, inlineCode, toPlainText } from '../../server/src/ide/markdown';

const SELF = 'VUID-VkSubpassDependency2-srcSubpass-02245';
const codes = (text: string) => explain(text).map(({ code }) => code);

describe('explain', () => {
  it('gives the summary and the link of a full code', () => {
    const [{ rule, link }] = explain(SELF);
    assert.match(rule.summary, /region by region/);
    assert.ok(link.endsWith(`#${SELF}`));
  });
  it('takes a number, with or without its zeros', () =>
    assert.deepEqual([codes('02245'), codes(' 2245 ')], [[SELF], [SELF]]));
  it('gives every rule that shares a number', () => assert.ok(codes('03937').length > 1));
  it('takes any case, and a code without its prefix', () =>
    assert.deepEqual([codes(SELF.toLowerCase()), codes(SELF.slice(5))], [[SELF], [SELF]]));
  it('finds the codes in a pasted message, each once', () =>
    assert.deepEqual(
      codes(
        `Validation Error: [ ${SELF} ] | MessageID = 0x12345 (spec.html#${SELF})\n[ SYNC-HAZARD-READ-AFTER-WRITE ]`,
      ),
      [SELF, 'SYNC-HAZARD-READ-AFTER-WRITE'],
    ));
  it('finds nothing in other text', () => assert.deepEqual(['', 'VUID-VkNothing-x-00001', '99999'].flatMap(codes), []));
  it('says when a rule is not checked', () => assert.match(explanationMarkdown({ code: 'VUID-x' }), /does not check/));
  it('lists a link for every VUID', () =>
    assert.deepEqual(
      listRules().filter(({ code, link }) => code.startsWith('VUID') && !link),
      [],
    ));
});

describe('Markdown', () => {
  const hostile = '![x](y) <img> *a* _b_ `c` VK_NAME';
  it('keeps source text as text', () => {
    assert.equal(escapeMarkdown(hostile), '!\\[x\\](y) \\<img\\> \\*a\\* \\_b\\_ \\`c\\` VK_NAME');
    assert.equal(inlineCode('a`\nb'), "`a' b`");
  });
  it('turns back into plain text', () =>
    assert.equal(toPlainText(`**[id](url)** ${escapeMarkdown(hostile)}`), `id ${hostile}`));
});
