import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { folderWith, serverFor } from '../../support/folders.mjs';

const declaring = (encoding, text = 'é') => `<?xml version="1.0" encoding="${encoding}"?><r>${text}</r>`;
const latin1 = (text) => Buffer.from(text, 'latin1');

/** The file, the editor's text, and the warning. */
test.each([
  ['other line ends', '<r>\r\n</r>', '<r>\n</r>', undefined],
  ['unsaved changes', '<r/>', '<r>new</r>', /Save your changes first\.$/],
  ['a file that was never saved', undefined, '<r/>', /missing or empty/],
  ['a misread file', latin1(declaring('ISO-8859-1')), declaring('ISO-8859-1', '\uFFFD'), /reopen it as ISO-8859-1/],
  ['an undeclared encoding', latin1('<r>é</r>'), '<r>\uFFFD</r>', /Correct its XML declaration/],
  ['a rare encoding', latin1(declaring('macintosh')), undefined, /MACINTOSH.*save the file as UTF-8/],
  ['a code page', latin1(declaring('windows-1251')), undefined, /RegisterProvider/],
  ['two gzip members', Buffer.concat([gzipSync('<r>'), gzipSync('</r>')]), undefined, /compress it again/],
  ['a log', '1 INFO <r><a/></r>\n2 INFO <r><a/></r>', undefined, /Put a message in a document of its own/],
  ['a page', '<!DOCTYPE html><p>a<br>', undefined, /AngleSharp/],
  ['broken XML', '<r>\n<a></r>', undefined, /not well-formed.*line 2/],
  ['XML 1.1', '<?xml version="1.1"?><r/>', undefined, /XML 1\.1/],
])('the warning of C# code for %s', async (_, bytes, text, warning) => {
  const [folder, server] = [folderWith(bytes ? { 'a.xml': bytes } : {}), await serverFor()];
  const uri = folder.uri('a.xml');
  if (text) server.open(text, { uri });
  const { code, warnings } = await server.request('xen/code', { uri, expression: '/*', target: 'csharp' });
  expect(code).toContain('"a.xml"');
  expect(warnings).toEqual(warning ? [expect.stringMatching(warning)] : []);
});

test('code for a long untitled document reads a file', async () => {
  const server = await serverFor();
  const question = { uri: server.open(`<r>${'x'.repeat(20_000)}</r>`), expression: '/r', target: 'xmllint' };
  expect(await server.request('xen/code', question)).toEqual({
    code: "xmllint --xpath 'string(/r)' document.xml",
    warnings: [expect.stringContaining('Save it as document.xml')],
  });
  expect(await server.request('xen/code', { ...question, file: 'b.xml' })).toEqual({
    code: "xmllint --xpath 'string(/r)' b.xml",
    warnings: [],
  });
});
