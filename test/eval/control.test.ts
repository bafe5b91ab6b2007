import assert from 'node:assert/strict';
import { findings } from '../support/check';
import { create, reads } from './reading';

const ONE = create('&r', 1);
const TWO = create('r', 2);
const VECTOR = create('r.data()', 'r.size()');
const SEARCH = `uint32_t search(uint32_t bits, const Device &d) {
  for (uint32_t i = 0; i < 32; i++) { if ((bits & 1) && (d.types[i].flags & 6) == 6) return i; bits >>= 1; }
  throw std::runtime_error("none"); }`;

describe('reading control flow', () => {
  reads([
    [
      'one condition tested twice',
      '0,0 | 1,2',
      `Ref r[2] = {}; if (a) r[0].attachment = 1; r[1].attachment = a ? 2 : 0; ${TWO}`,
    ],
    [
      'a derived condition',
      '0,0 | 1,2',
      `Ref r[2] = {}; bool many = n > 1; if (many) r[0].attachment = 1; if (!(n <= 1)) r[1].attachment = 2; ${TWO}`,
    ],
    [
      'a getter called twice',
      '0,0 | 1,2',
      `Ref r[2] = {}; if (hasDepth()) r[0].attachment = 1; if (hasDepth()) r[1].attachment = 2; ${TWO}`,
    ],
    [
      'a switch that falls through',
      '0 | 2 | 3',
      `Ref r{}; switch (n) { case 0: r.attachment = 1; case 1: r.attachment += 2; break; } ${ONE}`,
    ],
    ['an early return', '2', `Ref r{a ? 1u : 2u}; if (a) return; ${ONE}`],
    ['a throw', '2', `Ref r{a ? 1u : 2u}; if (a) throw Error(); ${ONE}`],
    ['an assert', '1', `assert(a && "needed"); Ref r{a ? 1u : 2u}; ${ONE}`],
    ["a project's assert", '1', `ENGINE_ASSERT(a); Ref r{a ? 1u : 2u}; ${ONE}`],
    ['a fatal error', '2', `Ref r{a ? 1u : 2u}; if (a) Sys_Fatal("no"); ${ONE}`],
    ['a check that throws', '1', `THROW_ON_FAILURE(prepare()); Ref r{1}; ${ONE}`],
    [
      "a project's function with a command's name",
      '1',
      `if (!CreateBuffer(device, n, 0, out)) return; Ref r{1}; ${ONE}`,
    ],
    ['goto to clean-up', '2', `Ref r{1}; if (a) goto done; r.attachment = 2; ${ONE} done: return;`],
    ['comparisons that look like a template', '1', `int x = -1, y = 0; Ref r{(x < 0 || y >= 2) ? 1u : 2u}; ${ONE}`],
    [
      'an element added before such a loop',
      '1',
      `std::vector<Ref> r{{1, 2}}; while (more()) r.push_back({5}); r.push_back({7}); ${create('r.data()', 1)}`,
    ],
    [
      'an element added after such a loop',
      '?,?',
      `std::vector<Ref> r{{1, 2}}; do { if (a) r.resize(3); } while (more()); r.push_back({7}); assert(!a); ${create('r.data()', 2)}`,
    ],
    ['a short circuit', '1', `Ref r{1}; false && (r.attachment = 2); ${ONE}`],
    [
      'a counted loop',
      '0,2,6',
      `std::vector<Ref> r; for (uint32_t i = 0; i < 4; i++) { if (i == 2) continue; r.push_back({2 * i}); } ${VECTOR}`,
    ],
    ['a range loop', '5,6', `Ref r[2] = {{4}, {5}}; for (auto &x : r) x.attachment++; ${TWO}`],
    ['a loop over a list', '1 | 2', `for (uint32_t i : {1, 2}) { Ref r{i}; ${ONE} }`],
    [
      'a loop of unknown length',
      '?,2',
      `Ref r[2] = {{1}, {2}}; for (uint32_t i = 0; i < n; i++) r[0].attachment += i; ${TWO}`,
    ],
    [
      'nested loops of unknown length',
      '?,2',
      `Ref r[2] = {{1}, {2}}; while (more()) for (int i = 0; i < n; i++) while (next()) r[0].attachment++; ${TWO}`,
    ],
    ['a value that an earlier turn left', '?', `Ref r{1}; while (more()) { ${ONE} r.attachment = 2; }`],
    [
      'a value that each turn sets first',
      '3',
      `Ref r{1}; while (more()) { r.attachment = 3; ${ONE} r.attachment = 2; }`,
    ],
    [
      'a value that only some turns set first',
      '3 | ?',
      `Ref r{1}; while (more()) { if (a) r.attachment = 3; ${ONE} r.attachment = 2; }`,
    ],
    [
      'a value that takes two turns to arrive',
      '?',
      `Ref r{1}; uint32_t x = 1, y = 1; while (more()) { r.attachment = x; x = y; y = 2; } ${ONE}`,
    ],
    [
      'a copy that is equal to its original in the first turn alone',
      '1 | 2',
      `Pair p = get(), q = p; while (more()) { Ref r{p.x == q.x ? 1 : 2}; ${ONE} p.x++; }`,
      'struct Pair { uint32_t x, y; };',
    ],
    ['a create call in a loop of unknown length', '7', `while (more()) { Ref r{7}; ${ONE} }`],
    ['a struct changed between two calls', '1 | 2', `Ref r{1}; ${ONE} r.attachment = 2; ${ONE}`],
    [
      'long work that is beside the point',
      '3',
      `Ref r{3}; int sum = 0; for (int i = 0; i < 100000; i++) sum += i; ${ONE}`,
    ],
    ['the result of such work', '?', `int sum = 0; for (int i = 0; i < 100000; i++) sum += i; Ref r{sum}; ${ONE}`],
    [
      'searches that branch at every turn',
      '3,?',
      `Device d = open(); Ref r[2] = {{3}, {search(n, d) + search(n + 1, d)}}; ${TWO}`,
      SEARCH,
    ],
  ]);

  const dependency = (body: string) =>
    findings(`void f(bool a, bool b, int n) { VkSubpassDependency d = {0, 1, 1, 1}; ${body} }`, { only: /00864/ }).map(
      ({ severity, message }) => `${severity} ${/\(when (.*)\)/.exec(message)?.[1] ?? 'always'}`,
    );
  it('keeps a precondition after a long row of early returns', () => {
    const exits = Array.from({ length: 150 }, (_, at) => `if (broken(${at})) return;`).join('');
    assert.deepEqual(dependency(`assert(!a); ${exits} if (a) d.srcSubpass = 2;`), []);
    assert.deepEqual(dependency(`assert(!a); ${exits} if (b) d.srcSubpass = 2;`), ['error b is true']);
  });
  for (const [body, expected] of [
    ['d.srcSubpass = 2;', ['error always']],
    ['if (a) d.srcSubpass = 2;', ['error a is true']],
    ['if (n > 3) d.srcSubpass = 2;', ['error n is above 3']],
    ['if (a && b) d.srcSubpass = 2;', ['information a is true and b is true']],
    ['d.srcSubpass = 2; if constexpr (hasLate<Traits>) d.dstSubpass = 3;', []],
    ['if (n != LIMIT) d.srcSubpass = 2;', ['error n is not LIMIT']],
    ['d.srcSubpass = 2; if (a) d.dstSubpass = 3; else LOG_ERROR("unsupported");', []],
    ['d.srcSubpass = 2; if (a) d.dstSubpass = 3; else LOG_INFO("simple");', ['error a is false']],
    ['d.srcSubpass = 2; switch (n) { case 1: d.dstSubpass = 3; break; default: UNSUPPORTED("mode"); }', []],
    ['d.srcSubpass = 2; if (n == 1) d.dstSubpass = 3; else if (n == 2) d.dstSubpass = 4;', []],
    ['if (a) d.srcSubpass = 2; if (a) d.dstSubpass = 3;', []],
    ['\n#ifdef LATE\nd.srcSubpass = 2;\n#endif\n', ['error LATE is defined']],
  ] as const) {
    it(`weighs ${body.trim().replaceAll('\n', ' ')}`, () => assert.deepEqual(dependency(body), expected));
  }
});
