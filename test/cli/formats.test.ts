import assert from 'node:assert/strict';
import sarifSchema from '@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json';
import Ajv from 'ajv-draft-04';
import addFormats from 'ajv-formats';
import { BY_REGION, dependency, FLAG, passFunction } from '../workspace/project';
import { inProject } from './vkpass';

const ERRORS = '--min-severity error';

describe('output formats', () => {
  const source = dependency() + passFunction();

  it('pretty shows the line with carets, also after tabs and wide characters, and a closing line', () => {
    const { stdout } = inProject({ 'a.c': source.replace('    .dependencyFlags', '\t/*表*/.dependencyFlags') }).run(
      `check ${ERRORS}`,
    );
    const [head, line, carets] = stdout.split('\n');
    assert.match(head, new RegExp(`^a.c:8:26: error: .* \\[${BY_REGION}\\]$`));
    assert.equal(line, '  8 |     /*表*/.dependencyFlags = 0,');
    assert.equal(carets, `    | ${' '.repeat(29)}^`);
    assert.ok(stdout.endsWith('--fix can fix 1 finding.\n1 file, 1 render pass, 1 fully resolved: 1 error\n'), stdout);
  });

  it("has colour only where it is wanted, and none of the source's own", () => {
    const { run } = inProject({ 'a.c': dependency({ comment: '// \x1b[2J' }) });
    const hasEscape = (env) => run('check', { env }).stdout.includes('\x1b');
    assert.deepEqual([{}, { FORCE_COLOR: '1' }, { FORCE_COLOR: '1', NO_COLOR: '1' }].map(hasEscape), [
      false,
      true,
      false,
    ]);
  });

  it('json has the promised keys', () => {
    const { files, diagnostics, passes } = inProject({ 'a.c': source, 'b.c': 'int b;' }).json(ERRORS);
    const [{ file, line, column, endLine, endColumn, severity, code, message, fix }] = diagnostics;
    assert.deepEqual(
      [files, file, line, column, endLine, endColumn, severity, code],
      [2, 'a.c', 8, 24, 8, 25, 'error', BY_REGION],
    );
    assert.match(message, /BY_REGION/);
    assert.deepEqual([fix.safe, fix.edits.map(({ text }) => text)], [true, [FLAG]]);
    assert.deepEqual(passes, [{ file: 'a.c', line: 14, column: 5, name: 'create', resolved: 'full' }]);
  });

  it('gcc has one line for each finding and note', () => {
    const lines = inProject({ 'a.c': source }).run(`check -f gcc ${ERRORS}`).stdout.trimEnd().split('\n');
    assert.match(lines[0], new RegExp(`^a.c:8:24: error: .+ \\[${BY_REGION}\\]$`));
    for (const line of lines.slice(1)) assert.match(line, /^a.c:\d+:\d+: note: /);
  });

  it("github escapes a file's name, and starts it at the repository", () => {
    const { run, at } = inProject({ 'a,b%\n::x.c': source });
    const [line, closing, end] = run(`check -f github ${ERRORS}`, { env: { GITHUB_WORKSPACE: at('..') } }).stdout.split(
      '\n',
    );
    assert.match(
      line,
      new RegExp(
        `^::error file=vkpass-test-\\w+/a%2Cb%25%0A%3A%3Ax.c,line=8,endLine=8,col=24,endColumn=25,title=${BY_REGION}::\\w`,
      ),
    );
    assert.deepEqual([closing.endsWith('1 error'), end], [true, '']);
  });

  it('sarif is valid 2.1.0, with rules, related locations and fixes', () => {
    const { run } = inProject({
      'my src/é.c': source,
      'b.c': '// vkpass-ignore 00864\n',
      'binary.c': Buffer.from([1, 0, 0, 7, 9, 9]),
    });
    const log = JSON.parse(run('check -f sarif').stdout);
    // One of the schema's patterns is not valid in Unicode mode.
    const validate = addFormats(new Ajv({ strict: false, unicodeRegExp: false })).compile(sarifSchema);
    assert.ok(validate(log), JSON.stringify(validate.errors));
    assert.ok(!validate({ ...log, version: '2' }));

    const [{ tool, results, invocations }] = log.runs;
    for (const { ruleId, ruleIndex } of results) assert.equal(tool.driver.rules[ruleIndex].id, ruleId);
    const { locations, relatedLocations, fixes } = results.find(({ ruleId }) => ruleId === BY_REGION);
    assert.equal(locations[0].physicalLocation.artifactLocation.uri, 'my%20src/%C3%A9.c');
    assert.ok(relatedLocations.length > 0);
    assert.deepEqual(fixes[0].artifactChanges[0].replacements, [
      { deletedRegion: { startLine: 8, startColumn: 24, endLine: 8, endColumn: 25 }, insertedContent: { text: FLAG } },
    ]);
    assert.equal(invocations[0].toolExecutionNotifications.length, 1);
  });
});
