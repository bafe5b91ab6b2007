// What happens to each attachment, from its load through every subpass to its store.
import type { Attachment, Reference, RenderPass, Role, Subpass } from '../../model/render-pass';
import { differ, is, numberOf, spanOf } from '../../model/values';
import type { Scalar } from '../../model/values';
import { locate } from '../../syntax/span';
import { shortName } from '../spelling';
import { subpassLines } from './diagram';
import { imageNameOf, nameIn, valueLabel } from './labels';
import type { Cell, Grid, Label } from './types';

const ROLE_NAMES: Record<Role, string> = {
  input: 'input',
  color: 'color',
  resolve: 'resolve',
  depthStencil: 'depth/stencil',
  depthStencilResolve: 'depth resolve',
  shadingRate: 'shading rate',
  densityMap: 'density map',
};

export function gridOf(pass: RenderPass): Grid {
  const heading = (text: string): Cell => ({ lines: [{ text, style: 'title' }] });
  const subpasses = pass.subpasses.items.map((subpass) => ({ lines: subpassLines(pass, subpass) }));
  return {
    head: [heading('Attachment'), heading('Load'), ...subpasses, heading('Store')],
    rows: pass.attachments.items.map((attachment) => rowOf(pass, attachment)),
  };
}

function rowOf(pass: RenderPass, attachment: Attachment): Cell[] {
  let current: Scalar | undefined = attachment.initialLayout;
  const enter = (layout: Scalar): Label => {
    const label = valueLabel(layout, 'layout', 'layout');
    const before = current;
    current = layout;
    if (!before || !differ(before, layout)) return label;
    const detail = `Transition from ${valueLabel(before, 'layout', 'layout').text}: ${label.detail}`;
    return { ...label, text: `→ ${label.text}`, style: 'transition', detail };
  };
  const load = [...operations('load', attachment, 'loadOp', 'stencilLoadOp'), enter(attachment.initialLayout)];
  const uses = pass.subpasses.items.map((subpass) => {
    const cell = useOf(attachment, subpass, enter);
    if (cell.lines[0]?.style === 'unknown') current = undefined;
    return cell;
  });
  if (!pass.subpasses.complete) current = undefined;
  const store = [...operations('store', attachment, 'storeOp', 'stencilStoreOp'), enter(attachment.finalLayout)];
  return [{ lines: identityOf(pass, attachment) }, { lines: load }, ...uses, { lines: store }];
}

function identityOf(pass: RenderPass, attachment: Attachment): Label[] {
  const { struct, index, uses, format, samples } = attachment;
  const mentions = uses.map((use) => use.attachment);
  const text = [index ?? '?', nameIn(struct, index, mentions) ?? imageNameOf(attachment)].join(' ').trim();
  const lines: Label[] = [{ text, style: 'title', source: locate(struct.span) }, valueLabel(format, 'format', 'muted')];
  if (!is(samples, 1)) lines.push(valueLabel(samples, 'samples', 'muted', (name) => `${shortName(name)} samples`));
  if (index !== undefined && numberOf(pass.densityMap?.attachment) === index) {
    lines.push({ text: ROLE_NAMES.densityMap, style: 'plain' });
  }
  return lines;
}

function operations(
  noun: string,
  attachment: Attachment,
  main: 'loadOp' | 'storeOp',
  stencil: 'stencilLoadOp' | 'stencilStoreOp',
): Label[] {
  const { formatInfo, kind } = attachment;
  const mayHaveStencil = formatInfo ? Boolean(formatInfo.stencil) : kind === 'depthStencil';
  const isStencilOnly = mayHaveStencil && formatInfo !== undefined && !formatInfo.depth;
  const lines = isStencilOnly ? [] : [valueLabel(attachment[main], noun, 'plain')];
  if (!mayHaveStencil) return lines;
  return [...lines, valueLabel(attachment[stencil], 'stencil', 'plain', (name) => `stencil ${shortName(name)}`)];
}

function useOf(attachment: Attachment, subpass: Subpass, enter: (layout: Scalar) => Label): Cell {
  const uses = attachment.uses.filter((use) => use.subpass === subpass);
  if (uses[0]) return { role: uses.at(-1)?.role, lines: uses.flatMap((use) => [roleOf(use), enter(use.layout)]) };
  const preserved = subpass.preserves.items.find((index) => is(index, attachment.index ?? -1));
  if (preserved) {
    return { role: 'preserve', lines: [{ text: 'preserved', style: 'muted', source: locate(spanOf(preserved)) }] };
  }
  if (subpass.complete && attachment.index !== undefined) return { lines: [] };
  return { lines: [{ text: 'use ?', style: 'unknown', detail: 'The source does not tell whether it is used here' }] };
}

function roleOf({ role, index, struct }: Reference): Label {
  const isNumbered = role === 'color' || role === 'input' || role === 'resolve';
  const text = isNumbered ? `${ROLE_NAMES[role]} ${index ?? '?'}` : ROLE_NAMES[role];
  return { text, style: 'title', source: locate(struct.span) };
}
