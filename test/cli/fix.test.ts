import assert from 'node:assert/strict';
import fs from 'node:fs';
import { applyPatch } from 'diff';
import iconv from 'iconv-lite';
import { replaceFile } from '../../server/src/cli/replace-file';
import { BY_REGION, dependency, FLAG } from '../workspace/project';
import { inProject } from './vkpass';

describe('vkpass check --fix', () => {
  const [broken, mended] = [dependency(), dependency({ flags: FLAG })];

  it('keeps encodings, line ends, permissions and links, and then has nothing left to do', () => {
    const saved = (text: string) => ({
      'bom.c': Buffer.from(`\uFEFF// é\n${text}`),
      'sjis.c': iconv.encode(`// 深度の表\n${text}`, 'shift_jis'),
      'utf16.c': iconv.encode(`// 表\n${text}`.replaceAll('\n', '\r\n'), 'utf16le', { addBOM: true }),
      'western.c': iconv.encode(`// größe “x”\n${text}`, 'windows-1252'),
      'linked.txt': Buffer.from(text),
    });
    const { run, at, root } = inProject(saved(broken.replace(/ *\.dependencyFlags.*\n/, '')));
    fs.chmodSync(at('bom.c'), 0o751);
    fs.symlinkSync('linked.txt', at('link.c'));

    const first = run('check --fix');
    assert.deepEqual([first.status, first.stderr], [0, 'vkpass: fixed 5 findings in 5 files\n']);
    for (const [name, bytes] of Object.entries(saved(mended))) assert.deepEqual(fs.readFileSync(at(name)), bytes, name);
    assert.equal(fs.statSync(at('bom.c')).mode & 0o777, 0o751);
    assert.ok(fs.lstatSync(at('link.c')).isSymbolicLink());
    assert.equal(fs.readdirSync(root).length, 6);
    assert.equal(run('check --fix').stderr, 'vkpass: fixed 0 findings in 0 files\n');
  });

  it('applies an unsafe fix only when asked to, and none that is suppressed', () => {
    const unsafe = mended.replace('VK_ACCESS_SHADER_WRITE_BIT', '$& | VK_ACCESS_TRANSFER_WRITE_BIT');
    const suppressed = dependency({ comment: `// vkpass-ignore ${BY_REGION}` });
    const { run, read } = inProject({ 'a.c': unsafe, 'b.c': suppressed });
    assert.equal(run('check --fix').status, 1);
    assert.equal(read('a.c'), unsafe);
    assert.equal(run('check --fix --unsafe-fixes').status, 0);
    assert.deepEqual([read('a.c'), read('b.c')], [mended, suppressed]);
  });

  it('prints a patch with --diff, and changes nothing', () => {
    const { run, read } = inProject({ 'src/a.c': broken });
    const { status, stdout } = run('check --diff');
    assert.ok(stdout.startsWith('--- a/src/a.c\n+++ b/src/a.c\n'), stdout);
    assert.deepEqual([status, applyPatch(broken, stdout), read('src/a.c')], [1, mended, broken]);
  });

  it('names a file in a patch as Git does', () => {
    const { stdout } = inProject({ 'à b.c': broken }).run('check --diff');
    assert.equal(stdout.split('\n')[0], '--- "a/\\303\\240 b.c"');
  });

  it('writes fixed standard input to standard output', () => {
    const { run } = inProject();
    assert.equal(run('check --fix -', { input: broken }).stdout, mended);
    assert.equal(run('check --fix -', { input: 'int a;' }).stdout, 'int a;');
  });

  it('leaves alone a file that is read-only, or that changed meanwhile', () => {
    const { run, at, read, root } = inProject({ 'a.c': broken });
    assert.throws(() => replaceFile(at('a.c'), Buffer.from('older'), Buffer.from(mended)), /changed while/);
    fs.chmodSync(at('a.c'), 0o444);
    const { status, stderr } = run('check --fix');
    assert.match(stderr, /a.c: not fixed: it is read-only/);
    assert.deepEqual([status, read('a.c'), fs.readdirSync(root)], [2, broken, ['a.c']]);
  });
});
