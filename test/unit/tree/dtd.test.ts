import { expect, test } from 'vitest';
import { parse } from '../../../server/src/tree/parse';
import { ask } from '../../support/fixtures';

const withSubset = (subset, body) => `<!DOCTYPE r [${subset}]>${body}`;

test.each([
  [
    'nested entities with markup',
    '<!ENTITY n "<b>x</b>"><!ENTITY e "1&n;2">',
    '<r>a&e;b</r>',
    '/r/node()',
    ['a1', 'x', '2b'],
  ],
  [
    'an entity in a namespace',
    '<!-- ]> --><!ENTITY ns "urn:a>b">',
    '<r xmlns="&ns;"/>',
    'namespace-uri(/*)',
    ['urn:a>b'],
  ],
  ['a doubly escaped reference', '<!ENTITY e "&#38;#60;">', '<r k="&e;">&e;</r>', '/r | //@k', ['<', '<']],
  ['whitespace from an entity in an attribute', '<!ENTITY e "a&#10;b&#38;#10;c">', '<r k="&e;"/>', '//@k', ['a b\nc']],
  ['the first definition', '<!ENTITY e "1"><!ENTITY e "2">', '<r>&e;</r>', '/r', ['1']],
  ['a parameter entity', `<!ENTITY % p "<!ENTITY e 'v'>">%p;`, '<r>&e;</r>', '/r', ['v']],
  ['an empty entity', '<!ENTITY e "">', '<r>&e;</r>', 'count(/r/node())', ['0']],
  ['attribute defaults', '<!ATTLIST a k CDATA "d">', '<r><a/><a k="own"/></r>', '//@k', ['d', 'own']],
  ['a default namespace', '<!ATTLIST r xmlns CDATA #FIXED "urn:d">', '<r/>', 'namespace-uri(/*)', ['urn:d']],
  ['a token type', '<!ATTLIST r k NMTOKENS #IMPLIED>', '<r k=" a  b "/>', '//@k', ['a b']],
  [
    'ID types',
    '<!ATTLIST a k ID #IMPLIED>',
    '<r><a k="x">1</a><a k="y">2</a><b k="z"/></r>',
    'id("z y x")',
    ['1', '2'],
  ],
  ['an external entity', '<!ENTITY x SYSTEM "file:///secret">', '<r>in &x;</r>', '/r', ['in &x;']],
  ['an unread parameter entity', '<!ENTITY % x SYSTEM "x.ent">%x;', '<r>&any;</r>', '/r', ['&any;']],
  [
    'content models',
    '<!ELEMENT r ((a|b)*,c?)+><!ELEMENT a (#PCDATA|b)*><!NOTATION n PUBLIC "p">',
    '<r/>',
    'name(*)',
    ['r'],
  ],
])('reads %s', (_, subset, body, expression, values) => {
  expect(parse(withSubset(subset, body)).errors).toEqual([]);
  expect(ask(withSubset(subset, body), expression, { dialect: 'xpath' }).values).toEqual(values);
});

test("HTML's entities resolve under any doctype, with a hint unless it is XHTML's", () => {
  const page = (id) => `<!DOCTYPE html PUBLIC "${id}" "x.dtd"><html>&copy;&nope;</html>`;
  expect(ask(page('-//W3C//DTD XHTML 1.0 Strict//EN'), '/html').values).toEqual(['©&nope;']);
  const { values, hints } = ask(page('-//Other//EN'), '/html');
  expect(values).toEqual(['©&nope;']);
  expect(hints).toEqual([
    expect.stringMatching(/&copy; are read as in HTML/),
    expect.stringMatching(/&nope;.*plain text/),
  ]);
  expect(ask(page('-//W3C//DTD XHTML 1.0 Strict//EN'), 'name(/*)').hints).toEqual([]);
});

test.each([
  ['<!ENTITY a "&b;"><!ENTITY b "&a;">', '<r>&a;</r>', /refers to itself/],
  ['<!ENTITY e "<b>">', '<r>&e;</r>', /In this entity: The element <b> has no end tag/],
  ['<!ENTITY e "</r>">', '<r>&e;</r>', /In this entity/],
  ['<!ENTITY e "<b/>">', '<r k="&e;"/>', /holds a "<"/],
  ['<!ENTITY e "v">', '<r>&other;</r>', /&other; is not defined/],
  ['<!ELEMENT r (a,b|c)>', '<r/>', /Expected "," or "\)"/],
  ['<!ENTITY e "100%">', '<r/>', /bare "%"/],
])('reports the fault in %s %s', (subset, body, message) => {
  const tree = parse(withSubset(subset, body));
  expect(tree.errors[0].message).toMatch(message);
  expect(tree.name(tree.rootElement).qualified).toBe('r');
});

test('a faulty declaration does not hide the next', () => {
  expect(ask(withSubset('<!ENTITY broken><!ENTITY e "v">', '<r>&e;</r>'), '/r').values).toEqual(['v']);
});

test('a stray character of two units in the subset is one fault', () => {
  expect(parse(withSubset('😀', '<r/>')).errors).toMatchObject([{ start: '<!DOCTYPE r ['.length }]);
});

const chain = (length, define) => Array.from({ length }, (_, n) => define(n + 1, n)).join('');

test.each([
  [
    'entities that multiply',
    withSubset(`<!ENTITY e0 "ha">${chain(11, (n, m) => `<!ENTITY e${n} "${`&e${m};`.repeat(10)}">`)}`, '<r>&e11;</r>'),
    /10 MB/,
  ],
  [
    'empty entities that multiply',
    withSubset(`<!ENTITY e0 "">${chain(11, (n, m) => `<!ENTITY e${n} "${`&e${m};`.repeat(10)}">`)}`, '<r k="&e11;"/>'),
    /10 MB/,
  ],
  [
    'one large entity used often',
    withSubset(`<!ENTITY e "${'x'.repeat(50_000)}">`, `<r>${'&e;'.repeat(1000)}</r>`),
    /10 MB/,
  ],
  [
    'a long chain of entities',
    withSubset(`<!ENTITY e0 "x">${chain(5000, (n, m) => `<!ENTITY e${n} "&e${m};">`)}`, '<r>&e5000;</r>'),
    /200/,
  ],
  ['deep elements', '<a>'.repeat(10_001), /10,000/],
])('refuses %s, naming the limit', (_, xml, limit) => {
  expect(ask(xml, '/*').error.message).toMatch(limit);
});

test('a stray character of two units does not hide the next declaration', () => {
  const tree = parse(withSubset('😀<!ENTITY e "v">', '<r>&e;</r>'));
  expect(tree.errors.map(({ start }) => start)).toEqual(['<!DOCTYPE r ['.length]);
  expect(tree.value(tree.rootElement)).toBe('v');
});
