// `VkRenderPassCreateInfo info = blankInfo();`, with a helper of a header that does nothing but set `sType`.
// The helper must stay at version 1 for its other callers, so the upgrade does its work in place.
import type { Datum } from '../../eval/snapshot';
import type { Region } from '../../syntax/span';
import type { PassSite } from '../../workspace/analysis';
import type { Draft } from '../fixes/draft';
import { insertAfter, replace } from '../fixes/layout';
import type { Edit } from '../fixes/layout';
import type { TextRange } from '../source-text';

export interface Starter {
  readonly helper: Region;
  readonly call: TextRange;
  readonly edits: readonly Edit[];
}

export function starterOf(draft: Draft, { span, variants }: PassSite): Starter | undefined {
  const { source, analysis } = draft;
  const helper = variants[0]?.pass.struct.members.sType?.origin.span.region;
  const callsMore = /\{[^]*\(/.test(helper?.text ?? '');
  if (!helper || helper.file === analysis.file || callsMore) return undefined;
  const isBlank = variants.every(({ pass }) =>
    Object.entries<Datum>(pass.struct.members).every(
      ([member, { origin }]) => origin.span.region !== helper || origin.how === 'omitted' || member === 'sType',
    ),
  );
  const creation = draft.place(span)?.start ?? 0;
  const name = /^\w+\s*\([^,;]*,\s*&\s*(\w+)/.exec(
    source.code.slice(creation, source.code.indexOf(';', creation)),
  )?.[1];
  const declaration = new RegExp(String.raw`\bVkRenderPassCreateInfo\s+${name}\s*=\s*([\w:]+\(\s*\))\s*;`, 'gd');
  const [start, end] = [...source.code.slice(0, creation).matchAll(declaration)].at(-1)?.indices?.[1] ?? [];
  const statement = start !== undefined && start > span.region.offset && source.statementAround(start);
  if (!isBlank || !statement || end === undefined) return undefined;
  const edits = [
    replace({ start, end }, analysis.language === 'cpp' ? '{}' : '{0}'),
    insertAfter(source, statement, [`${name}.sType = VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO_2;`]),
  ];
  return { helper, call: { start, end }, edits };
}
