// Random expressions. None has a side effect, so their order of evaluation never matters.
import { membersOf, type Collection, type Context, type ScalarType, type StructType } from './context';

export const isMask = (type: ScalarType) => type.endsWith('Flags');

/** The local variable of each type that has one. */
export const LOCALS = { uint32_t: 'index', PipelineStageFlags: 'stages', ImageLayout: 'layout' };

export function sizeOf({ name, kind }: Collection, context: Context) {
  if (kind === 'counted') return `${name}Count`;
  if (kind !== 'c-array')
    return context.random.pick([`static_cast<uint32_t>(${name}.size())`, `(uint32_t)${name}.size()`]);
  return `uint32_t(${context.random.pick([`COUNT_OF(${name})`, `std::size(${name})`, `sizeof ${name} / sizeof *${name}`])})`;
}

export function dataOf({ name, kind }: Collection, { random }: Context) {
  return random.pick([
    `&${name}[0]`,
    ...Array(3).fill(kind === 'counted' || kind === 'c-array' ? name : `${name}.data()`),
  ]);
}

export function element(collection: Collection, context: Context): string {
  const { name, kind } = collection;
  const { random, counters } = context;
  const hasMethods = kind !== 'counted' && kind !== 'c-array';
  return context.choose([
    () => `${name}[0]`,
    () => `${name}[1]`,
    () => `${name}[${sizeOf(collection, context)} - 1]`,
    () => hasMethods && `${name}.${random.pick(['back()', 'back()', 'front()', 'at(1)'])}`,
    () => counters.length > 0 && `${name}[${random.pick(counters)} % 2]`,
    () => random.chance(0.2) && `(*(${dataOf(collection, context)} + 1))`,
    () => random.chance(0.15) && `${name}[${random.pick(['n % 2', 'index & 1'])}]`,
  ]);
}

export function condition(context: Context, depth = 1): string {
  const { random } = context;
  const flag = (name: string) => context.affords(name) && random.pick([name, name, `!${name}`, `${name} == false`]);
  const onData = (text: string) =>
    context.repeats === 1 && random.chance(0.4) && context.affords(context.fresh('')) && text;
  return context.choose([
    () => flag('a'),
    () => flag('a'),
    () => flag('b'),
    () => flag('c'),
    () => random.pick(['enabled', '!enabled']),
    () =>
      random.chance(0.5) &&
      context.affords('mode 0', 'mode 1') &&
      `mode ${random.pick(['==', '!='])} ${random.int(0, 1)}`,
    () => random.chance(0.3) && onData('featureEnabled()'),
    () => onData(`index ${random.pick(['<', '>=', '==', '!='])} ${random.int(0, 3)}`),
    () =>
      onData(
        random.pick(['n > 1', 'n != 0', 'offset < 0', `bool(stages & ${context.constant('PipelineStageFlags')})`]),
      ),
    () => onData(`${sizeOf(random.pick(context.collections), context)} > 2`),
    () => onData(`refs[0].layout == ${context.constant('ImageLayout')}`),
    () => depth > 0 && `(${condition(context, 0)} ${random.pick(['&&', '||'])} ${condition(context, 0)})`,
  ]);
}

function arithmetic(context: Context, depth: number) {
  const { random, counters } = context;
  const operand = () => scalar('uint32_t', context, depth - 1);
  return context.choose([
    () => `uint32_t(${operand()} ${random.pick(['+', '-', '&', '|', '^'])} ${operand()})`,
    () => `(uint32_t(${operand()}) ${random.pick(['<<', '>>', '%', '/', '*'])} ${random.int(1, 3)})`,
    () => `uint32_t(${random.pick(['uint8_t', 'int8_t', 'bool', '~', '!'])}(${operand()}))`,
    () => `std::${random.pick(['min', 'max'])}<uint32_t>(${operand()}, ${operand()})`,
    () => random.pick(['uint32_t(offset)', 'uint32_t(offset / 2)', 'uint32_t(offset % 2)', 'uint32_t(offset >> 1)']),
    () => sizeOf(random.pick(context.collections), context),
    () => counters.length > 0 && random.pick(counters),
    () => random.chance(0.5) && random.pick(['n', 'querySetting()']),
  ]);
}

/** A value that comes by way of something at file scope. */
function indirect(type: ScalarType, context: Context, depth: number) {
  const spelled = context.type(type);
  const name = context.fresh('pick');
  const constant = () => context.constant(type);
  const operand = () => `${spelled}(${scalar(type, context, depth - 1)})`;
  const using = (definition: string, use: () => string) => (context.define(definition), use());
  return context.choose([
    () => using(`static const ${spelled} ${name} = ${constant()};`, () => name),
    () => using(`#define ${name} ${constant()}`, () => name),
    () => using(`#define ${name}(x, y) (y)`, () => `${name}(never, ${operand()})`),
    () =>
      using(`constexpr ${spelled} ${name}[] = {${constant()}, ${constant()}, ${constant()}};`, () => {
        return `${name}[${context.random.pick(['0', '2', 'mode'])}]`;
      }),
    () =>
      using(
        `static ${spelled} ${name}(bool first, ${spelled} other = ${constant()}) { if (first) return ${constant()}; return other; }`,
        () => {
          return `${name}(${condition(context, 0)}${context.random.chance(0.5) ? `, ${operand()}` : ''})`;
        },
      ),
    () =>
      context.affords('mode 0', 'mode 1') &&
      using(
        `static ${spelled} ${name}(int mode) { switch (mode) { case 0: return ${constant()}; case 1: return ${constant()}; } return ${constant()}; }`,
        () => `${name}(mode)`,
      ),
    () =>
      using(`template <class T> T ${name}(bool first, T x, T y) { return first ? x : y; }`, () => {
        return `${name}(${condition(context, 0)}, ${operand()}, ${operand()})`;
      }),
  ]);
}

export function scalar(type: ScalarType, context: Context, depth = 2): string {
  const { random } = context;
  if (depth <= 0 || random.chance(0.45)) return (random.chance(0.2) && LOCALS[type]) || context.constant(type);
  const inner = () => scalar(type, context, depth - 1);
  const typed = () => (context.isHpp || type === 'uint32_t' ? `${context.type(type)}(${inner()})` : inner());
  const read = () => {
    const collection = random.pick(context.collections);
    const members = membersOf(collection.type).filter(([, memberType]) => memberType === type);
    return members.length > 0 && `${element(collection, context)}.${random.pick(members)[0]}`;
  };
  return context.choose([
    read,
    () => LOCALS[type],
    () => `(${condition(context)} ? ${typed()} : ${typed()})`,
    () => indirect(type, context, depth),
    () => type === 'uint32_t' && arithmetic(context, depth),
    () => type === 'uint32_t' && arithmetic(context, depth),
    () => isMask(type) && `(${inner()} | ${inner()})`,
    () => isMask(type) && `(${inner()} ${random.pick(['|', '& ~', '&', '^'])} ${inner()})`,
    () => random.chance(0.3) && `static_cast<${context.type(type)}>(${random.pick(['n', 'querySetting()'])})`,
  ]);
}

export function structValue(type: StructType, context: Context): string {
  const { random, isHpp } = context;
  const spelled = context.type(type);
  const members = membersOf(type);
  const value = (memberType: ScalarType) => scalar(memberType, context, 1);
  const leading = () => members.slice(0, random.int(2, members.length)).map(([, each]) => value(each));
  const chosen = () => members.filter(() => random.chance(0.5));
  return context.choose([
    () => `${spelled}{}`,
    () => `${spelled}{${leading().join(', ')}}`,
    () => isHpp && `${spelled}(${leading().join(', ')})`,
    () =>
      isHpp &&
      `${spelled}()${chosen()
        .map(([name, each]) => `.${setter(name)}(${value(each)})`)
        .join('')}`,
    () =>
      !isHpp &&
      `${spelled}{${chosen()
        .map(([name, each]) => `.${name} = ${value(each)}`)
        .join(', ')}}`,
    () => {
      const name = context.fresh('make');
      const [[given, givenType], [fixed, fixedType]] = random.some(members, 2, 2);
      context.define(`static ${spelled} ${name}(${context.type(givenType)} value) {
  ${spelled} made{}; made.${given} = value; made.${fixed} = ${context.constant(fixedType)}; return made;
}`);
      return `${name}(${value(givenType)})`;
    },
    () => {
      const name = context.fresh('Builder');
      const [[first, firstType], [second, secondType]] = random.some(members, 2, 2);
      context.define(`class ${name} {
  ${spelled} made{};
  ${context.type(secondType)} pending = ${context.constant(secondType)};
public:
  explicit ${name}(${context.type(firstType)} value) { made.${first} = value; }
  ${name} &with(${context.type(secondType)} value) { this->pending = value; return *this; }
  ${spelled} finish() { made.${second} = pending; return made; }
};`);
      return `${name}(${value(firstType)})${random.times(0, 2, () => `.with(${value(secondType)})`).join('')}.finish()`;
    },
  ]);
}

export const setter = (member: string) => `set${member[0].toUpperCase()}${member.slice(1)}`;
