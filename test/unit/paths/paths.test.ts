import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { PathWriter, subjectAt } from '../../../server/src/paths/path-writer';
import { isPasteable } from '../../../server/src/shared/paths';
import { runQuery } from '../../../server/src/query/run-query';
import { Kind } from '../../../server/src/tree/node';
import { readText } from '../../../server/src/tree/read';
import { parse } from '../../../server/src/tree/parse';
import { AWKWARD, WITH_DTD, documents, seeded } from '../../support/documents';
import { atCursor } from '../../support/fixtures';

const DIALECTS = {
  xpath: 'xpath',
  xpathKeyed: 'xpath',
  xpathPortable: 'xpath',
  xenDot: 'xen',
  xenSlash: 'xen',
  gpath: 'gpath',
};

function pathsAt(fixture) {
  const { text, offset } = atCursor(fixture);
  const tree = parse(text);
  return new PathWriter(tree).all(subjectAt(tree, offset));
}

test.each([
  [
    '<r><a/><a id="m" k="‸1"/></r>',
    {
      xpath: '/r/a[2]/@k',
      xpathKeyed: "/r/a[@id='m']/@k",
      xpathPortable: '/r/a[2]/@k',
      xenDot: '.a[1].@k',
      xenSlash: '/a[2]/@k',
      gpath: 'r.a[1].@k',
    },
  ],
  ['<‸my-root/>', { xpath: '/my-root', xenDot: '.', xenSlash: '/', gpath: 'root' }],
  ['<r ‸xmlns="urn:d"/>', { xpath: '/r', xpathPortable: "/*[local-name()='r']" }],
  ['<r><a.b>te‸xt</a.b></r>', { xpath: '/r/a.b', xenDot: ".'a.b'", gpath: "r.'a.b'" }],
  [
    '<r><d><artifactId>x</artifactId></d><‸d><artifactId>y</artifactId></d></r>',
    { xpathKeyed: "/r/d[artifactId='y']" },
  ],
  ['<r><a id="k"/><‸a id="k"/></r>', { xpathKeyed: '/r/a[2]' }],
  [`<r><‸a name="it's"/><a/></r>`, { xpathKeyed: `/r/a[@name="it's"]` }],
  ['<r xmlns:p="u"><a/><‸p:a/></r>', { xpath: '/r/p:a', xenDot: '.p:a', gpath: 'r.a[1]' }],
  ['<r xmlns:p="u"><p:a/><‸p:a xmlns:p="v"/></r>', { xpath: "/r/*[name()='p:a'][2]" }],
  ['<r><!--1--><!--‸2--></r>', { xpath: '/r/comment()[2]', xenDot: undefined, gpath: undefined }],
  ['<r><?a?><?‸b?></r>', { xpath: "/r/processing-instruction('b')" }],
  ['<r><r><‸a/></r><a/></r>', { xenSlash: "/'r'/a" }],
  ['<a/><‸a/>', { xpath: '/a[2]', xenDot: undefined }],
])('%s', (fixture, paths) => {
  expect(pathsAt(fixture)).toMatchObject(paths);
});

function expectEveryPathExact(xml, options) {
  const tree = readText(xml);
  const writer = new PathWriter(tree, options);
  for (let node = 1; node < tree.size; node++) {
    if (tree.kind(node) === Kind.Declaration) continue;
    for (const [style, expression] of Object.entries(writer.all(node))) {
      if (expression === undefined) continue;
      // Pasted into the query box, a path is run as `auto`.
      const isPasted = (node % 2 === 0 || node === tree.rootElement) && tree.wellFormed && isPasteable(expression);
      const { matches, error } = runQuery({
        tree,
        expression,
        dialect: isPasted ? 'auto' : DIALECTS[style],
        ...options,
      });
      if (matches.length !== 1 || matches[0] !== node)
        expect.fail(`${style} ${expression} gives [${Array.from(matches)}], not ${node} ${error?.message ?? ''}`);
    }
  }
}

test('every path selects exactly its node', () => {
  const options = fc.constantFrom({}, {}, { strictNamespaces: true }, { namespaces: { p: 'urn:q' } });
  fc.assert(fc.property(fc.oneof(documents(AWKWARD), documents(WITH_DTD)), options, expectEveryPathExact), seeded(80));
});

test.each([
  '<my-app><a/></my-app>',
  '<my-app><root><a/></root><xml/><doc/></my-app>',
  '<p:r xmlns:p="u"><r/><a/></p:r>',
  '<p:r xmlns:p="u"><a/></p:r>',
  '<class><a/></class>',
  '<r><a/><a/><r.a/></r>',
  '<r xmlns="u"><r/></r>',
])('that holds for the GPaths of %s', (xml) => {
  expectEveryPathExact(xml, {});
  expectEveryPathExact(`<!---->${xml}`, { strictNamespaces: true });
});

test('that holds in a document that is not well-formed too', () => {
  const property = fc.property(documents(AWKWARD), fc.nat(), fc.nat(30), (xml, at, length) => {
    expectEveryPathExact(xml.slice(0, at % xml.length) + xml.slice((at % xml.length) + length), {});
  });
  fc.assert(property, seeded(80));
});

test.each(Object.keys(DIALECTS))(
  'siblings that each have their own prefix cost linear work in the style %s',
  (style) => {
    const namesRead = (count) => {
      const siblings = Array.from({ length: count }, (_, n) => `<n${n}:a xmlns:n${n}="urn:x" id="${n}"/>`);
      const tree = parse(`<r>${siblings.join('')}</r>`);
      const [writer, name] = [new PathWriter(tree), vi.spyOn(tree, 'name')];
      for (const node of tree.childElements(tree.rootElement)) writer.write(node, style);
      return name.mock.calls.length;
    };
    expect(namesRead(400) / namesRead(100)).toBeLessThan(5);
  },
);

test('a node 10,000 levels down has its paths', () => {
  const tree = parse('<a>'.repeat(10_000) + '</a>'.repeat(10_000));
  const { xpath } = new PathWriter(tree).all(10_000);
  expect(Array.from(runQuery({ tree, expression: xpath }).matches)).toEqual([10_000]);
});

test.each([
  'in <a k="1"><b/><c/></a>, <my-b><b/><a/></my-b> and <a k="2"><b/><b/></a>',
  '<!doctype html><title>a</title><p @click=a :b c:d><fb:like/><svg><title>b</title><a xlink:href=x /></svg><a><table>x<td>',
])('that holds for the log or page %s', (text) => expectEveryPathExact(text, {}));
