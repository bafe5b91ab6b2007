// What the three writers share.
import type { PassGraph, VariantGraph } from './types';

export interface Section {
  /** Makes node ids unique in the document. */
  readonly id: string;
  readonly title: string;
  readonly variant: VariantGraph;
}

export function sectionsOf(graphs: readonly PassGraph[]): Section[] {
  return graphs.flatMap(({ name, variants }, pass) =>
    variants.map((variant, index) => ({
      id: `p${pass}v${index}`,
      title: variant.condition ? `${name}, when ${variant.condition}` : name,
      variant,
    })),
  );
}

/** Also replaces what XML cannot hold at all: control characters, lone surrogates and non-characters. */
export function escapeXml(text: string): string {
  return text.replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, ' ').replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);
}
