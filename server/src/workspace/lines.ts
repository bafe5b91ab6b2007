export interface LineAndColumn {
  /** Both start at 1. Columns count UTF-16 code units, as editors and SARIF do. */
  readonly line: number;
  readonly column: number;
}

/** Turns offsets into lines and columns. */
export class Lines {
  private readonly starts = [0];

  constructor(readonly text: string) {
    const lineBreak = /\r\n?|\n/g;
    while (lineBreak.test(text)) this.starts.push(lineBreak.lastIndex);
  }

  positionAt(offset: number): LineAndColumn {
    let [low, high] = [0, this.starts.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if ((this.starts[middle] as number) <= offset) low = middle;
      else high = middle;
    }
    return { line: low + 1, column: offset - (this.starts[low] as number) + 1 };
  }

  /** Without its line break. */
  lineText(line: number): string {
    return this.text.slice(this.starts[line - 1], this.starts[line]).replace(/\r?\n$|\r$/, '');
  }
}
