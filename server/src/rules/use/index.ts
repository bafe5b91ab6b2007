import type { Rule } from '../rule';
import { useAdviceRules } from './advice';
import { barrierRules } from './barriers';
import { beginRules } from './begin';
import { imagelessBeginRules } from './begin-imageless';
import { commandRules } from './commands';
import { framebufferRules } from './framebuffer';
import { framebufferImageRules } from './framebuffer-images';
import { layoutUsageRules } from './layout-usage';
import { pipelineRules } from './pipeline';

export const useRules: readonly Rule[] = [
  ...framebufferRules,
  ...framebufferImageRules,
  ...beginRules,
  ...imagelessBeginRules,
  ...layoutUsageRules,
  ...pipelineRules,
  ...commandRules,
  ...barrierRules,
  ...useAdviceRules,
];
