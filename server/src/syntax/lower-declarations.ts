import {
  asExpression,
  lowerBaseType,
  lowerDeclarator,
  lowerPath,
  lowerTypeDescriptor,
  plainType,
  tagOf,
} from './lower-types';
import type { Declarator } from './lower-types';
import { childOfType, field, itemsOf, spanOf, wordOf } from './lowering';
import type { Lowering } from './lowering';
import type { RawNode } from './parser';
import type { Declaration, Expression, FunctionDeclaration, List, TypeName, VariableDeclaration } from './tree';

export function lowerDeclarations(lowering: Lowering, node: RawNode, templateParameters: string[] = []): Declaration[] {
  switch (node.type) {
    case 'template_declaration': {
      const names = itemsOf(field(node, 'parameters')).map((parameter) => {
        const name = field(parameter, 'name') ?? field(parameter, 'declarator') ?? parameter.children.at(-1);
        return wordOf(lowering, name);
      });
      return lowerDeclarations(
        lowering,
        node.children.at(node.children.at(-1)?.type === ';' ? -2 : -1) as RawNode,
        names,
      );
    }
    case 'linkage_specification':
      return lowerDeclarations(lowering, field(node, 'body') as RawNode);
    case 'function_definition':
      return [lowerFunction(lowering, node, templateParameters)];
    case 'alias_declaration': {
      const name = field(node, 'name') as RawNode;
      const type = lowerTypeDescriptor(lowering, field(node, 'type') as RawNode);
      if (templateParameters.length > 0) return [];
      return [{ kind: 'alias', name: wordOf(lowering, name), type, ...spanOf(lowering, name) }];
    }
    case 'declaration':
    case 'field_declaration':
    case 'type_definition':
      return [...lowerTag(lowering, field(node, 'type'), []), ...lowerDeclarators(lowering, node, templateParameters)];
    default:
      return lowerTag(lowering, node, templateParameters);
  }
}

/** The class or enum that a type specifier defines, if it does. */
function lowerTag(lowering: Lowering, node: RawNode | undefined, templateParameters: string[]): Declaration[] {
  const body = field(node, 'body');
  if (!node || !body || !node.type.endsWith('_specifier')) return [];
  const named = { name: tagOf(lowering, node), ...spanOf(lowering, field(node, 'name') ?? node) };
  if (node.type === 'enum_specifier') {
    const enumerators = itemsOf(body).map((enumerator) => {
      const value = field(enumerator, 'value');
      return { name: wordOf(lowering, field(enumerator, 'name')), value: value && lowering.expression(value) };
    });
    return [{ kind: 'enum', isScoped: /^(class|struct)$/.test(node.children[1]?.type ?? ''), enumerators, ...named }];
  }
  const members = itemsOf(body).flatMap((member) => lowerDeclarations(lowering, member));
  const bases = (childOfType(node, 'base_class_clause')?.children ?? [])
    .filter(({ type }) => /identifier|template_type/.test(type))
    .map((base) => lowerTypeDescriptor(lowering, base));
  return [
    {
      kind: 'record',
      isUnion: node.type === 'union_specifier',
      bases,
      templateParameters,
      members: (name) => members.filter((member) => member.name === name),
      fields: () => members.filter(isField),
      ...named,
    },
  ];
}

export function isField(member: Declaration): member is VariableDeclaration {
  return member.kind === 'variable' && !member.isStatic;
}

function hasSpecifier(lowering: Lowering, node: RawNode, word: string): boolean {
  return node.children.some((child) => child.type === 'storage_class_specifier' && wordOf(lowering, child) === word);
}

function lowerDeclarators(lowering: Lowering, node: RawNode, templateParameters: string[]): Declaration[] {
  const base = lowerBaseType(lowering, node);
  const declarations: Declaration[] = [];
  node.children.forEach((child, at) => {
    if (child.field !== 'declarator') return;
    const declarator = lowerDeclarator(lowering, child, base);
    if (!declarator.name) return;
    // Inside a function, `T name(a, b);` is a variable, though the grammar reads a prototype.
    const args =
      declarator.function && lowering.depth > 0 && node.type === 'declaration'
        ? asArguments(lowering, declarator)
        : undefined;
    if (node.type === 'type_definition') {
      const type = declarator.function ? plainType('function') : declarator.type;
      declarations.push({
        kind: 'alias',
        name: wordOf(lowering, declarator.name),
        type,
        ...spanOf(lowering, declarator.name),
      });
    } else if (declarator.function && !args) {
      declarations.push(lowerFunction(lowering, node, templateParameters, declarator));
    } else {
      const following = node.children
        .slice(at + 1)
        .find((next) => next.type !== '=' && next.type !== 'bitfield_clause');
      const value =
        field(child, 'value') ?? (/^(default_)?value$/.test(following?.field ?? '') ? following : undefined);
      declarations.push(lowerVariable(lowering, node, declarator, args ?? (value && lowering.expression(value))));
    }
  });
  return declarations;
}

function asArguments(lowering: Lowering, declarator: Declarator): List | undefined {
  const list = field(declarator.function, 'parameters');
  const items = itemsOf(list).map((parameter) => {
    const span = spanOf(lowering, parameter);
    const inner = field(parameter, 'declarator');
    const call = inner?.type === 'abstract_function_declarator' ? inner : undefined;
    const { type, name } = lowerDeclarator(lowering, call ? undefined : inner, lowerBaseType(lowering, parameter));
    let value = name ? undefined : asExpression(lowering, parameter, type);
    if (value && call) {
      const args = asArguments(lowering, { type, function: call })?.items.map((item) => item.value);
      value = { kind: 'call', callee: value, args: args ?? [], ...span };
    }
    const names = lowering.tokens.slice(parameter.first, parameter.last + 1).map(({ text }) => text);
    return { designators: [], value: value ?? { kind: 'opaque' as const, names, ...span }, ...span };
  });
  return list && items.length > 0 ? { kind: 'list', items, parenthesized: true, ...spanOf(lowering, list) } : undefined;
}

export function lowerVariable(
  lowering: Lowering,
  statement: RawNode,
  { name, type }: Declarator,
  initializer: Expression | undefined,
): VariableDeclaration {
  const isBinding = name?.type === 'structured_binding_declarator';
  const { region, start, end, inMacro } = spanOf(lowering, name ?? statement);
  return {
    kind: 'variable',
    name: name && !isBinding ? lowerPath(lowering, name).name : '',
    type,
    initializer,
    isStatic: hasSpecifier(lowering, statement, 'static') || hasSpecifier(lowering, statement, 'extern'),
    statement: spanOf(lowering, statement),
    bindings: isBinding ? itemsOf(name).map((binding) => wordOf(lowering, binding)) : undefined,
    region,
    start,
    end,
    inMacro,
  };
}

/** A definition, a prototype or a lambda. */
export function lowerFunction(
  lowering: Lowering,
  node: RawNode,
  templateParameters: string[],
  given?: Declarator,
): FunctionDeclaration {
  const returns: TypeName = node.type === 'lambda_expression' ? plainType('auto') : lowerBaseType(lowering, node);
  const declarator = given ?? lowerDeclarator(lowering, field(node, 'declarator'), returns);
  const written = itemsOf(field(declarator.function, 'parameters'));
  const parameters = written
    .filter(({ type }) => /^(optional_)?parameter_declaration$/.test(type))
    .filter((parameter) => wordOf(lowering, parameter) !== 'void')
    .map((parameter) => {
      const value = field(parameter, 'default_value');
      const inner = lowerDeclarator(lowering, field(parameter, 'declarator'), lowerBaseType(lowering, parameter));
      return lowerVariable(lowering, parameter, inner, value && lowering.expression(value));
    });
  const memberInitializers = (childOfType(node, 'field_initializer_list')?.children ?? [])
    .filter(({ type }) => type === 'field_initializer')
    .flatMap(({ children: [name, value] }) => {
      const list = value && lowering.expression(value);
      return name && list?.kind === 'list' ? [{ name: lowerPath(lowering, name).name, list }] : [];
    });
  const body = field(node, 'body');
  const qualifiers = declarator.function?.children ?? [];
  return {
    kind: 'function',
    name: declarator.name ? lowerPath(lowering, declarator.name).name : '',
    returns: declarator.type,
    parameters,
    templateParameters,
    memberInitializers,
    body: body && lowering.statement(body),
    isVirtual:
      node.children.some(({ type }) => type === 'virtual') ||
      qualifiers.some((child) => child.type === 'virtual_specifier' && wordOf(lowering, child) === 'override'),
    isConst: qualifiers.some((child) => child.type === 'type_qualifier' && wordOf(lowering, child) === 'const'),
    isStatic: hasSpecifier(lowering, node, 'static'),
    isVariadic: written.some(({ type }) => type === '...' || type.startsWith('variadic')),
    ...spanOf(lowering, declarator.name ?? node),
  };
}
