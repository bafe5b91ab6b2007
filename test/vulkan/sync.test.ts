import assert from 'node:assert/strict';
import { splitBits } from '../../server/src/vulkan/constants';
import {
  ACCESS,
  accessesSupportedBy,
  expandAccesses,
  expandStages,
  GRAPHICS_STAGES,
  logicallyEarlier,
  logicallyLater,
  READ_ACCESSES,
  STAGE,
  stagesSupporting,
  WRITE_ACCESSES,
} from '../../server/src/vulkan/sync';

const checker = (bits) => (mask, present, absent) => {
  const names = `${present} ${absent}`.split(' ');
  assert.deepEqual(
    names.filter((name) => (mask & bits[name]) !== 0n),
    present.split(' '),
  );
};
const checkStages = checker(STAGE);
const checkAccesses = checker(ACCESS);

describe('stages and accesses', () => {
  it('expand meta stages recursively and keep the written bit', () => {
    const expanded = expandStages(STAGE.ALL_GRAPHICS, { external: true });
    checkStages(expanded, 'ALL_GRAPHICS VERTEX_INPUT INDEX_INPUT FRAGMENT_SHADER', 'TRANSFER COMPUTE_SHADER HOST');
    assert.equal(expandStages(STAGE.BOTTOM_OF_PIPE, { external: true }), STAGE.BOTTOM_OF_PIPE);
  });

  it('widen ALL_COMMANDS on the external side only', () => {
    checkStages(expandStages(STAGE.ALL_COMMANDS, { external: true }), 'TRANSFER COPY COMPUTE_SHADER', 'HOST');
    checkStages(expandStages(STAGE.ALL_COMMANDS, { external: false }), 'FRAGMENT_SHADER', 'TRANSFER COMPUTE_SHADER');
  });

  it('allow meta stages, but no other pipeline, in a graphics subpass', () => {
    checkStages(
      GRAPHICS_STAGES,
      'TOP_OF_PIPE BOTTOM_OF_PIPE ALL_COMMANDS ALL_GRAPHICS PRE_RASTERIZATION_SHADERS INDEX_INPUT',
      'TRANSFER BLIT COMPUTE_SHADER HOST RAY_TRACING_SHADER',
    );
  });

  it('pair accesses with stages', () => {
    assert.equal(stagesSupporting(ACCESS.COLOR_ATTACHMENT_WRITE), STAGE.COLOR_ATTACHMENT_OUTPUT);
    assert.equal(stagesSupporting(ACCESS.MEMORY_READ), undefined);
    assert.equal(accessesSupportedBy(STAGE.TOP_OF_PIPE), ACCESS.MEMORY_READ | ACCESS.MEMORY_WRITE);
    checkAccesses(accessesSupportedBy(STAGE.ALL_GRAPHICS), 'INDEX_READ SHADER_READ', 'TRANSFER_READ HOST_READ');
  });

  it('expand meta accesses', () => {
    checkAccesses(expandAccesses(ACCESS.SHADER_READ), 'SHADER_SAMPLED_READ', 'INPUT_ATTACHMENT_READ UNIFORM_READ');
    assert.equal(expandAccesses(ACCESS.MEMORY_WRITE), WRITE_ACCESSES);
  });

  it('make each access a read or a write', () => {
    assert.equal(READ_ACCESSES & WRITE_ACCESSES, 0n);
    assert.equal(
      READ_ACCESSES | WRITE_ACCESSES,
      Object.values(ACCESS).reduce((all, bit) => all | bit),
    );
  });

  it('order stages within a pipeline', () => {
    checkStages(
      logicallyEarlier(STAGE.LATE_FRAGMENT_TESTS),
      'LATE_FRAGMENT_TESTS EARLY_FRAGMENT_TESTS MESH_SHADER FRAGMENT_DENSITY_PROCESS',
      'COLOR_ATTACHMENT_OUTPUT COMPUTE_SHADER CONDITIONAL_RENDERING',
    );
    assert.deepEqual(splitBits(logicallyLater(STAGE.LATE_FRAGMENT_TESTS)), [
      STAGE.LATE_FRAGMENT_TESTS,
      STAGE.COLOR_ATTACHMENT_OUTPUT,
    ]);
  });

  it('read the ends of the pipe by side', () => {
    assert.equal(logicallyEarlier(STAGE.TOP_OF_PIPE), STAGE.TOP_OF_PIPE);
    assert.equal(logicallyLater(STAGE.BOTTOM_OF_PIPE), STAGE.BOTTOM_OF_PIPE);
    checkStages(logicallyEarlier(STAGE.BOTTOM_OF_PIPE), 'COLOR_ATTACHMENT_OUTPUT COPY', 'HOST');
    checkStages(logicallyLater(STAGE.TOP_OF_PIPE), 'COLOR_ATTACHMENT_OUTPUT COPY', 'HOST');
  });
});
