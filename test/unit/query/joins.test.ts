// Joins are looked up in an index, and what a loop does not change is kept. Neither may change an answer or an error.
import { afterEach, describe, expect, test } from 'vitest';
import { computeValues } from '../../../server/src/edits/computed';
import { OPTIMISER } from '../../../server/src/query/lookup';
import { runQuery, textOf } from '../../../server/src/query/run-query';
import { parse } from '../../../server/src/tree/parse';
import { countSteps, growthOf, LINEAR, watched } from '../../support/work';

const SEED = Number(process.env.XEN_SEED ?? 1);
const CASES = Number(process.env.XEN_CASES ?? 150);

afterEach(() => void (OPTIMISER.isOn = true));

function picker(seed) {
  let state = seed * 7919;
  return (...choices) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return choices[Math.floor((state / 2 ** 32) * choices.length)];
  };
}

const NUMBERS = ['0', '-0', '1', '01', '1.0', '1e0', '2', '3', ' 3 ', '4', '5', '0.1', '16777217', 'NaN'];
const WORDS = ['a', 'A', 'b', 'c', 'é', '', '1', '2', '97'];
const DAYS = ['2024-01-01', '2024-01-01Z', '2024-01-01+01:00', '2024-01-02', '2024-01-03'];

/** In some documents, a few values cannot be cast. Groups nest, and an `i` may lie inside another. */
function document(pick) {
  const isClean = pick(true, false);
  const value = (values) => (isClean || pick(...Array(30).fill(true), false) ? pick(...values) : 'x');
  let count = 0;
  const item = (inside = '') => {
    const keys = Array.from({ length: pick(0, 1, 1, 1, 2) }, () => `<k>${value(NUMBERS)}</k>`);
    const word = pick(1, 1, 1, 0) ? ` w="${pick(...WORDS)}"` : '';
    return `<i id="${++count}" n="${value(NUMBERS)}" d="${value(DAYS)}"${word}>${keys.join('')}${inside}</i>`;
  };
  const items = (length) => Array.from({ length }, () => item()).join(pick('', '<o/>'));
  return parse(`<r><g>${items(22)}${item(items(2))}</g><g>${items(3)}<g>${items(18)}</g></g></r>`);
}

function xquery(pick) {
  const keys = pick(
    ['@n', 'k', '@id', '@w', '@none', 'k[1]', '(@n, @w)'],
    ['@w', 'lower-case(@w)', "concat(@w, '')", 'xs:anyURI(@w)', 'string(@n)', '@n', '<c>{ @w/string() }</c>'],
    ['@n', 'k', 'number(@n)', 'xs:float(@n)', '(-@n)', 'xs:integer(@id)', '(xs:decimal(@id) div 10)', 'count(k)'],
    ['@d', 'xs:date(@d)', "(xs:date(@d) - xs:date('2024-01-01'))"],
    [
      '@n',
      'boolean(k)',
      '(if (k) then 1 else @w)',
      'local:number(@n)',
      '(@id + $v/@id)',
      '../i[1]/@n',
      '(/r/g/i)[1]/@n',
    ],
  );
  const of = (owner) => (owner ? `${owner}/${pick(...keys)}` : pick(...keys));
  const comparison = (owner, operator = pick('=', '=', '=', '=', 'eq', 'eq', '!=', 'ne', '<')) => {
    const wanted = pick(of('$v'), of('$v'), of('$v'), '$p', `(${of('$v')}, ${of('$v')})`, `(//i)[$p]/${of()}`);
    return pick(`${of(owner)} ${operator} ${wanted}`, `${wanted} ${operator} ${of(owner)}`);
  };
  const other = (owner) => {
    const own = owner ?? '.';
    return pick(`${own}/k`, `${own}/@n > 1`, '$v/@n > 0', `${own} << $v`, `not(${own} is $v)`, comparison(owner));
  };
  const test = (owner) => {
    const key = comparison(owner);
    const more = other(owner);
    return pick(key, key, key, `${more} and ${key}`, `${key} and ${more}`, `${key} or ${more}`, `not(${key})`);
  };
  const predicates = () => pick('', '', '', '[k]', `[${other()}]`, '[position() > 2]') + `[${test()}]`;
  const filter = () => predicates() + pick('', '', '[1]', '[last()]', '[k]');
  const list = pick('//i', '$all', 'reverse($all)', '($all, $all)', '$built', '/r/g/i', '$v/../i', '$all[k]');
  const axis = pick('preceding', 'following', 'preceding-sibling', 'following-sibling');
  const path = pick('//i', 'r/g/i', '//g/i', '$all/self::i', '$v/../i', '//g//i', `$v/${axis}::i`, '$built/self::i');
  const sideways = `${axis}::i${pick('', '', '[k]', '[@n > 1]', '[1]', `[${test()}]`)}/${of()}`;
  const climb = `${pick('..', '../..', 'ancestor::g', 'ancestor::g[1]', 'root()')}${pick('/', '//')}i`;
  const between = pick('', '', 'let $l := $x/@n + 1', 'let $l := $v/@n + 1', ', $l in $x/k', ', $l in $v/k');
  const position = pick('$p', '$p div 2', 'position() = $p', 'last() - $p', '$v/@w', '$v/k/number()');
  const body = pick(
    `${path}${filter()}/@id`,
    `exists(${path}${filter()})`,
    `(${list})${filter()} ! @id`,
    `for $x ${pick('', 'at $at', 'allowing empty')} in ${list} ${between} where ${test('$x')} return $x/@id`,
    `for $x in ${list}, $y in $v/k where $y > 0 and ${test('$x')} return $x/@id`,
    `for $x in ${list} let $key := ${of('$x')}, $w := ${of('$v')} where $key = $w return $x/@id`,
    `for $x in ${list}, $k ${pick('', 'allowing empty')} in $x/k, $y in $v/k where $k ${pick('=', 'eq')} ${pick('$y', '$v/@n')} return $x/@id`,
    `for $x in ${list} count $n where ${test('$x')} return $n`,
    `${pick('some', 'every')} $x in ${list}, $k in $x/k satisfies $k ${pick('=', '!=', 'ne')} $v/@n`,
    `for $x in ${list} return if (${test('$x')}) then $x/@id else ()`,
    `${pick('some', 'every')} $x in ${list} satisfies ${test('$x')}`,
    `${of('$v')} = $all/${of()}`,
    pick(`$v ! (${of()} = ${sideways})`, `$v/${sideways} = ${of('$v')}`),
    pick(`max($v/${climb}/${of()})`, `$v ! (count(${climb}[${test()}]), sum(${climb}/@id) + @id)`),
    `${pick(path, `(${list})`)}${pick('', '[k]')}[${position}] ! @id`,
    `let $c := (${list})${filter()} ! <c/> return count($c | $c[1])`,
  );
  const collation = pick('', '', '', '', 'html-ascii-case-insensitive', 'UCA');
  const uri = `http://www.w3.org/${collation === 'UCA' ? '2013/collation/UCA?strength=primary' : `2005/xpath-functions/collation/${collation}`}`;
  return `${collation && `declare default collation '${uri}';`}
    declare function local:number($n) { xs:double($n) };
    let $all := //i, $built := $all ! <i>{ @*, k }</i>
    for $v at $p in $all[@id mod 3 = 0]
    return (try { ${body} } catch * { $err:description, $err:column-number }, ';')`;
}

function xpath(pick) {
  const key = () => pick('@n', '@w', 'k', '.', '@none');
  const value = () => pick(key(), key(), `number(${key()})`, `string(${key()})`, 'count(k)', 'position()');
  const axis = pick('preceding', 'following', 'preceding-sibling', 'following-sibling');
  const sideways = `${pick('', '', '../')}${axis}::${pick('i', '*', 'node()')}${pick('', '[k]', '[2]')}/${key()}`;
  const climb = () => `${pick('..', '../..', 'ancestor::g', 'ancestor::g[1]')}${pick('/', '//')}i/${key()}`;
  const other = pick(sideways, sideways, climb(), `count(${climb()}) mod 5`, `count(${axis}::i) mod 3`);
  const [operator, own] = [pick('=', '=', '=', '!=', '<'), pick(value(), value(), climb())];
  return `${pick('//i', '//*', '//@n')}[${pick(`${own} ${operator} ${other}`, `${other} ${operator} ${own}`)}]`;
}

function gpath(pick) {
  const keys = pick(
    ['@n', '@w', 'k', '@w.text()', '@id.text()', '@id.toInteger()', 'k.size()'],
    ['@n.toDouble()', '@n.toBigDecimal()', '@id.toInteger()', '@n.toInteger()', '@n', 'k*.text()'],
  );
  const of = (owner) => `${owner}.${pick(...keys)}`;
  const comparison = () => pick(`${of('it')} == ${of('v')}`, `${of('v')} == ${of('it')}`, `${of('it')} == n % 5`);
  const other = pick(
    ...['it.k.size()', 'it.@n.toDouble() > 1', 'v.@n.toDouble() > 1', 'it.@id != v.@id', 'it.@id.toInteger() > n'],
    ...['(log << it.@id.text())', 'note(it)', 'seen[it.@w.text()] == 0', 'n++ > 0', comparison()],
  );
  const test = pick(comparison(), comparison(), `${other} && ${comparison()}`, `${comparison()} && ${other}`);
  const list = pick('r.g.i', "r.'**'", 'all', 'v.parent().i', 'all.toSet()', 'r.g.i.findAll { it.k.size() < n }');
  const values = `${pick('all', 'r.g.i', 'v.parent().i')}.collect { ${of('it')} }`;
  const search = `${list}.${pick('find', 'findAll', 'any', 'count')} { ${test} }`;
  const body = pick(
    search,
    search,
    search,
    `${of('v')} in ${pick(values, 'own')}`,
    `own.contains(${of('v')})`,
    `${values}.sort()`,
    `r.g.i.groupBy { it.k.size() }[1].unique { it.@id.toInteger() % v.@id.toInteger() }`,
  );
  const change = pick(
    '',
    '',
    '',
    'n++',
    'all << v',
    'all[0] = v',
    'own[1] = own[-1]',
    'all.sort { it.k.size() * (n++ % 3 - 1) }',
  );
  if (pick(true, false, false) && !/<<|note|seen|\+\+/.test(body))
    return `def all = r.g.i.list(); def own = all.collect { it.${keys[0]} }; def n = 3; r.g.i.collect { v -> ${body} }*.toString()`;
  const start = [
    `def all = r.g.i.list(); def own = all.collect { it.${keys[0]} }; def n = 3; def log = []`,
    test.includes('note') ? 'def note = { println it.@id; true }' : '',
    test.includes('seen') ? 'def seen = [:].withDefault { n++ % 2 }' : '',
  ];
  return `${start.join('\n')}\nr.g.i.each { v -> println([${body}].flatten()*.toString()); ${change} }; println([n, log])`;
}

function outcome(query) {
  const { matches, error } = runQuery({ ...query, explains: false });
  return error ?? Array.from(matches, (match) => (typeof match === 'number' ? match : match.text)).join(' ');
}

test.each(Object.entries({ xquery, xpath, gpath }))(
  '%s answers the same without the optimiser',
  (dialect, write) => {
    const pick = picker(SEED);
    let [tree, answered] = [undefined, 0];
    for (let n = 0; n < CASES; n++) {
      if (n % 10 === 0) tree = document(pick);
      const query = { tree, dialect, expression: write(pick) };
      OPTIMISER.isOn = false;
      const scanned = outcome(query);
      OPTIMISER.isOn = true;
      expect(outcome(query), query.expression).toEqual(scanned);
      if (typeof scanned === 'string') answered++;
    }
    expect(answered).toBeGreaterThan(CASES / 2);
  },
  30_000 + CASES * 100,
);

function shop(size) {
  const each = (write) => Array.from({ length: size }, (_, n) => write(n + 1)).join('');
  const customers = each((n) => `<c id="c${n}" no="${n}"><name>N${n}</name></c>`);
  const orders = each(
    (n) => `<o c="c${size + 1 - n}" state="${n % 2}"><sku>S${n % (size / 2)}</sku><sum>${n}</sum></o>`,
  );
  return watched(parse(`<shop><cs>${customers}</cs><os>${orders}</os></shop>`));
}

describe('linear time', () => {
  // Each with the number of its matches among 200 records.
  test.each([
    ['for $o in //o, $c in //c where $o/@c = $c/@id return $c', 200],
    ['for $o in //o, $c in //c, $p in //o where $p/sum = $o/sum and $c/@id eq $o/@c return $p', 200],
    ['for $o in //o, $c in //c let $id := $c/@id, $both := ($o, $c) where $id = $o/@c return $both', 400],
    ['for $o in //o, $c in //c, $key in $c/@* where $key eq $o/@c return $c', 200],
    ['for $o in //o, $c in //c let $id := $c/@id, $wanted := $o/@c where lower-case($id) = $wanted return $c', 200],
    ['for $o in //o, $c in //c return if ($o/@c = $c/@id) then $c else ()', 200],
    ['for $o in //o return //c[name][@id eq $o/@c][1]', 200],
    ['for $o in //o return //o[@state = $o/@state][1]', 200],
    ["for $o in //o return shop/cs/c[concat('c', @no) = $o/@c and name]", 200],
    ['for $o in //o return //c[@id = $o/@c or name = $o/sku]', 200],
    ['for $o in //o return //o[@state = $o/@state and . << $o and sku = $o/sku]', 100],
    ['for $n in 1 to count(//c) return //c[@no = $n]/name', 200],
    ['for $n in 1 to count(//c) return (//c[name][$n], (//c)[last() - $n + 1], //cs/c[position() = $n])', 600],
    ['let $all := //c for $o in //o where $all[name][@id = $o/@c] return $o', 200],
    ['//c[some $o in //o satisfies $o/@c = @id]', 200],
    ['//c[every $o in //o satisfies $o/sku != name]', 200],
    ['//o[every $c in //c, $key in $c/@* satisfies $key != sku]', 200],
    ['//o[sum = max(../o/sum)]', 1],
    ['//sum[. > sum(../../o/sum) div count(ancestor::os/o)]', 100],
    ['//o[not(sku = preceding-sibling::o/sku)]', 100],
    ['//sku[not(lower-case(.) = following::sku/lower-case(.))]', 100],
    ['for $o in //o where not($o/preceding::o[sku = $o/sku]) return $o', 100],
    ['shop.os.o.collect { o -> shop.cs.c.find { it.@id == o.@c } }', 200],
    [
      "shop.os.o.each { o -> println shop.'**'.count { it.name() == 'c' && it.@no.toInteger() == o.sum.toInteger() } }",
      200,
    ],
    ['shop.os.o.findAll { it.@c.text() in shop.cs.c*.@id*.text() }', 200],
    ['shop.os.o.findAll { it.sum.toInteger() == it.parent().o.sum*.toInteger().max() }', 1],
  ])('%s', (expression, count) => {
    expect(runQuery({ tree: shop(200), expression }).matches).toHaveLength(count);
    const stepsFor = (size, tree = shop(size)) => countSteps(() => runQuery({ tree, expression }));
    expect(growthOf(stepsFor, 100)).toBeLessThan(LINEAR);
  });
});

test.each([
  ['def all = shop.os.o.collect { shop.cs.c.collect { -it.@no.toInteger() } }; all.first().sort(); all[1][0]', '-1'],
  ['shop.os.o.collect { shop.cs.c.collect { -it.@no.toInteger() } }.with { [it[0].sort()[0], it[1][0]] }', '-20 -1'],
  ['shop.os.o.collect { [k: shop.cs.c.collect { -it.@no.toInteger() }] }.with { it[0].k.sort(); it[1].k[0] }', '-1'],
  [
    'def twice = { f -> [1, 2].each { shop.cs.c.each { f.call(it) } } }; twice.call { if (it.@no == 1) println 1 }',
    '1 1',
  ],
])('a kept result hides no effect in %s', (expression, expected) => {
  expect(outcome({ tree: shop(20), dialect: 'gpath', expression })).toBe(expected);
});

test('both sides of a join see the same built node', () => {
  const expression = `for $o in //o, $c in //c let $built := <a><b>1</b><b>2</b></a>
    where $built/b[. = $c/@no] is $built/b[1 + $o/sum mod 2] return $c`;
  expect(runQuery({ tree: shop(20), dialect: 'xquery', expression }).matches).toHaveLength(20);
});

test.each([
  ['note.text()', ['', '', 'a', '', 'c']],
  ["'gift-note'.text()", ['', '', 'A', '', '']],
  ['none.text()', ['', '', '', '', '']],
  ['it.name()', ['r', 'r', 'o', 'o', 'o']],
])('each row gives its own %s', (expression, expected) => {
  const tree = parse('<r><o><note>a</note><gift-note>A</gift-note></o><o>b</o><o><note>c</note></o></r>');
  const rows = Array.from(runQuery({ tree, expression: '/ | //*[not(parent::o)]' }).matches);
  for (const start of [0, 2])
    expect(computeValues(expression, rows.slice(start), { tree, expression })).toEqual(expected.slice(start));
});

test('a Xen path starts at the root only for the row that is the document', () => {
  const tree = parse('<r k="1"><o k="2"/><o k="3"/></r>');
  const rows = Array.from(runQuery({ tree, expression: '/ | //o' }).matches);
  const valuesOf = (expression, nodes) => computeValues(expression, nodes, { tree, expression });
  expect(valuesOf('.@k', rows)).toEqual(['1', '2', '3']);
  expect(valuesOf('.@k', rows.toReversed())).toEqual(['3', '2', '1']);
  expect(valuesOf('/@k', rows)).toEqual(['1', '1', '1']);
});

describe('a value for each match', () => {
  const compute = (tree, expression) =>
    computeValues(expression, Array.from(runQuery({ tree, expression: '//o' }).matches), { tree, expression });
  const alone = (tree, expression) =>
    Array.from(runQuery({ tree, expression: '//o' }).matches, (context, at, size = 40) => {
      const { dialect, matches } = runQuery({ tree, expression, context, focus: { position: at + 1, size } });
      return textOf(tree, dialect, matches[0]);
    });
  const LINEAR_ONES = [
    'sum div sum(../o/sum)',
    'sum div max(//sum)',
    'boolean(sku = preceding::sku)',
    'let $c := @c return //c[@id = $c]/name',
    'let $n := position() return //c[$n]/name',
    'declare variable $all := //c; let $c := @c return $all[@id = $c]/name',
    'def o = it; shop.cs.c.find { it.@id == o.@c }.name',
  ];

  test.each([
    ...LINEAR_ONES,
    'declare variable $c := @c; if (sum = 1) then 1 else //c[@id = $c]/name',
    'declare variable $n external := position(); declare function local:f() { $n }; local:f()',
    'declare context item as element() external; string(sku)',
    'count(namespace::*) + position()',
    'sku.text() + it.parent().o.size()',
    'def all = shop.cs.c*.@id*.text(); all << it.@c.text(); println all.size(); return 1',
  ])('%s gives what it would for that match alone', (expression) => {
    expect(compute(shop(40), expression)).toEqual(alone(shop(40), expression));
  });

  test.each(LINEAR_ONES)('%s takes linear time', (expression) => {
    const stepsFor = (size, tree = shop(size)) => countSteps(() => compute(tree, expression));
    expect(growthOf(stepsFor, 100)).toBeLessThan(LINEAR);
  });
});
