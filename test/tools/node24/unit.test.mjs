// The current VS Code runs the server on Node 24, whose regular expressions and decoders differ from Node 20's.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, run } from '../../../scripts/run.mjs';
import { node24 } from '../../../scripts/tool-cache.mjs';

const FILES = ['xpath31/xpath31', 'xpath31/typed', 'gpath/gpath', 'query/xen', 'files/decode', 'files/editor-text'];

test('the tests of regular expressions and encodings pass on Node 24', () => {
  const vitest = [join(ROOT, 'node_modules/vitest/vitest.mjs'), 'run', '--project', 'unit', '--reporter=json'];
  const { numFailedTests, testResults } = JSON.parse(run(node24(), [...vitest, ...FILES], { maxBuffer: 2 ** 26 }));
  expect([numFailedTests, testResults.length]).toEqual([0, FILES.length]);
});
