import { expect, test } from 'vitest';
import { folderWith, serverFor } from '../../support/folders.mjs';

const SOUND = '<table><tr><td>a</td></tr></table>';
const at = (character) => ({ line: 0, character });

test('a page is read as HTML when it is not well-formed, or when that is asked for', async () => {
  const server = await serverFor({ initializationOptions: { readsHtmlLanguage: true } });
  const { uri } = folderWith({
    'sound.html': SOUND,
    'page.htm': `${SOUND}<br>`,
    'page.xhtml': `<!DOCTYPE html>${SOUND}<br>`,
  });
  const isHtml = async (document, options) => (await server.query(document, '//tbody', options)).total === 1;
  expect(await isHtml(uri('sound.html'))).toBe(false);
  expect(await isHtml(uri('sound.html'), { html: true })).toBe(true);
  expect(await isHtml(uri('page.htm'))).toBe(true);
  expect(await isHtml(uri('page.xhtml'))).toBe(false);
  expect(await isHtml(server.open(SOUND), { html: true })).toBe(true);
  expect(await isHtml(server.open(`<!doctype html>${SOUND}`))).toBe(true);
  expect(await isHtml(server.open(SOUND, { languageId: 'html' }))).toBe(true);
  expect(await isHtml(server.open(SOUND, { languageId: 'html', uri: 'untitled:a.xhtml' }))).toBe(false);

  const uris = ['sound.html', 'page.htm'].map(uri);
  const totals = async (html) =>
    (await server.request('xen/queryFiles', { uris, html, expression: '//tbody' })).files.map(({ total }) => total);
  expect([await totals(), await totals(true)]).toEqual([
    [0, 1],
    [1, 1],
  ]);
});

test('a page has paths, follows typing, and has a hover only by a setting', async () => {
  const server = await serverFor();
  const uri = server.open('<ul><li>a<br><li>b</ul>', { uri: 'untitled:a.html', languageId: 'html' });
  const hover = () => server.request('textDocument/hover', { textDocument: { uri }, position: at(14) });
  expect((await server.request('xen/path', { uri, position: at(14) })).paths.xpathPortable).toBe('/html/body/ul/li[2]');
  expect(await hover()).toBeNull();
  server.configure({ hover: { html: true } });
  server.change(uri, 2, { start: at(9), end: at(13) }, '<li>');
  expect(JSON.stringify(await hover())).toContain('/html/body/ul/li[3]');
});

test('a page is converted and exported as the XML that it stands for', async () => {
  const server = await serverFor();
  const text = '<p hidden @click=go><b>a</b><br>&nbsp;<svg viewbox=0><g/></svg><!--a--b-->';
  const { code, warnings } = await server.request('xen/convert', { text, html: true, target: 'python-etree' });
  expect(code).toMatch(/Element\(["']p["'].*hidden/);
  expect(warnings.join()).toMatch(/@click.*left out.*"--"/);
  const exported = await server.request('xen/export', {
    uris: [server.open(text)],
    html: true,
    expression: '//p',
    format: 'xml',
  });
  expect(exported.text).toBe(
    '<p hidden=""><b>a</b><br/>\u00A0<svg xmlns="http://www.w3.org/2000/svg" viewBox="0"><g/></svg><!--a- -b--></p>',
  );
});

test('a page that is too deep is refused', async () => {
  const server = await serverFor();
  const { error } = await server.query(server.open('<div>'.repeat(10_001)), '//div', { html: true });
  expect(error.message).toContain('deeper than the limit');
});

test('Pretty-Print says that HTML is not formatted', async () => {
  const server = await serverFor();
  const uri = server.open('<!DOCTYPE html><p>a<br>b', { languageId: 'html' });
  expect((await server.request('xen/format', { uri, mode: 'pretty' })).error.message).toBe(
    'This is HTML, which Xen does not format.',
  );
});
