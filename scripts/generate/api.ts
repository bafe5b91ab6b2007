import { list, Pool, type Row, table } from './emit';
import type { Registry } from './registry';
import { childText, type Element, nameOf, select } from './xml';

/** The tables of types, structures, commands, constants and formats, by file name. */
export function apiTables(registry: Registry): Record<string, string> {
  const providers = new Pool();
  const providerIndex = (name: string): number => providers.indexOf(registry.providersOf(name));
  const constantTypes = new Pool();
  const tags = select(registry.root, 'tags', 'tag').map(nameOf);
  return {
    'types.txt': table(typeRows(registry, providerIndex)),
    'structs.txt': table(structRows(registry)),
    'commands.txt': table(commandRows(registry, providerIndex)),
    'constants.txt': table(constantRows(registry, constantTypes, providerIndex)),
    'formats.txt': table(formatRows(registry)),
    // The tables above fill the pools, so these two come last.
    'providers.txt': table(providers.texts.map((text, index) => [index, text])),
    'names.ts': list('VENDOR_TAGS', tags) + list('CONSTANT_TYPES', constantTypes.texts),
  };
}

type ProviderIndex = (name: string) => number;

function typeRows(registry: Registry, providerIndex: ProviderIndex): Row[] {
  return [...registry.types]
    .filter(([name]) => name.startsWith('Vk'))
    .map(([name, type]) =>
      type.attributes.alias
        ? [name, 'alias', '', registry.canonical(name)]
        : [name, ...describeType(registry, type), providerIndex(name)],
    );
}

function describeType(registry: Registry, type: Element): [kind: string, width: string, related: string] {
  const name = nameOf(type);
  const { category, requires, bitvalues = requires } = type.attributes;
  const width = /64|\*/.test(type.text) ? '64' : '';
  switch (category) {
    case 'struct':
    case 'union':
      return ['struct', '', ''];
    case 'handle':
      return ['handle', '64', ''];
    case 'bitmask':
      return ['flags', childText(type, 'type') === 'VkFlags64' ? '64' : '', registry.canonical(bitvalues ?? '')];
    case 'enum': {
      const group = select(registry.root, 'enums').find((candidate) => nameOf(candidate) === name);
      const first = [...registry.constants.values()].find((constant) => constant.type === name);
      return [name.includes('FlagBits') ? 'bits' : 'enum', group?.attributes.bitwidth ?? '', first?.name ?? ''];
    }
    default:
      return ['base', width, ''];
  }
}

function structRows(registry: Registry): Row[] {
  return [...registry.types].flatMap(([name, type]) => {
    const { category, alias, structextends, allowduplicate } = type.attributes;
    if (alias || (category !== 'struct' && category !== 'union')) return [];
    const members = select(type, 'member');
    const sType = members.find((member) => nameOf(member) === 'sType')?.attributes.values;
    const parents = (structextends?.split(',') ?? []).map((parent) => registry.canonical(parent));
    return [
      [
        name,
        sType && registry.value(sType),
        sType && registry.canonical(sType).replace('VK_STRUCTURE_TYPE_', ''),
        (category === 'union' ? 'u' : '') + (allowduplicate === 'true' ? 'd' : ''),
        [...new Set(parents)].filter((parent) => registry.types.has(parent)).join(','),
        encodeMembers(registry, members),
      ],
    ];
  });
}

function commandRows(registry: Registry, providerIndex: ProviderIndex): Row[] {
  return [...registry.commands].map(([name, command]) =>
    command.attributes.alias
      ? [name, 'alias', registry.canonical(name)]
      : [
          name,
          registry.canonical(childText(command, 'proto', 'type')),
          encodeMembers(registry, select(command, 'param')),
          providerIndex(name),
        ],
  );
}

function encodeMembers(registry: Registry, members: Element[]): string {
  const names = members.map(nameOf);
  const encode = (member: Element): string => {
    const { len, optional, noautovalidity } = member.attributes;
    const marks = [
      member.text.replace(/[^*]/g, ''),
      /^\s*const\b/.test(member.text) ? 'c' : '',
      optional?.startsWith('true') ? 'o' : '',
      noautovalidity === 'true' ? 'n' : '',
    ];
    const length = names.find((name) => name === len?.split(',')[0]);
    const sizes = [...member.text.matchAll(/\[(\w+)\]/g)].map(([, size = '']) => Number(size) || registry.value(size));
    const type = registry.canonical(childText(member, 'type'));
    return [nameOf(member), type, marks.join(''), length, sizes.join(',')].join(' ').trimEnd();
  };
  return members.map(encode).join(';');
}

function constantRows(registry: Registry, types: Pool, providerIndex: ProviderIndex): Row[] {
  return [...new Set([...registry.constants.keys(), ...registry.aliases.keys()])].flatMap((name): Row[] => {
    const constant = registry.constants.get(registry.canonical(name));
    if (!constant || (constant.type.startsWith('Vk') && !registry.types.has(constant.type))) return [];
    const head = [name.slice('VK_'.length), `@${types.indexOf(constant.type)}`];
    if (constant.name !== name) return [[...head, `=${constant.name.slice('VK_'.length)}`]];
    return [[...head, constant.value, providerIndex(name)]];
  });
}

function formatRows(registry: Registry): Row[] {
  return select(registry.root, 'formats', 'format')
    .filter((format) => registry.constants.has(registry.canonical(nameOf(format))))
    .map((format) => [
      registry.value(nameOf(format)),
      registry.canonical(nameOf(format)).replace('VK_FORMAT_', ''),
      select(format, 'plane').length || 1,
      format.attributes.compressed ? 'c' : '',
      select(format, 'component')
        .map(({ attributes }) => `${attributes.name} ${Number(attributes.bits) || 0} ${attributes.numericFormat}`)
        .join(','),
    ]);
}
