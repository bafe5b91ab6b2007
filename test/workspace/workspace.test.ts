import assert from 'node:assert/strict';
import { Lines } from '../../server/src/workspace/lines';
import { suppressionComment, UNUSED_SUPPRESSION } from '../../server/src/workspace/suppressions';
import { locate, Workspace } from '../../server/src/workspace/workspace';
import { recordRun } from '../support/fired';
import { BY_REGION, dependency, FLAG, NEEDS_GEOMETRY, PHONE_PROFILE, project } from './project';

function start(files) {
  const made = project(files);
  const workspace = new Workspace({ root: made.root });
  const check = (name = 'a.c') => {
    const { diagnostics, analysis } = workspace.check(made.at(name));
    recordRun(diagnostics);
    return diagnostics.map(
      ({ span, code }) => `${new Lines(analysis.text).positionAt(locate(span).start).line} ${code}`,
    );
  };
  return { ...made, workspace, check };
}

describe('suppression comments', () => {
  const check = (text: string, files = {}) => start({ 'a.c': text, ...files }).check();
  const above = (comment: string) => dependency().replace('    .dependencyFlags', `    ${comment}\n$&`);

  for (const comment of [
    `${suppressionComment(BY_REGION)} our driver needs it`,
    `/* vkpass-ignore ${BY_REGION}*/`,
    '// vkpass-ignore 02243: by its number',
    '// vkpass-ignore VUID-VkSubpassDependency-*',
    '// vkpass-ignore',
  ]) {
    it(`${comment} silences its line, or the next`, () => {
      assert.deepEqual(check(dependency({ comment })), []);
      assert.deepEqual(check(above(comment)), []);
      assert.deepEqual(check(above(`${comment}\n\n    // more words`).replaceAll('\n', '\r\n')), []);
    });
  }

  it('silences no other line, unless it is for the file', () => {
    const other = dependency({ name: 'other' });
    assert.deepEqual(check(dependency({ comment: suppressionComment(BY_REGION) }) + other), [`17 ${BY_REGION}`]);
    assert.deepEqual(check(dependency() + other + suppressionComment(BY_REGION, 'file')), []);
  });

  it('is not read from a string, or from the middle of a comment', () => {
    const text = `const char *s = "// vkpass-ignore-file"; // see vkpass-ignore-file\n${dependency()}`;
    assert.deepEqual(check(text), [`9 ${BY_REGION}`]);
  });

  it('reports each code that silences nothing', () => {
    const comment = `// vkpass-ignore ${BY_REGION}, 00864`;
    assert.deepEqual(check(dependency({ comment })), [`8 ${UNUSED_SUPPRESSION}`]);
    assert.equal(check(dependency({ comment, flags: FLAG })).length, 2);
    const off = { 'vkpass.json': `{ "severity": { "${UNUSED_SUPPRESSION}": "off" } }` };
    assert.deepEqual(check(dependency({ comment }), off), []);
  });

  it('suggests the code that was meant', () => {
    const { workspace, at } = start({ 'a.c': '// vkpass-ignore-file vkpass-bugdet\n' });
    assert.match(workspace.check(at('a.c')).diagnostics[0].message, /did you mean vkpass-budget\?$/);
  });

  it('judges a comment about a device rule only when there is a target', () => {
    const text = dependency({ flags: FLAG, comment: suppressionComment(NEEDS_GEOMETRY) });
    assert.deepEqual(check(text), []);
    const files = { 'vkpass.json': '{ "profiles": ["p.json"] }', 'p.json': PHONE_PROFILE };
    assert.deepEqual(check(text, files), [`8 ${UNUSED_SUPPRESSION}`]);
  });
});

describe('the workspace', () => {
  const user = `#include "flags.h"\n${dependency({ flags: 'FLAGS' })}`;
  const errorsOf = (found: string[]) => found.filter((entry) => entry.endsWith(BY_REGION)).length;

  it('follows a header that is edited, closed, and changed on disk', () => {
    const { workspace, at, write, check } = start({ 'flags.h': '#define FLAGS 0\n' });
    workspace.open(at('a.c'), user);
    assert.equal(errorsOf(check()), 1);
    workspace.open(at('flags.h'), `#define FLAGS ${FLAG}\n`);
    assert.deepEqual(workspace.dependents(at('flags.h')), [at('a.c')]);
    assert.equal(errorsOf(check()), 0);
    workspace.close(at('flags.h'));
    assert.equal(errorsOf(check()), 1);
    write('flags.h', `#define FLAGS ${FLAG}\n`);
    workspace.changedOnDisk(at('flags.h'));
    assert.equal(errorsOf(check()), 0);
  });

  it('follows a header from more open files than it keeps analyses for', () => {
    const { workspace, at, check } = start({ 'flags.h': '#define FLAGS 0' });
    const names = [...'abcdefghij'].map((letter) => `${letter}.c`);
    for (const name of names) workspace.open(at(name), `#include "flags.h"\n${dependency({ flags: 'FLAGS' })}`);
    assert.deepEqual(
      names.flatMap(check),
      names.map(() => `9 ${BY_REGION}`),
    );
    assert.deepEqual(workspace.dependents(at('other.h')), []);
    workspace.open(at('flags.h'), `#define FLAGS ${FLAG}`);
    assert.deepEqual(workspace.dependents(at('flags.h')), names.map(at));
    assert.deepEqual(names.flatMap(check), []);
  });

  it('reads a shared header under the macros of each file that includes it', () => {
    const settings = ['FLAGS 0', `FLAGS ${FLAG}`, 'FLAGS 0', 'FLAGS 0\n#define LOCAL', 'FLAGS 0'];
    const { workspace, at, check } = start({
      'flags.h': `enum { kFlags =\n#ifdef LOCAL\n${FLAG} |\n#endif\nFLAGS };`,
    });
    const errors = settings.map((setting, index) => {
      const source = `#undef LOCAL\n#define ${setting}\n#include "flags.h"\n${dependency({ flags: 'kFlags' })}`;
      workspace.open(at(`${index}.c`), source);
      return errorsOf(check(`${index}.c`));
    });
    assert.deepEqual(errors, [1, 0, 1, 0, 1]);
  });

  it('notices a header that appears', () => {
    const { workspace, at, write, check } = start({});
    workspace.open(at('a.c'), user);
    assert.equal(errorsOf(check()), 0);
    write('flags.h', '#define FLAGS 0\n');
    workspace.changedOnDisk(at('flags.h'));
    assert.deepEqual(workspace.dependents(at('flags.h')), [at('a.c')]);
    assert.equal(errorsOf(check()), 1);
  });

  it('notices a configuration that appears or changes', () => {
    const { workspace, at, write } = start({});
    const file = at('src/a.c');
    const severitiesWith = (config: string) => {
      write('vkpass.json', config);
      workspace.changedOnDisk(at('vkpass.json'));
      assert.deepEqual(workspace.dependents(at('vkpass.json')), [file]);
      return workspace.check(file).diagnostics.map(({ severity }) => severity);
    };
    workspace.open(file, dependency());
    assert.equal(workspace.check(file), workspace.check(file));
    assert.deepEqual(severitiesWith('{ "severity": { "02243": "hint" } }'), ['hint']);
    assert.deepEqual(severitiesWith('{ "exclude": ["src"] }'), []);
    assert.deepEqual(severitiesWith('{ broken'), ['error']);
    assert.equal(workspace.check(file).problems.length, 1);
  });
});
