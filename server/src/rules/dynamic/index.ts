import type { Rule } from '../rule';

export const dynamicRules: readonly Rule[] = [];
