import { expect, test } from 'vitest';
import { convert } from '../../../../server/src/codegen/builders/convert';
import { readText } from '../../../../server/src/tree/read';

const converted = (text, html = true) => convert(readText(text, { html }), { target: 'groovy-markup' });

test.each([
  ['<tr><td>a<td>b', '<tr><td>a</td><td>b</td></tr>'],
  ['<td>a', '<td>a</td>'],
  ['<table><tr><td>a</table>', '<table><tbody><tr><td>a</td></tr></tbody></table>'],
  ['<p>a<br>', '<p>a<br/></p>'],
  ['<!doctype html><p>a', '<html><head/><body><p>a</p></body></html>'],
])('%s converts as %s', (html, xml) => {
  expect(converted(html).code).toBe(converted(xml, false).code);
});

test("a warning names the loss of a template's content", () => {
  expect(converted('<template><p>a</p></template>').warnings).toEqual([expect.stringContaining('<template>')]);
  expect(converted('<template> </template>').warnings).toEqual([]);
});
