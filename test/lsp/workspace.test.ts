import assert from 'node:assert/strict';
import { CancellationTokenSource } from 'vscode-languageserver';
import { DEFERRED } from '../support/cursor';
import { useClients } from '../support/lsp-client';
import { PROFILE, SELF, errors, selfDependency } from './sources';

describe('the language server in a workspace', () => {
  const start = useClients();
  const changed = (client, name: string) =>
    client.notify('workspace/didChangeWatchedFiles', { changes: [{ uri: client.uri(name), type: 2 }] });

  describe('other files', () => {
    const source = `#include "flags.h"\n${selfDependency('FLAGS')}`;

    it('refreshes a file when its header is edited, closed or changed on disk', async () => {
      const client = await start({ files: { 'flags.h': '#define FLAGS 0\n' } });
      assert.deepEqual(errors(await client.open('a.c', source)), [SELF]);
      await client.open('flags.h', '#define FLAGS 1\n');
      assert.deepEqual(errors(await client.diagnostics('a.c')), []);
      await client.notify('textDocument/didClose', { textDocument: { uri: client.uri('flags.h') } });
      assert.deepEqual(errors(await client.diagnostics('a.c')), [SELF]);
      client.write('flags.h', '#define FLAGS 1\n');
      await changed(client, 'flags.h');
      assert.deepEqual(errors(await client.diagnostics('a.c')), []);
    });

    it("shows a header's finding at the call that leads to it", async () => {
      const header = selfDependency()
        .replace('device)', 'device, uint32_t to)')
        .replace('.srcStageMask', '.dstSubpass = to, .srcStageMask');
      const client = await start({ files: { 'make.h': header } });
      const diagnostics = await client.open(
        'a.c',
        '#include "make.h"\nvoid run(VkDevice device) {\n    make(device, 0);\n}',
      );
      const { range, relatedInformation } = diagnostics.find(({ code }) => code === SELF);
      const { uri, range: there } = relatedInformation[0].location;
      assert.deepEqual([range.start.line, uri, there.start.line], [2, client.uri('make.h'), 5]);
    });

    it('tells of a broken configuration once, and follows its repair', async () => {
      const client = await start({ files: { 'vkpass.json': '{ "profiles": ["missing.json"] }' } });
      await client.open('a.c', selfDependency());
      await client.replace('a.c', 'make', 'made');
      const messages = client.received.filter(({ method }) => method === 'window/showMessage');
      assert.deepEqual(
        messages.map(({ params }) => params.message.includes('missing.json')),
        [true],
      );
      client.write('vkpass.json', '{ "exclude": ["a.c"] }');
      await changed(client, 'vkpass.json');
      assert.deepEqual(await client.diagnostics('a.c'), []);
    });
  });

  describe('settings', () => {
    const capabilities = {
      workspace: { configuration: true, workspaceFolders: true, codeLens: { refreshSupport: true } },
    };

    it('keeps the initialization options when the configuration is null', async () => {
      const client = await start({
        capabilities,
        initializationOptions: { defines: ['FLAGS=0'], codeLens: 'nonsense' },
      });
      await client.next('workspace/configuration');
      await client.notify('workspace/didChangeConfiguration', { settings: null });
      assert.deepEqual(errors(await client.open('a.c', selfDependency('FLAGS'))), [SELF]);
      assert.equal((await client.ask('codeLens', 'a.c')).length, 1);
    });

    it('applies pushed settings at once', async () => {
      const client = await start({ capabilities });
      assert.deepEqual(errors(await client.open('a.c', selfDependency('FLAGS'))), []);
      await client.notify('workspace/didChangeConfiguration', {
        settings: { vkpass: { defines: ['FLAGS=0'], codeLens: false } },
      });
      assert.deepEqual(errors(await client.diagnostics('a.c')), [SELF]);
      await client.next('workspace/codeLens/refresh');
      assert.deepEqual(await client.ask('codeLens', 'a.c'), []);
    });

    it('keeps the settings of each folder apart', async () => {
      const configuration = (scope) => ({ defines: [scope?.endsWith('/one') ? 'FLAGS=0' : 'FLAGS=1'] });
      const client = await start({ capabilities, configuration, folders: ['one', 'two'] });
      await client.next('workspace/configuration');
      await client.ask('codeLens', 'closed.c');
      assert.deepEqual(errors(await client.open('one/a.c', selfDependency('FLAGS'))), [SELF]);
      assert.deepEqual(errors(await client.open('two/a.c', selfDependency('FLAGS'))), []);
    });
  });

  describe('own requests', () => {
    it('keeps the last good graph while the code is half typed', async () => {
      const client = await start();
      await client.open('a.cpp', DEFERRED);
      const graph = (passIndex = 0) =>
        client.connection.sendRequest('vkpass/graph', { uri: client.uri('a.cpp'), passIndex });
      const good = await graph();
      assert.deepEqual([good.stale, good.passes.map(({ name }) => name), await graph(1)], [false, ['make'], null]);
      await client.replace('a.cpp', 'dstSubpass = 1;', 'dstSubpass = ;');
      assert.deepEqual([(await graph()).stale, (await graph()).graph], [true, good.graph]);
      await client.replace('a.cpp', 'dstSubpass = ;', 'dstSubpass = 1;');
      assert.equal((await graph()).stale, false);
      await client.replace('a.cpp', 'vkCreateRenderPass(device, &info, nullptr, &pass);', '');
      assert.equal((await graph()).stale, true);
    });

    it('explains a pasted message and finds its findings, also as a command', async () => {
      const client = await start();
      await client.open('a.c', selfDependency('0x0'));
      const params = { text: `Validation Error: [ ${SELF} ]` };
      const result = await client.connection.sendRequest('vkpass/explain', params);
      assert.deepEqual(
        result.rules.map(({ code }) => code),
        [SELF],
      );
      assert.deepEqual(
        result.findings.map(({ location }) => location.range),
        [client.rangeOf('a.c', '0x0')],
      );
      assert.deepEqual(
        await client.connection.sendRequest('workspace/executeCommand', {
          command: 'vkpass.server.explain',
          arguments: [params],
        }),
        result,
      );
    });

    it('tells the targets in force and those to pick from', async () => {
      const files = { 'gpus/tiny.json': PROFILE, 'other.json': '{ "profiles": 1, "capabilities"' };
      const client = await start({ files, initializationOptions: { profiles: ['gpus/tiny.json#Tiny'] } });
      await client.open('a.c', selfDependency());
      const status = await client.connection.sendRequest('vkpass/status', {
        uri: client.uri('a.c'),
        listProfiles: true,
      });
      const available = [{ name: 'Tiny', setting: 'gpus/tiny.json' }];
      assert.deepEqual(status, { targets: ['Tiny'], problems: [], passes: 1, fullyResolved: 1, available });
    });

    it('checks the whole workspace with progress, and follows the files afterwards', async () => {
      const client = await start({
        files: { 'a.c': selfDependency(), 'deep/b.cpp': DEFERRED, 'plain.c': 'int a;', 'binary.c': '\0\0\0' },
      });
      const result = await client.connection.sendRequest('vkpass/checkWorkspace', { workDoneToken: 'work' });
      assert.deepEqual(result, { files: 4, passes: 2, errors: 1, warnings: 0, cancelled: false });
      assert.deepEqual(errors(await client.diagnostics('a.c')), [SELF]);
      await client.next('$/progress', ({ token, value }) => token === 'work' && value.kind === 'end');
      client.write('a.c', selfDependency('1'));
      await changed(client, 'a.c');
      assert.deepEqual(errors(await client.diagnostics('a.c')), []);
    });

    it('checks closed files again when their header or the settings change', async () => {
      const files = { 'a.c': `#include "flags.h"\n${selfDependency('FLAGS')}`, 'flags.h': '#define FLAGS 0\n' };
      const client = await start({ files });
      await client.connection.sendRequest('vkpass/checkWorkspace', {});
      assert.deepEqual(errors(await client.diagnostics('a.c')), [SELF]);
      client.write('flags.h', '#define FLAGS GIVEN\n');
      await changed(client, 'flags.h');
      assert.deepEqual(errors(await client.diagnostics('a.c')), []);
      await client.notify('workspace/didChangeConfiguration', { settings: { vkpass: { defines: ['GIVEN=0'] } } });
      assert.deepEqual(errors(await client.diagnostics('a.c')), [SELF]);
    });

    it('stops checking when it is cancelled', async () => {
      const files = Object.fromEntries(Array.from({ length: 500 }, (_, index) => [`${index}.cpp`, DEFERRED]));
      const client = await start({ files });
      const cancellation = new CancellationTokenSource();
      const running = client.connection.sendRequest('vkpass/checkWorkspace', { workDoneToken: 1 }, cancellation.token);
      await client.next('$/progress');
      cancellation.cancel();
      const result = await running;
      assert.ok(result.cancelled && result.files < 500);
    });
  });
});
