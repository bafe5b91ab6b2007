// Random programs that build render passes: their variables, control flow and create calls.
import { Random } from '../support/random';
import { Context, type Collection } from './context';
import { condition, dataOf, setter, sizeOf, structValue } from './expressions';
import type { Program, Statement } from './program';
import { write } from './writes';

type Parts = Statement['parts'];

function statement(context: Context, make: () => Parts): Statement {
  const [parts, definitions] = context.collecting(make);
  return { parts, definitions };
}

function declare(collection: Collection, context: Context) {
  const { name, kind } = collection;
  const type = context.type(collection.type);
  return {
    counted: `${type} ${name}[32] = {}; uint32_t ${name}Count = 2;`,
    'c-array': `${type} ${name}[3] = {};`,
    'std-array': `std::array<${type}, 2> ${name}{};`,
    vector: `std::vector<${type}> ${name}(2);`,
    'small-vector': `SmallVector<${type}, 4> ${name}; ${name}.resize(2);`,
  }[kind];
}

function declarations(context: Context) {
  const sType = (name: string) => (context.isHpp ? '' : `VK_STRUCTURE_TYPE_${name}_CREATE_INFO`);
  return [
    'uint32_t index = 1, viewMask = 3; int offset = -1; bool enabled = true;',
    `${context.type('PipelineStageFlags')} stages = ${context.constant('PipelineStageFlags')};`,
    `${context.type('ImageLayout')} layout = ${context.constant('ImageLayout')};`,
    ...context.collections.map((collection) => declare(collection, context)),
    `${context.type('AttachmentReference')} depth{}; ${context.type('SubpassDescription')} subpass{};`,
    `${context.type('RenderPassMultiviewCreateInfo')} multiview{${sType('RENDER_PASS_MULTIVIEW')}};`,
    'multiview.subpassCount = 1; multiview.pViewMasks = &viewMask;',
    `${context.type('RenderPassCreateInfo')} info{${sType('RENDER_PASS')}};`,
    'info.subpassCount = 1; info.pSubpasses = &subpass; VkRenderPass pass;',
  ].join('\n');
}

/** Links the lists just before the call, since they may have moved. */
function create(context: Context) {
  const { random, isHpp } = context;
  const [attachments, refs, deps] = context.collections;
  const link = (owner: string, count: string, list: string, collection: Collection) =>
    isHpp && /vector|std-array/.test(collection.kind) && random.chance(0.5)
      ? `${owner}.${setter(list)}(${collection.name});`
      : `${owner}.${count} = ${sizeOf(collection, context)}; ${owner}.p${list} = ${dataOf(collection, context)};`;
  const site = context.sites++;
  const call = `vkCreateRenderPass(devices[${site}], &info, nullptr, &pass)`;
  return [
    link('subpass', 'colorAttachmentCount', 'ColorAttachments', refs),
    link('info', 'attachmentCount', 'Attachments', attachments),
    link('info', 'dependencyCount', 'Dependencies', deps),
    isHpp ? `vk::Device(devices[${site}]).createRenderPass(info);` : random.pick([`${call};`, `CHECK(${call});`]),
  ].join('\n');
}

function loop(context: Context, depth: number): Parts | false {
  const { random } = context;
  const counter = context.fresh('i');
  const isKnown = random.chance(0.65);
  if (context.repeats > 3 || (!isKnown && !context.affords(counter))) return false;
  const turns = isKnown ? random.int(0, 3) : 'n';
  const body = repeatedBlock(context, depth, 3, counter);
  const leave = statement(context, () => {
    const when = random.chance(0.5) ? `${counter} == 1` : condition(context, 0);
    return [`if (${when}) ${random.pick(['break', 'continue'])};`];
  });
  if (random.chance(0.35)) body.splice(random.int(0, body.length), 0, leave);
  return random.pick([
    [`for (uint32_t ${counter} = 0; ${counter} < ${turns}; ++${counter}) `, body],
    [`for (uint32_t ${counter} = 0; ${counter} < ${turns}; ++${counter}) `, body],
    [`{ uint32_t ${counter} = ${turns}; while (${counter}-- > 0) `, body, ' }'],
    [`{ uint32_t ${counter} = 0; do `, body, ` while (++${counter} < ${turns}); }`],
    [`for (uint32_t ${counter} : {0u, 1u, 3u}) `, body],
  ]);
}

function repeatedBlock(context: Context, depth: number, times: number, counter?: string) {
  const { counters, repeats } = context;
  context.counters = counter ? [...counters, counter] : counters;
  context.repeats *= times;
  const body = block(context, depth - 1, 1, 3);
  Object.assign(context, { counters, repeats });
  return body;
}

function control(context: Context, depth: number): Parts {
  const { random } = context;
  const inner = () => block(context, depth - 1, 1, 3);
  const name = context.fresh('step');
  const stop = () => random.pick([' break;', ' break;', '']);
  return context.choose<Parts>([
    () => [`if (${condition(context)}) `, inner()],
    () => [`if (${condition(context)}) `, inner(), ' else ', inner()],
    () => [`if (${condition(context)}) `, inner(), ` else if (${condition(context)}) `, inner()],
    () => loop(context, depth),
    () => loop(context, depth),
    () =>
      context.affords('mode 0', 'mode 1') && [
        'switch (mode) {\ncase 0: ',
        inner(),
        `${stop()}\ndefault: `,
        inner(),
        `${stop()}\ncase 1: `,
        inner(),
        '\n}',
      ],
    () => [`if (${condition(context)}) goto ${name};\n`, inner(), `\n${name}:;`],
    () => random.chance(0.4) && [`if (${condition(context, 0)} && ${condition(context, 0)}) return;`],
    () => [
      `{ auto ${name} = [&] `,
      repeatedBlock(context, depth, 2),
      `; ${name}(); ${random.pick(['', `${name}(); `])}}`,
    ],
    () => [`{ auto ${name} = [&, index]() mutable `, inner(), `; index += 2; ${name}(); }`],
    () => random.chance(0.4) && context.affords(name) && ['forEachView([&] ', repeatedBlock(context, depth, 2), ');'],
    () =>
      random.chance(0.4) && [
        `#if ${random.pick(['0', '1', '2 > 1 && !0'])}\n`,
        inner(),
        '\n#else\n',
        inner(),
        '\n#endif',
      ],
    () => context.sites < 2 && context.repeats === 1 && [create(context)],
  ]);
}

function block(context: Context, depth: number, fewest: number, most: number): Statement[] {
  const { random } = context;
  return random.times(fewest, most, () =>
    statement(context, () => (depth > 0 && random.chance(0.35) ? control(context, depth) : [write(context)])),
  );
}

export function generate(seed: number, index: number): Program {
  const context = new Context(new Random(seed, index));
  const filled = context.collections.map(({ name, type }) =>
    statement(context, () => [`${name}[${context.random.int(0, 1)}] = ${structValue(type, context)};`]),
  );
  return {
    declarations: statement(context, () => [declarations(context)]),
    body: [...filled, ...block(context, 2, 4, 12), statement(context, () => [create(context)])],
  };
}
