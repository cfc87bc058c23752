// git judges which files the ignore rules leave.
import { execFileSync } from 'node:child_process';
import { relative } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { findInFolder } from '../../../server/src/files/find';
import { folderWith } from '../../support/folders.mjs';

const FOLDERS = ['', 'a/', 'a/build/', 'a/build/a/', 'build/', 'build/c/', '[x] (1)/', '[x] (1)/build/', '#é/'];
const NAMES = ['a.xml', 'b.xml', 'ab.xml', '!a.xml', 'a b.xml', '[a].xml', 'A.xml', '#.xml'];
const PATTERNS =
  String.raw`build/|build|/build|/build/|a|a/|/a|*.xml|a.xml|/a.xml|[!a]*.xml|[^a]*.xml|[ab].xml|[a-b]b.xml|?.xml|*|*/|/*|**|**/a|**/build/|a/**|a/**/a.xml|build/*|build/**/|a/*/a|a*|*b*|a**.xml|\!a.xml|\[a\].xml|\[x]*|a b.xml|a\ b.xml|b.xml  |#.xml|\#*|[[:upper:]].xml|c/a.xml|*(1)|/|[`.split(
    '|',
  );

async function compare(ignoreFiles) {
  const files = FOLDERS.flatMap((folder) => NAMES.map((name) => [folder + name, '']));
  const { root, write } = folderWith(Object.fromEntries(files));
  const git = (...args) => execFileSync('git', ['-c', 'core.excludesFile=', ...args], { cwd: root, encoding: 'utf8' });
  git('init', '--quiet');
  for (const [name, text] of Object.entries(ignoreFiles)) write(name, text);
  const listed = git('ls-files', '-z', '--others', '--exclude-standard', '*.xml').split('\0').filter(Boolean);
  const found = await findInFolder(root, { useIgnoreFiles: true });
  expect(found.files.map((path) => relative(root, path)).sort()).toEqual(listed.sort());
}

test.each([
  { '.gitignore': 'build/', 'a/.gitignore': '!build/' },
  { '.gitignore': 'build/', 'build/.gitignore': '!a.xml' },
  { '.gitignore': '[!a]*.xml' },
  { '.gitignore': '\uFEFFa.xml\r\nb.xml\r\n' },
  { '.git/info/exclude': '*b.xml', 'a/.gitignore': '!ab.xml' },
])('%j', compare);

test.each(PATTERNS)('the pattern %s', (pattern) => compare({ '.gitignore': pattern, 'a/.gitignore': `!${pattern}` }));

test('any ignore files', async () => {
  const line = fc.tuple(fc.constantFrom('', '!'), fc.constantFrom(...PATTERNS)).map((parts) => parts.join(''));
  const text = fc.array(line, { maxLength: 3 }).map((lines) => lines.join('\n'));
  const name = fc.constantFrom(...FOLDERS.map((folder) => `${folder}.gitignore`));
  await fc.assert(fc.asyncProperty(fc.dictionary(name, text, { maxKeys: 5 }), compare), { seed: 1, numRuns: 200 });
});
