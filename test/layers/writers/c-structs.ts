// The styles that use the C structures. Each writer returns an expression for the create info's address.
import type { Name, Struct } from '../pass';
import { cValue, fieldsOf, isZero, type Body, type Field, type ListField } from './spelling';

type Storage = {
  /** Each gives the pointer, and the list also its length. */
  single(target: Struct, member: string): string;
  list(field: ListField): { pointer: string; length: string };
};

/** The text of each member, once what it points at is stored. */
function spellFields(struct: Struct, storage: Storage): (Field & { text: string })[] {
  const fields = fieldsOf(struct);
  const lists = new Map(fields.filter((field) => field.kind === 'list').map((list) => [list.name, storage.list(list)]));
  const spell = (field: Field) => {
    if (field.kind === 'scalar') return cValue(field.type, field.value);
    if (field.kind === 'single') return storage.single(field.target, field.name);
    if (field.kind === 'count') return lists.get(field.list)!.length;
    return lists.get(field.name)?.pointer ?? 'NULL';
  };
  return fields.map((field) => ({ ...field, text: spell(field) }));
}

const isStruct = (item: Struct | Name) => typeof item === 'object';
const indented = (parts: string[]) => `{\n${parts.map((part) => `${part},`.replace(/^/gm, '    ')).join('\n')}\n}`;

function designatedBraces(struct: Struct, storage: Storage, body: Body) {
  const kept = spellFields(struct, storage).filter(
    (field, index) => !index || !isZero(field) || body.random.chance(0.3),
  );
  return indented(kept.map(({ name, text }) => `.${name} = ${text}`));
}

function positionalBraces(struct: Struct, storage: Storage, body: Body) {
  const fields = spellFields(struct, storage);
  while (fields.length > 1 && isZero(fields.at(-1)!) && body.random.chance(0.6)) fields.pop();
  return `{${fields.map(({ text }) => text).join(', ')}}`;
}

function arrayLength(name: string, length: number, body: Body) {
  return body.random.pick([`${length}`, `sizeof ${name} / sizeof ${name}[0]`, `sizeof(${name}) / sizeof(*${name})`]);
}

function namedVariables(braces: typeof designatedBraces) {
  return (info: Struct, body: Body) => {
    const storage: Storage = {
      single(target, member) {
        const name = body.nameFor(member);
        // Some structures have a pNext that is not const.
        body.add(`${member === 'pNext' ? '' : 'const '}${target.type} ${name} = ${braces(target, storage, body)};`);
        return `&${name}`;
      },
      list({ name: member, type, items }) {
        const name = body.nameFor(member);
        const elements = items.map((item) => (isStruct(item) ? braces(item, storage, body) : cValue(type, [item])));
        body.add(`const ${type} ${name}[] = ${indented(elements)};`);
        return { pointer: name, length: arrayLength(name, items.length, body) };
      },
    };
    return storage.single(info, 'info');
  };
}

export const designated = namedVariables(designatedBraces);
export const positional = namedVariables(positionalBraces);

export function compoundLiterals(info: Struct, body: Body) {
  const storage: Storage = {
    single: (target) => `&(${target.type})${designatedBraces(target, storage, body)}`,
    list({ type, items }) {
      const spell = (item) => (isStruct(item) ? designatedBraces(item, storage, body) : cValue(type, [item]));
      return { pointer: `(${type}[])${indented(items.map(spell))}`, length: `${items.length}` };
    },
  };
  return storage.single(info, 'info');
}

function assignMembers(place: string, struct: Struct, storage: Storage, body: Body, isZeroed = true) {
  const written = spellFields(struct, storage).filter(
    (field) => !isZeroed || !isZero(field) || body.random.chance(0.3),
  );
  for (const field of body.random.chance(0.3) ? body.random.shuffled(written) : written) {
    if (field.kind === 'scalar' && field.value.length > 1 && /Flags/.test(field.type) && body.random.chance(0.3)) {
      const [first, ...rest] = field.value.map((bit) => cValue(field.type, [bit]));
      body.add(`${place}.${field.name} = ${first};`, ...rest.map((bit) => `${place}.${field.name} |= ${bit};`));
    } else body.add(`${place}.${field.name} = ${field.text};`);
  }
}

export function assignments(info: Struct, body: Body) {
  const declare = (type: string, name: string, extent = '') => {
    const start = body.random.pick(['braces', 'braces', 'memset', 'nothing']);
    body.add(`${type} ${name}${extent}${start === 'braces' ? ' = {0}' : ''};`);
    if (start === 'memset') body.add(`memset(${extent ? '' : '&'}${name}, 0, sizeof(${name}));`);
    return start !== 'nothing';
  };
  const storage: Storage = {
    single(target, member) {
      const name = body.nameFor(member);
      assignMembers(name, target, storage, body, declare(target.type, name));
      return `&${name}`;
    },
    list({ name: member, type, items }) {
      const name = body.nameFor(member);
      const spare = body.random.pick([0, 0, 2]);
      const isZeroed = declare(type, name, `[${items.length + spare}]`);
      items.forEach((item, index) => {
        if (isStruct(item)) assignMembers(`${name}[${index}]`, item, storage, body, isZeroed);
        else body.add(`${name}[${index}] = ${cValue(type, [item])};`);
      });
      return { pointer: name, length: spare ? `${items.length}` : arrayLength(name, items.length, body) };
    },
  };
  return storage.single(info, 'info');
}

export function containers(info: Struct, body: Body) {
  const fillings = {
    pushBack(name: string, { type, items }: ListField) {
      body.add(`std::vector<${type}> ${name};`);
      for (const item of items) {
        const element = isStruct(item) ? storage.single(item, 'element').slice(1) : cValue(type, [item]);
        body.add(`${name}.push_back(${element});`);
      }
    },
    initializerList(name: string, { type, items }: ListField) {
      const spell = (item) => (isStruct(item) ? type + positionalBraces(item, storage, body) : cValue(type, [item]));
      body.add(`std::vector<${type}> ${name} = ${indented(items.map(spell))};`);
    },
    emplaceBack(name: string, { type, items }: ListField) {
      body.add(`std::vector<${type}> ${name};`);
      for (const item of items) {
        body.add(`${name}.emplace_back(${isStruct(item) ? '' : cValue(type, [item])});`);
        if (isStruct(item)) assignMembers(`${name}.back()`, item, storage, body);
      }
    },
    indexed(name: string, { type, items }: ListField) {
      const size = items.length;
      body.add(body.random.pick([`std::array<${type}, ${size}> ${name}{};`, `std::vector<${type}> ${name}(${size});`]));
      items.forEach((item, index) => {
        if (isStruct(item)) assignMembers(`${name}[${index}]`, item, storage, body);
        else body.add(`${name}[${index}] = ${cValue(type, [item])};`);
      });
    },
  };
  const storage: Storage = {
    single(target, member) {
      const name = body.nameFor(member);
      body.add(`${target.type} ${name}{};`);
      assignMembers(name, target, storage, body);
      return `&${name}`;
    },
    list(field) {
      const name = body.nameFor(field.name);
      body.random.pick(Object.values(fillings))(name, field);
      return { pointer: `${name}.data()`, length: `static_cast<uint32_t>(${name}.size())` };
    },
  };
  return storage.single(info, 'info');
}
