// One task on trees that are in memory, without holding up the thread for long.
import { resultOf, type Task } from '../tasks/task';
import { takeSnapshot } from '../tree/snapshot';
import { OUT_OF_STACK, unlessOutOfStack } from '../tree/stack';
import { Tree } from '../tree/tree';
import { unlessAborted } from './abort';
import { millisecondsOf, OVER_BUDGET, timeUp, withinBudget } from './budget';
import { Pool } from './pool';

/** How long a task may hold up other requests. Most finish well within it, and so never pay for a worker. */
const IN_PROCESS_MS = 200;
/** Starting a worker costs more on a larger tree, so a task there gets longer. */
const IN_PROCESS_MS_PER_NODE = 1e-4;
/** Enough to format a document, which a new start in a worker would make three times as slow. */
const LINEAR_MS_PER_NODE = 4e-4;

/** Rejects with a XenError after `seconds`, unless that is 0, and with the signal's reason once it aborts. */
export async function perform<Params, Result>(
  task: Task<Params, Result>,
  [tree, ...others]: Tree[],
  params: Params,
  seconds: number,
  signal: AbortSignal,
): Promise<Result> {
  signal.throwIfAborted();
  const limitMs = millisecondsOf(seconds);
  const msPerNode = task.alwaysEnds ? LINEAR_MS_PER_NODE : IN_PROCESS_MS_PER_NODE;
  const inProcessMs = task.startsInWorker?.(tree, params) ? 0 : IN_PROCESS_MS + tree.size * msPerNode;
  const budgetMs = Math.min(inProcessMs, limitMs);
  const run = (): Result => task.run(tree, params, { others });
  const result = budgetMs > 0 ? unlessOutOfStack(() => withinBudget(budgetMs, run)) : OVER_BUDGET;
  if (result !== OVER_BUDGET && result !== OUT_OF_STACK) return result;
  if (result === OVER_BUDGET && budgetMs >= limitMs) throw timeUp(seconds);

  const pool = new Pool(task);
  let timer: NodeJS.Timeout | undefined;
  try {
    const [source, ...rest] = [tree, ...others].map((each) => ({ snapshot: takeSnapshot(each) }));
    const working = pool.run({ source, others: rest, params: [params] });
    const late = new Promise<never>(
      (_, reject) =>
        (timer = setTimeout(() => reject(timeUp(seconds)), limitMs - (result === OVER_BUDGET ? budgetMs : 0))),
    );
    const [report] = await unlessAborted(Promise.race([working, late]), signal);
    return resultOf(report);
  } finally {
    clearTimeout(timer);
    pool.close();
  }
}
