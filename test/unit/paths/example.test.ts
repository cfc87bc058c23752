import fc from 'fast-check';
import { expect, test } from 'vitest';
import { subjectAt } from '../../../server/src/paths/path-writer';
import { runQuery } from '../../../server/src/query/run-query';
import { Kind } from '../../../server/src/tree/node';
import { parse } from '../../../server/src/tree/parse';
import { pathForExamples } from '../../../server/src/paths/example';
import { CURSOR } from '../../support/fixtures';

function pathFor(fixture) {
  const pieces = fixture.split(CURSOR);
  const tree = parse(pieces.join(''));
  const offsets = pieces.slice(1).map((_, at) => pieces.slice(0, at + 1).join('').length);
  return pathForExamples(
    tree,
    offsets.map((offset) => subjectAt(tree, offset)),
  );
}

test.each([
  ['<r><b><t>‸1</t></b><b><t>‸2</t></b><b><t>3</t></b></r>', '//t'],
  ['<r><t/><b><t>‸1</t></b><b><t>‸2</t></b></r>', '//b/t'],
  ['<r><b><t>‸1</t></b><b><t>2</t></b><m><t>3</t></m></r>', '//b/t'],
  ['<r><b><t>‸1</t></b><m><t>‸3</t></m><t/></r>', '/r/*/t'],
  ['<r><b ‸id="1"/><b ‸id="2"/><m id="3"/></r>', '//b/@id'],
  ['<r><tr><td/>‸<td/></tr><tr><td/>‸<td/></tr><tr><td/><td/></tr></r>', '//td[2]'],
  ['<r><tr>‸<td/>‸<td/></tr><tr><td/><td/></tr></r>', '//td'],
  ['<r><b><p n="x"/><p n="url">‸u</p></b><b><p n="url">‸v</p><p n="x"/></b></r>', "//p[@n='url']"],
  ['<r><b>‸<a/><a/></b><b>‸<a/></b></r>', '//a'],
  ['<r><s><h>‸1</h><s><h>‸2</h></s></s><x><h/></x></r>', '//s/h'],
  ['<r><b>‸<t/>‸<p/><q/></b></r>', '//t | //p'],
  ['‸<r><r/></r>', '/r'],
  ['<r xmlns="urn:r" xmlns:p="urn:p">‸<p:a/><a/>‸<p:a/></r>', '//p:a'],
  ['<r><!--‸a--><!--b--></r>', '//comment()'],
  ['<r>‸<__proto__/><__proto__/></r>', '//__proto__'],
])('%s gives %s', (fixture, expected) => {
  expect(pathFor(fixture)).toBe(expected);
});

test('works 10,000 levels deep', () => {
  expect(pathFor(`${'<a>'.repeat(9_998)}<b>‸1</b><b>‸2</b>${'</a>'.repeat(9_998)}`)).toBe('//b');
});

test('the path selects every example', () => {
  const { element } = fc.letrec((tie) => ({
    element: fc
      .tuple(
        fc.constantFrom('a', 'b', 'p:a', 'q:a'),
        fc.constantFrom('', ' k="1"', ` k="'"`, ' p:k="1"', ' xmlns="urn:d"', ' xmlns:p="urn:other"'),
        fc.oneof({ maxDepth: 4 }, fc.constant([]), fc.array(tie('element'), { minLength: 2, maxLength: 3 })),
      )
      .map(([name, attribute, children]) => `<${name}${attribute}>${children.join('')}</${name}>`),
  }));
  const selectsAll = (parts, picks) => {
    const tree = parse(`<r xmlns:p="urn:p" xmlns:q="urn:p">${parts.join('')}</r>`);
    const nodes = [...Array(tree.size).keys()].filter((node) =>
      [Kind.Element, Kind.Attribute].includes(tree.kind(node)),
    );
    const examples = picks.map((pick) => nodes[pick % nodes.length]);
    const { matches } = runQuery({ tree, expression: pathForExamples(tree, examples) });
    expect(Array.from(matches)).toEqual(expect.arrayContaining(examples));
  };
  const picks = fc.array(fc.nat(1000), { minLength: 1, maxLength: 4 });
  fc.assert(fc.property(fc.array(element, { maxLength: 4 }), picks, selectsAll), { seed: 7, numRuns: 500 });
});
