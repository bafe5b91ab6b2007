// Qualcomm's tile shading. Its struct also extends VkRenderingInfo, and its own rules hold there too.
import type { Reference, RenderPass } from '../../model/render-pass';
import { chained, differ, hasAny, is, lacks, lacksChained, scalarAt, show } from '../../model/values';
import type { Scalar } from '../../model/values';
import { constant } from '../../vulkan/constants';
import type { Target } from '../../vulkan/target';
import type { Report, Rule } from '../rule';
import { passIds, passRule, subpassIds, subpassRule } from './define';
import type { Tail, Twins } from './define';
import { externalResolves } from './external-formats';
import { extentAt } from './queries';
import { capital, subpassName, targetLacks, targetLimit, useClause, useNote, valueNote } from './wording';

const TILE_SHADING = 'VkRenderPassTileShadingCreateInfoQCOM';
const ENABLE = 'VK_TILE_SHADING_RENDER_PASS_ENABLE_BIT_QCOM';
const PER_TILE = 'VK_TILE_SHADING_RENDER_PASS_PER_TILE_EXECUTION_BIT_QCOM';
const APRON = 'VK_SUBPASS_DESCRIPTION_TILE_SHADING_APRON_BIT_QCOM';

type TileShading = Readonly<Record<'flags' | 'width' | 'height', Scalar>>;

function infoRule(
  tail: Tail<typeof TILE_SHADING>,
  summary: string,
  device: Rule['device'],
  check: (info: TileShading, target?: Target) => Report | false | undefined,
): Rule {
  const code = `VUID-${TILE_SHADING}-${tail}` as const;
  return {
    ids: [code],
    summary,
    device,
    struct(struct, context) {
      if (struct.type !== TILE_SHADING) return;
      const report = check({ flags: scalarAt(struct, 'flags'), ...extentAt(struct, 'tileApronSize') }, context.target);
      if (report) context.report({ ...report, code });
    },
  };
}

/** Why a part of tile shading is out of reach: it is off as a whole, or the target has none of these features. */
function obstacle(flags: Scalar, target: Target | undefined, ...features: string[]): string | undefined {
  if (lacks(flags, ENABLE)) return `flags lacks ${ENABLE}`;
  if (!target || features.some((feature) => target.feature(feature) !== false)) return undefined;
  return `${targetLacks(target)} the ${features.join(' or ')} feature`;
}

function apronLimitRule(tail: Tail<typeof TILE_SHADING>, side: 'width' | 'height'): Rule {
  return infoRule(tail, `The ${side} of the tile apron cannot be above maxApronSize.`, 'required', (info, target) => {
    const size = info[side];
    const limit = target?.limit('maxApronSize');
    if (!target || limit === undefined || (size.value ?? 0) <= limit) return undefined;
    return {
      at: size,
      message: `tileApronSize.${side} is ${size.value}, but ${targetLimit(target, 'maxApronSize', limit)}.`,
    };
  });
}

function exclusionRule(ids: Twins, what: string, find: (pass: RenderPass) => Reference | undefined): Rule {
  return passRule({ ids, summary: `A render pass with tile shading cannot have ${what}.` }, (pass, context) => {
    const info = chained(pass.struct, TILE_SHADING);
    const flags = info && scalarAt(info, 'flags');
    const use = flags && hasAny(flags, ENABLE) && find(pass);
    if (!use) return;
    const message = `Tile shading cannot be combined with ${what}, but ${useClause(use)}.`;
    context.report({ at: flags, bits: constant(ENABLE), message, notes: [useNote(use)] });
  });
}

export const tileShadingRules: readonly Rule[] = [
  infoRule('tileShading-10658', 'Tile shading needs the tileShading feature.', 'required', ({ flags }, target) => {
    const why = hasAny(flags, ENABLE) && obstacle(flags, target, 'tileShading');
    return why ? { at: flags, bits: constant(ENABLE), message: `flags holds ${ENABLE}, but ${why}.` } : undefined;
  }),
  infoRule(
    'flags-10659',
    'A tile apron needs tile shading to be on, and the tileShadingApron feature.',
    'optional',
    ({ flags, width, height }, target) => {
      const side = [width, height].find(({ ones }) => ones !== 0n);
      const why = side && obstacle(flags, target, 'tileShadingApron');
      return why
        ? { at: side, message: `tileApronSize.${side.member} is ${show(side)} and must be 0, because ${why}.` }
        : undefined;
    },
  ),
  infoRule(
    'flags-10660',
    'Per-tile execution needs tile shading to be on, and a feature for per-tile draws or dispatches.',
    'optional',
    ({ flags }, target) => {
      const why =
        hasAny(flags, PER_TILE) && obstacle(flags, target, 'tileShadingPerTileDraw', 'tileShadingPerTileDispatch');
      return why ? { at: flags, bits: constant(PER_TILE), message: `${PER_TILE} is set, but ${why}.` } : undefined;
    },
  ),
  infoRule(
    'tileShadingAnisotropicApron-10661',
    'A tile apron whose width and height differ needs the tileShadingAnisotropicApron feature.',
    'required',
    ({ width, height }, target) =>
      differ(width, height) &&
      target?.feature('tileShadingAnisotropicApron') === false && {
        at: height,
        message: `tileApronSize is ${width.value} by ${height.value}, but ${targetLacks(target)} the tileShadingAnisotropicApron feature that unequal sides need.`,
        notes: [valueNote(width)],
      },
  ),
  apronLimitRule('tileApronSize-10662', 'width'),
  apronLimitRule('tileApronSize-10663', 'height'),
  exclusionRule(
    passIds('pResolveAttachments-10647', 'pResolveAttachments-10650'),
    'a resolve into VK_FORMAT_UNDEFINED',
    ({ subpasses }) => subpasses.items.flatMap(externalResolves)[0],
  ),
  exclusionRule(
    passIds('fragmentDensityMapAttachment-10648', 'fragmentDensityMapAttachment-10651'),
    'a fragment density map',
    ({ densityMap }) => (densityMap?.isUsed ? densityMap : undefined),
  ),
  subpassRule(
    {
      ids: subpassIds('flags-10683'),
      summary: 'A subpass can use the tile apron only if the render pass gives it a size.',
    },
    (subpass, context, { struct }) => {
      if (!hasAny(subpass.flags, APRON)) return;
      const info = chained(struct, TILE_SHADING);
      const size = info && extentAt(info, 'tileApronSize');
      if (size ? !is(size.width, 0) || !is(size.height, 0) : !lacksChained(struct, TILE_SHADING)) return;
      context.report({
        at: subpass.flags,
        bits: constant(APRON),
        message: `${capital(subpassName(subpass))} has ${APRON}, but ${size ? 'tileApronSize is 0 by 0' : `no ${TILE_SHADING} gives the render pass an apron`}.`,
        notes: size && [valueNote(size.width, 'tileApronSize')],
      });
    },
  ),
];
