// Xen rewrites an expression before fontoxpath sees it. Here fontoxpath also gets it as written, over a real DOM.
import fc from 'fast-check';
import fontoxpath from 'fontoxpath';
import { parseXmlDocument } from 'slimdom';
import { expect, test } from 'vitest';
import { attempt, QueryError } from '../../../server/src/query/engine';
import { xpath31Engine } from '../../../server/src/query/xpath31';
import { Kind } from '../../../server/src/tree/node';
import { parse } from '../../../server/src/tree/parse';
import { elements, oneOf, pick, t } from '../../support/grammar';

const SEED = Number(process.env.SEED ?? 1);
const NAMESPACES = { p: 'urn:p' };

// fontoxpath orders attributes by local name, so they are written in that order.
const attributes = t`${pick('', ' k="x"', ' k="Ab"', ' k=""')}${pick('', ' n="1"', ' n="2"', ' n="1e1"', ' n=" +3 "')}${pick('', ' p:z="x"')}`;
const text = pick('1', '2', 'x', 'Ab', ' ', '<!--x-->', '<?go x?>', '&lt;');
const element = elements(['a', 'a', 'b', 'p:a'], attributes, text, 2);
const documents = t`<r xmlns:p="urn:p">${element}${element}${element}</r>`;

const axis = pick(
  '',
  '',
  '',
  '',
  'descendant::',
  'ancestor::',
  'parent::',
  'following-sibling::',
  'preceding-sibling::',
);
const nodeTest = pick('a', 'a', 'b', '*', '*', 'p:a', '*:a', 'p:*', 'Q{urn:p}a', 'node()', 'text()', 'element()');
const word = pick("'x'", "'1'", "'a'", "''", "'Ab'", '$s');
const comparison = pick('=', '=', '!=', '<', '>=');
const attribute = pick('@n', '@k', '@*', '@*:z');

/**
 * fontoxpath leaves many paths unsorted, or with a node twice. So the grammar puts a path in «» and writes its slashes
 * as ⁄, and fontoxpath is given the path's definition: the items that `!` maps to, sorted by a union.
 */
const forXen = (marked: string) => marked.replace(/[«»]/g, '').replaceAll('⁄', '/');
const forLibrary = (marked: string) =>
  marked
    .replaceAll('«⁄⁄', '«root()⁄⁄')
    .replaceAll('⁄⁄', '⁄descendant-or-self::node()⁄')
    .replaceAll('⁄', ' ! ')
    .replaceAll('«', '((')
    .replaceAll('»', ') | ())');

const { expression } = fc.letrec((tie) => {
  const [step, relative, nodes, predicate, condition, string, number, values] = [
    'step',
    'relative',
    'nodes',
    'predicate',
    'condition',
    'string',
    'number',
    'values',
  ].map((name) => tie(name) as fc.Arbitrary<string>);
  return {
    step: oneOf(
      t`${axis}${nodeTest}`,
      t`${axis}${nodeTest}[${predicate}]`,
      t`${axis}${nodeTest}[${predicate}][${predicate}]`,
      pick('(a | b)', '(b, a)', '..', '.', 'self::a', 'ancestor-or-self::node()'),
    ),
    relative: oneOf(step, attribute, t`«${step}${pick('⁄', '⁄⁄')}${relative}»`),
    nodes: oneOf(
      t`«⁄⁄${relative}»`,
      t`«⁄⁄*⁄${relative}»`,
      t`«/r⁄${relative}»`,
      t`(${nodes})[${predicate}]`,
      t`(${nodes} ${pick('|', 'intersect', 'except')} ${nodes})`,
      t`«(${nodes}, ${nodes})⁄${relative}»`,
      t`«reverse(${nodes})⁄${relative}»`,
      t`«$nodes⁄${relative}»`,
    ),
    predicate: fc.oneof(
      condition,
      condition,
      pick('1', '2', 'last()', '$i', 'last() - $i', 'position() > 1', 'position() mod 2 = 1', 'position() le $i'),
    ),
    condition: oneOf(
      t`${pick('@k', '.', '@*')} ${comparison} ${fc.oneof(word, pick("('x', 'Ab')", '$nodes/@k', "($s, '2')", '//b/@k'))}`,
      t`@n ${comparison} ${fc.oneof(number, pick('$i', 'max(//@n)', 'min($nodes/@n) + 1', '../@n', '($i, 10)'))}`,
      relative,
      t`${string} ${pick('=', 'eq', 'ne', '<', 'gt')} ${string}`,
      t`${number} ${pick('=', 'eq', '!=', '<', 'ge')} ${number}`,
      t`${pick('contains', 'starts-with', 'ends-with')}(${fc.oneof(string, pick('@k', '.'))}, ${word})`,
      t`matches(${string}, ${pick("'^A'", "'\\d'", "'^[a-z-[b]]+$'", '$s')})`,
      t`${pick('not', 'exists', 'empty', 'boolean')}(${relative})`,
      t`not(${condition})`,
      t`(${condition} ${pick('and', 'or')} ${condition})`,
      t`${condition} and ${condition}`,
      t`(some $each in ${relative} satisfies $each/@k = @k)`,
      pick('. << $nodes[last()]', '. >> $nodes[1]', '. is $nodes[1]'),
    ),
    string: oneOf(
      pick('name()', 'local-name()', 'string()', 'normalize-space()', 'string(@k)', 'name(..)'),
      word,
      t`${pick('upper-case', 'lower-case', 'normalize-space')}(${string})`,
      t`substring(${string}, ${pick('1, 1', '2', '0, 2')})`,
      t`concat(${string}, @k)`,
      t`(${string} || ${string})`,
      t`translate(${string}, 'ax', 'y')`,
      t`string-join(${relative}, '-')`,
    ),
    number: oneOf(
      pick('1', '2', '10', '1.5'),
      t`count(${relative})`,
      t`string-length(${string})`,
      pick('number(@n)', 'number(@k)'),
      t`(${number} ${pick('+', '-', '*')} ${number})`,
    ),
    values: oneOf(
      t`${nodes}${pick('/', ' ! ')}${fc.oneof(string, number, t`(${condition})`, pick('position()'))}`,
      t`data(${nodes})`,
      t`${pick('distinct-values', 'reverse', 'count')}(${fc.oneof(values, nodes)})`,
      t`(${values})[position() < 3]`,
    ),
    expression: fc.oneof(nodes, nodes, values, t`(${values}) ! (. instance of xs:string)`),
  };
});

/** For a node, its place among its ancestors' children. */
const PLACE = `string-join((ancestor-or-self::node()[not(. instance of attribute())] ! count(preceding-sibling::node())), '.')
  || (if (. instance of attribute()) then name() else '')`;

function askLibrary(xml: string, query: string): string[] {
  const described = `(${query}) ! (if (. instance of node()) then ${PLACE} else string(.))`;
  return fontoxpath.evaluateXPathToStrings(described, parseXmlDocument(xml), null, null, {
    namespaceResolver: (prefix) => NAMESPACES[prefix] ?? null,
    disableCache: true,
  });
}

function askXen(xml: string, query: string): string[] | string {
  const tree = parse(xml);
  const place = (node: number): string => {
    if (node === 0) return '0';
    const parent = tree.parent(node);
    return (
      place(parent) +
      (tree.kind(node) === Kind.Attribute ? tree.name(node).qualified : `.${tree.children(parent).indexOf(node)}`)
    );
  };
  const answer = attempt(() => xpath31Engine.run({ tree, expression: query }));
  return answer instanceof QueryError
    ? answer.message
    : Array.from(answer.matches, (it) => (typeof it === 'number' ? place(it) : it.text));
}

test('the rewriting changes no answer', () => {
  const samples = fc.sample(
    fc.tuple(
      documents,
      expression.filter(({ length }) => length < 150),
    ),
    { seed: SEED, numRuns: 400 },
  );
  const differing: object[] = [];
  let answered = 0;
  for (const [xml, written] of samples) {
    const query = written.includes('$') ? `let $s := 'x', $i := 2, $nodes := //a return ${written}` : written;
    let expected: string[];
    try {
      expected = askLibrary(xml, forLibrary(query));
    } catch {
      // XPath lets an engine skip an error that it need not reach.
      continue;
    }
    if (expected.length > 0) answered++;
    const actual = askXen(xml, forXen(query));
    if (JSON.stringify(actual) !== JSON.stringify(expected))
      differing.push({ query: forXen(query), xml, expected: expected.join(' '), actual: [actual].flat().join(' ') });
  }
  expect(differing.slice(0, 5)).toEqual([]);
  expect(answered).toBeGreaterThan(samples.length / 3);
});
