import assert from 'node:assert/strict';
import {
  DENSITY,
  DEPTH_RESOLVE,
  INPUT,
  NO_DEPTH,
  RATE,
  RESOLVE,
  THREE_SUBPASSES,
  TWO_COLORS,
  TWO_SUBPASSES,
  passSource,
} from '../../support/pass-source';
import { V2, fires, found, gives, silent, targetOf } from './table';

const preserve = (subpass: number) =>
  `sub[${subpass}].preserveAttachmentCount = 1; sub[${subpass}].pPreserveAttachments = kept;`;

describe('attachment indices', () => {
  fires('00834/03051', 'color[0].attachment = <4 / 2>;', { message: /attachment 4 .* attachmentCount is 4/ });
  fires('00834/03051', 'depth.attachment = <9 / UNUSED>;');
  fires('00834/03051', 'info.attachmentCount = unknown; depth.attachment = <99 / 1>;', { message: /holds only/ });
  fires('00834/03051', `${INPUT} input[0].attachment = <4 / 2>;`);
  fires('00834/03051', `${RESOLVE} resolve[0].attachment = <4 / 2>;`);
  fires('00834/03051', `${preserve(0)} kept[0] = <4 / unknown>;`);
  fires('00834/03051', `${INPUT} info.attachmentCount = <1 / 3>;`, { fix: 'attachmentCount = 3' });
  fires('06471/06472', `${DENSITY} density.fragmentDensityMapAttachment.attachment = <4 / UNUSED>;`);
  fires('/06473', `${DEPTH_RESOLVE} depthResolve.attachment = <4 / 3>;`);
  silent('an index past the count of references', 'color[1].attachment = 9;');

  fires(
    '04438/04440',
    'at[0].format = unknown; color[0].layout = GENERAL; depth.layout = GENERAL; depth.attachment = <0 / 1>;',
  );
  fires('04438/04440', 'color[0].attachment = <1 / 0>;', { also: '02648/02898 02519/02528' });
  silent('unused color and depth', 'color[0].attachment = UNUSED; depth.attachment = UNUSED;');
});

describe('preserve lists', () => {
  const second = `${TWO_SUBPASSES} ${preserve(1)}`;
  fires('00853/03073', `${second} kept[0] = <UNUSED / 0>;`);
  fires('00854/03074', `${second} sub[1].pDepthStencilAttachment = &depth; kept[0] = <1 / 0>;`);
  fires('10915/10916', `${second} kept[0] = <2 / 0>;`);
  fires('10915/10916', `${second} kept[0] = 1; info.dependencyCount = <0 / 1>;`, { at: '1' });
  silent('a chain of preserving subpasses', `${THREE_SUBPASSES} ${preserve(1)} ${preserve(2)} kept[0] = 0;`);
  gives(
    'needs every link of the chain to hold the attachment',
    '10915/10916',
    `${THREE_SUBPASSES} ${preserve(2)} kept[0] = 0;`,
  );
  silent('a source whose references are unknown', `${second} color[0].attachment = unknown;`);
  silent('a dependency whose source is unknown', `${second} dep[0].srcSubpass = unknown;`);
});

describe('reference layouts', () => {
  const places = {
    input: `${INPUT} input[0].layout`,
    color: 'color[0].layout',
    resolve: `${RESOLVE} resolve[0].layout`,
    depth: 'depth.layout',
  };
  const forbidden = [
    ['06912', 'input', 'COLOR_ATTACHMENT', 'SHADER_READ_ONLY'],
    ['06918', 'input', 'STENCIL_ATTACHMENT', 'SHADER_READ_ONLY'],
    ['06921', 'input', 'ATTACHMENT', 'SHADER_READ_ONLY'],
    ['06913', 'color', 'SHADER_READ_ONLY', 'COLOR_ATTACHMENT'],
    ['06916', 'color', 'DEPTH_ATTACHMENT_STENCIL_READ_ONLY', 'COLOR_ATTACHMENT'],
    ['06919', 'color', 'DEPTH_READ_ONLY', 'COLOR_ATTACHMENT'],
    ['06922', 'color', 'READ_ONLY', 'COLOR_ATTACHMENT'],
    ['06914', 'resolve', 'DEPTH_STENCIL_ATTACHMENT', 'COLOR_ATTACHMENT'],
    ['06917', 'resolve', 'DEPTH_READ_ONLY_STENCIL_ATTACHMENT', 'COLOR_ATTACHMENT'],
    ['06920', 'resolve', 'STENCIL_READ_ONLY', 'COLOR_ATTACHMENT'],
    ['06923', 'resolve', 'READ_ONLY', 'COLOR_ATTACHMENT'],
    ['06915', 'depth', 'COLOR_ATTACHMENT', 'DEPTH_STENCIL_ATTACHMENT'],
    ['06915', 'depth', 'SHADER_READ_ONLY', 'DEPTH_STENCIL_READ_ONLY'],
    ['03077', 'color', 'PRESENT_SRC_KHR', 'COLOR_ATTACHMENT'],
    ['03077', 'depth', 'UNDEFINED', 'DEPTH_STENCIL_ATTACHMENT'],
  ];
  for (const [id, role, wrong, right] of forbidden) {
    fires(id, `${places[role]} = <${wrong} / GENERAL>;`, { fix: `.layout = ${right}` });
  }
  silent('any layout in an unused reference', 'depth.attachment = UNUSED; depth.layout = UNDEFINED;');
  silent('any layout in a reference that may be unused', 'depth.attachment = unknown; depth.layout = UNDEFINED;');
  fires(
    '06912',
    `${TWO_SUBPASSES} color[0].attachment = 2; sub[1].inputAttachmentCount = 1; sub[1].pInputAttachments = <color / input>;`,
    { unknown: 'elsewhere' },
  );

  const feedback = `${INPUT} input[0].attachment = 0;`;
  fires('02519/02528', `${feedback} input[0].layout = GENERAL; color[0].layout = <COLOR_ATTACHMENT / GENERAL>;`, {
    fix: 'color[0].layout = GENERAL',
  });
  fires(
    '02519/02528',
    `${INPUT} input[0] = input[1]; input[0].attachment = 1; depth.layout = DEPTH_STENCIL_READ_ONLY; input[0].layout = <SHADER_READ_ONLY / DEPTH_STENCIL_READ_ONLY>;`,
    { fix: 'input[0].layout = DEPTH_STENCIL_READ_ONLY' },
  );
  gives(
    'reports three references in two layouts once',
    '02519/02528',
    `${feedback} ${TWO_COLORS} color[1].attachment = 0;`,
  );

  const separate = 'depth.pNext = &stencil;';
  fires('/06244', 'depth.layout = DEPTH_ATTACHMENT; depth.pNext = <NULL / &stencil>;', {
    at: 'DEPTH_ATTACHMENT',
    unknown: 'elsewhere',
  });
  fires('06244/', 'depth.layout = <DEPTH_ATTACHMENT / DEPTH_STENCIL_ATTACHMENT>;', {
    fix: 'DEPTH_STENCIL_ATTACHMENT;',
  });
  fires('06245', 'depth.layout = STENCIL_ATTACHMENT; at[1].format = <D16_UNORM / S8_UINT>;', {
    at: 'STENCIL_ATTACHMENT',
  });
  fires('06246', 'at[1].format = S8_UINT; depth.layout = <DEPTH_READ_ONLY / STENCIL_READ_ONLY>;');
  fires('/06251', `${separate} at[1].format = unknown; depth.layout = <STENCIL_READ_ONLY / DEPTH_READ_ONLY>;`);
  fires('/03318', `${separate} stencil.stencilLayout = <DEPTH_STENCIL_ATTACHMENT / STENCIL_ATTACHMENT>;`);
  fires('/03318', `${separate} stencil.stencilLayout = <UNDEFINED / GENERAL>;`);
});

describe('input aspects', () => {
  const first = `${INPUT} info.pNext = &aspects;`;
  fires('01926/', `${first} aspect.subpass = <1 / 0>;`);
  fires('01927/', `${first} aspect.inputAttachmentIndex = <1 / 0>;`);
  for (const [mask, absent, metadata, memoryPlane] of [
    [`${first} aspect.aspectMask`, '01963/', '01964/', '02250/'],
    [`${INPUT} input[0].aspectMask`, '/02525', '/02801', '/04563'],
  ]) {
    fires(absent, `${mask} = <ASPECT_DEPTH / ASPECT_COLOR>;`, { fix: 'aspectMask = ASPECT_COLOR' });
    fires(absent, `at[2].format = D32_SFLOAT; ${mask} = ASPECT_DEPTH | <ASPECT_STENCIL / 0>;`, {
      fix: 'aspectMask = ASPECT_DEPTH;',
    });
    fires(absent, `at[2].format = G8_B8R8_2PLANE_420_UNORM; ${mask} = <ASPECT_PLANE_2 / ASPECT_PLANE_1>;`);
    fires(metadata, `${mask} = ASPECT_COLOR | <ASPECT_METADATA / 0>;`, { also: absent });
    fires(memoryPlane, `at[2].format = unknown; ${mask} = <ASPECT_MEMORY_PLANE_1 / ASPECT_DEPTH>;`);
  }
  fires('/02799', `${INPUT} input[0].aspectMask = <0x40000000 / 1>;`);
  fires('/02800', `${INPUT} input[0].aspectMask = <0 / 1>;`, { fix: 'aspectMask = ASPECT_COLOR' });
  silent('no aspect in an unused input', `${INPUT} input[0].aspectMask = 0; input[0].attachment = UNUSED;`, V2);
  const runTimeDepth = `${INPUT} at[1].format = unknown; input[0].attachment = 1; input[0].layout = GENERAL; depth.layout = GENERAL;`;
  fires('/02525', `${runTimeDepth} input[0].aspectMask = <ASPECT_COLOR / ASPECT_STENCIL>;`);
});

describe('subpass flags and limits', () => {
  const flag = (name: string) => `VK_SUBPASS_DESCRIPTION_${name}`;
  const [custom, xOnly, perView] = [
    'CUSTOM_RESOLVE_BIT_EXT',
    'PER_VIEW_POSITION_X_ONLY_BIT_NVX',
    'PER_VIEW_ATTRIBUTES_BIT_NVX',
  ].map(flag);
  const transform = 'info.flags = VK_RENDER_PASS_CREATE_TRANSFORM_BIT_QCOM;';
  fires(
    '04952/04953',
    'sub[0].pipelineBindPoint = <VK_PIPELINE_BIND_POINT_COMPUTE / VK_PIPELINE_BIND_POINT_SUBPASS_SHADING_HUAWEI>;',
    { fix: 'VK_PIPELINE_BIND_POINT_GRAPHICS' },
  );
  fires('00856/03076', `sub[0].flags = ${xOnly} | <0 / ${perView}>;`, { at: xOnly, fix: perView });
  fires('03341/04907', `${RESOLVE} sub[0].flags = ${custom}; resolve[0].attachment = <2 / UNUSED>;`);
  fires('/04908', `${DEPTH_RESOLVE} sub[0].flags = ${custom}; depthResolve.attachment = <3 / UNUSED>;`);
  fires('03343/04909', `${TWO_SUBPASSES} sub[0].flags = ${custom}; dep[0].dstSubpass = <1 / VK_SUBPASS_EXTERNAL>;`, {
    at: '0',
  });
  fires('02868/', `${INPUT} ${transform} input[0].attachment = <2 / UNUSED>;`);
  fires('/04521', `${RATE} ${transform} rate.attachment = <2 / UNUSED>;`);

  const properties = { Properties: { limits: { maxColorAttachments: 1, maxPerStageDescriptorInputAttachments: 1 } } };
  const target = targetOf({ properties });
  fires('00845', 'sub[0].colorAttachmentCount = <2 / 1>;', { target, message: /maxColorAttachments is 1/ });
  fires('00845', 'sub[0].colorAttachmentCount = <2 / 1>;', {
    target: targetOf({ properties, kind: 'floor' }),
    message: /not guaranteed/,
  });
  fires('12293', `${INPUT} sub[0].inputAttachmentCount = <2 / 1>;`, { target });
  silent('any count where the target states no limit', TWO_COLORS, { target: targetOf() });
});

describe('subpasses that share an attachment', () => {
  const reads = (subpass: number) =>
    `color[0].attachment = 2; sub[${subpass}].inputAttachmentCount = 1; sub[${subpass}].pInputAttachments = input;`;
  fires('/03049', `${TWO_SUBPASSES} ${reads(1)} info.dependencyCount = <0 / 1>;`, {
    at: '{VK_STRUCTURE_TYPE_SUBPASS_DESCRIPTION_2, NULL, 0}',
  });
  silent('a chain through another subpass', `${THREE_SUBPASSES} ${reads(2)}`, V2);
  silent(
    'two readers',
    `info.subpassCount = 2; ${INPUT} sub[1].inputAttachmentCount = 1; sub[1].pInputAttachments = input;`,
    V2,
  );
  const depthTwice = 'info.subpassCount = 2; sub[1].pDepthStencilAttachment = &depth;';
  gives('counts a depth load as a write', '/03049', depthTwice, V2);
  silent('read-only depth in both', `${depthTwice} depth.layout = DEPTH_STENCIL_READ_ONLY;`, V2);
  silent('depth that only draws could write', `${depthTwice} at[1].loadOp = LOAD; at[1].storeOp = STORE_OP_NONE;`, V2);
  silent('subpasses that render different views', `${depthTwice} VIEWS(0) = 1; VIEWS(1) = 2;`, V2);
  gives('reports one missing dependency once', '/03049', 'info.subpassCount = 2; sub[1] = sub[0];', V2);

  it('tells the graph which dependency is missing', () => {
    const [{ edge }] = found(passSource(2, `info.subpassCount = 3; ${NO_DEPTH} ${reads(2)}`));
    assert.deepEqual(edge, { src: 0, dst: 2 });
  });
});

describe('multiview', () => {
  const two = `${TWO_SUBPASSES} MULTIVIEW;`;
  fires('01928/', `${two} multiview.subpassCount = <1 / 0>;`, { fix: 'multiview.subpassCount = 2' });
  fires('01929/', `${two} multiview.dependencyCount = <2 / 1>;`, { fix: 'multiview.dependencyCount = 1' });
  fires('02513/03058', `${two} VIEWS(0) = 3; VIEWS(1) = <0 / 1>;`);
  fires('02515/03057', `${two} CORRELATIONS = <1 / 0>;`);
  fires('02515/03057', `MULTIVIEW; CORRELATIONS = 2; VIEWS(0) = <0 / 3>;`, { at: '2' });
  fires('00841/03056', 'MULTIVIEW; VIEWS(0) = 3; CORRELATIONS = 2; correlated[1] = <3 / 2>;', {
    message: /both hold view 0/,
  });
  fires('06555/06558', 'MULTIVIEW; VIEWS(0) = <3 / 0>;', { target: targetOf() });
  gives('reports a missing feature once', '06555/06558', `${two} VIEWS(0) = 3; VIEWS(1) = 3;`, { target: targetOf() });
  const target = targetOf({
    features: { MultiviewFeatures: { multiview: true } },
    properties: { MultiviewProperties: { maxMultiviewViewCount: 6 } },
  });
  fires('06697/06706', 'MULTIVIEW; VIEWS(0) = <0x40 / 0x3f>;', { target, message: /view 6/ });
  silent('any view without a target', 'MULTIVIEW; VIEWS(0) = 0x80000000;');
});
