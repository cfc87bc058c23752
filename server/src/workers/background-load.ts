// Loads a large file without holding up the thread.
import { readFile } from 'node:fs/promises';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { HowToDecode } from '../files/decode';
import { loadOrdinary } from '../files/load';
import { statsOf } from '../files/read';
import { hasGzipExtension } from '../shared/file-names';
import { snapshotTask } from '../tasks/files';
import { resultOf } from '../tasks/task';
import { Columns } from '../tree/columns';
import { LIMITS } from '../tree/limits';
import { restoreSnapshot } from '../tree/snapshot';
import type { Tree } from '../tree/tree';
import { Pool } from './pool';

/** The parser reads this much in the time that a worker takes to start. */
const LARGE_BYTES = 1024 * 1024;
const USUAL_COMPRESSION = 10;
const TURN_MS = 2;

export function isWorthLoadingInBackground(path: string): boolean {
  const stats = statsOf(path);
  const size = Number(stats?.size) * (hasGzipExtension(path) ? USUAL_COMPRESSION : 1);
  return stats?.isFile() === true && size >= LARGE_BYTES && stats.size <= LIMITS.fileBytes;
}

/** The scanner takes turns with other requests. The parser cannot, so it runs in a worker. Rejects with a XenError. */
export async function loadInBackground(path: string, how: HowToDecode): Promise<Tree> {
  const scanned = await scanInTurns(path, how);
  if (scanned) return scanned;
  const pool = new Pool(snapshotTask);
  try {
    const [report] = await pool.run({ source: { file: path }, how, params: [undefined] });
    return restoreSnapshot(resultOf(report));
  } finally {
    pool.close();
  }
}

async function scanInTurns(path: string, how: HowToDecode): Promise<Tree | undefined> {
  // The worker will put a failure to read in plain words.
  const bytes = await readFile(path).catch(() => undefined);
  if (!bytes) return undefined;
  // V8 answers an ordinary allocation of this size with a full garbage collection.
  const spare = new Columns(Columns.capacityFor(bytes.length), SharedArrayBuffer);
  const scanning = loadOrdinary(bytes, how, { spare });
  for (let turnEnd = now() + TURN_MS; ;) {
    const step = scanning.next();
    if (step.done) return step.value?.tree;
    if (now() < turnEnd) continue;
    await nextTurn();
    turnEnd = now() + TURN_MS;
  }
}

/** In milliseconds. The first use of `performance` would load several modules. */
function now(): number {
  return process.uptime() * 1000;
}
