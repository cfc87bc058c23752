import fc from 'fast-check';
import { expect, test } from 'vitest';
import { layoutOf } from '../../../server/src/edits/layout';
import { move } from '../../../server/src/edits/placement';
import { planEdit } from '../../../server/src/edits/plan';
import { applyEdits } from '../../../server/src/edits/text-edits';
import { Kind } from '../../../server/src/tree/node';
import { parse } from '../../../server/src/tree/parse';
import { edited } from '../../support/fixtures';
import { documents } from './arbitraries';
import { domNodes, parseDom, shape } from './dom';

const moved = (xml, expression, to, options = {}) => edited(xml, expression, { kind: 'move', to }, options);
const lines = (text) => text.replaceAll('|', '\n');

test.each([
  ['into an empty element', '<r><t>1</t><d /></r>', '//t', '//d', '<r><d><t>1</t></d></r>'],
  ['to a target in another dialect', '<r><t/><d/></r>', '//t', 'r.d', '<r><d><t/></d></r>'],
  ['to a target that starts at the match', '<r><t/><d/></r>', '//t', './../d', '<r><d><t/></d></r>'],
  ['with a match inside a match', '<r><t><t/></t><d/></r>', '//t', '//d', '<r><d><t><t/></t></d></r>'],
  [
    'in document order',
    '<r><t n="1"/><d><t n="2"/><x/></d></r>',
    '//t',
    '//d',
    '<r><d><x/><t n="1"/><t n="2"/></d></r>',
  ],
  [
    'each to its own target',
    '<r><g><t/><d/></g><g><d/><u/></g></r>',
    '//t|//u',
    '../d',
    '<r><g><d><t/></d></g><g><d><u/></d></g></r>',
  ],
  [
    'one level down',
    '<r>|  <t>|    <u a="1"|       b="2"/>|  </t>|  <d/>|</r>',
    '//t',
    '//d',
    '<r>|  <d>|    <t>|      <u a="1"|         b="2"/>|    </t>|  </d>|</r>',
  ],
  [
    'out of the last child',
    '<r>|\t<g>|\t\t<t>|\t\t\t<u/>|\t\t</t>|\t</g>|</r>',
    '//t',
    '/r',
    '<r>|\t<g>|\t</g>|\t<t>|\t\t<u/>|\t</t>|</r>',
  ],
  ['past a sibling', '<r>|  <t>1</t>|  <x/>|  <t>2</t>|</r>', '//t', '/r', '<r>|  <x/>|  <t>1</t>|  <t>2</t>|</r>'],
  [
    'all children, but not their layout',
    '<r>|  <g>|    <!--c-->|    <t/>|  </g>|  <d>|  </d>|</r>',
    '//g/node()',
    '//d',
    '<r>|  <g>|  </g>|  <d>|    <!--c-->|    <t/>|  </d>|</r>',
  ],
  [
    'out of preserved space',
    '<r>|  <g xml:space="preserve"><t>|<u/>|</t></g>|  <d/>|</r>',
    '//t',
    '//d',
    '<r>|  <g xml:space="preserve"></g>|  <d>|    <t>|<u/>|</t>|  </d>|</r>',
  ],
  ['into running text', '<r>|  <b>x</b>|  <p>a <i/> </p>|</r>', '//b', '//p', '<r>|  <p>a <i/> <b>x</b></p>|</r>'],
  [
    'text as it is written',
    '<r>|  <t>&lt;<![CDATA[&]]></t>|  <d/>|</r>',
    '//t/text()',
    '//d',
    '<r>|  <t></t>|  <d>&lt;<![CDATA[&]]></d>|</r>',
  ],
  [
    'with its entities',
    '<!DOCTYPE r [<!ENTITY e "<p:i/>">]><r><g xmlns:p="u"><t>&e;</t></g><d/></r>',
    '//t',
    '//d',
    '<!DOCTYPE r [<!ENTITY e "<p:i/>">]><r><g xmlns:p="u"></g><d><t xmlns:p="u">&e;</t></d></r>',
  ],
  [
    'out of a default namespace',
    '<r><g xmlns="u" xmlns:x="x"><t/></g><d/></r>',
    '//t',
    '//d',
    '<r><g xmlns="u" xmlns:x="x"></g><d><t xmlns="u"/></d></r>',
  ],
  ['into a default namespace', '<r><t/><d xmlns="u"/></r>', '//t', '//d', '<r><d xmlns="u"><t xmlns=""/></d></r>'],
  [
    'to where its prefix is shadowed',
    '<r xmlns:p="u"><t k="p:T"/><d xmlns:p="v"/></r>',
    '//t',
    '//d',
    '<r xmlns:p="u"><d xmlns:p="v"><t xmlns:p="u" k="p:T"/></d></r>',
  ],
  [
    'with a prefix in the middle of its text',
    '<r><g xmlns:p="u"><t>count(p:a)</t></g><d/></r>',
    '//t',
    '//d',
    '<r><g xmlns:p="u"></g><d><t xmlns:p="u">count(p:a)</t></d></r>',
  ],
  [
    'in the language that it had',
    '<r xml:lang="de"><g xml:lang="en"><t/><t xml:lang="fr"/></g><t/><d/></r>',
    '//t',
    '//d',
    '<r xml:lang="de"><g xml:lang="en"></g><d><t xml:lang="en"/><t xml:lang="fr"/><t/></d></r>',
  ],
  ['without a language', '<r><t/><d xml:lang="de"/></r>', '//t', '//d', '<r><d xml:lang="de"><t/></d></r>'],
])('moves %s', (_, xml, expression, to, expected) => {
  expect(moved(lines(xml), expression, to)).toBe(lines(expected));
  const crlf = (text) => text.replaceAll('|', '\r\n');
  expect(moved(crlf(xml), expression, to)).toBe(crlf(expected));
});

test('too many matches are refused before any work', () => {
  const tree = parse('<r/>');
  expect(() => move(layoutOf(tree), { length: 2_000_001 }, { tree, expression: '/r' })).toThrow('limit of 2,000,000');
});

test('nodes that are in place need no edit', () => {
  const tree = parse('<r>\n  <t/>\n\n  <t/>\n</r>');
  expect(planEdit(tree, tree.childElements(1), { kind: 'move', to: '/r' }).edits).toEqual([]);
});

test.each([
  ['//t', '//t', 'into itself'],
  ['//t', '//u', 'into itself'],
  ['/r', '//d[1]', 'the root element'],
  ['//t', '//d', 'has 2 matches'],
  ['//t', '//x', 'has no matches'],
  ['//t', '../x', 'from the match on line 1'],
  ['//t', '//@k', 'not an element'],
  ['//t', 'count(//d)', 'not an element'],
  ['//@k', '//d[1]', 'Cannot move an attribute'],
])('refuses to move %s to %s', (expression, to, reason) => {
  expect(() => moved('<r k="1"><t><u/></t><d/><d/></r>', expression, to)).toThrow(reason);
});

test('a move gives the tree that the DOM gives', () => {
  const asWords = (data) => data.replace(/\s/g, '');
  fc.assert(
    fc.property(documents, fc.nat(), fc.array(fc.nat(), { minLength: 1, maxLength: 5 }), (xml, place, picks) => {
      const [tree, expected] = [parse(xml), parseDom(xml)];
      const nodes = [expected, ...domNodes(expected)];
      const rows = nodes.map((_, row) => row);
      const elements = rows.filter((row) => tree.kind(row) === Kind.Element);
      const target = nodes[elements[place % elements.length]];
      const movable = rows.filter(
        (row) =>
          tree.parent(row) > 0 &&
          tree.kind(row) < Kind.Attribute &&
          tree.kind(row) !== Kind.Text &&
          !nodes[row].contains(target),
      );
      fc.pre(movable.length > 0);
      const matches = picks.map((pick) => movable[pick % movable.length]);
      const { edits } = planEdit(tree, matches, { kind: 'move', to: `(//*)[${(place % elements.length) + 1}]` });
      const matched = nodes.filter((_, row) => matches.includes(row));
      target.append(...matched.filter((node) => !matched.some((outer) => outer.contains(node.parentNode))));
      const result = applyEdits(xml, edits);
      expect(shape(parseDom(result), asWords)).toEqual(shape(expected, asWords));
      if (xml.includes('\r\n')) expect(result).not.toMatch(/(?<!\r)\n/);
    }),
    { seed: 8, numRuns: 300 },
  );
});
