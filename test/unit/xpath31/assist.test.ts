// Hints and completion work on an outline of the expression, and must say nothing that is untrue of the expression.
import { expect, test } from 'vitest';
import { completeQuery } from '../../../server/src/query/complete-query';
import { parse } from '../../../server/src/tree/parse';
import { ask } from '../../support/fixtures';

const XML = '<r xmlns:m="urn:m"><a id="1"><b/></a><a id="2"><c/></a><a id="3"><m:d/></a></r>';

test.each([
  // Positions that the outline cannot follow.
  ['tail(//a)[1]/c/x', 'Nothing matches x after tail(//a)[1]/c.'],
  ['reverse(//a)[3]/b/x', 'Nothing matches x after reverse(//a)[3]/b.'],
  ['(//a[2], //a[1])[1]/c/x', 'Nothing matches x after (//a[2], //a[1])[1]/c.'],
  ['let $n := 2 return //a[@id = $n][1]/c/x', 'Nothing matches x after //a[@id = $n][1]/c.'],
  ['reverse(//a)/c/x', 'Nothing matches x after reverse(//a)/c (1 match).'],
  ['let $r := r return //a[$r/a]/c/x', 'Nothing matches x after //a[$r/a]/c.'],
  ['//c ! x', 'Nothing matches x.'],
  ['//a/element(id)', undefined],
  ["declare default element namespace 'urn:m'; //x", 'Nothing matches x. The names there are r, a, b, c, m:d.'],
])('%s', (expression, hint) => expect(ask(XML, expression).hints[0]).toBe(hint));

test('a name that lies deeper is looked for from the context', () => {
  expect(ask(XML, '/r ! b').corrections).toEqual(['/r ! .//b']);
});

test.each(['//a[position(', '//a[true(i', '//a[substring(@id) = 1]/', '//a[map:get(.)]/'])(
  '%s completes',
  (expression) => {
    expect(() => completeQuery({ tree: parse(XML), expression, dialect: 'xpath31' }, expression.length)).not.toThrow();
  },
);
