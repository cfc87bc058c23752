import { afterAll, beforeAll, expect, test } from 'vitest';
import { startServer } from '../../../support/server.mjs';

let server;
beforeAll(async () => (server = await startServer()));
afterAll(() => server.stop());

const convert = (params) => server.request('xen/convert', { target: 'ts-xen', ...params });

test('converts a range of a document', async () => {
  const range = { start: { line: 1, character: 2 }, end: { line: 1, character: 2 } };
  expect(await convert({ uri: server.open('<r>\r\n <a x="1"/>\r\n</r>'), range })).toEqual({
    code: "elem('a', attr('x', '1'))",
    language: 'typescript',
    imports: ["import { attr, elem } from 'xen-xml';"],
    warnings: [],
  });
});

test('converts given text', async () => {
  expect((await convert({ text: '<a/>', statement: true })).code).toBe("const xml = elem('a');");
});

test('a refusal comes back in the result, with the place of the fault', async () => {
  expect(await convert({ text: '<a>\n&oops;</a>' })).toMatchObject({
    code: '',
    error: { message: expect.stringContaining('Line 2'), range: { start: { line: 1 } } },
  });
  expect((await convert({ text: '<a/>', target: 'cobol' })).error.message).toContain('no target "cobol"');
});
