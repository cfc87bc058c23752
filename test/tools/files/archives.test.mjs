// Xen reads from archives that others have written what Info-ZIP's unzip reads.
import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { partNames } from '../../../server/src/files/archives';
import { readBytes } from '../../../server/src/files/read';
import { folderWith } from '../../support/folders.mjs';

const unzip = (...args) =>
  execFileSync('unzip', args, { maxBuffer: 2 ** 28, env: { ...process.env, LC_ALL: 'C.UTF-8' } });

function expectSameAsUnzip(archive) {
  const names = unzip('-Z1', archive)
    .toString()
    .match(/^.*[^/\n]$/gm);
  const parts = names.map((name) => readBytes(`${archive}!/${name}`));
  expect(Buffer.concat(parts).equals(unzip('-p', archive))).toBe(true);
  expect(partNames(archive)).toEqual(names.filter((_, at) => parts[at].length > 0).sort());
}

test.each(['/usr/share/doc/debian-policy/policy.epub', '/usr/share/java/Saxon-HE.jar'])('%s', expectSameAsUnzip);

test.each([
  ['deflated', 'zip -r ../a.zip .'],
  ['stored', 'zip -r -0 ../a.zip .'],
  ['ZIP64', 'zip -r -fz ../a.zip .'],
  ['with sizes after the data', 'zip -r - . | cat >../a.zip'],
  ['with a comment', 'echo note | zip -r -z ../a.zip .'],
])('an archive of zip, %s', (_, command) => {
  const { path } = folderWith({ 'in/größe/日本.xml': '<r/>', 'in/a.xml': '<a/>'.repeat(999), 'in/empty.xml': '' });
  execFileSync('sh', ['-c', command], { cwd: path('in'), stdio: 'ignore' });
  expectSameAsUnzip(path('a.zip'));
});
