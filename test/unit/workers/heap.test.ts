import { EventEmitter } from 'node:events';
import { createRequire } from 'node:module';
import { expect, onTestFinished, test, vi } from 'vitest';
import { OUT_OF_MEMORY, SHARES } from '../../../server/src/workers/limits';
import { Pool } from '../../../server/src/workers/pool';
import { startThread } from '../../../server/src/workers/start';
import { folderWith, serverFor } from '../../support/folders.mjs';

const require = createRequire(import.meta.url);

/** Four cores, and workers that say how much heap they have, or fail if a job asks for more. */
function countedWorkers() {
  const heap = { inUse: 0, peak: 0 };
  class Worker extends EventEmitter {
    constructor(_, { resourceLimits }) {
      super();
      this.megabytes = resourceLimits.maxOldGenerationSizeMb;
      heap.peak = Math.max(heap.peak, (heap.inUse += this.megabytes));
    }
    postMessage({ jobs }) {
      setImmediate(() => {
        if (this.hasEnded) return;
        if (jobs.some(({ params }) => params[0] > this.megabytes)) this.emit('error', { code: OUT_OF_MEMORY });
        else
          this.emit(
            'message',
            jobs.map(() => [{ result: this.megabytes }]),
          );
      });
    }
    terminate() {
      if (this.hasEnded) return;
      this.hasEnded = true;
      setImmediate(() => {
        heap.inUse -= this.megabytes;
        this.emit('exit');
      });
    }
  }
  vi.spyOn(require('node:os'), 'availableParallelism').mockReturnValue(4);
  vi.spyOn(require('node:worker_threads'), 'Worker').mockImplementation(function (...args) {
    return new Worker(...args);
  });
  onTestFinished(() => vi.restoreAllMocks());
  return heap;
}

test('all pools together stay within one budget, and every job is answered', async () => {
  const heap = countedWorkers();
  const pools = [SHARES.small, SHARES.small, SHARES.large, SHARES.large].map(
    (share) => new Pool({ name: 'any' }, { share, startWorker: startThread }),
  );
  const run = (pool, needs) => Promise.all(needs.map((mb) => pool.run({ source: { text: '' }, params: [mb] })));
  const many = [...Array(40).fill(1), 1500, ...Array(40).fill(1), 9000, 1];
  // No pool is closed until all have answered, as when one waits for another.
  const [first, second] = await Promise.all(pools.map((pool, at) => run(pool, at < 2 ? many : [1])));
  for (const pool of pools) pool.close();

  const answerTo = (mb) =>
    mb > 2048 ? { failure: 'Stopped at the memory limit of 2048 MB.' } : { result: mb > 512 ? 2048 : 512 };
  for (const answers of [first, second]) expect(answers.flat()).toEqual(many.map(answerTo));
  expect(heap.peak).toBe(3072);
  await expect.poll(() => heap.inUse).toBe(0);
});

test('a file too large for a small worker is answered with the others', async () => {
  const small = '<r><a/></r>';
  const { uris } = folderWith({
    'a.xml': small,
    'b.xml': `<r><a/><a>${'x'.repeat(70 * 2 ** 20)}</a></r>`,
    'c.xml': small,
  });
  const server = await serverFor();
  const { files } = await server.request('xen/queryFiles', { uris, expression: '//a', limit: 0 });
  expect(files.map(({ total, error }) => error ?? total)).toEqual([1, 2, 1]);
});

test("one allocation past a worker's limit does not end the server", { timeout: 180_000 }, async () => {
  const { uris } = folderWith({ 'a.xml': '<r>large</r>', 'b.xml': '<r>small</r>' });
  const server = await serverFor({ initializationOptions: { settings: { query: { timeLimit: 0 } } } });
  const expression = `let $a := string-join((1 to (if (/r = 'large') then 600 else 0)) ! '${'€'.repeat(1000)}'),
    $b := fold-left(1 to 9, $a, function ($text, $_) { $text || $text }) return contains($b, 'x')`;
  const { files } = await server.request('xen/queryFiles', { uris, expression });
  expect(files.map(({ items, error }) => error ?? items[0].value)).toEqual(['false', 'false']);
});
