// Like things have like flags and like help in all subcommands.
import { expect, test } from 'vitest';
import { runXen } from '../../support/cli.mjs';
import { folderWith } from '../../support/folders.mjs';

test('--array warns of a name that no element has', () => {
  const names = ['item', 'itme', 'line', 'id'].flatMap((name) => ['--array', name]);
  const { stdout, stderr, status } = runXen(
    ['convert', 'json', ...names],
    '<r xmlns:x="u" id="1"><item/><x:line/></r>',
  );
  expect([JSON.parse(stdout).r.item, status]).toEqual([[null], 0]);
  expect(stderr.split('\n')).toEqual([
    '(standard input): --array itme has no effect, since no element has that name. Did you mean item?',
    '(standard input): --array line has no effect, since no element has that name. Did you mean x:line?',
    '(standard input): --array id has no effect, since no element has that name.',
    '',
  ]);
});

test('convert takes --recover for JSON only', () => {
  const log = '09:00 got <order><qty>2</qty></order>\n09:01 got <order><qty>5</qty></order>\n';
  expect(runXen(['convert', 'json'], log)).toMatchObject({ status: 2, stderr: expect.stringContaining('--recover') });
  const orders = runXen(['convert', 'json', '--recover', '--select', '/order'], log);
  expect(JSON.parse(orders.stdout)).toEqual([{ qty: '2' }, { qty: '5' }]);

  const cutOff = runXen(['convert', 'json', '--recover'], '<r><a>1</a><a>2');
  expect(cutOff).toMatchObject({ status: 0, stderr: expect.stringContaining('not well-formed') });
  expect(JSON.parse(cutOff.stdout)).toEqual({ r: { a: ['1', '2'] } });

  expect(runXen(['convert', 'java-dom'], log).stderr).not.toContain('--recover');
  expect(runXen(['convert', 'java-dom', '--recover'], log).stderr).toContain('--recover does not apply');
});

test('diff, path and summary take the flags for namespaces', () => {
  const { root } = folderWith({ 'a.xml': '<r xmlns="u"><t>1</t></r>', 'b.xml': '<r xmlns="u"><t>2</t></r>' });
  const xen = (...args) => runXen(args, '', root);
  expect(xen('diff', 'a.xml', 'b.xml', '--ns', 'n=u', '--ignore', '//n:t')).toMatchObject({ stdout: '', status: 0 });
  // A path that is printed under some flags selects its node under the same.
  const valueAt = (path) => xen('query', '--strict-namespaces', path.trim(), 'a.xml').stdout;
  expect(valueAt(xen('path', 'a.xml:1:15').stdout)).toBe('');
  expect(valueAt(xen('path', 'a.xml:1:15', '--strict-namespaces').stdout)).toBe('1\n');
  const pathsOf = (...args) => JSON.parse(xen(...args, '--json', '--strict-namespaces').stdout);
  expect(valueAt(pathsOf('summary', 'a.xml')[1].path)).toBe('1\n');
  expect(valueAt(pathsOf('diff', 'a.xml', 'b.xml')[0].left.path)).toBe('1\n');
});

test('check --quiet prints only errors', () => {
  const sheet = (source) => `source: ${source}\nforbid: //a\n`;
  const { root } = folderWith({ 'a.xml': '<a/>', 'a.xenq': sheet('a.xml'), 'b.xenq': sheet('b.xml') });
  expect(runXen(['check', '-q', 'a.xenq'], '', root)).toEqual({ stdout: '', stderr: '', status: 1 });
  expect(runXen(['check', '-q', 'b.xenq'], '', root)).toMatchObject({
    stderr: expect.stringContaining('no file b.xml'),
    status: 2,
  });
});

test.each([
  ['query', '0 found, 1 nothing found'],
  ['diff', '0 no difference, 1 differences'],
  ['check', '0 no violation, 1 violations'],
  ['format', '0 done, 1 --check found a file that would change'],
])('the help of %s says what its exit statuses mean', (command, statuses) => {
  expect(runXen([command, '--help']).stdout).toContain(`Exit status: ${statuses}, 2 error.`);
});
