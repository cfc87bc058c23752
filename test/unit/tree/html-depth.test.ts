import { defaultTreeAdapter } from 'parse5';
import { expect, onTestFinished, test, vi } from 'vitest';
import { readText } from '../../../server/src/tree/read';

// parse5 takes quadratic time in the depth, so checking the finished tree would be too late.
test('a page is read no further than the limit of depth', () => {
  const created = vi.spyOn(defaultTreeAdapter, 'createElement');
  onTestFinished(() => created.mockRestore());
  expect(readText('<span>'.repeat(11_000), { html: true }).limitError).toContain('deeper than the limit');
  // The head is the one element that is not open.
  expect(created.mock.calls.length).toBe(10_002);
});
