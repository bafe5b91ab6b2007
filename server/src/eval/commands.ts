// Calls of Vulkan, in every spelling. Those that rules judge become events.
import type { Span } from '../syntax/span';
import { commandInfo } from '../vulkan/commands';
import type { CommandInfo } from '../vulkan/commands';
import type { MemberInfo } from '../vulkan/structs';
import { dereference, isObject, loadArgument, store, temporary, typeOf } from './access';
import { BUDGETS } from './budgets';
import { Capture } from './capture';
import { sequenceOf } from './containers';
import { looksLikeProxies } from './hpp';
import { joinStructs } from './join';
import { splitsOf } from './logic';
import type { Argument, Event, Machine } from './machine';
import { extentOf } from './memory';
import type { Call, Struct } from './snapshot';
import { INT, OPAQUE, holdsVulkan, isContainer, memberType, registryType, vulkanOf } from './types';
import { int } from './values';
import type { Cell, Created, Mystery, Value } from './values';
import { enumerate } from './variants';

export const CREATES_PASS = /^vkCreateRenderPass2?$/;
export const IS_RECORDED = /^vk(Cmd\w+|(Begin|End)CommandBuffer|QueueSubmit2?|(Queue|Device)WaitIdle|WaitForFences)$/;
const CREATES = /^vkCreate(RenderPass2?|Framebuffer|GraphicsPipelines|Image|ImageView)$/;
const MUST_SUCCEED = /^vk(Create|Allocate(?!Desc)|Bind|Map|Begin|End|Reset|QueueSubmit|\w+WaitIdle)/;
/** For calls other than those that create a pass, and for the forms of one handle. */
const FEW_VARIANTS = 16;

/** A call in the C API's form, also through a dispatch table or a prefixed pointer. Undefined for any other. */
export function callVulkan(machine: Machine, name: string, args: readonly Argument[], span: Span): Value | undefined {
  const suffix = /[vV]k_?([A-Z]\w+)$/.exec(name)?.[1] ?? /^(?:p?fp|pfn_?)?((?:Create|Cmd)[A-Z]\w+)$/.exec(name)?.[1];
  const command = suffix === undefined ? undefined : commandInfo(`vk${suffix}`);
  if (command?.params.length !== args.length) return undefined;
  // `CreateBuffer` or `Vk_CreateImage` may as well be the project's own, with other parameters and another result.
  if (!/vk[A-Z]/.test(name) && !/^vkCmd/.test(command.name) && !args.some(pointsAtVulkan)) return undefined;
  const cells = new Map<string, Cell>();
  const outputs: Value[] = [];
  command.params.forEach((parameter, at) => {
    const argument = args[at] as Argument;
    if (isOutput(parameter)) outputs.push(loadArgument(machine, argument));
    else if (isJudged(command)) cells.set(parameter.name, holding(machine, parameter, loadArgument(machine, argument)));
  });
  const created = isJudged(command) ? record(machine, command, cells, span) : undefined;
  for (const output of outputs) {
    machine.forEach(output, (pointer) => {
      if (created && command.name !== 'vkCreateGraphicsPipelines') {
        machine.forEach(
          dereference(machine, pointer),
          (leaf) => void (leaf.kind === 'reference' && store(machine, leaf.cell, created)),
        );
      } else if (pointer.kind === 'address') {
        const target = /s(KHR)?$/.test(command.name) ? extentOf(pointer.cell) : pointer.cell;
        machine.forgetQuietly(target, `${command.name}() writes it`);
      }
    });
  }
  // The code after such a failure builds nothing that is used.
  return MUST_SUCCEED.test(command.name) ? int(0, INT) : machine.unknown(`it comes from ${command.name}()`);
}

function pointsAtVulkan({ value }: Argument): boolean {
  const type = value && typeOf(value);
  return (type?.kind === 'pointer' || type?.kind === 'array') && holdsVulkan(type);
}

/** A method of a `vulkan.hpp` handle, such as `device.createRenderPass(info)`. Undefined for any other. */
export function callVulkanMethod(
  machine: Machine,
  object: Cell,
  name: string,
  args: readonly Argument[],
  span: Span,
): Value | undefined {
  if (object.type.kind !== 'handle' && object.type.kind !== 'opaque') return undefined;
  const title = name.charAt(0).toUpperCase() + name.slice(1).replace(/Unique$/, '');
  const isCommandBuffer = object.type.name === 'VkCommandBuffer';
  const names = isCommandBuffer
    ? [`vkCmd${title}`, `vk${title}CommandBuffer`]
    : [`vk${title}`, `vk${title}s`, `vk${object.type.name.slice(2)}${title}`];
  // On an object of unknown type, only a name that nothing else would have is taken for a command.
  if (object.type.kind === 'opaque' && /RenderPass|Subpass|Rendering|PipelineBarrier/.test(title))
    names.push(`vkCmd${title}`);
  const command = names
    .map((candidate) => commandInfo(candidate))
    .find((candidate) => candidate && isJudged(candidate));
  return command && callWithHppArguments(machine, command, object, args, span);
}

/** `vk::raii::RenderPass pass(device, info)` and its kin. */
export function constructHandle(
  machine: Machine,
  type: string,
  [device, ...args]: readonly Argument[],
  span: Span,
): Value {
  const command = commandInfo(type === 'VkPipeline' ? 'vkCreateGraphicsPipelines' : `vkCreate${type.slice(2)}`);
  const owner = temporary(machine, OPAQUE, device && loadArgument(machine, device));
  const created = command && isJudged(command) ? callWithHppArguments(machine, command, owner, args, span) : undefined;
  return created ?? machine.unknown('its constructor is not followed');
}

function callWithHppArguments(
  machine: Machine,
  named: CommandInfo,
  object: Cell,
  args: readonly Argument[],
  span: Span,
): Value | undefined {
  const given = args[0]?.value && typeOf(args[0].value);
  const isVersion2 =
    given && vulkanOf(given.kind === 'pointer' ? given.to : given)?.info.name === 'VkRenderPassCreateInfo2';
  const command = (CREATES_PASS.test(named.name) && isVersion2 && commandInfo('vkCreateRenderPass2')) || named;
  const [self, ...parameters] = command.params as [MemberInfo, ...MemberInfo[]];
  const inputs = parameters.filter((parameter) => !isOutput(parameter) && parameter.name !== 'pAllocator');
  const counts = new Set(inputs.map(({ length }) => length));
  const withProxies = inputs.filter(({ name }) => !counts.has(name));
  const isPlain =
    args.length >= parameters.length &&
    (counts.size === 1 || looksLikeProxies(machine, parameters, withProxies, args) === false);
  const taken = isPlain ? inputs : withProxies;
  if (args.length < taken.length) return undefined;
  // A project's own method of the same name takes other types.
  const fitsParameters = taken.every((parameter, at) => {
    const wanted = registryType(parameter.type, true);
    const type = args[at]?.value && typeOf(args[at].value);
    const actual = type?.kind === 'pointer' ? type.to : type && 'element' in type ? type.element : type;
    if (wanted?.kind !== 'vulkan' || !actual || (actual.kind === 'int' && parameter.length)) return true;
    return actual.kind === 'opaque'
      ? object.type.kind === 'handle' || /Info$/.test(actual.name)
      : vulkanOf(actual)?.info === wanted.info;
  });
  if (!fitsParameters || (object.type.kind === 'opaque' && args.length > taken.length + 2)) return undefined;

  const cells = new Map([[self.name, holding(machine, self, isObject(object) ? object.value : machine.read(object))]]);
  taken.forEach((parameter, at) => {
    const argument = args[at] as Argument;
    const element = registryType(parameter.type, true) ?? OPAQUE;
    let value: Value;
    if (parameter.length && !isPlain) {
      const { data, size } = sequenceOf(machine, argument, element);
      cells.set(parameter.length, temporary(machine, INT, size));
      value = data;
    } else if (element.kind === 'vulkan' && parameter.pointer > 0)
      value = addressOfArgument(machine, argument, element);
    else value = loadArgument(machine, argument);
    cells.set(parameter.name, holding(machine, parameter, value));
  });
  const created = record(machine, command, cells, span);
  const output = isPlain && created ? args[parameters.length - 1] : undefined;
  if (!output || !created) return created ?? machine.unknown(`it comes from ${command.name}()`);
  machine.forEach(
    dereference(machine, loadArgument(machine, output)),
    (leaf) => void (leaf.kind === 'reference' && store(machine, leaf.cell, created)),
  );
  return int(0, INT);
}

function addressOfArgument(machine: Machine, argument: Argument, type: Cell['type']): Value {
  if (argument.value && typeOf(argument.value).kind === 'pointer') return loadArgument(machine, argument);
  return machine.each(argument.value ?? int(0), (leaf) => {
    if (leaf.kind === 'reference') return machine.addressOf(leaf.cell);
    const cell = temporary(machine, type);
    machine.initialize(cell, argument);
    return machine.addressOf(cell);
  });
}

/**
 * Attachment descriptions that a wrapper out of sight takes as const are judged one by one. The pass around them is
 * unknown, and the wrapper may still fill in what nobody wrote.
 */
export function consumeAttachments(machine: Machine, cell: Cell, span: Span): void {
  const first = isContainer(cell.type) && cell.type.kind !== 'span' ? machine.child(cell, 0) : cell;
  const version = /^VkAttachmentDescription(2?)$/.exec(vulkanOf(first.type)?.info.name ?? '')?.[1];
  const command = version === undefined ? undefined : commandInfo(`vkCreateRenderPass${version}`);
  if (!command) return;
  const info = temporary(machine, registryType(`VkRenderPassCreateInfo${version}`, false) ?? OPAQUE);
  machine.set(machine.child(info, 'pAttachments'), machine.addressOf(first));
  const cells = new Map([['pCreateInfo', temporary(machine, OPAQUE, machine.addressOf(info))]]);
  record(machine, command, cells, span, true);
}

/** A render pass's create info that unseen code takes as const is consumed there. Gives the pass's handle. */
export function consumeCreateInfo(machine: Machine, cell: Cell, span: Span): Value | undefined {
  const name = vulkanOf(cell.type)?.info.name.replace(/^VkRenderPassCreateInfo/, 'vkCreateRenderPass');
  const command = name?.startsWith('vkCreate') ? commandInfo(name) : undefined;
  if (!command) return undefined;
  const callee = 'callee' in span ? (span.callee as Span & { nameSpan?: Span }) : undefined;
  return record(
    machine,
    command,
    new Map([['pCreateInfo', temporary(machine, OPAQUE, machine.addressOf(cell))]]),
    callee?.nameSpan ?? callee ?? span,
  );
}

/** A sketch is judged like a pass, but is none. */
export function isCreation({ name, isSketch }: Event): boolean {
  return CREATES_PASS.test(name) && !isSketch;
}

function isJudged({ name }: CommandInfo): boolean {
  return CREATES.test(name) || IS_RECORDED.test(name);
}

function isOutput({ pointer, isConst }: MemberInfo): boolean {
  return pointer > 0 && !isConst;
}

function holding(machine: Machine, parameter: MemberInfo, value: Value): Cell {
  // An object stands for a handle through a conversion that we do not run.
  const plain = machine.each(value, (leaf) => (leaf.kind === 'reference' ? machine.read(leaf.cell) : leaf));
  return temporary(machine, memberType(parameter, false), plain);
}

/** Gives the handle, for a command that creates one. */
function record(
  machine: Machine,
  command: CommandInfo,
  cells: ReadonlyMap<string, Cell>,
  span: Span,
  isSketch = false,
): Value | undefined {
  const { name } = command;
  const parameters = command.params.filter((parameter) => !isOutput(parameter) && parameter.name !== 'pAllocator');
  const cellOf = (parameter: string): Cell => cells.get(parameter) ?? temporary(machine, OPAQUE);
  const createsPass = CREATES_PASS.test(name);
  const isOwn = span.region === machine.root;
  const limit = createsPass ? (isOwn ? BUDGETS.variants : BUDGETS.variants / 4) : FEW_VARIANTS;
  const { missesCondition, ...forms } = enumerate(machine.logic, machine.guard, limit, (picker): Call => {
    const capture = new Capture(machine, picker, span, true);
    const args = capture.members(parameters, cellOf, span, false);
    if (createsPass) for (const unknown of capture.unknowns) machine.passInputs.add(unknown);
    return { name, span, args };
  });
  if (createsPass && forms.variants.length > 1) {
    for (const variable of splitsOf(forms.variants.map(({ guard }) => guard)).keys())
      machine.passInputs.add(variable as Mystery);
  }
  const event: Event = {
    name,
    span,
    entry: machine.entryOf(span),
    functionName: functionNameOf(machine),
    isSketch,
    ...forms,
  };
  machine.events.push(event);
  machine.judgedCalls++;
  if (missesCondition && createsPass && isOwn) {
    machine.exhausted.push({ span: event.entry, reason: `more than ${limit} conditions shape the pass` });
  }
  if (!CREATES.test(name)) return undefined;

  const handle: Created = {
    kind: 'created',
    identity: `created ${machine.steps}`,
    at: span,
    origin: { span, how: 'written' },
  };
  const infos = forms.variants.map(({ value }) => createInfoOf(value));
  if (forms.isSample || infos.length === 0 || infos.includes(undefined)) return handle;
  if (infos.length > FEW_VARIANTS) return { ...handle, createInfo: joinStructs(infos as [Struct, ...Struct[]]) };
  return machine.choose(forms.variants.map(({ guard }, at) => [guard, { ...handle, createInfo: infos[at] }]));
}

function functionNameOf({ frame }: Machine): string {
  let named = frame;
  while (!named.declaration?.name && named.caller) named = named.caller;
  return named.declaration?.name ?? '';
}

export function createInfoOf({ args: { pCreateInfo } }: Call): Struct | undefined {
  const info = pCreateInfo?.kind === 'pointer' ? pCreateInfo.elements[0] : undefined;
  return info?.kind === 'struct' ? info : undefined;
}
