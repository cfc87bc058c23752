import os from 'node:os';
import { expect, onTestFinished, test, vi } from 'vitest';
import type { Task } from '../../../server/src/tasks/task';
import { SHARES } from '../../../server/src/workers/heap';
import { Pool } from '../../../server/src/workers/pool';

test('a failure in the thread that helps costs one job', async () => {
  const oneCore = vi.spyOn(os, 'availableParallelism').mockReturnValue(1);
  onTestFinished(() => oneCore.mockRestore());
  const task: Task<never, string> = {
    name: 'failing',
    run(tree) {
      if (tree.value(tree.rootElement) === '') throw new TypeError('a bug');
      return tree.value(tree.rootElement);
    },
  };
  const pool = new Pool(task, { share: SHARES.small, helps: true });
  const runs = ['<r/>', '<r>1</r>'].map((text) => pool.run({ source: { text }, params: [undefined] }));
  expect(await Promise.all(runs)).toEqual([[{ refusal: 'Xen failed here: a bug' }], [{ result: '1' }]]);
});
