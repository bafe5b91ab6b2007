// `--fix`, `--unsafe-fixes` and `--diff`.
import { createTwoFilesPatch, FILE_HEADERS_ONLY } from 'diff';
import { applyEdits, editsForAll } from '../ide/fixes';
import { encode } from '../workspace/encoding';
import { FileError } from '../workspace/files';
import { isAtLeast } from './options';
import type { CheckOptions } from './options';
import { replaceFile } from './replace-file';
import type { Source, Sources } from './sources';
import { displayPath } from './terminal';

/** Fixes that touch the same text take turns, and one fix may uncover the next. */
const MAX_ROUNDS = 50;

export interface FixResult {
  files: number;
  findings: number;
  /** With `--diff`, one for each file. */
  readonly patches: Buffer[];
  readonly unfixed: FileError[];
}

export async function fixFiles(sources: Sources, options: CheckOptions): Promise<FixResult> {
  const result: FixResult = { files: 0, findings: 0, patches: [], unfixed: [] };
  await sources.forEach(async (source) => {
    const { text, findings } = await fixedText(sources, source, options);
    if (text === source.text) return;
    try {
      if (!encode(source).equals(source.bytes))
        throw new FileError(source.file, `saving it as ${source.encoding.name} would change other characters`);
      const bytes = encode({ ...source, text });
      if (options.diff) result.patches.push(patchOf(source, text, bytes));
      else if (sources.stdin) sources.stdin = bytes;
      else replaceFile(source.file, source.bytes, bytes);
      result.files++;
      result.findings += findings;
    } catch (error) {
      result.unfixed.push(FileError.from(source.file, error));
    }
  });
  return result;
}

async function fixedText(
  sources: Sources,
  { file, text }: Source,
  { unsafeFixes, minSeverity }: CheckOptions,
): Promise<{ text: string; findings: number }> {
  const seen = new Set<string>();
  let findings = 0;
  let before: number | undefined;
  for (;;) {
    const { analysis, diagnostics } = sources.check(file, text);
    const fixes = diagnostics.flatMap(({ fix, severity }) =>
      fix && (fix.safe || unsafeFixes) && isAtLeast(severity, minSeverity) ? fix : [],
    );
    if (before !== undefined) findings += Math.max(1, before - fixes.length);
    before = fixes.length;
    seen.add(text);
    const next = applyEdits(text, editsForAll(fixes, analysis));
    if (next === text) return { text, findings };
    if (seen.has(next) || seen.size > MAX_ROUNDS) throw new FileError(file, 'its fixes undo one another');
    text = next;
    await new Promise(setImmediate);
  }
}

/** A patch of the bytes, so that it applies whatever the code page. UTF-16 has no such patch, and is shown as text. */
function patchOf(source: Source, text: string, bytes: Buffer): Buffer {
  const isWide = source.encoding.name.startsWith('utf16');
  const asBytes = (part: string): string => Buffer.from(part).toString('latin1');
  const name = displayPath(source.file).replace(/^\//, '');
  const before = isWide ? asBytes(source.text) : source.bytes.toString('latin1');
  const after = isWide ? asBytes(text) : bytes.toString('latin1');
  const options = { context: 3, headerOptions: FILE_HEADERS_ONLY };
  return Buffer.from(
    createTwoFilesPatch(`a/${name}`, `b/${name}`, before, after, undefined, undefined, options),
    'latin1',
  );
}
