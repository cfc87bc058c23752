import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ask, load, printTable, times, withServer } from './measure.mjs';

const many = (count, piece) => Array.from({ length: count }, (_, n) => piece(n)).join('');

/** Each has `30,000 * size` elements named `a`, or as many attributes. */
const SHAPES = {
  wide: (size) => `<r>\n${many(30_000 * size, (n) => `  <a id="n${n}">${n}</a>\n`)}</r>`,
  deep: (size) => `<r>${many(60, () => `${'<a>\n'.repeat(500 * size)}${'</a>\n'.repeat(500 * size)}`)}</r>`,
  'attribute-heavy': (size) => `<r>${many(10, () => `<a ${many(3000 * size, (n) => `k${n}="${n}"\n`)}/>`)}</r>`,
  'single-line': (size) => `<r>${many(3000 * size, () => `<g>${many(10, (n) => `<a>${n}</a>`)}</g>`)}</r>`,
};

export async function scaling(folder) {
  const rows = [];
  for (const [shape, make] of Object.entries(SHAPES)) {
    const [small, large] = [await measure(folder, make(1), shape), await measure(folder, make(10), shape)];
    rows.push([
      shape,
      ...Object.keys(large).map((key) =>
        large[key] ? `${large[key].toFixed()} (${times(large[key] / small[key])})` : '',
      ),
    ]);
  }
  printTable('Ten times the size: the figure, and its growth (linear is 10x; fixed costs make it less)', [
    ['', 'load ms', 'MB', 'query ms', 'all paths ms'],
    ...rows,
  ]);
}

function measure(folder, text, shape) {
  const file = join(folder, 'shape.xml');
  writeFileSync(file, text);
  const uri = pathToFileURL(file).href;
  return withServer(async (server) => {
    const { ms, memory } = await load(server, file);
    const query = await ask(server, uri, 'count(//a/following-sibling::a[1] | //a/ancestor::a | //@*[. > 5])');
    assert.ok(Number(query.answer) > 0);
    // The paths of a deep document are themselves quadratic in length.
    const paths =
      shape === 'deep'
        ? undefined
        : await ask(server, uri, shape === 'attribute-heavy' ? '//@*' : '//a', { pathStyle: 'xpathKeyed', limit: 1e6 });
    return { ms, memory, query: query.ms, paths: paths?.ms };
  });
}
