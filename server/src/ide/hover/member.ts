// A member's meaning, its value and the rules that govern it.
import type { Datum } from '../../eval/snapshot';
import { show } from '../../model/values';
import { ruleCatalog } from '../../rules/catalog';
import { specText } from '../../vulkan/spec-text';
import { structInfo } from '../../vulkan/structs';
import { specLink, vuidsOf } from '../../vulkan/vuids';
import { plural } from '../graph/labels';
import type { Sighting } from '../inventory';
import { escapeMarkdown, inlineCode } from '../markdown';
import { attachmentName, indexUsesOf } from '../passes';
import { Spelling, indexConstant } from '../spelling';
import type { Write } from '../writes';
import { meaningOf } from './meanings';

const MOST_VALUES = 6;
const MOST_RULES = 12;

/** The writes are of one member, on each path and call that consumed it. */
export function memberMarkdown(writes: readonly Write[], registry: string | undefined): string | undefined {
  const [first] = writes;
  if (!first) return undefined;
  const { member } = first;
  const { type } = first.sighting.struct;
  const spelling = Spelling.of(first.sighting.struct);
  const counted = structInfo(type)?.members.filter(({ length }) => length === member) ?? [];
  const meaning =
    counted.length > 0
      ? `The number of elements in ${counted.map(({ name }) => name).join(' and ')}.`
      : meaningOf(type, member);
  const paragraphs = [
    `**${member}** of ${inlineCode(spelling.type(type))}`,
    meaning,
    valuesOf(writes),
    rulesOf(type, member, registry),
  ];
  return paragraphs.filter(Boolean).join('\n\n');
}

function valuesOf(writes: readonly Write[]): string | undefined {
  const conditions = new Map<string, Set<string | undefined>>();
  for (const { datum, sighting } of writes) {
    const text = describe(datum)?.concat(referent(datum, sighting));
    if (text) conditions.set(text, (conditions.get(text) ?? new Set()).add(sighting.variant?.condition));
  }
  if (conditions.size <= 1) return [...conditions.keys()].map((text) => `Value: ${text}`)[0];
  const lines = [...conditions].slice(0, MOST_VALUES).map(([text, [condition, ...others]]) => {
    return condition && others.length === 0 ? `- when ${escapeMarkdown(condition)}: ${text}` : `- ${text}`;
  });
  return ['Values:', ...lines, ...(conditions.size > MOST_VALUES ? ['- …'] : [])].join('\n');
}

function describe(datum: Datum): string | undefined {
  if (datum.kind === 'struct') return undefined;
  if (datum.kind === 'handle') return datum.state === 'null' ? inlineCode('VK_NULL_HANDLE') : undefined;
  const why = datum.why ? `, because ${escapeMarkdown(datum.why)}` : '';
  if (datum.kind === 'pointer') {
    if (datum.state !== 'valid') return datum.state + why;
    return datum.capacity === undefined ? 'elements of unknown number' : plural(datum.capacity, 'element');
  }
  const shown = Spelling.of(datum.owner).within(show(datum));
  if (datum.value !== undefined) return inlineCode(indexConstant(datum.member, datum.value) ?? shown);
  return shown === 'unknown' ? `unknown${why}` : `${inlineCode(shown)}; the rest is unknown${why}`;
}

/** For an attachment index, which attachment that is. */
function referent(datum: Datum, { variant }: Sighting): string {
  const attachment = variant && indexUsesOf(variant.pass).find(({ index }) => index === datum)?.attachment;
  const name = attachment && attachmentName(attachment);
  return name ? ` (${escapeMarkdown(name)})` : '';
}

const rulesByMember = new Map<string, string>();

function rulesOf(type: string, member: string, registry: string | undefined): string {
  const key = `${type}.${member} ${registry}`;
  let markdown = rulesByMember.get(key);
  if (markdown === undefined) rulesByMember.set(key, (markdown = listRules(type, member, registry)));
  return markdown;
}

function listRules(type: string, member: string, registry: string | undefined): string {
  const mention = new RegExp(`\\b${member}\\b`);
  const ids = vuidsOf(type).filter((id) =>
    mention.test(`${id} ${ruleCatalog().get(id)?.summary} ${specText(id, registry)?.plain}`),
  );
  const own = ids.filter((id) => mention.test(id));
  const links = [...new Set([...own, ...ids])].slice(0, MOST_RULES).map((id) => {
    return `[${id.slice(`VUID-${type}-`.length)}](${specLink(id)})`;
  });
  const more = ids.length > MOST_RULES ? ` and ${ids.length - MOST_RULES} more` : '';
  return links.length > 0 ? `Rules (VUID-${type}-…): ${links.join(', ')}${more}` : '';
}
