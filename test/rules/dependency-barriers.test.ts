import assert from 'node:assert/strict';
import { enumValues } from '../../server/src/vulkan/constants';
import { VERSIONS, codes, fixed, passWith, targetWith, vuids } from './dependency-fixtures';

const SIDES = ['src', 'dst'];

/** The full name of `VK_<prefix>_<name>_BIT`, whatever its vendor tag. */
function bit(type: string, prefix: string, name: string) {
  const found = enumValues(type).find((value) => value.name.startsWith(`VK_${prefix}_${name}_BIT`));
  assert.ok(found, name);
  return found.name;
}
const stage = (name: string) => bit('VkPipelineStageFlags', 'PIPELINE_STAGE', name);
const stage2 = (name: string) => bit('VkPipelineStageFlags2', 'PIPELINE_STAGE_2', name);
const access2 = (name: string) => bit('VkAccessFlags2', 'ACCESS_2', name);

/** The masks stand on the external side, where any stage is allowed. */
function withBarrier(side: string, stages: string, accesses = '0') {
  return passWith(
    2,
    `dep.pNext = &barrier; dep.${side}Subpass = VK_SUBPASS_EXTERNAL;
     barrier.${side}StageMask = ${stages}; barrier.${side}AccessMask = ${accesses};`,
  );
}

// The id's number, the access, a stage that performs it and a close one that does not.
const ACCESSES = `
  03900 INDIRECT_COMMAND_READ DRAW_INDIRECT VERTEX_INPUT
  03901 INDEX_READ INDEX_INPUT VERTEX_ATTRIBUTE_INPUT
  03902 VERTEX_ATTRIBUTE_READ VERTEX_INPUT INDEX_INPUT
  03903 INPUT_ATTACHMENT_READ FRAGMENT_SHADER COLOR_ATTACHMENT_OUTPUT
  03904 UNIFORM_READ PRE_RASTERIZATION_SHADERS VERTEX_INPUT
  03905 SHADER_SAMPLED_READ COMPUTE_SHADER BLIT
  03906 SHADER_STORAGE_READ MESH_SHADER DRAW_INDIRECT
  03907 SHADER_STORAGE_WRITE FRAGMENT_SHADER COLOR_ATTACHMENT_OUTPUT
  07454 SHADER_READ ACCELERATION_STRUCTURE_BUILD BOTTOM_OF_PIPE
  03909 SHADER_WRITE ALL_GRAPHICS ACCELERATION_STRUCTURE_BUILD
  03910 COLOR_ATTACHMENT_READ COLOR_ATTACHMENT_OUTPUT FRAGMENT_SHADER
  03911 COLOR_ATTACHMENT_WRITE ALL_GRAPHICS FRAGMENT_SHADER
  03912 DEPTH_STENCIL_ATTACHMENT_READ EARLY_FRAGMENT_TESTS FRAGMENT_SHADER
  03913 DEPTH_STENCIL_ATTACHMENT_WRITE LATE_FRAGMENT_TESTS COLOR_ATTACHMENT_OUTPUT
  03914 TRANSFER_READ COPY CLEAR
  03915 TRANSFER_WRITE CLEAR ALL_GRAPHICS
  03916 HOST_READ HOST ALL_COMMANDS
  03917 HOST_WRITE HOST ALL_COMMANDS
  03918 CONDITIONAL_RENDERING_READ CONDITIONAL_RENDERING DRAW_INDIRECT
  03919 FRAGMENT_DENSITY_MAP_READ FRAGMENT_DENSITY_PROCESS FRAGMENT_SHADER
  03920 TRANSFORM_FEEDBACK_WRITE TRANSFORM_FEEDBACK VERTEX_SHADER
  04747 TRANSFORM_FEEDBACK_COUNTER_READ DRAW_INDIRECT VERTEX_SHADER
  03922 TRANSFORM_FEEDBACK_COUNTER_WRITE TRANSFORM_FEEDBACK DRAW_INDIRECT
  03923 FRAGMENT_SHADING_RATE_ATTACHMENT_READ FRAGMENT_SHADING_RATE_ATTACHMENT FRAGMENT_SHADER
  04994 INVOCATION_MASK_READ INVOCATION_MASK RAY_TRACING_SHADER
  03924 COMMAND_PREPROCESS_READ COMMAND_PREPROCESS ALL_GRAPHICS
  03925 COMMAND_PREPROCESS_WRITE ALL_COMMANDS ALL_GRAPHICS
  03926 COLOR_ATTACHMENT_READ_NONCOHERENT COLOR_ATTACHMENT_OUTPUT FRAGMENT_SHADER
  03927 ACCELERATION_STRUCTURE_READ FRAGMENT_SHADER DRAW_INDIRECT
  03928 ACCELERATION_STRUCTURE_WRITE ACCELERATION_STRUCTURE_COPY RAY_TRACING_SHADER
  07272 SHADER_BINDING_TABLE_READ RAY_TRACING_SHADER COMPUTE_SHADER
  04858 VIDEO_DECODE_READ VIDEO_DECODE VIDEO_ENCODE
  04859 VIDEO_DECODE_WRITE VIDEO_DECODE VIDEO_ENCODE
  04860 VIDEO_ENCODE_READ VIDEO_ENCODE VIDEO_DECODE
  04861 VIDEO_ENCODE_WRITE VIDEO_ENCODE VIDEO_DECODE
  07455 OPTICAL_FLOW_READ OPTICAL_FLOW COMPUTE_SHADER
  07456 OPTICAL_FLOW_WRITE OPTICAL_FLOW COMPUTE_SHADER
  07457 MICROMAP_WRITE MICROMAP_BUILD ACCELERATION_STRUCTURE_BUILD
  07458 MICROMAP_READ ACCELERATION_STRUCTURE_BUILD RAY_TRACING_SHADER
  08118 DESCRIPTOR_BUFFER_READ VERTEX_SHADER VERTEX_INPUT
  10670 SHADER_TILE_ATTACHMENT_READ FRAGMENT_SHADER VERTEX_SHADER
  10671 SHADER_TILE_ATTACHMENT_WRITE COMPUTE_SHADER VERTEX_SHADER
  11771 MEMORY_DECOMPRESSION_READ MEMORY_DECOMPRESSION COPY
  11772 MEMORY_DECOMPRESSION_WRITE MEMORY_DECOMPRESSION COPY
  11294 SAMPLER_HEAP_READ FRAGMENT_SHADER COPY
  11294 RESOURCE_HEAP_READ COMPUTE_SHADER COPY`;

// The stage, the id's number in a barrier and in a dependency, and each feature or extension that opens the gate.
const GATES = `
  GEOMETRY_SHADER 03929 04090 Features.geometryShader
  TESSELLATION_CONTROL_SHADER 03930 04091 Features.tessellationShader
  TESSELLATION_EVALUATION_SHADER 03930 04091 Features.tessellationShader
  CONDITIONAL_RENDERING 03931 04092 ConditionalRenderingFeaturesEXT.conditionalRendering
  FRAGMENT_DENSITY_PROCESS 03932 04093 FragmentDensityMapFeaturesEXT.fragmentDensityMap
  TRANSFORM_FEEDBACK 03933 04094 TransformFeedbackFeaturesEXT.transformFeedback
  MESH_SHADER 03934 04095 MeshShaderFeaturesEXT.meshShader MeshShaderFeaturesNV.meshShader
  TASK_SHADER 03935 04096 MeshShaderFeaturesEXT.taskShader
  FRAGMENT_SHADING_RATE_ATTACHMENT 07316 07318 FragmentShadingRateFeaturesKHR.attachmentFragmentShadingRate ShadingRateImageFeaturesNV.shadingRateImage
  RAY_TRACING_SHADER 07946 07949 RayTracingPipelineFeaturesKHR.rayTracingPipeline VK_NV_ray_tracing
  ACCELERATION_STRUCTURE_BUILD 10751 10754 AccelerationStructureFeaturesKHR.accelerationStructure
  SUBPASS_SHADER 04957 - SubpassShadingFeaturesHUAWEI.subpassShading
  INVOCATION_MASK 04995 - InvocationMaskFeaturesHUAWEI.invocationMask
  ACCELERATION_STRUCTURE_COPY 10752 - RayTracingMaintenance1FeaturesKHR.rayTracingMaintenance1
  MICROMAP_BUILD 11541 - OpacityMicromapFeaturesEXT.micromap`;

function rows(table: string) {
  return table
    .trim()
    .split('\n')
    .map((row) => row.trim().split(' '));
}

/** Only the numbered ids: a bare target also lacks the extensions that define these stages. */
function on(opener?: string, version = '1.3.0') {
  const extensions = opener?.startsWith('VK_') ? [opener] : [];
  const features = opener?.includes('.') ? [`VkPhysicalDevice${opener}`] : [];
  return { targets: [targetWith({ version, extensions, features })], only: /^VUID.*\d$/ };
}

describe('a chained VkMemoryBarrier2', () => {
  for (const [number, access, right, wrong] of rows(ACCESSES)) {
    it(`${number}: ${access} goes with ${right}, not with ${wrong}`, () => {
      for (const side of SIDES) {
        const check = (stages: string) => codes(withBarrier(side, stages, access2(access)));
        assert.deepEqual(check(stage2(wrong)), [`VkMemoryBarrier2-${side}AccessMask-${number}`]);
        assert.deepEqual(check(stage2(right)), []);
        assert.deepEqual(check('unknown'), []);
      }
    });
  }

  it('lets a fragment shader read an acceleration structure only with rayQuery', () => {
    const rayQuery = on('RayQueryFeaturesKHR.rayQuery');
    for (const side of SIDES) {
      const reading = (name: string) => withBarrier(side, stage2(name), access2('ACCELERATION_STRUCTURE_READ'));
      const id = (number: string) => [`VkMemoryBarrier2-${side}AccessMask-${number}`];
      assert.deepEqual(codes(reading('FRAGMENT_SHADER'), on()), id('06256'));
      assert.deepEqual(codes(reading('FRAGMENT_SHADER'), rayQuery), []);
      assert.deepEqual(codes(reading('ALL_COMMANDS'), on()), []);
      assert.deepEqual(codes(reading('DRAW_INDIRECT'), on()), id('06256'));
      assert.deepEqual(codes(reading('DRAW_INDIRECT'), rayQuery), id('03927'));
    }
  });

  it("uses the dependency's id for an access that has none in the barrier", () => {
    assert.deepEqual(codes(withBarrier('src', stage2('COPY'), access2('DATA_GRAPH_READ'))), [
      'VkSubpassDependency2-srcAccessMask-03088',
    ]);
  });

  it("replaces the dependency's masks, and so may an unknown chain", () => {
    const wrong = 'dep.srcAccessMask = VK_ACCESS_HOST_WRITE_BIT; dep.dstStageMask = 0x40000000;';
    assert.deepEqual(codes(passWith(2, `${wrong} dep.pNext = &barrier;`)), []);
    assert.deepEqual(codes(passWith(2, `${wrong} dep.pNext = chain();`)), []);
  });

  it("lends its masks to the dependency's own rules", () => {
    const source = passWith(
      2,
      `dep.pNext = &barrier; dep.dstSubpass = 0; barrier.srcStageMask = ${stage2('LATE_FRAGMENT_TESTS')};
       barrier.dstStageMask = ${stage2('FRAGMENT_SHADER')} | ${stage2('COPY')};`,
    );
    assert.deepEqual(codes(source), [
      'VkRenderPassCreateInfo2-pDependencies-03055',
      'VkSubpassDependency2-srcSubpass-02245',
      'VkSubpassDependency2-srcSubpass-06810',
    ]);
  });

  it('gets a missing stage in its own spelling', () => {
    const { text } = fixed(withBarrier('dst', stage2('COPY'), access2('COLOR_ATTACHMENT_WRITE')), '03911');
    assert.ok(text.includes(`barrier.dstStageMask = ${stage2('COPY')} | ${stage2('COLOR_ATTACHMENT_OUTPUT')};`));
  });
});

describe('stages against features', () => {
  for (const [name, inBarrier, inDependency, ...openers] of rows(GATES)) {
    it(`${name} needs ${openers.join(' or ')}`, () => {
      for (const side of SIDES) {
        const cases = [[`VkMemoryBarrier2-${side}StageMask-${inBarrier}`, withBarrier(side, stage2(name))]];
        for (const version of inDependency === '-' ? [] : VERSIONS) {
          cases.push([
            `VkSubpassDependency${version === 2 ? 2 : ''}-${side}StageMask-${inDependency}`,
            passWith(version, `dep.${side}Subpass = VK_SUBPASS_EXTERNAL; dep.${side}StageMask = ${stage(name)};`),
          ]);
        }
        for (const [id, source] of cases) {
          assert.deepEqual(codes(source, on()), [id]);
          assert.deepEqual(codes(source), []);
          for (const opener of openers) assert.deepEqual(codes(source, on(opener)), [], opener);
        }
      }
    });
  }

  it('asks nothing of ALL_GRAPHICS or of an unknown mask', () => {
    const source = passWith(1, `dep.srcStageMask = ${stage('ALL_GRAPHICS')}; dep.dstStageMask = unknown;`);
    assert.deepEqual(codes(source, on(undefined, '1.0.0')), []);
  });

  it('allows an empty mask only with synchronization2', () => {
    for (const version of VERSIONS) {
      for (const side of SIDES) {
        const source = passWith(version, `dep.${side}StageMask = 0;`);
        const id = `VkSubpassDependency${version === 2 ? 2 : ''}-${side}StageMask-03937`;
        assert.deepEqual(codes(source, on(undefined, '1.2.0')), [id]);
        assert.deepEqual(codes(source, on()), []);
        assert.match(fixed(source, id, on(undefined, '1.2.0')).title, side === 'src' ? /TOP_OF/ : /BOTTOM_OF/);
      }
    }
  });

  it('names only the targets that fail', () => {
    const desktop = targetWith({ isDevice: true, features: ['VkPhysicalDeviceFeatures.geometryShader'] });
    const source = passWith(1, `dep.dstStageMask = ${stage('GEOMETRY_SHADER')};`);
    const found = vuids(source, { targets: [desktop, targetWith()] });
    assert.deepEqual(
      found.map(({ targets }) => targets),
      [['VP_TEST_floor']],
    );
  });
});
