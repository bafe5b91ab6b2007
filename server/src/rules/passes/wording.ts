// The phrases, notes and fixes that the creation rules share.
import type { Attachment, Reference, Role, Subpass } from '../../model/render-pass';
import { show, spanOf } from '../../model/values';
import type { Datum, Scalar } from '../../model/values';
import type { Target } from '../../vulkan/target';
import type { Fix, Report } from '../rule';

export type Note = NonNullable<Report['notes']>[number];

const ROLE_NAMES: Readonly<Record<Role, string>> = {
  input: 'input attachment',
  color: 'color attachment',
  resolve: 'resolve attachment',
  depthStencil: 'depth/stencil attachment',
  depthStencilResolve: 'depth/stencil resolve attachment',
  shadingRate: 'shading rate attachment',
  densityMap: 'fragment density map',
};

export function capital(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

export function either(words: readonly string[]): string {
  return words.length < 2 ? words.join('') : `${words.slice(0, -1).join(', ')} or ${words.at(-1)}`;
}

export function counted(count: number | undefined, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

export function hex(value: bigint): string {
  return `0x${value.toString(16)}`;
}

export function attachmentName({ index }: Attachment): string {
  return index === undefined ? 'this attachment' : `attachment ${index}`;
}

export function subpassName(subpass: Subpass | undefined): string {
  if (!subpass) return 'the render pass';
  return subpass.index === undefined ? 'this subpass' : `subpass ${subpass.index}`;
}

/** "a color attachment" */
export function aRole(role: Role): string {
  return `${role === 'input' ? 'an' : 'a'} ${ROLE_NAMES[role]}`;
}

/** "subpass 0 uses attachment 1 as a color attachment" */
export function useClause({ subpass, attachment, role }: Reference): string {
  const what = attachment.value === undefined ? 'an attachment' : `attachment ${attachment.value}`;
  return `${subpassName(subpass)} uses ${what} as ${aRole(role)}`;
}

export function useNote(reference: Reference): Note {
  return { at: reference.attachment, message: `${capital(useClause(reference))} here.` };
}

/** Shows the other value of a conflict. */
export function valueNote(value: Scalar, of?: string): Note {
  const subject = `${value.member ?? 'The value'}${of ? ` of ${of}` : ''}`;
  if (value.value === undefined) return { at: value, message: `${subject} is set here.` };
  const verb = value.origin.how === 'omitted' ? 'is left out here, so it is' : 'is set here to';
  return { at: value, message: `${subject} ${verb} ${show(value)}.` };
}

/** The value for a message, with a word on one that the code never spells out. */
export function stated(value: Scalar): string {
  return value.origin.how === 'omitted' ? `${show(value)} (left out)` : show(value);
}

export function setTo(target: Scalar, value: string | number, safety: 'safe' | 'unsafe'): Fix {
  const title = `Set ${target.member ?? 'the value'} to ${value}`;
  return { title, safe: safety === 'safe', changes: [{ kind: 'set', target, value }] };
}

/** Of two values that conflict, the likelier mistake comes first: a written one, then the later, then `usual`. */
export function culpritFirst(usual: Scalar, other: Scalar): [Scalar, Scalar] {
  if (other.origin.how !== 'written') return [usual, other];
  if (usual.origin.how !== 'written') return [other, usual];
  const [a, b] = [usual.origin.span, other.origin.span];
  return a.region === b.region && b.start > a.start ? [other, usual] : [usual, other];
}

/** One piece of text made both values, so an edit of it changes both. */
export function shareText(a: Datum, b: Datum): boolean {
  const [first, second] = [spanOf(a), spanOf(b)];
  return first.region === second.region && first.start === second.start && first.end === second.end;
}

/** "the target does not support", to be followed by what it lacks. */
export function targetLacks({ kind }: Target): string {
  return `the target does not ${kind === 'floor' ? 'guarantee' : 'support'}`;
}

/** "the target's maxColorAttachments is 4" */
export function targetLimit({ kind }: Target, name: string, limit: number | bigint): string {
  return kind === 'floor' ? `the target's ${name} may be as low as ${limit}` : `the target's ${name} is ${limit}`;
}
