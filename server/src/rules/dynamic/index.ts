import type { Rule } from '../rule';
import { renderingInfoRules } from './info';
import { renderingLayoutRules } from './layouts';
import { renderingPipelineRules } from './pipeline';
import { renderingResolveRules } from './resolve';
import { renderingViewRules } from './views';

export const dynamicRules: readonly Rule[] = [
  ...renderingInfoRules,
  ...renderingLayoutRules,
  ...renderingResolveRules,
  ...renderingViewRules,
  ...renderingPipelineRules,
];
