import type { Box, Point } from './layout';
import type { Label, Shape } from './types';

export const LINE_HEIGHT = 14;
export const TITLE_HEIGHT = 18;
const CORNER_RADIUS = 8;

/** The advance of common monospaced fonts, in ems, rounded up. */
const ADVANCE = 0.605;

function fontSize({ style }: Label): number {
  return style === 'title' ? 12 : 10.5;
}

export function widthOf(lines: readonly Label[]): number {
  // East Asian characters take two columns.
  const columns = (text: string): number => text.replace(/[\u2e80-\uffff]/g, '  ').length;
  return Math.ceil(Math.max(0, ...lines.map((line) => columns(line.text) * fontSize(line) * ADVANCE)));
}

function round(value: number): number {
  return Math.round(value * 10) / 10;
}

function at({ x, y }: Point): string {
  return `${round(x)} ${round(y)}`;
}

export function textShape(label: Label, x: number, y: number, anchor?: 'middle'): Shape {
  const { text, style, detail, source } = label;
  const attributes = { class: style, x: round(x), y: round(y), 'font-size': fontSize(label) };
  return {
    tag: 'text',
    attributes: anchor ? { ...attributes, 'text-anchor': anchor } : attributes,
    text,
    detail,
    source,
  };
}

export function boxShape({ x, y, width, height }: Box, radius: number): Shape {
  return { tag: 'rect', attributes: { x: round(x - width / 2), y: round(y - height / 2), width, height, rx: radius } };
}

/** Straight runs with rounded corners. */
export function lineThrough(points: readonly Point[]): Shape {
  const segments = points.map((point, index) => {
    const [previous, next] = [points[index - 1], points[index + 1]];
    if (!previous || !next) return `${previous ? 'L' : 'M'}${at(point)}`;
    const toward = ({ x, y }: Point): string => {
      const share = Math.min(CORNER_RADIUS / Math.hypot(x - point.x, y - point.y), 0.5);
      return at({ x: point.x + (x - point.x) * share, y: point.y + (y - point.y) * share });
    };
    return `L${toward(previous)}Q${at(point)} ${toward(next)}`;
  });
  return { tag: 'path', attributes: { class: 'line', d: segments.join('') } };
}

export function arrowHead(base: Point, tip: Point): Shape {
  const across = { x: (tip.y - base.y) / 2, y: (base.x - tip.x) / 2 };
  const corner = (side: number): string => at({ x: base.x + side * across.x, y: base.y + side * across.y });
  return { tag: 'path', attributes: { class: 'head', d: `M${corner(1)}L${at(tip)}L${corner(-1)}Z` } };
}
