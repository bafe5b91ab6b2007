// The picture of a render pass. This module loads the layout library, so import it only where a graph is wanted.
import type { List } from '../../model/list';
import type { RenderPass } from '../../model/render-pass';
import { spanOf } from '../../model/values';
import { locate } from '../../syntax/span';
import type { PassSite, PassVariant } from '../../workspace/analysis';
import { diagramOf } from './diagram';
import { toDot } from './dot';
import { markFaults } from './faults';
import { gridOf } from './grid';
import { countOf, viewsOf } from './labels';
import { toMermaid } from './mermaid';
import { pictureOf } from './picture';
import { toSvg } from './svg';
import type { Label, PassGraph, VariantGraph } from './types';

export type * from './types';

export type GraphFormat = 'svg' | 'dot' | 'mermaid';

export function graphOf({ name, span, variants }: PassSite): PassGraph {
  return { name, source: locate(span), variants: variants.map(variantGraph) };
}

/** One document with every variant of these passes. It ends with a line break. */
export function writeGraphs(graphs: readonly PassGraph[], format: GraphFormat): string {
  return { svg: toSvg, dot: toDot, mermaid: toMermaid }[format](graphs);
}

function variantGraph({ condition, pass, findings }: PassVariant): VariantGraph {
  const mark = markFaults(findings);
  const diagram = diagramOf(pass, findings, mark);
  const { head, rows } = gridOf(pass);
  return {
    condition,
    summary: [
      countOf(pass.subpasses, 'subpass', 'subpasses'),
      countOf(pass.attachments, 'attachment'),
      countOf(pass.dependencies, 'dependency', 'dependencies'),
    ].join(' · '),
    ...diagram,
    picture: pictureOf(diagram),
    grid: { head, rows: rows.map((row) => row.map((cell) => ({ ...cell, lines: cell.lines.map(mark) }))) },
    notes: notesOf(pass),
    findings: findings.map(({ code, severity, message, span }) => ({ code, severity, message, source: locate(span) })),
  };
}

function notesOf({ subpasses, attachments, dependencies, correlationMasks }: RenderPass): Label[] {
  const gap = ({ complete, items, count, pointer }: List<unknown>, noun: string): Label[] => {
    if (complete) return [];
    const cause = count.value === undefined ? count : pointer;
    const text = `${items.length ? 'Some' : 'The'} ${noun} are unknown${cause.why ? `: ${cause.why}` : ''}.`;
    return [{ text, style: 'unknown', source: locate(spanOf(cause)) }];
  };
  const correlations = (correlationMasks?.items ?? []).map((mask): Label => {
    const source = locate(spanOf(mask));
    if (mask.value === undefined) return { text: 'Correlated: views ?', style: 'unknown', source };
    return { text: `Correlated: ${mask.value ? viewsOf(mask.value) : 'no views'}`, style: 'muted', source };
  });
  return [
    ...correlations,
    ...gap(subpasses, 'subpasses'),
    ...gap(attachments, 'attachments'),
    ...gap(dependencies, 'dependencies'),
  ];
}
