// What a code means: our summary, the specification's sentence and its link.
import { ruleCatalog } from '../rules/catalog';
import type { RuleEntry } from '../rules/catalog';
import { specText } from '../vulkan/spec-text';
import type { SpecText } from '../vulkan/spec-text';
import { SPEC_URL, specLink, vuidOwners, vuidsOf } from '../vulkan/vuids';
import { escapeMarkdown } from './markdown';

export interface Explanation {
  readonly code: string;
  /** Absent for a VUID of render pass code that vkpass does not check. */
  readonly rule?: RuleEntry;
  readonly spec?: SpecText;
  readonly link?: string;
}

export const CODE_PATTERN = /\b(?:VUID|SYNC-HAZARD|BestPractices|vkpass)(?:-\w+)+/g;

/** Every rule that is checked, in the order of the codes. */
export function listRules(): (RuleEntry & { readonly link?: string })[] {
  return [...ruleCatalog().values()].map((rule) => ({ ...rule, link: linkOf(rule.code) }));
}

export function linkOf(code: string): string | undefined {
  if (code.startsWith('SYNC-HAZARD-')) return `${SPEC_URL}chapters/synchronization.html#synchronization-dependencies`;
  return specLink(code);
}

/**
 * The rules that a text names: a code in any case, the number of a VUID (which several may share), or a message of the
 * validation layer. `registry` is a folder with `validusage.json`.
 */
export function explain(text: string, registry?: string): Explanation[] {
  return codesIn(text.trim()).map((code) => explainCode(code, registry));
}

export function explainCode(code: string, registry?: string): Explanation {
  return { code, rule: ruleCatalog().get(code), spec: specText(code, registry), link: linkOf(code) };
}

let known: ReadonlyMap<string, string> | undefined;

function codesIn(text: string): string[] {
  known ??= new Map(
    [...ruleCatalog().keys(), ...vuidOwners().flatMap(vuidsOf)].map((code) => [code.toLowerCase(), code]),
  );
  if (/^\d{1,5}$/.test(text)) return [...known.values()].filter((code) => code.endsWith(`-${text.padStart(5, '0')}`));
  const candidates = [...(text.match(new RegExp(CODE_PATTERN, 'gi')) ?? []), `VUID-${text}`];
  return [...new Set(candidates.flatMap((candidate) => known?.get(candidate.toLowerCase()) ?? []))];
}

export function explanationMarkdown(explanation: Explanation): string {
  return paragraphsOf(explanation, [explanation.rule?.summary ?? 'vkpass does not check this rule.']);
}

/** A finding has its own message, so our summary is needed only where the specification is silent. */
export function findingMarkdown(explanation: Explanation, message: string | undefined): string {
  return paragraphsOf(explanation, [message, explanation.spec ? undefined : explanation.rule?.summary]);
}

function paragraphsOf({ code, spec, link }: Explanation, ours: readonly (string | undefined)[]): string {
  const paragraphs = [link ? `**[${code}](${link})**` : `**${code}**`];
  paragraphs.push(...ours.flatMap((text) => (text ? escapeMarkdown(text) : [])));
  if (spec) paragraphs.push(spec.markdown.replace(/^/gm, '> '), `*${spec.credit}*`);

  return paragraphs.join('\n\n');
}
