import { BEGIN, BEGIN2, COLOR_USAGE, DEPTH_USAGE, LAYOUT, THEN, USAGE, beginProgram } from './programs';
import { deviceArea, renderAreaRows } from './render-area';
import { chain, checkRows } from './table';
import type { Row } from './table';

const CLEAR = 'VK_ATTACHMENT_LOAD_OP_CLEAR';

/** Begins a second pass, made from the same structs after `change`, with the framebuffer of the first. */
const otherPass = (change: string, setup = ''): Row => [
  'renderPass-00904',
  `${setup} ${THEN} ${change} vkCreateRenderPass2(device, &info, NULL, &begin.renderPass); ${BEGIN}`,
];

describe('beginning a pass', () => {
  const multisampled = `info.attachmentCount = fb.attachmentCount = 3; subpass[0].pResolveAttachments = &ref[2];
    image[0].samples = image[1].samples = attachment[0].samples = attachment[1].samples = VK_SAMPLE_COUNT_4_BIT;`;
  checkRows('VkRenderPassBeginInfo', beginProgram, [
    ['clearValueCount-00902', `attachment[1].loadOp = ${CLEAR}; begin.clearValueCount = [[1 => 2]];`],
    ['clearValueCount-00902', `attachment[ [[1 => 0]] ].stencilLoadOp = ${CLEAR};`],
    ['clearValueCount-04962', 'begin.pClearValues = NULL; begin.clearValueCount = [[1 => 0]];'],
    ['clearValueCount-04962', 'begin.pClearValues = &clears[3]; begin.clearValueCount = [[2 => 1]];'],
    ...renderAreaRows('begin', [
      'None-08996',
      'None-08997',
      'pNext-02850',
      'pNext-02851',
      'perViewRenderAreaCount-07860',
      'perViewRenderAreaCount-07859',
      'pNext-09539',
    ]),
    ['pNext-02852', 'begin.renderArea.offset.x = 1; [[ => begin.renderArea.extent.width = 63;]]'],
    ['pNext-02853', 'begin.renderArea.extent.height = [[33 => 32]];'],
    ['pNext-02856', deviceArea('begin', '{{0, 0}, {[[65 => 64]], 32}}')],
    ['pNext-02857', deviceArea('begin', '{{0, [[1 => 0]]}, {64, 32}}')],
    [
      'pNext-02869',
      `begin.renderArea.offset.y = [[4 => 0]];
      ${chain('begin', 'VkRenderPassTransformBeginInfoQCOM', '.transform = VK_SURFACE_TRANSFORM_ROTATE_180_BIT_KHR')}`,
    ],

    otherPass('attachment[0].format = [[VK_FORMAT_R8G8B8A8_SRGB => pickFormat()]];'),
    otherPass('attachment[0].samples = attachment[1].samples = VK_SAMPLE_COUNT_[[2 => 1]]_BIT;'),
    otherPass('[[subpass[0].pDepthStencilAttachment = NULL; => attachment[1].finalLayout = VK_IMAGE_LAYOUT_GENERAL;]]'),
    otherPass('[[info.subpassCount = 2; => attachment[0].storeOp = VK_ATTACHMENT_STORE_OP_DONT_CARE;]]'),
    otherPass('info.dependencyCount = [[1 => 0]];'),
    otherPass('self.dstAccessMask [[|= VK_ACCESS_SHADER_READ_BIT => |= 0]];', 'info.dependencyCount = 1;'),
    otherPass('subpass[0].viewMask = [[1 => 0]];'),
    otherPass(
      'VkAttachmentReference2 two[] = {ref[0], ref[0]}; two[1].attachment = [[0 => VK_ATTACHMENT_UNUSED]]; subpass[0].colorAttachmentCount = 2; subpass[0].pColorAttachments = two;',
    ),
    otherPass('subpass[0].pResolveAttachments = NULL;', `${multisampled} info.subpassCount = [[2 => 1]];`),

    [
      'BestPractices-ClearValueWithoutLoadOpClear',
      `begin.clearValueCount = 2; [[ => attachment[1].stencilLoadOp = ${CLEAR};]]`,
    ],
    ['BestPractices-ClearValueCountHigherThanAttachmentCount', 'begin.clearValueCount = [[3 => 2]];'],
    [
      'BestPractices-vkCmdBeginRenderPass-attachment-needs-readback',
      'attachment[0].loadOp = VK_ATTACHMENT_LOAD_OP_LOAD; attachment[0].initialLayout = VK_IMAGE_LAYOUT_GENERAL;',
      { properties: { vendorID: 0x13b5 } },
    ],
  ]);
});

describe('layouts against image usage', () => {
  // Attachments 2 and 3 are in no subpass, so only their layouts ask for a usage.
  const final = (index: number, layout: string, usages: string) =>
    `info.attachmentCount = fb.attachmentCount = 4; attachment[${index}].finalLayout = ${LAYOUT(layout)}; image[${index}].usage = ${usages};`;
  const missing = (usage: string, base = USAGE('STORAGE')) => `${base} [[ => | ${usage}]]`;
  const loop = 'VK_IMAGE_USAGE_ATTACHMENT_FEEDBACK_LOOP_BIT_EXT';
  const stencil = chain(
    'attachment[3]',
    'VkAttachmentDescriptionStencilLayout',
    `.stencilFinalLayout = ${LAYOUT('STENCIL_READ_ONLY_OPTIMAL')}`,
  );
  const rows = [
    ['initialLayout-00895', 'initialLayout-03094', final(2, 'COLOR_ATTACHMENT_OPTIMAL', missing(COLOR_USAGE))],
    ['initialLayout-01758', 'initialLayout-03096', final(3, 'DEPTH_STENCIL_READ_ONLY_OPTIMAL', missing(DEPTH_USAGE))],
    [
      'initialLayout-02842',
      'initialLayout-02844',
      `${final(3, 'DEPTH_READ_ONLY_OPTIMAL', missing(DEPTH_USAGE))} ${stencil}`,
    ],
    [
      'stencilInitialLayout-02843',
      'stencilInitialLayout-02845',
      `${final(3, 'GENERAL', missing(DEPTH_USAGE))} ${stencil}`,
    ],
    [
      'initialLayout-00897',
      'initialLayout-03097',
      final(2, 'SHADER_READ_ONLY_OPTIMAL', missing(USAGE('INPUT_ATTACHMENT'))),
    ],
    ['initialLayout-00898', 'initialLayout-03098', final(2, 'TRANSFER_SRC_OPTIMAL', missing(USAGE('TRANSFER_SRC')))],
    ['initialLayout-00899', 'initialLayout-03099', final(2, 'TRANSFER_DST_OPTIMAL', missing(USAGE('TRANSFER_DST')))],
    [
      'initialLayout-07000',
      'initialLayout-07002',
      final(2, 'ATTACHMENT_FEEDBACK_LOOP_OPTIMAL_EXT', missing(USAGE('SAMPLED'), `${loop} | ${COLOR_USAGE}`)),
    ],
    [
      'initialLayout-07001',
      'initialLayout-07003',
      final(2, 'ATTACHMENT_FEEDBACK_LOOP_OPTIMAL_EXT', missing(loop, `${USAGE('SAMPLED')} | ${COLOR_USAGE}`)),
    ],
    [
      'initialLayout-09537',
      'initialLayout-09538',
      final(2, 'RENDERING_LOCAL_READ', missing(USAGE('STORAGE'), COLOR_USAGE)),
    ],
  ];
  checkRows(
    'vkCmdBeginRenderPass',
    beginProgram,
    rows.map(([tail, , code]) => [tail, code]),
  );
  checkRows(
    'vkCmdBeginRenderPass2',
    beginProgram,
    rows.map(([, tail, code]) => [tail, code + THEN + BEGIN2]),
  );
});
