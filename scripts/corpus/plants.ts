// The mistakes to plant. Each value is invalid in any pass that uses the struct.
import { writesIn } from './writes';
import type { Write } from './writes';

export const KINDS = ['index', 'layout', 'access'] as const;

export interface Plant {
  readonly kind: (typeof KINDS)[number];
  readonly write: Write;
  readonly value: string;
  /** The codes that count as finding it. */
  readonly codes: RegExp;
}

const OUT_OF_RANGE = '1000';
/** No version of Vulkan defines this bit of `VkAccessFlags`. */
const UNDEFINED_ACCESS = '0x80000000u';
const STAGE_CONSTANTS = /^(?:[\s|()]|VK_PIPELINE_STAGE_\w+\b|vk::PipelineStageFlagBits::e\w+\b)+$/;
const STAGE_THAT_TRANSFERS = /TRANSFER|ALL_?COMMANDS/i;

export function plantsIn(text: string): Plant[] {
  const writes = writesIn(text);
  return writes.flatMap((write): Plant[] => {
    const { member, type } = write;
    const plant = (kind: Plant['kind'], value: string, codes: RegExp): Plant[] =>
      text.slice(write.start, write.end) === value ? [] : [{ kind, write, value, codes }];
    switch (member) {
      case 'attachment':
        return plant(
          'index',
          OUT_OF_RANGE,
          /^VUID-VkRenderPassCreateInfo2?-(attachment|fragmentDensityMapAttachment|pSubpasses)-/,
        );
      case 'srcSubpass':
      case 'dstSubpass':
        return plant(
          'index',
          OUT_OF_RANGE,
          /^VUID-VkRenderPassCreateInfo2?-.*-(0686[67]|0252[67])$|-srcSubpass-(00864|03084)$/,
        );
      case 'finalLayout':
        return plant(
          'layout',
          type.isHpp ? 'vk::ImageLayout::eUndefined' : 'VK_IMAGE_LAYOUT_UNDEFINED',
          /-finalLayout-(00843|03061)$/,
        );
      case 'srcAccessMask':
      case 'dstAccessMask':
        // A chained barrier makes Vulkan ignore the masks.
        if (type.isVersion2 && text.includes('MemoryBarrier2')) return [];
        return plant('access', wrongAccess(write, writes, text), new RegExp(`^VUID-VkSubpassDependency2?-${member}-`));
      default:
        return [];
    }
  });
}

/** A transfer write where the text spells out stages that have none; else a bit that does not exist. */
function wrongAccess({ owner, member, type }: Write, writes: readonly Write[], text: string): string {
  const stages = writes
    .filter((write) => write.owner === owner && write.member === member.replace('Access', 'Stage'))
    .map(({ start, end }) => text.slice(start, end));
  const cannotTransfer =
    stages.length > 0 && stages.every((mask) => STAGE_CONSTANTS.test(mask) && !STAGE_THAT_TRANSFERS.test(mask));
  if (cannotTransfer) return type.isHpp ? 'vk::AccessFlagBits::eTransferWrite' : 'VK_ACCESS_TRANSFER_WRITE_BIT';
  return type.isHpp ? `vk::AccessFlags(${UNDEFINED_ACCESS})` : UNDEFINED_ACCESS;
}

/** Every line keeps its number. */
export function withPlant(text: string, { write: { start, end }, value }: Plant): string {
  return text.slice(0, start) + value + text.slice(start, end).replace(/[^\r\n]/g, '') + text.slice(end);
}
