// Changing files while other commands and programs are at work on them.
import { execFile, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { linkSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { resolve } from 'node:path';
import { promisify } from 'node:util';
import { gunzipSync, gzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { runXen } from '../../support/cli.mjs';
import { folderWith } from '../../support/folders.mjs';

const CLI = resolve('dist/cli.js');
const INCREMENT = ['edit', '//a', '--set-from', '. + 1', '-i'];
const OLD = '<r><a>0</a></r>';

/** A script that runs `action` before the command's nth call of a function of `fs`. */
const before = (name, nth, action) => `const fs = require('fs'), real = fs.${name}; let calls = 0;
  fs.${name} = (...args) => { if (++calls === ${nth}) { ${action} } return real(...args); };`;
const withHook = (cwd, ...args) =>
  spawnSync(process.execPath, ['-r', './hook.cjs', CLI, ...args], { cwd, encoding: 'utf8' });
const start = (cwd, ...args) => promisify(execFile)(process.execPath, [CLI, ...args], { cwd });

test('commands on one file take turns, under any of its names', async () => {
  const { root, path, read } = folderWith({ 'a.xml': OLD });
  linkSync(path('a.xml'), path('hard.xml'));
  symlinkSync(path('a.xml'), path('soft.xml'));
  await Promise.all(['a', 'hard', 'soft', 'a', 'hard', 'soft'].map((name) => start(root, ...INCREMENT, `${name}.xml`)));
  expect([read('a.xml'), readdirSync(root)]).toEqual(['<r><a>6</a></r>', ['a.xml', 'hard.xml', 'soft.xml']]);
});

test('so do commands that read many files ahead, in any order', async () => {
  const names = Array.from({ length: 40 }, (_, n) => `${n}.xml`);
  const large = (value) => `<r><a>${value}</a><!--${'x'.repeat(60_000)}--></r>`;
  const { root, read } = folderWith(Object.fromEntries(names.map((name) => [name, large(0)])));
  await Promise.all([names, names, names.toReversed()].map((order) => start(root, ...INCREMENT, ...order)));
  expect(names.filter((name) => read(name) !== large(3))).toEqual([]);
});

test('a command says that it waits, and goes on when the other has crashed', async () => {
  const hang = "fs.writeSync(1, 'locked'); for (;;) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);";
  const { root, read } = folderWith({ 'a.xml': OLD, 'hook.cjs': before('fsyncSync', 1, hang) });
  const first = spawn(process.execPath, ['-r', './hook.cjs', CLI, ...INCREMENT, 'a.xml'], { cwd: root });
  onTestFinished(() => first.kill('SIGKILL'));
  await once(first.stdout, 'data');
  const second = start(root, ...INCREMENT, 'a.xml');
  expect(String(await once(second.child.stderr, 'data'))).toContain('a.xml: Waiting for another xen command');
  first.kill('SIGKILL');
  await second;
  expect(read('a.xml')).toBe('<r><a>1</a></r>');
  // The backup was not yet safe on the disk.
  expect(readdirSync(root).filter((name) => name.includes('.xen-'))).toEqual([expect.stringMatching(/xen-draft$/)]);
});

test.each([
  ['writes into it', "fs.writeFileSync('a.xml', '<r><a>7</a></r>')"],
  ['replaces it', "fs.writeFileSync('new', '<r><a>7</a></r>'); fs.renameSync('new', 'a.xml')"],
])('the file is left alone if another program %s meanwhile', (_, save) => {
  for (const command of [INCREMENT, ['format', '-i']]) {
    const { root, read } = folderWith({ 'a.xml': OLD, 'hook.cjs': before('fsyncSync', 1, save) });
    expect(withHook(root, ...command, 'a.xml')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('Another program has changed the file'),
    });
    expect([read('a.xml'), readdirSync(root)]).toEqual(['<r><a>7</a></r>', ['a.xml', 'hook.cjs']]);
  }
});

test('the backup stays if another program writes at the very same time', () => {
  const { root, read } = folderWith({
    'a.xml': OLD,
    'hook.cjs': before('ftruncateSync', 2, "fs.writeFileSync('a.xml', '')"),
  });
  const { status, stderr } = withHook(root, ...INCREMENT, 'a.xml');
  expect([status, read(/Its old content is in (.*)\.$/m.exec(stderr)[1])]).toEqual([2, OLD]);
});

test.each([0, 7])('files that all have the number %i are still told apart', (ino) => {
  const hook = `const fs = require('fs'), real = fs.statSync;
    fs.statSync = (path, how) => Object.assign(real(path, how), how?.bigint && { ino: ${ino}n, mtimeNs: 0n, ctimeNs: 0n });`;
  const { root, path, read } = folderWith({ 'a.xml': OLD, 'b.xml': OLD, 'hook.cjs': hook });
  symlinkSync(path('a.xml'), path('link.xml'));
  expect(withHook(root, ...INCREMENT, 'a.xml', 'b.xml', 'link.xml').status).toBe(0);
  expect([read('a.xml'), read('b.xml')]).toEqual(['<r><a>1</a></r>', '<r><a>1</a></r>']);
});

test.each([
  ['\0\0\0', ''],
  ['\0kept', 'followed by 5 bytes'],
  ['signature', 'followed by 9 bytes'],
  ['\n', 'followed by 1 byte '],
])('%j after two gzip members stops nothing and stays', (trailing, warning) => {
  const { root, path } = folderWith({
    'a.xml.gz': Buffer.concat([gzipSync('<r><a>0'), gzipSync('</a></r>'), Buffer.from(trailing)]),
  });
  const stderr = warning ? expect.stringContaining(warning) : '';
  expect(runXen(['query', '//a', 'a.xml.gz'], '', root)).toEqual({ status: 0, stdout: '0\n', stderr });
  expect(runXen([...INCREMENT, 'a.xml.gz'], '', root)).toEqual({ status: 0, stdout: '', stderr });
  const bytes = readFileSync(path('a.xml.gz'));
  expect(String(bytes.subarray(-trailing.length))).toBe(trailing);
  expect(String(gunzipSync(bytes.subarray(0, -trailing.length)))).toBe('<r><a>1</a></r>');
});

test('a second gzip member that is cut off is damage', () => {
  const packed = Buffer.concat([gzipSync(OLD), gzipSync('<!-- more -->').subarray(0, 14)]);
  expect(runXen(['query', '//a'], packed)).toMatchObject({ status: 2, stderr: expect.stringContaining('damaged') });
});
