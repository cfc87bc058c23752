import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { printTable, times } from './measure.mjs';

const { attr, elem, Xen } = createRequire(import.meta.url)('../../dist/index.js');

const SMALL = 3000;
const item = (k) => `  <i id="n${k}" state="new">\n    <v>${k}</v>\n  </i>\n`;

/** Each runs once for every `k` below `n`, on a root with `n` items. */
const LOOPS = {
  '.i[k].v, setText': (root, k) => root.one(`.i[${k}].v`).setText('x'),
  '.i[k].v, no change': (root, k) => assert.equal(root.toInt(`.i[${k}].v`), k),
  'i[@state][@id=…], no change': (root, k) => root.one(`i[@state][@id=n${k}]`),
  'i[@id=…]/v, setText': (root, k) => root.one(`i[@id=n${k}]/v`).setText('x'),
  'i[v=…]/v, setText': (root, k) => root.one(`i[v=${k}]/v`).setText('x'),
  '//i[@id=…], a new id': (root, k) => root.one(`//i[@id=n${k}]`).putAttributes({ id: `m${k}` }),
  '//i[k], append': (root, k) => root.one(`//i[${k + 1}]`).append(elem('w')),
  '.i[@state=new][0], a new state': (root) => root.one('.i[@state=new][0]').putAttributes({ state: 'done' }),
  '//i[@id=…], remove': (root, k, n) => root.one(`//i[@id=n${(k * 7919) % n}]`).remove(),
  '.i[0], move to the end': (root) => root.append(root.one('.i[0]')),
  'append, .i[-1], absolutePath': (root, k, n) =>
    assert.equal(
      root
        .append(elem('i', attr('id', k)))
        .one('.i[-1]')
        .absolutePath(),
      `/i[${n + k + 1}]`,
    ),
  '.i[k], query v, setText': (root, k) => root.one(`.i[${k}]`).query('v')[0].setText('x'),
  'XPath //i[@id=…]/v, setText': (root, k) => root.query(`//i[@id='n${k}']/v`)[0].setText('x'),
  'XPath 3.1 /r/i[k], remove': (root, k, n) =>
    root.query(`/r/i[${(n - k + 1) >> 1}]`, { dialect: 'xpath31' })[0].remove(),
};

export function library() {
  const rows = Object.entries(LOOPS).map(([name, turn]) => {
    // The first run warms the compiler up.
    const [, small, large] = [SMALL, SMALL, SMALL * 10].map((n) => cpuMs(turn, n));
    return [name, small.toFixed(), large.toFixed(), times(large / small)];
  });
  printTable('Library loops that find a node and change it, in ms of CPU (linear is 10x, quadratic 100x)', [
    ['', `${SMALL} items`, `${SMALL * 10} items`, 'growth'],
    ...rows,
  ]);
}

function cpuMs(turn, n) {
  const root = Xen.parse(`<r>\n${Array.from({ length: n }, (_, k) => item(k)).join('')}</r>`);
  const before = process.cpuUsage();
  for (let k = 0; k < n; k++) turn(root, k, n);
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}
