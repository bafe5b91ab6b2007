import {
  INPUT,
  NO_DEPTH,
  RATE,
  RESOLVE,
  DEPTH_RESOLVE,
  THREE_SUBPASSES,
  TWO_SUBPASSES,
} from '../../support/pass-source';
import { V2, fires, gives, silent, targetOf } from './table';

describe('initial and final layouts', () => {
  const misfits = [
    ['03280', '03282', 'R8G8B8A8_UNORM', 'DEPTH_STENCIL_ATTACHMENT / COLOR_ATTACHMENT'],
    ['03280', '03282', 'R8G8B8A8_UNORM', 'DEPTH_STENCIL_READ_ONLY / SHADER_READ_ONLY'],
    ['06487', '06488', 'R8G8B8A8_UNORM', 'DEPTH_READ_ONLY_STENCIL_ATTACHMENT / READ_ONLY'],
    ['03286', '03287', 'R8G8B8A8_UNORM', 'DEPTH_ATTACHMENT / ATTACHMENT'],
    ['03281', '03283', 'D16_UNORM', 'COLOR_ATTACHMENT / DEPTH_STENCIL_ATTACHMENT'],
    ['06906', '06907', 'D24_UNORM_S8_UINT', 'STENCIL_READ_ONLY / DEPTH_STENCIL_READ_ONLY'],
    ['03290', '03291', 'X8_D24_UNORM_PACK32', 'STENCIL_ATTACHMENT / DEPTH_ATTACHMENT'],
    ['03292/06247', '03293/06248', 'S8_UINT', 'DEPTH_ATTACHMENT / STENCIL_ATTACHMENT'],
    ['06242/06249', '06243/06250', 'D32_SFLOAT_S8_UINT', 'DEPTH_READ_ONLY / DEPTH_STENCIL_READ_ONLY'],
  ];
  for (const [initial, final, format, choice] of misfits) {
    fires(initial, `at[2].format = ${format}; at[2].initialLayout = <${choice}>;`);
    fires(final, `at[2].format = ${format}; at[2].finalLayout = <${choice}>;`);
  }
  fires('00843', 'at[0].finalLayout = <UNDEFINED / PRESENT_SRC_KHR>;', { fix: 'finalLayout = COLOR_ATTACHMENT' });
  fires('00843', 'at[1].finalLayout = <PREINITIALIZED / GENERAL>;');
  fires('00843', 'at[2].finalLayout = <ZERO_INITIALIZED_EXT / GENERAL>;');

  const runTime = 'at[0].format = unknown; at[1].format = unknown; at[2].format = unknown;';
  gives(
    'takes the kind of a run-time format from its use',
    '03282 03283',
    `${runTime} at[0].finalLayout = DEPTH_STENCIL_ATTACHMENT; at[1].finalLayout = COLOR_ATTACHMENT;`,
  );
  silent(
    'any layout for a run-time format that is only read',
    `${runTime} ${INPUT} at[2].finalLayout = DEPTH_STENCIL_READ_ONLY;`,
  );
  silent('a depth-only layout for a run-time depth format', `${runTime} at[1].finalLayout = DEPTH_ATTACHMENT;`);
  silent(
    'a depth-only layout beside stencil layouts',
    'at[1].pNext = &stencils; at[1].finalLayout = DEPTH_ATTACHMENT;',
    V2,
  );
  silent(
    'a depth-only layout beside an unknown chain',
    'at[1].pNext = elsewhere; at[1].finalLayout = DEPTH_ATTACHMENT;',
    V2,
  );

  const stencils = 'at[1].pNext = &stencils;';
  fires('/03308', `${stencils} stencils.stencilInitialLayout = <DEPTH_STENCIL_READ_ONLY / UNDEFINED>;`, {
    fix: '= STENCIL_READ_ONLY',
  });
  fires('/03309', `${stencils} stencils.stencilFinalLayout = <DEPTH_ATTACHMENT / STENCIL_ATTACHMENT>;`);
  fires('/03310', `${stencils} stencils.stencilFinalLayout = <UNDEFINED / STENCIL_READ_ONLY>;`);
});

describe('layouts that need a feature', () => {
  const gates = [
    ['03284', '03285', '03313', 'DEPTH_ATTACHMENT', 'Vulkan12Features', 'separateDepthStencilLayouts'],
    ['06908', '06909', '06910', 'ATTACHMENT', 'Vulkan13Features', 'synchronization2'],
    [
      '07309',
      '07310',
      '07311',
      'ATTACHMENT_FEEDBACK_LOOP',
      'AttachmentFeedbackLoopLayoutFeaturesEXT',
      'attachmentFeedbackLoopLayout',
    ],
    ['09544', '09545', '09546', 'RENDERING_LOCAL_READ', 'Vulkan14Features', 'dynamicRenderingLocalRead'],
  ];
  for (const [initial, final, reference, layout, struct, feature] of gates) {
    const places = [
      [initial, 'at[1].initialLayout'],
      [final, 'at[1].finalLayout'],
      [reference, 'depth.layout'],
    ];
    for (const [id, place] of places) {
      const options = { target: targetOf(), message: new RegExp(`does not support the ${feature}`) };
      fires(id, `at[1].format = D16_UNORM; ${place} = <${layout} / GENERAL>;`, options);
    }
    const all = `at[1].format = D16_UNORM; ${places.map(([, place]) => `${place} = ${layout};`).join(' ')}`;
    silent(`${layout} without a target`, all);
    silent(`${layout} with ${feature}`, all, { target: targetOf({ features: { [struct]: { [feature]: true } } }) });
  }
  fires('06909', 'at[0].finalLayout = <READ_ONLY / GENERAL>;', {
    target: targetOf({ kind: 'floor' }),
    message: /does not guarantee/,
  });
  silent('a separate layout in an unused reference', 'depth.attachment = UNUSED; depth.layout = DEPTH_ATTACHMENT;', {
    target: targetOf(),
  });
  gives(
    'gates other layouts even in an unused reference',
    '06910',
    'depth.attachment = UNUSED; depth.layout = ATTACHMENT;',
    { target: targetOf() },
  );
});

describe('loading', () => {
  fires('06699', 'at[0].loadOp = LOAD; at[0].initialLayout = <UNDEFINED / COLOR_ATTACHMENT>;', {
    fix: 'initialLayout = GENERAL',
  });
  fires('06699', 'at[1].initialLayout = UNDEFINED; at[1].loadOp = <LOAD / CLEAR>;');
  const stencilLoad = 'at[1].initialLayout = UNDEFINED; at[1].stencilLoadOp = LOAD;';
  fires('06700/06704', `${stencilLoad} at[1].format = <D32_SFLOAT_S8_UINT / D32_SFLOAT>;`, {
    at: 'LOAD',
    fix: 'stencilLoadOp = LOAD_OP_DONT_CARE',
  });
  fires(
    '/06705',
    `${stencilLoad} at[1].pNext = &stencils; stencils.stencilInitialLayout = <UNDEFINED / STENCIL_ATTACHMENT>;`,
  );
  silent('a stencil load beside an unknown chain', `${stencilLoad} at[1].pNext = elsewhere;`, V2);

  const load = (index: number) => `at[${index}].loadOp = LOAD; at[${index}].initialLayout = UNDEFINED;`;
  silent('loadOp on a stencil-only format', `${load(1)} at[1].format = S8_UINT;`);
  gives('judges a run-time format that is used as color', '06699', `${load(0)} at[0].format = unknown;`);
  gives('judges a run-time format that is used as depth', '06699', `${load(1)} at[1].format = unknown;`);
  gives(
    'judges a run-time format that is presented',
    '06699',
    `${load(2)} at[2].format = unknown; at[2].finalLayout = PRESENT_SRC_KHR;`,
  );
  silent('a run-time format of no known kind', `${load(2)} at[2].format = unknown;`);
  silent(
    'a run-time format that is used as stencil alone',
    `${load(1)} at[1].format = unknown; depth.layout = STENCIL_ATTACHMENT;`,
  );
});

describe('clearing', () => {
  const clears = [
    ['00836/02522', 'loadOp', 'DEPTH_STENCIL_READ_ONLY / READ_ONLY'],
    ['01566/02522', 'loadOp', 'DEPTH_READ_ONLY_STENCIL_ATTACHMENT / DEPTH_ATTACHMENT_STENCIL_READ_ONLY'],
    ['02511/02523', 'stencilLoadOp', 'DEPTH_STENCIL_READ_ONLY / GENERAL'],
    ['01567/02523', 'stencilLoadOp', 'DEPTH_ATTACHMENT_STENCIL_READ_ONLY / DEPTH_READ_ONLY_STENCIL_ATTACHMENT'],
  ];
  for (const [ids, member, choice] of clears) {
    fires(ids, `at[1].${member} = CLEAR; depth.layout = <${choice}>;`, { at: 'CLEAR', fix: `${member} = LOAD` });
  }
  fires('00846', `${INPUT} input[0].layout = GENERAL; at[2].loadOp = <CLEAR / LOAD>;`);
  fires('00846', `${INPUT} at[2].initialLayout = UNDEFINED; at[2].loadOp = <CLEAR / LOAD_OP_DONT_CARE>;`, {
    also: '00836/02522',
  });
  fires('02511/02523', `${INPUT} at[2].stencilLoadOp = <CLEAR / LOAD>;`, { fix: 'stencilLoadOp = LOAD_OP_DONT_CARE' });

  const readLater = `${TWO_SUBPASSES} at[2].loadOp = CLEAR; sub[1].inputAttachmentCount = 1; sub[1].pInputAttachments = input;`;
  gives('finds a first use in a later subpass', '00846 00836/02522', readLater);
  silent('an input that an earlier subpass wrote', `${readLater} color[0].attachment = 2;`);
  silent('an input that an earlier subpass may have written', `${readLater} color[0].attachment = unknown;`);
  silent('an input after a subpass with an unknown count', `${readLater} sub[0].colorAttachmentCount = unknown;`);
  const feedback = `${INPUT} at[2].loadOp = CLEAR; input[0].layout = GENERAL; color[0].layout = GENERAL;`;
  silent('an input that is also color', `${feedback} color[0].attachment = 2;`);
  silent('an input that may also be color', `${feedback} color[0].attachment = unknown;`);
});

describe('formats', () => {
  fires('06698/09332', 'at[0].format = <VK_FORMAT_UNDEFINED / R8_UNORM>;', { also: '/09334' });
  fires('02648/02898', 'at[0].format = <D16_UNORM / R16_UNORM>;');
  fires('02649/09343', `${RESOLVE} at[0].format = unknown; at[2].format = <D16_UNORM / R16_UNORM>;`);
  fires('02650/02900', 'at[1].format = <R8_UINT / S8_UINT>;');
  fires('/02651', `${DEPTH_RESOLVE} at[3].format = <R32_SFLOAT / D24_UNORM_S8_UINT>;`);
  fires(
    '02650/02900',
    `${TWO_SUBPASSES} ${NO_DEPTH} sub[1].pDepthStencilAttachment = &depth; depth.attachment = <0 / 1>;`,
  );
  gives(
    'reports a wrong format once for all its uses',
    '02648/02898',
    `${THREE_SUBPASSES} ${NO_DEPTH} sub[1] = sub[0]; sub[2] = sub[0]; at[0].format = D16_UNORM;`,
  );

  const formats = {
    R8G8B8A8_UNORM: ['COLOR_ATTACHMENT_BIT'],
    D24_UNORM_S8_UINT: ['DEPTH_STENCIL_ATTACHMENT_BIT'],
    R8_UINT: ['FRAGMENT_SHADING_RATE_ATTACHMENT_BIT_KHR'],
    R8G8B8_UNORM: ['SAMPLED_IMAGE_BIT'],
    R16_SFLOAT: ['STORAGE_IMAGE_BIT'],
  };
  const target = targetOf({ formats });
  fires('02647/02897', `${INPUT} at[2].format = <R8G8B8_UNORM / R8G8B8A8_UNORM>;`, { target });
  fires('02648/02898', 'at[0].format = <R8G8B8_UNORM / R8G8B8A8_UNORM>;', { target, message: /does not support/ });
  fires('02650/02900', 'at[1].format = <D16_UNORM_S8_UINT / D24_UNORM_S8_UINT>;', { target });
  fires('/04586', `${RATE} at[2].format = <R8G8B8A8_UNORM / R8_UINT>;`, { target });
  silent('any color format without a target', 'at[0].format = R8G8B8_UNORM;');

  const floor = { target: targetOf({ formats, kind: 'floor' }) };
  fires('02648/02898', 'at[0].format = <R8G8B8_UNORM / R8G8B8A8_UNORM>;', { ...floor, message: /does not guarantee/ });
  silent('a format that a floor leaves out', 'at[1].format = D16_UNORM_S8_UINT;', floor);
  silent('a use that Vulkan itself guarantees', 'at[0].format = R16_SFLOAT;', floor);
});

describe('the transfer function of a resolve', () => {
  const [skip, enable] = ['SKIP', 'ENABLE'].map(
    (verb) => `VK_ATTACHMENT_DESCRIPTION_RESOLVE_${verb}_TRANSFER_FUNCTION_BIT_KHR`,
  );
  const srgb = 'at[2].format = R8G8B8A8_SRGB;';
  const control = (value: boolean) => ({
    Maintenance10PropertiesKHR: { resolveSrgbFormatSupportsTransferFunctionControl: value },
  });
  const features = { Maintenance10FeaturesKHR: { maintenance10: true } };
  fires('11773', `${srgb} at[2].flags = ${skip} | <${enable} / 0>;`, { at: skip });
  fires('11774', `${srgb} at[2].flags = <${skip} / 0>;`, {
    target: targetOf({ features, properties: control(false) }),
  });
  fires('11775', `${srgb} at[2].flags = <${enable} / 0>;`, { target: targetOf() });
  fires('11776', `at[2].flags = ${skip}; at[2].format = <B8G8R8A8_UNORM / B8G8R8A8_SRGB>;`, { at: skip });
  fires('11777', `${srgb} at[2].flags = ${enable}; at[2].samples = <X4 / X1>;`, { at: enable });
  silent('the flag on a device that has it', `${srgb} at[2].flags = ${skip};`, {
    target: targetOf({ features, properties: control(true) }),
  });
});
