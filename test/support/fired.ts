/** Every code that a test has seen in a finding; the last suite holds it against the rule list. */
export const firedCodes = new Set<string>();
