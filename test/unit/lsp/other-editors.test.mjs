// What editors other than VS Code do differently.
import { expect, test } from 'vitest';
import { serverFor } from '../../support/folders.mjs';

test("Emacs's nxml gets diagnostics", async () => {
  const server = await serverFor();
  expect(await server.nextDiagnostics(server.open('<a><b></a>', { languageId: 'nxml' }))).toHaveLength(1);
});

test('settings are asked for without a workspace folder too', async () => {
  const handlers = { 'workspace/configuration': ({ items }) => items.map(() => ({ namespaces: { n: 'urn:n' } })) };
  const server = await serverFor({ capabilities: { workspace: { configuration: true } } }, { handlers });
  expect((await server.query(server.open('<a xmlns="urn:n"/>'), '/n:a')).total).toBe(1);
});

test.each(['hover', 'completion', 'definition', 'inlayHint', 'codeAction', 'rangeFormatting'])(
  'a request for a %s without its place is refused as invalid',
  async (method) => {
    const server = await serverFor();
    const textDocument = { uri: server.open('<a/>') };
    for (const params of [{}, { textDocument: {} }, { textDocument }, { textDocument, position: {}, range: {} }])
      await expect(server.request(`textDocument/${method}`, params)).rejects.toMatchObject({ code: -32602 });
  },
);
