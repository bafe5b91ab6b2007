// Which member of which struct the cursor is about to fill. It reads the text alone, since that rarely parses yet.
import { structInfo } from '../../vulkan/structs';
import type { MemberInfo, StructInfo } from '../../vulkan/structs';
import { positionalMembers } from '../fixes/members';
import type { SourceText, TextRange } from '../source-text';
import { setterOf } from '../spelling';

export interface Slot {
  readonly struct: StructInfo;
  readonly member: MemberInfo;
  readonly isHpp: boolean;
  /** The variable that is being filled, where it has a name. */
  readonly variable?: string;
  /** The values that the code gives another member of the same struct. */
  sibling(member: string): TextRange[];
}

interface Typed {
  readonly struct: StructInfo;
  readonly isHpp: boolean;
  readonly variable?: string;
}

/** Far more than one initializer or statement takes. */
const REACH = 2000;
const TYPE = String.raw`\b(Vk|vk::|VULKAN_HPP_NAMESPACE::)?((?:Subpass|RenderPass|Framebuffer|Rendering|Attachment|MemoryBarrier2)\w*)`;
const SINGLE = String.raw`\)?(?:(?:\s+const)?\s+(\w+)\s*=?)?$`;
const OBJECT = String.raw`\w+(?:\s*\[[^\]]*\]|(?:\.|->)\w+(?:\(\w*\))?)*`;

/** `start` is where the word under the cursor begins. */
export function slotAt(source: SourceText, start: number): Slot | undefined {
  const from = Math.max(0, start - REACH);
  // The operands that are already there do not change what is being filled.
  let at = start;
  while (/[|(~]/.test(source.code.charAt(source.previous(at)))) {
    const sign = source.previous(at);
    if (source.code[sign] === '(' && /[\w>]/.test(source.code.charAt(source.previous(sign)))) break;
    at = sign;
    if (source.code[sign] !== '|') continue;
    for (at = source.previous(at) + 1; at > from && /[\w:]/.test(source.code.charAt(at - 1));) at--;
  }
  const before = source.code.slice(Math.max(source.code.lastIndexOf(';', at - 1) + 1, from), at);
  const assignment = /(\.|->)\s*(\w+)\s*[|&]?=\s*$/.exec(before);
  const setter = /(\.|->)\s*set([A-Z]\w*)\s*\(\s*$/.exec(before);
  const named = assignment ?? setter;
  if (!named) return /[{(,]\s*$/.test(before) ? inList(source, at) : undefined;
  const name = (named[2] ?? '').replace(/^./, (letter) => letter.toLowerCase());
  const head = before.slice(0, named.index);
  if (setter) return inChain(source, head, at, name);
  if (/[{,]\s*$/.test(head)) return inList(source, at, name);
  const object = new RegExp(`${OBJECT}$`).exec(head.slice(-200))?.[0];
  return object === undefined ? undefined : inStatements(source, object, at, name);
}

function slotOf(typed: Typed | undefined, name: string | undefined, sibling: Slot['sibling']): Slot | undefined {
  const member = typed?.struct.members.find((candidate) => candidate.name === name);
  return typed && member && { ...typed, member, sibling };
}

function lastType(code: string, suffix: string, variable?: string): Typed | undefined {
  for (const [, prefix, name, declared] of [...code.matchAll(new RegExp(TYPE + suffix, 'g'))].reverse()) {
    const struct = structInfo(`Vk${name}`);
    if (struct) return { struct, isHpp: prefix !== 'Vk', variable: variable ?? declared };
  }
  return undefined;
}

/** The type of a variable or of its elements, from its nearest declaration. */
function typeOfObject(source: SourceText, object: string, at: number): Typed | undefined {
  const name = /(\w+)(?:\s*\[[^\]]*\]|\.(?:back|front|at|emplace_back)\(\w*\))*$/.exec(object)?.[1];
  if (!name) return undefined;
  const declaration = String.raw`(?:\s*,[^;<>()]*>|\s*>)?(?:\s+const\b)?[\s&*]+(?:\w+(?:\[\w*\])?\s*(?:=?\s*\{\s*0?\s*\})?\s*,\s*)*${name}\b`;
  const before = source.code.slice(0, at);
  const alias = [...before.matchAll(new RegExp(String.raw`\bauto[\s&*]+${name}\s*=\s*&?([^;]+);`, 'g'))].at(-1);
  const aliased = alias && (lastType(alias[1] ?? '', '', name) ?? typeOfObject(source, alias[1] ?? '', alias.index));
  return lastType(before, declaration, name) ?? aliased ?? lastType(source.code.slice(at), declaration, name);
}

function escaped(text: string): string {
  return text.replace(/[^\w]/g, '\\$&');
}

/** The values that follow each match of `pattern` in the range. */
function valuesAfter(source: SourceText, { start, end }: TextRange, pattern: string): TextRange[] {
  const matches = source.code.slice(start, end).matchAll(new RegExp(String.raw`(${pattern}\s*)[^;,)}]*`, 'g'));
  return [...matches].map((match) => ({
    start: start + match.index + (match[1]?.length ?? 0),
    end: start + match.index + match[0].length,
  }));
}

function inStatements(source: SourceText, object: string, at: number, name: string): Slot | undefined {
  const typed = typeOfObject(source, object, at);
  return slotOf(typed, name, (member) => {
    const pattern = String.raw`(?<![\w.])${escaped(object)}(?:\.|->)(?:${member}\s*\|?=|${setterOf(member)}\s*\()`;
    const block = source.blockAround(at) ?? { start: 0, end: source.code.length };
    const values = valuesAfter(source, block, pattern);
    // A variable may be filled more than once; the nearest plain write is the one that goes with ours.
    const isAdded = ({ start }: TextRange): boolean => source.code[source.previous(start) - 1] === '|';
    const [nearest] = values
      .filter((value) => !isAdded(value))
      .sort((a, b) => Math.abs(a.start - at) - Math.abs(b.start - at));
    return [...(nearest ? [nearest] : []), ...values.filter(isAdded)];
  });
}

function inChain(source: SourceText, head: string, at: number, name: string): Slot | undefined {
  const base = head.replace(/(?:\s*\.\s*set[A-Z]\w*\s*\((?:[^()]|\([^()]*\))*\))*\s*$/, '');
  const typed = lastType(base, String.raw`\s*(?:\([^()]*\)|\{[^{}]*\})$`);
  const object = new RegExp(`${OBJECT}$`).exec(base.slice(-200))?.[0];
  if (!typed) return object === undefined ? undefined : inStatements(source, object, at, name);
  const start = source.code.lastIndexOf(head, at) + base.length;
  const rest = /^[^;,]*/.exec(source.code.slice(at, at + REACH))?.[0] ?? '';
  const chain = { start, end: at + rest.length };
  return slotOf(typed, name, (member) => valuesAfter(source, chain, String.raw`${setterOf(member)}\s*\(`));
}

/** Without `designator` the value is positional. */
function inList(source: SourceText, at: number, designator?: string): Slot | undefined {
  const open = source.opener(at);
  if (open === undefined || at - open > REACH) return undefined;
  const typed = typeOfList(source, open);
  if (!typed) return undefined;
  const semicolon = source.code.indexOf(';', at);
  const end = Math.min(source.closer(open) ?? Infinity, semicolon < 0 ? source.code.length : semicolon);
  if (designator) {
    return slotOf(typed, designator, (member) =>
      valuesAfter(source, { start: open, end }, String.raw`\.${member}\s*=`),
    );
  }
  const order = positionalMembers(typed.struct.name, typed.isHpp);
  const earlier = source.items(open, at);
  // Past a count, vulkan.hpp has two constructors that disagree.
  const isAmbiguous = typed.isHpp && order.slice(0, earlier.length + 1).some((name) => name.endsWith('Count'));
  if (isAmbiguous || earlier.some(({ start }) => source.code[start] === '.')) return undefined;
  return slotOf(typed, order[earlier.length], (member) => {
    const index = order.indexOf(member);
    return index < 0 ? [] : earlier.slice(index, index + 1);
  });
}

/** The struct that the bracket at `open` initializes. With a `depth`, that of its elements. */
function typeOfList(source: SourceText, open: number, depth = 0): Typed | undefined {
  const head = source.code.slice(Math.max(0, open - 200), open).trimEnd();
  const single = lastType(head, SINGLE);
  if (single && (source.code[open] === '{' || single.isHpp)) return single;
  const target = new RegExp(String.raw`(${OBJECT})(?:\s*=|\.emplace_back|\.push_back\s*\()$`).exec(head)?.[1];
  const isDeclaration = target !== undefined && /[\w>]\s+$/.test(head.slice(0, head.lastIndexOf(target)));
  const array = lastType(head, String.raw`(?:[^;=(){}]*>\s*(\w+)?|(?:\s+const)?\s*\w*\s*\[[^\]]*\]\s*\)?)\s*=?$`);
  if (array) return depth > 0 ? array : undefined;
  if (target && !isDeclaration) return typeOfObject(source, target, open);
  const outer =
    depth < 2 && /(?:[{,]|\]\s*=)$/.test(head) && source.code[open] === '{' ? source.opener(open) : undefined;
  if (outer === undefined) return undefined;
  const outerHead = source.code.slice(Math.max(0, outer - 200), outer).trimEnd();
  // Braces inside a struct's own are those of a member.
  return lastType(outerHead, SINGLE) ? undefined : typeOfList(source, outer, depth + 1);
}
