// Moves a pass from vkCreateRenderPass to vkCreateRenderPass2.
import type { Datum, Struct } from '../../eval/snapshot';
import type { RenderPass } from '../../model/render-pass';
import { chainOf, structsIn } from '../../model/values';
import type { Region } from '../../syntax/span';
import type { PassSite } from '../../workspace/analysis';
import type { Draft } from '../fixes/draft';
import { insert } from '../fixes/layout';
import type { Edit } from '../fixes/layout';
import type { TextRange } from '../source-text';
import { inOrder } from '../text-edit';
import type { Proposal } from './index';
import { initializerOf } from './initializer';
import { dissolveMultiview } from './multiview';
import { addMembers } from './new-members';
import { demandsOf } from './new-values';
import { Scope } from './scope';

const CALLS: Record<string, string | undefined> = {
  vkCreateRenderPass: 'vkCreateRenderPass2',
  createRenderPass: 'createRenderPass2',
  createRenderPassUnique: 'createRenderPass2Unique',
};

/** Offered on the line of the create call. */
export function upgrades(draft: Draft, offset: number): Proposal[] {
  const { source } = draft;
  return draft.analysis.passes.flatMap((site) => {
    const call = draft.editable(site.span);
    if (!call || offset < source.startOfLine(call.start) || offset > source.endOfLine(call.end)) return [];
    const callee = CALLS[source.slice(call)];
    // A table of function pointers that the user wrote may lack the new command.
    const isFromTable = source.slice(call).startsWith('vk') && /[.>]/.test(draft.neighbours(call)[0]);
    const edits = callee && !isFromTable ? upgrade(draft, site) : undefined;
    if (!callee || !edits) return [];
    return { title: `Upgrade to ${callee} (Vulkan 1.2)`, edits: [...edits, { ...call, text: callee }] };
  });
}

function upgrade(draft: Draft, site: PassSite): Edit[] | undefined {
  const passes = site.variants.map(({ pass }) => pass);
  if (site.hasSyntaxErrors || passes.length === 0 || !passes.every(isWhollyKnown)) return undefined;
  const structs = passes.flatMap(({ struct }) => structsIn(struct));
  const scope = scopeOf(draft, site, structs);
  if (!scope || scope.find(/reateRenderPass\w*\s*\(/g).length > (/reateRenderPass/.test(site.name) ? 2 : 1))
    return undefined;

  const added = addMembers(draft, scope, demandsOf(draft, passes));
  const members = added && dissolveMultiview(draft, scope, passes, added);
  const known = new Set(structs.flatMap((struct) => initializerOf(draft, struct)?.open ?? []));
  const pointsInside = (datum: Datum): boolean => {
    if (datum.kind !== 'pointer' || datum.member === 'pNext' || datum.elements[0]?.kind !== 'struct') return true;
    const place = draft.editable(datum.origin.usedAt ?? datum.origin.span);
    return place !== undefined && scope.startsWithStructs(place.start);
  };
  const isClosed =
    scope.isClosed(known, draft.analysis.language === 'cpp') &&
    structs.every(({ members }) => Object.values(members).every(pointsInside));
  if (!members || !isClosed) return undefined;

  const suffixes = [
    ...scope.types.map(({ end }) => insert(end, '2')),
    ...scope.find(/\bVK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO\b/g).map(({ end }) => insert(end, '_2')),
    ...scope.find(/::eRenderPassCreateInfo\b/g).map(({ end }) => insert(end, '2')),
  ];
  const edits = inOrder([...suffixes, ...members]);
  return edits.some(({ start }, index) => start < (edits[index - 1]?.end ?? 0)) ? undefined : edits;
}

/** Every struct is in sight, and the chain has nothing but multiview data. */
function isWhollyKnown({ version, struct, multiview, usesComplete, attachments, dependencies }: RenderPass): boolean {
  const { complete, structs } = chainOf(struct);
  const isPlain = complete && structs.every((link) => link === multiview);
  return version === 1 && isPlain && usesComplete && attachments.complete && dependencies.complete;
}

/** The declarations in which the structs are written; undefined when one is in another file, or this is a header. */
function scopeOf(draft: Draft, site: PassSite, structs: readonly Struct[]): Scope | undefined {
  const regions = new Set<Region>([site.span.region]);
  for (const { origin, members } of structs) {
    regions.add(origin.span.region);
    for (const { origin: written } of Object.values(members)) {
      if (written.assignment) regions.add(written.assignment.region);
    }
  }
  const { file } = draft.analysis;
  const isHeader = /\.(h|hh|hpp|hxx|inl)$/i.test(file);
  if ([...regions].some((region) => region.file !== file) || (isHeader && regions.size > 1)) return undefined;
  const ranges = [...regions].map(({ offset, text }) => ({ start: offset, end: offset + text.length }));
  return new Scope(draft.source, ranges as [TextRange, ...TextRange[]]);
}
