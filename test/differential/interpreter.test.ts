import assert from 'node:assert/strict';
import { KNOWN_FLOOR, checkPrograms, compareProgram, meanKnownShare } from './compare';
import { Compiler, canCompile } from './execute';
import { generate } from './generate';
import { programText } from './program';

const SEED = 1;
const PROGRAMS = 100;

describe('the interpreter against g++', () => {
  it('knows most values of random programs, and none wrongly', function () {
    if (!canCompile()) this.skip();
    this.timeout(300_000);
    const programs = Array.from({ length: PROGRAMS }, (_, index) => generate(SEED, index));
    const compiler = new Compiler();
    try {
      const results = checkPrograms(programs, compiler);
      const failing = results.findIndex(({ fault }) => fault);
      if (failing >= 0) assert.fail(`Program ${failing}: ${results[failing].fault}\n${programText(programs[failing])}`);
      assert.ok(meanKnownShare(results) >= KNOWN_FLOOR, `only ${meanKnownShare(results)} of the values are known`);
    } finally {
      compiler.dispose();
    }
  });

  describe('the comparison', () => {
    const source = `
      void build(VkDevice *devices, bool a, uint32_t n) {
        VkRenderPassCreateInfo info{};
        info.subpassCount = a ? 1 : 2;
        info.flags = n | 4;
        vkCreateRenderPass(devices[0], &info, nullptr, &pass);
      }\n`;
    const against = (members, site = 0) =>
      compareProgram(source, [{ site, input: 'any', info: { type: 'VkRenderPassCreateInfo', ...members } }]);

    it('accepts any one variant, and counts what it knows', () => {
      assert.deepEqual(against({ subpassCount: 2, flags: 5, pNext: null }), { knownShare: 0.5 });
    });

    it('rejects a wrong value, bit or pointer, and a call that was not seen', () => {
      assert.match(against({ subpassCount: 3 }).fault!, /subpassCount is 3/);
      assert.match(against({ flags: 1 }).fault!, /flags is 1/);
      assert.match(against({ pNext: [] }).fault!, /pNext is not null/);
      assert.match(against({}, 1).fault!, /not seen/);
    });
  });
});
