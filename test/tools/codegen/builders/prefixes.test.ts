// Three libraries choose among the prefixes of one namespace. Xen has to foresee when they choose another.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { convert } from '../../../../server/src/codegen/builders/convert';
import { parse } from '../../../../server/src/tree/parse';
import { canonical, RUNS } from './runners';

const CHOOSING = ['ts-xmlbuilder2', 'python-lxml', 'csharp-linq'];

const declarations = fc
  .uniqueArray(fc.tuple(fc.constantFrom('xmlns', 'xmlns:p', 'xmlns:q'), fc.constantFrom('urn:1', 'urn:1', 'urn:2')), {
    selector: ([name]) => name,
  })
  .map((all) => all.map(([name, uri]) => ` ${name}="${uri}"`).join(''));
const element = (inTag, content) =>
  fc
    .tuple(fc.constantFrom('a', 'p:a', 'q:a'), inTag, fc.constantFrom('', '', ' p:k="1"', ' q:k="1"'), content)
    .map(([name, declared, attribute, inner]) => `<${name}${declared}${attribute}>${inner}</${name}>`);
const inner = fc.oneof(fc.constant(''), declarations);
const DOCUMENTS = fc.sample(
  element(declarations, element(inner, fc.oneof(fc.constant(''), element(inner, fc.constant(''))))).filter(
    (xml) => parse(xml).wellFormed,
  ),
  { seed: Number(process.env.XEN_SEED ?? 1), numRuns: 300 },
);

test.each(RUNS.filter(([name]) => CHOOSING.includes(name)))('%s warns where a prefix changes', async (target, run) => {
  const results = DOCUMENTS.map((xml) => convert(parse(xml), { target, form: 'program' }));
  const built = await canonical(await run(results.map(({ code }) => code)));
  const wanted = await canonical(DOCUMENTS);
  const where = (isLost, isWarned) =>
    DOCUMENTS.flatMap((xml, at) =>
      (built[at] !== wanted[at]) === isLost && results[at].warnings.length > 0 === isWarned
        ? `${xml}\n${built[at]}`
        : [],
    );
  expect(where(true, false)).toEqual([]);
  expect(where(true, true)).not.toEqual([]);
  // The other two are foreseen with a margin.
  if (target === 'csharp-linq') expect(where(false, true)).toEqual([]);
});
