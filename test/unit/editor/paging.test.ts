import { expect, test } from 'vitest';
import { groupsAfterFirstPage, groupsAround, PAGE_SIZE, subgroups } from '../../../client/src/results/paging';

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
