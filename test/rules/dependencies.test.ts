import assert from 'node:assert/strict';
import { checkFindings } from '../support/check';
import { VERSIONS, codes, fixed, passWith, vuids } from './dependency-fixtures';

const stage = (...names: string[]) => names.map((name) => `VK_PIPELINE_STAGE_${name}_BIT`).join(' | ');
const access = (...names: string[]) => names.map((name) => `VK_ACCESS_${name}_BIT`).join(' | ');
const EXTERNAL = 'VK_SUBPASS_EXTERNAL';
const BY_REGION = 'VK_DEPENDENCY_BY_REGION_BIT';
const VIEW_LOCAL = 'VK_DEPENDENCY_VIEW_LOCAL_BIT';
const SELF = 'dep.dstSubpass = 0;';

// In `code`, the `$` of a fault is replaced by the wrong value, by each right one, and by an unknown one.
const FAULTS = [
  {
    ids: ['VkSubpassDependency-srcSubpass-00864', 'VkSubpassDependency2-srcSubpass-03084'],
    code: 'dep.dstSubpass = 0; dep.srcSubpass = $; dep.srcStageMask = VK_PIPELINE_STAGE_TOP_OF_PIPE_BIT;',
    wrong: '1',
    right: ['0', EXTERNAL, '-1', '~0U'],
  },
  {
    ids: ['VkSubpassDependency-srcSubpass-00865', 'VkSubpassDependency2-srcSubpass-03085'],
    code: `dep.srcSubpass = ${EXTERNAL}; dep.dstSubpass = $;`,
    wrong: EXTERNAL,
    right: ['0'],
  },
  {
    ids: ['VkRenderPassCreateInfo-pDependencies-06866', 'VkRenderPassCreateInfo2-srcSubpass-02526'],
    code: `dep.dstSubpass = ${EXTERNAL}; dep.srcSubpass = $;`,
    wrong: '2',
    right: ['1'],
  },
  {
    ids: ['VkRenderPassCreateInfo-pDependencies-06867', 'VkRenderPassCreateInfo2-dstSubpass-02527'],
    code: 'dep.dstSubpass = $;',
    wrong: '2',
    right: ['1', EXTERNAL],
  },
  {
    ids: ['VkRenderPassCreateInfo-pDependencies-00837', 'VkRenderPassCreateInfo2-pDependencies-03054'],
    code: `dep.srcStageMask = ${stage('VERTEX_SHADER')} | $;`,
    wrong: stage('COMPUTE_SHADER'),
    right: [stage('ALL_COMMANDS'), stage('BOTTOM_OF_PIPE'), stage('DRAW_INDIRECT')],
  },
  {
    ids: ['VkRenderPassCreateInfo-pDependencies-00838', 'VkRenderPassCreateInfo2-pDependencies-03055'],
    code: 'dep.dstStageMask = $;',
    wrong: stage('TRANSFER'),
    right: [stage('ALL_GRAPHICS'), `${stage('TRANSFER', 'HOST')}; dep.dstSubpass = ${EXTERNAL}`],
  },
  {
    ids: ['VkSubpassDependency-srcSubpass-02243', 'VkSubpassDependency2-srcSubpass-02245'],
    code: `${SELF} dep.dependencyFlags = $;`,
    wrong: '0',
    right: [BY_REGION, `0; dep.srcStageMask = ${stage('VERTEX_SHADER')}`, '0; dep.dstSubpass = 1'],
    fix: { title: `Add ${BY_REGION}`, safe: true },
  },
  {
    ids: ['VkSubpassDependency-srcSubpass-06809', 'VkSubpassDependency2-srcSubpass-06810'],
    code: `${SELF} dep.dependencyFlags = ${BY_REGION}; dep.dstStageMask |= $;`,
    wrong: stage('VERTEX_SHADER'),
    right: [stage('EARLY_FRAGMENT_TESTS'), `${stage('VERTEX_SHADER')}; dep.srcStageMask = ${stage('VERTEX_SHADER')}`],
  },
  {
    ids: ['VkSubpassDependency-srcAccessMask-00868', 'VkSubpassDependency2-srcAccessMask-03088'],
    code: `dep.srcAccessMask = ${access('COLOR_ATTACHMENT_WRITE')} | $;`,
    wrong: access('DEPTH_STENCIL_ATTACHMENT_WRITE'),
    right: [access('COLOR_ATTACHMENT_READ'), access('MEMORY_WRITE')],
    fix: { title: `Add ${stage('EARLY_FRAGMENT_TESTS', 'LATE_FRAGMENT_TESTS')} to srcStageMask`, safe: true },
  },
  {
    ids: ['VkSubpassDependency-dstAccessMask-00869', 'VkSubpassDependency2-dstAccessMask-03089'],
    code: `dep.dstAccessMask = ${access('SHADER_READ')} | $;`,
    wrong: access('TRANSFER_READ'),
    right: [access('INPUT_ATTACHMENT_READ'), access('COLOR_ATTACHMENT_READ', 'DEPTH_STENCIL_ATTACHMENT_READ')],
    fix: { title: `Remove ${access('TRANSFER_READ')}`, safe: false },
  },
  {
    ids: ['VkSubpassDependency-dependencyFlags-02520', 'VkSubpassDependency2-dependencyFlags-03090'],
    code: `VIEWS(3, 3); dep.srcSubpass = ${EXTERNAL}; dep.dependencyFlags = ${BY_REGION} | $;`,
    wrong: VIEW_LOCAL,
    right: ['0', `${VIEW_LOCAL}; dep.srcSubpass = 0`],
    fix: { title: `Remove ${VIEW_LOCAL}`, safe: true },
  },
  {
    ids: ['VkSubpassDependency-dependencyFlags-02521', 'VkSubpassDependency2-dependencyFlags-03091'],
    code: `VIEWS(3, 3); dep.dstSubpass = ${EXTERNAL}; dep.dependencyFlags = $;`,
    wrong: VIEW_LOCAL,
    right: [BY_REGION],
    fix: { title: `Remove ${VIEW_LOCAL}`, safe: true },
  },
  {
    ids: ['VkRenderPassCreateInfo-pNext-02514', 'VkRenderPassCreateInfo2-viewMask-03059'],
    code: 'VIEWS(0, 0); dep.dependencyFlags = $;',
    wrong: VIEW_LOCAL,
    right: [BY_REGION],
    fix: { title: `Remove ${VIEW_LOCAL}`, safe: true },
  },
  {
    ids: ['VkSubpassDependency-srcSubpass-00872', 'VkRenderPassCreateInfo2-pDependencies-03060'],
    code: `VIEWS(5, 2); ${SELF} dep.dependencyFlags = $;`,
    wrong: BY_REGION,
    right: [`${BY_REGION} | ${VIEW_LOCAL}`, `${BY_REGION}; dep.srcSubpass = dep.dstSubpass = 1`],
    fix: { title: `Add ${VIEW_LOCAL}`, safe: true },
  },
  {
    ids: ['VkRenderPassCreateInfo-pNext-01930', 'VkSubpassDependency2-viewOffset-02530'],
    code: `VIEWS(3, 3); ${SELF} dep.dependencyFlags = ${BY_REGION} | ${VIEW_LOCAL}; OFFSET = $;`,
    wrong: '-1',
    right: ['0', '-1; dep.dstSubpass = 1'],
    fix: { title: 'Set the view offset to 0', safe: false },
  },
  {
    ids: ['VkRenderPassCreateInfo-pNext-02512', 'VkSubpassDependency2-dependencyFlags-03092'],
    code: 'VIEWS(3, 3); OFFSET = $;',
    wrong: '1',
    right: ['0', `1; dep.dependencyFlags = ${VIEW_LOCAL}`],
    fix: { title: `Add ${VIEW_LOCAL}`, safe: false },
  },
  {
    ids: ['VkSubpassDependency-dependencyFlags-10203', 'VkSubpassDependency2-dependencyFlags-10204'],
    code: 'dep.dependencyFlags = $;',
    wrong: 'VK_DEPENDENCY_QUEUE_FAMILY_OWNERSHIP_TRANSFER_USE_ALL_STAGES_BIT_KHR',
    right: ['VK_DEPENDENCY_DEVICE_GROUP_BIT'],
    fix: { title: 'Remove VK_DEPENDENCY_QUEUE_FAMILY_OWNERSHIP_TRANSFER_USE_ALL_STAGES_BIT_KHR', safe: true },
  },
];

describe('dependency rules', () => {
  for (const { ids, code, wrong, right, fix } of FAULTS) {
    for (const version of VERSIONS) {
      const id = ids[version - 1];
      const withValue = (value: string) => passWith(version, code.replace('$', value));
      it(`${id} points at the wrong value, and at nothing once it is right or unknown`, () => {
        const found = vuids(withValue(wrong)).map((finding) => [finding.code, finding.text, finding.severity]);
        assert.deepEqual(found, [[`VUID-${id}`, wrong, 'error']]);
        for (const value of [...right, 'unknown']) assert.deepEqual(codes(withValue(value)), [], value);
      });
      if (!fix) continue;
      it(`${id} is mended by "${fix.title}"`, () => {
        const { title, safe } = fixed(withValue(wrong), id);
        assert.deepEqual({ title, safe }, fix);
      });
    }
  }

  it('grades a self-dependency by whether its written bits break the rule', () => {
    const COLOR = 'COLOR_ATTACHMENT_OUTPUT';
    const table = [
      [stage('VERTEX_SHADER', COLOR), stage('FRAGMENT_SHADER'), ['02243 error']],
      [stage(COLOR), stage('VERTEX_SHADER', 'FRAGMENT_SHADER'), ['02243 error', '06809 error']],
      [stage(COLOR), stage('ALL_GRAPHICS'), ['02243 information', '06809 error']],
      [stage('ALL_COMMANDS'), stage('FRAGMENT_SHADER'), ['02243 information']],
      [stage('ALL_GRAPHICS'), stage('ALL_GRAPHICS'), ['02243 information', '06809 information']],
      [stage(COLOR), stage('BOTTOM_OF_PIPE'), ['06809 error']],
      [stage('TOP_OF_PIPE'), stage('FRAGMENT_SHADER'), []],
      ['0', '0', []],
    ] as const;
    for (const [src, dst, expected] of table) {
      const found = vuids(passWith(1, `${SELF} dep.srcStageMask = ${src}; dep.dstStageMask = ${dst};`));
      assert.deepEqual(found.map(({ code, severity }) => `${code.slice(-5)} ${severity}`).sort(), expected, src + dst);
    }
  });

  it('expands meta stages by the side that they stand on', () => {
    const table = [
      ['0', 'ALL_GRAPHICS', 'INDEX_READ', true],
      ['0', 'ALL_COMMANDS', 'SHADER_WRITE', true],
      ['0', 'ALL_COMMANDS', 'TRANSFER_WRITE', false],
      ['unknown', 'ALL_COMMANDS', 'TRANSFER_WRITE', true],
      [EXTERNAL, 'ALL_COMMANDS', 'TRANSFER_WRITE', true],
      [EXTERNAL, 'ALL_COMMANDS', 'HOST_WRITE', false],
      [EXTERNAL, 'ALL_GRAPHICS', 'TRANSFER_WRITE', false],
      [EXTERNAL, 'BOTTOM_OF_PIPE', 'MEMORY_READ', true],
      [EXTERNAL, 'BOTTOM_OF_PIPE', 'SHADER_READ', false],
    ] as const;
    for (const [subpass, stageName, accessName, isValid] of table) {
      const code = `dep.srcSubpass = ${subpass}; dep.srcStageMask = ${stage(stageName)}; dep.srcAccessMask = ${access(accessName)};`;
      assert.deepEqual(codes(passWith(1, code)), isValid ? [] : ['VkSubpassDependency-srcAccessMask-00868'], code);
    }
  });

  it('judges the known bits of a mask that is known in part', () => {
    const write = access('DEPTH_STENCIL_ATTACHMENT_WRITE');
    assert.deepEqual(codes(passWith(1, `dep.srcAccessMask = unknown | ${write};`)), [
      'VkSubpassDependency-srcAccessMask-00868',
    ]);
    assert.deepEqual(codes(passWith(1, `dep.srcAccessMask = ${write}; dep.srcStageMask |= unknown;`)), []);
  });

  it('knows a self-dependency of a subpass whose index is unknown', () => {
    assert.deepEqual(codes(passWith(2, 'dep.srcSubpass = unknown; dep.dstSubpass = unknown;')), [
      'VkSubpassDependency2-srcSubpass-02245',
    ]);
  });

  it('allows a view-local dependency under multiview, and has no id for it in version 1 without the struct', () => {
    const flags = `dep.dependencyFlags = ${VIEW_LOCAL};`;
    for (const version of VERSIONS) assert.deepEqual(codes(passWith(version, `VIEWS(1, 1); ${flags}`)), []);
    assert.deepEqual(codes(passWith(1, flags)), []);
  });

  it('leaves a foreign bit to the -parameter rule alone', () => {
    assert.deepEqual(codes(passWith(1, 'dep.srcStageMask |= 0x40000000;')), [
      'VkSubpassDependency-srcStageMask-parameter',
    ]);
  });

  it('does not take a chain of n subpasses for one of none', () => {
    const chain = (count: string) =>
      passWith(
        1,
        `info.subpassCount = ${count}; dep.srcSubpass = ${EXTERNAL}; dep.dstSubpass = unknown == 0 ? ${EXTERNAL} : 0;`,
      );
    assert.deepEqual(codes(chain('unknown')), []);
    assert.deepEqual(codes(chain('2')), ['VkSubpassDependency-srcSubpass-00865']);
  });

  it('blames a subpassCount that several dependencies outgrow, once', () => {
    const twice = 'VkSubpassDependency two[] = {dep, dep}; two[1].dstSubpass = 1; info.pDependencies = two;';
    const source = passWith(1, `${twice} info.dependencyCount = 2; info.subpassCount = 1u;`);
    assert.deepEqual(
      vuids(source).map(({ text }) => text),
      ['1u'],
    );
    assert.equal(fixed(source, '06867').title, 'Set subpassCount to 2');
  });

  it('says the values, and names the edge for the graph', () => {
    const [finding] = vuids(passWith(1, `dep.dstAccessMask = ${access('COLOR_ATTACHMENT_WRITE')};`));
    assert.equal(
      finding.message,
      `dstAccessMask has ${access('COLOR_ATTACHMENT_WRITE')}, which no stage in dstStageMask ` +
        `(${stage('FRAGMENT_SHADER')}) performs; it needs ${stage('COLOR_ATTACHMENT_OUTPUT')}.`,
    );
    assert.deepEqual(finding.edge, { src: 0, dst: 1, index: 0 });
  });

  it('judges a dependency that no call consumes by its own rules', () => {
    checkFindings(
      `static const VkSubpassDependency2 table[] = {{
        .sType = VK_STRUCTURE_TYPE_SUBPASS_DEPENDENCY_2,
        .srcSubpass = 7,
        .dstSubpass = 7,
        .srcStageMask = ${stage('COLOR_ATTACHMENT_OUTPUT')},
        .dstStageMask = ${stage('FRAGMENT_SHADER')},
        .dependencyFlags = ${VIEW_LOCAL}, // expect: VUID-VkSubpassDependency2-srcSubpass-02245
      }};`,
      { name: 'main.c' },
    );
  });
});
