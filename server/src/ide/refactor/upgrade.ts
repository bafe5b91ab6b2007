// Moves a pass from vkCreateRenderPass to vkCreateRenderPass2.
import type { Datum, Struct } from '../../eval/snapshot';
import type { RenderPass } from '../../model/render-pass';
import { chainOf, structsIn } from '../../model/values';
import { locate } from '../../syntax/span';
import type { Region, Span } from '../../syntax/span';
import type { PassSite } from '../../workspace/analysis';
import type { Draft } from '../fixes/draft';
import { insert, replace } from '../fixes/layout';
import type { Edit } from '../fixes/layout';
import { contains } from '../source-text';
import type { TextRange } from '../source-text';
import { inOrder } from '../text-edit';
import type { Proposal } from './index';
import { initializerOf } from './initializer';
import { dissolveMultiview } from './multiview';
import { addMembers } from './new-members';
import { demandsOf } from './new-values';
import { Scope } from './scope';
import { starterOf } from './starter';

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
  const starter = starterOf(draft, site);
  const scope = scopeOf(draft, site, structs, starter?.helper);
  const calls = scope?.find(/reateRenderPass\w*\s*\(/g).filter((call) => !contains(scope.signature, call));
  if (!scope || calls?.length !== 1) return undefined;

  const added = addMembers(draft, scope, demandsOf(draft, passes));
  const members = added && dissolveMultiview(draft, scope, passes, added);
  const known = new Set(structs.flatMap((struct) => initializerOf(draft, struct)?.open ?? []));
  if (starter) known.add(starter.call.start);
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
  const edits = inOrder([...suffixes, ...members, ...(starter?.edits ?? []), ...emptyZeros(draft, scope)]);
  return edits.some(({ start }, index) => start < (edits[index - 1]?.end ?? 0)) ? undefined : edits;
}

/** The first member is now an enum, which C++ does not initialize from the 0 of `{0}`. */
function emptyZeros({ source, analysis }: Draft, scope: Scope): Edit[] {
  if (analysis.language !== 'cpp') return [];
  return scope.find(/\{\s*0\s*\}/g).flatMap((zero) => {
    const statement = source.statementAround(zero.start);
    const head = statement ? source.code.slice(statement.start, zero.start) : '';
    const isOurs =
      scope.declares(/^\w+/.exec(head)?.[0]) || scope.types.some((type) => statement && contains(statement, type));
    // An array without a size would lose its only element.
    return isOurs ? replace(zero, /\[\s*\]\s*=?\s*$/.test(head) ? '{{}}' : '{}') : [];
  });
}

/** Every struct is in sight, and the chain has nothing but multiview data. */
function isWhollyKnown({ version, struct, multiview, usesComplete, attachments, dependencies }: RenderPass): boolean {
  const { complete, structs } = chainOf(struct);
  const isPlain = complete && structs.every((link) => link === multiview);
  return version === 1 && isPlain && usesComplete && attachments.complete && dependencies.complete;
}

/** The declarations in which the structs are written; undefined when one is in another file, or this is a header. */
function scopeOf(draft: Draft, site: PassSite, structs: readonly Struct[], excused?: Region): Scope | undefined {
  const spans = structs.flatMap(({ origin, members }) => [
    origin.span,
    ...Object.values<Datum>(members).flatMap(({ origin: written }) => written.assignment ?? []),
  ]);
  const own = site.span.region;
  const others = [...new Set(spans.map(({ region }) => region))].filter(
    (region) => region !== own && region !== excused,
  );
  const { file } = draft.analysis;
  const isHeader = /\.(h|hh|hpp|hxx|inl)$/i.test(file);
  if ([own, ...others].some((region) => region.file !== file) || (isHeader && others.length > 0)) return undefined;
  const block = innerBlock(
    draft,
    site,
    spans.filter(({ region }) => region === own),
  );
  return new Scope(draft.source, [block ?? rangeOf(own), ...others.map(rangeOf)]);
}

function rangeOf({ offset, text }: Region): TextRange {
  return { start: offset, end: offset + text.length };
}

/** A function that makes several passes often gives each a block of its own. */
function innerBlock({ source }: Draft, { span }: PassSite, spans: readonly Span[]): TextRange | undefined {
  const whole = rangeOf(span.region);
  const places = spans.map(locate);
  let block = source.blockAround(locate(span).start);
  while (block && !places.every((place) => contains(block as TextRange, place)))
    block = source.blockAround(block.start);
  const outer = block && source.blockAround(block.start);
  return outer && contains(whole, outer) ? block : undefined;
}
