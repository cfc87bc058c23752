import fc from 'fast-check';
import { expect, test } from 'vitest';
import { format } from '../../../server/src/edits/format';
import { withoutTruncatedTail } from '../../../server/src/edits/format-broken';
import { applyEdits } from '../../../server/src/edits/text-edits';
import { parse } from '../../../server/src/tree/parse';
import { AWKWARD, documents, seeded } from '../../support/documents';

const pretty = (text) =>
  applyEdits(text, format(withoutTruncatedTail(parse(text)), 'pretty', { eol: '\n', indent: '', unit: ' ' }));

test.each([
  ['<a><b url=x m="P"><c>1</c></b></a>', '<a>\n <b url=x m="P">\n  <c>1</c>\n </b>\n</a>'],
  ['<a><b><c>1</c><d>te', '<a>\n <b>\n  <c>1</c>\n  <d>te'],
  ['<a><b>1</b>...[truncated]', '<a>\n <b>1</b>...[truncated]'],
  ['<a><b>x & y</b><c/></d><e/></a>', '<a>\n <b>x & y</b>\n <c/></d>\n <e/>\n</a>'],
  ['<a><b>1<c>2</c></a>', '<a>\n <b>1<c>2</c>\n</a>'],
  ['<r><p>one <b>two</b><i>three</i></p><q>', '<r>\n <p>one <b>two</b><i>three</i></p>\n <q>'],
  ['in <a><b/></a> out <a><b/></a>', 'in <a>\n <b/>\n</a> out <a>\n <b/>\n</a>'],
])('%s is indented, and then stays', (xml, expected) => {
  expect(pretty(xml)).toBe(expected);
  expect(pretty(expected)).toBe(expected);
});

test('whatever is cut out, only white space changes', () => {
  const property = fc.property(documents(AWKWARD), fc.nat(), fc.nat(200), (xml, at, length) => {
    const broken = xml.slice(0, at % xml.length) + xml.slice((at % xml.length) + length);
    expect(pretty(broken).replace(/\s/g, '')).toBe(broken.replace(/\s/g, ''));
  });
  fc.assert(property, seeded(1000));
});
