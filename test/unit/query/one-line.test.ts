import { expect, test } from 'vitest';
import { onOneLine } from '../../../server/src/query/one-line';
import { ask } from '../../support/fixtures';

const XML = '<r><a k="1">x\ny</a><a k="2">x y</a></r>';

test.each([
  'def all = r.a // every one\nall.size()',
  '// first\r\nr.a\r\n  .findAll { it.@k == 1 } /* one\r\n only */\r\n  .size()',
  'def n = 1\nn\n++n\n[n, 3].each { println it }\n(1..n).each { println it }',
  'def n = 0\nr.a.each { a ->\n  if (a.@k == 1) return\n  n++\n}\nn',
  "if (r.a.size() > 2)\n  println 'many'\nelse\n  println 'http://few';\n\n// done",
  'println """a\n  ${r.a\n  .size()} \\\nb\\\\\n"""',
])('a script means the same on one line: %j', (script) => {
  const line = onOneLine(script, true);
  const { values, error } = ask(XML, script.replaceAll('\r', ''), { dialect: 'gpath' });
  expect([error, line]).toEqual([undefined, expect.not.stringMatching(/[\r\n]/)]);
  expect(ask(XML, line).values).toEqual(values);
});

test('a script loses what parses its document', () => {
  const script = "import groovy.xml.XmlSlurper\n\ndef r = new XmlSlurper().parse(new File('a.xml'))\nr.a.size()";
  expect(onOneLine(script, true)).toBe('def r = root; r.a.size()');
});

test.each([
  ['/r\n  //a[2]/@k', '2'],
  ["//a[contains(., '\n')]/@k", '1'],
  ['(: it\'s\n one :) //a[. = "x\ny"]/@k', '1'],
])('a path means the same on one line: %j', (path, value) => {
  expect(onOneLine(path, false)).not.toContain('\n');
  expect(ask(XML, onOneLine(path, false)).values).toEqual([value]);
});
