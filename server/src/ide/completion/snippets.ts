// The dependencies that most renderers need, each right for the usual attachments.
import { EXTERNAL } from '../../model/values';
import type { Members } from '../fixes/new-dependency';

export interface Snippet {
  readonly label: string;
  readonly summary: string;
  readonly members: Members;
}

const stages = (...names: string[]): string[] => names.map((name) => `VK_PIPELINE_STAGE_${name}_BIT`);
const accesses = (...names: string[]): string[] => names.map((name) => `VK_ACCESS_${name}_BIT`);
const DEPTH_TESTS = ['EARLY_FRAGMENT_TESTS', 'LATE_FRAGMENT_TESTS'];
const BY_REGION = ['VK_DEPENDENCY_BY_REGION_BIT'];

export const SNIPPETS: readonly Snippet[] = [
  {
    label: 'dependency-swapchain',
    summary: 'Holds back the transition of a swapchain image until its acquire semaphore has been waited for.',
    members: {
      srcSubpass: EXTERNAL,
      dstSubpass: '${1:0}',
      srcStageMask: stages('COLOR_ATTACHMENT_OUTPUT'),
      dstStageMask: stages('COLOR_ATTACHMENT_OUTPUT'),
      dstAccessMask: accesses('COLOR_ATTACHMENT_READ', 'COLOR_ATTACHMENT_WRITE'),
    },
  },
  {
    label: 'dependency-depth',
    summary: 'Keeps the clear of a depth image behind the depth writes of the frame before.',
    members: {
      srcSubpass: EXTERNAL,
      dstSubpass: '${1:0}',
      srcStageMask: stages(...DEPTH_TESTS),
      dstStageMask: stages(...DEPTH_TESTS),
      srcAccessMask: accesses('DEPTH_STENCIL_ATTACHMENT_WRITE'),
      dstAccessMask: accesses('DEPTH_STENCIL_ATTACHMENT_READ', 'DEPTH_STENCIL_ATTACHMENT_WRITE'),
    },
  },
  {
    label: 'dependency-gbuffer',
    summary: 'Lets a lighting subpass read the colour and depth of the G-buffer as input attachments.',
    members: {
      srcSubpass: '${1:0}',
      dstSubpass: '${2:1}',
      srcStageMask: stages(...DEPTH_TESTS, 'COLOR_ATTACHMENT_OUTPUT'),
      dstStageMask: stages('FRAGMENT_SHADER', ...DEPTH_TESTS, 'COLOR_ATTACHMENT_OUTPUT'),
      srcAccessMask: accesses('COLOR_ATTACHMENT_WRITE', 'DEPTH_STENCIL_ATTACHMENT_WRITE'),
      dstAccessMask: accesses('INPUT_ATTACHMENT_READ', 'COLOR_ATTACHMENT_WRITE', 'DEPTH_STENCIL_ATTACHMENT_WRITE'),
      dependencyFlags: BY_REGION,
    },
  },
  {
    label: 'dependency-shadow-map',
    summary: 'Lets later passes sample a shadow map, at any coordinate.',
    members: {
      srcSubpass: '${1:0}',
      dstSubpass: EXTERNAL,
      srcStageMask: stages(...DEPTH_TESTS),
      dstStageMask: stages('FRAGMENT_SHADER'),
      srcAccessMask: accesses('DEPTH_STENCIL_ATTACHMENT_WRITE'),
      dstAccessMask: accesses('SHADER_READ'),
    },
  },
  {
    label: 'dependency-self',
    summary: 'Allows a barrier inside a subpass, after which a draw reads the colour that earlier draws wrote.',
    members: {
      srcSubpass: '${1:0}',
      dstSubpass: '${1:0}',
      srcStageMask: stages('COLOR_ATTACHMENT_OUTPUT'),
      dstStageMask: stages('FRAGMENT_SHADER'),
      srcAccessMask: accesses('COLOR_ATTACHMENT_WRITE'),
      dstAccessMask: accesses('INPUT_ATTACHMENT_READ'),
      dependencyFlags: BY_REGION,
    },
  },
];
