// White space that is content survives formatting, edits and conversion.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { convert } from '../../../server/src/builders/convert';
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
  ['<topic><body><codeblock id="t">%</codeblock></body></topic>', 'ph'],
  ['<TEI xmlns="http://www.tei-c.org/ns/1.0"><lg><l id="t">%</l></lg></TEI>', 'w'],
  ['<resources><string id="t">%</string></resources>', 'b'],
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

const holds = (check) => fc.assert(fc.property(documents, check), { seed: 1, numRuns: 400 });

test('formatting keeps it', () => {
  holds(({ xml }) => {
    const results = [formatted(xml, 'pretty'), formatted(xml, 'minify'), Xen.parse(xml).toXml()];
    for (const result of [...results, Xen.parse(xml).one('//*[@id=t]').toXml()])
      expect(textOf(result)).toBe(textOf(xml));
  });
});

test('an insertion or a removal changes no other character of it', () => {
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

test('conversion keeps it', () => {
  holds(({ xml }) => {
    const { code } = convert(parse(xml), { target: 'ts-xen', statement: true });
    const built = new Function(...Object.keys(library), `${code} return xml;`)(...Object.values(library));
    expect(textOf(built.toString())).toBe(textOf(xml));
  });
});

test('new XML keeps its own, by the vocabulary of its place', () => {
  const svg = '<svg xmlns="http://www.w3.org/2000/svg">\n  <g/>\n</svg>';
  const text = '<text>\n<tspan>a</tspan>\n</text>';
  const expected = svg.replace('<g/>', `<g/>\n  ${text}`);
  expect(edited(svg, '/*', { kind: 'append', xml: text })).toBe(expected);
  expect(Xen.parse(svg).appendXml(text).toString()).toBe(expected);
  expect(edited(svg, '/*', { kind: 'create', path: 'text/tspan[2]' })).toContain('<text><tspan/><tspan/></text>');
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
])('all is layout in %s', (xml) => {
  expect(formatted(xml, 'pretty')).not.toContain('><');
});

test('what a program builds has only the white space that it was given', () => {
  expect(String(elem('p', '\n', elem('b', 'un'), 'happy'))).toBe('<p>\n<b>un</b>happy</p>');
  expect(String(elem('x', '\n ', elem('a'), '\n', elem('b')))).toBe('<x>\n <a/>\n<b/></x>');
});
