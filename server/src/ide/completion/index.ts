// Completion that knows the rules: the constants that suit a member come first.
import { enumValues, providersOf } from '../../vulkan/constants';
import { structInfo } from '../../vulkan/structs';
import { typeInfo } from '../../vulkan/types';
import type { Analysis } from '../../workspace/analysis';
import { NewDependency } from '../fixes/new-dependency';
import { sourceOf } from '../source-text';
import type { SourceText, TextRange } from '../source-text';
import { Spelling, indexConstant } from '../spelling';
import { feedersOf, rangeIn, writesNear } from '../writes';
import { judgeFor } from './ranking';
import { slotAt } from './slot';
import type { Slot } from './slot';
import { SNIPPETS } from './snippets';

export interface Completion {
  readonly label: string;
  /** A snippet's text has `${1:…}` placeholders, and tabs for indentation. */
  readonly kind: 'constant' | 'snippet';
  readonly text: string;
  readonly range: TextRange;
  readonly detail?: string;
}

/** Best first. */
export function completionsAt(analysis: Analysis, offset: number): Completion[] {
  const source = sourceOf(analysis);
  const lineStart = source.startOfLine(offset);
  if (source.isInsideTrivia(offset)) return [];
  const typed = /(?:\w+::)*\w*:?$/.exec(source.code.slice(Math.max(lineStart, offset - 200), offset))?.[0] ?? '';
  const range = { start: offset - typed.length, end: offset };
  const slot = slotAt(source, range.start) ?? slotFedBy(analysis, range.start);
  if (slot) return constantsFor(analysis, slot, range);
  // The snippets' names have hyphens, which end a word.
  const stem = /\bdependency-(?:\w+-)*$/.exec(source.code.slice(lineStart, range.start))?.[0] ?? '';
  return snippetsFor(analysis, source, { ...range, start: range.start - stem.length });
}

/** A named constant or a helper's argument fills the member that the interpreter saw it reach. */
function slotFedBy(analysis: Analysis, start: number): Slot | undefined {
  const source = sourceOf(analysis);
  const isWord = (range: TextRange): boolean => range.start === start && /^[\w:]+$/.test(source.slice(range));
  const fed = writesNear(analysis, { start, end: start }).find(
    ({ datum, origin }) => datum.kind === 'scalar' && feedersOf(analysis, origin).some(isWord),
  );
  const owner = fed?.sighting.struct;
  const struct = owner && structInfo(owner.type);
  const member = struct?.members.find(({ name }) => name === fed?.member);
  if (!owner || !struct || !member) return undefined;
  const sibling = (name: string): TextRange[] => {
    const origin = owner.members[name]?.origin;
    return [(origin?.how === 'written' && rangeIn(analysis, origin.span)) || []].flat();
  };
  return { struct, member, isHpp: owner.spelling === 'hpp', sibling };
}

function constantsFor(analysis: Analysis, slot: Slot, range: TextRange): Completion[] {
  const { member, struct, isHpp } = slot;
  const source = sourceOf(analysis);
  const typed = source.slice(range);
  const spelling = new Spelling(isHpp);
  // A qualifier that has been typed stays, since it may be an alias.
  const qualifier = /^(?!vk::\w*$).*::/.exec(typed)?.[0] ?? '';
  const item = (name: string, detail?: string): Completion => {
    const spelled = spelling.constant(name);
    const text = qualifier ? spelled.replace(/.*::/, '') : spelled;
    return { label: text, kind: 'constant', text, range: { ...range, start: range.start + qualifier.length }, detail };
  };
  if (member.name === 'sType') return struct.sType ? [item(struct.sType, `for ${struct.name}`)] : [];
  const special = indexConstant(member.name, 0xffffffff);
  if (special) return [item(special)];
  if (member.pointer > 0 || !typeInfo(member.type)?.enumType || (qualifier && !isHpp)) return [];

  const judge = judgeFor(analysis, slot, range.start);
  const isCore = (name: string): number => Number(providersOf(name)[0]?.[0]?.startsWith('VK_VERSION') ?? false);
  return enumValues(member.type)
    .map(({ name, value }) => ({ name, ...judge(name, value), core: isCore(name) }))
    .sort((a, b) => a.rank - b.rank || b.core - a.core)
    .map(({ name, reason }) => item(name, reason));
}

/** Offered where a statement or an element of an array of dependencies may begin, in code that builds a pass. */
function snippetsFor(analysis: Analysis, source: SourceText, range: TextRange): Completion[] {
  const open = source.opener(range.start);
  const before = source.code.charAt(source.previous(range.start));
  if (open === undefined || source.code[open] !== '{' || !/[;{},]/.test(before) || source.slice(range).includes(':'))
    return [];
  const head = source.code.slice(Math.max(0, open - 200), open);
  const isElement = /SubpassDependency\w*(?:[^;=(){}]*>\s*\w*|\s*\w*\s*\[[^\]]*\]\s*\)?)\s*=?\s*\{?\s*$/.test(head);
  const block = source.blockAround(range.start);
  if (!isElement && (block?.start !== open || before === ',')) return [];
  const code = isElement ? head : source.code.slice(open, block?.end);
  const models = [
    ...code.matchAll(/\b(Vk)?(?:SubpassDependency|SubpassDescription|AttachmentDescription|RenderPassCreateInfo)(2)?/g),
  ];
  const model = models.at(-1);
  if (!model) return [];

  const isCpp = analysis.language === 'cpp';
  const nearby = block ? source.code.slice(block.start, block.end) : head;
  const isDesignated = !isCpp || /[{,]\s*\.\w+\s*=/.test(nearby);
  return SNIPPETS.map(({ label, summary, members }) => {
    const dependency = new NewDependency(model[2] ? 2 : 1, members, new Spelling(!model[1], nearby), isCpp);
    const lines = isElement
      ? dependency.expression(isDesignated ? 'designated' : 'positional', '\t', /\barray\b/.test(head))
      : dependency.declaration('${3:dependency}', isDesignated ? 'designated' : undefined, '\t');
    return { label, kind: 'snippet', text: lines.join('\n') + (isElement ? ',' : ''), range, detail: summary };
  });
}
