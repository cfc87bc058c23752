import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { folderWith, serverFor } from '../../../support/folders.mjs';
import { RUNNERS } from './runners.mjs';

const VALUE = `é '$x' "\\u0041" %s`;
const xml = (label) => `${label ? `<?xml version="1.0" encoding="${label}"?>` : ''}<r>\n<a>${VALUE}</a></r>`;
const saved = (label, encoding, addBOM = false) => iconv.encode(xml(label), encoding, { addBOM });

const FILES = {
  'a.xml.gz': gzipSync(xml()),
  '-b c.svgz': gzipSync(xml()),
  'gzip.xml': gzipSync(xml()),
  'plain.xml.gz': xml(),
  'mislabelled.xml.gz': gzipSync(saved('utf-16', 'utf8', true)),
  'utf8-as-16.xml': xml('utf-16'),
  'utf8-bom-as-16.xml': saved('utf-16', 'utf8', true),
  'utf16le-as-8.xml': saved('utf-8', 'utf16le', true),
  'utf16be-as-8.xml': saved('utf-8', 'utf16be', true),
  'utf16.xml': saved('UTF-16', 'utf16be', true),
  'utf16-unmarked.xml': saved('', 'utf16le'),
  'latin1.xml': saved('ISO-8859-1', 'latin1'),
  'java-name.xml': saved('Cp1252', 'latin1'),
  'utf8-name.xml': xml('utf8'),
  'utf8-as-latin1.xml': xml('ISO-8859-1'),
  'undeclared.xml': saved('', 'latin1'),
};
/** Only the editor's text tells the encoding of these. */
const OPEN = { 'utf8-as-latin1.xml': xml('ISO-8859-1'), 'undeclared.xml': xml() };

test.each(Object.entries(RUNNERS))('%s reads a document however it is stored', async (_, [target, run]) => {
  const [folder, server] = [folderWith(FILES), await serverFor()];
  for (const [name, text] of Object.entries(OPEN)) server.open(text, { uri: folder.uri(name) });
  const uris = [
    ...folder.uris,
    server.open(`\n${xml('utf-16')}`, { uri: 'untitled:Untitled-1' }),
    server.open(`<!DOCTYPE r [<!ATTLIST a k CDATA "v">]>${xml()}`, { uri: 'git:/a.xml?HEAD' }),
    server.open(`${xml()}<!--${'語'.repeat(19_900)}-->`),
  ];
  // Groovy has XmlSlurper for the first query, and XPath for the second.
  const queries = uris.flatMap((uri) => ['r.a.text()', 'string(//a)'].map((expression) => ({ uri, expression })));
  const results = await Promise.all(queries.map((query) => server.request('xen/code', { ...query, target })));
  const printed = await run(
    folder.root,
    results.map(({ code }) => code),
  );
  for (const [at, { code, warnings }] of results.entries()) {
    expect.soft(printed[at], code).toBe(`${VALUE}\n`);
    expect.soft(warnings.filter((warning) => !warning.includes('.NET needs'))).toEqual([]);
  }
});

test('a browser reads a page', async () => {
  const folder = folderWith({ 'a.html': Buffer.from('<meta charset=latin1><table><tr><td>é<td>2', 'latin1') });
  const question = { uri: folder.uris[0], expression: '//tbody/tr/td', target: 'javascript' };
  const { code, warnings } = await (await serverFor()).request('xen/code', question);
  expect([await RUNNERS.Chromium[1](folder.root, [code]), warnings]).toEqual([['é\n2\n'], []]);
});
