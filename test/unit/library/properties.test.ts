import fc from 'fast-check';
import { Document, serializeToWellFormedString } from 'slimdom';
import { expect, test } from 'vitest';
import { planEdit } from '../../../server/src/edits/plan';
import { applyEdits } from '../../../server/src/edits/text-edits';
import { Xen } from '../../../server/src/library';
import { runQuery } from '../../../server/src/query/run-query';
import { parse } from '../../../server/src/tree/parse';
import { documents, fragments, values } from '../edits/arbitraries';
import { parseDom, shape } from '../edits/dom';

const RUNS = { seed: 8, numRuns: 400 };

const operations = fc.oneof(
  fc.record({ kind: fc.constant('setValue'), value: values }),
  fc.record({ kind: fc.constant('setAttribute'), name: fc.constantFrom('k', 'z'), value: values }),
  fc.record({ kind: fc.constant('append'), xml: fragments }),
  fc.record({ kind: fc.constant('remove') }),
);

const paths = fc
  .array(
    fc.tuple(
      fc.constantFrom('a', 'b', 'p:a', '*', '*', '/*', '/a', '..', '.'),
      fc.constantFrom('', '', '[1]', '[-1]', '[last()]', '[@k]', "[@k='1']", '[a]', '[.=t]', '[*~.*u.*]', '[@*][2]'),
    ),
    { minLength: 1, maxLength: 3 },
  )
  .chain((steps) => {
    const path = steps.map(([step, test]) => step + (step.startsWith('.') ? '' : test)).join('/');
    return fc.constantFrom(path, `/${path}`, `./${path}`, `${path}/@*`, `${path}//@k`, '.**', '.**.a[0]');
  });

const pick = (list, index) => list[index % list.length];

/** The library judges by the document as it was parsed which names mix text with children. */
function mixingNames(xml) {
  const mixed = Xen.parse(xml).query('//*[* and text()[normalize-space()]]');
  return [...new Set(mixed.map((element) => element.name()))].sort().join();
}

function change(element, operation) {
  if (operation.kind === 'setValue') element.setText(operation.value);
  else if (operation.kind === 'setAttribute') element.putAttributes({ [operation.name]: operation.value });
  else if (operation.kind === 'append') element.appendXml(operation.xml);
  else element.remove();
}

test('a series of changes writes what xen/edit writes', () => {
  fc.assert(
    fc.property(documents, fc.array(fc.tuple(fc.nat(), operations), { maxLength: 5 }), (original, steps) => {
      let xml = original;
      const root = Xen.parse(xml);
      for (const [index, operation] of steps) {
        const element = pick(root.depthFirst(), index);
        if (
          operation.kind === 'remove'
            ? element === root
            : operation.kind === 'setValue' && element.children().length > 0
        )
          continue;
        if (mixingNames(xml) !== mixingNames(original)) return;
        const tree = parse(xml);
        const { matches } = runQuery({ tree, expression: element.absolutePath(), dialect: 'xen' });
        expect(matches.length).toBe(1);
        xml = applyEdits(xml, planEdit(tree, matches, operation).edits);
        change(element, operation);
        expect(root.toString()).toBe(xml);
      }
    }),
    RUNS,
  );
});

test('paths on a changed document find what the engine finds', () => {
  let found = 0;
  fc.assert(
    fc.property(documents, fc.nat(), paths, (xml, index, path) => {
      const changed = Xen.parse(xml).putAttributes({ z: 1 });
      const answers = [changed, Xen.parse(changed.toString())].map((root) =>
        pick(root.depthFirst(), index)
          .all(path)
          .map((match) => [match.absolutePath(), match.text()]),
      );
      expect(answers[0]).toEqual(answers[1]);
      if (answers[0].length > 0) found++;
    }),
    { ...RUNS, numRuns: 1000 },
  );
  expect(found).toBeGreaterThan(200);
});

test('held nodes survive moves within and between documents, and queries', () => {
  const withoutBlanks = (root) =>
    JSON.stringify(root, (key, value) =>
      key === 'children' ? value.filter((child) => child.name || child.trim()) : value,
    );
  const words = (text) => text.trim().split(/\s+/).join(' ');
  fc.assert(
    fc.property(documents, documents, fc.array(fc.tuple(fc.nat(), fc.nat(), fc.boolean())), (one, other, moves) => {
      const roots = [Xen.parse(one), Xen.parse(other.replace('"E"', '"F"'))];
      const held = roots.flatMap((root) => root.depthFirst());
      const before = held.map((element) => element.attributes());
      for (const [from, to, thenQuery] of moves) {
        const [moved, parent] = [pick(held, from), pick(held, to)];
        if (roots.includes(moved) || moved.depthFirst().includes(parent)) continue;
        const text = words(moved.text());
        parent.append(moved);
        expect(parent.children().at(-1)).toBe(moved);
        expect(words(moved.text())).toBe(text);
        if (thenQuery) expect(moved.query('.', { dialect: 'xpath' })[0]).toBe(moved);
      }
      expect(held.map((element) => element.attributes())).toEqual(before);
      for (const element of held) expect(element.one(element.absolutePath())).toBe(element);
      for (const root of roots) expect(withoutBlanks(Xen.parse(root.toString()))).toEqual(withoutBlanks(root));
    }),
    { ...RUNS, numRuns: 200 },
  );
});

test('a DOM round trip keeps the tree', () => {
  fc.assert(
    fc.property(documents, (xml) => {
      const expected = shape(parseDom(xml).documentElement);
      const dom = Xen.parse(xml).toDom(new Document());
      expect(shape(parseDom(serializeToWellFormedString(dom)).documentElement)).toEqual(expected);
      expect(shape(parseDom(Xen.fromDom(parseDom(xml)).toString()).documentElement)).toEqual(expected);
    }),
    { ...RUNS, numRuns: 200 },
  );
});
