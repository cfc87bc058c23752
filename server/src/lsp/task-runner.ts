import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { LSPErrorCodes, ResponseError, type CancellationToken } from 'vscode-languageserver';
import { withSetUpOutside } from '../query/set-up';
import { takeSnapshot, type TreeSnapshot } from '../tree/snapshot';
import type { Tree } from '../tree/tree';
import { XenError } from '../tree/xen-error';
import { LONGEST_TIMER_MS, OVER_BUDGET, timeUp, withinBudget } from './budget';
import type { Task } from './feature';

/** How long a task may hold up other requests. Most finish well within it, and so never pay for a worker. */
const IN_PROCESS_MS = 200;
/** Starting a worker costs more on a larger tree, so a task there gets longer. */
const IN_PROCESS_MS_PER_NODE = 1e-4;
const WORKER_HEAP_MB = 2048;

export interface WorkOrder {
  task: string;
  snapshot: TreeSnapshot;
  params: unknown;
}

export type WorkReport = { result: unknown } | { refusal: string };

/** `seconds` is the time limit; 0 means none. */
export async function performTask<Params, Result>(
  task: Task<Params, Result>,
  tree: Tree,
  params: Params,
  token: CancellationToken,
  seconds: number,
): Promise<Result> {
  if (token.isCancellationRequested) throw cancellation();
  const limitMs = seconds > 0 ? Math.min(seconds * 1000, LONGEST_TIMER_MS) : LONGEST_TIMER_MS;
  const budgetMs = Math.min(IN_PROCESS_MS + tree.size * IN_PROCESS_MS_PER_NODE, limitMs);
  const result = withSetUpOutside(() => withinBudget(budgetMs, () => task.run(tree, params)));
  if (result !== OVER_BUDGET) return result;

  if (budgetMs >= limitMs) throw timeUp(seconds);
  const worker = startWorker({ task: task.name, snapshot: takeSnapshot(tree), params });
  const cleanUps = [(): void => void worker.terminate()];
  try {
    return await new Promise<Result>((resolve, reject) => {
      const timer = setTimeout(() => reject(timeUp(seconds)), limitMs - budgetMs);
      const listener = token.onCancellationRequested(() => reject(cancellation()));
      cleanUps.push(() => (clearTimeout(timer), listener.dispose()));
      worker.once('message', (report: WorkReport) =>
        'result' in report ? resolve(report.result as Result) : reject(new XenError(report.refusal)),
      );
      worker.on('error', (error: NodeJS.ErrnoException) => {
        const isMemory = error.code === 'ERR_WORKER_OUT_OF_MEMORY';
        reject(isMemory ? new XenError(`Stopped at the memory limit of ${WORKER_HEAP_MB} MB.`) : error);
      });
    });
  } finally {
    for (const cleanUp of cleanUps) cleanUp();
  }
}

function startWorker(order: WorkOrder): Worker {
  const columns = Object.values(order.snapshot.columns).filter((column) => ArrayBuffer.isView(column));
  return new Worker(join(__dirname, 'worker.js'), {
    workerData: order,
    transferList: columns.map(({ buffer }) => buffer as ArrayBuffer),
    resourceLimits: { maxOldGenerationSizeMb: WORKER_HEAP_MB },
  });
}

export function cancellation(): ResponseError {
  return new ResponseError(LSPErrorCodes.RequestCancelled, 'The request was cancelled.');
}
