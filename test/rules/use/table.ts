import assert from 'node:assert/strict';
import { applyEdits, editsFor } from '../../../server/src/ide/fixes';
import { structInfo } from '../../../server/src/vulkan/structs';
import { analyze, findings } from '../../support/check';
import type { CheckOptions } from '../../support/check';

/**
 * The tails of the ids that must fire, and the code. In the code, `[[wrong => right]]` stands for the mistake in one
 * run and for its nearest valid neighbour in the other.
 */
export type Row = [tails: string, code: string, device?: DeviceSpec];

/** What a device lacks or limits; it has every other feature. */
export interface DeviceSpec {
  lacks?: string[];
  properties?: Record<string, number | bigint | boolean>;
  formatFeatures?: (format: bigint) => bigint | undefined;
  extensions?: string[];
}

export function device({ lacks = [], properties = {}, formatFeatures = () => undefined, extensions = [] }: DeviceSpec) {
  return {
    name: 'Test GPU',
    kind: 'device',
    apiVersion: { major: 1, minor: 3, patch: 0 },
    feature: (name) => !lacks.includes(name),
    extension: (name) => (/mixed|VERSION_1_4/.test(name) ? extensions.includes(name) : true),
    provides: () => true,
    limit: (name) => (typeof properties[name] === 'number' ? properties[name] : undefined),
    property: (name) => properties[name],
    formatFeatures,
  };
}

export function variants(code: string): [wrong: string, right: string] {
  const pick = (side: string) => code.replace(/\[\[(.*?) ?=> ?(.*?)\]\](?!\])/gs, side);
  return [pick('$1'), pick('$2')];
}

/** The source after the fix of its first finding with this code; undefined if there is no edit to offer. */
export function fixed(source: string, code: string, options: CheckOptions = {}) {
  const analysis = analyze(source, options);
  const fix = analysis.diagnostics.find((finding) => finding.code === code)?.fix;
  const edits = fix && editsFor(fix, analysis);
  return edits && applyEdits(source, edits);
}

/** A row whose code has no near miss is valid on a device that lacks nothing. */
export function checkRows(owner: string, program: (code: string) => string, rows: Row[]) {
  for (const [tails, code, spec] of rows) {
    const ids = tails.split(' ').map((tail) => (/^(VUID|BestPractices)-/.test(tail) ? tail : `VUID-${owner}-${tail}`));
    const [wrong, right] = variants(code);
    const options = (on?: DeviceSpec) => ({ name: 'main.c', targets: on ? [device(on)] : [] });
    const run = (text: string, on?: DeviceSpec) => findings(program(text), options(on));
    const story = (found) => found.map(({ code, line, message }) => `${line}: ${code} ${message}`).join('\n');

    it(`${ids.join(' and ')}: fires once, and not on its near miss`, () => {
      const found = run(wrong, spec);
      for (const id of ids)
        assert.equal(found.filter(({ code }) => code === id).length, 1, `${id} in:\n${story(found)}`);
      for (const { message } of found) assert.doesNotMatch(message, /undefined|NaN|\[object/);
      const mended = fixed(program(wrong), ids[0], options(spec));
      if (mended) assert.equal(story(findings(mended, options(spec)).filter(({ code }) => code === ids[0])), '');
      const nearMiss = run(right, wrong === right ? {} : spec);
      assert.equal(story(nearMiss.filter(({ code }) => code.startsWith('VUID-') || ids.includes(code))), '');
    });
  }
}

/** Declares a struct and puts it at the head of `holder`'s chain. */
export function chain(holder: string, type: string, members = '', name = 'link') {
  const { sType } = structInfo(type);
  return `${type} ${name} = {.sType = ${sType}, .pNext = (void *)${holder}.pNext, ${members}}; ${holder}.pNext = &${name};`;
}
