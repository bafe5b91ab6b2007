// URIs and positions, as the protocol has them, for the paths and offsets of the rest of the server.
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { Location, Range } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import type { TextRange } from '../ide/source-text';

export interface FileRange extends TextRange {
  readonly file: string;
}

export function pathOf(uri: string): string | undefined {
  try {
    return fileURLToPath(uri);
  } catch {
    return undefined;
  }
}

/** A document that is not on disk gets a path that no file has, with an extension that tells its language. */
export function pathOfDocument({ uri, languageId }: TextDocument): string {
  const name = encodeURIComponent(uri) + (languageId === 'c' ? '.c' : '.cpp');
  return pathOf(uri) ?? path.resolve(path.sep, '.vkpass-unsaved', name);
}

export function rangeOf(document: TextDocument, { start, end }: TextRange): Range {
  return { start: document.positionAt(start), end: document.positionAt(end) };
}

/** Converts the places of one answer, reading each closed file once. */
export class Locator {
  private readonly closed = new Map<string, TextDocument>();

  constructor(
    private readonly opened: (file: string) => TextDocument | undefined,
    private readonly textOf: (file: string) => string | undefined,
  ) {}

  document(file: string): TextDocument {
    let document = this.opened(file) ?? this.closed.get(file);
    if (!document) {
      document = TextDocument.create(pathToFileURL(file).href, '', 0, this.textOf(file) ?? '');
      this.closed.set(file, document);
    }
    return document;
  }

  location(place: FileRange): Location {
    const document = this.document(place.file);
    return { uri: document.uri, range: rangeOf(document, place) };
  }
}
