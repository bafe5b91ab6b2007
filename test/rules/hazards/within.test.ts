import assert from 'node:assert/strict';
import { EXTERNAL } from '../../../server/src/model/values';
import { fixed, found, hazards, source } from './passes';

const window = (...dependencies: string[]) => ({
  attachments: ['format CLEAR/STORE UNDEFINED>GENERAL', 'format CLEAR/DONT_CARE UNDEFINED>GENERAL'],
  subpasses: ['color:0:COLOR depth:1:DEPTH'],
  dependencies,
});

describe('a load after the initial transition', () => {
  it('tells the story of a depth clear under a color-only dependency', () => {
    const [finding, ...others] = found(window('x>0 OUTPUT:0 OUTPUT:CW'));
    assert.deepEqual(others, []);
    assert.equal(finding.code, 'SYNC-HAZARD-WRITE-AFTER-WRITE');
    assert.equal(finding.severity, 'warning');
    assert.equal(
      finding.message,
      'The clear of depth attachment 1 in subpass 0 is not ordered after the initial transition to ' +
        'VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL: dependency 0 (EXTERNAL → 0) lacks ' +
        'VK_PIPELINE_STAGE_EARLY_FRAGMENT_TESTS_BIT in dstStageMask and VK_ACCESS_DEPTH_STENCIL_ATTACHMENT_WRITE_BIT ' +
        'in dstAccessMask.',
    );
    assert.deepEqual(finding.edge, { src: EXTERNAL, dst: 0, index: 0 });
  });

  it('is fixed by the fewest bits', () => {
    assert.equal(fixed(window('x>0 OUTPUT:0 OUTPUT:CW')), source(window('x>0 OUTPUT:0 OUTPUT|EARLY:CW|DW')));
  });

  it('points at the one mask that must change, in the dependency that is meant', () => {
    const [finding] = found(window('x>0 OUTPUT:0 OUTPUT:CW', 'x>0 LATE:DW EARLY:DR'));
    assert.equal(finding.text, 'VK_ACCESS_DEPTH_STENCIL_ATTACHMENT_READ_BIT');
    assert.equal(finding.edge?.index, 1);
  });

  it('leads to each mask that must change', () => {
    const notes = found(window('x>0 OUTPUT:0 OUTPUT:CW'))[0].notes.map(({ message }) => message);
    assert.deepEqual(notes.slice(-2), [
      'Add VK_PIPELINE_STAGE_EARLY_FRAGMENT_TESTS_BIT here.',
      'Add VK_ACCESS_DEPTH_STENCIL_ATTACHMENT_WRITE_BIT here.',
    ]);
  });

  for (const [name, dependencies] of Object.entries({
    'the implicit dependency': [],
    'two dependencies that add up': ['x>0 OUTPUT:0 OUTPUT:CW', 'x>0 LATE:DW EARLY:DW'],
    'meta stages and accesses': ['x>0 TOP:0 ALL_GRAPHICS:MEMORY_WRITE'],
    'unknown masks': ['x>0 OUTPUT:0 unknown:unknown'],
    'masks with unknown bits': ['x>0 OUTPUT:0 OUTPUT|unknown:CW|unknown'],
    'an access that its stages do not support': ['x>0 OUTPUT:0 OUTPUT:CW|DW'],
    'a subpass that does not exist': ['x>0 OUTPUT:0 OUTPUT:CW', 'x>3 LATE:DW EARLY:DW'],
    'an unknown end': ['x>0 OUTPUT:0 OUTPUT:CW', 'x>unknown LATE:DW EARLY:DW'],
  })) {
    it(`is silent with ${name}`, () => assert.deepEqual(hazards(window(...dependencies)), []));
  }

  it('is silent when more dependencies may exist', () => {
    assert.deepEqual(hazards({ ...window('x>0 OUTPUT:0 OUTPUT:CW'), before: 'info.dependencyCount = unknown;' }), []);
  });

  it('does not widen an access scope to logically later stages', () => {
    assert.deepEqual(hazards(window('x>0 OUTPUT:0 OUTPUT|LATE:CW|DW')), ['warning WAW']);
    assert.deepEqual(hazards(window('x>0 OUTPUT:0 TOP:MEMORY_WRITE')), ['warning WAW']);
  });

  it('does not cross the stages of one dependency with the accesses of another', () => {
    assert.deepEqual(hazards(window('x>0 OUTPUT:0 OUTPUT|EARLY:CW', 'x>0 OUTPUT:0 LATE:DW')), ['warning WAW']);
  });

  it('needs read access for LOAD', () => {
    const overlay = (access: string) => ({
      attachments: ['format LOAD/STORE GENERAL>GENERAL'],
      subpasses: ['color:0:COLOR'],
      dependencies: [`x>0 OUTPUT:CW OUTPUT:${access}`],
    });
    assert.deepEqual(hazards(overlay('CW')), ['warning RAW']);
    assert.equal(fixed(overlay('CW')), source(overlay('CW|CR')));
    assert.deepEqual(hazards(overlay('CR')), []);
  });

  it('judges stencil where the format has it, and assumes it where the ops suggest so', () => {
    const pass = (format: string, stencil: string) => ({
      attachments: [`${format} LOAD/STORE GENERAL>GENERAL ${stencil}/DONT_CARE`],
      subpasses: ['depth:0:DEPTH'],
      dependencies: ['x>0 LATE:DW EARLY:DR'],
    });
    assert.deepEqual(hazards(pass('D24_UNORM_S8_UINT', 'DONT_CARE')), ['warning WAW']);
    assert.deepEqual(hazards(pass('D32_SFLOAT', 'CLEAR')), []);
    assert.deepEqual(hazards(pass('format', 'DONT_CARE')), []);
    assert.match(
      found(pass('format', 'CLEAR'))[0].message,
      /^Assuming that the format has stencil, the clear of stencil/,
    );
  });

  it('reports one cause once', () => {
    const [finding, ...others] = found({
      attachments: Array(3).fill('format CLEAR/STORE UNDEFINED>GENERAL'),
      subpasses: ['color:0:COLOR color:1:COLOR color:2:COLOR'],
      dependencies: ['x>0 OUTPUT:0 OUTPUT:CR'],
    });
    assert.match(finding.message, /color attachments 0, 1 and 2 /);
    assert.deepEqual(others, []);
  });
});

describe('the final transition after a store', () => {
  it('needs the store in the outgoing source scope', () => {
    assert.deepEqual(hazards(window('0>x OUTPUT:CW BOTTOM:0')), ['warning WAW']);
    assert.equal(fixed(window('0>x OUTPUT:CW BOTTOM:0')), source(window('0>x OUTPUT|LATE:CW|DW BOTTOM:0')));
    assert.deepEqual(hazards(window('0>x OUTPUT|LATE:CW|DW BOTTOM:0')), []);
    assert.deepEqual(hazards(window('0>x BOTTOM:MEMORY_WRITE BOTTOM:0')), ['warning WAW']);
  });

  it('needs only an execution dependency after reads', () => {
    const reader = (stage: string) => ({
      attachments: ['D32_SFLOAT LOAD/NONE DEPTH_READ>GENERAL'],
      subpasses: ['depth:0:DEPTH_READ'],
      dependencies: [`0>x ${stage}:0 BOTTOM:0`],
    });
    assert.deepEqual(hazards(reader('VERTEX_SHADER')), ['warning WAR']);
    assert.deepEqual(hazards(reader('OUTPUT')), []);
  });
});

describe('hazards between subpasses', () => {
  const deferred = (...dependencies: string[]) => ({
    attachments: ['format CLEAR/DONT_CARE UNDEFINED>GENERAL', 'format CLEAR/STORE UNDEFINED>GENERAL'],
    subpasses: ['color:0:COLOR', 'input:0:SAMPLED color:1:COLOR'],
    dependencies,
  });

  it('accepts plain deferred shading, which names only the input read', () => {
    assert.deepEqual(hazards(deferred('0>1 OUTPUT:CW FRAGMENT:INPUT')), []);
  });

  it('does not take SHADER_READ for an input attachment read', () => {
    const wrong = deferred('0>1 OUTPUT:CW FRAGMENT:SHADER_READ');
    assert.deepEqual(hazards(wrong), ['information RAW']);
    assert.match(found(wrong)[0].message, /^Assuming that subpass 1 reads it, the input attachment read of color/);
    assert.equal(fixed(wrong), source(deferred('0>1 OUTPUT:CW FRAGMENT:SHADER_READ|INPUT')));
  });

  it('needs the write in the source scope of a transition', () => {
    assert.deepEqual(hazards(deferred('0>1 OUTPUT:0 FRAGMENT:INPUT')), ['warning WAW']);
  });

  it('finds subpasses that race, and adds the dependency', () => {
    assert.deepEqual(hazards(deferred()), ['information RRW', 'warning WRW']);
    assert.deepEqual(found(deferred())[0].edge, { src: 0, dst: 1, index: undefined });
    assert.deepEqual(hazards(fixed(deferred())), []);
    assert.deepEqual(hazards(deferred('0>0 OUTPUT:CW FRAGMENT:INPUT BY_REGION')), ['information RRW', 'warning WRW']);
  });

  it('finds a write that races a read', () => {
    const pass = (...dependencies: string[]) => ({
      attachments: ['R8_UNORM LOAD/STORE GENERAL>GENERAL'],
      subpasses: ['input:0:GENERAL', 'color:0:GENERAL'],
      dependencies,
    });
    assert.deepEqual(hazards(pass()), ['warning WRR']);
    assert.deepEqual(hazards(pass('0>1 OUTPUT:0 FRAGMENT:0')), []);
  });

  it('lets two read-only uses overlap', () => {
    const attachments = ['D32_SFLOAT LOAD/NONE DEPTH_READ>DEPTH_READ'];
    assert.deepEqual(hazards({ attachments, subpasses: ['depth:0:DEPTH_READ', 'input:0:DEPTH_READ'] }), []);
  });

  it('proves nothing against a source scope with one of the two test stages', () => {
    const pass = (src: string) => ({
      attachments: ['format CLEAR/DONT_CARE UNDEFINED>GENERAL'],
      subpasses: ['depth:0:DEPTH', 'input:0:DEPTH_READ'],
      dependencies: [`0>1 ${src} FRAGMENT:INPUT`],
    });
    assert.deepEqual(hazards(pass('OUTPUT:CW')), ['warning WAW']);
    assert.deepEqual(hazards(pass('LATE:DW')), ['information WAW']);
    assert.deepEqual(hazards(pass('EARLY|LATE:DW')), []);
  });

  it('does not let a read of depth stand before the store of stencil', () => {
    const pass = (format: string, dst: string) => ({
      attachments: [`${format} CLEAR/DONT_CARE UNDEFINED>GENERAL`],
      subpasses: ['depth:0:DEPTH', 'input:0:DEPTH_READ'],
      dependencies: [`0>1 EARLY|LATE:DW ${dst}`],
    });
    const combined = pass('D32_SFLOAT_S8_UINT', 'FRAGMENT:INPUT');
    assert.deepEqual(hazards(combined), ['information WAW']);
    assert.equal(fixed(combined), source(pass('D32_SFLOAT_S8_UINT', 'FRAGMENT|LATE:INPUT|DW')));
    assert.deepEqual(hazards(pass('D32_SFLOAT', 'FRAGMENT:INPUT')), []);
  });

  it('assumes that both subpasses draw to an attachment that keeps its layout', () => {
    const pass = (dst: string) => ({
      attachments: ['format CLEAR/STORE UNDEFINED>GENERAL'],
      subpasses: ['color:0:COLOR', 'color:0:COLOR'],
      dependencies: [`0>1 OUTPUT:CW ${dst}`],
    });
    assert.deepEqual(hazards(pass('FRAGMENT:INPUT')), ['information WAW']);
    assert.deepEqual(hazards(pass('OUTPUT:CW')), []);
  });

  it('assumes no depth write in a subpass whose dependency names only the read', () => {
    const pass = (src: string, dst: string) => ({
      attachments: ['format CLEAR/DONT_CARE UNDEFINED>GENERAL'],
      subpasses: ['depth:0:DEPTH', 'depth:0:DEPTH'],
      dependencies: [`0>1 EARLY|LATE:${src} EARLY|LATE:${dst}`],
    });
    assert.deepEqual(hazards(pass('DW', 'DR')), []);
    assert.deepEqual(hazards(pass('0', 'DR')), ['information RAW']);
    assert.deepEqual(hazards(pass('DW', '0')), ['information WAW']);
  });

  describe('with a subpass in between', () => {
    const chain = (...dependencies: string[]) => ({
      attachments: ['format CLEAR/DONT_CARE UNDEFINED>GENERAL'],
      subpasses: ['color:0:COLOR', 'preserve:0', 'input:0:SAMPLED'],
      dependencies,
    });

    it('follows a chain whose scopes meet', () => {
      assert.deepEqual(hazards(chain('0>1 OUTPUT:CW FRAGMENT:0', '1>2 OUTPUT:0 FRAGMENT:INPUT')), []);
    });

    it('does not take a path for a chain', () => {
      const broken = chain('0>1 OUTPUT:CW OUTPUT:0', '1>2 FRAGMENT:0 FRAGMENT:INPUT');
      assert.deepEqual(hazards(broken), ['warning WAW']);
      assert.equal(fixed(broken), source(chain('0>1 OUTPUT:CW OUTPUT:0', '1>2 FRAGMENT|OUTPUT:0 FRAGMENT:INPUT')));
    });
  });

  describe('under multiview', () => {
    const views = (masks: string, offsets = '') => `VkRenderPassMultiviewCreateInfo views = {
      VK_STRUCTURE_TYPE_RENDER_PASS_MULTIVIEW_CREATE_INFO, NULL, 2, (uint32_t[]){${masks}},
      ${offsets ? `1, (int32_t[]){${offsets}}` : '0, NULL'}};
      info.pNext = &views;`;
    const twice = {
      attachments: ['format CLEAR/STORE COLOR>COLOR'],
      subpasses: ['color:0:COLOR', 'color:0:COLOR'],
    };

    it('lets subpasses with different views overlap', () => {
      assert.deepEqual(hazards({ ...twice, before: views('1, 2') }), []);
      assert.deepEqual(hazards({ ...twice, before: views('3, 2') }), ['warning WRW']);
    });

    it('does not count a view-local dependency on another view', () => {
      const dependencies = ['0>1 OUTPUT:CW OUTPUT:CW VIEW_LOCAL'];
      assert.deepEqual(hazards({ ...twice, dependencies, before: views('3, 3', '0') }), []);
      const shifted = { ...twice, dependencies, before: views('3, 3', '1') };
      assert.deepEqual(hazards(shifted), ['information WRW']);
      assert.equal(found(shifted)[0].fix, undefined);
    });
  });
});
