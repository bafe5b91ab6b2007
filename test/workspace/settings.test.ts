import assert from 'node:assert/strict';
import Ajv from 'ajv';
import schema from '../../schemas/vkpass.schema.json';
import { CONFIG_KEYS, levelOf, parseConfig } from '../../server/src/workspace/config';
import { Settings } from '../../server/src/workspace/settings';
import { BY_REGION, PHONE_PROFILE, project } from './project';

function settingsOf(files, file = 'src/a.c', overrides = {}) {
  const { root, at } = project(files);
  return { ...new Settings({ root, ...overrides }).of(at(file)), at };
}

describe('vkpass.json', () => {
  it('is the nearest one upward, with paths relative to itself, and may have comments', () => {
    const { options, problems, at } = settingsOf({
      'vkpass.json': '{ "defines": ["FAR"] }',
      'src/vkpass.json': '\uFEFF// near\n{ "defines": ["A", "B=x=y"], "includeFolders": ["..\\\\inc"], }',
    });
    assert.deepEqual(problems, []);
    assert.deepEqual(options.defines, { A: '1', B: 'x=y' });
    assert.deepEqual(options.includeFolders, [at('inc')]);
  });

  it('yields to the overrides', () => {
    const files = { 'vkpass.json': '{ "defines": ["A=1", "B"], "profiles": ["p.json"] }', 'p.json': PHONE_PROFILE };
    const names = ({ options }) => options.targets.map(({ name }) => name);
    assert.deepEqual(names(settingsOf(files)), ['phone', 'desktop']);
    const overridden = settingsOf(files, 'a.c', { defines: ['A=2'], profiles: ['p.json#desktop'] });
    assert.deepEqual(names(overridden), ['desktop']);
    assert.deepEqual(overridden.options.defines, { A: '2', B: '1' });
    assert.deepEqual(settingsOf(files, 'a.c', { configFile: false }).options.defines, {});
  });

  it('lets the last matching severity win', () => {
    const config = parseConfig('/vkpass.json', '{ "severity": { "VUID-*": "warning", "02243": "off" } }');
    assert.equal(levelOf(config, BY_REGION), 'off');
    assert.equal(levelOf(config, 'VUID-VkSubpassDependency-srcSubpass-00864'), 'warning');
    assert.equal(levelOf(config, 'vkpass-budget'), undefined);
  });

  const faults = {
    '{\n"exlude": [] }': 'vkpass.json:2: unknown key "exlude"; did you mean "exclude"?',
    '{ "targets": [] }': 'vkpass.json:1: unknown key "targets"; did you mean "profiles"?',
    '{ "defines": "A" }': 'vkpass.json:1: "defines" must be an array of non-empty strings',
    '{ "defines": ["-DA"] }': 'vkpass.json:1: "-DA" is not NAME or NAME=value',
    '{ "severity": { "*": "warn" } }': 'vkpass.json:1: unknown severity "warn"; did you mean "warning"?',
    '{ "severity": {\n\n"vkpass-bugdet": "off" } }':
      'vkpass.json:3: no rule matches "vkpass-bugdet"; did you mean "vkpass-budget"?',
    '{ "exclude": []\n"defines": [] }': 'vkpass.json:2: not valid JSON: comma expected',
    '[]': 'vkpass.json:1: the configuration must be an object',
    '{\n"profiles": ["gone.json"] }': 'vkpass.json:2: cannot read gone.json: no such file or folder',
    '{ "compileCommands": "out" }': 'cannot read out: no such file or folder',
  };
  for (const [text, message] of Object.entries(faults)) {
    it(`says ${message}`, () => assert.deepEqual(settingsOf({ 'vkpass.json': text }).problems, [message]));
  }

  it('accepts what its schema accepts', () => {
    assert.deepEqual(Object.keys(schema.properties), CONFIG_KEYS);
    const validate = new Ajv({ strict: false }).compile(schema);
    const values = [false, true, 1, '', 'a', [], ['A'], ['A(x)=x'], ['1 2'], [''], [1], {}, { '*': 'off' }, { '*': 0 }];
    for (const key of [...CONFIG_KEYS.slice(1), 'other']) {
      for (const json of values.map((value) => ({ [key]: value }))) {
        const parse = () => parseConfig('/vkpass.json', JSON.stringify(json));
        if (validate(json)) parse();
        else assert.throws(parse, JSON.stringify(json));
      }
    }
  });
});

describe('compile_commands.json', () => {
  const database = (...entries) => ({ 'build/compile_commands.json': JSON.stringify(entries) });
  const entry = (command: string) => ({ directory: '.', file: '../src/a.c', command });

  it('gives the defines and include folders of a command', () => {
    const command = 'cc -DA -D B=2 -DS=\\"x\\" -DC -UC -I../inc -isystem "../my libs" /Users/me/a.c';
    const { options, at } = settingsOf(database(entry(command)));
    assert.deepEqual(options.defines, { A: '1', B: '2', S: '"x"' });
    assert.deepEqual(options.includeFolders, [at('inc'), at('my libs')]);
  });

  it("reads Microsoft's flags, and a list of arguments", () => {
    const { options, at } = settingsOf(database({ ...entry(''), arguments: ['C:\\VC\\cl.exe', '/DA=1', '/I', 'gen'] }));
    assert.deepEqual([options.defines, options.includeFolders], [{ A: '1' }, [at('build/gen')]]);
  });

  it("lends a header its neighbour's include folders, but no defines", () => {
    const { options, at } = settingsOf(database(entry('cc -DA -I../inc')), 'src/a.h');
    assert.deepEqual([options.defines, options.includeFolders], [{}, [at('inc')]]);
  });

  it('is done without when it is broken, unless it was named', () => {
    const files = { 'compile_commands.json': '[\n{ "file": ' };
    const found = settingsOf(files);
    assert.deepEqual(found.problems, []);
    assert.match(found.notices[0], /^compile_commands.json:2: not valid JSON.*checking without it$/);
    assert.match(settingsOf(files, 'a.c', { compileCommands: '.' }).problems[0], /:2: not valid JSON/);
  });
});
