// A render pass as plain JSON, ready to show. Every `text` may hold names from the user's source.
import type { Role } from '../../model/render-pass';
import type { Severity } from '../../rules/rule';
import type { Location } from '../../syntax/span';

export type { Location };

export interface PassGraph {
  /** The function that creates the pass. */
  readonly name: string;
  readonly source: Location;
  readonly variants: readonly VariantGraph[];
}

export interface VariantGraph extends Diagram {
  /** Absent when the pass has one form. */
  readonly condition?: string;
  /** Such as "2 subpasses · 5 attachments · 3 dependencies". */
  readonly summary: string;
  /** The nodes and edges, laid out. */
  readonly picture: Picture;
  readonly grid: Grid;
  /** Sentences about the whole pass, such as what the source does not tell. */
  readonly notes: readonly Label[];
  readonly findings: readonly GraphFinding[];
}

export interface Diagram {
  /** In the order of execution. */
  readonly nodes: readonly GraphNode[];
  readonly edges: readonly GraphEdge[];
}

/** One line of text. */
export interface Label {
  readonly text: string;
  readonly style: 'title' | 'plain' | 'muted' | 'stage' | 'access' | 'layout' | 'transition' | 'unknown' | 'faulty';
  /** The long form, for a tooltip. */
  readonly detail?: string;
  readonly source?: Location;
  /** The member, if the source leaves it out. Then `source` is that of the whole struct. */
  readonly omitted?: string;
}

export interface GraphNode {
  readonly id: string;
  /** `absent` is a subpass that a dependency names and the pass lacks. */
  readonly kind: 'external' | 'subpass' | 'unknown' | 'absent';
  readonly lines: readonly Label[];
  readonly source?: Location;
}

export interface GraphEdge {
  readonly from: string;
  readonly to: string;
  readonly kind: 'explicit' | 'implicit' | 'missing';
  readonly faulty: boolean;
  /** Which dependency it is, with its flags. */
  readonly heading: Label;
  /** The stages, then the accesses, of each side. */
  readonly src: readonly Label[];
  readonly dst: readonly Label[];
  readonly source?: Location;
}

/** Attachments by subpasses. */
export interface Grid {
  readonly head: readonly Cell[];
  readonly rows: readonly (readonly Cell[])[];
}

export interface Cell {
  readonly lines: readonly Label[];
  readonly role?: Role | 'preserve';
}

export interface GraphFinding {
  readonly code: string;
  readonly severity: Severity;
  readonly message: string;
  readonly source: Location;
}

export interface Picture {
  readonly width: number;
  readonly height: number;
  readonly shapes: readonly Shape[];
}

/** An SVG element. Colours come from its classes, so that each viewer can bring its own theme. */
export interface Shape {
  readonly tag: 'g' | 'rect' | 'path' | 'text';
  readonly attributes: Readonly<Record<string, string | number>>;
  readonly text?: string;
  readonly children?: readonly Shape[];
  readonly detail?: string;
  readonly source?: Location;
}
