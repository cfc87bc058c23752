import { expect, test } from 'vitest';
import { escapeSelection, unescapeSelection } from '../../../server/src/edits/escape';
import { format } from '../../../server/src/edits/format';
import { applyEdits } from '../../../server/src/edits/text-edits';
import { parse } from '../../../server/src/tree/parse';

const formatted = (xml, mode) => applyEdits(xml, format(parse(xml), mode, { eol: '\n', indent: '', unit: '  ' }));

test.each([
  [
    '<?xml version="1.0"?><!--c--><!DOCTYPE r [ <!ENTITY e "x"> ]><r><a   k = \'1\' /><!-- d --><?p?></r>',
    '<?xml version="1.0"?>\n<!--c-->\n<!DOCTYPE r [ <!ENTITY e "x"> ]>\n<r>\n  <a k = \'1\' />\n  <!-- d -->\n  <?p?>\n</r>',
  ],
  ['<r>\n\n<a/>\n\n\n\n<b/>\n\n</r>\n\n', '<r>\n  <a/>\n\n  <b/>\n</r>\n'],
  ['<r><a k="1"\n j="2"\n/></r>', '<r>\n  <a k="1"\n    j="2"\n  />\n</r>'],
])('pretty-prints %j', (xml, expected) => {
  expect(formatted(xml, 'pretty')).toBe(expected);
});

test('a byte-order mark does not stop the top level from being formatted', () => {
  expect(formatted('\ufeff<?xml version="1.0"?><r><a/></r>', 'pretty')).toBe(
    '\ufeff<?xml version="1.0"?>\n<r>\n  <a/>\n</r>',
  );
});

test.each([
  ['a tag that just fits', '<r>\n  <a k="1" j="234"/>\n</r>', {}],
  ['a tag that is too long', '<r><a k="1" j="2345"/></r>', {}, '<r>\n  <a\n    k="1"\n    j="2345"/>\n</r>'],
  ['long text after a short tag', '<a k="1">a text that is long</a>', {}],
  ['characters beyond 16 bits', '<a k="😀😀😀😀😀😀😀😀😀😀😀"/>', {}],
  ['short lines of a long tag', '<a k="1" j="2"\n  i="3" h="4"/>', {}],
  ['a tag in running text', '<p>See <a href="a-long-address"/></p>', {}],
  ['narrow tabs', '<r>\n\t<a k="1" j="234"/>\n</r>', { unit: '\t', tabSize: 2 }],
  ['wide tabs', '<r>\n\t<a k="1" j="234"/>\n</r>', { unit: '\t' }, '<r>\n\t<a\n\t\tk="1"\n\t\tj="234"/>\n</r>'],
  ['aligned attributes', '<abc k="1" j="2345678"\n     i="3"\n/>', {}, '<abc k="1"\n     j="2345678"\n     i="3"\n/>'],
  ['alignment without room', '<abc k="1"\n     j="23456789012"/>', {}, '<abc\n  k="1"\n  j="23456789012"/>'],
  ['CR LF', '<a k="1" j="234567890"/>\r\n', { eol: '\r\n' }, '<a\r\n  k="1"\r\n  j="234567890"/>\r\n'],
])('a width of 20 with %s', (_, xml, own, expected = xml) => {
  const style = { eol: '\n', indent: '', unit: '  ', width: 20, ...own };
  expect(applyEdits(xml, format(parse(xml), 'pretty', style))).toBe(expected);
  expect(format(parse(expected), 'pretty', style)).toEqual([]);
});

test('minifies', () => {
  expect(formatted('<?xml version="1.0"?>\n<r\n a="1" >\n <!-- c -->\n <a> t </a>\n</r>\n', 'minify')).toBe(
    '<?xml version="1.0"?><r a="1"><!-- c --><a> t </a></r>',
  );
});

test.each([
  '<p>one <b><i>two</i> \n</b></p>',
  '<p><b>two</b> <i>words</i></p>',
  '<a> </a>',
  '<a><!--c--></a>',
  '<a> <![CDATA[ ]]> <b/></a>',
  '<a>&#32;<b/></a>',
  '<a xml:space="preserve">\n<b> <c/></b></a>',
])('leaves %j as it is', (xml) => {
  expect(formatted(`<r>${xml}</r>`, 'pretty')).toBe(`<r>\n  ${xml}\n</r>`);
  expect(formatted(`<r> ${xml} </r>`, 'minify')).toBe(`<r>${xml}</r>`);
});

test('formats 10,000 levels', () => {
  const xml = `${'<a> '.repeat(9_999)}<a/>${'</a>'.repeat(9_999)}`;
  expect(formatted(xml, 'minify')).toBe(xml.replaceAll(' ', ''));
});

test('escapes and unescapes one level', () => {
  const text = `<a b="c">'é😀' &amp;\r\n`;
  expect(escapeSelection(text, false)).toBe('&lt;a b=&quot;c&quot;&gt;&apos;é😀&apos; &amp;amp;\r\n');
  expect(escapeSelection('é😀', true)).toBe('&#xE9;&#x1F600;');
  expect(unescapeSelection(escapeSelection(text, true))).toBe(text);
  expect(unescapeSelection('&#65; &nbsp; &#0; &#x110000; & <![CDATA[x]]>')).toBe(
    'A &nbsp; &#0; &#x110000; & <![CDATA[x]]>',
  );
  expect(() => escapeSelection('\x01', false)).toThrow('U+0001');
});

test.each([
  ['<Window a="1"\n        b="2">\n  <G/>\n</Window>', '<Window a="1"\n        b="2">\n  <G/>\n</Window>'],
  ['<r>\n     <Button a="1"\n             b="2"/></r>', '<r>\n  <Button a="1"\n          b="2"/>\n</r>'],
  ['<r><Button  a="1"\n            b="2"/></r>', '<r>\n  <Button a="1"\n          b="2"/>\n</r>'],
  ['<r>\n\t<Border1 a="1"\n\t\t\t b="2"/>\n</r>', '<r>\n  <Border1 a="1"\n           b="2"/>\n</r>'],
  ['<r>\n\t<Button a="1"\n\t\tb="2"/>\n</r>', '<r>\n  <Button a="1"\n    b="2"/>\n</r>'],
  ['<Button\n        a="1"\n        b="2"/>', '<Button\n  a="1"\n  b="2"/>'],
])('only attributes that stand under the first stay there, in %j', (xml, expected) => {
  expect([formatted(xml, 'pretty'), formatted(expected, 'pretty')]).toEqual([expected, expected]);
});

test("a TextBlock's properties are formatted, but not its runs", () => {
  const inWindow = (content) => `<W xmlns="http://schemas.microsoft.com/winfx/2006/xaml/presentation">${content}</W>`;
  const runs = '<TextBlock><Run/><TextBlock.Tag/><Image/></TextBlock>';
  expect(formatted(inWindow(`<TextBlock><TextBlock.Style/></TextBlock>${runs}`), 'pretty')).toBe(
    inWindow(`\n  <TextBlock>\n    <TextBlock.Style/>\n  </TextBlock>\n  ${runs}\n`),
  );
});
