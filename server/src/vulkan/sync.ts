// Stages and accesses as bit values, which the 32-bit and the 64-bit flags share.
import {
  ACCESS,
  ACCESS_EQUIVALENTS,
  ACCESS_SUPPORT,
  READ_ACCESSES,
  STAGE,
  STAGE_EQUIVALENTS,
  STAGE_ORDER,
  WRITE_ACCESSES,
} from './generated/sync';

export { ACCESS, READ_ACCESSES, STAGE, WRITE_ACCESSES };
export type StageName = keyof typeof STAGE;
export type AccessName = keyof typeof ACCESS;

export const FRAMEBUFFER_STAGES =
  STAGE.FRAGMENT_SHADER | STAGE.EARLY_FRAGMENT_TESTS | STAGE.LATE_FRAGMENT_TESTS | STAGE.COLOR_ATTACHMENT_OUTPUT;

/** Stages that stand for other stages, or for none, and do no work of their own. */
export const META_STAGES = STAGE_EQUIVALENTS.reduce(
  (all, [stage]) => all | stage,
  STAGE.TOP_OF_PIPE | STAGE.BOTTOM_OF_PIPE | STAGE.ALL_COMMANDS,
);

const ALL_GRAPHICS_MEMBERS = withEquivalents(STAGE.ALL_GRAPHICS, STAGE_EQUIVALENTS);

/** Every stage that a graphics subpass's side of a dependency may name, meta stages included. */
export const GRAPHICS_STAGES = ALL_GRAPHICS_MEMBERS | (META_STAGES & ~STAGE.ALL_TRANSFER);

const QUEUE_STAGES =
  Object.values(STAGE).reduce((all, stage) => all | stage) & ~(STAGE.HOST | STAGE.TOP_OF_PIPE | STAGE.BOTTOM_OF_PIPE);

function withEquivalents(mask: bigint, equivalents: readonly (readonly [bigint, bigint])[]): bigint {
  const expanded = equivalents.reduce((all, [bit, members]) => (mask & bit ? all | members : all), mask);
  return expanded === mask ? mask : withEquivalents(expanded, equivalents);
}

/**
 * The stages whose accesses a mask takes in; the written bits are kept. ALL_COMMANDS means the graphics stages on a
 * subpass's side and everything but HOST on the external side. TOP_OF_PIPE and BOTTOM_OF_PIPE add nothing.
 */
export function expandStages(mask: bigint, { external }: { external: boolean }): bigint {
  const allCommands = external ? QUEUE_STAGES : ALL_GRAPHICS_MEMBERS;
  return withEquivalents(mask & STAGE.ALL_COMMANDS ? mask | allCommands : mask, STAGE_EQUIVALENTS);
}

/** The stages that can perform an access; compare with an expanded mask. Undefined: any stage, or none, will do. */
export function stagesSupporting(accessBit: bigint): bigint | undefined {
  return ACCESS_SUPPORT.find(([access]) => access === accessBit)?.[1];
}

/**
 * The accesses that are valid with these stages, MEMORY_READ and MEMORY_WRITE always among them.
 * ALL_COMMANDS counts as the graphics stages: for the external side, pass the mask through `expandStages` first.
 */
export function accessesSupportedBy(stages: bigint): bigint {
  const expanded = expandStages(stages, { external: false });
  return ACCESS_SUPPORT.reduce(
    (all, [access, supporting]) => (supporting & expanded ? all | access : all),
    ACCESS.MEMORY_READ | ACCESS.MEMORY_WRITE,
  );
}

/** Adds what MEMORY_READ, MEMORY_WRITE, SHADER_READ and SHADER_WRITE stand for; the written bits are kept. */
export function expandAccesses(mask: bigint): bigint {
  const reads = mask & ACCESS.MEMORY_READ ? READ_ACCESSES : 0n;
  const writes = mask & ACCESS.MEMORY_WRITE ? WRITE_ACCESSES : 0n;
  return withEquivalents(mask | reads | writes, ACCESS_EQUIVALENTS);
}

/**
 * The execution scope of a source mask: its stages, expanded, and all that logically precede them.
 * BOTTOM_OF_PIPE and ALL_COMMANDS take in every queue stage.
 */
export function logicallyEarlier(stages: bigint): bigint {
  const own = executionScope(stages, STAGE.BOTTOM_OF_PIPE);
  return STAGE_ORDER.reduce((all, [stage, earlier]) => (own & stage ? all | earlier : all), own);
}

/**
 * The execution scope of a destination mask: its stages, expanded, and all that logically follow them.
 * TOP_OF_PIPE and ALL_COMMANDS take in every queue stage.
 */
export function logicallyLater(stages: bigint): bigint {
  const own = executionScope(stages, STAGE.TOP_OF_PIPE);
  return STAGE_ORDER.reduce((all, [stage, earlier]) => (own & earlier ? all | stage : all), own);
}

function executionScope(stages: bigint, meansAll: bigint): bigint {
  return expandStages(stages & meansAll ? stages | QUEUE_STAGES : stages, { external: true });
}
