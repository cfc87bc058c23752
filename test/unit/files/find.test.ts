import { expect, test } from 'vitest';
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
