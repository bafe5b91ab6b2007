import assert from 'node:assert/strict';
import { findings } from '../support/check';
import { create } from './reading';

const hints = (body: string) =>
  findings(`void f(uint32_t n) { ${body} }`, { only: /vkpass-budget/ }).map(({ message }) => message);
const filled = (turns: number) =>
  `std::vector<VkAttachmentReference> r; for (uint32_t i = 0; i < ${turns}; i++) r.push_back({i}); ${create('r.data()', 'r.size()')}`;

describe('budgets', () => {
  it('says once when a loop that builds the pass is too long', () => {
    assert.deepEqual(hints(filled(200)), []);
    assert.deepEqual(hints(filled(5000)), [
      'This code is checked only in part, because a loop takes more than 256 turns.',
    ]);
  });
  it('says when an array is too long', () => {
    assert.match(hints(`VkAttachmentReference r[5000] = {}; ${create('r', 5000)}`).join(), /more than 1024 elements/);
  });
  it('says nothing of work that is beside the point', () => {
    assert.deepEqual(hints(`int sum = 0; for (int i = 0; i < 5000; i++) sum++; ${filled(2)}`), []);
  });
});
