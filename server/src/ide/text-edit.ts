export interface TextEdit {
  readonly file: string;
  /** UTF-16 offsets. */
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/** The edits must be of one file and must not overlap. Insertions at one offset keep their order. */
export function applyEdits(text: string, edits: readonly Omit<TextEdit, 'file'>[]): string {
  let result = '';
  let done = 0;
  for (const edit of inOrder(edits)) {
    result += text.slice(done, edit.start) + edit.text;
    done = edit.end;
  }
  return result + text.slice(done);
}

export function inOrder<Edit extends Omit<TextEdit, 'file'>>(edits: readonly Edit[]): Edit[] {
  return [...edits].sort((a, b) => a.start - b.start || a.end - b.end);
}
