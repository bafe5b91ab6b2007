// Questions about the passes of a file that several features ask.
import type { Datum, Struct } from '../eval/snapshot';
import type { Attachment, Dependency, RenderPass } from '../model/render-pass';
import { EXTERNAL, numberOf } from '../model/values';
import type { Scalar } from '../model/values';
import { locate } from '../syntax/span';
import type { Analysis, Diagnostic, PassSite, PassVariant } from '../workspace/analysis';
import { countOf, imageNameOf, nameIn, plural } from './graph/labels';
import { isSameSpan, sightingsNear } from './inventory';
import type { TextRange } from './source-text';
import { Spelling } from './spelling';
import { rangeIn } from './writes';

/** The site with only the findings that the user sees, at their configured severities. */
export function withShownFindings(site: PassSite, diagnostics: readonly Diagnostic[]): PassSite {
  const variants = site.variants.map((variant) => ({
    ...variant,
    findings: variant.findings.flatMap((finding) => {
      const shown = diagnostics.find(({ code, span }) => code === finding.code && isSameSpan(span, finding.span));
      return shown ? { ...finding, severity: shown.severity } : [];
    }),
  }));
  return { ...site, variants: mergeAlike(variants) };
}

/** Two paths or two callers may give passes that differ in nothing that is known. */
function mergeAlike(variants: readonly PassVariant[]): PassVariant[] {
  if (variants.length < 2) return [...variants];
  const groups = new Map<string, PassVariant[]>();
  for (const variant of variants) {
    const key = fingerprintOf(variant.pass.struct) + variant.findings.map(({ code }) => code).join();
    groups.set(key, [...(groups.get(key) ?? []), variant]);
  }
  return [...groups.values()].map((group) => ({
    ...(group[0] as PassVariant),
    condition: groups.size > 1 ? group.map(({ condition }) => condition).join('; or ') : undefined,
  }));
}

const fingerprints = new WeakMap<Struct, string>();

function fingerprintOf(struct: Struct): string {
  let fingerprint = fingerprints.get(struct);
  if (!fingerprint) fingerprints.set(struct, (fingerprint = JSON.stringify(knownOf(struct))));
  return fingerprint;
}

function knownOf(datum: Datum): unknown {
  if (datum.kind === 'scalar') return `${datum.value}/${datum.ones}`;
  if (datum.kind === 'struct') return Object.values<Datum>(datum.members).map(knownOf);
  return datum.kind === 'pointer'
    ? [datum.state, datum.elements.map(knownOf), datum.floating.map(knownOf)]
    : datum.state;
}

export interface Lens {
  readonly range: TextRange;
  readonly title: string;
  readonly passIndex: number;
}

export function lensesOf(analysis: Analysis, diagnostics: readonly Diagnostic[]): Lens[] {
  return analysis.passes.flatMap((site, passIndex) => {
    const range = rangeIn(analysis, site.span);
    if (!range || site.variants.length === 0 || site.resolved === 'none') return [];
    return { range, title: titleOf(withShownFindings(site, diagnostics)), passIndex };
  });
}

function titleOf({ variants }: PassSite): string {
  const count = (list: 'subpasses' | 'attachments', singular: string): string => {
    const lengths = variants.map(({ pass }) => pass[list].length ?? NaN);
    const [low, high] = [Math.min(...lengths), Math.max(...lengths)];
    if (Number.isNaN(low)) return `? ${list}`;
    return low === high && variants[0] ? countOf(variants[0].pass[list], singular, list) : `${low}–${high} ${list}`;
  };
  const distinct = new Map(
    variants.flatMap(({ findings }) => findings).map((finding) => [finding.code + locate(finding.span).start, finding]),
  );
  const findings = [...distinct.values()].filter(({ severity }) => severity !== 'hint');
  const all = findings.filter(({ code }) => code.startsWith('SYNC-HAZARD'));
  const possible = all.filter(({ severity }) => severity === 'information').length;
  const hazards = all.length - possible;
  const errors = findings.filter((finding) => finding.severity === 'error' && !all.includes(finding)).length;
  const parts = [count('subpasses', 'subpass'), count('attachments', 'attachment')];
  if (errors) parts.push(plural(errors, 'error'));
  if (hazards) parts.push(plural(hazards, 'hazard'));
  if (possible) parts.push(plural(possible, 'possible hazard'));
  if (variants.length > 1) parts.push(plural(variants.length, 'variant'));
  return parts.join(' · ');
}

/** The passes, one for each path, that the declarations around the range help to write. */
export function passesNear(analysis: Analysis, range: TextRange): RenderPass[] {
  return [...new Set(sightingsNear(analysis, range).flatMap(({ variant }) => variant?.pass ?? []))];
}

/** Each of their dependencies, and the loose ones. */
export function dependenciesNear(analysis: Analysis, range: TextRange): Dependency[] {
  return [
    ...passesNear(analysis, range).flatMap(({ dependencies }) => dependencies.items),
    ...analysis.looseDependencies,
  ];
}

export function endName(subpass: Scalar): string {
  const index = numberOf(subpass);
  return index === EXTERNAL ? 'EXTERNAL' : String(index ?? '?');
}

/** A value that is an index into a pass's attachments or subpasses. */
export interface IndexUse {
  readonly index: Scalar;
  readonly described?: { readonly struct: Struct };
  readonly attachment?: Attachment;
}

export function indexUsesOf({ subpasses, attachments, dependencies, densityMap }: RenderPass): IndexUse[] {
  const references = [...subpasses.items.flatMap((subpass) => subpass.references), ...(densityMap ? [densityMap] : [])];
  const preserved = subpasses.items.flatMap((subpass) => subpass.preserves.items);
  const ofAttachments = [...references.map(({ attachment }) => attachment), ...preserved].map((index) => {
    const attachment = attachments.indexed[numberOf(index) ?? -1];
    return { index, described: attachment, attachment };
  });
  const ends = dependencies.items.flatMap(({ srcSubpass, dstSubpass }) => [srcSubpass, dstSubpass]);
  return [...ofAttachments, ...ends.map((index) => ({ index, described: subpasses.indexed[numberOf(index) ?? -1] }))];
}

/** What the source calls the attachment, else its format, else what it is used as. */
export function attachmentName(attachment: Attachment): string | undefined {
  const { struct, index, formatInfo, format, kind } = attachment;
  const { expression, span } = format.origin;
  const isNamed = expression?.kind === 'name' || expression?.kind === 'member';
  const variable = isNamed && !span.inMacro ? expression.name : undefined;
  const formatName = formatInfo ? Spelling.of(struct).short(formatInfo.name) : variable;
  return (
    nameIn(struct, index, []) ?? imageNameOf(attachment) ?? formatName ?? (kind === 'depthStencil' ? 'depth' : kind)
  );
}
