import { BEGIN, BEGIN2, BEGIN_RENDERING, THEN, beginProgram, layered } from './programs';
import { checkRows } from './table';
import type { Row } from './table';

const NEXT = 'vkCmdNextSubpass(cmd, VK_SUBPASS_CONTENTS_INLINE);';
const NEXT2 = 'vkCmdNextSubpass2(cmd, &enter, &leave);';
const END = 'vkCmdEndRenderPass(cmd);';
const END2 = 'vkCmdEndRenderPass2(cmd, &leave);';
const END_RENDERING = 'vkCmdEndRendering(cmd);';
const TWO = `info.subpassCount = 2; ${THEN}`;

describe('the order of commands', () => {
  for (const [suffix, begin, next, end, tooFar, tooEarly, wrongEnd] of [
    ['', BEGIN, NEXT, END, 'None-00909', 'None-00910', 'None-06170'],
    ['2', BEGIN2, NEXT2, END2, 'None-03102', 'None-03103', 'None-06171'],
  ]) {
    checkRows(`vkCmdBeginRenderPass${suffix}`, beginProgram, [
      ['renderpass', `${THEN} ${begin} [[ => ${end}]] ${begin}`],
    ]);
    checkRows(`vkCmdNextSubpass${suffix}`, beginProgram, [
      [tooFar, `${TWO} ${begin} ${next} [[${next} => ]] ${end}`],
      ['renderpass', `${TWO} ${begin} ${next} ${end} [[ => ${begin}]] ${next}`],
    ]);
    checkRows(`vkCmdEndRenderPass${suffix}`, beginProgram, [
      [tooEarly, `${TWO} ${begin} [[ => ${next}]] ${end}`],
      [wrongEnd, `${THEN} [[${BEGIN_RENDERING} => ${begin}]] ${end}`],
      ['renderpass', `${THEN} [[${end} => ]] ${end}`],
    ]);
  }

  const mixed = 'VK_SUBPASS_CONTENTS_INLINE_AND_SECONDARY_COMMAND_BUFFERS_KHR';
  const lacks = ['maintenance7', 'nestedCommandBuffer'];
  checkRows('vkCmdEndRenderPass', beginProgram, [
    ['None-00910', `${TWO} ${BEGIN} [[vkCmdDraw(cmd, 3, 1, 0, 0); => drawScene(cmd);]] ${END}`],
    ['None-00910', `${TWO} ${BEGIN} [[ => vkCmdNextSubpass(other, VK_SUBPASS_CONTENTS_INLINE);]] ${END}`],
    ['VUID-vkCmdBeginRenderPass-renderpass', `${THEN} ${BEGIN} vkCmdBeginRenderPass([[cmd => other]], &begin, 0);`],
    ['VUID-vkCmdEndRendering-None-06161', `${THEN} [[${BEGIN} => ${BEGIN_RENDERING}]] ${END_RENDERING}`],
    ['VUID-vkCmdEndRendering-renderpass', `${THEN} ${BEGIN_RENDERING} ${END_RENDERING} [[${END_RENDERING} => ]]`],
    ['VUID-vkCmdBeginRendering-renderpass', `${THEN} ${BEGIN} [[ => ${END}]] ${BEGIN_RENDERING}`],
    ['VUID-vkEndCommandBuffer-commandBuffer-00060', `${THEN} ${BEGIN} [[ => ${END}]] vkEndCommandBuffer(cmd);`],
    [
      'VUID-vkEndCommandBuffer-commandBuffer-00060',
      `${THEN} ${BEGIN_RENDERING} [[ => ${END_RENDERING}]] vkEndCommandBuffer(cmd);`,
    ],
    ['VUID-vkCmdBeginRenderPass-contents-09640', `${THEN} vkCmdBeginRenderPass(cmd, &begin, ${mixed});`, { lacks }],
    ['VUID-VkSubpassBeginInfo-contents-09382', `enter.contents = ${mixed}; ${THEN} ${BEGIN2}`, { lacks }],
  ]);
});

describe('barriers inside a pass', () => {
  const stage = (name: string) => `VK_PIPELINE_STAGE_${name}_BIT`;
  const VIEW_LOCAL = 'VK_DEPENDENCY_VIEW_LOCAL_BIT';
  const setup = `info.dependencyCount = 1;
    uint32_t src = self.srcStageMask, dst = self.dstStageMask, flags = self.dependencyFlags, buffers = 0;
    const void *buffer = findBarriers(); uint32_t reads = self.dstAccessMask, family = 0; VkImageLayout layout = VK_IMAGE_LAYOUT_GENERAL;`;
  const image = `.srcAccessMask = VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT, .dstAccessMask = reads,
    .oldLayout = VK_IMAGE_LAYOUT_GENERAL, .newLayout = layout, .dstQueueFamilyIndex = family, .image = view[0].image`;
  const barriers = {
    vkCmdPipelineBarrier: `VkImageMemoryBarrier one = {.sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER, ${image}};
      vkCmdPipelineBarrier(cmd, src, dst, flags, 0, NULL, buffers, buffer, 1, &one);`,
    vkCmdPipelineBarrier2: `VkImageMemoryBarrier2 one = {.sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER_2,
        .srcStageMask = src, .dstStageMask = dst, ${image}};
      VkDependencyInfo all = {.sType = VK_STRUCTURE_TYPE_DEPENDENCY_INFO, .dependencyFlags = flags,
        .bufferMemoryBarrierCount = buffers, .pBufferMemoryBarriers = buffer,
        .imageMemoryBarrierCount = 1, .pImageMemoryBarriers = &one};
      vkCmdPipelineBarrier2(cmd, &all);`,
  };
  const tileImages = ['Color', 'Depth', 'Stencil'].map((aspect) => `shaderTileImage${aspect}ReadAccess`);
  const rows: Row[] = [
    ['None-07889', 'info.dependencyCount = [[0 => 1]];'],
    ['None-07889', `info.subpassCount = 2; ${THEN} ${BEGIN} [[${NEXT} => ]]`],
    ['None-07889', `info.dependencyCount = 0; ${THEN} ${BEGIN} [[ => ${END}]]`],
    ['None-07889', 'reads |= VK_ACCESS_SHADER_READ_BIT; [[ => self.dstAccessMask = VK_ACCESS_MEMORY_READ_BIT;]]'],
    ['None-07889', `src |= ${stage('LATE_FRAGMENT_TESTS')}; [[ => self.srcStageMask = src;]]`],
    ['None-07889', `dst = ${stage('EARLY_FRAGMENT_TESTS')}; reads = 0; [[ => self.dstStageMask = pickStages();]]`],
    ['None-07889 dependencyFlags-07891', '[[flags = 0; => ]]'],
    [
      'None-07889',
      `subpass[0].viewMask = 1; self.dependencyFlags |= ${VIEW_LOCAL}; flags = [[0 => self.dependencyFlags]];`,
    ],
    ['bufferMemoryBarrierCount-01178', 'buffers = [[1 => 0]];'],
    ['oldLayout-01181', `layout = VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL; ${THEN} ${BEGIN} [[ => ${END}]]`],
    ['srcQueueFamilyIndex-01182', 'family = [[1 => 0]];'],
    ['None-07890', `[[dst |= ${stage('VERTEX_SHADER')}; => ]]`],
    ['None-07892', `src |= ${stage('TRANSFER')}; ${THEN} ${BEGIN} [[ => ${END}]]`],
    [
      'None-07893',
      `${layered(2)} subpass[0].viewMask = 3; self.dependencyFlags |= ${VIEW_LOCAL}; [[ => flags |= ${VIEW_LOCAL};]]`,
    ],
    ['dependencyFlags-01186', `flags |= ${VIEW_LOCAL}; ${THEN} ${BEGIN} [[${END} => ]]`],
    ['srcStageMask-09556', `[[src |= ${stage('VERTEX_SHADER')}; => ]] ${THEN} ${BEGIN_RENDERING}`],
    ['None-09553', THEN + BEGIN_RENDERING, { lacks: ['dynamicRenderingLocalRead', ...tileImages] }],
  ];
  for (const [command, barrier] of Object.entries(barriers)) {
    const program = (code: string) =>
      beginProgram(`${setup} ${code} ${code.includes(THEN) ? '' : THEN + BEGIN}\n${barrier}`);
    checkRows(command, program, rows);
  }
});
