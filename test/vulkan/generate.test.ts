import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { apiTables } from '../../scripts/generate/api';
import { alternatives, Registry } from '../../scripts/generate/registry';
import { syncTables } from '../../scripts/generate/sync';
import { generateTables } from '../../scripts/generate/tables';
import { REGISTRY_VERSION } from '../../server/src/vulkan/generated/version';
import { TABLE_FOLDER } from '../../server/src/vulkan/table';

const SMALL_REGISTRY = `<registry>
  <types>
    <type category="enum" name="VkMood"/>
    <type category="struct" name="VkPet">
      <member optional="true"><type>uint32_t</type> <name>moodCount</name><comment>a [9] * note</comment></member>
      <member len="moodCount">const <type>VkMood</type>* <name>pMoods</name></member>
      <member api="vulkansc"><type>uint32_t</type> <name>leash</name></member>
    </type>
    <type category="struct" name="VkUnused"/>
  </types>
  <enums name="VkMood" type="enum"><enum name="VK_MOOD_CALM" value="0"/></enums>
  <feature api="vulkan" name="VK_BASE_VERSION_1_0"><require><type name="VkPet"/></require></feature>
  <extensions>
    <extension name="VK_EXT_wild" number="3" supported="vulkan">
      <require depends="VK_EXT_a,VK_EXT_b"><enum extends="VkMood" offset="1" name="VK_MOOD_WILD_EXT"/></require>
    </extension>
    <extension name="VK_EXT_off" number="4" supported="disabled">
      <require><enum extends="VkMood" offset="0" name="VK_MOOD_OFF_EXT"/><type name="VkUnused"/></require>
    </extension>
  </extensions>
</registry>`;

describe('the generator', () => {
  it('takes only what Vulkan requires', () => {
    const registry = new Registry(SMALL_REGISTRY);
    assert.deepEqual([...registry.types.keys()], ['VkMood', 'VkPet']);
    assert.equal(registry.constants.has('VK_MOOD_OFF_EXT'), false);
    assert.match(apiTables(registry)['structs.txt'], /^VkPet\|{5}moodCount uint32_t o;pMoods VkMood \*c moodCount$/m);
  });

  it('computes values and providers', () => {
    const registry = new Registry(SMALL_REGISTRY);
    assert.equal(registry.value('VK_MOOD_WILD_EXT'), 1000002001n);
    assert.equal(registry.providersOf('VK_MOOD_WILD_EXT'), 'VK_EXT_wild+VK_EXT_a,VK_EXT_wild+VK_EXT_b');
    assert.equal(registry.providersOf('VK_MOOD_CALM'), 'VK_VERSION_1_0');
  });

  it('reads conditions from left to right', () => {
    assert.deepEqual(alternatives('a,b+c'), ['a+c', 'b+c']);
    assert.deepEqual(alternatives('a,(b+c)'), ['a', 'b+c']);
  });

  it('refuses a registry without synchronization facts', () => {
    assert.throws(() => syncTables(new Registry(SMALL_REGISTRY)), /too old/);
  });

  it('reproduces the committed tables, given their registry in VKPASS_REGISTRY', function () {
    const folder = process.env.VKPASS_REGISTRY;
    if (!folder || !hasOurRegistry(folder)) this.skip();
    for (const [name, text] of generateTables(folder)) {
      const committed = readFileSync(join(TABLE_FOLDER, name), 'utf8');
      assert.ok(committed === text, `${name} is stale: run npm run generate`);
    }
  });
});

function hasOurRegistry(folder) {
  try {
    return readFileSync(join(folder, 'vk.xml'), 'utf8').includes(
      `VK_HEADER_VERSION</name> ${REGISTRY_VERSION.split('.')[2]}<`,
    );
  } catch {
    return false;
  }
}
