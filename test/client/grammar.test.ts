import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { OnigScanner, OnigString, loadWASM } from 'vscode-oniguruma';
import { INITIAL, Registry } from 'vscode-textmate';
import manifest from '../../package.json';

const ROOT = path.resolve(__dirname, '../..');
const HOSTS = { 'source.c': 'c', 'source.cpp': 'cpp', 'source.objcpp': 'objective-cpp' };
const { grammars } = manifest.contributes;

const SOURCE = `#define STAGES (VK_PIPELINE_STAGE_2_COPY_BIT | MY_VK_ACCESS_BITS)
/* Breaks VUID-VkSubpassDependency2-srcSubpass-02245.
   Not VK_ACCESS_HOST_READ_BIT, which gave SYNC-HAZARD-WRITE-AFTER-WRITE. */
static VkSubpassDependency table[] = { { VK_SUBPASS_EXTERNAL, 0 } };
void build(int kind) {
    VkSubpassDependency dependency = { .srcAccessMask = VK_ACCESS_SHADER_READ_BIT };
    dependency.dependencyFlags |= VK_DEPENDENCY_BY_REGION_BIT; // VUID-vkCmdBeginRenderPass-renderpass
    switch (kind) {
    case VK_IMAGE_LAYOUT_GENERAL: use(VK_IMAGE_LAYOUT_PRESENT_SRC_KHR, "VK_ACCESS_NONE VUID-a-b"); break;
    }
    int after = kind ? VK_ACCESS_MEMORY_READ_BIT : VK_PIPELINE_STAGE_HOST_BIT;
}
int last = 1;`;

async function tokenize(host: string, injected: boolean) {
  const fileOf = (scope: string) => {
    const own = grammars.find(({ scopeName }) => scopeName === scope);
    const name = { ...HOSTS, 'source.cpp.embedded.macro': 'cpp-macro' }[scope];
    return own ? path.join(ROOT, own.path) : name && path.join(ROOT, `node_modules/tm-grammars/grammars/${name}.json`);
  };
  const registry = new Registry({
    onigLib: Promise.resolve({
      createOnigScanner: (patterns) => new OnigScanner(patterns),
      createOnigString: (text) => new OnigString(text),
    }),
    loadGrammar: async (scope) => fileOf(scope) && JSON.parse(fs.readFileSync(fileOf(scope), 'utf8')),
    getInjections: (scope) =>
      grammars.filter(({ injectTo }) => injected && injectTo.includes(scope)).map(({ scopeName }) => scopeName),
  });
  const grammar = await registry.loadGrammar(host);
  let state = INITIAL;
  return SOURCE.split('\n').flatMap((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    return tokens.map(({ startIndex, endIndex, scopes }) => ({ text: line.slice(startIndex, endIndex), scopes }));
  });
}

const ours = (scopes: string[]) => scopes.find((scope) => scope.endsWith('.vulkan'));

describe('the injection grammars', () => {
  before(() => loadWASM(fs.readFileSync(require.resolve('vscode-oniguruma/release/onig.wasm'))));

  for (const host of Object.keys(HOSTS)) {
    it(`mark constants in the code of ${host}, and ids in its comments`, async () => {
      const marked = (await tokenize(host, true)).filter(({ scopes }) => ours(scopes));
      assert.deepEqual(
        marked.map(({ text, scopes }) => `${ours(scopes).split('.').at(-2)} ${text}`),
        [
          'stage VK_PIPELINE_STAGE_2_COPY_BIT',
          'vuid VUID-VkSubpassDependency2-srcSubpass-02245',
          'hazard SYNC-HAZARD-WRITE-AFTER-WRITE',
          'dependency VK_SUBPASS_EXTERNAL',
          'access VK_ACCESS_SHADER_READ_BIT',
          'dependency VK_DEPENDENCY_BY_REGION_BIT',
          'vuid VUID-vkCmdBeginRenderPass-renderpass',
          'layout VK_IMAGE_LAYOUT_GENERAL',
          'layout VK_IMAGE_LAYOUT_PRESENT_SRC_KHR',
          'access VK_ACCESS_MEMORY_READ_BIT',
          'stage VK_PIPELINE_STAGE_HOST_BIT',
        ],
      );
    });

    it(`leave every other character of ${host} as it was`, async () => {
      const characters = async (injected: boolean) =>
        (await tokenize(host, injected)).flatMap(({ text, scopes }) => [...text].map((letter) => ({ letter, scopes })));
      const [plain, marked] = [await characters(false), await characters(true)];
      const isOther = (_, index) => !ours(marked[index].scopes);
      assert.deepEqual(marked.filter(isOther), plain.filter(isOther));
    });
  }
});
