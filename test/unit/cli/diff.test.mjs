import { spawnSync } from 'node:child_process';
import { resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { runXen } from '../../support/cli.mjs';
import { folderWith } from '../../support/folders.mjs';
import { zipOf } from '../../support/zip.mjs';

const [ONE, TWO] = ['<r><v>1</v></r>', '<r><v>2</v></r>'];
const CHANGED = 'changed /r/v  "1" → "2"  (1:4 → 1:4)\n';

test('reads standard input, gzip and parts of archives', () => {
  const { root } = folderWith({ 'a.xml.gz': gzipSync(ONE), 'b.zip': zipOf({ 'b.xml': TWO }) });
  expect(runXen(['diff', 'a.xml.gz', 'b.zip!/b.xml'], '', root)).toEqual({ stdout: CHANGED, stderr: '', status: 1 });
  expect(runXen(['diff', '--json', 'a.xml.gz', '-'], ONE, root)).toEqual({ stdout: '[]\n', stderr: '', status: 0 });
  expect(runXen(['diff', '-q', 'a.xml.gz', '-'], TWO, root)).toEqual({ stdout: '', stderr: '', status: 1 });
  expect(runXen(['diff', '/dev/null', '-'], TWO, root).stdout).toBe('added   /r  <r> 2  (1:1)\n');
});

test('names each file that cannot be compared', () => {
  const { root } = folderWith({ 'a.xml': '<r>' });
  const { stdout, stderr, status } = runXen(['diff', 'a.xml', 'gone.xml'], '', root);
  expect([stdout, status]).toEqual(['', 2]);
  expect(stderr).toMatch(/^a\.xml:1:\d+: .*\ngone\.xml: .*\n$/);
});

test('shows what is invisible, the part of a long value that differs, and a path that has changed', () => {
  const long = (middle) => `<v>${'a'.repeat(99)}${middle}${'z'.repeat(99)}</v>`;
  const { root } = folderWith({ 'a.xml': `<r>${long(' ')}</r>`, 'b.xml': `<r>${long('\u00a0')}<v/></r>` });
  const [line] = runXen(['diff', 'a.xml', 'b.xml'], '', root).stdout.split('\n');
  expect(line).toMatch(/^changed \/r\/v\[1\] {2}"…a{29} z{29}…" → "…a{29}\\u00a0z{29}…" {2}\(\/r\/v 1:4 → 1:4\)$/);
});

test('warns if the DOCTYPEs name different files', () => {
  const { root } = folderWith({ 'a.xml': '<!DOCTYPE r SYSTEM "1.dtd"><r/>' });
  expect(runXen(['diff', 'a.xml', '-'], '<!DOCTYPE r SYSTEM "2.dtd"><r/>', root)).toEqual({
    stdout: '',
    stderr: expect.stringContaining('The DOCTYPEs differ'),
    status: 0,
  });
});

test('exits with 1 also if the reader goes away', () => {
  const { root } = folderWith({ 'a.xml': '<r/>', 'b.xml': `<r>${'<v/>'.repeat(20_000)}</r>` });
  const script = 'set -o pipefail; "$0" "$1" diff a.xml b.xml | head -1';
  expect(spawnSync('bash', ['-c', script, process.execPath, resolve('dist/cli.js')], { cwd: root }).status).toBe(1);
});
