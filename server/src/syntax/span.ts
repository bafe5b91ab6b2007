/** One declaration's text. An edit above it only moves `offset`, so whatever was cached for it stays right. */
export interface Region {
  readonly file: string;
  readonly text: string;
  offset: number;
}

/** A range of UTF-16 offsets, relative to its region. */
export interface Span {
  readonly region: Region;
  readonly start: number;
  readonly end: number;
  /** The code comes out of a macro's body and the range is that macro's use: fit to point at, not to edit. */
  readonly inMacro?: boolean;
}

/** A range of UTF-16 offsets in a file. */
export interface Location {
  file: string;
  start: number;
  end: number;
}

export function locate({ region, start, end }: Span): Location {
  return { file: region.file, start: region.offset + start, end: region.offset + end };
}

export function textOf({ region, start, end }: Span): string {
  return region.text.slice(start, end);
}

export function encloses(outer: Span, inner: Span): boolean {
  return outer.region === inner.region && outer.start <= inner.start && inner.end <= outer.end;
}
