import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { PathWriter } from '../../../server/src/paths/path-writer';
import { attempt, QueryError } from '../../../server/src/query/engine';
import { gpathEngine } from '../../../server/src/query/gpath';
import { Kind } from '../../../server/src/tree/node';
import { parse } from '../../../server/src/tree/parse';
import { groovy4ClassPath } from '../../support/groovy';
import { documents, expressions } from './expressions';

const SEED = Number(process.env.SEED ?? 1);

type Answer = { items?: string[][]; error?: string };

function askGroovy(batches: { xml: string; variable: string; expressions: string[] }[]): Answer[][] {
  const script = fileURLToPath(new URL('Evaluate.groovy', import.meta.url));
  const args = ['-XX:TieredStopAtLevel=1', '-cp', groovy4ClassPath(), 'groovy.ui.GroovyMain', script];
  return JSON.parse(execFileSync('java', args, { input: JSON.stringify(batches), encoding: 'utf8', maxBuffer: 1e9 }));
}

function askXen(xml: string, expression: string): Answer {
  const tree = parse(xml);
  const answer = attempt(() => gpathEngine.run({ tree, expression }));
  if (answer instanceof QueryError) return { error: answer.message };
  const items = Array.from(answer.matches, (match) => {
    if (typeof match === 'number') return ['node', gpathEngine.textOf(tree, match)];
    return [['array', 'map'].includes(match.kind) ? 'json' : match.kind, match.text];
  });
  return { items };
}

test('generated expressions give what Groovy 4 gives', () => {
  const batches = fc.sample(documents, { seed: SEED, numRuns: 10 }).map((xml, at) => {
    return { xml, variable: 'r', expressions: fc.sample(expressions, { seed: SEED * 100 + at, numRuns: 100 }) };
  });
  const answers = askGroovy(batches);
  const cases = batches.flatMap(({ xml, expressions }, batch) =>
    expressions.map((expression, at) => ({
      expression,
      xml,
      groovy: answers[batch][at],
      xen: askXen(xml, expression),
    })),
  );
  // Where Groovy throws, Xen may answer: what is missing is empty.
  const answered = cases.filter(({ groovy }) => groovy.items);
  const differing = answered.filter(({ groovy, xen }) => JSON.stringify(groovy) !== JSON.stringify(xen));
  expect(differing.sort((a, b) => a.expression.length - b.expression.length).slice(0, 5)).toEqual([]);
  expect(answered.filter(({ groovy }) => groovy.items!.length > 0).length).toBeGreaterThan(cases.length / 2);
});

/** Each element has its number in `i`, and each other attribute a number as its value. */
const AWKWARD = [
  `<my-root xmlns="urn:d" xmlns:p="urn:p" xmlns:q="urn:p" xml:lang="#"><a/><p:a p:k="#" k="#"/><a xmlns=""><q:a q:k="#"/></a>
    <p:b xmlns:p="urn:it's" p:k="#"><p:a/></p:b><p:b p:k="#"/><maven.compiler.source data-x="#"/><my-root><my-root/></my-root>
    <größe é="#"><名前 属性="#"/></größe></my-root>`,
  `<class def="#" class="#" metaClass="#"><text/><size/><name/><parent/><this/><super/><null/><in/><new/><class/><class/>
    <metaClass/><properties/><__proto__ __proto__="#"/><root><root/></root></class>`,
  '<String xml:lang="#"><String/><it><it/></it></String>',
  '<s:Envelope xmlns:s="urn:s" xmlns:my-p="urn:1"><s:Body my-p:a="#"><x xmlns:my-p="urn:2" my-p:a="#"/></s:Body></s:Envelope>',
];

test('the path of every element and attribute selects just that node, in Groovy and in Xen', () => {
  let count = 0;
  const batches = AWKWARD.map((template) => {
    const xml = template.replace(/<([^\s/>]+)/g, '<$1 i="#"').replaceAll('#', () => String(count++));
    const tree = parse(xml);
    const writer = new PathWriter(tree);
    const nodes = [...Array(tree.size).keys()].filter((node) =>
      [Kind.Element, Kind.Attribute].includes(tree.kind(node)),
    );
    const paths = nodes.map((node) => writer.write(node, 'gpath')!);
    const found = paths.map((expression) => gpathEngine.run({ tree, expression }));
    expect(found.map(({ matches, hints }) => [Array.from(matches), hints])).toEqual(nodes.map((node) => [[node], []]));
    const isElement = (node: number) => tree.kind(node) === Kind.Element;
    return {
      xml,
      variable: paths[0],
      expressions: paths.map((path, at) => (isElement(nodes[at]) ? `${path}.@i` : path)),
      expected: nodes.map((node) => ({
        items: [['node', tree.value(isElement(node) ? tree.attribute(node, 'i') : node)]],
      })),
    };
  });
  expect(askGroovy(batches)).toEqual(batches.map(({ expected }) => expected));
});
