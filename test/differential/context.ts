// What the generators of expressions and statements share: the dialect, the variables and the budgets.
import type { Random } from '../support/random';

/** Beyond this many, the interpreter may look at only some of the paths. */
const MAX_UNKNOWN_CONDITIONS = 5;

/** Each enum and mask type with its C prefix and some values. */
const VALUES = {
  Format: ['FORMAT', 'R8_UNORM', 'R32_SFLOAT', 'D16_UNORM', 'D32_SFLOAT'],
  AttachmentLoadOp: ['ATTACHMENT_LOAD_OP', 'LOAD', 'CLEAR', 'DONT_CARE'],
  AttachmentStoreOp: ['ATTACHMENT_STORE_OP', 'STORE', 'DONT_CARE'],
  SampleCountFlagBits: ['SAMPLE_COUNT', '1_BIT', '4_BIT'],
  ImageLayout: ['IMAGE_LAYOUT', 'UNDEFINED', 'GENERAL', 'COLOR_ATTACHMENT_OPTIMAL', 'TRANSFER_SRC_OPTIMAL'],
  PipelineStageFlags: ['PIPELINE_STAGE', 'TOP_OF_PIPE_BIT', 'VERTEX_SHADER_BIT', 'FRAGMENT_SHADER_BIT', 'HOST_BIT'],
  AccessFlags: ['ACCESS', 'SHADER_READ_BIT', 'SHADER_WRITE_BIT', 'MEMORY_READ_BIT', 'INDEX_READ_BIT'],
  DependencyFlags: ['DEPENDENCY', 'BY_REGION_BIT', 'VIEW_LOCAL_BIT'],
  AttachmentDescriptionFlags: ['ATTACHMENT_DESCRIPTION', 'MAY_ALIAS_BIT'],
};

export type ScalarType = keyof typeof VALUES | 'uint32_t';

export const MEMBERS = {
  AttachmentDescription: {
    flags: 'AttachmentDescriptionFlags',
    format: 'Format',
    samples: 'SampleCountFlagBits',
    loadOp: 'AttachmentLoadOp',
    storeOp: 'AttachmentStoreOp',
    stencilLoadOp: 'AttachmentLoadOp',
    stencilStoreOp: 'AttachmentStoreOp',
    initialLayout: 'ImageLayout',
    finalLayout: 'ImageLayout',
  },
  AttachmentReference: { attachment: 'uint32_t', layout: 'ImageLayout' },
  SubpassDependency: {
    srcSubpass: 'uint32_t',
    dstSubpass: 'uint32_t',
    srcStageMask: 'PipelineStageFlags',
    dstStageMask: 'PipelineStageFlags',
    srcAccessMask: 'AccessFlags',
    dstAccessMask: 'AccessFlags',
    dependencyFlags: 'DependencyFlags',
  },
} as const;

export type StructType = keyof typeof MEMBERS;
export const membersOf = (type: StructType) => Object.entries<ScalarType>(MEMBERS[type]);

/** Holds at least two elements at every statement. `counted` is a roomy C array with a running count. */
export interface Collection {
  readonly name: string;
  readonly type: StructType;
  readonly kind: 'counted' | 'c-array' | 'std-array' | 'vector' | 'small-vector';
}

export class Context {
  readonly isHpp: boolean;
  readonly collections: Collection[];
  /** The counters of the loops around the statement being made. */
  counters: string[] = [];
  /** How many times that statement may run. */
  repeats = 1;
  /** How many more elements a counted array has room for. */
  room = 28;
  sites = 0;
  private definitions: string[] = [];
  private readonly conditions = new Set<string>();
  private names = 0;

  constructor(readonly random: Random) {
    this.isHpp = random.chance(0.3);
    const kinds = ['counted', 'c-array', 'std-array', 'vector', 'vector', 'small-vector'] as const;
    const names = {
      attachments: 'AttachmentDescription',
      refs: 'AttachmentReference',
      deps: 'SubpassDependency',
    } as const;
    this.collections = Object.entries(names).map(([name, type]) => ({ name, type, kind: random.pick(kinds) }));
  }

  fresh(stem: string) {
    return stem + this.names++;
  }

  /** Adds text at file scope. */
  define(text: string) {
    this.definitions.push(text);
  }

  /** Runs `make`, and returns what it defined. */
  collecting<Result>(make: () => Result): [Result, string[]] {
    const outer = this.definitions;
    const own = (this.definitions = []);
    const result = make();
    this.definitions = outer;
    return [result, own];
  }

  /** Whether the program can afford to branch on all of these; those that it has branched on before are free. */
  affords(...conditions: string[]) {
    if (new Set([...this.conditions, ...conditions]).size > MAX_UNKNOWN_CONDITIONS) return false;
    for (const condition of conditions) this.conditions.add(condition);
    return true;
  }

  type(name: string) {
    return name === 'uint32_t' ? name : (this.isHpp ? 'vk::' : 'Vk') + name;
  }

  constant(type: ScalarType): string {
    if (type === 'uint32_t') return this.random.pick(['0', '1', '2', '3', '7', 'VK_SUBPASS_EXTERNAL', '0x10u']);
    const [prefix, ...values] = VALUES[type];
    const value = this.random.pick(values);
    if (!this.isHpp) return `VK_${prefix}_${value}`;
    const words = value.replace(/_BIT$/, '').split('_');
    const member = words.map((word) => word[0] + word.slice(1).toLowerCase()).join('');
    return `vk::${type.replace(/Flags$/, 'FlagBits')}::e${member}`;
  }

  /** Picks among makers until one applies. */
  choose<Result>(makers: (() => Result | false | undefined)[]): Result {
    for (;;) {
      const made = this.random.pick(makers)();
      if (made) return made;
    }
  }
}
