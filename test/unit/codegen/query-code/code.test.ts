import { expect, test } from 'vitest';
import { parse } from '../../../../server/src/tree/parse';
import { codeForQuery } from '../../../../server/src/codegen/query-code/write-code';

const XML = '<r xmlns="urn:d"><b id="1"><t>x</t></b><b id="2"><t>y</t></b></r>';
const code = (expression, target, xml = XML) =>
  codeForQuery({ tree: parse(xml), expression }, target, { file: 'a.xml' });

test.each([
  ['//b/t', 'python', '"//ns:b/ns:t", namespaces=namespaces'],
  ['.b[0].@id', 'java', '"/ns:r/ns:b[1]/@id"'],
  ['count(//b)', 'xmllint', `xmllint --xpath "string(count(//*[local-name()='b']))" a.xml`],
  ["/r/b[@id='2']/t", 'groovy', "r.b.findAll { it.@id == '2' }.t"],
  ['doc.b*.@id', 'groovy', 'def doc = new XmlSlurper()'],
  ['/r/b[2]/t[1]', 'groovy', 'r.b[1].t[0]'],
  ['/r/b/t[1]', 'groovy', 'XPathFactory'],
  ['r.b.take(1).collect { it.text() }', 'groovy', 'result.each'],
  ['//t[1]/..', 'groovy', 'XPathFactory'],
])('%s for %s', (expression, target, expected) => {
  expect(code(expression, target)).toEqual({ code: expect.stringContaining(expected), warnings: [] });
});

test('warns when the code only happens to read the same nodes', () => {
  expect(code('r.b.find { it.t =~ /y/ }', 'python').warnings).toEqual([
    expect.stringContaining('no exact translation'),
  ]);
});

test.each([
  ['r.b.find { it.@id == id }.t', 'id = "2"\ndef result = r.b.find { it.@id == id }.t'],
  ['r.b.find { it.@id == result }.t', 'result = "2"\ndef result2 = '],
  ['/r/b[@id = $id]/t', "it.@id == '2'"],
])('the code for %s has the values of its variables', (expression, expected) => {
  const query = { tree: parse(XML), expression, variables: { id: '2', result: '2', unused: '' } };
  const { code } = codeForQuery(query, 'groovy', { file: 'a.xml' });
  expect(code).toContain(expected);
  expect(code).not.toContain('unused');
});

test('an order of strings is not copied as XPath 1.0, where it never holds', () => {
  expect(() => code("//b[t > 'z']", 'java')).toThrow('no translation');
});

test('warns of XML that is not well-formed', () => {
  expect(code('//b', 'python', '<r><b></r>').warnings).toEqual([expect.stringContaining('not well-formed')]);
});

test.each([
  ['r.b.find { it.@id == 2 }.t.text()', undefined],
  ['r.b.findAll { it.@id == 2 }.t.text()', 'reads the first'],
  ['r.b[0].t.text().trim()', 'normalize-space'],
  ['r.b[0].@id.toDouble()', 'writes 1.0 as 1'],
  ['1 div 3', 'other last digits'],
])('the warning for %s', (expression, warning) => {
  expect(code(expression, 'xmllint').warnings).toEqual(warning ? [expect.stringContaining(warning)] : []);
});

test('says what to do when there is no translation', () => {
  expect(() => code('r.b.t.text()', 'java')).toThrow('The nearest, string(/ns:r/ns:b/ns:t), gives another answer');
  expect(() => code('string-join(//t)', 'java')).toThrow('write it in XPath 1.0, or copy only a path to the nodes');
});

test('refuses what the target cannot say, and a faulty query', () => {
  expect(() => code('r.b.collect { it.t.text() * 2 }', 'java')).toThrow('copy it as Groovy');
  expect(() => code('//b[', 'java')).toThrow('Expected');
});
