// How users name rules in `vkpass.json` and in suppression comments.
import { distance } from 'fastest-levenshtein';
import { ruleCatalog } from '../rules/catalog';
import type { RuleEntry } from '../rules/catalog';

/** A pattern is a code in any case, in which `*` stands for any text, or the five digits that end a VUID. */
export function matchesCode(pattern: string, code: string): boolean {
  const [first = '', ...parts] = (/^\d{5}$/.test(pattern) ? `VUID-*-${pattern}` : pattern).toLowerCase().split('*');
  const text = code.toLowerCase();
  const last = parts.pop();
  if (last === undefined) return text === first;
  let at = first.length;
  for (const part of parts) {
    at = text.indexOf(part, at);
    if (at < 0) return false;
    at += part.length;
  }
  return text.startsWith(first) && text.endsWith(last) && at <= text.length - last.length;
}

export function rulesMatching(pattern: string): RuleEntry[] {
  const exact = ruleCatalog().get(pattern);
  return exact ? [exact] : [...ruleCatalog().values()].filter(({ code }) => matchesCode(pattern, code));
}

/** The choice that the word is likely a misspelling of. */
export function closestTo(word: string, choices: Iterable<string>): string | undefined {
  let best: string | undefined;
  let bound = Math.min(6, Math.max(3, word.length / 2));
  for (const choice of choices) {
    const edits = distance(word.toLowerCase(), choice.toLowerCase());
    if (edits < bound) [best, bound] = [choice, edits];
  }
  return best;
}

export function closestCode(word: string): string | undefined {
  return closestTo(word, ruleCatalog().keys());
}
