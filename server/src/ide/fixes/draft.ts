import type { Span } from '../../eval/snapshot';
import { locate } from '../../syntax/span';
import type { Analysis } from '../../workspace/analysis';
import { sourceOf } from '../source-text';
import type { SourceText, TextRange } from '../source-text';

/** What every part of a fix needs to know about the file. */
export class Draft {
  readonly source: SourceText;

  constructor(readonly analysis: Analysis) {
    this.source = sourceOf(analysis);
  }

  /** Undefined in a header, which files that we cannot see may share. */
  place(span: Span): TextRange | undefined {
    const location = locate(span);
    return location.file === this.analysis.file ? location : undefined;
  }

  /** Like `place`, but also undefined for code that comes out of a macro. */
  editable(span: Span): TextRange | undefined {
    return span.inMacro ? undefined : this.place(span);
  }

  /** The character of code before and after a range. */
  neighbours({ start, end }: TextRange): [before: string, after: string] {
    const { source } = this;
    return [source.code.charAt(source.previous(start)), source.code.charAt(source.next(end))];
  }
}
