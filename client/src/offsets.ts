export interface Change {
  readonly rangeOffset: number;
  readonly rangeLength: number;
  readonly text: string;
}

/** Where an offset is after these changes. One inside replaced text moves to the start of the replacement. */
export function shiftOffset(offset: number, changes: readonly Change[]): number {
  return changes.reduce((at, { rangeOffset, rangeLength, text }) => {
    if (at < rangeOffset) return at;
    return at < rangeOffset + rangeLength ? rangeOffset : at + text.length - rangeLength;
  }, offset);
}
