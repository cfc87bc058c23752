import os from 'node:os';
import { expect, onTestFinished, test, vi } from 'vitest';
import type { Task } from '../../../server/src/tasks/task';
import { parse } from '../../../server/src/tree/parse';
import { SHARES } from '../../../server/src/workers/limits';
import { runPacked } from '../../../server/src/workers/job';
import { Pool } from '../../../server/src/workers/pool';
import { perform } from '../../../server/src/workers/run';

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
  expect(await Promise.all(runs)).toEqual([[{ failure: 'Xen failed here: a bug' }], [{ result: '1' }]]);
});

test('a task gets several trees, from a job or from memory', async () => {
  const task = { name: 'any', run: (tree, _, { others }) => [tree, ...others].map((each) => each.value(0)).join() };
  const texts = ['<a>1</a>', '<b>2</b>', '<c>3</c>'];
  const [source, ...others] = texts.map((text) => ({ text }));
  expect(runPacked(task, { source, others, params: [undefined] })).toEqual([{ result: '1,2,3' }]);
  expect(
    await perform(
      task,
      texts.map((text) => parse(text)),
      undefined,
      0,
      new AbortController().signal,
    ),
  ).toBe('1,2,3');
});
