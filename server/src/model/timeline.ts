// What a pass does to one aspect of one attachment, in order: transitions, load, use in each subpass, resolve, store.
import { ACCESS, STAGE, WRITE_ACCESSES } from '../vulkan/sync';
import type { Attachment, Reference, Role, Subpass } from './render-pass';
import { EXTERNAL, areEqual, differ, is, optionalScalar } from './values';
import type { Datum, Scalar, Span } from './values';

export type Aspect = 'color' | 'depth' | 'stencil';

export type Operation =
  | 'load'
  | 'clear'
  | 'discard'
  | 'inputRead'
  | 'test'
  | 'draw'
  | 'resolveRead'
  | 'resolveWrite'
  | 'store'
  | 'earlierWrite'
  | 'acquire'
  | 'sample'
  | 'transferRead'
  | 'transferWrite';

interface Event {
  /** `EXTERNAL` outside the pass. */
  readonly subpass: number;
  readonly writes: boolean;
  /** False for what depends on the draws, and for a depth resolve. */
  readonly certain: boolean;
  /** The text that brings it about. */
  readonly at: Datum | Span;
}

export interface MemoryAccess extends Event {
  readonly operation: Operation;
  readonly stage: bigint;
  readonly access: bigint;
  /** Where the stage or the access is open, naming any one of these counts too. */
  readonly otherStages?: bigint;
  readonly otherAccesses?: bigint;
}

/** A write with no stage, between the two halves of the dependencies from `from` to `subpass`. */
export interface Transition extends Event {
  readonly operation: 'transition';
  readonly from: number;
  readonly layout: Scalar;
}

export type Access = MemoryAccess | Transition;

/** The move into a subpass, or out of the pass. */
export interface Crossing {
  readonly transition?: Transition;
  /** False if a layout is unknown or invalid, so that there may or may not be a transition. */
  readonly isKnown: boolean;
}

/** The stay in one subpass. Rasterization order settles what happens within, so only its two ends matter. */
export interface Visit extends Crossing {
  readonly subpass: number;
  readonly viewMask: Scalar;
  readonly reference: Reference;
  readonly layout: Scalar;
  readonly isReadOnly: boolean;
  /** The accesses that must wait for what came before, and those that whatever follows must wait for. */
  readonly first: readonly MemoryAccess[];
  readonly last: readonly MemoryAccess[];
  /** If the subpass resolves the attachment into another. */
  readonly resolveRead?: MemoryAccess;
}

export interface Timeline {
  readonly attachment: Attachment;
  readonly aspect: Aspect;
  /** The format is chosen at run time and may lack this aspect. */
  readonly mayBeAbsent: boolean;
  readonly storeOp: Scalar;
  readonly finalLayout: Scalar;
  /** Never empty. */
  readonly visits: readonly Visit[];
  readonly exit: Crossing;
}

const { EARLY_FRAGMENT_TESTS: EARLY, LATE_FRAGMENT_TESTS: LATE, COLOR_ATTACHMENT_OUTPUT: OUTPUT } = STAGE;
const COLOR = { read: ACCESS.COLOR_ATTACHMENT_READ, write: ACCESS.COLOR_ATTACHMENT_WRITE, load: OUTPUT, store: OUTPUT };
const DEPTH = {
  read: ACCESS.DEPTH_STENCIL_ATTACHMENT_READ,
  write: ACCESS.DEPTH_STENCIL_ATTACHMENT_WRITE,
  load: EARLY,
  store: LATE,
};

const layouts = (...names: string[]): string[] => names.map((name) => `VK_IMAGE_LAYOUT_${name}_OPTIMAL`);
const READ_ONLY = layouts('SHADER_READ_ONLY', 'READ_ONLY', 'DEPTH_STENCIL_READ_ONLY');
export const READ_ONLY_LAYOUTS: Readonly<Record<Aspect, readonly string[]>> = {
  color: READ_ONLY,
  depth: [...READ_ONLY, ...layouts('DEPTH_READ_ONLY', 'DEPTH_READ_ONLY_STENCIL_ATTACHMENT')],
  stencil: [...READ_ONLY, ...layouts('STENCIL_READ_ONLY', 'DEPTH_ATTACHMENT_STENCIL_READ_ONLY')],
};
const SOURCE_ONLY_LAYOUTS = ['VK_IMAGE_LAYOUT_UNDEFINED', 'VK_IMAGE_LAYOUT_PREINITIALIZED'];

const ROLES: Readonly<Record<'color' | 'depthStencil', readonly Role[]>> = {
  color: ['input', 'color', 'resolve'],
  depthStencil: ['input', 'depthStencil', 'depthStencilResolve'],
};

/** For a pass whose uses are complete. None for an attachment that is unused, misused or of an unknown kind. */
export function timelinesOf(attachment: Attachment): Timeline[] {
  const { kind, uses, formatInfo } = attachment;
  if (!kind || uses.length === 0 || uses.some(({ role }) => !ROLES[kind].includes(role))) return [];
  const aspects: Aspect[] = [];
  if (kind === 'color') aspects.push('color');
  else if (formatInfo?.depth ?? true) aspects.push('depth');
  if (kind === 'depthStencil' && (formatInfo?.stencil ?? usesStencil(attachment))) aspects.push('stencil');
  return aspects.flatMap((aspect) => timelineOf(attachment, aspect) ?? []);
}

/** LOAD and STORE are zero, so they show intent only where somebody wrote them. */
function usesStencil({ stencilLoadOp }: Attachment): boolean {
  if (is(stencilLoadOp, 'VK_ATTACHMENT_LOAD_OP_CLEAR')) return true;
  return is(stencilLoadOp, 'VK_ATTACHMENT_LOAD_OP_LOAD') && stencilLoadOp.origin.how === 'written';
}

export function memoryAccess(
  operation: Operation,
  subpass: number,
  stage: bigint,
  access: bigint,
  at: Datum | Span,
): MemoryAccess {
  const certain = operation !== 'draw' && operation !== 'test' && operation !== 'inputRead';
  return { operation, subpass, stage, access, at, certain, writes: (access & WRITE_ACCESSES) !== 0n };
}

function timelineOf(attachment: Attachment, aspect: Aspect): Timeline | undefined {
  const isStencil = aspect === 'stencil';
  const stencilLayouts = isStencil ? attachment.stencilLayouts : undefined;
  const initialLayout = optionalScalar(stencilLayouts, 'stencilInitialLayout') ?? attachment.initialLayout;
  const finalLayout = optionalScalar(stencilLayouts, 'stencilFinalLayout') ?? attachment.finalLayout;
  const loadOp = isStencil ? attachment.stencilLoadOp : attachment.loadOp;
  const storeOp = isStencil ? attachment.stencilStoreOp : attachment.storeOp;
  const layoutOf = (use: Reference): Scalar => (isStencil && use.stencilLayout) || use.layout;

  const subpasses = [...new Set(attachment.uses.map((use) => use.subpass as Subpass))];
  const visits: Visit[] = [];
  let layout = initialLayout;
  for (const subpass of subpasses) {
    const uses = attachment.uses.filter((use) => use.subpass === subpass);
    const reference = uses[0] as Reference;
    const next = layoutOf(reference);
    if (uses.some((use) => differ(layoutOf(use), next))) return undefined;
    const index = subpass.index as number;
    const isReadOnly = is(next, ...READ_ONLY_LAYOUTS[aspect]);
    const stay: Stay = { aspect, subpass, index, uses, isReadOnly, isLayoutKnown: next.value !== undefined };
    const isFirst = visits.length === 0;
    const load = isFirst ? loadAccess(stay, loadOp, initialLayout) : null;
    const store = subpass === subpasses.at(-1) ? storeAccess(stay, storeOp) : null;
    visits.push({
      subpass: index,
      viewMask: subpass.viewMask,
      reference,
      layout: next,
      isReadOnly,
      ...cross(visits.at(-1)?.subpass ?? EXTERNAL, index, layout, next, isFirst ? initialLayout : next),
      ...endsOf(stay, load, store),
      resolveRead: uses.map((use) => resolveReadOf(use, stay)).find(Boolean),
    });
    layout = next;
  }
  const exit = cross(visits.at(-1)?.subpass as number, EXTERNAL, layout, finalLayout, finalLayout);
  return { attachment, aspect, mayBeAbsent: isStencil && !attachment.formatInfo, storeOp, finalLayout, visits, exit };
}

function cross(from: number, subpass: number, before: Scalar, layout: Scalar, at: Scalar): Crossing {
  const isInvalid = is(layout, ...SOURCE_ONLY_LAYOUTS) || (from !== EXTERNAL && is(before, ...SOURCE_ONLY_LAYOUTS));
  if (isInvalid) return { isKnown: false };
  // Whatever layout an attachment is used in, it is not UNDEFINED.
  if (!differ(before, layout) && !is(before, ...SOURCE_ONLY_LAYOUTS)) return { isKnown: areEqual(before, layout) };
  return { isKnown: true, transition: transitionTo(layout, from, subpass, at) };
}

export function transitionTo(layout: Scalar, from: number, subpass: number, at: Scalar): Transition {
  return { operation: 'transition', from, subpass, layout, at, writes: true, certain: true };
}

interface Stay {
  readonly aspect: Aspect;
  readonly subpass: Subpass;
  readonly index: number;
  readonly uses: readonly Reference[];
  readonly isReadOnly: boolean;
  readonly isLayoutKnown: boolean;
}

/** A load or a store: `null` if there is none, `undefined` if it is unknown or breaks a rule of its own. */
type LoadOrStore = MemoryAccess | null | undefined;

function loadAccess({ aspect, index, isReadOnly }: Stay, loadOp: Scalar, initialLayout: Scalar): LoadOrStore {
  const { read, write, load } = aspect === 'color' ? COLOR : DEPTH;
  if (is(loadOp, 'VK_ATTACHMENT_LOAD_OP_NONE')) return null;
  if (is(loadOp, 'VK_ATTACHMENT_LOAD_OP_DONT_CARE')) return memoryAccess('discard', index, load, write, loadOp);
  if (is(loadOp, 'VK_ATTACHMENT_LOAD_OP_CLEAR') && !isReadOnly)
    return memoryAccess('clear', index, load, write, loadOp);
  if (!is(loadOp, 'VK_ATTACHMENT_LOAD_OP_LOAD') || is(initialLayout, 'VK_IMAGE_LAYOUT_UNDEFINED')) return undefined;
  return memoryAccess('load', index, load, read, loadOp);
}

function storeAccess({ aspect, index }: Stay, storeOp: Scalar): LoadOrStore {
  const { write, store } = aspect === 'color' ? COLOR : DEPTH;
  if (is(storeOp, 'VK_ATTACHMENT_STORE_OP_NONE')) return null;
  if (!is(storeOp, 'VK_ATTACHMENT_STORE_OP_STORE', 'VK_ATTACHMENT_STORE_OP_DONT_CARE')) return undefined;
  return memoryAccess('store', index, store, write, storeOp);
}

function endsOf(stay: Stay, load: LoadOrStore, store: LoadOrStore): Pick<Visit, 'first' | 'last'> {
  const work = stay.uses.flatMap((use) => accessesOf(use, stay));
  // A depth resolve target is written once, in the color output stage, whatever its load and store ops are.
  if (stay.uses.some(({ role }) => role === 'depthStencilResolve')) return { first: work, last: work };

  const opening = work.filter(({ operation }) => operation !== 'resolveRead');
  const first = load === null ? [...(store ? exposedStore(stay, store) : []), ...opening] : load ? [load] : [];
  if (store !== null) return { first, last: store ? [store] : [] };

  // Draws leave the last depth write in either test stage, so a dependency that names one is not proved wrong.
  const loaded = load && load.writes && stay.aspect !== 'color' ? { ...load, otherStages: LATE } : load;
  const resolved = work.filter(({ operation }) => operation === 'resolveWrite');
  return { first, last: resolved.length > 0 ? resolved : [...(loaded ? [loaded] : []), ...work] };
}

/** An input attachment's view has one aspect, which is taken to be depth unless the reference says otherwise. */
export function readsAspect({ role, description, aspectMask }: Reference, aspect: Aspect): boolean {
  const isOther =
    aspect === 'stencil' && description?.formatInfo?.depth && !is(aspectMask, 'VK_IMAGE_ASPECT_STENCIL_BIT');
  return role === 'input' && !isOther;
}

/** An input read stands between the store and what came before the subpass. */
function exposedStore({ aspect, uses }: Stay, store: MemoryAccess): MemoryAccess[] {
  if (uses.some((use) => readsAspect(use, aspect))) return [];
  return [uses.some(({ role }) => role === 'input') ? { ...store, certain: false } : store];
}

function resolvesDepth({ aspect, subpass }: Stay): boolean {
  const mode = optionalScalar(subpass.depthResolveInfo, `${aspect === 'stencil' ? aspect : 'depth'}ResolveMode`);
  return Boolean(subpass.depthResolve?.isUsed && subpass.depthStencil?.isUsed && mode?.ones);
}

function resolveReadOf({ role, index, attachment }: Reference, stay: Stay): MemoryAccess | undefined {
  const read = memoryAccess('resolveRead', stay.index, OUTPUT, COLOR.read, attachment);
  if (role === 'color') return stay.subpass.resolves.indexed[index ?? -1]?.isUsed ? read : undefined;
  return role === 'depthStencil' && resolvesDepth(stay) ? { ...read, certain: false } : undefined;
}

function accessesOf(use: Reference, stay: Stay): MemoryAccess[] {
  const { subpass, index, isReadOnly, isLayoutKnown } = stay;
  const made = (operation: Operation, stage: bigint, access: bigint): MemoryAccess =>
    memoryAccess(operation, index, stage, access, use.attachment);
  switch (use.role) {
    case 'input':
      return [made('inputRead', STAGE.FRAGMENT_SHADER, ACCESS.INPUT_ATTACHMENT_READ)];
    case 'color':
      return [made('draw', OUTPUT, COLOR.write)];
    case 'resolve':
      return subpass.colors.indexed[use.index ?? -1]?.isUsed ? [made('resolveWrite', OUTPUT, COLOR.write)] : [];
    case 'depthStencil':
      return [
        ...(isLayoutKnown && !isReadOnly ? [LATE, EARLY].map((stage) => made('draw', stage, DEPTH.write)) : []),
        ...[LATE, EARLY].map((stage) => made('test', stage, DEPTH.read)),
        ...[resolveReadOf(use, stay) ?? []].flat(),
      ];
    case 'depthStencilResolve':
      return resolvesDepth(stay) ? [{ ...made('resolveWrite', OUTPUT, COLOR.write), certain: false }] : [];
    default:
      return [];
  }
}
