// A second, poorer device, so that the rules on features are judged too: lavapipe with some features left off.
import { referencesOf, type Name, type Pass } from '../pass';

export const OPTIONAL_FEATURES = `geometryShader tessellationShader multiview multiviewGeometryShader
  multiviewTessellationShader separateDepthStencilLayouts synchronization2 dynamicRenderingLocalRead meshShader
  taskShader conditionalRendering transformFeedback attachmentFeedbackLoopLayout rayTracingPipeline`.split(/\s+/);

const OPTIONAL_LAYOUT = /^((DEPTH_|STENCIL_)?(ATTACHMENT|READ_ONLY)_OPTIMAL|ATTACHMENT_FEEDBACK_LOOP_OPTIMAL)$/;
const OPTIONAL_STAGE = /GEOMETRY|TESSELLATION|MESH|TASK|CONDITIONAL|TRANSFORM|RAY_TRACING/;

/** Rewrites a valid pass so that it needs none of those features. */
export function makeModest(pass: Pass) {
  const plain = (layout: Name) => (OPTIONAL_LAYOUT.test(`${layout}`) ? 'GENERAL' : layout);
  for (const attachment of pass.attachments) {
    attachment.initialLayout = plain(attachment.initialLayout);
    attachment.finalLayout = plain(attachment.finalLayout);
    delete attachment.stencilLayouts;
  }
  for (const reference of pass.subpasses.flatMap(referencesOf)) {
    reference.layout = plain(reference.layout);
    delete reference.stencilLayout;
  }
  for (const subpass of pass.subpasses) delete subpass.viewMask;
  delete pass.correlationMasks;
  for (const dependency of pass.dependencies) {
    dependency.flags = dependency.flags?.filter((flag) => flag !== 'VIEW_LOCAL');
    delete dependency.viewOffset;
    delete dependency.barrier;
    for (const side of ['src', 'dst'] as const) {
      const stages = dependency[`${side}StageMask`];
      if (stages.length && !stages.some((stage) => OPTIONAL_STAGE.test(`${stage}`))) continue;
      dependency[`${side}StageMask`] = ['COLOR_ATTACHMENT_OUTPUT'];
      dependency[`${side}AccessMask`] = ['COLOR_ATTACHMENT_WRITE'];
    }
  }
}
