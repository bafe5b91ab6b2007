import { DENSITY, RATE } from '../../support/pass-source';
import { V2, fires, silent, targetOf } from './table';

describe('fragment density maps', () => {
  const map = `${DENSITY} density.fragmentDensityMapAttachment`;
  const layered = 'VK_RENDER_PASS_CREATE_PER_LAYER_FRAGMENT_DENSITY_BIT_VALVE';
  fires('02548', `${map}.attachment = <0 / 2>;`);
  fires('02549', `${map}.layout = <SHADER_READ_ONLY / GENERAL>;`, { fix: '.layout = FRAGMENT_DENSITY_MAP' });
  fires('02550', `${DENSITY} at[2].loadOp = <CLEAR / LOAD>;`, { fix: 'loadOp = LOAD' });
  fires('02550', `${DENSITY} at[2].initialLayout = UNDEFINED; at[2].loadOp = <LOAD_OP_NONE / LOAD_OP_DONT_CARE>;`);
  fires('02551', `${DENSITY} at[2].storeOp = <STORE_OP_STORE / STORE_OP_DONT_CARE>;`);
  silent('any layout for an unused map', `${map}.attachment = UNUSED; ${map}.layout = UNDEFINED;`);
  fires('10828/10829', `info.flags = <${layered} / 0>;`, { target: targetOf() });
  const features = { FragmentDensityMapLayeredFeaturesVALVE: { fragmentDensityMapLayered: true } };
  silent('a layered map with its feature', `info.flags = ${layered};`, { target: targetOf({ features }) });
});

describe('shading rate attachments', () => {
  const size = `${RATE} rates.shadingRateAttachmentTexelSize`;
  fires('/04585', `${RATE} rate.layout = GENERAL; color[0].layout = GENERAL; rate.attachment = <0 / 2>;`);
  fires('/09387', `${RATE} at[2].loadOp = <CLEAR / LOAD>;`);
  fires('/04524', `${RATE} rate.layout = <SHADER_READ_ONLY / GENERAL>;`);
  fires('/04525', `${size}.width = <12 / 8>;`);
  fires('/04528', `${size}.height = <0 / 1>;`);
  silent('any size without an attachment', `${size}.width = 0; rates.pFragmentShadingRateAttachment = NULL;`, V2);

  const withRatio = (ratio: number) => ({
    target: targetOf({
      properties: {
        FragmentShadingRatePropertiesKHR: {
          minFragmentShadingRateAttachmentTexelSize: { width: 8, height: 4 },
          maxFragmentShadingRateAttachmentTexelSize: { width: 32, height: 64 },
          maxFragmentShadingRateAttachmentTexelSizeAspectRatio: ratio,
        },
      },
    }),
  });
  fires('/04526', `${size}.width = <64 / 32>;`, withRatio(8));
  fires('/04527', `${size}.width = <4 / 8>;`, withRatio(8));
  fires('/04529', `${size}.height = <128 / 64>;`, withRatio(8));
  fires('/04530', `${size}.height = <2 / 4>;`, withRatio(8));
  fires('/04531', `${size}.width = <32 / 16>;`, withRatio(1));
  fires('/04532', `${size}.height = <64 / 32>;`, withRatio(2));
});

describe('tile shading', () => {
  const [enable, perTile] = ['ENABLE', 'PER_TILE_EXECUTION'].map(
    (name) => `VK_TILE_SHADING_RENDER_PASS_${name}_BIT_QCOM`,
  );
  const apronFlag = 'VK_SUBPASS_DESCRIPTION_TILE_SHADING_APRON_BIT_QCOM';
  const off = 'info.pNext = &tiles;';
  const on = `${off} tiles.flags = ${enable};`;
  const device = (...features: string[]) => ({
    target: targetOf({
      features: {
        TileShadingFeaturesQCOM: Object.fromEntries(['tileShading', ...features].map((name) => [name, true])),
      },
      properties: { TileShadingPropertiesQCOM: { maxApronSize: 2 } },
    }),
  });
  const anyApron = device('tileShadingApron', 'tileShadingAnisotropicApron');

  fires('10658', `${off} tiles.flags = <${enable} / 0>;`, { target: targetOf() });
  fires('10659', `${off} tiles.tileApronSize.width = 1; tiles.flags = <0 / ${enable}>;`, { at: '1' });
  fires('10659', `${on} tiles.tileApronSize.height = <1 / 0>;`, device('tileShadingAnisotropicApron'));
  fires('10660', `${off} tiles.flags = ${perTile} | <0 / ${enable}>;`, { at: perTile });
  fires('10660', `${off} tiles.flags = ${enable} | <${perTile} / 0>;`, device());
  silent(
    'per-tile execution with one of its features',
    `${off} tiles.flags = ${enable} | ${perTile};`,
    device('tileShadingPerTileDraw'),
  );
  fires(
    '10661',
    `${on} tiles.tileApronSize.width = 1; tiles.tileApronSize.height = <2 / 1>;`,
    device('tileShadingApron'),
  );
  fires('10662', `${on} tiles.tileApronSize.width = <3 / 2>;`, anyApron);
  fires('10663', `${on} tiles.tileApronSize.height = <3 / 2>;`, anyApron);
  fires('10683', `${on} sub[0].flags = ${apronFlag}; tiles.tileApronSize.width = <0 / 1>;`, { at: apronFlag });
  fires('10683', `sub[0].flags = <${apronFlag} / 0>;`);
  silent('an apron that an unknown chain may give', `sub[0].flags = ${apronFlag}; info.pNext = elsewhere;`);
  fires('10648/10651', `${off} tiles.pNext = &density; tiles.flags = <${enable} / 0>;`);

  const undefinedResolve = `${off} sub[0].pResolveAttachments = resolve; at[2].format = VK_FORMAT_UNDEFINED;`;
  const inVersion1 = '06698/ 00848/';
  fires('10647/', `${undefinedResolve} tiles.flags = <${enable} / 0>;`, { also: inVersion1, instead: inVersion1 });
  fires('/10650', `${undefinedResolve} at[2].pNext = &external; tiles.flags = <${enable} / 0>;`);
});
