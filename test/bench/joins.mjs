// Joins of 20,000 orders with 20,000 customers as whole processes, against the simplest of them and against BaseX.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { printTable, race, timed, times, xen } from './measure.mjs';

const RECORDS = 20_000;
const BASEX_SECONDS = 20;
const SIMPLEST = 'count(for $o in //order return //customer[@id = $o/@cust])';

/** A query, with its twin for BaseX if it is not XQuery. */
const JOINS = [
  SIMPLEST,
  'count(for $o in //order, $c in //customer where $o/@cust = $c/@id return $c)',
  'count(for $o in //order return //customer[city][@id eq $o/@cust][1])',
  'count(for $n in 1 to count(//order) return //customer[@no = $n])',
  'count(for $n in 1 to count(//order) return //order[$n])',
  'count(//customer[some $o in //order satisfies $o/@cust = @id])',
  'count(//order[total = max(../order/total)])',
  'count(//order[not(sku = preceding-sibling::order/sku)])',
  ['shop.orders.order.collect { o -> shop.customers.customer.find { it.@id == o.@cust } }.size()', SIMPLEST],
  [
    'shop.orders.order.count { it.@cust.text() in shop.customers.customer*.@id*.text() }',
    'count(//order[@cust = //customer/@id])',
  ],
];

function shop() {
  const each = (write) => Array.from({ length: RECORDS }, (_, n) => write(n + 1)).join('\n');
  const customers = each((n) => `<customer id="c${n}" no="${n}"><name>N${n}</name><city>C${n % 97}</city></customer>`);
  const orders = each((n) => {
    const content = `<sku>S${n % 5000}</sku><total>${(n * 37) % 1000}</total>`;
    return `<order cust="c${((n * 4999) % RECORDS) + 1}">${content}</order>`;
  });
  return `<shop><customers>${customers}</customers><orders>${orders}</orders></shop>`;
}

/** Undefined if it takes too long. */
function basex(query, file) {
  const args = ['-cp', '/usr/share/java/basex.jar', 'org.basex.BaseX', '-i', file, query];
  const { stdout, stderr, status, error } = spawnSync('java', args, {
    encoding: 'utf8',
    timeout: BASEX_SECONDS * 1000,
  });
  if (error?.code === 'ETIMEDOUT') return undefined;
  assert.equal(status, 0, stderr);
  return stdout.trim();
}

export async function joins(folder) {
  const file = join(folder, 'shop.xml');
  writeFileSync(file, shop());
  const rows = [];
  for (const [query, twin = query] of JOINS.map((each) => [each].flat())) {
    const [ours, simplest] = await race(
      5,
      () => xen('query', query, file),
      () => xen('query', SIMPLEST, file),
    );
    const theirs = await timed(() => basex(twin, file));
    if (theirs.answer !== undefined) assert.equal(ours.answer, theirs.answer, query);
    const speed = `${theirs.answer === undefined ? 'over ' : ''}${times(theirs.ms / ours.ms)}`;
    rows.push([query, ours.ms.toFixed(), times(ours.ms / simplest.ms), speed]);
  }
  printTable('Joins, each in a new process', [['', 'Xen ms', 'over the simplest', 'speed against BaseX'], ...rows]);

  const setting = (expression) => () => xen('edit', '//total', file, '--set-from', expression);
  const [joined, plain] = await race(
    5,
    setting('let $c := ../@cust return //customer[@id = $c]/@no'),
    setting('. + 1'),
  );
  printTable('--set-from', [
    ['', 'ms'],
    ['. + 1', plain.ms.toFixed()],
    ['a join', joined.ms.toFixed()],
  ]);
}
