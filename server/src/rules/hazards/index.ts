import type { Rule } from '../rule';

export const hazardRules: readonly Rule[] = [];
