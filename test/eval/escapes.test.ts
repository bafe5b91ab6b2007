import assert from 'node:assert/strict';
import { create, indicesIn } from './reading';

/** Each of these can change `r[0]`, so its old value must not be believed. */
const WRITES = [
  'std::for_each(r.begin(), r.end(), patch);',
  'for (auto &x : r | std::views::reverse) x.attachment = 2;',
  'for (auto it = r.rbegin(); it != r.rend(); ++it) it->attachment = 2;',
  'for (auto &&[i, x] : enumerate(r)) x.attachment = 2;',
  'for (VkAttachmentReference &x : {std::ref(r[0])}) x.attachment = 2;',
  'FOR_EACH(x, r) { x.attachment = 2; }',
  'WITH_LOCK(mutex) { r[0].attachment = 2; }',
  'std::map<int, VkAttachmentReference *> m; m[0] = &r[0]; for (auto &e : m) e.second->attachment = 2;',
  'auto p = std::make_pair(0, &r[0]); p.second->attachment = 2;',
  'std::tie(r[0].attachment, r[0].layout) = pick();',
  'auto m = &VkAttachmentReference::attachment; r[0].*m = 2;',
  'archive >> r[0];',
  'r << another();',
  'Context c; c.out = &r[0]; run(c);',
  'current = &r[0]; describe();',
  '((uint32_t *)&r[0])[0] = 2;',
  'new (&r[0]) VkAttachmentReference{2};',
  'raytraceTarget(r[0]);',
  'FILL_REFERENCES;',
  'FILL_REFERENCES();',
  '\n#include "references.inc"\n',
];
const READS = [
  'PROFILE_SCOPE();',
  'std::cout << r[0].attachment;',
  'LOG("%p", &r[0]);',
  'auto p = std::make_pair(0, r[0]);',
  'flush();',
  '\n#include "shader.spv.h"\n',
];

describe('code that is not followed', () => {
  const after = (code: string) =>
    indicesIn(`void f() { std::vector<VkAttachmentReference> r{{1, 2}};\n${code}\n${create('r.data()', 1)} }`);
  for (const code of WRITES) it(`forgets after ${code.trim()}`, () => assert.doesNotMatch(after(code), /1|^$/));
  for (const code of READS) it(`remembers after ${code.trim()}`, () => assert.equal(after(code), '1'));
});
