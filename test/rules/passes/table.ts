// Runs one line of a table as a fault, its near miss, its unknown value and its fix, in each version that has an id.
import assert from 'node:assert/strict';
import { applyEdits, editsFor } from '../../../server/src/ide/fixes';
import { passRules } from '../../../server/src/rules/passes';
import { codesOf } from '../../../server/src/rules/rule';
import { parseProfile } from '../../../server/src/vulkan/profile';
import { analyze, findings } from '../../support/check';
import { passSource, spellOut } from '../../support/pass-source';

const OURS = new Set<string>(passRules.flatMap(codesOf));
const CHOICE = /<([^<>]*) \/ ([^<>]*)>/;

interface Options {
  target?;
  /** The other ids that the fault breaks, written like the first. */
  also?: string;
  /** Ids that the near miss breaks instead. */
  instead?: string;
  /** The text under the squiggle, where that is not the faulty choice. */
  at?: string;
  message?: RegExp;
  /** Text that the quick fix must produce. */
  fix?: string;
  /** What stands for an unknown value in the choice; false where the choice is not a value. */
  unknown?: string | false;
}

/** `00834/03051` are twins, `06699` is both, `06698/` and `/06251` have no twin. */
function numbersIn(ids: string | undefined, version: number) {
  return (ids?.split(' ') ?? []).flatMap((pair) => (pair.split('/')[version - 1] ?? pair) || []);
}

function optionsFor(target) {
  return { name: 'main.c', targets: target ? [target] : [] };
}

export function found(source: string, target?) {
  return findings(source, optionsFor(target)).filter(({ code }) => OURS.has(code));
}

export function numbers(source: string, target?) {
  return found(source, target)
    .map(({ code }) => code.slice(-5))
    .sort();
}

function checkFix(source: string, number: string, { target, fix: wanted }: Options) {
  const analysis = analyze(source, optionsFor(target));
  const { fix } = analysis.diagnostics.find(({ code }) => code.endsWith(number));
  if (!fix) return assert.equal(wanted, undefined, 'no fix is offered');
  const edits = editsFor(fix, analysis);
  assert.ok(edits, `"${fix.title}" has no edit`);
  const text = applyEdits(source, edits);
  if (wanted)
    assert.ok(text.includes(spellOut(wanted)) && !source.includes(spellOut(wanted)), `"${fix.title}" gives\n${text}`);
  const before = analysis.diagnostics.map(({ code }) => code.slice(-5));
  const leftOrNew = numbers(text, target).filter((after) => after === number || !before.includes(after));
  assert.deepEqual(leftOrNew, [], `after "${fix.title}"`);
}

/** `statements` holds one choice, `<faulty / valid>`. */
export function fires(ids: string, statements: string, options: Options = {}) {
  const [, bad, good] = CHOICE.exec(statements);
  const { target, unknown = 'unknown' } = options;
  for (const version of [1, 2] as const) {
    const [number] = numbersIn(ids, version);
    if (!number) continue;
    const source = (choice: string) => passSource(version, statements.replace(CHOICE, choice));
    it(`${number} in version ${version}: ${bad} against ${good}`, () => {
      const faults = found(source(bad), target);
      const story = faults.map(({ code, message }) => `${code} ${message}`).join('\n');
      const expected = [number, ...numbersIn(options.also, version)];
      assert.deepEqual(faults.map(({ code }) => code.slice(-5)).sort(), expected.sort(), story);
      const fault = faults.find(({ code }) => code.endsWith(number));
      assert.equal(fault.severity, 'error');
      assert.equal(fault.text, spellOut(options.at ?? bad));
      assert.doesNotMatch(fault.message, /undefined|\[object/);
      if (options.message) assert.match(fault.message, options.message);

      assert.deepEqual(numbers(source(good), target), numbersIn(options.instead, version).sort(), 'the near miss');
      if (unknown) assert.ok(!numbers(source(unknown), target).includes(number), 'an unknown value');
      checkFix(source(bad), number, options);
    });
  }
}

/** The statements break exactly these ids, one finding each. */
export function gives(title: string, ids: string, statements: string, { target = undefined, versions = [1, 2] } = {}) {
  for (const version of versions as (1 | 2)[]) {
    it(`${title} (version ${version})`, () =>
      assert.deepEqual(numbers(passSource(version, statements), target), numbersIn(ids, version).sort()));
  }
}

export function silent(title: string, statements: string, options = {}) {
  gives(`accepts ${title}`, '', statements, options);
}

export const V2 = { versions: [2] };

/** A Vulkan 1.0 target with nothing but this block of a profile. Structs are named without `VkPhysicalDevice`. */
export function targetOf({ features = {}, properties = {}, extensions = [], formats = {}, kind = 'device' } = {}) {
  const named = (structs) =>
    Object.fromEntries(Object.entries(structs).map(([name, members]) => [`VkPhysicalDevice${name}`, members]));
  const block = {
    extensions: Object.fromEntries(extensions.map((name) => [name, 1])),
    features: named(features),
    properties: named(properties),
    formats: Object.fromEntries(
      Object.entries<string[]>(formats).map(([name, uses]) => [
        spellOut(name),
        { VkFormatProperties: { optimalTilingFeatures: uses.map((use) => `VK_FORMAT_FEATURE_${use}`) } },
      ]),
    ),
  };
  const name = kind === 'device' ? 'VP_VULKANINFO_test' : 'VP_TEST_floor';
  const profiles = { [name]: { 'api-version': '1.0.0', capabilities: ['block'] } };
  return parseProfile(JSON.stringify({ capabilities: { block }, profiles }), 'test.json')[0];
}
