import assert from 'node:assert/strict';
import { DEFERRED } from '../support/cursor';
import { useClients } from '../support/lsp-client';
import { SELF, errors, selfDependency } from './sources';

const EVERYTHING = { start: { line: 0, character: 0 }, end: { line: 999, character: 0 } };

describe('the language server', () => {
  const start = useClients();
  const editsOf = (action) => Object.values(action.edit.changes)[0];

  it('shows a squiggle, explains it, fixes it and takes it away', async () => {
    const validation = { VkSubpassDependency2: { core: [{ vuid: SELF, text: 'Made-up <code>words</code>' }] } };
    const files = { 'registry/validusage.json': JSON.stringify({ validation }) };
    const client = await start({ files, initializationOptions: { registry: 'registry' } });
    const diagnostic = (await client.open('a.c', selfDependency('0x0'))).find(({ code }) => code === SELF);
    const { range } = diagnostic;
    assert.deepEqual(range, client.rangeOf('a.c', '0x0'));
    assert.deepEqual([diagnostic.source, diagnostic.severity], ['vkpass', 1]);
    assert.ok(diagnostic.codeDescription.href.endsWith(`#${SELF}`));
    assert.ok(diagnostic.relatedInformation.some(({ location }) => location.range.start.line === 3));

    const { contents } = await client.ask('hover', 'a.c', { position: range.start });
    assert.match(contents.value, /> Made-up `words`\n\n.*Khronos/);

    const [fix] = await client.ask('codeAction', 'a.c', { range, context: { diagnostics: [diagnostic] } });
    assert.deepEqual([fix.title, fix.kind, fix.isPreferred], ['Add VK_DEPENDENCY_BY_REGION_BIT', 'quickfix', true]);
    assert.deepEqual(errors(await client.apply('a.c', editsOf(fix))), []);
    assert.equal(client.text('a.c'), selfDependency('VK_DEPENDENCY_BY_REGION_BIT'));
  });

  it('works over node IPC, and on a document that is not saved', async () => {
    const client = await start({ useIpc: true });
    assert.deepEqual(errors(await client.open('untitled:Untitled-1', selfDependency())), [SELF]);
  });

  it('publishes after every change, and clears on close', async () => {
    const client = await start();
    assert.deepEqual(await client.open('a.cpp', 'int a;'), []);
    assert.deepEqual(await client.replace('a.cpp', 'a;', 'b;'), []);
    assert.deepEqual(errors(await client.replace('a.cpp', 'int b;', selfDependency())), [SELF]);
    await client.notify('textDocument/didClose', { textDocument: { uri: client.uri('a.cpp') } });
    assert.deepEqual(await client.diagnostics('a.cpp'), []);
  });

  it('skips versions that newer edits have overtaken', async () => {
    const client = await start();
    await client.open('a.cpp', DEFERRED.repeat(20));
    const edit = { range: client.rangeOf('a.cpp', '    '), newText: '     ' };
    const versions = Array.from({ length: 200 }, () => client.send('a.cpp', [edit]));
    await client.diagnostics('a.cpp', versions.at(-1));
    assert.ok(client.received.length < versions.length);
  });

  it('gives up a long analysis for a newer edit, and serves others meanwhile', async () => {
    const client = await start();
    const long = Array.from({ length: 3000 }, (_, at) => selfDependency().replace('make', `make${at}`)).join('');
    void client.open('long.c', long);
    assert.deepEqual(errors(await client.open('short.c', selfDependency())), [SELF]);
    assert.deepEqual(errors(await client.replace('short.c', 'make', 'made')), [SELF]);
    const range = { ...EVERYTHING, end: { line: long.length, character: 0 } };
    assert.deepEqual(await client.apply('long.c', [{ range, newText: '' }]), []);
    const published = client.received.filter(({ params }) => params.uri === client.uri('long.c'));
    assert.deepEqual(
      published.map(({ params }) => params.version),
      [2],
    );
  });

  it('keeps its findings beside a syntax error', async () => {
    const client = await start();
    await client.open('a.c', `void other(void) {\n    int a;\n}\n${selfDependency()}`);
    assert.deepEqual(errors(await client.replace('a.c', 'int a;', 'if (a.')), [SELF]);
  });

  it('fixes all, and suppresses with a comment', async () => {
    const client = await start();
    await client.open('a.c', selfDependency() + selfDependency().replace('make', 'again'));
    const actions = (only: string) =>
      client.ask('codeAction', 'a.c', { range: EVERYTHING, context: { diagnostics: [], only: [only] } });
    const [all, ...rest] = await actions('source.fixAll');
    assert.deepEqual([all.kind, editsOf(all).length, rest], ['source.fixAll.vkpass', 2, []]);
    const ignore = (await actions('quickfix')).find(({ title }) => title === `Ignore ${SELF} on this line`);
    assert.deepEqual(errors(await client.apply('a.c', editsOf(ignore))), [SELF]);
    assert.deepEqual(errors(await client.apply('a.c', editsOf((await actions('source.fixAll.vkpass'))[0]))), []);
  });

  it('answers nothing outside render pass code', async () => {
    const client = await start();
    await client.open('a.cpp', 'int twice(int n) {\n    return 2 * n;\n}');
    const params = { position: { line: 1, character: 15 }, range: EVERYTHING, context: { diagnostics: [] } };
    for (const method of ['hover', 'definition', 'references', 'completion', 'codeAction', 'codeLens', 'inlayHint']) {
      assert.deepEqual((await client.ask(method, 'a.cpp', params)) ?? [], [], method);
      assert.equal(await client.ask(method, 'closed.cpp', params), null);
    }
  });

  it('outlives a failure inside a request', async () => {
    const client = await start();
    await client.open('a.c', selfDependency());
    assert.equal(await client.ask('hover', 'a.c', { position: null }), null);
    await client.next('window/logMessage');
    client.received.length = 0;
    await assert.rejects(
      client.connection.sendRequest('workspace/executeCommand', { command: 'nothing' }),
      /no command named/,
    );
    assert.deepEqual(errors(await client.replace('a.c', 'make', 'made')), [SELF]);
  });

  it('serves hints, lenses, completion, navigation and refactorings', async () => {
    const client = await start({ capabilities: { textDocument: { hover: { contentFormat: ['plaintext'] } } } });
    await client.open('a.cpp', DEFERRED);
    const at = (phrase: string) => ({ position: client.rangeOf('a.cpp', phrase).end, context: {} });
    const [{ command }] = await client.ask('codeLens', 'a.cpp');
    assert.deepEqual(command, {
      title: '2 subpasses · 1 attachment',
      command: 'vkpass.showGraph',
      arguments: [client.uri('a.cpp'), 0],
    });
    assert.ok((await client.ask('inlayHint', 'a.cpp', { range: EVERYTHING })).some(({ label }) => label === '0 → 1'));
    assert.deepEqual(
      (await client.ask('definition', 'a.cpp', at('dstSubpass = ')))[0].range,
      client.rangeOf('a.cpp', 'light'),
    );
    assert.equal((await client.ask('references', 'a.cpp', at('Description alb'))).length, 2);
    assert.equal(
      (await client.ask('completion', 'a.cpp', at('srcAccessMask = ')))[0].label,
      'VK_ACCESS_COLOR_ATTACHMENT_READ_BIT',
    );
    const [snippet] = await client.ask('completion', 'a.cpp', at('link = {};\n'));
    assert.doesNotMatch(snippet.textEdit.newText, /\$/);
    assert.match(
      (await client.ask('hover', 'a.cpp', at('link.srcSub'))).contents.value,
      /^srcSubpass of VkSubpassDependency\n/,
    );
    const { position } = at('written = {');
    const actions = await client.ask('codeAction', 'a.cpp', {
      range: { start: position, end: position },
      context: { diagnostics: [] },
    });
    assert.ok(actions.some(({ kind }) => kind === 'refactor.rewrite'));
  });
});
