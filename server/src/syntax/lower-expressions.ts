import { parseInteger } from './lexer';
import { lowerFunction } from './lower-declarations';
import { lowerBaseType, lowerPath, lowerTemplateArgument, lowerTypeDescriptor } from './lower-types';
import { childOfType, field, itemsOf, NONE, spanOf, wordOf } from './lowering';
import type { Lowering } from './lowering';
import type { RawNode } from './parser';
import { OPAQUE_CALL } from './repair';
import type { Span } from './span';
import type { Expression, List, ListItem } from './tree';

const NAMED_CAST = /^(static|const|reinterpret|dynamic)_cast$/;

export function lowerExpression(lowering: Lowering, node: RawNode): Expression {
  const span = spanOf(lowering, node);
  // Spelled out in each node, since a spread takes several times as long.
  const { region, start, end, inMacro } = span;
  const operator = wordOf(lowering, field(node, 'operator'));
  switch (node.type) {
    case 'number_literal':
      return lowerNumber(lowering, node, span);
    case 'true':
    case 'false':
    case 'null':
      return {
        kind: 'number',
        value: node.type === 'true' ? 1n : 0n,
        bits: 32,
        signed: true,
        region,
        start,
        end,
        inMacro,
      };
    case 'string_literal':
    case 'concatenated_string':
      return { kind: 'string', region, start, end, inMacro };
    case 'identifier':
    case 'this':
    case 'qualified_identifier':
    case 'template_function':
    case 'primitive_type': {
      const { name, scope, args } = lowerPath(lowering, node);
      return { kind: 'name', name, scope, args, region, start, end, inMacro };
    }
    case 'field_expression': {
      const member = field(node, 'field') as RawNode;
      const { name, args } = lowerPath(lowering, member);
      const nameSpan = spanOf(lowering, member);
      return {
        kind: 'member',
        object: partOf(lowering, node, 'argument'),
        name,
        args,
        nameSpan,
        arrow: operator === '->',
        region,
        start,
        end,
        inMacro,
      };
    }
    case 'subscript_expression': {
      const index = field(node, 'index') ?? itemsOf(field(node, 'indices'))[0];
      if (!index) return opaque(lowering, node);
      return {
        kind: 'index',
        object: partOf(lowering, node, 'argument'),
        index: lowering.expression(index),
        region,
        start,
        end,
        inMacro,
      };
    }
    case 'call_expression':
      return lowerCall(lowering, node, partOf(lowering, node, 'function'), span);
    case 'parenthesized_expression':
      return {
        kind: 'unary',
        operator: '()',
        operand: lowering.expression(node.children[1] as RawNode),
        region,
        start,
        end,
        inMacro,
      };
    case 'unary_expression':
    case 'pointer_expression':
      return { kind: 'unary', operator, operand: partOf(lowering, node, 'argument'), region, start, end, inMacro };
    case 'update_expression': {
      const prefix = node.children[0]?.field === 'operator';
      return {
        kind: 'update',
        operator: operator === '++' ? '+' : '-',
        prefix,
        operand: partOf(lowering, node, 'argument'),
        region,
        start,
        end,
        inMacro,
      };
    }
    case 'binary_expression':
    case 'comma_expression':
      return {
        kind: 'binary',
        operator: operator || ',',
        left: partOf(lowering, node, 'left'),
        right: partOf(lowering, node, 'right'),
        region,
        start,
        end,
        inMacro,
      };
    case 'assignment_expression':
      return {
        kind: 'assign',
        operator,
        target: partOf(lowering, node, 'left'),
        value: partOf(lowering, node, 'right'),
        standsAlone: false,
        region,
        start,
        end,
        inMacro,
      };
    case 'conditional_expression': {
      const [condition, whenTrue, whenFalse] = [
        partOf(lowering, node, 'condition'),
        partOf(lowering, node, 'consequence'),
        partOf(lowering, node, 'alternative'),
      ];
      return { kind: 'conditional', condition, whenTrue, whenFalse, region, start, end, inMacro };
    }
    case 'cast_expression': {
      const type = lowerTypeDescriptor(lowering, field(node, 'type') as RawNode);
      return { kind: 'cast', type, operand: partOf(lowering, node, 'value'), region, start, end, inMacro };
    }
    case 'sizeof_expression': {
      const operand = field(node, 'type') ?? field(node, 'value');
      if (!operand || childOfType(node, '...')) return { kind: 'opaque', names: [], region, start, end, inMacro };
      return { kind: 'sizeof', operand: lowerTemplateArgument(lowering, operand), region, start, end, inMacro };
    }
    case 'initializer_list':
    case 'argument_list':
      return lowerList(lowering, node);
    case 'compound_literal_expression': {
      const specifier = node.children.find((child) => child.field === 'type' && !/^[()]$/.test(child.type));
      const type = lowerTypeDescriptor(lowering, specifier as RawNode);
      return {
        kind: 'construct',
        type,
        list: lowerList(lowering, field(node, 'value') as RawNode),
        region,
        start,
        end,
        inMacro,
      };
    }
    case 'new_expression': {
      if (field(node, 'placement')) return opaque(lowering, node);
      const length = field(field(node, 'declarator'), 'length');
      const type = { ...lowerBaseType(lowering, node), bounds: length ? [lowering.expression(length)] : [] };
      const args = field(node, 'arguments');
      return {
        kind: 'construct',
        type,
        list: args && lowerList(lowering, args),
        onHeap: true,
        region,
        start,
        end,
        inMacro,
      };
    }
    case 'lambda_expression':
      return lowerLambda(lowering, node, span);
    case 'delete_expression':
      return { kind: 'opaque', names: [], region, start, end, inMacro };
    default:
      return opaque(lowering, node);
  }
}

function partOf(lowering: Lowering, node: RawNode, name: string): Expression {
  const child = field(node, name);
  return child ? lowering.expression(child) : opaque(lowering, node);
}

export function opaque(lowering: Lowering, node: RawNode): Expression {
  const words = lowering.tokens.slice(node.first, node.last + 1).filter(({ kind }) => kind === 'word');
  return { kind: 'opaque', names: [...new Set(words.map(({ text }) => text))], ...spanOf(lowering, node) };
}

function lowerNumber(lowering: Lowering, node: RawNode, { region, start, end, inMacro }: Span): Expression {
  const literal = parseInteger(wordOf(lowering, node));
  if (!literal) return { kind: 'opaque', names: [], region, start, end, inMacro };
  return {
    kind: 'number',
    value: literal.value,
    bits: literal.bits,
    signed: literal.signed,
    region,
    start,
    end,
    inMacro,
  };
}

function lowerCall(lowering: Lowering, node: RawNode, callee: Expression, span: Span): Expression {
  if (callee.kind === 'name' && callee.name === OPAQUE_CALL) return opaque(lowering, node);
  const args = itemsOf(field(node, 'arguments')).map((argument) => lowering.expression(argument));
  const type = callee.kind === 'name' && NAMED_CAST.test(callee.name) ? callee.args?.[0]?.type : undefined;
  const { region, start, end, inMacro } = span;
  if (type && args[0]) return { kind: 'cast', type, operand: args[0], region, start, end, inMacro };
  return { kind: 'call', callee, args, region, start, end, inMacro };
}

export function lowerList(lowering: Lowering, node: RawNode): List {
  const items = itemsOf(node).map((item): ListItem => {
    const { region, start, end, inMacro } = spanOf(lowering, item);
    if (item.type !== 'initializer_pair')
      return { designators: NONE, value: lowering.expression(item), region, start, end, inMacro };
    const designators = item.children
      .filter((child) => child.field === 'designator')
      .map((designator) => {
        const inner = designator.children[1];
        if (designator.type === 'subscript_designator' && inner) return lowering.expression(inner);
        return designator.type.startsWith('field')
          ? wordOf(lowering, inner ?? designator)
          : opaque(lowering, designator);
      });
    return { designators, value: lowering.expression(field(item, 'value') as RawNode), region, start, end, inMacro };
  });
  const { region, start, end, inMacro } = spanOf(lowering, node);
  return { kind: 'list', items, parenthesized: node.type === 'argument_list', region, start, end, inMacro };
}

function lowerLambda(lowering: Lowering, node: RawNode, span: Span): Expression {
  const byCopy: string[] = [];
  const byReference: string[] = [];
  const captures = itemsOf(field(node, 'captures'));
  captures.forEach((capture, at) => {
    // The value of `[x = …]` is not followed: the name is captured as unknown.
    if (capture.type === 'lambda_capture_initializer') byCopy.push(`?${wordOf(lowering, field(capture, 'left'))}`);
    else if (capture.type !== '&')
      (captures[at - 1]?.type === '&' ? byReference : byCopy).push(wordOf(lowering, capture));
  });
  return { kind: 'lambda', function: lowerFunction(lowering, node, []), byCopy, byReference, ...span };
}
