// Values as the short lines of text that a picture has room for.
import type { List } from '../../model/list';
import type { Attachment } from '../../model/render-pass';
import { numberOf, show, spanOf } from '../../model/values';
import type { Scalar, Struct } from '../../model/values';
import { locate, textOf } from '../../syntax/span';
import { flagNames, splitBits } from '../../vulkan/constants';
import { shortName } from '../spelling';
import type { Label } from './types';

const LONGEST_NAME = 28;

export function plural(count: number, singular: string, several = `${singular}s`): string {
  return `${count} ${count === 1 ? singular : several}`;
}

export function countOf(list: List<unknown>, singular: string, several = `${singular}s`): string {
  return list.length === undefined ? `? ${several}` : plural(list.length, singular, several);
}

export function unknownLabel(scalar: Scalar, text: string): Label {
  const detail = `${scalar.member ?? 'The value'} is unknown${scalar.why ? `: ${scalar.why}` : ''}`;
  return { text, style: 'unknown', detail, ...placeOf(scalar) };
}

/** An enum or a number. `noun` says what an unknown value would have been. */
export function valueLabel(scalar: Scalar, noun: string, style: Label['style'], format = shortName): Label {
  if (scalar.value === undefined) return unknownLabel(scalar, `${noun} ?`);
  const name = show(scalar);
  return { text: format(name), style, detail: `${scalar.member ?? noun} = ${name}`, ...placeOf(scalar) };
}

function placeOf(scalar: Scalar): Pick<Label, 'source' | 'omitted'> {
  return { source: locate(spanOf(scalar)), omitted: scalar.origin.how === 'written' ? undefined : scalar.member };
}

/** A line per bit, but one for a read and its write. */
export function bitLines(type: string, mask: bigint): string[] {
  const names = flagNames(type, mask).map(shortName);
  return names.flatMap((name) => {
    if (name.endsWith('_WRITE') && names.includes(name.replace(/WRITE$/, 'READ'))) return [];
    return name.endsWith('_READ') && names.includes(name.replace(/READ$/, 'WRITE')) ? `${name}|WRITE` : name;
  });
}

export function bitLabels(type: string, bits: bigint, style: 'stage' | 'access'): Label[] {
  return bits ? bitLines(type, bits).map((text) => ({ text, style })) : [{ text: `no ${style}`, style: 'muted' }];
}

export function maskLabels(mask: Scalar, style: 'stage' | 'access'): Label[] {
  const { type, value, ones, member } = mask;
  if (value === undefined && ones === 0n) return [unknownLabel(mask, `${style} ?`)];
  const shared = { detail: `${member} = ${show(mask)}`, ...placeOf(mask) };
  const known = bitLabels(type, value ?? ones, style).map((label) => ({ ...label, ...shared }));
  return value === undefined ? [...known, unknownLabel(mask, 'more ?')] : known;
}

/** Nothing for a pass without multiview. */
export function viewMaskLabels(mask: Scalar): Label[] {
  if (mask.value === 0n) return [];
  if (mask.value === undefined) return [unknownLabel(mask, 'views ?')];
  return [{ ...valueLabel(mask, 'viewMask', 'plain'), text: viewsOf(mask.value) }];
}

export function viewsOf(mask: bigint): string {
  const views = splitBits(mask).map((bit) => bit.toString(2).length - 1);
  const isRun = views.length > 2 && views.at(-1) === (views[0] ?? 0) + views.length - 1;
  const listed = isRun ? `${views[0]}–${views.at(-1)}` : views.join(', ');
  return `${views.length === 1 ? 'view' : 'views'} ${listed} (0x${mask.toString(16)})`;
}

/** What the source calls an element: the constant that indexes it everywhere, or else its own variable. */
export function nameIn(struct: Struct, index: number | undefined, mentions: readonly Scalar[]): string | undefined {
  const constants = new Set<string>();
  for (const mention of mentions) {
    const { expression } = mention.origin;
    if (numberOf(mention) !== index || !expression) continue;
    const text = textOf(expression);
    if (/^(\w+::)*([A-Z]|[ke][A-Z])\w*$/.test(text)) constants.add(text.replace(/.*::/, ''));
  }
  const own = /^[A-Za-z_]\w*$/.exec(textOf(struct.span))?.[0];
  const isVariable = own !== undefined && !/^(Vk[A-Z]|(Attachment|Subpass)Description)/.test(own);
  const name = constants.size === 1 ? [...constants][0] : isVariable ? own : undefined;
  return name && shortened(name);
}

/** `normal`, for an attachment whose format is `gBuffer.normal.format`. */
export function imageNameOf({ format: { origin } }: Attachment): string | undefined {
  const name = /(\w+(?:\[\d+\])?)(?:\.|->)(?:m_?|get_?|_)?format_?(?:\(\))?$/i.exec(textOf(origin.span))?.[1];
  return origin.how === 'written' && name && name !== 'this' ? shortened(name) : undefined;
}

function shortened(name: string): string {
  return name.length > LONGEST_NAME ? `${name.slice(0, LONGEST_NAME - 1)}…` : name;
}
