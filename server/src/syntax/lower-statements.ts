import type { QuestionToken } from './branches';
import { lowerVariable } from './lower-declarations';
import { opaque } from './lower-expressions';
import { lowerBaseType, lowerDeclarator } from './lower-types';
import { field, itemsOf, spanOf, wordOf } from './lowering';
import type { Lowering } from './lowering';
import type { RawNode } from './parser';
import type { Span } from './span';
import type { Expression, Statement } from './tree';

export function lowerStatement(lowering: Lowering, node: RawNode): Statement {
  const span = spanOf(lowering, node);
  const { region, start, end, inMacro } = span;
  const block = (statements: Statement[]): Statement => ({ kind: 'block', statements, region, start, end, inMacro });
  const body = (): Statement => lowering.statement(field(node, 'body') as RawNode);
  const optional = (child: RawNode | undefined): Expression | undefined =>
    child && child.type !== ';' ? lowering.expression(child) : undefined;
  switch (node.type) {
    case 'compound_statement':
      return block(lowerSequence(lowering, itemsOf(node)));
    case 'expression_statement': {
      const expression = optional(node.children[0]);
      return expression ? { kind: 'expression', expression, region, start, end, inMacro } : block([]);
    }
    case 'if_statement':
      return (
        lowerIfdef(lowering, node, span) ??
        withCondition(lowering, node, span, (condition) => {
          const alternative = field(node, 'alternative')?.children[1];
          const whenTrue = lowering.statement(field(node, 'consequence') as RawNode);
          return {
            kind: 'if',
            condition,
            whenTrue,
            whenFalse: alternative && lowering.statement(alternative),
            ...span,
          };
        })
      );
    case 'switch_statement':
      return withCondition(lowering, node, span, (subject) => lowerSwitch(lowering, node, subject, span));
    case 'while_statement':
    case 'do_statement': {
      const clause = field(node, 'condition') as RawNode;
      const condition = lowering.expression(field(clause, 'value') ?? (clause.children[1] as RawNode));
      return { kind: 'loop', condition, body: body(), testsFirst: node.type === 'while_statement', ...span };
    }
    case 'for_statement': {
      const initializer = field(node, 'initializer');
      const [condition, step] = [optional(field(node, 'condition')), optional(field(node, 'update'))];
      const loop: Statement = { kind: 'loop', condition, step, body: body(), testsFirst: true, ...span };
      if (!initializer) return loop;
      const first: Statement =
        initializer.type === 'declaration'
          ? lowering.statement(initializer)
          : { kind: 'expression', expression: lowering.expression(initializer), ...span };
      return block([first, loop]);
    }
    case 'for_range_loop': {
      const declarator = lowerDeclarator(lowering, field(node, 'declarator'), lowerBaseType(lowering, node));
      const variable = lowerVariable(lowering, node, declarator, undefined);
      const range = lowering.expression(field(node, 'right') as RawNode);
      const loop: Statement = { kind: 'range', variable, range, body: body(), ...span };
      const initializer = field(node, 'initializer')?.children[0];
      return initializer ? block([lowering.statement(initializer), loop]) : loop;
    }
    case 'return_statement':
    case 'co_return_statement':
      return { kind: 'return', value: optional(node.children[1]), ...span };
    case 'break_statement':
      return { kind: 'break', ...span };
    case 'continue_statement':
      return { kind: 'continue', ...span };
    case 'throw_statement':
      return { kind: 'throw', ...span };
    case 'goto_statement':
      return { kind: 'goto', label: wordOf(lowering, field(node, 'label')), ...span };
    // Inside a function, `FOR_EACH(item, items) { … }` is a loop, though the grammar reads a definition.
    case 'function_definition': {
      const head = field(node, 'declarator');
      if (!head || field(node, 'body')?.type !== 'compound_statement')
        return { kind: 'expression', expression: opaque(lowering, node), ...span };
      return { kind: 'loop', condition: opaque(lowering, head), body: body(), testsFirst: true, ...span };
    }
    case 'labeled_statement':
      return block(lowerSequence(lowering, [node]));
    // Handlers run only after a failure, which says nothing about the pass that the code means to build.
    case 'try_statement':
      return body();
    case 'using_declaration':
    case 'namespace_alias_definition':
    case 'static_assert_declaration':
    case ';':
      return block([]);
    default:
      if (/declaration$|definition$|specifier$/.test(node.type)) {
        return { kind: 'declare', declarations: lowering.declarations(node), region, start, end, inMacro };
      }
      return { kind: 'expression', expression: opaque(lowering, node), ...span };
  }
}

function lowerIfdef(lowering: Lowering, node: RawNode, span: Span): Statement | undefined {
  const { asks } = lowering.tokens[node.first + 2] as Partial<QuestionToken>;
  if (!asks) return undefined;
  const arms = [field(node, 'consequence'), field(node, 'alternative')?.children[1]].map((arm) =>
    lowerSequence(lowering, arm?.type === 'if_statement' ? [arm] : itemsOf(arm)),
  );
  const [whenTrue = [], whenFalse = []] = asks.negated ? arms.reverse() : arms;
  return { kind: 'ifdef', question: asks.question, whenTrue, whenFalse, ...span };
}

function lowerSequence(lowering: Lowering, nodes: readonly RawNode[], statements: Statement[] = []): Statement[] {
  for (const node of nodes) {
    if (node.type === 'labeled_statement') {
      statements.push({ kind: 'label', label: wordOf(lowering, field(node, 'label')), ...spanOf(lowering, node) });
      lowerSequence(lowering, node.children.slice(2), statements);
      continue;
    }
    const statement = lowering.statement(node);
    if (statement.kind === 'expression' && statement.expression.kind === 'assign')
      statement.expression.standsAlone = !statement.inMacro;
    statements.push(statement);
  }
  return statements;
}

/** `if (T x = …; c)` and `if (T x = …)` become a block with the declaration first. */
function withCondition(
  lowering: Lowering,
  node: RawNode,
  span: Span,
  make: (condition: Expression) => Statement,
): Statement {
  const clause = field(node, 'condition') as RawNode;
  const start = field(clause, 'initializer')?.children[0];
  const value = field(clause, 'value') ?? (clause.children[1] as RawNode);
  const before = start ? [lowering.statement(start)] : [];
  if (value.type !== 'declaration') {
    const statement = make(lowering.expression(value));
    return start ? { kind: 'block', statements: [...before, statement], ...span } : statement;
  }
  const declarations = lowering.declarations(value);
  const tested = make({ kind: 'name', name: declarations[0]?.name ?? '', scope: [], ...spanOf(lowering, value) });
  return { kind: 'block', statements: [...before, { kind: 'declare', declarations, ...span }, tested], ...span };
}

function lowerSwitch(lowering: Lowering, node: RawNode, subject: Expression, span: Span): Statement {
  const cases: { value?: Expression; statements: Statement[] }[] = [];
  for (const item of itemsOf(field(node, 'body'))) {
    if (item.type !== 'case_statement') {
      cases.at(-1)?.statements.push(...lowerSequence(lowering, [item]));
      continue;
    }
    const value = field(item, 'value');
    const statements = item.children.slice(item.children.findIndex(({ type }) => type === ':') + 1);
    cases.push({ value: value && lowering.expression(value), statements: lowerSequence(lowering, statements) });
  }
  return { kind: 'switch', subject, cases, ...span };
}
