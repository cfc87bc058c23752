import { symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { folderWith, serverFor } from '../../support/folders.mjs';

const declaring = (label, content) => `<?xml version="1.0" encoding="${label}"?><r>${content}</r>`;
const latin1 = (text) => Buffer.from(text, 'latin1');
const JAPANESE = '<r>日本語</r>';
const GARBLED = 'opened in another encoding';

test.each([
  [JAPANESE, JAPANESE, 'utf8', false, undefined],
  [JAPANESE, '<r>日本</r>', 'utf8', true, undefined],
  [JAPANESE, '<r>譌･譛ｬ隱�</r>', 'shiftjis', false, GARBLED],
  ['<r>é</r>', '<r>Ã©!</r>', 'windows1252', true, GARBLED],
  ['<r>a</r>', '<r>b</r>', 'shiftjis', true, undefined],
  ['<r>a</r>', '<r>b</r>', 'utf8', false, 'changed on disk'],
  [latin1(declaring('ISO-8859-1', 'é')), declaring('ISO-8859-1', '�'), 'utf8', false, GARBLED],
  [latin1(declaring('ISO-8859-1', 'é')), declaring('ISO-8859-1', 'éé'), 'windows1252', true, undefined],
  [latin1('<r>é</r>'), '<r>�</r>', 'utf8', false, 'declares no encoding'],
])('the file %s as %s in %s', async (bytes, text, encoding, isDirty, cause) => {
  const server = await serverFor();
  const uri = server.open(text, { uri: folderWith({ 'a.xml': bytes }).uri('a.xml') });
  const { error } = await server.request('xen/checkFile', { uri, encoding, isDirty });
  expect(error?.message).toEqual(cause && expect.stringContaining(cause));
});

test('line ends that the editor has unified are noticed', async () => {
  const server = await serverFor();
  const uri = server.open('<r>\n</r>\n', { uri: folderWith({ 'a.xml': '<r>\r\n</r>\n' }).uri('a.xml') });
  expect(await server.request('xen/checkFile', { uri, encoding: 'utf8' })).toMatchObject({ losesLineEnds: true });
});

test.each([
  ['UTF-8', 'utf8bom', 'é€日'],
  ['UTF-8', 'shiftjis', '&#xE9;&#x20AC;&#x65E5;'],
  ['Shift_JIS', 'shiftjis', '&#xE9;&#x20AC;日'],
  ['Shift_JIS', 'utf8', '&#xE9;&#x20AC;&#x65E5;'],
  ['windows-1252', 'iso88591', 'é&#x20AC;&#x65E5;'],
  ['ISO-8859-15', 'windows1252', '&#xE9;&#x20AC;&#x65E5;'],
  ['ISO-8859-15', 'iso885915', 'é€&#x65E5;'],
  ['UTF-16', 'utf16be', 'é€日'],
])('new text in %s, saved as %s', async (label, savesAs, written) => {
  const server = await serverFor();
  const params = { expression: '/r', operation: { kind: 'setValue', value: 'é€日' }, savesAs };
  const { edits } = await server.request('xen/edit', { ...params, uri: server.open(declaring(label, '1')) });
  expect(edits[0].newText).toBe(written);

  const escaped = { texts: ['&#xE9;&#x20AC;&#x65E5;'], mode: 'unescape', savesAs };
  const { texts, warning } = await server.request('xen/escape', {
    ...escaped,
    uri: server.open(declaring(label, '1')),
  });
  expect([texts, warning !== undefined]).toEqual([[written], written.includes('&')]);
});

test('a file answers with its unsaved text under any of its names', async () => {
  const { path, uri } = folderWith({ 'real/a.xml': '<r>saved</r>', 'other/a.xml': '<r>other</r>' });
  symlinkSync(path('real/a.xml'), path('A.XML'));
  const server = await serverFor();
  server.open('<r>unsaved</r>', { uri: uri('real/a.xml') });
  const { files } = await server.request('xen/queryFiles', {
    uris: [uri('A.XML'), uri('other/a.xml')],
    expression: '/r',
  });
  expect(files.map(({ items }) => items[0].value)).toEqual(['unsaved', 'other']);
});
