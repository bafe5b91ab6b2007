// Where the spec demands an order that the layer does not check. docs/hazards.md gives the reason for each.
import type { Attachment, Pass } from '../pass';

export const EXCEPTIONS: Record<string, (message: string, attachment: Attachment, pass: Pass) => boolean> = {
  'an access after a resolve in an earlier subpass': (message) =>
    /(is not ordered after|races) the resolve write /.test(message),
  'an input read or a resolve in an unchanged layout': (message) =>
    /^The (input attachment read|resolve write) .* is not ordered after the (?!\w+ transition)/.test(message),
  'a racing transition back to the initial layout': (message, { initialLayout }) =>
    message.startsWith('The layout transition ') && message.includes(` to VK_IMAGE_LAYOUT_${initialLayout} races `),
  'a transfer under ALL_GRAPHICS': (message, _, { dependencies }) => {
    const [, index, mask] = /transfer read.*: dependency (\d+) .*TRANSFER_BIT in (\w+)/.exec(message) ?? [];
    const dependency = dependencies[Number(index)];
    return (dependency?.barrier ?? dependency)?.[mask as 'srcStageMask' | 'dstStageMask'].includes('ALL_GRAPHICS');
  },
};
