import fs from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { withPlainErrors } from '../../../server/src/files/file-errors';
import { findByGlob, findInFolder } from '../../../server/src/files/find';
import { rebase } from '../../../server/src/files/globs';
import { withoutIgnored } from '../../../server/src/files/ignore-files';
import { folderWith, serverFor } from '../../support/folders.mjs';

test.each([
  ['**/target', '', ['**/target']],
  ['**/target', 'a/b', ['**/target']],
  ['**/target/**', 'target', ['**/target/**']],
  ['a/{gen,out}/', 'a', ['gen', 'out']],
  ['*/gen', 'a', ['gen']],
  ['b/gen', 'a', []],
  ['a', 'a/b', []],
])('the exclusion %s, seen from "%s"', (glob, below, expected) => {
  expect(rebase(glob, below)).toEqual(expected);
});

test('the nearest ignore file decides, and none hides the folder that was asked for', async () => {
  const files = { '.gitignore': 'target/\n*.gen.xml', 'a/.gitignore': '!keep.gen.xml\n/local.xml' };
  const read = async (path) => files[path] ?? '';
  const paths = ['pom.xml', 'local.xml', 'a/target/x.xml', 'a/b.gen.xml', 'a/keep.gen.xml', 'a/local.xml'];
  expect(await withoutIgnored(paths, '', read)).toEqual(['pom.xml', 'local.xml', 'a/keep.gen.xml']);
  expect(await withoutIgnored(['a/target/x.xml'], 'a/target', read)).toEqual(['a/target/x.xml']);
});

test('xen/findFiles honours associations, exclusions and ignore files', async () => {
  const names = 'a.xml .hidden/B.XML c.txt d.mine gen/e.xml f.xml f.src sub/g.xml sub/ignored.xml'.split(' ');
  const { uri } = folderWith({ ...Object.fromEntries(names.map((name) => [name, ''])), '.gitignore': 'ignored.xml' });
  const server = await serverFor();
  const find = async (params) => (await server.request('xen/findFiles', { folder: uri(''), ...params })).uris;
  const exclude = { gen: true, 'a.xml': false, '*.xml': { when: '$(basename).src' } };
  expect(await find({ include: ['*.mine'], exclude, useIgnoreFiles: true })).toEqual(
    ['.hidden/B.XML', 'a.xml', 'd.mine', 'sub/g.xml'].map(uri),
  );
  expect(await find({ folder: uri('sub'), root: uri(''), exclude: { 'sub/g.xml': true } })).toEqual([
    uri('sub/ignored.xml'),
  ]);
});

test.each([
  ['linux', ['Sub/Gen/b.xml', 'Sub/Out/c.xml', 'Sub/a.xml']],
  ['darwin', ['Sub/a.xml']],
  ['win32', ['Sub/a.xml']],
])('on %s, exclusions and ignore files treat case as the system does', async (platform, expected) => {
  const { root, path } = folderWith({
    'Sub/a.xml': '',
    'Sub/Gen/b.xml': '',
    'Sub/Out/c.xml': '',
    '.gitignore': 'out/',
  });
  vi.spyOn(process, 'platform', 'get').mockReturnValue(platform);
  onTestFinished(() => vi.restoreAllMocks());
  const { files } = await findInFolder(path('Sub'), { root, exclude: { 'sub/gen': true }, useIgnoreFiles: true });
  expect(files).toEqual(expected.map(path));
});

test('a folder that cannot be read is named, unless it is not wanted anyway', async () => {
  const { root, path } = folderWith({ 'a.xml': '', 'locked/b.xml': '', 'out/locked/c.xml': '', '.x/locked/d.xml': '' });
  // Permissions would not stop root.
  const { readdir } = fs;
  vi.spyOn(fs, 'readdir').mockImplementation((folder, how, done) =>
    /locked.?$/.test(folder) ? setImmediate(done, { code: 'EACCES' }) : readdir(folder, how, done),
  );
  onTestFinished(() => vi.restoreAllMocks());
  const exclude = { 'out/**': true };
  expect(await findInFolder(root, { exclude })).toEqual({ files: [path('a.xml')], unreadable: [path('locked/')] });
  expect(await findByGlob('**/*.xml', { folder: root, exclude })).toEqual({
    files: ['a.xml'],
    unreadable: ['locked/'],
  });
});

test('a search by glob can be cancelled', async () => {
  const { root } = folderWith({ 'a/b/c.xml': '' });
  const stopping = new AbortController();
  const visited = [];
  const mayRead = (folder) => (visited.push(folder), stopping.abort(new Error('stopped')), true);
  await expect(findByGlob('**/*.xml', { folder: root, signal: stopping.signal, mayRead })).rejects.toThrow('stopped');
  expect(visited).toHaveLength(1);
});

test('a host that VS Code blocks names the setting', () => {
  const read = () => {
    throw Object.assign(new Error("UNC host 'nas' access is not allowed"), { code: 'ERR_UNC_HOST_NOT_ALLOWED' });
  };
  expect(() => withPlainErrors('read', read)).toThrow('security.allowedUNCHosts');
});
