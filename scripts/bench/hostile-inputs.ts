// Sources that would hang or crash a naive checker. The tests assert their outcome, and the benchmark times them.
import { MAX_SOURCE_BYTES } from '../../server/src/workspace/files';

export interface HostileInput {
  readonly name: string;
  /** The first is the one to check. */
  readonly files: () => Record<string, string | Buffer>;
  /** Why it is not checked. Without this, the mistake of `WITNESS` must be found. */
  readonly refusal?: RegExp;
}

export const HEAP_LIMIT = '--max-old-space-size=512';
export const WITNESS_CODE = 'VUID-VkSubpassDependency-srcSubpass-02243';
/** It stands after the hostile part, so finding its mistake shows that the rest of the file was checked. */
export const WITNESS = `
const VkSubpassDependency witness = {
    .srcStageMask = VK_PIPELINE_STAGE_FRAGMENT_SHADER_BIT,
    .dstStageMask = VK_PIPELINE_STAGE_FRAGMENT_SHADER_BIT,
};
`;

/** A valid pass, with `statements` just before it is created. */
function pass(statements: string, before = ''): string {
  return `${before}
void create(VkDevice device, VkRenderPass *pass, const bool *on, unsigned count) {
    VkSubpassDependency d = {VK_SUBPASS_EXTERNAL, 0, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT};
    VkSubpassDescription subpass = {};
    VkRenderPassCreateInfo info = {VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO, 0, 0, 0, 0, 1, &subpass, 1, &d};
    ${statements}
    vkCreateRenderPass(device, &info, 0, pass);
}
${WITNESS}`;
}

function lines(count: number, line: (index: number) => string): string {
  return Array.from({ length: count }, (_, index) => line(index)).join('\n');
}

function nest(open: string, inside: string, close: string, depth = 50_000): string {
  return open.repeat(depth) + inside + close.repeat(depth);
}

function source(name: string, text: () => string): HostileInput {
  return { name, files: () => ({ 'main.cpp': text() }) };
}

const MACRO_BOMB = `#define B0 0 |\n${lines(40, (level) => `#define B${level + 1} B${level} B${level}`)}`;

export const HOSTILE_INPUTS: readonly HostileInput[] = [
  source('50,000 nested parentheses', () => pass(`d.dstSubpass = ${nest('(', '0', ')')};`)),
  source('50,000 parentheses that never close', () => pass('', `int x = ${nest('(', '0', '')};`)),
  source('50,000 functions and classes that never close', () =>
    pass('', nest('void f() {\nstruct s {\n', '', '', 25_000)),
  ),
  source('50,000 nested blocks', () => pass(nest('{', 'd.dstSubpass = 0;', '}'))),
  source('50,000 nested namespaces', () => pass('', nest('namespace n {', '', '}'))),
  source('50,000 nested template arguments', () => pass(`${nest('std::vector<', 'int', '>')} list;`)),
  source('50,000 nested #ifs', () => pass(`\n${nest('#if A\n', 'd.dstSubpass = 0;\n', '#endif\n')}`)),
  source('50,000 operators in a row', () => pass(`d.dstSubpass = ${nest('0 | ', '0', '')} | ${nest('!', '1', '')};`)),
  source('300 branches in a row', () =>
    pass(lines(300, (index) => `if (on[${index}]) d.srcAccessMask |= ${1 << (index % 12)}; else count++;`)),
  ),
  source('300 branches that grow a vector', () =>
    pass(`std::vector<VkSubpassDependency> all = {d};
      ${lines(300, (index) => `if (on[${index}]) all.push_back(d);`)}
      info.dependencyCount = all.size();
      info.pDependencies = all.data();`),
  ),
  source('300 undecidable #ifs in a row', () =>
    pass(lines(300, (index) => `\n#ifdef ON${index}\nd.srcAccessMask |= ${1 << (index % 12)};\n#endif`)),
  ),
  source('a macro bomb', () => pass('d.dstSubpass = B40 0;', MACRO_BOMB)),
  source('a macro bomb in 300 functions and #ifs', () =>
    pass(
      '',
      `${MACRO_BOMB}\n${lines(300, (index) => `#if B40 0\n#endif\nvoid f${index}(VkSubpassDependency *d) { d->dstSubpass = B40 0; }`)}`,
    ),
  ),
  source('a macro that doubles a word', () =>
    pass(`d.dstSubpass = ${nest('TWICE(', 'x', ')', 40)};`, '#define GLUE(a) a##a\n#define TWICE(a) GLUE(a)'),
  ),
  source('endless loops', () =>
    pass(`std::vector<VkSubpassDependency> all;
      if (on[0]) for (;;) while (true) do { all.push_back(d); } while (1);
      if (on[1]) { again: d.dstSubpass = 0; goto again; }
      for (unsigned i = 0; i >= 0; i++) for (unsigned j = 0; j < 4000000000u; j++) all.push_back(d);`),
  ),
  source('arrays of two billion', () =>
    pass(`VkSubpassDependency many[2000000000] = {[1999999999] = d}, square[2000000000][2000000000] = {};
      std::vector<VkSubpassDependency> more(2000000000, d);
      more.resize(2000000001);
      memcpy(many, more.data(), sizeof many);
      for (auto &each : many) each = d;
      info.dependencyCount = 2000000000;
      info.pDependencies = many;`),
  ),
  source('recursion in functions, types and constants', () =>
    pass(
      'Loop loop = {}; Ping ping; fork(&d, first); d.dstSubpass = second * 0;',
      `struct Loop : Loop { Loop a, b; VkSubpassDependency d; };
      typedef Ping Pong;
      typedef Pong Ping;
      const int first = second + second, second = first + first;
      void fork(VkSubpassDependency *d, int n) { if (n) { fork(d, n + 1); fork(d, n + 2); } }`,
    ),
  ),
  source('a line of 4 MiB', () =>
    pass('', `const char data[] = {${'1,'.repeat(1 << 20)}}; // ${'\\ '.repeat(1 << 20)}`),
  ),
  source('20,000 syntax errors', () => pass(lines(20_000, (index) => `d.dstSubpass = ) ${index} ( ;`))),
  {
    name: 'include cycles',
    files: () => ({
      'main.cpp': pass('d.dstSubpass = FIRST;', '#include "main.cpp"\n#include "a.h"'),
      'a.h': '#include "b.h"\n#include "a.h"\n#define FIRST 0\n',
      'b.h': '#include "a.h"\n#include "./b.h"\n#include "main.cpp"\n',
    }),
  },
  {
    name: 'a binary named .c',
    files: () => ({ 'main.c': Buffer.from(Array.from({ length: 1 << 16 }, (_, at) => (at * at) % 251)) }),
    refusal: /a binary file/,
  },
  {
    name: 'a file past the size limit',
    files: () => ({ 'main.c': WITNESS.padEnd(MAX_SOURCE_BYTES + 1) }),
    refusal: /larger than the limit of 8 MiB/,
  },
];
