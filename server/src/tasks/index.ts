import { searchTask } from './command-line';
import type { Task } from './task';

/** A worker finds its task here by name. Searching a folder should not wait for the code of all the others. */
export async function taskNamed(name: string): Promise<Task<never, unknown>> {
  const task = name === searchTask.name ? searchTask : (await import('./all')).TASKS.find((each) => each.name === name);
  if (!task) throw new Error(`tasks/all.ts lacks the task ${name}.`);
  return task;
}
