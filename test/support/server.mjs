// Drives the built server over stdio, as an editor does.
import { spawn } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { createProtocolConnection, StreamMessageReader, StreamMessageWriter } from 'vscode-languageserver/node';

const SERVER = fileURLToPath(new URL('../../dist/server.js', import.meta.url));

/** A server that has not been initialised. */
export function connect(cwd) {
  const child = spawn(process.execPath, [SERVER, '--stdio'], { cwd, stdio: ['pipe', 'pipe', 'inherit'] });
  const connection = createProtocolConnection(
    new StreamMessageReader(child.stdout),
    new StreamMessageWriter(child.stdin),
  );
  connection.listen();
  return { child, connection };
}

/** `handlers` answer the server's requests, by method. */
export async function startServer(initializeParams = {}, handlers = {}, cwd = undefined) {
  const { child, connection } = connect(cwd);
  for (const [method, handler] of Object.entries(handlers)) connection.onRequest(method, handler);
  const waiting = new Map();
  connection.onNotification('textDocument/publishDiagnostics', ({ uri, diagnostics }) =>
    waiting.get(uri)?.(diagnostics),
  );
  const params = { processId: process.pid, rootUri: null, capabilities: {}, ...initializeParams };
  const { capabilities } = await connection.sendRequest('initialize', params);
  await connection.sendNotification('initialized', {});
  let opened = 0;

  const notify = (method, params) => void connection.sendNotification(method, params);
  const request = (method, params, token) => connection.sendRequest(method, params, ...(token ? [token] : []));
  return {
    pid: child.pid,
    connection,
    capabilities,
    notify,
    request,
    /** Opens the text as a new document and returns its URI. */
    open(text, { uri = `untitled:document-${++opened}.xml`, languageId = 'xml' } = {}) {
      notify('textDocument/didOpen', { textDocument: { uri, languageId, version: 1, text } });
      return uri;
    },
    change: (uri, version, range, text) =>
      notify('textDocument/didChange', { textDocument: { uri, version }, contentChanges: [{ range, text }] }),
    close: (uri) => notify('textDocument/didClose', { textDocument: { uri } }),
    configure: (xen) => notify('workspace/didChangeConfiguration', { settings: { xen } }),
    query: (uri, expression, options = {}) => request('xen/query', { uri, expression, ...options }),
    nextDiagnostics: (uri) => new Promise((resolve) => waiting.set(uri, resolve)),
    stop() {
      connection.dispose();
      child.kill();
    },
  };
}
