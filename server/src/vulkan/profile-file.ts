import {
  findNodeAtLocation,
  type JSONPath,
  parse,
  type ParseError,
  parseTree,
  printParseErrorCode,
} from 'jsonc-parser';
import { isRecord } from './capabilities';

/** Its message is whole: `file:line: reason`. */
export class ProfileError extends Error {
  override readonly name = 'ProfileError';

  constructor(
    readonly file: string,
    /** From 1. */
    readonly line: number | undefined,
    readonly reason: string,
  ) {
    super(`${file}${line === undefined ? '' : `:${line}`}: ${reason}`);
  }
}

/** A value in a profile file that knows its place, so that a fault can name its line. */
export class JsonValue {
  private constructor(
    readonly value: unknown,
    private readonly path: JSONPath,
    private readonly file: { readonly text: string; readonly label: string },
  ) {}

  static parse(source: string, label: string): JsonValue {
    const text = source.replace(/^\uFEFF/, '');
    if (!text.trim()) throw new ProfileError(label, undefined, 'the file is empty');
    return new JsonValue(parseJson(text, label), [], { text, label });
  }

  get exists(): boolean {
    return this.value !== undefined;
  }

  /** An absent object counts as an empty one. */
  get(key: string): JsonValue {
    const record = this.record();
    return new JsonValue(Object.hasOwn(record, key) ? record[key] : undefined, [...this.path, key], this.file);
  }

  entries(): [string, JsonValue][] {
    return Object.keys(this.record()).map((key) => [key, this.get(key)]);
  }

  /** An absent array counts as an empty one. */
  items(): JsonValue[] {
    const items = this.value ?? [];
    if (!Array.isArray(items)) throw this.mustBe('an array');
    return items.map((item, index) => new JsonValue(item, [...this.path, index], this.file));
  }

  string(): string {
    if (typeof this.value !== 'string') throw this.mustBe('a string');
    return this.value;
  }

  mustBe(expected: string): ProfileError {
    const name = this.path.findLast((step) => typeof step === 'string');
    const subject = typeof this.path.at(-1) === 'number' ? `each item of "${name}"` : `"${name}"`;
    return this.error(`${name === undefined ? 'a profile file' : subject} must be ${expected}`);
  }

  /** A fault in a value that is absent is put on its parent. */
  error(reason: string): ProfileError {
    const { text, label } = this.file;
    const root = parseTree(text);
    const node = root && findNodeAtLocation(root, this.exists ? this.path : this.path.slice(0, -1));
    return new ProfileError(label, node && node !== root ? lineAt(text, node.offset) : undefined, reason);
  }

  private record(): Record<string, unknown> {
    const record = this.value ?? {};
    if (!isRecord(record)) throw this.mustBe('an object');
    return record;
  }
}

/** The native parser is much faster; the other one allows comments and trailing commas and says where a fault is. */
function parseJson(text: string, label: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    const errors: ParseError[] = [];
    const value: unknown = parse(text, errors, { allowTrailingComma: true });
    if (!errors[0]) return value;
    const cause = printParseErrorCode(errors[0].error).replace(/(?<=[a-z])(?=[A-Z])/g, ' ');
    throw new ProfileError(label, lineAt(text, errors[0].offset), `not valid JSON: ${cause.toLowerCase()}`);
  }
}

function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split('\n').length;
}
