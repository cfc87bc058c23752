import { expect, test } from 'vitest';
import { previewOf } from '../../../server/src/output/preview';
import { parse } from '../../../server/src/tree/parse';

test.each([
  [
    '<d xmlns="urn:d">\n <g>org.slf4j</g>\n <!-- c -->\n <x><a> two\n words </a></x>\n</d>',
    '<d> org.slf4j · two words',
  ],
  ['<p class="a">One <b>bold</b>er word</p>', '<p class="a"> One bolder word'],
  ['<g><rect x="1"/><t>label</t></g>', '<g> <rect x="1"/> · label'],
  [`<g id="a" d="${'1 '.repeat(40)}"><t>x</t></g>`, '<g id="a" …> x'],
  ['<g k="&#x9b;"><t>a&#x9d;</t></g>', '<g k="\\u009b"> a\\u009d'],
  ['<a>only text</a>', undefined],
])('%j reads as %j', (xml, gist) => {
  const tree = parse(xml);
  expect(previewOf(tree, tree.rootElement)).toBe(gist);
});
