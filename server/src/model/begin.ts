// A VkRenderPassBeginInfo, with the pass and the framebuffer that its handles are known to hold.
import { passOf, readFramebuffer, viewSlots } from './framebuffer';
import type { Framebuffer, Slot } from './framebuffer';
import { handleList } from './list';
import type { List } from './list';
import type { RenderPass, Version } from './render-pass';
import { chained, handleAt, pointee } from './values';
import type { Call, Handle, Struct } from './values';

export interface Begin {
  readonly version: Version;
  readonly struct: Struct;
  readonly passHandle: Handle;
  readonly pass?: RenderPass;
  readonly framebufferHandle: Handle;
  readonly framebuffer?: Framebuffer;
  /** From the chained `VkRenderPassAttachmentBeginInfo`. */
  readonly lateViews?: List<Handle>;
  /** The views that are drawn to, each with its description in the pass that begins. */
  readonly slots: readonly Slot[];
}

/** Undefined for any other call, and for a begin info out of sight. */
export function readBegin({ name, args }: Call): Begin | undefined {
  const struct = pointee(args.pRenderPassBegin);
  if (!struct) return undefined;
  const passHandle = handleAt(struct, 'renderPass');
  const pass = passOf(passHandle);
  const framebufferHandle = handleAt(struct, 'framebuffer');
  const framebuffer = framebufferHandle.createInfo && readFramebuffer(framebufferHandle.createInfo);
  const late = chained(struct, 'VkRenderPassAttachmentBeginInfo');
  const lateViews = late && handleList(late, 'attachmentCount', 'pAttachments', (handle) => handle);
  const views = framebuffer?.imageless === false ? framebuffer.views : lateViews;
  return {
    version: name.endsWith('2') ? 2 : 1,
    struct,
    passHandle,
    pass,
    framebufferHandle,
    framebuffer,
    lateViews,
    slots: views ? viewSlots(views, pass) : [],
  };
}
