// Loads a large file without holding up the thread.
import { type FileHandle, open } from 'node:fs/promises';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { HowToDecode } from '../files/decode';
import { loadOrdinary } from '../files/load';
import { statsOf } from '../files/read';
import { hasGzipExtension } from '../shared/file-names';
import { snapshotTask } from '../tasks/files';
import { resultOf } from '../tasks/task';
import { Columns } from '../tree/columns';
import { LIMITS } from '../tree/errors';
import { restoreSnapshot } from '../tree/snapshot';
import type { Tree } from '../tree/tree';
import { runInWorker } from './run';

/** The parser reads this much in the time that a worker takes to start. */
const LARGE_BYTES = 1024 * 1024;
const USUAL_COMPRESSION = 10;
const TURN_MS = 2;
/** The scanner starts on this share of a file while the rest is read. */
const FIRST_SHARE = 1 / 6;

export function isWorthLoadingInBackground(path: string): boolean {
  const stats = statsOf(path);
  const size = Number(stats?.size) * (hasGzipExtension(path) ? USUAL_COMPRESSION : 1);
  return stats?.isFile() === true && size >= LARGE_BYTES && stats.size <= LIMITS.fileBytes;
}

/** The scanner takes turns with other requests. The parser cannot, so it runs in a worker. Rejects with a XenError. */
export async function loadInBackground(path: string, how: HowToDecode): Promise<Tree> {
  // The worker will put a failure to read in plain words.
  const file = await open(path).catch(() => undefined);
  const scanned = file && (await scanInTurns(file, how).finally(() => file.close()));
  if (scanned) return scanned;
  const [report] = await runInWorker(snapshotTask, { source: { file: path }, how, params: [undefined] });
  return restoreSnapshot(resultOf(report));
}

/** Undefined also if the file cannot be read, or has changed its size. */
async function scanInTurns(file: FileHandle, how: HowToDecode): Promise<Tree | undefined> {
  const { size } = await file.stat();
  // The byte past the end shows whether the file has grown.
  const room = Buffer.allocUnsafeSlow(Math.min(size, LIMITS.fileBytes) + 1);
  let missing = size;
  const readUpTo = async (end: number): Promise<boolean> => {
    const start = size - missing;
    const { bytesRead } = await file.read(room, start, end - start, start).catch(() => ({ bytesRead: -1 }));
    const isWhole = start + bytesRead === Math.min(end, size);
    if (isWhole) missing -= bytesRead;
    return isWhole;
  };
  if (!(await readUpTo(Math.ceil(size * FIRST_SHARE)))) return undefined;
  const rest = readUpTo(room.length);
  // V8 answers an ordinary allocation of this size with a full garbage collection.
  const spare = new Columns(Columns.capacityFor(size), SharedArrayBuffer);
  const scanning = loadOrdinary(room.subarray(0, size), how, { spare, missing: () => missing });
  for (let turnEnd = now() + TURN_MS; ;) {
    const step = scanning.next();
    if (step.done) return step.value?.tree;
    if (!step.value && !(await rest)) return undefined;
    if (now() < turnEnd) continue;
    await nextTurn();
    turnEnd = now() + TURN_MS;
  }
}

/** In milliseconds. The first use of `performance` would load several modules. */
function now(): number {
  return process.uptime() * 1000;
}
