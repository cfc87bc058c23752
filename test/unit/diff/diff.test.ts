import { distance } from 'fastest-levenshtein';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { compare } from '../../../server/src/diff/compare';
import { Interner } from '../../../server/src/diff/interner';
import { align } from '../../../server/src/diff/sequences';
import { load } from '../../../server/src/files/load';
import { diff, elem, Xen } from '../../../server/src/library';
import { runQuery } from '../../../server/src/query/run-query';
import { parse } from '../../../server/src/tree/parse';
import { revisions } from '../../support/revisions';

const XSI = 'xmlns:i="http://www.w3.org/2001/XMLSchema-instance"';
const listed = (left, right, options?) =>
  diff(left, right, options).map(({ change, left, right }) =>
    change === 'changed' ? `${right.path}: ${left.value} → ${right.value}` : `${change} ${(right ?? left).path}`,
  );
const inRoot = (children) => `<r>${[children].flat().join('')}</r>`;
const values = (text) => inRoot([...text].map((each) => `<v>${each}</v>`));
const times = (count, make) => Array.from({ length: count }, (_, n) => make(n));
const LONG = 'x'.repeat(100);

test.each([
  ['prefixes', '<a:r xmlns:a="u" a:k="1"/>', '<r xmlns="u" xmlns:b="u" b:k="1" xmlns:unused="v"/>'],
  ['xsi:type', `<r ${XSI} xmlns:a="u" i:type="a:T"/>`, `<r ${XSI} xmlns:b="u" i:type=" b:T"/>`],
  ['xsi:type by default', `<r ${XSI} xmlns="u" i:type="T"/>`, `<b:r ${XSI} xmlns:b="u" i:type="b:T"/>`],
  ['a URN beside the prefix urn', '<urn:r xmlns:urn="u" k="urn:a:b"/>', '<r xmlns="u" k="urn:a:b"/>'],
  ['the DTD', '<!DOCTYPE r [<!ENTITY e "<v>1</v>"><!ATTLIST r k CDATA "d">]><r>&e;</r>', '<r k="d"><v>1</v></r>'],
  ['the encoding', Buffer.from('<?xml version="1.0" encoding="latin1"?><r>é</r>', 'latin1'), '<r>&#233;</r>'],
  ['a comment in text', '<r>a<!--c-->b</r>', '<r>ab</r>'],
  ['a comment alone', '<r>\n  <!--c-->\n</r>', '<r>\n</r>'],
])('%s: no difference', (_, left, right) => {
  expect(diff(left, right)).toEqual([]);
  expect(diff(right, left)).toEqual([]);
});

test.each([
  ['<r><v> </v></r>', '<r><v/></r>', ['/r/v:   → ']],
  ['<v><!--c--> </v>', '<v><!--c--></v>', ['/v:   → ']],
  ['<r><v>a </v></r>', '<r><v>a</v></r>', ['/r/v: a  → a']],
  ['<p><b>a</b> <i>b</i></p>', '<p><b>a</b><i>b</i></p>', ['/p: <b>…</b> <i>…</i> → <b>…</b><i>…</i>']],
  ['<p>a<b/>c</p>', '<p>ac<b/></p>', ['/p: a<b/>c → ac<b/>']],
  ['<p>ac</p>', '<p>a<b/>c</p>', ['added /p/b']],
  ['<r xml:space="preserve">\n<v/></r>', '<r xml:space="preserve"><v/></r>', ['/r: \n<v/> → <v/>']],
  ['<r>\n <v/>\n</r>', '<r>\n</r>', ['removed /r/v']],
  ['<r a="1" b="2"/>', '<r b="3" c="1"/>', ['removed /r/@a', '/r/@b: 2 → 3', 'added /r/@c']],
  ['<?p a?><r/>', '<?p b?><r/>', ["/processing-instruction('p'): a → b"]],
  ['<a><v/></a>', '<b><v/></b>', ['removed /a', 'added /b']],
  ['<r xmlns="u"><v>1</v><v>2</v></r>', '<r xmlns="w"><v>1</v><v>3</v></r>', ['/r: {u}r → {w}r', '/r/v[2]: 2 → 3']],
  [`<r ${XSI} xmlns:a="u" i:type="a:T"/>`, `<r ${XSI} xmlns:a="w" i:type="a:T"/>`, ['/r/@i:type: {u}T → {w}T']],
  ['<r xmlns:a="u" select="a:b/c"/>', '<r xmlns:a="w" select="a:b/c"/>', ['/r/@select: {u}b/c → {w}b/c']],
  ['<r xmlns:a="u" t="a:T"/>', '<r xmlns:b="u" t="a:T"/>', ['/r/@t: {u}T → a:T']],
  ['<r><v>a:T</v></r>', '<r xmlns:a="u"><v>a:T</v></r>', ['/r/v: a:T → {u}T']],
  ['<!DOCTYPE r SYSTEM "d"><r>&e;</r>', '<r>&amp;e;</r>', ['/r: &e; → &e;']],
  // The text in one `d` makes the white space in all of them content.
  ['<r><d>\n<v/></d><d><v/></d></r>', '<r><d>\n<v/></d><d>t<v/></d></r>', ['/r/d[2]: <v/> → t<v/>']],
])('%j and %j differ', (left, right, expected) => {
  expect(listed(left, right)).toEqual(expected);
});

test('records that are written alike differ if the DTD or a namespace around them does', () => {
  const records = `<v>${LONG}&e;</v><w>${LONG}&e;</w>`;
  const [one, two] = [1, 2].map((n) => `<!DOCTYPE r [<!ENTITY e "${n}">]><r>${records}</r>`);
  expect(diff(one, two)).toHaveLength(2);
  const [u, w] = ['u', 'w'].map((uri) => `<r xmlns:a="${uri}"><a:v>${LONG}</a:v><a:w>${LONG}</a:w></r>`);
  expect(diff(u, w)).toHaveLength(2);
});

test('equal records have not moved if only their spellings change places', () => {
  const spellings = [`<v k="${LONG}"/>`, `<v k='${LONG}'/>`];
  expect(diff(inRoot(spellings), inRoot(spellings.toReversed()))).toEqual([]);
  expect(diff(inRoot(spellings.join('and')), inRoot(spellings.toReversed().join('and')))).toEqual([]);
});

test.each([0, 63, 64, 150, 299])('one change at %i of 300 records that are written alike is found', (at) => {
  for (const filler of ['', `é𝄞${LONG}`]) {
    const records = times(300, (n) => `<v>${n % 150}${filler}a</v>`);
    const changed = records.with(at, records[at].replace('a<', 'b<'));
    const texts = [records, changed, records.toSpliced(at, 0, '<?p?>')].map((each) => inRoot(each.join('\n')));
    const scanned = texts.map((text) => load({ bytes: Buffer.from(text) }, {}).tree);
    for (const trees of [scanned, texts.map((text) => parse(text)), [scanned[0], ...texts.slice(1).map(parse)]]) {
      const found = (other) =>
        compare([trees[0], other], {}).map(({ change, nodes }) => [
          change,
          other.lines.locate(other.span(nodes[1]).start).line,
        ]);
      expect([...found(trees[1]), ...found(trees[2])]).toEqual([
        ['changed', at],
        ['added', at],
      ]);
    }
  }
});

test('lists with the same hash get different ids', () => {
  // Among this many lists, some dozens of pairs share all 32 bits.
  const interner = new Interner();
  const lists = times(500_000, (n) => [Math.imul(n, 0x2545f491), n]);
  const ids = lists.map((list) => interner.idOf(list));
  expect(new Set(ids).size).toBe(lists.length);
  expect(lists.every((list, at) => interner.idOf(list) === ids[at])).toBe(true);
});

describe('pairing', () => {
  const row = (...cells) => `<d>${cells.map((cell, at) => `<c${at}>${cell}</c${at}>`).join('')}</d>`;

  test.each([
    ['abc', 'bca', ['moved /r/v[3]']],
    ['aaaa', 'abaa', ['/r/v[2]: a → b']],
    ['aabbaabbaabb', 'abbbaabbaaxb', ['/r/v[2]: a → b', '/r/v[11]: b → x']],
    ['aabb', 'bbaa', [expect.stringMatching(/^moved/), expect.stringMatching(/^moved/)]],
    ['abababab', 'xabababyb', ['added /r/v[1]', '/r/v[8]: a → y']],
  ])('%s to %s', (left, right, expected) => {
    expect(listed(values(left), values(right))).toEqual(expected);
  });

  test('another key is another record, unless nothing else has changed in a larger one', () => {
    const d = (id, more = '') => `<d id="${id}" v="1"${more}/>`;
    expect(listed(inRoot([d('a'), d('b')]), inRoot([d('a'), d('c')]))).toEqual([
      "removed /r/d[@id='b']",
      "added /r/d[@id='c']",
    ]);
    expect(listed(inRoot([d('a'), d('b', ' w="2"')]), inRoot([d('a'), d('c', ' w="2"')]))).toEqual([
      "/r/d[@id='c']/@id: b → c",
    ]);
  });

  test('a child that repeats is no key', () => {
    const d = (...names) => `<d>${names.map((name) => `<name>${name}</name>`).join('')}</d>`;
    const [left, right] = [inRoot([d('a', 'b', 'c'), d('z')]), inRoot([d('c', 'b'), d('z')])];
    expect(listed(left, right, { ignoreOrder: true })).toEqual(["removed /r/d[name='a']/name[1]"]);
  });

  test('without keys, by values', () => {
    const left = inRoot([row(1, 2, 3), row(4, 5, 6), row(7, 8, 9), row(0, 0, 0)]);
    const right = inRoot([row('a', 'b', 'c'), row(7, 8, 9), row(0, 0, 0), row(4, 'x', 6)]);
    expect(listed(left, right)).toEqual(['removed /r/d[1]', 'added /r/d[1]', 'moved /r/d[4]', '/r/d[4]/c1: 5 → x']);
    expect(listed(left, right, { ignoreOrder: true })).toHaveLength(3);
  });

  test('paragraphs by their words', () => {
    const right = '<r><p>Something new.</p><p>The quick red fox.</p></r>';
    expect(listed('<r><p>The quick brown fox.</p></r>', right)).toEqual([
      'added /r/p[1]',
      '/r/p[2]: The quick brown fox. → The quick red fox.',
    ]);
  });

  test('by a key of the user', () => {
    const [left, right] = [inRoot([row(1, 'a', 'a'), row(2, 'b', 'b')]), inRoot([row(2, 'a', 'a'), row(3, 'b', 'b')])];
    expect(listed(left, right)).toEqual(['/r/d[1]/c0: 1 → 2', '/r/d[2]/c0: 2 → 3']);
    expect(listed(left, right, { keys: { d: 'c0' } })).toEqual([
      'removed /r/d[1]',
      '/r/d[1]/c1: b → a',
      '/r/d[1]/c2: b → a',
      'added /r/d[2]',
    ]);
  });

  test('a record may move to another parent', () => {
    expect(listed('<r><a><d k="1"/></a><b/></r>', '<r><a/><b><d k="1"/></b></r>')).toEqual(['moved /r/b/d']);
  });

  test('running text keeps its order', () => {
    expect(diff('<p><a/> and <b/></p>', '<p><b/> and <a/></p>', { ignoreOrder: true })).not.toEqual([]);
  });

  test.each([
    ['<x>', ' ', false],
    ['<x xml:space="preserve">', ' ', false],
    ['<x xmlns="http://www.w3.org/1999/xhtml">', '', false],
    ['<x>', '\n', true],
    ['<x xml:space="preserve">', '\n', true],
  ])('swapped children of %s with %j between them are the same in any order: %s', (tag, gap, isSame) => {
    const [left, right] = [`${tag}<b>a</b>${gap}<i>b</i></x>`, `${tag}<i>b</i>${gap}<b>a</b></x>`];
    expect(diff(left, right, { ignoreOrder: true }).length === 0).toBe(isSame);
  });

  test.each([
    ['<item>1</item>', '<item>2</item>'],
    ['<name>Ann</name>', '<city>Oslo</city>'],
    ['<a>1</a>', '<b>2</b>'],
    ['<i>1</i>', '<i>2</i>'],
  ])('the records %s and %s may come in any order, also with spaces between them', (first, second) => {
    for (const gap of ['', ' ', '  ', '\t', '\n'])
      expect(diff(`<r>${first}${gap}${second}</r>`, `<r>${second}${gap}${first}</r>`, { ignoreOrder: true })).toEqual(
        [],
      );
  });

  test('one change among repeats is one difference, beside a long insertion and a long move', () => {
    const left = times(6000, (n) => (n % 3 ? row(n % 2, 0) : row(n, 1)));
    const changed = left.with(4000, row(0, 'x'));
    const inserted = changed.toSpliced(10, 0, ...times(1500, (n) => `<new>${n}</new>`));
    expect(listed(inRoot(left), inRoot(inserted)).filter((each) => !each.startsWith('added /r/new'))).toEqual([
      '/r/d[4001]/c1: 0 → x',
    ]);
    const moved = listed(inRoot(left), inRoot([...changed.slice(300), ...changed.slice(0, 300)]));
    expect([moved.length, moved.filter((each) => !each.startsWith('moved'))]).toEqual([301, ['/r/d[3701]/c1: 0 → x']]);
  });

  test('an alignment has the fewest edits', () => {
    const letters = fc.string({ unit: fc.constantFrom('a', 'b', 'c'), maxLength: 12 });
    const codes = (text) => Int32Array.from(Buffer.from(text));
    const check = (left, right) => {
      const pairs = [...align(codes(left), codes(right)).entries()].filter(([, partner]) => partner >= 0);
      const replaced = pairs.filter(([at, partner]) => left[at] !== right[partner]).length;
      expect(left.length + right.length - 2 * pairs.length + replaced).toBe(distance(left, right));
    };
    fc.assert(fc.property(letters, letters, check), { seed: 1, numRuns: 2000 });
  });
});

describe('options', () => {
  test('comments', () => {
    expect(listed('<r><!--a--><v/></r>', '<r><!--b--><v/></r>', { comments: true })).toEqual(['/r/comment(): a → b']);
  });

  test.each([
    ['//@at', '<r at="1"/>', '<r/>', []],
    ['//t', '<p>at <t>1</t> ok</p>', '<p>at  ok</p>', []],
    ['//t/text()', '<r><t k="1">1</t></r>', '<r><t k="2">2</t></r>', ['/r/t/@k: 1 → 2']],
    ['//a:t', '<r xmlns:a="u"><a:t>1</a:t></r>', '<r xmlns:b="u"><b:t>2</b:t></r>', []],
    ['//*[.="?"] | //@*[.="?"]', '<r k="?"><t>?</t><v>1</v></r>', '<r k="1"><t>2</t><v>2</v></r>', ['/r/v: 1 → 2']],
    ['//d[@off]', '<r><d id="a" off=""/><d id="b"/></r>', '<r><d id="a"/><d id="b"/></r>', []],
    ['//d[@off]', '<r><d off="">1</d><d>2</d></r>', '<r><d>1</d><d>2</d></r>', ['added /r/d[1]']],
    [
      '//@id',
      '<r><d id="1" v="a"/><d id="2"/></r>',
      '<r><d id="2" v="b"/><d id="1"/></r>',
      ["/r/d[@id='2']/@v: a → b"],
    ],
  ])('ignore %s in %s', (expression, left, right, expected) => {
    expect(listed(left, right, { ignore: [expression] })).toEqual(expected);
  });

  test('mistakes are errors, even if the documents are equal', () => {
    expect(() => diff('<r/>', '<r/>', { ignore: ['//a['] })).toThrow(/^In \/\/a\[: /);
    expect(() => diff('<r/>', '<r/>', { ignore: ['count(//a)'] })).toThrow('Only nodes can be ignored');
    expect(() => diff('<r/>', '<r/>', { keys: { d: 'a[' } })).toThrow(/^In a\[: /);
    expect(() => diff('<r/>', '<r>')).toThrow(/^The right document: Line 1/);
  });
});

test('takes elements of the library, with their changes', () => {
  const inner = Xen.parse('<a xmlns:p="u"><p:v>1</p:v></a>').children()[0].setText(2);
  expect(diff(inner, '<v xmlns="u">2</v>')).toEqual([]);
  expect(diff(elem('r', elem('v', 1)), '<r>\n  <v>2</v>\n</r>')).toEqual([
    {
      change: 'changed',
      left: { path: '/r/v', line: 1, column: 4, value: '1' },
      right: { path: '/r/v', line: 2, column: 3, value: '2' },
    },
  ]);
});

test('goes as deep as the parser', () => {
  const nested = (value) => `${'<a><b/>'.repeat(9999)}${value}${'</a>'.repeat(9999)}`;
  expect(diff(nested(1), nested(2)).map(({ right }) => right.path)).toEqual(['/a'.repeat(9999)]);
});

test('each path selects exactly the node at its place', () => {
  let checked = 0;
  for (const texts of revisions(2, 150)) {
    const trees = texts.map((text) => parse(text));
    for (const { left, right } of diff(...texts)) {
      for (const [at, side] of [left, right].entries()) {
        if (!side) continue;
        const { matches } = runQuery({ tree: trees[at], expression: side.path, dialect: 'xpath' });
        const places = Array.from(matches, (node) => trees[at].lines.locate(trees[at].span(node).start));
        expect(places).toEqual([{ line: side.line - 1, character: side.column - 1 }]);
        checked++;
      }
    }
  }
  expect(checked).toBeGreaterThan(100);
});
