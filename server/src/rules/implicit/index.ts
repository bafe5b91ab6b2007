import type { Rule } from '../rule';

export const implicitRules: readonly Rule[] = [];
