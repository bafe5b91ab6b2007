// The views that an imageless framebuffer gets when a pass begins, against what its creation promised.
import type { Begin } from '../../model/begin';
import { readImageInfo } from '../../model/image-view';
import type { ImageFacts, ImageView } from '../../model/image-view';
import type { Slot } from '../../model/framebuffer';
import { scalarList } from '../../model/list';
import { chained, differ, isNot, lacksChained, numberOf, scalarAt, show } from '../../model/values';
import type { Call, Scalar, Struct } from '../../model/values';
import { counted } from '../passes/wording';
import type { Rule } from '../rule';
import { beginsOf } from './begin';
import { callFamily, idsOf, shared } from './define';
import type { Faults } from './define';
import { manyLevels, note, swizzled, threeDimensional, viewNote } from './faults';
import { mismatch } from './slots';

interface LateView extends Slot {
  readonly begin: Begin;
  readonly view: ImageView;
  readonly name: string;
  readonly promised?: ImageFacts;
}

const lateViewsOf = shared((call: Call): LateView[] =>
  beginsOf(call).flatMap((begin) =>
    begin.slots.flatMap(({ view, ...slot }) => {
      if (!view || begin.framebuffer?.imageless === false) return [];
      const info = begin.framebuffer?.imageInfos?.indexed[slot.index];
      return { ...slot, begin, view, info, name: `attachment ${slot.index}`, promised: info && readImageInfo(info) };
    }),
  ),
);

const id = idsOf('VkRenderPassBeginInfo');
const viewId = idsOf('VkRenderPassAttachmentBeginInfo');
const beginRule = callFamily(beginsOf).rule;
const { rule } = callFamily(lateViewsOf);

const FORMAT_LIST = 'VkImageFormatListCreateInfo';

function brokenPromise({ view, name }: LateView, promise: Scalar, actual: string): Faults {
  return {
    at: promise,
    message: `The imageless framebuffer is created with ${promise.member} ${show(promise)} for ${name}, but the view that it gets has ${actual}.`,
    notes: viewNote(view),
  };
}

function formatsOf(holder: Struct | undefined): bigint[] | undefined {
  const list = holder && scalarList(holder, 'viewFormatCount', 'pViewFormats');
  const values = list?.indexed.flatMap(({ value }) => value ?? []);
  return values?.length === list?.length ? values : undefined;
}

export const imagelessBeginRules: readonly Rule[] = [
  beginRule(
    id('framebuffer-03207'),
    'Only an imageless framebuffer gets views when a pass begins.',
    ({ framebuffer, lateViews }) =>
      framebuffer?.imageless === false &&
      lateViews &&
      isNot(lateViews.count, 0) && {
        at: lateViews.count,
        message: 'The framebuffer has its own views, so VkRenderPassAttachmentBeginInfo cannot give it any.',
        notes: note(framebuffer.flags, 'The framebuffer is not imageless.'),
      },
  ),
  beginRule(
    id('framebuffer-03208'),
    'An imageless framebuffer gets one view for each image that it describes.',
    (begin) => {
      const { struct, framebuffer, framebufferHandle, lateViews } = begin;
      const infos = framebuffer?.imageInfos;
      const given = lacksChained(struct, 'VkRenderPassAttachmentBeginInfo') ? 0 : lateViews?.length;
      if (infos?.length === undefined || given === undefined || given === infos.length) return undefined;
      return {
        at: lateViews?.count ?? framebufferHandle,
        message: `The imageless framebuffer needs ${counted(infos.length, 'view')} in a chained VkRenderPassAttachmentBeginInfo, but gets ${given}.`,
        notes: note(infos.count, 'Its images are counted here.'),
      };
    },
  ),

  ...(
    [
      [id('framebuffer-03209'), 'flags'],
      [id('framebuffer-04627'), 'usage'],
    ] as const
  ).map(([code, member]) =>
    rule(code, `A view for an imageless framebuffer has exactly the ${member} that it was promised.`, (late) => {
      const [promise, actual] = [late.promised?.[member], late.view[member]];
      return promise && actual && differ(promise, actual) && brokenPromise(late, promise, show(actual));
    }),
  ),
  ...(
    [
      [id('framebuffer-03211'), 'width'],
      [id('framebuffer-03212'), 'height'],
      [id('framebuffer-03213'), 'layers'],
    ] as const
  ).map(([code, member]) =>
    rule(code, `A view for an imageless framebuffer has exactly the ${member} that it was promised.`, (late) => {
      const [promise, actual] = [late.promised?.[member], late.view[member]];
      return (
        promise && actual && promise.value !== actual.value && brokenPromise(late, promise.from, `${actual.value}`)
      );
    }),
  ),

  rule(
    id('framebuffer-03214'),
    "An imageless framebuffer's image lists as many view formats as it was promised.",
    (late) => {
      const list = late.view.image && chained(late.view.image, FORMAT_LIST);
      if (!list || !late.info) return undefined;
      const [promise, actual] = [scalarAt(late.info, 'viewFormatCount'), scalarAt(list, 'viewFormatCount')];
      return (
        differ(promise, actual) &&
        brokenPromise(late, promise, `an image with ${counted(numberOf(actual), 'view format')}`)
      );
    },
  ),
  rule(
    id('framebuffer-03215'),
    "An imageless framebuffer's image lists the view formats that it was promised.",
    (late) => {
      const { view, info, name } = late;
      const [promised, actual] = [formatsOf(info), formatsOf(view.image && chained(view.image, FORMAT_LIST))];
      if (!info || !promised || !actual || promised.length !== actual.length) return undefined;
      return (
        (promised.some((format) => !actual.includes(format)) ||
          actual.some((format) => !promised.includes(format))) && {
          at: info.members.pViewFormats ?? info,
          message: `These view formats for ${name} are not those in the image's ${FORMAT_LIST}.`,
          notes: viewNote(view),
        }
      );
    },
  ),

  rule(id('framebuffer-03216'), 'A view for an imageless framebuffer has the format of its description.', (late) =>
    mismatch(late, 'format', late.begin.passHandle),
  ),
  rule(id('framebuffer-09047'), 'A view for an imageless framebuffer has the samples of its description.', (late) => {
    const subpasses = late.begin.pass?.subpasses;
    const isPlain =
      subpasses?.complete &&
      subpasses.indexed.every(({ struct }) => lacksChained(struct, 'VkMultisampledRenderToSingleSampledInfoEXT'));
    return isPlain && mismatch(late, 'samples', late.begin.passHandle);
  }),

  rule(viewId('pAttachments-03218'), 'A view for an imageless framebuffer spans one mip level.', ({ view, name }) =>
    manyLevels(view, name),
  ),
  rule(viewId('pAttachments-03219'), 'A view for an imageless framebuffer is not swizzled.', ({ view, name }) =>
    swizzled(view, name),
  ),
  rule(viewId('pAttachments-04114'), 'A view for an imageless framebuffer is not a 3D view.', ({ view, name }) =>
    threeDimensional(view, name),
  ),
];
