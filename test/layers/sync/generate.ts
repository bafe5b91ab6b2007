// Valid render passes whose dependencies are right, nearly right, or copied from a tutorial.
import type { Random } from '../../support/random';
import { EXTERNAL, UNUSED, referencesOf } from '../pass';
import type { Attachment, Dependency, Pass, Reference, Subpass } from '../pass';

const [EARLY, LATE, OUTPUT] = ['EARLY_FRAGMENT_TESTS', 'LATE_FRAGMENT_TESTS', 'COLOR_ATTACHMENT_OUTPUT'];
const ACCESSES_OF_STAGE: Record<string, string[]> = {
  [OUTPUT]: ['COLOR_ATTACHMENT_READ', 'COLOR_ATTACHMENT_WRITE'],
  [EARLY]: ['DEPTH_STENCIL_ATTACHMENT_READ', 'DEPTH_STENCIL_ATTACHMENT_WRITE'],
  [LATE]: ['DEPTH_STENCIL_ATTACHMENT_READ', 'DEPTH_STENCIL_ATTACHMENT_WRITE'],
  FRAGMENT_SHADER: ['INPUT_ATTACHMENT_READ', 'SHADER_READ'],
  VERTEX_SHADER: ['SHADER_READ'],
  TRANSFER: ['TRANSFER_READ'],
};
const GRAPHICS = [OUTPUT, EARLY, LATE, 'FRAGMENT_SHADER', 'VERTEX_SHADER'];

export const isDepth = ({ format }: Attachment) => String(format).startsWith('D');
export const hasStencil = ({ format }: Attachment) => String(format).includes('S8');

export function generatePass(random: Random): Pass {
  const samples = random.chance(0.2) ? '4' : '1';
  const blank = (format: string, count = samples) => ({ format, samples: count }) as Attachment;
  const attachments = [
    ...random.times(1, 3, () => blank('R8G8B8A8_UNORM')),
    ...(random.chance(0.7) ? [blank(random.pick(['D32_SFLOAT', 'D16_UNORM', 'D32_SFLOAT_S8_UINT']))] : []),
    ...(samples === '4' ? [blank('R8G8B8A8_UNORM', '1')] : []),
  ];
  const subpasses: Subpass[] = [];
  for (let count = random.pick([1, 1, 1, 2, 2, 2, 3, 3, 4]); count > 0; count--) {
    subpasses.push(generateSubpass(random, attachments, subpasses));
  }
  const isResolved = (index: number) => attachments[index].samples !== samples;
  const version = random.chance(0.3) ? 2 : 1;
  if (version === 2 && samples === '4') addDepthResolve(random, attachments, subpasses);
  if (random.chance(0.1)) for (const subpass of subpasses) subpass.viewMask = 1;
  preserveBetweenUses(attachments, subpasses);
  return {
    version,
    attachments: attachments.map((attachment, index) =>
      withOps(random, attachment, usesOf(subpasses, index), isResolved(index)),
    ),
    subpasses,
    dependencies: random.shuffled(generateDependencies(random, subpasses.length, version)),
  };
}

function addDepthResolve(random: Random, attachments: Attachment[], subpasses: Subpass[]) {
  const resolving = subpasses.filter(({ depthStencil }) => depthStencil && random.chance(0.6));
  if (resolving.length === 0) return;
  const attachment = attachments.push({ ...attachments.find(isDepth)!, samples: '1' }) - 1;
  for (const subpass of resolving) {
    const reference = { attachment, layout: 'DEPTH_STENCIL_ATTACHMENT_OPTIMAL' };
    subpass.depthResolve = { depthResolveMode: 'SAMPLE_ZERO', stencilResolveMode: 'SAMPLE_ZERO', reference };
  }
}

function usesOf(subpasses: Subpass[], index: number) {
  return subpasses.flatMap(referencesOf).filter(({ attachment }) => attachment === index);
}

function generateSubpass(random: Random, attachments: Attachment[], earlier: Subpass[]): Subpass {
  const subpass: Subpass & { inputs: Reference[]; colors: Reference[] } = { inputs: [], colors: [] };
  const layout = (usual: string) => (random.chance(0.08) ? 'GENERAL' : usual);
  attachments.forEach((description, attachment) => {
    const hasContents = usesOf(earlier, attachment).length > 0 || random.chance(0.06);
    const isResolveTarget = description.samples !== attachments[0].samples;
    const readOnly = isDepth(description) ? 'DEPTH_STENCIL_READ_ONLY_OPTIMAL' : 'SHADER_READ_ONLY_OPTIMAL';
    if (hasContents && description.samples === '1' && random.chance(0.4)) {
      const input = { attachment, layout: layout(readOnly), aspectMask: [isDepth(description) ? 'DEPTH' : 'COLOR'] };
      subpass.inputs.push(input);
      if (isDepth(description) && input.layout === readOnly && random.chance(0.4)) {
        subpass.depthStencil = { attachment, layout: readOnly };
      }
    } else if (random.chance(0.25)) {
      return;
    } else if (isDepth(description)) {
      const isReadOnly = hasContents && random.chance(0.3);
      subpass.depthStencil = { attachment, layout: isReadOnly ? readOnly : 'DEPTH_STENCIL_ATTACHMENT_OPTIMAL' };
    } else if (isResolveTarget) {
      const target = { attachment, layout: layout('COLOR_ATTACHMENT_OPTIMAL') };
      const nothing: Reference = { attachment: UNUSED, layout: 'UNDEFINED' };
      if (subpass.colors.length > 0) subpass.resolves = subpass.colors.map((_, at) => (at === 0 ? target : nothing));
    } else {
      subpass.colors.push({ attachment, layout: layout('COLOR_ATTACHMENT_OPTIMAL') });
    }
  });
  return subpass;
}

function preserveBetweenUses(attachments: Attachment[], subpasses: Subpass[]) {
  subpasses.forEach((subpass, at) => {
    const isUsedIn = (some: Subpass[], index: number) => usesOf(some, index).length > 0;
    subpass.preserves = [...attachments.keys()].filter(
      (index) =>
        !isUsedIn([subpass], index) &&
        isUsedIn(subpasses.slice(0, at), index) &&
        isUsedIn(subpasses.slice(at + 1), index),
    );
  });
}

function withOps(random: Random, attachment: Attachment, uses: Reference[], isResolved: boolean): Attachment {
  const writable = isDepth(attachment) ? 'DEPTH_STENCIL_ATTACHMENT_OPTIMAL' : 'COLOR_ATTACHMENT_OPTIMAL';
  const readOnly = isDepth(attachment) ? 'DEPTH_STENCIL_READ_ONLY_OPTIMAL' : 'SHADER_READ_ONLY_OPTIMAL';
  const handedOn =
    attachment.samples === '1' && !isDepth(attachment) ? ['TRANSFER_SRC_OPTIMAL', 'PRESENT_SRC_KHR'] : [];
  const lastLayout = uses.at(-1)?.layout ?? writable;
  const finalLayout = random.pick([lastLayout, lastLayout, writable, readOnly, 'GENERAL', ...handedOn]);
  const isOnlyRead = uses[0]?.aspectMask !== undefined || uses[0]?.layout === readOnly;
  // The layer overlooks a resolve as a first use, and would reject the clear.
  const clear = isResolved ? 'DONT_CARE' : 'CLEAR';
  const loadOp = isOnlyRead ? 'LOAD' : random.pick([clear, clear, clear, 'DONT_CARE', 'LOAD', 'LOAD', 'NONE']);
  const isKept = loadOp === 'LOAD' || loadOp === 'NONE' || random.chance(0.15);
  const storeOp = random.pick(['STORE', 'STORE', 'STORE', 'DONT_CARE', 'DONT_CARE', 'NONE']);
  const usesStencil = hasStencil(attachment) && (isOnlyRead || random.chance(0.5));
  return {
    ...attachment,
    loadOp,
    storeOp,
    stencilLoadOp: usesStencil ? loadOp : 'DONT_CARE',
    stencilStoreOp: usesStencil ? storeOp : 'DONT_CARE',
    initialLayout: isKept ? random.pick([finalLayout, finalLayout, writable, readOnly]) : 'UNDEFINED',
    finalLayout,
  };
}

function generateDependencies(random: Random, subpassCount: number, version: 1 | 2): Dependency[] {
  const ends: [Dependency['srcSubpass'], Dependency['dstSubpass'], chance: number][] = [];
  for (let subpass = 0; subpass < subpassCount; subpass++) {
    ends.push([EXTERNAL, subpass, subpass === 0 ? 0.8 : 0.25]);
    ends.push([subpass, EXTERNAL, subpass === subpassCount - 1 ? 0.6 : 0.2]);
    for (let src = 0; src < subpass; src++) ends.push([src, subpass, src === subpass - 1 ? 0.92 : 0.3]);
  }
  const sloppiness = random.pick([0.1, 0.3, 0.5, 0.8]);
  return ends.flatMap(([srcSubpass, dstSubpass, chance]) =>
    Array.from({ length: random.chance(chance) ? random.pick([1, 1, 1, 1, 1, 2]) : 0 }, () => {
      const [srcStageMask, srcAccessMask] = generateHalf(random, srcSubpass === EXTERNAL, sloppiness);
      const [dstStageMask, dstAccessMask] = generateHalf(random, dstSubpass === EXTERNAL, sloppiness);
      const masks = { srcStageMask, srcAccessMask, dstStageMask, dstAccessMask };
      const flags = random.chance(0.4) ? ['BY_REGION'] : [];
      const dead = { srcStageMask: [], srcAccessMask: [], dstStageMask: [], dstAccessMask: [] };
      const written = version === 2 && random.chance(0.3) ? { ...dead, barrier: masks } : masks;
      return { srcSubpass, dstSubpass, flags, ...written };
    }),
  );
}

function generateHalf(random: Random, isExternal: boolean, sloppiness: number): [stages: string[], access: string[]] {
  const all = isExternal ? [...GRAPHICS, 'TRANSFER'] : GRAPHICS;
  const accessesOf = (stages: string[]) => [...new Set(stages.flatMap((stage) => ACCESSES_OF_STAGE[stage]))];
  const memory = () => random.some(['MEMORY_READ', 'MEMORY_WRITE'], 0, 2);
  // Layer 1.4.309 still rejects ALL_COMMANDS on a subpass's side.
  const everything = isExternal ? 'ALL_COMMANDS' : 'ALL_GRAPHICS';
  if (!random.chance(sloppiness)) {
    return random.chance(0.2) ? [[everything], ['MEMORY_READ', 'MEMORY_WRITE']] : [all, accessesOf(all)];
  }
  const stages = random.some(all, 1, all.length);
  const accesses = accessesOf(stages);
  return random.pick<[string[], string[]]>([
    [stages, accesses],
    [stages, random.some(accesses, 0, accesses.length)],
    [stages, random.some(accesses, 0, accesses.length)],
    [stages, memory()],
    [[OUTPUT], random.some(ACCESSES_OF_STAGE[OUTPUT], 0, 2)],
    [['FRAGMENT_SHADER'], random.some(ACCESSES_OF_STAGE.FRAGMENT_SHADER, 1, 1)],
    [[random.pick(['TOP_OF_PIPE', 'BOTTOM_OF_PIPE'])], memory()],
    [[random.pick(['ALL_GRAPHICS', everything])], random.some(accessesOf(GRAPHICS), 0, 5)],
  ]);
}
