// Runs the examples in the manual: each table with a Result column, on the XML block above it.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { sourceXmlOf } from '../../../server/src/output/xml';
import { isBuilt } from '../../../server/src/query/engine';
import { ask } from '../../support/fixtures';

const PAGES = {
  'queries.md': undefined,
  'xen-paths.md': 'xen',
  'xpath.md': 'xpath',
  'xpath31.md': 'xpath31',
  'xquery.md': 'xquery',
  'gpath.md': 'gpath',
};
const COLUMNS = { XPath: 'xpath', 'Xen, slashes': 'xen', 'Xen, dots': 'xen', GPath: 'gpath' };

const cellsOf = (row) =>
  row
    .split(/(?<!\\)\|/)
    .slice(1, -1)
    .map((cell) => cell.trim().replaceAll('\\|', '|'));
const codeIn = (cell) => Array.from(cell.matchAll(/`([^`]*)`/g), ([, code]) => code);

function examplesOn(page, pageDialect) {
  const text = readFileSync(new URL(`../../../docs/${page}`, import.meta.url), 'utf8');
  const examples = [];
  let xml;
  for (const [block, blockXml] of text.matchAll(/^```xml\n([^]*?)^```|(?:^\|.*\n)+/gm)) {
    xml = blockXml ?? xml;
    const [heads, , ...rows] = block.trimEnd().split('\n').map(cellsOf);
    if (blockXml || heads.at(-1) !== 'Result') continue;
    for (const cells of rows) {
      for (const [column, head] of heads.entries()) {
        const dialect = head === 'Expression' ? pageDialect : COLUMNS[head];
        const [expression] = codeIn(cells[column]);
        if (dialect && expression) examples.push({ xml, dialect, expression, values: codeIn(cells.at(-1)) });
      }
    }
  }
  return examples;
}

describe.each(Object.entries(PAGES))('%s', (page, pageDialect) => {
  const examples = examplesOn(page, pageDialect);

  test('has examples', () => {
    expect(examples.length).toBeGreaterThan(5);
  });

  test.each(examples)('$expression', ({ xml, dialect, expression, values }) => {
    const outcome = ask(xml, expression, { dialect });
    const shown = outcome.values.map((value, at) =>
      isBuilt(outcome.matches[at]) ? sourceXmlOf(undefined, outcome.matches[at]) : value,
    );
    expect([outcome.error, shown]).toEqual([undefined, values]);
  });
});
