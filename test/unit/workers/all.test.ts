import { expect, test } from 'vitest';
import { taskNamed } from '../../../server/src/tasks/all';
import { searchTask } from '../../../server/src/tasks/command-line';

test('a worker finds every task by its name', () => {
  const files = Object.values(import.meta.glob('../../../server/src/tasks/*.ts', { eager: true }));
  const tasks = files.flatMap((exports) => Object.values(exports).filter((each) => each?.run));
  expect(tasks).toContain(searchTask);
  for (const task of tasks) expect(taskNamed(task.name), task.name).toBe(task);
});
