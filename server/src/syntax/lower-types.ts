import { childOfType, field, itemsOf, NONE, wordOf, spanOf } from './lowering';
import type { Lowering } from './lowering';
import type { RawNode } from './parser';
import type { Expression, TemplateArgument, TypeName } from './tree';

export interface Path {
  readonly scope: readonly string[];
  readonly name: string;
  readonly args?: TemplateArgument[];
}

export function plainType(
  name: string,
  isConst = false,
  scope: Path['scope'] = NONE,
  args: TypeName['args'] = NONE,
): TypeName {
  return {
    name,
    scope,
    args,
    isConst,
    pointers: 0,
    isConstPointer: false,
    isReference: false,
    bounds: NONE,
    of: undefined,
  };
}

/** Any spelling of a name: `a`, `a::b`, `a::b<T>`. */
export function lowerPath(lowering: Lowering, node: RawNode): Path {
  switch (node.type) {
    case 'qualified_identifier': {
      const scope = field(node, 'scope');
      const rest = lowerPath(lowering, node.children.at(-1) as RawNode);
      return scope
        ? { scope: [lowerPath(lowering, scope).name, ...rest.scope], name: rest.name, args: rest.args }
        : rest;
    }
    case 'template_type':
    case 'template_function':
    case 'template_method': {
      const args = itemsOf(field(node, 'arguments')).map((argument) => lowerTemplateArgument(lowering, argument));
      return { scope: NONE, name: wordOf(lowering, field(node, 'name')), args };
    }
    case 'dependent_name':
    case 'dependent_type':
      return lowerPath(lowering, node.children.at(-1) as RawNode);
    case 'operator_cast':
      return { scope: NONE, name: 'operator', args: undefined };
    default:
      return { scope: NONE, name: wordOf(lowering, node), args: undefined };
  }
}

export function lowerTemplateArgument(lowering: Lowering, node: RawNode): TemplateArgument {
  if (node.type === 'type_descriptor') {
    const type = lowerTypeDescriptor(lowering, node);
    return { type, value: asExpression(lowering, node, type) };
  }
  let value = lowering.expression(node);
  while (value.kind === 'unary' && value.operator === '()') value = value.operand;
  return { value, type: value.kind === 'name' ? plainType(value.name, false, value.scope) : undefined };
}

/** The grammar cannot tell the type `a[0]` from the element `a[0]`, nor the type `T()` from the value. */
export function asExpression(lowering: Lowering, node: RawNode, type: TypeName): Expression | undefined {
  if (type.isConst || type.pointers > 0 || type.isReference) return undefined;
  const span = spanOf(lowering, node);
  let value: Expression = { kind: 'name', name: type.name, scope: type.scope, args: type.args, ...span };
  for (const index of type.bounds) {
    if (!index) return undefined;
    value = { kind: 'index', object: value, index, ...span };
  }
  return value;
}

export function lowerTypeDescriptor(lowering: Lowering, node: RawNode): TypeName {
  if (node.type !== 'type_descriptor') return lowerSpecifier(lowering, node, false);
  return lowerDeclarator(lowering, field(node, 'declarator'), lowerBaseType(lowering, node)).type;
}

/** The type before the declarators of a declaration, parameter or type descriptor. */
export function lowerBaseType(lowering: Lowering, node: RawNode): TypeName {
  const specifier = field(node, 'type');
  const isConst = node.children.some(
    (child) => child.type === 'type_qualifier' && /^const(expr)?$/.test(wordOf(lowering, child)),
  );
  return specifier ? lowerSpecifier(lowering, specifier, isConst) : plainType('void');
}

/** The name under which a local class or enum is declared, also when it has none. */
export function tagOf(lowering: Lowering, specifier: RawNode): string {
  const name = field(specifier, 'name');
  return name ? lowerPath(lowering, name).name : `$${specifier.first}`;
}

function lowerSpecifier(lowering: Lowering, node: RawNode, isConst: boolean): TypeName {
  switch (node.type) {
    case 'struct_specifier':
    case 'class_specifier':
    case 'union_specifier':
    case 'enum_specifier':
      return plainType(tagOf(lowering, node), isConst);
    case 'sized_type_specifier':
      return plainType(node.children.map((child) => wordOf(lowering, child)).join(' '), isConst);
    case 'placeholder_type_specifier':
      return plainType('auto', isConst);
    case 'decltype':
      return { ...plainType('decltype'), isConst, of: lowering.expression(node.children[2] as RawNode) };
    default: {
      const { name, scope, args } = lowerPath(lowering, node);
      return plainType(name, isConst, scope, args);
    }
  }
}

export interface Declarator {
  readonly type: TypeName;
  readonly name?: RawNode;
  /** When it declares a function; `type` is then what that returns. */
  readonly function?: RawNode;
}

export function lowerDeclarator(lowering: Lowering, node: RawNode | undefined, type: TypeName): Declarator {
  if (!node) return { type };
  const inner = field(node, 'declarator');
  switch (node.type.replace('abstract_', '')) {
    case 'init_declarator':
      return lowerDeclarator(lowering, inner, type);
    case 'pointer_declarator': {
      const isConstPointer = wordOf(lowering, childOfType(node, 'type_qualifier')) === 'const';
      return lowerDeclarator(lowering, inner, { ...type, pointers: type.pointers + 1, isConstPointer, bounds: [] });
    }
    case 'reference_declarator':
      return lowerDeclarator(lowering, node.children[1], { ...type, isReference: true });
    case 'array_declarator': {
      const size = field(node, 'size');
      const bound = size && size.type !== '*' ? lowering.expression(size) : undefined;
      return lowerDeclarator(lowering, inner, { ...type, bounds: [bound, ...type.bounds] });
    }
    case 'parenthesized_declarator':
      return lowerDeclarator(lowering, node.children.at(-2), type);
    case 'variadic_declarator':
      return { type, name: node.children[1] };
    case 'function_declarator': {
      if (inner?.type === 'parenthesized_declarator') return lowerDeclarator(lowering, inner, plainType('function'));
      const trailing = childOfType(node, 'trailing_return_type')?.children[1];
      return { type: trailing ? lowerTypeDescriptor(lowering, trailing) : type, name: inner, function: node };
    }
    case 'operator_cast':
      return { type: lowerBaseType(lowering, node), name: node, function: inner };
    default:
      return { type, name: node };
  }
}
