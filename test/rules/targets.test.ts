import assert from 'node:assert/strict';
import { passWith, targetWith, vuids } from './dependency-fixtures';

describe('several targets', () => {
  it('are named in one finding, each by what it says', () => {
    const geometry = ['VkPhysicalDeviceFeatures.geometryShader'];
    const named = (name: string, target) => Object.assign(Object.create(targetWith(target)), { name });
    const targets = [
      named('desktop', { isDevice: true, features: geometry }),
      named('phone', { isDevice: true }),
      named('baseline', {}),
    ];
    const found = vuids(passWith(1, 'dep.srcStageMask |= VK_PIPELINE_STAGE_GEOMETRY_SHADER_BIT;'), { targets });
    assert.deepEqual(
      found.map((finding) => finding.targets),
      [['phone', 'baseline']],
    );
    assert.match(found[0].message, /feature \(fails on phone; not guaranteed by baseline; no finding for desktop\)\.$/);
  });
});
