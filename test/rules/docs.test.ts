import assert from 'node:assert/strict';
import fs from 'node:fs';
import { RULES_PAGE, rulesPage } from '../../scripts/rule-docs';
import { ruleCatalog } from '../../server/src/rules/catalog';

describe('the rule reference', () => {
  it('is up to date', async () => {
    const page = fs.readFileSync(RULES_PAGE, 'utf8').replaceAll('\r\n', '\n');
    assert.ok(page === (await rulesPage()), 'docs/rules.md is stale: run `npm run docs:rules`');
  });

  it('has an entry for every rule, so every listed VUID exists', async () => {
    const page = await rulesPage();
    assert.deepEqual(
      [...ruleCatalog().keys()].filter((code) => !page.includes(`\`${code}\``)),
      [],
    );
  });
});
