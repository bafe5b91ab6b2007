// Short descriptions of passes, written out as the C that the tests check.
import assert from 'node:assert/strict';
import { applyEdits, editsFor } from '../../../server/src/ide/fixes';
import { analyze, findings } from '../../support/check';

const NAMES = {
  stage: {
    TOP: 'TOP_OF_PIPE',
    BOTTOM: 'BOTTOM_OF_PIPE',
    EARLY: 'EARLY_FRAGMENT_TESTS',
    LATE: 'LATE_FRAGMENT_TESTS',
    OUTPUT: 'COLOR_ATTACHMENT_OUTPUT',
    FRAGMENT: 'FRAGMENT_SHADER',
  },
  access: {
    CR: 'COLOR_ATTACHMENT_READ',
    CW: 'COLOR_ATTACHMENT_WRITE',
    DR: 'DEPTH_STENCIL_ATTACHMENT_READ',
    DW: 'DEPTH_STENCIL_ATTACHMENT_WRITE',
    INPUT: 'INPUT_ATTACHMENT_READ',
  },
  layout: {
    COLOR: 'COLOR_ATTACHMENT_OPTIMAL',
    DEPTH: 'DEPTH_STENCIL_ATTACHMENT_OPTIMAL',
    DEPTH_READ: 'DEPTH_STENCIL_READ_ONLY_OPTIMAL',
    SAMPLED: 'SHADER_READ_ONLY_OPTIMAL',
    COPIED: 'TRANSFER_SRC_OPTIMAL',
    PRESENT: 'PRESENT_SRC_KHR',
  },
};

/** A lower-case word is C code, and so an unknown value. */
const spell = (prefix: string, word: string, names = {}, suffix = '') =>
  /^[A-Z]/.test(word) ? `VK_${prefix}_${names[word] ?? word}${suffix}` : word;
const layout = (word: string) => spell('IMAGE_LAYOUT', word, NAMES.layout);
const mask = (prefix: string, words: string, names: object) =>
  words.replace(/\w+/g, (word) => spell(prefix, word, names, '_BIT')).replaceAll('|', ' | ');

export interface Sketch {
  /** `FORMAT LOAD/STORE INITIAL>FINAL`, then perhaps the stencil ops and `x4`. */
  attachments: string[];
  /** Words such as `color:0:COLOR`, `depth:1:DEPTH`, `input:0:SAMPLED`, `resolve:2:COLOR`, `preserve:1`. */
  subpasses: string[];
  /** `x>0 STAGES:ACCESSES STAGES:ACCESSES`, then perhaps flags; `x` is EXTERNAL. */
  dependencies?: string[];
  /** Statements before the create call, which may change `info`, and after it. */
  before?: string;
  after?: string;
}

function attachment(sketch: string) {
  const [format, ops, layouts, ...rest] = sketch.split(' ');
  const opsOf = (pair: string) =>
    pair.split('/').map((op, index) => spell(`ATTACHMENT_${index ? 'STORE' : 'LOAD'}_OP`, op));
  const stencil = rest.find((word) => word.includes('/')) ?? 'DONT_CARE/DONT_CARE';
  const samples = `VK_SAMPLE_COUNT_${rest.includes('x4') ? 4 : 1}_BIT`;
  const values = [
    0,
    spell('FORMAT', format),
    samples,
    ...opsOf(ops),
    ...opsOf(stencil),
    ...layouts.split('>').map(layout),
  ];
  return `{${values.join(', ')}}`;
}

function subpass(sketch: string) {
  const words = sketch.split(' ').map((word) => word.split(':'));
  const list = (role: string) => {
    const items = words
      .filter(([name]) => name === role)
      .map(([, index, name]) => (name ? `{${index}, ${layout(name)}}` : index));
    const type = role === 'preserve' ? 'uint32_t' : 'VkAttachmentReference';
    return [items.length, items.length > 0 ? `(${type}[]){${items.join(', ')}}` : 'NULL'];
  };
  const lists = [...list('input'), ...list('color'), list('resolve')[1], list('depth')[1], ...list('preserve')];
  return `{0, VK_PIPELINE_BIND_POINT_GRAPHICS, ${lists.join(', ')}}`;
}

function dependency(sketch: string) {
  const [ends, src, dst, flags = '0'] = sketch.split(' ');
  const halves = [src, dst].map((half) => half.split(':'));
  const values = [
    ...ends.split('>').map((end) => (end === 'x' ? 'VK_SUBPASS_EXTERNAL' : end)),
    ...halves.map(([stages]) => mask('PIPELINE_STAGE', stages, NAMES.stage)),
    ...halves.map(([, accesses]) => mask('ACCESS', accesses, NAMES.access)),
    mask('DEPENDENCY', flags, {}),
  ];
  return `{${values.join(', ')}}`;
}

export function source({ attachments, subpasses, dependencies = [], before = '', after = '' }: Sketch) {
  const array = (type: string, name: string, items: string[]) =>
    items.length > 0 ? `${type} ${name}[] = {\n${items.map((item) => `        ${item},\n`).join('')}    };` : '';
  return `void build(VkDevice device, VkCommandBuffer commands, VkFormat format, uint32_t unknown)
{
    ${array('VkAttachmentDescription', 'attachments', attachments.map(attachment))}
    ${array('VkSubpassDescription', 'subpasses', subpasses.map(subpass))}
    ${array('VkSubpassDependency', 'dependencies', dependencies.map(dependency))}
    VkRenderPassCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO,
        .attachmentCount = ${attachments.length},
        .pAttachments = attachments,
        .subpassCount = ${subpasses.length},
        .pSubpasses = subpasses,
        .dependencyCount = ${dependencies.length},
        .pDependencies = ${dependencies.length > 0 ? 'dependencies' : 'NULL'},
    };
    ${before}
    VkRenderPass pass;
    vkCreateRenderPass(device, &info, NULL, &pass);
    ${after}
}
`;
}

const textOf = (pass: Sketch | string) => (typeof pass === 'string' ? pass : source(pass));

export function found(pass: Sketch | string, only = /^SYNC-/) {
  return findings(textOf(pass), { name: 'main.c', only });
}

/** `warning WAW`, `information RAW`, `warning WRW` (racing), in alphabetical order. */
export function hazards(pass: Sketch | string) {
  const initials = (code: string) => code.replace('SYNC-HAZARD-', '').replace(/(\w)\w+-?/g, '$1');
  return found(pass)
    .map(({ severity, code }) => `${severity} ${initials(code)}`)
    .sort();
}

/** The source after the fix of the first finding, which must not bring an error. */
export function fixed(pass: Sketch | string, only = /^SYNC-/) {
  const analysis = analyze(textOf(pass), { name: 'main.c' });
  const fix = analysis.diagnostics.find(({ code }) => only.test(code))?.fix;
  const edits = fix && editsFor(fix, analysis);
  assert.ok(edits, 'there is no fix');
  const text = applyEdits(textOf(pass), edits);
  assert.deepEqual(
    found(text, /^VUID/).map(({ message }) => message),
    [],
  );
  return text;
}
