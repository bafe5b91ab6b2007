import {
  DENSITY,
  DEPTH_RESOLVE,
  INPUT,
  NO_COLOR,
  NO_DEPTH,
  RESOLVE,
  SINGLE,
  TWO_COLORS,
} from '../../support/pass-source';
import { V2, fires, gives, silent, targetOf } from './table';

describe('sample counts', () => {
  const colors = `${NO_DEPTH} ${TWO_COLORS} at[0].samples = X4;`;
  fires('09430/06869', `${colors} at[2].samples = <X2 / X4>;`, { also: '/06872', fix: 'at[2].samples = X4' });
  fires('01418/06872', 'at[0].samples = X4; at[1].samples = <X1 / X4>;', { fix: 'at[1].samples = X4' });
  fires('01418/06872', `${TWO_COLORS} at[1].samples = <X4 / X1>;`);
  silent('a count that is no sample count, which has its own rule', 'at[0].samples = X4; at[1].samples = 0;');

  for (const extension of ['VK_AMD_mixed_attachment_samples', 'VK_NV_framebuffer_mixed_samples']) {
    fires('09431/09456', 'at[0].samples = X4; at[1].samples = <X2 / X8>;', {
      target: targetOf({ extensions: [extension] }),
    });
  }
  const features = { MultisampledRenderToSingleSampledFeaturesEXT: { multisampledRenderToSingleSampled: true } };
  gives('lifts only the version 2 rules for multisampledRenderToSingleSampled', '09430/', colors, {
    target: targetOf({ features }),
  });
  silent('mixed counts beside an unknown chain', `${colors} sub[0].pNext = elsewhere;`, V2);
  gives('trusts the target over the chain', '/06869 /06872', `${colors} ${SINGLE}`, { ...V2, target: targetOf() });

  fires('/06870', `${SINGLE} at[0].samples = <X2 / X4>;`);
  fires('/06878', `${SINGLE} single.rasterizationSamples = <X1 / X2>;`);
  fires('/06871', `${SINGLE} single.pNext = <NULL / &modes>;`, { at: '&single', unknown: 'elsewhere' });
  fires(
    '/06871',
    `${SINGLE} modes.pDepthStencilResolveAttachment = &depthResolve; depthResolve.attachment = <3 / UNUSED>;`,
    { also: '/03179' },
  );
  silent(
    'a struct that is switched off',
    'sub[0].pNext = &single; single.multisampledRenderToSingleSampledEnable = VK_FALSE;',
    V2,
  );

  const counts = (...numbers: number[]) => numbers.map((count) => `VK_SAMPLE_COUNT_${count}_BIT`);
  const limits = {
    framebufferColorSampleCounts: counts(1, 4, 8),
    framebufferDepthSampleCounts: counts(1, 4),
    framebufferStencilSampleCounts: counts(1, 4),
  };
  const target = targetOf({ properties: { Properties: { limits } } });
  fires('08745', 'at[2].samples = <X2 / X8>;', { target, message: /only 1, 4 or 8/ });
  fires('08745', `${NO_COLOR} at[1].format = unknown; at[1].samples = <X8 / X4>;`, { target });
  silent('any count where the target states none', 'at[2].samples = X2;', { target: targetOf() });
});

describe('color resolves', () => {
  fires('00847/09335', `${RESOLVE} color[0].attachment = <UNUSED / 0>;`, { at: '2' });
  fires('00848/09338', `${RESOLVE} ${NO_DEPTH} at[0].samples = <X1 / X2>;`);
  fires('00849/03067', `${RESOLVE} at[2].samples = <X4 / X1>;`, { fix: 'at[2].samples = X1' });
  fires('00849/03067', `${RESOLVE} resolve[0].attachment = <0 / 2>;`);
  fires('00849/03067', `${RESOLVE} sub[0].pResolveAttachments = <color / resolve>;`, { unknown: 'elsewhere' });
  fires('00849/03067', `${RESOLVE} at[0].samples = unknown; at[2].samples = <unknown / X1>;`, {
    unknown: 'countOfTarget()',
  });
  fires('00850/09339', `${RESOLVE} at[2].format = <R8G8B8A8_SRGB / R8G8B8A8_UNORM>;`, {
    fix: 'at[2].format = R8G8B8A8_UNORM',
  });
  silent('an unused resolve of one sample', 'sub[0].pResolveAttachments = resolve; resolve[0].attachment = UNUSED;');
  silent('an entry past colorAttachmentCount', `${RESOLVE} resolve[1].attachment = 1;`);
  gives(
    'reports a missing format only as that',
    '06698/09332 /09334',
    `${RESOLVE} at[2].format = VK_FORMAT_UNDEFINED;`,
  );
});

describe('resolves into external formats', () => {
  const external = 'sub[0].pResolveAttachments = resolve; at[2].format = VK_FORMAT_UNDEFINED; at[2].pNext = &external;';
  const features = { ExternalFormatResolveFeaturesANDROID: { externalFormatResolve: true } };
  const withNullColor = (value: boolean) =>
    targetOf({
      features,
      properties: { ExternalFormatResolvePropertiesANDROID: { nullColorAttachmentWithExternalFormatResolve: value } },
    });
  silent('one without a target', external, V2);
  gives('rejects one where the target lacks the feature', '/09332 /09338', external, { ...V2, target: targetOf() });
  gives('lifts the version 2 rules where the target has it', '00848/', 'sub[0].pResolveAttachments = resolve;', {
    target: targetOf({ features }),
  });
  fires('/09334', `${external} external.externalFormat = <0 / 1>;`);
  fires('/09336', `${external} color[0].attachment = <UNUSED / 0>;`, { target: withNullColor(false) });
  fires('/09337', `${external} color[0].attachment = <0 / UNUSED>;`, { target: withNullColor(true) });
  fires('/09344', `${external} color[1].attachment = UNUSED; sub[0].colorAttachmentCount = <2 / 1>;`);
  fires('/09345', `${external} ${NO_DEPTH} at[0].samples = <X4 / X1>;`);
  fires('/09346', `${external} VIEWS(0) = <3 / 0>;`);
  fires('/09347', `${external} sub[0].pNext = &rates; rate.attachment = <3 / UNUSED>;`);
  fires(
    '/09348',
    `${external} ${INPUT} input[0].layout = GENERAL; resolve[0].layout = GENERAL; input[0].aspectMask = <ASPECT_PLANE_0 / ASPECT_COLOR>;`,
  );
  fires('/09331', `${external} ${DENSITY} density.fragmentDensityMapAttachment.attachment = <3 / UNUSED>;`);
});

describe('depth/stencil resolves', () => {
  fires('/03177', `${DEPTH_RESOLVE} sub[0].pDepthStencilAttachment = <NULL / &depth>;`, { unknown: 'elsewhere' });
  fires('/03177', `${DEPTH_RESOLVE} depth.attachment = <UNUSED / 1>;`);
  fires('/03179', `${DEPTH_RESOLVE} ${NO_COLOR} at[1].samples = <X1 / X2>;`);
  fires('/03180', `${DEPTH_RESOLVE} at[3].samples = <X4 / X1>;`);
  fires('/03181', `${DEPTH_RESOLVE} at[3].format = <D32_SFLOAT / X8_D24_UNORM_PACK32>;`, {
    message: /24-bit UNORM depth.*32-bit SFLOAT depth/,
  });
  fires('/03182', `${DEPTH_RESOLVE} at[1].format = D16_UNORM; at[3].format = <D16_UNORM_S8_UINT / D16_UNORM>;`);
  silent(
    'a preserved attachment that only a chained structure names',
    `${DEPTH_RESOLVE} kept[0] = 3; sub[0].preserveAttachmentCount = 1; sub[0].pPreserveAttachments = kept;`,
    V2,
  );
  silent('an unused resolve without depth', `${DEPTH_RESOLVE} ${NO_DEPTH} depthResolve.attachment = UNUSED;`, V2);

  const device = (independentResolve: boolean, independentResolveNone: boolean) => ({
    target: targetOf({
      properties: {
        DepthStencilResolveProperties: {
          supportedDepthResolveModes: ['VK_RESOLVE_MODE_SAMPLE_ZERO_BIT', 'VK_RESOLVE_MODE_AVERAGE_BIT'],
          supportedStencilResolveModes: ['VK_RESOLVE_MODE_SAMPLE_ZERO_BIT', 'VK_RESOLVE_MODE_MIN_BIT'],
          independentResolve,
          independentResolveNone,
        },
      },
    }),
  });
  for (const [setup, none, depth, stencil, identical, identicalOrNone] of [
    [DEPTH_RESOLVE, '/03178', '/03183', '/03184', '/03185', '/03186'],
    [SINGLE, '/06873', '/06874', '/06875', '/06876', '/06877'],
  ]) {
    fires(none, `${setup} modes.stencilResolveMode = MODE_NONE; modes.depthResolveMode = <MODE_NONE / MODE_MAX>;`);
    fires(depth, `${setup} modes.depthResolveMode = <MODE_MIN / MODE_AVERAGE>;`, device(true, true));
    fires(stencil, `${setup} modes.stencilResolveMode = <MODE_MAX / MODE_NONE>;`, device(true, true));
    fires(identical, `${setup} modes.stencilResolveMode = <MODE_NONE / MODE_SAMPLE_ZERO>;`, device(false, false));
    fires(identicalOrNone, `${setup} modes.stencilResolveMode = <MODE_MIN / MODE_NONE>;`, device(false, true));
    const depthOnly = `${setup} at[1].format = D16_UNORM; at[3].format = D16_UNORM; modes.stencilResolveMode = MODE_MAX;`;
    silent('any stencil mode for a format without stencil', depthOnly, { ...V2, ...device(false, false) });
  }
});
