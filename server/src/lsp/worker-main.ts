// Performs one slow task, in a thread that the server can end at any time.
import { parentPort, workerData } from 'node:worker_threads';
import { failureOf } from '../query/run-query';
import { restoreSnapshot } from '../tree/snapshot';
import { FEATURES } from './features';
import type { WorkOrder, WorkReport } from './task-runner';

function work({ task: name, snapshot, params }: WorkOrder): WorkReport {
  const task = FEATURES.flatMap(({ tasks = [] }) => tasks).find((each) => each.name === name);
  if (!task) throw new Error(`No feature lists the task ${name}.`);
  try {
    return { result: task.run(restoreSnapshot(snapshot), params as never) };
  } catch (error) {
    return { refusal: failureOf(error).message };
  }
}

parentPort!.postMessage(work(workerData as WorkOrder));
