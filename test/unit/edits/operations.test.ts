import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { planEdit } from '../../../server/src/edits/plan';
import { applyEdits } from '../../../server/src/edits/text-edits';
import { runQuery } from '../../../server/src/query/run-query';
import { parse } from '../../../server/src/tree/parse';
import { startServer } from '../../support/server';
import { countSteps, growthOf, LINEAR, watched } from '../../support/work';

function edited(xml, expression, operation) {
  const tree = parse(xml);
  return applyEdits(xml, planEdit(tree, runQuery({ tree, expression }).matches, operation).edits);
}

const set = (value) => ({ kind: 'setValue', value });
const attribute = (name, value) => ({ kind: 'setAttribute', name, value });
const rename = (name) => ({ kind: 'rename', name });
const remove = { kind: 'remove' };
const [append, before, after, replace] = ['append', 'insertBefore', 'insertAfter', 'replace'].map((kind) => (xml) => ({
  kind,
  xml,
}));
const create = (path) => ({ kind: 'create', path });

const DTD = '<!DOCTYPE r [<!ENTITY m "<i>x</i>"><!ATTLIST r d CDATA "1">]>';

test.each([
  ['<r><v /></r>', '//v', set('a>b'), '<r><v>a&gt;b</v></r>'],
  ['<r><v/></r>', '//v', set(''), '<r><v/></r>'],
  ['<r>&#65;</r>', '/r', set('A'), '<r>&#65;</r>'],
  ['<r>\r\n<v>1</v></r>', '//v', set('a\nb\r'), '<r>\r\n<v>a\r\nb&#xD;</v></r>'],
  ['<r><![CDATA[]]></r>', '/r', set('a]]>b'), '<r><![CDATA[a]]]]><![CDATA[>b]]></r>'],
  ['<r>1<!--why--></r>', '/r', set('2'), '<r>2<!--why--></r>'],
  ['<r k="1"><a k="2"/></r>', '//* | //@k', set('x'), '<r k="x">x</r>'],
  ['<r k="1"/>', '//@k', set('"\'\n'), '<r k="&quot;\'&#xA;"/>'],
  ['<r><!--a--><?p a?></r>', '/r/node()', set('b'), '<r><!--b--><?p b?></r>'],
  [`${DTD}<r/>`, '/r/@d', set('2'), `${DTD}<r d="2"/>`],
  ["<r\n  a='1'\n>t</r>", '/r', attribute('b', '2'), "<r\n  a='1'\n  b='2'\n>t</r>"],
  ["<r a='1'><b /></r>", '//b', attribute('c', '2'), "<r a='1'><b c='2' /></r>"],
  ['<r xmlns:p="a"/>', '/r', attribute('xmlns:p', 'b'), '<r xmlns:p="b"/>'],
  ['<r k="1"><?p a?></r >', '/r | //@k | /r/node()', rename('z'), '<z z="1"><?z a?></z >'],
  ['<r>\n  <a/> <a/>\n  <a/> <b/>\n</r>', '//a', remove, '<r>\n   <b/>\n</r>'],
  ['<r>\n  <a/>\n  <b/>\n</r>', '/r/node()', remove, '<r></r>'],
  ['<r\n  a="1" b="2"\n  c="3"/>', '//@a | //@c', remove, '<r\n  b="2"/>'],
  ['<!--a-->\r\n<r/>\r\n<!--b-->', '//comment()', remove, '<r/>'],
  ['<r xml:space="preserve">\n <a/>\n</r>', '//a', remove, '<r xml:space="preserve">\n \n</r>'],
  [`${DTD}<r><a>&m;</a></r>`, '/r//*', remove, `${DTD}<r></r>`],
  ['<r>\n\t<a/>\n</r>', '//a', append('<b/><c/>'), '<r>\n\t<a>\n\t\t<b/>\n\t\t<c/>\n\t</a>\n</r>'],
  ['<r>\n</r>', '/r', append('<?xml version="1.0"?>\n<b/>\n'), '<r>\n  <b/>\n</r>'],
  ['<r>\n <a/><a/>\n</r>', '/r', append('<b/>'), '<r>\n <a/><a/>\n <b/>\n</r>'],
  ['<r>\n <p>a <b/></p>\n</r>', '//p', append(' <i/>'), '<r>\n <p>a <b/> <i/></p>\n</r>'],
  ['<r>\r\n\t<a/>\r\n</r>', '//a', before('<b>\n  <c/>\n</b>'), '<r>\r\n\t<b>\r\n\t\t<c/>\r\n\t</b>\r\n\t<a/>\r\n</r>'],
  ['<r>\n <a/> <!--on a-->\n</r>', '//a', after('<b/>'), '<r>\n <a/> <!--on a-->\n <b/>\n</r>'],
  ['<r>\n <a/>\r\n <b/>\n</r>', '//b', after('<c/>'), '<r>\n <a/>\r\n <b/>\r\n <c/>\n</r>'],
  ['<r/>\n', '/r', before('<!--c-->'), '<!--c-->\n<r/>\n'],
  ['<r><a><a/></a></r>', '//a', replace('t'), '<r>t</r>'],
  ['<r/>', '/r', replace('<s/>'), '<s/>'],
  ["<r>\n <a k='1'/>\n</r>", '/r', create('u#i/l[2]'), "<r>\n <a k='1'/>\n <u id='i'>\n  <l/>\n  <l/>\n </u>\n</r>"],
])('%j at %s with %j', (xml, expression, operation, expected) => {
  expect(edited(xml, expression, operation)).toBe(expected);
});

test.each([
  ['<r/>', '/r', set('\0'), 'U+0000'],
  ['<r><!--a--></r>', '//comment()', set('--'), 'cannot hold "--"'],
  ['<r/>', 'count(/r)', remove, 'gives a value'],
  ['<r/>', '/r', remove, 'root element'],
  ['<r/>', '/r', rename('p:r'), 'prefix p is not declared'],
  ['<r a="1" b="2"/>', '//@*', rename('c'), 'given twice'],
  ['<r a="1"/>', '//@a', append('<b/>'), 'Cannot append to an attribute'],
  ['<r><a/></r>', '//a', append('</a><a>'), 'new XML is not well-formed'],
  ['<r/>', '/r', append('&none;'), 'not defined'],
  ['<r/>', '/r', after('<b/>'), 'would break the document'],
  ['<r>]]<a/>></r>', '//a', remove, 'would break the document'],
  [`${DTD}<r>&m;</r>`, '//i', set('y'), "entity's text"],
  [`${DTD}<r/>`, '//@d', remove, 'default from the DTD'],
  ['<r/>', '/r', { kind: 'setValue' }, 'needs a string'],
  ['<r/>', '/r', { kind: 'constructor' }, 'no operation'],
])('%j at %s with %j is refused', (xml, expression, operation, reason) => {
  expect(() => edited(xml, expression, operation)).toThrow(reason);
});

test('refuses more matches than the limit', () => {
  expect(() => planEdit(parse('<r/>'), new Int32Array(5_000_001), { kind: 'remove' })).toThrow('limit of 5,000,000');
});

test('edits 10,000 levels', () => {
  const deep = (name) => `<${name}>`.repeat(10_000) + `</${name}>`.repeat(10_000);
  expect(edited(deep('a'), '//a', rename('b'))).toBe(deep('b'));
});

test.each([
  ['all siblings', ''],
  ['every other sibling', ' <b/>\n'],
])('removes %s in linear time', (_, kept) => {
  const stepsFor = (count) => {
    const xml = `<r>\n${` <a/>\n${kept}`.repeat(count)}</r>`;
    const tree = watched(parse(xml));
    const { matches } = runQuery({ tree, expression: '//a' });
    return countSteps(() =>
      expect(applyEdits(xml, planEdit(tree, matches, remove).edits)).toBe(`<r>\n${kept.repeat(count)}</r>`),
    );
  };
  expect(growthOf(stepsFor)).toBeLessThan(LINEAR);
});

describe('the server', () => {
  let server;
  beforeAll(async () => (server = await startServer()));
  afterAll(() => server.stop());
  const request = (xml, operation, more = {}) =>
    server.request('xen/edit', { uri: server.open(xml), expression: '//a', operation, ...more });
  const LATIN = '<?xml version="1.0" encoding="ISO-8859-1"?>';

  test('gives ranges, the count and the version', async () => {
    const range = { start: { line: 1, character: 5 }, end: { line: 1, character: 6 } };
    expect(await request('<r>\r\n😀<a>1</a></r>', set('2'))).toEqual({
      edits: [{ range, newText: '2' }],
      count: 1,
      changed: 1,
      version: 1,
    });
  });

  test('refuses broken XML, and says where', async () => {
    expect(await request('<r>\n<a></r>', remove)).toMatchObject({
      edits: [],
      error: { message: expect.stringContaining('Line 2') },
    });
  });

  test('writes only what will survive saving', async () => {
    const newText = async (...args) => (await request(...args)).edits[0].newText;
    const unsure = { ignoresDeclaredEncoding: true };
    expect(await newText(`${LATIN}<a>1</a>`, set('é€'))).toBe('é&#x20AC;');
    expect(await newText(`${LATIN}<a>1</a>`, set('é'), unsure)).toBe('&#xE9;');
    expect((await request(`${LATIN}<a>\uFFFD</a>`, set('1'), unsure)).error.message).toContain('Reopen with Encoding');
  });

  test('formats a fragment, and broken XML with a warning', async () => {
    const format = (xml) => server.request('xen/format', { uri: server.open(xml), mode: 'pretty' });
    expect((await format('<p:a/><p:b/>')).edits).toMatchObject([{ newText: '\n' }]);
    expect((await format('<a><b></a>')).warnings[0]).toContain('not well-formed');
  });
});

test('an edit that is planned and not made leaves the answers as they were', () => {
  const tree = parse('<r><a/><b/></r>');
  const matchesOf = (expression) => Array.from(runQuery({ tree, expression, dialect: 'auto' }).matches);
  planEdit(tree, matchesOf('//a'), append('<x><y/></x>'));
  expect(matchesOf("r.'**'.findAll { it.name() == 'y' }")).toEqual([]);
});
