import Decimal from 'decimal.js';
import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { runWithRounding } from '../../../server/src/query/rounding';
import { runQuery } from '../../../server/src/query/run-query';
import { parse } from '../../../server/src/tree/parse';

const PRICES = '<r total="3.30"><p>1.10</p>\n<p>2.20</p>\n<q>100.10</q><bad>1,200.50</bad><none/></r>';
const ask = (expression, xml = PRICES) => runWithRounding({ tree: parse(xml), expression });

test.each([
  ['sum(//p)', '3.3000000000000003', '3.3'],
  ['//q - 100', '0.09999999999999432', '0.1'],
  ['sum(//p) - /r/@total', '0.0000000000000004440892098500626', '0'],
  ['avg(//p)', '1.6500000000000001', '1.65'],
  ['concat("Total ", sum(//p))', 'Total 3.3000000000000003', 'Total 3.3'],
  ['map { "sum": sum(//p) }', '{"sum":3.3000000000000003}', '{"sum":3.3}'],
  ['r.p.sum { it.toDouble() }', '3.3000000000000003', '3.3'],
  ['1 div 3', '0.3333333333333333', undefined],
  ['round(sum(//p) * 100) div 100', '3.3', undefined],
  ['sum(//p ! xs:decimal(.))', '3.3', undefined],
])('%s is %s, and is shown as %s', (expression, text, rounded) => {
  const { matches, hints } = ask(expression);
  expect([matches[0].text, matches[0].rounded, hints]).toEqual([text, rounded, []]);
});

test('a total is shown as decimal arithmetic has it', () => {
  const cents = fc.array(fc.integer({ min: -1e9, max: 1e9 }), { minLength: 1, maxLength: 200 });
  const property = fc.property(cents, (amounts) => {
    const prices = amounts.map((amount) => (amount / 100).toFixed(2));
    const [{ text, rounded = text }] = ask('sum(//p)', `<r><p>${prices.join('</p><p>')}</p></r>`).matches;
    expect(rounded).toBe(Decimal.sum(...prices).toFixed());
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test.each([
  ['sum(//p) = 3.3', 'false'],
  ['count(/r[sum(p) != @total])', '1'],
  ['if (sum(//p) > 3.3) then "over" else "fine"', 'over'],
  ['ceiling(sum(//p) div 3.3)', '2'],
])('%s stays %s, with a warning', (expression, text) => {
  expect(ask(expression)).toMatchObject({
    matches: [{ text }],
    hints: [{ code: 'rounding', text: expect.stringContaining('xs:decimal') }],
  });
  expect(ask(expression).matches[0].rounded).toBeUndefined();
});

test('the clock is no rounding error', () => {
  let now = 0;
  const clock = vi.spyOn(Date, 'now').mockImplementation(() => (now += 1000));
  onTestFinished(() => clock.mockRestore());
  expect(ask('concat(round(sum(//p)), " at ", current-dateTime())').hints).toEqual([]);
});

test('a later query calculates by the standard again', () => {
  ask('sum(//p)');
  expect(runQuery({ tree: parse(PRICES), expression: 'sum(//p)' }).matches[0].text).toBe('3.3000000000000003');
});

test.each([
  ['sum(/r/*)', '"1,200.50" on line 3'],
  ['//p[../none > 1 or . > 2] * round(-//bad)', '"1,200.50" on line 3'],
  ['concat("x", 1 + //none)', 'the empty value on line 3'],
  ['number(normalize-space(//bad))', '"1,200.50" on line 3'],
  ['sum(/r/* ! number())', '"1,200.50" on line 3'],
  ['number("1\u00a0000")', '"1&#xA0;000" is'],
  ['number("twelve")', '"twelve" is'],
])('%s names what is not a number', (expression, culprit) => {
  expect(ask(expression).hints[0]).toEqual({ code: 'not-a-number', text: expect.stringContaining(culprit) });
});
