// Writing over a file, on a real file system.
import { execFileSync, spawnSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, serverFor } from '../../support/folders.mjs';

const CLI = resolve('dist/cli.js');
const OLD = '<r><a>1</a></r>';

const shell = (cwd, script) => execFileSync('sh', ['-ec', script], { cwd, encoding: 'utf8' });

function guardedFile() {
  const folder = folderWith({ 'a.xml': OLD, 'source.xml': '<r>new</r>' });
  const giveAway = process.getuid() === 0 ? 'chown daemon:daemon a.xml;' : '';
  shell(folder.root, `${giveAway} chmod 600 a.xml; setfacl -m u:nobody:rw a.xml; setfattr -n user.note -v kept a.xml`);
  // A new file in this folder would get other rights.
  shell(folder.root, 'setfacl -d -m g:users:rwx .');
  return { ...folder, access: () => shell(folder.root, 'getfacl a.xml; getfattr -d a.xml; stat -c "%a %u %g" a.xml') };
}

test.each([
  [['edit', '//a', '--set', '2'], '<r><a>2</a></r>'],
  [['format'], '<r>\n  <a>1</a>\n</r>'],
])('xen %j in place gives nobody access, and takes it from nobody', (args, expected) => {
  const { root, read, access } = guardedFile();
  const before = access();
  execFileSync(process.execPath, [CLI, ...args, '-i', 'a.xml'], { cwd: root });
  expect([read('a.xml'), access(), readdirSync(root)]).toEqual([expected, before, ['a.xml', 'source.xml']]);
});

test('so does an export', async () => {
  const { root, uri, read, access } = guardedFile();
  const before = access();
  const params = { uris: [uri('source.xml')], expression: '/r', format: 'values', target: uri('a.xml') };
  await (await serverFor()).request('xen/export', params);
  expect([read('a.xml'), access(), readdirSync(root)]).toEqual(['new\n', before, ['a.xml', 'source.xml']]);
});

test('a write that runs out of room leaves the file as it was', () => {
  const { root, read } = folderWith({ 'a.xml': OLD });
  const edit = [CLI, 'edit', '//a', 'a.xml', '-i', '--set', 'x'.repeat(5000)];
  const limited = ['-c', 'trap "" XFSZ; ulimit -f 1; exec "$@"', 'sh', process.execPath, ...edit];
  const { status, stderr } = spawnSync('sh', limited, { cwd: root, encoding: 'utf8' });
  expect([status, stderr]).toEqual([2, expect.stringContaining('a.xml: Could not write')]);
  expect([read('a.xml'), readdirSync(root)]).toEqual([OLD, ['a.xml']]);
});

test('a crash in the middle of a write leaves a private backup', () => {
  const crash = `const fs = require('fs'), { ftruncateSync } = fs; let calls = 0;
    fs.ftruncateSync = (...args) => (++calls === 2 ? process.kill(process.pid, 'SIGKILL') : ftruncateSync(...args));`;
  const { root, path, read } = folderWith({ 'a.xml': OLD, 'crash.cjs': crash });
  spawnSync(process.execPath, ['-r', './crash.cjs', CLI, 'edit', '//a', 'a.xml', '-i', '--remove'], { cwd: root });
  const backup = readdirSync(root).find((name) => /^a\.xml\..*\.xen-backup$/.test(name));
  expect(read('a.xml')).not.toBe(OLD);
  expect([read(backup), statSync(path(backup)).mode & 0o777]).toEqual([OLD, 0o600]);
});

test.each(['SIGINT', 'SIGTERM'])('%s in the middle of a write ends the command after that file', (signal) => {
  const stop = `const fs = require('fs'), { ftruncateSync } = fs; let calls = 0;
    fs.ftruncateSync = (...args) => (++calls === 2 && process.kill(process.pid, '${signal}'), ftruncateSync(...args));`;
  const { root, read } = folderWith({ 'a.xml': OLD, 'b.xml': OLD, 'stop.cjs': stop });
  const edit = [CLI, 'edit', '//a', 'a.xml', 'b.xml', '-i', '--remove'];
  expect(spawnSync(process.execPath, ['-r', './stop.cjs', ...edit], { cwd: root }).signal).toBe(signal);
  expect([read('a.xml'), read('b.xml'), readdirSync(root)]).toEqual(['<r></r>', OLD, ['a.xml', 'b.xml', 'stop.cjs']]);
});

test('no other file is worked on while signals are held back, since one that came then would be lost', () => {
  const watch = `const fs = require('fs'), { openSync } = fs;
    require('os').availableParallelism = () => 1;
    fs.openSync = (path, flags, ...rest) => {
      if (flags === 'r' && process.listenerCount('SIGINT') > 0) fs.writeSync(2, path);
      return openSync(path, flags, ...rest);
    };`;
  const large = `<r><a>1</a><!--${'x'.repeat(50_000)}--></r>`;
  const files = Object.fromEntries(Array.from({ length: 100 }, (_, n) => [`${n}.xml`, large]));
  const { root, read } = folderWith({ ...files, 'watch.cjs': watch });
  const edit = ['-r', './watch.cjs', CLI, 'edit', '//a', '.', '-i', '--set', '2'];
  expect(spawnSync(process.execPath, edit, { cwd: root, encoding: 'utf8' })).toMatchObject({ status: 0, stderr: '' });
  expect(read('99.xml')).toBe(large.replace('1', '2'));
});
