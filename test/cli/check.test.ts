import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import iconv from 'iconv-lite';
import { version } from '../../package.json';
import { BY_REGION, dependency, FLAG, NEEDS_GEOMETRY, passFunction, PHONE_PROFILE } from '../workspace/project';
import { BIN, inProject } from './vkpass';

describe('vkpass check', () => {
  it('exits with 1 for an error or too many warnings, else with 0', () => {
    const { run, write } = inProject({ 'bad.c': dependency(), 'good.c': dependency({ flags: FLAG }) });
    assert.equal(run('check').status, 1);
    assert.equal(run('check good.c').status, 0);
    write('vkpass.json', '{ "severity": { "VUID-*": "warning" } }');
    assert.equal(run('check --max-warnings 1').status, 0);
    assert.equal(run('check --max-warnings 0').status, 1);
  });

  const refusals = {
    'check gone.c': /^vkpass: gone.c: no such file or folder\n$/,
    'check --fromat json': /^vkpass: unknown option '--fromat' \(Did you mean --format\?\)\n$/,
    'check --format xml': /^vkpass: .*'xml' is invalid.*sarif.*\n$/,
    'check --max-warnings many': /^vkpass: .*whole number.*\n$/,
    'check --jobs 0': /^vkpass: .*whole number, 1 or more.*\n$/,
    'check -D 1x': /^vkpass: .*NAME=value.*\n$/,
    'check --profile gone.json': /^vkpass: cannot read gone.json: no such file or folder\n$/,
    'check --config a.c': /^vkpass: a.c:1: not valid JSON.*\n$/,
    'check - a.c': /^vkpass: standard input.*\n$/,
    'explain nonsense': /^vkpass: no rule matches "nonsense".*\n$/,
    'graph a.c': /^vkpass: a.c: it creates no render pass.*\n$/,
    chek: /^vkpass: unknown command 'chek' \(Did you mean check\?\)\n$/,
  };
  for (const [args, message] of Object.entries(refusals)) {
    it(`refuses ${args} in one line`, () => {
      const { status, stdout, stderr } = inProject({ 'a.c': dependency() }).run(args);
      assert.match(stderr, message);
      assert.deepEqual([status, stdout], [2, '']);
    });
  }

  it('says the same on any number of threads', () => {
    const files = Array.from({ length: 100 }, (_, index) => [
      `${index}.c`,
      index % 25 === 0 ? '\0binary\0' : `#include "shared.h"\n${passFunction()}${dependency({ name: 'own' })}`,
    ]);
    const { run } = inProject({ ...Object.fromEntries(files), 'shared.h': dependency() });
    const alone = run('check --format json --jobs 1');
    assert.equal(JSON.parse(alone.stdout).passes.length, 96);
    assert.deepEqual(run('check --format json --jobs 3'), alone);
  });

  it('finds a word wherever it stands in a large file', () => {
    const offsets = [32_750, 32_760, 200_000];
    const { places } = inProject(
      Object.fromEntries(
        offsets.map((offset) => [
          `${offset}.c`,
          `${' '.repeat(offset - 6)}const VkSubpassDependency d = {0, 0, 128, 128};`,
        ]),
      ),
    );
    assert.equal(places().length, offsets.length);
  });

  it('finds the same places however a file is saved', () => {
    const text = (comment: string) => dependency().replace('.dstSubpass = 0,', `$& // ${comment}`);
    const files = {
      'a bom é.cc': `\uFEFF${dependency()}`,
      'B.CPP': dependency().replaceAll('\n', '\r\n'),
      'cr.inl': dependency().replaceAll('\n', '\r'),
      'gbk.cxx': iconv.encode(text('渲染通道 淺'), 'gbk'),
      'sjis.mm': iconv.encode(text('深度の表'), 'shift_jis'),
      'utf16.h': iconv.encode(text('表'), 'utf16be', { addBOM: true }),
      'western.hpp': iconv.encode(text('größe'), 'windows-1252'),
    };
    assert.deepEqual(
      inProject(files).places(),
      Object.keys(files)
        .sort()
        .map((name) => `${name}:8:24`),
    );
  });

  it('reports a mistake and a pass in a header once, in the header', () => {
    const user = (name: string) =>
      `#include "pass.h"\nvoid ${name}(VkDevice d, VkRenderPass *p) { create(d, p); }\n${dependency({ name: 'own', flags: FLAG })}`;
    const { json, places } = inProject({
      'pass.h': `${dependency()}static ${passFunction()}`,
      'a.c': user('a'),
      'b.c': user('b'),
    });
    assert.deepEqual(places(), ['pass.h:8:24']);
    assert.deepEqual(
      json().passes.map(({ file, line }) => `${file}:${line}`),
      ['pass.h:14'],
    );
  });

  it('reports a mistake in a header that only the files that include it show, unless the header suppresses it', () => {
    const user = `#define FLAGS 0\n#include "table.h"\n${passFunction()}`;
    const { json, write } = inProject({ 'table.h': dependency({ flags: 'FLAGS' }), 'a.c': user, 'b.c': user });
    const found = () => json('. --min-severity information').diagnostics.map(({ file, code }) => `${file} ${code}`);
    assert.deepEqual(found(), [`table.h ${BY_REGION}`]);
    write('table.h', dependency({ flags: 'FLAGS', comment: `// vkpass-ignore ${BY_REGION}` }));
    assert.deepEqual(found(), []);
  });

  it('takes defines and include folders from flags, and from compile_commands.json', () => {
    const { places, write } = inProject({
      'src/a.c': `#include "flags.h"\n${dependency({ flags: 'FLAGS' })}`,
      'one/flags.h': '#define FLAGS VALUE\n',
      'two/flags.h': `#define FLAGS ${FLAG}\n`,
    });
    assert.deepEqual(places('-Ione -DVALUE=0'), ['src/a.c:9:24']);
    assert.deepEqual(places('-I two -D VALUE=0'), []);
    assert.deepEqual(places('-Ione'), []);
    write('compile_commands.json', '[{ "directory": ".", "file": "src/a.c", "command": "cc -Ione -DVALUE=0" }]');
    assert.deepEqual(places(), ['src/a.c:9:24']);
  });

  it('names the targets that a finding fails on', () => {
    const { json } = inProject({
      'a.c': dependency({ flags: FLAG, stage: 'GEOMETRY_SHADER' }),
      'p.json': PHONE_PROFILE,
    });
    const failing = (args: string) => json(args).diagnostics.find(({ code }) => code === NEEDS_GEOMETRY)?.targets;
    assert.deepEqual(failing('--profile p.json'), ['phone']);
    assert.equal(failing('--profile p.json#desktop'), undefined);
  });

  it("skips what is excluded, and Vulkan's headers but not the user's own vulkan.h", () => {
    const { places, run } = inProject({
      'vkpass.json': '{ "exclude": ["third_party/"] }',
      'third_party/a.c': dependency(),
      'include/vulkan_core.h': `#define VULKAN_CORE_H_ 1\n${dependency()}`,
      'include/names.h': `const char *string_VkResult(VkResult input_value);\n${dependency()}`,
      'vulkan.h': dependency(),
    });
    assert.deepEqual(places(), ['vulkan.h:8:24']);
    const { status, stderr } = run('check third_party/a.c');
    assert.deepEqual([status, stderr], [0, 'vkpass: third_party/a.c: not checked: the configuration excludes it\n']);
  });

  it('names a file that it cannot take, and checks the rest', () => {
    const { run, at, places } = inProject({
      'a.c': dependency({ flags: FLAG }),
      'binary.c': Buffer.from([1, 0, 0, 7, 9, 9, 9, 9]),
      'huge.c': '',
    });
    fs.truncateSync(at('huge.c'), 9 << 20);
    const { status, stderr } = run('check');
    assert.match(
      stderr,
      /binary.c: not checked: a binary file.*\n.*huge.c: not checked: larger than the limit of 8 MiB\n$/,
    );
    assert.equal(status, 0);
    assert.equal(run('check binary.c').status, 2);
    fs.symlinkSync('loop.c', at('loop.c'));
    assert.equal(run('check').status, 0);
    fs.writeFileSync(at('z.c'), dependency());
    assert.match(run('check').stderr, /loop.c: not checked: its symbolic links form a loop/);
    assert.deepEqual(places(), ['z.c:8:24']);
  });

  it('refuses a named pipe, and does not wait for a writer', function () {
    const { run, at } = inProject({});
    if (spawnSync('mkfifo', [at('pipe.c')]).status !== 0) this.skip();
    const { status, stderr } = run('check pipe.c');
    assert.match(stderr, /pipe.c: not checked: not a regular file/);
    assert.equal(status, 2);
  });

  it('reads standard input under a name, whose configuration applies', () => {
    const { places } = inProject({ 'quiet/vkpass.json': '{ "severity": { "*": "off" } }' });
    const input = dependency();
    assert.deepEqual(places('-', { input }), ['<stdin>:8:24']);
    assert.deepEqual(places('- --stdin-filename src/new.c', { input }), ['src/new.c:8:24']);
    assert.deepEqual(places('- --stdin-filename quiet/new.c', { input }), []);
  });
});

describe('the other commands', () => {
  it('print the version and the help', () => {
    const { run } = inProject();
    assert.equal(run('--version').stdout, `${version}\n`);
    const { status, stdout } = run('check --help');
    assert.deepEqual([status, stdout.includes('--max-warnings')], [0, true]);
  });

  it('list each rule once, and explain one by its number', () => {
    const { run } = inProject();
    const codes = JSON.parse(run('rules --format json').stdout).map(({ code }) => code);
    assert.ok(codes.includes(BY_REGION));
    assert.equal(new Set(codes).size, codes.length);
    assert.match(run('explain 02243').stdout, new RegExp(`^${BY_REGION} \\(error\\)[^]*region by region[^]*https://`));
  });

  it('draw a pass in each format', () => {
    const { run } = inProject({ 'a.c': dependency() + passFunction() });
    for (const [format, opening] of Object.entries({ svg: /<svg/, dot: /digraph/, mermaid: /flowchart/ }))
      assert.match(run(`graph a.c --format ${format}`).stdout, opening);
  });

  it('end quietly when the reader leaves', async () => {
    const child = spawn(process.execPath, [BIN, 'rules']);
    let stderr = '';
    child.stderr.on('data', (data) => (stderr += data));
    child.stdout.destroy();
    assert.deepEqual([(await once(child, 'close'))[0], stderr], [0, '']);
  });
});
