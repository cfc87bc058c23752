// The samples that `npm start` opens do what their comments say.
import { expect, test } from 'vitest';
import { runXen } from '../../support/cli.mjs';

const xen = (...args) => runXen(args, '', 'test/samples');

test("the sheet's rule fails on one book", () => {
  expect(xen('check', 'books.xenq')).toMatchObject({
    status: 1,
    stdout: 'books.xml:19:5: A book may cost 11 at most\n',
  });
});

test('the query file totals the prices by currency', () => {
  const { stdout } = xen('query', '--xml', '--file', 'prices.xq', 'books.xml');
  expect(stdout).toContain('<total currency="EUR" books="3">24.3</total>');
});
