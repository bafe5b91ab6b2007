import type { Rule } from '../rule';
import { accessRules } from './access';
import { endRules } from './ends';
import { featureRules } from './features';
import { flagRules } from './flags';
import { selfDependencyRules } from './self';

export const dependencyRules: readonly Rule[] = [
  ...endRules,
  ...selfDependencyRules,
  ...accessRules,
  ...flagRules,
  ...featureRules,
];
