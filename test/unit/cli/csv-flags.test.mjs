import { expect, test } from 'vitest';
import { runXen } from '../../support/cli.mjs';

const XML = '<r xmlns="urn:d"><acct>X</acct><e id="1"><n>2</n><t>a</t><t>b</t></e><e id="2"><n>6</n></e></r>';
const csv = (flags, xml = XML, expression = '//e') => runXen(['query', expression, '--csv', ...flags], xml);

test.each([
  ['../acct', 'X', 'X'],
  ['t', '"a\nb"', '""'],
  ['self::*[@id="2"]/n', '""', '6'],
  ['position() * 10 + last()', '12', '22'],
  ['n div sum(//n)', '0.25', '0.75'],
  ['count(namespace::*)', '2', '2'],
  ['let $n := n return string-join((position(), $n, sum(//n), count(//n[. <= $n])), "-")', '1-2-8-1', '2-6-8-2'],
  ['declare variable $id := @id; string(<a>{ $id }</a>/@id)', '1', '2'],
  ['.@id', '1', '2'],
  ['it.t.size()', '2', '0'],
  ['t.text()', 'ab', '""'],
  ['r.acct', 'X', 'X'],
])('--column c=%s starts from each match', (expression, first, second) => {
  expect(csv(['--column', `c=${expression}`])).toEqual({
    stdout: `c\r\n${first}\r\n${second}\r\n`,
    stderr: '',
    status: 0,
  });
});

test('columns keep their order, get the variables, and are headed even without a match', () => {
  const flags = ['--column', '2025=$v', '--column', '2024=n', '--var', 'v=y'];
  expect(csv(flags).stdout).toBe('2025,2024\r\ny,2\r\ny,6\r\n');
  expect(csv(flags, XML, '//e[n=0]')).toMatchObject({ stdout: '2025,2024\r\n', status: 1 });
});

test('a column that finds nothing is named', () => {
  expect(csv(['--column', 'c=m']).stderr).toBe('xen: The column c is empty in every row.\n');
});

test('with another delimiter, numbers stay numbers and formulas stay text', () => {
  const xml = '<e><a>-1,5</a><b>=1+1</b><c>x,=1+1</c><d>p|q</d></e>';
  expect(csv(['--delimiter', ';'], xml).stdout).toBe(`a;b;c;d\r\n-1,5;'=1+1;"x,=1+1";p|q\r\n`);
  expect(csv(['--delimiter', '|'], xml).stdout).toBe(`a|b|c|d\r\n-1,5|'=1+1|"x,=1+1"|"p|q"\r\n`);
  expect(csv(['--delimiter', 'tab', '--bom'], xml).stdout).toBe(`\uFEFFa\tb\tc\td\r\n-1,5\t'=1+1\t"x,=1+1"\tp|q\r\n`);
  expect(csv([], xml).stdout).toBe(`a,b,c,d\r\n"'-1,5",'=1+1,"x,=1+1",p|q\r\n`);
});

test.each([
  [['--column', 'n'], 'takes name=expression'],
  [['--column', 'a=n', '--column', 'a=t'], 'Two columns are named "a"'],
  [['--column', 'a=n['], 'The column a: '],
  [['--column', 'a=xs:integer(6 idiv (n - 6))'], 'The column a fails for match 2'],
  [['--delimiter', '"'], 'one character'],
  [['--delimiter', ';;'], 'one character'],
])('%j is refused', (flags, message) => {
  expect(csv(flags)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});

test.each([[['--column', 'a=n']], [['--delimiter', ';']], [['--bom']]])('%j needs --csv', (flags) => {
  expect(runXen(['query', '//e', ...flags], XML)).toMatchObject({
    status: 2,
    stderr: `xen: ${flags[0]} needs --csv.\n`,
  });
});
