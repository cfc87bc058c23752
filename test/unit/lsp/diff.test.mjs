import { expect, test } from 'vitest';
import { folderWith, serverFor } from '../../support/folders.mjs';

const range = (line, start, end) => ({ start: { line, character: start }, end: { line, character: end } });

test('compares an open document with a file, and hides like differences', async () => {
  const server = await serverFor();
  const leftUri = folderWith({ 'a.xml': '<r>\n<d id="a" at="1"/>\n<d id="b" at="1"/>\n</r>' }).uri('a.xml');
  const uri = server.open('<r>\n<d id="a" at="2"/>\n<d id="b" at="2"/>\n<e/></r>');
  const ask = (more) => server.request('xen/diff', { leftUri, uri, ...more });
  expect(await ask({ limit: 1 })).toMatchObject({
    total: 3,
    items: [{ summary: '"1" → "2"', pattern: 'changed /r/d/@at', ranges: [range(1, 10, 16), range(1, 10, 16)] }],
  });
  expect(await ask({ hide: ['changed /r/d/@at'] })).toMatchObject({
    total: 1,
    items: [{ change: 'added', right: { path: '/r/e' }, ranges: [range(2, 0, 0), range(3, 0, 4)] }],
  });
  expect((await ask({ ignore: ['//@at', '//e'] })).total).toBe(0);
  server.change(uri, 2, range(3, 2, 3), '');
  expect((await ask()).error.message).toMatch(/^document-1\.xml:4:\d+: /);
});

test('a long comparison goes on in a worker', async () => {
  const server = await serverFor();
  const [leftUri, uri] = ['a', 'b'].map((letter) =>
    server.open(`<r>${Array.from({ length: 30_000 }, (_, n) => `<v>${letter}${n}</v>`).join('')}</r>`),
  );
  const { total, items } = await server.request('xen/diff', { leftUri, uri });
  expect([total, items.length]).toEqual([30_000, 1000]);
});
