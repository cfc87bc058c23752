import { expect, test } from 'vitest';
import { anyOf, rebase } from '../../../client/src/workbench/globs';
import { withoutIgnored } from '../../../client/src/workbench/ignore-files';
import { groupsAfterFirstPage, groupsAround, PAGE_SIZE, subgroups } from '../../../client/src/workbench/results/paging';

test.each([0, 200, 201, 400, 401, 10_000, 10_001, 10_200, 10_201, 1_000_000, 2_345_678])(
  'pages hold each of %i matches once',
  (total) => {
    const pagesOf = (group) => (subgroups(group).length > 0 ? subgroups(group).flatMap(pagesOf) : [group]);
    const pages = groupsAfterFirstPage(total).flatMap(pagesOf);
    const count = Math.max(Math.ceil(total / PAGE_SIZE) - 1, 0);
    expect(pages).toEqual(
      Array.from({ length: count }, (_, n) => ({
        start: (n + 1) * PAGE_SIZE,
        end: Math.min((n + 2) * PAGE_SIZE, total),
      })),
    );
    expect(groupsAfterFirstPage(total).length).toBeLessThanOrEqual(100);
    expect(groupsAround(total - 1, total).at(-1)).toEqual(pages.at(-1));
  },
);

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

test('braces do not nest', () => {
  expect(anyOf(['a/{b,c}', 'd'])).toBe('{a/b,a/c,d}');
  expect(anyOf([])).toBeUndefined();
});

test('the nearest ignore file decides, and none hides the folder that was asked for', async () => {
  const files = { '.gitignore': 'target/\n*.gen.xml', 'a/.gitignore': '!keep.gen.xml\n/local.xml' };
  const read = async (path) => files[path] ?? '';
  const paths = ['pom.xml', 'local.xml', 'a/target/x.xml', 'a/b.gen.xml', 'a/keep.gen.xml', 'a/local.xml'];
  expect(await withoutIgnored(paths, '', read)).toEqual(['pom.xml', 'local.xml', 'a/keep.gen.xml']);
  expect(await withoutIgnored(['a/target/x.xml'], 'a/target', read)).toEqual(['a/target/x.xml']);
});
