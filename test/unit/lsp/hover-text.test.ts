import { expect, test } from 'vitest';
import { hoverText } from '../../../server/src/lsp/hover-text';

const MARKDOWN = { textDocument: { hover: { contentFormat: ['markdown'] } } };
const TABLES = { ...MARKDOWN, general: { markdown: { allowedTags: ['table', 'tr', 'td', 'em'] } } };
const shown = (path, copyCommand) =>
  /`(.*)`/.exec(hoverText([{ style: 'xpath', path }], MARKDOWN, copyCommand).value)[1];

test('a long path keeps its end, from a step on, where a link has the whole', () => {
  const path = `/${'long'.repeat(10)}/a[@href='${'x/'.repeat(40)}']/last/@k`;
  expect(shown(path, 'copy')).toBe('…/last/@k');
  expect(shown(`/${'n'.repeat(100)}`, 'copy')).toBe(`…${'n'.repeat(67)}`);
  expect(shown(`.${'n'.repeat(100)}.pool.size`, 'copy')).toBe('…pool.size');
  expect(shown(path)).toBe(path);
});

test("in a table, the document's text stays inside a code block", () => {
  const path = "/a[@id='</td>```<img src=x>']";
  expect(hoverText([{ style: 'xpathKeyed', path }], TABLES).value).toContain(`\n\n\`\`\`xen-path\n${path}\n\`\`\`\n\n`);
});
