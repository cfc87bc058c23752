// Starting and stopping the server, and the settings that it has meanwhile.
import { spawnSync } from 'node:child_process';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { ErrorCodes } from 'vscode-languageserver/node';
import { folderWith } from '../../support/folders.mjs';
import { connect, startServer } from '../../support/server.mjs';

test('without a transport the server prints its usage', () => {
  const run = (...args) => spawnSync(process.execPath, ['dist/server.js', ...args], { encoding: 'utf8' });
  expect(run()).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(/^Usage:[^]*--stdio/) });
  expect(run('--help')).toMatchObject({ status: 0, stdout: expect.stringMatching(/^Usage:/), stderr: '' });
});

test('standard requests are refused before initialize and after shutdown', async () => {
  const { child, connection } = connect();
  onTestFinished(() => void child.kill());
  const params = { textDocument: { uri: 'untitled:a' }, position: { line: 0, character: 0 } };
  const methods = ['hover', 'completion', 'documentSymbol', 'formatting', 'codeAction'];
  const codes = () =>
    Promise.all(
      methods.map((method) => connection.sendRequest(`textDocument/${method}`, params).catch(({ code }) => code)),
    );
  expect(await codes()).toEqual(methods.map(() => ErrorCodes.ServerNotInitialized));
  await connection.sendRequest('initialize', { processId: null, rootUri: null, capabilities: {} });
  await connection.sendRequest('shutdown');
  expect(await codes()).toEqual(methods.map(() => ErrorCodes.InvalidRequest));
});

describe('in a workspace of several folders', () => {
  const XML = '<r><a xmlns="urn:1">1</a><a xmlns="urn:2">2</a><a xmlns="urn:3">3</a></r>';
  const binding = (number) => ({ namespaces: { n: `urn:${number}` } });

  async function workspace(byFolder) {
    const server = await startServer(
      {
        capabilities: { workspace: { configuration: true, workspaceFolders: true } },
        workspaceFolders: Object.keys(byFolder).map((uri) => ({ uri, name: uri })),
        initializationOptions: { settings: binding(3) },
      },
      { 'workspace/configuration': ({ items }) => items.map(({ scopeUri }) => byFolder[scopeUri] ?? null) },
    );
    onTestFinished(() => server.stop());
    const answerIn = async (uri) => (await server.query(server.open(XML, { uri }), '//n:a')).items[0].value;
    return { server, answerIn };
  }

  test('a document has the settings of its innermost folder', async () => {
    const { server, answerIn } = await workspace({
      'file:///w/a': binding(1),
      'file:///w/a/in%20ner/': binding(2),
      'file:///w/c': null,
    });
    const uris = ['file:///w/a/x.xml', 'file:///w/a/in%20ner/x.xml', 'file:///w/ab/x.xml', 'file:///w/c/x.xml'];
    expect(await Promise.all(uris.map(answerIn))).toEqual(['1', '2', '3', '3']);
    const { files } = await server.request('xen/queryFiles', { uris, expression: '//n:a' });
    expect(files.map(({ items }) => items[0].value)).toEqual(['1', '2', '3', '3']);
    const { text } = await server.request('xen/export', { uris, expression: '//n:a', format: 'values' });
    expect(text.trim()).toBe('1\n2\n3\n3');
  });

  test('a client that never answers is waited for only once', async () => {
    // The server's waits end at once, and each is written down.
    const hook = `const timers = require('node:timers/promises'), real = timers.setTimeout;
      timers.setTimeout = (ms, ...rest) => {
        if (ms > 0) require('node:fs').appendFileSync(__dirname + '/waits', 'wait\\n');
        return real(0, ...rest);
      };`;
    const { path, read } = folderWith({ 'hook.cjs': hook, waits: '' });
    vi.stubEnv('NODE_OPTIONS', `--require ${JSON.stringify(path('hook.cjs'))}`);
    onTestFinished(() => void vi.unstubAllEnvs());
    const server = await startServer(
      { capabilities: { workspace: { configuration: true } }, workspaceFolders: [{ uri: 'file:///w', name: 'w' }] },
      { 'workspace/configuration': () => new Promise(() => {}) },
    );
    onTestFinished(() => server.stop());
    const uri = server.open(XML, { uri: 'file:///w/x.xml' });
    expect((await server.query(uri, '/r')).total).toBe(1);
    expect(read('waits')).toBe('wait\n');
    server.configure(binding(2));
    expect((await server.query(uri, '//n:a')).items[0].value).toBe('2');
    expect(read('waits')).toBe('wait\n');
  });

  test('changed settings and folders count from the next request on', async () => {
    const byFolder = { 'file:///w/a': binding(1) };
    const { server, answerIn } = await workspace(byFolder);
    expect(await answerIn('file:///w/a/x.xml')).toBe('1');
    Object.assign(byFolder, { 'file:///w/a': binding(2), 'file:///w/b': binding(1) });
    server.notify('workspace/didChangeConfiguration', { settings: null });
    expect(await answerIn('file:///w/a/x.xml')).toBe('2');
    const event = { added: [{ uri: 'file:///w/b', name: 'b' }], removed: [{ uri: 'file:///w/a', name: 'a' }] };
    server.notify('workspace/didChangeWorkspaceFolders', { event });
    expect([await answerIn('file:///w/a/x.xml'), await answerIn('file:///w/b/x.xml')]).toEqual(['3', '1']);
  });
});
