import { chain } from './table';
import type { Row } from './table';

/** Rows for the rules that a begin info and a rendering info share. */
export function renderAreaRows(holder: string, tails: string[]): Row[] {
  const [width, height, x, y, perView, perViewFeature, stripes] = tails;
  const area = `${holder}.renderArea`;
  const perViewAreas = (rect: string) => `VkRect2D rect = ${rect};
    ${chain(holder, 'VkMultiviewPerViewRenderAreasRenderPassBeginInfoQCOM', '.perViewRenderAreaCount = 1, .pPerViewRenderAreas = &rect')}`;
  const stripe = (rect: string) => `{VK_STRUCTURE_TYPE_RENDER_PASS_STRIPE_INFO_ARM, NULL, ${rect}}`;
  return [
    [width, `${area}.extent.width = [[0 => 1]];`],
    [height, `${area}.extent.height = [[0 => 1]];`],
    [height, `${area}.extent.height = [[1 => minimized]] ? 0 : 1;`],
    [
      width,
      `${area}.extent.width = 0; ${deviceArea(holder, '{{0, 0}, {8, 8}}')} link.deviceRenderAreaCount = [[0 => 1]];`,
    ],
    [x, `${area}.offset.x = [[-1 => 0]];`],
    [y, `${area}.offset.y = [[-1 => 0]];`],
    [perView, perViewAreas('{{32, 0}, {[[33 => 32]], 32}}')],
    [perViewFeature, perViewAreas('{{0, 0}, {8, 8}}'), { lacks: ['multiviewPerViewRenderAreas'] }],
    [
      stripes,
      `VkRenderPassStripeInfoARM stripes[] = {${stripe('{{0, 0}, {64, [[8 => 16]]}}')}, ${stripe('{{0, 16}, {64, 16}}')}};
      ${chain(holder, 'VkRenderPassStripeBeginInfoARM', '.stripeInfoCount = 2, .pStripeInfos = stripes')}`,
    ],
  ];
}

export function deviceArea(holder: string, rect: string) {
  return `VkRect2D rect = ${rect};
    ${chain(holder, 'VkDeviceGroupRenderPassBeginInfo', '.deviceMask = 1, .deviceRenderAreaCount = 1, .pDeviceRenderAreas = &rect')}`;
}
