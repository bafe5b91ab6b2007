import { parseTree, printParseErrorCode } from 'jsonc-parser';
import type { Node, ParseError } from 'jsonc-parser';
import { Lines } from './lines';

/** A fault in a configuration file. The message is `file:line: reason`. */
export class ConfigError extends Error {}

/** JSON with comments and trailing commas, whose faults are reported with their line. */
export class JsonFile {
  /** Undefined for a file with no value. */
  readonly root?: Node;

  constructor(
    private readonly label: string,
    private readonly text: string,
  ) {
    const errors: ParseError[] = [];
    try {
      this.root = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
    } catch {
      throw this.error({ offset: 0 }, 'not valid JSON: nested too deeply');
    }
    if (!errors[0]) return;
    const cause = printParseErrorCode(errors[0].error).replace(/\B[A-Z]/g, ' $&');
    throw this.error(errors[0], `not valid JSON: ${cause.toLowerCase()}`);
  }

  placeOf({ offset }: { offset: number }): string {
    return `${this.label}:${new Lines(this.text).positionAt(offset).line}`;
  }

  error(at: { offset: number }, reason: string): ConfigError {
    return new ConfigError(`${this.placeOf(at)}: ${reason}`);
  }

  /** `what` names the value in the message. */
  entries(node: Node, what: string): [key: Node, value: Node][] {
    if (node.type !== 'object') throw this.error(node, `${what} must be an object`);
    return (node.children ?? []).map(({ children }) => children as [Node, Node]);
  }

  strings(node: Node, what: string): Node[] {
    const wrong = node.type === 'array' ? node.children?.find(({ type, value }) => type !== 'string' || !value) : node;
    if (wrong) throw this.error(wrong, `${what} must be an array of non-empty strings`);
    return node.children ?? [];
  }
}
