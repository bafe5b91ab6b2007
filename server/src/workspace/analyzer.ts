import type { Analysis, AnalysisOptions, FileReader } from './analysis';
import { FileAnalyzer } from './engine/file-analyzer';
import { Headers } from './engine/headers';

export { prepareParser } from '../syntax/parser';

export class Analyzer {
  private readonly files = new Map<string, FileAnalyzer>();
  private readonly headers: Headers;

  constructor(reader: FileReader) {
    this.headers = new Headers(reader);
  }

  /**
   * Work from the file's last analysis is kept while `options` is the same object.
   * @throws Interrupted once `deadline`, a time as from `Date.now`, has passed.
   */
  analyze(file: string, text: string, options: AnalysisOptions, deadline = Infinity): Analysis {
    let analyzer = this.files.get(file);
    if (!analyzer) this.files.set(file, (analyzer = new FileAnalyzer(file, text, this.headers)));
    return analyzer.analyze(text, options, deadline);
  }

  /** A header's text or a folder's listing has changed. */
  invalidate(file: string): void {
    const isFolder = this.headers.invalidate(file);
    for (const analyzer of this.files.values()) analyzer.headerChanged(isFolder ? undefined : file);
  }

  close(file: string): void {
    this.files.delete(file);
  }
}
