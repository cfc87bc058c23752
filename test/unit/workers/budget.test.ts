import { expect, test, vi } from 'vitest';
import { decodeAs } from '../../../server/src/files/encodings';
import { parseHtml } from '../../../server/src/tree/html/parse';
import { withinBudget } from '../../../server/src/workers/limits';

test.each([
  ['parse5', () => parseHtml('<p>&eacute;').value(0)],
  ['iconv-lite', () => decodeAs('cp850', Buffer.of(0x82))],
])('%s loads where no budget can cut it off, and the work starts again', (_, read) => {
  const work = vi.fn(read);
  expect(withinBudget(30_000, work)).toBe('é');
  expect(work).toHaveBeenCalledTimes(2);
});
