// Changes to a valid pass. None knows which rule it breaks, and many break none: the layer is the judge.
import type { Random } from '../../support/random';
import { EXTERNAL, UNUSED, referencesOf, type Pass } from '../pass';
import { addAttachment, validDependency } from './valid';
import * as words from './vocabulary';

/** Makes one change to an item of the pass. */
interface Mutation<Item = never> {
  readonly targets: (pass: Pass) => Item[];
  readonly change: (item: Item, random: Random, pass: Pass) => unknown;
}

function on<Item>(targets: (pass: Pass) => Item[], changes: Record<string, Mutation<Item>['change']>) {
  return Object.entries(changes).map(([name, change]) => ({ name, targets, change }));
}

const inVersion =
  <Item>(version: number, targets: (pass: Pass) => Item[]) =>
  (pass: Pass) =>
    pass.version === version ? targets(pass) : [];

const whole = (pass: Pass) => [pass];
const attachments = (pass: Pass) => pass.attachments;
const subpasses = (pass: Pass) => pass.subpasses;
const dependencies = (pass: Pass) => pass.dependencies;
const references = (pass: Pass) => pass.subpasses.flatMap(referencesOf);
const depthAttachments = (pass: Pass) => pass.attachments.filter(({ format }) => !words.isColor(format));
const depthReferences = (pass: Pass) => pass.subpasses.flatMap(({ depthStencil }) => depthStencil ?? []);
const inputs = (pass: Pass) => pass.subpasses.flatMap(({ inputs }) => inputs ?? []);
const resolves = (pass: Pass) => pass.subpasses.flatMap(({ resolves }) => resolves ?? []);
const depthResolves = (pass: Pass) => pass.subpasses.flatMap(({ depthResolve }) => depthResolve ?? []);
const selfDependencies = (pass: Pass) => pass.dependencies.filter((each) => each.srcSubpass === each.dstSubpass);
const described = (targets: typeof references) => (pass: Pass) =>
  targets(pass).flatMap(({ attachment }) => pass.attachments[attachment] ?? []);
const sides = (targets: typeof dependencies) => (pass: Pass) =>
  targets(pass).flatMap((dependency) =>
    (['src', 'dst'] as const).map((side) => ({
      masks: dependency.barrier ?? dependency,
      stages: `${side}StageMask` as const,
      accesses: `${side}AccessMask` as const,
      isWide: !!dependency.barrier,
    })),
  );

const anyLayout = (random: Random) => random.pick(random.chance(0.04) ? words.FOREIGN_LAYOUTS : words.LAYOUTS);
const anyStage = (random: Random, isWide: boolean) =>
  random.pick(random.chance(0.06) ? words.FOREIGN_STAGES : Object.keys(words.allStages(isWide)));
const anyAttachment = (random: Random, pass: Pass) => random.int(0, Math.max(0, pass.attachments.length - 1));
const anySubpass = (random: Random, pass: Pass) =>
  random.chance(0.25) ? EXTERNAL : random.int(0, pass.subpasses.length);
const toggled = <Item>(items: Item[] = [], item: Item) =>
  items.includes(item) ? items.filter((other) => other !== item) : [...items, item];

const NO_ENUMERANT = 77;
const NO_BIT = 0x40000000;

const attachmentMutations = [
  ...on(attachments, {
    'initial layout': (it, random) => (it.initialLayout = anyLayout(random)),
    'final layout': (it, random) => (it.finalLayout = anyLayout(random)),
    'final layout undefined': (it, random) => (it.finalLayout = random.pick(['UNDEFINED', 'PREINITIALIZED'])),
    'load from undefined': (it, random) => {
      it[random.pick(['loadOp', 'stencilLoadOp'] as const)] = 'LOAD';
      it.initialLayout = 'UNDEFINED';
    },
    format: (it, random) => (it.format = random.pick([...words.COLOR_FORMATS, ...words.DEPTH_FORMATS, 'UNDEFINED'])),
    'awkward format': (it, random) => (it.format = random.pick(words.AWKWARD_FORMATS)),
    samples: (it, random) => (it.samples = random.pick(['1', '4', '1', '4', '2', '8', '64', 0, 3])),
    'attachment enumerant': (it, random) => {
      const members = ['loadOp', 'storeOp', 'stencilLoadOp', 'stencilStoreOp', 'initialLayout', 'finalLayout'];
      const member = random.pick([...members, 'flags', 'format']);
      it[member] = { flags: [NO_BIT], format: 999 }[member] ?? NO_ENUMERANT;
    },
  }),
  ...on(depthAttachments, {
    'depth layout': (it, random) => {
      const layout = random.pick(words.LAYOUTS.filter((name) => /DEPTH|STENCIL|COLOR/.test(name)));
      it[random.pick(['initialLayout', 'finalLayout'] as const)] = layout;
    },
    'depth format': (it, random) => (it.format = random.pick(words.DEPTH_FORMATS)),
    'stencil load': (it) => {
      it.stencilLoadOp = 'LOAD';
      if (it.stencilLayouts) it.stencilLayouts.stencilInitialLayout = 'UNDEFINED';
      else it.initialLayout = 'UNDEFINED';
    },
  }),
  ...on(inVersion(2, depthAttachments), {
    'stencil layouts': (it, random) => {
      const layouts = { stencilInitialLayout: 'GENERAL', stencilFinalLayout: 'GENERAL' };
      it.stencilLayouts = { ...layouts, [random.pick(Object.keys(layouts))]: anyLayout(random) };
    },
    'no stencil layouts': (it) => delete it.stencilLayouts,
  }),
  ...on(described(inputs), {
    'clear an input': (it, random) => (it[random.pick(['loadOp', 'stencilLoadOp'])] = 'CLEAR'),
  }),
  ...on(described(depthReferences), {
    'clear depth': (it, random) => (it[random.pick(['loadOp', 'stencilLoadOp'])] = 'CLEAR'),
  }),
  ...on(described(resolves), {
    'resolve target': (it, random) =>
      random.chance(0.5) ? (it.samples = '4') : (it.format = random.pick([...words.COLOR_FORMATS, 'D16_UNORM'])),
  }),
];

const referenceMutations = [
  ...on(references, {
    'reference layout': (it, random) => (it.layout = random.chance(0.03) ? NO_ENUMERANT : anyLayout(random)),
    'other attachment': (it, random, pass) => (it.attachment = anyAttachment(random, pass)),
    'attachment out of range': (it, random, pass) => (it.attachment = pass.attachments.length + random.pick([0, 0, 5])),
    'unused reference': (it) => (it.attachment = UNUSED),
  }),
  ...on(inputs, { 'input layout': (it, random) => (it.layout = anyLayout(random)) }),
  ...on(resolves, { 'resolve layout': (it, random) => (it.layout = anyLayout(random)) }),
  ...on(depthReferences, { 'depth reference layout': (it, random) => (it.layout = anyLayout(random)) }),
  ...on(inVersion(2, depthReferences), {
    'stencil reference layout': (it, random) => (it.stencilLayout = random.chance(0.8) ? anyLayout(random) : undefined),
  }),
  ...on(inVersion(2, inputs), {
    'input aspects': (it, random) => (it.aspectMask = random.some([...words.ASPECTS, NO_BIT], 0, 2)),
  }),
  ...on((pass) => pass.inputAspects ?? [], {
    'aspect mask': (it, random) => (it.aspectMask = random.some([...words.ASPECTS, NO_BIT], 0, 2)),
    'aspect index': (it, random) => (it[random.pick(['subpass', 'inputAttachmentIndex'] as const)] += random.int(1, 3)),
  }),
];

const subpassMutations = [
  ...on(subpasses, {
    'bind point': (it, random) => (it.bindPoint = random.pick(['COMPUTE', 'COMPUTE', 'RAY_TRACING', NO_ENUMERANT])),
    'subpass flags': (it, random) =>
      (it.flags = [random.pick([NO_BIT, 'RASTERIZATION_ORDER_ATTACHMENT_COLOR_ACCESS', 'SHADER_RESOLVE'])]),
    preserve: (it, random, pass) => {
      const attachment = random.pick([UNUSED, pass.attachments.length, anyAttachment(random, pass), 0] as const);
      it.preserves = [...(it.preserves ?? []), attachment];
    },
    'many colors': (it, random, pass) => {
      const samples = pass.attachments[referencesOf({ ...it, inputs: [] })[0]?.attachment]?.samples ?? '1';
      delete it.resolves;
      it.colors = random.times(8, 10, () => ({
        attachment: addAttachment(pass, 'R8_UNORM', samples),
        layout: 'GENERAL',
      }));
    },
    'add resolves': (it, random, pass) => {
      it.resolves = it.colors?.map(({ attachment }) => ({
        attachment: addAttachment(pass, pass.attachments[attachment]?.format ?? 'R8_UNORM', '1'),
        layout: 'COLOR_ATTACHMENT_OPTIMAL',
      }));
    },
    'add input': (it, random, pass) => {
      const attachment = anyAttachment(random, pass);
      const aspectMask = words.aspectsOf(pass.attachments[attachment]?.format ?? 'R8_UNORM');
      const layout = random.pick(['SHADER_READ_ONLY_OPTIMAL', 'GENERAL']);
      it.inputs = [...(it.inputs ?? []), { attachment, layout, aspectMask }];
    },
    'color as depth': (it) => (it.depthStencil = it.colors?.[0] && { ...it.colors[0], layout: 'GENERAL' }),
    'no depth': (it) => delete it.depthStencil,
  }),
  ...on(inVersion(2, subpasses), {
    'add depth resolve': (it, random, pass) => {
      const attachment = addAttachment(pass, random.pick(words.DEPTH_FORMATS), '1');
      const reference = { attachment, layout: 'DEPTH_STENCIL_ATTACHMENT_OPTIMAL' };
      it.depthResolve = { depthResolveMode: 'SAMPLE_ZERO', stencilResolveMode: 'SAMPLE_ZERO', reference };
    },
    'single sampled': (it, random) => (it.singleSampled = { enable: true, samples: random.pick(['1', '2', '4', '4']) }),
  }),
  ...on(depthResolves, {
    'depth resolve mode': (it, random) => (it.depthResolveMode = random.pick(words.RESOLVE_MODES)),
    'stencil resolve mode': (it, random) => (it.stencilResolveMode = random.pick(words.RESOLVE_MODES)),
    'no resolve modes': (it) => (it.depthResolveMode = it.stencilResolveMode = 'NONE'),
  }),
  ...on(
    described((pass) => depthResolves(pass).flatMap(({ reference }) => reference ?? [])),
    {
      'depth resolve format': (it, random) => (it.format = random.pick([...words.DEPTH_FORMATS, 'R32_SFLOAT'])),
      'depth resolve samples': (it) => (it.samples = '4'),
    },
  ),
];

const dependencyMutations = [
  ...on(dependencies, {
    'source subpass': (it, random, pass) => (it.srcSubpass = anySubpass(random, pass)),
    'destination subpass': (it, random, pass) => (it.dstSubpass = anySubpass(random, pass)),
    'swap subpasses': (it) => ([it.srcSubpass, it.dstSubpass] = [it.dstSubpass, it.srcSubpass]),
    'swap stages': (it) => {
      const masks = it.barrier ?? it;
      [masks.srcStageMask, masks.dstStageMask] = [masks.dstStageMask, masks.srcStageMask];
    },
    'dependency flags': (it, random) => {
      const flags = ['BY_REGION', 'FEEDBACK_LOOP', 'QUEUE_FAMILY_OWNERSHIP_TRANSFER_USE_ALL_STAGES', NO_BIT];
      it.flags = toggled(it.flags, random.pick(flags));
    },
    'view local': (it) => (it.flags = toggled(it.flags, 'VIEW_LOCAL')),
    'view offset': (it, random) => (it.viewOffset = random.pick([-2, -1, 1])),
  }),
  ...on(sides(dependencies), {
    'add stage': ({ masks, stages, isWide }, random) =>
      (masks[stages] = toggled(masks[stages], anyStage(random, isWide))),
    'replace stages': ({ masks, stages, isWide }, random) => (masks[stages] = [anyStage(random, isWide)]),
    'no stages': ({ masks, stages }) => (masks[stages] = []),
    'add access': ({ masks, accesses, isWide }, random) =>
      (masks[accesses] = toggled(masks[accesses], random.pick(words.allAccesses(isWide)))),
    'any stages and accesses': ({ masks, stages, accesses, isWide }, random) => {
      masks[stages] = random.some(Object.keys(words.allStages(isWide)), 1, 3);
      masks[accesses] = random.some(words.allAccesses(isWide), 1, 2);
    },
  }),
  ...on(
    sides((pass) => pass.dependencies.filter(({ barrier }) => !barrier)),
    { 'no such bit': (side, random) => side.masks[random.pick([side.stages, side.accesses])].push(NO_BIT) },
  ),
  ...on(selfDependencies, {
    'self without flags': (it, random) => (it.flags = toggled(it.flags, random.pick(['BY_REGION', 'VIEW_LOCAL']))),
  }),
  ...on(sides(selfDependencies), {
    'self stage': ({ masks, stages, isWide }, random) =>
      (masks[stages] = toggled(masks[stages], anyStage(random, isWide))),
  }),
];

const passMutations = [
  ...on(subpasses, { 'view mask': (it, random) => (it.viewMask = random.pick([0, 0, 1, 3, 0b1000000, 0x80000001])) }),
  ...on(whole, {
    'correlation masks': (it, random) => (it.correlationMasks = random.times(1, 3, () => random.int(0, 7))),
    'no views': (it) => it.subpasses.forEach((subpass) => (subpass.viewMask = 0)),
    'pass flags': (it) => (it.flags = [NO_BIT]),
    'drop attachment': (it) => it.attachments.pop(),
    'drop subpass': (it) => it.subpasses.pop(),
    'drop dependency': (it, random) => it.dependencies.splice(random.int(0, it.dependencies.length), 1),
    'add dependency': (it, random) => {
      const dependency = validDependency(it, EXTERNAL, 0, random);
      it.dependencies.push({ ...dependency, srcSubpass: anySubpass(random, it), dstSubpass: anySubpass(random, it) });
    },
  }),
];

const MUTATIONS = [
  attachmentMutations,
  referenceMutations,
  subpassMutations,
  dependencyMutations,
  passMutations,
].flat();

/** Applies one mutation, and returns its name. */
export function mutatePass(pass: Pass, random: Random) {
  const { name, targets, change } = random.pick(MUTATIONS.filter(({ targets }) => targets(pass).length));
  change(random.pick<unknown>(targets(pass)) as never, random, pass);
  return name;
}
