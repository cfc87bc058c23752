import { takeSnapshot, type TreeSnapshot } from '../tree/snapshot';
import type { Task } from './task';

/** Hands the tree itself to the thread that asked. */
export const snapshotTask: Task<undefined, TreeSnapshot> = {
  name: 'snapshot',
  run: takeSnapshot,
};
