import type { Rule } from '../rule';

export const passRules: readonly Rule[] = [];
