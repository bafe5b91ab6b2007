// `vkpass rules` and `vkpass explain`.
import { explain, listRules } from '../ide/explain';
import type { Explanation } from '../ide/explain';
import { closestCode } from '../workspace/codes';
import { colorsFor } from './colors';
import { plural, print, Refusal, wantsColor } from './terminal';

interface Options {
  readonly format: 'pretty' | 'json';
}

export function rules({ format }: Options): void {
  const all = listRules();
  if (format === 'json') return print(`${JSON.stringify(all, null, 2)}\n`);
  const { bold } = colorsFor(wantsColor());
  const lines = all.map((rule) => `${bold(rule.code)} (${traitsOf(rule)}): ${rule.summary}`);
  print(`${lines.join('\n')}\n\n${plural(all.length, 'rule')}\n`);
}

export function explainCodes(words: readonly string[], { format }: Options): void {
  const text = words.join(' ');
  const each = words.map((word) => explain(word));
  const found = each.every(({ length }) => length > 0) ? each.flat() : explain(text);
  if (found.length === 0) {
    const meant = closestCode(text);
    throw new Refusal(`no rule matches "${text}"; ${meant ? `did you mean ${meant}?` : '`vkpass rules` lists them'}`);
  }
  print(`${format === 'json' ? JSON.stringify(found.map(asJson), null, 2) : found.map(asText).join('\n\n')}\n`);
}

function asJson({ code, rule, spec, link }: Explanation): object {
  return { code, checked: rule !== undefined, ...rule, spec: spec && { text: spec.plain, credit: spec.credit }, link };
}

function asText({ code, rule, spec, link }: Explanation): string {
  const { bold, dim } = colorsFor(wantsColor());
  const paragraphs = [
    rule ? `${bold(code)} (${traitsOf(rule)})` : bold(code),
    rule?.summary ?? 'vkpass does not check this rule.',
    spec && `${spec.plain}\n${dim(`(${spec.credit})`)}`.replace(/^/gm, '  '),
    link,
  ];
  return paragraphs.filter(Boolean).join('\n\n');
}

function traitsOf({ severity, needsTarget }: NonNullable<Explanation['rule']>): string {
  return needsTarget ? `${severity}, needs a target` : severity;
}
