// Loads a large file without holding up the thread.
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { HowToDecode } from '../files/decode';
import { IncomingFile } from '../files/incoming';
import { loadOrdinary } from '../files/load';
import { statsOf } from '../files/read';
import { snapshotTask } from '../tasks/snapshot';
import { resultOf } from '../tasks/task';
import { Columns } from '../tree/columns';
import { LIMITS } from '../tree/limits';
import { restoreSnapshot } from '../tree/snapshot';
import type { Tree } from '../tree/tree';
import { SHARES } from './heap';
import { Pool } from './pool';
import { Runway } from './runway';
import { startProcess } from './start';

/** The parser reads this much in the time that a worker takes to start. */
const LARGE_BYTES = 1024 * 1024;
const USUAL_COMPRESSION = 10;
const TURN_MS = 2;

export function isWorthLoadingAside(path: string): boolean {
  const stats = statsOf(path);
  const size = Number(stats?.size) * (/\.(?:gz|svgz)$/i.test(path) ? USUAL_COMPRESSION : 1);
  return stats?.isFile() === true && size >= LARGE_BYTES && stats.size <= LIMITS.fileBytes;
}

/** The scanner takes turns with other requests. The parser cannot, so it runs in a worker. Rejects with a XenError. */
export async function loadAside(path: string, how: HowToDecode): Promise<Tree> {
  const scanned = await scanInTurns(path, how);
  if (scanned) return scanned;
  const pool = new Pool(snapshotTask, SHARES.large, false, startProcess);
  try {
    const [report] = await pool.run({ source: { file: path }, how, params: [undefined] });
    return restoreSnapshot(resultOf(report));
  } finally {
    pool.close();
  }
}

async function scanInTurns(path: string, how: HowToDecode): Promise<Tree | undefined> {
  // The worker will put a failure to read in plain words.
  const file = IncomingFile.open(path);
  if (!file) return undefined;
  const columns = Columns.sharedForText(file.bytes.length);
  const runway = new Runway(columns);
  const scanning = loadOrdinary(file.bytes, how, { spare: columns, missing: () => file.missing });
  try {
    for (let turnEnd = now() + TURN_MS; !file.hasFailed;) {
      const step = scanning.next();
      if (step.done) return step.value?.tree;
      runway.extend(step.value.share);
      if (!step.value.isStarved && !runway.obstacle && now() < turnEnd) continue;
      await Promise.all([nextTurn(), runway.obstacle, step.value.isStarved && file.nextPart]);
      turnEnd = now() + TURN_MS;
    }
    return undefined;
  } finally {
    scanning.return(undefined);
    file.abandon();
  }
}

/** In milliseconds. The first use of `performance` would load several modules. */
function now(): number {
  return process.uptime() * 1000;
}
