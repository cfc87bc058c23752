import fc from 'fast-check';
import { expect, test } from 'vitest';
import { UNKNOWN_PREFIX } from '../../../server/src/protocol';
import { runQuery } from '../../../server/src/query/run-query';
import { childrenOf, emptySummary, mergeSummary, summarize, xpathsOf } from '../../../server/src/summary/summary';
import { commonest, MAX_DISTINCT } from '../../../server/src/summary/values';
import { readText } from '../../../server/src/tree/read';
import { AWKWARD, documents, seeded, WITH_DTD } from '../../support/documents';

function merged(trees, options?) {
  const summary = emptySummary();
  for (const tree of trees) mergeSummary(summary, summarize(tree, undefined, options));
  return summary;
}

const read = (xml) => readText(xml, {});
const element = (name) => (value) => `<${name}>${value}</${name}>`;
const valuesOf = (values) => summarize(read(`<r>${values.map(element('v')).join('')}</r>`)).paths[2].values;

/** Every element and attribute is selected by one path alone, and each figure is what the query finds. */
function expectExact(trees, options = {}) {
  const summary = merged(trees, options);
  const paths = xpathsOf(summary);
  const select = (tree, expression) => {
    const { matches, error } = runQuery({ tree, expression, explains: false, ...options });
    if (error && error.code !== UNKNOWN_PREFIX) throw new Error(`${expression}: ${error.message}`);
    return Array.from(matches);
  };
  const found = trees.map((tree) => paths.map((path) => (path ? select(tree, path) : [0])));
  trees.forEach((tree, at) => expect(found[at].slice(1).flat().sort()).toEqual(select(tree, '//* | //@*').sort()));
  for (const { id, parent, count, min, max } of summary.paths.slice(1)) {
    const under = trees.flatMap((tree, at) =>
      found[at][parent].map((each) => found[at][id].filter((node) => tree.parent(node) === each).length),
    );
    const expected = [under.reduce((a, b) => a + b), Math.min(...under), Math.max(...under)];
    expect([paths[id], count, min, max]).toEqual([paths[id], ...expected]);
  }
}

test('each path selects exactly the nodes that it counts, in one file and in several', () => {
  const swapped = { ...AWKWARD, rootDeclarations: ' xmlns:p="urn:q" xmlns:q="urn:p"' };
  const few = (pools) => ({ ...pools, elements: ['a', 'p:a', 'q:a'], attributes: ['k', 'p:k', 'q:j'] });
  const any = fc.oneof(...[AWKWARD, few(AWKWARD), few(swapped), WITH_DTD].map(documents));
  const options = fc.constantFrom({}, { strictNamespaces: true }, { namespaces: { p: 'urn:d' } });
  fc.assert(
    fc.property(fc.array(any, { minLength: 1, maxLength: 3 }), options, (texts, chosen) =>
      expectExact(texts.map(read), chosen),
    ),
    seeded(60),
  );
});

test.each([
  [['<r xmlns="urn:d"><a/></r>'], ['/r', '/r/a']],
  [['<r xmlns:a="urn:a"><link/><a:link/></r>'], ['/r', '/r/link', '/r/a:link']],
  [['<a:r xmlns:a="urn:x"/>', '<b:r xmlns:b="urn:x"/>'], ["/*[local-name()='r']"]],
  [
    ['<r xmlns="urn:1"/>', '<r/>'],
    ["/*[local-name()='r' and namespace-uri()='urn:1']", "/*[name()='r' and namespace-uri()='']"],
  ],
  [
    ['<a/>', '<r><a/></r>'],
    ["/*[name()='a']", '/r', '/r/a'],
  ],
  [['<r><u:a/><a/><a:b:c/>'], ['/r', '/r/u:a', '/r/a', "/r/*[name()='a:b:c']"]],
])('the paths of %j', (texts, paths) => {
  expect(xpathsOf(merged(texts.map(read))).slice(1)).toEqual(paths);
  expectExact(texts.map(read));
});

test('the paths of HTML', () => expectExact([readText('<p @click=x>a<svg><title/></svg><o:p>b', { html: true })]));

test.each([
  [['1', '-20', '3'], 'integer', ['-20', '3']],
  [['1.50', '3', '0.25'], 'decimal', ['0.25', '3']],
  [['9007199254740993', '9007199254740992'], 'integer', ['9007199254740992', '9007199254740993']],
  [['true', 'false'], 'boolean'],
  [['2024-02-29', '1999-12-31'], 'date', ['1999-12-31', '2024-02-29']],
  [
    ['2024-01-01T01:00:00+02:00', '2024-01-01T00:00:00.5Z'],
    'dateTime',
    ['2024-01-01T01:00:00+02:00', '2024-01-01T00:00:00.5Z'],
  ],
  [['1', '', '\n'], 'integer', ['1', '1']],
  [['', ' '], undefined],
  ...['007', '+4912', '-0', '-0.0', '1.', '.5', '1e3', ' 1', 'true'].map((value) => [['1', value], 'string']),
  ...['2023-02-29', '2024-13-01', '2024-01-01T00:00:00'].map((value) => [['2024-01-01', value], 'string']),
])('%j is of type %s', (values, type, range) => {
  const found = valuesOf(values);
  expect([found.type, found.range && Object.values(found.range)]).toEqual([type, range]);
});

test('above the cap memory is bounded, and a late value, the type and the range are still found', () => {
  const values = valuesOf([...Array(MAX_DISTINCT + 2).keys(), ...Array(50).fill('-1.5')]);
  expect(values.counts.size).toBeLessThanOrEqual(MAX_DISTINCT);
  expect(values).toMatchObject({
    isCapped: true,
    type: 'decimal',
    range: { min: '-1.5', max: String(MAX_DISTINCT + 1) },
  });
  expect(commonest(values, 1)).toEqual([['-1.5', 50]]);
  expect(valuesOf(['a', 'b', 'c'].map((letter) => letter.repeat(2_000_000))).counts.size).toBeLessThan(3);
});

test('merging gives what one pass gives', () => {
  const records = ['<e k="1"><v>2</v></e>', '<e><v>1.5</v><v>2</v>t</e>', '<e><w/></e>'];
  const tree = read(`<r>${records.join('')}</r>`);
  const apart = emptySummary();
  for (const record of tree.childElements(tree.rootElement)) mergeSummary(apart, summarize(tree, [record]));
  expect(apart).toEqual(summarize(tree, tree.childElements(tree.rootElement)));
  expect(apart.paths[0]).toMatchObject({ count: 3, isMixed: true });
});

test.each([
  ['<e><a/><c/></e><e k=""><a/><b/><b/><c/></e>', 'k a b c', false],
  ['<e><b/></e><e><a/><b/></e>', 'a b', false],
  ['<e><a/><b/></e><e><b/><a/></e>', 'a b', true],
  ['<e><a/><b/><a/></e>', 'a b', true],
])('the order of the children in %s', (xml, names, varies) => {
  const summary = summarize(read(`<r>${xml}</r>`));
  const { children, orderVaries } = childrenOf(summary, summary.paths[2]);
  expect([children.map(({ name }) => name.local).join(' '), orderVaries]).toEqual([names, varies]);
});
