import type { Task } from './task';

/** A worker finds its task here by name. It loads only the file that holds it, since it mostly runs no other. */
const FILES: Record<string, () => Promise<object>> = {
  'search table': () => import('./command-line'),
  'rewrite reformat': () => import('./rewrite'),
  'query ranges complete': () => import('./query'),
  'answer columns export': () => import('./files'),
  'example code portable': () => import('./derive'),
  convert: () => import('./convert'),
  edit: () => import('./edit'),
  format: () => import('./format'),
  extract: () => import('./extract'),
  snapshot: () => import('./snapshot'),
};

export async function taskNamed(name: string): Promise<Task<never, unknown>> {
  const names = Object.keys(FILES).find((each) => each.split(' ').includes(name));
  const exported = names ? (Object.values(await FILES[names]()) as Task<never, unknown>[]) : [];
  const task = exported.find((each) => each.name === name && 'run' in each);
  if (!task) throw new Error(`tasks/index.ts lacks the task ${name}.`);
  return task;
}
