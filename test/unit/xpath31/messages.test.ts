// What a user is told about the mistakes that are easiest to make.
import { expect, test } from 'vitest';
import { ask } from '../../support/fixtures';

const EVENTS = '<r><e id="1"><start>2024-03-01</start><end>2024-02-01</end></e><e id="2"><start>3</start></e></r>';

test.each([
  ['//e/<a/>', 'constructors of nodes'],
  ['//e ! text { 1 }', 'constructors of nodes'],
  ['//e/element a { 1 }', 'constructors of nodes'],
  ['1 + <a>1</a>', 'constructors of nodes'],
  ['declare function local:f() { 1 }; 1', 'declarations of functions'],
  ['declare boundary-space strip; 1', 'declarations of settings'],
])('%s needs XQuery', (expression, what) => {
  const { error } = ask(EVENTS, expression, { dialect: 'xpath31' });
  expect(error.message).toContain(`XQuery's ${what} are not supported in XPath.`);
});

test.each([
  ["matches('a', '\\ba')", '"\\ba" is no regular expression'],
  ["xs:date('2024-01-31') + xs:duration('P1D')", 'Use xs:dayTimeDuration or xs:yearMonthDuration.'],
])('%s', (expression, message) => expect(ask(EVENTS, expression).error.message).toContain(message));

test.each(['//e[end < start]', '//e[not(end < start)]', "//e[start > '2024']"])(
  '%s cannot order dates',
  (expression) => {
    expect(ask(EVENTS, expression).hints.join()).toMatch(/reads 2024-0\d-01 as NaN\. XPath 3\.1 also orders dates/);
  },
);

test('a date among numbers gets no hint', () => expect(ask(EVENTS, '//e[start > 2]').hints).toEqual([]));

test("a name that only looks like XQuery's is a name", () => {
  const xml = '<r><deletenode>1</deletenode><importschema>2</importschema></r>';
  expect(ask(xml, '/r ! (deletenode, importschema)').values).toEqual(['1', '2']);
});

test.each(['xpath', 'xpath31'])('in %s, a given variable is no position', (dialect) => {
  const run = (expression) => ask(EVENTS, expression, { dialect, variables: { n: '2' } });
  expect(run('//e[$n]/@id')).toMatchObject({ values: ['1', '2'], hints: [expect.stringContaining('[number($n)]')] });
  expect(run('//e[number($n)]/@id')).toMatchObject({ values: ['2'], hints: [] });
});
