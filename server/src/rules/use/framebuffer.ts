// A framebuffer as a whole: its size, its count and its imageless chain.
import { IMAGELESS, readFramebuffer, widestViewMask } from '../../model/framebuffer';
import { chainOf, differ, is, isNot, lacksChained, pointee, show } from '../../model/values';
import type { Call } from '../../model/values';
import { counted, setTo } from '../passes/wording';
import type { Rule } from '../rule';
import { callFamily, idsOf, shared } from './define';
import { brokenArray, needsFeature, note, overLimit, passNote, zeroSize } from './faults';

export const framebuffersOf = shared(({ name, args }: Call) => {
  const info = name === 'vkCreateFramebuffer' && pointee(args.pCreateInfo);
  return info ? [readFramebuffer(info)] : [];
});

const id = idsOf('VkFramebufferCreateInfo');
const { rule, deviceRule } = callFamily(framebuffersOf);

const SIZES = [
  ['width', id('width-00885'), id('width-00886'), 'maxFramebufferWidth'],
  ['height', id('height-00887'), id('height-00888'), 'maxFramebufferHeight'],
  ['layers', id('layers-00889'), id('layers-00890'), 'maxFramebufferLayers'],
] as const;

export const framebufferRules: readonly Rule[] = [
  rule(
    id('attachmentCount-00876'),
    'A framebuffer has exactly as many attachments as its render pass.',
    ({ views, pass, passHandle }) =>
      pass &&
      differ(views.count, pass.attachments.count) && {
        at: views.count,
        message: `The framebuffer has ${counted(views.length, 'attachment')}, but its render pass has ${pass.attachments.length}.`,
        notes: [...note(pass.attachments.count, "The pass's attachmentCount is set here."), ...passNote(passHandle)],
        fix:
          pass.attachments.length !== undefined && (views.pointer.capacity ?? -1) >= pass.attachments.length
            ? setTo(views.count, pass.attachments.length, 'unsafe')
            : undefined,
      },
  ),

  rule(
    id('flags-02778'),
    'Unless it is imageless, a framebuffer gets a live view for each attachment.',
    (framebuffer) => {
      const { imageless, views, pass } = framebuffer;
      // Android may leave out the color image of an external format resolve.
      const allowsNull = pass?.attachments.items.some(({ struct }) =>
        chainOf(struct).structs.some(({ type }) => type === 'VkExternalFormatANDROID'),
      );
      return (
        imageless === false && [
          brokenArray(views),
          views.indexed.map(
            (view, index) =>
              !allowsNull &&
              view.state === 'null' && { at: view, message: `The view for attachment ${index} is VK_NULL_HANDLE.` },
          ),
        ]
      );
    },
  ),

  ...SIZES.flatMap(([size, zeroId, limitId, limit]) => [
    rule(zeroId, `A framebuffer's ${size} is above zero.`, (framebuffer) => {
      const fix = size === 'layers' ? setTo(framebuffer.layers, 1, 'safe') : undefined;
      return zeroSize(framebuffer[size], `The framebuffer's ${size}`, 'it must be at least 1', fix);
    }),
    deviceRule(limitId, `A framebuffer's ${size} stays within ${limit}.`, (framebuffer, target) =>
      overLimit(target, limit, framebuffer[size], `The framebuffer's ${size}`),
    ),
  ]),

  rule(id('renderPass-02531'), 'The framebuffer of a multiview pass has one layer.', ({ pass, passHandle, layers }) => {
    const mask = pass && widestViewMask(pass.subpasses.items);
    return (
      mask &&
      isNot(layers, 1) && {
        at: layers,
        message: `layers is ${show(layers)}, but with multiview it must be 1: the view masks select the layers.`,
        notes: [...note(mask, 'A view mask is set here.'), ...passNote(passHandle)],
        fix: setTo(layers, 1, 'safe'),
      }
    );
  }),

  deviceRule(
    id('flags-03189'),
    'An imageless framebuffer needs its feature.',
    ({ imageless, flags }, target) => imageless && needsFeature(target, 'imagelessFramebuffer', flags, IMAGELESS),
  ),

  rule(
    id('flags-03190'),
    'An imageless framebuffer describes its images in a chained VkFramebufferAttachmentsCreateInfo.',
    ({ imageless, flags, struct }) =>
      imageless &&
      lacksChained(struct, 'VkFramebufferAttachmentsCreateInfo') && {
        at: flags,
        message: `${IMAGELESS} is set, but pNext holds no VkFramebufferAttachmentsCreateInfo.`,
      },
  ),

  rule(
    id('flags-03191'),
    'An imageless framebuffer describes all of its attachments, or none.',
    ({ imageInfos, views }) =>
      imageInfos &&
      !is(imageInfos.count, 0) &&
      differ(imageInfos.count, views.count) && {
        at: imageInfos.count,
        message: `attachmentImageInfoCount is ${imageInfos.length}, but the framebuffer has ${counted(views.length, 'attachment')}.`,
        notes: note(views.count, 'attachmentCount is set here.'),
      },
  ),
];
