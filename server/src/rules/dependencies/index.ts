import type { Rule } from '../rule';

export const dependencyRules: readonly Rule[] = [];
