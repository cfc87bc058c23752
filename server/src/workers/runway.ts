// The system supplies new memory a page at a time as it is first written, which takes as long as the scan itself.
// So Node's thread pool writes zeros to the rows ahead of the scanner, on another core.
import { openSync, readv } from 'node:fs';
import { COLUMN_NAMES, type Columns } from '../tree/columns';
import { Room } from '../tree/scanner/layout';
import { onFirstUse } from '../tree/set-up';

/** What is cleared at once. */
const STRETCH_ROWS = 256 * 1024;
/** A stretch starts this far ahead at least, so that it is mostly clear before the scanner gets there. */
const LEAD_ROWS = 192 * 1024;

const zeroDevice = onFirstUse(() => {
  try {
    return process.platform === 'win32' ? undefined : openSync('/dev/zero', 'r');
  } catch {
    return undefined;
  }
});

export class Runway {
  /** The rows up to here need no clearing. */
  private end = 0;
  private underWay: { firstRow: number; done: Promise<void> } | undefined;

  constructor(private readonly columns: Columns) {}

  /** What the scanner must wait for before its next window, lest zeros land on its rows. */
  get obstacle(): Promise<void> | undefined {
    const { underWay, columns } = this;
    return underWay && columns.size + Room.Rows > underWay.firstRow ? underWay.done : undefined;
  }

  /** Starts on the next stretch, if the rows so far suggest that it will be needed. */
  extend(shareScanned: number): void {
    const { columns } = this;
    if (this.underWay || shareScanned === 0) return;
    const firstRow = Math.max(this.end, columns.size + LEAD_ROWS);
    const end = Math.min(firstRow + STRETCH_ROWS, Math.floor(columns.size / shareScanned), columns.kinds.length);
    const zeros = firstRow < end && firstRow < columns.size + 2 * STRETCH_ROWS ? zeroDevice() : undefined;
    if (zeros === undefined) return;
    const stretches = COLUMN_NAMES.map((name) => columns[name].subarray(firstRow, end));
    const done = new Promise<void>((resolve) => readv(zeros, stretches, () => resolve((this.underWay = undefined))));
    this.underWay = { firstRow, done };
    this.end = end;
  }
}
