import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Xen } from '../../../server/src/library';
import { AWKWARD, documents, seeded, WITH_DTD } from '../../support/documents';

function converted(xml, options = {}) {
  const warnings = [];
  return { json: Xen.parse(xml).toObject({ ...options, onWarning: (each) => warnings.push(each) }), warnings };
}

test.each([
  ['<r><o><l>1</l><l>2</l></o><o><l>007</l></o><o/></r>', { o: [{ l: ['1', '2'] }, { l: ['007'] }, null] }],
  ['<r><a><v/><v/></a><b><v/></b></r>', { a: { v: [null, null] }, b: { v: null } }],
  ['<r k="">t</r>', { '@k': '', '#text': 't' }],
  ['<r>\n <a> x </a>\n <b> </b>\n <c>\n </c>\n</r>', { a: ' x ', b: ' ', c: null }],
  ['<r>\n <text>\n</text>\n</r>', { text: '\n' }],
  ['<r xml:space="preserve">\n</r>', { '@xml:space': 'preserve', '#text': '\n' }],
  ['<r><a xmlns="urn:1"/><a xmlns="urn:2"/></r>', { a: [{ '@xmlns': 'urn:1' }, { '@xmlns': 'urn:2' }] }],
  ['<r><e><a/><b/></e><e><b/><a/></e></r>', { e: Array(2).fill({ a: null, b: null }) }],
  ['<r><__proto__>1</__proto__></r>', JSON.parse('{"__proto__": "1"}')],
])('%j loses nothing', (xml, r) => expect(converted(xml)).toEqual({ json: { r }, warnings: [] }));

test.each([
  ['<p>a <b>b</b> c</p>', /mixed content, in <p>/],
  ['<p><b>a</b> <i>b</i></p>', /mixed content, in <p>/],
  ['<r><a/><b/><a/></r>', /order in <r>/],
  ['<!DOCTYPE r><!--c--><r><?p?></r>', /1 comment.*1 processing instruction.*document type/],
  ['<!DOCTYPE r SYSTEM "r.dtd"><r>&unknown;</r>', /&unknown;/],
])('%s names its loss', (xml, loss) => expect(converted(xml).warnings.join(' ')).toMatch(loss));

test('a name can be made a list', () => {
  expect(converted('<r><a/></r>', { arrays: ['a'] }).json).toEqual({ r: { a: [null] } });
});

test('each record has the shape that it has in its document, also after a change', () => {
  const root = Xen.parse('<r xmlns="urn:r"><o><l>1</l></o><o><l>2</l></o></r>');
  const [first, second] = root.children();
  expect(first.toObject()).toEqual({ o: { '@xmlns': 'urn:r', l: '1' } });
  second.append(Xen.element('l'));
  expect(first.toObject()).toEqual({ o: { '@xmlns': 'urn:r', l: ['1'] } });
  expect(Xen.element('a', Xen.element('p:b')).children()[0].toObject()).toEqual({ 'p:b': null });
});

test('the way back loses no element or attribute, and without a warning changes nothing', () => {
  const plain = { ...AWKWARD, prolog: [''], leaves: ['1', ' é ', '&lt;&#13;'] };
  const nodesOf = (root) => root.query('(//* | //@*) ! (name(), namespace-uri(), string())');
  let lossless = 0;
  fc.assert(
    fc.property(fc.oneof(...[plain, AWKWARD, WITH_DTD].map(documents)), (xml) => {
      const { json, warnings } = converted(xml);
      const back = Xen.fromObject(json);
      expect(back.query('count(//* | //@*)')).toEqual(Xen.parse(xml).query('count(//* | //@*)'));
      if (warnings.length === 0 && ++lossless) expect(nodesOf(back)).toEqual(nodesOf(Xen.parse(xml)));
    }),
    seeded(200),
  );
  expect(lossless).toBeGreaterThan(5);
});

test.each([
  [
    '{"r": {"@n": 1.50, "id": 12345678901234567890, "ok": true}}',
    '<r n="1.50"><id>12345678901234567890</id><ok>true</ok></r>',
  ],
  ['{"r": {"a": [], "b": 1, "@k": null, "b": 2}}', '<r k=""><b>1</b><b>2</b></r>'],
  [{ r: [{ n: 2n ** 64n }] }, '<r><n>18446744073709551616</n></r>'],
  ['[1, {"a": 2}]', '<l><item>1</item><item><a>2</a></item></l>', 'l'],
])('%s as XML', (json, xml, root?) => expect(Xen.fromObject(json, { root }).toString()).toBe(xml));

test.each([
  ['{"r": {"o": [{}, {"a b": 1}]}}', 'The key "a b" in .r.o[1] cannot'],
  ['{"r": {"a/><b": 1}}', '"a/><b"'],
  ['{"r": {"@a=\\"1\\" b": 1}}', 'in .r cannot'],
  ['{"r": {"p:a": 1}}', 'The key "p:a"'],
  ['{"r": {"@p:a": 1}}', 'The key "@p:a"'],
  ['{"r": {"@a": 1, "@a": 2}}', 'given twice'],
  ['{"r": {"@a": [1]}}', 'The key "@a"'],
  ['{"r": {"#text": {}}}', 'The key "#text"'],
  ['{"r": {"a": [[1]]}}', 'The key "a"'],
  ['{"r": {"a": "\\u0000"}}', 'The key "a"'],
  ['{"a": 1, "b": 2}', '"a" and "b"'],
  ['{"a": [1, 2]}', 'The key "a" at the top'],
  ['{"a": 1', 'This is not JSON'],
  ['{"a": {\n"b": }}', 'at line 2, character 6'],
])('%s is refused', (json, message) => expect(() => Xen.fromObject(json)).toThrow(message));

test('what is too deep is refused', () => {
  const deep = Xen.parse('<a>'.repeat(5000) + '</a>'.repeat(5000));
  expect(() => deep.toObject()).toThrow('limit of 1,000');
  expect(() => deep.summary()).toThrow('limit of 1,000');
  for (const depth of [1500, 2500, 4000, 100_000])
    expect(() => Xen.fromObject(`${'{"a":'.repeat(depth)}1${'}'.repeat(depth)}`)).toThrow('limit of 1,000');
});
