import { parseInteger } from './lexer';
import { lowerFunction } from './lower-declarations';
import { lowerBaseType, lowerPath, lowerTemplateArgument, lowerTypeDescriptor } from './lower-types';
import { childOfType, field, itemsOf, spanOf, wordOf } from './lowering';
import type { Lowering } from './lowering';
import type { RawNode } from './parser';
import { OPAQUE_CALL } from './repair';
import type { Span } from './span';
import type { Expression, List, ListItem } from './tree';

const NAMED_CAST = /^(static|const|reinterpret|dynamic)_cast$/;

export function lowerExpression(lowering: Lowering, node: RawNode): Expression {
  const span = spanOf(lowering, node);
  const part = (name: string): Expression => {
    const child = field(node, name);
    return child ? lowering.expression(child) : opaque(lowering, node);
  };
  const operator = (): string => wordOf(lowering, field(node, 'operator'));
  switch (node.type) {
    case 'number_literal':
      return lowerNumber(lowering, node, span);
    case 'true':
    case 'false':
    case 'null':
      return { kind: 'number', value: node.type === 'true' ? 1n : 0n, bits: 32, signed: true, ...span };
    case 'string_literal':
    case 'concatenated_string':
      return { kind: 'string', ...span };
    case 'identifier':
    case 'this':
    case 'qualified_identifier':
    case 'template_function':
    case 'primitive_type':
      return { kind: 'name', ...lowerPath(lowering, node), ...span };
    case 'field_expression': {
      const member = field(node, 'field') as RawNode;
      const { name, args } = lowerPath(lowering, member);
      const nameSpan = spanOf(lowering, member);
      return { kind: 'member', object: part('argument'), name, args, nameSpan, arrow: operator() === '->', ...span };
    }
    case 'subscript_expression': {
      const index = field(node, 'index') ?? itemsOf(field(node, 'indices'))[0];
      if (!index) return opaque(lowering, node);
      return { kind: 'index', object: part('argument'), index: lowering.expression(index), ...span };
    }
    case 'call_expression':
      return lowerCall(lowering, node, part('function'), span);
    case 'parenthesized_expression':
      return { kind: 'unary', operator: '()', operand: lowering.expression(node.children[1] as RawNode), ...span };
    case 'unary_expression':
    case 'pointer_expression':
      return { kind: 'unary', operator: operator(), operand: part('argument'), ...span };
    case 'update_expression': {
      const prefix = node.children[0]?.field === 'operator';
      return { kind: 'update', operator: operator() === '++' ? '+' : '-', prefix, operand: part('argument'), ...span };
    }
    case 'binary_expression':
    case 'comma_expression':
      return { kind: 'binary', operator: operator() || ',', left: part('left'), right: part('right'), ...span };
    case 'assignment_expression':
      return { kind: 'assign', operator: operator(), target: part('left'), value: part('right'), ...span };
    case 'conditional_expression': {
      const [condition, whenTrue, whenFalse] = [part('condition'), part('consequence'), part('alternative')];
      return { kind: 'conditional', condition, whenTrue, whenFalse, ...span };
    }
    case 'cast_expression': {
      const type = lowerTypeDescriptor(lowering, field(node, 'type') as RawNode);
      return { kind: 'cast', type, operand: part('value'), ...span };
    }
    case 'sizeof_expression': {
      const operand = field(node, 'type') ?? field(node, 'value');
      if (!operand || childOfType(node, '...')) return { kind: 'opaque', names: [], ...span };
      return { kind: 'sizeof', operand: lowerTemplateArgument(lowering, operand), ...span };
    }
    case 'initializer_list':
    case 'argument_list':
      return lowerList(lowering, node);
    case 'compound_literal_expression': {
      const specifier = node.children.find((child) => child.field === 'type' && !/^[()]$/.test(child.type));
      const type = lowerTypeDescriptor(lowering, specifier as RawNode);
      return { kind: 'construct', type, list: lowerList(lowering, field(node, 'value') as RawNode), ...span };
    }
    case 'new_expression': {
      if (field(node, 'placement')) return opaque(lowering, node);
      const length = field(field(node, 'declarator'), 'length');
      const type = { ...lowerBaseType(lowering, node), bounds: length ? [lowering.expression(length)] : [] };
      const args = field(node, 'arguments');
      return { kind: 'construct', type, list: args && lowerList(lowering, args), onHeap: true, ...span };
    }
    case 'lambda_expression':
      return lowerLambda(lowering, node, span);
    case 'delete_expression':
      return { kind: 'opaque', names: [], ...span };
    default:
      return opaque(lowering, node);
  }
}

export function opaque(lowering: Lowering, node: RawNode): Expression {
  const words = lowering.tokens.slice(node.first, node.last + 1).filter(({ kind }) => kind === 'word');
  return { kind: 'opaque', names: [...new Set(words.map(({ text }) => text))], ...spanOf(lowering, node) };
}

function lowerNumber(lowering: Lowering, node: RawNode, span: Span): Expression {
  const literal = parseInteger(wordOf(lowering, node));
  return literal ? { kind: 'number', ...literal, ...span } : { kind: 'opaque', names: [], ...span };
}

function lowerCall(lowering: Lowering, node: RawNode, callee: Expression, span: Span): Expression {
  if (callee.kind === 'name' && callee.name === OPAQUE_CALL) return opaque(lowering, node);
  const args = itemsOf(field(node, 'arguments')).map((argument) => lowering.expression(argument));
  const type = callee.kind === 'name' && NAMED_CAST.test(callee.name) ? callee.args?.[0]?.type : undefined;
  return type && args[0] ? { kind: 'cast', type, operand: args[0], ...span } : { kind: 'call', callee, args, ...span };
}

export function lowerList(lowering: Lowering, node: RawNode): List {
  const items = itemsOf(node).map((item): ListItem => {
    const span = spanOf(lowering, item);
    if (item.type !== 'initializer_pair') return { designators: [], value: lowering.expression(item), ...span };
    const designators = item.children
      .filter((child) => child.field === 'designator')
      .map((designator) => {
        const inner = designator.children[1];
        if (designator.type === 'subscript_designator' && inner) return lowering.expression(inner);
        return designator.type.startsWith('field')
          ? wordOf(lowering, inner ?? designator)
          : opaque(lowering, designator);
      });
    return { designators, value: lowering.expression(field(item, 'value') as RawNode), ...span };
  });
  return { kind: 'list', items, parenthesized: node.type === 'argument_list', ...spanOf(lowering, node) };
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
