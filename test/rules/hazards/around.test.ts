import assert from 'node:assert/strict';
import { fixed, found, hazards, source } from './passes';

describe('an image that frames share', () => {
  const depth = (...dependencies: string[]) => ({
    attachments: ['format CLEAR/DONT_CARE UNDEFINED>DEPTH'],
    subpasses: ['depth:0:DEPTH'],
    dependencies,
  });

  it("must wait for the previous frame's store", () => {
    const pass = depth('x>0 EARLY|LATE:0 EARLY:DW');
    assert.deepEqual(hazards(pass), ['information WAW']);
    assert.match(found(pass)[0].message, /^Assuming that frames share the image .* store in the previous frame: /);
    assert.equal(fixed(pass), source(depth('x>0 EARLY|LATE:DW EARLY:DW')));
    assert.deepEqual(hazards(depth('x>0 LATE:DW EARLY:DW')), []);
  });

  it('may do so through the outgoing dependency', () => {
    assert.deepEqual(hazards(depth('x>0 EARLY:0 EARLY:DW', '0>x LATE:DW EARLY:DW')), []);
  });

  it('leaves a pass with no transition to the barriers around it, unless it has a dependency for depth', () => {
    const attachments = ['format CLEAR/DONT_CARE DEPTH>DEPTH'];
    assert.deepEqual(hazards({ ...depth(), attachments }), []);
    assert.deepEqual(hazards({ ...depth('x>0 EARLY:0 EARLY:DW'), attachments }), ['information WAW']);
  });

  it('is not stored color that only the implicit dependency brings in', () => {
    const color = (ops: string, ...dependencies: string[]) => ({
      attachments: [`format ${ops} UNDEFINED>COLOR`],
      subpasses: ['color:0:COLOR'],
      dependencies,
    });
    assert.deepEqual(hazards(color('CLEAR/STORE')), []);
    assert.deepEqual(hazards(color('CLEAR/DONT_CARE')), ['information WAW']);
    assert.deepEqual(hazards(color('CLEAR/STORE', 'x>0 OUTPUT:0 OUTPUT:CW')), ['information WAW']);
  });

  it('is settled by the fix of a proved hazard in the same dependency', () => {
    assert.deepEqual(hazards(depth('x>0 OUTPUT:0 OUTPUT:CW')), ['warning WAW']);
    assert.deepEqual(hazards(fixed(depth('x>0 OUTPUT:0 OUTPUT:CW'))), []);
  });
});

describe('a load with no transition', () => {
  const overlay = (...dependencies: string[]) => ({
    attachments: ['format LOAD/STORE COLOR>PRESENT'],
    subpasses: ['color:0:COLOR'],
    dependencies,
  });

  it('needs read access in a dependency that names its write', () => {
    assert.deepEqual(hazards(overlay('x>0 OUTPUT:CW OUTPUT:CW')), ['information RAW']);
    assert.deepEqual(hazards(overlay('x>0 OUTPUT:CW OUTPUT:CW|CR')), []);
    assert.deepEqual(hazards(overlay()), []);
  });
});

describe('a swapchain image', () => {
  const window = (...dependencies: string[]) => ({
    attachments: ['format CLEAR/STORE UNDEFINED>PRESENT', 'format CLEAR/DONT_CARE UNDEFINED>GENERAL'],
    subpasses: ['color:0:COLOR depth:1:DEPTH'],
    dependencies,
  });

  it('must not change its layout before it is acquired', () => {
    assert.deepEqual(hazards(window()), ['information WAR']);
    assert.match(found(window())[0].message, /^Assuming that the acquire semaphore is awaited at /);
    assert.deepEqual(hazards(window('x>0 TOP:0 OUTPUT|EARLY:CW|DW')), ['information WAR']);
    assert.deepEqual(hazards(window('x>0 OUTPUT:0 OUTPUT|EARLY:CW|DW')), []);
    assert.deepEqual(hazards(window('x>0 BOTTOM:MEMORY_READ OUTPUT|EARLY:CW|DW')), []);
  });

  it('gets a dependency that also does the work of the implicit one', () => {
    const text = fixed(window());
    assert.match(text, /VK_ACCESS_DEPTH_STENCIL_ATTACHMENT_WRITE_BIT/);
    assert.deepEqual(hazards(text), []);
  });

  it('gets none if that work is unknown', () => {
    const pass = { ...window(), before: 'attachments[1].loadOp = unknown;' };
    assert.equal(found(pass)[0].fix, undefined);
  });
});

describe('a final layout that announces a consumer', () => {
  const target = (ops: string, final: string, ...dependencies: string[]) => ({
    attachments: [`format ${ops} UNDEFINED>${final}`],
    subpasses: ['color:0:COLOR'],
    dependencies,
  });

  it('needs the sampling in the outgoing dependency', () => {
    const blind = target('CLEAR/STORE', 'SAMPLED', '0>x OUTPUT:CW BOTTOM:MEMORY_READ');
    assert.deepEqual(hazards(blind), ['information RAW']);
    assert.equal(found(blind)[0].text, 'VK_PIPELINE_STAGE_BOTTOM_OF_PIPE_BIT');
    assert.equal(found(blind)[0].fix?.safe, false);
    assert.deepEqual(hazards(fixed(blind)), []);
    assert.deepEqual(hazards(target('CLEAR/STORE', 'SAMPLED', '0>x OUTPUT:CW COMPUTE_SHADER:SHADER_READ')), []);
  });

  it('gets a stage and an access that go together', () => {
    const shadow = (dst: string) => ({
      attachments: ['format CLEAR/STORE UNDEFINED>DEPTH_READ'],
      subpasses: ['depth:0:DEPTH'],
      dependencies: [`0>x LATE:DW ${dst}`],
    });
    assert.equal(fixed(shadow('EARLY:0')), source(shadow('EARLY|FRAGMENT:SHADER_READ')));
    assert.deepEqual(hazards(shadow('EARLY:DR')), []);
  });

  it('needs the copy there, which the implicit dependency lacks', () => {
    assert.deepEqual(hazards(target('CLEAR/STORE', 'COPIED')), ['information RAW']);
    assert.deepEqual(hazards(fixed(target('CLEAR/STORE', 'COPIED'))), []);
    assert.deepEqual(hazards(target('CLEAR/STORE', 'COPIED', '0>x OUTPUT:CW TRANSFER:TRANSFER_READ')), []);
  });

  it('means nothing for contents that are thrown away', () => {
    assert.deepEqual(hazards(target('CLEAR/DONT_CARE', 'SAMPLED')), []);
  });

  it('means nothing if the last subpass has read the attachment in it', () => {
    const subpasses = ['color:0:COLOR', 'input:0:SAMPLED'];
    assert.deepEqual(hazards({ ...target('CLEAR/STORE', 'SAMPLED', '0>1 OUTPUT:CW FRAGMENT:INPUT'), subpasses }), []);
  });

  it('names the bits of a missing dependency, and a count that may hide it', () => {
    const pass = target('CLEAR/STORE', 'COPIED', '0>x OUTPUT:CW TRANSFER:TRANSFER_READ');
    const [{ message, notes }] = found({ ...pass, before: 'info.dependencyCount = 0;' });
    assert.match(message, /needs a dependency 0 → EXTERNAL with VK_PIPELINE_STAGE_TRANSFER_BIT in dstStageMask and /);
    assert.ok(notes.some((note) => note.message === "This counts only 0 of the array's 1 elements."));
  });

  it('says so when the fix removes the region flag', () => {
    const pass = target('CLEAR/STORE', 'SAMPLED', '0>x OUTPUT:CW BOTTOM:MEMORY_READ BY_REGION');
    assert.match(found(pass)[0].fix!.title, /, and remove VK_DEPENDENCY_BY_REGION_BIT$/);
  });

  it('is not served by a dependency by region', () => {
    const only = /sampled-by-region/;
    const pass = (rest: string) => target('CLEAR/STORE', 'SAMPLED', `0>x OUTPUT:CW ${rest}`);
    const local = pass('FRAGMENT:SHADER_READ BY_REGION');
    assert.equal(found(local, only)[0].text, 'VK_DEPENDENCY_BY_REGION_BIT');
    assert.equal(fixed(local, only), source(pass('FRAGMENT:SHADER_READ')));
    assert.deepEqual(found(pass('FRAGMENT:SHADER_READ'), only), []);
    assert.deepEqual(found(pass('FRAGMENT:INPUT BY_REGION'), only), []);
    assert.deepEqual(found(pass('COMPUTE_SHADER:SHADER_READ BY_REGION'), only), []);
  });
});
