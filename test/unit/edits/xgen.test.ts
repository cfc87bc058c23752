import { expect, test } from 'vitest';
import { xgenContent, xgenSnippet } from '../../../server/src/edits/xgen';

test.each([
  ['div#main/ul.nav{lang=en}/li[2]', '<div id="main"><ul class="nav" lang="en"><li/><li/></ul></div>'],
  ['a[2]/b[2]', '<a><b/><b/></a><a><b/><b/></a>'],
  ['a.x.y[1]{class=z, k}', '<a class="x y z" k=""/>'],
  ['a{href=http://x.org/a?b=1&c#d, title = two words }', '<a href="http://x.org/a?b=1&amp;c#d" title="two words"/>'],
  [`'maven.compiler.source'#"a.b"`, '<maven.compiler.source id="a.b"/>'],
  [`p:a{k=' a,}''" ',__proto__=1}`, `<p:a k=" a,}'&quot; " __proto__="1"/>`],
])('%s', (path, xml) => {
  expect(xgenContent(path)('"').inline('\n')).toBe(xml);
});

test.each([
  ['', 'Expected an element name', 0],
  ['a/', 'Expected an element name', 2],
  ['a/1b', '"1b" is not a valid XML name', 2],
  ['a[0]', 'count of 1 or more', 2],
  ['a{k=1', 'Expected "," or "}"', 5],
  ["a{k='1}", 'not closed', 4],
  ['a#x{id=y}', 'given twice', 4],
  ['a b', 'Expected "/"', 2],
  ['a[1000]/b[1000]', 'limit of 100,000', 8],
])('%j is refused', (path, message, start) => {
  expect(() => xgenContent(path)).toThrow(
    expect.objectContaining({ message: expect.stringContaining(message), start }),
  );
});

test('a snippet has tab stops, and keeps values as text', () => {
  expect(xgenSnippet("ul{k,j='${x}\\'}/li[2]")).toBe(
    '<ul k="${1}" j="\\${x\\}\\\\">\n\t<li>${2}</li>\n\t<li>${3}</li>\n</ul>',
  );
});
