import { expect, test } from 'vitest';
import { csvRow } from '../../../server/src/output/csv';
import { fieldsOf } from '../../../server/src/output/fields';
import { parse } from '../../../server/src/tree/parse';

const fieldsIn = (content) => [...fieldsOf(parse(`<p>${content}</p>`), 1)];

test('values get a column each, however deep they lie', () => {
  expect(fieldsIn('<a><b><c><d><Id><IBAN>DE1</IBAN></Id><Ccy>EUR</Ccy></d></c></b></a>')).toEqual([
    ['a/b/c/d/Id/IBAN', 'DE1'],
    ['a/b/c/d/Ccy', 'EUR'],
  ]);
  expect(() => fieldsIn(`${'<a>'.repeat(2000)}${'</a>'.repeat(2000)}`)).toThrow('limit of 1,000');
});

test.each([
  ['<d><g>a</g></d><d><g>b</g><v>2</v></d><d><g>c</g></d>', { 'd/g': 'a\nb\nc', 'd/v': '\n2\n' }],
  ['<d k="1">a</d><one>x</one><d>b</d><d k="3"/>', { d: 'a\nb\n', 'd/@k': '1\n\n3', one: 'x' }],
  ['<d><g>a</g><v>1</v><v>2</v></d><d><g>b</g><v>3</v></d>', { 'd/g': 'a\n\nb', 'd/v': '1\n2\n3' }],
  ['<d><g>a\nA</g><v>1</v></d><d><g>b</g><v>2</v></d>', { 'd/g': 'a\nA\nb', 'd/v': '1\n\n2' }],
])('the lines of repeated children belong together in %j', (content, fields) => {
  expect(fieldsIn(content)).toEqual(Object.entries(fields));
});

test("a map's columns keep their order and their digits", () => {
  const text = String.raw`{"name":"a,\"}","2025":12345678901234567890.10,"2024":{"2":[1,2],"1":null},"none":null}`;
  expect([...fieldsOf(parse('<r/>'), { kind: 'map', text })]).toEqual([
    ['name', 'a,"}'],
    ['2025', '12345678901234567890.10'],
    ['2024', '{"2":[1,2],"1":null}'],
    ['none', ''],
  ]);
});

test('wrapped text gets an apostrophe only if it could be a formula', () => {
  expect(csvRow(['\n  text\n', '\n  -5\n', '\n  =A1', '\t@x'])).toBe(`"\n  text\n","\n  -5\n","'\n  =A1","'\t@x"\r\n`);
});
