import type { Rule } from '../rule';
import { contentsNotPreserved, multisampledInMemory, unusedAttachment } from './attachments';
import { couldBeByRegion, duplicateDependency, ignoredMasks } from './dependencies';
import { deprecatedRenderPass } from './deprecated';

export const adviceRules: readonly Rule[] = [
  multisampledInMemory,
  unusedAttachment,
  contentsNotPreserved,
  couldBeByRegion,
  duplicateDependency,
  ignoredMasks,
  deprecatedRenderPass,
];
