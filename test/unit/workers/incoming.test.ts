// The thread pool reads the file and clears the rows ahead while the scanner runs. Here it is made to lag.
import { appendFileSync, readdirSync, readFileSync, readv, truncateSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test, vi } from 'vitest';
import { IncomingFile } from '../../../server/src/files/incoming';
import { loadAside } from '../../../server/src/workers/load-aside';
import { folderWith } from '../../support/folders.mjs';
import { differenceOf } from '../../support/scanner';

vi.mock('node:fs', async (importOriginal) => {
  const fs = await importOriginal();
  const late = (call, ms) => vi.fn((...args) => void setTimeout(call, ms, ...args));
  return { ...fs, read: late(fs.read, 5), readv: late(fs.readv, 60) };
});

const DENSE = '<a k="é">1</a>\n'.repeat(200_000);

test.each([
  ['even', `<r>${DENSE}</r>`],
  ['that ends in a long text', `<r>${DENSE}${'text '.repeat(1_000_000)}</r>`],
  ['that outgrows its columns', `<r>${'<a/>x'.repeat(400_000)}</r>`],
])('no zeros land on the rows of a file: %s', async (_, xml) => {
  const { path } = folderWith({ 'large.xml': xml });
  readv.mockClear();
  const tree = await loadAside(path('large.xml'), {});
  await sleep(100);
  expect(differenceOf(tree, readFileSync(path('large.xml')))).toBeUndefined();
  expect(readv.mock.calls.length > 0).toBe(process.platform !== 'win32');
});

test.each([
  ['grows', (path) => appendFileSync(path, '<more/>')],
  ['shrinks', (path) => truncateSync(path, 2_000_000)],
])('a file that %s while it is read is not taken for whole', async (_, change) => {
  const path = folderWith({ 'large.xml': `<r>${DENSE}</r>` }).path('large.xml');
  const file = IncomingFile.open(path);
  change(path);
  while (file.missing > 0 && !file.hasFailed) await file.nextPart;
  expect(file.hasFailed).toBe(true);
  expect(file.missing).toBeGreaterThan(0);
});

test.runIf(process.platform === 'linux')('a file is closed, whether it is read to its end or not', async () => {
  const { root, path } = folderWith({ 'large.xml': `<r>${DENSE}</r>`, 'small.xml': '<r/>' });
  const descriptors = () => readdirSync('/proc/self/fd').length;
  const before = descriptors();
  IncomingFile.open(path('large.xml')).abandon();
  IncomingFile.open(path('large.xml'));
  IncomingFile.open(path('small.xml'));
  expect(IncomingFile.open(root)).toBeUndefined();
  await expect.poll(descriptors, { timeout: 10_000 }).toBe(before);
});
