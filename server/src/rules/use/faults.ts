// Faults, notes and fixes that framebuffers, begin infos, pipelines and dynamic rendering share.
import type { ImageView, Size } from '../../model/image-view';
import type { List } from '../../model/list';
import { layersOfViews } from '../../model/framebuffer';
import { hasAny, is, lacks, numberOf, show } from '../../model/values';
import type { Datum, Handle, Scalar, Span } from '../../model/values';
import type { Target } from '../../vulkan/target';
import { capital, counted, setTo } from '../passes/wording';
import type { Fix } from '../rule';
import type { Fault, Faults, Notes } from './define';

export function note(at: Datum | Span | undefined, message: string): Notes {
  return at ? [{ at, message }] : [];
}

export function passNote(handle: Handle | undefined): Notes {
  return note(handle?.createdAt, 'The render pass is created here.');
}

export function addBit(target: Scalar, bit: string, safe = false): Fix {
  return { title: `Add ${bit}`, safe, changes: [{ kind: 'addBits', target, bits: [bit] }] };
}

/** A member that is zero, perhaps because nobody set it. */
export function zero(scalar: Scalar, name: string, consequence: string, fix?: Fix): Fault | false {
  const state = scalar.origin.how === 'written' ? 'is 0' : 'is left at 0';
  return is(scalar, 0) && { at: scalar, message: `${name} ${state}, but ${consequence}.`, fix };
}

/** A size that is 0 on some paths only is mostly a default or a clamp, on a path that callers do not take. */
export function zeroSize(size: Scalar, name: string, consequence: string, fix?: Fix): Faults {
  const fault = zero(size, name, consequence, fix);
  return fault && { ...fault, needsEveryPath: true };
}

/** A pointer that does not reach as many elements as its count promises. */
export function brokenArray({ count, pointer, length }: Omit<List<unknown>, 'indexed' | 'items'>): Faults {
  if (count.ones === 0n) return undefined;
  const promise = `${count.member} is ${length ?? 'not 0'}, but ${pointer.member}`;
  if (pointer.state === 'null') return { at: pointer, message: `${promise} is null.` };
  if (pointer.state === 'uninitialized') return { at: pointer, message: `${promise} is never set.` };
  if (pointer.state === 'dangling') {
    const notes = note(pointer.endedAt, 'The storage ends here.');
    return { at: pointer, message: `${promise} dangles${pointer.why ? `: ${pointer.why}` : ''}.`, notes };
  }
  const { capacity = Infinity } = pointer;
  return (length ?? 0) > capacity && { at: count, message: `${promise} points at ${counted(capacity, 'element')}.` };
}

/** The fault, if the target has none of these features. `use` says what the code does. */
export function needsFeature(target: Target, features: string | string[], at: Datum | Span, use: string): Faults {
  const names = [features].flat();
  const verb = target.kind === 'device' ? 'support' : 'guarantee';
  return (
    names.every((name) => target.feature(name) === false) && {
      at,
      message: `${use} needs the ${names.join(' or ')} feature, which the target does not ${verb}.`,
    }
  );
}

export function overLimit(target: Target, limit: string, at: Scalar, name: string, value = numberOf(at)): Faults {
  const most = target.limit(limit);
  const verb = target.kind === 'device' ? 'is' : 'may be as low as';
  return (
    (value ?? 0) > (most ?? Infinity) && {
      at,
      message: `${name} is ${value}, but the target's ${limit} ${verb} ${most}.`,
    }
  );
}

/** Only a real device proves that a format lacks a feature. */
export function formatLacks(target: Target | undefined, format: Scalar | undefined, features: bigint): boolean {
  if (target?.kind !== 'device' || !format?.value) return false;
  return ((target.formatFeatures(format.value) ?? features) & features) === 0n;
}

/** Whether the target may mix sample counts in one subpass. Few do, so without a target we assume not. */
export function mixesSamples(target: Target | undefined): boolean {
  return !!(
    target?.feature('multisampledRenderToSingleSampled') ||
    target?.extension('VK_AMD_mixed_attachment_samples') ||
    target?.extension('VK_NV_framebuffer_mixed_samples')
  );
}

/** The usage has none of `bits`; the fix adds the first. `demand` is a clause that says why one is needed. */
export function missingUsage(usage: Scalar | undefined, bits: string[], demand: string, notes: Notes): Fault | false {
  if (!usage || !bits.every((bit) => lacks(usage, bit))) return false;
  const [first = ''] = bits;
  // A transient image may have attachment usages only.
  const fits = first.includes('ATTACHMENT') || !hasAny(usage, 'VK_IMAGE_USAGE_TRANSIENT_ATTACHMENT_BIT');
  return {
    at: usage,
    message: `${capital(demand)}, so its image's usage needs ${bits.join(' or ')}.`,
    notes,
    fix: fits ? addBit(usage, first) : undefined,
  };
}

export function viewNote({ handle }: ImageView): Notes {
  return note(handle, 'The view is attached here.');
}

export function tooFewLayers(name: string, layers: Size | undefined, mask: Scalar | undefined, notes: Notes): Faults {
  const needed = layersOfViews(mask);
  return (
    layers &&
    layers.value < needed && {
      at: layers.from,
      message: `${capital(name)} has ${counted(layers.value, 'layer')}, but the view mask reaches view ${needed - 1} and needs ${needed}.`,
      notes: [...note(mask, 'The view mask is set here.'), ...notes],
    }
  );
}

export function manyLevels(view: ImageView | undefined, name: string): Faults {
  return (
    view?.levels &&
    view.levels.value > 1 && {
      at: view.levels.from,
      message: `The view for ${name} spans ${view.levels.value} mip levels, but an attachment takes exactly one.`,
      notes: viewNote(view),
    }
  );
}

export function swizzled(view: ImageView | undefined, name: string): Faults {
  return (
    view?.swizzle && {
      at: view.swizzle,
      message: `The view for ${name} maps ${view.swizzle.member} to ${show(view.swizzle)}, but an attachment cannot be swizzled.`,
      notes: viewNote(view),
      fix: setTo(view.swizzle, 'VK_COMPONENT_SWIZZLE_IDENTITY', 'unsafe'),
    }
  );
}

export function threeDimensional(view: ImageView | undefined, name: string): Faults {
  return (
    view?.viewType &&
    is(view.viewType, 'VK_IMAGE_VIEW_TYPE_3D') && {
      at: view.viewType,
      message: `The view for ${name} is a VK_IMAGE_VIEW_TYPE_3D; attach slices through a 2D or 2D array view instead.`,
      notes: viewNote(view),
    }
  );
}
