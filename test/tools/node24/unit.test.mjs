// The current VS Code runs the server on Node 24, whose regular expressions and decoders differ from Node 20's.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, run } from '../../../scripts/run.mjs';
import { cachedFolder } from '../../support/npm-cache.mjs';

const VERSION = '24.23.0';
const FILES = ['xpath31/xpath31', 'xpath31/typed', 'gpath/gpath', 'query/xen', 'files/decode', 'files/editor-text'];

test('the tests of regular expressions and encodings pass on Node 24', () => {
  const npmPackage = `node-${process.platform}-${process.arch}@${VERSION}`;
  const node = join(cachedFolder(`node-${VERSION}`, npmPackage, 'bin'), 'node');
  const vitest = [join(ROOT, 'node_modules/vitest/vitest.mjs'), 'run', '--project', 'unit', '--reporter=json'];
  const { numFailedTests, testResults } = JSON.parse(run(node, [...vitest, ...FILES], { maxBuffer: 2 ** 26 }));
  expect([numFailedTests, testResults.length]).toEqual([0, FILES.length]);
});
