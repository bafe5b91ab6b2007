// The styles of vulkan.hpp. Each writer returns the create info's name.
import { structInfo } from '../../../server/src/vulkan/structs';
import type { Struct } from '../pass';
import { fieldsOf, hppType, hppValue, isZero, type Body, type Field } from './spelling';

/** `container` is set for a list, and for a count that is a list's length. */
type Spelled = Field & { text: string; container?: string };
type Construct = (type: string, fields: Spelled[], body: Body) => string;

const capitalized = (name: string) => name[0].toUpperCase() + name.slice(1);

/** A default `samples` is one, not zero. */
const isDefault = (field: Field) => isZero(field) && field.type !== 'VkSampleCountFlagBits';

function writer(construct: Construct) {
  return (info: Struct, body: Body) => {
    const expression = (struct: Struct): string => {
      const fields = fieldsOf(struct).filter(({ name }) => name !== 'sType');
      const containers = new Map(fields.filter(({ kind }) => kind === 'list').map((list) => [list.name, store(list)]));
      const spell = (field: Field): Spelled => {
        const container = containers.get(field.kind === 'count' ? field.list : field.name);
        if (field.kind === 'scalar') return { ...field, text: hppValue(field.type, field.value) };
        if (field.kind === 'single') return { ...field, text: `&${variable(field.target, field.name)}` };
        if (field.kind === 'count') return { ...field, container, text: `uint32_t(${container}.size())` };
        return { ...field, container, text: container ? `${container}.data()` : 'nullptr' };
      };
      return construct(struct.type, fields.map(spell), body);
    };
    const mendType = (place: string, { members: { sType } }) => {
      if (sType !== undefined) body.add(`${place}.sType = ${hppValue('VkStructureType', [sType])};`);
    };
    const variable = (struct: Struct, member: string) => {
      const name = body.nameFor(member);
      body.add(`${hppType(struct.type)} ${name} = ${expression(struct)};`);
      mendType(name, struct);
      return name;
    };
    const store = ({ name: member, type, items }) => {
      const name = body.nameFor(member);
      const elements = items.map((item) => (typeof item === 'object' ? expression(item) : hppValue(type, [item])));
      const container = body.random.pick([`vector<${hppType(type)}>`, `array<${hppType(type)}, ${items.length}>`]);
      body.add(`std::${container} ${name} = {\n${elements.map((element) => `    ${element},\n`).join('')}};`);
      items.forEach((item, index) => typeof item === 'object' && mendType(`${name}[${index}]`, item));
      return name;
    };
    return variable(info, 'info');
  };
}

/** Whether every list goes with its own length, so that a container can stand for both. */
function takesContainers(type: string, fields: Spelled[]) {
  const counts = structInfo(type)!.members.flatMap(({ length }) => length ?? []);
  const isMatched = (count: Spelled) =>
    count.kind === 'count'
      ? fields[fields.indexOf(count) + 1].kind === 'list'
      : isZero(count) && !fields.some((list) => list.kind === 'list' && list.count === count.name);
  return counts.length > 0 && fields.filter(({ name }) => counts.includes(name)).every(isMatched);
}

export const hppSetters = writer((type, fields, body) => {
  const proxies = takesContainers(type, fields) && body.random.chance(0.7);
  const calls = fields
    .filter((field) => !isDefault(field) && !(proxies && field.kind === 'count'))
    .map(({ kind, name, text, container }) =>
      proxies && kind === 'list' ? `.set${name.slice(1)}(${container})` : `.set${capitalized(name)}(${text})`,
    );
  return `${hppType(type)}()${calls.join('')}`;
});

export const hppConstructors = writer((type, fields, body) => {
  const proxies = takesContainers(type, fields) && body.random.chance(0.7);
  const { members } = structInfo(type)!;
  const isCount = (name: string) => members.some(({ length }) => length === name);
  const isList = (name: string) => members.some((member) => member.name === name && member.length);
  const ordered = [...fields.filter(({ name }) => name !== 'pNext'), ...fields.filter(({ name }) => name === 'pNext')];
  const passed = ordered.filter(({ name }) => !(proxies && isCount(name)));
  while (passed.length > 3 && isDefault(passed.at(-1)!)) passed.pop();
  const spell = (field: Spelled) => {
    if (proxies && isList(field.name)) return field.container ?? 'nullptr';
    return field.kind === 'scalar' && /Flags/.test(field.type) && !field.value.length ? '{}' : field.text;
  };
  return `${hppType(type)}(${passed.map(spell).join(', ')})`;
});

export const hppDesignated = writer((type, fields) => {
  const written = fields.filter((field) => !isDefault(field)).map(({ name, text }) => `.${name} = ${text}`);
  return `${hppType(type)}{${written.join(', ')}}`;
});
