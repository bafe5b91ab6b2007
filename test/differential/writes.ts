// Random statements that change the program's data.
import { membersOf, type Collection, type Context, type ScalarType } from './context';
import { LOCALS, condition, dataOf, element, isMask, scalar, setter, sizeOf, structValue } from './expressions';

function assignment(place: string, type: ScalarType, context: Context) {
  const operators = isMask(type) ? ['=', '|=', '|=', '&='] : type === 'uint32_t' ? ['=', '=', '+=', '-='] : ['='];
  return `${place} ${context.random.pick(operators)} ${scalar(type, context)};`;
}

/** `access` ends in `.` or `->`. */
function memberWrite(access: string, { type }: Collection, context: Context) {
  const [member, memberType] = context.random.pick(membersOf(type));
  if (context.isHpp && context.random.chance(0.4)) return `${access}${setter(member)}(${scalar(memberType, context)});`;
  return assignment(access + member, memberType, context);
}

function localWrite(context: Context) {
  const { random } = context;
  const [type, name] = random.pick(Object.entries(LOCALS)) as [ScalarType, string];
  return context.choose([
    () => assignment(name, type, context),
    () => assignment(name, type, context),
    () => random.pick(['index++;', '--index;', 'offset -= 3;', 'offset = -offset;', 'refs[1].attachment = index++;']),
    () => `enabled = ${condition(context)};`,
    () => `${condition(context)} && ++index;`,
    () => `viewMask = ${scalar('uint32_t', context)};`,
    () => `{ std::optional<uint32_t> chosen; if (${condition(context)}) chosen = index; index = chosen.value_or(5); }`,
    () => `info.pNext = ${condition(context)} ? &multiview : nullptr;`,
    () => `subpass.pDepthStencilAttachment = ${condition(context)} ? &depth : nullptr;`,
    () => `depth = ${structValue('AttachmentReference', context)};`,
  ]);
}

function aliasedWrite(collection: Collection, context: Context) {
  const { name } = collection;
  const type = context.type(collection.type);
  const item = () => element(collection, context);
  const write = (access: string) => memberWrite(access, collection, context);
  const repeated = (make: () => string) => {
    context.repeats *= 2;
    const text = make();
    context.repeats /= 2;
    return text;
  };
  return context.choose([
    () => `{ auto &item = ${item()}; ${write('item.')} ${write('item.')} }`,
    () => `{ auto copy = ${item()}; ${write('copy.')} ${context.random.chance(0.5) ? `${item()} = copy; ` : ''}}`,
    () => `{ ${type} *item = &${item()}; ${write('item->')} }`,
    () => `{ ${type} *item = ${condition(context)} ? &${name}[0] : &${name}[1]; ${write('(*item).')} }`,
    () => `{ auto *cursor = ${dataOf(collection, context)}; ${write('cursor->')} cursor++; ${write('cursor->')} }`,
    () => `{ const ${type} *fixed = &${item()}; ${write(`const_cast<${type} *>(fixed)->`)} }`,
    () => `{ auto at = [&](int i) -> ${type} & { return ${name}[i]; }; ${write('at(1).')} }`,
    () => `{ std::span<${type}> view(${dataOf(collection, context)}, 2); ${write('view[1].')} }`,
    () => `{ ${type} saved = ${item()}; ${write(`${item()}.`)} memcpy(&${item()}, &saved, sizeof saved); }`,
    () =>
      `{ ${type} saved[2] = {${item()}, ${item()}}; memcpy(${dataOf(collection, context)}, saved, 2 * sizeof(${type})); }`,
    () => `memset(&${item()}, 0, sizeof(${type}));`,
    () => `std::swap(${name}[0], ${name}[1]);`,
    () => `${item()} = ${item()};`,
    () =>
      collection.kind !== 'counted' &&
      `for (auto ${context.random.pick(['&', '&', ''])}item : ${name}) ${repeated(() => write('item.'))}`,
    () => `for (uint32_t at = 0; at < ${sizeOf(collection, context)}; at++) ${repeated(() => write(`${name}[at].`))}`,
  ]);
}

function helperWrite(collection: Collection, context: Context) {
  const name = context.fresh('patch');
  const type = context.type(collection.type);
  const [member, memberType] = context.random.pick(membersOf(collection.type));
  const parameter = `${context.type(memberType)} value`;
  const item = element(collection, context);
  const value = scalar(memberType, context, 1);
  const [definition, call] = context.random.pick([
    [`static void ${name}(${type} &item, ${parameter}) { item.${member} = value; }`, `${item}, ${value}`],
    [`static void ${name}(${type} *item, ${parameter}) { if (item) item->${member} = value; }`, `&${item}, ${value}`],
    [`static void ${name}(${type} copy, ${parameter}) { copy.${member} = value; }`, `${item}, ${value}`],
    [
      `static void ${name}(${parameter}, ${context.type(memberType)} *out) { *out = value; }`,
      `${value}, &${item}.${member}`,
    ],
    [
      `template <class T> void ${name}(T &list, ${parameter}) { list[1].${member} = value; }`,
      `${collection.name}, ${value}`,
    ],
    [`#define ${name}(item, member, value) do { (item).member = (value); } while (0)`, `${item}, ${member}, ${value}`],
    [
      `#define ${name}(item, tail, value) item.${member.slice(0, 3)}##tail = value`,
      `${item}, ${member.slice(3)}, ${value}`,
    ],
  ]);
  context.define(definition);
  return `${name}(${call});`;
}

function resize(collection: Collection, context: Context) {
  const { name, kind } = collection;
  const { random } = context;
  const value = () => structValue(collection.type, context);
  const write = (access: string) => memberWrite(access, collection, context);
  if (kind === 'c-array' || kind === 'std-array' || context.room < context.repeats) return undefined;
  context.room -= context.repeats;
  if (kind === 'counted') {
    return context.choose([
      () => `{ auto item = ${value()}; ${name}[${name}Count++] = item; }`,
      () => `{ auto &item = ${name}[${name}Count++]; ${write('item.')} }`,
      () => `${name}[${name}Count] = ${value()}; ${name}Count += 1;`,
      () => random.chance(0.3) && `${name}Count = 2;`,
    ]);
  }
  return context.choose([
    () => `${name}.push_back(${value()});`,
    () => `${name}.push_back(${element(collection, context)});`,
    () => `${name}.emplace_back(); ${write(`${name}.back().`)}`,
    () => `{ auto item = ${value()}; ${name}.push_back(item); ${write('item.')} }`,
    () => `${name}.resize(${random.int(2, 4)}${random.chance(0.5) ? `, ${value()}` : ''});`,
    () => `${name}.insert(${name}.${random.pick(['begin()', 'end()', 'begin() + 1'])}, ${value()});`,
    () => `${name}.push_back(${value()}); ${name}.${random.pick(['pop_back()', `erase(${name}.begin())`])};`,
    () => `{ auto kept = ${name}; ${name}.clear(); ${name}.push_back(kept[1]); ${name}.push_back(kept[0]); }`,
    () => `${name} = {${value()}, ${value()}};`,
    () => random.chance(0.5) && random.pick([`${name}.resize(2 + n);`, `${name}.reserve(8);`, `extend(${name});`]),
  ]);
}

/** A call into engine.h, or into the standard library's algorithms. */
function unseenCall(collection: Collection, context: Context) {
  const item = element(collection, context);
  const data = dataOf(collection, context);
  const [member] = context.random.pick(membersOf(collection.type));
  return context.random.pick([
    `adjust(${item});`,
    `adjustAt(&${item});`,
    `adjustAt(&${item}.${member});`,
    `adjust(${item}.${member});`,
    `adjustAll(${data}, 2);`,
    `std::reverse(${data}, ${data} + 2);`,
    `std::fill_n(${data}, 2, ${context.type(collection.type)}{});`,
    `describe(${item});`,
    'adjust(index);',
    'adjustAt(&stages);',
    'logProgress();',
  ]);
}

export function write(context: Context): string {
  const collection = context.random.pick(context.collections);
  const direct = () => memberWrite(`${element(collection, context)}.`, collection, context);
  return context.choose([
    direct,
    direct,
    () => `${element(collection, context)} = ${structValue(collection.type, context)};`,
    () => localWrite(context),
    () => localWrite(context),
    () => aliasedWrite(collection, context),
    () => aliasedWrite(collection, context),
    () => helperWrite(collection, context),
    () => resize(collection, context),
    () => resize(collection, context),
    () => context.random.chance(0.6) && unseenCall(collection, context),
  ]);
}
