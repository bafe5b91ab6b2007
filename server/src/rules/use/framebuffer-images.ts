// Each image of a framebuffer against what the render pass does with it. Views and imageless infos have twin ids.
import { layersOfViews, widestViewMask } from '../../model/framebuffer';
import type { Framebuffer, Slot } from '../../model/framebuffer';
import { scalarList } from '../../model/list';
import type { Role } from '../../model/render-pass';
import { rendersToSingleSampled } from '../../model/rendering';
import { differ, hasAny, is, lacks, numberOf, optionalScalar, show } from '../../model/values';
import type { Call, Scalar } from '../../model/values';
import { counted } from '../passes/wording';
import type { Code, Rule } from '../rule';
import { callFamily, idsOf, shared } from './define';
import type { Faults, Notes } from './define';
import { addBit, manyLevels, missingUsage, note, swizzled, threeDimensional, tooFewLayers } from './faults';
import { framebuffersOf } from './framebuffer';
import { isMisplaced, mismatch, slotNotes, useAs } from './slots';

interface Subject extends Slot {
  readonly framebuffer: Framebuffer;
  readonly name: string;
  readonly notes: Notes;
}

const slotsOf = shared((call: Call): Subject[] =>
  framebuffersOf(call).flatMap((framebuffer) =>
    framebuffer.slots.map((slot) => {
      return { ...slot, framebuffer, name: `attachment ${slot.index}`, notes: slotNotes(slot, framebuffer.passHandle) };
    }),
  ),
);

const id = idsOf('VkFramebufferCreateInfo');
const { rule } = callFamily(slotsOf);

const DRAWN: readonly Role[] = ['input', 'color', 'resolve', 'depthStencil'];
const TO_SINGLE_SAMPLED_BIT = 'VK_IMAGE_CREATE_MULTISAMPLED_RENDER_TO_SINGLE_SAMPLED_BIT_EXT';

const USAGES: readonly [Code, Code, readonly Role[], string, string][] = [
  [
    id('pAttachments-00877'),
    id('flags-03201'),
    ['color', 'resolve'],
    'a color or resolve attachment',
    'COLOR_ATTACHMENT_BIT',
  ],
  [
    id('pAttachments-02633'),
    id('flags-03202'),
    ['depthStencil'],
    'a depth/stencil attachment',
    'DEPTH_STENCIL_ATTACHMENT_BIT',
  ],
  [
    id('pAttachments-02634'),
    id('flags-03203'),
    ['depthStencilResolve'],
    'a depth/stencil resolve attachment',
    'DEPTH_STENCIL_ATTACHMENT_BIT',
  ],
  [id('pAttachments-00879'), id('flags-03204'), ['input'], 'an input attachment', 'INPUT_ATTACHMENT_BIT'],
  [
    id('flags-04548'),
    id('flags-04549'),
    ['shadingRate'],
    'a shading rate attachment',
    'FRAGMENT_SHADING_RATE_ATTACHMENT_BIT_KHR',
  ],
];

function twins(viewId: Code, imagelessId: Code, summary: string, check: (subject: Subject) => Faults): Rule[] {
  return [
    rule(viewId, summary, (subject) => subject.view && check(subject)),
    rule(imagelessId, summary, (subject) => subject.info && check(subject)),
  ];
}

function tooSmall(subject: Subject, size: 'width' | 'height' | 'layers'): Faults {
  const [actual, needed] = [subject.image[size], subject.framebuffer[size]];
  if (!actual || actual.value >= (numberOf(needed) ?? 0)) return undefined;
  const has = size === 'layers' ? counted(actual.value, 'layer') : `a ${size} of ${actual.value}`;
  return {
    at: needed,
    message: `The framebuffer's ${size} is ${show(needed)}, but the image for ${subject.name} has only ${has}.`,
    notes: [...note(actual.from, `The image's ${size} comes from here.`), ...subject.notes],
  };
}

function viewMaskOf({ framebuffer }: Subject): Scalar | undefined {
  return widestViewMask(framebuffer.pass?.subpasses.items ?? []);
}

function lacksMultiview({ framebuffer }: Subject): boolean {
  // View masks are all zero or none is.
  return !!framebuffer.pass?.subpasses.items.some(({ viewMask }) => is(viewMask, 0));
}

/** Shading rate and density images may have one layer, which then serves every view. */
function isLayered({ image }: Subject): boolean {
  return (image.layers?.value ?? 1) !== 1;
}

export const framebufferImageRules: readonly Rule[] = [
  ...USAGES.flatMap(([viewId, imagelessId, roles, role, bit]) =>
    twins(viewId, imagelessId, `The image for ${role} has the usage VK_IMAGE_USAGE_${bit}.`, (subject) => {
      const use = useAs(subject, roles);
      if (!use) return undefined;
      const notes = [...note(use.attachment, `It is used as ${role} here.`), ...subject.notes];
      const fault = missingUsage(subject.image.usage, [`VK_IMAGE_USAGE_${bit}`], `${subject.name} is ${role}`, notes);
      return fault && subject.view && isMisplaced(subject)
        ? { ...fault, at: subject.view.handle, fix: undefined }
        : fault;
    }),
  ),

  rule(id('pAttachments-00880'), "A framebuffer's view has the format of its attachment description.", (subject) =>
    mismatch(subject, 'format', subject.framebuffer.passHandle),
  ),
  rule(id('pAttachments-00881'), "A framebuffer's image has the samples of its attachment description.", (subject) =>
    mismatch(subject, 'samples', subject.framebuffer.passHandle),
  ),
  rule(
    id('flags-03205'),
    "An imageless attachment lists its description's format among its view formats.",
    (subject) => {
      const { info, description, name, notes } = subject;
      const formats = info && scalarList(info, 'viewFormatCount', 'pViewFormats');
      if (!formats?.complete || !description || is(description.format, 0)) return undefined;
      const format = description.format.value === undefined ? 'the format' : `${show(description.format)}, the format`;
      return (
        formats.indexed.every((listed) => differ(listed, description.format)) && {
          at: formats.indexed[0] ?? formats.count,
          message: `pViewFormats does not list ${format} of ${name}.`,
          notes: [...note(description.format, 'The format is set here.'), ...notes],
        }
      );
    },
  ),

  ...twins(
    id('flags-04533'),
    id('flags-04541'),
    'An attachment is at least as wide as its framebuffer.',
    (subject) => useAs(subject, DRAWN) && tooSmall(subject, 'width'),
  ),
  ...twins(
    id('flags-04534'),
    id('flags-04542'),
    'An attachment is at least as high as its framebuffer.',
    (subject) => useAs(subject, DRAWN) && tooSmall(subject, 'height'),
  ),
  ...twins(
    id('flags-04535'),
    id('renderPass-04546'),
    'An attachment has as many layers as its framebuffer, or more.',
    (subject) => useAs(subject, DRAWN) && (subject.view || lacksMultiview(subject)) && tooSmall(subject, 'layers'),
  ),
  ...twins(
    id('renderPass-04536'),
    id('renderPass-03198'),
    'Under multiview, an attachment has a layer for each view.',
    (subject) => {
      const users = subject.description?.uses.flatMap(({ role, subpass }) =>
        subpass && DRAWN.includes(role) ? subpass : [],
      );
      if (!users?.length) return undefined;
      const mask = subject.view ? viewMaskOf(subject) : widestViewMask(users);
      return tooFewLayers(subject.name, subject.image.layers, mask, subject.notes);
    },
  ),

  ...twins(
    id('flags-04537'),
    id('flags-04587'),
    'Under multiview, a shading rate image has one layer, or one for each view.',
    (subject) =>
      useAs(subject, ['shadingRate']) &&
      isLayered(subject) &&
      tooFewLayers(subject.name, subject.image.layers, viewMaskOf(subject), subject.notes),
  ),
  ...twins(
    id('flags-04538'),
    id('flags-04545'),
    'A shading rate image has one layer, or as many as its framebuffer.',
    (subject) =>
      useAs(subject, ['shadingRate']) &&
      isLayered(subject) &&
      (subject.info || lacksMultiview(subject)) &&
      tooSmall(subject, 'layers'),
  ),

  rule(id('renderPass-02746'), 'A density map has one layer or, under multiview, one for each view.', (subject) => {
    const { framebuffer, index, view, notes } = subject;
    const { pass } = framebuffer;
    if (!view?.layers || !isLayered(subject) || !is(pass?.densityMap?.attachment, index) || !is(pass?.flags, 0))
      return undefined;
    if (layersOfViews(viewMaskOf(subject)) > 0)
      return tooFewLayers('the density map', view.layers, viewMaskOf(subject), notes);
    const message = `The density map has ${view.layers.value} layers, but without multiview it must have 1.`;
    return lacksMultiview(subject) && { at: view.layers.from, message, notes };
  }),
  rule(
    id('pAttachments-02552'),
    'A density map is not a subsampled image.',
    ({ framebuffer, index, view, notes }) =>
      view?.flags &&
      is(framebuffer.pass?.densityMap?.attachment, index) &&
      hasAny(view.flags, 'VK_IMAGE_CREATE_SUBSAMPLED_BIT_EXT') && {
        at: view.flags,
        message: `Attachment ${index} is the density map, so its image cannot have VK_IMAGE_CREATE_SUBSAMPLED_BIT_EXT.`,
        notes,
      },
  ),

  rule(id('pAttachments-00883'), "A framebuffer's view spans one mip level.", ({ view, name }) =>
    manyLevels(view, name),
  ),
  rule(id('pAttachments-00884'), "A framebuffer's view is not swizzled.", ({ view, name }) => swizzled(view, name)),
  rule(id('flags-04113'), "A framebuffer's view is not a 3D view.", ({ view, name }) => threeDimensional(view, name)),
  rule(
    id('pAttachments-00891'),
    'A slice of a 3D image is not attached with a depth/stencil format.',
    ({ view, name, notes }) =>
      view?.format &&
      view.formatInfo?.color === false &&
      is(optionalScalar(view.image, 'imageType'), 'VK_IMAGE_TYPE_3D') &&
      is(view.viewType, 'VK_IMAGE_VIEW_TYPE_2D', 'VK_IMAGE_VIEW_TYPE_2D_ARRAY') && {
        at: view.handle,
        message: `The view for ${name} is a slice of a 3D image, so it cannot have the format ${show(view.format)}.`,
        notes,
      },
  ),

  rule(id('samples-06881'), 'An image that a subpass multisamples implicitly is created for that.', (subject) => {
    const { view, description, name, notes } = subject;
    const use = description?.uses.find(
      ({ role, subpass }) =>
        role !== 'resolve' && DRAWN.includes(role) && subpass && rendersToSingleSampled(subpass.struct),
    );
    return (
      use &&
      view?.flags &&
      is(description?.samples, 1) &&
      lacks(view.flags, TO_SINGLE_SAMPLED_BIT) && {
        at: view.flags,
        message: `A subpass renders multisampled to the single-sampled ${name}, so its image needs ${TO_SINGLE_SAMPLED_BIT}.`,
        notes,
        fix: addBit(view.flags, TO_SINGLE_SAMPLED_BIT),
      }
    );
  }),
];
