import { expect, onTestFinished, test, vi } from 'vitest';
import { PathWriter, subjectAt } from '../../../server/src/paths/path-writer';
import { parse } from '../../../server/src/tree/parse';
import { NamespaceScope } from '../../../server/src/tree/parser/scope';
import { atCursor } from '../../support/fixtures';
import { countSteps, growthOf, LINEAR } from '../../support/work';

test.each([
  ['<r><g><new</g><g><‸i/></g></r>', '/r/g[2]/i'],
  ['<r><g><g</g><g><‸i/></g></r>', '/r/g[2]/i'],
  ['<r><g><new <‸i/></g></r>', '/r/g/i'],
  ['<r><g k="1" <‸i/></g><g/></r>', '/r/g[1]/i'],
  ['<r><g><open></g><g><‸i/></g></r>', '/r/g[2]/i'],
  ['<r><g></stray></g><g><‸i/></g></r>', '/r/g[2]/i'],
  ['<r><g></</g><g><‸i/></g></r>', '/r/g[2]/i'],
  ['<r><g></g<g><‸i/></g></r>', '/r/g[2]/i'],
  ['<r><a>1</b><‸c/></r>', '/r/c'],
  ['<r><a>1<a>2</a><‸c/></r>', '/r/c'],
  ['<r>\n  <a>1\n  <b/>\n  <‸c/>\n</r>', '/r/c'],
  ['<r>\n<a>1\n<‸c/>\n</r>', '/r/c'],
  ['<r>\n  <g>\n    <i/>\n  <g>\n    <‸i/>\n  </g>\n</r>', '/r/g[2]/i'],
  ['<r>\n  <d>\n    <d>\n    <p/>\n  </d>\n  <‸x/>\n</r>', '/r/x'],
  ['<d>\n  <d>\n    <d>\n  </d>\n  <‸x/>\n</d>', '/d/x'],
  ['<r>\n<g>\n<‸i/>', '/r/g/i'],
  ['<r><g><a k="1/></g>\n<g><‸i/></g></r>', '/r/g[2]/i'],
  ['<r><a k="1>text</a><b ‸k="2"/></r>', '/r/b/@k'],
  ['<r><a k="1 ‸j="2"/></r>', '/r/a/@j'],
  ['<r><a k="<b>x</b>" ‸j="2"/></r>', '/r/a/@j'],
  ['<r><a k=1 flag ‸j="2"/></r>', '/r/a/@j'],
  ['<r><g>R & D; 1 < 2</g><g><‸i/></g></r>', '/r/g[2]/i'],
  ['<r><g><!-- </g><g><!-- c --><‸i/></g></r>', '/r/g[2]/i'],
  ['<r><g><![CDATA[ </g><g><‸i/></g></r>', '/r/g[2]/i'],
  ['<r><g><? </g><g><‸i/></g></r>', '/r/g[2]/i'],
  ['<r>\ud83d<‸i/></r>', '/r/i'],
  ['\n\n<?xml version="1.0"?><r><‸i/></r>', '/r/i'],
  ['<!DOCTYPE r [<!ENTITY e "v">\n<r><‸i/></r>', '/r/i'],
  ['<r><d><d><d </d><‸b/></d></r>', '/r/d/b'],
  ['<r><g><?</g><g><‸i/></g><?pi x?></r>', '/r/g[2]/i'],
  ['<r><d><d></d</d><‸b/></d></r>', '/r/d/b'],
  ['<r><g><a k="1/></g><g><‸i>5"/></i></g></r>', '/r/g[2]/i'],
  ['<!DOCTYPE r SYSTEM "x\n<r><‸a k="1"/></r>', '/r/a'],
  ['<!DOCTYPE r [\n<!ENTITY e "x>\n]>\n<r><‸a k="1"/></r>', '/r/a'],
  ['<?xml version="1.0"\n<r><‸a/><?p q?></r>', '/r/a'],
  ['<a/><a><‸u:i/></a>', '/a[2]/u:i'],
])('%j keeps the path %s', (fixture, path) => {
  const { text, offset } = atCursor(fixture);
  const tree = parse(text);
  expect(tree.wellFormed).toBe(false);
  expect(new PathWriter(tree).write(subjectAt(tree, offset), 'xpath')).toBe(path);
});

test.each([
  ['<r>«<a»>1</r>', 'The element <a> has no end tag.'],
  ['<r>«</a>»</r>', 'Expected </r>, not </a>.'],
  ['<r/>«</r>»', 'The end tag </r> has no start tag.'],
  ['<r>«<a» </r>', 'The tag <a> lacks its ">".'],
  ['<r>«</r»\n', 'The end tag </r> lacks its ">".'],
  ['<r k=«"1»/>', 'The value of k lacks its closing ".'],
  ['<r «k=1»/>', 'The value of k needs quotes.'],
  ['<r «k»/>', 'The attribute k needs a value: k="".'],
  ['<r k="1"«j»="2"/>', 'Expected a space before the attribute j.'],
  ['<r k="1" «k="2"»/>', 'The attribute k is given twice.'],
  ['<r xmlns:p="u" xmlns:q="u" p:k="1" «q:k="2"»/>', 'q:k and p:k name one attribute.'],
  ['<r k="a«<»b"/>', 'An attribute value cannot hold "<". Write "&lt;".'],
  ['<r k="a«&»b"/>', 'A "&" starts a reference. For the character itself, write "&amp;".'],
  ['<r>1 «<» 2</r>', 'Expected a tag name after "<". For the character itself, write "&lt;".'],
  ['<r>«&nbsp;»</r>', 'The entity &nbsp; is not defined. It is read as in HTML.'],
  ['<r>«&#0;»</r>', '&#0; refers to a character that XML does not allow.'],
  ['<r>«\u001b»</r>', 'XML does not allow the character U+001B.'],
  ['<r>«]]>»</r>', 'Text cannot hold "]]>". Write "]]&gt;".'],
  ['<r><!-- a «--» b --></r>', 'A comment cannot hold "--".'],
  ['<r>«<!--» a</r>', 'This comment lacks its "-->".'],
  ['<r><«u:a»/></r>', 'The prefix u is not declared. Add xmlns:u="…" here or to an ancestor.'],
  ['<r/>«<s»/>', 'A document has one root element, and <s> is a second.'],
  ['<r/> «tail»\n', 'Text cannot stand outside the root element.'],
  ['\n«<?xml version="1.0"?>»<r/>', 'Nothing may come before the XML declaration, not even a blank line.'],
])('%j has one error, at the marks', (fixture, message) => {
  const [start, end] = [fixture.indexOf('«'), fixture.indexOf('»') - 1];
  expect(parse(fixture.replace(/[«»]/g, '')).errors).toMatchObject([{ message, start, end }]);
});

test('more missing end tags than elements may be deep do not make a flat file deep', () => {
  for (const record of ['  <a>1\n', '<a k="1"><b>x</b>', '\n\t<a>\n\t\t<b>1</b>']) {
    const tree = parse(`<r>\n${record.repeat(30_000)}\n</r>`);
    expect(tree.childElements(tree.rootElement)).toHaveLength(30_000);
  }
  expect(parse('<a>'.repeat(30_000)).limitError).toContain('deeper than the limit');
});

test('a text that declares ever more prefixes is read no further than the limit of depth', () => {
  const scopes = vi.spyOn(NamespaceScope.prototype, 'with');
  onTestFinished(() => scopes.mockRestore());
  const eachAnother = Array.from({ length: 11_000 }, (_, n) => `<a xmlns:p${n}="urn:p">`).join('');
  expect(parse(eachAnother).limitError).toContain('deeper than the limit');
  expect(scopes.mock.calls.length).toBe(10_001);
});

test('missing end tags take linear time where each record declares a namespace', () => {
  const recordsOf = (count) => `<r xmlns="urn:r">\n${'  <a xmlns:p="urn:p" p:k="1">1\n'.repeat(count)}</r>`;
  expect(growthOf((count) => countSteps(() => parse(recordsOf(count))))).toBeLessThan(LINEAR);

  const tree = parse(recordsOf(10_001));
  const records = tree.childElements(tree.rootElement);
  expect(records).toHaveLength(10_001);
  const last = records.at(-1)!;
  expect([last, ...tree.attributes(last)].map((node) => tree.name(node).uri)).toEqual(['urn:r', 'urn:p']);
});

test('the search for the start tags of stray end tags is given up in a text that is too deep', () => {
  const stepsFor = (count) =>
    countSteps(() => {
      expect(parse('<a>'.repeat(count) + '</b>'.repeat(count)).limitError).toContain('deeper than the limit');
    });
  expect(growthOf(stepsFor, 10_001)).toBeLessThan(LINEAR);
});
