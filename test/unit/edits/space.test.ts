// White space that is content survives formatting, edits and conversion.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { convert } from '../../../server/src/codegen/builders/convert';
import { format } from '../../../server/src/edits/format';
import { planEdit } from '../../../server/src/edits/plan';
import { applyEdits } from '../../../server/src/edits/text-edits';
import * as library from '../../../server/src/library';
import { runQuery } from '../../../server/src/query/run-query';
import { parse } from '../../../server/src/tree/parse';

const { Xen, elem } = library;
const formatted = (xml, mode) => applyEdits(xml, format(parse(xml), mode, { eol: '\n', indent: '', unit: '  ' }));
const select = (tree, expression) => runQuery({ tree, expression, dialect: 'xpath' }).matches;

function edited(xml, expression, operation) {
  const tree = parse(xml);
  return applyEdits(xml, planEdit(tree, select(tree, expression), operation).edits);
}

/** Each has one element whose white space is content, where `%` stands, and the name of a child for it. */
const HOLDERS = [
  ['<r><x id="t">text%</x></r>', 'w'],
  ['<r xml:space="preserve"><x id="t">%</x></r>', 'w'],
  ['<!DOCTYPE r [<!ELEMENT x (#PCDATA|w)*>]><r><x id="t">%</x></r>', 'w'],
  ['<r><x>a <w/></x><x id="t">%</x></r>', 'w'],
  ['<html xmlns="http://www.w3.org/1999/xhtml"><body><p id="t">%</p></body></html>', 'b'],
  ['<h:html xmlns:h="http://www.w3.org/1999/xhtml"><h:div id="t">%</h:div></h:html>', 'h:span'],
  ['<html><body><pre><div id="t">%</div></pre></body></html>', 'div'],
  ['<feed><entry><li id="t">%</li></entry></feed>', 'em'],
  ['<svg xmlns="http://www.w3.org/2000/svg"><g><text id="t">%</text></g></svg>', 'tspan'],
  [
    '<xliff xmlns="urn:oasis:names:tc:xliff:document:1.2"><trans-unit><source id="t">%</source></trans-unit></xliff>',
    'g',
  ],
  ['<d xmlns:text="urn:oasis:names:tc:opendocument:xmlns:text:1.0"><text:p id="t">%</text:p></d>', 'text:span'],
  ['<book xmlns="http://docbook.org/ns/docbook"><para id="t">%</para></book>', 'emphasis'],
  ['<article><programlisting id="t">%</programlisting></article>', 'replaceable'],
  [
    '<Grid xmlns="http://schemas.microsoft.com/winfx/2006/xaml/presentation"><TextBlock id="t">%</TextBlock></Grid>',
    'Run',
  ],
  ['<Window xmlns="https://github.com/avaloniaui"><Span id="t">%</Span></Window>', 'Bold'],
  ['<article><front><article-title id="t">%</article-title></front></article>', 'italic'],
  ['<PubmedArticle><MedlineCitation><ArticleTitle id="t">%</ArticleTitle></MedlineCitation></PubmedArticle>', 'i'],
  ['<tt xmlns="http://www.w3.org/ns/ttml"><body><p id="t">%</p></body></tt>', 'span'],
  ['<speak><s id="t">%</s></speak>', 'prosody'],
  ['<FictionBook xmlns="http://www.gribuser.ru/xml/fictionbook/2.0"><v id="t">%</v></FictionBook>', 'strong'],
  ['<dtbook xmlns="http://www.daisy.org/z3986/2005/dtbook/"><sent id="t">%</sent></dtbook>', 'w'],
  ['<act xmlns="http://docs.oasis-open.org/legaldocml/ns/akn/3.0"><heading id="t">%</heading></act>', 'ref'],
  ['<rfc><middle><t id="t">%</t></middle></rfc>', 'xref'],
  ['<doc><members><member><summary id="t">%</summary></member></members></doc>', 'see'],
  ['<topic><body><codeblock id="t">%</codeblock></body></topic>', 'ph'],
  ['<TEI xmlns="http://www.tei-c.org/ns/1.0"><lg><l id="t">%</l></lg></TEI>', 'w'],
  ['<resources><string id="t">%</string></resources>', 'b'],
  [
    '<resources xmlns:x="urn:oasis:names:tc:xliff:document:1.2"><plurals><item id="t">%</item></plurals></resources>',
    'x:g',
  ],
  ['<HTML><BODY><P id="t">%</P></BODY></HTML>', 'B'],
  ['<!DOCTYPE tip PUBLIC "-//OASIS//DTD DocBook XML V4.5//EN" "d.dtd"><tip><screen id="t">%</screen></tip>', 'prompt'],
  ['<!DOCTYPE faq PUBLIC "-//IBM//DTD DITA FAQ//EN" "d.dtd"><faq><lines id="t">%</lines></faq>', 'ph'],
  ['<book xmlns="http://docbook.org/ns/docbook"><td id="t">%</td></book>', 'emphasis'],
  ['<TEI xmlns="http://www.tei-c.org/ns/1.0"><span id="t">%</span></TEI>', 'w'],
  ['<page xmlns="http://projectmallard.org/1.0/"><screen id="t">%</screen></page>', 'input'],
  ['<root xmlns="http://www.w3.org/1999/XSL/Format"><block id="t">%</block></root>', 'inline'],
];

const gap = fc.constantFrom('', '', ' ', '\n', '\n  ', '\n\n\t');
const documents = fc
  .tuple(fc.constantFrom(...HOLDERS), fc.array(gap, { minLength: 2, maxLength: 5 }), gap)
  .map(([[frame, child], gaps, layout]) => {
    const words = gaps.slice(1).map((_, at) => `w${at}`);
    const content = gaps.map(
      (each, at) => each + (words[at] ? `<${child} id="${words[at]}">${words[at]}</${child}>` : ''),
    );
    const [before, after] = frame.split('%');
    return { xml: before + content.join('') + after.replaceAll('><', `>${layout}<`), child };
  });

function textOf(xml) {
  const tree = parse(xml);
  expect(tree.errors).toEqual([]);
  return tree.value(select(tree, '//*[@id="t"]')[0]);
}

const holds = (check) => fc.assert(fc.property(documents, check), { seed: 1, numRuns: 600 });

test('formatting keeps white space that is content', () => {
  holds(({ xml }) => {
    const results = [formatted(xml, 'pretty'), formatted(xml, 'minify'), Xen.parse(xml).toXml()];
    for (const result of [...results, Xen.parse(xml).one('//*[@id=t]').toXml()])
      expect(textOf(result)).toBe(textOf(xml));
  });
});

test('an insertion or a removal changes no other character of running text', () => {
  holds(({ xml, child }) => {
    const [text, added] = [textOf(xml), `<${child}>N</${child}>`];
    const after = (id, operation) => textOf(edited(xml, `//*[@id="${id}"]`, operation));
    expect(after('t', { kind: 'append', xml: added })).toBe(`${text}N`);
    expect(after('t', { kind: 'create', path: `${child}/${child}[2]` })).toBe(text);
    expect(after('w0', { kind: 'insertBefore', xml: added + added })).toBe(text.replace('w0', 'NNw0'));
    expect(after('w0', { kind: 'insertAfter', xml: added })).toBe(text.replace('w0', 'w0N'));
    expect(after('w0', { kind: 'replace', xml: added + added })).toBe(text.replace('w0', 'NN'));
    expect(after('w0', { kind: 'remove' })).toBe(text.replace('w0', ''));

    const root = Xen.parse(xml);
    root
      .one('//*[@id=t]')
      .append(elem(child, elem(child, 'N')))
      .appendXml(added);
    root.one('//*[@id=w0]').remove();
    expect(textOf(root.toString())).toBe(`${text.replace('w0', '')}NN`);
  });
});

test('conversion keeps white space that is content', () => {
  holds(({ xml }) => {
    const { code } = convert(parse(xml), { target: 'ts-xen', statement: true });
    const built = new Function(...Object.keys(library), `${code} return xml;`)(...Object.values(library));
    expect(textOf(built.toString())).toBe(textOf(xml));
  });
});

test('new XML keeps its white space, by the vocabulary at its destination', () => {
  const svg = '<svg xmlns="http://www.w3.org/2000/svg">\n  <g/>\n</svg>';
  const text = '<text>\n<tspan>a</tspan>\n</text>';
  const expected = svg.replace('<g/>', `<g/>\n  ${text}`);
  expect(edited(svg, '/*', { kind: 'append', xml: text })).toBe(expected);
  expect(Xen.parse(svg).appendXml(text).toString()).toBe(expected);
  expect(edited(svg, '/*', { kind: 'create', path: 'text/tspan[2]' })).toContain('<text><tspan/><tspan/></text>');
});

test('one edit judges each place by its own namespaces', () => {
  const place = (xmlns, added = '') => `<g${xmlns}>\n<a>\n  <b/>${added}\n</a>\n</g>`;
  const svg = ' xmlns="http://www.w3.org/2000/svg"';
  expect(edited(`<r>\n${place('')}\n${place(svg)}\n</r>`, '/r/*/*', { kind: 'create', path: 'text/tspan' })).toBe(
    `<r>\n${place('', '\n  <text>\n    <tspan/>\n  </text>')}\n${place(svg, '\n  <text><tspan/></text>')}\n</r>`,
  );
});

test('in the midst of text, a line is added only beside a line', () => {
  const append = (xml) => edited(xml, '//list', { kind: 'append', xml: '<i/>' });
  expect(append('<x>a <list>\n  <i/>\n</list></x>')).toBe('<x>a <list>\n  <i/>\n  <i/>\n</list></x>');
  expect(append('<x>a <list>\n  <i/></list>b</x>')).toBe('<x>a <list>\n  <i/><i/></list>b</x>');
});

test.each([
  '<r><a>1</a><b><c/></b><p><id>2</id></p><title><code/></title></r>',
  '<html><head><title>t</title><meta/></head><body><ul><li><p>a</p></li></ul><img/><div><h1>b</h1></div></body></html>',
  '<svg xmlns="http://www.w3.org/2000/svg"><g><a><rect/><text>t</text></a></g></svg>',
  '<resources><string-array><item>a</item><item>b</item></string-array></resources>',
  '<book><chapter><itemizedlist><listitem><para>a</para></listitem></itemizedlist></chapter></book>',
  '<book><author><address><city>a</city></address></author><entry><code>1</code></entry></book>',
  '<task><cmd><exe>a</exe></cmd><options><option>a</option><option>b</option></options></task>',
  '<topic><prolog><keywords><keyword>a</keyword><keyword>b</keyword></keywords></prolog><body/></topic>',
  '<message><body><data><id>1</id></data></body></message>',
])('all is layout in %s', (xml) => {
  expect(formatted(xml, 'pretty')).not.toContain('><');
});

test('an inline element does not turn the XSLT around it into text', () => {
  const template = '<x:template xmlns:x="http://www.w3.org/1999/XSL/Transform" xmlns="http://www.w3.org/1999/xhtml">';
  expect(formatted(`${template}<b><i/></b></x:template>`, 'pretty')).toBe(`${template}\n  <b><i/></b>\n</x:template>`);
});

test('a script does not part the words around it', () => {
  const line = '<div><b>un</b><script/><b>happy</b></div>';
  expect(formatted(`<html>${line}</html>`, 'pretty')).toBe(`<html>\n  ${line}\n</html>`);
});

test('text that is appended gets no lines, wherever its words stand', () => {
  const appended = (...content) => String(Xen.parse('<r>\n  <x/>\n</r>').one('x').append(content));
  expect(appended(elem('b', 'un'), 'happy')).toBe('<x><b>un</b>happy</x>');
  expect(appended(elem('b', 'two'), ' ', elem('b', 'words'))).toBe('<x><b>two</b> <b>words</b></x>');
});

test.each(['', ' xmlns="http://www.w3.org/1999/xhtml"'])(
  'a phrase that fills an empty element gets no line%s',
  (xmlns) => {
    const page = (div) => `<html${xmlns}>\n  ${div}\n</html>`;
    const [empty, full] = [page('<div/>'), page('<div><b>un</b><i>happy</i></div>')];
    const append = (xml, added) => edited(xml, '/*/*', { kind: 'append', xml: added });
    expect(append(append(empty, '<b>un</b>'), '<i>happy</i>')).toBe(full);
    const div = () => Xen.parse(empty).children()[0];
    expect(String(div().append(elem('b', 'un')).append(elem('i', 'happy')).parent())).toBe(full);
    expect(String(div().appendXml('<b>un</b>').appendXml('<i>happy</i>').parent())).toBe(full);
  },
);

test('what a program builds has only the white space that it was given', () => {
  expect(String(elem('p', '\n', elem('b', 'un'), 'happy'))).toBe('<p>\n<b>un</b>happy</p>');
  expect(String(elem('x', '\n ', elem('a'), '\n', elem('b')))).toBe('<x>\n <a/>\n<b/></x>');
});
