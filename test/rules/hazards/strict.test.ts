import assert from 'node:assert/strict';
import { fixed, found, hazards, source } from './passes';

describe('one dependency in place of another', () => {
  const early = (final: string, ...dependencies: string[]) => ({
    attachments: [`format CLEAR/STORE UNDEFINED>${final}`],
    subpasses: ['color:0:COLOR', ''],
    dependencies: ['0>1 OUTPUT:CW OUTPUT:CW', '1>x OUTPUT:CW BOTTOM:0', ...dependencies],
  });

  it('wants the store in the outgoing dependency of the last user, whatever chain there is', () => {
    const pass = early('GENERAL', '0>x TOP:0 BOTTOM:0');
    assert.deepEqual(hazards(pass), ['information WAW']);
    assert.match(found(pass)[0].message, /validation layer\), the final transition .* \(0 → EXTERNAL\)/);
    assert.deepEqual(hazards(fixed(pass)), []);
    assert.deepEqual(hazards(early('GENERAL')), []);
  });

  it('shapes an added outgoing dependency', () => {
    assert.deepEqual(hazards(fixed(early('COPIED'))), []);
  });

  it('proves nothing where another way into the subpass covers the access after a transition', () => {
    const pass = (skip: string) => ({
      attachments: ['format CLEAR/STORE UNDEFINED>GENERAL'],
      subpasses: ['color:0:COLOR', 'color:0:COLOR', 'color:0:GENERAL'],
      dependencies: ['0>1 OUTPUT:CW OUTPUT:CW', '1>2 OUTPUT:CW TOP:0', skip],
    });
    assert.deepEqual(hazards(pass('0>2 OUTPUT:CW OUTPUT:CW')), ['information WAW']);
    assert.deepEqual(hazards(pass('0>1 OUTPUT:CW OUTPUT:CW')), ['warning WAW']);
  });

  it('proves nothing where the second dependency of a chain names the write', () => {
    const pass = (second: string) => ({
      attachments: ['format CLEAR/DONT_CARE UNDEFINED>GENERAL'],
      subpasses: ['color:0:COLOR', 'preserve:0', 'input:0:SAMPLED'],
      dependencies: ['0>1 OUTPUT:0 OUTPUT:0', `1>2 ${second} FRAGMENT:INPUT`],
    });
    assert.deepEqual(hazards(pass('OUTPUT:CW')), ['information WAW']);
    assert.deepEqual(hazards(pass('OUTPUT:0')), ['warning WAW']);
  });

  it('gives each of two readers a transition of its own', () => {
    const pass = (...dependencies: string[]) => ({
      attachments: ['format CLEAR/NONE UNDEFINED>GENERAL'],
      subpasses: ['color:0:COLOR', 'input:0:SAMPLED', 'input:0:SAMPLED'],
      dependencies: ['0>1 OUTPUT:CW FRAGMENT:INPUT', '0>2 OUTPUT:CW FRAGMENT:INPUT', ...dependencies],
    });
    assert.deepEqual(hazards(pass()), ['information WRW']);
    assert.deepEqual(hazards(fixed(pass())), []);
    assert.deepEqual(hazards(pass('1>2 FRAGMENT:0 FRAGMENT:INPUT')), []);
  });

  it('does not count on a depth test to order the store after an earlier transition', () => {
    const pass = (dst: string) => ({
      attachments: ['D32_SFLOAT CLEAR/DONT_CARE UNDEFINED>GENERAL'],
      subpasses: ['depth:0:DEPTH', 'depth:0:DEPTH_READ', 'depth:0:DEPTH_READ'],
      dependencies: ['0>1 EARLY|LATE:DW EARLY|LATE:DR', `1>2 LATE:0 EARLY|LATE:${dst}`],
    });
    assert.deepEqual(hazards(pass('DR')), ['information WAW']);
    assert.equal(fixed(pass('DR')), source(pass('DR|DW')));
    assert.deepEqual(hazards(pass('DR|DW')), []);
  });

  it('does not count on a read of depth to order the store of stencil in a later subpass', () => {
    const pass = (format: string) => ({
      attachments: [`${format} CLEAR/DONT_CARE UNDEFINED>GENERAL`],
      subpasses: ['depth:0:DEPTH', 'input:0:DEPTH_READ', 'input:0:DEPTH_READ'],
      dependencies: ['0>1 EARLY|LATE:DW FRAGMENT:INPUT', '1>2 FRAGMENT:0 FRAGMENT:INPUT'],
    });
    assert.deepEqual(hazards(pass('D32_SFLOAT_S8_UINT')), ['information WAW']);
    assert.deepEqual(hazards(pass('D32_SFLOAT')), []);
  });

  it('wants the write in a dependency that skips a subpass', () => {
    const pass = (...skip: string[]) => ({
      attachments: ['format CLEAR/DONT_CARE UNDEFINED>GENERAL'],
      subpasses: ['color:0:COLOR', 'input:0:SAMPLED', 'input:0:SAMPLED'],
      dependencies: ['0>1 OUTPUT:CW FRAGMENT:INPUT', '1>2 FRAGMENT:0 FRAGMENT:INPUT', ...skip],
    });
    assert.deepEqual(hazards(pass('0>2 OUTPUT:0 FRAGMENT:INPUT')), ['information WAW']);
    assert.equal(fixed(pass('0>2 OUTPUT:0 FRAGMENT:INPUT')), source(pass('0>2 OUTPUT:CW FRAGMENT:INPUT')));
    assert.deepEqual(hazards(pass('0>2 OUTPUT:CW FRAGMENT:INPUT')), []);
    assert.deepEqual(hazards(pass()), []);
  });
});
