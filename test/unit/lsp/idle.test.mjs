// V8's coverage tells which functions the built server has run.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { folderWith } from '../../support/folders.mjs';
import { startServer } from '../../support/server.mjs';

const COSTLY = ['summarize', 'tableOf', 'compare'];
/** A bundle exports a function through a short getter of the same name, which runs as the bundle loads. */
const LONGEST_GETTER = 40;

/** Those of COSTLY that run when an editor opens a document, asks what it always asks, and then does `more`. */
async function workOnOpening(more) {
  const { root } = folderWith({});
  vi.stubEnv('NODE_V8_COVERAGE', root);
  const server = await startServer().finally(() => vi.unstubAllEnvs());
  onTestFinished(() => server.stop());
  const uri = server.open('<r><a>1</a><a>2</a></r>');
  await server.nextDiagnostics(uri);
  const position = { line: 0, character: 4 };
  const params = { textDocument: { uri }, position, range: { start: position, end: position }, context: {} };
  for (const method of ['documentSymbol', 'foldingRange', 'codeAction', 'inlayHint', 'hover'])
    await server.request(`textDocument/${method}`, params);
  await server.request('xen/path', { uri, position });
  await more?.(server, uri);

  server.notify('exit');
  // The coverage is written as the process ends.
  await new Promise((resolve) => server.connection.onClose(resolve));
  const scripts = readdirSync(root).flatMap((name) => JSON.parse(readFileSync(join(root, name), 'utf8')).result);
  const called = scripts
    .filter(({ url }) => url.includes('/dist/'))
    .flatMap(({ functions }) => functions)
    .filter(({ ranges: [{ count, startOffset, endOffset }] }) => count > 0 && endOffset - startOffset > LONGEST_GETTER);
  return COSTLY.filter((name) => called.some(({ functionName }) => functionName.replace(/\d+$/, '') === name));
}

test('opening a document starts no summary, table or comparison', async () => {
  expect(await workOnOpening()).toEqual([]);
  const askForAll = async (server, uri) => {
    await server.request('xen/summary', { uris: [uri] });
    await server.request('xen/table', { uri, expression: '//a', offset: 0, limit: 10 });
    await server.request('xen/diff', { uri, leftUri: uri });
  };
  expect(await workOnOpening(askForAll)).toEqual(COSTLY);
});
