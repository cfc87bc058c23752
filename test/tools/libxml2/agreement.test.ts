import fc from 'fast-check';
import { expect, test } from 'vitest';
import { PathWriter } from '../../../server/src/paths/path-writer';
import { Kind } from '../../../server/src/tree/node';
import { parse } from '../../../server/src/tree/parse';
import { AWKWARD, PLAIN, WITH_DTD, documents, seeded } from '../../support/documents';
import { xpathExpressions } from '../../support/expressions';
import { askLibxml2, askXen, place } from './oracle';

/** A string function can cut `-1` down to `-`, which libxml2 reads as 0 and the specification as NaN. */
const UNSIGNED = { ...PLAIN, values: PLAIN.values.filter((value) => !value.startsWith('-')) };

function expectAgreement(cases) {
  const disagreements = askLibxml2(cases).flatMap((answers, n) => {
    const { xml, expressions } = cases[n];
    const tree = parse(xml);
    return expressions
      .map((expression, k) => ({ xml, expression, libxml2: answers[k], xen: askXen(tree, expression) }))
      .filter(({ libxml2, xen }) => JSON.stringify([libxml2, String(libxml2)]) !== JSON.stringify([xen, String(xen)]));
  });
  disagreements.sort((a, b) => a.expression.length + a.xml.length / 9 - b.expression.length - b.xml.length / 9);
  expect(disagreements.slice(0, 3)).toEqual([]);
}

test('generated XPath 1.0 gives the answers of libxml2', () => {
  const inPredicate = xpathExpressions.map((expression) => `//*[${expression}]`);
  const expressions = fc.array(fc.oneof(xpathExpressions, inPredicate), { minLength: 40, maxLength: 40 });
  expectAgreement(fc.sample(fc.record({ xml: documents(UNSIGNED), expressions }), seeded(150)));
});

test('that holds on documents large enough for the name index', () => {
  const part = documents(UNSIGNED).map((xml) => xml.replace(/^<r[^>]*>|<\/r>$/g, ''));
  const filler = '<f/> '.repeat(70);
  const xml = fc.array(part, { minLength: 3, maxLength: 3 }).map((parts) => `<r>${parts.join(filler)}</r>`);
  const cheap = xpathExpressions.filter((expression) => expression.length < 60);
  const expressions = fc.array(
    fc.oneof(
      cheap,
      cheap.map((each) => `//a[${each}]`),
    ),
    { minLength: 40, maxLength: 40 },
  );
  expectAgreement(fc.sample(fc.record({ xml, expressions }), seeded(30)));
});

test('entities, defaults, line ends and namespaces read as in libxml2', () => {
  const expressions = [
    '//*',
    '//@*',
    'string(/)',
    '//comment()',
    '//processing-instruction()',
    '//text()[string()]',
    "//*[namespace-uri()='urn:text']",
  ];
  const withoutDefaultNamespace = { ...WITH_DTD, declarations: ['', ' xmlns:p="urn:&t;"'] };
  expectAgreement(fc.sample(documents(withoutDefaultNamespace), seeded(150)).map((xml) => ({ xml, expressions })));
});

test('namespace nodes are those of libxml2', () => {
  const expressions = [
    'count(//namespace::*)',
    '//*/namespace::p',
    'count(//namespace::q/..)',
    "//*[namespace::*[.='urn:d']]",
    'name(/*/namespace::p)',
  ];
  const neverUndeclared = { ...AWKWARD, declarations: AWKWARD.declarations.filter((each) => each !== ' xmlns=""') };
  expectAgreement(fc.sample(documents(neverUndeclared), seeded(60)).map((xml) => ({ xml, expressions })));
});

test('every portable path selects exactly its node in libxml2', () => {
  const cases = fc.sample(documents(AWKWARD), seeded(100)).map((xml) => {
    const tree = parse(xml);
    const writer = new PathWriter(tree);
    const nodes = Array.from({ length: tree.size }, (_, node) => node).filter(
      (node) => node > 0 && tree.kind(node) !== Kind.Declaration,
    );
    return {
      xml,
      expressions: nodes.map((node) => writer.write(node, 'xpathPortable')),
      places: nodes.map((node) => [place(tree, node)]),
    };
  });
  expect(askLibxml2(cases)).toEqual(cases.map(({ places }) => places));
});
