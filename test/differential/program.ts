// A generated program, as a tree from which any statement can be dropped without making the rest undefined.

export interface Statement {
  /** Text, and the blocks between it. */
  readonly parts: readonly (string | readonly Statement[])[];
  /** What the statement needs at file scope. */
  readonly definitions: readonly string[];
}

export interface Program {
  /** The variables that all statements share. */
  readonly declarations: Statement;
  readonly body: readonly Statement[];
}

const blocksOf = ({ parts }: Statement) => parts.filter((part) => typeof part !== 'string');

export function allStatements(block: readonly Statement[]): Statement[] {
  return block.flatMap((statement) => [statement, ...blocksOf(statement).flatMap(allStatements)]);
}

export function without(block: readonly Statement[], dropped: readonly Statement[]): Statement[] {
  return block
    .filter((statement) => !dropped.includes(statement))
    .map(({ parts, definitions }) => ({
      definitions,
      parts: parts.map((part) => (typeof part === 'string' ? part : without(part, dropped))),
    }));
}

function blockText(block: readonly Statement[]): string {
  const text = ({ parts }: Statement) =>
    parts.map((part) => (typeof part === 'string' ? part : blockText(part))).join('');
  return `{\n${block.map((statement) => `${text(statement).replace(/^/gm, '  ')}\n`).join('')}}`;
}

export function programText({ declarations, body }: Program) {
  const block = [declarations, ...body];
  const definitions = new Set(allStatements(block).flatMap((statement) => statement.definitions));
  return `#include "engine.h"
${[...definitions].join('\n')}
void build(VkDevice *devices, bool a, bool b, bool c, int mode, uint32_t n) ${blockText(block)}
`;
}
