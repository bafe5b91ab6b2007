// Changes that only the structures can express: sType, chains, counts and null pointers.
// No count ever exceeds its array, since what the layer then reads is left to chance.
import { structInfo } from '../../../server/src/vulkan/structs';
import type { Random } from '../../support/random';
import { struct, type Struct } from '../pass';
import { fieldsOf } from '../writers/spelling';

function allStructs(root: Struct): Struct[] {
  const children = Object.values(root.members)
    .flat()
    .filter((value) => typeof value === 'object');
  return [root, ...children.flatMap(allStructs)];
}

const typed = (root: Struct) => allStructs(root).filter(({ type }) => structInfo(type)!.sType);
const lists = (root: Struct) =>
  allStructs(root).flatMap((owner) => fieldsOf(owner).flatMap((list) => (list.kind === 'list' ? { owner, list } : [])));

const LINKS = [
  struct('VkRenderPassMultiviewCreateInfo', {}),
  struct('VkMemoryBarrier2', {}),
  struct('VkAttachmentReferenceStencilLayout', { stencilLayout: 'GENERAL' }),
  struct('VkAttachmentDescriptionStencilLayout', { stencilInitialLayout: 'GENERAL', stencilFinalLayout: 'GENERAL' }),
  struct('VkSubpassDescriptionDepthStencilResolve', {}),
  struct('VkRenderPassInputAttachmentAspectCreateInfo', {}),
];

function on<Item>(name: string, targets: (root: Struct) => Item[], change: (item: Item, random: Random) => void) {
  return { name, targets, change };
}

const MUTATIONS = [
  // A link with another structure's sType would be read as that structure, past its end.
  on(
    'sType',
    (root) => typed(root).filter(({ type }) => !structInfo(type)!.extends.length),
    ({ members }, random) =>
      (members.sType = random.pick([0, 0, 'FRAMEBUFFER_CREATE_INFO', 'RENDER_PASS_CREATE_INFO'])),
  ),
  on('add link', typed, ({ members }, random) => {
    const link = random.pick(LINKS);
    members.pNext = struct(link.type, { ...link.members, pNext: members.pNext });
  }),
  on(
    'repeat link',
    (root) => typed(root).filter(({ members }) => members.pNext),
    ({ members }) => {
      const link = members.pNext as Struct;
      members.pNext = struct(link.type, { ...structuredClone(link.members), pNext: link });
    },
  ),
  on('smaller count', lists, ({ owner, list }, random) => {
    owner.members[list.count] = random.int(0, list.items.length - 1);
  }),
  on('null array', lists, ({ owner, list }) => {
    owner.members[list.count] = list.items.length;
    owner.members[list.name] = undefined;
  }),
  on(
    'longer view array',
    (root) => lists(root).filter(({ list }) => /^pView/.test(list.name)),
    ({ list }) => list.items.push(list.items[0]),
  ),
];

/** Applies one mutation, and returns its name. */
export function mutateStructs(root: Struct, random: Random) {
  const { name, targets, change } = random.pick(MUTATIONS.filter(({ targets }) => targets(root).length));
  change(random.pick<unknown>(targets(root)) as never, random);
  return name;
}
