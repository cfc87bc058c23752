// Paths between changes are answered from the live tree and its indexes. A fresh parse and the engines are the oracle.
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { attr, elem, Xen } from '../../../server/src/library';
import { OrderedList } from '../../../server/src/library/ordered-list';
import * as parser from '../../../server/src/tree/parse';

const pick = (...choices) => fc.constantFrom(...choices);
const nth = (list, index) => list[index % list.length];

const DTD = '<!DOCTYPE a [<!ENTITY e "<a k=\'1\'>2</a>"><!ATTLIST b j CDATA "1" k NMTOKEN "2">]>';
const ITEMS = [
  '<a k="1">1</a>',
  '<a k="2"><b>1</b></a>',
  '<a><b> 2 </b><b k="1">1<a/></b></a>',
  '<b k="1" j="2"/>',
  '<a xmlns="urn:d" p:k="1">1<!--c-->.0</a>',
  '<p:a k="2">x</p:a>',
];

/** Wide enough, on two levels, for indexes to be made. */
const row = fc.array(pick(...ITEMS), { minLength: 18, maxLength: 24 });
const documents = fc.tuple(row, row, pick('', '\n '), fc.boolean()).map(([outer, inner, gap, hasDtd]) => {
  const content = [...outer.slice(9), `<b>${inner.join(gap)}</b>`, ...outer.slice(0, 9), hasDtd ? '&e;' : ''];
  return `${hasDtd ? DTD : ''}<a xmlns:p="urn:p" k="1">${content.join(gap)}</a>`;
});

const TESTS = ['', '[1]', '[7]', '[last()]', '[last()-2]', '[@k]', '[b]', "[@k='1']", '[@k=2]', "[b='1']", "[.='1']"];
const MORE = ['', '', '', '[2]', '[last()]', "[@j='1']", '[*=2]', "[@*='2']"];
const steps = fc.tuple(pick('a', 'a', 'b', '*', '/a', '/b', '/*'), pick(...TESTS), pick(...MORE));
const slashPaths = fc
  .tuple(
    pick('', '/', './', '/', '../', '/a/'),
    fc.array(steps, { minLength: 1, maxLength: 2 }),
    pick('', '', '', '', '/@k', '//@*', "//@k[.='1']", '/..', '/.', '//..', '//.', '/@k/self::*', '/parent::b', '/p:a'),
  )
  .map(([start, all, end]) => start + all.map((step) => step.join('')).join('/') + end);
const dotPaths = pick('.a[3].b', '.a[-2]', '.**[@k=1]', '.**.b.**[1]', '.b.**.a[.~1.*][0]', '.**.@j', '.**.**.b', '/');
const reads = fc.record({
  path: fc.oneof({ arbitrary: slashPaths, weight: 5 }, dotPaths),
  dialect: pick(undefined, undefined, 'auto', 'xen', 'xpath', 'xpath31'),
  from: fc.oneof(fc.constant(0), fc.constant(0), fc.nat()),
});

const CHANGES = {
  text: (element, value) => element.setText(value),
  attribute: (element, value) => element.putAttributes({ k: value }),
  other: (element, value) => element.putAttributes({ j: value, k: null }),
  build: (element, value) => element.append(elem('b', attr('k', value), elem('a', value))),
  appendText: (element, value) => element.append(value),
  appendXml: (element, _, __, index) => element.appendXml(nth(ITEMS, index)),
  move: (element, _, other) => element.append(other),
  remove: (element) => element.remove(),
  widen: (element, value) => element.rootElement().append(elem('a', attr('k', value))),
};
const changes = fc.tuple(pick(...Object.keys(CHANGES)), pick('1', '2', ' 2 ', '', 'x'), fc.nat(), fc.nat());

function answer(root, { path, dialect, from }) {
  // Listing all elements would unfold them, and folded ones are found another way.
  const context = from === 0 ? root : nth([root, ...root.children()], from);
  try {
    const matches = dialect ? context.query(path, { dialect }) : context.all(path);
    return matches.map((match) => (match instanceof Xen ? `${pathByCounting(match)} ${match.text()}` : match));
  } catch (error) {
    return error.message;
  }
}

function pathByCounting(node) {
  const parent = node.parent();
  if (!parent) return '';
  return `${pathByCounting(parent)}/${node.isAttribute() ? node.name() : parent.children().indexOf(node)}`;
}

function someElement(root, seed) {
  let element = root;
  for (let rest = seed; rest % 4 !== 0 && element.children().length > 0; rest >>= 2) {
    element = nth(element.children(), rest >> 2);
  }
  return element;
}

test('after any changes, every path and query answers as on a fresh parse', () => {
  let found = 0;
  fc.assert(
    fc.property(
      documents,
      fc.array(reads, { minLength: 1, maxLength: 3 }),
      fc.array(changes, { minLength: 12 }),
      (xml, asked, all) => {
        const root = Xen.parse(xml);
        for (const [kind, value, target, other] of all) {
          try {
            CHANGES[kind](someElement(root, target), value, someElement(root, other), other);
          } catch (error) {
            expect(error.message).toMatch(/^Cannot (change|remove|append)/);
          }
          const fresh = Xen.parse(root.toString());
          for (const read of asked) {
            const expected = answer(fresh, read);
            expect(answer(root, read)).toEqual(expected);
            if (Array.isArray(expected) && expected.length > 0) found++;
          }
          const element = someElement(root, other);
          expect(pathByCounting(fresh.one(element.absolutePath()))).toBe(pathByCounting(element));
        }
      },
    ),
    { seed: 18, numRuns: 200 },
  );
  expect(found).toBeGreaterThan(1000);
});

test('a path that is asked for again and again keeps its answer', () => {
  fc.assert(
    fc.property(documents, reads, (xml, read) => {
      const root = Xen.parse(xml);
      const first = answer(root, read);
      for (let again = 0; again < 55; again++) answer(root, read);
      expect(answer(root, read)).toEqual(first);
    }),
    { seed: 18, numRuns: 40 },
  );
});

test.each([
  ['auto', '.i[1].v'],
  ['auto', "//i[@id='b']/v"],
  ['xpath', '/r/i[last()]/v'],
  ['xpath31', '//i[@id=$id]/v'],
  ['xen', 'i[@id=b]/v'],
])('in %s, %s needs no new parse after a change', (dialect, path) => {
  const root = Xen.parse('<r><i id="a"><v/></i><i id="b"><v/></i></r>');
  const changed = root.one('i[2]/v').setText('new');
  const parse = vi.spyOn(parser, 'parseWithinLimits');
  expect(root.query(path, { dialect, variables: { id: 'b' } })[0]).toBe(changed);
  expect(parse).not.toHaveBeenCalled();
  root.query('count(//v)');
  expect(parse).toHaveBeenCalledOnce();
  parse.mockRestore();
});

test.each(['', '[1]'])('an element named undefined has indexes of its own, for //*%s', (position) => {
  const root = Xen.parse(`<r>${'<a><b/></a><a><b/><b/></a>'.repeat(20)}<c>${'<undefined/>'.repeat(20)}</c></r>`);
  const fresh = Xen.parse(root.putAttributes({ k: 1 }).toString());
  for (const path of [`//undefined${position}`, `//*${position}`]) {
    expect(root.all(path).length).toBe(fresh.all(path).length);
  }
});

test('a lone name needs no new parse below the root', () => {
  const item = Xen.parse('<r><i><v/></i></r>').one('i').putAttributes({ k: 1 });
  const parse = vi.spyOn(parser, 'parseWithinLimits');
  expect(item.query('v')).toEqual(item.children());
  expect(parse).not.toHaveBeenCalled();
  parse.mockRestore();
});

test('auto chooses by the document as it is now', () => {
  const root = Xen.parse('<r><a/></r>');
  const dotted = root.append(elem('r.a')).children()[1];
  expect(root.query('r.a')[0]).toBe(dotted);
  const sameNamed = root.append(elem('x-y')).children()[2];
  expect(root.query('x-y')[0]).toBe(sameNamed);
  const hyphenated = Xen.parse('<x-y/>');
  expect(hyphenated.query('root')[0]).toBe(hyphenated);
  const child = hyphenated.append(elem('root')).children()[0];
  expect(hyphenated.query('root')[0]).toBe(child);
});

test('an ordered list of many chunks holds what a sorted array does', () => {
  const list = new OrderedList((a, b) => a - b, -1);
  const model = new Set([-1]);
  const toggle = (item) => (model.delete(item) ? list.delete(item) : (model.add(item), list.add(item)));
  for (const item of fc.sample(fc.noBias(fc.nat(9000)), { seed: 18, numRuns: 12_000 })) toggle(item);
  for (const item of model) if (item > 2000 && item < 6000) toggle(item);
  const sorted = [...model].sort((a, b) => a - b);
  expect(sorted.length).toBeGreaterThan(2000);
  expect([list.length, ...list]).toEqual([sorted.length, ...sorted]);
  expect(sorted.map((item) => list.at(list.indexOf(item)))).toEqual(sorted);
});
