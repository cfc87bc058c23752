import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { onTestFinished } from 'vitest';
import { startServer } from './server.mjs';

/** A folder of files that lasts for one test. */
export function folderWith(files) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'xen-test-')));
  onTestFinished(() => rmSync(root, { recursive: true }));
  const path = (name) => join(root, name);
  const uri = (name) => pathToFileURL(path(name)).href;
  const write = (name, content) => {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), content);
  };
  for (const [name, content] of Object.entries(files)) write(name, content);
  const read = (name) => readFileSync(path(name), 'utf8');
  return { root, path, uri, write, read, uris: Object.keys(files).map(uri) };
}

/** A server that lasts for one test. */
export async function serverFor(initializeParams, { handlers, cwd } = {}) {
  const server = await startServer(initializeParams, handlers, cwd);
  onTestFinished(() => server.stop());
  return server;
}
